//! Both programs end to end, a module for each subject. To run one subject:
//!
//! ```text
//! cargo test -p mucert-tests --test product suite::
//! ```

#[allow(dead_code, reason = "the checker's own tests use the rest")]
#[path = "../../../crates/checker/tests/index.rs"]
mod index;

mod archives;
mod cases;
mod commands;
mod compare;
mod corpus;
mod defaults;
mod designs;
mod documentation;
mod examples;
mod explain;
mod files;
mod limits;
mod linear;
mod meaning;
mod nets;
mod release;
mod replacing;
mod suite;
mod synthesis;
mod warnings;
