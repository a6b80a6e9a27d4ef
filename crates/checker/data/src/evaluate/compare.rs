//! Equality and order. On a generic they answer as almost all values would, and log the others.

use super::extent::STORED;
use super::{Evaluator, Generic, Head, Purpose::Constructor, Role, Sort, Value, all_or_any};
use crate::syntax::Operator::{AtMost, Less};
use crate::syntax::{Force, Outcome};

/// The places at which two values may or may not be equal.
#[derive(Default)]
struct Open<'v> {
    /// The first generic that is not its counterpart; of two generics, the inner one.
    generic: Option<(&'v Generic, &'v Value)>,
    others: Vec<[&'v Value; 2]>,
}

impl<'v> Open<'v> {
    /// Whether two values agree at all other places.
    fn unify(&mut self, a: &'v Value, b: &'v Value) -> bool {
        use Head::{Constructor, List};
        match (a, b, a.parts(), b.parts()) {
            _ if a == b => {}
            _ if a.is_plain() && b.is_plain() => return false,
            (Value::Generic(x), Value::Generic(y), ..) if x < y => return self.unify(b, a),
            (Value::Generic(x), other, ..) | (other, Value::Generic(x), ..) => {
                self.generic.get_or_insert((x, other));
            }
            _ if a.is_opaque() || b.is_opaque() => self.others.push([a, b]),
            (.., Some((f @ (Constructor(_) | List), left)), Some((g, right))) => {
                let mut pairs = left.iter().zip(right);
                return f == g && left.len() == right.len() && pairs.all(|(a, b)| self.unify(a, b));
            }
            (.., None, _) | (.., None | Some((Constructor(_) | List, _))) => return false,
            _ => self.others.push([a, b]),
        }
        true
    }
}

impl Evaluator<'_> {
    pub fn equal(&mut self, a: &Value, b: &Value) -> Outcome<bool> {
        let mut open = Open::default();
        if !open.unify(a, b) {
            return Ok(false);
        } else if let Some((generic, value)) = open.generic {
            return self.exclude(generic, value).map(|()| false);
        }
        let others = open.others.into_iter().map(|[a, b]| {
            if !self.signature.alike(a, b) {
                return Ok(false);
            }
            self.known(a).and(self.known(b))?;
            self.everywhere([a, b], Self::equal)
        });
        all_or_any(Force::Universal, others)
    }

    /// Makes it true that a generic is not this value.
    fn exclude(&mut self, x: &Generic, value: &Value) -> Outcome<()> {
        // A value can be logged only if it is fixed before the quantifier is reached.
        if let Some(inner) = value.innermost().filter(|&inner| inner >= x.place) {
            self.split(x.place)?;
            return self.undecidable(inner);
        }
        // Two sorts may share a constructor.
        let is_named = |generic: &Generic| matches!(generic.sort, Sort::Named(_));
        let may_share = |y: &Generic| x.sort != y.sort && is_named(x) && is_named(y);
        match value {
            Value::Generic(y) if may_share(y) => self.undecidable(x.place),
            _ if !self.has_sort(value, &x.sort)? => Ok(()),
            Value::Generic(_) | Value::Term(_) if x.role == Role::Length => {
                self.undecidable(x.place)
            }
            _ => self.log(x, value),
        }
    }

    /// `a < b`, or `a <= b`, for two values of one sort. A generic number lies beyond every other.
    pub(super) fn less(&mut self, a: &Value, b: &Value, or_equal: bool) -> Outcome<bool> {
        use Value::{Bool, Generic, Number};
        let more = i128::from(or_equal);
        let is_finite = || b.is_plain() && *b.table().0 == Number(0);
        match (a, b, b.head()) {
            _ if a == b => Ok(or_equal),
            (Bool(_), Bool(_), _) | (Number(_), Number(_), _) => Ok(a < b),
            (Generic(x), &Number(n), _) => self.below(x, i128::from(n) + more),
            (&Number(n), Generic(x), _) => Ok(!self.below(x, i128::from(n) + 1 - more)?),
            // Only finitely many sets or bags are within a finite one.
            (Generic(x), _, Some(&Head::Table(kind @ Some(_)))) if is_finite() => {
                let ((base, entries), mut counts) = (b.table(), Vec::new());
                for [_, count] in entries {
                    let most = count.number().unwrap_or(0);
                    self.spend((most as usize).saturating_mul(STORED))?;
                    counts.push((0..=most).map(Number).collect());
                }
                for row in self.rows(&counts)? {
                    let keys = entries.iter().map(|[key, _]| key.clone());
                    self.exclude(x, &Value::tabulated(kind, base, keys.zip(row)))?;
                }
                Ok(false)
            }
            _ => {
                self.known(a).and(self.known(b))?;
                self.nested(|this| this.less_term(a, b, or_equal))
            }
        }
    }

    fn less_term(&mut self, a: &Value, b: &Value, or_equal: bool) -> Outcome<bool> {
        // The constructors of the two, in each sort that has both.
        let mut ranks = Vec::new();
        for f in self.signature.builders(a) {
            for g in self.signature.builders(b) {
                ranks.extend((f.fields().1 == g.fields().1).then_some((f.purpose, g.purpose)));
            }
        }
        match (a.head(), b.head(), &ranks[..]) {
            (Some(Head::List), Some(Head::List), _) => {}
            (Some(Head::Table(Some(f))), Some(Head::Table(Some(g))), _) if f == g => {
                let is_within = self.everywhere([a, b], |this, a, b| this.less(a, b, true))?;
                return Ok(is_within && (or_equal || !self.equal(a, b)?));
            }
            (.., [(Constructor(Some(i)), Constructor(Some(j)))]) if i != j => return Ok(i < j),
            (.., [(Constructor(Some(_)), Constructor(Some(_)))]) => {}
            // A sort with `cons` is ordered by its equations alone.
            (.., [_]) if self.equal(a, b)? => return Ok(or_equal),
            (.., [_]) => {
                let operator = if or_equal { AtMost } else { Less };
                return match self.defined(operator, &[a.clone(), b.clone()], None)? {
                    Some(Value::Bool(result)) => Ok(result),
                    _ => self.unknown(format!("no equation gives the order of `{a}` and `{b}`")),
                };
            }
            _ => {
                let message = format!("`{a}` and `{b}` have no order: they need a single sort");
                return self.span.invalid(message);
            }
        }
        let (left, right) = (a.arguments(), b.arguments());
        for (a, b) in left.iter().zip(right) {
            if !self.equal(a, b)? {
                return self.less(a, b, or_equal);
            }
        }
        Ok(left.len() < right.len() + usize::from(or_equal))
    }
}
