//! The edges that Graphviz draws as one: those with the same ends and the same `key`, and in a
//! `strict` graph all with the same ends.

use super::graph::{Attributes, Edge, Graph};
use crate::text::Text;
use mucert_vocabulary::doubt::{Doubt, Kind};
use std::collections::HashMap;
use std::collections::hash_map::Entry;

/// Leaves the edges that Graphviz draws. A later statement of an edge sets its own attributes on
/// the first, but no defaults. With `key` the author asks for that; `strict` is often only a tool's
/// default, so a label that is lost to it is a doubt.
///
/// Also returns the labels that `key` has replaced, which are thus no slips in a formula.
pub fn merge(text: &Text, graph: &mut Graph) -> (Option<Doubt>, Vec<String>) {
    let mut replaced = Vec::new();
    let (mut drawn, mut firsts, mut lost) = (Vec::<Edge>::new(), HashMap::new(), None);
    for edge in std::mem::take(&mut graph.edges) {
        let key_of = |edge: &Edge| {
            let key = edge.attributes.written("key");
            (key.filter(|key| key.offset > edge.offset)).map(|key| key.name().into_owned())
        };
        let key = key_of(&edge);
        if key.is_none() && !graph.is_strict {
            drawn.push(edge);
            continue;
        }
        let identity = (edge.from, edge.to, key.clone().filter(|_| !graph.is_strict));
        let first = match firsts.entry(identity) {
            Entry::Occupied(entry) => &mut drawn[*entry.get()],
            Entry::Vacant(entry) => {
                entry.insert(drawn.len());
                drawn.push(edge);
                continue;
            }
        };
        let label = |of: &Attributes| of.get("label").map(|label| label.name().into_owned());
        let labels = [label(&first.attributes), label(&edge.attributes)];
        let is_same = key.is_some() && key == key_of(first);
        if is_same || key.is_none() {
            first.attributes.set(&edge.attributes.after(edge.offset));
        }
        let kept = label(&first.attributes);
        let gone = labels
            .into_iter()
            .flatten()
            .filter(|label| Some(label) != kept.as_ref());
        match is_same {
            true => replaced.extend(gone),
            false => lost = lost.or(gone.map(|_| edge.offset).next()),
        }
    }
    graph.edges = drawn;
    let message = "a `strict` graph has one edge between two nodes, so a label is lost here: \
                   remove `strict` if both are transitions";
    let doubt = lost.map(|offset| Doubt::new(Kind::StrictGraph, text.fault(offset, message)));
    (doubt, replaced)
}
