//! The readers of models, games and solutions.

use mucert_inputs::{
    Error, ErrorKind, Model, ModelBuilder, ParityGame, Player, Solution, Source, StateId, System,
    VertexId, escape, limits,
};
use std::io::{self, Read};
use std::path::Path;

fn read(bytes: impl AsRef<[u8]>) -> Result<System, Error> {
    System::read("f", bytes.as_ref())
}

fn show_model(model: &Model) -> String {
    let number = |state| model.state_number(state);
    let mut text = format!(
        "from {} of {}:",
        number(model.initial()),
        model.state_count()
    );
    let mut count = 0;
    for state in (0..model.state_count() as u32).map(StateId) {
        for transition in model.successors(state) {
            let label = &model.labels()[transition.label.0 as usize];
            text += &format!(" {}<{label}>{}", number(state), number(transition.target));
            count += 1;
        }
    }
    assert_eq!(model.transition_count(), count);
    for (index, parameter) in model.parameters().iter().enumerate() {
        let values: Vec<_> = (0..model.state_count() as u32)
            .map(|s| model.value(StateId(s), index))
            .collect();
        text += &format!(
            " {}:{}{:?}{values:?}",
            parameter.name, parameter.sort, parameter.values
        );
    }
    text
}

fn show_game(game: &ParityGame) -> String {
    let vertex = |v| {
        let next: Vec<u32> = game
            .successors(v)
            .iter()
            .map(|&next| game.id(next))
            .collect();
        assert_eq!(game.vertex(game.id(v)), Some(v));
        format!(
            "{} {} {:?} {next:?};",
            game.id(v),
            game.priority(v),
            game.owner(v)
        )
    };
    (0..game.vertex_count() as u32)
        .map(VertexId)
        .map(vertex)
        .collect()
}

/// What was read with its warnings, or the first line of the error.
fn show(bytes: impl AsRef<[u8]>) -> String {
    let system = match read(bytes) {
        Ok(system) => system,
        Err(error) => {
            return format!(
                "{:?} {}",
                error.kind(),
                error.to_string().lines().next().unwrap()
            );
        }
    };
    let shown = match &system {
        System::Model(model) => show_model(model),
        System::Game(game) => show_game(game),
        _ => unreachable!(),
    };
    shown + &system.warnings().concat()
}

