//! Labels that differ as text, and are one action because their arguments are evaluated:
//! `2024-01-02` and `2024-02-01` are both 2021.

use super::mentions::Mentions;
use mucert_comparing::Alphabet;
use mucert_inputs::Model;
use mucert_vocabulary::clip;
use mucert_vocabulary::doubt::{Doubt, Kind};
use mucert_vocabulary::formula::is_built_in;
use mucert_vocabulary::formula::syntax::{is_name, is_number};
use mucert_vocabulary::labels::{split_outside, term, tokens};
use std::collections::{HashMap, HashSet};

/// The first few are enough to see the kind, and the rest get one doubt together.
const MOST_NAMED: usize = 20;

pub(super) fn for_comparison(models: &[&Model], hidden: &[String]) -> Vec<Doubt> {
    let labels = models.iter().flat_map(|model| model.labels());
    merged(&Vec::from_iter(labels.map(String::as_str)), &[], hidden)
}

/// Among the actions with arguments, and the values of the state parameters, that a formula names.
pub(super) fn for_formula(mentions: &Mentions, model: &Model) -> Vec<Doubt> {
    let written = Vec::from_iter(
        mentions
            .actions
            .iter()
            .copied()
            .filter(|action| action.contains('(')),
    );
    let terms = written.iter().flat_map(|action| split_outside(action, '|'));
    let names: HashSet<&str> = terms.filter_map(|action| Some(term(action)?.0)).collect();
    let is_named = |label: &&str| {
        let mut parts = split_outside(label, '|');
        parts.any(|part| {
            part.split_once('(')
                .is_some_and(|(name, _)| names.contains(name.trim()))
        })
    };
    let labels = model.labels().iter().filter(|_| !names.is_empty());
    let labels = Vec::from_iter(labels.map(String::as_str).filter(is_named));
    let mut doubts = merged(&labels, &written, &[]);
    for parameter in model.parameters() {
        if mentions.names.contains(&*parameter.name)
            && parameter.values.iter().any(|value| is_arithmetic(value))
        {
            let applied = |value| format!("{}({value})", parameter.name);
            let values = Vec::from_iter(parameter.values.iter().map(applied));
            let values = Vec::from_iter(values.iter().map(String::as_str));
            doubts.extend(merged(&values, &[], &[]));
        }
    }
    doubts
}

/// An action that is `written` in a formula may well be a sum. It counts only against a label that
/// is one too.
fn merged(labels: &[&str], written: &[&str], hidden: &[String]) -> Vec<Doubt> {
    if labels.iter().all(|label| is_literal(label)) {
        return Vec::new();
    }
    // What cannot be read here is refused where it matters.
    let Ok(alphabet) = Alphabet::new(&[labels, written].concat(), hidden) else {
        return Vec::new();
    };
    let (mut firsts, mut named, mut doubts) = (HashMap::new(), HashSet::new(), Vec::new());
    for (index, (&action, text)) in alphabet.actions.iter().zip(&alphabet.texts).enumerate() {
        let first: &String = firsts.entry(action).or_insert(text);
        let differs = match index < labels.len() {
            true => first != text && spelling(first) != spelling(text),
            false => is_arithmetic(first) && numbers(first) != numbers(text),
        };
        if !differs || !named.insert(action) {
            continue;
        } else if doubts.len() == MOST_NAMED {
            let text = "yet more labels are one action with others, in the same way";
            doubts.push(Doubt::new(Kind::MergedLabels, text));
            break;
        }
        let text = format!(
            "\"{}\" and \"{}\" count as the same, as their arguments are evaluated: \
             write such values as names, as in `d2024_01_02`",
            clip(first, 200),
            clip(text, 200)
        );
        doubts.push(Doubt::new(Kind::MergedLabels, text).about(first));
    }
    doubts
}

/// Whether a label has no arguments but constructors, lists and numbers in their one spelling.
fn is_literal(label: &str) -> bool {
    let (arguments, mut last) = (label.split_once('(').map_or("", |(_, rest)| rest), "(");
    tokens(arguments).all(|token| {
        let before = std::mem::replace(&mut last, token);
        match token {
            "(" | ")" | "[" | "]" | "," | "|" => true,
            "-" => matches!(before, "(" | "[" | ","),
            "0" => before != "-",
            number if is_number(number) => !number.starts_with('0'),
            word => is_name(word) && !is_built_in(word),
        }
    })
}

/// Whether an operator stands between two numbers.
fn is_arithmetic(text: &str) -> bool {
    let all = Vec::from_iter(tokens(text));
    let is_sum = |triple: &[&str]| {
        is_number(triple[0]) && "+-*/".contains(triple[1]) && is_number(triple[2])
    };
    text.contains(['+', '-', '*', '/']) && all.windows(3).any(is_sum)
}

fn numbers(text: &str) -> Vec<&str> {
    let numbers = tokens(text).filter(|token| is_number(token));
    numbers
        .map(|number| number.trim_start_matches('0'))
        .collect()
}

/// Spaces do not count, nor does the order within a multi-action.
fn spelling(label: &str) -> Vec<String> {
    let parts = split_outside(label, '|').map(|part| part.split_whitespace().collect());
    let mut parts: Vec<String> = parts.collect();
    parts.sort_unstable();
    parts
}
