//! What the trees of all languages share.

use super::fault::Span;
use std::fmt::{self, Display};

/// A node of one of the languages, with its place.
#[derive(Clone)]
pub struct Tree<K> {
    pub kind: Box<K>,
    pub span: Span,
}

impl<K> Tree<K> {
    pub fn new(kind: K, span: Span) -> Self {
        let kind = Box::new(kind);
        Tree { kind, span }
    }
}

/// Tells `forall`, `[R]`, `nu` and `A` from their duals `exists`, `<R>`, `mu` and `E`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Force {
    Universal,
    Existential,
}

impl Force {
    pub fn of(universal: bool) -> Self {
        match universal {
            true => Force::Universal,
            false => Force::Existential,
        }
    }

    pub fn pick<T>(self, universal: T, existential: T) -> T {
        match self {
            Force::Universal => universal,
            Force::Existential => existential,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Connective {
    And,
    Or,
    Implies,
}

impl Connective {
    pub fn symbol(self) -> &'static str {
        match self {
            Connective::And => "&&",
            Connective::Or => "||",
            Connective::Implies => "=>",
        }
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
