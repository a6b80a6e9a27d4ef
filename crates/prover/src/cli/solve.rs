//! `mucert solve`.

use super::options::Certifying;
use anyhow::{Result, bail};
use clap::Args;
use mucert_claims::kinds::games::{self, Regions};
use mucert_claims::{Log, Reading};
use mucert_files::output;
use mucert_files::product::Product;
use mucert_importing::{Design, Options};
use mucert_inputs::Solution;
use std::io::{self, Write};
use std::path::PathBuf;

/// Find both winning regions of a parity game, and certify them
#[derive(Args)]
#[command(after_help = "\
With --json, the result lists both regions.

Examples:
  mucert solve arbiter.pg -o arbiter.cert
  mucert solve arbiter.pg.bz2 --solution arbiter.sol")]
pub(super) struct Arguments {
    /// The game in PGSolver's format, plain or compressed; `-` is standard input
    game: PathBuf,
    /// Write the solution in PGSolver's format to this file
    #[arg(long, value_name = "FILE")]
    solution: Option<PathBuf>,
    /// The smallest priority seen infinitely often decides a play, not the largest
    #[arg(long)]
    min_parity: bool,
    #[command(flatten)]
    certifying: Certifying,
}

pub(super) fn run(given: &Arguments) -> Result<u8> {
    let outputs = [(Product::Solution, given.solution.as_ref())];
    let run = (given.certifying).start(&[&given.game], &outputs, Options::default())?;
    let (reading, log) = (Reading::open(&given.game)?, &mut Log::shown());
    if let Some(Design { name, .. }) = reading.design() {
        bail!("{name} is a model, not a parity game: use `mucert prove`");
    }
    let input = reading.load(&run.settings.options, log)?;
    let claim = Regions::new(
        input.subject(),
        games::parity(given.min_parity),
        &run.settings,
    )?;
    // Solving adds no warning, so a game that is in doubt is not solved at all.
    run.settings.accept(log)?;
    let proof = run.certify(&claim, log)?;
    run.save(&proof)?;
    if let Some(path) = &given.solution {
        output::write(path, |file| {
            write_solution(&proof.solution(claim.game), file)
        })?;
    }
    run.report(&claim, &proof, None, log).map(|()| 0)
}

/// The header is the highest id, as in PGSolver.
fn write_solution(solution: &Solution, file: &mut dyn Write) -> io::Result<()> {
    let highest = solution.entries.last().map_or(0, |entry| entry.vertex);
    writeln!(file, "paritysol {highest};")?;
    for entry in &solution.entries {
        let (vertex, winner) = (entry.vertex, entry.winner as u8);
        match entry.choice {
            Some(next) => writeln!(file, "{vertex} {winner} {next};")?,
            None => writeln!(file, "{vertex} {winner};")?,
        }
    }
    Ok(())
}