#[test]
fn inputs_are_read_as_written() {
    for (text, expected) in [
        ("des (0,0,1)", "from 0 of 1:"),
        ("des(2,1,4)\n(0,a,1)", "from 2 of 4: 0<a>1"),
        (
            "des (0, 2, 2)\n( 0 , f(1, 2) , 1 )\n(1,\"\",0)",
            "from 0 of 2: 0<f(1, 2)>1 1<>0",
        ),
        (
            "des (0,1,1)\n(0, \" SAY !\"a\",1) \", 0)",
            "from 0 of 1: 0< SAY !\"a\",1) >0",
        ),
        ("des (0,1,1)\n(0,\"a/b\",0)", "from 0 of 1: 0<a/b>0"),
        (
            "des (0,5,3)\n(2,c,0)\n(0,b,1)\n(0,d,2)\n(1,a,2)\n(0,a,1)",
            "from 0 of 3: 0<b>1 0<d>2 0<a>1 1<a>2 2<c>0",
        ),
        (
            "des (0,1,2)\n(2,a,0)",
            "from 0 of 3: 2<a>0f: the header declares 2 states, but the highest state used is 2: taking the model to have 3 states [wrong-header]",
        ),
        ("des (0,0,65537)", "from 0 of 65537:"),
        (
            "des (0,0,65538)",
            "from 0 of 1:f: the header declares 65538 states, but the highest state used is 0: taking the model to have 1 states [wrong-header]",
        ),
        ("---\n---", "from 1 of 1:"),
        ("---\n0\n1\n2\n---\n1 2 a", "from 1 of 3: 1<a>2"),
        (
            "p(0) S\nq(1) T \"x\"\n---\n---\n2 1 a",
            "from 1 of 2: 2<a>1 p:S[][0, 0] q:T[][0, 0]",
        ),
        (
            "---\n---\n1 1 \"SAY !\"a\" !\"b\"\"\n1 1 say !\"c\"\n1 1 \"say \"\"d\"\"\"",
            "from 1 of 1: 1<SAY !\"a\" !\"b\">1 1<say !\"c\">1 1<say \"\"d\"\">1",
        ),
        (
            "0 2 0\n 1,\n2\n,0\n\"x\"\n; 1\n3\n1\n2; 2 4 1\n3 5 0\n3 \"y\";",
            "0 2 Even [1, 2, 0];1 3 Odd [2];2 4 Odd [];3 5 Even [3];",
        ),
        (
            "---\n\n\n---\n3 1 \"a b\"\n1 2 c\n---\n4",
            "from 4 of 4: 1<c>2 3<a b>1",
        ),
        (
            "des(2) List( Nat ) \"[]\" \"[4, 5]\"\nb(0) Bool\n---\n1 9\n0 0\n---\n2 2 a",
            "from 1 of 2: 2<a>2 des:List(Nat)[\"[]\", \"[4, 5]\"][1, 0] b:Bool[][9, 0]",
        ),
        (
            "parity 1;\nstart 1;\n0 2 0 1, 0 \"a;b\";\n1 3 1;",
            "0 2 Even [1, 0];1 3 Odd [];",
        ),
        ("start 0; 1 3 1 0; 0 2 0 1;", "0 2 Even [1];1 3 Odd [0];"),
        ("0 2 0 1\n1 3 1 0", "0 2 Even [1];1 3 Odd [0];"),
        ("0 2 0 1; 1 3 1 0 \"a\"", "0 2 Even [1];1 3 Odd [0];"),
        ("0 2 0 0", "0 2 Even [0];"),
        (
            "0 2 0 1; 1 3 1",
            "0 2 Even [1];1 3 Odd [];f: only the last vertex has no semicolon: is the file whole? [cut-short]",
        ),
        (
            "parity 2;\n0 1 0 2;\n2 1 0 0;",
            "0 1 Even [2];2 1 Even [0];",
        ),
        (
            "parity 8;\n7 1 0 1;\n1 1 0 7;",
            "1 1 Even [7];7 1 Even [1];",
        ),
        (
            "parity 2;\n7 1 0 1;\n1 1 0 7;",
            "1 1 Even [7];7 1 Even [1];",
        ),
        (
            "parity 5;\n0 4000000000 0 0;",
            "0 4000000000 Even [0];f: the header says 5, but the game has 1 vertices and its highest id is 0: is the file whole? [wrong-header]",
        ),
    ] {
        assert_eq!(show(text), expected);
    }
}

