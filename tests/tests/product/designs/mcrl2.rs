//! mCRL2's files, with scripts in place of its tools.

use super::Design;
use mucert_tests::{Outcome, programs};
use std::fs;
use std::os::unix::fs::PermissionsExt;

const SPECIFICATION: &str =
    "% A relay.\nsort D = struct d1 | d2;\nact get: D;\nproc P = sum d: D. get(d).P;\ninit P;\n";
const MODEL: &str = "des (0,2,2)\n(0,\"get(d1)\",1)\n(1,\"get(d2)\",0)\n";
const FORMULA: &str = "forall d: D. <true*.get(d)>true";

/// Each tool logs its arguments, and writes to its last one.
fn with_tools(file: &'static str, content: impl AsRef<[u8]>) -> Design {
    let design = Design::new(file, content);
    for (name, output) in [
        ("mcrl22lps", "process"),
        ("lts2lps", "process"),
        ("lps2lts", MODEL),
        ("ltsconvert", MODEL),
        ("lpspp", SPECIFICATION),
    ] {
        tool(
            &design,
            name,
            &format!("for last; do :; done; printf '%s' '{output}' > \"$last\""),
        );
    }
    design
}

fn tool(design: &Design, name: &str, script: &str) {
    let (log, file) = (design.here.path("log"), format!("bin/{name}"));
    design.here.write(
        &file,
        format!(
            "#!/bin/sh\necho {name} \"$@\" >> '{}'\n{script}\n",
            log.display()
        ),
    );
    fs::set_permissions(design.here.path(file), fs::Permissions::from_mode(0o755)).unwrap();
}

fn run(design: &Design, arguments: &[&str]) -> Outcome {
    let mut command = design
        .here
        .command(programs().join("mucert").to_str().unwrap());
    fs::create_dir_all(design.here.path("tmp")).unwrap();
    command
        .env("PATH", design.here.path("bin"))
        .env("TMPDIR", design.here.path("tmp"));
    let outcome = Outcome::of(command.args(arguments));
    assert_eq!(fs::read_dir(design.here.path("tmp")).unwrap().count(), 0);
    outcome
}

fn prove(design: &Design, more: &[&str]) -> Outcome {
    run(
        design,
        &[&["prove", "-e", FORMULA], more, &["--", design.file]].concat(),
    )
}

fn log(design: &Design) -> String {
    String::from_utf8(design.here.read("log")).unwrap()
}

#[test]
fn a_specification_is_explored_and_declares_the_data() {
    let design = with_tools("-a; $(b) 'c'.mcrl2", SPECIFICATION);
    prove(&design, &["-o", "c.cert", "--strict"])
        .exits(0)
        .prints("data: sort D = struct d1 | d2;")
        .prints("from an mCRL2 specification");
    assert_eq!(
        log(&design),
        "mcrl22lps design.mcrl2 design.lps\nlps2lts design.lps model.aut\n"
    );
    assert_eq!(run(&design, &["convert", "--", design.file]).stdout, MODEL);
    for file in ["m.aut", "m.fsm"] {
        run(&design, &["convert", "-o", file, "--", design.file]).exits(0);
        design.here.check(&["c.cert", file]).exits(0);
    }
    design.here.write("other.mcrl2", "sort D = struct d1 | d3;");
    prove(
        &design,
        &["--data", "other.mcrl2", "--allow", "undeclared-name"],
    )
    .exits(1);
}

#[test]
fn binary_files_are_known_by_their_content_or_their_name() {
    let cases = [
        (
            "p",
            &b"\0\x8b\xaf\x83linear_process_specification\0"[..],
            "lpspp lps2lts",
        ),
        ("p.lps", b"\0\x8b\xaf\x83", "lpspp lps2lts"),
        (
            "s",
            b"\0\x8b\xaf\x83labelled_transition_system\0",
            "lts2lps lpspp ltsconvert",
        ),
        ("s.lts", b"\0\x8b\xaf\x83", "lts2lps lpspp ltsconvert"),
        ("spec.txt", SPECIFICATION.as_bytes(), "mcrl22lps lps2lts"),
    ];
    for (file, bytes, tools) in cases {
        let design = with_tools(file, bytes);
        prove(&design, &["--strict"])
            .exits(0)
            .prints("data: sort D");
        let log = log(&design);
        let run = Vec::from_iter(log.lines().map(|it| it.split(' ').next().unwrap()));
        assert_eq!(run.join(" "), tools);
    }
    Design::new("exported.lts", MODEL)
        .prove("<get(d1)>true")
        .exits(0);
}

