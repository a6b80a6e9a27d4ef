//! Lists stored end to end, such as the edges of each vertex.

use crate::{table, threads};
use mucert_inputs::{Error, limits};
use std::ops::Range;

/// An adjacency array: a list for each number from 0 on. Together they have at most as many
/// entries as a model may have transitions, so a place among all entries takes 32 bits.
#[derive(Debug)]
pub struct Adjacency<T = u32> {
    /// List `i` is `entries[offsets[i]..offsets[i + 1]]`.
    offsets: Vec<u32>,
    entries: Vec<T>,
}

impl<T> Default for Adjacency<T> {
    fn default() -> Self {
        Adjacency {
            offsets: vec![0],
            entries: Vec::new(),
        }
    }
}

impl<T: Copy> Adjacency<T> {
    /// No lists yet, and room for so many lists and entries.
    pub fn with_room(lists: usize, entries: usize) -> Result<Self, Error> {
        let (mut offsets, entries) = (table(lists + 1)?, table(entries)?);
        offsets.push(0);
        Ok(Adjacency { offsets, entries })
    }

    /// The number of lists.
    #[inline]
    pub fn len(&self) -> usize {
        self.offsets.len() - 1
    }

    /// Whether there is no list.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// One list.
    #[inline]
    pub fn of(&self, list: u32) -> &[T] {
        &self.entries[self.places(list)]
    }

    /// The entries of several lists in a row.
    #[inline]
    pub fn of_all(&self, lists: Range<usize>) -> &[T] {
        &self.entries[self.offsets[lists.start] as usize..self.offsets[lists.end] as usize]
    }

    /// The places of a list's entries among all.
    #[inline]
    pub fn places(&self, list: u32) -> Range<usize> {
        self.offsets[list as usize] as usize..self.offsets[list as usize + 1] as usize
    }

    /// The entry with which a list starts or, if it is empty, a later one. It suits
    /// [`fetch`](crate::fetch), as it does not branch on the length of the list.
    #[inline]
    pub fn entry_near(&self, list: u32) -> Option<&T> {
        self.entries.get(self.offsets[list as usize] as usize)
    }

    /// The lists in their order.
    #[inline]
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &[T]> {
        (self.offsets.windows(2)).map(|ends| &self.entries[ends[0] as usize..ends[1] as usize])
    }

    /// All entries, list after list.
    #[inline]
    pub fn entries(&self) -> &[T] {
        &self.entries
    }

    /// The entries at some places, each after the number of its list.
    #[inline]
    pub fn entries_at(&self, places: Range<usize>) -> impl Iterator<Item = (u32, &T)> {
        let ends = &self.offsets[1..];
        let mut list = ends.partition_point(|&end| end as usize <= places.start);
        let entries = self.entries[places.clone()].iter();
        entries.zip(places).map(move |(entry, place)| {
            while ends[list] as usize <= place {
                list += 1;
            }
            (list as u32, entry)
        })
    }

    /// All entries, to change or add to. What is added is the next list, once
    /// [`end_list`](Self::end_list) is called.
    #[inline]
    pub fn entries_mut(&mut self) -> &mut Vec<T> {
        &mut self.entries
    }

    /// Makes a list of the entries that were added since the last one.
    #[inline]
    pub fn end_list(&mut self) -> Result<(), Error> {
        limits::TRANSITIONS.check(self.entries.len() as u64)?;
        limits::push(&mut self.offsets, self.entries.len() as u32)
    }

    /// Adds a list.
    #[inline]
    pub fn push(&mut self, list: &[T]) -> Result<(), Error> {
        limits::reserve(&mut self.entries, list.len())?;
        self.entries.extend_from_slice(list);
        self.end_list()
    }

    /// Adds the lists of another array.
    pub fn append(&mut self, other: &Self) -> Result<(), Error> {
        limits::TRANSITIONS.check((self.entries.len() + other.entries.len()) as u64)?;
        limits::reserve(&mut self.offsets, other.len())?;
        limits::reserve(&mut self.entries, other.entries.len())?;
        let before = self.entries.len() as u32;
        (self.offsets).extend(other.offsets[1..].iter().map(|end| before + end));
        self.entries.extend_from_slice(&other.entries);
        Ok(())
    }

    /// Moves the last list to `list`, and tells whether there was one.
    pub fn pop_into(&mut self, list: &mut Vec<T>) -> Result<bool, Error> {
        let [.., start, end] = self.offsets[..] else {
            return Ok(false);
        };
        list.clear();
        limits::reserve(list, (end - start) as usize)?;
        list.extend(self.entries.drain(start as usize..));
        self.offsets.pop();
        Ok(true)
    }

    /// Removes all lists, and keeps their memory.
    #[inline]
    pub fn clear(&mut self) {
        self.offsets.truncate(1);
        self.entries.clear();
    }
}

impl<T: Copy + Default> Adjacency<T> {
    /// A stable counting sort: `pairs` has each entry after the number of its list. `keys` has just
    /// those numbers, in any order, as they are often cheaper to list alone.
    #[inline]
    pub fn grouped(
        lists: usize,
        keys: impl Iterator<Item = usize>,
        pairs: impl Iterator<Item = (usize, T)>,
    ) -> Result<Self, Error> {
        let mut array = Self::unfilled(lists, keys)?;
        fill(0, 0, &mut array.offsets[1..], &mut array.entries, pairs);
        Ok(array)
    }

