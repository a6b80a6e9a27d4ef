//! What a limit is, those that several readers share, and allocation that fails with a message.

use crate::{Error, ErrorKind};
use mucert_kernel::Exhausted;
use mucert_kernel::memory::{self, MOST_STORED};

/// A bound on some measure of an input.
#[derive(Clone, Copy, Debug)]
pub struct Limit {
    name: &'static str,
    most: u64,
}

/// States of a model, or vertices of a game.
pub const STATES: Limit = Limit::new("states", 2_000_000_000);
/// Transitions of a model, or edges of a game.
pub const TRANSITIONS: Limit = Limit::new("transitions", 4_000_000_000);
/// Bytes in a line of a model, game or solution.
pub const LINE_LENGTH: Limit = Limit::new("bytes in a line", 1 << 28);
/// Bytes in a formula or a data specification.
pub const FORMULA_SIZE: Limit = Limit::new("bytes in a formula or specification", 1 << 23);
/// Positions, or moves between them, that the cycle check or one block of an engine stores.
pub const STORED_POSITIONS: Limit = Limit::new("stored positions or moves", MOST_STORED as u64);

impl Limit {
    /// A limit of `most` things, which messages call `name`.
    pub const fn new(name: &'static str, most: u64) -> Self {
        Limit { name, most }
    }

    /// The largest value allowed.
    pub const fn most(self) -> u64 {
        self.most
    }

    /// Fails, naming the limit, if `value` is past it.
    #[inline]
    pub fn check(self, value: u64) -> Result<(), Error> {
        if value > self.most {
            return Err(Error::new(ErrorKind::Limit, self.to_string()));
        }
        Ok(())
    }
}

impl std::fmt::Display for Limit {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "past the limit of {} {}", self.most, self.name)
    }
}

impl From<Exhausted> for Error {
    #[cold]
    fn from(cause: Exhausted) -> Self {
        let message =
            "out of memory: a large table does not fit. Allow more memory, or use a smaller input";
        match cause {
            Exhausted::Memory => Error::new(ErrorKind::Limit, message),
            Exhausted::Positions => Error::new(ErrorKind::Limit, STORED_POSITIONS.to_string()),
        }
    }
}

/// The error for a large table that cannot grow.
pub fn out_of_memory(_: std::collections::TryReserveError) -> Error {
    Exhausted::Memory.into()
}

/// Makes room for `more` entries in a large table.
pub fn reserve<T>(table: &mut Vec<T>, more: usize) -> Result<(), Error> {
    Ok(memory::reserve(table, more)?)
}

/// Appends to a large table.
#[inline]
pub fn push<T>(table: &mut Vec<T>, entry: T) -> Result<(), Error> {
    Ok(memory::push(table, entry)?)
}

/// A large table with `value` in each entry.
pub fn filled<T: Clone>(value: T, entries: usize) -> Result<Vec<T>, Error> {
    Ok(memory::filled(value, entries)?)
}
