//! From an acceptance condition to max-parity priorities.

use super::expression::expression;
use super::gates::{Gates, Literal};
use super::tokens::Tokens;
use crate::{Error, limits};

const NOT_PARITY: &str = "this is no parity condition, in which each set decides before the rest. \
    Convert the automaton with Spot's `autfilt --deterministic --parity`";

/// The sets in the order of decision, each with whether it accepts; and whether no set does.
type Decisions = (Vec<(usize, bool)>, bool);

/// A parity condition. The first of its sets that a run visits infinitely often decides.
#[derive(Clone, Debug)]
pub(super) struct Acceptance {
    /// For each declared set its priority, which is even if it accepts.
    pub priorities: Vec<u32>,
    /// The priority of a transition that is in no set: 0 or 1.
    pub otherwise: u32,
    /// The sets in the order of decision, and whether each accepts.
    order: Vec<(usize, bool)>,
}

impl Acceptance {
    pub fn read(tokens: &mut Tokens) -> Result<Self, Error> {
        let (start, count) = (tokens.clone(), tokens.count(limits::ACCEPTANCE_SETS)?);
        // Signal n + 1 is `Inf(n)`, and its negation is `Fin(n)`.
        let mut gates = Gates::new(count + 1);
        let condition = expression(tokens, &mut gates, |tokens| atom(tokens, count))?;
        let decisions = match of_chain(&gates, condition, count) {
            None => by_evaluation(&gates, condition, count, &start)?,
            found => found,
        };
        let (order, accepts) = decisions.ok_or_else(|| start.refusal(NOT_PARITY))?;
        let otherwise = u32::from(!accepts);
        let mut priorities = limits::filled(otherwise, count)?;
        for (rank, &(set, accepts)) in order.iter().rev().enumerate() {
            priorities[set] = 2 * (rank as u32 + 1) + u32::from(!accepts);
        }
        Ok(Acceptance {
            priorities,
            otherwise,
            order,
        })
    }

    /// Whether the words of `acc-name:` stand for another condition than this one.
    pub fn contradicts(&self, name: &[&str]) -> bool {
        let (is_max, is_even, count) = match *name {
            [
                "parity",
                end @ ("max" | "min"),
                parity @ ("even" | "odd"),
                count,
            ] => (end == "max", parity == "even", count),
            ["Buchi"] => (true, true, "1"),
            ["co-Buchi"] => (true, false, "1"),
            ["all"] => (true, false, "0"),
            ["none"] => (true, true, "0"),
            // These are parity conditions only with at most one set or pair.
            [
                "generalized-Buchi" | "generalized-co-Buchi" | "Rabin" | "Streett",
                count,
            ] => return !matches!(count, "0" | "1"),
            _ => return name.first() == Some(&"parity"),
        };
        let (length, accepts) = (self.order.len(), |set| (set % 2 == 0) == is_even);
        let sets = (0..length).map(|rank| if is_max { length - 1 - rank } else { rank });
        // With no set, the maximum is -1, which is odd, and the minimum is the number of sets.
        count != length.to_string()
            || sets.map(|set| (set, accepts(set))).ne(self.order.clone())
            || (self.otherwise == 0) != accepts(if is_max { 1 } else { length })
    }
}

/// Takes apart `Inf(n) | …` and `Fin(n) & …`, in one pass however deep they nest.
fn of_chain(gates: &Gates, mut rest: Literal, count: usize) -> Option<Decisions> {
    let mut order = Vec::new();
    while rest.signal() > 0 {
        // `Inf(n) | …` is the negation of `Fin(n) & …`, and so is `Inf(n)` of `Fin(n) & t`.
        let alone = [!Literal::of(rest.signal())];
        let (operands, negated) = match rest.signal() > count {
            true => (gates.operands(rest.signal()), rest.is_negated()),
            false => (&alone[..], !rest.is_negated()),
        };
        let is_fin = |it: &&Literal| it.is_negated() && (1..=count).contains(&it.signal());
        let (fins, others): (Vec<Literal>, Vec<Literal>) = operands.iter().partition(is_fin);
        order.extend(fins.iter().map(|fin| (fin.signal() - 1, negated)));
        rest = match others[..] {
            [] => Literal::TRUE.negated_if(negated),
            [other] => other.negated_if(negated),
            _ => return None,
        };
    }
    Some((order, rest == Literal::TRUE))
}

/// For any other spelling. Of the runs that visit none of the earlier sets infinitely often, a set
/// decides those that do visit it, if the condition then has a value whatever the other sets are.
fn by_evaluation(
    gates: &Gates,
    condition: Literal,
    count: usize,
    start: &Tokens,
) -> Result<Option<Decisions>, Error> {
    let mut values = limits::filled(None, gates.signals().end)?;
    let (mut order, mut work) = (Vec::new(), 0);
    'order: loop {
        if let Some(accepts) = evaluate(gates, &mut values, condition) {
            return Ok(Some((order, accepts)));
        }
        for set in 0..count {
            work += gates.size() as u64;
            start.within(limits::AUTOMATON, work)?;
            if values[set + 1].is_none() {
                values[set + 1] = Some(true);
                if let Some(accepts) = evaluate(gates, &mut values, condition) {
                    order.push((set, accepts));
                    values[set + 1] = Some(false);
                    continue 'order;
                }
                values[set + 1] = None;
            }
        }
        return Ok(None);
    }
}

/// The value of a literal, if it follows from the `values` that are known before the gates.
fn evaluate(gates: &Gates, values: &mut [Option<bool>], literal: Literal) -> Option<bool> {
    let value =
        |values: &[Option<bool>], it: Literal| Some(values[it.signal()]? != it.is_negated());
    values[0] = Some(false);
    for signal in gates.signals() {
        let has = |wanted| (gates.operands(signal).iter()).any(|&it| value(values, it) == wanted);
        values[signal] = match has(Some(false)) {
            true => Some(false),
            false => (!has(None)).then_some(true),
        };
    }
    value(values, literal)
}

fn atom(tokens: &mut Tokens, count: usize) -> Result<Literal, Error> {
    if !matches!(tokens.token, "Inf" | "Fin") {
        return Err(tokens.expected("`Inf`, `Fin`, `t`, `f` or `(`"));
    }
    let is_fin = tokens.take()? == "Fin";
    tokens.expect("(")?;
    if tokens.token == "!" {
        return Err(tokens.refusal(NOT_PARITY));
    }
    let set = tokens.index(count, "acceptance set")?;
    tokens.expect(")")?;
    Ok(Literal::of(set + 1).negated_if(is_fin))
}
