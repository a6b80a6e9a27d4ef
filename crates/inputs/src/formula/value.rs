//! Data values, and how the labels and state parameters of a model are read as values.

use super::lexer::{self, is_name, is_number};
use super::syntax::{Variable, join};
use crate::limits;
use std::fmt;
use std::sync::Arc;

/// The derived order is that of a quantifier's operands, and so part of the certificate format.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Value {
    Bool(bool),
    Number(i64),
    Term(Arc<Term>),
    /// Stands for all values of a quantifier that have no operand of their own. `Int` has two:
    /// one for the negative numbers.
    Generic {
        domain: usize,
        negative: bool,
    },
    /// Text of the model that equals no value of a supported sort: a list, a fraction, …
    Foreign,
    /// Text of the model that may be a value, but is too large.
    Oversized,
}

/// A constructor or an action, with its arguments.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term {
    pub name: String,
    pub arguments: Vec<Value>,
    size: usize,
    innermost: Option<usize>,
}

/// The values of variables, sorted by variable.
pub type Env = [(Variable, Value)];

pub fn lookup(env: &Env, variable: Variable) -> Option<&Value> {
    let found = env.binary_search_by_key(&variable, |binding| binding.0);
    found.ok().map(|index| &env[index].1)
}

impl Value {
    pub fn term(name: &str, arguments: Vec<Value>) -> Value {
        Value::Term(Arc::new(Term {
            name: name.to_owned(),
            size: 1 + name.len() / 16 + arguments.iter().map(Value::size).sum::<usize>(),
            innermost: arguments.iter().filter_map(Value::innermost).max(),
            arguments,
        }))
    }

    /// Symbols in the value. Text that we cannot compute with is past the limit.
    pub fn size(&self) -> usize {
        match self {
            Value::Term(term) => term.size,
            Value::Foreign | Value::Oversized => limits::VALUE_SIZE.most() as usize + 1,
            _ => 1,
        }
    }

    /// The domain of the innermost quantifier that has a generic in this value.
    pub fn innermost(&self) -> Option<usize> {
        match self {
            Value::Term(term) => term.innermost,
            Value::Generic { domain, .. } => Some(*domain),
            _ => None,
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Value::Bool(value) => write!(f, "{value}"),
            Value::Number(number) => write!(f, "{number}"),
            Value::Term(term) if term.arguments.is_empty() => f.write_str(&term.name),
            Value::Term(term) => write!(f, "{}({})", term.name, join(&term.arguments, ", ")),
            _ => f.write_str("…"),
        }
    }
}

/// The actions of a label, sorted, if the label is a multi-action.
pub fn read_label(text: &str) -> Option<Vec<Value>> {
    let mut reader = Reader(text);
    let mut actions = vec![reader.term(0)?];
    while reader.eat("|") {
        actions.push(reader.term(0)?);
    }
    actions.sort();
    reader.eat("").then_some(actions)
}

/// The value of a state parameter.
pub fn read_value(text: &str) -> Value {
    let mut reader = Reader(text);
    let value = reader.value(0).filter(|_| reader.eat(""));
    value.unwrap_or(Value::Foreign)
}

/// The text that is left to read. A model's text has no comments.
struct Reader<'a>(&'a str);

impl<'a> Reader<'a> {
    fn peek(&self) -> &'a str {
        let rest = self.0.trim_start();
        &rest[..lexer::length(rest)]
    }

    fn next(&mut self) -> &'a str {
        let token = self.peek();
        self.0 = &self.0.trim_start()[token.len()..];
        token
    }

    fn eat(&mut self, token: &str) -> bool {
        self.peek() == token && self.next() == token
    }

    fn term(&mut self, depth: u64) -> Option<Value> {
        let name = Some(self.next()).filter(|name| is_name(name))?;
        let mut arguments = Vec::new();
        if self.eat("(") {
            arguments.push(self.value(depth + 1)?);
            while self.eat(",") {
                arguments.push(self.value(depth + 1)?);
            }
            self.eat(")").then_some(())?;
        }
        Some(Value::term(name, arguments))
    }

    /// Reads up to the `,` or `)` that ends an argument. Fails if brackets do not match.
    fn value(&mut self, depth: u64) -> Option<Value> {
        let sign = if self.eat("-") { "-" } else { "" };
        let mut value = match self.peek() {
            _ if depth > limits::VALUE_SIZE.most() => Value::Oversized,
            text if is_number(text) => {
                let number = format!("{sign}{}", self.next()).parse();
                number.map_or(Value::Oversized, Value::Number)
            }
            text if !is_name(text) || sign == "-" => Value::Foreign,
            "true" | "false" => Value::Bool(self.next() == "true"),
            _ => self.term(depth)?,
        };
        let mut open = 0_usize;
        while open > 0 || !matches!(self.peek(), "," | ")" | "") {
            match self.next() {
                "" => return None,
                "(" | "[" | "{" => open += 1,
                ")" | "]" | "}" => open = open.checked_sub(1)?,
                _ => {}
            }
            value = value.max(Value::Foreign);
        }
        Some(value)
    }
}
