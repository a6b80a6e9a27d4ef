//! The operators on sets, bags and functions. All three are tables: a base, and the keys at which
//! they differ from it. A set is a bag whose counts are 0 or 1.

use super::compare::{equal, less};
use super::evaluate::Machine;
use super::extent::table;
use super::sort::Container::{self, Bag, Set};
use super::value::{Combination, Head, Value};
use crate::syntax::{HERE, Operator, Outcome, Span, defer};
use std::collections::BTreeMap;

const NONE: Value = Value::Number(0);
const ONE: Value = Value::Number(1);

/// What a table gives for a key.
#[expect(
    clippy::disallowed_methods,
    reason = "a search that finds nothing is no error"
)]
pub fn at(it: &mut Machine, table: &Value, key: &Value, span: Span) -> Outcome<Option<Value>> {
    let entries = table.table().1;
    if key.is_plain() {
        let found = entries.binary_search_by_key(&key, |entry| &entry[0]);
        return Ok(found.ok().map(|index| entries[index][1].clone()));
    }
    it.budget().spend(span, entries.len() / 4)?;
    for [own, value] in entries {
        if equal(it, key, own, span)? {
            return Ok(Some(value.clone()));
        }
    }
    Ok(None)
}

/// The count that a set or bag, or the base of one, has of a value.
pub fn count(it: &mut Machine, of: &Value, key: &Value, span: Span) -> Outcome<i64> {
    let result = match of.parts() {
        None => of.clone(),
        Some((Head::Table(Some(_)), [base, ..])) => match at(it, of, key, span)? {
            Some(listed) => listed,
            None => return count(it, base, key, span),
        },
        Some((&Head::Counts(combination), [a, b])) => {
            let mut part = |base| it.budget().nested(span, || count(it, base, key, span));
            return combined(combination, [part(a)?, part(b)?], span);
        }
        _ => it.apply(of, std::slice::from_ref(key), span)?,
    };
    number(it, &result, span)
}

fn number(it: &mut Machine, count: &Value, span: Span) -> Outcome<i64> {
    it.known(count, span)?;
    match *count {
        Value::Bool(member) => Ok(member.into()),
        Value::Number(count) if count >= 0 => Ok(count),
        _ => span.unknown(format!("{HERE} has `{count}` as a count")),
    }
}

fn combined(combination: Combination, [a, b]: [i64; 2], span: Span) -> Outcome<i64> {
    match combination {
        Combination::Least => Ok(a.min(b)),
        Combination::Most => Ok(a.max(b)),
        Combination::Difference => Ok((a - b).max(0)),
        Combination::Sum => a
            .checked_add(b)
            .map_or_else(|| span.unknown(format!("{HERE} overflows 64 bits")), Ok),
    }
}

/// The table with this base and these entries, less those that the base is known to give.
fn build(
    it: &mut Machine,
    kind: Option<Container>,
    base: &Value,
    entries: BTreeMap<Value, Value>,
    span: Span,
) -> Outcome<Value> {
    let mut kept = Vec::new();
    for (key, value) in entries {
        if let Some(place) = key.innermost() {
            return it.domains().undecidable(place, span);
        } else if !key.is_plain() {
            return span.unknown(format!(
                "{HERE} cannot hold `{key}`: it is not known what that equals"
            ));
        }
        it.budget().spend(span, 1)?;
        let given = match kind {
            Some(_) => count(it, base, &key, span).map(Value::Number),
            None => it.apply(base, std::slice::from_ref(&key), span),
        };
        if defer(given, &mut None)?.as_ref() != Some(&value) {
            kept.push((key, value));
        }
    }
    Ok(match kept.is_empty() && kind.is_none() {
        true => base.clone(),
        false => table(kind, base, kept),
    })
}

fn combine(
    it: &mut Machine,
    (kind, combination): (Container, Combination),
    [a, b]: [&Value; 2],
    span: Span,
) -> Outcome<Value> {
    let [(f, left), (g, right)] = [a, b].map(Value::table);
    let base = match (combination, f, g) {
        (_, &Value::Number(f), &Value::Number(g)) => {
            Value::Number(combined(combination, [f, g], span)?)
        }
        (Combination::Least | Combination::Difference, &NONE, _)
        | (Combination::Least, _, &NONE) => NONE,
        (_, &NONE, base) | (_, base, &NONE) => base.clone(),
        (Combination::Least, base, &ONE) | (Combination::Least, &ONE, base)
            if kind == Set && *b != ONE =>
        {
            base.clone()
        }
        (Combination::Least | Combination::Most, ..) if f == g => f.clone(),
        _ => Value::term(Head::Counts(combination), vec![f.clone(), g.clone()]),
    };
    let mut entries = BTreeMap::new();
    for [key, _] in left.iter().chain(right) {
        let counts = [count(it, a, key, span)?, count(it, b, key, span)?];
        entries.insert(
            key.clone(),
            Value::Number(combined(combination, counts, span)?),
        );
    }
    build(it, Some(kind), &base, entries, span)
}

