//! Compares two models, and reduces one.
//!
//! Every relation contains strong or branching bisimilarity. So the states of both models are first
//! put in those classes, and all else is decided on the quotient.
//!
//! | file | job |
//! |---|---|
//! | `lts.rs`, `refine/`, `classes.rs` | the classes |
//! | `traces.rs`, `simulation.rs`, `weak.rs` | the coarser relations |
//! | `truth.rs`, `distinguish.rs`, `refutation.rs` | a formula for a relation that fails, and its game |
//! | `hiding.rs` | models and labels after hiding |
//! | `decision.rs`, `reduction.rs` | the two jobs |
//! | `spelling.rs`, `distinction.rs`, `likeness.rs` | a certificate, in the user's terms |

mod classes;
mod decision;
mod distinction;
mod distinguish;
mod hiding;
mod likeness;
mod lts;
mod reduction;
mod refine;
mod refutation;
mod simulation;
mod spelling;
mod traces;
mod truth;
mod weak;

pub use decision::{Decision, certificate, decide};
pub use distinction::{Counterexample, Distinction};
pub use hiding::{Alphabet, labels_after_hiding, union};
pub use likeness::likeness;
pub use reduction::{admit, reduce};
