//! Text → typed trees, and trees → canonical text. No name has a meaning yet.
//!
//! | file | job |
//! |---|---|
//! | `fault.rs`, `tree.rs` | places, faults, and what all trees share |
//! | `lexer.rs`, `parser.rs` | tokens; precedence and binders, for every language |
//! | `regular.rs` | action formulas and regular formulas |
//! | `state.rs`, `paths.rs` | state formulas and path formulas |

mod fault;
mod lexer;
mod parser;
mod paths;
mod regular;
mod state;
mod tree;

pub use fault::*;
pub use lexer::*;
pub use mucert_labels::{is_name, is_number, number};
pub use parser::*;
pub use paths::{Linear, Spelling, StepOperator};
pub use regular::{Action, Regular};
pub use state::{Parsed, State, Temporal, starts_operand};
pub use tree::*;
