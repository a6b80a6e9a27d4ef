//! The text of a model has the tokens of a formula, but no comments and no quotes.

const PAIRS: [&str; 11] = [
    "=>", "&&", "||", "==", "!=", "<=", ">=", "->", "|>", "<|", "++",
];

/// Whether a token is a name.
#[inline]
pub fn is_name(token: &str) -> bool {
    token.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
}

/// Whether a token is a number.
#[inline]
pub fn is_number(token: &str) -> bool {
    token.starts_with(|c: char| c.is_ascii_digit())
}

/// The number that a text is, if it is one of 64 bits.
#[expect(clippy::disallowed_methods, reason = "`None` says so")]
pub fn number(text: &str) -> Option<i64> {
    text.parse().ok()
}

/// The length of the first token of `text`, which does not start with a space.
#[inline]
pub fn token_length(text: &str) -> usize {
    let run = |goes_on: fn(char) -> bool| text.find(|c| !goes_on(c)).unwrap_or(text.len());
    if is_name(text) {
        run(|c| c.is_ascii_alphanumeric() || c == '_' || c == '\'')
    } else if is_number(text) {
        run(|c| c.is_ascii_digit())
    } else if PAIRS.iter().any(|pair| text.starts_with(pair)) {
        2
    } else {
        text.chars().next().map_or(0, char::len_utf8)
    }
}

/// The text that is left to read.
#[derive(Clone, Copy)]
pub struct Reader<'a>(&'a str);

impl<'a> Reader<'a> {
    /// A reader at the first token.
    pub fn new(text: &'a str) -> Self {
        Reader(text.trim_start())
    }

    /// The next token. It is empty at the end.
    pub fn peek(&self) -> &'a str {
        &self.0[..token_length(self.0)]
    }

    /// Passes the next token.
    pub fn advance(&mut self) -> &'a str {
        let token = self.peek();
        self.0 = self.0[token.len()..].trim_start();
        token
    }

    /// Passes the next token if it is this one.
    pub fn eat(&mut self, token: &str) -> bool {
        self.peek() == token && self.advance() == token
    }

    /// Whether an argument ends here.
    pub fn at_end_of_argument(&self) -> bool {
        matches!(self.peek(), "," | ")" | "")
    }

    /// Reads up to the `,` or `)` that ends an argument. Fails if brackets do not match.
    pub fn argument(&mut self) -> Option<&'a str> {
        let (start, mut open) = (self.0, 0_usize);
        while open > 0 || !self.at_end_of_argument() {
            match self.advance() {
                "" => return None,
                "(" | "[" | "{" => open += 1,
                ")" | "]" | "}" => open = open.checked_sub(1)?,
                _ => {}
            }
        }
        Some(start[..start.len() - self.0.len()].trim_end())
    }

    /// Reads `(item, …)`, or nothing.
    pub fn arguments<T>(&mut self, mut item: impl FnMut(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        let mut items = Vec::new();
        while self.eat(if items.is_empty() { "(" } else { "," }) {
            items.push(item(self)?);
        }
        (items.is_empty() || self.eat(")")).then_some(items)
    }

    /// The names in the rest of the text.
    pub fn names(mut self) -> impl Iterator<Item = &'a str> {
        let tokens = std::iter::repeat_with(move || self.advance());
        let tokens = tokens.take_while(|token| !token.is_empty());
        tokens.filter(|token| is_name(token))
    }
}
