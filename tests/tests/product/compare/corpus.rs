//! Comparisons and reductions, against the answers of mCRL2's `ltscompare` and `ltsconvert`.

use mucert::{Proof, Prover};
use mucert_check::{Certificate, Checker, Comparison};
use mucert_inputs::Model;
use mucert_tests::{corpus, rows};
use std::collections::HashMap;
use std::path::PathBuf;
use std::thread;

fn path(name: &str) -> PathBuf {
    corpus().join("equivalences").join(name)
}

fn comparison(kind: &str, name: &str, hidden: &str) -> Comparison {
    let plain = match kind {
        "equivalence" => Comparison::equivalence(name),
        _ => Comparison::preorder(name),
    };
    match hidden {
        "-" => plain.unwrap(),
        _ => plain.unwrap().hiding(hidden).unwrap(),
    }
}

fn certified(
    proof: &Proof,
    [left, right]: [&Model; 2],
    wanted: &Comparison,
) -> Result<bool, String> {
    let certificate = Certificate::decode(proof.certificate()).unwrap();
    match Checker::new().comparison(&certificate, left, right, wanted) {
        Ok(certified) => Ok(certified.holds().unwrap()),
        Err(failure) => Err(failure.to_string()),
    }
}

fn assert_verdicts<'a>(rows: impl Iterator<Item = &'a [String; 6]>) {
    let mut models = HashMap::new();
    for row @ [left, right, kind, name, hidden, verdict] in rows {
        for file in [left, right] {
            (models.entry(file)).or_insert_with(|| Model::open(&path(file)).unwrap());
        }
        let (pair, wanted) = (
            [&models[left], &models[right]],
            comparison(kind, name, hidden),
        );
        let proof = Prover::new()
            .self_check(false)
            .compare(pair[0], pair[1], &wanted);
        let proof = proof.unwrap_or_else(|error| panic!("{row:?}: {error}"));
        assert_eq!(
            certified(&proof, pair, &wanted),
            Ok(verdict == "holds"),
            "{row:?}"
        );
    }
}

#[test]
#[ignore = "needs the corpus"]
fn every_comparison_has_the_verdict_of_ltscompare() {
    let rows = rows(&path("compare.tsv"));
    assert_eq!(rows.len(), 972);
    thread::scope(|scope| {
        scope.spawn(|| assert_verdicts(rows.iter().step_by(2)));
        assert_verdicts(rows.iter().skip(1).step_by(2));
    });
}

#[test]
#[ignore = "needs the corpus"]
fn every_quotient_has_the_size_that_ltsconvert_gives() {
    let rows = rows::<5>(&path("reduce.tsv"));
    assert_eq!(rows.len(), 189);
    for row @ [file, name, hidden, size @ ..] in &rows {
        let (model, wanted) = (
            Model::open(&path(file)).unwrap(),
            comparison("equivalence", name, hidden),
        );
        let (quotient, proof) = Prover::new()
            .self_check(false)
            .reduce(&model, &wanted)
            .unwrap();
        let found = [quotient.state_count(), quotient.transition_count()];
        assert_eq!(&found.map(|it| it.to_string()), size, "{row:?}");
        assert_eq!(
            certified(&proof, [&model, &quotient], &wanted),
            Ok(true),
            "{row:?}"
        );
    }
}
