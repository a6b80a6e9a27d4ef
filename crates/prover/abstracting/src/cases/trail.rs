//! The bounds that hold in the case at hand, in the order in which they were set.
//!
//! A *variable* is a place, or a form over several. Each has two *sides*, itself and its negation, so
//! that all bounds are upper bounds.

use crate::invariants::known::Invariants;
use crate::invariants::polytope::{Polytope, UNBOUNDED};
use mucert_nets::PlaceId;
use mucert_regions::{Constraint, Form};
use rustc_hash::FxHashMap;

/// A side has at most a value. Side `2v` is variable `v`, and `2v + 1` its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Literal {
    pub side: usize,
    pub bound: i64,
}

impl Literal {
    pub fn negated(self) -> Self {
        let (side, bound) = (self.side ^ 1, !self.bound);
        Literal { side, bound }
    }
}

/// Why a bound was set.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reason {
    Decision,
    Row(usize),
    Gate(usize),
    Cube(usize),
}

pub struct Entry {
    pub literal: Literal,
    pub reason: Reason,
    /// The number of decisions up to it.
    pub level: usize,
    /// The bound before it, and the entry that set that.
    pub old: i64,
    previous: Option<usize>,
    /// The number of earlier entries on its side.
    depth: u32,
}

pub struct Trail {
    places: usize,
    /// Those of the sides that are not of places.
    forms: Vec<Form>,
    sides: FxHashMap<Form, usize>,
    most: Vec<i64>,
    latest: Vec<Option<usize>>,
    entries: Vec<Entry>,
}

impl Trail {
    /// Has the places, with the bounds that the invariants set.
    pub fn new(invariants: &Invariants) -> Self {
        let places = invariants.net().places().len();
        let sides = |place| [invariants.most(PlaceId(place)).unwrap_or(UNBOUNDED), 0];
        Trail {
            places,
            forms: Vec::new(),
            sides: FxHashMap::default(),
            most: (0..places as u32).flat_map(sides).collect(),
            latest: vec![None; 2 * places],
            entries: Vec::new(),
        }
    }

    /// That of a reduced constraint with at least one term. A new form becomes a variable.
    pub fn literal(&mut self, constraint: &Constraint) -> Literal {
        let side = match *constraint.form.terms() {
            [(place, weight)] => side_of(place, weight),
            _ => self
                .sides
                .get(&constraint.form)
                .copied()
                .unwrap_or_else(|| {
                    for form in [constraint.form.clone(), constraint.negated().form] {
                        self.sides.insert(form.clone(), self.most.len());
                        self.forms.push(form);
                        self.most.push(UNBOUNDED);
                        self.latest.push(None);
                    }
                    self.most.len() - 2
                }),
        };
        let bound = constraint.bound;
        Literal { side, bound }
    }

    pub fn constraint(&self, Literal { side, bound }: Literal) -> Constraint {
        match self.form(side).cloned() {
            Some(form) => Constraint { form, bound },
            None if side % 2 == 0 => Constraint::at_most(PlaceId(side as u32 / 2), bound),
            None => Constraint::at_most(PlaceId(side as u32 / 2), !bound).negated(),
        }
    }

    /// That of a side which is not of a place.
    pub fn form(&self, side: usize) -> Option<&Form> {
        self.forms.get(side.checked_sub(2 * self.places)?)
    }

    /// The first side that is not of a place.
    pub fn first_form(&self) -> usize {
        2 * self.places
    }

    pub fn sides(&self) -> usize {
        self.most.len()
    }

    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    pub fn level(&self) -> usize {
        self.entries.last().map_or(0, |entry| entry.level)
    }

    pub fn most(&self, side: usize) -> i64 {
        self.most[side]
    }

    pub fn holds(&self, literal: Literal) -> bool {
        self.most[literal.side] <= literal.bound
    }

    pub fn is_open(&self, literal: Literal) -> bool {
        !self.holds(literal) && !self.holds(literal.negated())
    }

