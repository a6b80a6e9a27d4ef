//! The `targets` command: every figure for which mucert has a target, and whether it is met.
//!
//! A row prints its own tables and gives figures: `on_models`, `on_nets`, `streamed`, `on_games`.
//! `figure` judges them, `record` keeps them between runs, and `summary` and `chart` show them.

mod chart;
mod figure;
mod on_games;
mod on_models;
mod on_nets;
mod record;
mod streamed;
mod summary;

use crate::generate::count;
use crate::measure::{self, Bench, bytes};
use crate::models::Peer;
use crate::table::print;
use anyhow::{Context, Result, ensure};
use clap::ValueEnum;
use figure::Figure;
use record::Record;
use std::env;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
pub struct Options {
    /// The folder of the unpacked corpus
    corpus: PathBuf,
    /// Measure only these rows [default: all]
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    rows: Vec<Row>,
    /// Keep the figures in this .tsv file: a row that is run replaces its earlier ones, and the
    /// summary and the chart cover the whole file
    #[arg(long, value_name = "FILE")]
    figures: Option<PathBuf>,
    /// Measure nothing, and only show the figures that were kept
    #[arg(long, requires = "figures", conflicts_with = "rows")]
    summary_only: bool,
    /// Draw the summary in this .svg file
    #[arg(long, value_name = "FILE")]
    chart: Option<PathBuf>,
    /// Give each claim about a net a line, and each game of a set
    #[arg(long)]
    all: bool,
    /// The Oink binary, with its generators beside it [default: oink, if it is on PATH]
    #[arg(long, value_name = "PATH")]
    oink: Option<PathBuf>,
    #[command(flatten)]
    peer: Peer,
    #[command(flatten)]
    measure: measure::Options,
    #[command(flatten)]
    sizes: Sizes,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Sizes (the targets are meant for the defaults)")]
struct Sizes {
    /// The transitions of the shapes
    #[arg(long, value_name = "SMALL,LARGE", value_parser = two_counts, default_value = "1M,10M")]
    transitions: [u64; 2],
    /// The transitions of the model that is streamed in
    #[arg(long, value_name = "N", value_parser = count, default_value = "1000M")]
    streamed: u64,
    /// Stop a run on that model after this many seconds, whatever --timeout says
    #[arg(long, value_name = "SECONDS", value_parser = count, default_value = "3600")]
    streamed_timeout: u64,
    /// A generator with its arguments, such as 'tc 20', in place of the usual ones. Can be repeated
    #[arg(long, value_name = "TEXT")]
    family: Vec<String>,
    /// The vertices of the random games
    #[arg(long, value_name = "SMALL,LARGE", value_parser = two_counts, default_value = "100k,1M")]
    vertices: [u64; 2],
    /// The depths of the nested games
    #[arg(long, value_name = "SMALL,LARGE", value_parser = two_counts, default_value = "60k,1M")]
    depths: [u64; 2],
}

fn two_counts(text: &str) -> Result<[u64; 2], String> {
    let (small, large) = (text.split_once(',')).ok_or("give two numbers, such as 100k,1M")?;
    let counts = [count(small)?, count(large)?];
    (counts[0] < counts[1])
        .then_some(counts)
        .ok_or("give the smaller number first".to_owned())
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, ValueEnum)]
enum Row {
    /// The formulas of large/ on onebit5.aut
    Onebit,
    /// Every claim about the nets of large-nets/
    Nets,
    /// The generated shapes, at two sizes
    Shapes,
    /// A model that is streamed in through a pipe
    Billion,
    /// The games of large/
    LargeGames,
    /// The sets of games/, each in total
    GameSets,
    /// Jurdziński's game, and those of Oink's generators
    Families,
    /// Random games with two successors and distinct priorities
    Random,
    /// Checking a strategy whose cycles nest deeply
    Nested,
}

/// What a row works with.
struct Setting<'a> {
    bench: Bench,
    options: &'a Options,
    oink: Option<PathBuf>,
}

