//! One interface for every kind of claim, and the one driver that certifies them.
//!
//! A [`Kind`] loads a [`Claim`] from the user's files, and states and explains its certificates.
//! A `Claim` decides, checks, states and explains itself. All else is the same for every kind, and
//! for commands and suites: [`certify`] keeps an earlier certificate or proves, has the checker
//! confirm the answer and applies the waivers, and a [`Run`] saves and reports it. Nothing here is
//! trusted.
//!
//! | file | job |
//! |---|---|
//! | `kind.rs` | the interface |
//! | `terminal.rs`, `log.rs`, `json.rs` | results, warnings and progress |
//! | `system.rs`, `reading.rs`, `formula.rs` | what a claim is about, and its formula |
//! | `manifest/` | an entry of a manifest, as a kind reads it |
//! | `limit.rs`, `deadline.rs` | the time that a claim may take, and what happens at its end |
//! | `driver.rs` | keep or prove, check, and apply the waivers |
//! | `run.rs` | the same for a command, which also saves and reports |
//! | `prove.rs`, `inspect.rs`, `explain.rs` | the commands that take any kind |
//! | `kinds/` | formulas on models and on nets, parity games, comparisons and controllers |

mod deadline;
mod driver;
mod explain;
mod formula;
mod inspect;
mod json;
mod kind;
pub mod kinds;
mod limit;
mod log;
pub mod manifest;
mod prove;
mod reading;
mod run;
mod system;
pub mod terminal;

pub use deadline::Deadline;
pub use driver::{Answer, Settings, certify, exit_code};
pub use explain::{Explain, Explained};
pub use formula::Formula;
pub use inspect::{Inspection, inspect};
pub use json::Json;
pub use kind::{Age, Claim, Kind, Kinds, Lines, Profile, Question, Table, Teller};
pub use limit::TimeLimit;
pub use log::Log;
pub use mucert_proving::{Engine, Proof, Prover};
pub use prove::Prove;
pub use reading::{Reading, convert};
pub use run::{OutputFile, Run};
pub use system::{Input, Loaded, NativeDesign, Reader, Standard, Subject};
