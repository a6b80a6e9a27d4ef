//! Reads the user's files and writes ours. An output appears whole or not at all, and replaces
//! only what an earlier run wrote.
//!
//! | file | job |
//! |---|---|
//! | `input.rs` | opens a file or standard input |
//! | `decompression.rs` | expands it, with the feature `decompression` |
//! | `leftover.rs` | what must not outlive the process |
//! | `temporary.rs` | a file that gets its name when it is whole |
//! | `product.rs` | the kinds of file that we write, and how each is recognised |
//! | `output.rs` | checks the paths, and writes |

#[cfg(feature = "decompression")]
mod decompression;
pub mod input;
pub mod leftover;
pub mod output;
pub mod product;
pub mod temporary;
