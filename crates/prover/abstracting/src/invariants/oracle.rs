//! Decides whether the invariants leave a point in a polytope, and finds new ones that do not.

use crate::Proof;
use crate::arithmetic::{capped, constraint};
use crate::invariants::equation::Equation;
use crate::invariants::flows::flows;
use crate::invariants::known::Invariants;
use crate::invariants::polytope::Polytope;
use crate::invariants::relaxation::{Outcome, Relaxation};
use crate::invariants::traps::{empty_siphon, marked_trap};
use crate::proof::Sum;
use mucert_nets::{PlaceId, TransitionId};
use mucert_regions::{Arena, Constraint, Region};
use mucert_strategies::Work;

/// After so many traps in a row, the state equation is asked although there may be more.
const TRAPS: u32 = 8;

/// A solution of the invariants.
pub struct Point {
    /// For each place. They need not be whole.
    pub tokens: Vec<f64>,
    /// If the state equation was asked: how often each transition fires on the way here, rounded up.
    pub firings: Vec<(TransitionId, i64)>,
}

/// What the oracle says of a polytope.
pub enum Answer {
    /// The sum has this total, which is absurd within the box.
    Empty(Sum, Constraint),
    /// No invariant that it can find excludes this point.
    Point(Point),
    /// It knows more than before, and should be asked again.
    Learned,
    /// The solver failed, or took too long.
    Unknown,
}

/// The invariants, and what it takes to find more.
pub struct Oracle<'a> {
    invariants: Invariants<'a>,
    /// From the initial marking. It is made when it is first needed.
    equation: Option<Equation>,
    /// For each transition, whether a point was found in which it is enabled.
    seems_live: Vec<bool>,
    traps_in_a_row: u32,
}

impl<'a> Oracle<'a> {
    pub fn new(arena: &'a Arena<'a>) -> Self {
        Oracle {
            invariants: Invariants::new(arena),
            equation: None,
            seems_live: vec![false; arena.net().transitions().len()],
            traps_in_a_row: 0,
        }
    }

