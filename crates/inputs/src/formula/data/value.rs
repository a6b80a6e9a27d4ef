//! Data values.

use super::sort::Sort;
use crate::formula::syntax::tree::applied;
use std::fmt::{self, Display};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

/// The derived order is that of a quantifier's operands, and so part of the certificate format.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Value {
    Bool(bool),
    Number(i64),
    Term(Arc<Term>),
    Generic(Arc<Generic>),
    /// Text of the model that equals no value.
    Foreign,
    /// Text of the model that may be a value, but is too large.
    Oversized,
}

/// Stands for all the values at one place of a quantifier that have no operand of their own.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Generic {
    /// The places of an inner quantifier come after those of an outer one.
    pub place: usize,
    pub role: Role,
    pub sort: Sort,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Role {
    Usual,
    /// `Int` has a second generic, for the negative numbers.
    Negative,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Head {
    /// A constructor, or an action.
    Constructor(Arc<str>),
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Term {
    head: Head,
    arguments: Vec<Value>,
    // The other fields follow from these two.
    hash: u64,
    size: usize,
    innermost: Option<usize>,
}

impl Hash for Term {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.hash.hash(hasher);
    }
}

impl Value {
    pub fn term(head: Head, arguments: Vec<Value>) -> Value {
        let mut hasher = DefaultHasher::new();
        (&head, &arguments).hash(&mut hasher);
        let Head::Constructor(name) = &head;
        Value::Term(Arc::new(Term {
            hash: hasher.finish(),
            size: 1 + name.len() / 16 + arguments.iter().map(Value::size).sum::<usize>(),
            innermost: arguments.iter().filter_map(Value::innermost).max(),
            head,
            arguments,
        }))
    }

    pub fn named(name: impl Into<Arc<str>>, arguments: Vec<Value>) -> Value {
        Value::term(Head::Constructor(name.into()), arguments)
    }

    /// The head and the arguments of a term.
    pub fn parts(&self) -> Option<(&Head, &[Value])> {
        match self {
            Value::Term(term) => Some((&term.head, &term.arguments)),
            _ => None,
        }
    }

    /// Symbols in the value. Text that we cannot compute with is past the limit.
    pub fn size(&self) -> usize {
        match self {
            Value::Term(term) => term.size,
            Value::Foreign | Value::Oversized => crate::limits::VALUE_SIZE.most() as usize + 1,
            _ => 1,
        }
    }

    /// The last place that has a generic in this value.
    pub fn innermost(&self) -> Option<usize> {
        match self {
            Value::Term(term) => term.innermost,
            Value::Generic(generic) => Some(generic.place),
            _ => None,
        }
    }
}

impl Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&match (self, self.parts()) {
            (Value::Bool(value), _) => value.to_string(),
            (Value::Number(number), _) => number.to_string(),
            (_, Some((Head::Constructor(name), arguments))) => applied(name, arguments),
            _ => "…".to_owned(),
        })
    }
}
