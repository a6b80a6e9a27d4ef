//! The sorts of expressions, by the rules of mCRL2. Numbers are checked on their values instead,
//! so `n - 1` may stand for a `Nat`.

use crate::evaluate::{Container, INT, NAT, POS, Signature, Sort};
use crate::syntax::Operator::{self, *};

/// The least sort that all are within. `None` if they cannot have one.
fn common<'s>(sorts: impl IntoIterator<Item = &'s Sort>) -> Option<Sort> {
    sorts
        .into_iter()
        .try_fold(Sort::Nothing, |a, b| match (&a, b) {
            _ if !a.resembles(b) => None,
            (Sort::Container(kind, x, a), Sort::Container(_, y, b)) => {
                Some(Sort::container(*kind, *x && *y, common([&**a, b])?))
            }
            (Sort::Nothing, _) => Some(b.clone()),
            _ if !a.is_known() || !b.is_known() => Some(Sort::Any),
            _ if b.is_within(&a) => Some(a),
            _ => Some(if a.is_within(b) { b.clone() } else { Sort::Any }),
        })
}

/// The sort of the elements, if this may be a container of one of these kinds.
fn element<'s>(sort: &'s Sort, kinds: &[Container]) -> Option<&'s Sort> {
    match sort {
        Sort::Container(kind, _, element) => kinds.contains(kind).then_some(element),
        Sort::Any | Sort::Nothing => Some(&Sort::Any),
        _ => None,
    }
}

/// The sort of the result of a function. `None` if the sorts do not fit.
pub fn applied(function: &Sort, arguments: &[&Sort]) -> Option<Sort> {
    match function {
        Sort::Function(domain, range) if fit(arguments, domain, Sort::resembles) => {
            Some((**range).clone())
        }
        Sort::Any | Sort::Nothing => Some(Sort::Any),
        _ => None,
    }
}

/// That of the set or bag whose counts a function gives.
pub fn comprehension(function: &Sort) -> Option<Sort> {
    let [element, count] = function.parts()[..] else {
        return None;
    };
    let kinds = [(Sort::Bool, Container::Set), (NAT, Container::Bag)];
    let (_, kind) = kinds.iter().find(|it| count.resembles(&it.0))?;
    Some(Sort::container(*kind, false, element.clone()))
}

fn fit(sorts: &[&Sort], domain: &[Sort], test: fn(&Sort, &Sort) -> bool) -> bool {
    sorts.len() == domain.len() && sorts.iter().zip(domain).all(|(a, b)| test(a, b))
}

/// `None` if the sorts do not fit.
pub fn operator(operator: Operator, sorts: &[&Sort]) -> Option<Sort> {
    const LIST: &[Container] = &[Container::List];
    const COUNTS: &[Container] = &[Container::Set, Container::Bag];
    const ALL: &[Container] = &[Container::List, Container::Set, Container::Bag];
    let finite = |kind, element| Sort::container(kind, true, element);
    let has_counts = sorts.iter().any(|it| matches!(it, Sort::Container(..)));
    match (operator, sorts) {
        (Not, [Sort::Container(Container::Set, _, it)]) => {
            Some(Sort::Container(Container::Set, false, it.clone()))
        }
        (Not, [Sort::Any]) => Some(Sort::Any),
        (Not | Connective(_), _) => sorts
            .iter()
            .all(|it| it.resembles(&Sort::Bool))
            .then_some(Sort::Bool),
        (If, [condition, a, b]) if condition.resembles(&Sort::Bool) => common([*a, b]),
        (_, [a, b]) if operator.is_comparison() => a.resembles(b).then_some(Sort::Bool),
        (List, _) => Some(finite(Container::List, common(sorts.iter().copied())?)),
        (Set, _) => Some(finite(Container::Set, common(sorts.iter().copied())?)),
        (Bag, _) if sorts.chunks(2).all(|pair| pair[1].resembles(&NAT)) => Some(finite(
            Container::Bag,
            common(sorts.iter().copied().step_by(2))?,
        )),
        (Update, [f, key, value]) => applied(f, &[key])?.resembles(value).then(|| (*f).clone()),
        (In, [x, all]) => element(all, ALL)?.resembles(x).then_some(Sort::Bool),
        (Count, [x, all]) => element(all, &[Container::Bag])?.resembles(x).then_some(NAT),
        (Size, [all]) => element(all, ALL).map(|_| NAT),
        (Cons, [x, all]) | (Snoc, [all, x]) => {
            Some(finite(Container::List, common([element(all, LIST)?, x])?))
        }
        (Append, [a, b]) => Some(finite(
            Container::List,
            common([element(a, LIST)?, element(b, LIST)?])?,
        )),
        (At, [all, index]) if index.resembles(&NAT) => element(all, LIST).cloned(),
        (Head | Rhead, [all]) => element(all, LIST).cloned(),
        (Tail | Rtail, [all]) => element(all, LIST).map(|_| (*all).clone()),
        (Pick, [all]) => element(all, COUNTS).cloned(),
        (Set2Bag, [all]) => Some(Sort::container(
            Container::Bag,
            false,
            element(all, &[Container::Set])?.clone(),
        )),
        (Bag2Set, [all]) => Some(Sort::container(
            Container::Set,
            false,
            element(all, &[Container::Bag])?.clone(),
        )),
        (Plus | Minus | Times, [a, b]) if has_counts => {
            let both = common([*a, b]).filter(|it| element(it, COUNTS).is_some())?;
            // A part of a finite set is finite.
            Some(match (operator, a, b, &both) {
                (Minus | Times, Sort::Container(kind, true, _), _, Sort::Container(.., it))
                | (Times, _, Sort::Container(kind, true, _), Sort::Container(.., it)) => {
                    finite(*kind, (**it).clone())
                }
                _ => both,
            })
        }
        _ if operator == If || operator.is_for_collections() => None,
        _ => number(operator, sorts),
    }
}

