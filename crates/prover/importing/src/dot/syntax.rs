//! The DOT language: text → a graph.
//!
//! The grammar is that of <https://graphviz.org/doc/info/lang.html>. Subgraphs and default
//! attributes are resolved here.

use super::graph::{Attributes, Edge, Graph, Id, Node};
use super::tokens::{blank, html, quoted, word};
use crate::text::Text;
use anyhow::Result;
use std::borrow::Cow;
use std::collections::{BTreeSet, HashMap};

/// Subgraphs within subgraphs.
const DEPTH: usize = 100;
/// Edges that groups of nodes, as in `{a b} -> {c d}`, may stand for in all.
const GROUPED_EDGES: usize = 1 << 22;

const KEYWORDS: [&str; 6] = ["strict", "graph", "digraph", "subgraph", "node", "edge"];

pub fn is_keyword(word: &str) -> bool {
    KEYWORDS
        .iter()
        .any(|keyword| keyword.eq_ignore_ascii_case(word))
}

pub fn read(text: &Text) -> Result<Graph<'_>> {
    let mut parser = Parser {
        text,
        rest: &text.content,
        graph: Graph::default(),
        subgraphs: vec![Subgraph::default()],
        named: HashMap::new(),
        open: Vec::new(),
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

impl<'a> Defaults<'a> {
    fn set(&mut self, later: &Defaults<'a>) {
        self.node.set(&later.node);
        self.edge.set(&later.edge);
    }
}

/// The graph or subgraph that a statement stands in.
#[derive(Default)]
struct Scope<'a> {
    subgraph: usize,
    depth: usize,
    /// The innermost cluster around it.
    cluster: Option<usize>,
    /// Its own, over those of the scopes around it.
    defaults: Defaults<'a>,
}

/// What a subgraph has so far. One with a name may be opened again in the same scope.
#[derive(Default)]
struct Subgraph<'a> {
    cluster: Option<usize>,
    defaults: Defaults<'a>,
    nodes: BTreeSet<usize>,
}

/// One end of an edge.
enum Group {
    Nodes(Vec<usize>),
    /// It stands for the nodes that it has at the end of the statement.
    Subgraph(usize),
}

