//! The rows about parity games.

use super::figure::{Figure, Measured, Target};
use super::{Setting, short};
use crate::estimate::Estimate;
use crate::games::{self, Arena, Contest, Set};
use crate::measure::Job;
use crate::table::{Table, name};
use crate::{families, generate};
use anyhow::{Result, ensure};
use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

/// Each generator with arguments at which Oink's best solver takes seconds. The first is ours, and
/// the others lie beside Oink.
const FAMILIES: [(&str, &str); 12] = [
    (JURDZINSKI, "200 300"),
    ("counter_core", "25600"),
    ("counter_dp", "51200"),
    ("counter_m", "204800"),
    ("counter_ortl", "1400"),
    ("counter_qpt", "600000"),
    ("counter_rob", "150"),
    ("counter_rr", "51200"),
    ("counter_symsi", "3000"),
    ("rngame", "300000 300000 2 5"),
    ("tc", "75"),
    ("tc+", "36"),
];
const JURDZINSKI: &str = "jurdzinski";

/// Each set with how many times as fast as Oink mucert is to be on it.
const SETS: [(&str, f64); 3] = [("keiren", 2.0), ("synthesis", 2.0), ("hard", 1.5)];
/// Oink's best solver takes less for a whole set, and some of the others would take hours.
const LIMIT_IN_A_SET: Duration = Duration::from_secs(3);

const NO_OINK: &str = "no Oink found";

impl Setting<'_> {
    fn arena(&self, title: &str) -> Arena<'_> {
        Arena::new(&self.bench, self.oink.as_deref(), title)
    }
}

/// How many times as fast as Oink's best solver mucert is.
fn lead(what: &str, least: f64, ours: Estimate, best: Option<(&str, Estimate)>) -> Figure {
    let Some((solver, theirs)) = best else {
        return no_lead(what, least, NO_OINK);
    };
    let solver = if theirs.is_exact() {
        solver
    } else {
        "every solver"
    };
    Figure {
        measured: Measured::Value(theirs / ours),
        ..no_lead(
            what,
            least,
            &format!("{solver} {theirs} s, mucert {ours} s"),
        )
    }
}

fn no_lead(what: &str, least: f64, why: &str) -> Figure {
    let work = format!("{what}: Oink ÷ mucert");
    Figure::new(&work, Target::AtLeast(least), Measured::Nothing, why)
}

fn lead_in(what: &str, least: f64, contest: &Contest) -> Figure {
    let best = contest.best().map(|(solver, run)| (solver, run.estimate()));
    lead(what, least, contest.ours.estimate(), best)
}

pub fn large_inputs(corpus: &Path) -> Result<Vec<PathBuf>> {
    games_of_folder(&corpus.join("large"))
}

fn games_of_folder(folder: &Path) -> Result<Vec<PathBuf>> {
    ensure!(folder.is_dir(), "there is no folder {}", folder.display());
    games::games_in(folder)
}

pub fn large(setting: &Setting) -> Result<Vec<Figure>> {
    let games = large_inputs(&setting.options.corpus)?;
    let arena = setting.arena("The large games");
    let figure = |game: &PathBuf| Ok(lead_in(&name(game), 5.0, &arena.race(game)?));
    games.iter().map(figure).collect()
}

pub fn set_inputs(corpus: &Path) -> Result<Vec<Set>> {
    let set = |(name, _)| {
        let folder = corpus.join("games").join(name);
        games_of_folder(&folder).map(|games| (folder, games))
    };
    SETS.into_iter().map(set).collect()
}

pub fn sets(setting: &Setting) -> Result<Vec<Figure>> {
    let sets = set_inputs(&setting.options.corpus)?;
    let limit = LIMIT_IN_A_SET.min(setting.bench.timeout);
    let arena = setting.arena("The slower games of the sets");
    let totals = arena.compare(&sets, setting.options.all, limit)?;
    let figures = totals.iter().zip(SETS).map(|(total, (name, least))| {
        lead(
            &format!("{name} games in total"),
            least,
            total.ours,
            total.best(),
        )
    });
    Ok(figures.collect())
}

