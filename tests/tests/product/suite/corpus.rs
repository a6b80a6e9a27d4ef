//! The whole corpus as one suite, and shards under GNU parallel.

use mucert_tests::{Scratch, corpus, root, rows};
use std::fs;

/// Every model and game of the corpus, and the number of claims.
fn manifest() -> (String, usize) {
    let corpus = corpus();
    let (top, mut entries) = (corpus.display(), Vec::new());
    for [name, formula, _, verdict] in rows(&corpus.join("models/expected.tsv")) {
        for model in ["model.aut", "model.fsm"] {
            let folder = format!("{top}/models/{name}");
            if fs::exists(format!("{folder}/{model}")).unwrap() {
                entries.push(format!(
                    "[[model]]\nfile = '{folder}/{model}'\ndata = '{folder}/spec.mcrl2'\n\
                     {verdict} = ['{folder}/{formula}']"
                ));
            }
        }
    }
    for [game, _, _, _] in rows(&corpus.join("games/expected.tsv")) {
        entries.push(format!("[[game]]\nfile = '{top}/games/{game}'"));
    }
    // Two claims look for `tau` in models that have `i`.
    let waiver = "allow = ['absent-action=tau']\n".to_owned();
    (waiver + &entries.join("\n"), entries.len())
}

#[test]
#[ignore = "needs the corpus and GNU parallel"]
fn the_corpus_is_one_archive_however_it_is_run() {
    let (here, (manifest, claims)) = (Scratch::empty(), manifest());
    assert!(claims > 490);
    here.write("claims.toml", manifest);
    here.mucert(&["suite", "claims.toml", "-o", "made"])
        .exits(0)
        .prints(&format!("({claims} proved, 0 kept)"));
    here.shell("mv made moved && mucert-check --archive moved")
        .exits(0)
        .prints(&format!("all {claims} claims certified"));
    let corpus = corpus();
    here.shell(&format!("grep -rlF '{}' moved", corpus.display()))
        .exits(1);
    here.shell(
        "HOME=$PWD parallel -j 3 mucert suite claims.toml -o shared --shard {}/3 ::: 1 2 3 &&
         diff -r moved shared",
    )
    .exits(0);
    here.mucert(&["suite", "claims.toml", "-o", "moved"])
        .exits(0)
        .prints(&format!("(0 proved, {claims} kept)"));

    for extension in ["aut", "fsm", "pg", "mcf", "mcrl2", "cert", "txt"] {
        let files = fs::read_dir(here.path("moved")).unwrap().flatten();
        let mut paths = files.map(|entry| entry.path());
        let path = paths
            .find(|path| path.extension().is_some_and(|it| it == extension))
            .unwrap();
        let whole = fs::read(&path).unwrap();
        let mut altered = whole.clone();
        altered[whole.len() / 2] ^= 1;
        fs::write(&path, altered).unwrap();
        here.check(&["--archive", "moved"]).exits(3);
        fs::write(&path, whole).unwrap();
    }
}

#[test]
#[ignore = "needs the corpus"]
fn the_large_inputs_are_one_archive() {
    let (here, large) = (Scratch::empty(), corpus().join("large"));
    let top = large.display();
    let mut manifest = format!("[[game]]\nfile = '{top}/*.pg'\n");
    for [formula, verdict] in rows(&large.join("expected.tsv")) {
        manifest +=
            &format!("[[model]]\nfile = '{top}/onebit5.aut'\n{verdict} = ['{top}/{formula}']\n");
    }
    here.write("claims.toml", manifest);
    here.shell("mucert suite claims.toml -o out && mucert-check --archive out")
        .exits(0)
        .prints("all 10 claims certified");
}

#[test]
#[ignore = "needs GNU parallel"]
fn the_documented_commands_for_gnu_parallel_give_the_bytes_of_one_run() {
    let here = Scratch::empty();
    let page = fs::read_to_string(root().join("docs/guide/build-servers.md")).unwrap();
    let section = page.split("### GNU parallel").nth(1).unwrap();
    let commands = section
        .split("```")
        .nth(1)
        .unwrap()
        .strip_prefix("sh")
        .unwrap();
    let certs = root().join("certs");
    let copy = format!(
        "cp -R '{}'/{{claims.toml,mutex,channel,reachability,order,net,arbiter,controller}} .",
        certs.display()
    );
    here.shell(&format!("set -e; export HOME=$PWD; {copy}{commands}"))
        .exits(0)
        .prints("all 17 claims certified");
    here.shell("mucert suite claims.toml -o whole && diff -r whole archive")
        .exits(0);
}
