//! Lemmas and strategies that are made at random, by a prover that does not know what is true and
//! takes whatever step the rules allow. So it uses any hole in them.

use super::Case;
use super::oracle::Oracle;
use crate::assert_share;
use crate::dice::{Dice, cases};
use crate::forge::Tally;
use mucert_check::Failure;
use mucert_inputs::Player;
use mucert_nets::{Markings, PlaceId, StateId, TransitionId};
use mucert_regions::{Arena, Block, Claim, Constraint, Form, Goal, Invariant, Lemmas, NodeId};
use mucert_regions::{Premise, Rank, Rule, Rules, Strategy, check_lemmas, check_plays};

pub fn form(case: &Case, dice: &mut Dice) -> Form {
    let (places, sign) = (case.drawing.initial.len(), dice.pick(&[1, 1, -1]));
    let count = dice.pick(&[1, 1, 2, 2, places + 2]);
    let term = |_| {
        let weight = sign * dice.pick(&[1, 1, 1, 1, 1, 2, -1]);
        (PlaceId(dice.below(places) as u32), weight)
    };
    Form::new((0..count).map(term)).unwrap()
}

/// One whose edge is at or near some reachable marking.
pub fn constraint(case: &Case, dice: &mut Dice) -> Constraint {
    let (form, markings) = (form(case, dice), &case.graph.markings);
    let marking = &markings[dice.below(markings.len().min(8))];
    let bound = form.value(|place| marking[place.0 as usize] as i64) as i64;
    let bound = bound + dice.pick(&[0, 0, 0, 1]);
    Constraint { form, bound }
}

fn sum(dice: &mut Dice) -> Rule {
    let count = 1 + dice.below(2);
    let premise = |_| {
        let kind = dice.pick(&[Premise::Own, Premise::Invariant]);
        (kind(dice.pick(&[0, 0, 1, 2])), dice.pick(&[1, 1, 2]))
    };
    Rule::Sum((0..count).map(premise).collect())
}

pub fn rule(case: &Case, dice: &mut Dice) -> Rule {
    match dice.below(6) {
        0 => sum(dice),
        1 => Rule::Split(constraint(case, dice)),
        2 => Rule::Follow,
        _ => dice.pick(&[Rule::Cover, Rule::Choose, Rule::StepOrStop])(dice.below(4)),
    }
}

struct Guesser<'a> {
    case: &'a Case,
    dice: &'a mut Dice,
    rules: Rules<'a>,
    winner: Player,
    claims: Vec<Claim>,
    /// The rules that it may still try on one lemma.
    tries: usize,
}

