//! The inputs, from text to what they mean.
#![allow(clippy::disallowed_methods, reason = "tests are not trusted")]

mod formula;
mod markings;
mod nets;
mod readers;
mod synthesis;
