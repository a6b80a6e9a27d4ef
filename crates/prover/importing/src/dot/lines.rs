//! The edges that show, each with the text that is written on it.

use super::graph::{Edge, Graph};
use super::labels::{self, Owner};
use super::looks;
use crate::text::Text;
use anyhow::Result;

pub const PROBABILISTIC: &str = "this edge has a probability, and probabilistic models are not \
                                 supported: remove the probabilities to treat them as choices";

/// What is written on an edge.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Caption {
    /// At least one.
    pub lines: Vec<String>,
    pub is_html: bool,
    pub is_table: bool,
}

#[derive(Clone)]
pub struct Line<'a> {
    pub from: usize,
    pub to: usize,
    pub caption: Option<Caption>,
    /// Where messages point: to its label, or else its arrow.
    pub offset: usize,
    /// Of a line in several pieces, the last.
    pub edge: &'a Edge<'a>,
}

impl<'a> Line<'a> {
    /// `None` if the edge only steers the layout.
    pub fn new(text: &Text, graph: &'a Graph<'a>, edge: &'a Edge<'a>) -> Result<Option<Self>> {
        let (mut caption, mut offset) = (None, edge.offset);
        for key in ["label", "xlabel", "taillabel", "headlabel"] {
            let Some(label) = edge.attributes.get(key) else {
                continue;
            };
            let lines = labels::lines(text, label, Owner::Edge(graph, edge))?;
            if lines.is_empty() {
                continue;
            } else if caption.is_some() {
                let message = "this edge has two labels: put all in `label`";
                return Err(text.fault(label.offset, message));
            }
            offset = label.offset;
            caption = Some(Caption {
                lines,
                is_html: label.is_html,
                is_table: labels::is_table(label),
            });
        }
        if !looks::is_hidden(graph, edge) {
            return Ok(Some(Line {
                from: edge.from,
                to: edge.to,
                caption,
                offset,
                edge,
            }));
        }
        // smcat hangs the text of a choice on a clear loop.
        match caption.filter(|_| !edge.attributes.has("class", "state")) {
            Some(_) => Err(text.fault(
                offset,
                "this edge is invisible but has a label: show it, or remove the label",
            )),
            None => Ok(None),
        }
    }

    /// The arrow from a node whose name says that it marks a start. Its look and label do not
    /// count.
    pub fn of_marker(edge: &'a Edge<'a>) -> Self {
        Line {
            from: edge.from,
            to: edge.to,
            caption: None,
            offset: edge.offset,
            edge,
        }
    }

    /// Whether it looks like a line that ties a remark to something, and not like an arrow.
    pub fn is_connector(&self) -> bool {
        looks::is_headless(self.edge) || looks::is_broken(self.edge) && self.caption.is_none()
    }

    fn refuse(&self, text: &Text, keys: &[&str], message: &str) -> Result<()> {
        match keys.iter().find_map(|key| self.edge.attributes.get(key)) {
            Some(value) => Err(text.fault(value.offset, message)),
            None => Ok(()),
        }
    }

    /// Fails if it is drawn to or from the border of a cluster.
    pub fn refuse_clusters(&self, text: &Text) -> Result<()> {
        let message = "this edge is drawn to or from a whole cluster, and composite states are \
                       not supported: write an edge for each of its nodes";
        self.refuse(text, &["ltail", "lhead"], message)
    }

    /// Fails unless it is drawn from one of its nodes to the other. Only the last piece of a line
    /// needs a head.
    pub fn refuse_odd(&self, text: &Text, is_last: bool) -> Result<()> {
        let has_dir = |value| self.edge.attributes.has("dir", value);
        self.refuse(text, &["prob", "probability"], PROBABILISTIC)?;
        if !has_dir("forward") && (is_last || !has_dir("none")) {
            let message = "this edge is drawn in another direction than it is written: \
                           remove `dir`, and write an edge for each transition";
            self.refuse(text, &["dir"], message)?;
        }
        if is_last && self.caption.is_none() && looks::is_headless(self.edge) {
            let message = "this line has neither a head nor a label: remove `arrowhead` if it is \
                           a transition, or add `style=invis` if it is none";
            self.refuse(text, &["arrowhead"], message)?;
        }
        self.refuse_clusters(text)
    }
}
