//! Runs both programs on the same arguments, and collects their disagreements.

use crate::agreement::{Start, fault, fault_in_declining, fault_in_synthesis, is_unproved, starts};
use mucert_tests::{Outcome, Scratch, programs, root};
use std::fs::{self, File};
use std::io::{Read, Seek};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};
use std::{env, thread};

/// So many disagreements are printed, and have their folders kept.
const SHOWN: usize = 10;
/// A run that takes longer is stopped, and counts as ended by a signal.
const PATIENCE: Duration = Duration::from_secs(600);

/// How a comparison departs from the usual one.
#[derive(Clone, Copy, Default)]
pub struct Setting<'a> {
    /// The file that is standard input.
    pub input: Option<&'a str>,
    /// `mucert-verified` gets an empty `PATH`.
    pub alone: bool,
    /// Where the theorem must start, if that is known better than the printed property tells.
    pub start: Option<Start>,
    /// `mucert-verified` must exit 2, although the output of `mucert-check` does not tell so.
    pub declined: bool,
    /// The claim is about a specification or a circuit, and may be a wrong one.
    pub synthesis: bool,
}

pub struct Comparison {
    verified: PathBuf,
    kept: PathBuf,
    runs: AtomicUsize,
    disagreements: AtomicUsize,
    reports: Mutex<Vec<String>>,
}

pub fn verified() -> PathBuf {
    let verified = env::var_os("MUCERT_VERIFIED").unwrap_or("proofs/build/mucert-verified".into());
    let verified = root().join(verified);
    assert!(
        verified.is_file(),
        "there is no {}: run `make -C proofs`, or name the program in MUCERT_VERIFIED",
        verified.display()
    );
    verified
}

/// Fails if any run in `test` is a disagreement, or if there is no run.
pub fn compare(name: &str, test: impl FnOnce(&Comparison)) {
    let kept = Path::new(env!("CARGO_TARGET_TMPDIR"))
        .join("verified")
        .join(name);
    if kept.exists() {
        fs::remove_dir_all(&kept).unwrap();
    }
    let comparison = Comparison {
        verified: verified(),
        kept,
        runs: AtomicUsize::new(0),
        disagreements: AtomicUsize::new(0),
        reports: Mutex::default(),
    };
    test(&comparison);
    let (runs, disagreements) = (
        comparison.runs.into_inner(),
        comparison.disagreements.into_inner(),
    );
    println!("{}", comparison.reports.into_inner().unwrap().concat());
    let summary = format!("{name}: {disagreements} disagreements in {runs} runs");
    assert!(runs > 0 && disagreements == 0, "{summary}");
    println!("{summary}");
}

impl Comparison {
    /// Compares in the folder `here`, and returns the outcome of `mucert-check`.
    pub fn run(&self, here: &Scratch, arguments: &[&str]) -> Outcome {
        self.run_with(here, arguments, Setting::default())
    }

    /// As `run`, for arguments with white space between them and none within.
    pub fn line(&self, here: &Scratch, arguments: &str) -> Outcome {
        self.run(here, &Vec::from_iter(arguments.split_whitespace()))
    }

    /// Solves a game, and compares on its certificate and its solution. Returns the former outcome.
    pub fn solve(&self, here: &Scratch, game: &str) -> Outcome {
        let outputs = [
            "--allow=all",
            "--no-check",
            "-o",
            "cert",
            "--solution",
            "sol",
        ];
        here.mucert(&[&["solve", game], &outputs[..]].concat())
            .exits(0);
        self.run(here, &["--solution", "sol", game]).exits(0);
        self.run(here, &["cert", game]).exits(0)
    }

