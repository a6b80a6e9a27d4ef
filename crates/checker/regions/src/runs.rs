//! Sequences of steps, with repeat counts.

use crate::lemmas::{list, number};
use mucert_format::{Bits, Failure, Reason};
use mucert_nets::{Link, Net, TransitionId};

/// Some steps, which are taken several times over.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Block {
    /// Each is an index into the transitions that the node allows.
    pub steps: Vec<u32>,
    /// How often they are taken.
    pub times: i64,
}

impl Block {
    /// Reads the blocks of a run at a node that allows so many transitions.
    pub(crate) fn read_all(bits: &mut Bits, among: usize) -> Result<Vec<Self>, Failure> {
        list(bits, |bits| {
            let steps = list(bits, |bits| Ok(bits.choice(among.max(2))? as u32))?;
            let times = number(bits)? + 1;
            Ok(Block { steps, times })
        })
    }
}

/// Fires at least one step from a marking. It rejects if any step of the run is not enabled.
///
/// From the second round of a block on, each round adds the same to each place: nothing if the block
/// resets the place. A guard is an interval. So if it holds in the second round and in the last one, it
/// holds in those between, which are skipped.
pub fn fire_run(
    net: &Net,
    among: &[TransitionId],
    run: &[Block],
    marking: &mut [i64],
) -> Result<(), Failure> {
    let fault = |what: String| Reason::NoSuchMove.because(format!("a run {what}"));
    if run.is_empty() || (run.iter()).any(|block| block.steps.is_empty() || block.times < 1) {
        return Err(fault("has a part without steps".into()));
    }
    for block in run {
        let mut transitions = Vec::new();
        for &step in &block.steps {
            let id = among.get(step as usize);
            transitions.push(net.transition(*id.ok_or_else(|| fault("has no such step".into()))?));
        }
        let round = |marking: &mut [i64]| {
            for transition in &transitions {
                if !transition.is_enabled(|place| marking[place.0 as usize]) {
                    return Err(fault(format!(
                        "fires {}, which is not enabled",
                        transition.id
                    )));
                }
                for link in &transition.links {
                    let tokens = &mut marking[link.place.0 as usize];
                    *tokens = link.after(*tokens)?;
                }
            }
            Ok(())
        };
        round(marking)?;
        if block.times == 1 {
            continue;
        }
        let links = transitions.iter().flat_map(|transition| &transition.links);
        let mut first =
            Vec::from_iter(links.map(|link| (link.place, marking[link.place.0 as usize])));
        first.sort_unstable();
        first.dedup();
        round(marking)?;
        if block.times == 2 {
            continue;
        }
        for (place, before) in first {
            let tokens = &mut marking[place.0 as usize];
            let skipped = i128::from(*tokens - before) * i128::from(block.times - 3);
            *tokens = match i128::from(*tokens) + skipped {
                ..0 => return Err(fault("repeats steps until tokens are lacking".into())),
                after => i64::try_from(after).map_err(|_| Link::too_many())?,
            };
        }
        round(marking)?;
    }
    Ok(())
}
