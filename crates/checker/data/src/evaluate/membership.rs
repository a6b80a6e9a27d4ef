//! Whether a value has a sort.

use super::evaluate::Machine;
use super::pointwise::domain;
use super::sort::Sort;
use super::value::{Generic, Head, Role, Value};
use crate::syntax::{HERE, Outcome, Span};

/// Whether a generic number is less than `bound`. Logs the values for which it is otherwise.
pub fn below(it: &mut Machine, x: &Generic, bound: i128, span: Span) -> Outcome<bool> {
    let exceptions = match (x.role, &x.sort) {
        (Role::Negative, _) => bound..0,
        (_, &Sort::Number(Some(lowest))) => lowest.into()..bound,
        _ => 0..bound,
    };
    it.domains().log_all(x, exceptions, span)?;
    Ok(x.role == Role::Negative)
}

pub fn has_sort(it: &mut Machine, value: &Value, sort: &Sort, span: Span) -> Outcome<bool> {
    it.budget().spend(span, 1)?;
    if it.memo().has_sort(value, sort) {
        return Ok(true);
    }
    let has = decide(it, value, sort, span)?;
    if has {
        it.memo().note_sort(value, sort);
    }
    Ok(has)
}

fn decide(it: &mut Machine, value: &Value, sort: &Sort, span: Span) -> Outcome<bool> {
    let signature = it.signature();
    let surely = |sure: bool| match sure {
        true => Ok(true),
        false => span.unknown(format!(
            "{HERE} meets `{value}`, which may or may not be of sort {sort}"
        )),
    };
    let (base, entries) = value.table();
    match (value, value.parts(), sort) {
        (Value::Oversized, ..) if *sort != Sort::Bool => span.unknown(format!(
            "overflow: {HERE} meets a label with too large a value"
        )),
        (Value::Oversized, ..) | (.., Sort::Real) => Ok(false),
        _ if !signature.resembles(value, sort) => Ok(false),
        (&Value::Number(number), _, &Sort::Number(low)) => Ok(Some(number) >= low),
        (Value::Generic(x), _, &Sort::Number(low)) => {
            low.map_or(Ok(true), |low| Ok(!below(it, x, low.into(), span)?))
        }
        (Value::Generic(x), ..) => surely(x.sort.is_within(sort)),
        (_, Some((Head::Lambda(_, own), _)), _) => surely(own.is_within(sort)),
        (_, Some((Head::Call(.., own) | Head::Opaque(_, own), _)), _) => {
            surely(own.is_known() && own.is_within(sort))
        }
        (_, Some((Head::Constructor(_), arguments)), _) => {
            let mut builders = signature.builders(value).into_iter().map(|it| it.fields());
            let own = builders.find(|(_, range)| *range == sort);
            own.map_or(Ok(false), |(fields, _)| {
                have_sorts(it, arguments.iter().zip(fields), span)
            })
        }
        (_, Some((Head::List, all)), Sort::Container(.., element)) => {
            have_sorts(it, all.iter().map(|it| (it, &**element)), span)
        }
        (_, Some((Head::Table(Some(_)), _)), Sort::Container(_, finite, element)) => {
            let fits = domain(base).is_none_or(|own| own[0] == **element);
            let keys = entries.iter().map(|entry| (&entry[0], &**element));
            Ok(have_sorts(it, keys, span)?
                && surely(fits && (!finite || *base == Value::Number(0)))?)
        }
        (_, Some((Head::Table(None), _)), Sort::Function(_, range)) => {
            let base = (*base != Value::Foreign).then_some((base, sort));
            have_sorts(
                it,
                entries.iter().map(|it| (&it[1], &**range)).chain(base),
                span,
            )
        }
        _ => Ok(matches!(value, Value::Bool(_))),
    }
}

/// Tests from left to right, up to the first that fails.
pub fn have_sorts<'s>(
    it: &mut Machine,
    pairs: impl IntoIterator<Item = (&'s Value, &'s Sort)>,
    span: Span,
) -> Outcome<bool> {
    let mut have = true;
    for (value, sort) in pairs {
        have = have && has_sort(it, value, sort, span)?;
    }
    Ok(have)
}

/// Fails unless a value has the sort that it is declared with.
pub fn require(it: &mut Machine, value: &Value, sort: &Sort, span: Span) -> Outcome<()> {
    it.signature().supported(sort, span)?;
    let message = match value {
        _ if has_sort(it, value, sort, span)? => return Ok(()),
        Value::Generic(_) => format!("{HERE} takes values that are not of sort {sort}"),
        _ => format!("{HERE} is {value}, which is not of sort {sort}"),
    };
    match it.signature().resembles(value, sort) {
        true => span.unknown(message),
        false => span.invalid(message),
    }
}
