//! Text → typed trees, and trees → canonical text. No name has a meaning yet.
//!
//! | file | job |
//! |---|---|
//! | `fault.rs`, `tree.rs` | places, faults, and what all trees share |
//! | `lexer.rs`, `parser.rs` | tokens; precedence and binders, for every language |
//! | `sort.rs`, `operator.rs`, `data.rs` | sorts and data expressions |
//! | `path.rs`, `state.rs` | action, regular and state formulas |
//! | `declaration.rs`, `specification.rs` | the sections of a specification |
//! | `label.rs` | the actions in a label of the model |

pub mod data;
pub mod declaration;
pub mod fault;
pub mod label;
pub mod lexer;
pub mod operator;
pub mod parser;
pub mod path;
pub mod sort;
pub mod specification;
pub mod state;
pub mod tree;
