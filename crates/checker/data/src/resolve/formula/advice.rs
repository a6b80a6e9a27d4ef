//! What to write in place of a formula that is refused. No verdict depends on this file.

use crate::syntax::sort::quantified;
use crate::syntax::{
    Canonical, Connective, Data, Force, HERE, Linear, State, Temporal, Tree, Written, applied, join,
};
use mucert_models::Model;

/// For a name in a state formula that is neither a fixpoint variable nor a state parameter.
pub fn unbound(text: (&str, &[Tree<Data>]), whole: &Tree<State>, model: Option<&Model>) -> String {
    let (name, action) = (text.0, applied(text.0, text.1));
    if let Some(message) = model.and_then(|it| not_an_action(name, it)) {
        return message;
    }
    let advice = match as_path(whole) {
        _ if let Some(advice) = word(name) => advice.to_owned(),
        Some(path) => {
            format!("to say that an action happens, write `{path}`; data goes in `val(…)`")
        }
        None => format!(
            "an action goes in a modality such as `[{action}]…`, or in a path formula such as \
             `G({action} => …)`, and data in `val(…)`"
        ),
    };
    format!("`{name}` is not bound by `mu` or `nu`, and is no state parameter: {advice}")
}

/// For a path formula where a state formula belongs.
pub fn path_for_state(whole: &Tree<State>) -> String {
    let is_in_ctl = match &*whole.kind {
        State::Ctl(_, _, body) => body.kind.has_at_top(&mut State::is_path_operator),
        _ => false,
    };
    let advice = match as_path(whole).filter(|_| is_in_ctl) {
        Some(path) => format!("write `{path}`"),
        None => "put it in `A[…]` for all paths, or in `E[…]` for some path".to_owned(),
    };
    format!("{HERE} is about a path, but a state formula belongs here: {advice}")
}

pub fn both(name: &str) -> String {
    format!(
        "`{name}` is both a Boolean state parameter and an action: \
         write `val({name})` for the one, or `{{{name}}}` for the other"
    )
}

/// For a bare name in a path formula that no action has, and that other tools read otherwise.
pub fn not_an_action(name: &str, model: &Model) -> Option<String> {
    let has = |name: &str| {
        let is_named = |label: Written| label.actions.iter().any(|it| it.0 == name);
        model.parameters().iter().any(|it| it.name == name)
            || (model.labels().iter().filter(|label| label.contains(name)))
                .any(|label| Written::read(label).is_some_and(is_named))
    };
    let letters = name.len() - name.trim_start_matches(['X', 'F', 'G']).len();
    let mut splits = (1..=letters).map(|length| name.split_at(length));
    let split = splits.find(|it| !it.1.is_empty() && has(it.1));
    let split = split.map(|(letters, rest)| format!("for the operator, write `{letters} {rest}`"));
    let advice = word(name).map(str::to_owned).or(split);
    (advice.filter(|_| !has(name)))
        .map(|advice| format!("the model has no action `{name}`: {advice}"))
}

fn word(name: &str) -> Option<&'static str> {
    match name {
        "not" => Some("negation is written `!`"),
        "WF" | "SF" | "WF_vars" | "SF_vars" => Some("fairness is written `WF{…}` or `SF{…}`"),
        "TRUE" | "True" => Some("the constant is written `true`"),
        "FALSE" | "False" => Some("the constant is written `false`"),
        _ => None,
    }
}

fn has_ctl(tree: &Tree<State>) -> bool {
    tree.kind.has_at_top(&mut |part| match part {
        State::Modality(_, _, then) | State::Paths(_, then) => has_ctl(then),
        State::Linear(_, all) => all.len() == 1 && has_ctl(&all[0]),
        _ => matches!(part, State::Ctl(..)),
    })
}

/// The same formula with path operators for those of CTL, if it has any and fits a message.
fn as_path(tree: &Tree<State>) -> Option<String> {
    let is_short = tree.span.end - tree.span.start < 1000;
    (is_short && has_ctl(tree)).then(|| rewritten(tree, Some(Force::Universal)))
}

/// `within` is the quantifier around the formula, if one here may be merged into it. `A` passes
/// through `X`, `G`, `&&` and a condition, and `E` through their duals.
fn rewritten(tree: &Tree<State>, within: Option<Force>) -> String {
    let operand = |it: &Tree<State>, within| match it.kind.is_loose() {
        true => format!("({})", rewritten(it, within)),
        false => rewritten(it, within),
    };
    match &*tree.kind {
        State::Ctl(force, operator, body) => {
            let passes = *operator != force.pick(Temporal::Finally, Temporal::Globally);
            let space = if body.kind.is_loose() { "" } else { " " };
            let body = operand(body, passes.then_some(*force));
            match format!("{}{space}{body}", operator.letter()) {
                path if within == Some(*force) => path,
                path => format!("{}[{path}]", force.pick("A", "E")),
            }
        }
        State::Connective(operator, all) => {
            let own = Force::of(*operator == Connective::And);
            let is_condition = all.iter().filter(|it| has_ctl(it)).count() == 1;
            let within = within.filter(|&force| force == own || is_condition);
            let each = (0..).zip(all);
            let each = each.map(|(i, it)| operand(it, within.filter(|_| !operator.negates(i))));
            join(each, &format!(" {} ", operator.symbol()))
        }
        State::Quantifier(force, variable, body) => quantified(
            *force,
            variable,
            rewritten(body, within.filter(|it| it == force)),
        ),
        State::Paths(force, body) => {
            format!(
                "{}[{}]",
                force.pick("A", "E"),
                rewritten(body, Some(*force))
            )
        }
        State::Linear(operator, all) if all.len() == 1 => {
            let within = within.filter(|it| *operator != it.pick(Linear::F, Linear::G));
            format!("{operator:?}({})", rewritten(&all[0], within))
        }
        State::Not(body) => format!("!{}", operand(body, None)),
        State::Modality(force, path, then) => {
            let [open, close] = force.pick(['[', ']'], ['<', '>']);
            format!("{open}{path}{close}{}", operand(then, None))
        }
        other => other.to_string(),
    }
}
