//! The actions in a label. The text of a model has the tokens of a formula, but no comments.

use super::lexer::{self, is_name};

/// The text that is left to read.
#[derive(Clone, Copy)]
pub struct Reader<'a>(&'a str);

impl<'a> Reader<'a> {
    pub fn new(text: &'a str) -> Self {
        Reader(text.trim_start())
    }

    pub fn peek(&self) -> &'a str {
        &self.0[..lexer::length(self.0)]
    }

    pub fn advance(&mut self) -> &'a str {
        let token = self.peek();
        self.0 = self.0[token.len()..].trim_start();
        token
    }

    pub fn eat(&mut self, token: &str) -> bool {
        self.peek() == token && self.advance() == token
    }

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

    /// The names in the rest of the text.
    pub fn names(mut self) -> impl Iterator<Item = &'a str> {
        let tokens = std::iter::from_fn(move || Some(self.advance()).filter(|it| !it.is_empty()));
        tokens.filter(|token| is_name(token))
    }
}

/// A label that is a multi-action.
pub struct Written<'a> {
    /// The name of each action, and the text of each of its arguments.
    pub actions: Vec<(&'a str, Vec<&'a str>)>,
    /// Whether `@` and a time follow.
    pub timed: bool,
}

/// The names of the actions in a multi-action, each with its number of arguments, sorted.
pub type Shape<'a> = Vec<(&'a str, usize)>;

pub fn shape<'a>(actions: impl Iterator<Item = (&'a str, usize)>) -> Shape<'a> {
    let mut shape: Shape = actions.collect();
    shape.sort_unstable();
    shape
}

impl<'a> Written<'a> {
    pub fn shape(&self) -> Shape<'a> {
        shape(self.actions.iter().map(|it| (it.0, it.1.len())))
    }

    /// The names in the arguments of the actions that pass a test.
    pub fn names(&self, test: impl Fn(&str) -> bool) -> impl Iterator<Item = &'a str> {
        let actions = self.actions.iter().filter(move |action| test(action.0));
        (actions.flat_map(|action| &action.1)).flat_map(|text| Reader::new(text).names())
    }

    pub fn read(label: &'a str) -> Option<Self> {
        let (mut reader, mut actions) = (Reader::new(label), Vec::new());
        while actions.is_empty() || reader.eat("|") {
            let name = Some(reader.advance()).filter(|name| is_name(name))?;
            let mut arguments = Vec::new();
            while reader.eat(if arguments.is_empty() { "(" } else { "," }) {
                arguments.push(reader.argument()?);
            }
            (arguments.is_empty() || reader.eat(")")).then_some(())?;
            actions.push((name, arguments));
        }
        let timed = reader.eat("@");
        (timed || reader.eat("")).then_some(Written { actions, timed })
    }
}
