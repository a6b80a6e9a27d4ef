//! A run may have millions of steps. It is told as single steps, repeats and at most one gap.

use mucert_regions::Block;

/// A repeat of at most so many steps in all is spelt out.
const SPELT: u128 = 15;

/// Two or more steps, which the evidence has as one.
pub(crate) struct Stretch {
    /// One if it is a repeat. Its steps are the net's transitions, by their index.
    pub blocks: Vec<Block>,
    pub length: u128,
    /// The number of the state after its first step. The others within it follow.
    pub first_number: u128,
}

impl Stretch {
    pub fn steps(&self) -> impl Iterator<Item = u32> {
        self.blocks.iter().flat_map(steps)
    }
}

pub(super) fn length(blocks: &[Block]) -> u128 {
    let own = |block: &Block| block.steps.len() as u128 * block.times as u128;
    blocks.iter().map(own).sum()
}

fn steps(block: &Block) -> impl Iterator<Item = u32> {
    (0..block.times).flat_map(|_| block.steps.iter().copied())
}

/// A run in pieces: `ends` steps or repeats from its start, as many from its end, and all between them.
pub(super) fn pieces(run: &[Block], ends: usize) -> Vec<Vec<Block>> {
    let is_repeat = |block: &Block| block.times > 1 && length(std::slice::from_ref(block)) > SPELT;
    let size = |block: &Block| match is_repeat(block) {
        true => 1,
        false => block.steps.len() * block.times as usize,
    };
    let gap = ends..run.iter().map(size).sum::<usize>().saturating_sub(ends);
    let (mut pieces, mut index) = (Vec::<Vec<Block>>::new(), 0..);
    let mut add = |steps: &[u32], times| {
        let index = index.next().unwrap_or_default();
        if index == gap.start || !gap.contains(&index) {
            pieces.push(Vec::new());
        }
        let piece = pieces.last_mut().expect("the first step starts a piece");
        match piece.last_mut() {
            Some(last) if last.times == 1 && times == 1 => last.steps.extend(steps),
            _ => piece.push(Block {
                steps: steps.to_vec(),
                times,
            }),
        }
    };
    for block in run {
        match is_repeat(block) {
            true => add(&block.steps, block.times),
            false => steps(block).for_each(|step| add(&[step], 1)),
        }
    }
    pieces
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_pieces_have_the_steps_of_the_run_and_long_repeats_stay_whole() {
        let block = |steps: &[u32], times| Block {
            steps: steps.to_vec(),
            times,
        };
        let run = [
            block(&[1, 2], 2),
            block(&[3], 100),
            block(&[4, 5, 6], 1),
            block(&[7, 8], 50),
        ];
        let flat = |blocks: &[Block]| Vec::from_iter(blocks.iter().flat_map(steps));
        for (ends, lengths) in [
            (1, &[1, 106, 100][..]),
            (3, &[1, 1, 1, 102, 1, 1, 100]),
            (9, &[1, 1, 1, 1, 100, 1, 1, 1, 100]),
        ] {
            let pieces = pieces(&run, ends);
            assert_eq!(flat(&pieces.concat()), flat(&run));
            assert_eq!(
                Vec::from_iter(pieces.iter().map(|piece| length(piece))),
                lengths
            );
        }
    }
}