    pub fn invariants(&self) -> &Invariants<'a> {
        &self.invariants
    }

    /// Finds the invariants that take no linear program, unless that has been done.
    pub fn prepare(&mut self, work: &mut Work) {
        if self.equation.is_some() {
            return;
        }
        let is_empty = self.renew_equation(work);
        let Some(equation) = &self.equation else {
            return;
        };
        let mut flows = flows(equation, &is_empty, work);
        // Those without negative weights set the bounds from which the others set more.
        flows.sort_by_key(|flow| flow.terms().iter().any(|term| term.1 < 0));
        for flow in flows
            .into_iter()
            .filter_map(|flow| capped(flow, equation.origin()))
        {
            let (form, bound) = (flow.negated().form, -flow.bound);
            self.invariants.add(flow, work);
            self.invariants.add(Constraint { form, bound }, work);
        }
        if self.invariants.bury_plainly_dead(work) {
            self.renew_equation(work);
        }
    }

    /// Leaves the dead transitions out of the equation. Returns for each place whether it stays empty.
    fn renew_equation(&mut self, work: &mut Work) -> Vec<bool> {
        let (net, invariants) = (self.invariants.net(), &mut self.invariants);
        let initial = net.initial();
        let is_empty = empty_siphon(net, &invariants.live(), &initial, work);
        let places = (0..is_empty.len() as u32).map(PlaceId);
        let is_new = |&at: &PlaceId| is_empty[at.0 as usize] && invariants.most(at) != Some(0);
        let terms = Vec::from_iter(places.filter(is_new).map(|place| (place, 1)));
        if constraint(terms, 0).is_some_and(|siphon| invariants.add(siphon, work)) {
            invariants.bury_plainly_dead(work);
        }
        self.equation = Some(Equation::new(net, initial, invariants.live(), work));
        is_empty
    }

    /// Asks only the invariants that are known.
    pub fn consult(&self, polytope: &Polytope, patience: u64, work: &mut Work) -> Answer {
        match Relaxation::new(polytope, &self.invariants, None).solve(patience, work) {
            Some(Outcome::Point(tokens, _)) => Answer::Point(Point {
                tokens,
                firings: Vec::new(),
            }),
            Some(Outcome::Conflict(sum, total))
                if (polytope.least(&total.form)).is_some_and(|own| own > total.bound.into()) =>
            {
                Answer::Empty(sum, total)
            }
            _ => Answer::Unknown,
        }
    }

    /// Also looks for new invariants. No linear program may take more work than `patience`.
    pub fn examine(&mut self, polytope: &Polytope, patience: u64, work: &mut Work) -> Answer {
        self.prepare(work);
        let point = match self.consult(polytope, patience, work) {
            Answer::Point(point) => point.tokens,
            other => return other,
        };
        if self.traps_in_a_row < TRAPS && self.add_trap(&point, work) {
            self.traps_in_a_row += 1;
            return Answer::Learned;
        }
        self.traps_in_a_row = 0;
        let Some(equation) = &self.equation else {
            return Answer::Unknown;
        };
        match Relaxation::new(polytope, &self.invariants, Some(equation)).solve(patience, work) {
            Some(Outcome::Point(tokens, taken)) => {
                let firings = equation.firings(&taken);
                match self.add_trap(&tokens, work) || self.bury_among(&taken, patience, work) {
                    true => Answer::Learned,
                    false => Answer::Point(Point { tokens, firings }),
                }
            }
            Some(Outcome::Conflict(_, total)) => {
                let mut is_new = false;
                for part in equation.against(&total, work) {
                    is_new |= self.invariants.add(part, work);
                }
                if is_new {
                    Answer::Learned
                } else {
                    Answer::Unknown
                }
            }
            None => Answer::Unknown,
        }
    }

    fn add_trap(&mut self, point: &[f64], work: &mut Work) -> bool {
        let net = self.invariants.net();
        let trap = (self.equation.as_ref())
            .and_then(|own| marked_trap(net, own.live(), (own.origin(), point), work));
        trap.is_some_and(|trap| self.invariants.add(trap, work))
    }

    /// The equation does not see that a transition needs tokens which it puts back. So the known
    /// invariants are asked about those that a solution takes. Returns whether some effect is gone.
    fn bury_among(&mut self, taken: &[(u32, f64)], patience: u64, work: &mut Work) -> bool {
        let (net, mut is_any_gone) = (self.invariants.net(), false);
        let effects = self.equation.as_ref().map_or(&[][..], Equation::effects);
        let taken = taken.iter().map(|own| &effects[own.0 as usize].transitions);
        let end = work.spent() + patience / 4;
        for transitions in Vec::from_iter(taken.filter(|own| !own.is_empty()).cloned()) {
            let mut is_dead = |&id: &TransitionId| {
                if work.spent() > end || self.seems_live[id.0 as usize] {
                    return false;
                } else if self.invariants.why_dead(id).is_some() {
                    return true;
                }
                let (mut region, bounds) = (Region::default(), self.invariants.rules().bounds());
                Constraint::guards(net.transition(id)).for_each(|own| region.restrict(own, bounds));
                let polytope = Polytope::new(&region, bounds, net.places().len());
                let proof = match region.is_empty() {
                    true => Some(Proof::PLAIN),
                    false => match self.consult(&polytope, patience, work) {
                        Answer::Empty(sum, _) => Some(Proof::sum(sum)),
                        _ => None,
                    },
                };
                self.seems_live[id.0 as usize] = proof.is_none();
                proof.map(|proof| self.invariants.bury(id, proof)).is_some()
            };
            is_any_gone |= transitions.iter().all(&mut is_dead);
        }
        if is_any_gone {
            self.renew_equation(work);
        }
        is_any_gone
    }
}
