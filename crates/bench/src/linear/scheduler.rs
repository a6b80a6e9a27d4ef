//! A job that must get past 20 shared resources, while a clock runs.
//!
//! A resource is busy until it is freed, and may be taken again before the job enters it. The job
//! may also be preempted, and then starts afresh. So it ends only under all 60 assumptions, and the
//! Streett check needs a round for each resource.

use super::prove;
use crate::generate;
use crate::measure::Bench;
use crate::table::{Table, ratio};
use anyhow::Result;
use std::io::{self, Write};

const RESOURCES: u64 = 20;
/// The job waits at a busy or a free resource, or is inside it; or there is no job.
const PHASES: u64 = 3 * RESOURCES + 1;

fn write(ticks: u64, out: &mut dyn Write) -> io::Result<()> {
    let mut moves = vec![(0, "submit".to_owned(), 1)];
    for i in 0..RESOURCES {
        let (busy, free, inside) = (3 * i + 1, 3 * i + 2, 3 * i + 3);
        moves.push((busy, format!("free({i})"), free));
        moves.push((free, format!("take({i})"), busy));
        moves.push((free, "preempt".to_owned(), 1));
        moves.push((free, format!("enter({i})"), inside));
        moves.push((inside, format!("leave({i})"), (inside + 1) % PHASES));
    }
    writeln!(
        out,
        "des (0,{},{})",
        ticks * (moves.len() as u64 + PHASES),
        ticks * PHASES
    )?;
    for state in 0..ticks * PHASES {
        let phase = state % PHASES;
        for (_, label, to) in moves.iter().filter(|it| it.0 == phase) {
            writeln!(out, "({state},\"{label}\",{})", state - phase + to)?;
        }
        writeln!(
            out,
            "({state},\"tick\",{})",
            (state + PHASES) % (ticks * PHASES)
        )?;
    }
    Ok(())
}

fn formula(dropped: &str) -> String {
    let each = (0..RESOURCES).flat_map(|i| {
        [
            format!("WF{{free({i})}}"),
            format!("SF{{enter({i})}}"),
            format!("WF{{leave({i})}}"),
        ]
    });
    let assumptions: Vec<_> = each.filter(|it| it != dropped).collect();
    format!(
        "{} => G(submit => F leave({}))",
        assumptions.join(" && "),
        RESOURCES - 1
    )
}

pub fn run(bench: &Bench, states: u64) -> Result<()> {
    let (model, ticks) = (bench.file("scheduler.aut"), states.div_ceil(PHASES));
    generate::write(Some(&model), |out| write(ticks, out))?;
    let mut claims = vec![
        (
            "deadlock freedom".to_owned(),
            "[true*]<true>true".to_owned(),
            "holds",
        ),
        ("40 WF and 20 SF".to_owned(), formula(""), "holds"),
    ];
    for dropped in ["SF{enter(0)}", "SF{enter(19)}", "WF{free(10)}"] {
        claims.push((format!("without {dropped}"), formula(dropped), "fails"));
    }
    let jobs: Vec<_> = claims
        .iter()
        .map(|it| prove(bench, &model, &it.1, it.2))
        .collect();
    let runs = bench.best_of_each(&jobs)?;
    let title = format!("A scheduler of {} states", ticks * PHASES);
    let table = Table::new(&title, &["claim", "verdict", "seconds", "÷ deadlock"]);
    for ((name, _, verdict), run) in claims.iter().zip(&runs) {
        let factor = run.bound(ratio(run.seconds / runs[0].seconds));
        table.row(&[name, *verdict, &run.time(), &factor]);
    }
    Ok(())
}
