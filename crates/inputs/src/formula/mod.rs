//! Properties: from text to the core formula.

mod core;

pub use self::core::{Core, Node, NodeId, Set};
