//! Evaluates a test on state parameters, for many states at once.
//!
//! Every part is evaluated in every state, also where a connective would skip it. So there is a
//! result only if no part overflows anywhere, and then the order of evaluation cannot matter.

use crate::syntax::{Connective, Grouping, connective};
use std::borrow::Borrow;
use std::ops::Range;

/// So many states are evaluated together.
const BLOCK: usize = 2048;

/// What the numbers of a column stand for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scalar {
    /// 0 is `false`, and 1 is `true`.
    Boolean,
    /// Themselves.
    Number,
    /// Constants without an order, each with a number of its own.
    Constant,
}

/// An operator of a test.
#[derive(Clone, Copy, PartialEq, Eq)]
#[expect(missing_docs, reason = "`INFIX` shows how each is written")]
pub enum Operation {
    Not,
    Connective(Connective),
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Plus,
    Minus,
    Times,
}

use Operation::*;

/// With their levels of precedence.
const INFIX: [(&str, Operation, u8); 9] = [
    ("==", Equal, 8),
    ("!=", Unequal, 8),
    ("<", Less, 9),
    ("<=", AtMost, 9),
    (">", Greater, 9),
    (">=", AtLeast, 9),
    ("+", Plus, 13),
    ("-", Minus, 13),
    ("*", Times, 15),
];

impl Operation {
    /// The operator that a token is, with its level.
    pub fn infix(token: &str) -> Option<(Operation, u8, Grouping)> {
        let own = INFIX.iter().find(|row| row.0 == token);
        let own = own.map(|&(_, operation, level)| (operation, level, Grouping::Left));
        own.or(connective(token).map(|row| (Operation::Connective(row.0), row.1, row.2)))
    }

    /// How it is written.
    pub fn symbol(self) -> &'static str {
        let row = INFIX.iter().find(|row| row.1 == self);
        match self {
            Operation::Connective(connective) => connective.symbol(),
            _ => row.map_or("!", |row| row.0),
        }
    }
}

/// For each state, an index into a table.
type Indices = mucert_models::Column;

/// A value for each state of a model: its kind, and the numbers for some states.
pub struct Column<'m>(
    pub Scalar,
    pub Box<dyn Fn(Range<usize>) -> Option<Vec<i64>> + 'm>,
);

impl<'m> Column<'m> {
    /// The same value in each state.
    pub fn constant((scalar, number): (Scalar, i64)) -> Self {
        let repeat = move |states: Range<usize>| Some(vec![number; states.len()]);
        Column(scalar, Box::new(repeat))
    }

    /// For each state, the value that it has the index of. `None` unless all are of one kind.
    pub fn table(values: &[(Scalar, i64)], indices: impl Borrow<Indices> + 'm) -> Option<Self> {
        let (scalars, numbers): (Vec<_>, Vec<_>) = values.iter().copied().unzip();
        let scalar = *scalars.first()?;
        let look_up = move |states: Range<usize>| {
            let number = |state| numbers[indices.borrow().get(state) as usize];
            Some(states.map(number).collect())
        };
        (scalars.iter().all(|&own| own == scalar)).then(|| Column(scalar, Box::new(look_up)))
    }

    /// Combines columns from left to right, state by state.
    pub fn fold(scalar: Scalar, all: Vec<Self>, f: impl Fn(i64, i64) -> Option<i64> + 'm) -> Self {
        let combine = move |states: Range<usize>| {
            let mut result = all[0].1(states.clone())?;
            for operand in &all[1..] {
                for (left, right) in result.iter_mut().zip(operand.1(states.clone())?) {
                    *left = f(*left, right)?;
                }
            }
            Some(result)
        };
        Column(scalar, Box::new(combine))
    }

    fn relation(all: Vec<Self>, holds: impl Fn(i64, i64) -> bool + 'm) -> Self {
        Column::fold(Scalar::Boolean, all, move |a, b| Some(holds(a, b).into()))
    }

    /// An operator, applied to one or more operands. `None` if their kinds do not fit.
    pub fn apply(operation: Operation, mut all: Vec<Self>) -> Option<Self> {
        use {Connective::*, Scalar::*};
        let scalar = all[0].0;
        // `!a` is `false == a`, and `-a` is `0 - a`.
        if all.len() == 1 {
            all.insert(0, Column::constant((scalar, 0)));
        }
        Some(match (operation, scalar) {
            _ if all.iter().any(|operand| operand.0 != scalar) => return None,
            (Equal, _) | (Not, Boolean) => Column::relation(all, |a, b| a == b),
            (Unequal, _) => Column::relation(all, |a, b| a != b),
            (_, Constant) => return None,
            (Less, _) => Column::relation(all, |a, b| a < b),
            (AtMost, _) => Column::relation(all, |a, b| a <= b),
            (Greater, _) => Column::relation(all, |a, b| a > b),
            (AtLeast, _) => Column::relation(all, |a, b| a >= b),
            (Operation::Connective(And), Boolean) => Column::relation(all, |a, b| a & b == 1),
            (Operation::Connective(Or), Boolean) => Column::relation(all, |a, b| a | b == 1),
            (Operation::Connective(Implies), Boolean) => Column::relation(all, |a, b| a <= b),
            (Plus, Number) => Column::fold(Number, all, i64::checked_add),
            (Minus, Number) => Column::fold(Number, all, i64::checked_sub),
            (Times, Number) => Column::fold(Number, all, i64::checked_mul),
            _ => return None,
        })
    }

    /// For each of so many states, whether the value is `wanted`. `None` if it is no Boolean.
    pub fn equals(&self, wanted: bool, states: usize) -> Option<Vec<bool>> {
        let mut holds = Vec::with_capacity(states);
        for start in (0..states).step_by(BLOCK) {
            let block = self.1(start..states.min(start + BLOCK))?;
            holds.extend(block.into_iter().map(|number| number == wanted.into()));
        }
        (self.0 == Scalar::Boolean).then_some(holds)
    }
}
