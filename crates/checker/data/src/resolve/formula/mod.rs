//! Binds the names in state, regular and action formulas.

mod advice;
mod linear;

use super::expression::Resolver;
use super::mentions::Mentions;
use super::names::Setting;
use super::scope::Meaning;
use crate::evaluate::{Binding, Expression, Signature, Variable};
use crate::syntax::{
    Action, Connective, Data, Fault, Force, Linear, Outcome, Parsed, Path, Regular, Shape, Span,
    State, StepOperator, Temporal, Tree, Warnings,
};
use mucert_models::Model;
use std::collections::BTreeSet;
use std::sync::Arc;

pub enum Formula {
    Constant(bool),
    /// A `val`, or a proposition.
    Test(Expression),
    /// A fixpoint variable, by the number of its fixpoint.
    Call(usize, Arc<str>, Vec<Expression>),
    Not(Tree<Formula>),
    Connective(Connective, Vec<Tree<Formula>>),
    Modality(Force, Tree<Regular<Step>>, Tree<Formula>),
    Quantifier(Force, Binding, Tree<Formula>),
    Fixpoint(Force, Fixpoint, Tree<Formula>),
    Ctl(Force, Temporal, Vec<Tree<Formula>>),
    Paths(Force, Tree<Formula>),
    Linear(Linear, Vec<Tree<Formula>>),
    Step(StepOperator, Step),
    Iff(Vec<Tree<Formula>>),
}

pub struct Fixpoint {
    pub number: usize,
    /// The variables before this one are bound outside the fixpoint.
    pub inner: Variable,
    pub parameters: Vec<Binding>,
    pub initial: Vec<Expression>,
}

/// An action formula.
pub enum Step {
    Constant(bool),
    Test(Expression),
    Label(Arc<Label>),
    Not(Box<Step>),
    Connective(Connective, Vec<Step>),
    Quantifier(Force, Binding, Box<Step>),
}

/// A multi-action or, if it has no actions, a label in quotes or a `like`.
pub struct Label {
    pub actions: Vec<(Arc<str>, Vec<Expression>)>,
    pub text: String,
    pub span: Span,
}

impl Label {
    pub fn shape(&self) -> Shape<'_> {
        let mut shape = Vec::from_iter(self.actions.iter().map(|it| (&*it.0, it.1.len())));
        shape.sort_unstable();
        shape
    }
}

impl Step {
    /// Adds the variables that are free in it.
    pub fn free(&self, variables: &mut BTreeSet<Variable>) {
        match self {
            Step::Constant(_) => {}
            Step::Test(expression) => expression.free(variables),
            Step::Label(label) => {
                let arguments = label.actions.iter().flat_map(|action| &action.1);
                arguments.for_each(|it| it.free(variables));
            }
            Step::Not(operand) => operand.free(variables),
            Step::Connective(_, operands) => operands.iter().for_each(|it| it.free(variables)),
            Step::Quantifier(_, binding, body) => {
                body.free(variables);
                variables.remove(&binding.variable);
            }
        }
    }
}

pub struct Resolved<'a> {
    pub formula: Tree<Formula>,
    /// In the order of the text.
    pub labels: Vec<Arc<Label>>,
    /// By variable.
    pub names: Vec<Arc<str>>,
    pub mentions: Mentions<'a>,
    /// The first fault that other declarations, or another model, might not give.
    pub fault: Option<Fault>,
    /// Whether it has a path formula, `<->` or `like`.
    pub is_extended: bool,
    pub warnings: Warnings,
}

pub fn resolve<'a>(
    parsed: &Parsed<'a>,
    signature: &Signature,
    setting: Setting,
    model: Option<&Model>,
) -> Outcome<Resolved<'a>> {
    let mut binder = Binder {
        data: Resolver::new(signature, setting, &parsed.cut_off),
        labels: Vec::new(),
        model,
        whole: &parsed.tree,
        closed_from: 0,
        is_extended: false,
        warnings: Warnings::default(),
    };
    let formula = binder.state(&parsed.tree)?;
    let names = binder
        .data
        .scope
        .variables()
        .iter()
        .map(|it| it.0.clone())
        .collect();
    let (mentions, fault) = (binder.data.mentions, binder.data.fault);
    Ok(Resolved {
        formula,
        labels: binder.labels,
        names,
        mentions,
        fault,
        is_extended: binder.is_extended,
        warnings: binder.warnings,
    })
}

