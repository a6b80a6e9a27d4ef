//! A state machine that is drawn by hand or by a tool.

use super::graph::Graph;
use super::reach::Reach;
use super::states::{self, State};
use super::tools::Tool;
use super::{arrows, merging, roles};
use crate::conversion::{Conversion, Options};
use crate::listing::{Edge, Listing};
use crate::text::Text;
use anyhow::Result;
use mucert_inputs::escape;
use mucert_vocabulary::conventions::ACCEPTING;

pub fn convert(text: &Text, mut graph: Graph, options: &Options) -> Result<Conversion> {
    let (lost, replaced) = merging::merge(text, &mut graph);
    let mut doubts = Vec::from_iter(lost);
    let (graph, tool) = (&graph, Tool::of(&graph));
    let mut drawing = roles::read(text, graph, tool)?;
    options.admit(&text.name, drawing.states.len() as u64)?;
    if drawing.states.is_empty() {
        return Err(text.fault(0, "this graph has no state: write an edge, as in `a -> b`"));
    }
    let mut notes = std::mem::take(&mut drawing.notes);
    doubts.append(&mut drawing.doubts);
    let current = tool
        .starts_at(graph)
        .filter(|node| drawing.states.contains(node));
    if let Some(node) = current.filter(|_| drawing.starts.is_empty()) {
        drawing.starts.push((node, node));
        let name = escape(graph.name_of(node));
        let note = format!("the machine starts at {name}, which is coloured as its current state");
        notes.extend(options.initial.is_none().then_some(note));
    }

    let states = states::read(text, graph, &drawing)?;
    let (mut arrows, about_labels) = arrows::read(text, &drawing.lines, tool, &mut notes)?;
    if options.for_comparison {
        arrows::respell(&mut arrows);
    } else if arrows::has_mixed_spacing(&arrows) {
        arrows::respell(&mut arrows);
        let note = "the labels differ in the spaces around their `/`: in formulas, write none";
        notes.push(note.to_owned());
    }
    let number = |node| drawing.states.get_index_of(node).expect("it is a state");
    let edges =
        (arrows.iter()).map(|arrow| (number(&arrow.from), &*arrow.label, number(&arrow.to)));
    let mut edges = Vec::from_iter(edges);

    let reach = Reach::new(text, graph, &drawing, &states, &edges);
    let initial = reach.initial(options.initial.as_deref(), &mut doubts)?;
    doubts.extend(reach.twins().into_iter().chain(reach.composite()));
    doubts.extend(about_labels);
    doubts.extend(states::inner_transitions(text, &states));

    let outputs = states::output_marks(&states);
    if options.for_comparison {
        doubts.extend(states::passed_over(text, &states, outputs.is_some()));
        edges.extend(marks(
            &states,
            &initial,
            outputs.as_deref().unwrap_or_default(),
        ));
    }
    let (columns, names) = states::columns(&states);
    let listing = Listing::new(states.len(), &initial, edges, columns)?;
    let mut conversion = Conversion::new(listing, "a state machine in DOT").with_names(&names);
    conversion.warnings = doubts;
    conversion.declared = replaced;
    // A comparison has no formula in which to write names.
    conversion.notes.retain(|_| !options.for_comparison);
    conversion.notes.extend(notes);
    Ok(conversion)
}

/// The transitions that show outputs and acceptance to a comparison, which sees only labels.
///
/// An output is a loop, so that a trace has the outputs along one path. Acceptance leads back to
/// the start: after a loop, a trace would tell what an accepting state can do next, and so tell a
/// nondeterministic automaton from a deterministic one with the same words.
fn marks<'a>(states: &[State], initial: &[usize], outputs: &'a [String]) -> Vec<Edge<'a>> {
    let start = match initial {
        [only] => *only,
        _ => Listing::added_start(states.len()),
    };
    let loops = outputs
        .iter()
        .enumerate()
        .map(|(state, output)| (state, &**output, state));
    let accepting = (0..states.len()).filter(|&state| states[state].accepting);
    loops
        .chain(accepting.map(|state| (state, ACCEPTING, start)))
        .collect()
}
