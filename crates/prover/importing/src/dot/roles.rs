//! What each node of a drawing is there for. DOT has no way to say where a machine starts, to label
//! a remark or to bend a line, so authors and tools use further nodes for that.

use super::arrows::placed;
use super::graph::Graph;
use super::lines::Line;
use super::looks::{self, Look};
use super::tools::{self, Tool};
use crate::text::Text;
use anyhow::Result;
use indexmap::IndexSet;
use mucert_vocabulary::doubt::{Doubt, Kind};
use std::collections::HashSet;

/// How the name of a node starts that points to an initial state, whatever it looks like.
pub const MARKER: &str = "__start";

/// What a start arrow may be called.
const START_WORDS: &str = "start,start state,initial,initial state,init,initialize,initialise,\
                           begin,in,entry,enter,reset,rst,new,create,power on,ε,[*]";
/// What else the bare text may be that it comes from.
const NOBODY: &str = "qi,i,null,nil,none,nothing,nowhere,dummy,fake,hidden";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    State,
    /// Its arrows point to initial states.
    Start,
    /// An arrow to it, which ends in nothing, marks an accepting state.
    End,
    /// A line passes through it.
    Bend,
    /// A note, a legend or a help for the layout. Its lines mean nothing.
    Remark,
}

/// A drawing without the nodes that are no states.
pub struct Drawing<'a> {
    pub states: IndexSet<usize>,
    /// Between states.
    pub lines: Vec<Line<'a>>,
    /// Each start arrow: the node that it comes from, and the state that it points to.
    pub starts: Vec<(usize, usize)>,
    /// The states that have an arrow to nothing.
    pub ends: HashSet<usize>,
    pub doubts: Vec<Doubt>,
    pub notes: Vec<String>,
}

fn is_among(words: &str, text: &str) -> bool {
    let word = text.trim_matches(|c: char| c == '_' || c.is_ascii_digit());
    words
        .split(',')
        .any(|listed| listed.eq_ignore_ascii_case(word))
}

pub fn is_start_word(text: &str) -> bool {
    is_among(START_WORDS, text)
}

/// The lines that come to a node, and those that leave it.
#[derive(Clone, Default)]
struct Around<'l, 'a> {
    incoming: Vec<&'l Line<'a>>,
    outgoing: Vec<&'l Line<'a>>,
}

impl<'l, 'a> Around<'l, 'a> {
    fn each_node(graph: &Graph, lines: &'l [Line<'a>]) -> Vec<Self> {
        let mut all = vec![Around::default(); graph.nodes.len()];
        for line in lines {
            all[line.from].outgoing.push(line);
            all[line.to].incoming.push(line);
        }
        all
    }

    fn all(&self) -> impl Iterator<Item = &&'l Line<'a>> {
        self.incoming.iter().chain(&self.outgoing)
    }
}

struct Reader<'a> {
    text: &'a Text,
    graph: &'a Graph<'a>,
    tool: Tool,
    looks: Vec<Look>,
    roles: Vec<Role>,
}

pub fn read<'a>(text: &'a Text, graph: &'a Graph<'a>, tool: Tool) -> Result<Drawing<'a>> {
    let (mut lines, mut hidden) = (Vec::new(), 0);
    for edge in &graph.edges {
        if is_marker(graph, edge.to) {
            let message = format!(
                "a node whose name starts with {MARKER} is no state, so no edge may lead to it"
            );
            return Err(text.fault(edge.offset, message));
        } else if is_marker(graph, edge.from) {
            lines.push(Line::of_marker(edge));
        } else {
            let line = Line::new(text, graph, edge)?;
            hidden += usize::from(line.is_none());
            lines.extend(line);
        }
    }
    let mut reader = Reader {
        text,
        graph,
        tool,
        looks: contrasted_looks(text, graph, &lines)?,
        roles: vec![Role::State; graph.nodes.len()],
    };
    reader.find_remarks(&lines)?;
    lines.retain(|line| [line.from, line.to].map(|end| reader.roles[end]) == [Role::State; 2]);
    let around = Around::each_node(graph, &lines);
    for (node, around) in around.iter().enumerate() {
        if reader.roles[node] == Role::State {
            reader.roles[node] = reader.role(node, around)?;
        }
    }
    reader.keep_bare_states();
    let mut drawing = reader.drawing(&lines, &around)?;
    let remarks = reader
        .roles
        .iter()
        .filter(|role| **role == Role::Remark)
        .count();
    let left_out = [
        (hidden, "invisible edges are no transitions"),
        (
            remarks,
            "notes, legends and helps for the layout are no states",
        ),
    ];
    for (count, what) in left_out.into_iter().filter(|(count, _)| *count > 0) {
        drawing.notes.push(format!("{what}; there are {count}"));
    }
    Ok(drawing)
}

