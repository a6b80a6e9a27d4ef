//! Shows by case splits that a player wins a node throughout a region.

pub mod analysis;
pub mod attempt;
pub mod circuit;
mod cubes;
mod gates;
mod rows;
pub mod solver;
mod trail;
pub mod unfolding;
