//! The value of a data expression, and the labels of an action formula.

use super::core::Set;
use super::domain::Domain;
use super::fault::{Fault, Outcome, Span, defer};
use super::signature::Signature;
use super::syntax::{Kind, Tree};
use super::value::{Env, Value, lookup};
use super::vocabulary::{Vocabulary, keys};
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
    /// An equation is being evaluated, not the formula itself.
    pub rewriting: bool,
    pub steps: usize,
    pub depth: usize,
}

impl<'a> Evaluator<'a> {
    pub fn new(signature: &'a Signature<'a>, vocabulary: &'a Vocabulary<'a>) -> Self {
        Evaluator {
            signature,
            vocabulary,
            state: StateId(0),
            domains: Vec::new(),
            grown: Vec::new(),
            enumerated: HashMap::new(),
            fitted: HashMap::new(),
            rewriting: false,
            steps: 0,
            depth: 0,
        }
    }

    pub fn spend(&mut self, span: Span, steps: usize) -> Outcome<()> {
        self.steps += steps.min(u32::MAX as usize);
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
        self.pay_for(outcome)
    }

    /// An unknown may be absorbed and made again, and its message may be long.
    pub fn pay_for<T>(&mut self, outcome: Outcome<T>) -> Outcome<T> {
        outcome.inspect_err(|fault| self.steps += fault.message.len() / 16)
    }

    fn values(&mut self, trees: &'a [Tree], env: &Env) -> Outcome<Vec<Value>> {
        trees.iter().map(|tree| self.value(tree, env)).collect()
    }

    pub fn value(&mut self, tree: &'a Tree, env: &Env) -> Outcome<Value> {
        let value = self.nested(tree.span, |this| this.compute(tree, env))?;
        tree.span.within(limits::VALUE_SIZE, value.size())?;
        self.spend(tree.span, value.size() / 4)?;
        Ok(value)
    }

    fn compute(&mut self, tree: &'a Tree, env: &Env) -> Outcome<Value> {
        match (tree.kind, tree.text.as_str(), &tree.operands[..]) {
            (Kind::Bool(value), ..) => Ok(Value::Bool(value)),
            (Kind::Number(number), ..) => Ok(Value::Number(number)),
            (Kind::Variable(x), name, _) => match lookup(env, x) {
                Some(value) => Ok(value.clone()),
                None => tree
                    .span
                    .invalid(format!("no constructor pattern binds `{name}`")),
            },
            (Kind::Quantifier, ..) | (_, "!" | "&&" | "||" | "=>", _) => {
                Ok(Value::Bool(self.holds(tree, env)?))
            }
            (_, "if", [condition, yes, no]) => {
                let branch = if self.holds(condition, env)? { yes } else { no };
                self.value(branch, env)
            }
            (_, _, operands) => {
                let arguments = self.values(operands, env)?;
                self.apply(tree, arguments)
            }
        }
    }

    /// The value of a Boolean data expression.
    pub fn holds(&mut self, tree: &'a Tree, env: &Env) -> Outcome<bool> {
        Ok(self.truth(tree, env)? == Truth::Always(true))
    }

    pub fn truth(&mut self, tree: &'a Tree, env: &Env) -> Outcome<Truth> {
        self.nested(tree.span, |this| this.decide(tree, env))
    }

    fn decide(&mut self, tree: &'a Tree, env: &Env) -> Outcome<Truth> {
        match (tree.kind, tree.text.as_str(), &tree.operands[..]) {
            (Kind::Val, _, [operand]) => self.truth(operand, env),
            (Kind::MultiAction | Kind::Quoted, ..) => self.labels(tree, env),
            (Kind::Prefix, "!", [operand]) => self.truth(operand, env).map(|it| self.not(it)),
            (Kind::Infix, "&&" | "||" | "=>", _) => self.junction(tree, env),
            (Kind::Quantifier, ..) => self.quantifier(tree, env),
            _ => match self.value(tree, env)? {
                Value::Bool(value) => Ok(Truth::Always(value)),
                _ => tree.span.invalid(format!("`{tree}` is not of sort Bool")),
            },
        }
    }

    /// The labels that a multi-action or a quoted label matches.
    fn labels(&mut self, tree: &'a Tree, env: &Env) -> Outcome<Truth> {
        let (vocabulary, mut actions, mut fits) = (self.vocabulary, Vec::new(), false);
        if tree.kind == Kind::Quoted {
            actions.push(Value::term(&tree.text, Vec::new()));
        }
        for action in &tree.operands {
            let arguments = self.values(&action.operands, env)?;
            actions.push(Value::term(&action.text, arguments));
        }
        // With a generic in it, it matches no label: the values for which it might are logged.
        if let Some(pattern) = actions.iter().find(|action| action.innermost().is_some()) {
            let keys = keys(pattern);
            let lists = keys.iter().map(|key| vocabulary.actions.get(key));
            for action in lists.min_by_key(|list| list.len()).unwrap_or_default() {
                self.spend(tree.span, pattern.size())?;
                self.equal(pattern, action, tree)?;
                fits = fits || self.may_fit(pattern, action);
            }
        }
        actions.sort();
        let (count, ids) = (
            vocabulary.model.labels().len(),
            vocabulary.labels.get(&actions),
        );
        *self.fitted.entry(tree.span.start).or_default() |= fits || !ids.is_empty();
        Ok(self.normal(Set::of(count, ids.iter().copied())))
    }

    fn junction(&mut self, tree: &'a Tree, env: &Env) -> Outcome<Truth> {
        let mut join = Join::new(tree.text == "&&");
        // Actions come before `val`: a generic matches no label, and then its guard,
        // which may log a long range of numbers, is not evaluated.
        let operands = || tree.operands.iter().enumerate();
        let early = operands().filter(|(_, operand)| operand.kind != Kind::Val);
        let late = operands().filter(|(_, operand)| operand.kind == Kind::Val);
        for (index, operand) in early.chain(late) {
            let negated = index == 0 && tree.text == "=>";
            let truth = self.truth(operand, env);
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
    fn quantifier(&mut self, tree: &'a Tree, env: &Env) -> Outcome<Truth> {
        let [variable, body] = [&tree.operands[0], &tree.operands[1]];
        let mut join = Join::new(tree.text == "forall");
        let domain = self.open(tree, None)?;
        while let Some(value) = self.domains[domain].untried.pop() {
            self.spend(tree.span, env.len())?;
            let truth = self.truth(body, &[env, &[(variable.span.start, value)]].concat());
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

    fn normal(&mut self, set: Set) -> Truth {
        self.steps += self.vocabulary.model.labels().len() / 2048;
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
        tree.span.unknown(self.domains[domain].advice(tree))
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
