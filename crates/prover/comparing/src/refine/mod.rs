//! The coarsest strong or branching bisimulation, by partition refinement.
//!
//! A step is *inert* if it is silent, passed, and stays in its block. Any other gives its source a
//! *move*: its action and its target's block. A state without an inert step is a *bottom*. A block
//! is stable if each of its bottoms has all the moves that occur in it.
//!
//! Sweeps settle most systems in a few rounds. On chains and ladders they need a
//! round for each state, so once they stop paying, blocks are split one at a time, at the cost of
//! the smaller part. Both together take O(m log m) steps, with hashing.
//!
//! | file | job |
//! |---|---|
//! | `partition.rs` | the blocks, and when each was split off |
//! | `part_table.rs`, `suspects.rs`, `sweeps.rs` | rounds of signatures |
//! | `buckets.rs`, `counters.rs`, `splits.rs` | one split at a time |

mod buckets;
mod counters;
mod part_table;
mod partition;
mod splits;
mod suspects;
mod sweeps;
#[cfg(test)]
mod tests;

use super::lts::Lts;
use mucert_inputs::Error;
pub(super) use partition::Partition;

/// The work that sweeps which move few states may take, in passes over the system, before single
/// splits take over. Preparing those costs about as much.
const PATIENCE: usize = 12;

pub(super) fn refine(lts: &Lts, parallel: bool) -> Result<Partition, Error> {
    let mut partition = Partition::new(lts.state_count())?;
    let mut sweeps = sweeps::Sweeps::new(lts, parallel)?;
    let (size, mut idle) = (lts.state_count() + lts.step_count(), 0);
    while idle < PATIENCE * size {
        let round = sweeps.round(&mut partition)?;
        if round.moved == 0 {
            return Ok(partition);
        } else if 64 * round.moved < lts.state_count() {
            // Even an empty round passes over some tables.
            idle += round.work + size / 8;
        }
    }
    drop(sweeps);
    splits::finish(lts, &mut partition)?;
    Ok(partition)
}
