//! Looks for a point of a polytope that meets the invariants, with tokens that need not be whole.
//!
//! The point is a base marking plus multiples of some directions. A row enters the linear program only
//! when a point breaks it or a row near it, so most programs are far smaller than the net.

use crate::arithmetic::total;
use crate::invariants::equation::Equation;
use crate::invariants::known::Invariants;
use crate::invariants::polytope::{Polytope, UNBOUNDED, breaks};
use crate::program::{Optimum, Program, TOLERANCE, whole};
use crate::proof::Sum;
use mucert_nets::PlaceId;
use mucert_regions::Constraint;
use mucert_strategies::Work;
use rustc_hash::FxHashSet;
use std::collections::VecDeque;

/// So many rows cost little more than one.
const FEW: usize = 24;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Row {
    Own(usize),
    Invariant(usize),
    Least(PlaceId),
    Most(PlaceId),
}

/// What a relaxation says.
pub enum Outcome {
    /// The tokens in each place, and the directions that lead there with their multiples.
    Point(Vec<f64>, Vec<(u32, f64)>),
    /// Multiples of the rows, and their total with those of the box. No point should meet it.
    Conflict(Sum, Constraint),
}

/// With an equation, the directions are its effects. Without one, they go up and down in each place,
/// as far as the box allows.
pub struct Relaxation<'r> {
    polytope: &'r Polytope,
    invariants: &'r Invariants<'r>,
    equation: Option<&'r Equation>,
    base: Vec<i64>,
    rows: Vec<(Row, Constraint)>,
    entered: FxHashSet<Row>,
    /// The rows whose neighbours have not entered, the most urgent first.
    fringe: VecDeque<usize>,
}

impl<'r> Relaxation<'r> {
    pub fn new(
        polytope: &'r Polytope,
        invariants: &'r Invariants<'r>,
        equation: Option<&'r Equation>,
    ) -> Self {
        let places = invariants.net().places().iter().zip(&polytope.intervals);
        let nearest = places.map(|(place, &(least, most))| place.tokens.min(most).max(least));
        Relaxation {
            polytope,
            invariants,
            equation,
            base: equation.map_or_else(|| nearest.collect(), |own| own.origin().to_vec()),
            rows: Vec::new(),
            entered: FxHashSet::default(),
            fringe: VecDeque::new(),
        }
    }

    /// `None` if the solver fails, or it takes much more work than `patience`.
    pub fn solve(mut self, patience: u64, work: &mut Work) -> Option<Outcome> {
        let (mut taken, end) = (Vec::new(), work.spent() + patience);
        loop {
            let point = self.point(&taken);
            let old = self.rows.len();
            for row in self.broken(&point, work) {
                self.enter(row);
            }
            if self.rows.len() == old {
                return Some(Outcome::Point(point, taken));
            }
            self.enter_neighbours(old, work);
            let (optimum, directions) = self.optimum(end.checked_sub(work.spent())?, work)?;
            if optimum.cost > TOLERANCE {
                return self.conflict(&optimum.multipliers, work);
            }
            let multiples = directions
                .into_iter()
                .zip(optimum.values[1..].iter().copied());
            taken = multiples.filter(|&(_, multiple)| multiple > 1e-9).collect();
        }
    }

    fn point(&self, taken: &[(u32, f64)]) -> Vec<f64> {
        let mut point = Vec::from_iter(self.base.iter().map(|&tokens| tokens as f64));
        for &(direction, multiple) in taken {
            let Some(equation) = self.equation else {
                point[direction as usize / 2] += [multiple, -multiple][direction as usize % 2];
                continue;
            };
            for &(place, change) in &equation.effects()[direction as usize].changes {
                point[place.0 as usize] += multiple * change as f64;
            }
        }
        point
    }

    fn broken(&self, point: &[f64], work: &mut Work) -> Vec<Row> {
        let (mut rows, mut slacks) = (Vec::new(), self.invariants.slacks().to_vec());
        work.spend(500 + 6 * point.len() as u64 + 2 * slacks.len() as u64);
        for (index, own) in self.invariants.net().places().iter().enumerate() {
            let (place, tokens) = (PlaceId(index as u32), point[index]);
            let (least, most) = self.polytope.intervals[index];
            if tokens < least as f64 - TOLERANCE {
                rows.push(Row::Least(place));
            } else if tokens > most as f64 + TOLERANCE {
                rows.push(Row::Most(place));
            }
            if tokens != own.tokens as f64 {
                work.spend(2 * self.invariants.with_place(place).len() as u64);
                for &(invariant, weight) in self.invariants.with_place(place) {
                    slacks[invariant as usize] -= f64::from(weight) * (tokens - own.tokens as f64);
                }
            }
        }
        for (index, sum) in self.polytope.sums.iter().enumerate() {
            work.spend(10 + 2 * sum.form.terms().len() as u64);
            rows.extend(breaks(point, sum).then_some(Row::Own(index)));
        }
        let broken = (0..slacks.len()).filter(|&index| slacks[index] < -TOLERANCE);
        rows.extend(broken.map(Row::Invariant));
        rows
    }

    fn enter(&mut self, row: Row) {
        if self.entered.insert(row) {
            let interval = |place: PlaceId| self.polytope.intervals[place.0 as usize];
            let constraint = match row {
                Row::Own(index) => self.polytope.sums[index].clone(),
                Row::Invariant(index) => self.invariants.all()[index].clone(),
                Row::Least(place) => Constraint::at_least(place, interval(place).0),
                Row::Most(place) => Constraint::at_most(place, interval(place).1),
            };
            self.rows.push((row, constraint));
        }
    }

