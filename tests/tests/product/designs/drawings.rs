//! What authors and tools mean by the nodes and labels of a drawing in DOT.

use super::Design;

fn drawn(statements: &str) -> Design {
    Design::new("g.dot", format!("digraph {{\n{statements}\n}}"))
}

/// Asserts that a drawing has just this doubt, and says this.
#[track_caller]
fn doubted(design: &Design, waiver: &str, text: &str) {
    let outcome = design.run("convert", &[]).exits(2).complains(text);
    outcome.complains(&format!("[{waiver}]"));
    design.run("convert", &["--allow", waiver]).exits(0);
}

/// A machine that starts at its second node.
const BODY: &str = "a -> a [label=x]; b -> a [label=y];";

#[test]
fn an_arrow_from_what_is_no_state_marks_the_start() {
    let model = drawn(&format!("{BODY} __start -> b")).model();
    let starts = [
        "s [shape=point]; s -> b",
        "s [style=invis]; s -> b",
        "s [label=\"\", style=invisible, width=0]; s -> b [style=bold]",
        "s [shape=none, label=\" \"]; s -> b [label=\" \\l\"]",
        "\"\" [shape=plaintext]; \"\" -> b [label=Start]",
        "start [shape=plaintext]; start -> b [style=dashed]",
        "s [shape=plain, label=\"initial state\"]; s -> b",
        "s [label=\"\", peripheries=0]; s -> b",
        "s [label=\"\", width=0, height=0]; s -> b",
        "s [color=white, fontcolor=white]; s -> b",
        "s [shape=circle, style=filled, fillcolor=black, width=0.2]; s -> b",
        "s [style=filled, color=blue, label=\"\", height=0.15]; s -> b",
        "s [shape=point]; __start -> s -> b",
        "s [shape=point]; h [style=invis]; s -> h [dir=none]; h -> b",
    ];
    for start in starts {
        assert_eq!(drawn(&format!("{BODY} {start}")).model(), model, "{start}");
    }
    let by_marker = drawn(&format!("{BODY} {}", starts[0])).run("convert", &["--initial", "s"]);
    assert_eq!(by_marker.exits(0).stdout, model);
}

#[test]
fn the_hint_makes_no_state_of_what_may_mark_the_start() {
    let model = drawn(&format!("{BODY} __start -> b")).model();
    for look in ["shape=Mdiamond", "label=\"\""] {
        let body = format!("{BODY} start [{look}]; start -> b;");
        doubted(&drawn(&body), "no-start", "add `start [shape=point]`");
        assert_eq!(drawn(&format!("{body} start [shape=point]")).model(), model);
    }
}

#[test]
fn alternatives_in_words_or_signs_are_doubted() {
    for label in ["go OR stop", "go ∨ stop"] {
        let design = drawn(&format!("__start -> a; a -> a [label=\"{label}\"]"));
        doubted(
            &design,
            &format!("label-list={label}"),
            "`go` does not match",
        );
    }
}

#[test]
fn a_look_counts_only_by_contrast() {
    let model = drawn("__start -> b; b -> a").model();
    for look in ["shape=plaintext", "shape=point", "shape=note", "penwidth=0"] {
        assert_eq!(
            drawn(&format!("node [{look}]; __start -> b; b -> a")).model(),
            model
        );
        let unmarked = drawn(&format!("node [{look}]; b -> a"));
        doubted(&unmarked, "no-start", "add `__start -> b`");
    }
}

#[test]
fn more_than_a_start_on_a_start_arrow_is_doubted() {
    let labelled = drawn(&format!("{BODY} s [shape=point]; s -> b [label=boot]"));
    doubted(&labelled, "start-label", "so `boot` is no step");
    let remark = drawn(&format!("{BODY} s [shape=none, label=slow]; s -> b"));
    doubted(&remark, "start-label", "comes from bare text");
    let beside = drawn(&format!(
        "{BODY} __start -> b; slow [shape=none]; slow -> a"
    ));
    doubted(&beside, "unreached=slow", "nothing reaches slow");
}

#[test]
fn a_hint_can_be_pasted() {
    for name in [
        "-1",
        "\"wait for\"",
        "\"node\"",
        r#""it's \"$x\"; `y`""#,
        r#""a\nb""#,
        "Tür",
        "\"\"",
    ] {
        let body = format!("z -> z [label=x]; {name} -> z [label=y];");
        let hint = drawn(&body).run("convert", &[]).exits(2).stderr;
        let (_, hint) = hint.split_once(" add `").unwrap();
        let (line, hint) = hint.split_once("` to the graph, or give `").unwrap();
        let (option, _) = hint.split_once("`. With a waiver").unwrap();
        let mended = drawn(&format!("{body} {line}"));
        mended.certifies("holds", "<y>true");
        let command = format!("mucert convert g.dot {option}");
        assert_eq!(
            drawn(&body).here.shell(&command).exits(0).stdout,
            mended.model()
        );
    }
}

