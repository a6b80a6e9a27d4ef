//! A fair cycle within a component whose edges together are fair.

use mucert_check::linear::{Runs, Step, Tally};
use mucert_inputs::{Error, StateId, limits};

/// A state, and the index of the step from it.
pub(crate) type Hop = (StateId, u32);

/// Edges in a row, each as its step and the vertex that it leads to.
type Segment<'a> = Vec<(Step<'a>, u32)>;

/// What the searches share, so that each costs only as much as it visits.
pub(super) struct FairCycles {
    /// For each vertex, whether it is in the component, and whether it is visited.
    inside: Vec<bool>,
    seen: Vec<bool>,
}

impl FairCycles {
    pub fn new(vertices: usize) -> Result<Self, Error> {
        let (inside, seen) = (
            limits::filled(false, vertices)?,
            limits::filled(false, vertices)?,
        );
        Ok(FairCycles { inside, seen })
    }

    /// Goes from `start` to the nearest step that it still needs, until it needs none and is back.
    /// Each such step fulfils an until or grants a pair for good, so that ends.
    pub fn through(
        &mut self,
        runs: &Runs,
        component: &[u32],
        start: u32,
    ) -> Result<Vec<Hop>, Error> {
        component
            .iter()
            .for_each(|&vertex| self.inside[vertex as usize] = true);
        // What the shortest cycle lacks tells where to go first.
        let mut shortest = Tally::new(runs, start);
        let segment = self.nearest(runs, start, |_, target| target == start)?;
        segment.iter().for_each(|&(step, _)| shortest.add(step));
        let mut segment = self.onward(runs, &shortest, start, start)?;
        let (mut tally, mut cycle, mut at) = (Tally::new(runs, start), Vec::new(), start);
        loop {
            assert!(
                !segment.is_empty(),
                "a fair component has every step that a cycle needs"
            );
            for (step, target) in segment {
                limits::push(
                    &mut cycle,
                    (runs.vertices[at as usize].0, step.index as u32),
                )?;
                tally.add(step);
                at = target;
            }
            if at == start && tally.is_fair() {
                component
                    .iter()
                    .for_each(|&vertex| self.inside[vertex as usize] = false);
                return Ok(cycle);
            }
            segment = self.onward(runs, &tally, at, start)?;
        }
    }

    /// A path to a step that `tally` needs or, if there is none, to `home`.
    fn onward<'a>(
        &mut self,
        runs: &Runs<'a>,
        tally: &Tally,
        from: u32,
        home: u32,
    ) -> Result<Segment<'a>, Error> {
        let (grants, is_fair) = (tally.unmet(|pair| &pair.grants), tally.is_fair());
        self.nearest(runs, from, |step, target| match is_fair {
            true => target == home,
            false => fulfils(step, tally) || step.has(&grants),
        })
    }

    /// The shortest path in the component that ends with an edge that passes a test.
    fn nearest<'a>(
        &mut self,
        runs: &Runs<'a>,
        from: u32,
        is_goal: impl Fn(Step, u32) -> bool,
    ) -> Result<Segment<'a>, Error> {
        // Each has a vertex, the visit that led to it, and the edge taken from that.
        let (mut visits, mut done, mut last) = (vec![(from, 0, 0)], 0, None);
        self.seen[from as usize] = true;
        while let (Some(&(vertex, ..)), None) = (visits.get(done), last) {
            for (edge, (step, target)) in runs.edges(vertex).enumerate() {
                if !self.inside[target as usize] {
                    continue;
                } else if is_goal(step, target) {
                    last = Some((done, edge));
                    break;
                } else if !std::mem::replace(&mut self.seen[target as usize], true) {
                    limits::push(&mut visits, (target, done as u32, edge as u32))?;
                }
            }
            done += 1;
        }
        visits
            .iter()
            .for_each(|&(vertex, _, _)| self.seen[vertex as usize] = false);
        let mut segment = Vec::new();
        while let Some((visit, edge)) = last {
            let (vertex, before, taken) = visits[visit];
            segment.extend(runs.edges(vertex).nth(edge));
            last = (visit > 0).then_some((before as usize, taken as usize));
        }
        segment.reverse();
        Ok(segment)
    }
}

/// Whether a step would fulfil an until that all those of a tally postpone.
fn fulfils(step: Step, tally: &Tally) -> bool {
    let postponed = tally.postponed.as_ref();
    postponed.is_none_or(|untils| untils.iter().any(|until| !step.postpones(until)))
}
