//! Binds the names in data expressions.

use super::mentions::Mentions;
use super::vocabulary::Vocabulary;
use crate::formula::data::expression::{Binding, Expression, Kind, Variable};
use crate::formula::data::signature::{GIVE_DATA, Signature};
use crate::formula::data::value::Value;
use crate::formula::syntax::data::Data;
use crate::formula::syntax::fault::{Fault, Outcome, Span};
use crate::formula::syntax::operator::Operator;
use crate::formula::syntax::parser::CutOff;
use crate::formula::syntax::sort::Typed;
use crate::formula::syntax::specification::Key;
use crate::formula::syntax::tree::Tree;
use crate::limits;
use std::collections::HashMap;
use std::sync::Arc;

/// What a name that is not declared may mean.
#[derive(Clone, Copy)]
pub enum Setting<'r> {
    /// Nothing.
    Equation,
    /// Anything: the model is not known yet.
    Open,
    /// What it means in the model. The names of all the formula's variables come with it.
    Model(&'r Vocabulary<'r>, &'r Mentions<'r>),
}

/// What a name in scope stands for.
#[derive(Clone)]
pub enum Meaning {
    Data(Binding),
    /// By its number, with that of its parameters.
    Fixpoint(usize, usize),
}

pub struct Resolver<'a, 'r> {
    signature: &'r Signature<'r>,
    setting: Setting<'r>,
    cut_off: &'r CutOff<'r>,
    /// The innermost is last.
    scope: Vec<(&'a str, Meaning)>,
    parameters: HashMap<&'r str, Variable>,
    /// By variable.
    names: Vec<Arc<str>>,
    mentions: Mentions<'a>,
    /// The first fault that depends on the declarations or the model.
    fault: Option<Fault>,
}

impl<'a, 'r> Resolver<'a, 'r> {
    pub fn new(
        signature: &'r Signature<'r>,
        setting: Setting<'r>,
        cut_off: &'r CutOff<'r>,
    ) -> Self {
        let parameters = match setting {
            Setting::Model(vocabulary, _) => vocabulary.parameters(),
            _ => &[],
        };
        let names = parameters.iter().map(|(_, parameter)| &*parameter.name);
        Resolver {
            signature,
            setting,
            cut_off,
            scope: Vec::new(),
            parameters: names.clone().zip((0..).map(Variable)).collect(),
            names: names.map(Arc::from).collect(),
            mentions: Mentions::default(),
            fault: None,
        }
    }

    /// The names of the variables, what was mentioned, and the first fault that was set aside.
    pub fn finish(self) -> (Vec<Arc<str>>, Mentions<'a>, Option<Fault>) {
        (self.names, self.mentions, self.fault)
    }

    pub fn mentions(&mut self) -> &mut Mentions<'a> {
        &mut self.mentions
    }

    /// The variable that will be bound next.
    pub fn next_variable(&self) -> Variable {
        Variable(self.names.len())
    }

    /// Sets a fault aside. In a formula it counts in any case; in an equation, if it is evaluated.
    fn refuse(&mut self, outcome: Outcome<Kind>) -> Kind {
        outcome.unwrap_or_else(|fault| {
            self.fault.get_or_insert_with(|| fault.clone());
            Kind::Refused(fault)
        })
    }

    pub fn enter(&mut self, name: &'a str, meaning: Meaning, span: Span) -> Outcome<()> {
        self.scope.push((name, meaning));
        span.within(limits::VARIABLES, self.scope.len())
    }

    /// Ends the scope of the innermost names.
    pub fn leave(&mut self, names: usize) {
        self.scope.truncate(self.scope.len() - names);
    }

    /// Brings a data variable into scope.
    pub fn bind(&mut self, typed: &Typed<'a>) -> Outcome<Binding> {
        let binding = Binding {
            variable: self.next_variable(),
            name: typed.name.into(),
            sort: self.signature.sort(&typed.sort.kind),
            span: typed.span,
        };
        let supported = self.signature.supported(&binding.sort, typed.sort.span);
        self.fault = self.fault.take().or(supported.err());
        self.mentions.sort(&typed.sort.kind);
        self.mentions.variables.insert(typed.name);
        self.names.push(binding.name.clone());
        self.enter(typed.name, Meaning::Data(binding.clone()), typed.span)?;
        Ok(binding)
    }

    /// What the nearest binder makes of a name.
    pub fn lookup(&self, name: &str, span: Span) -> Outcome<Option<Meaning>> {
        let found = self.scope.iter().rfind(|(bound, _)| *bound == name);
        match (found, self.cut_off.get(name)) {
            (None, Some((end, reason))) if *end <= span.start => {
                span.invalid(format!("`{name}` is out of scope: {reason}"))
            }
            _ => Ok(found.map(|(_, meaning)| meaning.clone())),
        }
    }