struct Parser<'a> {
    text: &'a Text,
    /// After `advance`, it starts with a token or is empty.
    rest: &'a str,
    graph: Graph<'a>,
    /// The first is the whole graph.
    subgraphs: Vec<Subgraph<'a>>,
    /// The subgraphs that have a name, by the one that each is in and that name.
    named: HashMap<(usize, Cow<'a, str>), usize>,
    /// The subgraphs that are open, to each of which a node belongs that is named here.
    open: Vec<usize>,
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
        (KEYWORDS.into_iter()).find(|keyword| keyword.eq_ignore_ascii_case(word))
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
        self.body(&Scope::default(), 0)?;
        self.eat(";");
        match self.rest {
            "" => Ok(()),
            _ => self.expected("the end of the file, which holds one graph"),
        }
    }

    /// Statements in braces, which add to a subgraph or to the whole.
    fn body(&mut self, outer: &Scope<'a>, own: usize) -> Result<()> {
        if outer.depth > DEPTH {
            let message = format!("past the limit of {DEPTH} levels of subgraphs");
            return Err(self.text.fault(self.offset(), message));
        }
        self.expect("{", "`{`")?;
        let mut scope = Scope {
            subgraph: own,
            depth: outer.depth + 1,
            cluster: self.subgraphs[own].cluster.or(outer.cluster),
            defaults: outer.defaults.clone(),
        };
        scope.defaults.set(&self.subgraphs[own].defaults);
        while !self.eat("}") {
            match self.keyword() {
                Some(keyword @ ("graph" | "node" | "edge")) => {
                    self.advance(keyword.len());
                    if !self.rest.starts_with('[') {
                        return self.expected(&format!("`[` after the keyword `{keyword}`"));
                    }
                    let attributes = self.attributes()?;
                    let defaults = &mut self.subgraphs[own].defaults;
                    match keyword {
                        "node" => defaults.node.set(&attributes),
                        "edge" => defaults.edge.set(&attributes),
                        _ => self.graph.has_background |= is_backed(&attributes),
                    }
                    scope.defaults.set(defaults);
                }
                _ if self.eat(";") => {}
                _ => self.statement(&scope)?,
            }
        }
        Ok(())
    }

    /// Nodes, a chain of edges, or an attribute of the graph.
    fn statement(&mut self, scope: &Scope<'a>) -> Result<()> {
        let start = self.rest;
        if !self.at_subgraph() {
            let key = self.id("a node, or `}`")?.text;
            if self.eat("=") {
                let mut attribute = Attributes::default();
                attribute.add(&key, self.id("a value")?);
                self.graph.has_background |= is_backed(&attribute);
                return Ok(());
            }
            self.rest = start;
        }
        let mut groups = vec![(0, self.group(scope)?)];
        while self.rest.starts_with("->") || self.rest.starts_with("--") {
            let offset = self.offset();
            self.expect("->", "`->`, as every edge of a digraph has a direction")?;
            groups.push((offset, self.group(scope)?));
        }
        let own = self.attributes()?;
        if let [(_, Group::Nodes(nodes))] = &groups[..] {
            (nodes.iter()).for_each(|&node| self.graph.nodes[node].attributes.set(&own));
        }
        let mut attributes = scope.defaults.edge.clone();
        attributes.set(&own);
        for [(_, sources), (offset, targets)] in groups.array_windows() {
            self.join(sources, targets, *offset, &attributes)?;
        }
        Ok(())
    }

    /// Adds an edge from each source to each target.
    fn join(
        &mut self,
        sources: &Group,
        targets: &Group,
        offset: usize,
        attributes: &Attributes<'a>,
    ) -> Result<()> {
        let members = |group: &Group| match group {
            Group::Nodes(nodes) => nodes.clone(),
            Group::Subgraph(index) => Vec::from_iter(self.subgraphs[*index].nodes.iter().copied()),
        };
        let (sources, targets) = (members(sources), members(targets));
        self.grouped += sources.len().max(1) * targets.len().max(1) - 1;
        if self.grouped > GROUPED_EDGES {
            let message = format!("past the limit of {GROUPED_EDGES} edges between groups");
            return Err(self.text.fault(offset, message));
        }
        for from in sources {
            self.graph.edges.extend(targets.iter().map(|&to| Edge {
                from,
                to,
                offset,
                attributes: attributes.clone(),
            }));
        }
        Ok(())
    }

    fn at_subgraph(&self) -> bool {
        self.rest.starts_with('{') || self.keyword() == Some("subgraph")
    }

    /// A subgraph, or nodes with commas between them.
    fn group(&mut self, scope: &Scope<'a>) -> Result<Group> {
        if !self.at_subgraph() {
            let mut nodes = vec![self.node(scope)?];
            while self.eat(",") {
                nodes.push(self.node(scope)?);
            }
            return Ok(Group::Nodes(nodes));
        }
        let name = match self.eat_keyword("subgraph") && !self.rest.starts_with('{') {
            true => Some(self.id("the subgraph's name, or `{`")?.text),
            false => None,
        };
        let fresh = self.subgraphs.len();
        let key = name.clone().map(|name| (scope.subgraph, name));
        let index = key.map_or(fresh, |key| *self.named.entry(key).or_insert(fresh));
        if index == fresh {
            let name = name.filter(|name| name.to_ascii_lowercase().starts_with("cluster"));
            self.subgraphs.push(Subgraph {
                cluster: name.is_some().then_some(self.graph.clusters.len()),
                ..Subgraph::default()
            });
            self.graph.clusters.extend(name);
        }
        self.open.push(index);
        self.body(scope, index)?;
        self.open.pop();
        Ok(Group::Subgraph(index))
    }

    fn node(&mut self, scope: &Scope<'a>) -> Result<usize> {
        if self.keyword().is_some() {
            return self.expected("a node, whose name needs quotes if it is a keyword");
        }
        let id = self.id("a node")?;
        while self.eat(":") {
            self.id("a port")?;
        }
        let entry = self.graph.nodes.entry(id.name());
        let index = entry.index();
        let node = entry.or_insert_with(|| Node {
            offset: id.offset,
            cluster: None,
            attributes: scope.defaults.node.clone(),
        });
        node.cluster = node.cluster.or(scope.cluster);
        for &subgraph in self.open.iter().rev() {
            // Those further out have it too.
            if !self.subgraphs[subgraph].nodes.insert(index) {
                break;
            }
        }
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

/// Whether these attributes of a graph colour its background.
fn is_backed(attributes: &Attributes) -> bool {
    let is_coloured = |key| attributes.get(key).is_some() && !attributes.has(key, "white");
    is_coloured("bgcolor") || attributes.has("style", "filled")
}
