//! Valid witnesses, altered in one part or moved to a claim that is nearly the same.

use super::Case;
use super::oracle::Oracle;
use super::trees::{constraint, form, rule};
use crate::assert_share;
use crate::dice::{Dice, cases};
use crate::forge::Tally;
use crate::nets::{Kind, Net};
use mucert_check::{Certificate, Failure};
use mucert_inputs::{Player, Source};
use mucert_racing::{Engine, Settled};
use mucert_regions::{Arena, Constraint, Lemmas, NodeId, Premise, Rank, Rule, check_lemmas};
use mucert_strategies::{Code, Witness};

const EDITS: [(&str, &str); 16] = [
    ("<=", "<"),
    (">=", ">"),
    ("==", "!="),
    (" 1", " 2"),
    (" 2", " 1"),
    ("&&", "||"),
    ("||", "&&"),
    ("nu", "mu"),
    ("mu", "nu"),
    ("AG", "EG"),
    ("EF", "AF"),
    ("G(", "F("),
    ("F(", "G("),
    (" W ", " U "),
    ("p0", "p1"),
    ("t0", "t1"),
];

fn some<'a, T>(all: &'a mut [T], dice: &mut Dice) -> Option<&'a mut T> {
    let index = dice.below(all.len().max(1));
    all.get_mut(index)
}

/// Drops, repeats or swaps items.
fn rearrange<T: Clone>(all: &mut Vec<T>, dice: &mut Dice) -> Option<()> {
    let own = some(all, dice)?.clone();
    let [a, b] = [(); 2].map(|()| dice.below(all.len()));
    match dice.below(4) {
        0 => all.insert(a, own),
        1 => all.swap(a, b),
        _ => drop(all.remove(a)),
    }
    Some(())
}

fn nudge(own: &mut Constraint, case: &Case, dice: &mut Dice) {
    match dice.below(5) {
        0 => *own = own.negated(),
        1 => own.form = form(case, dice),
        _ => own.bound += dice.pick(&[-2, -1, 1, 1, 2]),
    }
}

fn alter_proof(proof: &mut Vec<Rule>, case: &Case, dice: &mut Dice) -> Option<()> {
    if dice.percent(15) {
        return rearrange(proof, dice);
    }
    let mut with_content = Vec::from_iter(proof.iter_mut().filter(|own| **own != Rule::Follow));
    match some(&mut with_content, dice)? {
        own if dice.percent(20) => **own = rule(case, dice),
        Rule::Sum(premises) => {
            let mut all = premises.to_vec();
            let (premise, factor) = some(&mut all, dice)?;
            match dice.below(3) {
                0 => *premise = dice.pick(&[Premise::Own, Premise::Invariant])(dice.below(3)),
                _ => *factor = dice.pick(&[0, *factor + 1, 2 * *factor, u32::MAX]),
            }
            *premises = all.into();
        }
        Rule::Split(own) => nudge(own, case, dice),
        Rule::Cover(index) | Rule::Choose(index) | Rule::StepOrStop(index) => {
            *index = dice.below(*index + 3);
        }
        Rule::Follow => {}
    }
    Some(())
}

/// `None` if they lack the part that was to be altered.
fn alter_lemmas(lemmas: &mut Lemmas, case: &Case, nodes: usize, dice: &mut Dice) -> Option<()> {
    let Lemmas {
        invariants,
        claims,
        ranks,
    } = lemmas;
    match dice.below(14) {
        0 => rearrange(invariants, dice)?,
        1 | 2 => nudge(&mut some(invariants, dice)?.constraint, case, dice),
        3 => alter_proof(&mut some(invariants, dice)?.proof, case, dice)?,
        4 => rearrange(claims, dice)?,
        5 => some(claims, dice)?.node = NodeId(dice.below(nodes) as u32),
        6 => rearrange(&mut some(claims, dice)?.region, dice)?,
        7 => nudge(some(&mut some(claims, dice)?.region, dice)?, case, dice),
        8 => some(claims, dice)?.region.push(constraint(case, dice)),
        9 | 10 => alter_proof(&mut some(claims, dice)?.proof, case, dice)?,
        11 => rearrange(ranks, dice)?,
        12 => some(ranks, dice)?.priority ^= 1 << dice.below(2),
        _ => {
            let (priority, form) = (dice.below(6) as u32, form(case, dice));
            ranks.insert(0, Rank { priority, form });
            ranks.truncate(1 + dice.below(3));
        }
    }
    Some(())
}

/// Their numbers hold the lengths and counts of runs too.
fn alter_choices(choices: &Code, dice: &mut Dice) -> Option<Code> {
    let mut all = Vec::from_iter(choices.choices());
    match dice.percent(20) {
        true => rearrange(&mut all, dice)?,
        false => some(&mut all, dice).map(|(choice, among)| *choice = (*choice + 1) % *among)?,
    }
    let mut code = Code::default();
    (all.into_iter()).for_each(|(choice, among)| code.choice(choice, among));
    Some(code)
}