pub fn families(setting: &Setting) -> Result<Vec<Figure>> {
    let mut families = setting.options.sizes.family.clone();
    if families.is_empty() {
        families.extend(FAMILIES.map(|(generator, arguments)| format!("{generator} {arguments}")));
    }
    let arena = setting.arena("Families of hard games");
    let mut figures = Vec::new();
    for family in &families {
        let mut words = family.split_whitespace();
        let name = words.next().unwrap_or_default();
        let beside_oink = setting
            .oink
            .as_ref()
            .map(|oink| oink.canonicalize())
            .transpose()?;
        let generator = match beside_oink.map(|oink| oink.with_file_name(name)) {
            _ if name == JURDZINSKI => generate::job()?.arg(name),
            Some(program) if program.is_file() => Job::new(program),
            program => {
                let why = program.map_or(NO_OINK, |_| "no such generator beside Oink");
                figures.push(no_lead(family, 1.0, why));
                continue;
            }
        };
        let game = setting
            .bench
            .file(&format!("{}.pg", family.replace([' ', '/'], "_")));
        setting
            .bench
            .prepare(&words.fold(generator, Job::arg).writing(&game))?;
        figures.push(lead_in(family, 1.0, &arena.race(&game)?));
        fs::remove_file(game)?;
    }
    Ok(figures)
}

pub fn random(setting: &Setting) -> Result<Vec<Figure>> {
    let game = |vertices: u64| {
        let file = setting
            .bench
            .file(&format!("random_{}.pg", short(vertices)));
        generate::write(Some(&file), |out| {
            generate::game(vertices, vertices, 2..=2, out)
        })
        .map(|()| file)
    };
    let what = |vertices| format!("random game of {} vertices", short(vertices));
    let [small, large] = setting.options.sizes.vertices;
    let arena = setting.arena("Random games with two successors and distinct priorities");
    let lead = lead_in(&what(small), 1.0, &arena.race(&game(small)?)?);
    let seconds = Measured::Value(arena.solo(&game(large)?)?.estimate());
    let work = format!("{}: seconds", what(large));
    Ok(vec![
        lead,
        Figure::new(&work, Target::AtMost(10.0), seconds, ""),
    ])
}

pub fn nested(setting: &Setting) -> Result<Vec<Figure>> {
    let bench = &setting.bench;
    let table = Table::new(
        "Games whose cycles nest deeply",
        &[
            "depth",
            "mucert-check --solution s",
            "MB",
            "mucert solve s",
            "MB",
            "solve",
            "check",
        ],
    );
    let check = |depth: u64| -> Result<Estimate> {
        let (game, solution) = (bench.file("nested.pg"), bench.file("nested.sol"));
        generate::write(Some(&game), |out| families::nested(depth, out))?;
        generate::write(Some(&solution), |out| families::nested_solution(depth, out))?;
        let check = Job::new(&bench.checker)
            .arg("--solution")
            .arg(solution)
            .arg(&game);
        let runs = bench.best_of_each(&[check, games::solve(bench, &game)])?;
        let mut cells = vec![short(depth)];
        cells.extend(runs.iter().flat_map(|run| [run.time(), run.megabytes()]));
        let [_, solving, _, checking] = runs[1].stages();
        cells.extend([solving, checking]);
        table.row(&cells);
        Ok(runs[0].estimate())
    };
    let [small, large] = setting.options.sizes.depths;
    let note = format!("{} s at {}", check(small)?, short(small));
    let work = format!("checking cycles that nest {} deep: seconds", short(large));
    let seconds = Measured::Value(check(large)?);
    Ok(vec![Figure::new(
        &work,
        Target::AtMost(5.0),
        seconds,
        &note,
    )])
}
