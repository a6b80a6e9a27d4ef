//! `mucert convert`, and designs in the other commands.

use super::Design;
use serde_json::json;

const LAMP: &str = "digraph { __start -> off; off -> on [label=press]; on -> off [label=press] }";
const LAMP_FSM: &str =
    "state(2) Node \"off\" \"on\"\n---\n0\n1\n---\n1 2 \"press\"\n2 1 \"press\"\n";

#[test]
fn the_extension_chooses_the_format() {
    let lamp = Design::new("lamp.dot", LAMP);
    assert_eq!(lamp.model(), LAMP_FSM);
    lamp.run("convert", &["-o", "m.FSM"])
        .exits(0)
        .prints("outside the certificate");
    assert_eq!(lamp.here.read("m.FSM"), LAMP_FSM.as_bytes());
    let result = lamp
        .run("convert", &["-o", "m.aut", "--json"])
        .complains("another model");
    let expected = json!({
        "converted_from": "a state machine in DOT", "states": 2, "transitions": 2,
        "format": "aut", "model": "m.aut", "warnings": [], "waived": [],
    });
    assert_eq!(result.json(), expected);
    assert_eq!(
        lamp.here.read("m.aut"),
        b"des (0,2,2)\n(0,\"press\",1)\n(1,\"press\",0)\n"
    );
    lamp.run("convert", &["-o", "m.txt"])
        .exits(2)
        .complains("end it in .fsm or .aut");
    lamp.run("convert", &["--json"]).exits(2);
}

#[test]
fn nothing_is_lost_on_an_error() {
    let lamp = Design::new("lamp.fsm", LAMP);
    lamp.run("convert", &["-o", "lamp.fsm"])
        .exits(2)
        .complains("overwrite an input");
    lamp.here.write("old.fsm", "---\n---\n");
    lamp.run("convert", &["-o", "old.fsm", "--max-states", "1"])
        .exits(2)
        .complains("raise --max-states");
    assert_eq!(lamp.here.read("old.fsm"), b"---\n---\n");
    lamp.run("convert", &["-o", "old.fsm", "--max-states", "2"])
        .exits(0);
}

#[test]
fn a_design_may_be_compressed_or_piped() {
    let lamp = Design::new("lamp.dot", LAMP);
    let piped = lamp.here.shell("gzip < lamp.dot | mucert convert -");
    assert_eq!(piped.exits(0).stdout, LAMP_FSM);
}

#[test]
fn a_plain_model_stays_the_one_that_its_certificates_are_about() {
    let unsorted = "des (1,5,4)\n(2,\"z\",0)\n(0,\"z\",1)\n(1,\"y\",2)\n(0,\"x\",0)\n(0,\"y\",0)\n";
    let vectorless = "n(2) Nat \"0\" \"1\"\n---\n---\n2 1 \"b\"\n1 2 \"a\"\n";
    for (text, outputs) in [
        (unsorted, &["o.aut", "o.fsm"][..]),
        (vectorless, &["o.fsm"]),
        (LAMP_FSM, &["o.fsm"]),
    ] {
        let model = Design::new("m", text);
        model
            .run("prove", &["-e", "<true>true", "-o", "c.cert"])
            .exits(0);
        for output in outputs {
            model.run("convert", &["-o", output]).exits(0);
            model.here.check(&["c.cert", output]).exits(0);
        }
        model
            .run("convert", &["--initial", "a"])
            .exits(2)
            .complains("a node of a DOT graph");
        model
            .run("prove", &["-e", "true", "--max-states", "1"])
            .exits(2);
    }
}

#[test]
fn every_command_knows_a_design() {
    let lamp = Design::new("lamp.dot", LAMP);
    let arguments = ["-e", "val(state == on)", "--initial", "on", "-o", "c.cert"];
    lamp.run("prove", &arguments)
        .exits(0)
        .prints("the conversion is outside the certificate");
    let result = lamp.run("prove", &["-e", "true", "--json"]).json();
    assert_eq!(result["converted_from"], "a state machine in DOT");
    let explain = ["explain", "c.cert", "lamp.dot", "--initial", "on"];
    lamp.here
        .mucert(&explain)
        .exits(0)
        .prints("outside the certificate");
    lamp.here.mucert(&explain[..3]).exits(3);
    lamp.run("solve", &[])
        .exits(2)
        .complains("use `mucert prove`");
    lamp.here
        .check(&["c.cert", "lamp.dot"])
        .exits(2)
        .complains("mucert convert");
    lamp.here.write("f.mcf", "<press>true");
    for swapped in [
        ["prove", "f.mcf", "lamp.dot"],
        ["explain", "lamp.dot", "c.cert"],
    ] {
        lamp.here.mucert(&swapped).exits(2).complains("swapped");
    }
}
