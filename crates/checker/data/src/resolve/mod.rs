//! Every name is bound once: to a variable, a function, a constructor, an action or a state
//! parameter. A name that fits none, or two, is refused.
//!
//! | file | job |
//! |---|---|
//! | `mentions.rs`, `vocabulary.rs` | the names in a formula, and those in the model |
//! | `names.rs` | what a name means that no binder binds |
//! | `infer.rs` | the sorts of expressions, and the overloads that they select |
//! | `expression.rs`, `formula.rs`, `equation.rs` | trees → the same with bound names |
//! | `needed.rs`, `bound.rs` | the declarations that a formula needs; the whole step |
//! | `written.rs` | the values that the model writes in labels and states |

mod bound;
mod equation;
mod expression;
mod formula;
mod infer;
mod mentions;
pub mod names;
mod needed;
mod vocabulary;
pub mod written;

pub use bound::WithData;
pub use formula::{DataAtoms, Label, Test};
pub use vocabulary::Vocabulary;
