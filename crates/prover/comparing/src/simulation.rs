//! Simulation, decided on the pairs that it needs: each step keeps one answer until that is refuted.

use super::classes::Classes;
use indexmap::IndexMap;
use mucert_check::compare::{COMPARED_POSITIONS, Quotient};
use mucert_inputs::{Error, limits};
use rustc_hash::FxBuildHasher;

const NONE: u32 = u32::MAX;

/// A step of the first state of a pair. It relies on the pair that its answer leads to.
#[derive(Clone, Copy)]
struct Challenge {
    pair: u32,
    step: u32,
    /// The next challenge that relies on the same pair.
    next: u32,
}

#[derive(Clone, Copy)]
enum Status {
    /// With the first challenge that relies on it.
    Standing(u32),
    /// With the number of steps that it takes to show that.
    Refuted(u32),
}

pub(super) struct Simulation<'a> {
    quotient: &'a Quotient,
    classes: &'a Classes,
    pairs: IndexMap<(u32, u32), Status, FxBuildHasher>,
    challenges: Vec<Challenge>,
    unanswered: Vec<u32>,
}

impl<'a> Simulation<'a> {
    /// Decides whether the second initial class simulates the first.
    pub fn new(quotient: &'a Quotient, classes: &'a Classes) -> Result<Self, Error> {
        let mut this = Simulation {
            quotient,
            classes,
            pairs: IndexMap::default(),
            challenges: Vec::new(),
            unanswered: Vec::new(),
        };
        let [left, right] = quotient.initial;
        this.meet(left, right)?;
        let mut explored = 0;
        while explored < this.pairs.len() && this.stands(left, right) {
            this.challenge(explored)?;
            while let Some(challenge) = this.unanswered.pop() {
                this.answer(challenge as usize)?;
            }
            explored += 1;
        }
        Ok(this)
    }

    /// If the first pair stands, the pairs that do are a simulation.
    pub fn stands(&self, first: u32, second: u32) -> bool {
        first == second || matches!(self.pairs.get(&(first, second)), Some(Status::Standing(_)))
    }

    /// A pair that is refuted has a step whose answers are all refuted with a smaller depth.
    pub fn refuted(&self, first: u32, second: u32) -> Option<u32> {
        match self.pairs.get(&(first, second))? {
            Status::Refuted(depth) => Some(*depth),
            Status::Standing(_) => None,
        }
    }

    /// The number of a pair. A new one is refuted at once if an action has no answer.
    fn meet(&mut self, first: u32, second: u32) -> Result<usize, Error> {
        let work = self.pairs.len() + self.challenges.len() / 4;
        COMPARED_POSITIONS.check(work as u64)?;
        let entry = self.pairs.entry((first, second));
        let number = entry.index();
        entry.or_insert_with(|| {
            let mut steps = self.quotient.steps(first).iter();
            match steps.all(|step| self.quotient.after(second, step.action).next().is_some()) {
                true => Status::Standing(NONE),
                false => Status::Refuted(0),
            }
        });
        Ok(number)
    }

    fn challenge(&mut self, pair: usize) -> Result<(), Error> {
        let Some((&(first, second), Status::Standing(_))) = self.pairs.get_index(pair) else {
            return Ok(());
        };
        let answers = self.quotient.steps(second);
        for (step, own) in (0..).zip(self.quotient.steps(first)) {
            // The very same step is an answer for good.
            if answers.binary_search(own).is_err() {
                let challenge = Challenge {
                    pair: pair as u32,
                    step,
                    next: NONE,
                };
                limits::push(&mut self.unanswered, self.challenges.len() as u32)?;
                limits::push(&mut self.challenges, challenge)?;
            }
        }
        Ok(())
    }

    /// Takes the likeliest answer that is not refuted: one whose pair is known, or else the one that
    /// refinement told apart last. Without any, the challenged pair is refuted.
    fn answer(&mut self, number: usize) -> Result<(), Error> {
        let challenge = self.challenges[number];
        let pair = challenge.pair as usize;
        let Some((&(first, second), &Status::Standing(mut relying))) = self.pairs.get_index(pair)
        else {
            return Ok(());
        };
        let own = self.quotient.steps(first)[challenge.step as usize];
        let mut depth = 0;
        let mut likelihood = |target: u32| match self.pairs.get(&(own.target, target)) {
            Some(&Status::Refuted(found)) => {
                depth = depth.max(found);
                None
            }
            known => Some((
                known.is_some(),
                self.classes.parted(own.target, target),
                target,
            )),
        };
        let answers = self.quotient.after(second, own.action);
        if let Some((.., target)) = answers.filter_map(&mut likelihood).max() {
            let next = self.meet(own.target, target)?;
            match &mut self.pairs[next] {
                Status::Refuted(_) => limits::push(&mut self.unanswered, number as u32)?,
                Status::Standing(relying) => {
                    self.challenges[number].next = std::mem::replace(relying, number as u32);
                }
            }
            return Ok(());
        }
        self.pairs[pair] = Status::Refuted(depth + 1);
        while relying != NONE {
            limits::push(&mut self.unanswered, relying)?;
            relying = self.challenges[relying as usize].next;
        }
        Ok(())
    }
}
