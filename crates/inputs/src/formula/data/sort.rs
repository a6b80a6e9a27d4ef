//! Sorts, with aliases replaced by what they stand for.

use std::fmt::{self, Display};
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Sort {
    Bool,
    /// The whole numbers from this one up, or all of them.
    Number(Option<i64>),
    /// A sort that is given by its constructors.
    Named(Arc<str>),
    /// We know no value of this sort.
    Unsupported(Arc<str>),
}

pub const INT: Sort = Sort::Number(None);
pub const NAT: Sort = Sort::Number(Some(0));
pub const POS: Sort = Sort::Number(Some(1));

impl Sort {
    /// Whether the two differ at most in their sorts of numbers.
    pub fn resembles(&self, other: &Sort) -> bool {
        matches!((self, other), (Sort::Number(_), Sort::Number(_))) || self == other
    }
}

impl Display for Sort {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Sort::Bool => "Bool",
            Sort::Number(None) => "Int",
            Sort::Number(Some(0)) => "Nat",
            Sort::Number(_) => "Pos",
            Sort::Named(name) | Sort::Unsupported(name) => name,
        })
    }
}
