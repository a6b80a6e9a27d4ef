//! From a claim to its certificate: hands it to the crate that decides its kind, and runs the
//! checker on the result. Users name these types through the crate `mucert`.
//!
//! | file | job |
//! |---|---|
//! | `proof.rs` | an answer with its certificate |
//! | `memory.rs` | how much of it a proof may take |
//! | `prover.rs` | the options, and a method for each kind of claim |
//! | `nets.rs` | those for a Petri net, whose states need not be listed |

mod memory;
mod nets;
mod proof;
mod prover;

pub use memory::memory_budget;
pub use mucert_solving::{Engine, Error};
pub use nets::NetClaim;
pub use proof::Proof;
pub use prover::{Prover, check_game};
