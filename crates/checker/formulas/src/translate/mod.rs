//! The positive normal form → the core formula, for one model.
//!
//! | file | job |
//! |---|---|
//! | `sets.rs`, `core.rs` | the result |
//! | `labels.rs`, `actions.rs` | the labels that an action formula matches |
//! | `columns.rs` | the states that pass a test |
//! | `graph.rs`, `instances.rs` | a node for each subformula that is reached |
//! | `warnings.rs` | warnings, on which no verdict depends |

mod actions;
mod columns;
mod core;
mod graph;
mod instances;
mod labels;
mod sets;
mod warnings;

use self::core::Origin;
pub use self::core::{Bindings, Core, Node, NodeId};
pub use actions::Matched;
pub use columns::{Column, Operation, Scalar};
pub use graph::{ABSENT, Graph};
pub use instances::*;
pub use labels::{Labels, is_like};
pub use sets::{Set, Sets};
