//! The value of a data expression, and the labels of an action formula.

use super::core::Set;
use super::declarations::Declarations;
use super::domain::Domain;
use super::fault::{Cause, Fault, Outcome, Span, defer};
use super::signature::Signature;
use super::syntax::{Kind, Tree};
use super::value::{Environment, Value, lookup};
use super::vocabulary::Vocabulary;
use crate::{StateId, limits};
use std::collections::HashMap;

/// The value of a Boolean expression, or for which labels an action formula holds.
#[derive(Clone, PartialEq, Eq)]
pub enum Truth {
    Always(bool),
    /// For some labels, but not all.
    On(Set),
}

pub struct Evaluator<'a> {
    pub declarations: &'a Declarations,
    pub signature: &'a Signature<'a>,
    pub vocabulary: &'a Vocabulary<'a>,
    /// The state whose parameters the formula reads.
    pub state: StateId,
    /// One for each instance of a quantifier. An inner quantifier comes after an outer one.
    pub domains: Vec<Domain<'a>>,
    /// The domains of state quantifiers that may have new values.
    pub grown: Vec<usize>,
    /// For a structured sort, all its values if there are finitely many.
    pub enumerated: HashMap<&'a str, Option<Vec<Value>>>,
    /// For each action that was evaluated, by offset, whether it ever fitted a label.
    pub fitted: HashMap<usize, bool>,
    /// The function whose equation is being evaluated.
    pub rewriting: Option<&'a str>,
    pub steps: usize,
    pub depth: usize,
}

impl<'a> Evaluator<'a> {
    pub fn spend(&mut self, span: Span, steps: usize) -> Outcome<()> {
        self.steps = self.steps.saturating_add(steps);
        span.within(limits::STEPS, self.steps)
    }

