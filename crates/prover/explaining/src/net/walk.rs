//! The winner's path for a path formula, and the value of each part of that formula along it.
//!
//! The states within a stretch are not made. One stop stands for them all, and a part serves there
//! only if it does whatever their markings are. So every value that is told is true of the real path.

use super::trail::Trail;
use crate::course::{Course, Role, Stop};
use crate::evidence::{Evidence, Step};
use crate::findings::Finding;
use crate::obligations;
use crate::paths;
use crate::space::Space;
use crate::subformulas::Subformulas;
use anyhow::Result;
use mucert_inputs::Player;
use mucert_inputs::formula::{Core, Node, NodeId as Subformula};
use mucert_regions::{Arena, NodeId};
use mucert_solving::linear::End;
use std::collections::{HashMap, HashSet};

pub(super) struct Path {
    pub quantifier: Subformula,
    course: Course,
    /// Whether no step comes before it.
    is_first: bool,
    ends_in_deadlock: bool,
}

struct Evaluation<'a> {
    trail: &'a Trail<'a>,
    core: &'a Core,
    seeker: Player,
    relied_on: &'a HashSet<(u32, NodeId)>,
    /// For each stop, whether it stands for the states within a stretch.
    is_within: &'a [bool],
}

impl Path {
    /// The one that starts at a point. `None` if the evidence has not all of it.
    pub fn from(
        start: u32,
        evidence: &Evidence,
        trail: &mut Trail,
        relied_on: &HashSet<(u32, NodeId)>,
    ) -> Result<Option<Self>> {
        let Some((steps, loop_start)) = steps(start, evidence, trail) else {
            return Ok(None);
        };
        let (mut stops, mut is_within, mut end) = (Vec::new(), Vec::new(), End::Open);
        let mut number = 1;
        for (index, &step) in steps.iter().enumerate() {
            if loop_start == Some(index) {
                end = End::Joins(stops.len());
            }
            let length = trail.stretch(step).map_or(1, |stretch| stretch.length);
            let states = [step.from, trail.enter(step)?];
            for (state, offset) in states.into_iter().zip(0..length) {
                let (step, number) = (Some(step), number + offset);
                stops.push(Stop {
                    state,
                    step,
                    number,
                });
                is_within.push(offset > 0);
            }
            number += length;
        }
        let point = evidence.point(start);
        let state = steps.last().map_or(point.place, |step| step.to);
        if end == End::Open {
            let step = None;
            stops.push(Stop {
                state,
                step,
                number,
            });
            is_within.push(false);
        }
        let (core, quantifier) = (trail.arena.origin(Arena::ROOT).0, point.node);
        let seeker = paths::seeker(core, quantifier);
        let evaluation = Evaluation {
            trail,
            core,
            seeker,
            relied_on,
            is_within: &is_within,
        };
        let (root, values) = (
            core.nodes()[quantifier.0 as usize].operands()[0],
            HashMap::new(),
        );
        let mut course = Course {
            seeker,
            stops,
            end,
            values,
        };
        evaluation.add(root, &mut course);
        let ends_in_deadlock =
            !course.values[&root][0] && end == End::Open && trail.tokens.enabled(state).is_empty();
        if ends_in_deadlock {
            (course.end, course.values) = (End::Joins(course.stops.len() - 1), HashMap::new());
            evaluation.add(root, &mut course);
        }
        let is_first = !paths::is_after_a_step(core, core.root(), quantifier);
        Ok(course.values[&root][0].then_some(Path {
            quantifier,
            course,
            is_first,
            ends_in_deadlock,
        }))
    }

    /// What the quantifier rests on.
    pub fn reasons(&self, space: &Space, words: &Subformulas) -> Finding {
        let stops = self.course.stops.iter().filter(|stop| stop.step.is_some());
        let numbered = if self.is_first { stops.count() } else { 0 };
        let reader = obligations::Reader::new(space, words, &self.course, self.quantifier);
        reader.reasons(numbered, self.ends_in_deadlock)
    }
}

