//! What the canonical text of a formula names, outside its data.

use super::tokens::{Token, is_name, is_temporal, shape, tokens};
use glob::Pattern;
use indexmap::IndexSet;
use std::collections::HashSet;

#[derive(Default)]
pub(super) struct Mentions<'a> {
    /// Multi-actions such as `a` and `a(1)|b`, and propositions, which look the same.
    pub actions: IndexSet<&'a str>,
    /// Labels in quotes, without them.
    pub quoted: IndexSet<String>,
    /// `true` and `false`, where a label could stand too.
    pub constants: IndexSet<&'a str>,
    /// The variables and fixpoints.
    pub bound: HashSet<&'a str>,
    /// All names, in data too.
    pub names: HashSet<&'a str>,
    patterns: Vec<Pattern>,
    shapes: HashSet<Vec<(&'a str, usize)>>,
}

impl<'a> Mentions<'a> {
    pub fn of(formula: &'a str) -> Self {
        let (mut this, all) = (Mentions::default(), Vec::from_iter(tokens(formula)));
        let text = |index: usize| all.get(index).map_or("", |token| token.text);
        for (index, token) in all.iter().enumerate().filter(|it| is_name(it.1.text)) {
            this.names.insert(token.text);
            if text(index + 1) == ":" || matches!(text(index.wrapping_sub(1)), "mu" | "nu") {
                this.bound.insert(token.text);
            }
        }
        let mut index = 0;
        while let Some(token) = all.get(index) {
            let (before, after) = (&formula[..token.start], &formula[token.end()..]);
            index += 1;
            match token.text {
                "forall" | "exists" | "mu" | "nu" => {
                    while !matches!(text(index), "." | "") {
                        index = after_brackets(&all, index).max(index + 1);
                    }
                }
                "val" => index = after_brackets(&all, index),
                "like" if text(index).starts_with('"') => {
                    this.patterns.extend(pattern(&unquoted(text(index))));
                    index += 1;
                }
                "true" if after.starts_with('*') => {}
                "true" | "false" if before.ends_with([']', '>']) => {}
                "true" | "false" => _ = this.constants.insert(token.text),
                "U" | "R" | "W" if before.ends_with(' ') && after.starts_with(' ') => {}
                name if after.starts_with(['[', '{']) && is_name(name) => {}
                name if after.starts_with('(') && is_name(name) && is_temporal(name) => {}
                name if is_name(name) => {
                    index = after_brackets(&all, index);
                    while text(index) == "|" && is_name(text(index + 1)) {
                        index = after_brackets(&all, index + 2);
                    }
                    let action = &formula[token.start..all[index - 1].end()];
                    this.shapes.extend(shape(action));
                    if !this.bound.contains(name) {
                        this.actions.insert(action);
                    }
                }
                label if label.starts_with('"') => _ = this.quoted.insert(unquoted(label)),
                _ => {}
            }
        }
        this
    }

    /// Whether the formula speaks of this label, or of one that differs only in its arguments.
    pub fn speak_of(&self, label: &str) -> bool {
        self.quoted.contains(label)
            || shape(label).is_some_and(|it| self.shapes.contains(&it))
            || self.patterns.iter().any(|it| it.matches(label))
    }

    pub fn name_no_action(&self) -> bool {
        self.actions.is_empty() && self.quoted.is_empty() && self.patterns.is_empty()
    }
}

/// The index after the round brackets that open at `index`, if some do.
fn after_brackets(all: &[Token], mut index: usize) -> usize {
    let mut depth = 0;
    while let Some(token) = all.get(index).filter(|it| depth > 0 || it.text == "(") {
        depth += i32::from(token.text == "(") - i32::from(token.text == ")");
        index += 1;
        if depth == 0 {
            break;
        }
    }
    index
}

pub(super) fn unquoted(text: &str) -> String {
    let inner = text.strip_prefix('"').and_then(|it| it.strip_suffix('"'));
    inner.unwrap_or(text).replace("\"\"", "\"")
}

/// In `like`, only `*` is special.
fn pattern(like: &str) -> Option<Pattern> {
    let mut text = Vec::from_iter(like.split('*').map(Pattern::escape)).join("*");
    while text.contains("**") {
        text = text.replace("**", "*");
    }
    Pattern::new(&text).ok()
}

#[cfg(test)]
mod tests {
    use super::Mentions;
    use mucert_inputs::Source;
    use mucert_inputs::formula::Property;

    #[test]
    fn actions_are_told_from_operators_data_and_variables() {
        for (text, expected) in [
            ("G(a => (b U X c(1, d)))", "a; b; c(1, d)"),
            ("nu Z(n: Nat = f(0)). [a|b(n) || c]Z(n + 1)", "a|b(n); c"),
            ("forall x: Nat, b: Bool. <b && s(x)>val(y < x)", "s(x)"),
            ("WF{a} => F \"say \"\"no\"\"\"", "a; say \"no\""),
            ("[true*.like \"a*\"]false && AG EF <false>true", "false"),
            ("G(a => true)", "a; true"),
        ] {
            let property = Property::parse(&Source::new("test", text), None).unwrap();
            let found = Mentions::of(property.formula());
            let all = found.actions.iter().copied();
            let all = all.chain(found.quoted.iter().map(String::as_str));
            let all = Vec::from_iter(all.chain(found.constants.iter().copied()));
            assert_eq!(all.join("; "), expected, "{text}");
        }
    }
}
