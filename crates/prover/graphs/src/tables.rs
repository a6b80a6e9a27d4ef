//! Large tables, whose allocation fails with a message.

use mucert_inputs::{Error, limits};

/// An empty table with room for `entries`.
pub fn table<T>(entries: usize) -> Result<Vec<T>, Error> {
    let mut table = Vec::new();
    limits::reserve(&mut table, entries)?;
    Ok(table)
}

/// Reads some numbers only to bring their entries into the cache. These loads do not wait for each
/// other, as they would between the branches of a search.
#[inline]
pub fn fetch(numbers: impl Iterator<Item = u32>) {
    std::hint::black_box(numbers.fold(0, u32::wrapping_add));
}
