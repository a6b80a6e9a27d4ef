//! The operators on sets, bags and functions. All three are tables: a base, and the keys at which
//! they differ from it. A set is a bag whose counts are 0 or 1.

use super::Combination::{self, Difference, Least, Most, Sum};
use super::Container::{self, Bag, Set};
use super::{Evaluator, Head, Value};
use crate::syntax::{HERE, Operator, Outcome, defer};
use std::collections::BTreeMap;

const NONE: Value = Value::Number(0);
const ONE: Value = Value::Number(1);

type Entries = BTreeMap<Value, Value>;

impl Evaluator<'_> {
    /// What a table lists for a key.
    #[expect(clippy::disallowed_methods, reason = "a miss is no error")]
    pub(super) fn listed(&mut self, table: &Value, key: &Value) -> Outcome<Option<Value>> {
        let entries = table.table().1;
        if key.is_plain() {
            let found = entries.binary_search_by_key(&key, |entry| &entry[0]);
            return Ok(found.ok().map(|index| entries[index][1].clone()));
        }
        self.spend(entries.len() / 4)?;
        for [own, value] in entries {
            if self.equal(key, own)? {
                return Ok(Some(value.clone()));
            }
        }
        Ok(None)
    }

    /// The count that a set or bag, or the base of one, has of a value.
    pub(super) fn count(&mut self, of: &Value, key: &Value) -> Outcome<i64> {
        let result = match of.parts() {
            None => of.clone(),
            Some((Head::Table(Some(_)), [base, ..])) => match self.listed(of, key)? {
                Some(listed) => listed,
                None => return self.count(base, key),
            },
            Some((&Head::Counts(combination), [a, b])) => {
                let a = self.nested(|this| this.count(a, key))?;
                let b = self.nested(|this| this.count(b, key))?;
                return self.combined(combination, a, b);
            }
            _ => self.apply(of, std::slice::from_ref(key))?,
        };
        self.as_count(&result)
    }

    fn as_count(&mut self, count: &Value) -> Outcome<i64> {
        self.known(count)?;
        match *count {
            Value::Bool(member) => Ok(member.into()),
            Value::Number(count) if count >= 0 => Ok(count),
            _ => self.unknown(format!("{HERE} has `{count}` as a count")),
        }
    }

    fn combined(&self, combination: Combination, a: i64, b: i64) -> Outcome<i64> {
        let overflow = || self.unknown(format!("{HERE} overflows 64 bits"));
        match combination {
            Least => Ok(a.min(b)),
            Most => Ok(a.max(b)),
            Difference => Ok((a - b).max(0)),
            Sum => a.checked_add(b).map_or_else(overflow, Ok),
        }
    }

    /// The table with this base and these entries, less those that the base is known to give.
    fn build(&mut self, kind: Option<Container>, base: &Value, entries: Entries) -> Outcome<Value> {
        let mut kept = Vec::new();
        for (key, value) in entries {
            if let Some(place) = key.innermost() {
                return self.undecidable(place);
            } else if !key.is_plain() {
                let cause = "it is not known what that equals";
                return self.unknown(format!("{HERE} cannot hold `{key}`: {cause}"));
            }
            self.spend(1)?;
            let given = match kind {
                Some(_) => self.count(base, &key).map(Value::Number),
                None => self.apply(base, std::slice::from_ref(&key)),
            };
            if defer(given, &mut None)?.as_ref() != Some(&value) {
                kept.push((key, value));
            }
        }
        Ok(match kept.is_empty() && kind.is_none() {
            true => base.clone(),
            false => Value::tabulated(kind, base, kept),
        })
    }

    /// The set or bag whose count of each value combines those that `a` and `b` have.
    fn merge(&mut self, kind: Container, by: Combination, a: &Value, b: &Value) -> Outcome<Value> {
        let [(f, left), (g, right)] = [a, b].map(Value::table);
        let base = match (by, f, g) {
            (_, &Value::Number(f), &Value::Number(g)) => Value::Number(self.combined(by, f, g)?),
            (Least | Difference, &NONE, _) | (Least, _, &NONE) => NONE,
            (_, &NONE, base) | (_, base, &NONE) => base.clone(),
            (Least, base, &ONE) | (Least, &ONE, base) if kind == Set && *b != ONE => base.clone(),
            (Least | Most, ..) if f == g => f.clone(),
            _ => Value::term(Head::Counts(by), vec![f.clone(), g.clone()]),
        };
        let mut entries = Entries::new();
        for [key, _] in left.iter().chain(right) {
            let (x, y) = (self.count(a, key)?, self.count(b, key)?);
            entries.insert(key.clone(), Value::Number(self.combined(by, x, y)?));
        }
        self.build(Some(kind), &base, entries)
    }

    /// `{a, …}`, `{a: n, …}` or `f[a -> b]`.
    pub(super) fn new_table(&mut self, operator: Operator, values: &[Value]) -> Outcome<Value> {
        let mut entries = Entries::new();
        match (operator, values) {
            (Operator::Update, [function, key, value]) => {
                if let Value::Generic(_) = function {
                    self.known(function)?;
                }
                let (base, old) = function.table();
                entries.extend(old.iter().map(|[key, value]| (key.clone(), value.clone())));
                entries.insert(key.clone(), value.clone());
                self.build(None, base, entries)
            }
            (Operator::Bag, _) => {
                for [key, more] in values.as_chunks().0 {
                    let old = entries.get(key).and_then(Value::number).unwrap_or(0);
                    let more = self.as_count(more)?;
                    entries.insert(key.clone(), Value::Number(self.combined(Sum, old, more)?));
                }
                self.build(Some(Bag), &NONE, entries)
            }
            _ => {
                entries.extend(values.iter().map(|key| (key.clone(), ONE)));
                self.build(Some(Set), &NONE, entries)
            }
        }
    }

    /// The other operators on sets and bags.
    pub(super) fn on_counts(&mut self, operator: Operator, values: &[Value]) -> Outcome<Value> {
        use Operator::{Bag2Set, Count, In, Minus, Not, Pick, Plus, Set2Bag, Size, Times};
        let (mut kinds, elements) = (Vec::new(), usize::from(matches!(operator, In | Count)));
        for value in values.iter().skip(elements) {
            self.known(value)?;
            match value.head() {
                Some(&Head::Table(Some(kind))) => kinds.push(kind),
                _ => return self.misfit(operator, values),
            }
        }
        match (operator, values, &kinds[..]) {
            (In, [key, of], _) => Ok(Value::Bool(self.count(of, key)? > 0)),
            (Count, [key, of], [Bag]) => self.count(of, key).map(Value::Number),
            (Plus, [a, b], [Set, Set]) => self.merge(Set, Most, a, b),
            (Plus, [a, b], [Bag, Bag]) => self.merge(Bag, Sum, a, b),
            (Times, [a, b], &[f, g]) if f == g => self.merge(f, Least, a, b),
            (Minus, [a, b], &[f, g]) if f == g => self.merge(f, Difference, a, b),
            (Not, [a], [Set]) => self.merge(Set, Difference, &ONE, a),
            (Set2Bag, [a], [Set]) => self.merge(Bag, Sum, a, &NONE),
            (Bag2Set, [a], [Bag]) => self.merge(Set, Least, a, &ONE),
            (Size | Pick, [a], _) if *a.table().0 != NONE => self.undefined(operator, values),
            (Size, [a], _) => {
                let mut size = 0;
                for [_, more] in a.table().1 {
                    let more = self.as_count(more)?;
                    size = self.combined(Sum, size, more)?;
                }
                Ok(Value::Number(size))
            }
            (Pick, [a], _) => match self.least(a.table().1)? {
                Some(least) => Ok(least),
                None => self.undefined(operator, values),
            },
            _ => self.misfit(operator, values),
        }
    }

    /// The key that is less than all others.
    fn least(&mut self, entries: &[[Value; 2]]) -> Outcome<Option<Value>> {
        let Some(mut least) = entries.first().map(|[key, _]| key) else {
            return Ok(None);
        };
        self.spend(entries.len())?;
        for [key, _] in entries {
            if self.less(key, least, false)? {
                least = key;
            }
        }
        let mut before_all = true;
        for [key, _] in entries {
            before_all &= key == least || self.less(least, key, false)?;
        }
        Ok(before_all.then(|| least.clone()))
    }
}