#[test]
fn faults_are_named_with_their_place() {
    for (text, expected) in [
        (" \n\t", "Invalid f: the file is empty"),
        (
            "[true]false",
            "Invalid f:1:1: not the start of a model or game",
        ),
        ("paritysol 1;", "Invalid f:1:1: this is a solution"),
        ("des 0", "Invalid f:1:5: expected `(`"),
        (
            "des (0,1,1) x",
            "Invalid f:1:13: expected the end of the line",
        ),
        ("des (0,-1,1)", "Invalid f:1:8: expected a number"),
        (
            "des (0,4000000001,1)",
            "Limit f:1:8: past the limit of 4000000000 transitions",
        ),
        (
            "des (0,0,2000000001)",
            "Limit f:1:10: past the limit of 2000000000 states",
        ),
        (
            "des (2000000000,0,1)",
            "Limit f: past the limit of 2000000000 states",
        ),
        (
            "des (0,1,1)\n(0,a,16777218)",
            "Limit f: past the limit of 16777216 unused state numbers",
        ),
        ("des (0 1/2 1,0,2)", "Unsupported f:1:8: probabilistic"),
        (
            "des (0,1,2)\n(0,a,1 1/2 0)",
            "Unsupported f:2:8: probabilistic",
        ),
        ("des (0,1,2)\n(0,a,1 1)", "Invalid f:2:8: expected `)`"),
        (
            "des (0,2,1)\n(0,a,0)",
            "Invalid f: the header declares 2 transitions, but 1 were found",
        ),
        (
            "des (0,0,1)\n(0,a,0)",
            "Invalid f: the header declares 0 transitions, but 1 were found",
        ),
        (
            "\r\n\rdes (0,1,1)\r\n\n(0,\"a\"",
            "Invalid f:5:4: expected a label and a target",
        ),
        ("des (0,1,1)\n(0,,0)", "Invalid f:2:4: expected a label"),
        (
            "des (0,1,1)\n(0,\"a,0)",
            "Invalid f:2:4: this label has no closing quote",
        ),
        (
            "des (0,1,1)\n(0,\"é\",0) (",
            "Invalid f:2:11: expected the end of the line",
        ),
        (
            "p(1) Bool \"true\"\n---\n0",
            "Invalid f: the file ends before its transitions",
        ),
        (
            "p(2) Bool \"true\"",
            "Invalid f:1:17: p declares 2 values, but lists 1",
        ),
        (
            "p(0) S\nq(1) Bool \"true\" x",
            "Invalid f:2:18: expected the end of the line",
        ),
        (
            "p(0) S\np(0) S\n---\n0 0\n---",
            "Invalid f: two state parameters are called p",
        ),
        ("p(1) S \"x\"\n---\n1", "Invalid f:3:1: p has only 1 values"),
        (
            "p(1) S \"x\"\n---\n0 0",
            "Invalid f:3:3: expected the end of the line",
        ),
        (
            "p(1) S \"x\"\n---\n0\n---\n1 2 a",
            "Invalid f:5:3: the file lists only 1 states",
        ),
        (
            "---\n0 1\n---",
            "Invalid f:2:3: expected the end of the line: without parameters",
        ),
        (
            "---\n---\n1 2 \"a\" \"b\"",
            "Unsupported f:3:5: this transition has several labels",
        ),
        (
            "---\n---\n1 2 \"a(1)\", 3, \"b\"",
            "Unsupported f:3:5: this transition has several labels",
        ),
        (
            "---\n---\n1 2 a \"b\"",
            "Unsupported f:3:5: this transition has several labels",
        ),
        ("0 1 0\n0\n1 1 1 0;", "Invalid f:3:1: expected `;`"),
        (
            "0 1 0 0,\n0",
            "Invalid f:2:2: expected `;`, as this vertex has several lines",
        ),
        ("0 1 0 0;\n1 2", "Invalid f:2:4: expected a number"),
        ("0 1 0 0;\n1 2\n\n", "Invalid f:2:4: expected a number"),
        ("0 1 0 0,\n\n", "Invalid f:1:9: expected a number"),
        (
            "---\n---\n0 1 a",
            "Invalid f:3:1: states are counted from 1",
        ),
        (
            "---\n---\n1 [1 1/2 2 1/2] a",
            "Unsupported f:3:3: probabilistic",
        ),
        (
            "---\n---\n---\n1\n1",
            "Invalid f:5:1: the fourth and last section",
        ),
        (
            "---\n---\n---\n1 2",
            "Invalid f:4:3: expected the end of the line",
        ),
        ("---\n---\n---\n---", "Invalid f:4:1: expected a number"),
        ("parity 0;", "Invalid f: the game has no vertices"),
        (
            "0 1 0 0;\n0 2 0 0;",
            "Invalid f: vertex 0 is defined on line 1 and on line 2",
        ),
        ("0 1 2 0;", "Invalid f:1:5: a player is 0 or 1"),
        ("0 1 0 0,;", "Invalid f:1:9: expected a number"),
        ("0 1 0 0 0;", "Invalid f:1:9: expected `;`"),
        ("0 1 0 0 \"name;", "Invalid f:1:15: expected `\"`"),
        ("0 1 0 0;\nparity 1;", "Invalid f:2:1: expected a number"),
        (
            "0 4000000001 0 0;",
            "Limit f:1:3: past the limit of 4000000000 for a priority",
        ),
        (
            "5 1 0 0;\n0 1 0 0;\n\n5 2 0 0;",
            "Invalid f: vertex 5 is defined on line 1 and on line 4",
        ),
        (
            "1 1 0 2;\n0 1 0 0;",
            "Invalid f: line 1: vertex 1 has successor 2, which is never defined",
        ),
        (
            "0 1 0 1;",
            "Invalid f: line 1: vertex 0 has successor 1, which is never defined",
        ),
        (
            "0 1 0 0;\n2 1 0 1;",
            "Invalid f: line 2: vertex 2 has successor 1, which is never defined",
        ),
    ] {
        assert!(show(text).starts_with(expected), "{text}\n{}", show(text));
    }
}

