//! `%` starts a comment, also where a remainder was meant, as in `slot == x % 4`.

use super::Named;
use anyhow::anyhow;
use mucert_inputs::{Error, escape};
use mucert_vocabulary::clip;
use mucert_vocabulary::doubt::{Doubt, Kind};
use mucert_vocabulary::formula::syntax::{self, SECTIONS, Token, is_name, is_number};
use mucert_vocabulary::formula::tokens;
use mucert_vocabulary::labels::in_name;
use std::collections::HashSet;

/// A doubt for each file with a comment that would go on with the data expression before it.
pub fn remainders(files: [Option<Named>; 2], is_parameter: impl Fn(&str) -> bool) -> Vec<Doubt> {
    let doubt = |text| Doubt::new(Kind::PercentComment, text);
    remarks(files, is_parameter)
        .into_iter()
        .map(doubt)
        .collect()
}

/// The error of reading these files, and any such comment: it often takes a closing bracket along.
pub fn with_remainders(error: Error, files: [Option<Named>; 2]) -> anyhow::Error {
    match remarks(files, |_| true).first() {
        Some(remark) => anyhow!("{error}\n  {remark}"),
        None => error.into(),
    }
}

fn remarks(files: [Option<Named>; 2], is_parameter: impl Fn(&str) -> bool) -> Vec<String> {
    let files = files.into_iter().flatten();
    if !files.clone().any(|(_, text)| text.contains('%')) {
        return Vec::new();
    }
    let words: HashSet<&str> = files.clone().flat_map(|(_, text)| tokens(text)).collect();
    let is_known = |word: &str| is_number(word) || words.contains(word) || is_parameter(word);
    let remark = |(name, text): Named| {
        let mut comments = after_data(text).into_iter();
        let comment = comments.find(|comment| is_expression(&comment.text[1..], &is_known))?;
        let before = &text[..comment.start];
        let line = before.split('\n').count();
        let column = before.chars().rev().take_while(|&c| c != '\n').count() + 1;
        Some(format!(
            "{}:{line}:{column}: `%` starts a comment, so `{}` is not read: \
             for a remainder, write `mod`",
            escape(name),
            clip(comment.text.trim_end(), 60)
        ))
    };
    files.filter_map(remark).collect()
}

/// The comments that follow an operand on its line, within `val(…)`, arguments or an equation.
/// The text may not parse, as a comment often takes a closing bracket along.
fn after_data(text: &str) -> Vec<Token<'_>> {
    // For each open bracket, whether data stands within it.
    let (mut open, mut section, mut last) = (Vec::new(), "form", ";");
    let in_data = |section, open: &[bool]| {
        section == "eqn" || section == "form" && open.last() == Some(&true)
    };
    let mut comments = Vec::new();
    for token in syntax::tokens(text, 0) {
        match token.text {
            word if last == ";" && SECTIONS.contains(&word) => section = word,
            "(" => open.push(in_data(section, &open) || is_name(last) && !is_operator(last)),
            ")" => _ = open.pop(),
            _ => {}
        }
        last = token.text;
        let is_operand = last.ends_with(|c| in_name(c) || c == ')') && !SECTIONS.contains(&last);
        if is_operand && in_data(section, &open) {
            comments.extend(comment_at(text, token.end));
        }
    }
    comments
}

/// The comment that comes next on a line, if no token comes before it.
fn comment_at(text: &str, from: usize) -> Option<Token<'_>> {
    let rest = text[from..].trim_start_matches(|c: char| c.is_whitespace() && c != '\n');
    let start = text.len() - rest.len();
    let text = rest.starts_with('%').then(|| rest.split('\n').next())??;
    let end = start + text.len();
    Some(Token { text, start, end })
}

/// Whether a name before a bracket is an operator of CTL or LTL, or opens the formula.
fn is_operator(name: &str) -> bool {
    let letters = name.strip_prefix(['A', 'E']).unwrap_or(name);
    letters.chars().all(|c| "XFG".contains(c)) || matches!(name, "U" | "R" | "V" | "W" | "form")
}

/// Whether a comment starts with an operand and is no prose: its words are known, and have
/// operators between them. What follows the bracket that would close the expression does not count.
fn is_expression(comment: &str, is_known: &impl Fn(&str) -> bool) -> bool {
    let mut depth = 0;
    let is_end = |c| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        c == '%' || depth < 0
    };
    let comment = comment.split(is_end).next().unwrap_or_default();
    let all = Vec::from_iter(tokens(comment));
    let is_word = |text: &str| text.starts_with(in_name) && !matches!(text, "div" | "mod" | "in");
    let is_operand = |first: &&str| is_word(first) || matches!(*first, "(" | "#");
    all.first().is_some_and(is_operand)
        && comment
            .chars()
            .all(|c| c.is_whitespace() || in_name(c) || "()[]{}+-*/<>=!&|,;#.".contains(c))
        && all
            .iter()
            .all(|token| !is_word(token) || is_known(token) || matches!(*token, "true" | "false"))
        && !all
            .windows(2)
            .any(|pair| is_word(pair[0]) && is_word(pair[1]))
}
