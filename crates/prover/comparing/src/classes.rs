//! The classes of the states of two models, by the bisimulation that a relation contains.

use super::lts::{DIVERGENCE, Lts};
use super::refine::{Partition, refine};
use mucert_check::compare::{Relation, Step, TAU, Union};
use mucert_inputs::{Error, limits};
use mucert_solving::writer::BitString;

/// They are numbered in the order of their first states.
pub(super) struct Classes {
    /// The class of each state of the models.
    pub of: Vec<u32>,
    lts: Lts,
    partition: Partition,
    class_of_block: Vec<u32>,
    /// The lowest state of `lts` in each class. It is a bottom, and so has all the class's moves.
    lowest: Vec<u32>,
}

impl Classes {
    pub fn new(union: &Union, relation: Relation, parallel: bool) -> Result<Self, Error> {
        let (lts, mut of) = Lts::of_union(union, relation, parallel)?;
        let partition = refine(&lts, parallel)?;
        let (mut class_of_block, mut count) = (limits::filled(u32::MAX, partition.count())?, 0);
        for state in &mut of {
            let class = &mut class_of_block[partition.of[*state as usize] as usize];
            if *class == u32::MAX {
                (*class, count) = (count, count + 1);
            }
            *state = *class;
        }
        let mut lowest = limits::filled(0, partition.count())?;
        for (state, &block) in partition.of.iter().enumerate().rev() {
            lowest[class_of_block[block as usize] as usize] = state as u32;
        }
        Ok(Classes {
            of,
            lts,
            partition,
            class_of_block,
            lowest,
        })
    }

    pub fn count(&self) -> usize {
        self.lowest.len()
    }

    /// Replaces `moves` by those of a class, sorted. Divergence is a silent loop.
    pub fn moves(&self, class: u32, moves: &mut Vec<Step>) {
        let steps = self.lts.steps(self.lowest[class as usize]);
        moves.clear();
        moves.extend(steps.iter().map(|&Step { action, target }| Step {
            action: if action == DIVERGENCE { TAU } else { action },
            target: self.class_of_block[self.partition.of[target as usize] as usize],
        }));
        moves.sort_unstable();
        moves.dedup();
    }

    /// A passed silent step between two classes leads to a lower one.
    pub fn height(&self, class: u32) -> u32 {
        self.lowest[class as usize]
    }

    /// The round in which two classes were parted, unless they are one.
    pub fn parted(&self, first: u32, second: u32) -> Option<u32> {
        let block = |class: u32| self.partition.of[self.height(class) as usize];
        self.partition.parted(block(first), block(second))
    }
}

/// The classes of the states of LEFT and of RIGHT, as a certificate has them.
pub(super) fn class_bits(models: [&[u32]; 2]) -> BitString {
    let (mut bits, mut count) = (BitString::default(), 0);
    for classes in models {
        let mut next = 0;
        for &class in classes {
            bits.push(usize::from(class != next), 2);
            if class != next {
                bits.push(class as usize, count as usize + 1);
            }
            next = next.max(class + 1);
            count = count.max(next);
        }
    }
    bits
}
