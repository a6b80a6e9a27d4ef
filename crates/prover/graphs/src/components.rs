//! Strongly connected components, by a path-based search with an explicit stack.

use crate::{Adjacency, table};
use mucert_inputs::{Error, limits};

const UNSEEN: u32 = 0;
const FINISHED: u32 = u32::MAX;

/// The tables of the search, kept so that a search costs only what it visits.
pub struct ComponentSearch {
    /// `UNSEEN`, `FINISHED`, or one more than the place in `open`.
    numbers: Vec<u32>,
    open: Vec<u32>,
    /// The number of the first vertex of each open component.
    boundaries: Vec<u32>,
    /// Vertices, each with the index of its next edge.
    path: Vec<(u32, u32)>,
    finished: Vec<u32>,
}

impl ComponentSearch {
    /// For a graph on the vertices `0..len`.
    pub fn new(len: usize) -> Result<Self, Error> {
        Ok(ComponentSearch {
            numbers: limits::filled(UNSEEN, len)?,
            open: table(len)?,
            boundaries: table(len)?,
            path: table(len)?,
            finished: table(len)?,
        })
    }

    /// Puts in `found` the components of two or more vertices that `roots` reach, each after those
    /// that it reaches. `edge(v, i)` is the `i`th successor of `v`. Returns the work done.
    pub fn run(
        &mut self,
        roots: &[u32],
        edge: impl Fn(u32, usize) -> Option<u32>,
        inside: impl Fn(u32) -> bool,
        found: &mut Adjacency,
    ) -> Result<u64, Error> {
        found.clear();
        for v in self.finished.drain(..) {
            self.numbers[v as usize] = UNSEEN;
        }
        let mut work = 0;
        for &root in roots {
            if self.numbers[root as usize] == UNSEEN && inside(root) {
                self.enter(root);
            }
            while let Some((v, index)) = self.path.last_mut() {
                work += 1;
                let Some(to) = edge(*v, *index as usize) else {
                    let v = *v;
                    self.leave(v, found)?;
                    continue;
                };
                *index += 1;
                if inside(to) {
                    match self.numbers[to as usize] {
                        UNSEEN => self.enter(to),
                        number => while self.boundaries.pop_if(|&mut b| b > number).is_some() {},
                    }
                }
            }
        }
        Ok(work)
    }

    /// All vertices of the last run, component by component, each after those that it reaches.
    pub fn finished(&self) -> &[u32] {
        &self.finished
    }

    /// All components of the last run in that order, given what it `found`. Each vertex that is in
    /// none of those is a component of its own.
    pub fn all<'a>(&'a self, found: &'a Adjacency) -> impl Iterator<Item = &'a [u32]> {
        let (mut rest, mut found) = (self.finished(), found.iter().peekable());
        std::iter::from_fn(move || {
            let first = rest.first()?;
            let larger = found.next_if(|component| component[0] == *first);
            rest.split_off(..larger.map_or(1, <[u32]>::len))
        })
    }

    #[inline]
    fn enter(&mut self, v: u32) {
        self.open.push(v);
        self.numbers[v as usize] = self.open.len() as u32;
        self.boundaries.push(self.open.len() as u32);
        self.path.push((v, 0));
    }

    #[inline]
    fn leave(&mut self, v: u32, found: &mut Adjacency) -> Result<(), Error> {
        self.path.pop();
        let number = self.numbers[v as usize];
        if self.boundaries.pop_if(|&mut b| b == number).is_some() {
            let first = number as usize - 1;
            if self.open.len() > first + 1 {
                found.push(&self.open[first..])?;
            }
            for member in self.open.drain(first..) {
                self.numbers[member as usize] = FINISHED;
                self.finished.push(member);
            }
        }
        Ok(())
    }
}