    /// Every recursion that the syntax tree does not bound passes through here.
    pub fn nested<T>(
        &mut self,
        span: Span,
        work: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<T> {
        self.spend(span, 1)?;
        span.within(limits::EVALUATION_DEPTH, self.depth)?;
        self.depth += 1;
        let outcome = work(self);
        self.depth -= 1;
        outcome
    }

    pub fn values(&mut self, trees: &'a [Tree], environment: &Environment) -> Outcome<Vec<Value>> {
        trees
            .iter()
            .map(|tree| self.value(tree, environment))
            .collect()
    }

    pub fn value(&mut self, tree: &'a Tree, environment: &Environment) -> Outcome<Value> {
        let value = self.nested(tree.span, |this| this.compute(tree, environment))?;
        tree.span.within(limits::VALUE_SIZE, value.size())?;
        self.spend(tree.span, value.size() / 4)?;
        Ok(value)
    }

    fn compute(&mut self, tree: &'a Tree, environment: &Environment) -> Outcome<Value> {
        match (tree.kind, tree.text.as_str(), &tree.operands[..]) {
            (Kind::Bool(value), ..) => Ok(Value::Bool(value)),
            (Kind::Number(number), ..) => Ok(Value::Number(number)),
            (Kind::Variable(x), name, _) => match lookup(environment, x) {
                Some(value) => Ok(value.clone()),
                None => tree.span.invalid(format!(
                    "`{name}` has no value: the left side of an equation must bind it \
                     by constructors alone"
                )),
            },
            (Kind::Quantifier, ..) | (_, "!" | "&&" | "||" | "=>", _) => {
                Ok(Value::Bool(self.holds(tree, environment)?))
            }
            (_, "if", [condition, yes, no]) => {
                let branch = if self.holds(condition, environment)? {
                    yes
                } else {
                    no
                };
                self.value(branch, environment)
            }
            (_, _, operands) => {
                let arguments = self.values(operands, environment)?;
                self.apply(tree, arguments)
            }
        }
    }

    /// The value of a Boolean data expression.
    pub fn holds(&mut self, tree: &'a Tree, environment: &Environment) -> Outcome<bool> {
        Ok(self.truth(tree, environment)? == Truth::Always(true))
    }

    pub fn truth(&mut self, tree: &'a Tree, environment: &Environment) -> Outcome<Truth> {
        self.nested(tree.span, |this| {
            match (tree.kind, tree.text.as_str(), &tree.operands[..]) {
                (Kind::Val, _, [operand]) => this.truth(operand, environment),
                (Kind::MultiAction | Kind::Quoted, ..) => this.labels(tree, environment),
                (Kind::Prefix, "!", [operand]) => {
                    this.truth(operand, environment).map(|it| this.not(it))
                }
                (Kind::Infix, "&&" | "||" | "=>", _) => this.junction(tree, environment),
                (Kind::Quantifier, ..) => this.quantifier(tree, environment),
                _ => match this.value(tree, environment)? {
                    Value::Bool(value) => Ok(Truth::Always(value)),
                    _ => tree.span.invalid(format!("`{tree}` is not of sort Bool")),
                },
            }
        })
    }

    fn junction(&mut self, tree: &'a Tree, environment: &Environment) -> Outcome<Truth> {
        let mut join = Join::new(tree.text == "&&");
        // Actions come before `val`: a generic matches no label, and then its guard,
        // which may log a long range of numbers, is not evaluated.
        let operands = || tree.operands.iter().enumerate();
        let early = operands().filter(|(_, operand)| operand.kind != Kind::Val);
        let late = operands().filter(|(_, operand)| operand.kind == Kind::Val);
        for (index, operand) in early.chain(late) {
            let negated = index == 0 && tree.text == "=>";
            let truth = self.truth(operand, environment);
            let truth = truth.map(|it| if negated { self.not(it) } else { it });
            self.add(&mut join, truth)?;
            if join.is_decided() {
                break;
            }
        }
        join.finish()
    }

    /// Every value is tried, even when the result is decided, so that what is logged for
    /// outer quantifiers does not depend on the order.
    fn quantifier(&mut self, tree: &'a Tree, environment: &Environment) -> Outcome<Truth> {
        let [variable, body] = [&tree.operands[0], &tree.operands[1]];
        let mut join = Join::new(tree.text == "forall");
        let domain = self.open(variable, join.universal, None)?;
        while let Some(value) = self.domains[domain].untried.pop() {
            self.spend(tree.span, environment.len())?;
            let truth = self.truth(
                body,
                &[environment, &[(variable.span.start, value)]].concat(),
            );
            self.add(&mut join, truth)?;
        }
        self.domains.truncate(domain);
        join.finish()
    }

    fn add(&mut self, join: &mut Join, operand: Outcome<Truth>) -> Outcome<()> {
        join.result = match (&join.result, defer(operand, &mut join.unknown)?) {
            (Truth::On(a), Some(Truth::On(b))) if join.universal => {
                self.normal(a.combine(&b, |a, b| a & b))
            }
            (Truth::On(a), Some(Truth::On(b))) => self.normal(a.combine(&b, |a, b| a | b)),
            (_, Some(next)) if next != Truth::Always(join.universal) && !join.is_decided() => next,
            _ => return Ok(()),
        };
        Ok(())
    }

    fn not(&mut self, truth: Truth) -> Truth {
        match truth {
            Truth::Always(value) => Truth::Always(!value),
            Truth::On(set) => self.normal(set.combine(&self.vocabulary.all, |a, all| all & !a)),
        }
    }

    pub fn normal(&mut self, set: Set) -> Truth {
        self.steps += self.vocabulary.model.labels().len() / 4096;
        if set.is_empty() {
            Truth::Always(false)
        } else if set == self.vocabulary.all {
            Truth::Always(true)
        } else {
            Truth::On(set)
        }
    }

    /// The fault for an operation on a generic that is neither equality nor order.
    pub fn undecidable<T>(&self, tree: &Tree, domain: usize) -> Outcome<T> {
        tree.span
            .fail(Cause::Unknown, self.domains[domain].advice(tree))
    }
}

/// A conjunction or disjunction so far.
struct Join {
    universal: bool,
    result: Truth,
    unknown: Option<Fault>,
}

impl Join {
    fn new(universal: bool) -> Self {
        Join {
            universal,
            result: Truth::Always(universal),
            unknown: None,
        }
    }

    fn is_decided(&self) -> bool {
        self.result == Truth::Always(!self.universal)
    }

    fn finish(self) -> Outcome<Truth> {
        match self.unknown {
            Some(_) if self.is_decided() => Ok(self.result),
            unknown => unknown.map_or(Ok(self.result), Err),
        }
    }
}
