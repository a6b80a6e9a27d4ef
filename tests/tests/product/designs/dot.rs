//! State machines in DOT.

use super::Design;

const DOOR: &str = "// Tür\ndigraph door {\n  __start -> closed;\n  closed -> open [label=\"öffnen\"];\n  \
                    open -> closed [label=close];\n  closed -> locked [label=lock];\n  locked;\n}\n";

fn graph(statements: &str) -> Design {
    Design::new(
        "g.dot",
        format!("digraph {{ __start -> a\n{statements}\n}}"),
    )
}

#[test]
fn nodes_are_the_values_of_state() {
    Design::new("door.dot", DOOR)
        .certifies(
            "holds",
            "val(state == closed) && [\"öffnen\"]val(state == open)",
        )
        .certifies("fails", "G val(state != locked)")
        .certifies("fails", "[true*]<true>true")
        .prove("G val(state != loked)")
        .exits(2)
        .complains("`loked` is not declared");
}

#[test]
fn the_initial_state_is_marked_or_given() {
    let marked = Design::new(
        "g.dot",
        "digraph { b -> a -> b; a [label=Idle]; __start0 [shape=none]; __start0 -> a }",
    );
    marked.certifies("holds", "val(state == a)");
    for (name, state) in [("b", "b"), ("Idle", "a")] {
        let formula = format!("val(state == {state})");
        marked
            .run("prove", &["-e", &formula, "--initial", name, "--strict"])
            .exits(0);
    }
    let missing = marked.run("convert", &["--initial", "c"]);
    missing
        .exits(2)
        .complains("has no state c to start at: its states are b, a");

    let bare = Design::new("g.dot", "digraph { b -> a }");
    bare.prove("val(state == b)")
        .exits(2)
        .complains("warning: g.dot:1:11: no start is drawn");
    bare.run("prove", &["-e", "val(state == b)", "--allow", "no-start"])
        .exits(0);
    bare.run("convert", &["--initial", "b"]).exits(0);
}

#[test]
fn a_property_must_hold_behind_every_start_arrow() {
    graph("__start1 -> b; a -> c [label=x]; b -> c [label=y]")
        .certifies("fails", "<x>true")
        .certifies("holds", "X val(state == c)");
}

