//! The subformulas of a formula in positive normal form.

use super::*;

/// A subformula, by its index.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FormId(pub usize);

/// The flag of an operator tells its universal form (`true`, `&&`, `[]`, `forall`, `nu`)
/// from its dual.
pub enum Operator<A: Atoms> {
    /// A `val` or a proposition, or its negation.
    Test(A::Test),
    /// `&&` or `||`. Without operands it is `true` or `false`.
    Connective(bool, Vec<FormId>),
    /// A box or a diamond.
    Modality(bool, Arc<Step<A>>, FormId),
    /// `forall` or `exists`.
    Quantifier(bool, A::Binder, FormId),
    /// `nu` or `mu`, with its parameters.
    Fixpoint(bool, Vec<A::Binder>, FormId),
    /// Goes to a fixpoint, with a value for each of its parameters.
    Call(FormId, Vec<A::Expression>),
    /// An operator of a path formula.
    Path(PathOperator, Vec<FormId>),
}

/// An action formula whose names are bound.
pub enum Step<A: Atoms> {
    /// All labels, or none.
    Constant(bool),
    /// A quoted label or a `like`, by its canonical text.
    Text(String),
    /// A multi-action.
    Actions(Span, A::Pattern),
    /// Boolean data.
    Test(A::Expression),
    /// The other labels.
    Not(Box<Self>),
    /// An intersection, a union or an implication.
    Connective(Connective, Vec<Self>),
    /// An intersection or a union, over the values of a variable.
    Quantifier(Force, A::Binder, Box<Self>),
}

/// An operator of a path formula in positive normal form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PathOperator {
    /// `A[ψ]`, a state formula.
    All,
    /// `E[ψ]`, a state formula.
    Exists,
    /// `X ψ`.
    Next,
    /// `φ U ψ` or, with one operand, `F ψ`.
    Until,
    /// `φ R ψ` or, with one operand, `G ψ`.
    Release,
    /// Its operand is about the step taken next: a diamond there says that the step has one of
    /// its labels, and a box that it has none of them.
    Step,
}

impl<A: Atoms> Operator<A> {
    /// The subformulas directly below it. A call has none.
    pub fn operands(&self) -> &[FormId] {
        use Operator::*;
        match self {
            Connective(_, operands) | Path(_, operands) => operands,
            Modality(.., body) | Quantifier(.., body) | Fixpoint(.., body) => {
                std::slice::from_ref(body)
            }
            Test(_) | Call(..) => &[],
        }
    }
}

/// A subformula.
pub struct Form<A: Atoms> {
    /// What it is, with its operands.
    pub operator: Operator<A>,
    /// The text that it comes from.
    pub span: Span,
    /// The fixpoints whose variables are free in it.
    pub fixpoints: BTreeSet<FormId>,
    /// The nesting depth of a fixpoint.
    pub depth: u32,
}

/// Subformulas. Each comes after its operands, but a fixpoint comes before its body.
#[derive(Default)]
pub struct Forms<A: Atoms> {
    /// By [`FormId`].
    pub all: Vec<Form<A>>,
    /// The work of making them.
    steps: usize,
}

impl<A: Atoms> std::ops::Index<FormId> for Forms<A> {
    type Output = Form<A>;

    fn index(&self, id: FormId) -> &Form<A> {
        &self.all[id.0]
    }
}

impl<A: Atoms> Forms<A> {
    pub(super) fn spend(&mut self, span: Span, steps: usize) -> Outcome<()> {
        self.steps += steps;
        span.within(limits::STEPS, self.steps)
    }

    /// Adds a form.
    pub fn add(&mut self, span: Span, operator: Operator<A>) -> Made {
        let id = self.constant(span, false)?;
        self.define(id, operator)
    }

    /// Adds `&&` if `all`, else `||`.
    pub fn connective(&mut self, span: Span, all: bool, of: &[FormId]) -> Made {
        self.add(span, Operator::Connective(all, of.to_vec()))
    }

    /// `true` or `false`. One also keeps the place of a fixpoint while its body is made.
    pub fn constant(&mut self, span: Span, value: bool) -> Made {
        span.within(limits::INSTANCES, self.all.len())?;
        self.all.push(Form {
            operator: Operator::Connective(value, Vec::new()),
            span,
            fixpoints: BTreeSet::new(),
            depth: 1,
        });
        Ok(FormId(self.all.len() - 1))
    }

    /// Keeps the place of a fixpoint without parameters. Also returns its variable.
    pub(super) fn open_fixpoint(&mut self, span: Span) -> Outcome<(FormId, FormId)> {
        let id = self.constant(span, false)?;
        Ok((id, self.add(span, Operator::Call(id, Vec::new()))?))
    }

    /// Gives a form its operator, and so its free fixpoints. These then nest more deeply than it.
    pub(super) fn define(&mut self, id: FormId, operator: Operator<A>) -> Made {
        let mut free = BTreeSet::<FormId>::new();
        for &operand in operator.operands() {
            free.extend(&self[operand].fixpoints);
        }
        match operator {
            Operator::Fixpoint(..) => {
                free.remove(&id);
                for &outer in &free {
                    self.all[outer.0].depth = self[outer].depth.max(self[id].depth + 1);
                }
            }
            // The call that enters a fixpoint comes after its definition; a variable, before.
            Operator::Call(target, _) => match self[target].operator {
                Operator::Fixpoint(..) => free.extend(&self[target].fixpoints),
                _ => free.extend([target]),
            },
            _ => {}
        }
        self.spend(self[id].span, free.len())?;
        (self.all[id.0].operator, self.all[id.0].fixpoints) = (operator, free);
        Ok(id)
    }
}
