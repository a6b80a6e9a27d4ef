//! A map with any number of entries under a key, in the order in which they were added.

use std::borrow::Borrow;
use std::collections::HashMap;
use std::hash::Hash;

pub struct Multimap<K, V>(HashMap<K, Vec<V>>);

impl<K, V> Default for Multimap<K, V> {
    fn default() -> Self {
        Multimap(HashMap::new())
    }
}

impl<K: Hash + Eq, V> Multimap<K, V> {
    pub fn add(&mut self, key: K, entry: V) {
        self.0.entry(key).or_default().push(entry);
    }

    pub fn get<Q: Hash + Eq + ?Sized>(&self, key: &Q) -> &[V]
    where
        K: Borrow<Q>,
    {
        self.0.get(key).map_or(&[], Vec::as_slice)
    }
}
