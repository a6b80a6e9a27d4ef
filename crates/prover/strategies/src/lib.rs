//! What the engines for Petri nets share, and the writer of their witnesses.
//!
//! | file | job |
//! |---|---|
//! | `work.rs` | counts work, so that a race has the same winner in each run |
//! | `moves.rs` | what the engines tell each other, and the writer |
//! | `repeats.rs` | finds the repeats in a path |
//! | `code.rs` | lemmas and runs as bits |
//! | `witness.rs` | follows a strategy as the checker will, and writes down its choices |

mod code;
mod moves;
mod repeats;
mod witness;
mod work;

pub use code::Code;
pub use moves::{Fact, Hint, Move, Moves, Steps, Wish};
pub use witness::{Witness, used_facts};
pub use work::Work;
