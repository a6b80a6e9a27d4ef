//! Finds a rank for some transitions, by a linear program.

use mucert_abstracting::{Program, whole};
use mucert_nets::{Net, TransitionId};
use mucert_regions::Form;
use mucert_strategies::Work;
use std::collections::BTreeMap;

/// A program with more rows would hold up the other engines.
const MOST_TRANSITIONS: usize = 2000;
/// The cost of a unit of weight, beside a gain of 1 for each transition that lowers the rank. It only
/// keeps the weights small.
const THRIFT: f64 = 1e-5;

/// Positive weights for places, whose sum none of the transitions raises, and as many as possible lower.
pub fn falling(net: &Net, transitions: &[TransitionId], work: &mut Work) -> Option<Form> {
    if transitions.is_empty() || transitions.len() > MOST_TRANSITIONS {
        return None;
    }
    let (mut program, mut weights) = (Program::default(), BTreeMap::new());
    for &id in transitions {
        let mut row = vec![(program.variable(-1.0, 1.0), 1.0)];
        for link in &net.transition(id).links {
            let gain = link.change - if link.resets { link.least } else { 0 };
            if gain != 0 {
                let weight = weights.entry(link.place);
                row.push((
                    *weight.or_insert_with(|| program.variable(THRIFT, f64::INFINITY)),
                    gain as f64,
                ));
            }
        }
        program.at_most(&row, 0.0);
    }
    let values = program.minimize(work)?.values;
    let whole = whole(&Vec::from_iter(
        weights.values().map(|&variable| values[variable]),
    ))?;
    let form = Form::new(weights.into_keys().zip(whole).filter(|term| term.1 > 0)).ok()?;
    let gains: Option<Vec<_>> = (transitions.iter())
        .map(|&id| form.gain(net.transition(id)))
        .collect();
    let gains = gains?;
    (gains.iter().all(|&gain| gain <= 0) && gains.iter().any(|&gain| gain < 0)).then_some(form)
}
