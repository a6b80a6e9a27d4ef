//! The DOT language: text → nodes and edges, each with its attributes and its place.
//!
//! The grammar is that of <https://graphviz.org/doc/info/lang.html>. Subgraphs and default
//! attributes are resolved here, and what is only about drawing is dropped.

use crate::import::text::Text;
use anyhow::Result;
use indexmap::IndexMap;
use std::borrow::Cow;
use winnow::Parser as _;
use winnow::ascii::{multispace1, till_line_ending};
use winnow::combinator::{alt, delimited, opt, repeat};
use winnow::error::EmptyError;
use winnow::token::{any, none_of, take_until, take_while};

/// Subgraphs within subgraphs.
const DEPTH: usize = 100;
/// Edges that groups of nodes, as in `{a b} -> {c d}`, may stand for in all.
const GROUPED_EDGES: usize = 1 << 22;

const KEYWORDS: [&str; 6] = ["strict", "graph", "digraph", "subgraph", "node", "edge"];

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

    fn set(&mut self, later: &Attributes<'a>) {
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
    pub fn read(text: &'a Text) -> Result<Self> {
        let mut parser = Parser {
            text,
            rest: &text.content,
            graph: Graph::default(),
            subgraphs: IndexMap::new(),
            grouped: 0,
        };
        parser.file().map(|()| parser.graph)
    }

    pub fn name_of(&self, node: usize) -> &str {
        &self.nodes.get_index(node).expect("an edge joins nodes").0[..]
    }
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

type Token<T> = Result<T, EmptyError>;

/// White space and comments.
pub fn blank(rest: &mut &str) -> Token<()> {
    let line = (alt(("//", "#")), till_line_ending).void();
    let block = ("/*", take_until(0.., "*/"), "*/").void();
    repeat(0.., alt((multispace1.void(), line, block))).parse_next(rest)
}

/// A name or a number without quotes. Graphviz would take a no-break space for a letter.
pub fn word<'a>(rest: &mut &'a str) -> Token<&'a str> {
    let letter =
        |c: char| c.is_ascii_alphanumeric() || c == '_' || !c.is_ascii() && !c.is_whitespace();
    let digits = || take_while(0.., '0'..='9');
    let fraction = (digits(), '.', digits())
        .take()
        .verify(|it: &str| it != ".");
    let negative = ('-', take_while(1.., '0'..='9')).take();
    let number = (opt('-'), fraction).take();
    alt((number, negative, take_while(1.., letter))).parse_next(rest)
}

fn quoted<'a>(rest: &mut &'a str) -> Token<&'a str> {
    let plain = take_while(1.., |c| c != '"' && c != '\\').void();
    let inner = repeat::<_, _, (), _, _>(0.., alt((plain, ('\\', any).void())));
    delimited('"', inner.take(), '"').parse_next(rest)
}

/// Text in angle brackets, which nest.
fn html<'a>(rest: &mut &'a str) -> Token<&'a str> {
    let (whole, mut open) = (*rest, 0_usize);
    loop {
        repeat::<_, _, (), _, _>(0.., none_of(['<', '>'])).parse_next(rest)?;
        open = if any(rest)? == '<' {
            open + 1
        } else {
            open - 1
        };
        if open == 0 {
            return Ok(&whole[1..whole.len() - rest.len() - 1]);
        }
    }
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
                let known = MEANINGFUL.into_iter().find(|it| *it == key);
                attributes.0.extend(known.map(|key| (key, value)));
                let _ = self.eat(",") || self.eat(";");
            }
        }
        Ok(attributes)
    }
}
