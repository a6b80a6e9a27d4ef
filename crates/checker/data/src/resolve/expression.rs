//! Binds the names in data expressions, and gives each expression its sort.

use super::names::{Setting, sort_of};
use super::{infer, mentions::Mentions};
use crate::evaluate::*;
use crate::limits;
use crate::syntax::{Cause, CutOff, Data, Fault, HERE, Operator, Outcome, Span, Tree, Typed};
use crate::syntax::{join, number};
use mucert_formulas::normal::{Meaning, Scope};
use std::{collections::BTreeSet, sync::Arc};

pub struct Resolver<'a, 'r> {
    pub(super) signature: &'r Signature<'r>,
    pub(super) setting: Setting<'r>,
    pub scope: Scope<'a>,
    /// By variable, for all that were ever bound. The first are the state parameters.
    pub variables: Vec<(Arc<str>, Sort)>,
    pub mentions: Mentions<'a>,
    /// The first fault that depends on the declarations or the model.
    pub fault: Option<Fault>,
    /// The bytes in the texts of its lambdas.
    bytes: usize,
}

/// The kind of an expression and its sort, which is `None` if those of the operands do not fit.
pub type Head = Outcome<(Kind, Option<Sort>)>;

pub fn sorts(operands: &[Expression]) -> Vec<&Sort> {
    operands.iter().map(|each| &each.sort).collect()
}

impl<'a, 'r> Resolver<'a, 'r> {
    pub fn new(signature: &'r Signature<'r>, setting: Setting<'r>, cut_off: &CutOff<'a>) -> Self {
        let vocabulary = setting.vocabulary();
        let parameters = vocabulary.iter().flat_map(|own| own.parameters());
        let variables = parameters.map(|(_, each)| (each.name.as_str().into(), sort_of(each)));
        Resolver {
            signature,
            setting,
            scope: Scope::new(cut_off),
            variables: variables.collect(),
            mentions: Mentions::default(),
            fault: None,
            bytes: 0,
        }
    }

    /// Sets a fault aside. In a formula it counts in any case; in an equation, if it is evaluated.
    pub fn refuse(&mut self, outcome: Outcome<()>) {
        if let Err(fault) = outcome {
            self.fault.get_or_insert(fault);
        }
    }

    pub fn make(&mut self, head: Head, operands: Vec<Expression>, span: Span) -> Expression {
        // On Booleans, numbers and constructors a misfit counts only if this is evaluated.
        let are_simple = operands.iter().all(|each| each.sort.parts().is_empty());
        let is_late = |operator: Operator| are_simple && !operator.is_for_collections();
        let head = head.and_then(|(kind, sort)| match (sort, &kind) {
            (Some(sort), _) => Ok((kind, sort)),
            (_, &Kind::Operator(operator)) if is_late(operator) => Ok((kind, Sort::Any)),
            _ => {
                let sorts = join(sorts(&operands), ", ");
                span.invalid(format!("the sorts do not fit in {HERE}: {sorts}"))
            }
        });
        let (kind, sort) = match head {
            Ok(head) => head,
            Err(fault) => {
                self.refuse(Err(fault.clone()));
                (Kind::Refused(fault), Sort::Any)
            }
        };
        Expression::new(kind, operands, sort, span)
    }

    /// Brings a data variable into scope.
    pub fn bind(&mut self, typed: &Typed<'a>) -> Outcome<Binding> {
        let sort = self.signature.sort(&typed.sort.kind);
        self.refuse(self.signature.supported(&sort, typed.sort.span));
        self.mentions.sort(&typed.sort.kind);
        self.mentions.variables.insert(typed.name);
        self.declare(typed.name, sort, typed.span)
    }

    fn declare(&mut self, name: &'a str, sort: Sort, span: Span) -> Outcome<Binding> {
        let variable = Variable(self.variables.len());
        self.scope.enter(name, Meaning::Data(variable.0), span)?;
        self.variables.push((name.into(), sort.clone()));
        Ok(Binding {
            variable,
            name: name.into(),
            sort,
            span,
        })
    }

