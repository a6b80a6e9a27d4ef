//! The subformulas of a formula in positive normal form, with what each depends on.

use crate::evaluate::{Binding, Budget, Expression, Variable};
use crate::limits;
use crate::resolve::{Fixpoint, Step};
use crate::syntax::{Outcome, Span};
use std::collections::BTreeSet;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FormId(usize);

/// The flag of an operator tells its universal form (`true`, `&&`, `[]`, `forall`, `nu`)
/// from its dual.
pub enum Operator<'a> {
    Constant(bool),
    /// A `val` or a proposition, or its negation.
    Test(bool, &'a Expression),
    Junction(bool, Vec<FormId>),
    Modality(bool, &'a Step, FormId),
    Quantifier(bool, &'a Binding, FormId),
    Fixpoint(bool, FormId),
    /// Goes to a fixpoint, with a value for each of its parameters.
    Call(FormId, &'a [Expression]),
    Path(PathOperator, Vec<FormId>),
}

/// An operator of a path formula in positive normal form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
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

pub struct Form<'a> {
    pub operator: Operator<'a>,
    pub span: Span,
    /// The data variables that its meaning depends on.
    pub variables: BTreeSet<Variable>,
    /// The state parameters that the operator itself reads.
    pub reads: BTreeSet<Variable>,
    /// The fixpoints whose variables are free in it.
    fixpoints: BTreeSet<FormId>,
    /// For a fixpoint that is written with `mu` or `nu`.
    written: Option<&'a Fixpoint>,
    /// The nesting depth of a fixpoint.
    pub depth: u32,
}

impl<'a> Form<'a> {
    pub fn parameters(&self) -> &'a [Binding] {
        self.written.map_or(&[], |it| &it.parameters)
    }

    /// For a fixpoint: whether a variable is bound outside it.
    pub fn is_outer(&self, variable: Variable) -> bool {
        self.written.is_none_or(|it| variable < it.inner)
    }

    fn outer_variables(&self) -> Vec<Variable> {
        let all = self.variables.iter().copied();
        all.filter(|&variable| self.is_outer(variable)).collect()
    }
}

pub struct Forms<'a> {
    all: Vec<Form<'a>>,
    /// The variables before this one are state parameters.
    bound: Variable,
    budget: Budget,
}

impl<'a> std::ops::Index<FormId> for Forms<'a> {
    type Output = Form<'a>;

    fn index(&self, id: FormId) -> &Form<'a> {
        &self.all[id.0]
    }
}

impl<'a> Forms<'a> {
    pub fn new(state_parameters: usize) -> Self {
        Forms {
            all: Vec::new(),
            bound: Variable(state_parameters),
            budget: Budget::default(),
        }
    }

    pub fn has_parameters(&self) -> bool {
        self.all.iter().any(|form| !form.parameters().is_empty())
    }

    pub fn add(&mut self, span: Span, operator: Operator<'a>) -> Outcome<FormId> {
        let id = self.reserve(span, None)?;
        self.define(id, operator)
    }

    /// A fixpoint is reserved before its body is made, and defined afterwards.
    pub fn reserve(&mut self, span: Span, written: Option<&'a Fixpoint>) -> Outcome<FormId> {
        span.within(limits::INSTANCES, self.all.len())?;
        self.all.push(Form {
            operator: Operator::Constant(false),
            span,
            variables: BTreeSet::new(),
            reads: BTreeSet::new(),
            fixpoints: BTreeSet::new(),
            written,
            depth: 1,
        });
        Ok(FormId(self.all.len() - 1))
    }

    /// A fixpoint without parameters. `body` gets its variable.
    pub fn fixpoint(
        &mut self,
        span: Span,
        greatest: bool,
        body: impl FnOnce(&mut Self, FormId) -> Outcome<FormId>,
    ) -> Outcome<FormId> {
        let id = self.reserve(span, None)?;
        let again = self.add(span, Operator::Call(id, &[]))?;
        let body = body(self, again)?;
        self.define(id, Operator::Fixpoint(greatest, body))
    }

    pub fn define(&mut self, id: FormId, operator: Operator<'a>) -> Outcome<FormId> {
        let (mut reads, mut fixpoints) = (BTreeSet::new(), BTreeSet::<FormId>::new());
        match operator {
            Operator::Test(_, expression) => expression.free(&mut reads),
            Operator::Modality(_, step, _) => step.free(&mut reads),
            Operator::Call(_, arguments) => arguments.iter().for_each(|it| it.free(&mut reads)),
            _ => {}
        }
        let mut variables = reads.split_off(&self.bound);
        let operands = match &operator {
            Operator::Junction(_, operands) | Operator::Path(_, operands) => &operands[..],
            Operator::Modality(_, _, operand)
            | Operator::Quantifier(_, _, operand)
            | Operator::Fixpoint(_, operand) => &[*operand],
            _ => &[],
        };
        for &operand in operands {
            variables.extend(&self[operand].variables);
            fixpoints.extend(&self[operand].fixpoints);
        }
        match operator {
            Operator::Quantifier(_, binding, _) => _ = variables.remove(&binding.variable),
            Operator::Fixpoint(..) => {
                fixpoints.remove(&id);
                let above = self[id].depth + 1;
                for &outer in &fixpoints {
                    self.all[outer.0].depth = above.max(self[outer].depth);
                }
            }
            // The call that enters a fixpoint comes after its definition; a variable, before.
            Operator::Call(target, _) => match self[target].operator {
                Operator::Fixpoint(..) => {
                    variables.extend(self[target].outer_variables());
                    fixpoints.extend(&self[target].fixpoints);
                }
                _ => fixpoints.extend([target]),
            },
            _ => {}
        }
        let form = &mut self.all[id.0];
        (self.budget).spend(form.span, variables.len() + fixpoints.len())?;
        (form.operator, form.reads) = (operator, reads);
        (form.variables, form.fixpoints) = (variables, fixpoints);
        Ok(id)
    }

    /// A fixpoint variable depends on what its fixpoint does, except for the parameters.
    /// A fixpoint comes before the forms in which its variable is free.
    pub fn finish(mut self) -> Outcome<Self> {
        for index in 0..self.all.len() {
            for fixpoint in self.all[index].fixpoints.clone() {
                let outer = self[fixpoint].outer_variables();
                self.budget.spend(self.all[index].span, outer.len())?;
                self.all[index].variables.extend(outer);
            }
        }
        Ok(self)
    }
}
