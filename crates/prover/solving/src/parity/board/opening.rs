//! The first state of a board, which needs no predecessors.

use super::{Arena, Cell, FREE, NO_CHOICE, Stack};
use mucert_graphs::table;
use mucert_inputs::{Error, Player, limits};

/// Dead ends, and self-loops that their owner wins, are held but unsettled. The rest is free.
pub(in crate::parity) struct Opening {
    pub(super) cells: Vec<Cell>,
    pub(super) stacks: [Stack; 2],
    pub(super) size: u64,
}

impl Opening {
    pub fn new(arena: &impl Arena) -> Result<Self, Error> {
        let len = arena.len();
        limits::STATES.check(len as u64)?;
        let (mut cells, mut size) = (table(len)?, len as u64);
        let mut stacks = [Stack::new(len)?, Stack::new(len)?];
        cells.extend((0..len as u32).map(|v| {
            let (mut exits, mut loops) = (0, false);
            for successor in arena.successors(v) {
                loops |= successor == v;
                exits += u32::from(successor != v);
            }
            size += u64::from(exits);
            let owner = arena.owner(v);
            let state = if loops && Player::of(arena.priority(v)) == owner {
                stacks[owner as usize].push(v, owner, v)
            } else if exits == 0 {
                stacks[owner.other() as usize].push(v, owner.other(), NO_CHOICE)
            } else {
                FREE + owner as u32
            };
            Cell { state, exits }
        }));
        Ok(Opening {
            cells,
            stacks,
            size,
        })
    }
}
