//! Drawn machines in comparisons: accepting states, outputs, and the spelling of Mealy labels.

use mucert_tests::{Outcome, Scratch};

const EVEN: &str = "p [shape=doublecircle]; p -> q -> p [label=a]";
const ODD: &str = "q [shape=doublecircle]; p -> q -> p [label=a]";
const RELATIONS: [&str; 9] = [
    "--equivalence bisim",
    "--equivalence branching-bisim",
    "--equivalence dpbranching-bisim",
    "--equivalence weak-bisim",
    "--equivalence trace",
    "--equivalence weak-trace",
    "--preorder sim",
    "--preorder trace",
    "--preorder weak-trace",
];

fn pair(left: &str, right: &str) -> Scratch {
    let here = Scratch::empty();
    for (file, statements) in [("l.dot", left), ("r.dot", right)] {
        here.write(file, format!("digraph {{ __start -> p; {statements} }}"));
    }
    here
}

/// Compares the two without a doubt, and checks the verdict on the models that the report names.
#[track_caller]
fn certifies(here: &Scratch, relation: &str, verdict: &str) -> Outcome {
    let claim = format!("{relation} --expect {verdict}");
    let compared = here
        .shell(&format!("mucert compare l.dot r.dot {claim} -o c.cert"))
        .exits(0);
    let commands = compared
        .stdout
        .lines()
        .filter_map(|it| it.split_once("this writes: "));
    for ((_, command), side) in commands.zip(["l", "r"]) {
        here.shell(&format!("{command} > {side}.fsm")).exits(0);
    }
    here.shell(&format!("mucert-check c.cert l.fsm r.fsm {claim}"))
        .exits(0);
    compared
}

fn moore(outputs: [&str; 3], edges: &str) -> String {
    let [p, q, r] = outputs;
    format!(
        "node [shape=record]; p [label=\"p|{p}\"]; q [label=\"q|{q}\"]; r [label=\"r|{r}\"]; {edges}"
    )
}

#[test]
fn acceptance_and_outputs_count_under_every_relation() {
    let ring = "p -> q -> r -> p [label=a]";
    let automata = pair(EVEN, ODD);
    let machines = pair(
        &moore(["0", "1", "1"], ring),
        &moore(["0", "01", "1"], ring),
    );
    for relation in RELATIONS {
        certifies(&automata, relation, "fails").prints("1. (here it accepts)");
        certifies(&machines, relation, "fails").prints("2. (here the output is \"1\")");
    }
    let explained = automata.mucert(&["explain", "c.cert", "l.dot", "r.dot"]);
    explained.exits(1).prints("(here it accepts)");
    let slashes = format!("p [label=\"p / 0\"]; q [label=\"q/1\"]; r [label=\"r / 1\"]; {ring}");
    certifies(
        &pair(&slashes, &moore(["0", " 1 ", "<port>1"], ring)),
        RELATIONS[0],
        "holds",
    );
}

#[test]
fn automata_with_the_same_words_have_the_same_traces() {
    let accepting = "q [shape=doublecircle]; s [shape=doublecircle];";
    let here = pair(
        &format!("{accepting} p -> {{q r}} [label=a]; r -> s [label=b]"),
        &format!("{accepting} p -> q [label=a]; q -> s [label=b]"),
    );
    certifies(&here, "--equivalence trace", "holds");
    certifies(&here, "--equivalence bisim", "fails");
    let none = pair("p -> q -> p [label=a]", EVEN);
    certifies(&none, "--preorder trace", "holds");
    certifies(&none, "--equivalence trace", "fails");
}

#[test]
fn only_a_model_for_a_comparison_has_the_added_steps() {
    let here = pair(EVEN, "p -> q [label=\"a/x\"]");
    here.shell("mucert prove l.dot -e '[!a]false'").exits(0);
    let converted = |more: &str| {
        here.shell(&format!("mucert convert {more}"))
            .exits(0)
            .stdout
    };
    assert_eq!(converted("r.dot --for-comparison"), converted("r.dot"));
    let added = converted("l.dot --for-comparison");
    assert_eq!(
        added.replace("1 1 \"__accepting\"\n", ""),
        converted("l.dot")
    );
    for name in ["__accepting", "'__output: 1'"] {
        let hiding = format!("mucert compare l.dot l.dot --equivalence bisim --tau {name}");
        here.shell(&hiding).exits(2).complains("--tau cannot hide");
    }
    let clash = pair("p -> p [label=__accepting]", EVEN).shell("mucert convert l.dot");
    clash.exits(2).complains("is reserved");
}

