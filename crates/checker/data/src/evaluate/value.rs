//! Data values.

use super::{Container, Sort};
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

    pub fn generic(place: usize, role: Role, sort: Sort) -> Value {
        Value::Generic(Arc::new(Generic { place, role, sort }))
    }

    /// The table with these entries, whose keys ascend. It leaves out those that are its base.
    pub fn tabulated(
        kind: Option<Container>,
        base: &Value,
        entries: impl IntoIterator<Item = (Value, Value)>,
    ) -> Value {
        let differs = |(_, value): &(_, Value)| kind.is_none() || value != base;
        let mut all = vec![base.clone()];
        all.extend(entries.into_iter().filter(differs).flat_map(<[_; 2]>::from));
        Value::term(Head::Table(kind), all)
    }

    /// The key under which a table has its result for these arguments.
    pub fn key(arguments: &[Value]) -> Value {
        match arguments {
            [one] => one.clone(),
            _ => Value::term(Head::List, arguments.to_vec()),
        }
    }

    pub fn number(&self) -> Option<i64> {
        match *self {
            Value::Number(number) => Some(number),
            _ => None,
        }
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

    pub fn head(&self) -> Option<&Head> {
        self.as_term().map(|term| &term.head)
    }

    pub fn arguments(&self) -> &[Value] {
        self.as_term().map_or(&[], |term| &term.arguments)
    }

    /// The name of its constructor.
    pub fn constructor(&self) -> Option<&str> {
        match self.head()? {
            Head::Constructor(name) => Some(name),
            _ => None,
        }
    }

    /// For the base of a table, the sorts of its arguments, unless it is a count.
    pub fn domain(&self) -> Option<&[Sort]> {
        match self.head()? {
            Head::Lambda(_, sort) | Head::Call(.., sort) | Head::Opaque(_, sort) => {
                sort.as_function().map(|(domain, _)| domain)
            }
            _ => self.arguments().iter().find_map(Value::domain),
        }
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
        match self.head() {
            Some(Head::Call(.., Sort::Function(..))) => false,
            head => matches!(head, Some(Head::Call(..) | Head::Opaque(..))),
        }
    }
}

impl Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ((base, entries), all) = (self.table(), self.arguments());
        let listed = |parts| join(entries.iter().map(|row| join(&row[..parts], ": ")), ", ");
        f.write_str(&match (self, self.head(), base) {
            (Value::Bool(value), ..) => value.to_string(),
            (Value::Number(number), ..) => number.to_string(),
            (_, Some(Head::Constructor(name) | Head::Call(name, ..)), _) => applied(name, all),
            (_, Some(Head::Opaque(text, _)), _) => text.to_string(),
            (_, Some(Head::Lambda(text, _)), _) => applied(&format!("({text})"), all),
            (_, Some(Head::Counts(combination)), _) => applied(&format!("{combination:?}"), all),
            (_, Some(Head::List), _) => format!("[{}]", join(all, ", ")),
            (_, Some(Head::Table(Some(Container::Set))), &Value::Number(rest)) => {
                format!("{}{{{}}}", if rest == 0 { "" } else { "!" }, listed(1))
            }
            (_, Some(_), Value::Number(0) | Value::Foreign) => format!("{{{}}}", listed(2)),
            (_, Some(_), _) => format!("{{{}}} else {base}", listed(2)),
            _ => "…".to_owned(),
        })
    }
}