struct Binder<'a, 'r> {
    data: Resolver<'a, 'r>,
    labels: Vec<Arc<Label>>,
    model: Option<&'r Model>,
    whole: &'r Tree<State<'a>>,
    /// Where the innermost path formula starts. A fixpoint before that cannot be called.
    closed_from: usize,
    is_extended: bool,
    warnings: Warnings,
}

impl<'a> Binder<'a, '_> {
    fn all(&mut self, trees: &[Tree<State<'a>>], on_path: bool) -> Outcome<Vec<Tree<Formula>>> {
        let mut formulas = Vec::new();
        for tree in trees {
            formulas.push(self.formula(tree, on_path)?);
        }
        Ok(formulas)
    }

    fn state(&mut self, tree: &Tree<State<'a>>) -> Outcome<Tree<Formula>> {
        self.formula(tree, false)
    }

    /// `on_path` says that it is about a path, and not about a state.
    fn formula(&mut self, tree: &Tree<State<'a>>, on_path: bool) -> Outcome<Tree<Formula>> {
        let formula = match &*tree.kind {
            State::Constant(value) => Formula::Constant(*value),
            State::Val(data) => Formula::Test(self.data.resolve(data, false)?),
            State::Name(name, arguments) if on_path => self.atom(name, arguments, tree.span)?,
            State::Name(name, arguments) => self.name(name, arguments, tree.span)?,
            State::Not(operand) => Formula::Not(self.formula(operand, on_path)?),
            State::Connective(operator, all) => {
                Formula::Connective(*operator, self.all(all, on_path)?)
            }
            State::Iff(all) => {
                self.is_extended = true;
                Formula::Iff(self.all(all, on_path)?)
            }
            State::Modality(force, path, then) => {
                Formula::Modality(*force, self.path(path)?, self.state(then)?)
            }
            State::Quantifier(force, typed, body) => {
                let (binding, body) = (self.data.bind(typed)?, self.formula(body, on_path)?);
                self.data.scope.leave(1);
                Formula::Quantifier(*force, binding, body)
            }
            State::Fixpoint(force, name, all, body) => {
                let initial = all.iter().map(|(_, value)| self.data.resolve(value, false));
                let fixpoint = Fixpoint {
                    number: tree.span.start,
                    initial: initial.collect::<Outcome<_>>()?,
                    inner: Variable(self.data.scope.variables().len()),
                    parameters: (all.iter().map(|it| self.data.bind(&it.0)))
                        .collect::<Outcome<_>>()?,
                };
                let meaning = Meaning::Fixpoint(fixpoint.number, all.len());
                self.data.scope.enter(name, meaning, tree.span)?;
                let body = self.state(body)?;
                self.data.scope.leave(all.len() + 1);
                Formula::Fixpoint(*force, fixpoint, body)
            }
            State::Ctl(force, operator, it) => {
                Formula::Ctl(*force, *operator, vec![self.state(it)?])
            }
            State::Until(force, spelling, all) => self.until(*force, *spelling, all, tree.span)?,
            State::Paths(force, path) => {
                self.unlike_a_label(path)?;
                self.paths_of(*force, tree.span, |this| this.formula(path, true))?
            }
            State::Linear(..) | State::Step(..) if !on_path => {
                return tree.span.invalid(advice::path_for_state(self.whole));
            }
            State::Linear(operator, all) => {
                if let [operand] = &all[..] {
                    self.unlike_a_label(operand)?;
                }
                Formula::Linear(*operator, self.all(all, true)?)
            }
            State::Step(operator, it) => Formula::Step(*operator, self.step(&it.kind, it.span)?),
        };
        Ok(Tree::new(formula, tree.span))
    }

    fn name(&mut self, name: &'a str, all: &[Tree<Data<'a>>], span: Span) -> Outcome<Formula> {
        let given = all.len();
        span.invalid(match self.data.scope.lookup(name, span)? {
            Some(Meaning::Fixpoint(number, _)) if number < self.closed_from => {
                format!("`{name}` is bound outside this path formula, whose parts must be closed")
            }
            Some(Meaning::Fixpoint(number, wanted)) if wanted == given => {
                return Ok(Formula::Call(
                    number,
                    name.into(),
                    self.data.all(all, false)?,
                ));
            }
            None if given == 0 && (self.model.is_none() || self.parameter(name).is_some()) => {
                return Ok(Formula::Test(self.data.proposition(name, span)));
            }
            Some(Meaning::Fixpoint(_, wanted)) => {
                format!("`{name}` takes {wanted} argument(s), not {given}")
            }
            Some(Meaning::Data(..)) => format!("`{name}` is data: write `val({name})`"),
            None => advice::unbound((name, all), self.whole, self.model),
        })
    }

    fn paths(&mut self, trees: &[Tree<Path<'a>>]) -> Outcome<Vec<Tree<Regular<Step>>>> {
        trees.iter().map(|tree| self.path(tree)).collect()
    }

    fn path(&mut self, tree: &Tree<Path<'a>>) -> Outcome<Tree<Regular<Step>>> {
        let path = match &*tree.kind {
            Regular::Nil => {
                self.data.nil(tree.span);
                Regular::Nil
            }
            Regular::Step(action) => Regular::Step(self.step(action, tree.span)?),
            Regular::Sequence(steps) => Regular::Sequence(self.paths(steps)?),
            Regular::Choice(choices) => Regular::Choice(self.paths(choices)?),
            Regular::Star(path) => Regular::Star(self.path(path)?),
            Regular::Plus(path) => Regular::Plus(self.path(path)?),
        };
        Ok(Tree::new(path, tree.span))
    }

    fn step(&mut self, action: &Action<'a>, span: Span) -> Outcome<Step> {
        match action {
            Action::Constant(value) => return Ok(Step::Constant(*value)),
            Action::Val(data) => return Ok(Step::Test(self.data.resolve(data, false)?)),
            Action::Not(it) => return Ok(Step::Not(self.step(&it.kind, it.span)?.into())),
            Action::Connective(operator, all) => {
                let steps = all.iter().map(|it| self.step(&it.kind, it.span));
                return Ok(Step::Connective(*operator, steps.collect::<Outcome<_>>()?));
            }
            Action::Quantifier(force, typed, body) => {
                let (binding, body) = (self.data.bind(typed)?, self.step(&body.kind, body.span)?);
                self.data.scope.leave(1);
                return Ok(Step::Quantifier(*force, binding, body.into()));
            }
            Action::Quoted(_) => {}
            Action::Like(_) => self.is_extended = true,
            Action::Multi(all) => {
                let all: Vec<_> = all.iter().map(|it| (it.0, &it.1[..])).collect();
                return self.multi(&all, action.to_string(), span);
            }
        }
        Ok(self.label(Vec::new(), action.to_string(), span))
    }

    fn multi(
        &mut self,
        all: &[(&'a str, &[Tree<Data<'a>>])],
        text: String,
        span: Span,
    ) -> Outcome<Step> {
        let (mut shape, mut actions) = (
            Vec::from_iter(all.iter().map(|it| (it.0, it.1.len()))),
            Vec::new(),
        );
        shape.sort_unstable();
        self.data.mentions.shapes.entry(shape).or_insert(span);
        for (name, arguments) in all {
            let arguments = self.data.all(arguments, true)?;
            if all.len() == 1 && self.data.is_test(name, &arguments, span) {
                self.data.mentions.tests.push(name);
                return Ok(Step::Test(self.data.name(name, arguments, false, span)?));
            }
            actions.push((Arc::from(*name), arguments));
        }
        Ok(self.label(actions, text, span))
    }

    fn label(
        &mut self,
        actions: Vec<(Arc<str>, Vec<Expression>)>,
        text: String,
        span: Span,
    ) -> Step {
        let label = Arc::new(Label {
            actions,
            text,
            span,
        });
        self.labels.push(label.clone());
        Step::Label(label)
    }
}
