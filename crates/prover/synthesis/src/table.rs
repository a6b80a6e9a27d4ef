//! A machine as a table. Each row is a mode and a case of inputs, with the outputs that suit all
//! its steps. The circuit is built from the rows, and the certificate repeats their cases.

use super::machine::{Machine, Options, Target};
use super::sets::{Set, Sets};
use indexmap::IndexSet;
use mucert_inputs::synthesis::Literal;
use mucert_inputs::{Error, limits};
use rustc_hash::{FxBuildHasher, FxHashMap};

/// How far the inputs are split.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Grain {
    /// Until some outputs suit the whole case.
    Coarse,
    /// Until no input matters. That takes more rows, and leaves more freedom in each.
    Fine,
}

/// A tree of cases is a list of these: each split is followed by the tree for false, then for true.
#[derive(Clone, Copy)]
pub(super) enum Node {
    Split(usize),
    /// It has no row if everything is accepted after it.
    Leaf(Option<usize>),
}

/// What a row may still do: an index into `Table::choices`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Choice(u32);

impl Choice {
    pub const NONE: Choice = Choice(0);
}

pub(super) struct Row {
    pub mode: usize,
    pub inputs: Vec<Literal>,
    pub choice: Choice,
}

pub(super) struct Table {
    pub trees: Vec<Vec<Node>>,
    pub rows: Vec<Row>,
    /// Each has sets of outputs. One with a mode includes the outputs that need none.
    choices: IndexSet<Options, FxBuildHasher>,
    narrowed: FxHashMap<(Choice, usize), [Choice; 3]>,
}

impl Table {
    /// Returns `None` if that takes more than `most` cases.
    pub fn new(
        machine: &Machine,
        grain: Grain,
        most: usize,
        sets: &mut Sets,
    ) -> Result<Option<Self>, Error> {
        let mut table = Table {
            trees: Vec::new(),
            rows: Vec::new(),
            choices: IndexSet::from_iter([Vec::new()]),
            narrowed: FxHashMap::default(),
        };
        let mut cases = 0;
        for (mode, options) in machine.modes.iter().enumerate() {
            let (mut tree, mut waiting) = (Vec::new(), vec![(Vec::new(), options.clone())]);
            while let Some((inputs, options)) = waiting.pop() {
                let split = sets.first_input(options.iter().map(|&(_, letters)| letters));
                let lasting = match split.is_none() || grain == Grain::Coarse {
                    true => lasting(&options, sets)?,
                    false => Vec::new(),
                };
                if let Some(signal) = split.filter(|_| lasting.is_empty()) {
                    tree.push(Node::Split(signal));
                    for literal in [Literal::of(signal), !Literal::of(signal)] {
                        let inputs = [&inputs[..], &[literal]].concat();
                        waiting.push((inputs, sets.each_given(&options, literal)?));
                    }
                    continue;
                }
                cases += 1;
                if cases > most {
                    return Ok(None);
                }
                let has_row = !lasting.contains(&(None, Set::ALL));
                tree.push(Node::Leaf(has_row.then_some(table.rows.len())));
                if has_row {
                    let choice = table.choice(lasting);
                    limits::push(
                        &mut table.rows,
                        Row {
                            mode,
                            inputs,
                            choice,
                        },
                    )?;
                }
            }
            table.trees.push(tree);
        }
        Ok(Some(table))
    }

    /// What is left of a choice if an output is false, if it is true, and if it is not known.
    pub fn narrow(
        &mut self,
        choice: Choice,
        signal: usize,
        sets: &mut Sets,
    ) -> Result<[Choice; 3], Error> {
        if let Some(&known) = self.narrowed.get(&(choice, signal)) {
            return Ok(known);
        }
        let options = &self.choices[choice.0 as usize];
        let left = [
            sets.each_given(options, !Literal::of(signal))?,
            sets.each_given(options, Literal::of(signal))?,
            sets.each(options, |sets, set| sets.for_all(set, signal))?,
        ];
        let left = left.map(|options| self.choice(options));
        self.narrowed.insert((choice, signal), left);
        Ok(left)
    }

    /// Where a row leads once all outputs are settled, or might lead before that.
    pub fn target(&self, choice: Choice) -> Target {
        let targets = self.choices[choice.0 as usize]
            .iter()
            .map(|&(target, _)| target);
        targets.min().expect("a row always has an option")
    }

    /// The modes that a play reaches, if the rows have these targets.
    pub fn reached(&self, targets: &[Target]) -> Vec<bool> {
        let mut is_reached = vec![false; self.trees.len()];
        let mut waiting = Vec::from_iter((!is_reached.is_empty()).then_some(0));
        while let Some(mode) = waiting.pop() {
            if !std::mem::replace(&mut is_reached[mode], true) {
                let before = |mode| self.rows.partition_point(|row| row.mode < mode);
                let own = &targets[before(mode)..before(mode + 1)];
                waiting.extend(own.iter().flatten().map(|&next| next as usize));
            }
        }
        is_reached
    }

    fn choice(&mut self, options: Options) -> Choice {
        Choice(self.choices.insert_full(options).0 as u32)
    }
}

/// For each target, the outputs that suit all inputs and lead there, or to where all is accepted.
fn lasting(options: &Options, sets: &mut Sets) -> Result<Options, Error> {
    let free = options.iter().find(|(target, _)| target.is_none());
    let free = free.map_or(Set::EMPTY, |&(_, letters)| letters);
    sets.each(options, |sets, set| {
        let either = sets.or(set, free)?;
        sets.all_inputs(either)
    })
}
