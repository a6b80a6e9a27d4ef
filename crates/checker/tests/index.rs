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

/// The model of both claims about a property.
pub const MACHINE: &str = "6c68f8ee1cd10360dd8b78f5c29383eb31bdf544802f525fd371d94ea1405a86.aut";

/// A name of each kind that is ignored, and names that are close to one.
pub const LITTER: &str = ".git .gitattributes .gitignore .gitkeep .DS_Store .AppleDouble __MACOSX \
    Icon\r Thumbs.db ehthumbs.db desktop.ini Desktop.INI .directory ._index.txt ._é \
    index.txt:Zone.Identifier";
pub const NO_LITTER: &str =
    ".gitmodules .git.aut DS_Store Icon Thumbs.db.aut _.x x._ Zone.Identifier";

/// A file as it was archived, as it is found, and whether that is tolerated.
pub const LINE_ENDS: [(&str, &str, bool); 11] = [
    ("a\nb\n", "a\r\nb\r\n", true),
    ("a\r\nb\r\n", "a\nb\n", true),
    ("a\nb\n\nc", "a\r\nb\n\r\nc", true),
    ("a\r\nb\r\nc", "a\nb\r\nc", true),
    ("a\nb\r\n", "a\nb\n", false),
    ("a\nb\n", "a\r\nb", false),
    ("a\nb\n", "a\rb\r", false),
    ("%a b\n", "%a\r b\n", false),
    ("a\r\n", "a\r\r\n", false),
    ("a\rb\n", "a\rb\r\n", false),
    ("a\0\n\0b\0\n\0", "a\0\r\n\0b\0\r\n\0", false),
];

/// The lines before the checksum, split into columns.
pub type Index = Vec<Vec<String>>;

/// Stores a file under its right name, and returns that.
pub fn store(folder: &Path, content: impl AsRef<[u8]>) -> String {
    let name = format!("{:x}.txt", Sha256::digest(&content));
    fs::write(folder.join(&name), content).unwrap();
    name
}

/// Adds a line to the note, and has the index pin that.
pub fn add_to_note(folder: &Path, line: &str) {
    let note = fs::read_to_string(folder.join("README.txt")).unwrap() + line + "\n";
    let hash = format!("{:x}", Sha256::digest(&note));
    fs::write(folder.join("README.txt"), note).unwrap();
    forge(folder, |index| index[1][1] = hash);
}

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
