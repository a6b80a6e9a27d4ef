//! `mucert synthesize`, and the other commands on specifications and circuits.

use mucert::Prover;
use mucert_check::{Certificate, Checker};
use mucert_inputs::Specification;
use mucert_tests::{Outcome, Scratch, corpus, rows};
use serde_json::json;

fn examples() -> Scratch {
    Scratch::copy_of("certs/controller")
}

fn mucert(here: &Scratch, arguments: &str) -> Outcome {
    here.mucert(&Vec::from_iter(arguments.split(' ')))
}

fn check(here: &Scratch, arguments: &str) -> Outcome {
    here.check(&Vec::from_iter(arguments.split(' ')))
}

/// A specification whose inputs come first, and in which only `acceptance` may reject a run.
fn automaton(inputs: usize, outputs: usize, acceptance: &str, body: &str) -> String {
    let all = inputs + outputs;
    let names = String::from_iter((0..all).map(|it| format!(" \"p{it}\"")));
    let outputs = String::from_iter((inputs..all).map(|it| format!(" {it}")));
    format!(
        "HOA: v1\nStart: 0\nAP: {all}{names}\ncontrollable-AP:{outputs}\n\
         Acceptance: {acceptance}\n--BODY--\n{body}\n--END--\n"
    )
}

/// The latches and gates of a circuit that has passed the check as its consumer runs it.
fn size_of(text: &str) -> Option<usize> {
    let specification = &Specification::read("test", text.as_bytes()).unwrap();
    let proof = Prover::new().synthesize(specification).unwrap();
    let (circuit, mut spare) = (proof.circuit()?, Vec::new());
    let certificate = Certificate::unpack(circuit.as_bytes(), &mut spare).unwrap();
    let certified = Checker::new().synthesis(&certificate, specification);
    assert_eq!(certified.unwrap().holds(), Some(true));
    let number = |at| circuit.split_whitespace().nth(at).unwrap().parse::<usize>();
    Some(number(3).unwrap() + number(5).unwrap())
}

#[test]
fn a_controller_is_checked_as_a_circuit_and_as_a_certificate() {
    let here = examples();
    let report = mucert(
        &here,
        "synthesize arbiter.ehoa --aag c.aag -o c.cert --json",
    );
    let expected = json!({
        "verdict": "holds", "states": 3, "inputs": ["ask_a", "ask_b"],
        "outputs": ["grant_a", "grant_b"], "latches": 2, "gates": 6, "aag": "c.aag",
        "checked": true, "certificate": "c.cert", "warnings": [], "waived": [],
        "certificate_bytes": here.read("c.cert").len(),
    });
    assert_eq!(report.exits(0).json(), expected);
    for file in ["c.aag", "c.cert"] {
        check(&here, &format!("{file} arbiter.ehoa --strict"))
            .exits(0)
            .prints(&format!(
                "the circuit in {file} meets the specification\ncertified: holds\n"
            ));
        check(&here, &format!("{file} arbiter.ehoa --expect fails")).exits(1);
        check(&here, &format!("{file} unfair.ehoa"))
            .exits(3)
            .complains("(OtherModel)");
        let claim = mucert(&here, &format!("inspect {file} --json"))
            .exits(0)
            .json();
        assert_eq!([&claim["kind"], &claim["verdict"]], ["synthesis", "holds"]);
        assert_eq!([&claim["latches"], &claim["gates"]], [2, 6]);
        mucert(
            &here,
            &format!("explain {file} arbiter.ehoa --aag again.aag"),
        )
        .exits(0)
        .prints("00 in state 0 \"nobody waits\"");
        assert_eq!(here.read("again.aag"), here.read("c.aag"));
    }
    mucert(&here, "synthesize arbiter.ehoa --expect fails").exits(1);
}

#[test]
fn without_a_controller_an_old_circuit_is_left_alone() {
    let here = examples();
    let old = here.read("arbiter.aag");
    let report = mucert(
        &here,
        "synthesize unfair.ehoa --aag arbiter.aag -o no.cert --json",
    );
    let report = report
        .exits(1)
        .complains("arbiter.aag is not written")
        .json();
    assert_eq!(report["verdict"], "fails");
    assert!(
        ["aag", "latches", "gates"]
            .iter()
            .all(|key| report[key].is_null())
    );
    assert_eq!(here.read("arbiter.aag"), old);
    check(&here, "no.cert unfair.ehoa")
        .exits(1)
        .prints("certified: fails");
    check(&here, "no.cert unfair.ehoa --expect fails").exits(0);
    mucert(&here, "inspect no.cert")
        .exits(0)
        .prints("claim: no controller meets the specification");
}

