//! What the controller has to remember. States that one behaviour suits are merged into a *mode*.
//!
//! The states are placed as a play meets them, each in the first mode that can take it, together
//! with all merges that this entails. Merging narrows what a mode may do, but leaves every choice
//! open that it can.

use super::sets::{Set, Sets};
use mucert_inputs::{Error, Specification};
use std::collections::VecDeque;

/// The work on decision diagrams that merging may spend: at once, and for each option of a state
/// that is placed.
const HEAD_START: u64 = 1_000_000;
const ALLOWANCE: u64 = 250;
/// The cost of merging two classes, besides their sets.
const PAIR: u64 = 20;

/// Where a step leads. `None` is any state from which every word is accepted.
pub(super) type Target = Option<u32>;

/// Disjoint sets of letters, each with its target. For all inputs, some outputs make a letter.
pub(super) type Options = Vec<(Target, Set)>;

pub(super) struct Machine {
    /// Mode 0 is the first. There is none if the start accepts every word.
    pub modes: Vec<Options>,
    /// The mode of each state that a play can reach.
    pub mode_of: Vec<Target>,
}

impl Machine {
    pub fn new(
        specification: &Specification,
        labels: &[Vec<Set>],
        permitted: &[Vec<bool>],
        sets: &mut Sets,
    ) -> Result<Self, Error> {
        let is_free = free_states(specification, labels, permitted, sets)?;
        let mut classes = Vec::new();
        for (index, state) in specification.states().iter().enumerate() {
            let edges = state
                .edges
                .iter()
                .zip(&labels[index])
                .zip(&permitted[index]);
            let options =
                edges
                    .filter(|&(_, is_permitted)| *is_permitted)
                    .map(|((edge, &label), _)| {
                        (
                            Some(edge.target).filter(|&target| !is_free[target as usize]),
                            label,
                        )
                    });
            let options = sets.by_tag(&Vec::from_iter(options))?;
            classes.push(Class {
                parent: index as u32,
                is_mode: false,
                members: 1,
                options,
                letters: None,
            });
        }
        let mut merger = Merger {
            classes,
            modes: Vec::new(),
            unchecked: VecDeque::new(),
            trail: Vec::new(),
            budget: HEAD_START,
            sets,
        };
        if !is_free[specification.header().start] {
            merger.place(specification.header().start as u32)?;
        }
        merger.close()?;
        merger.into_machine()
    }

    /// The machine without the modes that some choice of outputs never reaches.
    pub fn restricted(&self, is_reached: &[bool]) -> Self {
        let mut count = 0..;
        let numbers = is_reached
            .iter()
            .map(|&is_kept| is_kept.then(|| count.next()).flatten());
        let numbers: Vec<Target> = numbers.collect();
        let kept = self
            .modes
            .iter()
            .zip(is_reached)
            .filter(|&(_, is_kept)| *is_kept);
        Machine {
            modes: Vec::from_iter(kept.map(|(options, _)| renumbered(options, &numbers))),
            mode_of: Vec::from_iter(self.mode_of.iter().map(|&mode| numbers[mode? as usize])),
        }
    }
}

/// The states from which every word takes only permitted transitions.
fn free_states(
    specification: &Specification,
    labels: &[Vec<Set>],
    permitted: &[Vec<bool>],
    sets: &mut Sets,
) -> Result<Vec<bool>, Error> {
    let mut sources = vec![Vec::new(); labels.len()];
    let (mut is_free, mut bound) = (vec![true; labels.len()], Vec::new());
    for (index, state) in specification.states().iter().enumerate() {
        let live = (0..state.edges.len()).filter(|&at| labels[index][at] != Set::EMPTY);
        if live.clone().all(|at| permitted[index][at]) && sets.union(&labels[index])? == Set::ALL {
            live.for_each(|at| sources[state.edges[at].target as usize].push(index));
        } else {
            bound.push(index);
        }
    }
    while let Some(state) = bound.pop() {
        is_free[state] = false;
        bound.append(&mut sources[state]);
    }
    Ok(is_free)
}

