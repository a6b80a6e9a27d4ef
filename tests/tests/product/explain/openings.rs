//! A page and a drawing open with the user's claim, its verdict and the files.

use mucert_tests::Scratch;

fn text(here: &Scratch, name: &str) -> String {
    String::from_utf8(here.read(name)).unwrap()
}

/// The text of the page's header, with a space for each run of tags.
fn header(here: &Scratch) -> String {
    let page = text(here, "page");
    let header = page
        .split_once("<header")
        .unwrap()
        .1
        .split_once("</header>")
        .unwrap()
        .0;
    let texts = header
        .split('<')
        .map(|it| it.split_once('>').unwrap().1.trim());
    Vec::from_iter(texts.filter(|it| !it.is_empty())).join(" ")
}

#[test]
fn of_a_property_and_of_a_game() {
    let here = Scratch::copy_of("certs/arbiter");
    here.shell("mucert explain arbiter.cert - --html page <arbiter.pg")
        .exits(0);
    assert_eq!(
        header(&here),
        "Even wins from vertex 0 \"idle\" game standard input condition max-parity \
         certificate arbiter.cert"
    );
    here.write("<b>&.aut", "des (0,1,2)\n(0,a,1)\n");
    here.shell(
        "mucert prove *.aut -e '<a>true' -o c && mucert explain c *.aut --html page --dot dot",
    )
    .exits(0);
    assert_eq!(
        header(&here),
        "The property holds in state 0 &lt;a&gt;true model &lt;b&gt;&amp;.aut certificate c"
    );
    let caption = r"The property holds in state 0\lproperty: <a>true\lmodel: <b>&amp;.aut\l";
    assert!(text(&here, "dot").contains(caption));
}

#[test]
fn of_a_comparison() {
    let here = Scratch::empty();
    here.write("one", "des (0,1,2)\n(0,a,1)\n");
    here.write("more", "des (0,2,2)\n(0,a,1)\n(1,b,0)\n");
    for (files, relation, code, expected) in [
        (
            "more one",
            "--preorder trace",
            1,
            "The comparison fails: more is not included in one preorder trace LEFT more RIGHT one \
             certificate c This property tells them apart. It is true of more and false of one: ",
        ),
        (
            "one more",
            "--equivalence bisim",
            1,
            "The comparison fails: one is not equivalent to more equivalence bisim LEFT one \
             RIGHT more certificate c This property tells them apart. It is true of one and false",
        ),
        (
            "one more",
            "--preorder weak-trace --tau b",
            0,
            "The comparison holds: one is included in more preorder weak-trace hidden b LEFT one \
             RIGHT more certificate c",
        ),
    ] {
        here.shell(&format!("mucert compare {files} {relation} -o c"))
            .exits(code);
        let dot = if code == 1 { "--dot dot" } else { "" };
        here.shell(&format!("mucert explain c {files} --html page {dot}"))
            .exits(code);
        assert!(header(&here).starts_with(expected), "{}", header(&here));
        let (page, dot) = (text(&here, "page"), text(&here, "dot"));
        assert!(!page.contains("The property"), "{files}");
        assert!(page.contains(["The states fall into", "as it shows in more"][code as usize]));
        assert!(dot.contains("label=\"The comparison fails: ") && !dot.contains("witness"));
    }
}

#[test]
fn of_a_specification_with_the_cycle_in_its_own_states() {
    let here = Scratch::copy_of("certs/controller");
    here.shell("mucert synthesize arbiter.ehoa -o c && mucert explain c arbiter.ehoa --html page")
        .exits(0);
    let expected = "arbiter.ehoa is realizable: a controller meets it specification arbiter.ehoa \
                    inputs ask_a, ask_b outputs grant_a, grant_b circuit ";
    assert!(header(&here).starts_with(expected), "{}", header(&here));

    here.shell(
        "mucert synthesize unfair.ehoa -o c; mucert explain c unfair.ehoa --html page --dot dot",
    )
    .exits(1);
    assert!(header(&here).starts_with("unfair.ehoa is unrealizable: no controller meets it"));
    let dot = text(&here, "dot");
    assert_eq!(
        Vec::from_iter(dot.lines().filter(|it| it.contains(" -> "))),
        [
            r#"  0 -> 1 [label="1. ask_a &amp; ask_b / grant_a &amp; !grant_b, {0}"];"#,
            r#"  1 -> 1 [label="2. ask_a / grant_a &amp; !grant_b, {}", penwidth=3];"#,
        ]
    );
    assert!(!dot.contains("Odd") && !dot.contains("priority"));
}

#[test]
fn of_a_moore_specification_with_the_reply_to_each_output() {
    let here = Scratch::empty();
    let head = "HOA: v1 Start: 0 AP: 2 \"a\" \"x\" controllable-AP: 1 synt-moore: true";
    for (rest, lines) in [
        (
            "Acceptance: 0 t --BODY-- State: 0 [0&1 | !0&!1] 0",
            [
                "  outputs x, with the reply !a, break the specification\n",
                "  outputs !x, with the reply a, break the specification\n",
                "breaks the specification within 1 step.",
            ],
        ),
        (
            "Acceptance: 1 Inf(0) --BODY-- State: 0 [0&1 | !0&!1] 0 {0} [0&!1 | !0&1] 0",
            [
                "  outputs x, with the reply !a, lead to state 0, marked {}\n",
                "  outputs !x, with the reply a, lead to state 0, marked {}\n",
                "  | state 0 -> state 0, marked {}\n",
            ],
        ),
    ] {
        here.write("copy", format!("{head} {rest} --END--"));
        let told = here.shell("mucert synthesize copy -o c; mucert explain c copy --html page");
        lines
            .iter()
            .fold(told.exits(1), |told, line| told.prints(line));
        assert!(header(&here).starts_with("copy is unrealizable: no Moore controller meets it"));
    }
}
