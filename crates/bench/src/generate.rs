//! The `generate` command: models, games, and models with their lines shuffled.

use crate::families;
use crate::measure::Job;
use crate::shapes::Shape;
use anyhow::{Context, Result, ensure};
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

/// The successors of a vertex in a random game, unless the user says otherwise.
pub const DEGREES: RangeInclusive<u64> = 2..=5;

#[derive(clap::Args)]
pub struct Options {
    #[command(subcommand)]
    input: Input,
    /// Write to this file, not to standard output
    #[arg(short, long, global = true, value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(clap::Subcommand)]
enum Input {
    /// A model in .aut format
    Model {
        shape: Shape,
        /// About how many transitions, such as 500k or 10M
        #[arg(value_parser = count)]
        transitions: u64,
    },
    /// A random parity game in PGSolver's format. Its graph does not depend on the priorities
    Game {
        #[arg(value_parser = count)]
        vertices: u64,
        /// How many distinct priorities
        #[arg(value_parser = count)]
        priorities: u64,
        /// The fewest successors of a vertex
        #[arg(long, value_parser = count, default_value_t = *DEGREES.start())]
        min_degree: u64,
        /// The most successors of a vertex
        #[arg(long, value_parser = count, default_value_t = *DEGREES.end())]
        max_degree: u64,
    },
    /// Jurdziński's parity game
    Jurdzinski {
        /// Its levels, each with two priorities of its own
        #[arg(value_parser = count)]
        height: u64,
        /// The blocks of a level
        #[arg(value_parser = count)]
        width: u64,
    },
    /// A parity game that even wins, and whose cycles nest deeply under every strategy
    Nested {
        /// How many priorities lie below the highest; half of them are odd
        #[arg(value_parser = count)]
        depth: u64,
        /// Write the game's solution, not the game
        #[arg(long)]
        solution: bool,
    },
    /// An .aut model with its transitions in random order
    Shuffled { model: PathBuf },
}

/// Parses a count such as `250`, `40k` or `10M`.
pub fn count(text: &str) -> Result<u64, String> {
    let units = [("k", 1_000), ("M", 1_000_000), ("", 1)];
    let parse = |(suffix, unit)| {
        text.strip_suffix(suffix)?
            .parse::<u64>()
            .ok()?
            .checked_mul(unit)
    };
    let count = units.into_iter().find_map(parse);
    (count.filter(|count| (1..=4_000_000_000).contains(count)))
        .ok_or_else(|| "give a number from 1 to 4000M, such as 250, 40k or 10M".to_owned())
}

pub fn run(options: &Options) -> Result<()> {
    let output = options.output.as_deref();
    match &options.input {
        Input::Model { shape, transitions } => write(output, |out| shape.write(*transitions, out)),
        &Input::Game {
            vertices,
            priorities,
            min_degree,
            max_degree,
        } => {
            ensure!(
                min_degree <= max_degree,
                "--min-degree is above --max-degree: give both"
            );
            write(output, |out| {
                game(vertices, priorities, min_degree..=max_degree, out)
            })
        }
        &Input::Jurdzinski { height, width } => {
            ensure!(
                height.saturating_mul(width) <= 500_000_000,
                "the game would pass mucert's limit on edges: keep height × width within 500M"
            );
            write(output, |out| families::jurdzinski(height, width, out))
        }
        &Input::Nested { depth, solution } => write(output, |out| match solution {
            true => families::nested_solution(depth, out),
            false => families::nested(depth, out),
        }),
        Input::Shuffled { model } => {
            let name = model.display();
            let text = fs::read(model).with_context(|| format!("cannot read {name}"))?;
            ensure!(
                text.starts_with(b"des"),
                "{name}: only a plain .aut file can be shuffled"
            );
            write(output, |out| shuffled(&text, out))
        }
    }
}

/// The `generate` command as a process of its own, which has yet to get its arguments.
pub fn job() -> Result<Job> {
    Ok(Job::new(std::env::current_exe()?).arg("generate"))
}

/// Writes to a file, or else to standard output.
pub fn write(
    path: Option<&Path>,
    content: impl FnOnce(&mut BufWriter<Box<dyn Write>>) -> io::Result<()>,
) -> Result<()> {
    let attempt = || {
        let sink: Box<dyn Write> = match path {
            Some(path) => Box::new(File::create(path)?),
            None => Box::new(io::stdout().lock()),
        };
        let mut out = BufWriter::with_capacity(1 << 16, sink);
        content(&mut out)?;
        out.flush()
    };
    let name = path.unwrap_or(Path::new("standard output")).display();
    attempt().with_context(|| format!("cannot write {name}"))
}

/// Edges are drawn at random, so priorities in turn are as good as random ones, and are distinct
/// when there are enough. There are no self-loops: a single one can decide half of a random game.
pub fn game(
    vertices: u64,
    priorities: u64,
    degrees: RangeInclusive<u64>,
    out: &mut impl Write,
) -> io::Result<()> {
    let mut random = fastrand::Rng::with_seed(1);
    let scramble = |v: u64| (u128::from(v) * 4_294_967_291 % u128::from(vertices)) as u64;
    writeln!(out, "parity {};", vertices - 1)?;
    for v in 0..vertices {
        write!(out, "{v} {} {}", scramble(v) % priorities, random.u8(..2))?;
        for index in 0..random.u64(degrees.clone()) {
            let successor = (v + random.u64(1..vertices.max(2))) % vertices;
            write!(out, "{}{successor}", if index == 0 { ' ' } else { ',' })?;
        }
        writeln!(out, ";")?;
    }
    Ok(())
}

fn shuffled(text: &[u8], out: &mut impl Write) -> io::Result<()> {
    let mut lines: Vec<&[u8]> = text.trim_ascii_end().split(|&byte| byte == b'\n').collect();
    fastrand::Rng::with_seed(1).shuffle(&mut lines[1..]);
    for line in lines {
        out.write_all(line)?;
        out.write_all(b"\n")?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use mucert_inputs::{ParityGame, VertexId};
    use std::collections::BTreeSet;

    #[test]
    fn counts_take_a_unit() {
        assert_eq!(
            ["7", "40k", "10M"].map(count),
            [7, 40_000, 10_000_000].map(Ok)
        );
        for bad in ["", "0", "M", "1.5M", "-1", "4001M", "99999999999999999M"] {
            assert!(count(bad).is_err(), "{bad}");
        }
    }

    #[test]
    fn games_differ_only_in_their_priorities() {
        let [few, many] = [8, 1000].map(|priorities| {
            let mut text = Vec::new();
            game(1000, priorities, DEGREES, &mut text).unwrap();
            let game = ParityGame::read("game", &text[..]).unwrap();
            let distinct: BTreeSet<_> = (0..1000).map(|v| game.priority(VertexId(v))).collect();
            assert_eq!(distinct.len() as u64, priorities);
            game
        });
        for v in (0..1000).map(VertexId) {
            assert_eq!(
                (few.owner(v), few.successors(v)),
                (many.owner(v), many.successors(v))
            );
            assert!(DEGREES.contains(&(few.successors(v).len() as u64)));
            assert!(!few.successors(v).contains(&v));
        }
    }

    #[test]
    fn shuffling_keeps_the_header_and_the_lines() {
        let (mut sorted, mut mixed) = (Vec::new(), Vec::new());
        Shape::Grid.write(200, &mut sorted).unwrap();
        shuffled(&sorted, &mut mixed).unwrap();
        assert_ne!(sorted, mixed);
        let [sorted, mixed] = [sorted, mixed].map(|text| {
            let text = String::from_utf8(text).unwrap();
            let mut lines: Vec<String> = text.lines().map(str::to_owned).collect();
            lines[1..].sort();
            lines
        });
        assert_eq!(sorted, mixed);
    }
}
