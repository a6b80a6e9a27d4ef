//! Which functions are written as tuples.
//!
//! In TLA+ a tuple is a function on `1..n`, and `<<>>` is every empty function. A formula has lists
//! for the one and sets of entries for the other. So a tuple is written as its neighbours are: the
//! values that stand at the same place in the same variable.

use super::value::Value;
use crate::pitfalls::{Form, Shape};
use std::collections::{BTreeSet, HashMap};

/// The step from a value to one directly within it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Step<'a> {
    Element,
    Key,
    Field(&'a str),
    /// To the value for a key that is no string.
    Image,
}

impl<'a> Step<'a> {
    pub fn to_value_of(key: &'a Value) -> Self {
        match key {
            Value::String(name) => Step::Field(name),
            _ => Step::Image,
        }
    }
}

/// What stands at one place in some values.
#[derive(Default)]
struct Place<'a> {
    has_tuples: bool,
    has_other_functions: bool,
    within: HashMap<Step<'a>, Place<'a>>,
}

/// How the values of one parameter, or of the arguments of actions, are written.
#[derive(Default)]
pub struct Style<'a> {
    /// The depths that have functions on numbers that are not tuples.
    partial: BTreeSet<usize>,
    /// By the name of an action and the position of an argument, or else under `("", 0)`.
    places: HashMap<(&'a str, usize), Place<'a>>,
}

/// A place in a value that a style is for.
#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    partial: &'a BTreeSet<usize>,
    depth: usize,
    place: Option<&'a Place<'a>>,
}

impl<'a> Place<'a> {
    fn add(&mut self, value: &'a Value, depth: usize, partial: &mut BTreeSet<usize>) {
        let mut add = |step, value: &'a Value| {
            if matches!(value, Value::Set(_) | Value::Function(_)) {
                let place = self.within.entry(step).or_default();
                place.add(value, depth + 1, partial);
            }
        };
        match value {
            Value::Set(all) => all.iter().for_each(|element| add(Step::Element, element)),
            Value::Function(all) => {
                for (key, value) in all {
                    add(Step::Key, key);
                    add(Step::to_value_of(key), value);
                }
                let is_tuple = value.is_tuple();
                self.has_tuples |= is_tuple && !all.is_empty();
                self.has_other_functions |= !is_tuple;
                if !is_tuple && matches!(all[0].0, Value::Number(_)) {
                    partial.insert(depth);
                }
            }
            _ => {}
        }
    }
}

impl<'a> Style<'a> {
    pub const PARAMETER: (&'static str, usize) = ("", 0);

    pub fn add(&mut self, owner: (&'a str, usize), value: &'a Value) {
        let place = self.places.entry(owner).or_default();
        place.add(value, 0, &mut self.partial);
    }

    pub fn top(&'a self, owner: (&'a str, usize)) -> Cursor<'a> {
        Cursor {
            partial: &self.partial,
            depth: 0,
            place: self.places.get(&owner),
        }
    }
}

impl<'a> Cursor<'a> {
    pub fn enter(self, step: Step<'a>) -> Self {
        Cursor {
            depth: self.depth + 1,
            place: self.place.and_then(|place| place.within.get(&step)),
            ..self
        }
    }

    /// Whether a value here is written as a tuple, and not as a set of entries.
    pub fn has_tuple(self, value: &Value) -> bool {
        let among_functions = |place: &Place| place.has_other_functions && !place.has_tuples;
        value.is_tuple()
            && !self.partial.contains(&self.depth)
            && !self.place.is_some_and(among_functions)
    }
}

/// Adds the forms of the functions on numbers in the value of a parameter. `is_applied` says that
/// the whole is written as a function.
pub fn add_shapes<'a>(
    value: &'a Value,
    at: Cursor<'a>,
    is_applied: bool,
    all: &mut BTreeSet<Shape>,
) {
    let mut add = |value, step| add_shapes(value, at.enter(step), false, all);
    match value {
        Value::Set(elements) => elements
            .iter()
            .for_each(|element| add(element, Step::Element)),
        Value::Function(entries) => {
            for (key, value) in entries {
                add(key, Step::Key);
                add(value, Step::to_value_of(key));
            }
            let form = match at.has_tuple(value) {
                _ if is_applied => Form::Function,
                true => Form::List,
                false => Form::Entries,
            };
            let is_on_numbers = entries
                .iter()
                .all(|(key, _)| matches!(key, Value::Number(_)));
            all.extend(is_on_numbers.then(|| Shape {
                keys: entries.len(),
                is_tuple: value.is_tuple(),
                form,
                is_top: at.depth == 0,
            }));
        }
        _ => {}
    }
}