    /// `matched` says that the values are only matched against labels.
    pub fn all(&mut self, trees: &[Tree<Data<'a>>], matched: bool) -> Outcome<Vec<Expression>> {
        trees.iter().map(|t| self.resolve(t, matched)).collect()
    }

    pub fn resolve(&mut self, tree: &Tree<Data<'a>>, matched: bool) -> Outcome<Expression> {
        let (span, mut operands) = (tree.span, Vec::new());
        self.mentions.has_data = true;
        let head = match &*tree.kind {
            &Data::Bool(value) => Ok((Kind::Constant(Value::Bool(value)), Some(Sort::Bool))),
            Data::Number(digits) => match number(digits) {
                Some(0) => Ok((Kind::Constant(Value::Number(0)), Some(NAT))),
                Some(number) => Ok((Kind::Constant(Value::Number(number)), Some(POS))),
                None => span.fail(Cause::Unsupported, "overflow: numbers have 64 bits"),
            },
            Data::Name(name, arguments) => {
                operands = self.all(arguments, matched)?;
                return self.name(name, operands, matched, span);
            }
            // An infix operator would have to guess what an undeclared name means.
            &Data::Operator(operator, ref all) => {
                operands = self.all(all, matched && operator.infix_symbol().is_none())?;
                let sort = infer::operator(operator, &sorts(&operands));
                let has_point = operator == Operator::At && matches!(*all[0].kind, Data::Number(_));
                match operator == Operator::Divide || has_point {
                    true => span.unsupported("reals"),
                    false => Ok((Kind::Operator(operator), sort)),
                }
            }
            Data::Apply(function, arguments) => {
                let function = self.resolve(function, false)?;
                operands = self.all(arguments, false)?;
                return Ok(self.apply(function, operands, span));
            }
            Data::Quantifier(force, typed, body) => {
                let binding = self.bind(typed)?;
                operands.push(self.resolve(body, matched)?);
                self.scope.leave(1);
                Ok((Kind::Quantifier(*force, binding), Some(Sort::Bool)))
            }
            Data::Lambda(variables, body) => return self.lambda(variables, body, span),
            Data::Comprehension(variable, body) => {
                operands.push(self.lambda(std::slice::from_ref(variable), body, span)?);
                Ok((Kind::Comprehension, infer::comprehension(&operands[0].sort)))
            }
            Data::Where(body, all) => {
                let mut bindings = Vec::new();
                for (_, value) in all {
                    operands.push(self.resolve(value, false)?);
                }
                for ((name, _), value) in all.iter().zip(&operands) {
                    bindings.push(self.declare(name, value.sort.clone(), value.span)?);
                }
                operands.push(self.resolve(body, false)?);
                self.scope.leave(all.len());
                let sort = operands[all.len()].sort.clone();
                Ok((Kind::Where(bindings), Some(sort)))
            }
        };
        Ok(self.make(head, operands, span))
    }

    pub fn variable(&self, variable: Variable, span: Span) -> Expression {
        let sort = self.variables[variable.0].1.clone();
        Expression::new(Kind::Variable(variable), Vec::new(), sort, span)
    }

    pub fn apply(&mut self, head: Expression, mut all: Vec<Expression>, span: Span) -> Expression {
        if all.is_empty() {
            return head;
        }
        let sort = infer::applied(&head.sort, &sorts(&all));
        all.insert(0, head);
        self.make(Ok((Kind::Apply, sort)), all, span)
    }

    fn lambda(
        &mut self,
        all: &[Typed<'a>],
        body: &Tree<Data<'a>>,
        span: Span,
    ) -> Outcome<Expression> {
        let mut text = format!("lambda {}. {body}", join(all, ", "));
        let parameters = all.iter().map(|typed| self.bind(typed));
        let parameters = parameters.collect::<Outcome<Vec<_>>>()?;
        let body = self.resolve(body, matches!(self.setting, Setting::Written))?;
        self.scope.leave(all.len());
        let mut free = BTreeSet::new();
        body.free(&mut free);
        let free: Vec<_> = free.range(..parameters[0].variable).copied().collect();
        for (name, sort) in free.iter().map(|x| &self.variables[x.0]) {
            text += &format!("; {name}: {sort}");
        }
        self.bytes += text.len();
        span.within(limits::FORMULA_SIZE, self.bytes)?;
        let domain = parameters.iter().map(|x| x.sort.clone()).collect();
        let sort = Sort::Function(domain, body.sort.clone().into());
        let operands = free.iter().map(|&x| self.variable(x, span)).collect();
        let kind = Kind::Lambda(Arc::new(Lambda {
            text: text.into(),
            free,
            parameters,
            body,
        }));
        Ok(Expression::new(kind, operands, sort, span))
    }
}
