//! The value that the model writes as an argument of an action, or for a state parameter.

use crate::Parameter;
use crate::formula::data::value::Value;
use crate::formula::syntax::label::Reader;
use crate::formula::syntax::lexer::{is_name, is_number};
use crate::limits;

pub fn argument(text: &str) -> Value {
    let mut reader = Reader::new(text);
    let value = read(&mut reader, 1).filter(|_| reader.eat(""));
    value.unwrap_or(Value::Foreign)
}

pub fn parameter(parameter: &Parameter, text: &str) -> Value {
    match (&*parameter.sort, text) {
        ("Bool", "T" | "F") => Value::Bool(text == "T"),
        _ => argument(text),
    }
}

/// Reads one argument. Fails if brackets do not match.
fn read(reader: &mut Reader, depth: u64) -> Option<Value> {
    let sign = if reader.eat("-") { "-" } else { "" };
    let value = match reader.peek() {
        _ if depth > limits::VALUE_SIZE.most() => Value::Oversized,
        text if is_number(text) => {
            let number = format!("{sign}{}", reader.advance()).parse();
            number.map_or(Value::Oversized, Value::Number)
        }
        text if !is_name(text) || sign == "-" => Value::Foreign,
        "true" | "false" => Value::Bool(reader.advance() == "true"),
        _ => {
            let (name, mut arguments) = (reader.advance(), Vec::new());
            while reader.eat(if arguments.is_empty() { "(" } else { "," }) {
                arguments.push(read(reader, depth + 1)?);
            }
            (arguments.is_empty() || reader.eat(")")).then_some(())?;
            Value::named(name, arguments)
        }
    };
    match reader.argument()? {
        "" => Some(value),
        _ => Some(value.max(Value::Foreign)),
    }
}
