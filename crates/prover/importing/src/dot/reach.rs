//! Where a drawn machine starts, and the doubts about what it reaches from there.

use super::arrows::{PLACED, placed};
use super::graph::Graph;
use super::roles::{Drawing, MARKER, is_start_word};
use super::states::State;
use crate::listing::Edge;
use crate::text::Text;
use anyhow::{Result, anyhow};
use indexmap::IndexSet;
use mucert_inputs::escape;
use mucert_vocabulary::count;
use mucert_vocabulary::doubt::{Doubt, Kind, shell_word};
use petgraph::unionfind::UnionFind;
use std::collections::HashMap;

/// The states of a drawing, by their index, and the edges between them.
pub struct Reach<'a> {
    text: &'a Text,
    graph: &'a Graph<'a>,
    drawing: &'a Drawing<'a>,
    states: &'a [State<'a>],
    successors: Vec<Vec<usize>>,
}

impl<'a> Reach<'a> {
    pub fn new(
        text: &'a Text,
        graph: &'a Graph<'a>,
        drawing: &'a Drawing<'a>,
        states: &'a [State<'a>],
        edges: &[Edge],
    ) -> Self {
        let mut successors = vec![Vec::new(); states.len()];
        (edges.iter()).for_each(|&(from, _, to)| successors[from].push(to));
        Reach {
            text,
            graph,
            drawing,
            states,
            successors,
        }
    }

    /// The initial states, of which `given` names the one that the user chose.
    pub fn initial(&self, given: Option<&str>, doubts: &mut Vec<Doubt>) -> Result<Vec<usize>> {
        let marked = self.pointed_to(|_| true);
        let initial = match given {
            Some(name) => self.find(name)?,
            None if marked.is_empty() => {
                doubts.extend(self.no_start());
                return Ok(vec![0]);
            }
            None => marked.clone(),
        };
        doubts.extend(self.two_machines());
        doubts.extend(self.unreached(initial.iter().chain(&marked)));
        Ok(initial)
    }

    fn index(&self, node: usize) -> usize {
        self.drawing
            .states
            .get_index_of(&node)
            .expect("it is a state")
    }

    /// The states that the start arrows from some nodes point to.
    fn pointed_to(&self, from: impl Fn(usize) -> bool) -> Vec<usize> {
        let starts = self.drawing.starts.iter().filter(|start| from(start.0));
        Vec::from_iter(IndexSet::<_>::from_iter(
            starts.map(|start| self.index(start.1)),
        ))
    }

    /// The state with this name, or else the only one with this label, or else those that the start
    /// of this name points to.
    fn find(&self, name: &str) -> Result<Vec<usize>> {
        let states = self.states;
        let mut labelled = (0..states.len()).filter(|&state| states[state].label == name);
        let only = labelled.next().filter(|_| labelled.next().is_none());
        if let Some(state) = states.iter().position(|state| state.name == name).or(only) {
            return Ok(vec![state]);
        }
        let behind = self.pointed_to(|node| self.graph.name_of(node) == name);
        if !behind.is_empty() {
            return Ok(behind);
        }
        let some: Vec<_> = states
            .iter()
            .take(8)
            .map(|state| shell_word(state.name))
            .collect();
        let more = if some.len() < states.len() {
            ", …"
        } else {
            ""
        };
        let (file, some) = (&self.text.name, some.join(", "));
        Err(anyhow!(escape(&format!(
            "{file} has no state {name} to start at: its states are {some}{more}"
        ))))
    }

    /// Marks all that a state reaches, and returns how many of them were not marked before.
    fn visit(&self, from: usize, seen: &mut [bool]) -> usize {
        let (mut open, mut found) = (vec![from], 0);
        while let Some(state) = open.pop() {
            if !std::mem::replace(&mut seen[state], true) {
                found += 1;
                open.extend(&self.successors[state]);
            }
        }
        found
    }

    /// States from which all that are not `seen` are reached, and none from another, each with the
    /// number of states that it is the first to reach, itself included.
    fn roots(&self, mut seen: Vec<bool>) -> Vec<(usize, usize)> {
        let mut again = seen.clone();
        let all = 0..self.states.len();
        let firsts = Vec::from_iter(all.filter(|&state| self.visit(state, &mut seen) > 0));
        // One of these can be reached only from a later one.
        let roots = firsts
            .into_iter()
            .rev()
            .map(|state| (state, self.visit(state, &mut again)));
        let mut roots = Vec::from_iter(roots.filter(|(_, size)| *size > 0));
        roots.reverse();
        roots
    }

    /// Whether a state is blank or says `start`, and has only arrows without a label that leave it.
    /// As the initial state, it would put a silent step before all others.
    fn may_be_marker(&self, state: usize) -> bool {
        let (node, label) = (self.drawing.states[state], &self.states[state].label);
        let mut lines = self.drawing.lines.iter();
        (label.is_empty() || is_start_word(label))
            && !self.successors[state].is_empty()
            && lines.all(|line| line.to != node && (line.from != node || line.caption.is_none()))
    }

    fn no_start(&self) -> Option<Doubt> {
        let states = self.states;
        if states.len() == 1 {
            return None;
        }
        let named = states.iter().position(|state| is_start_word(&state.label));
        let roots = self.roots(vec![false; states.len()]).into_iter().rev();
        let widest = roots
            .max_by_key(|(_, size)| *size)
            .map_or(0, |(state, _)| state);
        let index = named.unwrap_or(widest);
        let likely = &states[index];
        let as_marker = match self.may_be_marker(index) {
            true => format!(
                "if this node only marks it, add `{} [shape=point]` to the graph; ",
                quoted(likely.name)
            ),
            false => String::new(),
        };
        let option = if likely.name.starts_with('-') {
            "--initial="
        } else {
            "--initial "
        };
        let message = format!(
            "no start is drawn: {as_marker}if the machine starts at this node, add \
             `{MARKER} -> {}` to the graph, or give `{option}{}`. With a waiver it starts at the \
             first node, {}",
            quoted(likely.name),
            shell_word(likely.name),
            quoted(states[0].name),
        );
        Some(Doubt::new(
            Kind::NoStart,
            self.text.fault(likely.offset, message),
        ))
    }

    /// Start arrows in different clusters or to parts that no edge joins.
    fn two_machines(&self) -> Option<Doubt> {
        let mut parts = UnionFind::new(self.states.len());
        for (from, successors) in self.successors.iter().enumerate() {
            successors.iter().for_each(|&to| _ = parts.union(from, to));
        }
        let place = |&(marker, state): &(usize, usize)| {
            let clusters = [marker, state].map(|node| self.graph.nodes[node].cluster);
            (parts.find(self.index(state)), clusters)
        };
        let (first, others) = self.drawing.starts.split_first()?;
        let is_apart = |start: &&(usize, usize)| start.1 != first.1 && place(start) != place(first);
        let second = others.iter().find(is_apart)?;
        let [one, other] = [first, second].map(|start| quoted(self.graph.name_of(start.1)));
        let message = format!(
            "{one} and {other} start two machines, and the model runs one at a time, not both \
             side by side or one within the other: draw them as one machine, or each in a file"
        );
        let text = self.text.fault(self.graph.nodes[second.0].offset, message);
        Some(Doubt::new(Kind::TwoMachines, text))
    }

    /// A doubt for each node that nothing reaches, unless it lies behind another such.
    fn unreached<'i>(&self, starts: impl Iterator<Item = &'i usize>) -> Vec<Doubt> {
        let mut seen = vec![false; self.states.len()];
        starts.for_each(|&state| _ = self.visit(state, &mut seen));
        let doubt = |(index, (root, size)): (usize, (usize, usize))| {
            let state = &self.states[root];
            let behind = match size - 1 {
                0 => String::new(),
                more => format!(" and {} behind it", count(more, "node", "nodes")),
            };
            let mend = match (index < PLACED)
                .then(|| self.near(state.name, &seen))
                .flatten()
            {
                Some(near) => format!("if it is {}, spell both alike", quoted(near)),
                None => "draw the edge that leads to it, or remove it".to_owned(),
            };
            let message = format!("nothing reaches {}{behind}: {mend}", quoted(state.name));
            Doubt::new(
                Kind::Unreached,
                placed(self.text, index, state.offset, &message),
            )
            .about(state.name)
        };
        let roots = self.roots(seen.clone());
        roots.into_iter().enumerate().map(doubt).collect()
    }

    /// The name of a reached state that this one may be a slip for.
    fn near(&self, name: &str, seen: &[bool]) -> Option<&str> {
        let reached = self
            .states
            .iter()
            .zip(seen)
            .filter(|(_, is_seen)| **is_seen)
            .map(|(state, _)| state.name);
        let slips = reached.filter_map(|other| Some((slips(name, other)?, other)));
        slips
            .min_by_key(|(count, _)| *count)
            .map(|(_, other)| other)
    }

    /// A slip in the target of an edge leaves all nodes reached, and makes one more without a way
    /// out. This is a doubt for each such node that differs from another only in case and signs.
    pub fn twins(&self) -> Vec<Doubt> {
        let is_stuck =
            |state: usize| self.successors[state].is_empty() && !self.states[state].accepting;
        let (stuck, going): (Vec<_>, Vec<_>) =
            (0..self.states.len()).partition(|&state| is_stuck(state));
        let going = going.into_iter().map(|state| self.states[state].name);
        let going = HashMap::<_, _>::from_iter(going.map(|name| (folded(name), name)));
        let twins = stuck
            .into_iter()
            .map(|state| &self.states[state])
            .filter_map(|state| {
                let letters = state.name.chars().filter(|c| c.is_alphabetic()).count();
                Some((
                    state,
                    *going.get(&folded(state.name)).filter(|_| letters > 2)?,
                ))
            });
        let doubt = |(index, (state, twin)): (usize, (&State, &str))| {
            let message = format!(
                "{} has no way out, and is another node than {}: if they are one, spell both alike",
                quoted(state.name),
                quoted(twin)
            );
            Doubt::new(
                Kind::SimilarNode,
                placed(self.text, index, state.offset, &message),
            )
            .about(state.name)
        };
        twins.enumerate().map(doubt).collect()
    }

    /// A cluster that has the name of a node outside it holds that state's substates.
    pub fn composite(&self) -> Option<Doubt> {
        let mut clusters = self.graph.clusters.iter().enumerate();
        let (name, node) = clusters.find_map(|(cluster, name)| {
            let name = name
                .strip_prefix("cluster_")
                .filter(|rest| rest.parse::<u64>().is_err())?;
            let node = self.graph.nodes.get(name)?;
            let is_anchor = node.attributes.has("shape", "point");
            (is_anchor || node.cluster != Some(cluster)).then_some((name, node))
        })?;
        let message = format!(
            "{} looks like a state with substates, but its edges do not apply to them in the \
             model: draw an edge for each substate",
            quoted(name)
        );
        Some(Doubt::new(
            Kind::CompositeState,
            self.text.fault(node.offset, message),
        ))
    }
}

/// A name without what is easily written otherwise: case, and the signs between words.
fn folded(name: &str) -> String {
    name.to_lowercase().replace(['_', '-', ' '], "")
}

/// How many slips make one name of the other, if they are few. `s1` is no slip for `s2`.
fn slips(one: &str, other: &str) -> Option<usize> {
    const LONGEST: usize = 100;
    let digits = |name: &str| name.replace(|c: char| !c.is_ascii_digit(), "");
    if one.len().max(other.len()) > LONGEST || digits(one) != digits(other) {
        return None;
    }
    let slips = strsim::osa_distance(&folded(one), &folded(other));
    (slips <= (one.chars().count() / 4).min(2)).then_some(slips)
}

/// A name as it is written in DOT.
fn quoted(name: &str) -> String {
    let is_word = name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
        && !super::syntax::is_keyword(name);
    match is_word
        || name
            .parse::<u64>()
            .is_ok_and(|number| number.to_string() == name)
    {
        true => name.to_owned(),
        false => format!("\"{}\"", name.replace('"', "\\\"")),
    }
}
