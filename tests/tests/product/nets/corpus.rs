//! The reachability graphs of the contest's nets. `corpus.rs` has their verdicts.

use mucert_tests::{Scratch, corpus, rows};
use std::fs;
use std::path::PathBuf;

fn nets(folder: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir(corpus().join(folder)).unwrap();
    entries.map(|it| it.unwrap().path()).collect()
}

#[test]
#[ignore = "needs the corpus"]
fn every_net_has_the_size_that_the_contest_gives() {
    let (here, nets) = (
        Scratch::empty(),
        [nets("nets"), nets("large-nets")].concat(),
    );
    assert_eq!(nets.len(), 31);
    for net in nets {
        let [states, transitions] = rows(&net.join("size.tsv")).remove(0);
        let pnml = net.join("model.pnml");
        let (pnml, size) = (
            pnml.to_str().unwrap(),
            format!("{states} states, {transitions} transitions"),
        );
        here.mucert(&["convert", pnml, "-o", "/dev/null"])
            .exits(0)
            .prints(&format!("model: {size}\n"));
    }
}

#[test]
#[ignore = "needs the corpus"]
fn small_nets_give_the_stored_models_byte_for_byte() {
    let (here, nets) = (Scratch::empty(), nets("nets"));
    assert_eq!(nets.len(), 25);
    for net in nets {
        let pnml = net.join("model.pnml");
        let converted = here.mucert(&["convert", pnml.to_str().unwrap()]).exits(0);
        let stored = fs::read_to_string(net.join("model.fsm")).unwrap();
        assert!(converted.stdout == stored, "{net:?}");
    }
}
