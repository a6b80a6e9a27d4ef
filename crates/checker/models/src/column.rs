//! The value of one state parameter in each state.

use mucert_text::{Error, limits};

/// For each state, the index of its value. Most parameters have so few that a byte holds one.
#[derive(Clone, Debug)]
pub enum Column {
    /// For up to 256 values.
    Narrow(Vec<u8>),
    /// For any number of values.
    Wide(Vec<u32>),
}

impl Column {
    /// An empty column for a parameter that lists so many values. With none, any index may follow.
    pub fn new(values: usize) -> Self {
        match values {
            1..=256 => Column::Narrow(Vec::new()),
            _ => Column::Wide(Vec::new()),
        }
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        match self {
            Column::Narrow(indices) => indices.len(),
            Column::Wide(indices) => indices.len(),
        }
    }

    /// The index in one state.
    #[inline]
    pub fn get(&self, state: usize) -> u32 {
        match self {
            Column::Narrow(indices) => indices[state].into(),
            Column::Wide(indices) => indices[state],
        }
    }

    /// Adds states. Each index is that of a listed value, if there are any.
    #[inline]
    pub fn extend(&mut self, more: impl ExactSizeIterator<Item = u32>) -> Result<(), Error> {
        match self {
            Column::Narrow(indices) => {
                limits::reserve(indices, more.len())?;
                indices.extend(more.map(|index| index as u8));
            }
            Column::Wide(indices) => {
                limits::reserve(indices, more.len())?;
                indices.extend(more);
            }
        }
        Ok(())
    }
}
