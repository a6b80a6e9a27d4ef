//! Sweeps and single splits agree, wherever the one hands over to the other.

use super::{Lts, Partition, splits, sweeps::Sweeps};
use mucert_check::compare::{Step, TAU};
use std::collections::{BTreeMap, BTreeSet};

fn random_lts(seed: u64) -> Lts {
    let mut random = fastrand::Rng::with_seed(seed);
    let (mut lts, states, actions) = (
        Lts::with_room(0).unwrap(),
        random.u32(1..40),
        random.u32(1..4),
    );
    let (most, reach) = (random.usize(1..5), random.u32(1..=states));
    lts.is_silent = random.u8(..4) > 0;
    for state in 0..states {
        for _ in 0..random.usize(0..=most) + 20 * usize::from(random.u8(..) < 3) {
            let target = (state + states - random.u32(..=reach)) % states;
            let action = random.u32(..=actions).saturating_sub(random.u32(..2));
            if !lts.is_silent || action != TAU || target < state {
                lts.steps.entries_mut().push(Step { action, target });
            }
        }
        lts.steps.end_list().unwrap();
    }
    lts
}

/// Blocks, numbered in the order of their first states.
fn in_order<T: Ord>(blocks: impl IntoIterator<Item = T>) -> Vec<usize> {
    let mut numbers = BTreeMap::new();
    let number = |block| {
        let next = numbers.len();
        *numbers.entry(block).or_insert(next)
    };
    blocks.into_iter().map(number).collect()
}

/// Refinement by whole signatures: all the moves that inert steps lead to.
fn by_whole_signatures(lts: &Lts) -> Vec<usize> {
    let mut blocks = vec![0; lts.state_count()];
    loop {
        let mut signatures: Vec<BTreeSet<_>> = Vec::new();
        for (state, &own) in blocks.iter().enumerate() {
            let mut signature = BTreeSet::new();
            for step in lts.steps(state as u32) {
                match (step.action, blocks[step.target as usize]) {
                    entry if lts.is_silent && entry == (TAU, own) => {
                        signature.extend(signatures[step.target as usize].iter().copied());
                    }
                    entry => drop(signature.insert(entry)),
                }
            }
            signatures.push(signature);
        }
        let finer = in_order(blocks.iter().zip(signatures));
        if finer == blocks {
            return blocks;
        }
        blocks = finer;
    }
}

#[test]
fn any_number_of_sweeps_and_then_splits_give_the_coarsest_bisimulation() {
    for seed in 0..1500 {
        let lts = random_lts(seed);
        let expected = by_whole_signatures(&lts);
        for rounds in [0, 1, 2, usize::MAX] {
            let mut partition = Partition::new(lts.state_count()).unwrap();
            let mut sweeps = Sweeps::new(&lts, false).unwrap();
            if (0..rounds).all(|_| sweeps.round(&mut partition).unwrap().moved > 0) {
                splits::finish(&lts, &mut partition).unwrap();
            }
            assert_eq!(in_order(&partition.of), expected, "{seed}, {rounds}");
        }
    }
}