    /// `matched` says that the values are only matched against labels.
    pub fn all(&mut self, trees: &[Tree<Data<'a>>], matched: bool) -> Outcome<Vec<Expression>> {
        trees.iter().map(|it| self.resolve(it, matched)).collect()
    }

    pub fn expression(&mut self, tree: &Tree<Data<'a>>) -> Outcome<Expression> {
        self.resolve(tree, false)
    }

    fn resolve(&mut self, tree: &Tree<Data<'a>>, matched: bool) -> Outcome<Expression> {
        let span = tree.span;
        let (kind, operands) = match &*tree.kind {
            &Data::Bool(value) => (Kind::Constant(Value::Bool(value)), vec![]),
            &Data::Number(number) => (Kind::Constant(Value::Number(number)), vec![]),
            Data::Name(name, arguments) => {
                let kind = match self.lookup(name, span)? {
                    Some(Meaning::Data(_)) if !arguments.is_empty() => {
                        return span.unsupported("functions as values");
                    }
                    Some(Meaning::Data(binding)) => Kind::Variable(binding.variable),
                    _ => {
                        self.mentions.keys.push(Key::Function(name));
                        self.mentions
                            .free
                            .extend(arguments.is_empty().then_some(name));
                        let outcome = self.free(name, arguments.len(), matched, span);
                        self.refuse(outcome)
                    }
                };
                (kind, self.all(arguments, matched)?)
            }
            // An infix operator would have to guess what an undeclared name means.
            Data::Operator(operator, operands) => {
                let matched = matched && operator.infix_symbol().is_none();
                (Kind::Operator(*operator), self.all(operands, matched)?)
            }
            Data::Quantifier(force, typed, body) => {
                let (binding, body) = (self.bind(typed)?, self.resolve(body, matched)?);
                self.leave(1);
                (Kind::Quantifier(*force, binding), vec![body])
            }
        };
        Ok(Expression {
            kind,
            operands,
            span,
        })
    }

    /// A name that stands alone in a state formula, and that nothing binds.
    pub fn proposition(&mut self, name: &'a str, span: Span) -> Expression {
        self.mentions.free.insert(name);
        let outcome = match self.setting {
            Setting::Model(..) if !self.parameters.contains_key(name) => {
                let advice = format!("for an action write `<{name}>true`, for data `val({name})`");
                span.invalid(format!(
                    "`{name}` is not bound by `mu` or `nu`, and is no state parameter: {advice}"
                ))
            }
            _ => self.free(name, 0, false, span),
        };
        Expression {
            kind: self.refuse(outcome),
            operands: Vec::new(),
            span,
        }
    }

    /// The meaning of a name with `count` arguments that is no variable.
    fn free(&self, name: &str, count: usize, matched: bool, span: Span) -> Outcome<Kind> {
        let declared = !self.signature.functions(name).is_empty();
        if let (Setting::Model(vocabulary, _), Some(&variable), 0) =
            (self.setting, self.parameters.get(name), count)
        {
            if declared || matched && vocabulary.in_labels(name) {
                let message = "is both a state parameter and a constant: rename one";
                return span.invalid(format!("`{name}` {message}"));
            } else if vocabulary.parameters()[variable.0].1.values.is_empty() {
                return span.invalid(format!("the model does not list the values of `{name}`"));
            }
            return Ok(Kind::Variable(variable));
        }
        let undeclared = || span.invalid(format!("`{name}` is not declared by `map` or `struct`"));
        match (Operator::named(name).filter(|_| count > 0), self.setting) {
            (Some(Operator::If), _) if count == 3 => Ok(Kind::Operator(Operator::If)),
            (built_in, _) if declared => Ok(Kind::Call(name.into(), built_in)),
            (Some(operator), _) => Ok(Kind::Operator(operator)),
            (None, Setting::Open) => Ok(Kind::Term(name.into())),
            (None, Setting::Equation) => refuse_unsupported(name, count, span).and(undeclared()),
            (None, Setting::Model(vocabulary, formula)) => {
                let in_state = vocabulary.in_parameters(name);
                if formula.variables.contains(name) && !in_state && !vocabulary.in_labels(name) {
                    let advice = "move its binder outwards, or add brackets";
                    return span.invalid(format!("`{name}` is out of scope here: {advice}"));
                }
                refuse_unsupported(name, count, span)?;
                if !matched && !in_state {
                    let what = "is not declared, nor a state parameter or its value";
                    return span.invalid(format!("`{name}` {what}: {GIVE_DATA}"));
                } else if self.signature.has_equations(name) {
                    return undeclared().or_else(|fault| Ok(Kind::Refused(fault)));
                }
                Ok(Kind::Term(name.into()))
            }
        }
    }
}

/// Refuses, by name, a function of mCRL2 that we lack.
fn refuse_unsupported(name: &str, count: usize, span: Span) -> Outcome<()> {
    match name {
        _ if count == 0 => Ok(()),
        "head" | "tail" | "rhead" | "rtail" => span.unsupported("lists"),
        "Set2Bag" | "Bag2Set" => span.unsupported("sets and bags"),
        "floor" | "ceil" | "round" | "Pos2Real" | "Nat2Real" | "Int2Real" | "Real2Pos"
        | "Real2Nat" | "Real2Int" => span.unsupported("reals"),
        _ => Ok(()),
    }
}
