//! `mucert convert`.

use super::options::{Hiding, Importing, Safeguards};
use anyhow::{Result, ensure};
use clap::Args;
use mucert_claims::{Json, Log, Reading, Settings, terminal};
use mucert_comparing::labels_after_hiding;
use mucert_files::output;
use mucert_files::product::Product;
use mucert_importing::{
    Conversion, Design, Format, Language, Listing, Options, StandardNet, standard_pnml,
};
use mucert_vocabulary::doubt::Doubt;
use mucert_vocabulary::start;
use serde::Serialize;
use std::borrow::Cow;
use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

const PNML: &str = "pnml";

/// Write a design from another tool as the model or net that its certificates are about
#[derive(Args)]
#[command(after_help = "\
The conversion is outside the certificate: mucert-check starts from what this command writes.
A Petri net is written as standard PNML, unless -o, --tau or --for-comparison asks for its states.

Examples:
  mucert convert door.dot -o door.fsm
  mucert convert abp.aut --tau c2,c3 -o hidden.aut
  mucert convert net.pnml | mucert-check net.cert - bounded.mcf
  mucert convert net.pnml --max-states 1000000 -o states.fsm")]
pub(super) struct Arguments {
    /// The design: DOT, a dump of TLC, PNML, .mcrl2, .lps or .lts; or .aut or .fsm. Plain or
    /// compressed; `-` is standard input
    model: PathBuf,
    /// Write to this .fsm, .aut or .pnml file; .aut has no state parameters [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    hiding: Hiding,
    /// Write the model that `compare` and `reduce` make of the design
    #[arg(long)]
    for_comparison: bool,
    #[command(flatten)]
    safeguards: Safeguards,
    /// The most threads to use [default: the cores present]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
    /// Print the result as JSON
    #[arg(long, requires = "output")]
    json: bool,
    /// Print the seconds that each stage took, on standard error
    #[arg(long)]
    timings: bool,
    #[command(flatten)]
    importing: Importing,
}

pub(super) fn run(given: &Arguments) -> Result<u8> {
    let named = given.output.as_deref().and_then(Format::named_by);
    let extension = given.output.as_deref().and_then(Path::extension);
    let names_net = extension.is_some_and(|own| own.eq_ignore_ascii_case(PNML));
    let product = if names_net {
        Product::Net
    } else {
        Product::Model
    };
    (given.safeguards).check(&[&given.model], &[(product, given.output.as_ref())])?;
    if let Some(path) = given
        .output
        .as_deref()
        .filter(|_| named.is_none() && !names_net)
    {
        let is_stream = !output::is_replaced(path);
        let path = path.display();
        ensure!(
            is_stream,
            "the name {path} does not say which format to write: end it in .fsm or .aut, or in .pnml for a net"
        );
    }
    let settings = given.safeguards.settings(Options {
        threads: given.threads,
        for_comparison: given.for_comparison,
        ..given.importing.options()
    });
    let (start, log) = (Instant::now(), &mut Log::shown());
    let (hidden, reading) = (given.hiding.names()?, Reading::open(&given.model)?);
    let wants_states = named.is_some() || hidden.is_some() || given.for_comparison;
    let net = reading
        .design()
        .filter(|own| own.language == Language::Pnml);
    if let Some(design) = net.filter(|_| !wants_states) {
        return standardise(given, design, &settings, log).map(|()| 0);
    }
    ensure!(
        !names_net,
        "only a Petri net is written as PNML, and without --tau and --for-comparison: \
         end the name in .fsm or .aut"
    );
    let conversion = conversion(reading, hidden, &settings.options, log)?;
    let converted = start.elapsed();
    settings.accept(log)?;
    let format = named.unwrap_or(conversion.format());
    write(given, converted, log, |file| {
        conversion.space.write(format, file)
    })?;
    if format == Format::Aut && conversion.space.has_parameters() {
        terminal::note(&[
            ".aut has no state parameters, so this is another model than a certificate \
             made from the design is about: for that one, write .fsm"
                .to_owned(),
        ]);
    }
    if conversion.space.has_added_start() {
        terminal::note(&[format!(
            "there are several initial states, so the model starts in an added one. \
             A property φ of the design is [{}](φ) of the model",
            start::LABEL
        )]);
    }
    let (states, transitions) = conversion.space.size();
    let converted = Converted {
        converted_from: &conversion.origin,
        states: Some(states),
        transitions: Some(transitions),
        format: format.extension(),
        model: None,
    };
    let size = terminal::size_line("model", states as usize, transitions as usize);
    report(given, converted, size, log).map(|()| 0)
}

/// Writes a net without listing its states.
fn standardise(
    given: &Arguments,
    design: &Design,
    settings: &Settings,
    log: &mut Log,
) -> Result<()> {
    let start = Instant::now();
    settings.options.refuse_initial(&design.name)?;
    let standard = StandardNet::read(&design.name, &design.bytes)?;
    log.warn(standard.doubts);
    log.note(&standard.notes);
    settings.accept(log)?;
    let text = (standard.converted).unwrap_or_else(|| standard_pnml(&standard.net));
    write(given, start.elapsed(), log, |file| {
        file.write_all(text.as_bytes())
    })?;
    let converted = Converted {
        converted_from: StandardNet::ORIGIN,
        states: None,
        transitions: None,
        format: PNML,
        model: None,
    };
    let (places, transitions) = (standard.net.places(), standard.net.transitions());
    report(
        given,
        converted,
        terminal::net_line(places.len(), transitions.len()),
        log,
    )
}

/// `converted` is the time that the conversion took.
fn write(
    given: &Arguments,
    converted: Duration,
    log: &mut Log,
    content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<()> {
    let start = Instant::now();
    let path = given.output.as_deref().unwrap_or(Path::new("/dev/stdout"));
    let write = || output::write(path, |file| content(file));
    match given.output {
        Some(_) => log.working("writing", write)?,
        None => write()?,
    }
    if given.timings {
        terminal::seconds(&[("convert", converted), ("write", start.elapsed())]);
    }
    Ok(())
}

fn conversion(
    reading: Reading,
    hidden: Option<Vec<String>>,
    options: &Options,
    log: &mut Log,
) -> Result<Conversion> {
    if let (Some(design), None) = (reading.design(), &hidden) {
        return mucert_claims::convert(design, options, log);
    }
    let mut input = reading.load(options, log)?;
    let origin = (input.origin.take()).map_or("a model".into(), |origin| origin.kind);
    let mut listing = Listing::from(input.into_model()?);
    if let Some(hidden) = hidden {
        let (labels, doubts) = labels_after_hiding(listing.model(), &hidden)?;
        log.warn(Doubt::all(&doubts));
        listing = listing.relabelled(labels);
    }
    Ok(Conversion::new(listing, origin))
}

#[derive(Serialize)]
struct Converted<'a> {
    converted_from: &'a str,
    /// Those of the state space. `None` for a net, whose states are not listed.
    states: Option<u64>,
    transitions: Option<u64>,
    format: &'a str,
    model: Option<Cow<'a, str>>,
}

fn report(given: &Arguments, converted: Converted, size: String, log: &Log) -> Result<()> {
    let Some(path) = &given.output else {
        return Ok(());
    };
    if given.json {
        let model = Some(path.to_string_lossy());
        let converted = Converted { model, ..converted };
        return Json::of(converted)?.waiving(&log.warnings)?.print();
    }
    let lines = [
        size,
        terminal::conversion_line(converted.converted_from),
        terminal::waived_line(&log.warnings),
        terminal::written_line(path),
    ];
    terminal::print(&lines.concat())
}
