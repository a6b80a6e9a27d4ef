//! `mucert suite`.

mod commands;
mod comparisons;
mod corpus;
mod losses;
mod stopped;
mod synthesis;
