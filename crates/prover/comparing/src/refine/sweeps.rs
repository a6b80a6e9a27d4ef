//! Rounds of refinement by the inductive signatures of Blom and van de Pol.
//!
//! A round sorts the states of each block into *parts*, lowest state first. The signature of a state
//! has its moves, and the parts that its inert steps lead to. It joins the latest of those if that has
//! the rest of its signature, and otherwise the part of the states with the same signature.
//!
//! A state is *clean* if the last round changed nothing that its signature rests on. The clean states
//! of a block stay together, and apart from the others, so they need no signature.

use super::part_table::PartTable;
use super::partition::{Partition, fingerprint};
use super::suspects::Suspects;
use crate::lts::Lts;
use mucert_check::compare::{Step, TAU};
use mucert_graphs::{Adjacency, table, threads};
use mucert_inputs::formula::Set;
use mucert_inputs::{Error, limits};
use rustc_hash::FxHashMap;
use std::hint::select_unpredictable;

/// The part of the clean states. It is below all others, which are counted from 1.
const CLEAN: u32 = 0;
/// In a signature, this with a part stands for an inert step.
const INERT: u32 = u32::MAX;
/// In a longer signature than this, sorting finds repeats sooner than searching does.
const FEW: usize = 16;
/// The states that one thread takes at a time, and those whose parts are fetched together.
const SHARE: usize = 1 << 15;
const BATCH: usize = 32;

#[derive(Clone, Copy, Default)]
struct Part {
    /// Its block, and after the round its new one.
    block: u32,
    size: u32,
}

/// What becomes of a block in one round.
#[derive(Clone, Copy, Default)]
struct Outcome {
    /// The number of its states that are not clean.
    dirty: u32,
    largest: u32,
    /// Whether it is settled where its clean states go.
    is_settled: bool,
}

/// What a round did.
pub(super) struct Round {
    /// The states that changed their block. With none, every block is stable.
    pub moved: usize,
    /// The states and steps that got a signature.
    pub work: usize,
}

pub(super) struct Sweeps<'a> {
    lts: &'a Lts,
    parallel: bool,
    suspects: Suspects,
    /// The first block that the last round made.
    first_new: u32,
    /// The states of this round that are not clean, ascending. All others have the part `CLEAN`.
    dirty: Vec<u32>,
    part_of: Vec<u32>,
    parts: Vec<Part>,
    part_table: PartTable,
    /// By part. Each is sorted, and empty unless there are inert steps.
    signatures: Adjacency<Step>,
    outcomes: Vec<Outcome>,
}

impl<'a> Sweeps<'a> {
    pub fn new(lts: &'a Lts, parallel: bool) -> Result<Self, Error> {
        Ok(Sweeps {
            lts,
            parallel,
            suspects: Suspects::everyone(lts.state_count())?,
            first_new: 0,
            dirty: table(lts.state_count())?,
            part_of: limits::filled(CLEAN, lts.state_count())?,
            parts: Vec::new(),
            part_table: PartTable::new(),
            signatures: Adjacency::default(),
            outcomes: Vec::new(),
        })
    }

    pub fn round(&mut self, partition: &mut Partition) -> Result<Round, Error> {
        self.part_table.restart(self.parts.len())?;
        self.parts.clear();
        self.parts.push(Part::default());
        self.signatures.clear();
        self.signatures.end_list()?;
        self.dirty.clear();
        match self.lts.is_silent {
            true => self.place_in_turn(partition)?,
            false => self.place_in_bulk(partition)?,
        }
        let mut work = 0;
        for &state in &self.dirty {
            self.parts[self.part_of[state as usize] as usize].size += 1;
            work += 1 + self.lts.steps(state).len();
        }
        self.first_new = partition.count() as u32;
        let leaving = self.number_parts(partition)?;
        let moved = self.move_states(partition, &leaving)?;
        if !moved.is_empty() {
            self.suspects.restart(self.lts, &moved)?;
        }
        let moved = moved.len();
        Ok(Round { moved, work })
    }

