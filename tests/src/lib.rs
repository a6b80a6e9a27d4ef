//! What the end-to-end tests share: the two programs, scratch folders and the corpus.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;
use std::{env, fs};

/// The root of the repository.
pub fn root() -> PathBuf {
    let tests = Path::new(env!("CARGO_MANIFEST_DIR"));
    tests.parent().expect("tests/ is in the root").to_owned()
}

/// The folder with both programs. They are built in the profile of the running test, or in the
/// one that `MUCERT_PROFILE` names.
pub fn programs() -> &'static Path {
    static FOLDER: LazyLock<PathBuf> = LazyLock::new(|| {
        let test = env::current_exe().expect("the test has a path");
        let mut folder = test
            .ancestors()
            .nth(2)
            .expect("it is in PROFILE/deps")
            .to_owned();
        if let Some(profile) = env::var_os("MUCERT_PROFILE") {
            folder.set_file_name(profile);
        }
        let profile = folder.file_name().filter(|name| *name != "debug");
        let mut build = Command::new(env!("CARGO"));
        build.args([
            "build",
            "--quiet",
            "--bin",
            "mucert",
            "--bin",
            "mucert-check",
        ]);
        build
            .arg("--profile")
            .arg(profile.unwrap_or(OsStr::new("dev")));
        build
            .arg("--target-dir")
            .arg(folder.parent().expect("it is in the target folder"));
        assert!(
            build
                .current_dir(root())
                .status()
                .expect("cargo runs")
                .success()
        );
        folder
    });
    &FOLDER
}

/// How a program ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outcome {
    /// The exit code, or -1 after a signal.
    pub code: i32,
    /// Standard output.
    pub stdout: String,
    /// Standard error.
    pub stderr: String,
}

impl Outcome {
    /// Runs a command to its end.
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().expect("the program starts");
        Outcome {
            code: output.status.code().unwrap_or(-1),
            stdout: String::from_utf8_lossy(&output.stdout).into_owned(),
            stderr: String::from_utf8_lossy(&output.stderr).into_owned(),
        }
    }

    /// Asserts the exit code.
    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, code, "{}{}", self.stdout, self.stderr);
        self
    }

    /// Asserts that standard output has `text`.
    #[track_caller]
    pub fn prints(self, text: &str) -> Self {
        assert!(self.stdout.contains(text), "no `{text}` in {self:#?}");
        self
    }

    /// Asserts that standard error has `text`.
    #[track_caller]
    pub fn complains(self, text: &str) -> Self {
        assert!(self.stderr.contains(text), "no `{text}` in {self:#?}");
        self
    }

    /// Standard error, without the hints that only the prover adds to an absent action.
    pub fn without_hints(&self) -> String {
        const ABSENT: &str = "never occurs in the model";
        let plain = |line: &str| match (line.find(ABSENT), line.rfind(" [absent-action=")) {
            (Some(cause), Some(tag)) => format!("{}{ABSENT}{}", &line[..cause], &line[tag..]),
            _ => line.to_owned(),
        };
        self.stderr.split_inclusive('\n').map(plain).collect()
    }

    /// Standard output as JSON.
    #[track_caller]
    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.stdout).expect("the output is JSON")
    }
}

/// A temporary folder in which the programs run.
pub struct Scratch(tempfile::TempDir);

impl Scratch {
    /// An empty folder.
    pub fn empty() -> Self {
        Scratch(tempfile::tempdir().expect("a temporary folder"))
    }

    /// A folder with a copy of the files in `folder`, which is relative to the root.
    pub fn copy_of(folder: &str) -> Self {
        let scratch = Scratch::empty();
        for entry in fs::read_dir(root().join(folder)).expect("the folder exists") {
            let entry = entry.expect("the folder can be read");
            if entry.path().is_file() {
                fs::copy(entry.path(), scratch.path(entry.file_name())).expect("a copy");
            }
        }
        scratch
    }

    /// The path of a file in the folder.
    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    /// Writes a file, and the folders that it is in.
    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().expect("a parent")).expect("the folder is made");
        fs::write(path, content).expect("the file is written");
    }

    /// Reads a file.
    #[track_caller]
    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).expect("the file exists")
    }

    /// A command that runs here, with both programs first on its `PATH`.
    pub fn command(&self, program: &str) -> Command {
        let inherited = env::var_os("PATH").unwrap_or_default();
        let folders = std::iter::once(programs().to_owned()).chain(env::split_paths(&inherited));
        let mut command = Command::new(program);
        command.env("PATH", env::join_paths(folders).expect("a valid PATH"));
        command
            .env_remove("CLICOLOR_FORCE")
            .current_dir(self.0.path());
        command
    }

    /// Runs `mucert`.
    pub fn mucert(&self, arguments: &[&str]) -> Outcome {
        Outcome::of(self.command("mucert").args(arguments))
    }

    /// Runs `mucert-check`.
    pub fn check(&self, arguments: &[&str]) -> Outcome {
        Outcome::of(self.command("mucert-check").args(arguments))
    }

    /// Runs a Bash script.
    pub fn shell(&self, script: &str) -> Outcome {
        Outcome::of(self.command("bash").args(["-c", script]))
    }
}

/// The unpacked corpus, which the tests marked `#[ignore]` need.
pub fn corpus() -> PathBuf {
    let folder = env::var_os("MUCERT_CORPUS").expect("MUCERT_CORPUS names the unpacked corpus");
    Path::new(&folder)
        .canonicalize()
        .expect("the corpus exists")
}

/// The rows of a tab-separated table with `N` columns, without its heading.
pub fn rows<const N: usize>(table: &Path) -> Vec<[String; N]> {
    let text = fs::read_to_string(table).expect("the table exists");
    let row = |line: &str| {
        let cells: Vec<String> = line.split('\t').map(str::to_owned).collect();
        cells.try_into().expect("the row has all its columns")
    };
    text.lines().skip(1).map(row).collect()
}

/// The examples that `certs/README.md` lists: the stored file, its inputs, and the verdict.
pub fn examples() -> Vec<[String; 3]> {
    let readme = fs::read_to_string(root().join("certs/README.md")).expect("the page exists");
    let is_example = |line: &&str| line.contains(".cert` |") || line.contains(".aag` |");
    let cells = |row: &str| {
        let cells: Vec<&str> = row.split('|').collect();
        [1, 2, 3].map(|column| cells[column].trim_matches([' ', '`']).to_owned())
    };
    readme.lines().filter(is_example).map(cells).collect()
}
