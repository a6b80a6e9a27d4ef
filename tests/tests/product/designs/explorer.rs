//! Models from Rust code. `crates/prover/examples/handshake.rs` has a protocol.

use mucert::inputs::formula::Property;
use mucert::inputs::{ErrorKind, Source, StateId};
use mucert::{Error, Explorer, Proof, Prover};
use mucert_tests::Scratch;

fn counter<'a>(label: &'a str, size: u32) -> Explorer<'a, u32> {
    Explorer::new(0, move |&n| [(label, (n + 1) % size)])
}

fn prove(explored: &mucert::Explored<u32>, formula: &str) -> Proof {
    let property = Property::parse(&Source::new("test", formula), None).unwrap();
    Prover::new().prove(explored.model(), &property).unwrap()
}

#[test]
fn the_written_model_is_the_one_that_was_proved() {
    let explored = counter("up", 3)
        .proposition("top", |&n| n == 2)
        .explore()
        .unwrap();
    assert_eq!(
        [2, 3].map(|it| explored.state(StateId(it))),
        [Some(&2), None]
    );
    let (here, mut text) = (Scratch::empty(), Vec::new());
    explored.write_fsm(&mut text).unwrap();
    here.write("m.fsm", text);
    here.write("c.cert", prove(&explored, "X X top").certificate());
    here.check(&["c.cert", "m.fsm", "-e", "X X top"]).exits(0);
}

#[test]
fn only_a_proof_about_the_model_is_explained() {
    let [three, four] = [3, 4].map(|size| counter("up", size).explore().unwrap());
    let proof = prove(&three, "[up.up]false");
    assert!(
        three
            .explain(&proof)
            .unwrap()
            .contains("a trace of 2 steps")
    );
    assert!(four.explain(&proof).is_err());
}

#[test]
fn a_part_or_what_cannot_be_written_is_refused() {
    let kind = |explorer: Explorer<u32>| match explorer.explore() {
        Err(Error::Input(error)) => Some(error.kind()),
        _ => None,
    };
    assert_eq!(
        counter("up", 5)
            .max_states(5)
            .explore()
            .unwrap()
            .model()
            .state_count(),
        5
    );
    assert_eq!(
        kind(counter("up", u32::MAX).max_states(4)),
        Some(ErrorKind::Limit)
    );
    assert_eq!(kind(counter("u\np", 2)), Some(ErrorKind::Invalid));
    assert_eq!(
        kind(counter("up", 2).proposition("is top", |_| true)),
        Some(ErrorKind::Invalid)
    );
    let twice = counter("up", 2)
        .proposition("p", |_| true)
        .proposition("p", |_| false);
    assert_eq!(kind(twice), Some(ErrorKind::Invalid));
}
