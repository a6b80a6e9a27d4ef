//! Literals: numbers, Booleans, and constructors whose arguments are literals. Two literals are
//! equal exactly if their canonical texts are.

use super::*;
use mucert_labels::Reader;

/// With arguments, these are no constructors in mCRL2.
const RESERVED: &str = "true false if min max abs succ pred exp sqrt head tail rhead rtail count \
    pick floor ceil round Set2Bag Bag2Set Int2Nat Int2Pos Nat2Pos Pos2Nat Pos2Int Nat2Int Pos2Real \
    Nat2Real Int2Real Real2Pos Real2Nat Real2Int";

/// A deeper literal is left to the data language.
const DEPTH: usize = 100;

pub fn is_reserved(name: &str) -> bool {
    RESERVED.split(' ').any(|reserved| reserved == name)
}

/// The value of a literal that is a Boolean or a number.
pub fn scalar(literal: &str) -> Option<(Scalar, i64)> {
    match literal {
        "true" | "false" => Some((Scalar::Boolean, (literal == "true").into())),
        _ => Some((Scalar::Number, number(literal)?)),
    }
}

/// Reads literals, and notes for each argument of each name whether it is a constructor. That
/// must not vary: beside `send(1)`, the `limit` in `send(limit)` may be a number with a name.
#[derive(Default)]
pub struct Literals(HashMap<(String, usize), bool>);

impl Literals {
    /// The canonical text of a literal.
    pub fn value(&mut self, text: &str, span: Span) -> Outcome<String> {
        let mut reader = Reader::new(text);
        let literal = self.read(&mut reader, 0).filter(|_| reader.eat(""));
        span.supported(literal, text)
    }

    /// The canonical texts of some actions whose arguments are literals, sorted.
    pub fn actions<T: ToString>(
        &mut self,
        all: &[(&str, impl AsRef<[T]>)],
        span: Span,
    ) -> Outcome<Vec<String>> {
        let mut texts = Vec::new();
        for (name, arguments) in all {
            let value = |argument: &T| self.value(&argument.to_string(), span);
            let values: Vec<_> = arguments
                .as_ref()
                .iter()
                .map(value)
                .collect::<Outcome<_>>()?;
            texts.push(span.supported(self.applied(name, &values), name)?);
        }
        texts.sort_unstable();
        Ok(texts)
    }

    fn read(&mut self, reader: &mut Reader, depth: usize) -> Option<String> {
        let (sign, token) = (if reader.eat("-") { "-" } else { "" }, reader.advance());
        if is_number(token) {
            return Some(number(&format!("{sign}{token}"))?.to_string());
        }
        let is_word = sign.is_empty() && is_name(token) && depth < DEPTH;
        let arguments =
            is_word.then(|| reader.arguments(|inner| self.read(inner, depth + 1)))??;
        (arguments.is_empty() || !is_reserved(token)).then(|| self.applied(token, &arguments))?
    }

    fn applied(&mut self, name: &str, arguments: &[String]) -> Option<String> {
        for (index, argument) in arguments.iter().enumerate() {
            let is_constructor = scalar(argument).is_none();
            let place = self.0.entry((name.to_owned(), index));
            (*place.or_insert(is_constructor) == is_constructor).then_some(())?;
        }
        Some(applied(name, arguments))
    }
}

impl Span {
    /// Refuses `text` if it has no value without the data language.
    pub(super) fn supported<T>(self, value: Option<T>, text: impl std::fmt::Display) -> Outcome<T> {
        let refusal = || self.unsupported(&format!("values such as those of `{text:.200}`"));
        value.map_or_else(refusal, Ok)
    }
}
