//! Carries bounds through linear constraints: the invariants, and the forms that are variables.

use super::cubes::Cube;
use super::trail::{Entry, Literal, Reason, Trail, side_of};
use crate::Proof;
use crate::arithmetic::constraint;
use crate::invariants::known::Invariants;
use crate::invariants::polytope::UNBOUNDED;
use crate::proof::Sum;
use mucert_nets::PlaceId;
use mucert_regions::Form;
use mucert_strategies::Work;
use std::collections::VecDeque;

/// Rows lower a bound only so often, as they may do it a token at a time without end.
const DEPTH: u32 = 4;
/// No larger bound is derived.
const LARGEST: i128 = 1 << 48;

#[derive(Clone, Copy)]
enum Limit {
    Invariant(usize, i64),
    /// The form is this side.
    Side(usize),
}

/// A form is at most a limit.
struct Row {
    form: Form,
    limit: Limit,
    /// The number of terms without a least value, and the sum of the others' least values.
    unbounded: u32,
    least: i128,
    /// The most by which one term can vary. With as much slack, the row lowers no bound.
    span: i128,
    is_queued: bool,
}

pub struct Rows {
    rows: Vec<Row>,
    /// For each side, the rows that look at its bound, with what they gain as it falls by 1.
    watchers: Vec<Vec<(u32, u32)>>,
    /// For the side of a form, the bounds on it that matter, ascending.
    thresholds: Vec<Vec<i64>>,
    queue: VecDeque<usize>,
    /// An invariant becomes a row only when one of its places matters, or when it is new.
    has_place: Vec<bool>,
    has_invariant: Vec<bool>,
}

impl Rows {
    /// For a trail without entries, and the literals that may be asked about.
    pub fn new(
        trail: &Trail,
        literals: &[Literal],
        invariants: &Invariants,
        work: &mut Work,
    ) -> Self {
        let mut rows = Rows {
            rows: Vec::new(),
            watchers: vec![Vec::new(); trail.sides()],
            thresholds: vec![Vec::new(); trail.sides()],
            queue: VecDeque::new(),
            has_place: vec![false; invariants.net().places().len()],
            has_invariant: vec![false; invariants.all().len()],
        };
        for side in 0..trail.sides() {
            if let Some(form) = trail.form(side) {
                rows.watchers[side].push((rows.rows.len() as u32, 0));
                rows.add(form, Limit::Side(side), trail, work);
                for &(place, weight) in form.terms() {
                    rows.load_side(side_of(place, weight), trail, invariants, work);
                }
            }
        }
        for literal in literals.iter().flat_map(|own| [*own, own.negated()]) {
            let thresholds = &mut rows.thresholds[literal.side];
            if let Err(index) = thresholds.binary_search(&literal.bound) {
                thresholds.insert(index, literal.bound);
            }
            rows.load_side(literal.side, trail, invariants, work);
        }
        rows
    }

    fn add(&mut self, form: &Form, limit: Limit, trail: &Trail, work: &mut Work) {
        work.spend(100 + 40 * form.terms().len() as u64);
        let (mut unbounded, mut least, mut span) = (0, 0, 0);
        for &(place, weight) in form.terms() {
            let (side, weight) = (side_of(place, weight), weight.unsigned_abs());
            self.watchers[side ^ 1].push((self.rows.len() as u32, weight));
            match trail.most(side ^ 1) {
                UNBOUNDED => unbounded += 1,
                most => least -= i128::from(weight) * i128::from(most),
            }
            let range = [side, side ^ 1].map(|own| i128::from(trail.most_before(own, 0)));
            span = span.max(i128::from(weight) * (range[0] + range[1]));
        }
        self.queue.push_back(self.rows.len());
        self.rows.push(Row {
            form: form.clone(),
            limit,
            unbounded,
            least,
            span,
            is_queued: true,
        });
    }

    fn load(&mut self, index: usize, trail: &Trail, invariants: &Invariants, work: &mut Work) {
        if (self.has_invariant.get_mut(index)).is_some_and(|has| !std::mem::replace(has, true)) {
            let invariant = &invariants.all()[index];
            let limit = Limit::Invariant(index, invariant.bound);
            self.add(&invariant.form, limit, trail, work);
        }
    }

    /// Adds the invariants about a side, if it is of a place.
    pub fn load_side(&mut self, side: usize, trail: &Trail, known: &Invariants, work: &mut Work) {
        if (self.has_place.get_mut(side / 2)).is_some_and(|has| !std::mem::replace(has, true)) {
            for &(index, _) in known.with_place(PlaceId(side as u32 / 2)) {
                self.load(index as usize, trail, known, work);
            }
        }
    }

    /// Adds the invariants that were found since it last looked.
    pub fn load_new(&mut self, trail: &Trail, invariants: &Invariants, work: &mut Work) {
        for index in self.has_invariant.len()..invariants.all().len() {
            self.has_invariant.push(false);
            self.load(index, trail, invariants, work);
        }
    }

    /// Sets a bound. All bounds are set here, so that the rows keep up with them.
    pub fn set(&mut self, trail: &mut Trail, literal: Literal, reason: Reason, work: &mut Work) {
        let old = trail.most(literal.side);
        trail.push(literal, reason);
        work.spend(70 + 16 * self.watchers[literal.side].len() as u64);
        for &(index, weight) in &self.watchers[literal.side] {
            let row = &mut self.rows[index as usize];
            row.shift(weight, old, literal.bound);
            if !std::mem::replace(&mut row.is_queued, true) {
                self.queue.push_back(index as usize);
            }
        }
    }