#[test]
fn a_final_state_is_a_double_border_or_has_an_arrow_to_nothing() {
    let model = drawn(&format!("{BODY} __start -> b; a [shape=doublecircle]")).model();
    for end in [
        "a [peripheries=2]",
        "f [shape=point, width=0]; a -> f",
        "f [style=invis]; a -> f",
    ] {
        assert_eq!(drawn(&format!("{BODY} __start -> b; {end}")).model(), model);
    }
    drawn(
        "__start -> a; f [label=\"\", style=filled, color=black, peripheries=2]; a -> f [label=x]",
    )
    .certifies("holds", "!accepting && <x>accepting");
}

#[test]
fn notes_legends_and_bends_are_no_part_of_the_machine() {
    let model = drawn("__start -> a; a -> b [label=x]").model();
    let extras = [
        "a -> b [label=x]; n [shape=note]; a -> n [style=dashed, arrowhead=none]",
        "a -> b [label=x]; n [shape=note]; n -> b",
        "a -> b [label=x]; n [shape=plaintext, label=\"a remark\"]; b -> n [dir=none]",
        "a -> b [label=x]; key [shape=none, label=<<table><tr><td>x</td></tr></table>>]",
        "a -> b [label=x]; h [style=invis]; a -> h -> b [style=invis, label=\" \"]",
        "a -> b [label=x]; b -> a [color=transparent]; b -> b [color=white]",
        "h [shape=point]; a -> h [arrowhead=none]; h -> b [label=x]",
        "h [style=invis]; a -> h [label=x, dir=none]; h -> b; n [shape=note]; h -> n [style=dotted]",
    ];
    for extra in extras {
        assert_eq!(
            drawn(&format!("__start -> a; {extra}")).model(),
            model,
            "{extra}"
        );
    }
    let dark = drawn("bgcolor=black; __start -> a; a -> b [label=x, color=white]");
    assert_eq!(dark.model(), model);
}

#[test]
fn what_a_state_machine_cannot_hold_is_refused() {
    #[rustfmt::skip]
    let cases = [
        ("n [shape=note]; a -> n", "looks like a note"),
        ("h [style=invis]; a -> h [label=x]", "ends in this invisible node"),
        ("h [style=invis]; a -> h; h -> {b c}", "several edges meet"),
        ("f [shape=box, style=filled, color=black, label=\"\"]; a -> f -> {b c}", "a fork"),
        ("h [class=\"state history\", label=H]; a -> h", "a history"),
        ("-1 [label=<>, shape=point]; I [style=invis]; a -> -1 -> {b c}", "several states at once"),
        ("u [label=\"...\", shape=none, tooltip=\"hidden successors\"]; a -> u", "left out"),
    ];
    for (statements, cause) in cases {
        drawn(&format!("__start -> a;\n{statements}")).is_refused("3:1", cause);
    }
    drawn("__start -> a;\na -> b [arrowhead=none]")
        .is_refused("3:19", "neither a head nor a label");
    drawn("s [shape=point];\ns -> a [lhead=cluster_a]").is_refused("3:15", "composite states");
}

#[test]
fn a_label_that_lists_events_is_a_transition_for_each() {
    #[rustfmt::skip]
    let cases: [(&str, &[&str]); 21] = [
        ("\"stop | crash [hot]\"", &["stop", "crash [hot]"]),
        ("\"t [internal] | u [internal] [g]\"", &["t", "u [g]"]),
        ("\"0,1\"", &["0", "1"]),
        ("\"put(1, 2), get\"", &["put(1, 2)", "get"]),
        ("\"x,\\ny\"", &["x", "y"]),
        ("\"x, y / beep\"", &["x / beep", "y / beep"]),
        ("\"x/0, y/1\"", &["x/0", "y/1"]),
        ("\"x/0; y/1\"", &["x/0", "y/1"]),
        ("\"x/0\\ly/1\\l\"", &["x/0", "y/1"]),
        ("<x/0<br/>y/1>", &["x/0", "y/1"]),
        ("<x, y<br/>0>", &["x/0", "y/0"]),
        ("\"0\\n1\"", &["0", "1"]),
        ("\"',', 'a'\"", &["','", "'a'"]),
        ("\"x / beep, blink\"", &["x / beep, blink"]),
        ("\"req/A|B\"", &["req/A|B"]),
        ("\"ACK(V,V,1)/RST(Z,Z,0)\"", &["ACK(V,V,1)/RST(Z,Z,0)"]),
        ("\"go\\n[p | q, r]\\n/ beep\"", &["go [p | q, r] / beep"]),
        ("\"x=1,y=0\"", &["x=1,y=0"]),
        ("\"if so, wait a bit\"", &["if so, wait a bit"]),
        ("\"wait until\\nit is dark\"", &["wait until it is dark"]),
        ("\",\"", &[","]),
    ];
    for (label, labels) in cases {
        let expected = Vec::from_iter(labels.iter().map(|it| format!("1 {it} 1")));
        let design = drawn(&format!("__start -> a; a -> a [label={label}]"));
        assert_eq!(design.transitions(), expected, "{label}");
    }
}

