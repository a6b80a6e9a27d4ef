//! The habits of the tools that draw state machines, where the drawing alone does not tell.

use super::graph::{Attributes, Graph};
use super::looks::Look;
use crate::text::Text;
use anyhow::Result;

/// What wrote a graph, by the names and colours that it always uses.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tool {
    Ragel,
    /// python-statemachine before version 3, which lists the ids of events with spaces between
    /// them.
    PythonStatemachine,
    /// Version 3 lists their names so, and a name may have spaces too.
    PythonStatemachine3,
    Pytransitions,
    Unknown,
}

impl Tool {
    pub fn of(graph: &Graph) -> Tool {
        let has = |name: &str, key, value| {
            let node = graph.nodes.get(name);
            node.is_some_and(|node| node.attributes.has(key, value))
        };
        let starts_a_name = |prefix| graph.nodes.keys().any(|name| name.starts_with(prefix));
        if has("ENTRY", "shape", "point") && graph.nodes.keys().all(|name| is_of_ragel(name)) {
            Tool::Ragel
        } else if graph.name == "list" && has("i", "fillcolor", "black") {
            Tool::PythonStatemachine
        } else if starts_a_name("__initial_") {
            Tool::PythonStatemachine3
        } else if graph
            .nodes
            .values()
            .any(|node| is_current(&node.attributes))
        {
            Tool::Pytransitions
        } else {
            Tool::Unknown
        }
    }

    /// Ragel has a point for each machine that can be called by name, and starts only at `ENTRY`.
    pub fn is_remark(self, node: &str) -> bool {
        self == Tool::Ragel && node.starts_with("en_")
    }

    /// pytransitions draws no start, but colours the state that the machine is in. That is the
    /// initial one unless it also colours the state or the edge by which it came there.
    pub fn starts_at(self, graph: &Graph) -> Option<usize> {
        let has_moved = graph
            .edges
            .iter()
            .any(|edge| edge.attributes.has("color", "blue"))
            || (graph.nodes.values()).any(|node| node.attributes.has("fillcolor", "azure"));
        let mut current =
            (0..graph.nodes.len()).filter(|&node| is_current(&graph.nodes[node].attributes));
        let only = current.next().filter(|_| current.next().is_none());
        only.filter(|_| self == Tool::Pytransitions && !has_moved)
    }
}

fn is_of_ragel(node: &str) -> bool {
    let mut prefixes = ["en_", "eof_", "err_", ""].into_iter();
    let mut numbers = prefixes
        .by_ref()
        .filter_map(|prefix| node.strip_prefix(prefix));
    node == "ENTRY" || numbers.any(|rest| rest.parse::<u64>().is_ok())
}

/// Whether pytransitions shows a node as the current state. Its double border means no more.
pub fn is_current(attributes: &Attributes) -> bool {
    let style = [
        ("color", "red"),
        ("fillcolor", "darksalmon"),
        ("peripheries", "2"),
    ];
    style.iter().all(|(key, value)| attributes.has(key, value))
}

/// Fails on a node that stands for something that a plain state machine does not have.
pub fn refuse(text: &Text, graph: &Graph, node: usize, look: Look) -> Result<()> {
    let attributes = &graph.nodes[node].attributes;
    let is_of_smcat = |kinds: &[&str]| {
        attributes.has("class", "state") && kinds.iter().any(|kind| attributes.has("class", kind))
    };
    // Spot numbers the points at which an edge goes to several states at once below zero.
    let is_universal = look == Look::Dot
        && graph.nodes.contains_key("I")
        && graph
            .name_of(node)
            .parse::<f64>()
            .is_ok_and(|number| number < 0.0);
    let message = if look == Look::Bar || is_of_smcat(&["fork", "join", "forkjoin"]) {
        "this node is a fork or a join, and states side by side are not supported: \
         draw a state for each combination"
    } else if is_of_smcat(&["history", "deephistory"]) {
        "this node is a history, which the model could not remember: \
         draw the states that it stands for"
    } else if is_universal {
        "an edge goes on from this point to several states at once: remove the alternation, \
         as with `autfilt --nba`"
    } else if (attributes.get("tooltip")).is_some_and(|tooltip| tooltip.text == "hidden successors")
    {
        "Spot has left out the states behind this node: print the automaton without a limit"
    } else {
        return Ok(());
    };
    Err(text.fault(graph.nodes[node].offset, message))
}