#[test]
fn what_is_not_text_is_named() {
    for (bytes, expected) in [
        (&b"\x1f\x8b\x08"[..], "`gzip -dc f | mucert-check"),
        (b"BZh9", "`bzip2 -dc f |"),
        (b"\xfd7zXZ\0", "`xz -dc f |"),
        (b"\x28\xb5\x2f\xfd", "`zstd -dc f |"),
        (b"\x89MUCERT\n\x01\0", "f is a certificate"),
        (b"\0\x8b\xaf\x83", "ltsconvert"),
        (b"\xff\xfe\0\0d\0\0\0", "f:1:1: text has no zero byte"),
        (b"d\0e\0s\0", "f:1:2: text has no zero byte"),
        (b"\0d\0e\0s", "`iconv -f utf-16le -t utf-8`"),
        (
            b"des (0,1,1)\n(0,\"\xe9\",0)",
            "f:2:5: this is neither UTF-8",
        ),
        (
            b"0 1 0 0;\r\r\n1 1 0 0 \"\xe9\";",
            "f:3:10: this is neither",
        ),
        (b"0 1 0 0 \"\xc3\xa9\xe2\x82", "f:1:11: this is neither"),
        (b"\xff\xfed\0e", "f:1:2: this is neither"),
        (b"\xff\xfe\n\0d\0\x00\xd8d\0", "f:2:2: this is neither"),
    ] {
        assert!(show(bytes).contains(expected), "{}", show(bytes));
    }
    let long = [
        "0 1 0 0;\n".repeat(50_000).as_bytes(),
        b"0 1 0 0 \"\xe9\";\n",
    ]
    .concat();
    assert!(show(long).contains("f:50001:10: this is neither"));
}

#[test]
fn encodings_do_not_count() {
    // With some padding, each part of a character lies across a boundary between pieces.
    for padding in ["", " ", "  ", "   "] {
        let text = format!("des (0,1,1){padding}\n(0,{},0)", "𝜇".repeat(70_000));
        let marked = format!("\u{feff}{text}");
        assert!(show(&text).starts_with("from 0 of 1: 0<𝜇𝜇"));
        assert_eq!(show(&marked), show(&text));
        for unit in [u16::to_le_bytes, u16::to_be_bytes] {
            let wide = Vec::from_iter(marked.encode_utf16().flat_map(unit));
            assert_eq!(show(wide), show(&text));
        }
    }
}

#[test]
fn the_shortcut_reads_what_the_general_reader_does() {
    let labels = [
        "",
        "a",
        "tau",
        "1234567",
        "12345678",
        "12345679",
        "a,1)",
        "é(\"x\")",
        "a long label, indeed",
    ];
    let numbers = [
        "0",
        "9",
        "10",
        "0000001",
        "00000019",
        "000000123",
        "9876",
        "54321",
        "00065536",
    ];
    let (mut usual, mut padded) = (
        String::from("des (0,729,65537)\n"),
        String::from("des (0,729,65537)\n"),
    );
    for n in 0..729 {
        let (source, label, target) = (numbers[n % 9], labels[n / 9 % 9], numbers[n / 81]);
        let (space, end) = (["", " "][n % 2], ["\n", "\r\n", "\n", "\r", "\n"][n % 5]);
        usual += &format!("({source},{space}\"{label}\",{space}{target}){end}");
        padded += &format!("( {source},\"{label}\",{target})\n");
    }
    assert!(show(&padded).starts_with("from 0 of 65537: 0<>0"));
    assert_eq!(show(&usual), show(&padded));
    for line in [
        "(,\"a\",0)",
        "(:,\"a\",0)",
        "(/,\"a\",0)",
        "(1é,\"a\",0)",
        "(0,\"a\",)",
        "(0,\"a\",0",
        "(0,\"a,0)",
        "(0,\"a\",0))",
        "0,\"a\",0)",
    ] {
        assert!(
            show(format!("{usual}{line}\n(0,\"a\",0)\n")).starts_with("Invalid f:731:"),
            "{line}"
        );
    }
    let large = show("des (0,2,1)\n(0,\"a\",0)\n(0,\"a\",98765432)\n        ");
    assert!(large.contains("unused state numbers"));
}

#[test]
fn a_line_end_may_fall_across_two_reads() {
    for padding in 130_000 - 4..130_000 + 2 {
        let text = format!("{}\r\ndes (0,1,1)\r\n?", " ".repeat(padding));
        assert!(show(text).starts_with("Invalid f:3:1:"), "{padding}");
    }
}