/// A state in a forest of merged states. Only a root's other fields count.
#[derive(Clone)]
struct Class {
    parent: u32,
    is_mode: bool,
    members: usize,
    /// Each target stands for its class.
    options: Options,
    /// The union of the options, once it is known.
    letters: Option<Set>,
}

struct Merger<'a> {
    classes: Vec<Class>,
    modes: Vec<u32>,
    /// Modes whose options into modes may not cover all inputs.
    unchecked: VecDeque<u32>,
    /// The classes as they were before the merge at hand.
    trail: Vec<(u32, Class)>,
    budget: u64,
    sets: &'a mut Sets,
}

impl Merger<'_> {
    /// Places states until each mode has, for all inputs, an option that leads to a mode.
    fn close(&mut self) -> Result<(), Error> {
        while let Some(mode) = self.unchecked.pop_front() {
            let (mut uncovered, mut others) = (Set::ALL, Vec::new());
            for (target, set) in self.options(self.find(mode))? {
                let inputs = self.sets.some_outputs(set)?;
                match target.filter(|&class| !self.classes[class as usize].is_mode) {
                    Some(state) => others.push((self.sets.size(inputs), state, inputs)),
                    None => uncovered = self.sets.minus(uncovered, inputs)?,
                }
            }
            others.sort_by(|one, other| other.0.total_cmp(&one.0));
            let before = self.letters(self.find(mode))?;
            for (_, state, inputs) in others {
                // A mode that is narrowed waits in the queue again.
                if self.letters(self.find(mode))? != before {
                    break;
                } else if self.sets.and(uncovered, inputs)? != Set::EMPTY {
                    self.place(self.find(state))?;
                    uncovered = self.sets.minus(uncovered, inputs)?;
                }
            }
        }
        Ok(())
    }

    fn place(&mut self, state: u32) -> Result<(), Error> {
        if self.classes[state as usize].is_mode {
            return Ok(());
        }
        self.budget += ALLOWANCE * self.classes[state as usize].options.len() as u64;
        for index in 0..self.modes.len() {
            let (mode, before) = (self.modes[index], self.sets.work);
            if self.budget == 0 {
                break;
            }
            let is_merged = self.find(mode) == mode && self.merge(mode, state)?;
            self.budget = self.budget.saturating_sub(1 + self.sets.work - before);
            let trail = std::mem::take(&mut self.trail);
            if is_merged {
                let changed = trail.iter().map(|&(class, _)| class);
                let changed = changed.filter(|&class| self.classes[class as usize].is_mode);
                self.unchecked.extend(changed);
                return Ok(());
            }
            for (class, old) in trail.into_iter().rev() {
                self.classes[class as usize] = old;
            }
        }
        self.classes[state as usize].is_mode = true;
        self.modes.push(state);
        self.unchecked.push_back(state);
        Ok(())
    }

    /// Merges two classes, and the targets that must follow. If that fails, the trail undoes it.
    fn merge(&mut self, one: u32, other: u32) -> Result<bool, Error> {
        let (mut pending, before) = (VecDeque::from([(one, other)]), self.sets.work);
        while let Some((one, other)) = pending.pop_front() {
            let (one, other) = (self.find(one), self.find(other));
            if one == other {
                continue;
            } else if self.sets.work - before > self.budget || !self.may_agree(one, other)? {
                return Ok(false);
            }
            let weight = |class: u32| {
                (
                    self.classes[class as usize].is_mode,
                    self.classes[class as usize].members,
                )
            };
            let (root, child) = match weight(one) >= weight(other) {
                true => (one, other),
                false => (other, one),
            };
            for class in [root, child] {
                self.trail
                    .push((class, self.classes[class as usize].clone()));
            }
            self.classes[child as usize].parent = root;
            self.classes[root as usize].members += self.classes[child as usize].members;
            self.sets.work += PAIR;
            let Some(options) = self.common_options(root, child, &mut pending)? else {
                return Ok(false);
            };
            let root = &mut self.classes[root as usize];
            (root.options, root.letters) = (options, None);
        }
        Ok(true)
    }

    /// Whether the two have, for all inputs, some outputs in common.
    fn may_agree(&mut self, one: u32, other: u32) -> Result<bool, Error> {
        let (one, other) = (self.letters(one)?, self.letters(other)?);
        let both = self.sets.and(one, other)?;
        Ok(self.sets.some_outputs(both)? == Set::ALL)
    }

    /// What both may do. Targets that differ are made to merge only where the inputs need that.
    fn common_options(
        &mut self,
        one: u32,
        other: u32,
        pending: &mut VecDeque<(u32, u32)>,
    ) -> Result<Option<Options>, Error> {
        let (mut common, mut clashes, theirs) = (Vec::new(), Vec::new(), self.options(other)?);
        for (own, set) in self.options(one)? {
            for (their, both) in self
                .sets
                .each(&theirs, |sets, letters| sets.and(set, letters))?
            {
                match own.zip(their).filter(|_| own != their) {
                    Some(targets) => clashes.push((targets, both)),
                    None => common.push((own.or(their), both)),
                }
            }
        }
        let mut uncovered = Set::ALL;
        for &(_, set) in &common {
            let inputs = self.sets.some_outputs(set)?;
            uncovered = self.sets.minus(uncovered, inputs)?;
        }
        // Two modes were kept apart for a reason, so merging those is tried last.
        clashes.sort_by_key(|&((a, b), _)| {
            [a, b].map(|class| self.classes[class as usize].is_mode) == [true; 2]
        });
        for ((own, their), set) in clashes {
            let inputs = self.sets.some_outputs(set)?;
            if self.sets.and(uncovered, inputs)? != Set::EMPTY && self.may_agree(own, their)? {
                uncovered = self.sets.minus(uncovered, inputs)?;
                common.push((Some(own), set));
                pending.push_back((own, their));
            }
        }
        Ok((uncovered == Set::EMPTY).then_some(common))
    }

    /// The options of a class, with one for each class that is a target.
    fn options(&mut self, class: u32) -> Result<Options, Error> {
        let options = self.classes[class as usize].options.iter();
        let options = options.map(|&(target, set)| (target.map(|state| self.find(state)), set));
        self.sets.by_tag(&Vec::from_iter(options))
    }

    fn letters(&mut self, class: u32) -> Result<Set, Error> {
        let class = &mut self.classes[class as usize];
        if let Some(letters) = class.letters {
            return Ok(letters);
        }
        let all = Vec::from_iter(class.options.iter().map(|&(_, letters)| letters));
        Ok(*class.letters.insert(self.sets.union(&all)?))
    }

    fn find(&self, mut state: u32) -> u32 {
        while self.classes[state as usize].parent != state {
            state = self.classes[state as usize].parent;
        }
        state
    }

    fn into_machine(mut self) -> Result<Machine, Error> {
        let (mut numbers, mut roots) = (vec![None; self.classes.len()], Vec::new());
        for root in self.modes.iter().map(|&mode| self.find(mode)) {
            if numbers[root as usize].is_none() {
                numbers[root as usize] = Some(roots.len() as u32);
                roots.push(root);
            }
        }
        let mut modes = Vec::new();
        for root in roots {
            modes.push(renumbered(&self.options(root)?, &numbers));
        }
        let states = 0..self.classes.len() as u32;
        let mode_of = Vec::from_iter(states.map(|state| numbers[self.find(state) as usize]));
        Ok(Machine { modes, mode_of })
    }
}

/// The options whose target has a new number, or needs none.
fn renumbered(options: &Options, numbers: &[Target]) -> Options {
    let renumber = |&(target, set): &(Target, Set)| match target {
        Some(old) => Some((Some(numbers[old as usize]?), set)),
        None => Some((None, set)),
    };
    options.iter().filter_map(renumber).collect()
}
