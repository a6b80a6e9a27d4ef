//! The labels of a specification as sets of letters.

use super::sets::{Set, Sets};
use mucert_inputs::synthesis::{Gates, Literal, State};
use mucert_inputs::{Error, Specification};
use rustc_hash::FxHashMap;

const GROUP: usize = 256;

/// For each state, the set of each transition. Fails if two of one state overlap.
pub(crate) fn labels(
    specification: &Specification,
    sets: &mut Sets,
) -> Result<Vec<Vec<Set>>, Error> {
    let mut signals = Signals {
        values: vec![(Set::EMPTY, false)],
        propositions: specification.header().names.len(),
        cubes: FxHashMap::default(),
    };
    for signal in 1..=signals.propositions {
        signals
            .values
            .push((sets.cube(&[Literal::of(signal)])?, false));
    }
    signals.evaluate(&specification.header().aliases, sets)?;
    let mut all = Vec::new();
    for state in specification.states() {
        signals.evaluate(&state.gates, sets)?;
        let labels = state
            .edges
            .iter()
            .map(|edge| match signals.value(edge.label) {
                (set, true) => sets.minus(Set::ALL, set),
                (set, false) => Ok(set),
            });
        let labels = labels.collect::<Result<Vec<_>, _>>()?;
        refuse_overlap(specification, state, &labels, sets)?;
        all.push(labels);
    }
    Ok(all)
}

struct Signals<'a> {
    /// For each signal a set, and whether the signal is its complement.
    values: Vec<(Set, bool)>,
    propositions: usize,
    cubes: FxHashMap<&'a [Literal], Set>,
}

impl<'a> Signals<'a> {
    fn value(&self, literal: Literal) -> (Set, bool) {
        let (set, is_complement) = self.values[literal.signal()];
        (set, is_complement != literal.is_negated())
    }

    fn evaluate(&mut self, gates: &'a Gates, sets: &mut Sets) -> Result<(), Error> {
        self.values.truncate(gates.signals().start);
        for operands in gates.signals().map(|signal| gates.operands(signal)) {
            let value = self.conjunction(operands, sets)?;
            self.values.push(value);
        }
        Ok(())
    }

    fn conjunction(
        &mut self,
        operands: &'a [Literal],
        sets: &mut Sets,
    ) -> Result<(Set, bool), Error> {
        let propositions = 1..=self.propositions;
        if operands
            .iter()
            .all(|operand| propositions.contains(&operand.signal()))
        {
            let cube = match self.cubes.get(operands) {
                Some(&cube) => cube,
                None => *self.cubes.entry(operands).or_insert(sets.cube(operands)?),
            };
            return Ok((cube, false));
        }
        let (mut inside, mut outside) = (Set::ALL, Vec::new());
        for &operand in operands {
            match self.value(operand) {
                (set, true) => outside.push(set),
                (set, false) => inside = sets.and(inside, set)?,
            }
        }
        let outside = sets.union(&outside)?;
        match inside {
            Set::ALL => Ok((outside, true)),
            _ => Ok((sets.minus(inside, outside)?, false)),
        }
    }
}

/// Most pairs of labels are told apart at a glance, so each is compared with the others of its
/// group, and with the union of the groups before.
fn refuse_overlap(
    specification: &Specification,
    state: &State,
    labels: &[Set],
    sets: &mut Sets,
) -> Result<(), Error> {
    let (mut earlier, mut group) = (Set::EMPTY, 0);
    for (second, &label) in labels.iter().enumerate() {
        if second == group + GROUP {
            let finished = sets.union(&labels[group..second])?;
            (earlier, group) = (sets.or(earlier, finished)?, second);
        }
        let from = if sets.and(earlier, label)? == Set::EMPTY {
            group
        } else {
            0
        };
        for (first, &other) in (from..).zip(&labels[from..second]) {
            let both = sets.and(other, label)?;
            if let Some(mut letter) = sets.letter(both) {
                letter.retain(|literal| sets.depends_on(both, literal.signal()));
                let edges = [first, second].map(|index| &state.edges[index]);
                return Err(specification.overlap(edges, &letter));
            }
        }
    }
    Ok(())
}
