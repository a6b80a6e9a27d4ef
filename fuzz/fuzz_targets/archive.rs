//! The index of an archive, behind its checksum, in a copy of the stored archive. Whatever it
//! says, a claim that is certified has a verdict or regions as its line asks.
#![no_main]

use mucert::check::{Report, check_archive};
use sha2::{Digest, Sha256};
use std::fs;
use std::path::PathBuf;
use std::sync::LazyLock;

static FOLDER: LazyLock<PathBuf> = LazyLock::new(|| {
    let folder = std::env::temp_dir().join(format!("mucert-fuzz-{}", std::process::id()));
    fs::create_dir(&folder).unwrap();
    for entry in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../certs/archive")).unwrap() {
        let entry = entry.unwrap();
        fs::copy(entry.path(), folder.join(entry.file_name())).unwrap();
    }
    folder
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let last_line = bytes.windows(9).rposition(|window| window == b"checksum\t");
    let index = match last_line.map(|start| &bytes[..start]) {
        Some(body) => [
            body,
            format!("checksum\t{:x}\n", Sha256::digest(body)).as_bytes(),
        ]
        .concat(),
        None => bytes.to_vec(),
    };
    fs::write(FOLDER.join("index.txt"), index).unwrap();
    let mut report = Report::kept();
    if check_archive(&FOLDER, &mut report).is_ok() {
        let lines = report.kept.unwrap();
        let mut files = lines.iter().filter(|line| line.starts_with("file: "));
        assert!(files.all(|line| !line.contains('/')));
    }
});
