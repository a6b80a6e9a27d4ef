//! The cells, and the tree of cuts that makes them.

use mucert_format::Failure;
use mucert_nets::Transition;
use mucert_regions::{Bounds, Constraint, Region};

/// A node of the tree. The leaves are the cells of the abstraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CellId(pub u32);

#[derive(Default)]
pub struct Cell {
    pub parent: Option<CellId>,
    /// The cuts above it, without those that a later one implies.
    pub constraints: Vec<Constraint>,
    pub region: Region,
    /// The two halves, each with the constraint that sets it apart.
    pub halves: Option<[(Constraint, CellId); 2]>,
}

pub struct Partition {
    cells: Vec<Cell>,
}

/// The way from a node of the tree to the cells in which a step may end.
pub enum Fork {
    /// This is a cell.
    Leaf,
    /// All markings go on in one half.
    One(CellId),
    /// They go to the first half if they meet this constraint before the step.
    Both(Constraint, [CellId; 2]),
}

impl Partition {
    pub const ALL: CellId = CellId(0);

    pub fn new() -> Self {
        let cells = vec![Cell::default()];
        Partition { cells }
    }

    pub fn cell(&self, id: CellId) -> &Cell {
        &self.cells[id.0 as usize]
    }

    pub fn leaves(&self) -> usize {
        self.cells.len().div_ceil(2)
    }

    /// A cell, and the nodes above it.
    pub fn ancestors(&self, id: CellId) -> impl Iterator<Item = CellId> {
        std::iter::successors(Some(id), |&id| self.cell(id).parent)
    }

    /// The cell of a marking.
    pub fn locate(&self, marking: &[i64]) -> CellId {
        let mut id = Partition::ALL;
        while let Some([(constraint, first), (_, second)]) = &self.cell(id).halves {
            let holds = constraint.holds(|place| marking[place.0 as usize]);
            id = if holds { *first } else { *second };
        }
        id
    }

    pub fn split(&mut self, id: CellId, constraint: Constraint, bounds: &Bounds) {
        let halves = [constraint.clone(), constraint.negated()].map(|side| {
            let mut constraints = self.cell(id).constraints.clone();
            constraints.retain(|old| old.form != side.form || old.bound < side.bound);
            constraints.push(side.clone());
            let mut region = Region::default();
            (constraints.iter()).for_each(|own| region.restrict(own.clone(), bounds));
            self.cells.push(Cell {
                parent: Some(id),
                constraints,
                region,
                halves: None,
            });
            (side, CellId(self.cells.len() as u32 - 1))
        });
        self.cells[id.0 as usize].halves = Some(halves);
    }

    /// How the markings of a region go on from a node of the tree when a transition fires.
    pub fn fork(
        &self,
        id: CellId,
        region: &Region,
        transition: &Transition,
        bounds: &Bounds,
    ) -> Result<Fork, Failure> {
        let Some([(inside, first), (outside, second)]) = &self.cell(id).halves else {
            return Ok(Fork::Leaf);
        };
        let (inside, outside) = (inside.before(transition)?, outside.before(transition)?);
        let implies = |wanted: &Constraint, opposite| {
            let is_stronger =
                |own: &Constraint| own.bound <= wanted.bound && own.form == wanted.form;
            region.refutes(opposite, bounds) || region.sums().iter().any(is_stronger)
        };
        Ok(if implies(&inside, &outside) {
            Fork::One(*first)
        } else if implies(&outside, &inside) {
            Fork::One(*second)
        } else {
            Fork::Both(inside, [*first, *second])
        })
    }

    /// The cut that parts two cells.
    pub fn between(&self, one: CellId, other: CellId) -> Option<&Constraint> {
        let above = Vec::from_iter(self.ancestors(one));
        let common = self.ancestors(other).find(|id| above.contains(id))?;
        Some(&self.cell(common).halves.as_ref()?[0].0)
    }
}