fn number(operator: Operator, sorts: &[&Sort]) -> Option<Sort> {
    let mut lows = Vec::new();
    for sort in sorts {
        lows.push(match sort {
            Sort::Number(low) => *low,
            Sort::Any | Sort::Nothing => return Some(Sort::Any),
            // A name that is not declared may be any number.
            Sort::Unsupported(_) | Sort::Real => return Some(Sort::Real),
            _ => return None,
        });
    }
    Some(match (operator, &lows[..]) {
        (Plus, &[Some(a), Some(b)]) => Sort::Number(Some(a.max(b))),
        (Times | Min, &[a, b]) => Sort::Number(a.min(b)),
        (Max, &[a, b]) => Sort::Number(a.max(b)),
        (Exp, &[a, _]) => Sort::Number(a),
        (Div, [Some(_), _]) | (Pred, [Some(1)]) | (Mod | Abs | Sqrt | Int2Nat | Pos2Nat, _) => NAT,
        (Succ, [Some(_)]) | (Int2Pos | Nat2Pos, _) => POS,
        _ => INT,
    })
}

/// One declaration of a name: its index among them, the sorts of its arguments and of its result.
#[derive(Clone, Copy)]
pub struct Overload<'s>(pub usize, &'s [Sort], pub &'s Sort);

/// The declarations of a name that may be meant with these arguments.
pub fn overloads<'s>(signature: &'s Signature, name: &str, sorts: &[&Sort]) -> Vec<Overload<'s>> {
    let mut all = Vec::new();
    for (index, function) in signature.functions(name).iter().enumerate() {
        let stage = function
            .after(sorts.len())
            .filter(|it| fit(sorts, it.0, Sort::resembles));
        all.extend(stage.map(|(domain, range)| Overload(index, domain, range)));
    }
    all = prefer(&all, |it| {
        !sorts.is_empty() || !matches!(it.2, Sort::Function(..))
    });
    if !sorts.iter().all(|it| it.is_known())
        || !all.iter().any(|it| fit(sorts, it.1, Sort::is_within))
    {
        return all;
    }
    // As in mCRL2, the arguments are converted as little as possible. Where the overloads differ
    // in their results too, the context would decide, so all of them stay.
    all.retain(|it| fit(sorts, it.1, Sort::is_within));
    prefer(&all, |own| {
        let sorts: Vec<_> = own.1.iter().collect();
        all.iter()
            .all(|it| own.2 == it.2 && fit(&sorts, it.1, Sort::is_within))
    })
}

/// Those that pass a test, or all if none does.
fn prefer<'s>(all: &[Overload<'s>], test: impl Fn(&Overload) -> bool) -> Vec<Overload<'s>> {
    let some = all.iter().any(&test);
    all.iter().copied().filter(|it| !some || test(it)).collect()
}
