//! Claims about nets whose markings are not listed.
//!
//! The first test ties the arena to the engine for listed models. The others judge the engines and
//! the checker by solving that arena naively, which also works on a part of an unbounded net.

mod forgeries;
mod generate;
mod oracle;
mod trees;

use crate::dice::{Dice, cases};
use crate::forge::{certificate, choose};
use crate::{assert_share, nets};
use mucert::Prover;
use mucert_check::{Certificate, Checker, Failure};
use mucert_inputs::formula::Property;
use mucert_inputs::{Model, Net, Player, Source};
use mucert_racing::{Cause, Engine, Race, Settled};
use mucert_regions::Arena;
use mucert_strategies::Witness;
use oracle::Oracle;
use std::fmt;

/// The oracle lists about so many markings.
const LISTED: usize = 40;

struct Case {
    drawing: nets::Net,
    graph: nets::Graph,
    net: Net,
    formula: String,
}

impl Case {
    fn random(dice: &mut Dice) -> Self {
        loop {
            let net = generate::net(dice);
            let formula = generate::Writer { dice, net: &net }.formula();
            let case = Case::new(net, formula);
            if case.graph.markings.len() > 2 || dice.percent(15) {
                return case;
            }
        }
    }

    fn new(drawing: nets::Net, formula: String) -> Self {
        Case {
            graph: drawing.explore(LISTED),
            net: Net::read("net", drawing.pnml().as_bytes()).unwrap(),
            drawing,
            formula,
        }
    }

    fn arena(&self) -> Arena<'_> {
        Arena::new(&self.net, &Source::new("formula", &self.formula))
            .unwrap_or_else(|error| panic!("{error}\n{self}"))
    }

    /// The winners by the engine for listed models.
    fn winners(&self, model: &Model, all_states: bool) -> Vec<Player> {
        let property = Property::parse(&Source::new("formula", &self.formula), None).unwrap();
        let prover = Prover::new().threads(1.try_into().unwrap());
        let proof = prover.all_states(all_states).prove(model, &property);
        let proof = proof.unwrap_or_else(|error| panic!("{error}\n{self}"));
        proof.winners().to_vec()
    }

    /// An engine may give up, but it may not fail.
    fn race(&self, arena: &Arena, engine: Engine, threads: usize) -> Option<Settled> {
        let race = Race {
            engine,
            threads,
            max_work: Some(5_000_000),
            max_states: Some(2000),
            ..Race::default()
        };
        let end = race.run(arena, &|_| {});
        if let Err(end) = &end {
            let is_fault = matches!(end.cause, Cause::Failed(Failure::Rejected(..)));
            assert!(!is_fault, "{engine:?}: {end}\n{self}");
        }
        end.ok()
    }

    fn certificate(&self, witness: &Witness, arena: &Arena) -> Vec<u8> {
        let mut strings = [vec![witness.winner == Player::Odd], Vec::new(), Vec::new()];
        for (choice, among) in witness.code(arena).choices() {
            choose(&mut strings[1 + witness.winner as usize], choice, among);
        }
        certificate(128, self.net.digest(), &self.formula, &strings)
    }
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}\n{}", self.formula, self.drawing.pnml())
    }
}

#[test]
fn the_arena_is_won_where_the_formula_holds() {
    let mut holds = Vec::new();
    for mut dice in cases(300) {
        let case = Case::random(&mut dice);
        if case.graph.is_whole {
            let oracle = Oracle::new(&case.arena(), &case.graph, Player::Even);
            let model = Model::read("model", case.graph.fsm().as_bytes()).unwrap();
            for (state, winner) in case.winners(&model, true).into_iter().enumerate() {
                let is_won = oracle.may_win(state, Arena::ROOT);
                assert_eq!(is_won, winner == Player::Even, "in state {state}: {case}");
                holds.push(is_won);
            }
        }
    }
    assert_share("hold", &holds, 30);
    assert_share("fail", &Vec::from_iter(holds.iter().map(|own| !own)), 30);
}

/// `least` has, for the nets that the oracle lists in full and for the others, the percentage that must get each verdict.
fn agrees_with_the_oracle(engine: Engine, count: u64, least: [usize; 2]) {
    let mut verdicts = [Vec::new(), Vec::new()];
    for mut dice in cases(count) {
        let case = Case::random(&mut dice);
        let arena = case.arena();
        let (winner, lemmas) = match case.race(&arena, engine, 1) {
            Some(Settled::Witness(witness)) => {
                let bytes = case.certificate(&witness, &arena);
                let checked =
                    Checker::new().net(&Certificate::decode(&bytes).unwrap(), &case.net, None);
                let winner = checked.map(|certified| certified.winners()[0]);
                assert_eq!(winner, Ok(witness.winner), "{case}");
                (Some(witness.winner), witness.lemmas)
            }
            Some(Settled::Listed(model)) => (Some(case.winners(&model, false)[0]), <_>::default()),
            None => (None, <_>::default()),
        };
        if let Some(winner) = winner {
            let oracle = Oracle::new(&arena, &case.graph, winner);
            assert!(oracle.may_win(0, Arena::ROOT), "{winner:?} loses: {case}");
            assert!(oracle.allows(&lemmas), "{lemmas:?}\n{case}");
        }
        verdicts[usize::from(!case.graph.is_whole)].push(winner);
    }
    for (nets, (verdicts, least)) in ["small", "large"].iter().zip(verdicts.iter().zip(least)) {
        for winner in [Player::Even, Player::Odd] {
            let won = Vec::from_iter(verdicts.iter().map(|&own| own == Some(winner)));
            assert_share(
                &format!("{nets} nets: {engine:?} for {winner:?}"),
                &won,
                least,
            );
        }
    }
}

#[test]
fn local_strategies_give_true_verdicts() {
    agrees_with_the_oracle(Engine::Local, 100, [30, 15]);
}

#[test]
fn regions_give_true_verdicts() {
    agrees_with_the_oracle(Engine::Regions, 100, [25, 20]);
}

#[test]
fn listing_gives_true_verdicts() {
    agrees_with_the_oracle(Engine::Listed, 60, [30, 0]);
}

#[test]
fn all_engines_together_give_true_verdicts() {
    agrees_with_the_oracle(Engine::Auto, 100, [30, 15]);
}

#[test]
fn the_witness_does_not_depend_on_the_threads() {
    let mut has_claims = Vec::new();
    for mut dice in cases(100) {
        // On a small net the search ends before the second thread has a say.
        let case = Case::random(&mut dice);
        if !case.graph.is_whole {
            let arena = case.arena();
            let [one, two] =
                [1, 2].map(|threads| match case.race(&arena, Engine::Auto, threads)? {
                    Settled::Witness(own) => {
                        Some(Some((case.certificate(&own, &arena), own.lemmas)))
                    }
                    Settled::Listed(_) => Some(None),
                });
            assert_eq!(one, two, "{case}");
            has_claims.push(one.flatten().is_some_and(|own| !own.1.claims.is_empty()));
        }
    }
    assert_share("have claims", &has_claims, 5);
}
