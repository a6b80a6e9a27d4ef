//! Finds the winners of games and their strategies, and writes those as certificates. The games
//! are parity games from a file, and those of a formula on a model.
//!
//! | file | job |
//! |---|---|
//! | `error.rs` | why there is no answer |
//! | `parity/` | the solvers for parity games |
//! | `engine/` | the engines for the μ-calculus |
//! | `linear/` | path quantifiers, between which the engines work |
//! | `writer.rs` | strategies as bits, and the envelope of every certificate |
//! | `played.rs` | from one core formula to its winners and their bits |
//! | `exploration.rs` | which core formula a property is unfolded to |
//! | `property.rs` | all that, for a property |

pub mod engine;
mod error;
mod exploration;
pub mod linear;
pub mod parity;
mod played;
pub mod property;
pub mod writer;

pub use engine::Engine;
pub use error::{Error, own_fault};
