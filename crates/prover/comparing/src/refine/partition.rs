//! Blocks of states, with their history.

use mucert_inputs::{Error, limits};

/// What is known of a block.
#[derive(Clone, Copy)]
struct Block {
    size: u32,
    /// The block that it was split off, and the round in which that happened.
    parent: u32,
    round: u32,
}

/// The largest part of a block keeps its number, so no state moves more than about log n times.
pub(crate) struct Partition {
    /// The block of each state.
    pub of: Vec<u32>,
    blocks: Vec<Block>,
    round: u32,
}

impl Partition {
    pub(super) fn new(states: usize) -> Result<Self, Error> {
        let (size, parent, round) = (states as u32, 0, 0);
        Ok(Partition {
            of: limits::filled(0, states)?,
            blocks: vec![Block {
                size,
                parent,
                round,
            }],
            round,
        })
    }

    pub fn count(&self) -> usize {
        self.blocks.len()
    }

    #[inline]
    pub(super) fn size(&self, block: u32) -> u32 {
        self.blocks[block as usize].size
    }

    #[inline]
    pub(super) fn parent(&self, block: u32) -> u32 {
        self.blocks[block as usize].parent
    }

    /// The splits of one round may rest only on those of earlier rounds.
    pub(super) fn next_round(&mut self) {
        self.round += 1;
    }

    /// A new block for `size` states of `parent`, which the caller moves.
    pub(super) fn split_off(&mut self, parent: u32, size: u32) -> Result<u32, Error> {
        self.blocks[parent as usize].size -= size;
        let round = self.round;
        let block = Block {
            size,
            parent,
            round,
        };
        limits::push(&mut self.blocks, block)?;
        Ok(self.blocks.len() as u32 - 1)
    }

    /// The round in which the states of two blocks were parted, unless the blocks are one.
    pub fn parted(&self, mut first: u32, mut second: u32) -> Option<u32> {
        let mut round = None;
        while first != second {
            let younger = self.blocks[first.max(second) as usize];
            (first, second) = (younger.parent, first.min(second));
            round = Some(younger.round);
        }
        round
    }
}

/// A set of moves is known by the sum of these. The self-check would notice two sets with one sum.
#[inline]
pub(super) fn fingerprint(action: u32, block: u32) -> u128 {
    let key = u64::from(action) << 32 | u64::from(block);
    let fold = |value: u64, factor: u64| {
        let product = u128::from(value) * u128::from(factor);
        product as u64 ^ (product >> 64) as u64
    };
    let low = fold(key ^ 0x243f_6a88_85a3_08d3, 0x9e37_79b9_7f4a_7c15);
    let high = fold(key ^ 0x1319_8a2e_0370_7344, 0xa409_3822_299f_31d1);
    u128::from(fold(low, high ^ 0x082e_fa98_ec4e_6c89)) << 64
        | u128::from(fold(high, low ^ 0x4528_21e6_38d0_1377))
}
