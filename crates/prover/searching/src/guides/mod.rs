//! What steers a walk, and what shortens it. None of it bears on whether a strategy wins.
//!
//! | file | job |
//! |---|---|
//! | `goal.rs` | the markings that a walk is steered towards, and their distance |
//! | `aim.rs` | the goal that one walk has at each moment |
//! | `order.rs` | orders of transitions that know no goal |
//! | `plans.rs` | relaxed plans |
//! | `stubborn.rs` | stubborn sets |
//! | `bias.rs` | puts those together, and picks a transition |
//! | `slicing.rs` | drops from a path the steps that its goal does not need |

mod aim;
mod bias;
mod goal;
mod order;
mod plans;
mod slicing;
mod stubborn;

pub(crate) use bias::{Bias, Guides};
pub(crate) use goal::Goal;
pub(crate) use slicing::sliced;
