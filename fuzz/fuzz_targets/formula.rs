//! Formulas with their declarations. The canonical text reads back as itself, and a property is
//! refused, or gets one verdict for each state from both engines, which the checker confirms.
#![no_main]

use mucert::inputs::formula::{Exploration, Property};
use mucert::inputs::{ErrorKind, Model, Source};
use mucert::{Engine, Error, Prover};

const MODEL: &str = "P(2) Bool \"false\" \"true\"\nn(2) Nat \"0\" \"3\"\n---\n0 0\n1 0\n0 1\n1 1\n---\n\
    1 2 \"a\"\n2 1 \"b\"\n2 3 \"c(1)\"\n3 3 \"tau\"\n3 1 \"c(0)|d(d1, true)\"\n3 4 \"e([1], -2)\"\n";

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (formula, data) = text.split_once('$').unwrap_or((text, ""));
    let parse = |formula, data| {
        Property::parse(
            &Source::new("formula", formula),
            Some(&Source::new("data", data)),
        )
    };
    let Ok(property) = parse(formula, data) else {
        return;
    };
    let again = parse(property.formula(), property.declarations()).expect("canonical text is read");
    assert_eq!(again.formula(), property.formula());
    assert_eq!(again.declarations(), property.declarations());

    let model = Model::read("model", MODEL.as_bytes()).unwrap();
    // A very large instance is only slow.
    if !property
        .instantiate(&model, Exploration::PLAIN)
        .is_ok_and(|core| core.nodes().len() < 1000)
    {
        return;
    }
    let prover = Prover::new()
        .threads(1.try_into().unwrap())
        .all_states(true);
    let [auto, fixpoint] = [Engine::Auto, Engine::Fixpoint].map(|engine| {
        match prover.engine(engine).prove(&model, &property) {
            Ok(proof) => proof.winners().to_vec(),
            // The automaton of a path formula is built later.
            Err(Error::Input(error)) if error.kind() == ErrorKind::Limit => Vec::new(),
            Err(Error::Input(error)) => panic!("instantiated once, but not again: {error}"),
            Err(error) => panic!("{error}"),
        }
    });
    assert_eq!(auto, fixpoint);
});
