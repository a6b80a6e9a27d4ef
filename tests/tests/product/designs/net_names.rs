//! The names that the author of a net sees, and the ids that its model has.

use super::Design;

/// One token passes through the places and transitions, which alternate. Each is `id`, or
/// `id=name`, and may have further content after a `+`.
fn chain(nodes: &[&str]) -> String {
    let (mut text, mut last) = (String::new(), None);
    for (index, node) in nodes.iter().enumerate() {
        let (node, more) = node.split_once('+').unwrap_or((node, ""));
        let (id, name) = node.split_once('=').unwrap_or((node, ""));
        let tag = ["place", "transition"][index % 2];
        let tokens = if index == 0 {
            " initialMarking='1'"
        } else {
            ""
        };
        text +=
            &format!("<{tag} id='{id}'{tokens}><name><text>{name}</text></name>{more}</{tag}>\n");
        text.extend(
            last.replace(id)
                .map(|it| format!("<arc source='{it}' target='{id}'/>\n")),
        );
    }
    format!("<pnml><net id='n'>\n{text}</net></pnml>")
}

fn net(nodes: &[&str]) -> Design {
    Design::new("net.pnml", chain(nodes))
}

const INVISIBLE: &str = "t3=skip+<toolspecific tool='ProM' activity='$invisible$'/>";

fn order() -> Design {
    net(&[
        "p0=start",
        "t1=pay",
        "p1=in stock",
        "t2=send \"it\"",
        "p-2=n",
        INVISIBLE,
        "p3=in",
        "t-4=pay",
        "p4=end",
        "t5=F",
        "p5",
    ])
}

/// With each kind of certificate, the formula has the verdict that its ids have in the listed states.
#[track_caller]
fn means(design: &Design, written: &str, by_ids: &str) {
    design.run("convert", &["-o", "m.fsm"]).exits(0);
    design.run("convert", &["-o", "standard.pnml"]).exits(0);
    let listed = ["prove", "m.fsm", "-e", by_ids, "--allow=all", "--json"];
    let verdict = design.here.mucert(&listed).json()["verdict"].clone();
    for engine in ["auto", "listed"] {
        let claim = ["-e", written, "--expect", verdict.as_str().unwrap()];
        let options = ["-o", "c.cert", "--allow=all", "--engine", engine];
        design
            .run("prove", &[&claim[..], &options].concat())
            .exits(0);
        design
            .here
            .check(&[&["c.cert", "standard.pnml"], &claim[..]].concat())
            .exits(0);
    }
}

#[test]
fn a_name_means_what_its_ids_mean() {
    let design = order();
    let table = r#"G val(start + in_stock + in' + end + p5 <= 1) ~ G val(p0 + p1 + p3 + p4 + p5 <= 1)
        G(pay => F "send ""it""") ~ G({t1 || "t-4"} => F t2)
        [true*.pay.!pay*]<tau>true ~ [true*.(t1 || "t-4").!(t1 || "t-4")*]<t3>true
        F F && G !F && (skip U F) ~ F t5 && G !t5 && (t3 U t5)
        ⟨pay⟩val(n == 0) ∧ []<>F % pay ~ <t1 || "t-4">val(p_2 == 0) && G F t5
        WF{F} => A[skip U E(F F)] ~ WF{t5} => A[t3 U E(F t5)]
        [like "s*"]false && F like "p*y" ~ [t2]false && F {t1 || "t-4"}
        <like "id't*1">true && <id't2 || name'F>val(id'p1 == name'n) ~ <t1>true && <t2 || t5>val(p1 == p_2)
        <t1.t2>val(p_2 == 1) ~ <t1.t2>val(p_2 == 1)"#;
    for (written, by_ids) in table.lines().filter_map(|it| it.trim().split_once(" ~ ")) {
        means(&design, written, by_ids);
    }
}

