//! Large tables, whose allocation fails with a message.

use mucert_inputs::{Error, limits};

/// An empty table with room for `entries`.
pub fn table<T>(entries: usize) -> Result<Vec<T>, Error> {
    let mut table = Vec::new();
    limits::reserve(&mut table, entries)?;
    Ok(table)
}
