//! The files of an archive, and their hashes.
//!
//! A file is opened only if the folder's own listing shows it as a plain file, so no name in
//! the index can lead out of the folder. The folder must not change during the check.

use crate::{Failure, Reason};
use mucert_text::{Error, read_all, unreadable};
use sha2::{Digest, Sha256};
use std::collections::BTreeSet;
use std::fs::{self, DirEntry, File};
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};

pub const INDEX: &str = "index.txt";

/// What Git, macOS, Windows and KDE leave in a folder, in lower case.
const LITTER: [&[&str]; 4] = [
    &[".git", ".gitattributes", ".gitignore", ".gitkeep"],
    &[".ds_store", ".appledouble", "__macosx", "icon\r"],
    &["thumbs.db", "ehthumbs.db", "desktop.ini"],
    &[".directory"],
];

pub struct Folder {
    pub path: PathBuf,
    /// The plain files. Litter is not among them, so no claim can rest on it.
    pub present: BTreeSet<String>,
    /// What was tolerated so far.
    pub remarks: BTreeSet<String>,
}

impl Folder {
    pub fn list(path: &Path) -> Result<Self, Failure> {
        let shown = path.to_string_lossy();
        let entries = fs::read_dir(path).and_then(Iterator::collect);
        let entries: Vec<DirEntry> = entries.map_err(unreadable(&shown))?;
        let has_index = |folder: &Path| folder.join(INDEX).exists();
        let inner = entries.iter().map(DirEntry::path);
        if !has_index(path)
            && let Some(inner) = inner.filter(|path| has_index(path)).min()
        {
            let inner = inner.display();
            let detail = format!("{shown} has no {INDEX}, but {inner} has: give --archive that");
            return Err(Reason::Missing.because(detail));
        }
        let (mut present, mut remarks) = (BTreeSet::new(), BTreeSet::new());
        for entry in &entries {
            let name = entry.file_name().to_string_lossy().into_owned();
            let kind = entry.file_type().map_err(unreadable(&name))?;
            if is_litter(&name) && (kind.is_file() || kind.is_dir()) {
                remarks.insert(format!("tolerated: {name}, which was not read"));
            } else if name.is_ascii() && kind.is_file() {
                present.insert(name);
            } else {
                let detail = format!("{name} is not a plain file with an ASCII name");
                return Err(Reason::Unexpected.because(detail));
            }
        }
        Ok(Folder {
            path: path.to_owned(),
            present,
            remarks,
        })
    }

    /// The index, with a line feed for each CRLF.
    pub fn index(&mut self) -> Result<Vec<u8>, Failure> {
        let bytes = self.bytes(INDEX)?;
        let kept = (0..bytes.len()).filter(|&at| !bytes[at..].starts_with(b"\r\n"));
        let index: Vec<u8> = kept.map(|at| bytes[at]).collect();
        if index != bytes {
            self.tolerate_line_ends(INDEX);
        }
        Ok(index)
    }

    /// Parses a file that is named after its SHA-256.
    pub fn input<T>(
        &mut self,
        file: &str,
        parse: impl FnOnce(&mut dyn Read) -> Result<T, Error>,
    ) -> Result<T, Failure> {
        let (hash, _) = file.split_once('.').unwrap_or_default();
        self.pinned(file, hash, parse)
    }

    /// Parses a file that must have a `hash`, and hashes the bytes as they pass.
    pub fn pinned<T>(
        &mut self,
        file: &str,
        hash: &str,
        parse: impl FnOnce(&mut dyn Read) -> Result<T, Error>,
    ) -> Result<T, Failure> {
        let mut bytes = Hashing(self.file(file)?, Sha256::new());
        let parsed = parse(&mut bytes);
        io::copy(&mut bytes, &mut io::sink()).map_err(unreadable(file))?;
        let found = hex(bytes.1);
        if found != hash {
            let hashes = text_hashes(self.file(file)?).map_err(unreadable(file))?;
            if !hashes.is_some_and(|[own, lf, crlf]| own == found && (lf == hash || crlf == hash)) {
                let detail = format!("{file} was altered: its SHA-256 is not the one in {INDEX}");
                return Err(Reason::Altered.because(detail));
            }
            self.tolerate_line_ends(file);
        }
        Ok(parsed?)
    }

    pub fn bytes(&self, file: &str) -> Result<Vec<u8>, Failure> {
        Ok(read_all(file, self.file(file)?)?)
    }

    fn file(&self, file: &str) -> Result<File, Failure> {
        if !self.present.contains(file) {
            return Err(Reason::Missing.because(format!(
                "the archive has no {file}: it was removed, a shard was not merged, \
                 or `mucert suite` ended with an error"
            )));
        }
        Ok(File::open(self.path.join(file)).map_err(unreadable(file))?)
    }

    fn tolerate_line_ends(&mut self, file: &str) {
        let remark = format!("tolerated: the changed line ends of {file}");
        self.remarks.insert(remark);
    }
}

/// `._NAME` is where macOS keeps what it knows of a file, and `NAME:Zone.Identifier` Windows.
fn is_litter(name: &str) -> bool {
    let name = name.to_ascii_lowercase();
    let is_known = LITTER.concat().contains(&&name[..]);
    is_known || name.starts_with("._") || name.ends_with(":zone.identifier")
}

/// The hashes of a text as it is, with LF, and with CRLF. Every reader takes the three alike.
///
/// A file with a zero byte has none: in UTF-16 one more byte shifts the characters after it. Nor
/// has one with a lone CR, which is a line end of its own until a line feed follows.
fn text_hashes(file: File) -> io::Result<Option<[String; 3]>> {
    let [mut own, mut lf, mut crlf] = [(); 3].map(|()| Sha256::new());
    let (mut file, mut line) = (BufReader::new(file), Vec::new());
    while file.read_until(b'\n', &mut line)? > 0 {
        let ended = line.strip_suffix(b"\r\n").or(line.strip_suffix(b"\n"));
        let text = ended.unwrap_or(&line);
        if text.contains(&0) || text.contains(&b'\r') {
            return Ok(None);
        }
        own.update(&line);
        lf.update(text);
        crlf.update(text);
        if ended.is_some() {
            lf.update(b"\n");
            crlf.update(b"\r\n");
        }
        line.clear();
    }
    Ok(Some([own, lf, crlf].map(hex)))
}

fn hex(sha: Sha256) -> String {
    format!("{:x}", sha.finalize())
}

struct Hashing(File, Sha256);

impl Read for Hashing {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.0.read(buffer)?;
        self.1.update(&buffer[..count]);
        Ok(count)
    }
}