impl Guesser<'_> {
    /// `moves` have been made since the lemma's own goal.
    fn close_all(&mut self, goals: &[Goal], moves: usize) -> Option<Vec<Rule>> {
        let open = goals.iter().filter(|goal| !goal.region.is_empty());
        let proofs: Option<Vec<_>> = open.map(|goal| self.close(goal, moves)).collect();
        Some(proofs?.concat())
    }

    fn close(&mut self, goal: &Goal, moves: usize) -> Option<Vec<Rule>> {
        let mut rules = Vec::from_iter((0..3).map(|_| sum(self.dice)));
        if goal.node.is_some() && moves < 12 {
            let mut steps = vec![Rule::Follow, Rule::StepOrStop(0), Rule::StepOrStop(1)];
            steps.extend((0..self.case.drawing.transitions.len().max(3)).map(Rule::Choose));
            self.dice.shuffle(&mut steps);
            let covers = (0..self.claims.len()).map(Rule::Cover);
            rules = Vec::from_iter(covers.filter(|_| moves > 0 || self.dice.percent(2)));
            self.dice.shuffle(&mut rules);
            rules.extend(steps);
            let split = self
                .dice
                .percent(40)
                .then(|| constraint(self.case, self.dice));
            rules.extend(split.map(Rule::Split));
        }
        for rule in rules {
            self.tries = self.tries.checked_sub(1)?;
            let moves = moves + usize::from(!matches!(rule, Rule::Split(_) | Rule::Cover(_)));
            if let Ok(left) = self.rules.apply(self.winner, &self.claims, goal, &rule)
                && let Some(rest) = self.close_all(&left, moves)
            {
                return Some([vec![rule], rest].concat());
            }
        }
        None
    }

    fn invariant(&mut self) -> Option<Invariant> {
        let constraint = constraint(self.case, self.dice);
        let initial = self.case.net.initial();
        if !constraint.holds(|place| initial[place.0 as usize]) && self.dice.percent(99) {
            return None;
        }
        self.tries = 50;
        let proof = self.close_all(&self.rules.breaches(&constraint).ok()?, 0)?;
        self.rules.assume(constraint.clone());
        Some(Invariant { constraint, proof })
    }

    /// Mostly a natural number, for the priority of some claim.
    fn rank(&mut self, arena: &Arena) -> Rank {
        let priority = arena.priority(self.claims[self.dice.below(self.claims.len())].node);
        loop {
            let form = form(self.case, self.dice);
            if form.terms().iter().all(|term| term.1 > 0) || self.dice.percent(5) {
                return Rank { priority, form };
            }
        }
    }

    /// Mostly about the nodes at which cycles close.
    fn claims(&mut self, arena: &Arena) -> Option<Vec<Claim>> {
        self.claims.clear();
        for node in (0..arena.nodes().len() as u32).map(NodeId) {
            let chance = if arena.priority(node) > 0 { 85 } else { 1 };
            if self.claims.len() < 4 && self.dice.percent(chance) {
                let count = self.dice.pick(&[0, 0, 1, 1, 2]);
                self.claims.push(Claim {
                    node,
                    region: (0..count)
                        .map(|_| constraint(self.case, self.dice))
                        .collect(),
                    proof: Vec::new(),
                });
            }
        }
        let mut claims = self.claims.clone();
        for claim in &mut claims {
            self.tries = 300;
            let goal = self.rules.goal(claim.node, &claim.region).ok()?;
            claim.proof = self.close_all(&[goal], 0)?;
        }
        (!claims.is_empty()).then_some(claims)
    }
}

#[test]
fn whatever_lemmas_pass_are_true() {
    let (mut tally, mut with_ranks) = (Tally::default(), 0);
    for mut dice in cases(400) {
        let case = Case::random(&mut dice);
        let (arena, winner) = (case.arena(), dice.pick(&[Player::Even, Player::Odd]));
        let oracle = Oracle::new(&arena, &case.graph, winner);
        let mut guesser = Guesser {
            case: &case,
            dice: &mut dice,
            rules: Rules::new(&arena),
            winner,
            claims: Vec::new(),
            tries: 0,
        };
        let mut lemmas = Lemmas::default();
        (lemmas.invariants).extend((0..10).filter_map(|_| guesser.invariant()));
        for _ in 0..4 {
            (lemmas.claims, lemmas.ranks) =
                (guesser.claims(&arena).unwrap_or_default(), Vec::new());
            let mut checked = check_lemmas(&arena, winner, &lemmas);
            // Ranks are guessed until no losing cycle is left.
            while checked.as_ref().is_err_and(is_cycle) && lemmas.ranks.len() < 6 {
                lemmas.ranks.push(guesser.rank(&arena));
                checked = check_lemmas(&arena, winner, &lemmas);
            }
            assert!(
                checked.is_err() || oracle.allows(&lemmas),
                "{winner:?} {lemmas:?}\n{case}"
            );
            with_ranks += usize::from(checked.is_ok() && !lemmas.ranks.is_empty());
            if !lemmas.claims.is_empty() {
                let checked = checked.map_err(|failure| failure.reason().unwrap());
                tally.add(checked.map(|()| winner == Player::Even));
            }
        }
    }
    tally.assert_often("holds fails LosingCycle WrongRank");
    assert!(with_ranks >= 3, "only {with_ranks} need ranks");
}

