//! Items, sorted into buckets by block and by a key, so that the items of one bucket and the
//! buckets of one block can be listed at their own cost.

use mucert_inputs::{Error, limits};
use rustc_hash::FxHashMap;
use std::hash::Hash;

const NONE: u32 = u32::MAX;

/// Doubly linked lists of numbers, each number in at most one.
#[derive(Default)]
struct LinkedLists {
    /// For each list, its first member and its length.
    heads: Vec<(u32, u32)>,
    /// For each member, the one before it and the one after.
    links: Vec<[u32; 2]>,
}

fn grow<T: Clone>(table: &mut Vec<T>, index: u32, value: T) -> Result<(), Error> {
    if let Some(more) = (index as usize).checked_sub(table.len()) {
        limits::reserve(table, more + 1)?;
        table.resize(index as usize + 1, value);
    }
    Ok(())
}

impl LinkedLists {
    fn insert(&mut self, list: u32, member: u32) -> Result<(), Error> {
        grow(&mut self.heads, list, (NONE, 0))?;
        grow(&mut self.links, member, [NONE; 2])?;
        let (first, length) = self.heads[list as usize];
        self.heads[list as usize] = (member, length + 1);
        self.links[member as usize] = [NONE, first];
        if first != NONE {
            self.links[first as usize][0] = member;
        }
        Ok(())
    }

    /// Returns the length that is left.
    fn remove(&mut self, list: u32, member: u32) -> u32 {
        let ([before, after], head) = (self.links[member as usize], &mut self.heads[list as usize]);
        match before {
            NONE => head.0 = after,
            _ => self.links[before as usize][1] = after,
        }
        if after != NONE {
            self.links[after as usize][0] = before;
        }
        head.1 -= 1;
        head.1
    }

    fn head(&self, list: u32) -> (u32, u32) {
        self.heads.get(list as usize).copied().unwrap_or((NONE, 0))
    }

    fn members(&self, list: u32) -> impl Iterator<Item = u32> {
        let some = |member: u32| (member != NONE).then_some(member);
        std::iter::successors(some(self.head(list).0), move |&member| {
            some(self.links[member as usize][1])
        })
    }
}

/// No bucket is empty.
pub(super) struct Buckets<K> {
    numbers: FxHashMap<(u32, K), u32>,
    /// For each bucket, its block and its key.
    names: Vec<(u32, K)>,
    unused: Vec<u32>,
    bucket_of: Vec<u32>,
    items: LinkedLists,
    buckets: LinkedLists,
}

impl<K: Copy + Eq + Hash> Buckets<K> {
    pub fn new(items: usize) -> Result<Self, Error> {
        Ok(Buckets {
            numbers: FxHashMap::default(),
            names: Vec::new(),
            unused: Vec::new(),
            bucket_of: limits::filled(NONE, items)?,
            items: LinkedLists::default(),
            buckets: LinkedLists::default(),
        })
    }

    /// Takes an item out of its bucket, if it is in one.
    pub fn remove(&mut self, item: u32) -> Result<(), Error> {
        let bucket = std::mem::replace(&mut self.bucket_of[item as usize], NONE);
        if bucket != NONE && self.items.remove(bucket, item) == 0 {
            let name = self.names[bucket as usize];
            self.numbers.remove(&name);
            self.buckets.remove(name.0, bucket);
            limits::push(&mut self.unused, bucket)?;
        }
        Ok(())
    }

    /// Moves an item to the bucket of a block and a key.
    pub fn insert(&mut self, item: u32, block: u32, key: K) -> Result<(), Error> {
        self.remove(item)?;
        self.numbers.try_reserve(1).map_err(limits::out_of_memory)?;
        let spare = (self.unused.last().copied()).unwrap_or(self.names.len() as u32);
        let bucket = *self.numbers.entry((block, key)).or_insert(spare);
        if bucket == spare {
            self.unused.pop();
            grow(&mut self.names, bucket, (block, key))?;
            self.names[bucket as usize] = (block, key);
            self.buckets.insert(block, bucket)?;
        }
        self.bucket_of[item as usize] = bucket;
        self.items.insert(bucket, item)
    }

    pub fn find(&self, block: u32, key: K) -> Option<u32> {
        self.numbers.get(&(block, key)).copied()
    }

    pub fn bucket_of(&self, item: u32) -> u32 {
        self.bucket_of[item as usize]
    }

    pub fn count(&self, block: u32) -> u32 {
        self.buckets.head(block).1
    }

    pub fn buckets(&self, block: u32) -> impl Iterator<Item = u32> {
        self.buckets.members(block)
    }

    pub fn items(&self, bucket: u32) -> impl Iterator<Item = u32> {
        self.items.members(bucket)
    }
}
