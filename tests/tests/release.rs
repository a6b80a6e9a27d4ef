//! The certificates in `tests/release` were written by commit dd71d70. They never change.

use mucert::Prover;
use mucert_check::{Certificate, Checker};
use mucert_inputs::formula::Property;
use mucert_inputs::{Model, Source};
use mucert_tests::{root, rows};
use std::fs;

struct Stored {
    name: String,
    model: Model,
    property: Property,
    all_states: bool,
    holds: bool,
    bytes: Vec<u8>,
}

fn stored() -> Vec<Stored> {
    let folder = root().join("tests/release");
    let mut all = Vec::new();
    for [name, model, data, verdict, formula] in rows(&folder.join("claims.tsv")) {
        let data = (data != "-").then(|| Source::open(&folder.join(data)).unwrap());
        for (kind, all_states) in [("initial", false), ("all-states", true)] {
            // These two have no value in some state.
            if all_states && ["counter", "unreached"].contains(&&*name) {
                continue;
            }
            all.push(Stored {
                name: name.clone(),
                model: Model::open(&folder.join(&model)).unwrap(),
                property: Property::parse(&Source::new("-e", &formula), data.as_ref()).unwrap(),
                all_states,
                holds: verdict == "holds",
                bytes: fs::read(folder.join(format!("{kind}/{name}.cert"))).unwrap(),
            });
        }
    }
    assert_eq!(all.len(), 68);
    all
}

#[test]
fn each_is_accepted_alone_and_for_the_auditors_own_text() {
    for it in stored() {
        let certificate = Certificate::decode(&it.bytes).unwrap();
        for wanted in [None, Some(&it.property)] {
            let checked = Checker::new().model(&certificate, &it.model, wanted);
            let certified = checked.unwrap_or_else(|failure| panic!("{}: {failure}", it.name));
            assert_eq!(certified.holds(), Some(it.holds), "{}", it.name);
        }
    }
}

#[test]
fn the_prover_still_writes_them() {
    for it in stored() {
        let prover = Prover::new().all_states(it.all_states);
        let proof = prover.prove(&it.model, &it.property).unwrap();
        assert_eq!(proof.certificate(), it.bytes, "{}", it.name);
    }
}
