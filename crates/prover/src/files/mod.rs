//! Reading the user's files and writing ours.

pub(crate) mod input;
pub(crate) mod output;
