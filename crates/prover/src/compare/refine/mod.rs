//! The coarsest strong or branching bisimulation, by partition refinement.
//!
//! A step is *inert* if it is silent, passed, and stays in its block. Any other gives its source a
//! *move*: its action and its target's block. A state without an inert step is a *bottom*. A block
//! is stable if each of its bottoms has all the moves that occur in it.
//!
//! Sweeps over all states settle most systems in a few rounds. On chains and ladders they need a
//! round for each state, so once they stop paying, blocks are split one at a time, at the cost of
//! the smaller part. Both together take O(m log m) steps, with hashing.
//!
//! | file | job |
//! |---|---|
//! | `partition.rs` | the blocks, and when each was split off |
//! | `register.rs`, `sweeps.rs` | rounds of signatures |
//! | `shelves.rs`, `tallies.rs`, `splits.rs` | one split at a time |

mod partition;
mod register;
mod shelves;
mod splits;
mod sweeps;
mod tallies;
#[cfg(test)]
mod tests;

use super::lts::Lts;
use mucert_inputs::Error;
pub(super) use partition::Partition;

/// Sweeps that move few states, before single splits take over. Preparing those costs about as much.
const PATIENCE: usize = 48;

pub(super) fn refine(lts: &Lts, parallel: bool) -> Result<Partition, Error> {
    let mut partition = Partition::new(lts.state_count())?;
    let mut sweeps = sweeps::Sweeps::new(lts, parallel)?;
    let mut idle = 0;
    while idle < PATIENCE {
        let visited = sweeps.active_count();
        match sweeps.round(&mut partition)? {
            0 => return Ok(partition),
            moved => idle += usize::from(64 * moved < visited),
        }
    }
    drop(sweeps);
    splits::finish(lts, &mut partition)?;
    Ok(partition)
}
