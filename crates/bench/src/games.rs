//! The `games` command: solving and checking, beside `oink -v` with each of its best solvers.

use crate::generate::{self, count};
use crate::measure::{self, Bench, Job, Run, bytes};
use crate::table::{Table, name, ratio};
use anyhow::{Context, Result, ensure};
use std::path::{Path, PathBuf};

const SOLVERS: [&str; 5] = ["tl", "rtl", "zlk", "npp", "fpj"];
/// Below this many seconds, the time of one game says little.
const NOTABLE: f64 = 0.1;

#[derive(clap::Args)]
pub struct Options {
    /// Games, each of which gets a row, and folders of .pg files, each of which gets a total
    #[arg(required_unless_present = "priorities")]
    paths: Vec<PathBuf>,
    /// The Oink binary to run beside mucert
    #[arg(long, value_name = "PATH")]
    oink: Option<PathBuf>,
    /// Compare a random game of N vertices and N priorities with the same graph and 8 priorities
    #[arg(long, value_name = "N", value_parser = count)]
    priorities: Option<u64>,
    /// Give every game in a folder a row, not only those that take either side over 0.1 s
    #[arg(long)]
    all: bool,
    #[command(flatten)]
    measure: measure::Options,
}

struct Contest {
    ours: Run,
    /// One for each of `SOLVERS`, or none without Oink.
    theirs: Vec<Run>,
}

impl Contest {
    fn best(&self) -> Option<(&'static str, &Run)> {
        (SOLVERS.into_iter().zip(&self.theirs)).min_by(|a, b| a.1.seconds.total_cmp(&b.1.seconds))
    }
}

pub fn run(options: &Options) -> Result<()> {
    let sets = options.paths.iter().map(|path| games_in(path));
    let sets = sets.collect::<Result<Vec<_>>>()?;
    let bench = Bench::new(&options.measure)?;
    if !sets.is_empty() {
        compare(&bench, options, &sets)?;
    }
    options
        .priorities
        .map_or(Ok(()), |vertices| priorities(&bench, vertices))
}

fn games_in(path: &Path) -> Result<Vec<PathBuf>> {
    if !path.is_dir() {
        return bytes(path).map(|_| vec![path.to_owned()]);
    }
    let mut games = Vec::new();
    for entry in path
        .read_dir()
        .with_context(|| format!("cannot read {}", path.display()))?
    {
        games.push(entry?.path());
    }
    games.retain(|game| game.extension().is_some_and(|extension| extension == "pg"));
    ensure!(
        !games.is_empty(),
        "{} has no .pg file: name a folder that has",
        path.display()
    );
    games.sort();
    Ok(games)
}

fn solve(bench: &Bench, game: &Path) -> Job {
    Job::new(&bench.prover)
        .arg("solve")
        .arg(game)
        .arg("--timings")
}

fn compare(bench: &Bench, options: &Options, sets: &[Vec<PathBuf>]) -> Result<()> {
    let mut headings = vec![
        "game",
        "mucert s",
        "MB",
        "read",
        "solve",
        "encode",
        "check",
        "certificate B",
        "solution ÷ certificate",
    ];
    if options.oink.is_some() {
        headings.extend(["Oink's best", "Oink s", "Oink MB", "Oink ÷ mucert"]);
    }
    let table = Table::new("Solving and checking", &headings);
    let mut totals = Vec::new();
    for (path, games) in options.paths.iter().zip(sets) {
        let mut contests = Vec::new();
        for game in games {
            let mut jobs = vec![solve(bench, game)];
            if let Some(oink) = &options.oink {
                jobs.extend(SOLVERS.map(|solver| {
                    Job::new(oink)
                        .arg("-v")
                        .arg(format!("--{solver}"))
                        .arg(game)
                }));
            }
            let mut theirs = bench.best_of_each(&jobs)?;
            let ours = theirs.remove(0);
            let contest = Contest { ours, theirs };
            let slower = contest
                .best()
                .map_or(0.0, |best| best.1.seconds)
                .max(contest.ours.seconds);
            if options.all || game == path || slower > NOTABLE {
                table.row(&row(bench, game, &contest)?);
            }
            contests.push(contest);
        }
        if path.is_dir() {
            totals.push(total(path, &contests));
        }
    }
    if !totals.is_empty() {
        let mut headings = vec!["folder", "games", "mucert s"];
        if options.oink.is_some() {
            headings.extend(SOLVERS.into_iter().chain(["best solver ÷ mucert"]));
        }
        let table = Table::new("Totals", &headings);
        totals.iter().for_each(|total| table.row(total));
    }
    Ok(())
}

