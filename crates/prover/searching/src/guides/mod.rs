//! What steers a walk, and what shortens it. None of it bears on whether a strategy wins.

mod bias;
mod goal;
mod plans;
mod slicing;
mod stubborn;

pub(crate) use bias::{Bias, Guides};
pub(crate) use goal::Goal;
pub(crate) use slicing::sliced;
