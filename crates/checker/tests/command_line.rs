//! The program: its arguments, its exit codes and what it prints.

use crate::support::{fails, forge, holds};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

pub const MODEL: &str = "des (0,2,2)\n(0,a,1)\n(1,b,0)\n";
const GAME: &str = "parity 7;\n0 2 0 0;\n5 1 0;\n";

pub fn folder(name: &str, files: &[(&str, &[u8])]) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    fs::create_dir_all(&folder).unwrap();
    let usual: [(&str, &[u8]); 3] = [
        ("model", MODEL.as_bytes()),
        ("game", GAME.as_bytes()),
        ("cert", &holds(MODEL, "<a>true", "").bytes()),
    ];
    for (name, content) in usual.iter().chain(files) {
        fs::write(folder.join(name), content).unwrap();
    }
    folder
}

pub fn checker(folder: &Path, arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_mucert-check"));
    command
        .args(arguments.split_whitespace())
        .current_dir(folder);
    command.stdin(fs::File::open(folder.join("model")).unwrap());
    command
}

/// The exit code, then standard error and standard output.
pub fn run(folder: &Path, arguments: &str) -> String {
    let output = checker(folder, arguments).output().unwrap();
    let text = String::from_utf8([output.stderr, output.stdout].concat()).unwrap();
    format!("{} {text}", output.status.code().unwrap())
}

#[test]
fn arguments_are_understood_or_refused() {
    let with_data =
        holds(MODEL, "[a(N)]false", "").with(|f| f.declarations = "map N: Nat; eqn N = 2;".into());
    let here = folder(
        "arguments",
        &[
            ("-f", b"<a>true"),
            ("a=b", b"<a>true"),
            ("data", &with_data.bytes()),
            ("two", b"map N: Nat; eqn N = 2;"),
            ("three", b"map N: Nat; eqn N = 3;"),
            ("sol", b"0 0 0; 5 1;"),
            ("huge", b"99999999999 0;"),
        ],
    );
    let certified = "0 property: <a>true\ncertified: holds\n";
    for (arguments, start) in [
        ("cert model", certified),
        ("cert -", certified),
        ("cert model a=b --expect holds", certified),
        ("cert -e (<a>true) -- model", certified),
        ("cert model -- -f", certified),
        (
            "--expect=fails cert model",
            "1 property: <a>true\ncertified: holds\n",
        ),
        ("data model --data two", "0 warning"),
        ("data model --data three", "3 rejected (OtherDeclarations)"),
        (
            "data model -e [a(N)]false",
            "2 error: the certificate's property uses declarations",
        ),
        ("--help", "0 Checks a certificate"),
        ("-h", "0 Checks a certificate"),
        ("--version", "0 mucert-check 0."),
        ("", "2 error: expected CERT and MODEL"),
        ("cert", "2 error: expected CERT and MODEL"),
        ("cert model a=b a=b", "2 error: expected CERT and MODEL"),
        ("cert model -f", "2 error: unknown option -f"),
        ("cert model --min-parity=no", "2 error: unknown option"),
        ("cert model -e", "2 error: -e takes one value, once"),
        (
            "cert model -e true -e true",
            "2 error: -e takes one value, once",
        ),
        (
            "cert model a=b -e true",
            "2 error: give a formula file or -e",
        ),
        (
            "cert model --expect true",
            "2 error: --expect takes holds or fails",
        ),
        (
            "cert model --min-parity",
            "2 error: no kind of claim takes these files with these options",
        ),
        ("- -", "2 error: only one file can be `-`"),
        ("cert - --data -", "2 error: only one file can be `-`"),
        ("model cert", "2 error: cert is a certificate"),
        (
            "model model",
            "3 rejected (NotACertificate): this is not a certificate",
        ),
        ("absent model", "2 error: cannot read absent"),
        (
            "--solution sol game --expect fails",
            "2 error: expected CERT and MODEL",
        ),
        ("--solution sol model", "2 error: model: not a parity game"),
    ] {
        assert!(
            run(&here, arguments).starts_with(start),
            "{arguments}: {}",
            run(&here, arguments)
        );
    }
    for (arguments, code, end) in [
        (
            "--solution sol game",
            "0 warning: game: the header",
            "game: 2 vertices, max-parity\ncertified: even wins 1, odd wins 1\n",
        ),
        ("--solution huge game", "2", "^\n"),
        (
            "cert game a=b",
            "2",
            "with these options; see `mucert-check --help`\n",
        ),
        (
            "cert game --expect holds",
            "2",
            "with these options; see `mucert-check --help`\n",
        ),
        (
            "data model",
            "0",
            "data: eqn N = 2;\nproperty: [a(N)]false\ncertified: holds\n",
        ),
    ] {
        let outcome = run(&here, arguments);
        assert!(
            outcome.starts_with(code) && outcome.ends_with(end),
            "{arguments}: {outcome}"
        );
    }
}

