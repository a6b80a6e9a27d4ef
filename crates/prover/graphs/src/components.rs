//! Strongly connected components, by a path-based search with an explicit stack.

use crate::tables::table;
use mucert_inputs::{Error, limits};

const UNSEEN: u32 = 0;
const FINISHED: u32 = u32::MAX;

/// Lists of vertices, stored end to end.
#[derive(Default)]
pub struct Lists {
    vertices: Vec<u32>,
    starts: Vec<usize>,
}

impl Lists {
    pub fn push(&mut self, list: &[u32]) -> Result<(), Error> {
        limits::push(&mut self.starts, self.vertices.len())?;
        limits::reserve(&mut self.vertices, list.len())?;
        self.vertices.extend_from_slice(list);
        Ok(())
    }

    /// Moves the last list to `list`, if there is one.
    pub fn pop_into(&mut self, list: &mut Vec<u32>) -> Result<bool, Error> {
        let Some(start) = self.starts.pop() else {
            return Ok(false);
        };
        list.clear();
        limits::reserve(list, self.vertices.len() - start)?;
        list.extend(self.vertices.drain(start..));
        Ok(true)
    }

    #[inline]
    pub fn get(&self, index: usize) -> &[u32] {
        let end = self.starts.get(index + 1).copied();
        &self.vertices[self.starts[index]..end.unwrap_or(self.vertices.len())]
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &[u32]> {
        (0..self.starts.len()).map(|index| self.get(index))
    }

    pub fn is_empty(&self) -> bool {
        self.starts.is_empty()
    }

    /// The length of all the lists together.
    pub fn total(&self) -> usize {
        self.vertices.len()
    }

    pub fn clear(&mut self) {
        self.vertices.clear();
        self.starts.clear();
    }
}

/// The tables of the search, kept so that a search costs only what it visits.
pub struct Search {
    /// `UNSEEN`, `FINISHED`, or one more than the place in `open`.
    numbers: Vec<u32>,
    open: Vec<u32>,
    /// The number of the first vertex of each open component.
    boundaries: Vec<u32>,
    /// Vertices, each with the index of its next edge.
    path: Vec<(u32, u32)>,
    finished: Vec<u32>,
}

impl Search {
    pub fn new(len: usize) -> Result<Self, Error> {
        Ok(Search {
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
        found: &mut Lists,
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

    #[inline]
    fn enter(&mut self, v: u32) {
        self.open.push(v);
        self.numbers[v as usize] = self.open.len() as u32;
        self.boundaries.push(self.open.len() as u32);
        self.path.push((v, 0));
    }

    #[inline]
    fn leave(&mut self, v: u32, found: &mut Lists) -> Result<(), Error> {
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
