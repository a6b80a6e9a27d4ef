//! Archives whose inputs are not UTF-8. Commit 6e99e7d wrote those in `tests/release/encodings`.

use mucert_tests::{Scratch, root};
use std::fs;

#[test]
fn an_archive_with_marked_utf_16_opens_as_it_is() {
    let here = Scratch::copy_of("tests/release/encodings/utf-16");
    let checked = here.check(&["--archive", "."]).exits(0);
    checked.prints("checksum: 1266e1f8394e6cba671c77b47d58d2f8a1976a46ad6034130b2fd7cf767263f8");
}

/// Does what the manual says to the file that each error names.
#[test]
fn any_other_opens_once_its_inputs_are_converted() {
    let page = fs::read_to_string(root().join("docs/reference/archives.md")).unwrap();
    let (_, section) = page.split_once("\n## Converting an input\n").unwrap();
    let function = section.split("```").nth(1).unwrap().strip_prefix("sh");
    let here = Scratch::copy_of("tests/release/encodings/not-utf-8");
    let certificates = || here.shell("sha256sum *.cert").exits(0).stdout;
    let stored = certificates();
    for _ in 0..7 {
        let refused = here.check(&["--archive", "."]).exits(2);
        let error = refused
            .complains("\"Converting an input\" in docs/reference/archives.md")
            .stderr;
        let (_, error) = error.split_once("error: ").unwrap();
        let (file, _) = error.trim_start_matches("./").split_once(':').unwrap();
        let rows = section.lines().map(|row| row.replace("FILE", file));
        let command = rows.filter(|row| row.starts_with("| `")).find_map(|row| {
            let cells = Vec::from_iter(row.split('`'));
            let fits = error.contains(cells[1].trim_end_matches('…'));
            fits.then(|| cells[cells.len() - 2].to_owned())
        });
        here.shell(&format!("{}{}", function.unwrap(), command.unwrap()))
            .exits(0);
    }
    let checked = here.check(&["--archive", "."]).exits(0);
    checked.prints("archive: all 6 claims certified, 0 not as expected");
    assert_eq!(certificates(), stored);
}