fn alter_net(mut net: Net, dice: &mut Dice) -> Option<Net> {
    let (places, place) = (net.initial.len(), dice.below(net.initial.len()));
    let arcs = some(&mut net.transitions, dice)?;
    match dice.below(6) {
        0 => (net.initial[place], net.capacities[place]) = (net.initial[place] + 1, 0),
        1 => net.initial[place] = net.initial[place].checked_sub(1)?,
        2 => rearrange(arcs, dice)?,
        3 => some(arcs, dice)?.place = dice.below(places),
        4 => {
            some(arcs, dice)
                .filter(|arc| arc.kind != Kind::Reset)?
                .weight += 1
        }
        _ => {
            let arc = some(arcs, dice)?;
            let kinds = [Kind::Read, Kind::Inhibitor, Kind::Reset, Kind::Output];
            (arc.kind, arc.weight) = (dice.pick(&kinds), 1);
        }
    }
    Some(net)
}

/// Another net or another formula.
fn nearly(case: &Case, dice: &mut Dice) -> Option<Case> {
    let (net, mut formula) = (case.drawing.clone(), case.formula.clone());
    if dice.flip() {
        return Some(Case::new(alter_net(net, dice)?, formula));
    }
    let mut fits = Vec::from_iter(EDITS.into_iter().filter(|edit| formula.contains(edit.0)));
    let (old, new) = *some(&mut fits, dice)?;
    let mut places = Vec::from_iter(formula.match_indices(old).map(|own| own.0));
    let at = *some(&mut places, dice)?;
    formula.replace_range(at..at + old.len(), new);
    Some(Case::new(net, formula))
}

fn altered(witness: &Witness, case: &Case, nodes: usize, dice: &mut Dice) -> Option<Witness> {
    let mut witness = witness.clone();
    match dice.below(4) {
        0 => witness.choices = alter_choices(&witness.choices, dice)?,
        _ => alter_lemmas(&mut witness.lemmas, case, nodes, dice)?,
    }
    Some(witness)
}

#[derive(Default)]
struct Judge {
    tally: Tally,
    is_false: Vec<bool>,
}

impl Judge {
    /// The witnesses have one winner.
    fn judge(&mut self, case: &Case, arena: &Arena, witnesses: &[Witness]) {
        let winner = witnesses[0].winner;
        let oracle = Oracle::new(arena, &case.graph, winner);
        for witness in witnesses {
            let (lemmas, nodes) = (&witness.lemmas, arena.nodes().len());
            if (lemmas.claims.iter()).any(|claim| claim.node.0 as usize >= nodes) {
                continue;
            }
            let (is_won, are_true) = (oracle.may_win(0, Arena::ROOT), oracle.allows(lemmas));
            self.is_false.push(!is_won || !are_true);
            let are_proved = || check_lemmas(arena, winner, lemmas).is_ok();
            assert!(are_true || !are_proved(), "{witness:?}\n{case}");
            let bytes = case.certificate(witness, arena);
            let own = Certificate::decode(&bytes).unwrap().choices[winner as usize].clone();
            let checked = mucert_regions::check(arena, winner, own);
            assert!(is_won || checked.is_err(), "{witness:?}\n{case}");
            match checked {
                Ok(_) => self.tally.add(Ok(winner == Player::Even)),
                Err(Failure::Rejected(reason, _)) => self.tally.add(Err(reason)),
                Err(_) => {}
            }
        }
    }
}

#[test]
fn no_altered_witness_certifies_a_false_claim() {
    let mut judge = Judge::default();
    for mut dice in cases(60) {
        let case = Case::random(&mut dice);
        let arena = case.arena();
        let engine = dice.pick(&[Engine::Regions, Engine::Regions, Engine::Local]);
        let Some(Settled::Witness(mut witness)) = case.race(&arena, engine, 1) else {
            continue;
        };
        // Room to spare, so that an altered strategy is followed to its end.
        witness.positions = 2 * witness.positions + 20;
        let forged =
            (0..30).filter_map(|_| altered(&witness, &case, arena.nodes().len(), &mut dice));
        judge.judge(
            &case,
            &arena,
            &Vec::from_iter([witness.clone()].into_iter().chain(forged)),
        );
        for other in (0..5).filter_map(|_| nearly(&case, &mut dice)) {
            if let Ok(arena) = Arena::new(&other.net, &Source::new("formula", &other.formula)) {
                judge.judge(&other, &arena, std::slice::from_ref(&witness));
            }
        }
        witness.winner = witness.winner.other();
        judge.judge(&case, &arena, &[witness]);
    }
    assert_share("say something false", &judge.is_false, 10);
    judge.tally.assert_often(
        "holds fails ChoiceMissing ChoicesLeftOver NoSuchMove OpenRegion Stuck LosingCycle \
         WrongInvariant WrongSum WrongRank",
    );
}
