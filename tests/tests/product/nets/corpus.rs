//! The reachability graphs of the contest's nets. `corpus.rs` has their verdicts.

use mucert::check::model_digest;
use mucert::inputs::{Model, Net};
use mucert_importing::StandardNet;
use mucert_nets::Listing;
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
    here.shell("ln -s /dev/null null.fsm").exits(0);
    for net in nets {
        let [states, transitions] = rows(&net.join("size.tsv")).remove(0);
        let pnml = net.join("model.pnml");
        let (pnml, size) = (
            pnml.to_str().unwrap(),
            format!("{states} states, {transitions} transitions"),
        );
        here.mucert(&["convert", pnml, "-o", "null.fsm"])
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
        (here.mucert(&["convert", pnml.to_str().unwrap(), "-o", "m.fsm"])).exits(0);
        let stored = fs::read(net.join("model.fsm")).unwrap();
        assert!(here.read("m.fsm") == stored, "{net:?}");
        let net = Net::open(&pnml).unwrap();
        let (.., digest) = Listing::new(&net).unwrap().finish("", true).unwrap();
        let stored = Model::read("stored", &stored[..]).unwrap();
        assert_eq!(digest, Some(model_digest(&stored)), "{pnml:?}");
    }
}

#[test]
#[ignore = "needs the corpus"]
fn the_checker_reads_every_net_as_the_reader_of_dialects_does() {
    for net in ["contest", "nets", "large-nets"].map(nets).concat() {
        let Ok(text) = fs::read_to_string(net.join("model.pnml")) else {
            continue;
        };
        // Only the reader of dialects takes a note beside the net.
        let noted = text.replace("</pnml>", "<description/></pnml>");
        let [own, other] =
            [text, noted].map(|text| StandardNet::read("n", text.as_bytes()).unwrap());
        assert!(
            own.converted.is_none() && other.converted.is_some(),
            "{net:?}"
        );
        assert_eq!(own.net.digest(), other.net.digest(), "{net:?}");
    }
}
