//! From one row in the list, a new kind of claim gets every command and a place in suites.
//!
//! This binary is also the program under test, as a suite starts its own program as a worker.

mod rings;

use mucert_claims::Kinds;
use mucert_claims::kinds::formulas::Formulas;
use rings::{ENDLESS, MISPROVED, Rings};
use std::process::{Command, ExitCode};
use std::{env, fs};
use tempfile::TempDir;

const KINDS: Kinds = Kinds(&[&Formulas, &Rings]);
const AS_PROGRAM: &str = "MUCERT_WITH_RINGS";

fn main() -> ExitCode {
    if env::var_os(AS_PROGRAM).is_some() {
        return mucert::run_with(KINDS, env::args_os()).into();
    }
    prove_recognises_the_file_and_decides_each_property();
    certificates_are_saved_safely_inspected_and_explained();
    warnings_need_waivers_and_a_wrong_certificate_is_not_saved();
    for options in ["", "--timeout 600"] {
        a_suite_proves_archives_reports_and_keeps(options);
    }
    a_suite_keeps_the_time_limit();
    an_unknown_kind_is_an_error();
    ExitCode::SUCCESS
}

struct Scratch(TempDir);

impl Scratch {
    fn with(files: &[(&str, &str)]) -> Self {
        let folder = TempDir::new().unwrap();
        for (name, text) in files {
            fs::write(folder.path().join(name), text).unwrap();
        }
        Scratch(folder)
    }

    fn read(&self, name: &str) -> Option<String> {
        fs::read_to_string(self.0.path().join(name)).ok()
    }

    /// Asserts the exit code, and that the output has the `pieces`.
    #[track_caller]
    fn run(&self, line: &str, code: i32, pieces: &[&str]) {
        let mut command = Command::new(env::current_exe().unwrap());
        command.args(line.split_whitespace()).env(AS_PROGRAM, "");
        let output = command.current_dir(&self.0).output().unwrap();
        let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        assert_eq!(output.status.code(), Some(code), "{line}\n{text}");
        assert_has(&text, pieces);
    }
}

#[track_caller]
fn assert_has(text: &str, pieces: &[&str]) {
    for piece in pieces {
        assert!(text.contains(piece), "no `{piece}` in:\n{text}");
    }
}

fn prove_recognises_the_file_and_decides_each_property() {
    // The name would make it a net, if its content were not recognised first.
    let here = Scratch::with(&[("even", "rings 4 6"), ("mixed.pnml", "rings 7 4")]);
    here.run("prove even", 0, &["ring: 4 steps", "ring: 6 steps"]);
    here.run("prove mixed.pnml", 1, &["verdict: fails\n7 leaves 1\n"]);
    let objects = [
        r#""length":7,"name":"7","states":null,"verdict":"fails","waived":[],"warnings":[]}"#,
        r#""checked":true,"length":4,"name":"4","states":null,"verdict":"holds""#,
    ];
    here.run("prove mixed.pnml --json", 1, &objects);
    here.run("prove even -o a.cert", 2, &["-o takes one certificate"]);
    here.run("prove even --data even", 2, &["--data is for a formula"]);
    here.run("prove even -e true", 2, &["a ring takes no formula"]);
}

fn certificates_are_saved_safely_inspected_and_explained() {
    let here = Scratch::with(&[("odd", "rings 7"), ("even", "rings 4"), ("notes", "mine")]);
    here.run("prove odd -o notes", 2, &["is not a certificate"]);
    here.run("prove odd -o a.cert --expect fails", 0, &["a.cert ("]);
    here.run("inspect a.cert", 0, &["claim: alternation fails"]);
    here.run("inspect a.cert --json", 0, &[r#""kind":"ring""#]);
    here.run("explain a.cert odd", 1, &["ring: 7 steps\n7 leaves 1\n"]);
    here.run("explain a.cert odd --expect fails", 0, &[]);
    here.run("explain a.cert even", 3, &[]);
}

fn warnings_need_waivers_and_a_wrong_certificate_is_not_saved() {
    let wrong = format!("rings {MISPROVED}");
    let here = Scratch::with(&[("two", "rings 2 4"), ("wrong", &wrong)]);
    here.run("prove two", 2, &["add: --allow vacuous"]);
    let waived = ["waived: vacuous\n", "ring: 4 steps\nverdict: holds"];
    here.run("prove two --allow vacuous", 0, &waived);
    here.run("prove wrong -o a.cert", 3, &["this is a bug in mucert"]);
    assert!(!here.0.path().join("a.cert").exists());
}

fn a_suite_proves_archives_reports_and_keeps(options: &str) {
    let manifest = "
        [[model]]
        file = 'a'
        allow = ['vacuous']
        [[model]]
        file = 'b.aut'
        holds = ['b.mcf']
        [[ring]]
        file = 'c'
        length = '5'
        expect = 'fails'";
    let here = Scratch::with(&[
        ("all.toml", manifest),
        ("a", "rings 2 7"),
        ("b.aut", "des (0,1,1)\n(0,go,0)\n"),
        ("b.mcf", "<go>true"),
        ("c", "rings 3 5"),
    ]);
    let line = format!("suite all.toml -o out --junit report.xml {options}");
    here.run(&line, 1, &["(4 proved, 0 kept), 1 not as", "7 leaves 1"]);
    here.run(
        &line,
        1,
        &["(0 proved, 4 kept), 1 not as", "1 warning waived"],
    );
    let lines = ["holds\ta\t-\t7\t", "fails\tc\t-\t5\t", ".rings\t-\t-\t"];
    assert_has(&here.read("out/index.txt").unwrap(), &lines);
    assert_has(&here.read("out/README.txt").unwrap(), &["about rings"]);
    let cases = [r#"tests="4" failures="1""#, r#"classname="a" name="7""#];
    assert_has(&here.read("report.xml").unwrap(), &cases);

    fs::write(here.0.path().join("a"), "rings 2").unwrap();
    here.run(
        &line,
        2,
        &["1 claim that the manifest lacks:\n  a: 7 holds"],
    );
    here.run(
        &format!("{line} --prune --strict"),
        2,
        &["no waiver counts"],
    );
}

fn a_suite_keeps_the_time_limit() {
    let slow = format!("rings {ENDLESS}");
    let manifest = "[[model]]\nfile = 'slow'\ntimeout = 1";
    let here = Scratch::with(&[("all.toml", manifest), ("slow", &slow)]);
    here.run("suite all.toml -o out", 2, &["timed out after 1 s"]);
}

fn an_unknown_kind_is_an_error() {
    let here = Scratch::with(&[("game", "0 2 0 0;"), ("all.toml", "[[game]]")]);
    here.run("solve game -o a.cert", 0, &[]);
    here.run("inspect a.cert", 2, &["does not know that kind of claim"]);
    here.run("explain a.cert game", 2, &["does not know that kind"]);
    here.run("suite all.toml -o out", 2, &["`model`, `ring`"]);
}