    /// Gives the states their new blocks, and returns those that moved.
    fn move_states(
        &mut self,
        partition: &mut Partition,
        leaving: &[[u32; 2]],
    ) -> Result<Vec<u32>, Error> {
        let mut moved = Vec::new();
        if !leaving.is_empty() {
            let is_left = Set::of(partition.count(), false, leaving.iter().map(|pair| pair[0]));
            let new: FxHashMap<u32, u32> = leaving.iter().map(|pair| (pair[0], pair[1])).collect();
            for (state, block) in (0..).zip(&mut partition.of) {
                if is_left.contains(*block) && self.part_of[state as usize] == CLEAN {
                    *block = new[block];
                    limits::push(&mut moved, state)?;
                }
            }
        }
        let mut count = moved.len();
        limits::reserve(&mut moved, self.dirty.len())?;
        moved.resize(count + self.dirty.len(), 0);
        for &state in &self.dirty {
            let part = std::mem::replace(&mut self.part_of[state as usize], CLEAN);
            let block = self.parts[part as usize].block;
            partition.of[state as usize] = block;
            moved[count] = state;
            count += usize::from(block >= self.first_new);
        }
        moved.truncate(count);
        Ok(moved)
    }

    /// A state that is alone in its block counts as clean too.
    #[inline]
    fn is_clean(&self, state: u32, partition: &Partition) -> bool {
        let (steps, block) = (self.lts.steps(state), partition.of[state as usize]);
        // A silent step into the block that this one has just left is a new move too.
        let left_behind = if block >= self.first_new {
            partition.parent(block)
        } else {
            u32::MAX
        };
        // Without branches, the cache misses of all steps overlap.
        let differs = |step: &Step| {
            let goal = partition.of[step.target as usize];
            let is_new = goal >= self.first_new;
            if !self.lts.is_silent {
                return is_new;
            }
            let is_passed = step.action == TAU;
            let below = select_unpredictable(is_passed, step.target, state);
            let is_dirty = self.part_of[below as usize] != CLEAN;
            let is_inert = is_passed & (goal == block);
            is_inert & is_dirty | !is_inert & (is_new | is_passed & (goal == left_behind))
        };
        let is_as_before = || {
            !steps
                .iter()
                .fold(false, |found, step| found | differs(step))
        };
        partition.size(block) == 1 || self.first_new > 0 && is_as_before()
    }

    /// Replaces `signature` by that of a state, without repeats. Returns the latest part in it.
    #[inline(always)]
    fn sign(&self, state: u32, partition: &Partition, signature: &mut Vec<Step>) -> u32 {
        let (steps, block) = (self.lts.steps(state), partition.of[state as usize]);
        let (mut latest, mut sieve) = (CLEAN, 0_u64);
        signature.clear();
        for &Step { action, target } in steps {
            let mut entry = (action, partition.of[target as usize]);
            if self.lts.is_silent && entry == (TAU, block) {
                entry = (INERT, self.part_of[target as usize]);
                latest = latest.max(entry.1);
            }
            let (action, target) = entry;
            let (step, place) = (
                Step { action, target },
                action.wrapping_mul(7).wrapping_add(target) % 64,
            );
            // A long list may keep some repeats until it is sorted.
            let mut recent = signature.iter().rev().take(FEW);
            if sieve >> place & 1 == 0 || !recent.any(|&known| known == step) {
                signature.push(step);
            }
            sieve |= 1 << place;
        }
        if signature.len() > FEW {
            signature.sort_unstable();
            signature.dedup();
        }
        latest
    }

    /// With inert steps, the part of a state rests on those of lower ones.
    fn place_in_turn(&mut self, partition: &Partition) -> Result<(), Error> {
        let mut signature = Vec::new();
        while let Some(state) = self.suspects.take() {
            if self.is_clean(state, partition) {
                continue;
            }
            let mut part = self.sign(state, partition, &mut signature);
            if part == CLEAN || !self.absorbs(part, &signature) {
                let block = partition.of[state as usize];
                part = self.part_with(block, sum(block, &signature), &mut signature)?;
            }
            self.part_of[state as usize] = part;
            self.dirty.push(state);
            self.suspects.add_above(state);
        }
        Ok(())
    }

