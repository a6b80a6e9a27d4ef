//! What the trees of all languages share.

use super::fault::Span;
use std::fmt::{self, Display};

/// A node of one of the languages, with its place.
#[derive(Clone)]
pub struct Tree<K> {
    /// What it is, with its operands.
    pub kind: Box<K>,
    /// Its text, without brackets around it.
    pub span: Span,
}

impl<K> Tree<K> {
    /// A node at a place.
    pub fn new(kind: K, span: Span) -> Self {
        let kind = Box::new(kind);
        Tree { kind, span }
    }
}

/// Tells `forall`, `[R]`, `nu` and `A` from their duals `exists`, `<R>`, `mu` and `E`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Force {
    /// `forall`, `[R]`, `nu` or `A`.
    Universal,
    /// `exists`, `<R>`, `mu` or `E`.
    Existential,
}

impl Force {
    /// The universal force, or the other.
    pub fn of(universal: bool) -> Self {
        match universal {
            true => Force::Universal,
            false => Force::Existential,
        }
    }

    /// The one of two things that goes with this force.
    pub fn pick<T>(self, universal: T, existential: T) -> T {
        match self {
            Force::Universal => universal,
            Force::Existential => existential,
        }
    }
}

/// A Boolean operator with two or more operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Connective {
    /// `&&`
    And,
    /// `||`
    Or,
    /// `=>`, with two operands.
    Implies,
}

impl Connective {
    /// How it is written.
    pub fn symbol(self) -> &'static str {
        match self {
            Connective::And => "&&",
            Connective::Or => "||",
            Connective::Implies => "=>",
        }
    }

    /// Whether an operand with the connective `inner` is merged into a chain of this one.
    pub fn absorbs(self, inner: Connective) -> bool {
        self == inner && self != Connective::Implies
    }

    /// `a => b` is `!a || b`.
    pub fn negates(self, operand: usize) -> bool {
        self == Connective::Implies && operand == 0
    }
}

/// A language that has canonical text.
pub trait Canonical: Display {
    /// Whether it needs brackets as an operand.
    fn is_loose(&self) -> bool;
}

impl<K: Canonical> Tree<K> {
    /// Its text, in brackets if it needs them as an operand.
    pub fn operand(&self) -> String {
        match self.kind.is_loose() {
            true => format!("({self})"),
            false => self.to_string(),
        }
    }
}

impl<K: Display> Display for Tree<K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.kind.fmt(f)
    }
}

/// The texts of some items, with a separator between them.
pub fn join<T: ToString>(items: impl IntoIterator<Item = T>, separator: &str) -> String {
    let texts: Vec<_> = items.into_iter().map(|item| item.to_string()).collect();
    texts.join(separator)
}

/// `a op b op …`
pub fn between<K: Canonical>(operands: &[Tree<K>], operator: &str) -> String {
    join(operands.iter().map(Tree::operand), &format!(" {operator} "))
}

/// `name`, or `name(a, …)`.
pub fn applied<T: Display>(name: &str, arguments: &[T]) -> String {
    match arguments {
        [] => name.to_owned(),
        _ => format!("{name}({})", join(arguments, ", ")),
    }
}

/// The canonical text of a quantifier.
pub fn quantified(force: Force, variable: impl Display, body: impl Display) -> String {
    format!("{} {variable}. {body}", force.pick("forall", "exists"))
}

/// The operands of an associative operator. `inner` gives those of a tree with the same operator.
pub fn flatten<K>(
    operands: Vec<Tree<K>>,
    inner: impl Fn(&mut K) -> Option<&mut Vec<Tree<K>>>,
) -> Vec<Tree<K>> {
    let mut flat = Vec::new();
    for mut tree in operands {
        match inner(&mut tree.kind) {
            Some(more) => flat.append(more),
            None => flat.push(tree),
        }
    }
    flat
}