    /// The same on up to so many threads, each of which reads all pairs and fills in one range of
    /// lists. So the result does not depend on their number.
    pub fn grouped_on_threads<I: Iterator<Item = (usize, T)>>(
        lists: usize,
        pairs: impl Fn() -> I + Sync,
        threads: usize,
    ) -> Result<Self, Error>
    where
        T: Send,
    {
        let mut array = Self::unfilled(lists, pairs().map(|(list, _)| list))?;
        let (free, room) = (&mut array.offsets[1..], &mut array.entries);
        fill_on_threads(0, free, room, &pairs, threads);
        Ok(array)
    }

    /// Until it is filled, list `i` starts at `offsets[i + 1]`. Filling moves that to its end.
    #[inline]
    fn unfilled(lists: usize, keys: impl Iterator<Item = usize>) -> Result<Self, Error> {
        let mut offsets = limits::filled(0_u32, lists + 1)?;
        let counts = &mut offsets[1..];
        keys.for_each(|list| counts[list] += 1);
        let mut total = 0;
        for count in counts {
            total += std::mem::replace(count, total);
        }
        let entries = limits::filled(T::default(), total as usize)?;
        Ok(Adjacency { offsets, entries })
    }
}

impl Adjacency {
    /// The predecessors of each vertex of a graph, in ascending order.
    pub fn reversed<I: Iterator<Item = u32>>(
        vertices: usize,
        successors: impl Fn(u32) -> I,
    ) -> Result<Self, Error> {
        let edges_from = |from| successors(from).map(move |to| (to as usize, from));
        let edges = || (0..vertices as u32).flat_map(edges_from);
        Self::grouped(vertices, edges().map(|(to, _)| to), edges())
    }
}

/// Fills in the lists from `first` on. `free` has the next place of each, and `room` starts at the
/// place `base`.
#[inline(always)]
fn fill<T>(
    first: usize,
    base: u32,
    free: &mut [u32],
    room: &mut [T],
    pairs: impl Iterator<Item = (usize, T)>,
) {
    pairs.for_each(move |(list, entry)| {
        if let Some(place) = free.get_mut(list.wrapping_sub(first)) {
            room[(*place - base) as usize] = entry;
            *place += 1;
        }
    });
}

/// Halves the room until each thread has its part.
fn fill_on_threads<T: Send, I: Iterator<Item = (usize, T)>>(
    first: usize,
    free: &mut [u32],
    room: &mut [T],
    pairs: &(impl Fn() -> I + Sync),
    threads: usize,
) {
    let base = free.first().copied().unwrap_or(0);
    if threads < 2 || free.len() < 2 {
        return fill(first, base, free, room, pairs());
    }
    let half = free.partition_point(|&start| ((start - base) as usize) < room.len() / 2);
    let (low, high) = free.split_at_mut(half.clamp(1, free.len() - 1));
    let (low_room, high_room) = room.split_at_mut((high[0] - base) as usize);
    let middle = first + low.len();
    threads::both(
        true,
        || fill_on_threads(first, low, low_room, pairs, threads / 2),
        || fill_on_threads(middle, high, high_room, pairs, threads / 2),
    );
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lists(array: &Adjacency) -> Vec<Vec<u32>> {
        array.iter().map(<[u32]>::to_vec).collect()
    }

    #[test]
    fn grouping_keeps_the_order_on_any_number_of_threads() {
        for count in [0, 1, 2, 9] {
            let key = |entry: u32| (entry * entry) as usize % count;
            let pairs = || (0..5 * count as u32).map(|entry| (key(entry), entry));
            let list = |list| pairs().filter_map(move |pair| (pair.0 == list).then_some(pair.1));
            let expected = Vec::from_iter((0..count).map(|index| Vec::from_iter(list(index))));
            let keys = pairs().map(|pair| pair.0);
            let grouped = Adjacency::grouped(count, keys, pairs()).unwrap();
            assert_eq!(lists(&grouped), expected);
            for threads in 1..=5 {
                let grouped = Adjacency::grouped_on_threads(count, pairs, threads).unwrap();
                assert_eq!(lists(&grouped), expected);
            }
        }
    }

    #[test]
    fn empty_lists_keep_their_numbers() {
        let (mut array, mut other) = (Adjacency::default(), Adjacency::default());
        for list in [&[][..], &[7, 8], &[]] {
            array.push(list).unwrap();
            other.push(list).unwrap();
        }
        array.append(&other).unwrap();
        let entries = Vec::from_iter(array.entries_at(1..4));
        assert_eq!(entries, [(1, &8), (4, &7), (4, &8)]);
        let (mut last, mut popped) = (Vec::new(), Vec::new());
        while array.pop_into(&mut last).unwrap() {
            popped.push(last.len());
        }
        assert_eq!((popped, array.len()), (vec![0, 2, 0, 0, 2, 0], 0));
    }
}
