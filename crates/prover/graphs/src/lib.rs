//! What the prover's algorithms are built from. Tables here may be as large as a model, so every
//! allocation fails with a message in place of aborting.
//!
//! | file | job |
//! |---|---|
//! | `tables.rs` | allocates a large table, and fetches entries ahead of their use |
//! | `threads.rs` | two jobs side by side |
//! | `bit_set.rs` | the bit set |
//! | `adjacency.rs` | the adjacency array |
//! | `components.rs` | strongly connected components |

mod adjacency;
mod bit_set;
mod components;
mod tables;
pub mod threads;

pub use adjacency::Adjacency;
pub use bit_set::{BitSet, members_of_word};
pub use components::ComponentSearch;
pub use tables::{fetch, table};
