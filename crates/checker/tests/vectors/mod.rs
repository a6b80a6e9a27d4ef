//! The test vectors in `certs/accepted` and `certs/rejected`.
//!
//! They are made here, without a prover, and `MUCERT_WRITE_VECTORS=1` stores new ones.
//! A stored vector must never change: it stands for the certificates in users' archives.

mod compare;
mod games;
mod linear;
mod nets;
mod synthesis;
mod translation;

use crate::support::Forgery;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

struct Vector {
    name: &'static str,
    /// The verdict, or the reason for rejection.
    outcome: &'static str,
    arguments: String,
    files: Vec<(&'static str, Vec<u8>)>,
}

fn vector(name: &'static str, outcome: &'static str, forgery: Forgery) -> Vector {
    let input = match &forgery.input {
        text if text.starts_with("des") => "model.aut",
        text if text.starts_with("<pnml") => "net.pnml",
        text if text.contains("---") => "model.fsm",
        _ => "game.pg",
    };
    let files = vec![
        ("claim.cert", forgery.bytes()),
        (input, forgery.input.into()),
    ];
    Vector {
        name,
        outcome,
        arguments: format!("claim.cert {input}"),
        files,
    }
}

impl Vector {
    fn is_accepted(&self) -> bool {
        matches!(self.outcome, "holds" | "fails")
    }

    fn option(mut self, option: &str) -> Self {
        self.arguments += &format!(" {option}");
        self
    }

    fn file(mut self, name: &'static str, text: &str) -> Self {
        self.files.push((name, text.into()));
        self.option(name)
    }

    fn damaged(mut self, damage: impl FnOnce(&mut Vec<u8>)) -> Self {
        damage(&mut self.files[0].1);
        self
    }
}

fn folder(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("../../certs")
        .join(name)
}

/// Compares the stored vectors with these, then runs the checker on each.
fn run(name: &str, vectors: [Vec<Vector>; 6]) {
    let writing = std::env::var_os("MUCERT_WRITE_VECTORS").is_some();
    let keep = |path: PathBuf, content: &[u8]| {
        if writing {
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(&path, content).unwrap();
        }
        assert_eq!(fs::read(&path).unwrap(), content, "{path:?}");
    };
    let mut index = String::from("folder\targuments\texit\toutcome\n");
    for Vector {
        name: case,
        outcome,
        arguments,
        files,
    } in vectors.into_iter().flatten()
    {
        let here = folder(name).join(case);
        files
            .iter()
            .for_each(|(file, content)| keep(here.join(file), content));
        let mut checker = Command::new(env!("CARGO_BIN_EXE_mucert-check"));
        let output = checker
            .args(arguments.split(' '))
            .current_dir(here)
            .output()
            .unwrap();
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        let code = if name == "rejected" {
            assert!(
                stderr.starts_with(&format!("rejected ({outcome}): ")),
                "{case}: {stderr}"
            );
            assert!(!stdout.contains("certified"), "{case}");
            3
        } else {
            assert!(
                stdout.ends_with(&format!("\ncertified: {outcome}\n")),
                "{case}: {stdout}{stderr}"
            );
            i32::from(outcome == "fails")
        };
        assert_eq!(output.status.code(), Some(code), "{case}");
        index += &format!("{case}\t{arguments}\t{code}\t{outcome}\n");
    }
    keep(folder(name).join("index.tsv"), index.as_bytes());
}

#[test]
fn accepted_vectors_give_their_verdicts() {
    run(
        "accepted",
        [
            games::accepted(),
            translation::accepted(),
            linear::accepted(),
            compare::accepted(),
            synthesis::accepted(),
            nets::accepted(),
        ],
    );
}

#[test]
fn each_rejected_vector_is_rejected_for_its_own_reason() {
    run(
        "rejected",
        [
            games::rejected(),
            translation::rejected(),
            linear::rejected(),
            compare::rejected(),
            synthesis::rejected(),
            nets::rejected(),
        ],
    );
}
