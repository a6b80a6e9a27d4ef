//! The nodes and edges of a DOT file, each with its attributes and its place.

use indexmap::IndexMap;
use std::borrow::Cow;

/// The attributes that can bear on what a graph means.
const MEANINGFUL: [&str; 14] = [
    "label",
    "xlabel",
    "headlabel",
    "taillabel",
    "tooltip",
    "shape",
    "peripheries",
    "style",
    "fillcolor",
    "dir",
    "lhead",
    "ltail",
    "prob",
    "probability",
];

/// A name or a value.
#[derive(Clone)]
pub struct Id<'a> {
    /// Without the quotes or angle brackets around it. Backslashes are as in the file.
    pub text: Cow<'a, str>,
    pub is_html: bool,
    pub offset: usize,
}

/// In the order in which they were set.
#[derive(Clone, Default)]
pub struct Attributes<'a>(Vec<(&'static str, Id<'a>)>);

impl<'a> Attributes<'a> {
    /// `None` if it is not set, or empty.
    pub fn get(&self, key: &str) -> Option<&Id<'a>> {
        debug_assert!(MEANINGFUL.contains(&key));
        let last = self.0.iter().rfind(|it| it.0 == key);
        last.map(|it| &it.1).filter(|it| !it.text.is_empty())
    }

    /// Whether its value is this word, or a list with it.
    pub fn has(&self, key: &str, word: &str) -> bool {
        let words = |it: &Id| it.text.split([',', ' ']).any(|it| it == word);
        self.get(key).is_some_and(words)
    }

    /// An attribute that is only about drawing is dropped.
    pub fn add(&mut self, key: &str, value: Id<'a>) {
        let known = MEANINGFUL.into_iter().find(|it| *it == key);
        self.0.extend(known.map(|key| (key, value)));
    }

    pub fn set(&mut self, later: &Attributes<'a>) {
        self.0
            .retain(|old| later.0.iter().all(|new| new.0 != old.0));
        self.0.reserve_exact(later.0.len());
        self.0.extend_from_slice(&later.0);
    }
}

pub struct Node<'a> {
    /// Where it is first named.
    pub offset: usize,
    pub attributes: Attributes<'a>,
}

pub struct Edge<'a> {
    pub from: usize,
    pub to: usize,
    /// Where its arrow stands.
    pub offset: usize,
    pub attributes: Attributes<'a>,
}

#[derive(Default)]
pub struct Graph<'a> {
    pub name: Cow<'a, str>,
    pub is_strict: bool,
    /// By name, in the order in which they are first named.
    pub nodes: IndexMap<Cow<'a, str>, Node<'a>>,
    pub edges: Vec<Edge<'a>>,
}

impl<'a> Graph<'a> {
    pub fn name_of(&self, node: usize) -> &str {
        &self.nodes.get_index(node).expect("an edge joins nodes").0[..]
    }
}