#[test]
fn a_quotient_keeps_what_accepts() {
    let here = pair(
        "p, r [shape=doublecircle]; p -> q -> r -> s -> p [label=a]",
        EVEN,
    );
    let reduced = here.shell("mucert reduce l.dot --equivalence bisim --aut small.aut");
    reduced.exits(0).prints("quotient: 2 states");
    here.shell("mucert compare small.aut r.dot --equivalence bisim")
        .exits(0);
}

#[test]
fn spaces_around_the_slash_of_a_mealy_label_do_not_count() {
    let here = pair(
        "p -> p [label=\"a(1 / 2) / x\"]",
        "p -> p [label=\"a(1 / 2)/x\"]",
    );
    certifies(&here, RELATIONS[0], "holds");
    let plain = "mucert convert l.dot -o l.aut && mucert compare l.aut r.dot --equivalence bisim";
    here.shell(plain)
        .exits(2)
        .complains("count as different actions");
}

#[test]
fn what_a_comparison_would_not_see_is_doubted() {
    let compare = |here: &Scratch, files: &str| {
        let convert =
            "for s in l r; do for f in aut fsm; do mucert convert $s.dot -o $s.$f; done; done";
        here.shell(&format!(
            "{convert}; mucert compare {files} --equivalence weak-trace"
        ))
    };
    let automata = pair(EVEN, ODD);
    compare(&automata, "l.fsm r.fsm")
        .exits(2)
        .complains("`accepting` of l.fsm")
        .complains("[ignored-parameters]");
    compare(&automata, "l.aut r.dot")
        .exits(2)
        .complains("only RIGHT has accepting states");
    compare(&automata, "l.aut r.aut").exits(0);

    let (forth, back) = ("p -> q -> r -> p", "p -> r -> q -> p");
    let lights = pair(
        &moore(["r", "g", "y"], forth),
        &moore(["r", "g", "y"], back),
    );
    compare(&lights, "l.dot r.dot")
        .exits(2)
        .complains("[silent-output]");
    compare(&lights, "l.fsm r.fsm")
        .exits(2)
        .complains("`output` of l.fsm");
    certifies(&lights, "--equivalence trace", "fails");
    let mealy = pair(
        &moore(["0", "1", "1"], "p -> q -> r [label=a]"),
        "p -> p [label=\"a/1\"]",
    );
    compare(&mealy, "l.dot r.dot")
        .exits(2)
        .complains("only LEFT has outputs");

    for looks in [
        "p, q [label=N]; r [label=A]",
        "p [label=\"p\\nhot\"]",
        "q [xlabel=hot]",
        "p, q, r [label=on]",
        "q [style=\"state,accepting\"]",
        "r [shape=doubleoctagon]",
        "r [accepting=True]",
        "q [output=0]",
    ] {
        let here = pair(
            &format!("{looks}; p -> q -> r [label=a]"),
            "p -> q -> r [label=a]",
        );
        compare(&here, "l.dot r.dot")
            .exits(2)
            .complains("[ignored-parameters]");
    }
    let slashed = pair(
        "p [label=\"p/0\"]; q [label=\"q/1\"]; p -> q [label=a]",
        EVEN,
    );
    compare(&slashed, "l.fsm l.fsm")
        .exits(2)
        .complains("`label` of l.fsm");
    compare(&slashed, "l.dot l.dot").exits(0);
    let named = pair("p [label=Idle]; p -> q [label=a]", "p -> r [label=a]");
    assert_eq!(
        named
            .shell("mucert compare l.dot r.dot --equivalence bisim")
            .exits(0)
            .stderr,
        ""
    );
    compare(&named, "l.fsm r.fsm").exits(0);
    named.write(
        "net.fsm",
        "output(2) Nat \"0\" \"1\"\n---\n0\n1\n---\n1 2 \"a\"\n",
    );
    compare(&named, "net.fsm r.fsm")
        .exits(0)
        .complains("note: net.fsm has state parameters");
    named.write(
        "mute.fsm",
        "x(2) Nat \"0\" \"1\"\n---\n0\n1\n---\n1 2 \"Next\"\n",
    );
    compare(&named, "mute.fsm mute.fsm")
        .exits(2)
        .complains("all that it says in state parameters");
}

#[test]
fn a_suite_has_one_model_of_a_design_to_prove_and_one_to_compare() {
    let here = pair(EVEN, ODD);
    here.write("only.mcf", "[!a]false");
    let manifest = "[[model]]\nfile = 'l.dot'\nholds = ['only.mcf']\n\
        [[compare]]\nleft = 'l.dot'\nright = 'r.dot'\nequivalence = 'bisim'\nexpect = 'fails'\n";
    here.write("claims.toml", manifest);
    here.mucert(&["suite", "claims.toml", "-o", "out"]).exits(0);
    here.check(&["--archive", "out"]).exits(0);
}
