//! The words and signs of a formula, a data specification or a label. Any text has some.

#[derive(Clone, Copy)]
pub struct Token<'a> {
    /// A word, a number, a label with its quotes, a comment with its `%`, or one other character.
    pub text: &'a str,
    pub start: usize,
}

impl Token<'_> {
    pub fn end(self) -> usize {
        self.start + self.text.len()
    }
}

/// The keywords that open a section of a specification.
pub const SECTIONS: [&str; 10] = [
    "sort", "cons", "map", "var", "eqn", "form", "act", "proc", "init", "glob",
];

/// The functions and operators of the data language that are words.
pub const BUILT_IN: [&str; 25] = [
    "if", "in", "div", "mod", "min", "max", "abs", "succ", "pred", "exp", "sqrt", "head", "tail",
    "rhead", "rtail", "count", "pick", "Set2Bag", "Bag2Set", "Int2Nat", "Int2Pos", "Nat2Int",
    "Nat2Pos", "Pos2Int", "Pos2Nat",
];

pub fn in_word(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_' || c == '\''
}

pub fn is_name(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
}

pub fn is_number(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_digit())
}

/// Whether a name before a bracket is an operator of CTL or LTL.
pub fn is_temporal(name: &str) -> bool {
    let letters = name.strip_prefix(['A', 'E']).unwrap_or(name);
    letters.chars().all(|c| "XFG".contains(c))
}

pub fn with_comments(text: &str) -> impl Iterator<Item = Token<'_>> {
    let mut end = 0;
    std::iter::from_fn(move || {
        let rest = text[end..].trim_start();
        let until = |stops: fn(char) -> bool| rest.find(stops).unwrap_or(rest.len());
        let length = match rest.chars().next()? {
            '%' => until(|c| c == '\n'),
            '"' => quoted_length(rest),
            c if in_word(c) => until(|c| !in_word(c)),
            c => c.len_utf8(),
        };
        let start = text.len() - rest.len();
        end = start + length;
        let text = &rest[..length];
        Some(Token { text, start })
    })
}

pub fn tokens(text: &str) -> impl Iterator<Item = Token<'_>> {
    with_comments(text).filter(|token| !token.text.starts_with('%'))
}

/// Within quotes, `""` is one quote.
fn quoted_length(text: &str) -> usize {
    let mut end = 0;
    while text[end..].starts_with('"') {
        match text[end + 1..].find('"') {
            Some(length) => end += length + 2,
            None => return text.len(),
        }
    }
    end
}

/// The pieces between the separators that stand outside all brackets.
pub fn split_outside(text: &str, separator: char) -> impl Iterator<Item = &str> {
    let mut depth = 0;
    let is_cut = move |c: char| {
        depth += i32::from("([{".contains(c)) - i32::from(")]}".contains(c));
        depth == 0 && c == separator
    };
    text.split(is_cut).map(str::trim)
}

/// The name and the arguments of `name` or `name(a, b)`.
pub fn term(text: &str) -> Option<(&str, Vec<&str>)> {
    let (name, rest) = text.split_at(text.find(|c| !in_word(c)).unwrap_or(text.len()));
    let arguments = match rest.trim() {
        "" => Vec::new(),
        rest => split_outside(rest.strip_prefix('(')?.strip_suffix(')')?, ',').collect(),
    };
    is_name(name).then_some((name, arguments))
}

/// The names of the actions in a multi-action, each with its number of arguments, sorted.
pub fn shape(text: &str) -> Option<Vec<(&str, usize)>> {
    let terms = split_outside(text, '|')
        .map(|action| term(action).map(|(name, arguments)| (name, arguments.len())));
    let mut shape: Vec<_> = terms.collect::<Option<_>>()?;
    shape.sort_unstable();
    Some(shape)
}

/// The tokens as the grammar of formulas has them: a sign of several characters is one, and each
/// has its spelling in ASCII. So only for a word or a label does `end` tell where it ends.
pub fn of_formula(formula: &str) -> Vec<Token<'_>> {
    const LONG: [&str; 13] = [
        "<->", "<=>", "=>", "&&", "||", "==", "!=", "<=", ">=", "->", "|>", "<|", "++",
    ];
    let mut end = 0;
    let whole = |Token { text, start }| {
        let long = LONG
            .into_iter()
            .find(|sign| formula[start..].starts_with(sign));
        let text = long.unwrap_or(text);
        (start >= end).then(|| {
            end = start + text.len();
            let text = in_ascii(text);
            Token { text, start }
        })
    };
    tokens(formula).filter_map(whole).collect()
}

fn in_ascii(symbol: &str) -> &str {
    match symbol {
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
        symbol => symbol,
    }
}

/// The number of tokens from an opening bracket up to and with the one that closes it.
pub fn bracketed<'a>(tokens: impl Iterator<Item = &'a str>) -> usize {
    let (mut open, mut count) = (0, 0);
    for token in tokens {
        count += 1;
        open += isize::from(matches!(token, "(" | "[" | "{"));
        open -= isize::from(matches!(token, ")" | "]" | "}"));
        if open <= 0 {
            break;
        }
    }
    count
}
