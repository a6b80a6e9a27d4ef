//! Explanations of real models. See `docs/internals/testing.md`.

use mucert_tests::{Scratch, corpus, rows};

fn path(model: &str, file: &str) -> String {
    let path = corpus().join("models").join(model).join(file);
    path.to_str().unwrap().to_owned()
}

#[test]
#[ignore = "needs the corpus"]
fn the_deadlock_of_eight_philosophers_takes_eight_steps() {
    let [model, formula] = ["model.aut", "nodeadlock.mcf"].map(|file| path("dining8", file));
    for engine in ["auto", "fixpoint"] {
        let here = Scratch::empty();
        let prove = [
            "prove",
            "--allow=all",
            &model,
            &formula,
            "-o",
            "cert",
            "--engine",
            engine,
        ];
        for arguments in [&prove[..], &["explain", "--allow=all", "cert", &model]] {
            here.mucert(arguments)
                .exits(1)
                .prints("counterexample: a trace of 8 steps")
                .prints("(a deadlock)");
        }
    }
}

#[test]
#[ignore = "needs the corpus"]
fn the_evidence_has_the_verdict_of_the_model() {
    let rows = rows(&corpus().join("models/expected.tsv"));
    assert!(rows.len() >= 100);
    for [name, formula, _, verdict] in rows {
        println!("{name} {formula}");
        let here = Scratch::empty();
        let [model, spec, formula] =
            ["model.aut", "spec.mcrl2", &formula].map(|file| path(&name, file));
        let claim = [&formula, "--data", &spec, "--expect", &verdict];
        here.mucert(&[&["prove", "--allow=all", &model, "-o", "cert"], &claim[..]].concat())
            .exits(0);
        let outputs = ["--aut", "part.aut", "--html", "page", "--expect", &verdict];
        here.mucert(&[&["explain", "--allow=all", "cert", &model], &outputs[..]].concat())
            .exits(0);
        here.mucert(&[&["prove", "--allow=all", "part.aut"], &claim[..]].concat())
            .exits(0);
    }
}

#[test]
#[ignore = "needs the corpus"]
fn the_claims_about_nets_are_told_with_truth_values_and_a_drawing() {
    for net in ["Philosophers-PT-000005", "Railroad-PT-005"] {
        let folder = corpus().join("nets").join(net);
        let model = folder.join("model.fsm");
        let model = model.to_str().unwrap();
        for [id, _, verdict, formula] in rows(&folder.join("expected.tsv")) {
            println!("{net} {id}");
            let (here, expect) = (Scratch::empty(), ["--expect", &verdict]);
            here.mucert(
                &[
                    &["prove", "--allow=all", model, "-e", &formula, "-o", "cert"],
                    &expect[..],
                ]
                .concat(),
            )
            .exits(0);
            let explain = [
                &["explain", "--allow=all", "cert", model, "--html", "page"],
                &expect[..],
            ]
            .concat();
            let told = here.mucert(&explain).exits(0).stdout;
            let why = told.split_once("\nwhy: ").unwrap().1;
            assert!(
                why.contains("` is true") || why.contains("` is false"),
                "{told}"
            );
            let page = String::from_utf8(here.read("page")).unwrap();
            assert!(page.contains("\"drawing\":{") && !page.contains("` counts "));
        }
    }
}
