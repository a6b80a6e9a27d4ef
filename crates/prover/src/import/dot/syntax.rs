//! The DOT language: text → a graph.
//!
//! The grammar is that of <https://graphviz.org/doc/info/lang.html>. Subgraphs and default
//! attributes are resolved here.

use super::graph::{Attributes, Edge, Graph, Id, Node};
use super::tokens::{blank, html, quoted, word};
use crate::import::text::Text;
use anyhow::Result;
use indexmap::IndexMap;
use std::borrow::Cow;

/// Subgraphs within subgraphs.
const DEPTH: usize = 100;
/// Edges that groups of nodes, as in `{a b} -> {c d}`, may stand for in all.
const GROUPED_EDGES: usize = 1 << 22;

const KEYWORDS: [&str; 6] = ["strict", "graph", "digraph", "subgraph", "node", "edge"];

pub fn read(text: &Text) -> Result<Graph<'_>> {
    let mut parser = Parser {
        text,
        rest: &text.content,
        graph: Graph::default(),
        subgraphs: IndexMap::new(),
        grouped: 0,
    };
    parser.file().map(|()| parser.graph)
}

/// The attributes that new nodes and edges get.
#[derive(Clone, Default)]
struct Defaults<'a> {
    node: Attributes<'a>,
    edge: Attributes<'a>,
}

struct Parser<'a> {
    text: &'a Text,
    /// After `advance`, it starts with a token or is empty.
    rest: &'a str,
    graph: Graph<'a>,
    /// The nodes of each subgraph with a name, which may be opened again.
    subgraphs: IndexMap<Cow<'a, str>, Vec<usize>>,
    grouped: usize,
}

impl<'a> Parser<'a> {
    fn offset(&self) -> usize {
        self.text.content.len() - self.rest.len()
    }

    fn expected<T>(&self, what: &str) -> Result<T> {
        let found = match word(&mut { self.rest }) {
            _ if self.rest.is_empty() => "the end of the file: is it cut short?".to_owned(),
            _ if self.rest.starts_with("/*") => "a comment that never ends".to_owned(),
            Ok(word) => format!("`{word:.40}`"),
            Err(_) => format!("`{:.1}`", self.rest),
        };
        Err((self.text).fault(self.offset(), format!("expected {what}, but found {found}")))
    }

    fn advance(&mut self, bytes: usize) {
        self.rest = &self.rest[bytes..];
        let _ = blank(&mut self.rest);
    }

    fn eat(&mut self, symbol: &str) -> bool {
        let found = self.rest.starts_with(symbol);
        self.advance(if found { symbol.len() } else { 0 });
        found
    }

    fn expect(&mut self, symbol: &str, what: &str) -> Result<()> {
        match self.eat(symbol) {
            true => Ok(()),
            false => self.expected(what),
        }
    }

