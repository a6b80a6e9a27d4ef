//! Data values.

use super::sort::{Container, Sort};
use crate::syntax::{applied, join};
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
    /// Text of the model that is a value, but larger than any that we compute.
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
    /// The length of the generic list at this place.
    Length,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Head {
    /// A constructor, or an action.
    Constructor(Arc<str>),
    List,
    /// A set or bag, which gives a count for each key, or else a function. The arguments are a
    /// *base*, then each key at which it differs from the base, ascending, with its value.
    /// The base is a count, a function, or `Foreign` if all keys are listed.
    Table(Option<Container>),
    /// The counts of two bases, combined.
    Counts(Combination),
    /// By its text. The arguments are the values of its free variables.
    Lambda(Arc<str>, Sort),
    /// A declared function, by its name and overload, with arguments for which it has no equation.
    Call(Arc<str>, usize, Sort),
    /// Text of the model whose value is not known.
    Opaque(Arc<str>, Sort),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Combination {
    Least,
    Most,
    Sum,
    Difference,
}

#[derive(Debug, Eq, PartialOrd, Ord)]
pub struct Term {
    head: Head,
    arguments: Vec<Value>,
    // The other fields follow from these two.
    hash: u64,
    size: usize,
    depth: usize,
    innermost: Option<usize>,
    plain: bool,
}

impl PartialEq for Term {
    fn eq(&self, other: &Self) -> bool {
        (self.hash, &self.head, &self.arguments) == (other.hash, &other.head, &other.arguments)
    }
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
        let plain = match head {
            Head::Table(_) => matches!(arguments[0], Value::Number(0) | Value::Foreign),
            _ => matches!(head, Head::Constructor(_) | Head::List),
        };
        Value::Term(Arc::new(Term {
            hash: hasher.finish(),
            size: 1 + arguments.iter().map(Value::size).sum::<usize>(),
            depth: 1 + arguments.iter().map(Value::depth).max().unwrap_or(0),
            innermost: arguments.iter().filter_map(Value::innermost).max(),
            plain: plain && arguments.iter().all(Value::is_plain),
            head,
            arguments,
        }))
    }

    pub fn named(name: impl Into<Arc<str>>, arguments: Vec<Value>) -> Value {
        Value::term(Head::Constructor(name.into()), arguments)
    }

    fn as_term(&self) -> Option<&Term> {
        match self {
            Value::Term(term) => Some(term),
            _ => None,
        }
    }

    /// The head and the arguments of a term.
    pub fn parts(&self) -> Option<(&Head, &[Value])> {
        self.as_term().map(|term| (&term.head, &term.arguments[..]))
    }

    /// The base of a table, and its keys with their values. Any other value is its own base.
    pub fn table(&self) -> (&Value, &[[Value; 2]]) {
        match self.parts() {
            Some((Head::Table(_), [base, entries @ ..])) => (base, entries.as_chunks().0),
            _ => (self, &[]),
        }
    }

    /// Symbols in the value.
    pub fn size(&self) -> usize {
        self.as_term().map_or(1, |term| term.size)
    }

    pub fn depth(&self) -> usize {
        self.as_term().map_or(1, |term| term.depth)
    }

    /// The last place that has a generic in this value.
    pub fn innermost(&self) -> Option<usize> {
        match self {
            Value::Generic(generic) => Some(generic.place),
            _ => self.as_term()?.innermost,
        }
    }

    /// Two plain values are equal only if they are the same.
    pub fn is_plain(&self) -> bool {
        !matches!(self, Value::Generic(_)) && self.as_term().is_none_or(|term| term.plain)
    }

    /// Whether it is some value, but not known which. A function is known by its results.
    pub fn is_opaque(&self) -> bool {
        match self.parts() {
            Some((Head::Call(.., Sort::Function(..)), _)) => false,
            parts => matches!(parts, Some((Head::Call(..) | Head::Opaque(..), _))),
        }
    }
}

impl Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (base, entries) = self.table();
        f.write_str(&match (self, self.parts()) {
            (Value::Bool(value), _) => value.to_string(),
            (Value::Number(number), _) => number.to_string(),
            (_, Some((Head::Constructor(name) | Head::Call(name, ..), all))) => applied(name, all),
            (_, Some((Head::Opaque(text, _), _))) => text.to_string(),
            (_, Some((Head::Lambda(text, _), all))) => applied(&format!("({text})"), all),
            (_, Some((Head::Counts(combination), all))) => {
                applied(&format!("{combination:?}"), all)
            }
            (_, Some((Head::List, all))) => format!("[{}]", join(all, ", ")),
            (_, Some((Head::Table(Some(Container::Set)), [Value::Number(rest), ..]))) => {
                let keys = join(entries.iter().map(|entry| &entry[0]), ", ");
                format!("{}{{{keys}}}", if *rest == 0 { "" } else { "!" })
            }
            (_, Some(_)) => {
                let entries = join(entries.iter().map(|entry| join(entry, ": ")), ", ");
                match base {
                    Value::Number(0) | Value::Foreign => format!("{{{entries}}}"),
                    _ => format!("{{{entries}}} else {base}"),
                }
            }
            _ => "…".to_owned(),
        })
    }
}
