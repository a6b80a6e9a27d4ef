//! The label that an absent action may be meant for.

use mucert_inputs::{Model, escape};
use std::cmp::Reverse;

/// Only so many warnings get a hint, which takes long to find.
const HINTS: usize = 20;
/// Only so many labels are compared with an action,
const LABELS: usize = 20_000;
/// and only so many characters of each.
const CHARACTERS: usize = 48;

/// The warnings about a property of a model, with a hint in the first ones about absent actions.
/// One that has its hint already stays as it is.
pub fn with_hints(warnings: &[String], model: &Model) -> Vec<String> {
    hinted(warnings, model.labels())
}

pub(crate) fn hinted(warnings: &[String], labels: &[String]) -> Vec<String> {
    const ABSENT: &str = "` never occurs in the model";
    let mut warnings = warnings.to_vec();
    let absent = warnings.iter_mut().filter_map(|warning| {
        let end = warning.lines().next()?.find(ABSENT)? + ABSENT.len();
        Some((warning, end))
    });
    for (warning, end) in absent.take(HINTS) {
        let tag = warning[end..].lines().next();
        let action = tag.and_then(|tag| tag.strip_prefix(" [absent-action=")?.strip_suffix(']'));
        if let Some(hint) = action.and_then(|action| hint(action, labels)) {
            warning.insert_str(end, &escape(&hint));
        }
    }
    warnings
}

/// `action` is a multi-action, a quoted label or a `like`.
fn hint(action: &str, labels: &[String]) -> Option<String> {
    let other_silent =
        |present| format!(", but `{present}` does: `i` and `tau` are different labels");
    Some(match action.trim_matches('"') {
        "tau" => other_silent("i"),
        "i" => other_silent("tau"),
        text if text.contains(".*") => {
            "; a text is no regular expression: in `like \"PUT*\"`, only `*` is special".into()
        }
        text => {
            let pattern = text.strip_prefix("like \"");
            let text = pattern.map_or(text, |pattern| pattern.trim_matches('*'));
            format!("; the nearest label is \"{:.200}\"", nearest(text, labels)?)
        }
    })
}

/// A label that starts with the text goes first, then one that has it, and then the fewest edits.
pub(crate) fn nearest<'a>(text: &str, labels: &'a [String]) -> Option<&'a String> {
    labels.iter().take(LABELS).min_by_key(|label| {
        let edits = strsim::levenshtein(beginning(text), beginning(label));
        let has = [label.starts_with(text), label.contains(text)];
        (Reverse(has), edits)
    })
}

fn beginning(text: &str) -> &str {
    let end = text.char_indices().nth(CHARACTERS);
    end.map_or(text, |(end, _)| &text[..end])
}