#[test]
fn a_name_that_the_formula_binds_is_its_own_and_one_that_it_declares_is_an_error() {
    let design = order();
    let table = "(forall n: Bool. val(n || start > 0)) && val(n == 0) ~ (forall n: Bool. val(n || p0 > 0)) && val(p_2 == 0)
        nu pay(n: Nat = n, end: Bool = true). [pay]pay(start, end) && val(n < 2) ~ nu pay(n: Nat = p_2, end: Bool = true). [t1 || \"t-4\"]pay(p0, end) && val(n < 2)
        mu skip. <skip>skip ~ mu skip. <t3>skip
        val(start in {n: Nat | n < 2} && (lambda n: Nat. n)(n) < count(n, {n: 1})) ~ val(p0 in {n: Nat | n < 2} && (lambda n: Nat. n)(p_2) < count(p_2, {p_2: 1}))
        val(k < 2 whr k = start end) ~ val(k < 2 whr k = p0 end)
        map f: Nat -> Nat; var n: Nat; eqn f(n) = n; form val(f(n) < start); ~ map f: Nat -> Nat; var n: Nat; eqn f(n) = n; form val(f(p_2) < p0);
        exists p0: Nat. val(p0 == start) ~ exists k: Nat. val(k == p0)";
    for (written, by_ids) in table.lines().filter_map(|it| it.trim().split_once(" ~ ")) {
        means(&design, written, by_ids);
    }
    for (formula, cause) in [
        ("forall skip: Bool. [skip]false", "both data and an action"),
        (
            "map pay: Bool; eqn pay = false; form [pay]false;",
            "both data and an action",
        ),
        (
            "map start: Nat; eqn start = 7; form val(start == 7);",
            "both a state parameter and a constant",
        ),
    ] {
        design.prove(formula).exits(2).complains(cause);
    }
}

#[test]
fn a_word_that_could_mean_two_things_is_an_error_with_a_way_to_write_each() {
    let design = net(&[
        "p1=p2",
        "t1=t2",
        "p2=p1",
        "t2=take",
        "a=twin",
        "t3=put(1)",
        "b=twin",
    ]);
    for (formula, advice) in [
        (
            "val(p1 == 0)",
            "write id'p2 for the one shown as \"p1\", or id'p1 for",
        ),
        (
            "val(twin == 0)",
            "write id'b for the one shown as \"twin\", or id'a for",
        ),
        (
            "G !t2",
            "write name't2 to go by names, or id't2 to go by ids",
        ),
        ("G !\"t2\"", "\"name't2\" to go by names"),
        ("G !like \"t*\"", "like \"name't*\" to go by names"),
        ("act put: Nat; form G !put(1);", "in quotes, as \"put(1)\""),
    ] {
        let outcome = design.run("prove", &["-e", formula, "--allow", "all"]);
        outcome.exits(2).complains("-e:1:").complains(advice);
    }
    design
        .certifies("holds", "val(id'p1 == 1 && name'p1 == 0 && id'a == id'b)")
        .certifies("holds", "<name't2.id't2.\"put(1)\">[like \"name't*\"]false");
    let respelt = net(&["p-1", "t", "p_1"]);
    respelt
        .prove("val(p_1 == 0)")
        .exits(2)
        .complains("id'p_1' for");
    respelt.certifies("holds", "val(p_1' == 1 && p_1 == 0)");
}

#[test]
fn a_slip_in_a_name_stops_the_prover() {
    let slip = order().prove("G !pya").exits(2);
    slip.complains("the nearest label is \"pay\"");
    let design = net(&["a", "t1=error", "b", "t2=Error", "c"]);
    let declared = order().prove("act Pay; form G !Pay;").exits(2);
    declared.complains("[similar-label=Pay]");
    let similar = design.prove("X G !error").exits(2);
    similar.complains("[similar-label=error]");
}

#[test]
fn a_transition_that_never_fires_is_declared() {
    let dead = "<place id='q'/><transition id='t-9'><name><text>crash</text></name></transition>\
        <arc source='q' target='t-9'/></net>";
    let design = Design::new("net.pnml", chain(&["a", "go", "b"]).replace("</net>", dead));
    for formula in [
        "G !crash",
        "G !\"t-9\"",
        "G !like \"t-*\"",
        "G !like \"cr*\"",
    ] {
        design.run("prove", &["-e", formula, "--strict"]).exits(0);
    }
    design
        .prove("G !crush")
        .exits(2)
        .complains("absent-action=crush");
}

#[test]
fn a_wider_pattern_fits_no_fewer_transitions() {
    for hidden in ["<silent/>", "<label><text>boom</text></label>"] {
        let first = format!("t1=crash_a+{hidden}");
        let design = net(&["a", &first, "b", "t2=crash_b", "c"]);
        means(&design, "<like \"crash*\">true", "<t1 || t2>true");
        let twins = net(&["a", &first, "b", "t2=crash_a", "c"]);
        means(&twins, "<like \"crash*\">true", "<t2>true");
    }
}

#[test]
fn a_certificate_about_the_states_keeps_its_patterns_on_the_net() {
    let design = net(&["a", "t1=go", "b", "u=take", "c"]);
    design.run("convert", &["-o", "m.fsm"]).exits(0);
    design.run("convert", &["-o", "standard.pnml"]).exits(0);
    let claim = ["prove", "m.fsm", "-e", "<like \"t*\">true", "-o", "c.cert"];
    design.here.mucert(&claim).exits(0);
    let checked = design.here.check(&["c.cert", "standard.pnml"]).exits(0);
    checked.prints("like \"id't*\"");
}

#[test]
fn a_name_that_reads_as_a_constant_is_no_silent_pass() {
    let outcome = net(&["a", "t1=false", "b"]).prove("[true*.false]false");
    outcome.exits(2).complains("[constant-label=false]");
    let dead = "<place id='q'/><transition id='t9'><name><text>nil</text></name></transition>\
        <arc source='q' target='t9'/></net>";
    let design = Design::new("net.pnml", chain(&["a", "go", "b"]).replace("</net>", dead));
    design.run("convert", &["-o", "m.fsm"]).exits(0);
    design.run("convert", &["-o", "standard.pnml"]).exits(0);
    let claim = ["prove", "m.fsm", "-e", "<nil>true", "-o", "c.cert"];
    design.here.mucert(&claim).exits(0);
    let checked = design
        .here
        .check(&["c.cert", "standard.pnml", "-e", "<nil>true"]);
    checked.exits(3).complains("`nil` is the empty path");
}

#[test]
fn a_name_or_id_that_would_mislead_is_no_silent_pass() {
    let with = |sort: &str, [id, target, name]: [&str; 3]| {
        let reference = format!(
            "<reference{sort} id='{id}' ref='{target}'><name><text>{name}</text></name></reference{sort}></net>"
        );
        let text =
            chain(&["a", "t1=go", "b=in stock", "t2=crash", "c-1"]).replace("</net>", &reference);
        let tokens = "><initialMarking><text>1</text></initialMarking>";
        Design::new("net.pnml", text.replace(" initialMarking='1'>", tokens))
    };
    for (sort, reference) in [
        ("Transition", ["r", "t1", "crash"]),
        ("Transition", ["r", "t1", "crash_a"]),
        ("Transition", ["crash", "t1", ""]),
        ("Place", ["r", "a", "in_stock"]),
        ("Place", ["in-stock", "a", ""]),
        ("Place", ["c_1", "a", ""]),
    ] {
        let design = with(sort, reference);
        design
            .prove("[crash]false")
            .exits(2)
            .complains("[reference-name]");
        design
            .run(
                "prove",
                &[
                    "-e",
                    "[crash]false",
                    "--allow=reference-name",
                    "-o",
                    "c.cert",
                ],
            )
            .exits(0);
        design
            .here
            .check(&["c.cert", "net.pnml"])
            .exits(2)
            .complains(": a reference w");
    }
    for (id, is_converted) in [("r", false), ("go", true)] {
        let outcome = with("Transition", [id, "t1", "go"])
            .prove("[crash]false")
            .exits(0);
        assert_eq!(outcome.stdout.contains("converted:"), is_converted);
    }
    let both = net(&["a", "t=x+<silent/><label><text>crash</text></label>", "b"]);
    both.prove("true")
        .exits(2)
        .complains("is silent and has a <label>");
    let spaced = net(&["a", "t =other", "b", "u=t", "c"]).prove("<t>true");
    spaced.exits(2).complains("a space at an end");
}

#[test]
fn explanations_show_the_names() {
    let design = order();
    let told = design
        .run("prove", &["-e", "G !skip", "-o", "c.cert"])
        .exits(1);
    let explained = design.here.mucert(&["explain", "c.cert", "net.pnml"]);
    for outcome in [told, explained] {
        outcome
            .prints("1. pay [t1] -> state 2 (start = 0, in stock = 1)")
            .prints("3. tau -> ");
    }
    let line = "mucert prove net.pnml -e 'G(pay => X val(in_stock < 9))' -o c.cert && \
                mucert explain c.cert net.pnml --html /dev/stdout";
    let page = design.here.shell(line).exits(0);
    page.prints("in stock = 0");
}

#[test]
fn a_comparison_goes_by_the_names_and_marked_transitions_are_silent() {
    for mark in [
        "<toolspecific tool='ProM' activity='tau&#10;$invisible$'/>",
        "<toolspecific tool='StochasticPetriNet'><property key='invisible'>true</property></toolspecific>",
        "<silent>true</silent>",
        "<silent/>",
    ] {
        let design = net(&["a", &format!("t1=skip+{mark}"), "b", "t2=pay", "c"]);
        let model = design.run("convert", &["--for-comparison"]).exits(0);
        model.prints("1 2 \"tau\"\n2 3 \"pay\"\n");
        assert_eq!(design.transitions(), ["1 t1 2", "2 t2 3"]);
    }
    let design = net(&[
        "a",
        "t1=pay+<silent>false</silent>",
        "b",
        "t2=t2+<label><text>ship</text></label>",
        "c",
    ]);
    for (other, code) in [(["x=pay", "y=ship"], 0), (["t1=ship", "t2=pay"], 1)] {
        design
            .here
            .write("other.pnml", chain(&["p", other[0], "q", other[1], "r"]));
        design
            .run("compare", &["other.pnml", "--equivalence", "trace"])
            .exits(code);
    }
    let unnamed = net(&["a", "t1", "b", "t2=t1", "c"]).run("convert", &["--for-comparison"]);
    unnamed.exits(2).complains("its id is the name of another");
}

#[test]
fn a_final_marking_that_the_steps_do_not_show_is_a_doubt_in_a_comparison() {
    for (place, code) in [("b", 2), ("c", 0)] {
        let goal = format!(
            "<finalmarkings><marking><place idref='{place}'><text>1</text></place></marking></finalmarkings></net>"
        );
        let design = Design::new(
            "net.pnml",
            chain(&["a", "t", "b", "u", "c"]).replace("</net>", &goal),
        );
        let outcome = design
            .run("compare", &["net.pnml", "--equivalence", "trace"])
            .exits(code);
        assert_eq!(outcome.stderr.contains("[final-marking]"), code == 2);
        design.certifies("holds", "F u");
    }
}

#[test]
fn an_archive_keeps_the_formula_as_it_was_written() {
    let here = order().here;
    here.write("paid.mcf", "act crash; form (skip || pay) && G !crash;");
    here.write(
        "stock.mcf",
        "map most: Nat; eqn most = 0; form G val(in_stock <= most);",
    );
    let manifest =
        "strict = true\n[[model]]\nfile = 'net.pnml'\nholds = ['paid.mcf']\nfails = ['stock.mcf']";
    here.write("claims.toml", manifest);
    let script =
        "set -e; mucert suite claims.toml -o whole; mucert suite claims.toml -o timed --timeout 600
        for shard in 2/2 1/2; do mucert suite claims.toml -o shards --shard $shard; done
        diff -r whole timed; diff -r whole shards; mucert-check --archive whole";
    here.shell(script)
        .exits(0)
        .prints("G(val(in_stock <= most))");
    here.write("paid.mcf", "F F");
    here.mucert(&["prove", "net.pnml", "paid.mcf", "--vacuity"])
        .exits(0);
}
