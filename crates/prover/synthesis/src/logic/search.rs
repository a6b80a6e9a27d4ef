//! Looks for a small circuit: a few plans that suit different machines, and then small changes to
//! the best. The effort is counted work and the seed is fixed, so the result is repeatable.

use super::codes::Codes;
use super::draft::{Draft, Drafter, Plan};
use super::netlist::{Word, get};
use crate::aiger::Wiring;
use crate::machine::{Machine, Target};
use crate::sets::Sets;
use crate::table::{Grain, Node, Table};
use fastrand::Rng;
use mucert_inputs::synthesis::Literal;
use mucert_inputs::{Error, ErrorKind, Specification};

/// The work on a table after which no more small changes are tried.
const EFFORT: u64 = 250_000;
/// The work after which no more codes are tried. A latch for each mode often suits a large table.
const AFFORDABLE: u64 = 1_000_000;
const AFFORDABLE_ONE_EACH: u64 = 50_000_000;
/// Changes in a row that may fail, for each gate and latch of the best draft.
const PATIENCE: usize = 25;
/// The fine table is tried only if it has at most so many cases.
const FINE_CASES: usize = 2_000;
const NOISE: f32 = 0.4;

/// A circuit, with what its proof needs.
pub(crate) struct Design {
    mode_of: Vec<Target>,
    table: Table,
    draft: Draft,
}

impl Design {
    pub fn wiring(&self) -> &Wiring {
        &self.draft.wiring
    }

    /// The values of the latches in a state. Where every word is accepted, they may be any.
    pub fn latches(&self, state: usize) -> Vec<Option<bool>> {
        let value = |&latch: &usize| Some(self.draft.plan.codes.value(self.mode_of[state]?, latch));
        self.draft.latches.iter().map(value).collect()
    }

    pub fn tree(&self, state: usize) -> &[Node] {
        match self.mode_of[state] {
            Some(mode) => &self.table.trees[mode as usize],
            None => &[Node::Leaf(None)],
        }
    }

    /// The outputs that the circuit is sure to give in a row.
    pub fn outputs(&self, specification: &Specification, row: usize) -> Vec<Literal> {
        let columns = self
            .draft
            .columns
            .iter()
            .zip(&specification.header().outputs);
        let value = |(column, &signal): (&Vec<Word>, _)| {
            Some(Literal::of(signal).negated_if(!get(column, row)?))
        };
        columns.filter_map(value).collect()
    }
}

pub(crate) fn design(
    specification: &Specification,
    machine: &Machine,
    sets: &mut Sets,
) -> Result<Design, Error> {
    let coarse = Table::new(
        machine,
        Grain::Coarse,
        crate::bounds::CASES.most() as usize,
        sets,
    )?;
    let coarse =
        coarse.ok_or_else(|| Error::new(ErrorKind::Limit, crate::bounds::CASES.to_string()))?;
    let (rows, mut best) = (
        coarse.rows.len(),
        for_table(specification, machine, coarse, sets)?,
    );
    if best.wiring().size() > 0 && rows <= FINE_CASES {
        let fine = Table::new(machine, Grain::Fine, FINE_CASES, sets)?;
        if let Some(fine) = fine.filter(|fine| fine.rows.len() != rows) {
            best = smaller(best, for_table(specification, machine, fine, sets)?);
        }
    }
    // Without the modes that are never reached, fewer latches may do.
    if best.draft.is_reached.contains(&false) && rows <= FINE_CASES {
        let fewer = machine.restricted(&best.draft.is_reached);
        best = smaller(best, design(specification, &fewer, sets)?);
    }
    Ok(best)
}

fn smaller(first: Design, second: Design) -> Design {
    std::cmp::min_by_key(first, second, |design| design.wiring().size())
}

fn for_table(
    specification: &Specification,
    machine: &Machine,
    table: Table,
    sets: &mut Sets,
) -> Result<Design, Error> {
    let (modes, mut drafter) = (
        machine.modes.len(),
        Drafter::new(specification, table, sets),
    );
    let codes = drafter.following(None)?;
    let first = drafter.draft(drafter.plan(codes), usize::MAX)?;
    let mut best = first.expect("a draft without a bound is finished");
    let mut others = vec![drafter.following(Some(&best))?, Codes::counted(modes)];
    others.extend(Codes::one_each(modes));
    others.dedup();
    for codes in others.into_iter().rev() {
        let is_affordable = drafter.work
            < if codes.can_mutate() {
                AFFORDABLE
            } else {
                AFFORDABLE_ONE_EACH
            };
        if is_affordable && codes != best.plan.codes && codes.latches < best.wiring.size() {
            let plan = drafter.plan(codes);
            attempt(&mut drafter, plan, &mut best)?;
        }
    }
    improve(&mut drafter, &mut best)?;
    Ok(Design {
        mode_of: machine.mode_of.clone(),
        table: drafter.table,
        draft: best,
    })
}

/// Replaces `best`, unless the plan gives a larger circuit.
fn attempt(drafter: &mut Drafter, plan: Plan, best: &mut Draft) -> Result<(), Error> {
    // Some of the gates that are built are not needed in the end.
    let size = best.wiring.size();
    let most_gates = (size + size / 8 + 4).saturating_sub(plan.codes.latches);
    if let Some(draft) = drafter
        .draft(plan, most_gates)?
        .filter(|draft| draft.wiring.size() <= size)
    {
        *best = draft;
    }
    Ok(())
}

/// Changes the plan a little at a time.
fn improve(drafter: &mut Drafter, best: &mut Draft) -> Result<(), Error> {
    let (mut random, mut failures) = (Rng::with_seed(1), 0);
    while drafter.work < EFFORT && failures < PATIENCE * best.wiring.size() {
        let mut plan = Plan {
            noise: NOISE,
            ..best.plan.clone()
        };
        let (outputs, latches, size) = (plan.order.len(), plan.codes.latches, best.wiring.size());
        match random.u8(..4) {
            0 | 1 if plan.codes.can_mutate() => plan.codes.mutate(&mut random),
            2 if outputs > 1 => plan
                .order
                .swap(random.usize(..outputs), random.usize(..outputs)),
            _ => plan.seeds[random.usize(..outputs + latches)] = random.u64(..),
        }
        attempt(drafter, plan, best)?;
        failures = if best.wiring.size() < size {
            0
        } else {
            failures + 1
        };
    }
    Ok(())
}
