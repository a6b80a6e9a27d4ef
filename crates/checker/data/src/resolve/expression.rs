//! Binds the names in data expressions, and gives each expression its sort.

use super::infer;
use super::mentions::Mentions;
use super::names::{Setting, Use, sort_of};
use super::scope::{Meaning, Scope};
use crate::evaluate::{
    Binding, Expression, Kind, Lambda, NAT, POS, Signature, Sort, Value, Variable,
};
use crate::limits;
use crate::syntax::{
    Cause, CutOff, Data, Fault, HERE, Key, Operator, Outcome, Span, Tree, Typed, join, number,
};
use std::collections::BTreeSet;

pub struct Resolver<'a, 'r> {
    signature: &'r Signature<'r>,
    setting: Setting<'r>,
    pub scope: Scope<'a, 'r>,
    pub mentions: Mentions<'a>,
    /// The first fault that depends on the declarations or the model.
    pub fault: Option<Fault>,
    /// The bytes in the texts of its lambdas.
    bytes: usize,
}

type Head = Outcome<(Kind, Option<Sort>)>;

fn sorts(operands: &[Expression]) -> Vec<&Sort> {
    operands.iter().map(|it| &it.sort).collect()
}

impl<'a, 'r> Resolver<'a, 'r> {
    pub fn new(
        signature: &'r Signature<'r>,
        setting: Setting<'r>,
        cut_off: &'r CutOff<'r>,
    ) -> Self {
        let parameters = match setting {
            Setting::Formula(around) => around.vocabulary.parameters(),
            _ => &[],
        };
        let variables = parameters
            .iter()
            .map(|(_, it)| (it.name.as_str().into(), sort_of(it)));
        Resolver {
            signature,
            setting,
            scope: Scope::new(cut_off, variables.collect()),
            mentions: Mentions::default(),
            fault: None,
            bytes: 0,
        }
    }

    /// Sets a fault aside. In a formula it counts in any case; in an equation, if it is evaluated.
    fn refuse<T>(&mut self, outcome: Outcome<T>, instead: impl FnOnce(Fault) -> T) -> T {
        match outcome {
            Ok(value) => value,
            Err(fault) => {
                self.fault.get_or_insert_with(|| fault.clone());
                instead(fault)
            }
        }
    }

    /// The sort is `None` if those of the operands do not fit.
    fn make(&mut self, head: Head, operands: Vec<Expression>, span: Span) -> Expression {
        let are_basic = operands.iter().all(|it| it.sort.parts().is_empty());
        let head = head.and_then(|head| match head {
            (kind, Some(sort)) => Ok((kind, sort)),
            // On Booleans, numbers and constructors the fault counts only if this is evaluated.
            (Kind::Operator(it), _) if are_basic && !it.is_for_collections() => {
                Ok((Kind::Operator(it), Sort::Any))
            }
            _ => {
                let sorts = join(sorts(&operands), ", ");
                span.invalid(format!("the sorts do not fit in {HERE}: {sorts}"))
            }
        });
        let refused = |fault| (Kind::Refused(fault), Sort::Any);
        let (kind, sort) = self.refuse(head, refused);
        Expression::new(kind, operands, sort, span)
    }

    /// Brings a data variable into scope.
    pub fn bind(&mut self, typed: &Typed<'a>) -> Outcome<Binding> {
        let sort = self.signature.sort(&typed.sort.kind);
        self.refuse(self.signature.supported(&sort, typed.sort.span), drop);
        self.mentions.sort(&typed.sort.kind);
        self.mentions.variables.insert(typed.name);
        self.scope.bind(typed.name, sort, typed.span)
    }

