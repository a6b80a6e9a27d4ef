//! Real models and games, against the answers of other tools. See `docs/internals/testing.md`.

use mucert_tests::{Scratch, corpus, rows};
use sha2::{Digest, Sha256};

fn path(relative: &str) -> String {
    corpus().join(relative).to_str().unwrap().to_owned()
}

/// Proves and checks, and returns the size of the certificate.
fn certify(inputs: &[&str], engine: &str, verdict: &str) -> usize {
    let here = Scratch::empty();
    let inputs = [inputs, &["--expect", verdict]].concat();
    let prove = ["prove", "-o", "cert", "--engine", engine, "--allow=all"];
    here.mucert(&[&prove, &inputs[..]].concat())
        .exits(0)
        .prints(&format!("verdict: {verdict}"));
    here.check(&[&["cert"], &inputs[..]].concat())
        .exits(0)
        .prints(&format!("certified: {verdict}"));
    here.read("cert").len()
}

fn certify_models(engine: &str) {
    let rows = rows(&corpus().join("models/expected.tsv"));
    assert_eq!(rows.len(), 194);
    for [name, formula, tier, verdict] in rows {
        println!("{name} {formula}");
        let [aut, fsm, spec, formula] = ["model.aut", "model.fsm", "spec.mcrl2", &formula]
            .map(|file| path(&format!("models/{name}/{file}")));
        if tier == "plain" {
            certify(&[&aut, &formula], engine, &verdict);
        }
        certify(&[&aut, &formula, "--data", &spec], engine, &verdict);
        if std::path::Path::new(&fsm).exists() {
            certify(&[&fsm, &formula, "--data", &spec], engine, &verdict);
        }
    }
}

#[test]
#[ignore = "needs the corpus"]
fn hardly_any_real_claim_needs_a_waiver() {
    let models = rows(&corpus().join("models/expected.tsv")).into_iter();
    let models =
        models.map(|[name, formula, _, verdict]| (format!("models/{name}"), formula, verdict));
    let others = rows(&corpus().join("collections/expected.tsv")).into_iter();
    let others =
        others.map(|[name, formula, verdict]| (format!("collections/{name}"), formula, verdict));
    let (here, mut stopped) = (Scratch::empty(), Vec::new());
    for (folder, formula, verdict) in models.chain(others) {
        let [model, spec, file] =
            ["model.aut", "spec.mcrl2", &formula].map(|it| path(&format!("{folder}/{it}")));
        let outcome = here.mucert(&[
            "prove", &model, &file, "--data", &spec, "--expect", &verdict,
        ]);
        if outcome.code != 0 {
            outcome
                .exits(2)
                .complains("`i` and `tau` are different labels");
            stopped.push(format!("{folder}/{formula}"));
        }
    }
    assert_eq!(
        stopped,
        ["models/abp/nolivelock.mcf", "models/swp/nolivelock.mcf"]
    );
}

#[test]
#[ignore = "needs the corpus"]
fn models_with_the_auto_engine() {
    certify_models("auto");
}

#[test]
#[ignore = "needs the corpus"]
fn models_with_the_fixpoint_engine() {
    certify_models("fixpoint");
}

#[test]
#[ignore = "needs the corpus"]
fn lists_sets_and_functions() {
    let rows = rows(&corpus().join("collections/expected.tsv"));
    assert_eq!(rows.len(), 25);
    for [name, formula, verdict] in rows {
        println!("{name} {formula}");
        let [model, spec, formula] = ["model.aut", "spec.mcrl2", &formula]
            .map(|file| path(&format!("collections/{name}/{file}")));
        certify(&[&model, &formula, "--data", &spec], "auto", &verdict);
    }
}

#[test]
#[ignore = "needs the corpus"]
fn ctl_on_petri_nets() {
    assert_eq!(petri_nets("nets", &["CTL"]), 800);
}

#[test]
#[ignore = "needs the corpus"]
fn ltl_on_petri_nets() {
    assert_eq!(petri_nets("nets", &["LTL"]), 800);
}

