//! The positive normal form → the core formula, for one model.
//!
//! | file | job |
//! |---|---|
//! | `core.rs`, `sets.rs` | the result |
//! | `patterns.rs`, `labels.rs`, `actions.rs` | the labels that an action formula matches |
//! | `states.rs`, `compiled.rs`, `propositions.rs` | state parameters |
//! | `instance.rs`, `explore.rs` | a node for each subformula with its values, as far as they are reached |
//! | `undeclared.rs`, `warnings.rs` | warnings, on which no verdict depends |

mod actions;
mod compiled;
pub mod core;
pub mod explore;
pub mod instance;
mod labels;
mod multimap;
mod patterns;
mod propositions;
mod sets;
mod states;
mod undeclared;
pub mod warnings;
