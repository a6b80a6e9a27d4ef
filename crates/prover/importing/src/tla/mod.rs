//! The state graph that TLC writes for `-dump dot,actionlabels`.
//!
//! Under `WF_vars(Next)`, a behaviour stutters for ever only where no step changes a variable, and
//! no property of TLA+ can tell other stuttering. So a step from a state to itself is dropped if
//! the state has a real one, which is also what `WF_vars(A)` counts as enabled. Where all steps
//! stutter, one loop stays, as TLC reports no deadlock there.

mod parameters;
mod states;
mod style;
mod syntax;
mod terms;
mod value;

use super::conversion::{Conversion, Options};
use super::dot::graph::Graph;
use super::listing::{Edge, Listing};
use super::names::Names;
use super::pitfalls::Pitfalls;
use super::text::Text;
use anyhow::{Result, anyhow};
use indexmap::{IndexMap, IndexSet};
use mucert_inputs::escape;
use mucert_vocabulary::conventions::STUTTER;
use mucert_vocabulary::doubt::{Doubt, Kind};
use mucert_vocabulary::start;
use mucert_vocabulary::{clip, count};
use states::{States, shown};
use style::Style;
use terms::Terms;
use value::Value;

/// The label of a step in a graph that was dumped without `actionlabels`.
const UNNAMED: &str = "Next";

type Action = (String, Vec<Value>);

/// Whether TLC wrote a graph.
pub(super) fn is_dump(graph: &Graph) -> bool {
    graph.name == "DiskGraph"
}

/// Takes the legend off a dump. It only names the colours of the edges, and some versions of TLC
/// write names in it that are not DOT.
pub(super) fn drop_legend(text: &mut Text) {
    let content = &mut text.content;
    let start = content.rfind("\nsubgraph cluster_legend {");
    let heading = content.trim_start().trim_start_matches("strict ");
    let Some(start) = start.filter(|_| heading.starts_with("digraph DiskGraph {")) else {
        return;
    };
    let entries = content[start + 1..].trim_end().strip_suffix("}}");
    let is_entry = |line: &str| line.ends_with(']') && !line.contains("->");
    if entries.is_some_and(|legend| legend.lines().skip(1).all(is_entry)) {
        content.replace_range(start.., "\n}");
    }
}

pub(super) fn convert(text: &Text, graph: &Graph, options: &Options) -> Result<Conversion> {
    // A state is named by its fingerprint. The other nodes are those of the legend.
    let is_state = |node: &usize| graph.name_of(*node).parse::<i64>().is_ok();
    let nodes: IndexSet<usize> = (0..graph.nodes.len()).filter(is_state).collect();
    options.admit(&text.name, nodes.len() as u64)?;
    let initial = initial(text, graph, &nodes, options)?;
    let states = States::read(text, nodes.iter().map(|&node| &graph.nodes[node]))?;
    let mut actions = IndexMap::new();
    let steps = steps(text, graph, &nodes, &mut actions)?;

    let mut names = Names::default();
    let parts = parameters::parts(states.variables(), &mut names);
    let arguments = actions
        .values()
        .flat_map(|(_, arguments): &Action| arguments);
    let terms = Terms::new(states.values().chain(arguments), &mut names);

    let (mut columns, mut notes) = (Vec::new(), Vec::new());
    let (mut mixed, inventory) = (Vec::new(), terms.inventory());
    let mut pitfalls = Pitfalls::default();
    for part in &parts {
        match part.column(&terms, inventory.as_deref(), &mut pitfalls) {
            Some((column, is_mixed)) => {
                columns.push(column);
                mixed.extend(is_mixed.then_some(&*part.name));
            }
            None => notes.push(format!(
                "{} has too many values, so use its parts",
                part.name
            )),
        }
    }
    if let Some(first) = mixed.first() {
        notes.push(format!(
            "values of different kinds occur in {}: test them with `{first} in {{…}}`, not with `==`",
            clip(&mixed.join(", "), 100)
        ));
    }
    let labels = labels(&actions, &terms, &mut pitfalls);
    let (edges, stuck) = without_stuttering(nodes.len(), &steps, &labels);
    let listing = Listing::new(nodes.len(), &initial, edges, columns)?;
    let mut conversion = Conversion::new(listing, "a state graph of TLC").with_names(&names);
    conversion.notes.extend(notes);
    conversion.warnings.push(doubt(text, stuck));
    pitfalls.hidden = states.hidden();
    conversion.pitfalls = Some(pitfalls.into());
    Ok(conversion)
}

