//! Place/transition nets in the dialects of PNML, as standard PNML and as reachability graphs.
//!
//! | stage | files |
//! |---|---|
//! | text → net | `xml`, `vocabulary`, `reader`, `annotations`, `drawing`, `net` |
//! | net → standard PNML | `standard` |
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
mod standard;
mod values;
mod vocabulary;
mod watch;
mod writer;
mod xml;

pub use standard::standard_pnml;

use super::conversion::{Conversion, Options};
use super::names;
use super::text::Text;
use annotations::Annotations;
use anyhow::{Context, Result};
use graph::Graph;
use indicatif::ProgressBar;
use mucert_inputs::{Error, ErrorKind};
use mucert_nets::{NO_TOKENS, Net, Place, PlaceId};
use mucert_vocabulary::doubt::{Doubt, Kind};
use net::Drawn;
use rayon::ThreadPool;
use reader::Read;
use std::collections::HashSet;
use std::num::{NonZeroU64, NonZeroUsize};
use std::thread::available_parallelism;

/// A net as the checker reads it, from a file in any dialect.
pub struct StandardNet {
    /// What the checker's reader makes of the standard text.
    pub net: Net,
    /// That text, unless it is the file itself.
    pub converted: Option<String>,
    /// Doubts whether the net is what was meant, each of which needs a waiver.
    pub doubts: Vec<Doubt>,
    /// What else the user should know, ready to print.
    pub notes: Vec<String>,
}

impl StandardNet {
    /// What a file of PNML is taken for.
    pub const ORIGIN: &str = "a Petri net";

    /// Reads the bytes of a file that messages call `name`.
    pub fn read(name: &str, bytes: &[u8]) -> Result<Self> {
        let (net, converted, doubts) = match Net::read(name, bytes) {
            Ok(net) => {
                let doubts = Doubt::all(net.warnings());
                (net, None, doubts)
            }
            Err(error) if error.kind() == ErrorKind::Limit => return Err(error.into()),
            // The reader of the dialects knows better what is wrong, if anything is.
            Err(_) => {
                let (drawn, _, doubts) = draw(&decode(name, bytes)?)?;
                let text = standard_pnml(&drawn.net);
                let net = Net::read(&format!("{name}, as converted"), text.as_bytes())?;
                (net, Some(text), doubts)
            }
        };
        Ok(StandardNet {
            notes: Vec::from_iter(note_about_words(&net)),
            net,
            converted,
            doubts,
        })
    }

    /// Fails if, within about so many states, the net in a file shows steps that add tokens and can
    /// be repeated for ever. Nothing else is an error here.
    pub fn refuse_unbounded(name: &str, bytes: &[u8], states: u64) -> Result<()> {
        let options = Options {
            max_states: NonZeroU64::new(states.max(1)),
            threads: Some(NonZeroUsize::MIN),
            ..Options::default()
        };
        let listed = decode(name, bytes)
            .and_then(|text| list(&draw(&text)?.0, &text, &options, &ProgressBar::hidden()));
        match listed {
            Err(error) if error.is::<pump::Unbounded>() => Err(error),
            _ => Ok(()),
        }
    }
}

fn decode(name: &str, bytes: &[u8]) -> Result<Text> {
    Text::decode(name, bytes, xml::charset(bytes).as_deref())
}

fn draw(text: &Text) -> Result<(Drawn, Annotations, Vec<Doubt>)> {
    let Read {
        drawing,
        annotations,
        mut doubts,
    } = reader::read(text)?;
    let drawn = drawing.into_net(text, &mut doubts)?;
    doubts.extend(doubt_about_tokens(&drawn, text));
    Ok((drawn, annotations, doubts))
}

/// Lists the states of the net in a file's bytes. `progress` counts those found.
pub(super) fn convert(
    name: &str,
    bytes: &[u8],
    options: &Options,
    progress: &ProgressBar,
) -> Result<Conversion> {
    let text = decode(name, bytes)?;
    let conversion = explore(&text, options, progress);
    conversion.map_err(|error| match error.downcast::<Error>() {
        Ok(limit) => anyhow::anyhow!("{}: {limit}", mucert_inputs::escape(name)),
        Err(error) => error,
    })
}

fn list(
    drawn: &Drawn,
    text: &Text,
    options: &Options,
    progress: &ProgressBar,
) -> Result<(Graph, ThreadPool)> {
    let threads = options.threads.or(available_parallelism().ok());
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(threads.map_or(1, NonZeroUsize::get).min(explorer::SHARES))
        .build()
        .context("cannot start the threads that explore the net: lower --threads")?;
    let graph = pool.install(|| explorer::explore(drawn, text, options, progress))?;
    Ok((graph, pool))
}

fn explore(text: &Text, options: &Options, progress: &ProgressBar) -> Result<Conversion> {
    let (drawn, annotations, mut doubts) = draw(text)?;
    let net = &drawn.net;

    let (graph, pool) = list(&drawn, text, options, progress)?;
    let mut labels = Vec::from_iter(net.transitions().iter().map(|own| &own.id[..]));
    if options.for_comparison {
        doubts.extend(annotations.doubt_about_goals(net, &graph, text));
        labels = annotations.labels(net, text)?;
    }

    let given = Vec::from_iter(words(net).map(str::to_owned));
    let parameters = values::parameters(net, &graph, given)?;
    let space = writer::Writer::new(graph, parameters, &labels, pool);
    let mut conversion = Conversion::new(space, StandardNet::ORIGIN);
    conversion.warnings = doubts;
    if !options.for_comparison {
        conversion.notes.extend(note_about_words(net));
    }
    Ok(conversion)
}

/// The word for the id of each place.
fn words(net: &Net) -> impl Iterator<Item = &str> {
    (0..net.places().len() as u32).map(|place| net.word(PlaceId(place)))
}

/// Tells of the ids that a formula cannot spell, unless their author knows the places by names.
fn note_about_words(net: &Net) -> Option<String> {
    let is_shown_by_id = |place: &Place| place.name.as_ref().is_none_or(|name| *name == place.id);
    let ids = net.places().iter().map(|place| &*place.id);
    let changed = Vec::from_iter(ids.zip(words(net)).filter(|(id, word)| id != word));
    names::note(&changed).filter(|_| net.places().iter().all(is_shown_by_id))
}

/// It points at a place that nothing fills, which is where a workflow starts.
fn doubt_about_tokens(Drawn { net, offsets }: &Drawn, text: &Text) -> Option<Doubt> {
    if !net.lacks_tokens() {
        return None;
    }
    let links = net.transitions().iter().flat_map(|own| &own.links);
    let filled = HashSet::<usize>::from_iter(links.filter(|link| link.change > 0).map(net::place));
    let source = (0..offsets.len()).find(|place| !filled.contains(place));
    let offset = offsets.get(source.unwrap_or(0)).copied().unwrap_or(0);
    Some(Doubt::new(Kind::NoTokens, text.fault(offset, NO_TOKENS)))
}