fn is_cycle(failure: &Failure) -> bool {
    failure.reason() == Some(mucert_check::Reason::LosingCycle)
}

/// It has no claims to hand a play over to.
struct Whim<'a>(&'a mut Dice);

impl Strategy for Whim<'_> {
    fn claim(&mut self, _: StateId, _: NodeId, _: &[usize]) -> Result<Option<usize>, Failure> {
        Ok(None)
    }

    fn operand(&mut self, _: StateId, _: NodeId, among: &[NodeId]) -> Result<usize, Failure> {
        Ok(self.0.below(among.len()))
    }

    fn step(&mut self, _: StateId, _: NodeId, among: &[TransitionId]) -> Result<usize, Failure> {
        match among.len() {
            0 => Err(mucert_check::Reason::NoSuchMove.because("there is no transition")),
            count => Ok(self.0.below(count)),
        }
    }

    fn run(
        &mut self,
        _: StateId,
        _: NodeId,
        among: &[TransitionId],
    ) -> Result<Vec<Block>, Failure> {
        let (count, times) = (1 + self.0.below(2), self.0.pick(&[1, 1, 1, 2, 3, 4, 7]));
        let steps = (0..count)
            .map(|_| self.0.below(among.len().max(1)) as u32)
            .collect();
        Ok(vec![Block { steps, times }])
    }
}

#[test]
fn no_strategy_passes_for_the_loser() {
    let mut tally = Tally::default();
    for mut dice in cases(150) {
        let case = Case::random(&mut dice);
        let arena = case.arena();
        for winner in [Player::Even, Player::Odd] {
            let may_win = Oracle::new(&arena, &case.graph, winner).may_win(0, Arena::ROOT);
            for _ in 0..if may_win { 2 } else { 20 } {
                let markings = &mut Markings::new(&case.net).unwrap();
                let checked = check_plays(&arena, markings, winner, &[], 60, &mut Whim(&mut dice));
                assert!(may_win || checked.is_err(), "{winner:?}\n{case}");
                let checked = checked.map_err(|failure| failure.reason().unwrap());
                tally.add(checked.map(|_| winner == Player::Even));
            }
        }
    }
    tally.assert_often("holds fails Stuck NoSuchMove LosingCycle OpenRegion");
}

#[test]
fn a_run_ends_where_its_steps_do_one_by_one() {
    let mut is_enabled = Vec::new();
    for mut dice in cases(400) {
        let mut case = Case::random(&mut dice);
        let net = &mut case.drawing;
        let is_free = |place: usize| net.capacities[place] == 0;
        let more =
            Vec::from_iter((0..net.initial.len()).filter(|&own| is_free(own) && dice.flip()));
        more.into_iter().for_each(|place| net.initial[place] += 6);
        let case = Case::new(case.drawing, case.formula);
        let among = Vec::from_iter((0..case.drawing.transitions.len() as u32).map(TransitionId));
        for _ in 0..10 {
            let steps = Vec::from_iter((0..=dice.below(3)).map(|_| dice.below(among.len()) as u32));
            let times = 1 + dice.below(9);
            let expected = (steps.repeat(times).into_iter())
                .try_fold(case.drawing.initial.clone(), |marking, step| {
                    case.drawing.fire(&marking, step as usize)
                });
            let (mut marking, times) = (case.net.initial(), times as i64);
            let run = [Block { steps, times }];
            let fired = mucert_regions::fire_run(&case.net, &among, &run, &mut marking);
            let marking = Vec::from_iter(marking.into_iter().map(|tokens| tokens as u64));
            assert_eq!(fired.ok().map(|()| marking), expected, "{run:?}\n{case}");
            is_enabled.extend((times > 3).then_some(expected.is_some()));
        }
    }
    assert_share("long runs can fire", &is_enabled, 10);
}