/// The shortcut remembers short labels by their last word, in a table of 16,384 places.
#[test]
fn a_long_label_is_not_taken_for_a_short_one_that_it_ends_in() {
    let labels = (0..60_000).flat_map(|n| {
        let end = ["", "a"][n % 2];
        [format!("{n:016}{end}"), format!("{n:016}{end}"), end.into()]
    });
    let labels: Vec<String> = labels.collect();
    let lines = labels.iter().map(|label| format!("(0,\"{label}\",0)\n"));
    let text = format!("des (0,{},1)\n{}", labels.len(), lines.collect::<String>());
    let model = Model::read("f", text.as_bytes()).unwrap();
    let transitions = model.successors(StateId(0)).iter();
    let read = transitions.map(|step| &model.labels()[step.label.0 as usize]);
    assert!(read.eq(&labels));
}

#[test]
fn transitions_and_values_account_for_states_at_the_limit() {
    let states = limits::UNUSED_STATES.most() as usize + 3;
    let fits = |transitions: usize, values: bool| {
        let mut builder = ModelBuilder::new();
        for _ in 0..transitions {
            builder.transition(StateId(0), "a", StateId(0)).unwrap();
        }
        if values {
            builder.proposition("p", &vec![false; states]);
        }
        builder.build(StateId(0), states).is_ok()
    };
    assert!(!fits(1, false) && fits(2, false) && fits(0, true));
}

#[test]
fn an_error_shows_its_place_and_cannot_forge_a_line() {
    let text = format!(
        "des (0,1,1)\n(0,{}\t\x1b,x{})",
        "a".repeat(70),
        "b".repeat(70)
    );
    let shown = format!(
        "  | {} \\u{{1b}},x{}\n  | {}^",
        "a".repeat(57),
        "b".repeat(59),
        " ".repeat(65)
    );
    assert!(read(text).unwrap_err().to_string().ends_with(&shown));
    assert_eq!(escape("a'\\\r\u{85}\u{2028}é"), "a'\\\\r\\u{85}\\u{2028}é");
    assert_eq!(Error::new(ErrorKind::Io, "a\nb").to_string(), "a\\nb");
}

#[test]
fn limits_hold_at_their_value() {
    let label = |length| show(format!("des (0,1,1)\n(0,{},0)", "a".repeat(length)));
    assert!(label(1 << 20).starts_with("from 0"));
    assert!(label((1 << 20) + 1).contains("past the limit of 1048576 bytes in a label"));
    assert_eq!(limits::LINE_LENGTH.most(), 268_435_456);
    let formulas = [
        limits::SYMBOLS,
        limits::STEPS,
        limits::INSTANCES,
        limits::GUIDED_STEPS,
    ];
    assert_eq!(
        formulas.map(|limit| limit.most()),
        [1_048_576, 8_388_608, 262_144, 67_108_864]
    );
    assert_eq!(limits::LABELS.most(), 16_777_216);
    assert_eq!(limits::POSITIONS.most(), 274_877_906_944);
    let failed = limits::filled(0u8, usize::MAX / 2).unwrap_err();
    assert!(failed.to_string().starts_with("out of memory"));
    assert_eq!(failed.kind(), ErrorKind::Limit);
}

#[test]
fn a_read_that_fails_is_not_the_end_of_the_file() {
    struct Broken;
    impl Read for Broken {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::Error::other("unplugged"))
        }
    }
    for start in [String::new(), format!("0 1 0 0;{}", "\n".repeat(999))] {
        let error = System::read("f", start.as_bytes().chain(Broken)).unwrap_err();
        assert_eq!(
            (error.kind(), &*error.to_string()),
            (ErrorKind::Io, "cannot read f: unplugged")
        );
    }
}

