//! The cases that are done. Once all but one literal of such a case hold, only the rest is looked at.

use super::rows::Rows;
use super::trail::{Literal, Reason, Trail};
use crate::Proof;
use mucert_strategies::Work;

/// A proof of the goal for the markings that meet some literals.
#[derive(Clone)]
pub struct Cube {
    pub literals: Vec<Literal>,
    pub proof: Proof,
}

/// Cubes, each watched by its first two literals.
pub struct Cubes {
    cubes: Vec<Cube>,
    watchers: Vec<Vec<usize>>,
}

impl Cubes {
    pub fn new(sides: usize) -> Self {
        Cubes {
            cubes: Vec::new(),
            watchers: vec![Vec::new(); sides],
        }
    }

    pub fn count(&self) -> usize {
        self.cubes.len()
    }

    pub fn get(&self, index: usize) -> &Cube {
        &self.cubes[index]
    }

    /// Adds a cube with at most one literal on each side, whose first two came to hold last.
    pub fn add(&mut self, cube: Cube) -> usize {
        if let [first, second, ..] = cube.literals[..] {
            self.watchers[first.side].push(self.cubes.len());
            self.watchers[second.side].push(self.cubes.len());
        }
        self.cubes.push(cube);
        self.cubes.len() - 1
    }

    /// Follows a new bound on a side. Fails with a cube that holds.
    pub fn propagate(
        &mut self,
        side: usize,
        (trail, rows): (&mut Trail, &mut Rows),
        work: &mut Work,
    ) -> Result<(), Cube> {
        let mut at = 0;
        while let Some(&index) = self.watchers[side].get(at) {
            work.spend(25);
            at += 1;
            let literals = &mut self.cubes[index].literals;
            if literals[0].side == side {
                literals.swap(0, 1);
            }
            if !trail.holds(literals[1]) || trail.holds(literals[0].negated()) {
                continue;
            }
            work.spend(2 * literals.len() as u64);
            if let Some(other) = (2..literals.len()).find(|&own| !trail.holds(literals[own])) {
                literals.swap(1, other);
                self.watchers[literals[1].side].push(index);
                at -= 1;
                self.watchers[side].swap_remove(at);
            } else if trail.holds(literals[0]) {
                return Err(self.cubes[index].clone());
            } else {
                rows.set(trail, literals[0].negated(), Reason::Cube(index), work);
            }
        }
        Ok(())
    }
}
