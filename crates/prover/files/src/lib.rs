//! Reading the user's files and writing ours.

pub mod input;
pub mod leftover;
mod members;
pub mod output;
pub mod product;
pub mod temporary;
