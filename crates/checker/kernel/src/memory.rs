//! Large tables, which fail with an error where a `Vec` would abort.

use crate::Exhausted;

/// The most positions, or moves between them, that a check stores. So 32 bits can number them.
pub const MOST_STORED: usize = 2_000_000_000;

/// Makes room for `more` entries in a large table.
pub fn reserve<T>(table: &mut Vec<T>, more: usize) -> Result<(), Exhausted> {
    table.try_reserve(more).map_err(|_| Exhausted::Memory)
}

/// Appends to a large table.
#[inline]
pub fn push<T>(table: &mut Vec<T>, entry: T) -> Result<(), Exhausted> {
    if table.len() == table.capacity() {
        reserve(table, 1)?;
    }
    table.push(entry);
    Ok(())
}

/// A large table with `value` in each entry.
pub fn filled<T: Clone>(value: T, entries: usize) -> Result<Vec<T>, Exhausted> {
    // `vec!` aborts on failure, so try first. It is worth it: `vec!` leaves zeroed pages untouched.
    let mut trial = Vec::<T>::new();
    reserve(&mut trial, entries)?;
    drop(std::hint::black_box(trial));
    Ok(vec![value; entries])
}

/// A count of stored positions or moves, in 32 bits.
#[inline]
pub(crate) fn stored(count: usize) -> Result<u32, Exhausted> {
    let fits = count <= MOST_STORED;
    fits.then_some(count as u32).ok_or(Exhausted::Positions)
}