#[test]
fn a_label_that_may_list_events_is_doubted() {
    let cases: [(&[&str], &str); 7] = [
        (&["stop\\ncrash"], "stop"),
        (&["stop|crash"], "stop"),
        (&["stop or crash"], "stop"),
        (&["pull the plug, crash", "crash"], "crash"),
        (&["x/0, 1, y/1"], "y/1"),
        (&["a,b,R", "b,c,L"], "a"),
        (&["0,0/1"], "0/1"),
    ];
    for (labels, part) in cases {
        let edges = labels.iter().map(|it| format!("a -> a [label=\"{it}\"];"));
        let design = drawn(&format!("__start -> a; {}", String::from_iter(edges)));
        let outcome = design
            .run("convert", &[])
            .exits(2)
            .complains("[label-list=");
        outcome.complains(&format!("which `{part}` does not match"));
        let waived = design.run("convert", &["--allow", "label-list"]).exits(0);
        waived.prints(&format!("\"{}\"", labels[0].replace("\\n", " ")));
    }
}

#[test]
fn mixed_spellings_of_a_mealy_label_become_one() {
    drawn("__start -> a; a -> b [label=\"x / 0\"]; b -> b [label=\"x/1\"]")
        .certifies("fails", "[like \"x/*\"]false");
    drawn("__start -> a; a -> b [label=\"x / 0\"]").certifies("holds", "<\"x / 0\">true");
}

#[test]
fn the_habits_of_tools_are_known() {
    let ragel =
        "node [shape=point]; ENTRY; en_1; node [shape=doublecircle]; 2; node [shape=circle];
        1 -> 2 [label=\"'a', '0'..'9' / A\"]; ENTRY -> 1 [label=IN]; en_1 -> 1 [label=main];";
    drawn(ragel).certifies("holds", "val(state == 1) && <\"'a' / A\">accepting");
    let overlapping = drawn(&format!("{ragel} 2 -> 2 [label=\"'5'\"]"));
    doubted(
        &overlapping,
        "label-list='0'..'9' / A",
        "`'5'` does not match",
    );

    let old = "digraph list { i [shape=circle, style=filled, fillcolor=black]; i -> a
        a -> b [label=\"stop crash\\n[hot]\"] }";
    assert_eq!(
        Design::new("g.dot", old).transitions(),
        ["1 stop [hot] 2", "1 crash [hot] 2"]
    );
    let new = "__initial_7 [label=\"\", style=filled, fillcolor=black]; __initial_7 -> a
        a -> b [label=\"Power Off\"];";
    drawn(new).certifies("holds", "<\"Power Off\">true");
    let both = drawn(&format!("{new} b -> a [label=Off]"));
    doubted(&both, "label-list=Power Off", "`Off` does not match");

    let current = format!("{BODY} b [color=red, fillcolor=darksalmon, peripheries=2];");
    assert_eq!(
        drawn(&current).model(),
        drawn(&format!("{BODY} __start -> b")).model()
    );
    let moved = drawn(&format!("{current} a [fillcolor=azure]"));
    doubted(&moved, "no-start", "no start is drawn");

    let choice = "node [shape=plaintext]; __start -> a; a [class=\"state regular\"]
        c [shape=diamond, class=\"state choice\"]; a -> c [label=x]; c -> a [label=\"[no]\"]
        c -> c [color=\"#FFFFFF01\", class=\"state choice\", label=<ready?>]";
    assert_eq!(drawn(choice).transitions(), ["1 x 2", "2 [no] 1"]);
}

#[test]
fn a_drawing_that_is_not_one_plain_machine_is_doubted() {
    #[rustfmt::skip]
    let cases = [
        ("a -> heating; haeting -> off -> haeting", "unreached=haeting", "nothing reaches haeting and 1 node behind it: if it is heating,"),
        ("a -> s1; s3; s2 -> s3", "unreached=s2", "draw the edge that leads to it"),
        ("a -> idle -> a; a -> Idle", "similar-node=Idle", "is another node than idle"),
        ("a -> a; __start1 -> b -> b", "two-machines", "a and b start two machines"),
        ("a -> a; __start -> b -> b", "two-machines", "a and b start two machines"),
        ("a -> b; subgraph cluster_1 { p [shape=point]; p -> c; c } c -> a", "two-machines", "a and c start"),
        ("a -> b; subgraph cluster_a { b }", "composite-state", "a looks like a state with substates"),
        ("a [label=\"a\\nentry / x\\ntick / count\"]", "inner-event=a", "`tick` is written in this state"),
    ];
    for (statements, waiver, text) in cases {
        doubted(&drawn(&format!("__start -> a; {statements}")), waiver, text);
    }
    let two = drawn("__start -> {a b}").run("convert", &["--initial", "b"]);
    two.exits(2).complains("[two-machines]");
    // The user's own start leaves nothing unreached that the drawn one reaches.
    drawn("__start -> a -> b")
        .run("convert", &["--initial", "b"])
        .exits(0);
    drawn("__start -> a; a [label=\"a\\nentry / x\\ndo / y\"]").model();
}