    /// Follows the trail, which has taken back an entry.
    pub fn unset(&mut self, entry: &Entry) {
        for &(index, weight) in &self.watchers[entry.literal.side] {
            self.rows[index as usize].shift(weight, entry.literal.bound, entry.old);
        }
    }

    /// Visits the next row that has changed. Returns whether there was one, or a conflict.
    pub fn propagate(&mut self, trail: &mut Trail, work: &mut Work) -> Result<bool, Cube> {
        let Some(index) = self.queue.pop_front() else {
            return Ok(false);
        };
        self.rows[index].is_queued = false;
        let row = &self.rows[index];
        let (unbounded, least, most) = (row.unbounded, row.least, row.most(trail, usize::MAX));
        let slack = i128::from(most) - least;
        work.spend(20);
        if unbounded == 0 && slack < 0 && most != UNBOUNDED {
            return Err(self.explain(index, None, trail, work));
        }
        if let (Limit::Side(side), 0) = (row.limit, unbounded) {
            let mut thresholds = self.thresholds[side ^ 1].iter().copied();
            let bound = thresholds.find(|&bound| i128::from(bound) >= -least);
            let side = side ^ 1;
            if let Some(bound) = bound.filter(|&bound| bound < trail.most(side)) {
                self.set(trail, Literal { side, bound }, Reason::Row(index), work);
            }
        }
        let row = &self.rows[index];
        if most == UNBOUNDED || unbounded > 1 || unbounded == 0 && slack >= row.span {
            return Ok(true);
        }
        work.spend(5 * row.form.terms().len() as u64);
        for &(place, weight) in row.form.clone().terms() {
            let (side, weight) = (side_of(place, weight), i128::from(weight.abs()));
            let own = match (trail.most(side ^ 1), unbounded) {
                (UNBOUNDED, _) => 0,
                (most, 0) => -i128::from(most),
                _ => continue,
            };
            if slack < weight * (i128::from(trail.most(side)) - own) && trail.depth(side) < DEPTH {
                let bound = own + slack.div_euclid(weight);
                let literal = Literal {
                    side,
                    bound: bound as i64,
                };
                if bound.abs() < LARGEST && trail.is_open(literal) {
                    self.set(trail, literal, Reason::Row(index), work);
                }
            }
        }
        Ok(true)
    }

    /// Why a row is broken, or would be if a literal that it implied at some entry were false. The cube
    /// leaves out the negation of that literal.
    pub fn explain(
        &self,
        index: usize,
        implied: Option<(Literal, usize)>,
        trail: &Trail,
        work: &mut Work,
    ) -> Cube {
        let row = &self.rows[index];
        work.spend(200 + 50 * row.form.terms().len() as u64);
        let entry = implied.map_or(usize::MAX, |(_, entry)| entry);
        let (mut form, bound) = (row.form.clone(), row.most(trail, entry));
        let (mut limit, mut literals) = (i128::from(bound), Vec::new());
        if let Limit::Side(side) = row.limit {
            match implied {
                Some((literal, _)) if literal.side == side ^ 1 => limit = (!literal.bound).into(),
                _ => literals.push(Literal { side, bound }),
            }
        }
        if let Some((literal, _)) = implied.filter(|own| trail.form(own.0.side).is_none()) {
            let place = PlaceId(literal.side as u32 / 2);
            limit -= form.weight(place).abs() * (i128::from(literal.bound) + 1);
            let others = form.terms().iter().filter(|term| term.0 != place);
            let others = constraint(others.map(|term| (term.0, term.1.into())), 0);
            form = others.expect("fewer terms are no larger").form;
        }
        literals.extend(trail.support(&form, limit, entry));
        let proof = match row.limit {
            Limit::Side(_) => Proof::PLAIN,
            Limit::Invariant(index, _) => Proof::sum(Sum {
                invariants: vec![(index, 1)],
                own: Vec::new(),
            }),
        };
        Cube { literals, proof }
    }

    /// Whether the box implies the bound on the side of a form.
    pub fn implies(&self, side: usize, trail: &Trail) -> bool {
        let opposite = &self.rows[self.watchers[side ^ 1][0].0 as usize];
        opposite.unbounded == 0 && -opposite.least <= trail.most(side).into()
    }
}

impl Row {
    /// Its limit before an entry.
    fn most(&self, trail: &Trail, entry: usize) -> i64 {
        match self.limit {
            Limit::Invariant(_, bound) => bound,
            Limit::Side(side) => trail.most_before(side, entry),
        }
    }

    /// Follows a change in the bound that gives a term its least value.
    fn shift(&mut self, weight: u32, old: i64, new: i64) {
        let finite = |bound| {
            if bound == UNBOUNDED {
                0
            } else {
                i128::from(bound)
            }
        };
        if weight > 0 {
            self.least += i128::from(weight) * (finite(old) - finite(new));
            self.unbounded += u32::from(new == UNBOUNDED);
            self.unbounded -= u32::from(old == UNBOUNDED);
        }
    }
}
