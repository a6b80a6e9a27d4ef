//! `mucert reduce`.

use super::options::{Certifying, Hiding, Importing};
use anyhow::Result;
use clap::Args;
use mucert_check::Comparison;
use mucert_claims::kinds::comparisons::{Relation, Side};
use mucert_claims::{Json, Lines, Log, OutputFile, terminal};
use mucert_doubting::lint;
use mucert_files::output;
use mucert_files::product::Product;
use mucert_importing::{Format, Listing, StateSpace};
use mucert_inputs::Model;
use mucert_vocabulary::doubt::Doubt;
use serde::Serialize;
use std::io::Write;
use std::path::PathBuf;

/// Write the smallest model that is equivalent to a given one, and certify that it is equivalent
#[derive(Args)]
#[command(after_help = "\
Examples:
  mucert reduce abp.aut --equivalence branching-bisim --tau c2,c3 --aut small.aut -o small.cert
  mucert-check small.cert abp.aut small.aut --equivalence branching-bisim --tau c2,c3")]
pub(super) struct Arguments {
    /// The model: .aut or .fsm; or a design, as for prove. Plain or compressed; `-` is standard input
    model: PathBuf,
    /// bisim, branching-bisim or dpbranching-bisim
    #[arg(long, value_name = "NAME")]
    equivalence: String,
    #[command(flatten)]
    hiding: Hiding,
    /// Write the quotient to this file; as .fsm if FILE ends so
    #[arg(long, value_name = "FILE")]
    aut: PathBuf,
    #[command(flatten)]
    certifying: Certifying,
    #[command(flatten)]
    importing: Importing,
}

#[derive(Serialize)]
struct Reduced<'a> {
    #[serde(flatten)]
    relation: Relation<'a>,
    model: Side<'a>,
    states: usize,
    transitions: usize,
}

pub(super) fn run(given: &Arguments) -> Result<u8> {
    let comparison = (given.hiding).apply(Comparison::equivalence(&given.equivalence)?)?;
    mucert_comparing::admit(&comparison)?;
    let outputs = [(Product::Model, Some(&given.aut))];
    let options = given.importing.for_comparison();
    let run = (given.certifying).start(&[&given.model], &outputs, options)?;
    let log = &mut Log::shown();
    let input = run.read(&given.model, log)?;
    let side = Side::new(input.subject(), &run.settings, log)?;
    let read = run.start.elapsed();
    log.warn(lint::about_comparison(&[side.model], &comparison));
    log.warn(lint::blindness::about_silence(&[side.model], &comparison)?);

    let format = Format::named_by(&given.aut).unwrap_or(Format::Aut);
    let fill = |quotient: &Model, file: &mut dyn Write| Listing::from(quotient).write(format, file);
    // A file can be written during the self-check, as it gets its name afterwards. A stream cannot.
    let prepare = |quotient: &Model| {
        let prepare = || output::prepare(&given.aut, |file| fill(quotient, file));
        output::is_replaced(&given.aut).then(prepare)
    };
    let reduce = || (run.settings.prover()).reduce_beside(side.model, &comparison, prepare);
    let (quotient, proof, prepared) = log.working("reducing", reduce)?;
    log.warn(Doubt::all(proof.warnings()));
    run.settings.accept(log)?;
    match prepared {
        Some(prepared) => prepared?.keep()?,
        None => output::write(&given.aut, |file| fill(&quotient, file))?,
    }
    run.save(&proof)?;
    run.print_timings(read, &proof);

    let file = Some(OutputFile {
        field: "aut",
        path: Some(&given.aut),
        has_certificate: false,
    });
    let (states, transitions) = (quotient.state_count(), quotient.transition_count());
    let relation = Relation::of(&comparison);
    if run.json {
        let reduced = Reduced {
            relation,
            model: side,
            states,
            transitions,
        };
        run.print_json(Json::of(reduced)?, &proof, file, log)?;
    } else {
        let quotient = terminal::size_line("quotient", states, transitions);
        let claim = relation.lines() + &side.lines("model") + &quotient;
        let answer = String::new();
        run.print_text(Lines { claim, answer }, &proof, file, log)?;
    }
    Ok(0)
}
