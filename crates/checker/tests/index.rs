//! The index of the stored archive, for tests that forge one.

use sha2::{Digest, Sha256};
use std::fs;
use std::path::Path;

/// The columns of a claim's line.
pub const MODEL: usize = 4;
pub const FORMULA: usize = 5;
pub const DATA: usize = 6;
pub const CERTIFICATE: usize = 7;
/// The lines of a claim that holds and has data, of one that fails, and of the two games.
pub const HOLDS: usize = 2;
pub const FAILS: usize = 3;
pub const MAX: usize = 4;
pub const MIN: usize = 5;

/// The lines before the checksum, split into columns.
pub type Index = Vec<Vec<String>>;

/// Edits the index in a folder as a forger would, who puts the checksum right.
pub fn forge(folder: &Path, edit: impl FnOnce(&mut Index)) {
    let text = fs::read_to_string(folder.join("index.txt")).unwrap();
    let split = |line: &str| line.split('\t').map(str::to_owned).collect();
    let mut index: Index = text.lines().map(split).collect();
    index.pop();
    edit(&mut index);
    let body: String = index.iter().map(|line| line.join("\t") + "\n").collect();
    let text = format!("{body}checksum\t{:x}\n", Sha256::digest(&body));
    fs::write(folder.join("index.txt"), text).unwrap();
}
