//! Place/transition nets in PNML, and their reachability graphs.
//!
//! | stage | files |
//! |---|---|
//! | text → net | `xml`, `vocabulary`, `reader`, `annotations`, `drawing`, `net` |
//! | net → graph | `markings`, `firing`, `index`, `expansion`, `graph`, `explorer` |
//! | or proof that there is no end | `pump`, `probe`, `watch` |
//! | graph → text | `values`, `writer` |

mod annotations;
mod drawing;
mod expansion;
mod explorer;
mod firing;
mod graph;
mod index;
mod markings;
mod net;
mod probe;
mod pump;
mod reader;
mod values;
mod vocabulary;
mod watch;
mod writer;
mod xml;

use super::conversion::{Conversion, Options};
use super::names::Names;
use super::text::Text;
use super::wording::{NetNames, Wording};
use anyhow::{Context, Result};
use indicatif::ProgressBar;
use mucert_inputs::Error;
use mucert_vocabulary::doubt::{Doubt, Kind};
use net::Net;
use reader::Read;
use std::collections::HashSet;
use std::num::NonZeroUsize;
use std::thread::available_parallelism;

/// Explores the net in a file's bytes. `progress` counts the states found.
pub(super) fn convert(
    name: &str,
    bytes: &[u8],
    options: &Options,
    progress: &ProgressBar,
) -> Result<Conversion> {
    let text = Text::decode(name, bytes, xml::charset(bytes).as_deref())?;
    let conversion = explore(&text, options, progress);
    conversion.map_err(|error| match error.downcast::<Error>() {
        Ok(limit) => anyhow::anyhow!("{}: {limit}", mucert_inputs::escape(name)),
        Err(error) => error,
    })
}

fn explore(text: &Text, options: &Options, progress: &ProgressBar) -> Result<Conversion> {
    let Read {
        drawing,
        annotations,
        mut doubts,
    } = reader::read(text)?;
    let net = drawing.into_net(text)?;

    let threads = options.threads.or(available_parallelism().ok());
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(threads.map_or(1, NonZeroUsize::get).min(explorer::SHARES))
        .build()
        .context("cannot start the threads that explore the net: lower --threads")?;
    let graph = pool.install(|| explorer::explore(&net, text, options, progress))?;

    doubts.extend(doubt_about_tokens(&net, &graph, text));
    let mut labels = Vec::from_iter(net.transitions.iter().map(|transition| &transition.id[..]));
    let dead = dead(&labels, &graph);
    if options.for_comparison {
        doubts.extend(annotations.doubt_about_goals(&net, &graph, text));
        labels = annotations.labels(&labels, text)?;
    }

    let mut names = Names::default();
    let given = names.give_all(&Vec::from_iter(
        net.places.iter().map(|place| &place.id[..]),
    ));
    let parameters = values::parameters(&net, &graph, given.clone())?;
    let space = writer::Writer::new(graph, parameters, &labels, pool);
    let mut conversion = Conversion::new(space, "a Petri net");
    conversion.warnings = doubts;
    if !options.for_comparison {
        let (places, transitions) = annotations.into_nodes();
        conversion.notes.extend(
            names
                .note()
                .filter(|_| places.iter().all(|place| place.shown() == place.id)),
        );
        conversion.wording = Wording::Net(NetNames::new(places, given, transitions, &dead).into());
        conversion.declared = dead;
    }
    Ok(conversion)
}

/// Many editors save a workflow net without its one token, and every safety property then holds.
fn doubt_about_tokens(net: &Net, graph: &graph::Graph, text: &Text) -> Option<Doubt> {
    if net.places.iter().any(|place| place.tokens > 0) || !graph.steps.entries().is_empty() {
        return None;
    }
    let links = net
        .transitions
        .iter()
        .flat_map(|transition| &transition.links);
    let filled =
        HashSet::<usize>::from_iter(links.filter(|link| link.change > 0).map(|link| link.place));
    let source = (0..net.places.len()).find(|place| !filled.contains(place));
    let offset = net
        .places
        .get(source.unwrap_or(0))
        .map_or(0, |place| place.offset);
    let message = "the net has no tokens, so nothing ever happens: give it an initial marking, \
        as with <initialMarking><text>1</text></initialMarking> in a place";
    Some(Doubt::new(Kind::NoTokens, text.fault(offset, message)))
}

/// The ids of the transitions that never fire.
fn dead(ids: &[&str], graph: &graph::Graph) -> Vec<String> {
    let mut fires = vec![false; ids.len()];
    (graph.steps.entries().iter()).for_each(|step| fires[step.transition as usize] = true);
    let live = ids
        .iter()
        .zip(fires)
        .filter_map(|(id, fires)| fires.then_some(id));
    let mut seen = HashSet::<&&str>::from_iter(live);
    let dead = ids.iter().filter(|id| seen.insert(id));
    dead.map(|id| (*id).to_owned()).collect()
}
