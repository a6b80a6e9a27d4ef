//! Formulas as the checker's own parser and lexer read them. The prover has neither.
//!
//! | file | job |
//! |---|---|
//! | `node.rs` | one way to walk the trees of state, regular, action and data formulas |
//! | `outline.rs` | the subformulas of a property, with their places and signs |

mod node;
mod outline;

pub use mucert_inputs::formula::syntax;
pub use node::{Node, Term, Visit};
pub use outline::{Form, Outline, Part};

use anyhow::{Result, anyhow};
use mucert_inputs::formula::on_own_stack;
use syntax::{Data, Operator, Outcome, Parsed, Specification, Tree};

/// A state or path formula of the whole language.
pub type State<'a> = syntax::State<'a, Data<'a>>;
/// A regular formula of the whole language.
pub type Regular<'a> = syntax::Regular<'a, Data<'a>>;
/// An action formula of the whole language.
pub type Action<'a> = syntax::Action<'a, Data<'a>>;

/// The tree of a formula, or of the one in a file with sections. Its names are not resolved.
pub fn tree(text: &str) -> Result<Tree<State<'_>>> {
    parsing(|| Ok(Parsed::new(text, Specification::new(text, "")?.form())?.tree))
}

/// Runs a part of the parser on a text that a property has been read from. It needs a stack of its
/// own, so this fails if memory or threads run out.
pub fn parsing<T: Send>(parse: impl FnOnce() -> Outcome<T> + Send) -> Result<T> {
    on_own_stack(|| Ok(parse()))?.map_err(|fault| anyhow!(fault.message))
}

/// The text of each token.
pub fn tokens(text: &str) -> impl Iterator<Item = &str> {
    syntax::tokens(text, 0).map(|token| token.text)
}

/// Whether a name is a function or an operator of the data language.
pub fn is_built_in(name: &str) -> bool {
    Operator::named(name).is_some() || Operator::infix(name).is_some()
}