/// `None` if the sorts do not fit, and `Some(None)` if it has no value here.
pub fn apply(
    it: &mut Machine,
    operator: Operator,
    values: &[Value],
    span: Span,
) -> Outcome<Option<Option<Value>>> {
    let mut entries = BTreeMap::new();
    let result = match (operator, values) {
        (Operator::Set, _) => {
            entries.extend(values.iter().map(|key| (key.clone(), ONE)));
            build(it, Some(Set), &NONE, entries, span)?
        }
        (Operator::Bag, _) => {
            for [key, more] in values.as_chunks().0 {
                let counts = [
                    number(it, entries.get(key).unwrap_or(&NONE), span)?,
                    number(it, more, span)?,
                ];
                entries.insert(
                    key.clone(),
                    Value::Number(combined(Combination::Sum, counts, span)?),
                );
            }
            build(it, Some(Bag), &NONE, entries, span)?
        }
        (Operator::Update, [function, key, value]) => {
            if let Value::Generic(_) = function {
                it.known(function, span)?;
            }
            let (base, old) = function.table();
            entries.extend(old.iter().map(|[key, value]| (key.clone(), value.clone())));
            entries.insert(key.clone(), value.clone());
            build(it, None, base, entries, span)?
        }
        _ => return on_counts(it, operator, values, span),
    };
    Ok(Some(Some(result)))
}

fn on_counts(
    it: &mut Machine,
    operator: Operator,
    values: &[Value],
    span: Span,
) -> Outcome<Option<Option<Value>>> {
    use Combination::*;
    use Operator::{Bag2Set, Count, In, Minus, Not, Pick, Plus, Set2Bag, Size, Times};
    let mut kinds = Vec::new();
    for value in values
        .iter()
        .skip(usize::from(matches!(operator, In | Count)))
    {
        it.known(value, span)?;
        kinds.push(match value.parts() {
            Some((&Head::Table(Some(kind)), _)) => kind,
            _ => return Ok(None),
        });
    }
    Ok(Some(Some(match (operator, values, &kinds[..]) {
        (In, [key, of], _) => Value::Bool(count(it, of, key, span)? > 0),
        (Count, [key, of], [Bag]) => Value::Number(count(it, of, key, span)?),
        (Plus, [a, b], [Set, Set]) => combine(it, (Set, Most), [a, b], span)?,
        (Plus, [a, b], [Bag, Bag]) => combine(it, (Bag, Sum), [a, b], span)?,
        (Times, [a, b], &[f, g]) if f == g => combine(it, (f, Least), [a, b], span)?,
        (Minus, [a, b], &[f, g]) if f == g => combine(it, (f, Difference), [a, b], span)?,
        (Not, [a], [Set]) => combine(it, (Set, Difference), [&ONE, a], span)?,
        (Set2Bag, [a], [Set]) => combine(it, (Bag, Sum), [a, &NONE], span)?,
        (Bag2Set, [a], [Bag]) => combine(it, (Set, Least), [a, &ONE], span)?,
        (Size | Pick, [a], _) if *a.table().0 != NONE => return Ok(Some(None)),
        (Size, [a], _) => {
            let add =
                |sum, [_, more]: &[Value; 2]| combined(Sum, [sum, number(it, more, span)?], span);
            Value::Number(a.table().1.iter().try_fold(0, add)?)
        }
        (Pick, [a], _) => return least(it, a.table().1, span).map(Some),
        _ => return Ok(None),
    })))
}

/// The key that is less than all others.
fn least(it: &mut Machine, entries: &[[Value; 2]], span: Span) -> Outcome<Option<Value>> {
    let Some([first, _]) = entries.first() else {
        return Ok(None);
    };
    let (mut least, mut before_all) = (first, true);
    it.budget().spend(span, entries.len())?;
    for [key, _] in entries {
        least = if less(it, [key, least], false, span)? {
            key
        } else {
            least
        };
    }
    for [key, _] in entries {
        before_all &= key == least || less(it, [least, key], false, span)?;
    }
    Ok(before_all.then(|| least.clone()))
}
