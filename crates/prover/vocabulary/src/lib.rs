//! The words that the crates of the prover share: what an importer writes into a model, a lint or
//! an explanation reads there, and every command prints.
//!
//! | file | job |
//! |---|---|
//! | `phrases.rs` | counts and excerpts in messages |
//! | `doubt/` | warnings about a claim's meaning, and their waivers |
//! | `conventions.rs` | the labels and sorts that importers reserve |
//! | `start.rs` | the start that is added to a design with several initial states |
//! | `mealy.rs` | labels of the form `input/output` |
//! | `formula/` | the trees of a formula, from the checker's parser, and its subformulas |
//! | `labels.rs` | the parts of a label, and how a formula spells it |

pub mod conventions;
pub mod doubt;
pub mod formula;
pub mod labels;
pub mod mealy;
mod phrases;
pub mod start;

pub use phrases::{clip, count};
