//! Labels, and how a formula spells them. The checker's reader of labels tells what they consist of.

use crate::formula::syntax::{self, Reader, Shape, Written};

/// Whether a character can stand in a name.
pub fn in_name(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_' || c == '\''
}

/// The words of any text. In a formula, those within its quoted labels are among them.
pub fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c| !in_name(c))
}

/// The tokens of a label or a value. Neither has comments or quotes.
pub fn tokens(text: &str) -> impl Iterator<Item = &str> {
    let mut reader = Reader::new(text);
    std::iter::from_fn(move || Some(reader.advance()).filter(|token| !token.is_empty()))
}

fn multi_action(text: &str) -> Option<Written<'_>> {
    Written::read(text).filter(|label| !label.timed)
}

/// The name and the arguments of `name` or `name(a, b)`.
pub fn term(text: &str) -> Option<(&str, Vec<&str>)> {
    let mut actions = multi_action(text)?.actions;
    actions.pop().filter(|_| actions.is_empty())
}

/// The names of the actions in a multi-action, each with its number of arguments, sorted.
pub fn shape(text: &str) -> Option<Shape<'_>> {
    multi_action(text).map(|label| syntax::shape(&label.actions))
}

/// The pieces between the separators that stand outside all brackets. This also serves the labels of
/// drawings and of other tools, which are no multi-actions.
pub fn split_outside(text: &str, separator: char) -> impl Iterator<Item = &str> {
    let mut depth = 0;
    let is_cut = move |c: char| {
        depth += i32::from("([{".contains(c)) - i32::from(")]}".contains(c));
        depth == 0 && c == separator
    };
    text.split(is_cut).map(str::trim)
}

/// A label as a formula has it in quotes.
pub fn quoted(label: &str) -> String {
    format!("\"{}\"", label.replace('"', "\"\""))
}

/// The label that a formula has in quotes. Any other text stays as it is.
pub fn unquoted(text: &str) -> String {
    let inner = text
        .strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'));
    inner.unwrap_or(text).replace("\"\"", "\"")
}
