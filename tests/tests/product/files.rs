//! Files as people save them, and outputs that lose nothing.

use mucert_tests::Scratch;
use std::io::Write;

const AUT: &str = "des (0,3,2)\n(0,\"tick(1, é)\",1)\n(1,\"b\",0)\n(1,\"b\",1)\n";
const FSM: &str = "n(2) Nat \"0\" \"7\"\n---\n0\n1\n---\n1 2 \"b\"\n2 1 \"b\"\n---\n2\n";
const GAME: &str = "parity 1;\n0 1 0 0,1 \"é\";\n1 2 0 1;\n";
const SOLUTION: &str = "paritysol 1;\n0 0 1;\n1 0 1;\n";
const FORMULA: &str = "% é\n[true*]\n<true>val(N == 2)\n";
const SPEC: &str = "map N: Nat; % é\neqn N = 2;\n";

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

fn variants(text: &str) -> Vec<Vec<u8>> {
    let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    vec![
        utf16(&windows, u16::to_le_bytes),
        utf16(&windows, u16::to_be_bytes),
        windows.into(),
        text.replace('\n', "\r").into(),
        format!("\n \n\t{}", text.replace('\n', "  \t\n\n  ")).into(),
        text.trim_end().into(),
    ]
}

#[test]
fn every_way_to_save_a_model_and_a_property_gives_the_same_certificate() {
    for model in [AUT, FSM] {
        let here = Scratch::empty();
        let inputs = [("model", model), ("formula", FORMULA), ("spec", SPEC)];
        let prove =
            |output| here.mucert(&["prove", "model", "formula", "--data", "spec", "-o", output]);
        inputs
            .iter()
            .for_each(|(name, text)| here.write(name, text));
        prove("clean").exits(0);
        for (name, text) in inputs {
            let latin1 = Vec::from_iter(format!("{text}é").chars().map(|c| c as u8));
            for (refused, cause) in [
                (latin1, "this is neither UTF-8"),
                (utf16(text, u16::to_le_bytes), ":1:2: text has no zero byte"),
            ] {
                here.write(name, refused);
                prove("cert").exits(2).complains(name).complains(cause);
                let checked = here.check(&["clean", "model", "formula", "--data", "spec"]);
                checked.exits(2).complains(name).complains(cause);
            }
            for variant in variants(text) {
                here.write(name, variant);
                prove("cert").exits(0);
                assert_eq!(here.read("cert"), here.read("clean"));
                here.check(&["clean", "model", "formula", "--data", "spec"])
                    .exits(0);
            }
        }
    }
}

#[test]
fn every_way_to_save_a_game_and_a_solution_gives_the_same_result() {
    let here = Scratch::empty();
    here.write("game", GAME);
    here.mucert(&["solve", "game", "-o", "clean"]).exits(0);
    for (game, solution) in variants(GAME).into_iter().zip(variants(SOLUTION)) {
        here.write("game", game);
        here.write("solution", solution);
        here.mucert(&["solve", "game", "-o", "cert"]).exits(0);
        assert_eq!(here.read("cert"), here.read("clean"));
        here.check(&["clean", "game"]).exits(0);
        here.check(&["--solution", "solution", "game"]).exits(0);
    }
}

fn compress(tool: &str, bytes: &[u8]) -> Vec<u8> {
    let mut packed = Vec::new();
    let mut encoder: Box<dyn Write> = match tool {
        "gzip" => Box::new(flate2::write::GzEncoder::new(
            &mut packed,
            Default::default(),
        )),
        "bzip2" => Box::new(bzip2::write::BzEncoder::new(
            &mut packed,
            Default::default(),
        )),
        "xz" => Box::new(liblzma::write::XzEncoder::new(&mut packed, 1).auto_finish()),
        _ => Box::new(zstd::Encoder::new(&mut packed, 1).unwrap().auto_finish()),
    };
    encoder.write_all(bytes).unwrap();
    drop(encoder);
    packed
}

