//! Seeded property tests: the product, through its public interface, against naive evaluators
//! that share no code with it. `MUCERT_RANDOM=N` runs N times as many cases, and
//! `MUCERT_SEED=S` starts from another seed.

mod dice;
mod forge;
mod generate;
mod naive;
mod print;
mod syntax;
mod system;

mod compare;
mod data;
mod explain;
mod formulas;
mod games;
mod linear;
mod nets;
mod regions;
mod synthesis;

use mucert::{Engine, Error, Prover};
use mucert_check::{Certificate, Checker};
use mucert_inputs::formula::Property;
use mucert_inputs::{Player, Source};
use system::System;

fn parse(text: &str) -> Property {
    let data = Source::new("data", syntax::DECLARATIONS);
    Property::parse(&Source::new("formula", text), Some(&data))
        .unwrap_or_else(|error| panic!("{text}\n{error}"))
}

/// Asserts that both engines certify `expected`, for the initial state and for all states.
/// Fails only if the formula is refused.
fn certify(system: &System, text: &str, expected: &[bool]) -> Result<(), mucert_inputs::Error> {
    let (model, property) = (system.model(), parse(text));
    for all_states in [false, true] {
        for engine in [Engine::Auto, Engine::Fixpoint] {
            let case = || format!("{engine:?}, all states: {all_states}\n{text}\n{system}");
            let prover = Prover::new().engine(engine).all_states(all_states);
            let prover = prover.self_check(false).threads(1.try_into().unwrap());
            let proof = match prover.prove(&model, &property) {
                Ok(proof) => proof,
                Err(Error::Input(refusal)) => return Err(refusal),
                Err(error) => panic!("{error}\n{}", case()),
            };
            let certificate = Certificate::decode(proof.certificate()).unwrap();
            let checker = Checker::new().one_thread(true);
            let checked = checker.model(&certificate, &model, Some(&property));
            let certified = checked.unwrap_or_else(|failure| panic!("{failure}\n{}", case()));
            let winners = certified.winners().iter();
            let holds: Vec<bool> = winners.map(|&winner| winner == Player::Even).collect();
            let claimed = match all_states {
                true => expected,
                false => &expected[system.initial..=system.initial],
            };
            assert_eq!(holds, claimed, "{}", case());
            assert_eq!(proof.winners(), certified.winners(), "{}", case());
            assert_eq!(proof.holds(), Some(expected[system.initial]), "{}", case());
        }
    }
    Ok(())
}

/// As [`certify`], for a formula that the language promises to decide.
fn must_certify(system: &System, text: &str, expected: &[bool]) {
    if let Err(refusal) = certify(system, text, expected) {
        panic!("{refusal}\n{text}\n{system}");
    }
}

/// Guards a test against a generator that has stopped producing the cases that matter.
fn assert_share(what: &str, cases: &[bool], percent: usize) {
    let count = cases.iter().filter(|&&case| case).count();
    let summary = format!("{count} of {} {what}", cases.len());
    println!("{summary}");
    assert!(count * 100 >= cases.len() * percent, "only {summary}");
}
