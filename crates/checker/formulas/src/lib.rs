//! From the text of a formula to the game that decides it on a model.
//!
//! # What is claimed
//!
//! The proponent wins the [`Product`] of a model and a [`Core`] formula from a state exactly if
//! the formula as it was written holds there. `docs/reference/translation.md` specifies each step,
//! because the result is part of the certificate format.
//!
//! The pipeline is generic over its atoms and binders. [`Plain`] supplies those that most users
//! write. The crate `mucert-data` supplies mCRL2's data language, to the same pipeline.
//!
//! # Reading order
//!
//! | file | job |
//! |---|---|
//! | `limits.rs`, `budget.rs` | the limits, and the work that counts against them |
//! | `syntax/` | text → typed trees, and their canonical text |
//! | `normal/` | trees → positive normal form, with every name bound once |
//! | `translate/` | positive normal form → the core formula |
//! | `plain/` | actions with literal arguments, and tests on state parameters |
//! | `product.rs` | the core formula and the model → the game |
#![forbid(unsafe_code)]
#![warn(clippy::let_underscore_must_use)]

mod budget;
pub mod limits;
pub mod normal;
mod plain;
mod product;
pub mod syntax;
pub mod translate;

pub use budget::{Budget, on_own_stack};
pub use normal::PathOperator;
pub use plain::{OwnTests, Plain, Term, scalar};
pub use product::Product;
pub use translate::{Core, Node, NodeId, Set};

/// How far a formula is unfolded. Both are exact, so a certificate may name either.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exploration {
    /// Follows every operand.
    Plain {
        /// Gives up on a formula with parameters when it has unfolded more nodes than this.
        budget: usize,
    },
    /// Follows pairs of a state and a node, so no play meets a node that is left folded. This
    /// decides formulas whose parameters only the model bounds.
    Guided {
        /// Whether plays start in every state, or only in the initial one.
        all_states: bool,
    },
}

impl Exploration {
    /// Plain, up to the limits.
    pub const PLAIN: Self = Exploration::Plain { budget: usize::MAX };
}

/// Which core formula is wanted.
#[derive(Clone, Copy)]
pub struct Translation<'a> {
    /// The text that the formula was read from.
    pub source: &'a mucert_text::Source,
    /// The model that its names were bound for.
    pub model: &'a mucert_models::Model,
    /// Counts the work.
    pub budget: &'a Budget,
    /// How far it is unfolded.
    pub exploration: Exploration,
    /// For a cautious core formula, the player against whom all that is unknown counts.
    pub against: Option<mucert_kernel::Player>,
}

/// A formula whose names are bound.
pub trait Bound: Send + Sync {
    /// The canonical texts of the formula and of the declarations that it needs.
    fn texts(&self) -> [String; 2];

    /// The warnings about how it was read.
    fn warnings(&self) -> &syntax::Warnings;

    /// Its core formula.
    fn core(&self, translation: Translation) -> syntax::Outcome<Core>;
}
