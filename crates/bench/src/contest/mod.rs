//! The `contest` command: queries about Petri nets within a time limit, beside TAPAAL.
//!
//! `tools.rs` runs one query, `rows.rs` stores what came of it, and `summary.rs` sums that up.

mod rows;
mod summary;
mod tools;

use crate::corpus::{self, Claim};
use crate::measure::{self, Bench, Job};
use crate::table::name;
use anyhow::{Result, ensure};
use rows::{Rows, Tool};
use std::path::PathBuf;
use std::sync::Mutex;

#[derive(clap::Args)]
#[command(mut_arg("runs", |runs| runs.default_value("1")))]
#[command(mut_arg("timeout", |timeout| timeout.default_value("10")))]
pub struct Options {
    /// A folder of nets, each with model.pnml, expected.tsv and size.tsv; perhaps with tapaal.tsv
    folder: PathBuf,
    /// Take all queries, and not only the scored ones
    #[arg(long)]
    all: bool,
    /// Take only the nets whose names contain one of these
    #[arg(long, value_name = "TEXT", value_delimiter = ',')]
    net: Vec<String>,
    /// Take only these logics: reachability, deadlock, CTL, LTL
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    logic: Vec<String>,
    /// TAPAAL's verifypn, for the queries that are there as XML
    #[arg(long, value_name = "PROGRAM")]
    verifypn: Option<PathBuf>,
    /// The mucert of an earlier release, as another peer
    #[arg(long, value_name = "PROGRAM")]
    earlier: Option<PathBuf>,
    /// Run only the peers, if any are given
    #[arg(long)]
    no_mucert: bool,
    /// Add each run to this file, and sum up the newest run of each tool and query in it
    #[arg(long, value_name = "FILE")]
    rows: Option<PathBuf>,
    /// Leave out the runs that this file has already
    #[arg(long, requires = "rows")]
    resume: bool,
    /// Queries to run at a time
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..))]
    jobs: u32,
    /// The most address space for each run, which `prlimit` sets
    #[arg(long, value_name = "GB", default_value_t = 8, value_parser = clap::value_parser!(u32).range(1..))]
    memory: u32,
    #[command(flatten)]
    measure: measure::Options,
    /// Further options of `mucert prove`, such as --engine=local
    #[arg(last = true, value_name = "OPTION")]
    prove: Vec<String>,
}

/// A claim, and the folder of its net.
struct Query {
    folder: PathBuf,
    net: String,
    claim: Claim,
}

impl Query {
    fn name(&self) -> String {
        format!("{} {}", self.net, self.claim.id)
    }

    fn xml(&self) -> PathBuf {
        self.folder.join(format!("{}.xml", self.claim.id))
    }
}

pub fn run(options: &Options) -> Result<()> {
    let queries = queries(options)?;
    let rows = Mutex::new(Rows::open(options.rows.as_deref())?);
    let mut runs = Vec::new();
    for query in &queries {
        let tools = [
            (Tool::Mucert, !options.no_mucert),
            (
                Tool::Verifypn,
                options.verifypn.is_some() && query.xml().exists(),
            ),
            (Tool::Earlier, options.earlier.is_some()),
        ];
        for (tool, is_wanted) in tools {
            let is_done = options.resume && locked(&rows).get(tool, query).is_some();
            runs.extend((is_wanted && !is_done).then_some((tool, query)));
        }
    }
    if !runs.is_empty() {
        run_all(options, runs, &rows)?;
    }
    summary::print(&options.folder, &queries, &locked(&rows))
}

fn queries(options: &Options) -> Result<Vec<Query>> {
    let mut queries = Vec::new();
    for (folder, claims) in corpus::nets(&options.folder)? {
        let net = name(&folder);
        if !options.net.is_empty() && !options.net.iter().any(|part| net.contains(part)) {
            continue;
        }
        for claim in claims {
            let is_logic = |logic: &String| logic.eq_ignore_ascii_case(&claim.logic);
            if (options.all || claim.is_scored)
                && (options.logic.is_empty() || options.logic.iter().any(is_logic))
            {
                let (folder, net) = (folder.clone(), net.clone());
                queries.push(Query { folder, net, claim });
            }
        }
    }
    ensure!(!queries.is_empty(), "no query fits --net and --logic");
    Ok(queries)
}

fn run_all(options: &Options, runs: Vec<(Tool, &Query)>, rows: &Mutex<Rows>) -> Result<()> {
    let bench = Bench::new(&options.measure)?;
    // The runs inherit the limit. A wrapper around each would add to the shortest times.
    let limit = Job::new("prlimit").arg(format!("--pid={}", std::process::id()));
    bench.prepare(&limit.arg(format!("--as={}000000000:", options.memory)))?;
    let count = runs.len();
    let waiting = Mutex::new(runs.into_iter().zip(1..));
    let work = |worker| -> Result<()> {
        let runner = tools::Runner::new(options, &bench, worker);
        loop {
            let Some(((tool, query), number)) = locked(&waiting).next() else {
                return Ok(());
            };
            let row = runner.run(tool, query)?;
            eprintln!("{number}/{count} {} {}: {row}", tool.name(), query.name());
            locked(rows).add(tool, query, row)?;
        }
    };
    std::thread::scope(|scope| {
        let start = |worker| scope.spawn(move || work(worker));
        let workers = Vec::from_iter((0..options.jobs).map(start));
        (workers.into_iter()).try_for_each(|worker| worker.join().expect("no worker panics"))
    })
}

fn locked<T>(shared: &Mutex<T>) -> std::sync::MutexGuard<'_, T> {
    shared.lock().expect("no worker panics")
}