impl Row {
    fn name(self) -> String {
        let value = self.to_possible_value();
        value.map(|it| it.get_name().to_owned()).unwrap_or_default()
    }

    /// Fails if the corpus lacks something that the row needs.
    fn find_inputs(self, corpus: &Path) -> Result<()> {
        match self {
            Row::Onebit => on_models::onebit_inputs(corpus).map(drop),
            Row::Nets => on_nets::inputs(corpus).map(drop),
            Row::LargeGames => on_games::large_inputs(corpus).map(drop),
            Row::GameSets => on_games::set_inputs(corpus).map(drop),
            Row::Shapes | Row::Billion | Row::Families | Row::Random | Row::Nested => Ok(()),
        }
    }

    fn measure(self, setting: &Setting) -> Result<Vec<Figure>> {
        match self {
            Row::Onebit => on_models::onebit(setting),
            Row::Nets => on_nets::measure(setting),
            Row::Shapes => on_models::shapes(setting),
            Row::Billion => streamed::measure(setting),
            Row::LargeGames => on_games::large(setting),
            Row::GameSets => on_games::sets(setting),
            Row::Families => on_games::families(setting),
            Row::Random => on_games::random(setting),
            Row::Nested => on_games::nested(setting),
        }
    }
}

pub fn run(options: &Options) -> Result<()> {
    for file in options.figures.iter().chain(&options.chart) {
        record::ensure_writable(file)?;
    }
    let mut record = Record::open(options.figures.as_deref())?;
    if !options.summary_only {
        measure_rows(options, &mut record)?;
    }
    summary::print(&record);
    match &options.chart {
        Some(file) => record::replace(file, &chart::draw(&record)),
        None => Ok(()),
    }
}

fn measure_rows(options: &Options, record: &mut Record) -> Result<()> {
    let mut rows = Row::value_variants().to_vec();
    rows.retain(|row| options.rows.is_empty() || options.rows.contains(row));
    for row in &rows {
        row.find_inputs(&options.corpus)
            .with_context(|| format!("the row `{}` needs the unpacked corpus", row.name()))?;
    }
    let oink = match &options.oink {
        Some(oink) => Some(locate(oink)?),
        None => locate(Path::new("oink")).ok(),
    };
    let peer = options.peer.program.as_deref().map(locate).transpose()?;
    let bench = Bench::new(&options.measure)?;
    for program in [&bench.prover, &bench.checker] {
        bytes(program)?;
    }
    let found = |program: &Option<PathBuf>, otherwise: &str| {
        (program.as_ref()).map_or(otherwise.to_owned(), |it| it.display().to_string())
    };
    print("## Peers\n");
    print(&format!(
        "- Oink: {}",
        found(&oink, "not on PATH, and not named with --oink")
    ));
    print(&format!(
        "- for onebit and shapes: {}",
        found(&peer, "none named with --peer")
    ));
    let setting = Setting {
        bench,
        options,
        oink,
    };
    for row in rows {
        let figures =
            (row.measure(&setting)).with_context(|| format!("in the row `{}`", row.name()))?;
        record.set(row, figures)?;
    }
    Ok(())
}

/// The file of a program. A bare name is looked for on PATH, as a shell does.
fn locate(program: &Path) -> Result<PathBuf> {
    let name = program.display();
    if program.components().count() > 1 {
        ensure!(program.is_file(), "there is no program {name}");
        return Ok(program.to_owned());
    }
    let folders = env::var_os("PATH").unwrap_or_default();
    let mut files = env::split_paths(&folders).map(|folder| folder.join(program));
    (files.find(|file| file.is_file())).with_context(|| format!("there is no {name} on PATH"))
}

/// A count as the options take it.
fn short(count: u64) -> String {
    match count {
        _ if count.is_multiple_of(1_000_000) => format!("{}M", count / 1_000_000),
        _ if count.is_multiple_of(1_000) => format!("{}k", count / 1_000),
        _ => count.to_string(),
    }
}
