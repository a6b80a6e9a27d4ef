//! Every name is bound once: to a variable, a function, a constructor, an action or a state
//! parameter. A name that fits none, or two, is refused.
//!
//! | file | job |
//! |---|---|
//! | `mentions.rs`, `vocabulary.rs` | the names in a formula, and those in the model |
//! | `expression.rs`, `formula.rs`, `equation.rs` | trees → the same with bound names |
//! | `needed.rs` | the declarations that a formula needs |
//! | `written.rs` | the values that the model writes in labels and states |

mod equation;
mod expression;
pub mod formula;
pub mod mentions;
pub mod needed;
pub mod vocabulary;
pub mod written;
