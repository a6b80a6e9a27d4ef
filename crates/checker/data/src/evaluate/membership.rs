//! Whether a value has a sort.

use super::{Evaluator, Head, Sort, Value};
use crate::syntax::{HERE, Outcome, Span};

impl Evaluator<'_> {
    /// Fails unless a value has the sort that it is declared with.
    pub fn require(&mut self, value: &Value, sort: &Sort, span: Span) -> Outcome<()> {
        self.signature.supported(sort, span)?;
        let message = match value {
            _ if self.at(span, |this| this.has_sort(value, sort))? => return Ok(()),
            Value::Generic(_) => format!("{HERE} takes values that are not of sort {sort}"),
            _ => format!("{HERE} is {value}, which is not of sort {sort}"),
        };
        match self.signature.resembles(value, sort) {
            true => span.unknown(message),
            false => span.invalid(message),
        }
    }

    /// Tests from left to right, up to the first that fails.
    pub(super) fn have_sorts<'v>(
        &mut self,
        pairs: impl Iterator<Item = (&'v Value, &'v Sort)>,
    ) -> Outcome<bool> {
        let mut have = true;
        for (value, sort) in pairs {
            have = have && self.has_sort(value, sort)?;
        }
        Ok(have)
    }

    pub(super) fn has_sort(&mut self, value: &Value, sort: &Sort) -> Outcome<bool> {
        self.spend(1)?;
        let is_noted = self.memo.has_sort(value, sort);
        let has = is_noted || self.decide_sort(value, sort)?;
        if has && !is_noted {
            self.memo.note_sort(value, sort);
        }
        Ok(has)
    }

    fn decide_sort(&mut self, value: &Value, sort: &Sort) -> Outcome<bool> {
        let ((base, entries), arguments) = (value.table(), value.arguments());
        let is_sure = match (value, value.head(), sort) {
            (Value::Oversized, ..) if *sort != Sort::Bool => {
                let cause = "meets a label with too large a value";
                return self.unknown(format!("overflow: {HERE} {cause}"));
            }
            (Value::Oversized, ..) | (.., Sort::Real) => return Ok(false),
            _ if !self.signature.resembles(value, sort) => return Ok(false),
            (&Value::Number(number), _, &Sort::Number(low)) => return Ok(Some(number) >= low),
            (Value::Generic(x), _, &Sort::Number(low)) => {
                return low.map_or(Ok(true), |low| Ok(!self.below(x, low.into())?));
            }
            (Value::Generic(x), ..) => x.sort.is_within(sort),
            (_, Some(Head::Lambda(_, own)), _) => own.is_within(sort),
            (_, Some(Head::Call(.., own) | Head::Opaque(_, own)), _) => {
                own.is_known() && own.is_within(sort)
            }
            (_, Some(Head::Constructor(_)), _) => {
                let builders = self.signature.builders(value);
                return match builders.iter().find(|own| own.fields().1 == sort) {
                    Some(own) => self.have_sorts(arguments.iter().zip(own.fields().0)),
                    None => Ok(false),
                };
            }
            (_, Some(Head::List), Sort::Container(.., element)) => {
                return self.have_sorts(arguments.iter().map(|each| (each, &**element)));
            }
            (_, Some(Head::Table(Some(_))), Sort::Container(_, finite, element)) => {
                if !self.have_sorts(entries.iter().map(|[key, _]| (key, &**element)))? {
                    return Ok(false);
                }
                let fits = base.domain().is_none_or(|own| own[0] == **element);
                fits && (!finite || *base == Value::Number(0))
            }
            (_, Some(Head::Table(None)), Sort::Function(_, range)) => {
                let results = entries.iter().map(|[_, result]| (result, &**range));
                let base = (*base != Value::Foreign).then_some((base, sort));
                return self.have_sorts(results.chain(base));
            }
            _ => return Ok(matches!(value, Value::Bool(_))),
        };
        let doubt = "which may or may not be of sort";
        match is_sure {
            true => Ok(true),
            false => self.unknown(format!("{HERE} meets `{value}`, {doubt} {sort}")),
        }
    }
}