    /// Adds rows that may be broken on the way to meeting the others, until there are four times as
    /// many as in the last program. Each is solved from scratch, so there should be few.
    fn enter_neighbours(&mut self, old: usize, work: &mut Work) {
        let (enough, mut queued) = (4 * old + FEW, self.rows.len());
        (old..queued).for_each(|index| self.fringe.push_front(index));
        let own = (0..self.polytope.sums.len()).map(Row::Own);
        let mut near = Vec::from_iter(
            own.filter(|row| !self.entered.contains(row))
                .take(enough / 2),
        );
        loop {
            work.spend(50 + 15 * near.len() as u64);
            near.drain(..).for_each(|row| self.enter(row));
            self.fringe.extend(queued..self.rows.len());
            queued = self.rows.len();
            match self.fringe.pop_front_if(|_| queued < enough) {
                Some(index) => self.neighbours(&self.rows[index].1, &mut near),
                None => return,
            }
        }
    }

    /// Collects the rows that a direction raises while it lowers a constraint.
    fn neighbours(&self, constraint: &Constraint, near: &mut Vec<Row>) {
        for &(place, weight) in constraint.form.terms() {
            if let Some(equation) = self.equation {
                let effects = equation.on(place).iter();
                for &(effect, _) in effects.filter(|own| (own.1 > 0) != (weight > 0)) {
                    let changes = equation.effects()[effect as usize].changes.iter();
                    near.extend(changes.filter(|own| own.1 < 0).map(|own| Row::Least(own.0)));
                }
            } else if self.limit(2 * place.0 + u32::from(weight > 0)) > 0.0 {
                let others = self.invariants.with_place(place).iter();
                let opposed = others.filter(|other| (other.1 > 0) != (weight > 0));
                near.extend(opposed.map(|other| Row::Invariant(other.0 as usize)));
            }
        }
    }

    /// The largest multiple of a direction.
    fn limit(&self, direction: u32) -> f64 {
        if self.equation.is_some() {
            return f64::INFINITY;
        }
        let place = direction as usize / 2;
        match (self.polytope.intervals[place], direction % 2) {
            ((_, UNBOUNDED), 0) => f64::INFINITY,
            ((_, most), 0) => (most - self.base[place]) as f64,
            ((least, _), _) => (self.base[place] - least) as f64,
        }
    }

    /// For each direction that lowers some row, what it adds to each. Equal ones are merged if unlimited.
    fn columns(&self, work: &mut Work) -> Vec<(u32, Vec<(usize, i64)>)> {
        let mut entries = Vec::new();
        for (row, (_, constraint)) in self.rows.iter().enumerate() {
            for &(place, weight) in constraint.form.terms() {
                let both = [(2 * place.0, 1), (2 * place.0 + 1, -1)];
                let moves = self.equation.map_or(&both[..], |own| own.on(place));
                for &(direction, change) in moves.iter().filter(|own| self.limit(own.0) > 0.0) {
                    entries.push((direction, row, change.saturating_mul(weight.into())));
                }
            }
        }
        work.spend(60 * entries.len() as u64);
        entries.sort_unstable();
        let (mut columns, mut seen) = (Vec::new(), FxHashSet::default());
        for column in entries.chunk_by(|a, b| a.0 == b.0) {
            let direction = column[0].0;
            let add = |sum: i64, entry: &(_, _, i64)| sum.saturating_add(entry.2);
            let cells = column.chunk_by(|a, b| a.1 == b.1);
            let cells = cells.map(|cell| (cell[0].1, cell.iter().fold(0, add)));
            let cells = Vec::from_iter(cells.filter(|cell| cell.1 != 0));
            if cells.iter().any(|cell| cell.1 < 0)
                && (self.limit(direction).is_finite() || seen.insert(cells.clone()))
            {
                columns.push((direction, cells));
            }
        }
        columns
    }

    /// Variable 0 is by how much the rows that the base breaks may stay broken. The others are the
    /// multiples of the directions that are returned.
    fn optimum(&self, patience: u64, work: &mut Work) -> Option<(Optimum, Vec<u32>)> {
        let (mut program, columns) = (Program::default(), self.columns(work));
        let excess = program.variable(1.0, f64::INFINITY);
        let mut rows = vec![Vec::new(); self.rows.len()];
        for (direction, cells) in &columns {
            let variable = program.variable(0.0, self.limit(*direction));
            for &(row, weight) in cells {
                rows[row].push((variable, weight as f64));
            }
        }
        for (terms, (_, row)) in rows.iter_mut().zip(&self.rows) {
            let slack = i128::from(row.bound) - row.form.value(|place| self.base[place.0 as usize]);
            terms.extend((slack < 0).then_some((excess, -1.0)));
            program.at_most(terms, slack as f64);
        }
        let optimum = program.minimize_within(patience, work)?;
        Some((optimum, columns.iter().map(|column| column.0).collect()))
    }

    fn conflict(&self, multipliers: &[f64], work: &mut Work) -> Option<Outcome> {
        let (mut sum, mut parts) = (Sum::default(), Vec::new());
        for ((row, constraint), factor) in self.rows.iter().zip(whole(multipliers)?) {
            let Ok(factor @ 1..) = u32::try_from(factor) else {
                continue;
            };
            work.spend(60 * constraint.form.terms().len() as u64);
            parts.push((constraint, factor));
            match *row {
                Row::Own(_) => sum.own.push((constraint.clone(), factor)),
                Row::Invariant(index) => sum.invariants.push((index, factor)),
                Row::Least(_) | Row::Most(_) => {}
            }
        }
        Some(Outcome::Conflict(sum, total(parts)?))
    }
}
