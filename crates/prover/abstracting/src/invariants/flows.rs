//! The weighted sums of tokens that no step changes, by sparse elimination.

use crate::arithmetic::gcd;
use crate::invariants::equation::Equation;
use mucert_nets::PlaceId;
use mucert_regions::Form;
use mucert_strategies::Work;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// After so much work, only the flows that are complete are kept.
const PATIENCE: u64 = 150_000_000;
/// A row with a larger number is dropped.
const LARGEST: i64 = 1 << 24;

/// By ascending index, and without zeros.
type Sparse = Vec<(u32, i64)>;

/// A weighted sum of places, and what it gains by each effect.
#[derive(Clone, Default)]
struct Row {
    weights: Sparse,
    gains: Sparse,
}

/// The rows that gain or lose by one effect.
#[derive(Clone, Default)]
struct Column {
    /// It may list a row twice, or one that has changed since.
    rows: Vec<u32>,
    /// The numbers of those that lose and gain.
    signs: [u32; 2],
}

impl Column {
    /// Columns with a lone row of one sign come first, as they keep all weights positive.
    fn order(&self) -> (bool, u32) {
        let [losing, gaining] = self.signs;
        (losing != 1 && gaining != 1, losing + gaining)
    }
}

/// A basis of the flows, with few places in each, and positive weights where that comes cheaply.
/// It leaves out the places that `is_constant` names.
pub fn flows(equation: &Equation, is_constant: &[bool], work: &mut Work) -> Vec<Form> {
    let (mut rows, mut columns) = (
        Vec::new(),
        vec![Column::default(); equation.effects().len()],
    );
    for place in (0..is_constant.len() as u32).filter(|&place| !is_constant[place as usize]) {
        let (weights, gains) = (vec![(place, 1)], equation.on(PlaceId(place)).to_vec());
        for &(effect, gain) in &gains {
            columns[effect as usize].rows.push(rows.len() as u32);
            columns[effect as usize].signs[usize::from(gain > 0)] += 1;
        }
        rows.push(Row { weights, gains });
    }
    let entry = |columns: &[Column], id: u32| Reverse((columns[id as usize].order(), id));
    let mut queue = BinaryHeap::from_iter((0..columns.len() as u32).map(|id| entry(&columns, id)));
    let end = work.spent() + PATIENCE;
    while let Some(Reverse((order, effect))) = queue.pop().filter(|_| work.spent() < end) {
        work.spend(60);
        if order == columns[effect as usize].order() && order.1 > 0 && !work.is_stopped() {
            let touched = eliminate(&mut rows, &mut columns, effect, work);
            let left = touched.iter().map(|&(effect, _)| entry(&columns, effect));
            queue.extend(left.filter(|Reverse((order, _))| order.1 > 0));
        }
    }
    rows.retain(|row| row.gains.is_empty() && !row.weights.is_empty());
    let form = |row: &Row| Form::new(row.weights.iter().map(|&(at, own)| (PlaceId(at), own))).ok();
    rows.iter().filter_map(form).collect()
}

/// Adds a multiple of one row to all others that an effect changes. Returns the gains of that row.
fn eliminate(rows: &mut [Row], columns: &mut [Column], effect: u32, work: &mut Work) -> Sparse {
    let column = &mut columns[effect as usize];
    let mut members = std::mem::take(&mut column.rows);
    members.sort_unstable();
    members.dedup();
    let gain = |row: u32| Some((row as usize, find(&rows[row as usize].gains, effect)?));
    let members = Vec::from_iter(members.into_iter().filter_map(gain));
    let cost = |&&(row, gain): &&(usize, i64)| {
        let is_alone = column.signs[usize::from(gain > 0)] == 1;
        (!is_alone, rows[row].gains.len() + rows[row].weights.len())
    };
    let Some(&(chosen, own)) = members.iter().min_by_key(cost) else {
        return Vec::new();
    };
    let pivot = remove(&mut rows[chosen], columns);
    for &(index, gain) in members.iter().filter(|member| member.0 != chosen) {
        let (row, divisor) = (&mut rows[index], gcd(own, gain));
        let factors = (own.abs() / divisor, -own.signum() * gain / divisor);
        let (weights, gains) = (
            combined(&row.weights, &pivot.weights, factors),
            combined(&row.gains, &pivot.gains, factors),
        );
        let added = pivot.weights.len() + 8 * pivot.gains.len();
        work.spend(200 + 4 * (row.weights.len() + row.gains.len() + added) as u64);
        let (Some(weights), Some(gains)) = (weights, gains) else {
            remove(row, columns);
            continue;
        };
        for &(effect, _) in &pivot.gains {
            let (column, old) = (&mut columns[effect as usize], find(&row.gains, effect));
            match old {
                Some(old) => column.signs[usize::from(old > 0)] -= 1,
                None => column.rows.push(index as u32),
            }
            if let Some(new) = find(&gains, effect) {
                column.signs[usize::from(new > 0)] += 1;
            }
        }
        *row = Row { weights, gains };
        row.reduce();
    }
    pivot.gains
}

impl Row {
    fn reduce(&mut self) {
        let proper = |divisor, term: &(u32, i64)| Some(gcd(term.1, divisor)).filter(|&own| own > 1);
        if let Some(divisor @ 2..) = self.weights.iter().try_fold(0, proper) {
            let terms = self.weights.iter_mut().chain(&mut self.gains);
            terms.for_each(|term| term.1 /= divisor);
        }
    }
}

fn remove(row: &mut Row, columns: &mut [Column]) -> Row {
    for &(effect, gain) in &row.gains {
        columns[effect as usize].signs[usize::from(gain > 0)] -= 1;
    }
    std::mem::take(row)
}

fn find(vector: &Sparse, index: u32) -> Option<i64> {
    let at = vector.binary_search_by_key(&index, |term| term.0).ok()?;
    Some(vector[at].1)
}

/// The sum of multiples of two vectors. `None` if a number is too large.
fn combined(a: &Sparse, b: &Sparse, factors: (i64, i64)) -> Option<Sparse> {
    let (mut sum, mut a, mut b) = (Vec::with_capacity(a.len() + b.len()), &a[..], &b[..]);
    let head = |rest: &[(u32, i64)]| rest.first().map_or(u32::MAX, |term| term.0);
    while !a.is_empty() || !b.is_empty() {
        let (index, mut value) = (head(a).min(head(b)), 0_i128);
        for (rest, factor) in [(&mut a, factors.0), (&mut b, factors.1)] {
            if head(rest) == index {
                value += i128::from(rest[0].1) * i128::from(factor);
                *rest = &rest[1..];
            }
        }
        if value.abs() > LARGEST.into() {
            return None;
        } else if value != 0 {
            sum.push((index, value as i64));
        }
    }
    Some(sum)
}