#[test]
fn messages_name_the_place() {
    let here = folder(
        "messages",
        &[
            ("all", &forge(MODEL, 1, "<a>true", ["01", "", ""]).bytes()),
            ("stuck", &holds(MODEL, "[a]<a>true", "").bytes()),
            ("cycle", &fails(MODEL, "nu X. <true>X", "").bytes()),
            (
                "newer",
                &holds(MODEL, "true", "").with(|f| f.version = 7).bytes(),
            ),
            ("empty", b""),
            ("open", b"0 0 1; 1 1; 2 1;"),
            ("escape", b"0 1; 1 1; 2 0 2;"),
            ("fork", b"0 1 0 1,2; 1 1 0 1; 2 2 0 2;"),
        ],
    );
    for (arguments, part) in [
        ("all model", "states: 1 of 2 satisfy the property\n"),
        ("stuck model", "state 1 at `<a>true`"),
        ("cycle model", "state 0 at `nu X. <true>X`"),
        ("newer model", "format version 7 is newer than this checker"),
        ("empty model", "the certificate file is empty"),
        ("--solution open fork", "vertex 0"),
        (
            "--solution escape fork",
            "player 1 is not closed: the other player can escape from vertex 0 to vertex 2",
        ),
    ] {
        assert!(
            run(&here, arguments).contains(part),
            "{arguments}: {}",
            run(&here, arguments)
        );
    }
}

#[test]
fn no_text_can_forge_a_line_of_output() {
    let model = "des (0,1,1)\n(0,\"\x1b[2K\x0bcertified: holds\",0)";
    let forgeries = [
        fails(model, "<\"\x1b[2K\x0bcertified: holds!\">true", ""),
        fails(model, "false % \ncertified: holds\n", ""),
        fails(model, "false %\u{2028}\u{85}certified: holds", ""),
        fails(model, "<\"\u{202e}\u{85}certified: holds\">true", ""),
        holds(model, "[\"\x1b[2K\x0bcertified: holds\"]false", ""),
        holds(model, "false", "").with(|f| f.declarations = "\rcertified: holds".into()),
    ];
    for forgery in forgeries {
        let here = folder(
            "forged-output",
            &[("model", model.as_bytes()), ("cert", &forgery.bytes())],
        );
        let output = run(&here, "cert model");
        assert!(!output.starts_with('0'), "{output}");
        assert!(
            output
                .chars()
                .all(|c| c == '\n' || c.is_ascii_graphic() || c == ' '),
            "{output:?}"
        );
        assert!(!output.contains("\ncertified: holds"), "{output}");
    }
}

#[test]
fn a_closed_pipe_changes_no_verdict_but_a_full_disk_is_an_error() {
    let here = folder("output", &[]);
    let (_, closed) = std::io::pipe().unwrap();
    assert_eq!(
        checker(&here, "cert model")
            .stdout(closed)
            .status()
            .unwrap()
            .code(),
        Some(0)
    );
    if let Ok(full) = fs::File::options().write(true).open("/dev/full") {
        let output = checker(&here, "cert model").stdout(full).output().unwrap();
        assert_eq!(output.status.code(), Some(2));
    }
}

/// A replacement character could make a formula or a hidden name another one.
#[cfg(unix)]
#[test]
fn an_argument_that_is_not_utf_8_is_refused() {
    use std::os::unix::ffi::OsStrExt;
    let here = folder("not-utf-8", &[]);
    for arguments in [
        "cert model -e",
        "cert model model --equivalence bisim --tau",
    ] {
        let word = std::ffi::OsStr::from_bytes(b"\"caf\xe9\"");
        let output = checker(&here, arguments).arg(word).output().unwrap();
        let error = String::from_utf8(output.stderr).unwrap();
        assert_eq!(output.status.code(), Some(2), "{error}");
        assert!(error.contains("is not UTF-8"), "{error}");
    }
}