#[test]
fn files_are_opened_or_the_cause_is_named() {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR"));
    let file = folder.join("readers.txt");
    let message = |path: &Path| System::open(path).unwrap_err().to_string();
    assert!(message(folder).ends_with("is a directory: name a file in it"));
    assert!(message(&folder.join("absent")).starts_with("cannot read"));
    std::fs::write(&file, "des (0,0,3)").unwrap();
    assert_eq!(Model::open(&file).unwrap().state_count(), 3);
    assert!(
        ParityGame::open(&file)
            .unwrap_err()
            .to_string()
            .contains("not a parity game")
    );
    std::fs::write(&file, "0 1 0;").unwrap();
    assert!(
        Model::open(&file)
            .unwrap_err()
            .to_string()
            .contains("not a model")
    );
    std::fs::write(&file, b"\xef\xbb\xbfa\r\nb\r%\xe9").unwrap();
    let refusal = Source::open(&file).unwrap_err().to_string();
    assert!(refusal.contains(":3:2: this is neither UTF-8"), "{refusal}");
    std::fs::write(&file, "\u{feff}a\r\nb\r%é").unwrap();
    assert_eq!(Source::open(&file).unwrap().text(), "a\nb\n%é");
    std::fs::write(&file, " ".repeat((1 << 23) + 1)).unwrap();
    assert_eq!(Source::open(&file).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(Source::new("f", "\u{feff}a").text(), "a");
}

#[test]
fn the_builder_refuses_what_does_not_fit_together() {
    let build = |target, initial, values: &[bool]| {
        let mut builder = ModelBuilder::new();
        builder
            .transition(StateId(0), "a", StateId(target))
            .unwrap();
        builder.proposition("p", values);
        builder
            .build(StateId(initial), 2)
            .map(|model| show_model(&model))
    };
    assert_eq!(
        build(1, 1, &[true, false]).unwrap(),
        "from 1 of 2: 0<a>1 p:Bool[\"false\", \"true\"][1, 0]"
    );
    assert!(build(2, 0, &[true, false]).is_err());
    assert!(build(1, 2, &[true, false]).is_err());
    assert!(
        build(1, 0, &[true])
            .unwrap_err()
            .to_string()
            .starts_with("p needs a value")
    );
}

#[test]
fn solutions_are_read_as_written() {
    let read = |text: &str| Solution::read("f", text.as_bytes()).map_err(|error| error.to_string());
    let entries = read("paritysol 9;\n7 1 3; 3 0\n").unwrap().entries;
    let entries: Vec<_> = entries
        .iter()
        .map(|entry| (entry.vertex, entry.winner, entry.choice))
        .collect();
    assert_eq!(
        entries,
        [(7, Player::Odd, Some(3)), (3, Player::Even, None)]
    );
    for (text, expected) in [
        ("paritysol 0;", "f: the solution is empty"),
        ("parity 1;", "f:1:1: this is a game"),
        ("0 2;", "f:1:3: a player is 0 or 1"),
        ("0 1 2 3;", "f:1:7: expected `;`"),
        ("0 1;\nparitysol 1;", "f:2:1: expected a number"),
    ] {
        assert!(read(text).unwrap_err().starts_with(expected), "{text}");
    }
    assert_eq!(
        [Player::Even.other(), Player::Odd.other()],
        [Player::of(7), Player::of(8)]
    );
}

/// A space at the end of a line keeps the shortcut from taking it.
#[test]
fn the_game_shortcut_changes_no_game_and_no_message() {
    let read = |text: &str| format!("{:?}", ParityGame::read("game", text.as_bytes()));
    let before = "parity 9;\n\n1 0 0 1;\n2 7 1 1,2, 2 \"a;b\";\r\n\n3 0 0 1;\n";
    let after = "\n8 0 0 1;\n9 0 1 8;\n";
    for line in [
        "4 12345678 1 1,3;",
        "4 123456789 1 1,3;",
        "4 0 0 000000001;",
        "0 0 0 4;",
        "2 0 0 1;",
        "8 0 0 1;",
        "4 0 0 1,5;",
        "4 0 0 ;",
        "4 0 0 1; 5 0 0 6;",
    ] {
        let text = [before, line, after].concat();
        let slow = text.replace(";\n", "; \n").replace(";\r", "; \r");
        assert_eq!(read(&text), read(&slow), "{line}");
    }
    let dangling = read(&[before, "4 0 0 1;\n5 0 0 6;", after].concat());
    assert!(dangling.contains("line 8: vertex 5"), "{dangling}");
    for bad in ["4 0 2 1;", "4 0 0 1,;", "4 0 0 1 \"a\n\";"] {
        let message = read(&[before, bad, after].concat());
        assert!(message.contains("game:7:"), "{message}");
    }
}
