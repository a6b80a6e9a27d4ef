//! What a name means that no binder binds.

use super::expression::{Head, Resolver, sorts};
use super::{infer, mentions::Mentions, vocabulary::Vocabulary};
use crate::evaluate::{Callee, Expression, GIVE_DATA, INT, Kind, NAT, POS, Sort, Variable};
use crate::syntax::{Key, Operator, Outcome, Span, Specification, number};
use mucert_formulas::normal::Meaning;
use mucert_models::{Parameter, Role};

/// The functions of mCRL2 on reals.
pub const ON_REALS: [&str; 9] = [
    "floor", "ceil", "round", "Pos2Real", "Nat2Real", "Int2Real", "Real2Pos", "Real2Nat",
    "Real2Int",
];

/// Where a name stands.
#[derive(Clone, Copy)]
pub enum Setting<'r> {
    Equation,
    /// In a value that the model writes.
    Written,
    /// In a formula whose model is not known yet.
    Open,
    Formula(&'r Surroundings<'r>),
}

pub struct Surroundings<'r> {
    pub vocabulary: &'r Vocabulary<'r>,
    pub specification: &'r Specification<'r>,
    /// Those of the whole formula.
    pub mentions: &'r Mentions<'r>,
}

type Found = Outcome<Option<Variable>>;

impl<'r> Setting<'r> {
    pub fn vocabulary(self) -> Option<&'r Vocabulary<'r>> {
        match self {
            Setting::Formula(around) => Some(around.vocabulary),
            _ => None,
        }
    }
}

/// The sort that a state parameter is declared with, if its values bear that out.
pub fn sort_of(parameter: &Parameter) -> Sort {
    let first_number = parameter.values.first().and_then(|text| number(text));
    match (&*parameter.sort, first_number) {
        ("Bool", None) => Sort::Bool,
        ("Pos", Some(_)) => POS,
        ("Nat", Some(_)) => NAT,
        ("Int", Some(_)) => INT,
        _ => Sort::Any,
    }
}

