//! The state parameters that the variables of a specification become.
//!
//! A function, record or tuple that has the same keys in all states is also split into a parameter
//! for each key, as `pc_1` and `fork_2_holder`.

use super::style::{Style, add_shapes};
use super::terms::{Kind, Terms};
use super::value::Value;
use crate::listing::Column;
use crate::names::Names;
use crate::pitfalls::Pitfalls;
use indexmap::IndexSet;
use mucert_inputs::limits::LINE_LENGTH;
use mucert_vocabulary::conventions::WHOLE;

/// A formula takes these for functions of its own if an argument follows.
const BUILT_IN: [&str; 14] = [
    "succ", "pred", "abs", "sqrt", "min", "max", "exp", "if", "head", "tail", "rhead", "rtail",
    "count", "pick",
];

/// A variable or a part of one.
pub struct Part<'a> {
    pub name: String,
    /// By state.
    values: Vec<&'a Value>,
    is_split: bool,
}

fn entries(value: &Value) -> &[(Value, Value)] {
    match value {
        Value::Function(entries) => entries,
        _ => &[],
    }
}

/// The key as it stands in the name of a part.
fn suffix(key: &Value) -> Option<String> {
    match key {
        Value::Boolean(key) => Some(key.to_string()),
        Value::Number(key) if *key < 0 => Some(format!("minus{}", key.unsigned_abs())),
        Value::Number(key) => Some(key.to_string()),
        Value::String(key) | Value::Symbol(key) => Some(key.to_string()),
        Value::Function(entries) if key.is_tuple() && !entries.is_empty() => {
            let all: Option<Vec<_>> = entries.iter().map(|(_, part)| suffix(part)).collect();
            Some(all?.join("_"))
        }
        _ => None,
    }
}

/// The variables with their values in each state, and after each its parts.
pub fn parts<'a>(variables: Vec<(&str, Vec<&'a Value>)>, names: &mut Names) -> Vec<Part<'a>> {
    let own = names.give_all(&Vec::from_iter(variables.iter().map(|variable| variable.0)));
    let mut parts = Vec::new();
    for (name, (_, values)) in own.into_iter().zip(variables) {
        split(name, values, names, &mut parts);
    }
    parts
}

fn split<'a>(name: String, values: Vec<&'a Value>, names: &mut Names, parts: &mut Vec<Part<'a>>) {
    let keys = |value| entries(value).iter().map(|entry| &entry.0);
    let is_fixed = values.iter().all(|other| keys(other).eq(keys(values[0])));
    let suffixes: Option<Vec<_>> = keys(values[0]).map(suffix).collect();
    let suffixes = suffixes.filter(|_| is_fixed).unwrap_or_default();
    let at = |(index, suffix)| {
        let values = values.iter().map(|value| &entries(value)[index as usize].1);
        (format!("{name}_{suffix}"), values.collect())
    };
    let inner: Vec<(String, Vec<_>)> = (0_u32..).zip(suffixes).map(at).collect();
    let is_split = !inner.is_empty();
    let name = match is_split && BUILT_IN.contains(&&*name) {
        true => names.give(&name),
        false => name,
    };
    parts.push(Part {
        name,
        values,
        is_split,
    });
    for (name, values) in inner {
        split(names.give(&name), values, names, parts);
    }
}

impl Part<'_> {
    /// Its parameter, and whether its values are of different kinds. There is none if the values
    /// do not fit on a line and its parts hold them all.
    pub fn column(
        &self,
        terms: &Terms,
        inventory: Option<&str>,
        pitfalls: &mut Pitfalls,
    ) -> Option<(Column, bool)> {
        let mut distinct = IndexSet::new();
        let indices: Vec<_> = self
            .values
            .iter()
            .map(|&value| distinct.insert_full(value).0)
            .collect();
        let mut style = Style::default();
        (distinct.iter()).for_each(|value| style.add(Style::PARAMETER, value));
        let top = style.top(Style::PARAMETER);
        let keys = entries(self.values[0]).iter();
        let on_numbers = self.is_split
            && keys
                .into_iter()
                .all(|(key, _)| matches!(key, Value::Number(_)));
        let shapes = pitfalls.shapes.entry(self.name.clone()).or_default();
        (distinct.iter()).for_each(|value| add_shapes(value, top, on_numbers, shapes));
        let term = |&value| match on_numbers {
            true => (terms.function(entries(value), top), Kind::Any),
            false => terms.term(value, top),
        };
        let (texts, kinds): (Vec<_>, Vec<_>) = distinct.iter().map(term).unzip();
        let length: usize = texts.iter().map(|text| text.len() + 3).sum();
        if self.is_split && length as u64 > LINE_LENGTH.most() / 2 {
            return None;
        }
        let kind = Kind::common(&kinds);
        let sort = match kind {
            _ if self.is_split => WHOLE,
            Some(Kind::Boolean) => "Bool",
            Some(Kind::Number) => "Int",
            _ => "Value",
        };
        let values = indices.into_iter().map(|index| texts[index].clone());
        let is_mixed = kind.is_none() && !self.is_split;
        let mut column = Column::new(&self.name, sort, values);
        if let Some(inventory) = inventory.filter(|_| !["Bool", "Int"].contains(&sort)) {
            column.list(inventory.to_owned());
        }
        Some((column, is_mixed))
    }
}
