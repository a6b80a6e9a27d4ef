//! One circuit for a table. The outputs are built in turn, each within what those before it have
//! left open. They settle the next mode of each row, and so what the latches must become.

use super::codes::Codes;
use super::netlist::{Netlist, Word, get, set};
use super::separate::Separator;
use crate::aiger::Wiring;
use crate::machine::Target;
use crate::moore;
use crate::sets::Sets;
use crate::table::{Choice, Table};
use fastrand::Rng;
use mucert_inputs::synthesis::Literal;
use mucert_inputs::{Error, Specification};

/// The cost of building a signal, besides its rows and gates.
const SIGNAL: usize = 60;

/// All that a draft depends on, besides its table.
#[derive(Clone)]
pub(super) struct Plan {
    pub codes: Codes,
    /// The indices of the outputs, in the order in which they are built.
    pub order: Vec<usize>,
    /// A seed for each output, and then for each latch.
    pub seeds: Vec<u64>,
    pub noise: f32,
}

pub(super) struct Draft {
    pub plan: Plan,
    pub wiring: Wiring,
    /// The latches of the plan that the wiring has. Nothing depends on the others.
    pub latches: Vec<usize>,
    /// For each output, its values in the rows.
    pub columns: Vec<Vec<Word>>,
    pub targets: Vec<Target>,
    pub is_reached: Vec<bool>,
}

/// Makes drafts for one table.
pub(super) struct Drafter<'a> {
    specification: &'a Specification,
    pub table: Table,
    sets: &'a mut Sets,
    words: usize,
    /// The columns of the inputs, end to end.
    inputs: Vec<Word>,
    /// About the number of words and rows handled so far.
    pub work: u64,
}

impl<'a> Drafter<'a> {
    pub fn new(specification: &'a Specification, table: Table, sets: &'a mut Sets) -> Self {
        let (words, signals) = (table.rows.len() / 64 + 1, &specification.header().inputs);
        let mut inputs = vec![[0; 2]; words * signals.len()];
        for (index, row) in table.rows.iter().enumerate() {
            for literal in &row.inputs {
                let input = signals.partition_point(|&signal| signal < literal.signal());
                set(&mut inputs[input * words..], index, !literal.is_negated());
            }
        }
        Drafter {
            specification,
            table,
            sets,
            words,
            inputs,
            work: 0,
        }
    }

    pub fn plan(&self, codes: Codes) -> Plan {
        let outputs = self.specification.header().outputs.len();
        Plan {
            order: (0..outputs).collect(),
            seeds: (0..(outputs + codes.latches) as u64).collect(),
            codes,
            noise: 0.0,
        }
    }

    /// Codes that follow the inputs and outputs of a draft, or else what the rows are likely to do.
    pub fn following(&mut self, draft: Option<&Draft>) -> Result<Codes, Error> {
        let (modes, inputs) = (self.table.trees.len(), self.inputs.clone());
        let inputs = inputs.chunks(self.words);
        if let Some(Draft {
            columns, targets, ..
        }) = draft
        {
            return Ok(Codes::following(
                modes,
                inputs.chain(columns.iter().map(|column| &column[..])),
                targets,
            ));
        }
        let (choices, mut forced) = (self.choices(), Vec::new());
        for &signal in &self.specification.header().outputs {
            let left = self.narrow(&choices, signal)?;
            forced.extend(self.forced(&left));
        }
        let targets = Vec::from_iter(choices.iter().map(|&choice| self.table.target(choice)));
        Ok(Codes::following(
            modes,
            inputs.chain(forced.chunks(self.words)),
            &targets,
        ))
    }

    /// Gives up once it has built more than `most_gates`.
    pub fn draft(&mut self, plan: Plan, most_gates: usize) -> Result<Option<Draft>, Error> {
        let modes = Vec::from_iter(self.table.rows.iter().map(|row| Some(row.mode as u32)));
        let latches =
            (0..plan.codes.latches).flat_map(|latch| self.column(&modes, &plan.codes, latch));
        let sources = self.inputs.iter().copied().chain(latches).collect();
        let mut netlist = Netlist::new(self.words, sources);
        let draft = self.build(plan, &mut netlist, most_gates);
        self.work += netlist.work;
        draft
    }