/// What only the user can know of a dump. `stuck` states have no step.
fn doubt(text: &Text, stuck: usize) -> Doubt {
    let mut message = format!(
        "{} is a dump of TLC, and nothing in it shows that it is the whole graph\n  \
         by the waiver you vouch that TLC finished without an error, and ran without CONSTRAINT, \
         ACTION_CONSTRAINT, SYMMETRY, VIEW, ALIAS and the dump option `strict`\n  \
         the verdict assumes WF_vars(Next), whatever fairness the specification has",
        escape(&text.name)
    );
    if stuck > 0 {
        let stuck = count(stuck, "state has", "states have");
        message += &format!("\n  {stuck} no step, as where TLC stopped or a constraint cut");
    }
    Doubt::new(Kind::TlcDump, message)
}

fn labels(actions: &IndexMap<&str, Action>, terms: &Terms, pitfalls: &mut Pitfalls) -> Vec<String> {
    let mut style = Style::default();
    for (name, arguments) in actions.values() {
        (arguments.iter().zip(0..))
            .for_each(|(argument, index)| style.add((name, index), argument));
    }
    let mut labels = Vec::new();
    for (name, arguments) in actions.values() {
        let shapes = pitfalls.arguments.entry(name.clone()).or_default();
        for (value, index) in arguments.iter().zip(0..) {
            style::add_shapes(value, style.top((name, index)), false, shapes);
        }
        let term = |(argument, index)| terms.term(argument, style.top((name, index))).0;
        let all = Vec::from_iter(arguments.iter().zip(0..).map(term));
        labels.push(match all.is_empty() {
            true => name.clone(),
            false => format!("{name}({})", all.join(", ")),
        });
    }
    labels
}

fn initial(
    text: &Text,
    graph: &Graph,
    nodes: &IndexSet<usize>,
    options: &Options,
) -> Result<Vec<usize>> {
    let attributes = |state: usize| &graph.nodes[nodes[state]].attributes;
    let all = 0..nodes.len();
    if let Some(colour) = all
        .clone()
        .find_map(|node| attributes(node).get("fillcolor"))
    {
        let message = "this state is outside the model's constraints: dump without `constrained`";
        return Err(text.fault(colour.offset, message));
    }
    let initial: Vec<usize> = match &options.initial {
        Some(name) => all
            .filter(|&node| graph.name_of(nodes[node]) == name)
            .collect(),
        None => all
            .filter(|&node| attributes(node).has("style", "filled"))
            .collect(),
    };
    match (&options.initial, initial.is_empty()) {
        (Some(name), true) => Err(anyhow!(escape(&format!(
            "{} has no node {name} to start at: give a state's fingerprint",
            text.name
        )))),
        (None, true) => Err(text.fault(
            0,
            "TLC marked no initial state here: give the state graph, not the `_liveness` one",
        )),
        _ => Ok(initial),
    }
}

/// The source, the index among `actions` and the target of each step.
fn steps<'a>(
    text: &Text,
    graph: &'a Graph,
    nodes: &IndexSet<usize>,
    actions: &mut IndexMap<&'a str, Action>,
) -> Result<Vec<(usize, usize, usize)>> {
    let mut steps = Vec::new();
    for edge in &graph.edges {
        let [Some(from), Some(to)] = [edge.from, edge.to].map(|end| nodes.get_index_of(&end))
        else {
            return Err(text.fault(
                edge.offset,
                "in a graph called DiskGraph, which is TLC's, every state is a number",
            ));
        };
        // These show that any state may stutter, and are no steps of `Next`.
        if from == to && edge.attributes.has("style", "dashed") {
            continue;
        }
        let label = edge.attributes.get("label");
        let entry = actions.entry(label.map_or(UNNAMED, |label| &label.text));
        steps.push((from, entry.index(), to));
        if let indexmap::map::Entry::Vacant(entry) = entry {
            let written = label.map_or(UNNAMED.to_owned(), shown);
            let fault = |message: &str| {
                text.fault(label.map_or(edge.offset, |label| label.offset), message)
            };
            let (name, arguments) = syntax::action(&written).map_err(|cause| fault(&cause))?;
            if [start::LABEL, STUTTER].contains(&name) {
                return Err(fault("this action's name is reserved: rename it"));
            }
            entry.insert((name.to_owned(), arguments));
        }
    }
    Ok(steps)
}

/// The transitions, each once, and the number of deadlocks.
fn without_stuttering<'a>(
    states: usize,
    steps: &[(usize, usize, usize)],
    labels: &'a [String],
) -> (Vec<Edge<'a>>, usize) {
    let (mut moves, mut loops, mut edges) =
        (vec![false; states], vec![false; states], IndexSet::new());
    for &(from, action, to) in steps {
        if from == to {
            loops[from] = true;
        } else {
            moves[from] = true;
            edges.insert((from, &*labels[action], to));
        }
    }
    let (stuttering, stuck): (Vec<_>, Vec<_>) = (0..states)
        .filter(|&state| !moves[state])
        .partition(|&state| loops[state]);
    let loops = stuttering.into_iter().map(|state| (state, STUTTER, state));
    (edges.into_iter().chain(loops).collect(), stuck.len())
}
