//! The positive normal form → the core formula, for one model.
//!
//! | file | job |
//! |---|---|
//! | `core.rs` | the result |
//! | `labels.rs`, `actions.rs` | the labels that an action formula matches |
//! | `states.rs` | state parameters |
//! | `instance.rs`, `explore.rs` | a node for each subformula with its values, as far as they are reached |
//! | `warnings.rs` | warnings, on which no verdict depends |

mod actions;
pub mod core;
pub mod explore;
pub mod instance;
pub mod labels;
pub mod states;
pub mod warnings;