    /// How often the bound of a side has been lowered.
    pub fn depth(&self, side: usize) -> u32 {
        self.latest[side].map_or(0, |index| self.entries[index].depth + 1)
    }

    /// Makes a literal hold from the start.
    pub fn assume(&mut self, literal: Literal) {
        self.most[literal.side] = self.most[literal.side].min(literal.bound);
    }

    /// Makes an open literal hold.
    pub fn push(&mut self, literal: Literal, reason: Reason) {
        let entry = Entry {
            literal,
            reason,
            level: self.level() + usize::from(reason == Reason::Decision),
            depth: self.depth(literal.side),
            old: std::mem::replace(&mut self.most[literal.side], literal.bound),
            previous: self.latest[literal.side].replace(self.entries.len()),
        };
        self.entries.push(entry);
    }

    /// Takes back the last entry if it is above a level.
    pub fn pop_above(&mut self, level: usize) -> Option<Entry> {
        let entry = self.entries.pop_if(|entry| entry.level > level)?;
        self.most[entry.literal.side] = entry.old;
        self.latest[entry.literal.side] = entry.previous;
        Some(entry)
    }

    /// The entries of a side, the newest first.
    fn history(&self, side: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(self.latest[side], |&index| self.entries[index].previous)
    }

    /// The entry that made a literal hold. `None` if it did from the start.
    pub fn cause(&self, literal: Literal) -> Option<usize> {
        (self.history(literal.side)).find(|&index| self.entries[index].old > literal.bound)
    }

    /// The bound of a side before an entry.
    pub fn most_before(&self, side: usize, entry: usize) -> i64 {
        let later = self.history(side).take_while(|&index| index >= entry);
        (later.last()).map_or(self.most[side], |index| self.entries[index].old)
    }

    /// Bounds from before an entry that keep a form above a limit, as those at that time did.
    /// It leaves out as many as it can.
    pub fn support(&self, form: &Form, limit: i128, entry: usize) -> Vec<Literal> {
        let (mut excess, mut raised) = (-limit - 1, Vec::new());
        for &(place, weight) in form.terms() {
            let (side, weight) = (side_of(place, weight) ^ 1, i128::from(weight.abs()));
            let (bound, first) = (self.most_before(side, entry), self.most_before(side, 0));
            excess -= weight * i128::from(bound);
            if bound < first {
                raised.push((Literal { side, bound }, weight, first));
            }
        }
        // The newest bounds are dropped first, so that the search can go far back.
        raised.sort_by_cached_key(|own| std::cmp::Reverse(self.cause(own.0)));
        raised.retain(|&(literal, weight, first)| {
            let gain = weight * (i128::from(first) - i128::from(literal.bound));
            let is_needed = first == UNBOUNDED || gain > excess;
            excess -= if is_needed { 0 } else { gain };
            is_needed
        });
        if let Some((literal, weight, _)) = raised.first_mut() {
            literal.bound += (excess / *weight).clamp(0, 1 << 40) as i64;
        }
        raised.into_iter().map(|own| own.0).collect()
    }

    /// The markings of the case at hand. It leaves out the forms whose bounds `is_implied`.
    pub fn polytope(&self, is_implied: impl Fn(usize) -> bool) -> Polytope {
        let places = self.most[..2 * self.places].chunks_exact(2);
        let sums = (2 * self.places..self.sides()).filter(|&side| !is_implied(side));
        let sums = sums.map(|side| (side, self.most[side]));
        let sums = sums.filter(|&(_, bound)| bound != UNBOUNDED);
        Polytope {
            intervals: places.map(|sides| (-sides[1], sides[0])).collect(),
            sums: (sums.map(|(side, bound)| self.constraint(Literal { side, bound }))).collect(),
        }
    }
}

/// The side of which a term is a positive multiple.
pub fn side_of(place: PlaceId, weight: i32) -> usize {
    2 * place.0 as usize + usize::from(weight < 0)
}
