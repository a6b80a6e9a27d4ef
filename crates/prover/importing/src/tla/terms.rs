//! Values of TLA+ as data that a formula can read. Different values get different terms.

use super::style::{Cursor, Step};
use super::value::Value;
use crate::names::Names;
use std::collections::{BTreeSet, HashMap};

/// The constructors of an entry of a function, and of a tuple that cannot be a list.
const ENTRY: &str = "at";
const TUPLE: &str = "tuple";

/// What the elements of one list or set must have in common.
#[derive(Clone, PartialEq)]
pub enum Kind {
    /// Of the elements of an empty list or set.
    Any,
    Boolean,
    Number,
    /// A constant, or a constructor with arguments.
    Term,
    List(Box<Kind>),
    Set(Box<Kind>),
}

impl Kind {
    /// The kind that all have.
    pub fn common<'a>(kinds: impl IntoIterator<Item = &'a Kind>) -> Option<Kind> {
        kinds.into_iter().try_fold(Kind::Any, |a, b| match (&a, b) {
            (Kind::Any, known) | (known, Kind::Any) => Some(known.clone()),
            (Kind::List(a), Kind::List(b)) => Some(Kind::List(Kind::common([&**a, b])?.into())),
            (Kind::Set(a), Kind::Set(b)) => Some(Kind::Set(Kind::common([&**a, b])?.into())),
            _ => (a == *b).then_some(a),
        })
    }
}

/// The names of the strings and model values.
pub struct Terms<'a>(HashMap<&'a Value, String>);

/// Calls `see` on a value and on all within it.
fn visit<'a>(value: &'a Value, see: &mut impl FnMut(&'a Value)) {
    see(value);
    match value {
        Value::Set(all) => all.iter().for_each(|element| visit(element, see)),
        Value::Function(all) => {
            let parts = all.iter().flat_map(|(key, value)| [key, value]);
            parts.for_each(|part| visit(part, see));
        }
        _ => {}
    }
}

impl<'a> Terms<'a> {
    /// Names the constants in these values, apart from what `names` has given.
    pub fn new(values: impl IntoIterator<Item = &'a Value>, names: &mut Names) -> Self {
        let mut constants = BTreeSet::new();
        for value in values {
            visit(value, &mut |value| {
                if let Value::String(text) | Value::Symbol(text) = value {
                    constants.insert((value, &**text));
                }
            });
        }
        let (constants, texts): (Vec<_>, Vec<_>) = constants.into_iter().unzip();
        Terms(constants.into_iter().zip(names.give_all(&texts)).collect())
    }

    /// A term that holds the constants. A formula may name only those that a parameter lists, and
    /// with this among its values, `leader == p3` is false and no error if `p3` never leads.
    pub fn inventory(&self) -> Option<String> {
        const MOST: usize = 1000;
        let names = self
            .0
            .values()
            .map(|name| &**name)
            .filter(|name| !name.contains('\''));
        let names = Vec::from_iter(names.collect::<BTreeSet<_>>().into_iter().take(MOST));
        (!names.is_empty()).then(|| format!("__constants({})", names.join(", ")))
    }

    pub fn term<'v>(&self, value: &'v Value, at: Cursor<'v>) -> (String, Kind) {
        let inner = |step, value| self.term(value, at.enter(step));
        match value {
            Value::Boolean(value) => (value.to_string(), Kind::Boolean),
            Value::Number(value) => (value.to_string(), Kind::Number),
            Value::String(_) | Value::Symbol(_) => (self.0[value].clone(), Kind::Term),
            Value::Set(all) => {
                let (texts, kinds): (Vec<_>, Vec<_>) = all
                    .iter()
                    .map(|element| inner(Step::Element, element))
                    .unzip();
                // A formula that needs a set of mixed kinds is refused.
                let kind = Kind::common(&kinds).unwrap_or(Kind::Any);
                (format!("{{{}}}", texts.join(", ")), Kind::Set(kind.into()))
            }
            Value::Function(all) if at.has_tuple(value) => {
                let (texts, kinds): (Vec<_>, Vec<_>) = all
                    .iter()
                    .map(|(_, image)| inner(Step::Image, image))
                    .unzip();
                match Kind::common(&kinds) {
                    Some(kind) => (format!("[{}]", texts.join(", ")), Kind::List(kind.into())),
                    None => (format!("{TUPLE}({})", texts.join(", ")), Kind::Term),
                }
            }
            Value::Function(all) => {
                let entry = |[key, value]: [String; 2]| format!("{ENTRY}({key}, {value})");
                let texts: Vec<_> = all.iter().map(|pair| entry(self.entry(pair, at))).collect();
                (
                    format!("{{{}}}", texts.join(", ")),
                    Kind::Set(Kind::Term.into()),
                )
            }
        }
    }

    fn entry<'v>(&self, (key, value): &'v (Value, Value), at: Cursor<'v>) -> [String; 2] {
        [(key, Step::Key), (value, Step::to_value_of(key))]
            .map(|(part, step)| self.term(part, at.enter(step)).0)
    }

    /// A function on numbers, which a formula can apply. It has no value outside its domain.
    pub fn function<'v>(&self, entries: &'v [(Value, Value)], at: Cursor<'v>) -> String {
        let mut text = "(lambda key: Int. head([]))".to_owned();
        for entry in entries {
            let [key, value] = self.entry(entry, at);
            text += &format!("[{key} -> {value}]");
        }
        text
    }
}