fn is_marker(graph: &Graph, node: usize) -> bool {
    graph.name_of(node).starts_with(MARKER)
}

/// A look says something only by contrast: where no node on an arrow has a shape, the states are
/// those that show best.
fn contrasted_looks(text: &Text, graph: &Graph, lines: &[Line]) -> Result<Vec<Look>> {
    let looks = (0..graph.nodes.len()).map(|node| looks::of_node(text, graph, node));
    let mut looks: Vec<Look> = looks.collect::<Result<_>>()?;
    let arrows = lines
        .iter()
        .filter(|line| !looks::is_headless(line.edge) || line.caption.is_some());
    let ends = arrows.flat_map(|line| [line.from, line.to]);
    let ends = Vec::from_iter(
        ends.filter(|&node| !is_marker(graph, node))
            .map(|node| looks[node]),
    );
    let best_first = [Look::Shape, Look::Bare, Look::Note, Look::Bar, Look::Dot];
    if let Some(usual) = best_first.into_iter().find(|look| ends.contains(look)) {
        (looks.iter_mut().filter(|look| **look == usual)).for_each(|look| *look = Look::Shape);
    }
    Ok(looks)
}

impl<'a> Reader<'a> {
    fn fault<T>(&self, node: usize, message: &str) -> Result<T> {
        Err(self.text.fault(self.graph.nodes[node].offset, message))
    }