#[test]
fn the_competition_gets_only_the_verdict_and_the_circuit() {
    let here = examples();
    let circuit = String::from_utf8(here.read("arbiter.aag")).unwrap();
    let printed = here
        .shell("gzip <arbiter.ehoa | mucert synthesize - --syntcomp")
        .exits(0);
    assert_eq!(printed.stdout, format!("REALIZABLE\n{circuit}"));
    assert_eq!(
        mucert(&here, "synthesize unfair.ehoa --syntcomp")
            .exits(1)
            .stdout,
        "UNREALIZABLE\n"
    );
    mucert(&here, "synthesize arbiter.ehoa --syntcomp --json").exits(2);
    here.shell("mucert synthesize arbiter.ehoa --aag /dev/stdout | mucert-check - arbiter.ehoa")
        .exits(0);
}

#[test]
fn wrong_usage_is_named_and_writes_nothing() {
    let here = examples();
    here.write("loop.aut", "des (0,1,1)\n(0,a,0)\n");
    here.write("loop.pg", "0 0 0 0;");
    mucert(&here, "prove loop.aut -e true -o loop.cert").exits(0);
    for (arguments, code, cause) in [
        (
            "synthesize arbiter.ehoa --aag arbiter.ehoa",
            2,
            "would overwrite an input",
        ),
        ("synthesize arbiter.ehoa --aag out -o out", 2, "two outputs"),
        (
            "synthesize loop.aut --aag out",
            2,
            "loop.aut:1:1: expected `HOA:`",
        ),
        (
            "explain unfair.cert unfair.ehoa --aag out",
            2,
            "there is none",
        ),
        (
            "explain unfair.cert unfair.ehoa --aut out",
            2,
            "not for a specification",
        ),
        (
            "explain arbiter.aag arbiter.ehoa --dot out",
            2,
            "here it does not",
        ),
        (
            "explain loop.cert loop.aut --aag out",
            2,
            "for no specification",
        ),
        ("explain loop.cert arbiter.ehoa", 3, "(OtherModel)"),
        (
            "explain arbiter.aag unfair.ehoa --aag out",
            3,
            "(OtherModel)",
        ),
        ("explain arbiter.ehoa arbiter.aag", 2, "swapped"),
    ] {
        mucert(&here, arguments).exits(code).complains(cause);
        assert!(!here.path("out").exists(), "{arguments}");
    }
    for (arguments, code, cause) in [
        ("arbiter.ehoa arbiter.aag", 2, "swapped"),
        (
            "arbiter.aag loop.pg",
            3,
            "(OtherModel): the certificate is for a specification, not a game",
        ),
        (
            "arbiter.aag arbiter.ehoa -e true",
            2,
            "no kind of claim takes",
        ),
        (
            "arbiter.aag arbiter.ehoa --min-parity",
            2,
            "no kind of claim takes",
        ),
        (
            "arbiter.aag arbiter.ehoa unfair.ehoa",
            2,
            "no kind of claim takes",
        ),
        (
            "--core arbiter.aag arbiter.ehoa",
            2,
            "no kind of claim takes",
        ),
        (
            "arbiter.aag loop.aut",
            3,
            "for a specification, not a model",
        ),
    ] {
        check(&here, arguments).exits(code).complains(cause);
    }
}

#[test]
fn an_unknown_item_stops_the_prover_and_one_that_describes_does_not() {
    let here = examples();
    let add = |items: &str| {
        let text = String::from_utf8(here.read("arbiter.ehoa")).unwrap();
        here.write(
            "more.ehoa",
            text.replace("HOA: v1", &format!("HOA: v1\n{items}")),
        );
    };
    add("tool: \"t\" comment: \"c\" spot.highlight.states: 0 1 synt-moore: false");
    mucert(&here, "synthesize more.ehoa --strict").exits(0);
    add("semantics: Moore");
    here.write("claims.toml", "[[synthesis]]\nfile = 'more.ehoa'");
    mucert(
        &here,
        "synthesize more.ehoa --aag out --allow unknown-item=semantics",
    )
    .exits(0);
    for command in [
        "synthesize more.ehoa",
        "explain out more.ehoa",
        "suite claims.toml -o all",
    ] {
        let stopped = mucert(&here, command).exits(2);
        let said = stopped.stdout + &stopped.stderr;
        assert!(said.contains(":1: `semantics:` is not read"), "{said}");
    }
    check(&here, "out more.ehoa --strict").exits(0);
}

