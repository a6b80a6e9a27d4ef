//! The value that the model writes as an argument of an action, or for a state parameter.
//!
//! Numbers, Booleans and constructors are read as they stand. Any other data expression is
//! evaluated, and is opaque if that fails: every test that depends on it is then unknown. Text that
//! is no data expression equals no value.

use super::{expression::Resolver, names::Setting};
use crate::evaluate::{Evaluator, Expression, Function, Head, Kind, Sort, Value};
use crate::limits;
use crate::syntax::{Cause, Data, File, Operator, Parser, Reader, Tree};
use crate::syntax::{is_name, is_number, number};
use mucert_models::Parameter;

pub fn argument(evaluator: &mut Evaluator, text: &str) -> Value {
    let mut reader = Reader::new(text);
    let value = read(evaluator, &mut reader, 1).filter(|_| reader.eat(""));
    value.unwrap_or(Value::Foreign)
}

/// A formula can compare these with each other, so what cannot be read is not known.
pub fn parameter(evaluator: &mut Evaluator, parameter: &Parameter, text: &str) -> Value {
    if let ("Bool", "T" | "F") = (&*parameter.sort, text) {
        return Value::Bool(text == "T");
    }
    let value = Some(argument(evaluator, text)).filter(is_read);
    value.unwrap_or_else(|| opaque(text, Sort::Any))
}

/// Whether a value stands for all of its text.
pub fn is_read(value: &Value) -> bool {
    !matches!(value, Value::Foreign | Value::Oversized)
        && (value.constructor().is_none() || value.arguments().iter().all(is_read))
}

fn opaque(text: &str, sort: Sort) -> Value {
    Value::term(Head::Opaque(text.into(), sort), Vec::new())
}

/// Reads one argument. Fails if brackets do not match.
fn read(evaluator: &mut Evaluator, reader: &mut Reader, depth: u64) -> Option<Value> {
    let (start, signature) = (*reader, evaluator.signature);
    let constructs = |all: &[Function]| all.iter().all(Function::is_constructor);
    let is_defined = |name| signature.has_equations(name) || !constructs(signature.functions(name));
    let sign = if reader.eat("-") { "-" } else { "" };
    let plain = match reader.advance() {
        _ if depth > limits::NESTING.most() => {
            *reader = start;
            return reader.argument().map(|_| Value::Oversized);
        }
        text if is_number(text) => {
            Some(number(&format!("{sign}{text}")).map_or(Value::Oversized, Value::Number))
        }
        text if !is_name(text) || sign == "-" => None,
        text @ ("true" | "false") => Some(Value::Bool(text == "true")),
        name if is_defined(name) || Operator::named(name).is_some() && reader.peek() == "(" => None,
        name => {
            let mut arguments = Vec::new();
            while reader.eat(if arguments.is_empty() { "(" } else { "," }) {
                arguments.push(read(evaluator, reader, depth + 1)?);
            }
            (arguments.is_empty() || reader.eat(")")).then_some(())?;
            Some(Value::named(name, arguments))
        }
    };
    plain.filter(|_| reader.at_end_of_argument()).or_else(|| {
        *reader = start;
        reader.argument().map(|text| evaluated(evaluator, text))
    })
}

/// mCRL2 prints some values with functions of its own, whose names start with `@`.
fn has_internal_name(text: &str) -> bool {
    let ends_a_value = |c: char| c.is_alphanumeric() || "_')]}".contains(c);
    (text.match_indices('@')).any(|(at, _)| !text[..at].ends_with(ends_a_value))
}

fn evaluated(evaluator: &mut Evaluator, text: &str) -> Value {
    let mut parser = Parser::new(text, File::Model);
    let tree: Tree<Data> = match parser.until("") {
        _ if !text.is_ascii() || text.contains(['%', '"']) => return Value::Foreign,
        Ok(tree) => tree,
        Err(fault) if fault.cause == Cause::Limit || has_internal_name(text) => {
            return opaque(text, Sort::Any);
        }
        // Its syntax is not that of data.
        Err(_) => return Value::Foreign,
    };
    let (cut_off, _) = parser.notes();
    let mut resolver = Resolver::new(evaluator.signature, Setting::Written, &cut_off);
    #[expect(clippy::disallowed_methods, reason = "an opaque value tells nothing")]
    let Some(expression) = resolver.resolve(&tree, true).ok() else {
        return opaque(text, Sort::Any);
    };
    let sort = match (&*tree.kind, &expression.operands[..]) {
        // A fraction is no whole number, and `1.5` or `door.1` is no element of a list.
        (Data::Operator(Operator::Divide, _), [a, b]) => match (unsigned(a), unsigned(b)) {
            (Some(a), Some(b)) if b > 0 && a % b != 0 => return Value::Foreign,
            _ => Sort::Real,
        },
        (Data::Operator(Operator::At, _), [list, _])
            if !text.contains(['[', '(']) && !matches!(list.sort, Sort::Container(..)) =>
        {
            return Value::Foreign;
        }
        _ => expression.sort.clone(),
    };
    let value = evaluator.attempt(&expression, &[]);
    value.unwrap_or_else(|| opaque(text, sort))
}

/// The number that is written, with or without a minus sign before it.
fn unsigned(mut literal: &Expression) -> Option<i64> {
    if let Kind::Operator(Operator::Negate) = literal.kind {
        literal = &literal.operands[0];
    }
    match &literal.kind {
        Kind::Constant(value) => value.number(),
        _ => None,
    }
}
