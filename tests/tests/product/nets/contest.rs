//! The contest's queries about nets of any size. The prover is bounded by counted work and not by
//! time, so the same queries are decided in each run.

use mucert::inputs::formula::Property;
use mucert::inputs::{Net, Source};
use mucert::{Error, Prover};
use mucert_tests::{Scratch, corpus, rows};
use std::collections::BTreeMap;
use std::fs;

/// In a larger file, reading the net would take most of the time.
const BYTES: u64 = 300_000;
const WORK: u64 = 2_000_000;

#[test]
#[ignore = "needs the corpus"]
fn what_is_decided_with_little_work_has_the_verdict_of_the_contest() {
    let (here, mut certified) = (Scratch::empty(), BTreeMap::<_, usize>::new());
    for folder in fs::read_dir(corpus().join("contest")).unwrap() {
        let folder = folder.unwrap().path();
        let pnml = folder.join("model.pnml");
        if !pnml.metadata().is_ok_and(|file| file.len() <= BYTES) {
            continue;
        }
        let net = Net::open(&pnml).unwrap();
        for [id, logic, scored, expected, formula] in rows(&folder.join("expected.tsv")) {
            if scored == "no" {
                continue;
            }
            println!("{folder:?} {id}");
            let property = Property::parse(&Source::new("formula", &formula), None).unwrap();
            let prover = Prover::new().self_check(false).max_work(WORK);
            let proof = match prover.prove_net(&net, &property) {
                Err(Error::Undecided(_)) => continue,
                proof => proof.unwrap(),
            };
            let verdict = ["fails", "holds"][usize::from(proof.holds().unwrap())];
            assert!(expected == verdict || expected == "unknown");
            here.write("cert", proof.certificate());
            here.write("formula.mcf", formula);
            let claim = ["cert", pnml.to_str().unwrap(), "formula.mcf"];
            here.check(&[&claim[..], &["--expect", verdict]].concat())
                .exits(0);
            *certified.entry((logic, verdict)).or_default() += 1;
        }
    }
    println!("{certified:?}");
    // Each of the four logics has both verdicts.
    assert!(certified.len() == 8 && certified.values().all(|&count| count >= 3));
}
