//! Drops from a path the steps that its goal does not need.
//!
//! Going backwards, we keep a box of markings from which the kept steps can fire and meet the goal. A
//! step is dropped if the marking before it is in the box already.

use super::Goal;
use crate::cursor::{Cursor, Firing, hash_of};
use mucert_nets::{Link, Net};
use mucert_regions::Constraint;
use rustc_hash::FxHashMap;

/// Dropped steps leave loops, and cut loops leave steps to drop.
const ROUNDS: usize = 3;

/// A path from the same marking that meets the goal too. The cursor is at the end of the given one.
pub(crate) fn sliced(mut path: Vec<Firing>, goal: &Goal, cursor: &Cursor) -> Vec<Firing> {
    let net = cursor.net();
    if path
        .iter()
        .any(|&(id, _)| cursor.effects(id).iter().any(|effect| effect.resets))
    {
        return path;
    }
    let mut target = vec![(0, i64::MAX); net.places().len()];
    enclose(goal, cursor, &mut target);
    let mut tokens = cursor.marking().to_vec();
    for _ in 0..ROUNDS {
        let length = path.len();
        path = without_loops(needed(net, &path, &mut tokens, target.clone()), cursor);
        if path.len() == length {
            break;
        }
        for &(id, times) in &path {
            for effect in cursor.effects(id) {
                tokens[effect.place as usize] += effect.change * times;
            }
        }
    }
    path
}

/// Narrows the intervals to a box around the cursor's marking, in which a goal stays met.
fn enclose(goal: &Goal, cursor: &Cursor, bounds: &mut [(i64, i64)]) {
    let transitions = cursor.net().transitions().iter();
    let holds = |test: &Constraint| test.holds(|place| cursor.tokens(place));
    match goal {
        Goal::All(all) => all.iter().for_each(|part| enclose(part, cursor, bounds)),
        Goal::Any(all) => {
            let met = all.iter().find(|part| part.distance(cursor) == 0);
            met.into_iter()
                .for_each(|part| enclose(part, cursor, bounds));
        }
        Goal::Test(test) => {
            let mut slack = i128::from(test.bound) - test.form.value(|place| cursor.tokens(place));
            for &(place, weight) in test.form.terms() {
                let end = i128::from(cursor.tokens(place))
                    + std::mem::take(&mut slack) / i128::from(weight);
                let (end, (low, high)) = (
                    end.clamp(0, i64::MAX.into()) as i64,
                    &mut bounds[place.0 as usize],
                );
                match weight > 0 {
                    true => *high = end.min(*high),
                    false => *low = end.max(*low),
                }
            }
        }
        Goal::Marking(tokens) => bounds
            .iter_mut()
            .zip(tokens)
            .for_each(|(own, &count)| *own = (count, count)),
        Goal::Deadlock(true) => {
            let failing =
                transitions.filter_map(|own| Constraint::guards(own).find(|guard| !holds(guard)));
            failing.for_each(|guard| enclose(&Goal::Test(guard.negated()), cursor, bounds));
        }
        Goal::Deadlock(false) => {
            let first = cursor.enabled().iter().take(1);
            let guards = first.flat_map(|&id| Constraint::guards(cursor.net().transition(id)));
            guards.for_each(|guard| enclose(&Goal::Test(guard), cursor, bounds));
        }
    }
}

/// Takes `tokens` from the end of the path back to its start.
fn needed(
    net: &Net,
    path: &[Firing],
    tokens: &mut [i64],
    mut bounds: Vec<(i64, i64)>,
) -> Vec<Firing> {
    let mut kept = Vec::new();
    for &(id, times) in path.iter().rev() {
        let (links, mut is_needed) = (&net.transition(id).links, false);
        for link in links {
            let place = link.place.0 as usize;
            tokens[place] -= link.change * times;
            is_needed |= !(bounds[place].0..=bounds[place].1).contains(&tokens[place]);
        }
        if is_needed {
            kept.push((id, times));
            for &Link {
                place,
                least,
                most,
                change,
                ..
            } in links
            {
                let ((low, high), early) = (bounds[place.0 as usize], change * (times - 1));
                let most = most.map_or(i64::MAX, |most| most - early.max(0));
                bounds[place.0 as usize] = (
                    (low - change * times).max(least - early.min(0)),
                    high.saturating_sub(change * times).min(most),
                );
            }
        }
    }
    kept.reverse();
    kept
}

fn without_loops(path: Vec<Firing>, cursor: &Cursor) -> Vec<Firing> {
    let mut hashes = vec![0u64];
    for &(id, times) in &path {
        let shifts = cursor
            .effects(id)
            .iter()
            .map(|own| hash_of(own.place, own.change * times));
        hashes.push(shifts.fold(hashes[hashes.len() - 1], u64::wrapping_add));
    }
    let last_visits = FxHashMap::from_iter(hashes.iter().copied().zip(0..));
    let (mut kept, mut index): (_, usize) = (Vec::new(), last_visits[&0]);
    while index < path.len() {
        kept.push(path[index]);
        index = last_visits[&hashes[index + 1]];
    }
    kept
}