#[test]
fn the_prover_expands_compressed_files_and_the_checker_prints_the_pipe() {
    let here = Scratch::empty();
    for (text, command) in [(AUT, &["prove", "-e", "true"][..]), (GAME, &["solve"])] {
        let run = |file, output| here.mucert(&[command, &[file, "-o", output]].concat());
        here.write("plain", text);
        run("plain", "clean").exits(0);
        for tool in ["gzip", "bzip2", "xz", "zstd"] {
            let (first, second) = text.as_bytes().split_at(15);
            let streams = [compress(tool, first), compress(tool, second)].concat();
            here.write("packed", &streams);
            run("packed", "cert").exits(0);
            assert_eq!(here.read("cert"), here.read("clean"));
            here.check(&["cert", "packed"])
                .exits(2)
                .complains(&format!("{tool} -dc packed | mucert-check"));
            here.write("cut", &streams[..streams.len() - 3]);
            run("cut", "cert").exits(2).complains("cannot read cut");
        }
        here.shell("cat plain | mucert-check cert -").exits(0);
    }
}

#[test]
fn zeros_after_a_compressed_stream_are_padding_and_other_bytes_are_refused() {
    let here = Scratch::empty();
    let run = |file, output| here.mucert(&["prove", file, "-e", "true", "-o", output]);
    here.write("plain", AUT);
    run("plain", "clean").exits(0);
    for tool in ["gzip", "bzip2"] {
        let (first, second) = AUT.as_bytes().split_at(15);
        let (first, second) = (compress(tool, first), compress(tool, second));
        for zeros in [1, 512, 1 << 20].map(|count| vec![0; count]) {
            here.write("padded", [&first[..], &zeros, &second, &zeros].concat());
            run("padded", "cert").exits(0);
            assert_eq!(here.read("cert"), here.read("clean"));
            here.write("more", [&first[..], &second, &zeros, b"(1,c,1)"].concat());
            run("more", "cert").exits(2).complains("cannot read more");
        }
    }
}

#[test]
fn the_wrong_file_is_named_with_the_way_out() {
    let here = Scratch::empty();
    here.write("m.aut", AUT);
    here.write("g.pg", GAME);
    here.write("g.sol", SOLUTION);
    here.write("f.mcf", "[true*]<true>true");
    here.write("empty", "");
    here.write("m.bcg", b"\x00\x01\x00\x00\x02");
    here.write("m.lts", b"\x00\x8b\xaf\x83\x08\x01\x02");
    here.write("folder/file", "");
    here.write("g.sol.gz", compress("gzip", SOLUTION.as_bytes()));
    here.mucert(&["prove", "m.aut", "f.mcf", "-o", "cert"])
        .exits(0);
    let transcript = [
        "mucert prove m.aut '[true*]<true>true'",
        "mucert explain g.pg cert",
        "mucert-check --solution g.sol.gz g.pg",
        "mucert-check --solution - g.pg < g.sol.gz",
        "mucert prove f.mcf m.aut",
        "mucert prove folder f.mcf",
        "mucert prove m.aut folder",
        "mucert prove empty f.mcf",
        "mucert prove m.aut empty",
        "mucert prove m.bcg f.mcf",
        "mucert prove absent f.mcf",
        "mucert prove g.pg f.mcf",
        "mucert prove - -",
        "mucert solve m.aut",
        "mucert inspect m.aut",
        "mucert-check m.aut cert",
        "mucert-check cert f.mcf m.aut",
        "mucert-check cert m.lts",
        "mucert-check cert g.pg",
        "mucert-check folder m.aut",
        "mucert-check empty m.aut",
        "mucert-check g.sol g.pg",
        "mucert-check --solution g.pg g.sol",
    ]
    .map(|command| {
        let outcome = here.shell(command);
        format!("$ {command}\n{}exit {}\n\n", outcome.stderr, outcome.code)
    });
    insta::assert_snapshot!(transcript.concat());
}

#[test]
fn an_output_never_replaces_an_input_or_another_output() {
    let here = Scratch::empty();
    let inputs = [
        ("model", AUT),
        ("formula", FORMULA),
        ("spec", SPEC),
        ("game", GAME),
    ];
    inputs
        .iter()
        .for_each(|(name, text)| here.write(name, text));
    here.shell("ln -s model link && ln model twin").exits(0);
    for output in ["model", "./formula", "spec", "link", "twin"] {
        here.mucert(&["prove", "model", "formula", "--data", "spec", "-o", output])
            .exits(2)
            .complains("would overwrite an input");
    }
    for output in ["model/", "model/.", "new/"] {
        here.mucert(&["prove", "model", "-e", "true", "-o", output])
            .exits(2)
            .complains("give the output a file name");
    }
    here.shell("mucert prove model -e true -o /dev/stdout >> model")
        .exits(2)
        .complains("would overwrite");
    here.shell("mucert prove - -e true -o model < model")
        .exits(2)
        .complains("would overwrite");
    here.mucert(&["solve", "game", "--solution", "game"])
        .exits(2)
        .complains("would overwrite");
    here.mucert(&["solve", "game", "--solution", "out", "-o", "./out"])
        .exits(2)
        .complains("two outputs");
    here.mucert(&["solve", "game", "-o", "absent/out"])
        .exits(2)
        .complains("cannot write absent/out");
    inputs
        .iter()
        .for_each(|(name, text)| assert_eq!(here.read(name), text.as_bytes()));
}

