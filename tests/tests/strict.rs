//! No pass for the wrong reason: warnings, `--strict` and `--vacuity`.

use mucert_tests::{Scratch, root};

/// `ack` is always enabled after `req`, but need never happen.
const LAZY: &str = "des (0,3,2)\n(0,\"req\",1)\n(1,\"idle\",1)\n(1,\"ack\",0)\n";
/// Both processes can be inside at once.
const UNSAFE: &str = "des (0,3,3)\n(0,\"enter(0)\",1)\n(1,\"enter(1)\",2)\n(2,\"leave\",0)\n";
const EXCLUSION: &str = "[true*.enter.(!leave)*.enter]false";
/// Its states are numbered from 1.
const SHIFTED: &str = "des (0,2,3)\n(1,\"a\",2)\n(2,\"error\",1)\n";
/// `req` is in the file, but is never reached.
const DEAF: &str = "des (0,3,3)\n(0,\"idle\",0)\n(1,\"req\",2)\n(2,\"ack\",0)\n";

fn with_model(model: &str) -> Scratch {
    let here = Scratch::empty();
    here.write("model.aut", model);
    here
}

/// A suite with one claim, after these lines.
fn suite(model: &str, formula: &str, top: &str, entry: &str) -> Scratch {
    let here = with_model(model);
    here.write("claim.mcf", formula);
    here.write(
        "claims.toml",
        format!("{top}\n[[model]]\nfile = \"model.aut\"\nholds = [\"claim.mcf\"]\n{entry}"),
    );
    here
}

const RUN: [&str; 6] = [
    "suite",
    "claims.toml",
    "-o",
    "archive",
    "--junit",
    "report.xml",
];

#[test]
fn the_hint_for_an_action_in_ctl_finds_the_fault() {
    let here = with_model(LAZY);
    let refusal = here
        .mucert(&["prove", "model.aut", "-e", "AG(req => AF ack)"])
        .exits(2);
    assert!(!refusal.stderr.contains("<req>true"));
    let offered = refusal
        .stderr
        .split("write `")
        .nth(1)
        .unwrap()
        .split('`')
        .next()
        .unwrap();
    let outcome = here.mucert(&["prove", "model.aut", "-e", offered]).exits(1);
    outcome.prints("`F(ack)` is never met");
}

#[test]
fn an_action_without_its_arguments_shows_in_every_report() {
    let (here, warning) = (
        suite(UNSAFE, EXCLUSION, "", ""),
        "`enter` never occurs in the model",
    );
    for _kept in [false, true] {
        let outcome = here
            .mucert(&RUN)
            .exits(0)
            .complains(warning)
            .prints(warning);
        outcome
            .prints("holds (1 warning)")
            .prints("\n1 warning on 1 claim");
        let report = String::from_utf8(here.read("report.xml")).unwrap();
        let report = roxmltree::Document::parse(&report).unwrap();
        let element = |name| {
            report
                .descendants()
                .find(|it| it.has_tag_name(name))
                .unwrap()
        };
        assert_eq!(
            ["name", "value"].map(|it| element("property").attribute(it)),
            [Some("warnings"), Some("1")]
        );
        let text = element("system-err").text().unwrap();
        assert!(text.starts_with("1 warning\n") && text.contains(warning));
    }
    here.check(&["--archive", "archive"])
        .exits(0)
        .prints(warning)
        .prints("\n1 warning: ");
    let strict = here
        .check(&["--archive", "archive", "--strict"])
        .exits(2)
        .complains("--strict");
    assert!(!strict.stdout.contains("archive: all"));

    here.mucert(&["prove", "model.aut", "claim.mcf", "-o", "cert"])
        .exits(0);
    here.mucert(&["explain", "cert", "model.aut", "--html", "page"])
        .exits(0);
    assert!(
        String::from_utf8(here.read("page"))
            .unwrap()
            .contains(warning)
    );
}

#[test]
fn a_strict_suite_makes_a_warning_an_error() {
    let flagged = [&RUN[..], &["--strict"]].concat();
    for (top, entry, arguments) in [
        ("strict = true", "", &RUN[..]),
        ("", "strict = true", &RUN),
        ("", "", &flagged),
    ] {
        let here = suite(UNSAFE, EXCLUSION, top, entry);
        here.mucert(arguments)
            .exits(2)
            .prints("ERROR")
            .prints("never occurs")
            .complains("a strict claim has 1 warning");
        let report = String::from_utf8(here.read("report.xml")).unwrap();
        assert!(report.contains("errors=\"1\"") && report.contains("never occurs"));
        here.check(&["--archive", "archive"]).exits(3);
        suite(LAZY, "G(ack => X req)", top, entry)
            .mucert(arguments)
            .exits(0);
    }
    // Of two entries for one claim, the stricter counts.
    let twice = "[[model]]\nfile = \"model.aut\"\nholds = [\"claim.mcf\"]\nstrict = true";
    suite(UNSAFE, EXCLUSION, "", twice).mucert(&RUN).exits(2);
}