    pub fn run_with(&self, here: &Scratch, arguments: &[&str], setting: Setting) -> Outcome {
        let run = |program: &Path, alone: bool| {
            let mut command = here.command(program.to_str().unwrap());
            if alone {
                command.env("PATH", "");
            }
            let input = |file| File::open(here.path(file)).unwrap().into();
            command.stdin(setting.input.map_or_else(Stdio::null, input));
            patiently(command.args(arguments))
        };
        let checked = run(&programs().join("mucert-check"), false);
        let verified = run(&self.verified, setting.alone);
        let mut starts = starts(&checked);
        if let Some(start) = setting.start {
            starts.fill(start);
        }
        self.runs.fetch_add(1, Relaxed);
        let fault = match setting.declined || is_unproved(&checked) {
            true => fault_in_declining(&verified),
            false if setting.synthesis || is_about_a_net(arguments) => {
                fault_in_synthesis(&checked, &verified)
            }
            false => fault(&checked, &verified, &starts),
        };
        if let Some(fault) = fault {
            let number = self.disagreements.fetch_add(1, Relaxed);
            if number < SHOWN {
                let report = format!(
                    "\n{fault}:\n  {}\n{}{}",
                    self.keep(number, here, arguments, setting),
                    shown("mucert-check", &checked),
                    shown("mucert-verified", &verified)
                );
                self.reports.lock().unwrap().push(report);
            }
        }
        checked
    }

    /// Copies the folder, and returns the command that repeats the run in the copy.
    fn keep(&self, number: usize, here: &Scratch, arguments: &[&str], setting: Setting) -> String {
        fs::create_dir_all(&self.kept).unwrap();
        let folder = self.kept.join(number.to_string());
        Outcome::of(here.command("cp").args(["-RP", "."]).arg(&folder)).exits(0);
        let [folder, programs, verified] =
            [&folder, programs(), &self.verified].map(|path| quoted(path.to_str().unwrap()));
        let path = if setting.alone {
            String::new()
        } else {
            programs + ":$PATH"
        };
        let arguments = Vec::from_iter(arguments.iter().map(|word| quoted(word))).join(" ");
        let input = quoted(setting.input.unwrap_or("/dev/null"));
        format!("cd {folder} && PATH={path} {verified} {arguments} <{input}")
    }
}

/// As a claim about a specification, such a one is left to `mucert-check`.
pub fn is_about_a_net(arguments: &[&str]) -> bool {
    arguments.iter().any(|word| word.ends_with(".pnml"))
}

/// Works through `items` on all cores.
pub fn each<T>(items: impl Iterator<Item = T> + Send, work: impl Fn(T) + Sync) {
    let items = Mutex::new(items);
    let next = || items.lock().unwrap().next();
    thread::scope(|scope| {
        for _ in 0..thread::available_parallelism().map_or(1, usize::from) {
            scope.spawn(|| std::iter::from_fn(next).for_each(&work));
        }
    });
}

/// The output goes to files, so that a child that the program leaves behind blocks nothing.
fn patiently(command: &mut Command) -> Outcome {
    let [stdout, stderr] = [(); 2].map(|()| tempfile::tempfile().unwrap());
    command.stdout(stdout.try_clone().unwrap());
    command.stderr(stderr.try_clone().unwrap());
    let (start, mut child) = (Instant::now(), command.spawn().expect("the program starts"));
    while child.try_wait().unwrap().is_none() {
        if start.elapsed() > PATIENCE {
            child.kill().unwrap();
        }
        thread::sleep((start.elapsed() / 8).min(Duration::from_millis(50)));
    }
    let code = child.wait().unwrap().code().unwrap_or(-1);
    let [stdout, stderr] = [stdout, stderr].map(|mut file| {
        let mut bytes = Vec::new();
        file.rewind().unwrap();
        file.read_to_end(&mut bytes).unwrap();
        String::from_utf8_lossy(&bytes).into_owned()
    });
    Outcome {
        code,
        stdout,
        stderr,
    }
}

fn shown(program: &str, outcome: &Outcome) -> String {
    let lines = [&outcome.stdout, &outcome.stderr]
        .into_iter()
        .flat_map(|it| it.lines().take(40));
    let lines: String = lines.map(|line| format!("    {line:.400}\n")).collect();
    format!("  {program} exits {}\n{lines}", outcome.code)
}

fn quoted(word: &str) -> String {
    let is_safe = |c: char| c.is_ascii_alphanumeric() || "-_./".contains(c);
    match !word.is_empty() && word.chars().all(is_safe) {
        true => word.to_owned(),
        false => format!("'{}'", word.replace('\'', "'\\''")),
    }
}
