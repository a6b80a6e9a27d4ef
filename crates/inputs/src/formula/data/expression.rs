//! Expressions and equations in which every name is bound.

use super::multimap::Multimap;
use super::sort::Sort;
use super::value::Value;
use crate::formula::syntax::fault::{Fault, Span};
use crate::formula::syntax::operator::Operator;
use crate::formula::syntax::tree::Force;
use std::collections::BTreeSet;
use std::sync::Arc;

/// Variables are numbered as they are bound. So of two in scope, the inner one is the larger.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Variable(pub usize);

/// The values of variables, sorted by variable.
pub type Env = [(Variable, Value)];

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
    pub span: Span,
}

pub enum Kind {
    Constant(Value),
    Variable(Variable),
    Operator(Operator),
    /// A function that is declared, and the built-in one that its name has too.
    Call(Arc<str>, Option<Operator>),
    /// A constructor that is not declared.
    Term(Arc<str>),
    Quantifier(Force, Binding),
    /// A fault that counts only if this is evaluated.
    Refused(Fault),
}

impl Expression {
    /// Adds the variables that are free in it.
    pub fn free(&self, variables: &mut BTreeSet<Variable>) {
        self.operands.iter().for_each(|it| it.free(variables));
        match &self.kind {
            Kind::Variable(variable) => _ = variables.insert(*variable),
            Kind::Quantifier(_, binding) => _ = variables.remove(&binding.variable),
            _ => {}
        }
    }
}

pub enum Pattern {
    /// The first occurrence of a variable.
    Bind(Binding),
    Constructor(Arc<str>, Vec<Pattern>, Span),
    /// It matches what equals its value.
    Value(Expression),
}

pub struct Equation {
    pub patterns: Vec<Pattern>,
    pub condition: Option<Expression>,
    pub right: Expression,
}

/// By the name of their function, in canonical order.
pub type Equations = Multimap<Arc<str>, Equation>;
