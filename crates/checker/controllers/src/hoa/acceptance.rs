//! From an acceptance condition to max-parity priorities.
//!
//! The condition is read into gates, over signals of which `n + 1` stands for `Inf(n)`, and its
//! negation for `Fin(n)`.

use super::expression::expression;
use crate::{ACCEPTANCE_SETS, CONDITION_STEPS, Gates, Lanes, Literal, Tokens};
use mucert_text::{Error, limits};

const NOT_PARITY: &str = "this is no parity condition, in which each set decides before the rest. \
    Convert the automaton with Spot's `autfilt --deterministic --parity`";

/// A parity condition. The first of its sets that a run visits infinitely often decides.
pub(super) struct Acceptance {
    /// The number of sets that are declared.
    count: usize,
    /// The sets in the order of decision, each with whether it accepts.
    order: Vec<(usize, bool)>,
    /// Whether a run that visits none of these infinitely often is accepted.
    otherwise: bool,
}

impl Acceptance {
    /// Reads what follows `Acceptance:`.
    pub fn read(tokens: &mut Tokens) -> Result<Self, Error> {
        let start = *tokens;
        let count = start.within(ACCEPTANCE_SETS, tokens.number()?)?;
        let mut gates = Gates::new(count + 1);
        let condition = expression(tokens, &mut gates, |tokens| atom(tokens, count))?;
        let mut found = Acceptance {
            count,
            order: Vec::new(),
            otherwise: false,
        };
        found.otherwise = match found.take_chain(&gates, condition) {
            Some(accepts) => accepts,
            None => found.search_order(&gates, condition, start)?,
        };
        Ok(found)
    }

    /// Takes apart `Inf(n) | …` and `Fin(n) & …`, in one pass however deep they nest. Returns the
    /// constant that is left, or `None` if the condition is no such chain.
    fn take_chain(&mut self, gates: &Gates, mut rest: Literal) -> Option<bool> {
        let sets = 1..=self.count;
        while rest.signal() > 0 {
            // `Inf(n) | …` is the negation of `Fin(n) & …`, and so is `Inf(n)` of `Fin(n) & t`.
            let alone = [!Literal::of(rest.signal())];
            let (operands, accepts) = match sets.contains(&rest.signal()) {
                true => (&alone[..], !rest.is_negated()),
                false => (gates.operands(rest.signal()), rest.is_negated()),
            };
            let is_fin = |atom: &&Literal| atom.is_negated() && sets.contains(&atom.signal());
            let (fins, others): (Vec<Literal>, Vec<Literal>) = operands.iter().partition(is_fin);
            (self.order).extend(fins.iter().map(|fin| (fin.signal() - 1, accepts)));
            rest = match others[..] {
                [] => Literal::TRUE.negated_if(accepts),
                [other] => other.negated_if(accepts),
                _ => return None,
            };
        }
        Some(rest == Literal::TRUE)
    }

    /// The same for any other spelling. Of the runs that visit no earlier set infinitely often, a
    /// set decides those that do visit it, if the condition then has a value whatever the rest are.
    fn search_order(&mut self, gates: &Gates, root: Literal, at: Tokens) -> Result<bool, Error> {
        let (mut known, mut work) = (Lanes::default(), 0);
        known.clear_before(gates);
        self.order.clear();
        'order: loop {
            if let Some(accepts) = value(&mut known, gates, root)? {
                return Ok(accepts);
            }
            for (set, inf) in (1..=self.count).map(Literal::of).enumerate() {
                work = at.within(CONDITION_STEPS, work + gates.size())?;
                if known.sure(!inf) == 0 {
                    known.learn(inf, u64::MAX);
                    let decision = value(&mut known, gates, root)?;
                    known.forget(inf);
                    if let Some(accepts) = decision {
                        self.order.push((set, accepts));
                        known.learn(!inf, u64::MAX);
                        continue 'order;
                    }
                }
            }
            return Err(at.refusal(NOT_PARITY));
        }
    }

    /// The priority of a transition that is in no set, and then that of each declared set.
    /// A priority is even if it accepts, and the sets that decide have those from 2 on.
    pub fn priorities(&self) -> Result<Vec<u32>, Error> {
        let mut priorities = limits::filled(u32::from(!self.otherwise), self.count + 1)?;
        for (rank, &(set, accepts)) in (1..).zip(self.order.iter().rev()) {
            priorities[set + 1] = 2 * rank + u32::from(!accepts);
        }
        Ok(priorities)
    }

    /// Whether the words of `acc-name:` stand for another condition than this one.
    pub fn contradicts(&self, name: &[&str]) -> bool {
        let is_small = |count| matches!(count, "0" | "1");
        let (end, parity, count) = match *name {
            ["parity", end, parity, count] => (end, parity, count),
            ["Buchi"] => ("max", "even", "1"),
            ["co-Buchi"] => ("max", "odd", "1"),
            ["all"] => ("max", "odd", "0"),
            ["none"] => ("max", "even", "0"),
            // These are parity conditions only with at most one set or pair.
            ["generalized-Buchi" | "generalized-co-Buchi", sets] => return !is_small(sets),
            ["Rabin" | "Streett", pairs] => return !is_small(pairs),
            _ => return name.first() == Some(&"parity"),
        };
        let (length, is_max) = (self.order.len(), end == "max");
        let accepts = |set: usize| set.is_multiple_of(2) == (parity == "even");
        let sets = (0..length).map(|rank| if is_max { length - 1 - rank } else { rank });
        // With no set, the maximum is -1, which is odd, and the minimum is the number of sets.
        !matches!((end, parity), ("max" | "min", "even" | "odd"))
            || count != length.to_string()
            || sets.map(|set| (set, accepts(set))).ne(self.order.clone())
            || self.otherwise != accepts(if is_max { 1 } else { length })
    }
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
