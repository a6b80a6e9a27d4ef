//! From a table to a small circuit.
//!
//! The circuit is built so that evaluation with unknown values settles every row. So its proof needs
//! no cases beyond those of the table and the labels, whatever its gates are.
//!
//! | file | job |
//! |---|---|
//! | `netlist.rs` | gates, and their values in all rows |
//! | `separate.rs` | a signal that is true in some rows and false in others |
//! | `codes.rs` | values of the latches for each mode |
//! | `draft.rs` | one circuit, from codes and an order of work |
//! | `search.rs` | the smallest of many drafts |

mod codes;
mod draft;
mod netlist;
mod search;
mod separate;

pub(super) use search::{Design, design};
