//! Simulation, decided on the pairs that it needs: each step keeps one answer until that is refuted.

use indexmap::IndexMap;
use mucert_check::compare::Quotient;
use mucert_inputs::{Error, limits};
use rustc_hash::FxBuildHasher;

const NONE: u32 = u32::MAX;

/// A step of the first state of a pair, and the answer that is being tried.
#[derive(Clone, Copy)]
struct Challenge {
    pair: u32,
    step: u32,
    answer: u32,
    /// The depth of the deepest refutation of the answers before it.
    depth: u32,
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
    pairs: IndexMap<(u32, u32), Status, FxBuildHasher>,
    challenges: Vec<Challenge>,
    unanswered: Vec<u32>,
}

impl<'a> Simulation<'a> {
    /// Decides whether the second initial class simulates the first.
    pub fn new(quotient: &'a Quotient) -> Result<Self, Error> {
        let mut this = Simulation {
            quotient,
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
        limits::COMPARED_POSITIONS.check(work as u64)?;
        let entry = self.pairs.entry((first, second));
        let number = entry.index();
        entry.or_insert_with(|| {
            let mut steps = self.quotient.steps(first).iter();
            match steps.all(|it| self.quotient.after(second, it.action).next().is_some()) {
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
                    answer: answers.partition_point(|it| it.action < own.action) as u32,
                    depth: 0,
                    next: NONE,
                };
                limits::push(&mut self.unanswered, self.challenges.len() as u32)?;
                limits::push(&mut self.challenges, challenge)?;
            }
        }
        Ok(())
    }

    /// Goes on to the first answer that stands. Without one, the challenged pair is refuted.
    fn answer(&mut self, number: usize) -> Result<(), Error> {
        let mut challenge = self.challenges[number];
        let pair = challenge.pair as usize;
        let Some((&(first, second), &Status::Standing(mut relying))) = self.pairs.get_index(pair)
        else {
            return Ok(());
        };
        let own = self.quotient.steps(first)[challenge.step as usize];
        let answers = &self.quotient.steps(second)[challenge.answer as usize..];
        for answer in answers.iter().take_while(|it| it.action == own.action) {
            let next = self.meet(own.target, answer.target)?;
            match &mut self.pairs[next] {
                Status::Refuted(depth) => challenge.depth = challenge.depth.max(*depth),
                Status::Standing(relying) => {
                    challenge.next = std::mem::replace(relying, number as u32);
                    self.challenges[number] = challenge;
                    return Ok(());
                }
            }
            challenge.answer += 1;
        }
        self.pairs[pair] = Status::Refuted(challenge.depth + 1);
        while relying != NONE {
            limits::push(&mut self.unanswered, relying)?;
            relying = self.challenges[relying as usize].next;
        }
        Ok(())
    }
}
