//! A count and an excerpt, as every message prints them.

use mucert_inputs::escape;

/// A number with its noun, such as `1 state` or `2 states`.
pub fn count(number: usize, one: &str, many: &str) -> String {
    format!("{number} {}", if number == 1 { one } else { many })
}

/// The text, cut to `most` characters and safe to print.
pub fn clip(text: &str, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some((end, _)) => escape(&text[..end]) + "…",
        None => escape(text),
    }
}
