//! Vectors for path formulas. Spaces in their choices are only for the reader.

use super::{Vector, vector};
use crate::support::{Forgery, forge};

/// After `req`, state 1 may idle for ever.
const SERVER: &str = "des (0,3,2)\n(0,\"req\",1)\n(1,\"idle\",1)\n(1,\"ack\",0)\n";
/// As that, but `ack` is enabled only at every other step.
const FLICKER: &str = "des (0,4,3)\n(0,\"req\",1)\n(1,\"idle\",2)\n(2,\"idle\",1)\n(1,\"ack\",0)\n";
/// The loop of `idle` is fair, although the component around it is not.
const DETOUR: &str = "des (0,4,3)\n(0,\"idle\",0)\n(0,\"ask\",1)\n(1,\"back\",0)\n(1,\"ack\",2)\n";
const THREE: &str = "des (0,3,1)\n(0,\"a\",0)\n(0,\"b\",0)\n(0,\"c\",0)\n";
const ONCE: &str = "des (0,1,2)\n(0,\"a\",1)\n";
const VALUES: &str =
    "des (0,4,3)\n(0,\"get(1)\",1)\n(0,\"get(2)\",2)\n(1,\"put(1)\",0)\n(2,\"put(2)\",0)\n";
const RESPONSE: &str = "A[G(req => F(ack))]";
/// `req`, go on; `idle`, the last step; it joins point 2.
const IDLING: &str = "0 0 1 01";

fn claim(model: &str, kind: u32, formula: &str, strings: [&str; 3]) -> Forgery {
    let strings = strings.map(|bits| bits.replace(' ', ""));
    forge(model, kind, formula, strings.each_ref().map(String::as_str))
}

fn holds(model: &str, formula: &str, choices: &str) -> Forgery {
    claim(model, 16, formula, ["0", choices, ""])
}

fn fails(model: &str, formula: &str, choices: &str) -> Forgery {
    claim(model, 16, formula, ["1", "", choices])
}

fn fair(assumption: &str) -> String {
    format!("A[{assumption} => G(req => F(ack))]")
}

pub fn accepted() -> Vec<Vector> {
    let counted = "nu Z(n: Nat = 0). A[F(val(n == 1) || a)] && [a]Z(n + 1)";
    let proved = [
        ("ltl-no-choices", holds(SERVER, "A[G(ack => X(req))]", "")),
        ("ltl-weak-fairness", holds(SERVER, &fair("WF{ack}"), "")),
        ("ltl-strong-fairness", holds(FLICKER, &fair("SF{ack}"), "")),
        (
            "ltl-recurring-assumption",
            holds(FLICKER, &fair("(G(F(idle)) => G(F(ack)))"), ""),
        ),
        (
            "ltl-deadlock-stays",
            holds(ONCE, "A[a && X(G(!{true}))]", ""),
        ),
        ("ltl-weak-until", holds(SERVER, "A[X(idle W ack)]", "")),
        (
            "ltl-quantifier",
            holds(VALUES, "A[forall i: Nat. G(get(i) => X(put(i)))]", ""),
        ),
        // `req`; `idle`; `ack`, the last step; it joins point 1.
        (
            "ltl-loop-passes-a-state-twice",
            holds(SERVER, "E[G(F(idle)) && G(F(ack))]", "0 0 0 1 1 10"),
        ),
        // Both states, as runs of 0 and 2. From state 0: `req`, `ack`, open. From 1: `ack`, open.
        (
            "ctl-star-assumed-quantifier",
            holds(SERVER, "AG(E[F(ack)])", "1 011 0 1 1 00 1 1 00"),
        ),
        // State 1, as runs of 1 and 1; the path; then the game of the atom has no choice.
        (
            "ctl-star-assumed-atom",
            holds(SERVER, "E[X(<ack><req>true)]", "010 010 0 0 1 00"),
        ),
        ("like", holds(SERVER, "<like \"r*\"><like \"*c*\">true", "")),
        (
            "equivalence",
            holds(SERVER, "<req>true <-> [ack]false", "0"),
        ),
        // From state 0: `req`, `idle`, joins point 2. From state 1: `idle`, joins point 2.
        (
            "ltl-all-states",
            claim(SERVER, 17, "E[F(G(idle))]", ["00", "0 0 1 01 0 1 01", ""]),
        ),
        // State 0 is assumed for `n` = 0. For `n` = 1 the path formula is `true`, and leaves no node.
        (
            "ltl-guided",
            claim(ONCE, 20, counted, ["0", "1 010 010", ""]),
        ),
        (
            "ltl-cautious",
            claim(
                SERVER,
                24,
                "A[X(X(idle || ack || req || val((1 div 0) == 0)))]",
                ["0", "", ""],
            ),
        ),
    ];
    let refuted = [
        ("ltl-lasso", fails(SERVER, RESPONSE, IDLING)),
        ("ltl-open-end", fails(SERVER, "A[G(!ack)]", "0 1 1 00")),
        (
            "ltl-lasso-in-a-deadlock",
            fails(ONCE, "A[G(F(a))]", "0 1 01"),
        ),
        // `req`; `idle`; `idle`, the last step; it joins point 2.
        (
            "ltl-weakly-fair-lasso",
            fails(FLICKER, &fair("WF{ack}"), "0 0 0 1 01"),
        ),
    ];
    let proved = proved.map(|(name, forgery)| vector(name, "holds", forgery));
    let refuted = refuted.map(|(name, forgery)| vector(name, "fails", forgery));
    proved.into_iter().chain(refuted).collect()
}

