//! Finds reasons to doubt that a claim is the one that was meant. The checker says only whether it is
//! true as written. Nothing here is trusted, and no verdict or certificate depends on it.
//!
//! | file | job |
//! |---|---|
//! | `lint/` | what the texts, the labels and the shape of a model show |
//! | `vacuity.rs` | the parts of a property that do not matter, found by proving it without them |

pub mod lint;
pub mod vacuity;