/// Where Yosys is installed, it is asked too.
#[test]
fn a_circuit_loads_in_yosys_or_the_prover_says_that_it_will_not() {
    let here = Scratch::empty();
    let has_yosys = here.shell("yosys -V").code == 0;
    let body = "State: 0 [!0 & !1] 0 [0 & !1] 1 State: 1 [!0 & 1] 0 [0 & 1] 1";
    for (input, output, note) in [
        ("a[0]", "x>3", ""),
        ("$é", "module", ""),
        ("a\\\"b", "\\\\1", ""),
        ("x > 3", "y", "Yosys will call \"x > 3\" just \"x\""),
        (
            "req 0",
            "req 1",
            "will not load the circuit as it is, but take \"req 0\" and \"req 1\"",
        ),
        ("a", "a b", "will not load"),
        (
            "clock",
            "b",
            "will not load the circuit with `-clk_name clock`",
        ),
    ] {
        let text = automaton(1, 1, "0 t", body);
        here.write("spec", text.replace("p0", input).replace("p1", output));
        for command in [
            "synthesize spec --aag c.aag",
            "explain c.aag spec --aag d.aag",
        ] {
            let said = mucert(&here, command).exits(0).complains(note).stderr;
            assert_eq!(said.is_empty(), note.is_empty(), "{said}");
        }
        if has_yosys {
            let loaded =
                here.shell("yosys -q -p 'read_aiger -clk_name clock c.aag; write_verilog c.v'");
            // It gives a port a name of its own making where it has joined two wires.
            let has_own_port = here.shell("grep -Eq 'put _[0-9]+_;' c.v").code == 0;
            let is_spoilt = loaded.code != 0 || has_own_port;
            assert_eq!(is_spoilt, note.contains("not load"), "{input}: {loaded:?}");
        }
    }
}

#[test]
fn a_moore_controller_cannot_copy_its_input_but_can_repeat_it() {
    let here = Scratch::empty();
    let moore = |body| automaton(1, 1, "0 t\nsynt-moore: true", body);
    here.write("copy", moore("State: 0 [0 & 1 | !0 & !1] 0"));
    mucert(&here, "synthesize copy -o cert")
        .exits(1)
        .prints("1 state, for a Moore controller");
    check(&here, "cert copy").exits(1);

    let body = "State: 0 [!0 & !1] 0 [0 & !1] 1 State: 1 [!0 & 1] 0 [0 & 1] 1";
    assert_eq!(size_of(&moore(body)), Some(1));
}

#[test]
fn a_misnamed_condition_is_a_warning_that_strict_refuses() {
    let here = examples();
    here.shell("sed s/Buchi/co-Buchi/ arbiter.ehoa >odd.ehoa")
        .exits(0);
    let doubt = "odd.ehoa:14:11: `acc-name:` names another condition";
    mucert(&here, "synthesize odd.ehoa --aag out --strict")
        .exits(2)
        .complains(doubt);
    assert!(!here.path("out").exists());
    mucert(
        &here,
        "synthesize odd.ehoa --aag out --allow acceptance-name",
    )
    .exits(0)
    .complains(doubt);
    mucert(&here, "explain out odd.ehoa --strict").exits(2);
    check(&here, "out odd.ehoa").exits(0).complains(doubt);
    assert!(
        !check(&here, "out odd.ehoa --strict")
            .exits(2)
            .stdout
            .contains("certified")
    );
}