#[test]
fn the_whole_language_is_read() {
    let cases: [(&str, &[&str]); 12] = [
        ("a -> b -> c [label=x]", &["1 x 2", "2 x 3"]),
        (
            "a -> {b c} [label=x]; b, c -> a",
            &["1 x 2", "1 x 3", "2 tau 1", "3 tau 1"],
        ),
        (
            "subgraph s { edge [label=x] a -> b } b -> a; subgraph s { } -> c [label=y]",
            &["1 x 2", "1 y 3", "2 tau 1", "2 y 3"],
        ),
        (
            "EDGE [label=x] a -> a; a -> a [label=y] [color=red; label=z,]",
            &["1 x 1", "1 z 1"],
        ),
        (
            "a:p:ne -> \"a\":s [xlabel=x]; rankdir = LR; graph [label=y]",
            &["1 x 1"],
        ),
        (
            "/* a -> b */ // a -> c\n# a -> d\na->a[label=\"/*x*/ #y //z\"]",
            &["1 /*x*/ #y //z 1"],
        ),
        ("a -> a [label=\"x\" + \"y\\\nz\"]", &["1 xyz 1"]),
        (
            r#"a -> b [label="say(\"hi\") \\ \T\n &amp; \H\l"]"#,
            &[r#"1 say("hi") \ a & b 2"#],
        ),
        (
            "a -> -1.5 [label=0]; -1.5 -> .5 [label=1]",
            &["1 0 2", "2 1 3"],
        ),
        (
            "b -> a [style=\"bold,invis\"]; a -> b [dir=forward, label=x]",
            &["1 x 2"],
        ),
        (
            "a -> a [label=\"ACK+PSH(V,V,1) / RST:2\"]",
            &["1 ACK+PSH(V,V,1) / RST:2 1"],
        ),
        (
            "a -> a [label=\"req:1\"]; a -> a [label=\"req:0\"]",
            &["1 req:1 1", "1 req:0 1"],
        ),
    ];
    for (statements, transitions) in cases {
        assert_eq!(graph(statements).transitions(), transitions, "{statements}");
    }
}

/// The labels are those that Graphviz draws.
#[test]
fn a_subgraph_that_is_opened_again_in_its_scope_keeps_its_defaults() {
    let design = graph(
        "subgraph s { edge [label=x] } edge [label=o]; subgraph s { a -> b } \
         subgraph t { subgraph s { b -> c } } subgraph u { } edge [label=p]; subgraph u { c -> d } \
         subgraph s { } -> d",
    );
    assert_eq!(
        design.transitions(),
        ["1 x 2", "1 p 4", "2 o 3", "2 p 4", "3 p 4"]
    );
}

/// The edges are those of `dot -Tcanon`, and the texts those of `dot -Tsvg`.
#[test]
fn keys_ports_escapes_and_subgraphs_are_as_in_graphviz() {
    #[rustfmt::skip]
    let cases: [(&str, &[&str]); 7] = [
        ("a -> b [key=k, label=x]; a:p -> b [key=k, label=y]; b -> a [key=k]", &["1 y 2", "2 tau 1"]),
        ("a -> b [key=k, label=x]; edge [label=y]; a -> b [key=k]; a -> b", &["1 x 2", "1 y 2"]),
        ("edge [key=k]; a -> b [label=x]; a -> b [label=y]", &["1 x 2", "1 y 2"]),
        ("subgraph s { a } -> subgraph s { b }", &["1 tau 1", "1 tau 2", "2 tau 1", "2 tau 2"]),
        ("subgraph s { a } subgraph t { subgraph s { b } } subgraph s { } -> b", &["1 tau 2"]),
        (r#"a -> b [label="p\qr \N\E"]"#, &["1 pqr Na->b 2"]),
        ("a -> \"x\\\ny\" -> <xy> [label=<\\H>]", &["1 xy 2", "2 xy 2"]),
    ];
    for (statements, transitions) in cases {
        assert_eq!(graph(statements).transitions(), transitions, "{statements}");
    }
    graph("a -> b [key=k, label=x]; a -> b [key=k, label=y]").certifies("fails", "<x>true");
    graph(r#"node [shape=record]; b [label="{<p> b\|c | <q> on}"]; a -> b:q"#)
        .certifies("holds", "X val(label == b_c && output == on)");

    let strict = |edges| {
        Design::new(
            "g.dot",
            format!("strict digraph {{ __start -> a; {edges} }}"),
        )
    };
    assert_eq!(
        strict("a -> b; a -> b [label=x]; a -> b").transitions(),
        ["1 x 2"]
    );
    let lossy = strict("a -> b [label=x]; a -> b [label=y]");
    lossy.prove("<y>true").exits(2).complains("remove `strict`");
    lossy
        .run("prove", &["-e", "[!y]false", "--allow", "strict-graph"])
        .exits(0);
}

#[test]
fn only_the_added_label_itself_makes_a_formula_about_the_added_start() {
    graph("__start1 -> b; a -> b [label=\"x/__start\"]; b -> a [label=y]; a -> __name")
        .certifies("fails", "[\"x/__start\"]false")
        .certifies("holds", "<\"__start\"><y>true")
        .certifies("holds", "EF val(state == __name')");
    graph("__start1 -> b; a [label=__start]; a -> b").certifies("fails", "val(label == __start')");
}

#[test]
fn an_html_like_label_is_its_text() {
    let cases: [(&str, &[&str]); 7] = [
        ("<B>go</B>", &["go"]),
        (
            "x &lt; <font color=\"red\">1</font>&nbsp;&#38; y<!-- z -->",
            &["x < 1 & y"],
        ),
        ("coin<br/>tea / milk", &["coin/tea / milk"]),
        (
            "coin | card<BR ALIGN=\"LEFT\" />tea",
            &["coin/tea", "card/tea"],
        ),
        ("coin<br/>/ tea", &["coin / tea"]),
        (
            "<table>\n<tr><td>a</td><td>/</td><td>x</td></tr> <tr><td>b</td><td>/</td><td>y</td></tr></table>",
            &["a/x", "b/y"],
        ),
        (
            "<table><tr><td>a</td><td>b</td></tr><tr><td>c</td></tr></table>",
            &["a b c"],
        ),
    ];
    for (label, labels) in cases {
        let expected = Vec::from_iter(labels.iter().map(|it| format!("1 {it} 1")));
        assert_eq!(
            graph(&format!("a -> a [label=<{label}>]")).transitions(),
            expected
        );
    }
}

#[test]
fn outputs_labels_and_accepting_states_are_parameters() {
    graph("a [shape=record, label=\"{ a | off }\"]; b [shape=record, label=\"b|on\"]; a -> b")
        .certifies("holds", "val(output == off) && X val(output == on)");
    graph("a [label=Idle]; b [shape=doublecircle]; a -> b")
        .certifies("holds", "val(label == Idle) && !accepting && X accepting");
    Design::new("g.dot", "digraph { __start -> 7; 7 -> 10 }")
        .certifies("holds", "X val(state > 7)");
}

#[test]
fn every_node_gets_a_name_that_formulas_can_spell() {
    let design = graph("a -> \"wait for\" -> wait_for -> 3 -> end -> state -> Tür");
    let names = ["a", "wait_for'", "wait_for", "_3", "end'", "state'", "T_r"];
    let steps = names.iter().rev().fold("true".to_owned(), |rest, it| {
        format!("val(state == {it}) && X({rest})")
    });
    design.certifies("holds", &steps);
    design
        .prove("true")
        .exits(0)
        .complains("write wait_for' for \"wait for\"");
    design
        .prove("G val(state == state)")
        .exits(2)
        .complains("warning: `state` does not mean the design's \"state\" here");
    design
        .run(
            "prove",
            &["-e", "G val(state != T_r)", "--allow", "name-clash"],
        )
        .exits(1)
        .prints("wait for")
        .prints("Tür");
}

#[test]
fn a_stack_is_doubted() {
    graph("a -> a [label=\"( / push(x)\"]; a -> a [label=\") / pop(x)\"]")
        .run("convert", &[])
        .exits(2)
        .complains("has no stack");
}

#[test]
fn probabilities_are_refused() {
    for attribute in [
        "label=\"x:0.25\"",
        "label=\"x/y:0.5\"",
        "label=0.5",
        "label=\"x:1e-05\"",
        "label=\"x:1.0\"",
        "label=\"x:1\"",
    ] {
        graph(&format!("a -> a [{attribute}]")).is_refused("2:15", "has a probability");
    }
    graph("a -> a [prob=0.5]").is_refused("2:14", "has a probability");
}

#[test]
fn a_fault_is_shown_at_its_place() {
    let deep = "{".repeat(100_000);
    let cases = [
        ("a -> ;", "2:6", "expected a node, but found `;`"),
        ("a -- b", "2:3", "has a direction"),
        ("a -> b [label=x y]", "2:18", "needs quotes"),
        ("a -> b [label=\"x]", "2:15", "never closed"),
        ("a -> b [label=<<b>x]", "2:15", "never closed"),
        ("a -> b [label=<x<!-- y>>]", "2:17", "malformed"),
        ("a -> b /* c", "2:8", "a comment that never ends"),
        ("a -> node", "2:6", "keyword"),
        ("a\u{a0}-> b", "2:2", "expected a node"),
        ("} digraph {", "2:3", "holds one graph"),
        ("{", "3:2", "cut short"),
        (&deep, "2:101", "levels of subgraphs"),
        ("a -> __start", "2:3", "no edge may lead to it"),
        ("a -> b [label=__start]", "2:15", "reserved"),
        ("a -> b [label=\"x\0\"]", "2:17", "zero byte"),
        ("a -> b [label=<<img src=\"x.png\"/>>]", "2:16", "no text"),
        ("a -> b [label=<<![CDATA[x]]>>]", "2:16", "no text"),
        ("a -> b [dir=back]", "2:13", "another direction"),
        ("a -> b [lhead=cluster]", "2:15", "whole cluster"),
        ("a -> b [label=x, headlabel=y]", "2:28", "two labels"),
        ("a -> b [label=x, style=invis]", "2:15", "invisible"),
        (r#"a -> b [label="x\" \"y"]"#, "2:15", "several labels"),
    ];
    for (statements, place, cause) in cases {
        graph(statements).is_refused(place, cause);
    }
    Design::new("g.dot", "graph { a -- b }").is_refused("1:1", "undirected");
    Design::new("g.dot", "digraph { }").is_refused("1:1", "no state");
    Design::new("g.dot", "digrahp { }").is_refused("1:1", "expected `digraph`");
}

#[test]
fn a_file_gives_the_same_model_however_it_was_saved() {
    let clean = Design::new("door.dot", DOOR).model();
    assert!(clean.contains("öffnen"));
    let utf16 = |mark: &str, unit: fn(u16) -> [u8; 2]| {
        Vec::from_iter(format!("{mark}{DOOR}").encode_utf16().flat_map(unit))
    };
    let latin1 = |text: &str| Vec::from_iter(text.chars().map(|c| c as u8));
    let declared = DOOR.replace("locked;", "locked; charset=\"latin1\"");
    let not_the_graphs = DOOR.replace(
        "locked;",
        "locked [charset=latin1] [charset=l1, comment=\"charset=latin1\"]; \
         subgraph { charset=latin1 } /* charset=latin1 */",
    );
    let files = [
        format!("\u{feff}{DOOR}").into_bytes(),
        DOOR.replace('\n', "\r\n").into_bytes(),
        DOOR.replace('\n', "\r").into_bytes(),
        utf16("\u{feff}", u16::to_le_bytes),
        utf16("\u{feff}", u16::to_be_bytes),
        latin1(&declared),
        latin1(&DOOR.replace(
            "locked;",
            "locked; GRAPH [dpi=9] [\"charset\" = \"Latin-1\"]",
        )),
        utf16("\u{feff}/* charset=latin1 */", u16::to_le_bytes),
        format!("\u{feff}{declared}").into_bytes(),
        not_the_graphs.into_bytes(),
    ];
    for bytes in files {
        // The name does not tell what it is.
        let outcome = Design::new("door.txt", bytes).run("convert", &["--strict"]);
        assert_eq!(outcome.exits(0).stdout, clean);
    }
    let unmarked = "digraph { a }".encode_utf16().flat_map(u16::to_le_bytes);
    #[rustfmt::skip]
    let refused = [
        (latin1("digraph {\n a -> ö }"), "2:7", "this is not UTF-8: save the file as UTF-8"),
        (latin1("digraph { a } // ö"), "1:18", "`iconv -f windows-1252 -t utf-8`"),
        (latin1("digraph { ö [charset=latin1] }"), "1:11", "this is not UTF-8"),
        (latin1("digraph { charset=ebcdic; a }"), "1:19", "this charset is not known"),
        ("digraph { charset=latin1; ö }".into(), "1:19", "the file reads as UTF-8 too"),
        (unmarked.collect(), "1:2", "`iconv -f utf-16le -t utf-8`"),
    ];
    for (bytes, place, cause) in refused {
        Design::new("g.dot", bytes).is_refused(place, cause);
    }
}
