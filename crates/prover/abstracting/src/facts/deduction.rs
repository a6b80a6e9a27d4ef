//! Studies all reachable markings with growing effort, and in between those that the search asks about.

use super::closure::Closure;
use super::shape::Shape;
use super::study::{Desk, Study};
use super::walk::Walk;
use crate::Knowledge;
use mucert_format::Failure;
use mucert_kernel::Player;
use mucert_regions::Arena;
use mucert_strategies::{Fact, Hint, Wish, Work};
use std::collections::VecDeque;

/// The work for each attempt in the first pass. It grows fourfold from pass to pass.
const FIRST_EFFORT: u64 = 25_000_000;
const PASSES: u32 = 6;
/// The checker's steps for all facts together, which is well within [its limit](mucert_regions::WORK).
const STEPS: u64 = 3_000_000_000;
/// Only so many of the newest wishes are kept.
const WISHES: usize = 16;

/// Finds facts for the search. How its work is cut into turns has no bearing on them.
pub struct Deduction<'a> {
    arena: &'a Arena<'a>,
    desk: Option<Desk<'a>>,
    /// The study of all reachable markings, and the number of those that have begun.
    pass: Option<Study>,
    passes: u32,
    wishes: VecDeque<Wish>,
    wish: Option<Study>,
    /// The work on passes less that on wishes, while there were both.
    lead: i64,
    /// The facts that have been returned.
    told: usize,
}

impl<'a> Deduction<'a> {
    /// Has done nothing yet.
    pub fn new(arena: &'a Arena<'a>) -> Self {
        Deduction {
            arena,
            desk: None,
            pass: None,
            passes: 0,
            wishes: VecDeque::new(),
            wish: None,
            lead: 0,
            told: 0,
        }
    }

    /// Asks for a fact about a position.
    pub fn wish(&mut self, wish: Wish) {
        self.wishes.truncate(WISHES - 1);
        self.wishes.push_front(wish);
    }

    /// Solutions of the state equation that stood in the way of a proof, since the last call.
    pub fn hints(&mut self) -> Vec<Hint> {
        let firings = self.desk.iter_mut().flat_map(|desk| desk.firings.drain(..));
        let firings = firings.filter(|firings| !firings.is_empty());
        firings.map(|firings| Hint { firings }).collect()
    }

    /// Whether only a new wish would give it something to do.
    pub fn is_idle(&self) -> bool {
        !self.has_passes() && !self.has_wishes()
    }

    fn has_passes(&self) -> bool {
        self.pass.is_some() || self.passes < PASSES
    }

    fn has_wishes(&self) -> bool {
        self.wish.is_some() || !self.wishes.is_empty()
    }

    /// Goes on while work is left, and returns the new facts.
    pub fn advance(
        &mut self,
        knowledge: &mut Knowledge<'a>,
        work: &mut Work,
    ) -> Result<Vec<Fact>, Failure> {
        let mut desk = self.desk.take().unwrap_or_else(|| {
            work.spend(1000 * self.arena.nodes().len() as u64);
            Desk {
                arena: self.arena,
                shape: Shape::new(self.arena),
                walk: Walk::new(self.arena, work),
                wins: Default::default(),
                facts: Vec::new(),
                steps: STEPS,
                firings: Vec::new(),
            }
        });
        while work.is_left() && !self.is_idle() {
            let (start, has_both) = (work.spent(), self.has_passes() && self.has_wishes());
            let is_pass = !self.has_wishes() || has_both && self.lead <= 0;
            match is_pass {
                true => self.step_pass(&mut desk, knowledge, work),
                false => self.step_wish(&mut desk, knowledge, work),
            }
            let spent = if has_both {
                (work.spent() - start) as i64
            } else {
                0
            };
            self.lead += if is_pass { spent } else { -2 * spent };
        }
        let facts = desk.facts[std::mem::replace(&mut self.told, desk.facts.len())..].to_vec();
        self.desk = Some(desk);
        Ok(facts)
    }

    fn step_pass(&mut self, desk: &mut Desk, knowledge: &mut Knowledge, work: &mut Work) {
        let Some(pass) = &mut self.pass else {
            let (players, effort) = (
                [Player::Even, Player::Odd],
                FIRST_EFFORT << (2 * self.passes),
            );
            self.pass = Some(Study::new(
                desk,
                (&players, Arena::ROOT),
                None,
                effort,
                work,
            ));
            self.passes += 1;
            return;
        };
        if !pass.step(desk, knowledge, work) {
            let is_settled = desk.wins.keys().any(|&(_, node)| node == Arena::ROOT);
            if is_settled || !pass.needs_more {
                self.passes = PASSES;
            }
            self.pass = None;
        }
    }

    fn step_wish(&mut self, desk: &mut Desk, knowledge: &mut Knowledge, work: &mut Work) {
        if let Some(study) = &mut self.wish {
            if !study.step(desk, knowledge, work) {
                self.wish = None;
            }
        } else if let Some(wish) = self.wishes.pop_front() {
            let tokens = |place: mucert_nets::PlaceId| wish.marking[place.0 as usize];
            let mut facts = desk.facts.iter().filter(|fact| fact.node == wish.node);
            work.spend(100 + 10 * desk.facts.len() as u64);
            if !facts.any(|fact| fact.region.iter().all(|own| own.holds(tokens)))
                && let Some(closure) = Closure::new(self.arena.net(), wish.marking, work)
            {
                let goal = (&[wish.winner][..], wish.node);
                self.wish = Some(Study::new(
                    desk,
                    goal,
                    Some(closure),
                    2 * FIRST_EFFORT,
                    work,
                ));
            }
        }
    }
}
