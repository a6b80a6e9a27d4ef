//! Sums up the rows of some queries.

use super::Query;
use super::rows::{End, Row, Rows, Tool};
use crate::corpus;
use crate::table::{self, Table, geometric_mean, ratio};
use anyhow::{Result, ensure};
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// A net is among the largest if it has more states than this, or nobody has counted them.
const LARGE: f64 = 1e20;

/// A title, and its queries.
type Group<'a> = (String, Vec<&'a Query>);

/// Prints the tables, and fails if mucert has a wrong verdict or a fault.
pub fn print(folder: &Path, queries: &[Query], rows: &Rows) -> Result<()> {
    let groups = groups(queries)?;
    counts(&groups, rows, &answered_by_tapaal(folder)?);
    methods(&groups, rows);
    for peer in [Tool::Verifypn, Tool::Earlier] {
        times(&groups, rows, peer);
    }
    checks(&groups, rows);
    let is_new =
        |query: &Query, row: &Row| row.end == End::Answered && query.claim.verdict == "unknown";
    let title = "Certified, and unknown in the contest";
    list(title, queries, rows, Tool::Mucert, is_new);
    let is_fault = |_: &Query, row: &Row| row.end == End::Fault;
    let faults = list("Faults", queries, rows, Tool::Mucert, is_fault);
    let [wrong, ..] = Tool::ALL.map(|tool| {
        let title = format!("Wrong verdicts of {}", tool.name());
        list(&title, queries, rows, tool, is_wrong)
    });
    ensure!(
        wrong + faults == 0,
        "mucert has {wrong} wrong verdicts and {faults} faults"
    );
    Ok(())
}

fn is_wrong(query: &Query, row: &Row) -> bool {
    let expected = &query.claim.verdict;
    !row.verdict.is_empty() && expected != "unknown" && row.verdict != *expected
}

/// Each logic, all queries, and those about the largest nets.
fn groups(queries: &[Query]) -> Result<Vec<Group<'_>>> {
    let (mut logics, mut large) = (BTreeMap::<_, Vec<_>>::new(), Vec::new());
    for query in queries {
        logics
            .entry(query.claim.logic.clone())
            .or_default()
            .push(query);
        let size = query.folder.join("size.tsv");
        let [_, last] = corpus::table(&size, ["places", "states"])?.remove(0);
        large.extend((last.parse().map_or(true, |count: f64| count > LARGE)).then_some(query));
    }
    let mut groups = Vec::from_iter(logics);
    groups.push(("all".into(), queries.iter().collect()));
    groups.extend((!large.is_empty()).then(|| ("largest nets".into(), large)));
    Ok(groups)
}

/// The names of the queries. There are none in a folder without `tapaal.tsv`.
fn answered_by_tapaal(folder: &Path) -> Result<BTreeSet<String>> {
    let file = folder.join("tapaal.tsv");
    if !file.exists() {
        return Ok(BTreeSet::new());
    }
    let lines = corpus::table(&file, ["net", "id", "logic", "answered"])?.into_iter();
    let answered = lines.filter(|[.., answered]| answered == "yes");
    Ok(answered
        .map(|[net, id, ..]| format!("{net} {id}"))
        .collect())
}

fn counts(groups: &[Group], rows: &Rows, tapaal: &BTreeSet<String>) {
    let line = |(title, queries): &Group| {
        let count = |test: &dyn Fn(&Query) -> bool| queries.iter().filter(|own| test(own)).count();
        let ours = |query: &Query| rows.answer(Tool::Mucert, query).is_some();
        let theirs = |query: &Query| tapaal.contains(&query.name());
        let scored = count(&|query| query.claim.is_scored && ours(query));
        let mut cells = vec![title.clone(), queries.len().to_string()];
        for tool in Tool::ALL {
            let answered = count(&|query| rows.answer(tool, query).is_some());
            cells.push(match count(&|query| rows.get(tool, query).is_some()) {
                0 => String::new(),
                run if run < queries.len() => format!("{answered} of {run}"),
                _ => answered.to_string(),
            });
        }
        if let listed @ 1.. = count(&theirs) {
            let lacking = count(&|query| theirs(query) && !ours(query));
            let percent = format!("{:.1}", 100.0 * scored as f64 / listed as f64);
            cells.extend([listed.to_string(), percent]);
            cells.extend([scored + lacking - listed, lacking].map(|own| own.to_string()));
        }
        cells
    };
    let headings = [
        "queries",
        "count",
        "mucert",
        "verifypn",
        "earlier",
        "tapaal.tsv",
        "scored, % of it",
        "only mucert",
        "only TAPAAL",
    ];
    let title = "Answers; the largest nets have over 10²⁰ states, or no count";
    Table::whole(title, &headings, &Vec::from_iter(groups.iter().map(line)));
}

