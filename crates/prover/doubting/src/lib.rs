//! Finds reasons to doubt that a claim is the one that was meant.

pub mod lint;
pub mod outline;
pub mod vacuity;