fn row(bench: &Bench, game: &Path, contest: &Contest) -> Result<Vec<String>> {
    let ours = &contest.ours;
    let mut cells = vec![name(game), ours.time(), ours.megabytes()];
    cells.extend(ours.stages());
    if ours.finished() {
        let (certificate, solution) = (bench.file("game.cert"), bench.file("game.sol"));
        bench.prepare(
            &solve(bench, game)
                .arg("-o")
                .arg(&certificate)
                .arg("--solution")
                .arg(&solution),
        )?;
        let (certificate, solution) = (bytes(&certificate)?, bytes(&solution)?);
        cells.extend([
            certificate.to_string(),
            ratio(solution as f64 / certificate as f64),
        ]);
    } else {
        cells.extend(["-", "-"].map(String::from));
    }
    if let Some((solver, best)) = contest.best() {
        let solver = if best.finished() { solver } else { "none" };
        let speedup = speedup(
            (best.seconds, best.finished()),
            (ours.seconds, ours.finished()),
        );
        cells.extend([solver.to_owned(), best.time(), best.megabytes(), speedup]);
    }
    Ok(cells)
}

/// The ratio of two times, each with whether it is exact or only a lower bound.
fn speedup(theirs: (f64, bool), ours: (f64, bool)) -> String {
    let figure = ratio(theirs.0 / ours.0);
    match (theirs.1, ours.1) {
        (true, true) => figure,
        (false, true) => format!(">{figure}"),
        (true, false) => format!("<{figure}"),
        (false, false) => "-".to_owned(),
    }
}

fn total(folder: &Path, contests: &[Contest]) -> Vec<String> {
    let sum = |pick: &dyn Fn(&Contest) -> &Run| {
        let runs = contests.iter().map(pick);
        runs.fold((0.0, true), |(seconds, exact), run| {
            (seconds + run.seconds, exact && run.finished())
        })
    };
    let show =
        |&(seconds, exact): &(f64, bool)| format!("{}{seconds:.3}", if exact { "" } else { ">" });
    let ours = sum(&|contest| &contest.ours);
    let theirs =
        (0..contests[0].theirs.len()).map(|solver| sum(&|contest| &contest.theirs[solver]));
    let theirs: Vec<_> = theirs.collect();
    let mut cells = vec![name(folder), contests.len().to_string(), show(&ours)];
    cells.extend(theirs.iter().map(show));
    let best = theirs.into_iter().min_by(|a, b| a.0.total_cmp(&b.0));
    cells.extend(best.map(|best| speedup(best, ours)));
    cells
}

fn priorities(bench: &Bench, vertices: u64) -> Result<()> {
    let mut jobs = Vec::new();
    for (file, priorities) in [("few", 8), ("many", vertices)] {
        let (game, certificate) = (
            bench.file(&format!("{file}.pg")),
            bench.file(&format!("{file}.cert")),
        );
        generate::write(Some(&game), |out| {
            generate::game(vertices, priorities, generate::DEGREES, out)
        })?;
        bench.prepare(&solve(bench, &game).arg("-o").arg(&certificate))?;
        jobs.extend([
            solve(bench, &game),
            Job::new(&bench.checker).arg(certificate).arg(game),
        ]);
    }
    let runs = bench.best_of_each(&jobs)?;
    let title = format!("A random game of {vertices} vertices");
    let table = Table::new(
        &title,
        &["program", "8 priorities s", "all distinct s", "ratio"],
    );
    for (index, program) in ["mucert solve", "mucert-check"].into_iter().enumerate() {
        let (few, many) = (&runs[index], &runs[index + 2]);
        let slowdown = speedup(
            (many.seconds, many.finished()),
            (few.seconds, few.finished()),
        );
        table.row(&[program, &few.time(), &many.time(), &slowdown]);
    }
    Ok(())
}
