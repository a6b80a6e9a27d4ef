//! From an acceptance condition to max-parity priorities.
//!
//! The condition is read into gates, over signals of which `n + 1` stands for `Inf(n)`, and its
//! negation for `Fin(n)`.

use super::expression::expression;
use crate::{ACCEPTANCE_SETS, CONDITION_STEPS, Gates, Lanes, Literal, Tokens};
use mucert_text::{Error, limits};

const NOT_PARITY: &str = "this is no parity condition, in which each set decides before the rest. \
    Convert the automaton with Spot's `autfilt --deterministic --parity`";

/// The sets in the order of decision, each with whether it accepts: the first that a run visits
/// infinitely often decides. Then whether a run that visits none of them so is accepted.
type Order = (Vec<(usize, bool)>, bool);

/// Reads what follows `Acceptance:`. Returns the priority of a transition that is in no set, and
/// then that of each declared set. A priority is even if it accepts, and the sets that decide have
/// those from 2 on.
pub fn priorities(tokens: &mut Tokens) -> Result<Vec<u32>, Error> {
    let start = *tokens;
    let count = start.within(ACCEPTANCE_SETS, tokens.number()?)?;
    let mut gates = Gates::new(count + 1);
    let condition = expression(tokens, &mut gates, |tokens| atom(tokens, count))?;
    let chain = chain_order(&gates, condition);
    let (order, otherwise) = chain.map_or_else(|| search_order(&gates, condition, start), Ok)?;
    let mut priorities = limits::filled(u32::from(!otherwise), count + 1)?;
    for (rank, &(set, accepts)) in (1..).zip(order.iter().rev()) {
        priorities[set + 1] = 2 * rank + u32::from(!accepts);
    }
    Ok(priorities)
}

/// Takes apart `Inf(n) | …` and `Fin(n) & …`, in one pass however deep they nest. Returns `None` if
/// the condition is no such chain.
fn chain_order(gates: &Gates, mut rest: Literal) -> Option<Order> {
    let (sets, mut order) = (1..gates.signals().start, Vec::new());
    while rest.signal() > 0 {
        // `Inf(n) | …` is the negation of `Fin(n) & …`, and so is `Inf(n)` of `Fin(n) & t`.
        let alone = [!Literal::of(rest.signal())];
        let (operands, accepts) = match sets.contains(&rest.signal()) {
            true => (&alone[..], !rest.is_negated()),
            false => (gates.operands(rest.signal()), rest.is_negated()),
        };
        let is_fin = |atom: &&Literal| atom.is_negated() && sets.contains(&atom.signal());
        let (fins, others): (Vec<Literal>, Vec<Literal>) = operands.iter().partition(is_fin);
        order.extend(fins.iter().map(|fin| (fin.signal() - 1, accepts)));
        rest = match others[..] {
            [] => Literal::TRUE.negated_if(accepts),
            [other] => other.negated_if(accepts),
            _ => return None,
        };
    }
    Some((order, rest == Literal::TRUE))
}

/// The same for any other spelling. Of the runs that visit no earlier set infinitely often, a set
/// decides those that do visit it, if the condition then has a value whatever the rest are.
fn search_order(gates: &Gates, root: Literal, at: Tokens) -> Result<Order, Error> {
    let (mut known, mut order, mut work) = (Lanes::before(gates)?, Vec::new(), 0);
    'order: loop {
        if let Some(otherwise) = value(&mut known, gates, root)? {
            return Ok((order, otherwise));
        }
        for (set, inf) in (1..gates.signals().start).map(Literal::of).enumerate() {
            work = at.within(CONDITION_STEPS, work + gates.size())?;
            if known.sure(!inf) == 0 {
                known.learn(inf, u64::MAX);
                let decision = value(&mut known, gates, root)?;
                known.forget(inf);
                if let Some(accepts) = decision {
                    order.push((set, accepts));
                    known.learn(!inf, u64::MAX);
                    continue 'order;
                }
            }
        }
        return Err(at.refusal(NOT_PARITY));
    }
}

/// Whether the words of `acc-name:` stand for other [`priorities`] than these.
pub fn contradicts(name: &[&str], priorities: &[u32]) -> bool {
    let (end, parity, count) = match *name {
        ["parity", end @ ("max" | "min"), "even", count] => (end, "even", count),
        ["parity", end @ ("max" | "min"), "odd", count] => (end, "odd", count),
        ["Buchi"] => ("max", "even", "1"),
        ["co-Buchi"] => ("max", "odd", "1"),
        ["all"] => ("max", "odd", "0"),
        ["none"] => ("max", "even", "0"),
        // These are parity conditions only with at most one set or pair.
        ["generalized-Buchi" | "generalized-co-Buchi", sets] => return !matches!(sets, "0" | "1"),
        ["Rabin" | "Streett", pairs] => return !matches!(pairs, "0" | "1"),
        _ => return name.first() == Some(&"parity"),
    };
    let (length, is_max) = (priorities.iter().max().unwrap_or(&0) / 2, end == "max");
    let rejects = |set: u32| (set + u32::from(parity == "odd")) % 2;
    let rank = |set: u32| if is_max { set + 1 } else { length - set };
    let of_sets = (0..length).map(|set| 2 * rank(set) + rejects(set));
    // With no set, the maximum is -1, which is odd, and the minimum is the number of sets.
    let named = std::iter::once(rejects(if is_max { 1 } else { length })).chain(of_sets);
    count != length.to_string() || !priorities.starts_with(&Vec::from_iter(named))
}

/// The value of a literal, if it follows from what is known before the gates.
fn value(known: &mut Lanes, gates: &Gates, literal: Literal) -> Result<Option<bool>, Error> {
    known.evaluate(gates)?;
    let (is_true, is_false) = (known.sure(literal) != 0, known.sure(!literal) != 0);
    Ok((is_true || is_false).then_some(is_true))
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