pub fn rejected() -> Vec<Vector> {
    let (nested, settles) = ("AG(E[F(ack)])", "A[SF{ack} => F(G(!idle))]");
    let all = [
        (
            "ltl-step-out-of-range",
            "NoSuchMove",
            holds(THREE, "E[G(!b)]", "11 1 1"),
        ),
        (
            "ctl-star-set-without-end",
            "NoSuchMove",
            holds(SERVER, nested, "0000 0000"),
        ),
        ("ltl-fair-cycle", "LosingCycle", holds(SERVER, RESPONSE, "")),
        (
            "ltl-fairness-too-weak",
            "LosingCycle",
            holds(FLICKER, &fair("WF{ack}"), ""),
        ),
        (
            "ltl-fair-cycle-under-an-unfair-one",
            "LosingCycle",
            holds(DETOUR, settles, ""),
        ),
        (
            "ltl-deadlock-is-a-path",
            "LosingCycle",
            holds(ONCE, "A[X(X(a))]", ""),
        ),
        (
            "ltl-lasso-meets-the-formula",
            "WrongPath",
            fails(SERVER, RESPONSE, "0 1 1 10"),
        ),
        (
            "ltl-lasso-is-unfair",
            "WrongPath",
            fails(SERVER, &fair("WF{ack}"), IDLING),
        ),
        (
            "ltl-open-end-for-liveness",
            "WrongPath",
            fails(SERVER, RESPONSE, "0 0 1 00"),
        ),
        (
            "ltl-until-never-arrives",
            "WrongPath",
            holds(SERVER, "E[X(idle U ack)]", IDLING),
        ),
        (
            "ltl-joins-another-state",
            "NoSuchMove",
            fails(SERVER, RESPONSE, "0 0 1 10"),
        ),
        (
            "ltl-joins-no-point",
            "NoSuchMove",
            fails(SERVER, RESPONSE, "0 0 1 11"),
        ),
        (
            "ltl-path-missing",
            "ChoiceMissing",
            fails(SERVER, RESPONSE, "0 0"),
        ),
        (
            "ltl-choice-left-over",
            "ChoicesLeftOver",
            holds(SERVER, "A[G(ack => X(req))]", "0"),
        ),
        (
            "ctl-star-not-assumed",
            "Stuck",
            holds(SERVER, nested, "1 010 010 0 1 1 00"),
        ),
        (
            "ctl-star-false-assumption",
            "Stuck",
            holds(SERVER, "E[X(<ack><ack>true)]", "010 010 0 0 1 00"),
        ),
        (
            "ctl-star-set-too-long",
            "NoSuchMove",
            holds(SERVER, nested, "1 00100"),
        ),
        (
            "ltl-under-an-old-kind",
            "BadProperty",
            claim(SERVER, 0, "A[G(ack => X(req))]", ["0", "", ""]),
        ),
        (
            "old-formula-under-kind-16",
            "BadProperty",
            holds(SERVER, "<req>true", ""),
        ),
        (
            "ltl-not-closed",
            "BadProperty",
            holds(SERVER, "nu Z. A[X(Z)]", ""),
        ),
        (
            "game-under-kind-18",
            "NewerFormat",
            claim("0 0 0 0;\n", 18, "", ["0", "", ""]),
        ),
    ];
    all.map(|(name, reason, forgery)| vector(name, reason, forgery))
        .into()
}
