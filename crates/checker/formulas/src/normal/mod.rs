//! A syntax tree → its positive normal form, in which every name is bound once.
//!
//! | file | job |
//! |---|---|
//! | `forms.rs` | the result: subformulas and their nesting depths |
//! | `scope.rs` | the names that binders bring into scope |
//! | `state.rs` | negations move to the leaves; CTL becomes fixpoints |
//! | `regular.rs` | regular formulas become fixpoints; action formulas |

mod forms;
mod regular;
mod scope;
mod state;

pub use forms::*;
pub use scope::{Meaning, Scope};

use crate::{limits, syntax::*};
use mucert_labels::Shape;
use mucert_models::Model;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::{slice::from_ref, sync::Arc};

/// What the atoms and binders of a formula are, once their names are bound.
pub trait Atoms: Default {
    /// A `val` or a proposition in a state formula, or its negation.
    type Test: Clone;
    /// A multi-action.
    type Pattern;
    /// The argument of a fixpoint, or a `val` in an action formula.
    type Expression;
    /// The variable of a quantifier, or a parameter of a fixpoint.
    type Binder;
}

/// Binds the names in the atoms and binders of a formula. The operands of `<->` are met twice,
/// so [`bind`](Self::bind) must give the same variable again for the same declaration.
pub trait Resolver<'a, E: Expressions<'a>, A: Atoms> {
    /// The names that are bound at the place that is being read.
    fn scope(&mut self) -> &mut Scope<'a>;

    /// `val(…)` if `positive`, else its negation.
    fn test(&mut self, test: &Tree<E>, positive: bool) -> Outcome<A::Test>;

    /// The same for a name that no binder binds. If the model is known, it is a state parameter.
    fn proposition(&mut self, name: &'a str, at: At) -> Outcome<A::Test>;

    /// What looks like a multi-action.
    fn actions(&mut self, actions: &Actions<'a, '_, E>, span: Span) -> Outcome<Step<A>>;

    /// Refuses a name with arguments that stands bare on a path, if it may be a test.
    fn bare_call(&self, _name: &str, _: Span) -> Outcome<()> {
        Ok(())
    }

    /// Refuses `nil` if it may be something other than the empty path.
    fn nil(&mut self, span: Span) -> Outcome<()>;

    /// Any other expression.
    fn expression(&mut self, expression: &Tree<E>) -> Outcome<A::Expression>;

    /// Brings a variable into scope.
    fn bind(&mut self, variable: &E::Variable) -> Outcome<A::Binder>;
}

/// A formula in positive normal form.
pub struct Normal<'a, A: Atoms> {
    /// Its subformulas.
    pub forms: Forms<A>,
    /// The whole formula.
    pub root: FormId,
    /// What it says of labels.
    pub mentions: Mentions<'a>,
}

/// What a formula says of labels.
#[derive(Default)]
pub struct Mentions<'a> {
    /// The canonical text of each multi-action.
    pub actions: BTreeMap<Span, String>,
    /// That of each quoted label and `like`.
    pub texts: BTreeMap<Span, String>,
    /// The shape of all that looks like a multi-action, and of `nil`, with one of its places.
    pub shapes: HashMap<Shape<'a>, Span>,
    /// Whether it has a path formula, `<->` or `like`.
    pub is_extended: bool,
    /// A warning for each name that is both a label and a state parameter.
    pub clashes: BTreeMap<Span, String>,
}

/// The path formulas of a build.
pub trait PathFormulas {
    /// The form of `A[…]` or `E[…]`, or of a path operator or a bare name within these.
    fn form<'a, E: Expressions<'a>, A: Atoms>(
        pass: &mut Pass<'a, '_, E, A>,
        at: At,
        kind: &State<'a, E>,
    ) -> Made;
}

/// The pass over the syntax tree.
pub struct Pass<'a, 'r, E: Expressions<'a>, A: Atoms> {
    /// Binds the atoms.
    pub resolver: &'r mut dyn Resolver<'a, E, A>,
    /// The model, if it is known yet.
    pub model: Option<&'r Model>,
    /// The forms so far.
    pub forms: Forms<A>,
    /// What these say of labels.
    pub mentions: Mentions<'a>,
    /// The first form of the innermost path formula. A fixpoint before it cannot be called.
    pub closed_from: FormId,
    /// For the name or the until at a place, whether it is about a path. Finding that out takes
    /// long, and `<->` meets each place many times.
    pub is_path: HashMap<Span, bool>,
    path_form: fn(&mut Self, At, &State<'a, E>) -> Made,
    /// The atoms so far, by their places, so that `<->` does not copy them.
    tests: HashMap<At, A::Test>,
    steps: HashMap<Span, Arc<Step<A>>>,
}

impl<'a, A: Atoms> Normal<'a, A> {
    /// Without a model, a name that nothing binds is taken for a proposition.
    pub fn new<P: PathFormulas, E: Expressions<'a>>(
        tree: &Formula<'a, E>,
        resolver: &mut dyn Resolver<'a, E, A>,
        model: Option<&Model>,
    ) -> Outcome<Self> {
        let mut pass = Pass {
            resolver,
            model,
            forms: Forms::default(),
            mentions: Mentions::default(),
            closed_from: FormId::default(),
            is_path: HashMap::new(),
            path_form: P::form,
            tests: HashMap::new(),
            steps: HashMap::new(),
        };
        Ok(Normal {
            root: pass.state(tree, true)?,
            forms: pass.forms,
            mentions: pass.mentions,
        })
    }
}

/// The actions of a multi-action, each with its arguments.
pub type Actions<'a, 't, E> = [(&'a str, &'t [Tree<E>])];

/// The place of a subformula, and whether it is wanted as it stands or negated.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct At {
    /// Its text.
    pub span: Span,
    /// Whether it stands under an even number of negations.
    pub positive: bool,
}

impl At {
    /// Whether an operator here is universal once the negations have passed it.
    pub fn is_universal(self, force: &Force) -> bool {
        force.pick(self.positive, !self.positive)
    }
}

/// A state formula or a path formula, with its place.
pub type Formula<'a, E> = Tree<State<'a, E>>;
type Path<'a, E> = Tree<Regular<'a, E>>;

/// The form that was made.
pub type Made = Outcome<FormId>;
