//! Linear programs in floating point. What they say is only a hint, to be verified in integers.

use crate::arithmetic::gcd;
use microlp::{ComparisonOp, OptimizationDirection, Problem, SolveOptions, SolveOutcome};
use mucert_strategies::Work;
use std::time::Duration;

/// Numbers that differ by less count as equal.
pub(crate) const TOLERANCE: f64 = 1e-6;

/// The library looks at its clock only once in so many pivots, so fewer are never worth giving up.
const PIVOTS: u64 = 1000;

/// The least cost of variables that are not negative, under rows `terms <= bound`.
pub struct Program {
    problem: Problem,
    variables: Vec<microlp::Variable>,
    rows: u64,
    terms: u64,
}

/// The solution of a [`Program`].
pub struct Optimum {
    /// The least cost.
    pub cost: f64,
    /// For each variable.
    pub values: Vec<f64>,
    /// For each row, how fast the cost falls as its bound rises.
    pub multipliers: Vec<f64>,
}

impl Default for Program {
    fn default() -> Self {
        Program {
            problem: Problem::new(OptimizationDirection::Minimize),
            variables: Vec::new(),
            rows: 0,
            terms: 0,
        }
    }
}

impl Program {
    /// Adds a variable from 0 to `most`, which may be infinite, and returns its index.
    pub fn variable(&mut self, cost: f64, most: f64) -> usize {
        self.variables.push(self.problem.add_var(cost, (0.0, most)));
        self.variables.len() - 1
    }

    /// Adds a row, in which no variable occurs twice.
    pub fn at_most(&mut self, terms: &[(usize, f64)], bound: f64) {
        self.rows += 1;
        self.terms += terms.len() as u64;
        let terms = (terms.iter()).map(|&(variable, weight)| (self.variables[variable], weight));
        self.problem.add_constraint(terms, ComparisonOp::Le, bound);
    }

    /// `None` if there is no optimum, or the solver fails.
    pub fn minimize(&self, work: &mut Work) -> Option<Optimum> {
        self.solve(None, work)
    }

    /// The same for a program that has an optimum, but `None` if it takes more work than `patience`.
    pub(crate) fn minimize_within(&self, patience: u64, work: &mut Work) -> Option<Optimum> {
        self.solve(Some(patience), work)
    }

    /// The library can be stopped only by a clock. So an interrupted run is never resumed but started
    /// again with more time, and whether it took too long is judged by its pivots alone.
    fn solve(&self, patience: Option<u64>, work: &mut Work) -> Option<Optimum> {
        let size = self.rows + self.variables.len() as u64;
        let pivot = 1000 + 12 * size + 2 * self.terms;
        work.spend(10_000 + 500 * size + 150 * self.terms);
        let most = patience.map_or(u64::MAX, |patience| PIVOTS.max(patience / pivot));
        let mut time = Duration::from_nanos(patience.unwrap_or(0)) + Duration::from_millis(200);
        while !work.is_stopped() {
            let mut options = SolveOptions::default();
            (options.time_limit, options.presolve) = (Some(time), false);
            let Ok(outcome) = self.problem.solve_with(options) else {
                work.spend(self.rows.min(size - self.rows) * pivot);
                return None;
            };
            let pivots = outcome.stats().lp_iterations;
            if pivots > most {
                work.spend(most * pivot);
                return None;
            }
            if let SolveOutcome::Solution(solution) = outcome {
                work.spend(pivots * pivot);
                return Some(Optimum {
                    cost: solution.objective(),
                    values: solution.iter().map(|(_, value)| value).collect(),
                    multipliers: solution.duals()?.iter().map(|dual| -dual).collect(),
                });
            }
            time *= 3;
        }
        None
    }
}

/// Small whole numbers in nearly the same proportions, if there are any below 2³⁰.
pub fn whole(values: &[f64]) -> Option<Vec<i64>> {
    let largest = (values.iter()).fold(0.0, |most, value| value.abs().max(most));
    let is_noise = |value: f64| value.abs() <= largest * 1e-9;
    let significant = || values.iter().copied().filter(|&value| !is_noise(value));
    let mut scale = 1.0 / significant().fold(largest, |least, value| value.abs().min(least));
    for value in significant() {
        scale *= denominator(value.abs() * scale)?;
        if largest * scale > f64::from(1 << 30) {
            return None;
        }
    }
    let round = |&value: &f64| match is_noise(value) {
        true => 0,
        false => (value * scale).round() as i64,
    };
    let numbers = Vec::from_iter(values.iter().map(round));
    let divisor = numbers.iter().fold(0, |divisor, &own| gcd(own, divisor));
    Some(numbers.iter().map(|own| own / divisor.max(1)).collect())
}

/// That of the first convergent of a number's continued fraction which is close to it.
fn denominator(number: f64) -> Option<f64> {
    let (mut rest, mut last, mut current) = (number, 0.0, 1.0);
    while current < 1e6 {
        let multiple = number * current;
        if (multiple - multiple.round()).abs() <= 1e-5 + 1e-10 * multiple {
            return Some(current);
        }
        rest = 1.0 / rest.fract();
        (last, current) = (current, rest.floor() * current + last);
    }
    None
}