    /// `matched` says that the values are only matched against labels.
    pub fn all(&mut self, trees: &[Tree<Data<'a>>], matched: bool) -> Outcome<Vec<Expression>> {
        trees.iter().map(|it| self.resolve(it, matched)).collect()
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
                match operator {
                    Operator::Divide => span.unsupported("reals"),
                    Operator::At if matches!(*all[0].kind, Data::Number(_)) => {
                        span.unsupported("reals")
                    }
                    _ => Ok((Kind::Operator(operator), sort)),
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
                    bindings.push(self.scope.bind(name, value.sort.clone(), value.span)?);
                }
                operands.push(self.resolve(body, false)?);
                self.scope.leave(all.len());
                Ok((
                    Kind::Where(bindings),
                    Some(operands[all.len()].sort.clone()),
                ))
            }
        };
        Ok(self.make(head, operands, span))
    }

    fn variable(&self, variable: Variable, span: Span) -> Expression {
        let sort = self.scope.variables()[variable.0].1.clone();
        Expression::new(Kind::Variable(variable), Vec::new(), sort, span)
    }

    fn apply(&mut self, function: Expression, mut all: Vec<Expression>, span: Span) -> Expression {
        if all.is_empty() {
            return function;
        }
        let sort = infer::applied(&function.sort, &sorts(&all));
        all.insert(0, function);
        self.make(Ok((Kind::Apply, sort)), all, span)
    }

    fn lambda(
        &mut self,
        all: &[Typed<'a>],
        body: &Tree<Data<'a>>,
        span: Span,
    ) -> Outcome<Expression> {
        let mut text = format!("lambda {}. {body}", join(all, ", "));
        let parameters: Vec<_> = all.iter().map(|it| self.bind(it)).collect::<Outcome<_>>()?;
        let body = self.resolve(body, matches!(self.setting, Setting::Written))?;
        self.scope.leave(all.len());
        let mut free = BTreeSet::new();
        body.free(&mut free);
        let free: Vec<_> = free.range(..parameters[0].variable).copied().collect();
        for (name, sort) in free.iter().map(|it| &self.scope.variables()[it.0]) {
            text += &format!("; {name}: {sort}");
        }
        self.bytes += text.len();
        span.within(limits::FORMULA_SIZE, self.bytes)?;
        let domain = parameters.iter().map(|it| it.sort.clone()).collect();
        let sort = Sort::Function(domain, body.sort.clone().into());
        let operands = free.iter().map(|&it| self.variable(it, span)).collect();
        let lambda = Lambda {
            text: text.into(),
            free,
            parameters,
            body,
        };
        Ok(Expression::new(
            Kind::Lambda(lambda.into()),
            operands,
            sort,
            span,
        ))
    }

    /// A name with its arguments.
    pub fn name(
        &mut self,
        name: &'a str,
        arguments: Vec<Expression>,
        matched: bool,
        span: Span,
    ) -> Outcome<Expression> {
        let sorts = sorts(&arguments);
        let it = Use::new(name, &sorts, matched, span);
        let variable = match self.scope.lookup(name, span)? {
            Some(Meaning::Data(variable, _)) => Ok(Some(variable)),
            _ => {
                self.mentions.keys.push(Key::Function(name));
                self.mentions.free.insert(name);
                self.setting.parameter(self.signature, it)
            }
        };
        let head = match variable {
            Ok(Some(variable)) => {
                return Ok(self.apply(self.variable(variable, span), arguments, span));
            }
            Ok(None) => self.setting.function(self.signature, it),
            Err(fault) => Err(fault),
        };
        Ok(self.make(head, arguments, span))
    }

    /// A name that stands alone in a state formula, and that nothing binds.
    pub fn proposition(&mut self, name: &'a str, span: Span) -> Expression {
        self.mentions.free.insert(name);
        let kind = self.setting.proposition(self.signature, name, span);
        self.make(kind.map(|kind| (kind, Some(Sort::Any))), Vec::new(), span)
    }

    /// Whether what looks like an action is Boolean data.
    pub fn is_test(&mut self, name: &str, arguments: &[Expression], span: Span) -> bool {
        let (sorts, meaning) = (sorts(arguments), self.scope.lookup(name, span));
        let it = Use::new(name, &sorts, true, span);
        let outcome = self.setting.is_test(self.signature, meaning, it);
        self.refuse(outcome, |_| false)
    }

    /// `nil` is the empty path, unless it may be something else.
    pub fn nil(&mut self, span: Span) {
        self.mentions.shapes.entry(vec![("nil", 0)]).or_insert(span);
        if self.is_test("nil", &[], span) || self.setting.has_action("nil", 0) {
            let message = "`nil` is the empty path, but here it is an action or data too: \
                           write `\"nil\"` or `val(nil)` for those, and `false*` for the path";
            self.refuse(span.invalid(message), drop);
        }
    }
}
