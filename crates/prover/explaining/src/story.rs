//! The shape of the evidence in the model: the steps that all plays share, and how they end.
//!
//! A choice of the loser's within the formula does not make the evidence branch. So the walk
//! holds all positions that plays can be in, and goes on while they take one and the same step.

use super::evidence::{Evidence, Step};
use super::subject::Subject;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use std::collections::{HashMap, VecDeque};
use std::ops::Range;

/// Examples of how branching plays end are taken from so many positions after the fork.
const NEARBY: usize = 20_000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    /// No play goes beyond the last step.
    Trace,
    /// The steps from this index on repeat for ever.
    Lasso(usize),
    /// After the last step, plays take any of these.
    Branching(Vec<Step>),
    /// The steps go on beyond what was followed.
    Unfinished,
}

/// A way in which the loser loses, with a point of the evidence.
#[derive(Clone, Copy)]
pub(super) enum Ending {
    /// The loser has no move there.
    Stuck(u32),
    /// The point has the deciding priority of a cycle.
    Cycle(u32),
}

pub(super) struct Story {
    pub steps: Vec<Step>,
    /// For each step and for the end, the transitions before it. On a net, a step may stand for many.
    before: Vec<u128>,
    pub shape: Shape,
    /// The endings of the plays that last to the final step, cycles first, then nearest first.
    pub endings: Vec<Ending>,
}

impl Story {
    pub fn new(evidence: &Evidence, subject: &Subject) -> Self {
        let mut steps = Vec::new();
        let mut entered = vec![0];
        let mut earlier = HashMap::new();
        // For each point, 1 + the number of steps after which it was last visited.
        let mut visited = vec![0; evidence.points.len()];
        let mut shape = loop {
            if let Some(start) = earlier.insert(entered.clone(), steps.len()) {
                break Shape::Lasso(start);
            }
            let Some(onward) = onward(evidence, &entered, &mut visited, steps.len() + 1) else {
                break Shape::Unfinished;
            };
            let mut choices: Vec<Step> = onward.iter().map(|&(step, _)| step).collect();
            choices.dedup();
            match choices[..] {
                [] => break Shape::Trace,
                // Sets of positions may take exponentially long to repeat.
                [step] if steps.len() <= 4 * visited.len() => steps.push(step),
                _ => break Shape::Branching(choices),
            }
            entered = onward.into_iter().map(|(_, to)| to).collect();
            entered.sort_unstable();
            entered.dedup();
        };
        // The model may be in its loop before the formula is.
        while let Shape::Lasso(start @ 1..) = shape
            && steps.last() == Some(&steps[start - 1])
        {
            steps.pop();
            shape = Shape::Lasso(start - 1);
        }
        let endings = match shape {
            Shape::Unfinished => Vec::new(),
            Shape::Branching(_) => endings(evidence, subject, entered, NEARBY),
            _ => endings(evidence, subject, entered, usize::MAX),
        };
        Story::of((steps, shape), endings, subject)
    }

    pub fn of((steps, shape): (Vec<Step>, Shape), endings: Vec<Ending>, subject: &Subject) -> Self {
        let mut before = vec![0];
        for (index, &step) in steps.iter().enumerate() {
            before.push(before[index] + subject.length(step));
        }
        Story {
            steps,
            before,
            shape,
            endings,
        }
    }

    /// The number of transitions in some steps.
    pub fn length(&self, steps: Range<usize>) -> u128 {
        self.before[steps.end] - self.before[steps.start]
    }

    /// What a step is called: "3", or "3-1002" if it stands for several.
    pub fn number(&self, index: usize) -> String {
        match (self.before[index] + 1, self.before[index + 1]) {
            (first, last) if first == last => first.to_string(),
            (first, last) => format!("{first}-{last}"),
        }
    }
}

/// Such as "1 step" or "2 steps".
pub(super) fn step_count(count: u128) -> String {
    format!("{count} {}", if count == 1 { "step" } else { "steps" })
}

/// The steps that plays take next from `entered`, sorted, each with the point that it leads to.
fn onward(
    evidence: &Evidence,
    entered: &[u32],
    visited: &mut [usize],
    round: usize,
) -> Option<Vec<(Step, u32)>> {
    let (mut waiting, mut onward) = (entered.to_vec(), Vec::new());
    while let Some(index) = waiting.pop() {
        if std::mem::replace(&mut visited[index as usize], round) == round {
            continue;
        }
        for &taken in evidence.moves(index)? {
            match evidence.step(index, taken) {
                Some(step) => onward.push((step, taken.to)),
                None => waiting.push(taken.to),
            }
        }
    }
    onward.sort_unstable();
    Some(onward)
}

/// The dead ends and the cyclic components among the `most` points nearest to `starts`.
fn endings(evidence: &Evidence, subject: &Subject, starts: Vec<u32>, most: usize) -> Vec<Ending> {
    let mut graph = DiGraph::<u32, ()>::new();
    let mut nodes: HashMap<u32, NodeIndex> = HashMap::new();
    nodes.extend(starts.iter().map(|&start| (start, graph.add_node(start))));
    let (mut waiting, mut stuck) = (VecDeque::from(starts), Vec::new());
    while let Some(index) = waiting.pop_front() {
        let moves = evidence.moves(index);
        if moves.is_some_and(<[_]>::is_empty) {
            stuck.push(Ending::Stuck(index));
        }
        for taken in moves.unwrap_or_default() {
            if nodes.len() < most && !nodes.contains_key(&taken.to) {
                nodes.insert(taken.to, graph.add_node(taken.to));
                waiting.push_back(taken.to);
            }
            if let Some(&to) = nodes.get(&taken.to) {
                graph.add_edge(nodes[&index], to, ());
            }
        }
    }
    let mut components = kosaraju_scc(&graph);
    components.retain(|nodes| nodes.len() > 1 || graph.contains_edge(nodes[0], nodes[0]));
    let deciding = components.iter().filter_map(|nodes| {
        let points = nodes.iter().map(|&node| graph[node]);
        points.min_by_key(|&index| (-subject.rank(evidence.point(index)), index))
    });
    let mut deciding: Vec<u32> = deciding.collect();
    deciding.sort_unstable();
    let cycles = deciding.into_iter().map(Ending::Cycle);
    cycles.chain(stuck).collect()
}