    fn build(
        &mut self,
        plan: Plan,
        netlist: &mut Netlist,
        most_gates: usize,
    ) -> Result<Option<Draft>, Error> {
        let (signals, mut choices) = (&self.specification.header().outputs, self.choices());
        let rows = choices.len();
        let mut signal = |wanted: &[Word], index: usize| {
            let mut separator = Separator {
                netlist,
                random: &mut Rng::with_seed(plan.seeds[index]),
                noise: plan.noise,
                most_gates,
            };
            let literal = separator.signal(wanted)?;
            netlist.work += (SIGNAL + rows) as u64;
            Some((literal, netlist.finish(literal, wanted)))
        };
        let mut outputs = vec![Literal::FALSE; signals.len()];
        let mut columns = vec![Vec::new(); signals.len()];
        for &index in &plan.order {
            let left = self.narrow(&choices, signals[index])?;
            let default = plan.noise > 0.0 && plan.seeds[index] % 2 == 1;
            let Some(output) = settled(self.forced(&left), &left, default, |wanted| {
                signal(wanted, index)
            }) else {
                return Ok(None);
            };
            (outputs[index], columns[index]) = output;
            for (row, choice) in choices.iter_mut().enumerate() {
                *choice = left[row][get(&columns[index], row).map_or(2, usize::from)];
            }
        }
        let mut targets = Vec::from_iter(choices.iter().map(|&choice| self.table.target(choice)));
        let is_reached = self.table.reached(&targets);
        for (row, target) in self.table.rows.iter().zip(&mut targets) {
            *target = target.filter(|_| is_reached[row.mode]);
        }
        let next = |latch| {
            Some(
                signal(
                    &self.column(&targets, &plan.codes, latch),
                    signals.len() + latch,
                )?
                .0,
            )
        };
        let Some(latches) = (0..plan.codes.latches).map(next).collect() else {
            return Ok(None);
        };
        let mut whole = Wiring {
            inputs: self.specification.header().inputs.len(),
            latches,
            outputs,
            gates: std::mem::take(&mut netlist.gates),
        };
        if self.specification.header().is_moore {
            moore::disconnect_outputs(&mut whole);
        }
        let (wiring, latches) = whole.swept();
        Ok(Some(Draft {
            plan,
            wiring,
            latches,
            columns,
            targets,
            is_reached,
        }))
    }

    fn choices(&self) -> Vec<Choice> {
        self.table.rows.iter().map(|row| row.choice).collect()
    }

    /// What each row may still do if an output is false, true, or not known.
    fn narrow(&mut self, choices: &[Choice], signal: usize) -> Result<Vec<[Choice; 3]>, Error> {
        let narrow = |&choice| self.table.narrow(choice, signal, self.sets);
        choices.iter().map(narrow).collect()
    }

    /// The values of an output in the rows that leave it only one.
    fn forced(&self, left: &[[Choice; 3]]) -> Vec<Word> {
        let mut column = vec![[0; 2]; self.words];
        for (row, &[if_false, if_true, _]) in left.iter().enumerate() {
            if if_false == Choice::NONE || if_true == Choice::NONE {
                set(&mut column, row, if_false == Choice::NONE);
            }
        }
        column
    }

    /// The values of a latch, for rows that each have a mode or none.
    fn column(&self, modes: &[Target], codes: &Codes, latch: usize) -> Vec<Word> {
        let mut column = vec![[0; 2]; self.words];
        for (row, mode) in modes.iter().enumerate() {
            if let Some(mode) = mode {
                set(&mut column, row, codes.value(*mode, latch));
            }
        }
        column
    }
}

/// Builds an output. Some rows may have either value, but must know which: those that are left
/// without one get `default`, and the output is built again.
fn settled(
    mut wanted: Vec<Word>,
    left: &[[Choice; 3]],
    default: bool,
    mut build: impl FnMut(&[Word]) -> Option<(Literal, Vec<Word>)>,
) -> Option<(Literal, Vec<Word>)> {
    loop {
        let (literal, column) = build(&wanted)?;
        let is_unsettled =
            |&row: &usize| left[row][2] == Choice::NONE && get(&column, row).is_none();
        let unsettled = Vec::from_iter((0..left.len()).filter(is_unsettled));
        if unsettled.is_empty() {
            return Some((literal, column));
        }
        unsettled
            .into_iter()
            .for_each(|row| set(&mut wanted, row, default));
    }
}
