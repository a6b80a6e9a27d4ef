//! What explanations say of nets: repeats, names, invariants, regions and ranks.

use mucert_tests::{Outcome, Scratch};

/// `fill` can fire for ever. The switch is on or off, though `jam` may lose its second token.
const TANK: &str = r#"<pnml><net id="tank">
<place id="p1"><name><text>in &lt;b&gt;"tank"</text></name></place>
<place id="on"><initialMarking><text>1</text></initialMarking></place>
<place id="off"><initialMarking><text>1</text></initialMarking></place>
<transition id="t1"><name><text>fill &lt;/script&gt;\N</text></name></transition>
<transition id="t2"><name><text>flip</text></name></transition>
<transition id="t3"><name><text>flip</text></name></transition>
<transition id="jam"/>
<arc id="a" source="t1" target="p1"/>
<arc id="b" source="on" target="t2"/><arc id="c" source="t2" target="off"/>
<arc id="d" source="off" target="t3"/><arc id="e" source="t3" target="on"/>
<arc id="f" source="on" target="jam"/><arc id="g" source="off" target="jam"/>
<arc id="h" source="jam" target="off"/>
</net></pnml>"#;

fn with_nets() -> Scratch {
    let here = Scratch::copy_of("certs/net");
    here.write("tank.pnml", TANK);
    here
}

/// Proves a claim with some engine, and explains it.
fn explain(here: &Scratch, [net, formula, engine]: [&str; 3], options: &[&str]) -> Outcome {
    let proved = here.mucert(&[
        "prove", net, "-e", formula, "--engine", engine, "-o", "cert",
    ]);
    (here.mucert(&[&["explain", "cert", net], options].concat())).exits(proved.code)
}

#[test]
fn stored_abstractions_are_told_in_the_terms_of_their_nets() {
    let here = with_nets();
    here.mucert(&["explain", "warehouse-shipped.cert", "warehouse.pnml"])
        .exits(0)
        .prints("  - `carried + robots == 50`\n")
        .prints(
            "`5 * ordered + 4 * carried + 3 * waiting + 2 * packing + packed` runs out: no step",
        );
    here.shell("mucert explain spooler-drains.cert spooler.pnml --dot dot --html html && cat dot")
        .exits(0)
        .prints("  - `writing + reading + lock == 1`\n")
        .prints("`EF(val(jobs == 0))` is true")
        .prints("- must: take -> region ")
        .prints("[label=\"may: open\", style=dashed];")
        .prints("  1 -> region");
    let page = String::from_utf8(here.read("html")).unwrap();
    assert!(
        page.contains("\"lines\":[\"region 1\","),
        "the regions are drawn"
    );
}

#[test]
fn a_claim_that_fails_by_an_invariant_shows_it_in_prove() {
    let arguments = "buffer.pnml -e 'EF val(items == 4)' --engine regions --json";
    let json = with_nets()
        .shell(&format!("mucert prove {arguments}"))
        .exits(1)
        .json();
    assert_eq!(json["counterexample"]["shape"], "regions");
    let text = json["counterexample"]["text"].as_str().unwrap();
    assert!(text.contains("  - `items + free == 3`\n"), "{text}");
}

#[test]
fn a_trap_is_told_in_words() {
    explain(
        &with_nets(),
        ["tank.pnml", "AG val(on + off >= 1)", "regions"],
        &[],
    )
    .exits(0)
    .prints("  - one of on, off always has a token\n");
}

#[test]
fn a_repeat_is_one_line_of_text_and_many_steps_of_json() {
    let here = with_nets();
    for formula in ["AG val(robots > 0)", "G val(robots > 0)"] {
        explain(
            &here,
            ["warehouse.pnml", formula, "local"],
            &["--aut", "part.fsm"],
        )
        .prints("counterexample: a trace of 50 steps\n")
        .prints(". fetch × ")
        .prints(" -> state 51 (ordered = 999950, carried = 50, robots = 0)\n")
        .prints("In state 51, `val(robots > 0)` is false (robots = 0)");
        here.mucert(&["prove", "part.fsm", "-e", formula])
            .exits(1)
            .prints("model: 51 states");
        let json = here
            .mucert(&["prove", "warehouse.pnml", "-e", formula, "--json"])
            .json();
        let steps = json["counterexample"]["steps"].as_array().unwrap();
        assert_eq!(steps.len(), 50);
        assert_eq!(
            steps[20],
            serde_json::json!({ "from": 21, "label": "fetch", "to": 22 })
        );
    }
}

#[test]
fn a_small_net_is_told_alike_whichever_engine_has_proved_the_claim() {
    let here = with_nets();
    let [local, listed] = ["local", "listed"]
        .map(|engine| explain(&here, ["buffer.pnml", "AG val(items <= 2)", engine], &[]));
    assert_eq!(local, listed);
    local.prints("6. put -> state 7 (idle = 1, ready = 0, items = 3, free = 0)\n");
}

#[test]
fn a_listed_net_has_all_its_places_from_any_state() {
    let here = with_nets();
    here.shell("mucert prove buffer.pnml -e 'EF val(items == 3)' --all-states -o cert")
        .exits(0);
    here.mucert(&["explain", "cert", "buffer.pnml", "--from", "5"])
        .exits(0)
        .prints("start in state 5 (idle = 1, ready = 0, items = 2, free = 1)\n");
}

#[test]
fn names_stay_text_in_every_output() {
    let (here, files) = (
        with_nets(),
        ["--dot", "dot", "--html", "html", "--aut", "part.fsm"],
    );
    explain(&here, ["tank.pnml", "[t2]AG val(p1 < 1)", "local"], &files)
        .exits(1)
        .prints("1. flip [t2] -> state 2 (on = 0, off = 2)\n")
        .prints("2. fill </script>\\N -> state 3 (in <b>\"tank\" = 1)\n");
    here.shell("mucert prove part.fsm -e '[t2]AG val(p1 < 1)'")
        .exits(1);
    explain(
        &here,
        ["tank.pnml", "AG(val(p1 > 0) => AG val(p1 > 0))", "regions"],
        &files[..4],
    )
    .exits(0)
    .prints("may: fill </script>\\N");
    let [dot, page] = ["dot", "html"].map(|name| String::from_utf8(here.read(name)).unwrap());
    assert!(
        dot.contains(r#"names: p1 is \"in <b>\"\"tank\"\"\""#),
        "{dot}"
    );
    assert!(dot.contains(r"may: fill </script>\\N"), "{dot}");
    assert!(!page.contains("fill </script>") && !page.contains("in <b>"));
}
