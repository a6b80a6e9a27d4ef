//! The build with `formulas` alone checks what most users write.

use crate::build::Build;
use mucert_tests::{Outcome, Scratch, corpus, rows};
use std::fs;
use std::path::Path;

/// Proves the claim, and has the small build check it.
fn certify(model: &Path, formula: &Path, verdict: &str) {
    println!("{model:?} {}", fs::read_to_string(formula).unwrap());
    let (here, expectation) = (Scratch::empty(), ["--expect", verdict]);
    let mut prover = here.command("mucert");
    prover.args(["prove", "-o", "cert", "--allow=all"]);
    Outcome::of(prover.args([model, formula]).args(expectation)).exits(0);
    let mut checker = Build::with("formulas").command();
    checker.args([&here.path("cert"), model, formula]);
    Outcome::of(checker.args(expectation))
        .exits(0)
        .prints(&format!("certified: {verdict}"));
}

#[test]
#[ignore = "needs the corpus"]
fn formulas_alone_checks_every_plain_claim_about_the_models() {
    let mut claims = rows::<4>(&corpus().join("models/expected.tsv"));
    claims.retain(|[_, _, tier, _]| tier == "plain");
    assert_eq!(claims.len(), 100);
    for [name, formula, _, verdict] in claims {
        let folder = corpus().join("models").join(name);
        let model = folder.join("model.aut");
        certify(&model, &folder.join(formula), &verdict);
    }
}

/// On the models that another tool made of them.
#[test]
#[ignore = "needs the corpus"]
fn formulas_alone_checks_every_ctl_claim_about_the_nets() {
    let (here, mut claims) = (Scratch::empty(), 0);
    for net in fs::read_dir(corpus().join("nets")).unwrap() {
        let net = net.unwrap().path();
        let fsm = net.join("model.fsm");
        for [_, logic, verdict, formula] in rows(&net.join("expected.tsv")) {
            if logic == "CTL" {
                here.write("formula.mcf", formula);
                certify(&fsm, &here.path("formula.mcf"), &verdict);
                claims += 1;
            }
        }
    }
    assert_eq!(claims, 800);
}
