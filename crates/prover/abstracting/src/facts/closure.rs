//! A region that has some marking, and that plainly no step leaves.

use crate::Knowledge;
use crate::arithmetic::constraint;
use crate::invariants::equation::Equation;
use crate::invariants::polytope::{Polytope, breaks};
use crate::invariants::relaxation::{Outcome, Relaxation};
use crate::invariants::traps::{empty_siphon, marked_trap};
use mucert_nets::{Link, Net, PlaceId, Transition};
use mucert_regions::Constraint;
use mucert_strategies::Work;

/// The most constraints in the region. Each is checked after each transition.
const CONSTRAINTS: usize = 12;

pub struct Closure {
    region: Vec<Constraint>,
    /// From the marking on, without the transitions that need a token from its empty siphon.
    equation: Equation,
}

impl Closure {
    /// `None` on a net with reset arcs, after which it is not plain that a constraint is kept.
    pub fn new(net: &Net, marking: Vec<i64>, work: &mut Work) -> Option<Self> {
        if (net.transitions().iter()).any(|own| own.links.iter().any(|link| link.resets)) {
            return None;
        }
        let is_empty = empty_siphon(net, &vec![true; net.transitions().len()], &marking, work);
        let places = (0..marking.len() as u32).filter(|&place| is_empty[place as usize]);
        let siphon = constraint(places.map(|place| (PlaceId(place), 1)), 0);
        let starves = |link: &Link| link.least > 0 && is_empty[link.place.0 as usize];
        let is_live = |transition: &Transition| !transition.links.iter().any(starves);
        let live = net.transitions().iter().map(is_live).collect();
        Some(Closure {
            region: Vec::from_iter(siphon.filter(|own| !own.form.terms().is_empty())),
            equation: Equation::new(net, marking, live, work),
        })
    }

    pub fn origin(&self) -> &[i64] {
        self.equation.origin()
    }

    pub fn region(&self) -> &[Constraint] {
        &self.region
    }

    /// Tries to shrink the region so that it loses a point of a polytope. Returns whether it did.
    pub fn exclude(
        &mut self,
        (polytope, point): (&Polytope, &[f64]),
        knowledge: &Knowledge,
        patience: u64,
        work: &mut Work,
    ) -> bool {
        if self.region.len() >= CONSTRAINTS {
            return false;
        }
        let (invariants, equation) = (knowledge.oracle.invariants(), &self.equation);
        let trap = |point: &[f64], work: &mut Work| {
            marked_trap(
                invariants.net(),
                equation.live(),
                (equation.origin(), point),
                work,
            )
        };
        let relaxation = Relaxation::new(polytope, invariants, Some(equation));
        let mut found = match relaxation.solve(patience, work) {
            Some(Outcome::Conflict(_, total)) => equation.against(&total, work),
            Some(Outcome::Point(point, _)) => Vec::from_iter(trap(&point, work)),
            None => Vec::from_iter(trap(point, work)),
        };
        found.sort_by_key(|own| !breaks(point, own));
        found.retain(|own| !self.region.contains(own));
        found.truncate(CONSTRAINTS - self.region.len());
        self.region.extend_from_slice(&found);
        !found.is_empty()
    }
}
