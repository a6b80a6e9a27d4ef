//! What is drawn for each state, and the parameters that it becomes.

use super::arrows::placed;
use super::graph::{Attributes, Graph, Id};
use super::labels::{self, Owner};
use super::roles::Drawing;
use super::{looks, tools};
use crate::listing::Column;
use crate::names::Names;
use crate::text::Text;
use anyhow::Result;
use indexmap::IndexSet;
use mucert_vocabulary::conventions::{NODE, NODE_NAME, OUTPUT_SORT, output_mark};
use mucert_vocabulary::doubt::{Doubt, Kind};
use mucert_vocabulary::mealy;

/// What UML writes before the `/` of an action in a state that no event sets off.
const OWN_ACTIONS: [&str; 6] = ["entry", "enter", "exit", "do", "onentry", "onexit"];

pub struct State<'a> {
    pub name: &'a str,
    pub label: String,
    /// Where it is first named.
    pub offset: usize,
    attributes: &'a Attributes<'a>,
    /// Its lines after the first, in whatever field.
    further: Vec<String>,
    /// Of a Moore machine, whose states are records `name|output`.
    output: Option<String>,
    pub accepting: bool,
}

pub fn read<'a>(text: &Text, graph: &'a Graph<'a>, drawing: &Drawing) -> Result<Vec<State<'a>>> {
    let is_moore = graph
        .nodes
        .values()
        .any(|node| looks::is_record(&node.attributes));
    let state = |node: &usize| {
        let mut state = State::new(text, graph, *node, is_moore)?;
        state.accepting |= drawing.ends.contains(node);
        Ok(state)
    };
    drawing.states.iter().map(state).collect()
}

impl<'a> State<'a> {
    fn new(text: &Text, graph: &'a Graph<'a>, node: usize, is_moore: bool) -> Result<Self> {
        let (name, attributes) = (graph.name_of(node), &graph.nodes[node].attributes);
        let owner = Owner::Node(graph, node);
        // A node has one shape, so among records an accepting state has only the label of one.
        let has_fields = |label: &Id| {
            looks::is_record(attributes)
                || is_moore && label.text.contains('|') && !label.text.contains('<')
        };
        let (lines, output) = match attributes.get("label") {
            Some(label) if has_fields(label) => labels::fields(text, label, owner)?,
            Some(label) => (labels::lines(text, label, owner)?, None),
            None => (vec![name.to_owned()], None),
        };
        let is_double = match looks::number(attributes, "peripheries") {
            Some(borders) => borders == 2.0 && !tools::is_current(attributes),
            None => attributes.has("shape", "doublecircle"),
        };
        let further = lines.iter().skip(1).chain(output.iter().flatten());
        Ok(State {
            name,
            label: lines.join(" "),
            offset: graph.nodes[node].offset,
            attributes,
            further: further.cloned().collect(),
            output: output.map(|lines| lines.join(" ")),
            accepting: is_double,
        })
    }

    /// The event of a line `event / action`, with which UML draws a transition that stays inside.
    fn inner_event(&self) -> Option<&str> {
        let fields = self.further.iter().flat_map(|line| line.split('|'));
        let events = fields.filter_map(|field| field.split_once("/ "));
        let mut events =
            events.map(|(event, _)| event.trim_matches(|c: char| c.is_whitespace() || c == '{'));
        events.find(|event| {
            let letters = event.replace(|c: char| !c.is_alphabetic(), "");
            let name = event.split(" [").next().unwrap_or_default();
            !letters.is_empty()
                && !name.contains(' ')
                && !OWN_ACTIONS
                    .iter()
                    .any(|action| action.eq_ignore_ascii_case(&letters))
        })
    }
}

/// A doubt for each state that has a transition written in it.
pub fn inner_transitions(text: &Text, states: &[State]) -> Vec<Doubt> {
    let inner = states
        .iter()
        .filter_map(|state| Some((state, state.inner_event()?)));
    let doubt = |(index, (state, event)): (usize, (&State, &str))| {
        let message = format!(
            "`{event:.60}` is written in this state, and so is no transition: \
             if it is an event that the state takes, draw a loop for it"
        );
        Doubt::new(
            Kind::InnerEvent,
            placed(text, index, state.offset, &message),
        )
        .about(state.name)
    };
    inner.enumerate().map(doubt).collect()
}