impl<'a> Resolver<'a, '_> {
    /// A name with its arguments. `matched` says that its value is only matched against labels.
    pub fn name(
        &mut self,
        name: &'a str,
        arguments: Vec<Expression>,
        matched: bool,
        span: Span,
    ) -> Outcome<Expression> {
        let variable = match self.scope.lookup(name, span)? {
            Some(Meaning::Data(index)) => Ok(Some(Variable(index))),
            _ => {
                self.mentions.keys.push(Key::Function(name));
                self.mentions.free.insert(name);
                self.parameter(name, !arguments.is_empty(), matched, span)
            }
        };
        let head = match variable {
            Ok(Some(x)) => return Ok(self.apply(self.variable(x, span), arguments, span)),
            Ok(None) => self.function(name, &sorts(&arguments), matched, span),
            Err(fault) => Err(fault),
        };
        Ok(self.make(head, arguments, span))
    }

    /// A name that stands alone in a state formula, and that nothing binds. It is that of a state
    /// parameter, unless the model is not known yet.
    pub fn proposition(&mut self, name: &'a str, span: Span) -> Expression {
        self.mentions.free.insert(name);
        let found = self.parameter(name, false, false, span);
        let kind = found.map(|found| found.map_or(Kind::Term(name.into()), Kind::Variable));
        self.make(kind.map(|kind| (kind, Some(Sort::Any))), Vec::new(), span)
    }

    /// Whether what looks like an action is Boolean data, as mCRL2 would take it.
    pub fn is_test(&mut self, name: &str, arguments: &[Expression], span: Span) -> bool {
        let (sorts, is_action) = (&sorts(arguments), self.has_action(name, arguments.len()));
        let overloads = infer::overloads(self.signature, name, sorts);
        let mut results: Vec<_> = overloads.iter().map(|each| each.to.clone()).collect();
        let built_in = self.built_in(name, sorts);
        results.extend(built_in.and_then(|operator| infer::operator(operator, sorts)));
        match self.scope.lookup(name, span) {
            Ok(Some(Meaning::Data(index))) => match &self.variables[index].1 {
                sort if sorts.is_empty() => results.push(sort.clone()),
                sort => results.extend(infer::applied(sort, sorts)),
            },
            Err(fault) if !is_action && self.setting.vocabulary().is_some() => {
                self.refuse(Err(fault));
                return false;
            }
            // A binder that ends early bears on no action, and without a model nothing is decided.
            Ok(_) | Err(_) => {}
        }
        let fits = results.iter().any(|sort| sort.resembles(&Sort::Bool));
        if fits && is_action {
            let way_out = "write `val(…)` for the data, or rename one";
            let message = format!("`{name}` may be both data and an action: {way_out}");
            self.refuse(span.invalid(message));
        }
        // With no such action, arguments that do not fit the function are a fault of the data.
        let functions = self.signature.functions(name).iter();
        let mut stages = functions.filter_map(|function| function.after(sorts.len()));
        !is_action && (fits || stages.any(|(_, range)| *range == Sort::Bool))
    }

    /// `nil` is the empty path, unless it may be something else.
    pub fn nil(&mut self, span: Span) {
        if self.is_test("nil", &[], span) || self.has_action("nil", 0) {
            let message = "`nil` is the empty path, but here it is an action or data too: \
                           write `\"nil\"` or `val(nil)` for those, and `false*` for the path";
            self.refuse(span.invalid(message));
        }
    }

    /// Whether the model or the specification has this action.
    fn has_action(&self, name: &str, arguments: usize) -> bool {
        matches!(self.setting, Setting::Formula(around)
            if around.vocabulary.has_action(name, arguments)
                || around.specification.has_action(name, arguments))
    }

    /// The state parameter that a name is, if any. If it is `applied`, it is a function.
    fn parameter(&self, name: &str, applied: bool, matched: bool, span: Span) -> Found {
        let Some(model) = self.setting.vocabulary() else {
            return Ok(None);
        };
        let is_declared = !self.signature.functions(name).is_empty();
        span.look_up(model.model, Role::Parameter, name)?;
        let is_constant = is_declared || matched && model.in_labels(name);
        let is_other = is_constant || model.in_parameters(name) || Operator::named(name).is_some();
        span.invalid(match model.parameter(name) {
            None => return Ok(None),
            Some((_, own)) if applied && (is_other || sort_of(own) != Sort::Any) => {
                return Ok(None);
            }
            _ if is_constant => {
                format!("`{name}` is both a state parameter and a constant: rename one")
            }
            Some((_, own)) if own.values.is_empty() => {
                format!("the model does not list the values of `{name}`")
            }
            Some((position, _)) => return Ok(Some(Variable(position))),
        })
    }

    /// The built-in function that a name may be.
    fn built_in(&self, name: &str, sorts: &[&Sort]) -> Option<Operator> {
        let operator = Operator::named(name)?;
        let has_name = |model: &Vocabulary| model.in_labels(name) || model.in_parameters(name);
        match (operator, sorts.last()?) {
            (_, Sort::Container(..)) => Some(operator),
            // These two are common names of constructors too.
            (Operator::Count | Operator::Pick, _) => {
                let in_model = self.setting.vocabulary().is_some_and(has_name);
                (!in_model && infer::operator(operator, sorts).is_some()).then_some(operator)
            }
            _ => Some(operator),
        }
    }

    /// The function or constructor that a name is.
    fn function(&self, name: &str, sorts: &[&Sort], matched: bool, span: Span) -> Head {
        let built_in = self.built_in(name, sorts);
        let all = infer::overloads(self.signature, name, sorts);
        if let Some(operator) = built_in
            && (all.is_empty() || operator == Operator::If && sorts.len() == 3)
        {
            return Ok((Kind::Operator(operator), infer::operator(operator, sorts)));
        } else if self.signature.functions(name).is_empty() {
            let sort = self.undeclared(name, !sorts.is_empty(), matched, span)?;
            return Ok((Kind::Term(name.into()), Some(sort)));
        }
        let is_sure = built_in.is_none() || sorts.iter().all(|sort| sort.is_known());
        let sort = match all.first() {
            Some(one) if is_sure && all.iter().all(|other| other.to == one.to) => one.to.clone(),
            _ => Sort::Any,
        };
        let (name, overloads) = (name.into(), all.iter().map(|each| each.index).collect());
        Ok((Kind::Call(Callee { name, overloads }, built_in), Some(sort)))
    }

    /// A name that is not declared is a constructor, but only where that guesses nothing.
    fn undeclared(&self, name: &str, applied: bool, matched: bool, span: Span) -> Outcome<Sort> {
        let is_free = !self.signature.has_equations(name);
        let of_no_sort = Ok(Sort::Unsupported("undeclared".into()));
        let cause = match self.setting {
            Setting::Open => return Ok(Sort::Any),
            _ if applied && ON_REALS.contains(&name) => return span.unsupported("reals"),
            Setting::Written if matched && is_free => return of_no_sort,
            Setting::Formula(around) if is_free => {
                let in_state = around.vocabulary.in_parameters(name);
                let in_model = in_state || around.vocabulary.in_labels(name);
                if around.specification.globals.contains(name) {
                    return span.unsupported("global variables");
                } else if around.mentions.variables.contains(name) && !in_model {
                    "is out of scope here: move its binder outwards, or add brackets"
                } else if matched || in_state {
                    return of_no_sort;
                } else {
                    &format!("is not declared, nor a state parameter or its value: {GIVE_DATA}")
                }
            }
            _ => "is not declared by `map`, `cons` or `struct`",
        };
        span.invalid(format!("`{name}` {cause}"))
    }
}
