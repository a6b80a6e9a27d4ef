//! Seeded random certificates and solutions, about three quarters of them forged.

mod forging;
mod formulas;
mod games;
mod models;

use crate::agreement::{Start, reason};
use crate::comparison::{Setting, compare, each};
use crate::dice::{exactly, setting};
use mucert::Prover;
use mucert_tests::{Outcome, Scratch};
use std::collections::BTreeMap;
use std::sync::Mutex;

const USUAL: u64 = 1500;
/// The chance in percent that a case is forged.
const FORGED: usize = 77;

/// What a sample of the usual size must have, lest a generator stop making the cases that matter.
const NEEDED: [&str; 20] = [
    "accepted: holds",
    "accepted: fails",
    "accepted: forged",
    "accepted: without data",
    "accepted: with paths",
    "accepted: with data",
    "accepted: all states",
    "accepted: guided",
    "accepted: cautious",
    "accepted: max-parity",
    "accepted: min-parity",
    "accepted: solution",
    "rejected: Stuck",
    "rejected: LosingCycle",
    "rejected: WrongPath",
    "rejected: OpenRegion",
    "rejected: NoSuchMove",
    "rejected: ChoiceMissing",
    "rejected: ChoicesLeftOver",
    "rejected: BadProperty",
];

struct Case {
    here: Scratch,
    arguments: Vec<String>,
    /// The claim is not the one that the prover makes for these inputs.
    is_forged: bool,
    start: Option<Start>,
    /// What it counts for if it is accepted.
    sorts: Vec<&'static str>,
}

impl Case {
    fn headings(&self, checked: &Outcome) -> Vec<String> {
        let mut all = vec![format!(
            "all: {}",
            if self.is_forged { "forged" } else { "honest" }
        )];
        if checked.code < 2 {
            let is_verdict = |it: &&str| checked.stdout.contains(&format!("certified: {it}"));
            let verdict = ["holds", "fails"].into_iter().find(is_verdict);
            let sorts = self.sorts.iter().copied().chain(verdict);
            all.extend(
                sorts
                    .chain(self.is_forged.then_some("forged"))
                    .map(|it| format!("accepted: {it}")),
            );
        } else {
            all.push(
                reason(checked).map_or("refused: exit 2".into(), |it| format!("rejected: {it}")),
            );
        }
        all
    }
}

fn prover() -> Prover {
    Prover::new()
        .self_check(false)
        .threads(1.try_into().unwrap())
}

#[test]
fn random_certificates() {
    let (count, tally) = (setting("MUCERT_RANDOM", USUAL), Mutex::new(BTreeMap::new()));
    compare("sample", |both| {
        each(exactly(count), |mut dice| {
            let case = match dice.below(10) {
                0 | 1 => games::certificate(&mut dice),
                2 => games::solution(&mut dice),
                _ => models::certificate(&mut dice),
            };
            let arguments = Vec::from_iter(case.arguments.iter().map(String::as_str));
            let setting = Setting {
                start: case.start,
                ..Setting::default()
            };
            let checked = both.run_with(&case.here, &arguments, setting);
            assert!(case.is_forged || checked.code != 3, "{checked:?}");
            for heading in case.headings(&checked) {
                *tally.lock().unwrap().entry(heading).or_insert(0) += 1;
            }
        });
        for (heading, count) in tally.lock().unwrap().iter() {
            println!("{count:6} {heading}");
        }
    });
    let tally = tally.into_inner().unwrap();
    if count >= USUAL {
        for heading in NEEDED {
            assert!(tally.contains_key(heading), "the sample has no `{heading}`");
        }
        assert!(3 * tally["all: forged"] > 2 * count);
    }
}