#[test]
fn an_initial_state_that_is_cut_off_is_no_silent_pass() {
    let (here, warning) = (
        with_model(SHIFTED),
        "the initial state, 0, has no transitions",
    );
    let prove = [
        "prove",
        "model.aut",
        "-e",
        "[true*.error]false",
        "-o",
        "cert",
    ];
    let strict = |arguments: &[&'static str]| [arguments, &["--strict"]].concat();
    let refused = here.mucert(&strict(&prove)).exits(2).complains(warning);
    assert!(refused.stdout.is_empty() && !here.path("cert").exists());
    here.mucert(&prove)
        .exits(0)
        .complains(warning)
        .prints("model: 3 states, 2 transitions\n");

    let (check, explain) = (["cert", "model.aut"], ["explain", "cert", "model.aut"]);
    here.check(&check).exits(0).complains(warning);
    assert!(
        !here
            .check(&strict(&check))
            .exits(2)
            .stdout
            .contains("certified")
    );
    here.mucert(&explain).exits(0).complains(warning);
    here.mucert(&strict(&explain)).exits(2);
    // A rejection is worse than a warning.
    here.check(&["cert", "model.aut", "-e", "[b]false", "--strict"])
        .exits(3);
}

#[test]
fn a_warning_about_a_game_is_an_error_when_strict() {
    let here = Scratch::empty();
    here.write("game.pg", "0 0 0 1;\n1 1 1 0");
    here.mucert(&["solve", "game.pg", "--strict"])
        .exits(2)
        .complains("is the file whole?");
    here.mucert(&["solve", "game.pg", "-o", "cert", "--solution", "sol"])
        .exits(0);
    here.check(&["cert", "game.pg", "--strict"]).exits(2);
    here.check(&["--solution", "sol", "game.pg", "--strict"])
        .exits(2);
}

#[test]
fn vacuity_names_each_largest_part_that_does_not_matter() {
    for (model, formula, parts) in [
        (DEAF, "G(req => F ack)", "`F(ack)`"),
        (
            DEAF,
            "[true*.req]mu X. ([!ack]X && <true>true)",
            "`mu X. [!ack]X && <true>true`",
        ),
        (DEAF, "[true*.req.(!ack)*.req]false", "`req` `!ack` `req`"),
        (DEAF, "[true*.req]false", ""),
        (DEAF, "GF req => G !idle", "`G(!idle)`"),
        (LAZY, "WF{ack} => G(req => F ack)", "`req`"),
        (LAZY, "WF{ack} && SF{idle} => GF req", "`SF{idle}`"),
        (LAZY, "G(ack => X req)", ""),
        (
            LAZY,
            "AG(<req>true || <ack>true || <idle><ack>true)",
            "`<ack>true` `<idle><ack>true`",
        ),
        (LAZY, "G(req => F ack)", ""),
    ] {
        let result = with_model(model)
            .mucert(&["prove", "model.aut", "-e", formula, "--vacuity", "--json"])
            .json();
        let named = result["warnings"]
            .as_array()
            .unwrap()
            .iter()
            .map(|warning| {
                let warning = warning
                    .as_str()
                    .unwrap()
                    .strip_prefix("vacuous: `")
                    .unwrap();
                format!("`{}`", warning.split('`').next().unwrap())
            });
        assert_eq!(named.collect::<Vec<_>>().join(" "), parts, "{formula}");
    }
}

#[test]
fn vacuity_is_a_warning_that_strict_obeys() {
    let (here, advice) = (
        suite(DEAF, "G(req => F ack)", "", ""),
        "Check whether `req` is ever reached",
    );
    let prove = |more: &[&str]| here.mucert(&[&["prove", "model.aut", "claim.mcf"], more].concat());
    assert_eq!(prove(&["--strict", "-o", "plain"]).exits(0).stderr, "");
    prove(&["--vacuity", "-o", "searched"])
        .exits(0)
        .complains(advice);
    assert_eq!(here.read("plain"), here.read("searched"));
    prove(&["--vacuity", "--strict"]).exits(2).complains(advice);

    here.mucert(&RUN).exits(0);
    here.mucert(&[&RUN[..], &["--vacuity"]].concat())
        .exits(0)
        .prints("kept")
        .prints(advice);
    suite(DEAF, "G(req => F ack)", "vacuity = true", "")
        .mucert(&RUN)
        .exits(0)
        .prints(advice);
    suite(DEAF, "G(req => F ack)", "strict = true", "vacuity = true")
        .mucert(&RUN)
        .exits(2);
}

#[test]
fn a_part_whose_weight_cannot_be_decided_gets_a_note() {
    let formula = "forall i: Nat. val(i < 1) => <true*.enter(i + 1)>true";
    let outcome =
        with_model(UNSAFE).mucert(&["prove", "model.aut", "-e", formula, "--vacuity", "--strict"]);
    outcome
        .exits(0)
        .complains("note: whether `val(i < 1)` matters is not known");
}

#[test]
fn the_prover_says_which_program_checks() {
    let outcome = Scratch::empty().mucert(&["check", "cert", "model.aut", "--strict"]);
    outcome
        .exits(2)
        .complains("run `mucert-check CERT MODEL FORMULA`");
}

#[test]
fn every_example_manifest_is_strict() {
    for file in [
        "certs/claims.toml",
        "docs/build-servers.md",
        "crates/prover/src/cli/suite.rs",
    ] {
        let text = std::fs::read_to_string(root().join(file)).unwrap();
        let before = text.split("[[model]]\n").next().unwrap();
        assert!(
            before
                .lines()
                .any(|it| it.trim().starts_with("strict = true")),
            "{file}"
        );
    }
}