#[test]
fn a_missing_tool_is_named_with_what_to_install() {
    let outcome = prove(&Design::new("relay.mcrl2", SPECIFICATION), &[]).exits(2);
    outcome.complains("`mcrl22lps`, which is not on the PATH: install the mCRL2 toolset");
}

#[test]
fn a_formula_without_data_needs_no_declarations() {
    let design = with_tools("relay.lps", b"\0\x8b\xaf\x83");
    fs::remove_file(design.here.path("bin/lpspp")).unwrap();
    let arguments = [
        "prove",
        design.file,
        "-e",
        "<get(d1)>true",
        "--allow=no-declarations",
    ];
    run(&design, &arguments)
        .exits(0)
        .complains("so give --data: relay.lps needs mCRL2's `lpspp`");
    run(&design, &arguments[..4]).exits(2);
    prove(&design, &[]).exits(2).complains("--data");
}

#[test]
fn what_the_tools_say_is_passed_on() {
    let design = with_tools("relay.mcrl2", SPECIFICATION);
    tool(&design, "mcrl22lps", "echo 'time is not preserved' >&2");
    prove(&design, &["--allow", "tool-remark"])
        .exits(0)
        .complains("warning: mcrl22lps: time is not preserved");
    prove(&design, &[]).exits(2);
    tool(
        &design,
        "lps2lts",
        "echo \"des (0,0,1)\" > \"$2\"; echo 'Line 4: syntax error' >&2; exit 1",
    );
    prove(&design, &[])
        .exits(2)
        .complains("relay.mcrl2: `lps2lts` failed")
        .complains("Line 4: syntax error");
    tool(&design, "lps2lts", "");
    prove(&design, &[]).exits(2).complains("wrote no model.aut");
}

#[test]
fn an_exploration_that_is_cut_off_gives_no_verdict() {
    let design = with_tools("relay.mcrl2", SPECIFICATION);
    prove(&design, &["--max-states", "2"]).exits(0);
    prove(&design, &["--max-states", "1"])
        .exits(2)
        .complains("past the limit of 1 states");
    assert!(log(&design).ends_with("lps2lts --max=2 design.lps model.aut\n"));
}

#[test]
fn a_suite_archives_the_declarations_of_a_process() {
    let design = with_tools("relay.lps", b"\0\x8b\xaf\x83\r\n");
    design.here.write("f.mcf", FORMULA);
    design.here.write(
        "claims.toml",
        "[[model]]\nfile = 'relay.lps'\nholds = ['f.mcf']",
    );
    run(&design, &["suite", "claims.toml", "-o", "archive"]).exits(0);
    let checked = design.here.check(&["--archive", "archive"]).exits(0);
    checked
        .prints("data: sort D = struct d1 | d2;")
        .prints(".lps; the conversion is not certified");
}

/// The tool holds a pipe open, and reading that ends only when the tool has.
#[test]
fn a_tool_that_runs_for_ever_is_stopped_with_mucert() {
    let design = with_tools("relay.mcrl2", SPECIFICATION);
    let pipe = design.here.path("pipe");
    tool(
        &design,
        "lps2lts",
        &format!("exec sleep 1000 > '{}'", pipe.display()),
    );
    design.here.write("f.mcf", FORMULA);
    design.here.write(
        "claims.toml",
        "[[model]]\nfile = 'relay.mcrl2'\nholds = ['f.mcf']",
    );
    let setting =
        "mkdir -p tmp; rm -f pipe; mkfifo pipe; export PATH=$PWD/bin:$PATH TMPDIR=$PWD/tmp";
    let killed = "mucert convert relay.mcrl2 & exec 3< pipe; kill $!; cat <&3; wait $!";
    let timed = "mucert suite claims.toml -o archive --timeout 3 & timeout 60 cat pipe; wait $!";
    for (script, code) in [(killed, 128 + 15), (timed, 2)] {
        design
            .here
            .shell(&format!("{setting}; {script}"))
            .exits(code);
        assert_eq!(fs::read_dir(design.here.path("tmp")).unwrap().count(), 0);
    }
}
