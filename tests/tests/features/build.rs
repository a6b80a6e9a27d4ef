//! Builds of `mucert-check`, unoptimised and in one target folder.

use crate::vectors::Vector;
use mucert_tests::{Outcome, programs, root};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Mutex;
use std::{env, fs};

#[derive(Clone)]
pub struct Build {
    name: String,
    features: BTreeSet<String>,
    /// It holds the program, and nothing else.
    folder: PathBuf,
}

impl Build {
    /// What a user gets who names no features.
    pub fn full() -> Self {
        Build::with("default")
    }

    /// The build with only these features, which have commas between them.
    pub fn with(features: &str) -> Self {
        // Cargo writes each build to the same file, so one is made at a time.
        static MADE: Mutex<BTreeMap<String, Build>> = Mutex::new(BTreeMap::new());
        let mut made = MADE.lock().expect("no build has failed");
        let build = made.entry(features.to_owned());
        build.or_insert_with(|| Build::make(features)).clone()
    }

    fn make(name: &str) -> Self {
        // A target folder of their own, lest the other tests find a checker that lacks features.
        let target = Path::new(env!("CARGO_TARGET_TMPDIR")).with_file_name("features");
        let mut cargo = Command::new(env!("CARGO"));
        cargo
            .args([
                "build",
                "--package",
                "mucert-check",
                "--no-default-features",
            ])
            .args(["--features", name])
            .args(["--message-format", "json-render-diagnostics"])
            .arg("--target-dir")
            .arg(&target);
        let messages = Outcome::of(cargo.current_dir(root())).exits(0).stdout;
        let artifact = messages
            .lines()
            .map(|line| serde_json::from_str::<serde_json::Value>(line).unwrap())
            .find(|message| message["executable"].is_string())
            .expect("cargo names the program");
        let mut features: BTreeSet<String> =
            serde_json::from_value(artifact["features"].clone()).unwrap();
        features.remove("default");

        let program = Path::new(artifact["executable"].as_str().unwrap());
        let folder = target.join("programs").join(name);
        let kept = folder.join(program.file_name().unwrap());
        if folder.exists() {
            fs::remove_dir_all(&folder).unwrap();
        }
        fs::create_dir_all(&folder).unwrap();
        // A copy could not be run while a child of another thread still has it open for writing.
        fs::rename(program, kept).unwrap();
        Build {
            name: name.to_owned(),
            features,
            folder,
        }
    }

    /// The features that were asked for.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The features that Cargo turned on.
    pub fn features(&self) -> &BTreeSet<String> {
        &self.features
    }

    pub fn command(&self) -> Command {
        Command::new(self.folder.join("mucert-check"))
    }

    /// Runs a vector's script, in which `mucert-check` is this build.
    pub fn run(&self, vector: &Vector) -> Outcome {
        let inherited = env::var_os("PATH").unwrap_or_default();
        let first = [self.folder.clone(), programs().to_owned()];
        let path = env::join_paths(first.into_iter().chain(env::split_paths(&inherited)));
        let mut shell = Command::new("bash");
        shell
            .args(["-c", &vector.script])
            .env("PATH", path.unwrap());
        Outcome::of(shell.current_dir(&vector.folder))
    }
}
