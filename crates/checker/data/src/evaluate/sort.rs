//! Sorts, with aliases replaced by what they stand for.

use crate::syntax::join;
use std::fmt::{self, Display};
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Sort {
    Bool,
    /// The whole numbers from this one up, or all of them.
    Number(Option<i64>),
    Real,
    /// A sort that is given by its constructors.
    Named(Arc<str>),
    /// The flag tells `FSet` and `FBag` from `Set` and `Bag`.
    Container(Container, bool, Arc<Sort>),
    Function(Arc<[Sort]>, Arc<Sort>),
    /// We know no value of this sort.
    Unsupported(Arc<str>),
    /// That of the elements of `[]`, `{}` and `{:}`.
    Nothing,
    /// That of an expression whose sort is known only from its value.
    Any,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Container {
    List,
    Set,
    Bag,
}

pub const INT: Sort = Sort::Number(None);
pub const NAT: Sort = Sort::Number(Some(0));
pub const POS: Sort = Sort::Number(Some(1));

impl Container {
    /// `List`, `Set` or `Bag`.
    pub fn of(self, element: Sort) -> Sort {
        Sort::Container(self, false, element.into())
    }

    /// `List`, `FSet` or `FBag`.
    pub fn finite(self, element: Sort) -> Sort {
        Sort::Container(self, self != Container::List, element.into())
    }
}

impl Sort {
    /// The sorts of the arguments and of the result.
    pub fn as_function(&self) -> Option<(&[Sort], &Sort)> {
        match self {
            Sort::Function(domain, range) => Some((domain, range)),
            _ => None,
        }
    }

    pub fn has_counts(&self) -> bool {
        matches!(self, Sort::Container(Container::Set | Container::Bag, ..))
    }

    /// The sorts directly within this one. The range of a function is last.
    pub fn parts(&self) -> Vec<&Sort> {
        match self {
            Sort::Container(.., element) => vec![element],
            Sort::Function(domain, range) => domain.iter().chain([&**range]).collect(),
            _ => Vec::new(),
        }
    }

    pub fn is_known(&self) -> bool {
        *self != Sort::Any && self.parts().into_iter().all(Sort::is_known)
    }

    /// Whether the two may differ at most in their sorts of numbers, and in being finite.
    pub fn resembles(&self, other: &Sort) -> bool {
        match (self, other) {
            (Sort::Any | Sort::Nothing, _) | (_, Sort::Any | Sort::Nothing) => true,
            (Sort::Number(_) | Sort::Real, Sort::Number(_) | Sort::Real) => true,
            (Sort::Container(f, _, a), Sort::Container(g, _, b)) => f == g && a.resembles(b),
            (Sort::Function(f, a), Sort::Function(g, b)) if f.len() == g.len() => {
                a.resembles(b) && f.iter().zip(&**g).all(|(a, b)| a.resembles(b))
            }
            _ => self == other,
        }
    }

    /// Whether all its values are of the other sort, as far as it is known.
    pub fn is_within(&self, other: &Sort) -> bool {
        match (self, other) {
            (Sort::Any | Sort::Nothing, _) | (Sort::Number(_), Sort::Real) => true,
            (Sort::Number(a), Sort::Number(b)) => a >= b,
            (Sort::Container(f, x, a), Sort::Container(g, y, b)) => {
                f == g && x >= y && a.is_within(b)
            }
            (Sort::Function(f, a), Sort::Function(g, b)) => f == g && a.is_within(b),
            _ => self == other,
        }
    }
}

impl Display for Sort {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Sort::Number(None) => f.write_str("Int"),
            Sort::Number(Some(0)) => f.write_str("Nat"),
            Sort::Number(_) => f.write_str("Pos"),
            Sort::Named(name) | Sort::Unsupported(name) => f.write_str(name),
            Sort::Container(kind, true, element) => write!(f, "F{kind:?}({element})"),
            Sort::Container(kind, false, element) => write!(f, "{kind:?}({element})"),
            Sort::Function(domain, range) => write!(f, "({} -> {range})", join(&**domain, " # ")),
            Sort::Nothing | Sort::Any => f.write_str("…"),
            Sort::Bool | Sort::Real => write!(f, "{self:?}"),
        }
    }
}
