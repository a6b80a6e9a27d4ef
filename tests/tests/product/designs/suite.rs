//! Designs in suites and archives.

use super::tla::two_starts;
use mucert_tests::{Outcome, Scratch};
use std::collections::BTreeMap;
use std::fs;

const LAMP: &str =
    "digraph {\r\n__start -> off; off -> on [label=press]; on -> off [label=press] }";
const NET: &str = r#"<pnml><net id="n" type="http://www.pnml.org/version-2009/grammar/ptnet"><page id="g">
    <place id="p"><initialMarking><text>2</text></initialMarking></place><transition id="t"/>
    <arc id="a" source="p" target="t"/></page></net></pnml>"#;
const MANIFEST: &str = "allow = ['tlc-dump']
[[model]]\nfile = 'lamp.dot'\nholds = ['off.mcf']
[[model]]\nfile = 'lamp.dot'\ninitial = 'on'\nfails = ['off.mcf']
[[model]]\nfile = 'net.pnml'\nholds = ['empties.mcf']
[[model]]\nfile = 'states.dot'\ndata = 'limit.mcrl2'\nholds = ['low.mcf', 'ends.mcf']\nfails = ['zero.mcf']\nvacuity = true\n";

fn project() -> Scratch {
    let here = two_starts().here;
    let files = [
        ("lamp.dot", LAMP),
        ("net.pnml", NET),
        ("claims.toml", MANIFEST),
        ("off.mcf", "val(state == off)"),
        ("empties.mcf", "F val(p == 0)"),
        (
            "limit.mcrl2",
            "map limit: Nat; eqn limit = 2; % no line end",
        ),
        (
            "low.mcf",
            "map low: Int -> Bool; var n: Int; eqn low(n) = n < limit; form val(low(x));",
        ),
        ("ends.mcf", "F val(x == limit) % on every path"),
        ("zero.mcf", "val(x == 0)"),
    ];
    files.iter().for_each(|(name, text)| here.write(name, text));
    here
}

fn suite(here: &Scratch, archive: &str, more: &[&str]) -> Outcome {
    here.mucert(&[&["suite", "claims.toml", "-o", archive], more].concat())
}

fn files(here: &Scratch, archive: &str) -> BTreeMap<String, Vec<u8>> {
    let entries = fs::read_dir(here.path(archive))
        .unwrap()
        .map(Result::unwrap);
    let file = |it: fs::DirEntry| {
        (
            it.file_name().into_string().unwrap(),
            fs::read(it.path()).unwrap(),
        )
    };
    entries.map(file).collect()
}

#[test]
fn an_archive_holds_each_original_beside_its_model() {
    let here = project();
    let run = suite(&here, "archive", &[]).exits(0);
    run.prints(
        "converted: from lamp.dot from on, a state machine in DOT; the conversion is outside",
    );
    let checked = here.check(&["--archive", "archive", "--strict"]).exits(0);
    assert_eq!(
        checked
            .stdout
            .matches("the conversion is not certified")
            .count(),
        3
    );
    checked
        .prints("property: [__start]val(low(x))")
        .prints("properties that fail: 2 of 6");
    let stored = files(&here, "archive");
    assert!(stored.values().any(|it| it == NET.as_bytes()));
    for design in ["lamp.dot", "states.dot"] {
        let model = here
            .mucert(&["convert", design, "--allow=tlc-dump"])
            .stdout
            .into_bytes();
        for bytes in [here.read(design), model] {
            assert!(stored.values().any(|it| *it == bytes), "{design}");
        }
    }
    let original = stored.keys().find(|it| it.ends_with(".dot")).unwrap();
    here.write(
        &format!("archive/{original}"),
        LAMP.replace("press", "push"),
    );
    here.check(&["--archive", "archive"])
        .exits(3)
        .complains("was altered");
}

#[test]
fn shards_timeouts_and_later_runs_give_the_same_archive() {
    let here = project();
    suite(&here, "whole", &[]).exits(0);
    suite(&here, "timed", &["--timeout", "600"]).exits(0);
    for shard in ["3/3", "1/3", "2/3"] {
        suite(&here, "shards", &["--shard", shard]).exits(0);
    }
    here.write("lamp.dot", format!("// A comment.\n{LAMP}"));
    suite(&here, "again", &[]).exits(0);
    here.write("lamp.dot", LAMP);
    suite(&here, "again", &[])
        .exits(0)
        .prints("(0 proved, 6 kept)");
    for archive in ["timed", "shards", "again"] {
        assert_eq!(files(&here, archive), files(&here, "whole"), "{archive}");
    }
}

#[test]
fn a_bad_design_is_an_error_of_its_own_claims() {
    let here = project();
    let run = suite(&here, "archive", &["--max-states", "2"]).exits(2);
    run.complains("states.dot: past the limit of 2 states")
        .prints("(3 proved, 0 kept), 0 not as expected, 3 with errors");
    here.check(&["--archive", "archive"]).exits(3);
    here.write(
        "claims.toml",
        format!(
            "max_states = 2\n{}",
            MANIFEST.replace("\nholds", "\nmax_states = 3\nholds")
        ),
    );
    suite(&here, "archive", &[]).exits(0);

    here.write("lamp.dot", LAMP.replace("__start -> off;", ""));
    suite(&here, "archive", &[])
        .exits(2)
        .complains("[no-start]")
        .prints("1 with errors");
    here.write("lamp.dot", "digraph { on -> }");
    suite(&here, "archive", &[])
        .exits(2)
        .complains("lamp.dot:1:17: expected a node")
        .prints("2 with errors");
}

#[test]
fn a_property_is_never_proved_of_the_added_start_alone() {
    let here = project();
    here.mucert(&[
        "convert",
        "states.dot",
        "-o",
        "states.fsm",
        "--allow=tlc-dump",
    ])
    .exits(0);
    here.write(
        "claims.toml",
        "[[model]]\nfile = 'states.fsm'\nholds = ['zero.mcf']",
    );
    suite(&here, "archive", &[])
        .exits(2)
        .complains("list the design itself");
    here.write("zero.mcf", "[__start]val(x == 0)");
    suite(&here, "archive", &[]).exits(1);
}
