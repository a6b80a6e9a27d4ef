//! Large and hostile inputs, under a 1 GB cap on address space.

use mucert_tests::{Outcome, Scratch};
use std::fmt::Write;

const LOOP: &str = "des (0,2,2)\n(0,\"a\",1)\n(1,\"b\",0)\n";

fn capped(here: &Scratch, command: &str) -> Outcome {
    here.shell(&format!("ulimit -v 1000000; {command}"))
}

fn prove(formula: &str, engine: &str) -> Outcome {
    let here = Scratch::empty();
    here.write("model", LOOP);
    here.write("formula", formula);
    let script = format!(
        "mucert prove model formula -o cert --engine {engine} --allow absent-action \
         && mucert-check cert model formula"
    );
    capped(&here, &script)
}

#[test]
fn large_formulas_are_proved() {
    let terms: Vec<String> = (0..10_000)
        .map(|n| format!("(<a>true || [c({n})]false)"))
        .collect();
    for engine in ["auto", "fixpoint"] {
        prove(&terms.join(" && "), engine).exits(0);
        prove(&["<a>true"; 10_000].join(" && "), engine).exits(0);
        prove(&("[true + true]".repeat(60) + "<a>true"), engine).exits(0);
        prove(
            &format!("<{}a.b{}>true", "(".repeat(40), ")+".repeat(40)),
            engine,
        )
        .exits(0);
    }
}

#[test]
fn runaway_formulas_are_refused_by_the_name_of_a_limit() {
    for formula in [
        "(".repeat(1_000_000) + "true" + &")".repeat(1_000_000),
        "!".repeat(1_000_000) + "true",
        "nu X(n: Nat = 0). [true]X(n + 1) && val(n != 99999999999)".to_owned(),
        "map f: Nat -> Nat; var n: Nat; eqn f(n) = f(n + 1); form val(f(0) == 0);".to_owned(),
        " ".repeat(9_000_000) + "true",
    ] {
        prove(&formula, "auto").exits(2).complains("limit");
    }
}

#[test]
fn a_few_bytes_do_not_claim_much_memory() {
    let here = Scratch::empty();
    for (model, code, message) in [
        (
            "des (0,1,1900000000)\n(0,a,0)",
            0,
            "taking the model to have 1 states",
        ),
        ("des (0,3900000000,1)\n(0,a,0)", 2, "but 1 were found"),
        ("des (0,1,2)\n(0,a,1900000000)", 2, "unused state numbers"),
        ("des (1900000000,0,1)", 2, "unused state numbers"),
        ("---\n---\n1900000000 1 a", 2, "unused state numbers"),
    ] {
        here.write("model", model);
        capped(
            &here,
            "mucert prove model -e '[true*]<true>true' --allow wrong-header",
        )
        .exits(code)
        .complains(message);
    }
    here.write(
        "game",
        "parity 4000000000;\n4000000000 4000000000 0 4000000000;",
    );
    capped(&here, "mucert solve game")
        .exits(0)
        .prints("even wins 1");
}

#[test]
fn a_table_that_does_not_fit_is_an_error() {
    let here = Scratch::empty();
    here.write("model", "des (0,2,16000001)\n(1,a,16000000)\n(0,a,0)");
    here.write("small", LOOP);
    here.mucert(&["prove", "small", "-e", "true", "-o", "cert"])
        .exits(0);
    for command in ["mucert prove model -e true", "mucert-check cert model"] {
        here.shell(&format!("ulimit -v 120000; {command}"))
            .exits(2)
            .complains("out of memory");
    }
}

/// A search that recursed would overflow its stack here, and a quadratic one would not end.
fn chain(states: usize) {
    let mut model = format!("des (0,{},{states})\n", states - 1);
    for state in 1..states {
        writeln!(model, "({},\"a\",{state})", state - 1).unwrap();
    }
    let here = Scratch::empty();
    here.write("model", model);
    for (formula, code) in [("mu X. [true]X", 0), ("[true*]<true>true", 1)] {
        capped(&here, &format!("mucert prove model -e '{formula}' -o cert")).exits(code);
        capped(&here, &format!("mucert-check cert model -e '{formula}'")).exits(code);
    }
}

#[test]
fn a_long_chain() {
    chain(300_000);
}

#[test]
#[ignore = "slow without --release"]
fn a_chain_of_five_million_states() {
    chain(5_000_000);
}
