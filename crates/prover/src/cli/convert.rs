//! `mucert convert`.

use super::options::{Hiding, Importing, Safeguards};
use anyhow::{Result, ensure};
use clap::Args;
use mucert_claims::{Json, Log, Reading, terminal};
use mucert_comparing::labels_after_hiding;
use mucert_files::output;
use mucert_files::product::Product;
use mucert_importing::{Conversion, Format, Listing, Options};
use mucert_vocabulary::doubt::Doubt;
use mucert_vocabulary::start;
use serde::Serialize;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::time::Instant;

/// Write a design from another tool as the model that its certificates are about
#[derive(Args)]
#[command(after_help = "\
The conversion is outside the certificate: mucert-check starts from what this command writes.

Examples:
  mucert convert door.dot -o door.fsm
  mucert convert abp.aut --tau c2,c3 -o hidden.aut
  mucert convert net.pnml --max-states 1000000 | mucert-check net.cert - bounded.mcf")]
pub(super) struct Arguments {
    /// The design: DOT, a dump of TLC, PNML, .mcrl2, .lps or .lts; or .aut or .fsm. Plain or
    /// compressed; `-` is standard input
    model: PathBuf,
    /// Write to this .fsm or .aut file; .aut has no state parameters [default: standard output]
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
    let outputs = [(Product::Model, given.output.as_ref())];
    given.safeguards.check(&[&given.model], &outputs)?;
    let named = given.output.as_deref().and_then(Format::named_by);
    if let Some(path) = given.output.as_deref().filter(|_| named.is_none()) {
        let is_stream = !output::is_replaced(path);
        let path = path.display();
        ensure!(
            is_stream,
            "the name {path} does not say which format to write: end it in .fsm or .aut"
        );
    }
    let settings = given.safeguards.settings(Options {
        threads: given.threads,
        for_comparison: given.for_comparison,
        ..given.importing.options()
    });
    let (start, log) = (Instant::now(), &mut Log::shown());
    let conversion = conversion(given, &settings.options, log)?;
    let converted = start.elapsed();
    settings.accept(log)?;
    let format = named.unwrap_or(conversion.format());
    let path = given.output.as_deref().unwrap_or(Path::new("/dev/stdout"));
    let write = || output::write(path, |file| conversion.space.write(format, file));
    match given.output {
        Some(_) => log.working("writing", write)?,
        None => write()?,
    }
    if given.timings {
        terminal::seconds(&[
            ("convert", converted),
            ("write", start.elapsed() - converted),
        ]);
    }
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
    report(given, &conversion, format, log).map(|()| 0)
}

fn conversion(given: &Arguments, options: &Options, log: &mut Log) -> Result<Conversion> {
    let hidden = given.hiding.names()?;
    let reading = Reading::open(&given.model)?;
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
    states: u64,
    transitions: u64,
    format: &'a str,
    model: &'a str,
}

fn report(given: &Arguments, conversion: &Conversion, format: Format, log: &Log) -> Result<()> {
    let Some(path) = &given.output else {
        return Ok(());
    };
    let (states, transitions) = conversion.space.size();
    if given.json {
        let converted = Converted {
            converted_from: &conversion.origin,
            states,
            transitions,
            format: format.extension(),
            model: &path.to_string_lossy(),
        };
        return Json::of(converted)?.waiving(&log.warnings)?.print();
    }
    let lines = [
        terminal::size_line("model", states as usize, transitions as usize),
        terminal::conversion_line(&conversion.origin),
        terminal::waived_line(&log.warnings),
        terminal::written_line(path),
    ];
    terminal::print(&lines.concat())
}
