//! Relates two sets, bags or functions by what they give for each argument.

use super::evaluate::{Machine, cases, junction};
use super::expression::{Binding, Variable};
use super::sort::{Container, Sort};
use super::value::{Head, Value};
use crate::syntax::{Force, HERE, Outcome, Span, defer};

/// A relation that holds between a value and itself.
pub type Relation = fn(&mut Machine, &Value, &Value, Span) -> Outcome<bool>;

pub fn everywhere(
    it: &mut Machine,
    tables: [&Value; 2],
    relation: Relation,
    span: Span,
) -> Outcome<bool> {
    let [(f, left), (g, right)] = tables.map(Value::table);
    let keys: Vec<_> = left
        .iter()
        .chain(right)
        .map(|entry| entry[0].clone())
        .collect();
    let listed = keys
        .iter()
        .map(|key| for_all(it, tables, relation, (vec![key.clone()], &[]), span));
    let listed = junction(Force::Universal, listed);
    if f == g || defer(listed.clone(), &mut None)? == Some(false) {
        return listed;
    }
    let others = match (domain(f).or(domain(g)), keys.first()) {
        (Some(sorts), _) => for_all(it, tables, relation, (Vec::new(), sorts), span),
        (None, None) => relation(it, f, g, span),
        // The bases are counts. They matter unless the keys are all the values of their sort.
        (None, Some(key)) => match &it.signature().sorts(key)[..] {
            _ if relation(it, f, g, span)? => Ok(true),
            // There are infinitely many, if the sort of their elements has values.
            [Sort::Container(Container::List | Container::Bag, ..)] => {
                it.domains().require_values(span).map(|()| false)
            }
            [sort] if sort.is_known() => for_all(
                it,
                tables,
                relation,
                (Vec::new(), std::slice::from_ref(sort)),
                span,
            ),
            _ => span.unknown(format!(
                "cannot decide {HERE}: the sort of `{key}` is not known"
            )),
        },
    };
    junction(Force::Universal, [listed, others])
}

/// The sorts of the arguments of a base, unless it is a count.
pub fn domain(base: &Value) -> Option<&[Sort]> {
    match base.parts()? {
        (Head::Lambda(_, sort) | Head::Call(.., sort) | Head::Opaque(_, sort), _) => match sort {
            Sort::Function(domain, _) => Some(domain),
            _ => None,
        },
        (_, parts) => parts.iter().find_map(domain),
    }
}

/// For the arguments that start with these values and go on with any values of these sorts.
fn for_all(
    it: &mut Machine,
    [a, b]: [&Value; 2],
    relation: Relation,
    (arguments, sorts): (Vec<Value>, &[Sort]),
    span: Span,
) -> Outcome<bool> {
    let [sort, sorts @ ..] = sorts else {
        let (x, y) = (
            it.apply(a, &arguments, span)?,
            it.apply(b, &arguments, span)?,
        );
        return it.budget().nested(span, || relation(it, &x, &y, span));
    };
    let binding = Binding {
        variable: Variable(0),
        name: "x".into(),
        sort: sort.clone(),
        span,
    };
    let cases = cases(it, Force::Universal, &binding, |it, value| {
        let arguments = [&arguments[..], &[value]].concat();
        it.budget().nested(span, || {
            for_all(it, [a, b], relation, (arguments, sorts), span)
        })
    })?;
    match defer(junction(Force::Universal, cases), &mut None)? {
        Some(holds) => Ok(holds),
        None => span.unknown(format!(
            "cannot decide {HERE}: it compares `{a}` and `{b}` on all of {sort}"
        )),
    }
}
