//! Text → tokens. This never fails: a stray character is a token that no rule accepts.

use mucert_labels::token_length;

/// A name, number, quoted label or symbol. Its text is empty at the end of the file.
#[derive(Clone, Copy, Default)]
pub struct Token<'a> {
    /// What it stands for: the text of `∧` is `&&`.
    pub text: &'a str,
    /// Its first byte.
    pub start: usize,
    /// The byte after its last.
    pub end: usize,
}

/// Whether a token is a label in quotes.
pub fn is_quoted(text: &str) -> bool {
    text.starts_with('"') && text != "\""
}

/// The length of the quoted label that `text` starts with. Within it, `""` is one quote.
fn quoted_length(text: &str) -> Option<usize> {
    let mut rest = text.strip_prefix('"')?;
    loop {
        let stop = rest.find(['"', '\n'])?;
        rest = rest[stop..].strip_prefix('"')?;
        match rest.strip_prefix('"') {
            Some(more) => rest = more,
            None => return Some(text.len() - rest.len()),
        }
    }
}

/// The first token at or after byte `from`.
pub fn token(source: &str, from: usize) -> Token<'_> {
    let mut rest = source[from..].trim_start();
    while rest.starts_with('%') {
        rest = rest.trim_start_matches(|c| c != '\n').trim_start();
    }
    let start = source.len() - rest.len();
    let iff = (rest.starts_with("<->") || rest.starts_with("<=>")).then_some(3);
    let end = start
        + iff
            .or(quoted_length(rest))
            .unwrap_or_else(|| token_length(rest));
    let text = match &source[start..end] {
        "μ" | "\u{b5}" => "mu",
        "ν" => "nu",
        "∧" => "&&",
        "∨" => "||",
        "¬" => "!",
        "⟨" | "\u{2329}" | "\u{3008}" => "<",
        "⟩" | "\u{232a}" | "\u{3009}" => ">",
        "⇒" | "→" => "=>",
        "<=>" | "⇔" | "↔" => "<->",
        "∀" => "forall",
        "∃" => "exists",
        text => text,
    };
    Token { text, start, end }
}

/// All tokens from byte `from` on.
pub fn tokens(source: &str, from: usize) -> impl Iterator<Item = Token<'_>> {
    let next = |last: &Token| Some(token(source, last.end));
    std::iter::successors(Some(token(source, from)), next).take_while(|t| !t.text.is_empty())
}