/// For a Moore machine, the label that shows each state's output to a comparison. The outputs are
/// in records, or else every state is labelled `name / output`.
pub fn output_marks(states: &[State]) -> Option<Vec<String>> {
    if states.iter().any(|state| state.output.is_some()) {
        let mark = |state: &State| {
            let fields = state.output.as_deref().unwrap_or_default().split('|');
            output_mark(&Vec::from_iter(fields.map(str::trim)).join("|"))
        };
        return Some(states.iter().map(mark).collect());
    }
    let mark = |state: &State| {
        let [_, output] = mealy::sides(&state.label).filter(|_| state.further.is_empty())?;
        Some(output_mark(output.trim()))
    };
    states.iter().map(mark).collect()
}

/// A doubt if something else is drawn for a state than its name, its output and whether it accepts.
pub fn passed_over(text: &Text, states: &[State], has_outputs: bool) -> Option<Doubt> {
    let (state, what) = states.iter().find_map(|state| {
        let says_more = !state.further.is_empty()
            || state.label != state.name && state.label.contains(['/', '|', '=']);
        let borders = looks::number(state.attributes, "peripheries").unwrap_or_default();
        let shapes = ["doubleoctagon", "tripleoctagon"];
        let is_set = |key| {
            let value = state
                .attributes
                .get(key)
                .map(|value| value.text.to_lowercase());
            value.is_some_and(|word| !["false", "no", "0"].contains(&&*word))
        };
        if !has_outputs && says_more {
            Some((state, "the label of this state is more than a name"))
        } else if state.attributes.get("xlabel").is_some() {
            Some((state, "this state has an `xlabel`"))
        } else if borders > 2.0
            || shapes
                .iter()
                .any(|shape| state.attributes.has("shape", shape))
        {
            Some((state, "this state has several borders"))
        } else if state.attributes.has("style", "accepting") && !state.accepting {
            Some((state, "this state has dot2tex's style `accepting`"))
        } else if (is_set("accepting") || is_set("final")) && !state.accepting {
            Some((state, "this state accepts only by an attribute"))
        } else if !has_outputs && state.attributes.get("output").is_some() {
            Some((state, "this state has an attribute `output`"))
        } else {
            None
        }
    })?;
    let message = format!(
        "{what}, which a comparison does not see: draw an accepting state as a `doublecircle`, \
         and an output as a record `name|output`"
    );
    let text = text.fault(state.offset, message);
    Some(Doubt::new(Kind::IgnoredParameters, text))
}

/// `state`, and those of `label`, `output` and `accepting` that tell something more.
pub fn columns(states: &[State]) -> (Vec<Column>, Names) {
    let mut texts = vec![(
        "state",
        NODE,
        states.iter().map(|state| state.name).collect::<Vec<_>>(),
    )];
    if states.iter().any(|state| state.label != state.name) {
        texts.push((
            "label",
            "Label",
            states.iter().map(|state| &*state.label).collect(),
        ));
    }
    if states.iter().any(|state| state.output.is_some()) {
        let outputs = states
            .iter()
            .map(|state| state.output.as_deref().unwrap_or_default());
        texts.push(("output", OUTPUT_SORT, outputs.collect()));
    }
    let has_accepting = states.iter().any(|state| state.accepting);

    // A formula cannot compare a number with a name, so numbers stay only among numbers.
    let is_number = |text: &&str| {
        text.parse::<i64>()
            .is_ok_and(|number| number.to_string() == **text)
    };
    let numeric: Vec<bool> = texts
        .iter()
        .map(|(_, _, values)| values.iter().all(is_number))
        .collect();
    let named = texts
        .iter()
        .zip(&numeric)
        .filter(|(_, is_numeric)| !**is_numeric);
    let constants: IndexSet<&str> = named
        .flat_map(|(column, _)| column.2.iter().copied())
        .collect();
    let mut names = Names::default();
    for parameter in texts
        .iter()
        .map(|column| column.0)
        .chain(has_accepting.then_some("accepting"))
    {
        names.give(parameter);
    }
    let spelt = names.give_all(&Vec::from_iter(constants.iter().copied()));

    let mut columns = Vec::new();
    for ((name, sort, values), numeric) in texts.iter().zip(numeric) {
        let value = |text: &&str| match constants.get_index_of(text).filter(|_| !numeric) {
            Some(index) => spelt[index].clone(),
            None => (*text).to_owned(),
        };
        columns.push(Column::new(name, sort, values.iter().map(value)));
        if *name == "state" && values.iter().any(|text| value(text) != *text) {
            let shown = values
                .iter()
                .map(|text| text.replace('"', "'").replace(char::is_control, " "));
            columns.push(Column::new(NODE_NAME, "Text", shown));
        }
    }
    if has_accepting {
        let values = states.iter().map(|state| state.accepting.to_string());
        columns.push(Column::new("accepting", "Bool", values));
    }
    (columns, names)
}