    fn keyword(&self) -> Option<&'static str> {
        let word = word(&mut { self.rest }).ok()?;
        (KEYWORDS.into_iter()).find(|it| it.eq_ignore_ascii_case(word))
    }

    fn eat_keyword(&mut self, keyword: &str) -> bool {
        let found = self.keyword() == Some(keyword);
        self.advance(if found { keyword.len() } else { 0 });
        found
    }

    fn id(&mut self, what: &str) -> Result<Id<'a>> {
        let (offset, is_html) = (self.offset(), self.rest.starts_with('<'));
        let unclosed = |mark| {
            self.text
                .fault(offset, format!("this `{mark}` is never closed"))
        };
        let is_quoted = self.rest.starts_with('"');
        let mut text = Cow::Borrowed(match self.rest.chars().next() {
            Some('<') => html(&mut self.rest).map_err(|_| unclosed('<'))?,
            Some('"') => quoted(&mut self.rest).map_err(|_| unclosed('"'))?,
            _ => match word(&mut { self.rest }) {
                Ok(word) => {
                    self.rest = &self.rest[word.len()..];
                    word
                }
                Err(_) => return self.expected(what),
            },
        });
        self.advance(0);
        while is_quoted && self.eat("+") {
            let Ok(more) = quoted(&mut { self.rest }) else {
                return self.expected("text in quotes after `+`");
            };
            text.to_mut().push_str(more);
            self.advance(more.len() + 2);
        }
        Ok(Id {
            text,
            is_html,
            offset,
        })
    }

    fn file(&mut self) -> Result<()> {
        self.advance(0);
        self.graph.is_strict = self.eat_keyword("strict");
        if self.keyword() == Some("graph") {
            let message = "this graph is undirected: write `digraph`, and `->` for each edge";
            return Err(self.text.fault(self.offset(), message));
        } else if !self.eat_keyword("digraph") {
            return self.expected("`digraph`");
        } else if !self.rest.starts_with('{') {
            self.graph.name = self.id("the graph's name, or `{`")?.text;
        }
        self.body(Defaults::default(), 0)?;
        self.eat(";");
        match self.rest {
            "" => Ok(()),
            _ => self.expected("the end of the file, which holds one graph"),
        }
    }

    /// Statements in braces. Returns the nodes in those of a subgraph.
    fn body(&mut self, mut defaults: Defaults<'a>, depth: usize) -> Result<Vec<usize>> {
        if depth > DEPTH {
            let message = format!("past the limit of {DEPTH} levels of subgraphs");
            return Err(self.text.fault(self.offset(), message));
        }
        self.expect("{", "`{`")?;
        let mut nodes = Vec::new();
        while !self.eat("}") {
            match self.keyword() {
                Some(keyword @ ("graph" | "node" | "edge")) => {
                    self.advance(keyword.len());
                    if !self.rest.starts_with('[') {
                        return self.expected(&format!("`[` after the keyword `{keyword}`"));
                    }
                    let attributes = self.attributes()?;
                    match keyword {
                        "node" => defaults.node.set(&attributes),
                        "edge" => defaults.edge.set(&attributes),
                        _ => {}
                    }
                }
                _ if self.eat(";") => {}
                _ => nodes.extend(self.statement(&defaults, depth)?),
            }
        }
        nodes.sort_unstable();
        nodes.dedup();
        Ok(nodes)
    }

    /// Nodes, a chain of edges, or an attribute of the graph. Returns the nodes that it names.
    fn statement(&mut self, defaults: &Defaults<'a>, depth: usize) -> Result<Vec<usize>> {
        let (start, is_subgraph) = (self.rest, self.at_subgraph());
        if !is_subgraph {
            self.id("a node, or `}`")?;
            if self.eat("=") {
                return self.id("a value").map(|_| Vec::new());
            }
            self.rest = start;
        }
        let mut groups = vec![(0, self.group(defaults, depth)?)];
        while self.rest.starts_with("->") || self.rest.starts_with("--") {
            let offset = self.offset();
            self.expect("->", "`->`, as every edge of a digraph has a direction")?;
            groups.push((offset, self.group(defaults, depth)?));
        }
        let own = self.attributes()?;
        if let ([(_, nodes)], false) = (&groups[..], is_subgraph) {
            (nodes.iter()).for_each(|&node| self.graph.nodes[node].attributes.set(&own));
        }
        let mut attributes = defaults.edge.clone();
        attributes.set(&own);
        for [(_, sources), (offset, targets)] in groups.array_windows() {
            self.grouped += (sources.len() * targets.len()).saturating_sub(1);
            if self.grouped > GROUPED_EDGES {
                let message = format!("past the limit of {GROUPED_EDGES} edges between groups");
                return Err(self.text.fault(*offset, message));
            }
            for &from in sources {
                self.graph.edges.extend(targets.iter().map(|&to| Edge {
                    from,
                    to,
                    offset: *offset,
                    attributes: attributes.clone(),
                }));
            }
        }
        Ok(groups.into_iter().flat_map(|it| it.1).collect())
    }

    fn at_subgraph(&self) -> bool {
        self.rest.starts_with('{') || self.keyword() == Some("subgraph")
    }

    /// One end of an edge: a subgraph, or nodes with commas between them.
    fn group(&mut self, defaults: &Defaults<'a>, depth: usize) -> Result<Vec<usize>> {
        if !self.at_subgraph() {
            let mut nodes = vec![self.node(defaults)?];
            while self.eat(",") {
                nodes.push(self.node(defaults)?);
            }
            return Ok(nodes);
        }
        if !self.eat_keyword("subgraph") || self.rest.starts_with('{') {
            return self.body(defaults.clone(), depth + 1);
        }
        let name = self.id("the subgraph's name, or `{`")?.text;
        let nodes = self.body(defaults.clone(), depth + 1)?;
        let all = self.subgraphs.entry(name).or_default();
        all.extend(nodes);
        all.sort_unstable();
        all.dedup();
        Ok(all.clone())
    }

    fn node(&mut self, defaults: &Defaults<'a>) -> Result<usize> {
        if self.keyword().is_some() {
            return self.expected("a node, whose name needs quotes if it is a keyword");
        }
        let Id { text, offset, .. } = self.id("a node")?;
        while self.eat(":") {
            self.id("a port")?;
        }
        let name = match text.contains('\\') {
            true => text.replace("\\\n", "").replace("\\\"", "\"").into(),
            false => text,
        };
        let entry = self.graph.nodes.entry(name);
        let (index, attributes) = (entry.index(), &defaults.node);
        entry.or_insert_with(|| Node {
            offset,
            attributes: attributes.clone(),
        });
        Ok(index)
    }

    /// Any number of lists in square brackets.
    fn attributes(&mut self) -> Result<Attributes<'a>> {
        let mut attributes = Attributes::default();
        while self.eat("[") {
            while !self.eat("]") {
                let key = self.id("an attribute, or `]`")?.text;
                self.expect("=", "`=` (a value with spaces or symbols needs quotes)")?;
                let value = self.id("a value")?;
                attributes.add(&key, value);
                let _ = self.eat(",") || self.eat(";");
            }
        }
        Ok(attributes)
    }
}
