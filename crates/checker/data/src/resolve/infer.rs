//! The sorts of expressions, by the rules of mCRL2. Numbers are checked on their values instead,
//! so `n - 1` may stand for a `Nat`.

use crate::evaluate::{Container, INT, NAT, POS, Signature, Sort};
use crate::syntax::Operator::{self, *};

/// The least sort that both are within. `None` if they cannot have one.
fn common(a: Sort, b: &Sort) -> Option<Sort> {
    Some(match (&a, b) {
        _ if !a.resembles(b) => return None,
        (Sort::Container(kind, x, a), Sort::Container(_, y, b)) => {
            Sort::Container(*kind, *x && *y, common((**a).clone(), b)?.into())
        }
        (Sort::Nothing, _) => b.clone(),
        _ if !a.is_known() || !b.is_known() => Sort::Any,
        _ if b.is_within(&a) => a,
        _ if a.is_within(b) => b.clone(),
        _ => Sort::Any,
    })
}

/// The sort of the elements, if this may be a container of one of these kinds.
fn element(sort: &Sort, kinds: &[Container]) -> Option<Sort> {
    match sort {
        Sort::Container(kind, _, element) => kinds.contains(kind).then(|| (**element).clone()),
        Sort::Any | Sort::Nothing => Some(Sort::Any),
        _ => None,
    }
}

/// The sort of the result of a function. `None` if the sorts do not fit.
pub fn applied(function: &Sort, arguments: &[&Sort]) -> Option<Sort> {
    if let Sort::Any | Sort::Nothing = function {
        return Some(Sort::Any);
    }
    let (domain, range) = function.as_function()?;
    fit(arguments, domain, Sort::resembles).then(|| range.clone())
}

/// That of the set or bag whose counts a function gives.
pub fn comprehension(function: &Sort) -> Option<Sort> {
    match function.parts()[..] {
        [key, count] if count.resembles(&Sort::Bool) => Some(Container::Set.of(key.clone())),
        [key, count] if count.resembles(&NAT) => Some(Container::Bag.of(key.clone())),
        _ => None,
    }
}

fn fit(sorts: &[&Sort], domain: &[Sort], test: fn(&Sort, &Sort) -> bool) -> bool {
    sorts.len() == domain.len() && sorts.iter().zip(domain).all(|(a, b)| test(a, b))
}

/// `None` if the sorts do not fit.
pub fn operator(operator: Operator, sorts: &[&Sort]) -> Option<Sort> {
    let (list, set, bag) = (Container::List, Container::Set, Container::Bag);
    let is_bool = |sort: &&Sort| sort.resembles(&Sort::Bool);
    let is_container = |sort: &&Sort| matches!(sort, Sort::Container(..));
    let is_finite = |sort: &Sort| matches!(sort, Sort::Container(_, true, _));
    let (mut each, none) = (sorts.iter().copied(), Sort::Nothing);
    Some(match (operator, sorts) {
        (Not, [Sort::Container(Container::Set, _, element)]) => set.of((**element).clone()),
        (Not, [Sort::Any]) => Sort::Any,
        (Not | Connective(_), _) => sorts.iter().all(is_bool).then_some(Sort::Bool)?,
        (If, [condition, a, b]) if is_bool(condition) => common((*a).clone(), b)?,
        (_, [a, b]) if operator.is_comparison() => a.resembles(b).then_some(Sort::Bool)?,
        (List, _) => list.finite(each.try_fold(none, common)?),
        (Set, _) => set.finite(each.try_fold(none, common)?),
        (Bag, _) if sorts.chunks(2).all(|pair| pair[1].resembles(&NAT)) => {
            bag.finite(each.step_by(2).try_fold(none, common)?)
        }
        (Update, [f, key, value]) if applied(f, &[key])?.resembles(value) => (*f).clone(),
        (In, [x, all]) if element(all, &[list, set, bag])?.resembles(x) => Sort::Bool,
        (Count, [x, all]) if element(all, &[bag])?.resembles(x) => NAT,
        (Size, [all]) => element(all, &[list, set, bag]).and(Some(NAT))?,
        (Cons, [x, all]) | (Snoc, [all, x]) => list.of(common(element(all, &[list])?, x)?),
        (Append, [a, b]) => list.of(common(element(a, &[list])?, &element(b, &[list])?)?),
        (At, [all, index]) if index.resembles(&NAT) => element(all, &[list])?,
        (Head | Rhead, [all]) => element(all, &[list])?,
        (Tail | Rtail, [all]) => element(all, &[list]).map(|_| (*all).clone())?,
        (Pick, [all]) => element(all, &[set, bag])?,
        (Set2Bag, [all]) => bag.of(element(all, &[set])?),
        (Bag2Set, [all]) => set.of(element(all, &[bag])?),
        (Plus | Minus | Times, [a, b]) if sorts.iter().any(is_container) => {
            let mut both = common((*a).clone(), b)?;
            element(&both, &[set, bag])?;
            // A part of a finite set is finite.
            if let Sort::Container(_, finite, _) = &mut both {
                *finite |= operator != Plus && is_finite(a) || operator == Times && is_finite(b);
            }
            both
        }
        _ if operator == If || operator.is_for_collections() => return None,
        _ => number(operator, sorts)?,
    })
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

/// One declaration of a name, once it has had some arguments.
#[derive(Clone, Copy)]
pub struct Overload<'s> {
    /// Among the declarations of the name.
    pub index: usize,
    from: &'s [Sort],
    pub to: &'s Sort,
}

/// The declarations of a name that may be meant with these arguments.
pub fn overloads<'s>(signature: &'s Signature, name: &str, sorts: &[&Sort]) -> Vec<Overload<'s>> {
    let mut all = Vec::new();
    for (index, function) in signature.functions(name).iter().enumerate() {
        let stage = function.after(sorts.len());
        all.extend(stage.map(|(from, to)| Overload { index, from, to }));
    }
    all.retain(|each| fit(sorts, each.from, Sort::resembles));
    let is_constant = |each: &Overload| sorts.is_empty() && each.to.as_function().is_none();
    prefer(&mut all, is_constant);
    // As in mCRL2, the arguments are converted as little as possible. Where the overloads differ
    // in their results too, the context would decide, so all of them stay.
    let takes = |each: &Overload, sorts: &[&Sort]| fit(sorts, each.from, Sort::is_within);
    if sorts.iter().all(|sort| sort.is_known()) && prefer(&mut all, |each| takes(each, sorts)) {
        let rivals = all.clone();
        let beats = |a: &Overload, b: &Overload| a.to == b.to && takes(b, &Vec::from_iter(a.from));
        prefer(&mut all, |own| rivals.iter().all(|rival| beats(own, rival)));
    }
    all
}

/// Keeps those that pass a test, if any does. Returns whether one did.
fn prefer(all: &mut Vec<Overload>, test: impl Fn(&Overload) -> bool) -> bool {
    let some = all.iter().any(&test);
    all.retain(|each| !some || test(each));
    some
}
