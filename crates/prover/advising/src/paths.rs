//! A formula of CTL, rewritten as a path formula. Only there may an action stand by itself.

use crate::refusal::Refusal;
use mucert_vocabulary::formula::syntax::{Canonical, Connective, Force, Linear, Temporal, Tree};
use mucert_vocabulary::formula::syntax::{join, quantified};
use mucert_vocabulary::formula::{self, State};

/// A formula of so many bytes does not fit in a message.
const TOO_LONG: usize = 1000;

/// The message for a path formula directly within an operator of CTL, as in `AG F p`.
pub fn advise(refusal: &Refusal) -> Option<String> {
    const CAUSE: &str = "a state formula belongs here: ";
    let (subject, _) = refusal.message.rsplit_once(CAUSE)?;
    let whole = formula::tree(refusal.text()).ok()?;
    match &*whole.kind {
        State::Ctl(_, _, body) if body.kind.has_at_top(&mut State::is_path_operator) => {
            Some(format!("{subject}{CAUSE}write `{}`", as_path(&whole)?))
        }
        _ => None,
    }
}

/// The same formula with path operators for those of CTL, if it has any and fits a message.
pub fn as_path(tree: &Tree<State>) -> Option<String> {
    let is_short = tree.span.end - tree.span.start < TOO_LONG;
    (is_short && has_ctl(tree)).then(|| rewritten(tree, Some(Force::Universal)))
}

fn has_ctl(tree: &Tree<State>) -> bool {
    tree.kind.has_at_top(&mut |part| match part {
        State::Modality(_, _, then) | State::Paths(_, then) => has_ctl(then),
        State::Linear(_, operands) => matches!(&operands[..], [only] if has_ctl(only)),
        _ => matches!(part, State::Ctl(..)),
    })
}

/// `within` is the quantifier around the formula, if one here may be merged into it. `A` passes
/// through `X`, `G`, `&&` and a condition, and `E` through their duals.
fn rewritten(tree: &Tree<State>, within: Option<Force>) -> String {
    let quantify = |force: Force, path: String| format!("{}[{path}]", force.pick("A", "E"));
    match &*tree.kind {
        State::Ctl(force, operator, body) => {
            let passes = *operator != force.pick(Temporal::F, Temporal::G);
            let space = if body.kind.is_loose() { "" } else { " " };
            let body = operand(body, passes.then_some(*force));
            match format!("{operator:?}{space}{body}") {
                path if within == Some(*force) => path,
                path => quantify(*force, path),
            }
        }
        State::Connective(operator, operands) => {
            let own = Force::of(*operator == Connective::And);
            let is_condition = operands.iter().filter(|part| has_ctl(part)).count() == 1;
            let within = within.filter(|&force| force == own || is_condition);
            let each = (operands.iter().enumerate())
                .map(|(index, part)| operand(part, within.filter(|_| !operator.negates(index))));
            join(each, &format!(" {} ", operator.symbol()))
        }
        State::Quantifier(force, variable, body) => {
            let within = within.filter(|outer| outer == force);
            quantified(*force, variable, rewritten(body, within))
        }
        State::Paths(force, body) => quantify(*force, rewritten(body, Some(*force))),
        State::Linear(operator, operands) if operands.len() == 1 => {
            let within = within.filter(|force| *operator != force.pick(Linear::F, Linear::G));
            format!("{operator:?}({})", rewritten(&operands[0], within))
        }
        State::Not(body) => format!("!{}", operand(body, None)),
        State::Modality(force, path, then) => {
            let [open, close] = force.pick(['[', ']'], ['<', '>']);
            format!("{open}{path}{close}{}", operand(then, None))
        }
        other => other.to_string(),
    }
}

/// The same, in brackets if it needs them as an operand.
fn operand(tree: &Tree<State>, within: Option<Force>) -> String {
    match tree.kind.is_loose() {
        true => format!("({})", rewritten(tree, within)),
        false => rewritten(tree, within),
    }
}
