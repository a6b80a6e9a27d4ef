//! Siphons, which stay empty once they are, and traps, which stay marked.

use crate::arithmetic::constraint;
use crate::program::TOLERANCE;
use mucert_nets::{Link, Net, PlaceId};
use mucert_regions::Constraint;
use mucert_strategies::Work;

/// Whether a place surely has a token after the step.
fn marks(link: &Link) -> bool {
    link.change > if link.resets { 0 } else { -link.least }
}

fn drains(link: &Link) -> bool {
    link.resets || link.change < 0
}

/// Shrinks a set of places until each live transition that `threatens` one of them has a link to one
/// that `excuses` it.
fn shrink(
    net: &Net,
    live: &[bool],
    set: &mut [bool],
    (threatens, excuses): (impl Fn(&Link) -> bool, impl Fn(&Link) -> bool),
    work: &mut Work,
) {
    let (mut counts, mut waiting) = (Vec::with_capacity(live.len()), Vec::new());
    for (transition, &is_live) in net.transitions().iter().zip(live) {
        work.spend(10 + 10 * transition.links.len() as u64);
        let links = transition.links.iter();
        let count = (links.filter(|link| set[link.place.0 as usize] && excuses(link))).count();
        counts.push(count);
        if is_live && count == 0 {
            waiting.push(transition);
        }
    }
    while let Some(transition) = waiting.pop() {
        for link in transition.links.iter().filter(|link| threatens(link)) {
            if !std::mem::take(&mut set[link.place.0 as usize]) {
                continue;
            }
            for &id in net.neighbours(link.place) {
                let (other, index) = (net.transition(id), id.0 as usize);
                let at = other.links.partition_point(|own| own.place < link.place);
                counts[index] -= usize::from(excuses(&other.links[at]));
                if live[index] && counts[index] == 0 && excuses(&other.links[at]) {
                    waiting.push(other);
                }
            }
        }
    }
}

/// A small part of a set that `shrink` has left, which has the seeds and the same property.
fn grow(
    net: &Net,
    live: &[bool],
    (set, seeds): (&[bool], &[PlaceId]),
    (threatens, excuses): (impl Fn(&Link) -> bool, impl Fn(&Link) -> bool),
) -> Vec<PlaceId> {
    let (mut places, mut is_in, mut done) = (seeds.to_vec(), vec![false; set.len()], 0);
    seeds.iter().for_each(|seed| is_in[seed.0 as usize] = true);
    while let Some(&place) = places.get(done) {
        done += 1;
        for &id in net.neighbours(place) {
            let links = &net.transition(id).links;
            let own = &links[links.partition_point(|link| link.place < place)];
            let excusing = || links.iter().filter(|link| excuses(link)).map(|l| l.place);
            if live[id.0 as usize] && threatens(own) && !excusing().any(|at| is_in[at.0 as usize]) {
                let options = excusing().filter(|at| set[at.0 as usize]);
                let next = options.min_by_key(|&at| net.neighbours(at).len());
                places.extend(next.inspect(|next| is_in[next.0 as usize] = true));
            }
        }
    }
    places
}

/// For each place, whether it is in the largest siphon that is empty in a marking.
pub fn empty_siphon(net: &Net, live: &[bool], marking: &[i64], work: &mut Work) -> Vec<bool> {
    let mut set = Vec::from_iter(marking.iter().map(|&tokens| tokens == 0));
    let roles = (|link: &Link| link.change > 0, |link: &Link| link.least > 0);
    shrink(net, live, &mut set, roles, work);
    set
}

/// The constraint that a trap is marked, which holds at the origin but not at the point.
pub fn marked_trap(
    net: &Net,
    live: &[bool],
    (origin, point): (&[i64], &[f64]),
    work: &mut Work,
) -> Option<Constraint> {
    let mut set = Vec::from_iter(point.iter().map(|&tokens| tokens < TOLERANCE));
    let is_seed = |set: &[bool], place: usize| set[place] && origin[place] > 0;
    (0..set.len()).find(|&place| is_seed(&set, place))?;
    shrink(net, live, &mut set, (drains, marks), work);
    let seeds = (0..set.len()).filter(|&place| is_seed(&set, place));
    let traps = seeds.take(4).map(|seed| {
        let trap = grow(net, live, (&set, &[PlaceId(seed as u32)]), (drains, marks));
        let visits = trap.iter().map(|&place| net.neighbours(place).len() as u64);
        work.spend(30 * visits.sum::<u64>());
        trap
    });
    let smallest = traps.min_by_key(Vec::len)?;
    constraint(smallest.into_iter().map(|place| (place, -1)), -1)
}
