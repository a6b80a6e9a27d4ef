//! Text → typed trees, and trees → canonical text. No name has a meaning yet.
//!
//! | file | job |
//! |---|---|
//! | `fault.rs`, `tree.rs` | places, faults, and what all trees share |
//! | `lexer.rs`, `parser.rs` | tokens; precedence and binders, for every language |
//! | `sort.rs`, `operator.rs`, `data.rs` | sorts and data expressions |
//! | `path.rs`, `state/` | action and regular formulas; state and path formulas |
//! | `declaration.rs`, `specification.rs` | the sections of a specification |
//! | `label.rs` | the actions in a label of the model |

mod data;
mod declaration;
mod fault;
mod lexer;
mod operator;
mod parser;
mod path;
pub mod sort;
mod specification;
mod state;
mod tree;

pub use data::Data;
pub use declaration::{Declaration, Section, WrittenEquation};
pub use fault::{Cause, Fault, File, HERE, Outcome, Span, Warnings, assumed, defer};
pub use lexer::{is_name, is_number, number};
pub use mucert_labels::{Reader, Shape, Written, shape};
pub use operator::Operator;
pub use parser::{CutOff, Parser};
pub use path::{Action, Path, Regular};
pub use sort::{Sort, Typed};
pub use specification::{Entry, Key, Specification};
pub use state::{Linear, Parsed, Spelling, State, StepOperator, Temporal};
pub use tree::{Canonical, Connective, Force, Tree, applied, join};

#[cfg(test)]
mod tests;
