//! The reader of extended HOA.

mod acceptance;
pub mod body;
mod expression;
pub mod header;
pub mod tokens;