#[test]
fn a_failed_write_leaves_the_old_certificate_whole() {
    let here = Scratch::empty();
    here.write("model", AUT);
    here.mucert(&["prove", "model", "-e", "false", "-o", "cert"])
        .exits(1);
    let old = here.read("cert");
    // With the signal ignored, a file size limit fails the write as a full disk does.
    here.shell("trap '' XFSZ; ulimit -f 0; mucert prove model -e true -o cert")
        .exits(2)
        .complains("cannot write cert");
    assert_eq!(here.shell("ls -A").stdout, "cert\nmodel\n");
    // Without that, it kills the process in the middle of the write.
    assert_ne!(
        here.shell("ulimit -c 0 -f 0; mucert prove model -e true -o cert")
            .code,
        0
    );
    assert_eq!(here.read("cert"), old);
}

#[test]
fn a_certificate_gets_the_usual_permissions_and_a_pipe_is_written_through() {
    let here = Scratch::empty();
    here.write("model", AUT);
    here.shell("umask 022; mucert prove model -e true -o cert && ls -l cert")
        .exits(0)
        .prints("-rw-r--r--");
    let script = "mkfifo pipe; mucert prove model -e true -o pipe & cmp pipe cert && wait $! && test -p pipe";
    here.shell(script).exits(0);
}

#[test]
fn an_open_descriptor_is_written_to_and_standard_output_holds_nothing_else() {
    let here = Scratch::empty();
    here.write("game", GAME);
    here.shell("mucert solve game --solution /dev/stdout | mucert-check --solution - game")
        .exits(0)
        .complains("solved: even wins 2");
    for (path, number) in [("/dev/stdout", 1), ("/dev/stderr", 2), ("/dev/fd/3", 3)] {
        here.write("log", "before\n");
        let solve = format!("mucert solve game --solution {path}");
        here.shell(&format!("({solve}; echo after >&{number}) {number}>> log"))
            .exits(0);
        assert_eq!(
            here.read("log"),
            format!("before\n{SOLUTION}after\n").as_bytes()
        );
    }
}

#[test]
fn warnings_about_a_file_are_in_the_json() {
    let here = Scratch::empty();
    here.write("model", "des (0,1,9999999)\n(0,a,1)\n");
    let warnings = |arguments: &[&str]| {
        here.mucert(&[arguments, &["--allow", "all"]].concat())
            .json()["warnings"]
            .to_string()
    };
    assert!(warnings(&["prove", "model", "-e", "true", "--json"]).contains("declares 9999999"));
    here.write("game", "0 2 0 1;\n1 2 0");
    assert!(warnings(&["solve", "game", "--json"]).contains("is the file whole?"));
}

#[test]
fn a_closed_pipe_keeps_the_exit_code() {
    let here = Scratch::empty();
    here.write("model", AUT);
    for (program, arguments, code) in [
        (
            "mucert",
            &[
                "prove",
                "model",
                "-e",
                "<typo>true",
                "-o",
                "cert",
                "--allow=all",
            ][..],
            1,
        ),
        ("mucert", &["inspect", "cert"], 0),
        ("mucert", &["completions", "bash"], 0),
        ("mucert", &["--help"], 0),
        ("mucert", &["solve", "absent"], 2),
        ("mucert-check", &["cert", "model"], 1),
        ("mucert-check", &["cert", "absent"], 2),
    ] {
        let (_, closed) = std::io::pipe().unwrap();
        let mut command = here.command(program);
        command
            .args(arguments)
            .stderr(closed.try_clone().unwrap())
            .stdout(closed);
        assert_eq!(
            command.status().unwrap().code(),
            Some(code),
            "{arguments:?}"
        );
    }
}