#[test]
fn an_overlap_is_refused_wherever_it_is() {
    let here = Scratch::empty();
    let letter = |it: usize| {
        (0..9)
            .map(|bit| format!("{}{bit}&", ["!", ""][it >> bit & 1]))
            .collect::<String>()
    };
    let letters = String::from_iter((0..300).map(|it| format!("\n[{}t] 0", letter(it))));
    for (body, place, earlier) in [
        (
            "State: 0 [t] 0\nState: 1\n[0] 0\n[1] 1".to_owned(),
            "a:10:1",
            "line 9, are both taken if p0 & p1.",
        ),
        (
            format!("State: 0{letters}\n[{}t] 0", letter(1)),
            "a:308:1",
            "line 9, are both taken if p0 & !p1",
        ),
    ] {
        here.write("a", automaton(8, 1, "0 t", &body));
        let refused = mucert(&here, "synthesize a").exits(2).complains(earlier);
        refused.complains(&format!("{place}: the automaton is not deterministic"));
    }
}

#[test]
fn the_explanation_says_how_soon_a_controller_breaks_and_can_be_played() {
    let here = Scratch::empty();
    let body = "State: 0 [0 & (1 | 2)] 1 [0 & !1 & !2] 2 [!0] 3\n\
        State: 1 [!0] 3\nState: 2 [t] 2\nState: 3 [t] 3 {0}";
    here.write("a", automaton(1, 2, "1 Inf(0)", body));
    mucert(&here, "synthesize a -o a.cert").exits(1);
    mucert(&here, "explain a.cert a --dot a.dot --html a.html")
        .exits(1)
        .prints(
            "in state 0 the environment sets p0\n  \
           outputs p1 | p2 lead to state 1, marked {}\n  \
           other outputs break the specification\n\
         in state 1 the environment sets p0\n  \
           all outputs break the specification\n\
         So every controller breaks the specification within 2 steps.\n",
        );
    for file in ["a.dot", "a.html"] {
        assert!(
            String::from_utf8(here.read(file))
                .unwrap()
                .contains("breaks the specification within 2 steps"),
            "{file}"
        );
    }
}

#[test]
fn thirty_one_inputs_take_few_cases() {
    let joined = |between: &str, each: &dyn Fn(usize) -> String| {
        Vec::from_iter((0..31).map(each)).join(between)
    };
    let any = joined("|", &|it| it.to_string());
    let body = format!("State: 0 [({any}) & 31 | !({any}) & !31] 0");
    assert_eq!(size_of(&automaton(31, 1, "0 t", &body)), Some(30));
    let served = joined("&", &|it| format!("(!{it} | {})", it + 31));
    assert_eq!(
        size_of(&automaton(31, 31, "0 t", &format!("State: 0 [{served}] 0"))),
        Some(0)
    );
    let body = format!("State: 0 [{served} & !(31 & 61)] 0");
    assert_eq!(size_of(&automaton(31, 31, "0 t", &body)), None);
}

#[test]
fn a_delay_takes_a_latch_for_each_step_and_no_gate() {
    let state = |it: usize| {
        let (output, next) = (["!1", "1"][it >> 5], 2 * it % 64);
        format!(
            "State: {it} [!0 & {output}] {next} [0 & {output}] {}\n",
            next + 1
        )
    };
    let body = String::from_iter((0..64).map(state));
    assert_eq!(size_of(&automaton(1, 1, "0 t", &body)), Some(6));
}

#[test]
#[ignore = "needs the corpus"]
fn every_specification_has_the_verdict_of_spot_and_smaller_circuits_in_the_mean() {
    let (here, folder) = (Scratch::empty(), corpus().join("synthesis"));
    let (rows, mut logarithms) = (rows::<4>(&folder.join("expected.tsv")), 0.0);
    assert_eq!(rows.len(), 184);
    for [name, verdict, latches, gates] in rows {
        let (path, code) = (folder.join(&name), i32::from(verdict != "realizable"));
        let path = path.to_str().unwrap();
        let report = here.mucert(&[
            "synthesize",
            path,
            "--strict",
            "--json",
            "--aag",
            "0",
            "-o",
            "1",
        ]);
        let (report, file) = (report.exits(code).json(), code.to_string());
        here.check(&[&file, path]).exits(code);
        here.mucert(&["explain", &file, path]).exits(code);
        if code == 0 {
            let ours = report["latches"].as_f64().unwrap() + report["gates"].as_f64().unwrap();
            let theirs = latches.parse::<f64>().unwrap() + gates.parse::<f64>().unwrap();
            logarithms += ((ours + 1.0) / (theirs + 1.0)).ln();
        }
    }
    assert!(logarithms < 0.0, "{logarithms}");
}
