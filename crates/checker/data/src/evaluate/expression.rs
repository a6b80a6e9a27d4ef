//! Expressions and equations in which every name is bound.

use super::{Sort, Value};
use crate::syntax::{Fault, Force, Operator, Span};
use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

/// Variables are numbered as they are bound. So of two in scope, the inner one is the larger.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Variable(pub usize);

/// The values of variables, sorted by variable.
pub type Env = [(Variable, Value)];

#[expect(clippy::disallowed_methods, reason = "a miss is no error")]
pub fn lookup(env: &Env, variable: Variable) -> Option<&Value> {
    let found = env.binary_search_by_key(&variable, |binding| binding.0);
    found.ok().map(|index| &env[index].1)
}

/// `env` with a value for a variable that is inside all of its own.
pub fn extended(env: &Env, variable: Variable, value: Value) -> Vec<(Variable, Value)> {
    [env, &[(variable, value)]].concat()
}

/// The declaration of a variable.
#[derive(Clone)]
pub struct Binding {
    pub variable: Variable,
    pub name: Arc<str>,
    pub sort: Sort,
    pub span: Span,
}

pub struct Expression {
    pub kind: Kind,
    pub operands: Vec<Expression>,
    pub sort: Sort,
    pub span: Span,
}

pub enum Kind {
    Constant(Value),
    Variable(Variable),
    Operator(Operator),
    /// A function that is declared, and the built-in one that its name has too.
    Call(Callee, Option<Operator>),
    /// A constructor that is not declared.
    Term(Arc<str>),
    /// The first operand is the function.
    Apply,
    Quantifier(Force, Binding),
    /// The operands are its free variables.
    Lambda(Arc<Lambda>),
    /// The operand is the function that gives the count of each value.
    Comprehension,
    /// The operands are the values of these variables, then the body.
    Where(Vec<Binding>),
    /// A fault that counts only if this is evaluated.
    Refused(Fault),
}

/// A name, and those of its declarations that the sorts of the arguments allow.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Callee {
    pub name: Arc<str>,
    pub overloads: Vec<usize>,
}

pub struct Lambda {
    /// Two lambdas with the same text and the same values for their free variables are the same.
    pub text: Arc<str>,
    pub free: Vec<Variable>,
    pub parameters: Vec<Binding>,
    pub body: Expression,
}

impl Expression {
    pub fn new(kind: Kind, operands: Vec<Expression>, sort: Sort, span: Span) -> Self {
        Expression {
            kind,
            operands,
            sort,
            span,
        }
    }

    /// Adds the variables that are free in it.
    pub fn free(&self, variables: &mut BTreeSet<Variable>) {
        for operand in &self.operands {
            operand.free(variables);
        }
        match &self.kind {
            Kind::Variable(variable) => _ = variables.insert(*variable),
            Kind::Quantifier(_, binding) => _ = variables.remove(&binding.variable),
            Kind::Where(all) => all.iter().for_each(|x| _ = variables.remove(&x.variable)),
            _ => {}
        }
    }
}

pub enum Pattern {
    /// The first occurrence of a variable.
    Bind(Binding),
    Constructor(Callee, Vec<Placed>),
    /// The first elements of a list. With the flag, the last pattern is for the rest.
    List(Vec<Placed>, bool),
    /// It matches what equals its value.
    Value(Expression),
}

pub type Placed = (Span, Pattern);

pub struct Equation {
    /// The declarations of its function that it is about.
    pub overloads: Vec<usize>,
    pub patterns: Vec<Placed>,
    pub condition: Option<Expression>,
    pub right: Expression,
}

/// In canonical order.
#[derive(Default)]
pub struct Equations {
    pub functions: HashMap<Arc<str>, Vec<Equation>>,
    pub operators: HashMap<Operator, Vec<Equation>>,
    /// Equations about what has a fixed meaning, such as `==`. Each is a claim that must be true.
    pub laws: Vec<Expression>,
}
