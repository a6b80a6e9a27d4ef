//! The nodes and edges of a DOT file, each with its attributes and its place.

use indexmap::IndexMap;
use std::borrow::Cow;

/// The attributes that can bear on what a graph means.
const MEANINGFUL: [&str; 26] = [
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
    "key",
    "color",
    "bgcolor",
    "fontcolor",
    "penwidth",
    "width",
    "height",
    "arrowhead",
    "class",
    "accepting",
    "final",
    "output",
];

/// A name or a value.
#[derive(Clone)]
pub struct Id<'a> {
    /// Without the quotes or angle brackets around it. Backslashes are as in the file.
    pub text: Cow<'a, str>,
    pub is_html: bool,
    pub offset: usize,
}

impl<'a> Id<'a> {
    /// The text as a name, in which a backslash only joins lines and keeps a quote from ending it.
    pub fn name(&self) -> Cow<'a, str> {
        if self.is_html || !self.text.contains('\\') {
            return self.text.clone();
        }
        let plain = |piece: &str| piece.replace("\\\n", "").replace("\\\"", "\"");
        let pieces = self.text.split(r"\\").map(plain);
        pieces.collect::<Vec<_>>().join(r"\\").into()
    }
}

/// In the order in which they were set.
#[derive(Clone, Default)]
pub struct Attributes<'a>(Vec<(&'static str, Id<'a>)>);

impl<'a> Attributes<'a> {
    /// `None` if it is not set, or empty.
    pub fn get(&self, key: &str) -> Option<&Id<'a>> {
        self.written(key).filter(|value| !value.text.is_empty())
    }

    /// Its value, even if that is empty.
    pub fn written(&self, key: &str) -> Option<&Id<'a>> {
        debug_assert!(MEANINGFUL.contains(&key));
        self.0
            .iter()
            .rfind(|entry| entry.0 == key)
            .map(|(_, value)| value)
    }

    /// Those that stand after this place in the file.
    pub fn after(&self, offset: usize) -> Attributes<'a> {
        let later = self.0.iter().filter(|(_, value)| value.offset > offset);
        Attributes(later.cloned().collect())
    }

    /// Whether its value is this word, or a list with it.
    pub fn has(&self, key: &str, word: &str) -> bool {
        let words = |value: &Id| value.text.split([',', ' ']).any(|item| item == word);
        self.get(key).is_some_and(words)
    }

    /// An attribute that is only about drawing is dropped.
    pub fn add(&mut self, key: &str, value: Id<'a>) {
        let known = MEANINGFUL.into_iter().find(|name| *name == key);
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
    /// The first cluster that names it.
    pub cluster: Option<usize>,
    pub attributes: Attributes<'a>,
}

pub struct Edge<'a> {
    pub from: usize,
    pub to: usize,
    /// Where its arrow stands. Defaults stand before that, and its own attributes after.
    pub offset: usize,
    pub attributes: Attributes<'a>,
}

#[derive(Default)]
pub struct Graph<'a> {
    pub name: Cow<'a, str>,
    pub is_strict: bool,
    /// By name, in the order in which they are first named.
    pub nodes: IndexMap<Cow<'a, str>, Node<'a>>,
    /// One for each arrow as it is written, even where Graphviz draws several as one.
    pub edges: Vec<Edge<'a>>,
    /// The names of the subgraphs that are drawn as boxes.
    pub clusters: Vec<Cow<'a, str>>,
    /// Whether the graph or a part has a colour behind it, against which white would show.
    pub has_background: bool,
}

impl<'a> Graph<'a> {
    pub fn name_of(&self, node: usize) -> &str {
        &self.nodes.get_index(node).expect("an edge joins nodes").0[..]
    }
}
