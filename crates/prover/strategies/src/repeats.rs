//! Finds the repeats in a path.

use crate::Steps;
use mucert_nets::TransitionId;

/// Longer rounds are not looked for.
const LONGEST: usize = 32;
/// A repeat that saves fewer steps costs more bits than it saves.
const WORTH: usize = 4;

/// The same run, with the steps that are taken once joined, and their repeats counted.
pub(crate) fn counted(run: Vec<Steps>) -> Vec<Steps> {
    let (mut all, mut once) = (Vec::new(), Vec::new());
    for steps in run {
        if steps.times == 1 {
            once.extend(steps.transitions);
        } else {
            count(&std::mem::take(&mut once), &mut all);
            all.push(steps);
        }
    }
    count(&once, &mut all);
    all
}

fn count(mut path: &[TransitionId], all: &mut Vec<Steps>) {
    while !path.is_empty() {
        let rounds = |length: usize| {
            let same = |round: &&[TransitionId]| **round == path[..length];
            (length, path.chunks_exact(length).take_while(same).count())
        };
        let mut repeats = (1..=LONGEST.min(path.len() / 2)).map(rounds);
        let repeat = repeats.find(|(length, times)| length * (times - 1) >= WORTH);
        let (length, times) = repeat.unwrap_or((1, 1));
        match all.last_mut() {
            Some(last) if last.times == 1 && times == 1 => last.transitions.push(path[0]),
            _ => all.push(Steps {
                transitions: path[..length].to_vec(),
                times: times as i64,
            }),
        }
        path = &path[length * times..];
    }
}