fn certified<'a>(queries: &[&Query], rows: &'a Rows) -> Vec<&'a Row> {
    let answer = |query: &&Query| rows.answer(Tool::Mucert, query);
    queries.iter().filter_map(answer).collect()
}

fn methods(groups: &[Group], rows: &Rows) {
    let all = groups.iter().flat_map(|group| certified(&group.1, rows));
    let methods = BTreeSet::from_iter(all.map(|row| row.note.as_str()));
    let line = |(title, queries): &Group| {
        let own = certified(queries, rows);
        let count = |method: &&str| own.iter().filter(|row| row.note == *method).count();
        let counts = methods.iter().map(|method| count(method).to_string());
        Vec::from_iter([title.clone()].into_iter().chain(counts))
    };
    if !methods.is_empty() {
        let headings = Vec::from_iter(["queries"].into_iter().chain(methods.iter().copied()));
        let lines = Vec::from_iter(groups.iter().map(line));
        Table::whole("Certified, by method", &headings, &lines);
    }
}

fn times(groups: &[Group], rows: &Rows, peer: Tool) {
    let pair = |query: &Query| {
        let (ours, theirs) = (rows.answer(Tool::Mucert, query)?, rows.answer(peer, query)?);
        Some([ours.seconds, theirs.seconds])
    };
    let title = format!("Where {} answers too", peer.name());
    ratios(&title, ["mucert", peer.name()], groups, pair);
}

fn checks(groups: &[Group], rows: &Rows) {
    let pair = |query: &Query| {
        let row = rows.answer(Tool::Mucert, query)?;
        Some([row.check_seconds, row.seconds])
    };
    let title = "Checking, beside proving with the self-check";
    ratios(title, ["check", "prove"], groups, pair);
}

/// A table of two times, for the queries that have both.
fn ratios(
    title: &str,
    [first, second]: [&str; 2],
    groups: &[Group],
    pair: impl Fn(&Query) -> Option<[f64; 2]>,
) {
    let line = |(title, queries): &Group| {
        let pairs = Vec::from_iter(queries.iter().filter_map(|query| pair(query)));
        let [ours, theirs] = [0, 1].map(|side| geometric_mean(pairs.iter().map(|own| own[side])));
        let worst = pairs.iter().map(|[ours, theirs]| ours / theirs);
        let slower = pairs.iter().filter(|[ours, theirs]| ours > theirs).count();
        Some(vec![
            title.clone(),
            pairs.len().to_string(),
            format!("{ours:.4}"),
            format!("{theirs:.4}"),
            ratio(ours / theirs),
            ratio(worst.reduce(f64::max)?),
            slower.to_string(),
        ])
    };
    let lines = Vec::from_iter(groups.iter().filter_map(line));
    let [ours, theirs] = [first, second].map(|name| format!("{name} s"));
    let headings = [
        "queries", "count", &ours, &theirs, "ratio", "worst", "over 1",
    ];
    if !lines.is_empty() {
        Table::whole(&format!("{title}; means are geometric"), &headings, &lines);
    }
}

/// Prints those runs of a tool that pass a test, and gives their number.
fn list(
    title: &str,
    queries: &[Query],
    rows: &Rows,
    tool: Tool,
    test: impl Fn(&Query, &Row) -> bool,
) -> usize {
    let runs = (queries.iter()).filter_map(|query| Some((query, rows.get(tool, query)?)));
    let found = Vec::from_iter(runs.clone().filter(|(query, row)| test(query, row)));
    if runs.count() > 0 {
        table::print(&format!("\n## {title}: {}", found.len()));
    }
    for (query, row) in &found {
        table::print(&format!("- {}: {row}", query.name()));
    }
    found.len()
}
