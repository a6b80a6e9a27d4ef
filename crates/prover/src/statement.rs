//! A claim, a count and an excerpt, as every command prints them.

use mucert_check::Comparison;
use mucert_inputs::escape;

/// The lines that state a property.
pub(crate) fn property_lines(formula: &str, declarations: &str) -> String {
    let data = declarations
        .lines()
        .map(|line| format!("data: {}\n", escape(line)));
    data.collect::<String>() + &format!("property: {}\n", escape(formula))
}

/// The lines that state a comparison.
pub(crate) fn comparison_lines(comparison: &Comparison) -> String {
    let hidden = match comparison.hidden() {
        [] => "(none)".to_owned(),
        names => escape(&names.join(",")),
    };
    let (kind, name) = (comparison.kind(), comparison.name());
    format!("relation: {kind} {name}\nhidden: {hidden}\n")
}

pub(crate) fn count(number: usize, one: &str, many: &str) -> String {
    format!("{number} {}", if number == 1 { one } else { many })
}

/// The text, cut to `most` characters and safe to print.
pub(crate) fn clip(text: &str, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some((end, _)) => escape(&text[..end]) + "…",
        None => escape(text),
    }
}
