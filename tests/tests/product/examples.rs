//! The examples in `certs/`, as its README lists them.

use mucert_tests::{Outcome, Scratch, root};
use std::fs;

#[test]
fn stored_certificates_check_and_the_same_inputs_give_the_same_bytes() {
    let (here, certs) = (Scratch::empty(), root().join("certs"));
    let readme = fs::read_to_string(certs.join("README.md")).unwrap();
    let rows: Vec<&str> = readme
        .lines()
        .filter(|line| line.contains(".cert` |") || line.contains(".aag` |"))
        .collect();
    assert_eq!(rows.len(), 10);
    for row in rows {
        let cells: Vec<&str> = row
            .split('|')
            .map(|cell| cell.trim_matches([' ', '`']))
            .collect();
        let (stored, inputs, verdict) = (cells[1], cells[2].split(' '), cells[3]);
        let code = i32::from(verdict == "fails");
        let mut checker = here.command("mucert-check");
        Outcome::of(checker.current_dir(&certs).arg(stored).args(inputs.clone()))
            .exits(code)
            .prints(&format!("certified: {verdict}"));

        let command = if cells[2].ends_with(".pg") {
            "solve"
        } else if cells[2].contains("--equivalence") {
            "compare"
        } else if cells[2].ends_with(".ehoa") {
            "synthesize"
        } else {
            "prove"
        };
        let output_option = if stored.ends_with(".aag") {
            "--aag"
        } else {
            "-o"
        };
        let [first, second] = ["first", "second"].map(|output| {
            let mut prover = here.command("mucert");
            prover.current_dir(&certs).arg(command).args(inputs.clone());
            prover
                .arg(output_option)
                .arg(here.path(output))
                .arg("--force");
            Outcome::of(&mut prover).exits(code);
            here.read(output)
        });
        assert_eq!(first, second, "{stored}");
    }
}