    fn find_remarks(&mut self, lines: &[Line<'a>]) -> Result<()> {
        for (node, around) in Around::each_node(self.graph, lines).iter().enumerate() {
            let (incoming, outgoing) = (&around.incoming, &around.outgoing);
            if self.looks[node] == Look::Bar && incoming.len().max(outgoing.len()) < 2 {
                self.looks[node] = Look::Dot;
            }
            tools::refuse(self.text, self.graph, node, self.looks[node])?;
            let is_step = |line: &&Line| !line.is_connector() && line.caption.is_some();
            let is_tied = around.all().all(|line| line.is_connector());
            let is_remark = match self.looks[node] {
                _ if is_marker(self.graph, node) => false,
                _ if self.tool.is_remark(self.graph.name_of(node)) => true,
                Look::Note if around.all().any(is_step) => false,
                Look::Note if is_tied || incoming.is_empty() => true,
                // Text with a line in and a line out lies on a path.
                Look::Bare if !outgoing.is_empty() => {
                    is_tied && incoming.is_empty() && !self.says_start(node)
                }
                Look::Bare if incoming.iter().all(|line| looks::is_headless(line.edge)) => true,
                Look::Bare if !is_tied => false,
                Look::Note | Look::Bare => {
                    let message = "this node looks like a note, but an arrow leads to it: give it \
                                   another shape if it is a state, or the edge `arrowhead=none`";
                    return self.fault(node, message);
                }
                _ => false,
            };
            if is_remark {
                self.roles[node] = Role::Remark;
            }
        }
        Ok(())
    }

    /// Whether a node that is bare text can be nothing but the foot of a start arrow.
    fn says_start(&self, node: usize) -> bool {
        let label = self.graph.nodes[node].attributes.get("label");
        let label = label
            .map(|label| label.text.trim())
            .filter(|text| *text != r"\N");
        let shown = label.unwrap_or(self.graph.name_of(node));
        let mut words = shown.split(|c: char| !c.is_alphabetic());
        is_marker(self.graph, node)
            || !shown.contains(char::is_alphanumeric)
            || is_start_word(shown)
            || is_among(NOBODY, shown)
            || words.any(|word| is_among("start,init,initial", word))
                && shown.matches(' ').count() < 2
    }

    fn role(&self, node: usize, around: &Around) -> Result<Role> {
        let look = self.looks[node];
        let is_labelled = |line: &&Line| line.caption.is_some();
        let is_event = |line: &&Line| event(line).is_some();
        Ok(match (look, &around.incoming[..], &around.outgoing[..]) {
            _ if is_marker(self.graph, node) => Role::Start,
            (Look::Shape | Look::Note, ..) => Role::State,
            (_, [], []) => Role::Remark,
            // What has a choice of events is a state, however it is drawn.
            (Look::Bare, [], outgoing) if outgoing.iter().any(is_event) => Role::State,
            (Look::Dot, [], outgoing @ [_, _, ..]) if outgoing.iter().any(is_event) => Role::State,
            (_, [], _) => Role::Start,
            (Look::Dot, [only], [_])
                if looks::is_headless(only.edge) || is_marker(self.graph, only.from) =>
            {
                Role::Bend
            }
            (Look::Dot | Look::Bar | Look::Bare, ..) => Role::State,
            (Look::Nothing, [_], [_]) => Role::Bend,
            (Look::Nothing, incoming, []) if !incoming.iter().any(is_labelled) => Role::End,
            (Look::Nothing, _, outgoing) => {
                around
                    .all()
                    .try_for_each(|line| line.refuse_clusters(self.text))?;
                let message = match outgoing {
                    [] => "a labelled edge ends in this invisible node: show it if it is a state",
                    _ => {
                        "several edges meet in this invisible node: show it if it is a state, \
                          or draw each transition as one edge"
                    }
                };
                return self.fault(node, message);
            }
        })
    }

    /// Bare text that points to a state may as well be a remark on it. Beside another start it
    /// stays a state, which nothing reaches, unless it says that it is a start.
    fn keep_bare_states(&mut self) {
        let starts = (0..self.roles.len()).filter(|&node| self.roles[node] == Role::Start);
        let starts = Vec::from_iter(starts);
        for &node in &starts {
            if self.looks[node] == Look::Bare && !self.says_start(node) && starts.len() > 1 {
                self.roles[node] = Role::State;
            }
        }
    }

    /// A line with all the pieces that continue it.
    fn whole(&self, first: &Line<'a>, around: &[Around<'_, 'a>]) -> Result<Line<'a>> {
        let mut line = first.clone();
        // A bend has one line in, so the path from a node that is none cannot close a cycle.
        while self.roles[line.to] == Role::Bend {
            line.refuse_odd(self.text, false)?;
            let next = around[line.to].outgoing[0];
            if line.caption.is_some() && next.caption.is_some() {
                let message = "this line has a second label after a bend: put all in one";
                return Err(self.text.fault(next.offset, message));
            }
            if line.caption.is_none() {
                (line.caption, line.offset) = (next.caption.clone(), next.offset);
            }
            (line.to, line.edge) = (next.to, next.edge);
        }
        Ok(line)
    }

    fn drawing(&self, lines: &[Line<'a>], around: &[Around<'_, 'a>]) -> Result<Drawing<'a>> {
        let is_state = |node: &usize| self.roles[*node] == Role::State;
        let mut drawing = Drawing {
            states: (0..self.roles.len()).filter(is_state).collect(),
            lines: Vec::new(),
            starts: Vec::new(),
            ends: HashSet::new(),
            doubts: Vec::new(),
            notes: Vec::new(),
        };
        for first in lines
            .iter()
            .filter(|line| self.roles[line.from] != Role::Bend)
        {
            let line = self.whole(first, around)?;
            match is_marker(self.graph, line.from) {
                true => line.refuse_clusters(self.text)?,
                false => line.refuse_odd(self.text, true)?,
            }
            match (self.roles[line.from], self.roles[line.to]) {
                (Role::State, Role::State) => drawing.lines.push(line),
                (Role::State, _) if line.caption.is_none() => drop(drawing.ends.insert(line.from)),
                (Role::Start, Role::State) => {
                    drawing.starts.push((line.from, line.to));
                    drawing
                        .doubts
                        .extend(self.doubt_about_start(&line, drawing.doubts.len()));
                }
                _ => return self.fault(line.to, "an edge ends in this invisible node: show it"),
            }
        }
        Ok(drawing)
    }

    /// A doubt if something is written on a start arrow or at its foot that may mean more.
    fn doubt_about_start(&self, line: &Line, index: usize) -> Option<Doubt> {
        let message = match event(line) {
            Some(event) => format!(
                "this arrow marks the initial state, so `{event:.60}` is no step: remove the \
                 label, or draw the arrow from a state"
            ),
            None if self.looks[line.from] == Look::Bare && !self.says_start(line.from) => {
                "this arrow comes from bare text, and is taken to mark the initial state: \
                 if it does, label that text `start`, and else give it a shape"
                    .to_owned()
            }
            None => return None,
        };
        Some(Doubt::new(
            Kind::StartLabel,
            placed(self.text, index, line.offset, &message),
        ))
    }
}

/// The label of a line, unless that only calls it a start.
fn event(line: &Line) -> Option<String> {
    let label = line.caption.as_ref().map(|caption| caption.lines.join(" "));
    label.filter(|label| !is_start_word(label))
}
