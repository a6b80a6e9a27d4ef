//! Reading the user's files and writing ours.

pub(crate) mod design;
pub(crate) mod input;
mod members;
pub(crate) mod output;