#[test]
#[ignore = "needs the corpus"]
fn large_petri_nets() {
    assert_eq!(petri_nets("large-nets", &["CTL", "LTL"]), 384);
}

/// One net has ids such as `P-start` and `T-await`, which the corpus writes as they stand.
fn without_minus_in_ids(formula: &str) -> String {
    let piece = |piece: &str| match piece.split_at(piece.trim_end_matches([' ', '>']).len()) {
        (id, after) if id.starts_with("T-") => format!("\"{id}\"{after}"),
        _ => piece.replace("P-", "P_"),
    };
    formula
        .split_inclusive([' ', '<', '>'])
        .map(piece)
        .collect()
}

/// Proves and checks from the PNML, without a waiver. Returns the number of claims.
fn petri_nets(folder: &str, logics: &[&str]) -> usize {
    let (here, mut claims) = (Scratch::empty(), 0);
    for net in std::fs::read_dir(corpus().join(folder)).unwrap() {
        let net = net.unwrap().path();
        let pnml = net.join("model.pnml").display().to_string();
        for [id, logic, verdict, formula] in rows(&net.join("expected.tsv")) {
            if logics.contains(&&*logic) {
                println!("{net:?} {id}");
                here.write("formula.mcf", without_minus_in_ids(&formula));
                let claim = ["formula.mcf", "--expect", &verdict];
                here.mucert(&[&["prove", "-o", "cert", &pnml], &claim[..]].concat())
                    .exits(0)
                    .prints(&format!("verdict: {verdict}"));
                here.check(&[&["cert", &pnml], &claim[..]].concat())
                    .exits(0)
                    .prints(&format!("certified: {verdict}"));
                claims += 1;
            }
        }
    }
    claims
}

#[test]
#[ignore = "needs the corpus"]
fn ten_million_transitions() {
    let model = path("large/onebit5.aut");
    let size = std::fs::metadata(&model).unwrap().len() as usize;
    let rows = rows(&corpus().join("large/expected.tsv"));
    assert_eq!(rows.len(), 8);
    for [formula, verdict] in rows {
        let bytes = certify(
            &[&model, &path(&format!("large/{formula}"))],
            "auto",
            &verdict,
        );
        assert!(
            bytes
                <= if formula == "safety.mcf" {
                    511
                } else {
                    size / 100
                },
            "{formula}"
        );
    }
}

/// Solves and checks every game of a table, and returns the sizes of certificate and solution.
fn solve_games(folder: &str, table: &str) -> Vec<(usize, usize)> {
    let solve = |[game, vertices, even, digest]: [String; 4]| {
        let (here, game) = (Scratch::empty(), path(&format!("{folder}/{game}")));
        here.mucert(&["solve", &game, "-o", "cert", "--solution", "sol"])
            .exits(0);
        let summary =
            format!("game: {vertices} vertices, max-parity\ncertified: even wins {even},");
        here.check(&["cert", &game]).exits(0).prints(&summary);
        here.check(&["--solution", "sol", &game])
            .exits(0)
            .prints(&summary);
        let solution = String::from_utf8(here.read("sol")).unwrap();
        let winner = |line: &str| line.split(' ').nth(1).unwrap().as_bytes()[0];
        let winners: Vec<u8> = solution.lines().skip(1).map(winner).collect();
        assert_eq!(
            format!("{:x}", Sha256::digest(winners))[..16],
            digest,
            "{game}"
        );
        (here.read("cert").len(), solution.len())
    };
    rows(&corpus().join(folder).join(table))
        .into_iter()
        .map(solve)
        .collect()
}

#[test]
#[ignore = "needs the corpus"]
fn games() {
    assert_eq!(solve_games("games", "expected.tsv").len(), 311);
}

#[test]
#[ignore = "needs the corpus"]
fn large_games() {
    let sizes = solve_games("large", "games.tsv");
    assert_eq!(sizes.len(), 2);
    assert!(
        sizes
            .iter()
            .all(|(certificate, solution)| certificate * 30 <= *solution),
        "{sizes:?}"
    );
}