    /// Without, the states are independent, so two threads work out their fingerprints.
    fn place_in_bulk(&mut self, partition: &Partition) -> Result<(), Error> {
        let (mut states, mut first, mut second) = (Vec::new(), Vec::new(), Vec::new());
        loop {
            states.clear();
            states.extend(std::iter::from_fn(|| self.suspects.take()).take(2 * SHARE));
            if states.is_empty() {
                return Ok(());
            }
            let (early, late) = states.split_at(states.len().min(SHARE));
            threads::both(
                self.parallel && !late.is_empty(),
                || self.fingerprints(late, partition, &mut second),
                || self.fingerprints(early, partition, &mut first),
            );
            first.append(&mut second);
            for (states, sums) in states.chunks(BATCH).zip(first.chunks(BATCH)) {
                self.part_table.fetch(sums);
                for (&state, &sum) in states.iter().zip(sums).filter(|&(_, sum)| *sum != 0) {
                    let block = partition.of[state as usize];
                    self.part_of[state as usize] = self.part_with(block, sum, &mut [])?;
                    self.dirty.push(state);
                }
            }
        }
    }

    /// Replaces `sums` by the fingerprints of some states. That of a clean one is 0.
    fn fingerprints(&self, states: &[u32], partition: &Partition, sums: &mut Vec<u128>) {
        // The other thread's list may share a cache line with this one.
        let (mut own, mut signature) = (std::mem::take(sums), Vec::new());
        own.clear();
        own.extend(states.iter().map(|&state| {
            if self.is_clean(state, partition) {
                return 0;
            }
            self.sign(state, partition, &mut signature);
            sum(partition.of[state as usize], &signature)
        }));
        *sums = own;
    }

    #[inline]
    fn absorbs(&self, part: u32, signature: &[Step]) -> bool {
        let has = |step| self.signatures.of(part).binary_search(step).is_ok();
        (signature.iter()).all(|step| (step.action, step.target) == (INERT, part) || has(step))
    }

    #[inline]
    fn part_with(&mut self, block: u32, sum: u128, signature: &mut [Step]) -> Result<u32, Error> {
        let next = self.parts.len() as u32;
        let part = self.part_table.number(sum, next)?;
        if part == next {
            signature.sort_unstable();
            self.signatures.push(signature)?;
            limits::push(&mut self.parts, Part { block, size: 0 })?;
        }
        Ok(part)
    }

    /// Makes a new block of every part but the largest of its block. Returns the blocks that their
    /// clean states leave, each with where these go.
    fn number_parts(&mut self, partition: &mut Partition) -> Result<Vec<[u32; 2]>, Error> {
        partition.next_round();
        let (mut leaving, more) = (Vec::new(), partition.count() - self.outcomes.len());
        limits::reserve(&mut self.outcomes, more)?;
        self.outcomes.resize(partition.count(), Outcome::default());
        for part in &self.parts {
            self.outcomes[part.block as usize] = Outcome::default();
        }
        for (number, part) in (0..).zip(&self.parts).skip(1) {
            let outcome = &mut self.outcomes[part.block as usize];
            outcome.dirty += part.size;
            if part.size > self.parts[outcome.largest as usize].size {
                outcome.largest = number;
            }
        }
        for number in 1..self.parts.len() {
            let Part { block, size, .. } = self.parts[number];
            let outcome = &mut self.outcomes[block as usize];
            if !std::mem::replace(&mut outcome.is_settled, true) {
                match partition.size(block) - outcome.dirty {
                    0 => {}
                    clean if clean >= self.parts[outcome.largest as usize].size => {
                        outcome.largest = CLEAN;
                    }
                    clean => {
                        limits::push(&mut leaving, [block, partition.split_off(block, clean)?])?
                    }
                }
            }
            if outcome.largest as usize != number {
                self.parts[number].block = partition.split_off(block, size)?;
            }
        }
        Ok(leaving)
    }
}

/// The fingerprint of a signature within its block.
#[inline]
fn sum(block: u32, signature: &[Step]) -> u128 {
    /// No step has this action.
    const BLOCK: u32 = u32::MAX - 2;
    let each = signature
        .iter()
        .map(|step| fingerprint(step.action, step.target));
    each.fold(fingerprint(BLOCK, block), u128::wrapping_add)
}