/// The steps of the only play from a point, and the index at which they loop.
fn steps(mut index: u32, evidence: &Evidence, trail: &Trail) -> Option<(Vec<Step>, Option<usize>)> {
    let (mut steps, mut earlier) = (Vec::new(), HashMap::new());
    let mut start = loop {
        if let Some(start) = earlier.insert(index, steps.len()) {
            break start;
        }
        match *evidence.moves(index)? {
            _ if trail.hands_over(evidence.point(index)) => return None,
            [] => return Some((steps, None)),
            [only] => {
                steps.push(evidence.step(index, only)?);
                index = only.to;
            }
            _ => return None,
        }
    };
    // The net may be in its loop before the formula is.
    while start > 0 && steps.last() == Some(&steps[start - 1]) {
        steps.pop();
        start -= 1;
    }
    Some((steps, Some(start)))
}

impl Evaluation<'_> {
    /// Adds the values of a part, and of those within it.
    fn add(&self, part: Subformula, course: &mut Course) {
        if course.values.contains_key(&part) {
            return;
        }
        let role = Role::of(self.core, part, self.seeker);
        let operands = match role {
            Role::State | Role::Step => &[],
            _ => self.core.nodes()[part.0 as usize].operands(),
        };
        operands
            .iter()
            .for_each(|&operand| self.add(operand, course));
        let all = Vec::from_iter(operands.iter().map(|operand| &course.values[operand]));
        // A release is a greatest fixpoint, and an until is a least one. The first pass settles the
        // stop at which the loop starts, and the second all others.
        let count = course.stops.len();
        let mut own = vec![role == Role::Release; count];
        let passes = if matches!(role, Role::Until | Role::Release) {
            2
        } else {
            1
        };
        for at in (0..passes).flat_map(|_| (0..count).rev()) {
            let next = course.next(at);
            let later = |values: &[bool]| next.is_some_and(|next| values[next]);
            let (left, right) = (
                all.iter().rev().nth(1).map(|left| left[at]),
                all.last().is_some_and(|right| right[at]),
            );
            own[at] = match role {
                Role::State => self.is_known(part, course.stops[at], at),
                Role::Step => self.is_taken(part, course.stops[at], next.is_some()),
                Role::All => {
                    all.iter().all(|values| values[at])
                        || self.is_relied_on(part, course.stops[at], at)
                }
                Role::Any => {
                    all.iter().any(|values| values[at])
                        || self.is_relied_on(part, course.stops[at], at)
                }
                // Within a stretch, the next state may be within it too.
                Role::Next => later(all[0]) && (right || !self.is_within[at]),
                Role::Until => right || left.unwrap_or(true) && later(&own),
                Role::Release => right && (left.unwrap_or(false) || later(&own)),
            };
        }
        course.values.insert(part, own);
    }

    fn is_relied_on(&self, part: Subformula, stop: Stop, at: usize) -> bool {
        let is_relied_on = |node| self.relied_on.contains(&(stop.state, node));
        !self.is_within[at] && self.trail.node(part).is_some_and(is_relied_on)
    }

    /// Whether a state formula is known to serve the seeker.
    fn is_known(&self, part: Subformula, stop: Stop, at: usize) -> bool {
        let winner = self
            .trail
            .node(part)
            .and_then(|node| self.trail.winner(stop.state, node));
        !self.is_within[at] && winner == Some(self.seeker) || self.is_relied_on(part, stop, at)
    }

    /// Whether a test of the next step serves the seeker. A stop without a step that `goes_on` is a deadlock.
    fn is_taken(&self, part: Subformula, stop: Stop, goes_on: bool) -> bool {
        let test = self.core.nodes()[part.0 as usize].operands()[0];
        let is_even = self.seeker == Player::Even;
        let (labels, is_wanted) = match &self.core.nodes()[test.0 as usize] {
            Node::Diamond(labels, _) => (labels, is_even),
            Node::Box(labels, _) => (labels, !is_even),
            constant => return matches!(constant, Node::And(_)) == is_even,
        };
        let Some(step) = stop.step else {
            return goes_on && !is_wanted;
        };
        let serves = |&transition: &u32| labels.contains(transition) == is_wanted;
        match self.trail.stretch(step) {
            None => serves(&step.successor),
            Some(stretch) => stretch
                .blocks
                .iter()
                .flat_map(|block| &block.steps)
                .all(serves),
        }
    }
}
