//! What a name means that no binder binds.

use super::infer;
use super::mentions::Mentions;
use super::scope::Meaning;
use super::vocabulary::Vocabulary;
use crate::evaluate::{Callee, GIVE_DATA, INT, Kind, NAT, POS, Signature, Sort, Variable};
use crate::syntax::{Operator, Outcome, Span, Specification, number};
use mucert_models::Parameter;

/// The functions of mCRL2 on reals.
const ON_REALS: [&str; 9] = [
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

/// A name with the sorts of its arguments.
#[derive(Clone, Copy)]
pub struct Use<'u> {
    name: &'u str,
    sorts: &'u [&'u Sort],
    /// Whether its value is only matched against labels.
    matched: bool,
    span: Span,
}

impl<'u> Use<'u> {
    pub fn new(name: &'u str, sorts: &'u [&'u Sort], matched: bool, span: Span) -> Self {
        Use {
            name,
            sorts,
            matched,
            span,
        }
    }
}

/// The sort that a state parameter is declared with, if its values bear that out.
pub fn sort_of(parameter: &Parameter) -> Sort {
    let numeric = parameter
        .values
        .first()
        .is_some_and(|it| number(it).is_some());
    match &*parameter.sort {
        "Bool" if !numeric => Sort::Bool,
        "Pos" if numeric => POS,
        "Nat" if numeric => NAT,
        "Int" if numeric => INT,
        _ => Sort::Any,
    }
}

impl Setting<'_> {
    /// Whether the model or the specification has this action.
    pub fn has_action(self, name: &str, arguments: usize) -> bool {
        matches!(self, Setting::Formula(it) if it.vocabulary.has_action(name, arguments)
            || it.specification.has_action(name, arguments))
    }

    /// Whether what looks like an action is Boolean data, as mCRL2 would take it.
    /// `bound` is what the scope makes of the name.
    pub fn is_test(
        self,
        signature: &Signature,
        bound: Outcome<Option<Meaning>>,
        it: Use,
    ) -> Outcome<bool> {
        let (name, sorts) = (it.name, it.sorts);
        let is_action = self.has_action(name, sorts.len());
        let overloads = infer::overloads(signature, name, sorts).into_iter();
        let mut results: Vec<_> = overloads.map(|it| it.to.clone()).collect();
        results.extend(self.built_in(it).and_then(|it| infer::operator(it, sorts)));
        match bound {
            Ok(Some(Meaning::Data(_, sort))) if sorts.is_empty() => results.push(sort),
            Ok(Some(Meaning::Data(_, sort))) => results.extend(infer::applied(&sort, sorts)),
            Err(fault) if !is_action && matches!(self, Setting::Formula(_)) => return Err(fault),
            // A binder that ends early bears on no action, and without a model nothing is decided.
            Ok(_) | Err(_) => {}
        }
        let fits = results.iter().any(|it| it.resembles(&Sort::Bool));
        if fits && is_action {
            let advice = "write `val(…)` for the data, or rename one";
            return (it.span).invalid(format!("`{name}` may be both data and an action: {advice}"));
        }
        // With no such action, arguments that do not fit the function are a fault of the data.
        let mut stages = signature
            .functions(name)
            .iter()
            .map(|it| it.after(sorts.len()));
        Ok(fits || !is_action && stages.any(|it| it.is_some_and(|it| *it.1 == Sort::Bool)))
    }

    /// The name is that of a state parameter, unless the model is not known yet.
    pub fn proposition(self, signature: &Signature, name: &str, span: Span) -> Outcome<Kind> {
        let variable = self.parameter(signature, Use::new(name, &[], false, span))?;
        Ok(variable.map_or(Kind::Term(name.into()), Kind::Variable))
    }

    /// The state parameter that a name is, if any. With arguments it is a function.
    pub fn parameter(self, signature: &Signature, it: Use) -> Outcome<Option<Variable>> {
        let (name, Setting::Formula(Surroundings { vocabulary, .. })) = (it.name, self) else {
            return Ok(None);
        };
        let Some((position, parameter)) = vocabulary.parameter(name) else {
            return Ok(None);
        };
        let is_declared = !signature.functions(name).is_empty();
        let is_constant = is_declared || it.matched && vocabulary.in_labels(name);
        let is_other =
            is_constant || vocabulary.in_parameters(name) || Operator::named(name).is_some();
        it.span.invalid(
            if !it.sorts.is_empty() && (is_other || sort_of(parameter) != Sort::Any) {
                return Ok(None);
            } else if is_constant {
                format!("`{name}` is both a state parameter and a constant: rename one")
            } else if parameter.values.is_empty() {
                format!("the model does not list the values of `{name}`")
            } else {
                return Ok(Some(Variable(position)));
            },
        )
    }

    /// The built-in function that a name may be.
    fn built_in(self, Use { name, sorts, .. }: Use) -> Option<Operator> {
        let operator = Operator::named(name).filter(|_| !sorts.is_empty())?;
        let in_model = matches!(self, Setting::Formula(Surroundings { vocabulary, .. })
            if vocabulary.in_labels(name) || vocabulary.in_parameters(name));
        match (operator, sorts) {
            (_, [.., Sort::Container(..)]) => Some(operator),
            // These two are common names of constructors too.
            (Operator::Count | Operator::Pick, _) if in_model => None,
            (Operator::Count | Operator::Pick, _) => {
                infer::operator(operator, sorts).and(Some(operator))
            }
            _ => Some(operator),
        }
    }

    /// The function or constructor that a name is. Its sort is `None` if the sorts do not fit.
    pub fn function(self, signature: &Signature, it: Use) -> Outcome<(Kind, Option<Sort>)> {
        let (name, sorts, built_in) = (it.name, it.sorts, self.built_in(it));
        let all = infer::overloads(signature, name, sorts);
        if let Some(operator) = built_in
            && (all.is_empty() || operator == Operator::If && sorts.len() == 3)
        {
            return Ok((Kind::Operator(operator), infer::operator(operator, sorts)));
        } else if signature.functions(name).is_empty() {
            return Ok((
                Kind::Term(name.into()),
                Some(self.undeclared(signature, it)?),
            ));
        }
        let is_sure = built_in.is_none() || sorts.iter().all(|it| it.is_known());
        let sort = match all.first() {
            Some(first) if is_sure && all.iter().all(|it| it.to == first.to) => first.to.clone(),
            _ => Sort::Any,
        };
        let (name, overloads) = (name.into(), all.iter().map(|it| it.index).collect());
        Ok((Kind::Call(Callee { name, overloads }, built_in), Some(sort)))
    }

    /// A name that is not declared is a constructor, but only where that guesses nothing.
    fn undeclared(self, signature: &Signature, it: Use) -> Outcome<Sort> {
        let (name, span, is_free) = (it.name, it.span, !signature.has_equations(it.name));
        let of_no_sort = Ok(Sort::Unsupported("undeclared".into()));
        let cause = match self {
            Setting::Open => return Ok(Sort::Any),
            _ if ON_REALS.contains(&name) && !it.sorts.is_empty() => {
                return span.unsupported("reals");
            }
            Setting::Written if it.matched && is_free => return of_no_sort,
            Setting::Formula(around) if is_free => {
                let in_state = around.vocabulary.in_parameters(name);
                let in_model = in_state || around.vocabulary.in_labels(name);
                if around.specification.has_global(name) {
                    return span.unsupported("global variables");
                } else if around.mentions.variables.contains(name) && !in_model {
                    "is out of scope here: move its binder outwards, or add brackets"
                } else if it.matched || in_state {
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
