//! `mucert convert`.

use super::terminal;
use crate::files::{input, output};
use crate::import::{self, Format, Options};
use anyhow::Result;
use clap::Args;
use std::num::{NonZeroU64, NonZeroUsize};
use std::path::{Path, PathBuf};

/// Write the model that a certificate about a design speaks of
#[derive(Args)]
pub(super) struct Arguments {
    model: PathBuf,
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[arg(long, value_name = "N")]
    max_states: Option<NonZeroU64>,
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
    #[arg(long)]
    timings: bool,
}

pub(super) fn run(given: &Arguments) -> Result<u8> {
    let options = Options {
        initial: None,
        max_states: given.max_states,
        threads: given.threads,
    };
    let (name, bytes) = (given.model.to_string_lossy(), input::bytes(&given.model)?);
    let start = std::time::Instant::now();
    let bar = terminal::progress(None, "exploring {spinner} {human_pos} states");
    let conversion = import::convert(&name, &bytes, &options, &bar)?;
    let convert = start.elapsed();
    terminal::warn(&conversion.warnings);
    terminal::note(&conversion.notes);
    let path = given.output.as_deref().unwrap_or(Path::new("/dev/stdout"));
    let format = Format::named_by(path).unwrap_or(Format::Fsm);
    output::write(path, |file| conversion.space.write(format, file))?;
    if given.timings {
        let [convert, write] = [convert, start.elapsed() - convert].map(|it| it.as_secs_f64());
        eprintln!("timings: convert={convert:.3} write={write:.3}");
    }
    Ok(0)
}
