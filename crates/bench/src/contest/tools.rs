//! Runs one tool on one query.

use super::rows::{End, Row, Tool};
use super::{Options, Query};
use crate::measure::{Bench, Job, Run};
use anyhow::{Context, Result};
use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

/// How long after its own `--timeout` mucert may take to end.
const GRACE: Duration = Duration::from_secs(3);

/// No statistics, and the shares of ten seconds that `tapaal.tsv` was made with: for simplifying the
/// query, for each linear program, for reducing the net, and for guiding the search.
const VERIFYPN: &str = "-n -q 2 -l 1 -d 2 --init-potency-timeout 1";

/// One worker, with its own files.
pub struct Runner<'a> {
    options: &'a Options,
    bench: &'a Bench,
    formula: PathBuf,
    certificate: PathBuf,
    output: PathBuf,
}

impl<'a> Runner<'a> {
    pub fn new(options: &'a Options, bench: &'a Bench, worker: u32) -> Self {
        let file = |ending| bench.file(&format!("{worker}.{ending}"));
        Runner {
            options,
            bench,
            formula: file("mcf"),
            certificate: file("cert"),
            output: file("out"),
        }
    }

    pub fn run(&self, tool: Tool, query: &Query) -> Result<Row> {
        let net = query.folder.join("model.pnml");
        fs::write(&self.formula, &query.claim.formula)?;
        let peer = |program: &Option<PathBuf>| program.clone().context("the peer is not given");
        match tool {
            Tool::Mucert => self.mucert(&net),
            Tool::Verifypn => self.verifypn(Job::new(peer(&self.options.verifypn)?), &net, query),
            Tool::Earlier => {
                let prove = Job::new(peer(&self.options.earlier)?).arg("prove");
                Ok(self.prove(prove.arg("--allow=all"), &net)?.0)
            }
        }
    }

    fn mucert(&self, net: &Path) -> Result<Row> {
        let timeout = format!("--timeout={}", self.bench.timeout.as_secs());
        let prove = self.bench.mucert("prove").arg(timeout);
        let prove = self.options.prove.iter().fold(prove, Job::arg);
        let (mut row, run) = self.prove(prove.within(self.bench.timeout + GRACE), net)?;
        match run.exit {
            Some(0 | 1) => {}
            Some(2) => return Ok(row),
            _ => {
                row.end = End::Fault;
                return Ok(row);
            }
        }
        let check = Job::new(&self.bench.checker).arg(&self.certificate);
        let check = check.arg(net).arg(&self.formula);
        let check = check.arg("--expect").arg(&row.verdict);
        let check = self.finish(check.within(3 * self.bench.timeout))?;
        row.check_seconds = check.seconds;
        if check.exit != Some(0) {
            (row.end, row.note) = (End::Fault, format!("mucert-check: {}", why(&check)));
        }
        Ok(row)
    }

    fn prove(&self, prove: Job, net: &Path) -> Result<(Row, Run)> {
        let prove = prove.arg(net).arg(&self.formula).arg("--json");
        let run = self.finish(prove.arg("--force").arg("-o").arg(&self.certificate))?;
        if !matches!(run.exit, Some(0 | 1)) {
            return Ok((self.row(&run, None), run));
        }
        let json: serde_json::Value =
            serde_json::from_slice(&fs::read(&self.output)?).context("mucert printed no JSON")?;
        let verdict = json["verdict"].as_str().context("it has no verdict")?;
        let method = json["method"].as_str().unwrap_or("-");
        let mut row = self.row(&run, Some((verdict, method)));
        row.bytes = json["certificate_bytes"].as_u64().unwrap_or(0);
        Ok((row, run))
    }

    fn verifypn(&self, program: Job, net: &Path, query: &Query) -> Result<Row> {
        let logic = match query.claim.logic.as_str() {
            "LTL" => "-ltl",
            "CTL" => "-ctl czero",
            _ => "",
        };
        let words = VERIFYPN.split(' ').chain(logic.split_whitespace());
        let job = words.fold(program, Job::arg).arg("-x").arg("1");
        let run = self.finish(job.arg(net).arg(query.xml()))?;
        let output = String::from_utf8_lossy(&fs::read(&self.output)?).into_owned();
        Ok(self.row(&run, contest_answer(&output)))
    }

    /// However a run ends, that is its outcome, and the others go on.
    fn finish(&self, job: Job) -> Result<Run> {
        let job = job.may_exit_with(255).may_be_killed();
        self.bench.best(&job.writing(&self.output))
    }

    /// `answer` has a verdict and a method.
    fn row(&self, run: &Run, answer: Option<(&str, &str)>) -> Row {
        let is_in_time = run.seconds < self.bench.timeout.as_secs_f64();
        let (end, note) = match answer {
            Some((_, method)) if is_in_time => (End::Answered, method.into()),
            Some(_) => (End::Open, "answered too late".into()),
            None => (End::Open, why(run)),
        };
        Row {
            end,
            verdict: answer.map_or("", |(verdict, _)| verdict).into(),
            seconds: run.seconds,
            megabytes: run.peak_bytes / 1_000_000,
            note,
            ..Row::default()
        }
    }
}

fn why(run: &Run) -> String {
    match run.exit {
        Some(code) => format!("exit {code}: {:.300}", run.complaint()),
        None => format!("killed: {:.300}", run.complaint()),
    }
}

/// The verdict and the techniques, from a line in the contest's format.
fn contest_answer(output: &str) -> Option<(&str, &str)> {
    let line = output.lines().find(|line| line.starts_with("FORMULA "))?;
    let verdict = match line.split_whitespace().nth(2)? {
        "TRUE" => "holds",
        "FALSE" => "fails",
        _ => return None,
    };
    let techniques = line.split_once("TECHNIQUES").unwrap_or_default().1;
    Some((verdict, techniques.trim()))
}

#[cfg(test)]
mod tests {
    use super::contest_answer;

    #[test]
    fn only_true_and_false_are_answers() {
        let output = "Parameters: x\n\nFORMULA Deadlock FALSE TECHNIQUES LP_APPROX \n";
        assert_eq!(contest_answer(output), Some(("fails", "LP_APPROX")));
        assert_eq!(contest_answer("FORMULA Deadlock CANNOT_COMPUTE\n"), None);
    }
}
