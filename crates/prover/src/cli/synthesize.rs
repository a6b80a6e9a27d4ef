//! `mucert synthesize`.

use super::options::{Certifying, Expecting};
use anyhow::Result;
use clap::Args;
use mucert_claims::kinds::controllers::{self, Realizable};
use mucert_claims::{Log, OutputFile, terminal};
use mucert_files::output;
use mucert_files::product::Product;
use mucert_importing::Options;
use mucert_inputs::escape;
use std::path::PathBuf;

/// Build a controller that meets a specification, or show that none does, and certify the verdict
#[derive(Args)]
#[command(after_help = "\
\"Holds\" means realizable: some controller meets the specification.

Examples:
  mucert synthesize arbiter.ehoa --aag arbiter.aag
  mucert-check arbiter.aag arbiter.ehoa
  mucert synthesize unfair.ehoa -o unfair.cert --expect fails
  mucert explain unfair.cert unfair.ehoa --expect fails")]
pub(super) struct Arguments {
    /// A deterministic parity automaton in extended HOA. Plain or compressed; `-` is standard input
    #[arg(value_name = "SPEC")]
    specification: PathBuf,
    /// Write the controller as an ASCII AIGER circuit, with the certificate in its comments
    #[arg(long, value_name = "FILE")]
    aag: Option<PathBuf>,
    #[command(flatten)]
    expecting: Expecting,
    /// Print only REALIZABLE and the circuit, or UNREALIZABLE, as SYNTCOMP expects
    #[arg(long, conflicts_with = "json")]
    syntcomp: bool,
    #[command(flatten)]
    certifying: Certifying,
}

pub(super) fn run(given: &Arguments) -> Result<u8> {
    let outputs = [(Product::Circuit, given.aag.as_ref())];
    let run = (given.certifying).start(&[&given.specification], &outputs, Options::default())?;
    let log = &mut Log::shown();
    let specification = controllers::read(&given.specification, log)?;
    let claim = Realizable(&specification);
    let proof = run.certify(&claim, log)?;
    let written = given.aag.as_deref().zip(proof.circuit());
    if let Some((path, circuit)) = written {
        output::write(path, |file| file.write_all(circuit.as_bytes()))?;
    } else if let Some(path) = &given.aag {
        let path = escape(&path.to_string_lossy());
        terminal::note(&[format!("there is no controller, so {path} is not written")]);
    }
    if proof.circuit().is_some() && (given.aag.is_some() || given.syntcomp) {
        terminal::note(&mucert_synthesis::notes_on_names(&specification));
    }
    run.save(&proof)?;
    if given.syntcomp {
        let realizable = |circuit| format!("REALIZABLE\n{circuit}");
        terminal::print(&proof.circuit().map_or("UNREALIZABLE\n".into(), realizable))?;
    } else {
        let file = OutputFile {
            field: "aag",
            path: written.map(|(path, _)| path),
            has_certificate: true,
        };
        run.report(&claim, &proof, Some(file), log)?;
    }
    Ok(given.expecting.exit_code(&proof))
}
