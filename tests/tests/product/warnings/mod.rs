//! Warnings stop every command, unless they are waived; `--strict` and `--vacuity`.

mod kinds;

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
fn only_the_prover_adds_a_hint_and_it_does_so_in_every_command() {
    let hinted =
        "`rek` never occurs in the model; the nearest label is \"req\" [absent-action=rek]";
    let here = suite(LAZY, "G !rek", "allow = ['all']", "");
    for _kept in [false, true] {
        here.mucert(&RUN).exits(0).complains(hinted);
    }
    here.shell("mucert prove model.aut claim.mcf -o cert --allow all")
        .exits(0)
        .complains(hinted);
    here.shell("mucert explain cert model.aut --allow all")
        .exits(0)
        .complains(hinted);
    here.check(&["cert", "model.aut"])
        .exits(0)
        .complains("`rek` never occurs in the model [absent-action=rek]");
}

#[test]
fn a_refusal_has_its_advice_in_a_suite_too() {
    for (formula, advice) in [
        ("G(req and ack)", "the connective is written `&&`"),
        ("G Fack", "write `F ack`"),
        ("act req; form G Fack;", "write `F ack`"),
    ] {
        let here = suite(LAZY, formula, "", "");
        here.mucert(&RUN).exits(2).complains(advice);
        here.mucert(&["prove", "model.aut", "claim.mcf"])
            .exits(2)
            .complains(advice);
    }
}

#[test]
fn a_waived_warning_shows_in_every_report() {
    let (here, warning) = (
        suite(
            UNSAFE,
            EXCLUSION,
            "allow = ['absent-action=enter']",
            "allow = ['similar-label']",
        ),
        "`enter` never occurs in the model",
    );
    for _kept in [false, true] {
        let outcome = here
            .mucert(&RUN)
            .exits(0)
            .complains(warning)
            .prints(warning);
        outcome
            .prints("holds (2 warnings waived)")
            .prints("\n2 warnings on 1 claim");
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
            [Some("warnings"), Some("2")]
        );
        let text = element("system-err").text().unwrap();
        assert!(text.starts_with("2 warnings\n") && text.contains(warning));
        let waived = "\nwaived: absent-action=enter, similar-label=enter\n";
        assert!(element("system-out").text().unwrap().contains(waived));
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

    let proved = here.shell("mucert prove model.aut claim.mcf -o cert --allow all --json");
    assert_eq!(
        proved.exits(0).json()["waived"],
        serde_json::json!(["absent-action=enter", "similar-label=enter"])
    );
    here.shell("mucert explain cert model.aut --html page --allow absent-action")
        .exits(0)
        .prints("\nwaived: absent-action=enter\n");
    assert!(
        String::from_utf8(here.read("page"))
            .unwrap()
            .contains(warning)
    );
}

#[test]
fn a_warning_is_an_error_in_a_suite_unless_a_waiver_counts() {
    const ALL: &str = "allow = ['all']";
    for (top, entry, options, advice) in [
        ("", "", "", r#"allow = ["absent-action=crash"]"#),
        (
            "allow = ['absent-action=crush', 'unreached']",
            "",
            "",
            "allow = [",
        ),
        ("strict = true", ALL, "", "no waiver counts"),
        (ALL, "strict = true", "", "no waiver counts"),
        (ALL, ALL, "--strict", "no waiver counts"),
        ("", "", "--timeout 60", "allow = ["),
    ] {
        let here = suite(LAZY, "G !crash", top, entry);
        here.shell(&format!("mucert {} {options}", RUN.join(" ")))
            .exits(2)
            .prints("ERROR")
            .prints("never occurs")
            .complains(advice);
        let report = String::from_utf8(here.read("report.xml")).unwrap();
        assert!(report.contains("errors=\"1\"") && report.contains("never occurs"));
        here.check(&["--archive", "archive"]).exits(3);
    }
    for (top, entry, options) in [
        (ALL, "", ""),
        ("", ALL, ""),
        ("", "", "--allow all --timeout 60"),
    ] {
        let here = suite(LAZY, "G !crash", top, entry);
        here.shell(&format!("mucert {} {options}", RUN.join(" ")))
            .exits(0);
        // A kept certificate needs its waiver as a new one does.
        here.write(
            "claims.toml",
            "[[model]]\nfile = 'model.aut'\nholds = ['claim.mcf']",
        );
        here.mucert(&RUN).exits(2);
    }
    // Of two entries for one claim, the stricter counts.
    let twice = "[[model]]\nfile = \"model.aut\"\nholds = [\"claim.mcf\"]\nstrict = true";
    suite(LAZY, "G !crash", ALL, twice).mucert(&RUN).exits(2);
    suite(LAZY, "G !crash", "allow = ['absent']", "")
        .mucert(&RUN)
        .exits(2)
        .complains("claims.toml:1:")
        .complains("no warning is called `absent`");
}

#[test]
fn every_command_stops_on_a_warning_and_offers_a_waiver_that_can_be_pasted() {
    let here = with_model("des (0,2,99999999)\n(0,\"a\",1)\n(1,\"it's\",0)\n");
    here.write("game.pg", "0 0 0 1;\n1 1 1 0");
    here.write(
        "spec.ehoa",
        "HOA: v1 Start: 0 AP: 1 \"a\" controllable-AP: 0 acc-name: parity min odd 1 \
         Acceptance: 1 Inf(0) --BODY-- State: 0 [t] 0 {0} --END--",
    );
    for (command, output) in [
        (
            r#"prove model.aut -e "G !\"it's [\$HOME]\" && G !b(1,2)" -o out.cert"#,
            "out.cert",
        ),
        ("explain out.cert model.aut --html out.html", "out.html"),
        ("convert model.aut -o out.fsm", "out.fsm"),
        (
            "compare model.aut model.aut --equivalence bisim --tau z -o same.cert",
            "same.cert",
        ),
        ("explain same.cert model.aut model.aut", ""),
        (
            "reduce model.aut --equivalence bisim --aut out.aut",
            "out.aut",
        ),
        ("solve game.pg --solution out.sol", "out.sol"),
        ("synthesize spec.ehoa --aag out.aag", "out.aag"),
        ("explain out.aag spec.ehoa", ""),
    ] {
        let stopped = here.shell(&format!("mucert {command}")).exits(2);
        assert!(
            stopped.stdout.is_empty() && !here.path(output).is_file(),
            "{command}"
        );
        let (mend, waivers) = stopped.stderr.rsplit_once("add: ").unwrap();
        assert!(mend.contains("mend the cause"));
        here.shell(&format!("mucert {command} --strict {waivers}"))
            .exits(2)
            .complains("no waiver counts");
        here.shell(&format!("mucert {command} {waivers}"))
            .exits(0)
            .complains("warning: ")
            .prints("waived: ");
        assert!(output.is_empty() || here.path(output).is_file());
    }
}

#[test]
fn each_of_many_warnings_needs_its_own_waiver() {
    let names = Vec::from_iter((0..30).map(|number| format!("e{number}")));
    let here = with_model(LAZY);
    let claim = format!("G !({}) && G !stpo", names.join(" || "));
    here.write(
        "claim.mcf",
        format!("act {}; form {claim};", names.join(", ")),
    );
    here.mucert(&["prove", "model.aut", "claim.mcf"])
        .exits(2)
        .complains("stopped by 1 warning")
        .complains("add: --allow absent-action=stpo\n");
    here.mucert(&["prove", "model.aut", "-e", &claim])
        .exits(2)
        .complains("stopped by 31 warnings")
        .complains("add: --allow absent-action\n");
}

#[test]
fn the_manual_lists_every_kind() {
    let page = std::fs::read_to_string(root().join("docs/reference/warnings.md")).unwrap();
    let refusal = Scratch::empty()
        .mucert(&["solve", "game.pg", "--allow", "none"])
        .exits(2);
    let (_, names) = refusal.stderr.split_once("give one of ").unwrap();
    let mut names = Vec::from_iter(names.split_once(", or all").unwrap().0.split(", "));
    let rows = page.lines().filter_map(|line| line.strip_prefix("| `"));
    let rows = rows.filter(|row| !row.starts_with("--allow") && !row.starts_with("allow"));
    let mut listed = Vec::from_iter(rows.map(|row| row.split(['`', '=']).next().unwrap()));
    names.sort_unstable();
    listed.sort_unstable();
    assert_eq!(listed, names);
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
    let refused = here.mucert(&prove).exits(2).complains(warning);
    assert!(refused.stdout.is_empty() && !here.path("cert").exists());
    here.mucert(&[&prove[..], &["--allow", "unreached"]].concat())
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
    here.mucert(&explain).exits(2).complains(warning);
    // A rejection is worse than a warning.
    here.check(&["cert", "model.aut", "-e", "[b]false", "--strict"])
        .exits(3);
}

#[test]
fn a_warning_about_a_game_stops_the_checker_only_when_strict() {
    let here = Scratch::empty();
    here.write("game.pg", "0 0 0 1;\n1 1 1 0");
    here.mucert(&["solve", "game.pg"])
        .exits(2)
        .complains("is the file whole?");
    here.mucert(&[
        "solve",
        "game.pg",
        "-o",
        "cert",
        "--solution",
        "sol",
        "--allow",
        "cut-short",
    ])
    .exits(0);
    here.check(&["cert", "game.pg"]).exits(0);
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
            .mucert(&[
                "prove",
                "model.aut",
                "-e",
                formula,
                "--vacuity",
                "--json",
                "--allow",
                "all",
            ])
            .json();
        let named = result["warnings"]
            .as_array()
            .unwrap()
            .iter()
            .filter_map(|warning| warning.as_str().unwrap().strip_prefix("vacuous: `"))
            .map(|warning| format!("`{}`", warning.split('`').next().unwrap()));
        assert_eq!(named.collect::<Vec<_>>().join(" "), parts, "{formula}");
    }
}

#[test]
fn vacuity_is_a_warning_like_any_other() {
    let (formula, advice) = (
        "G(req && ack => F idle)",
        "Check whether `req && ack` is ever reached",
    );
    let here = suite(LAZY, formula, "", "");
    let prove = |more: &[&str]| here.mucert(&[&["prove", "model.aut", "claim.mcf"], more].concat());
    assert_eq!(prove(&["-o", "plain"]).exits(0).stderr, "");
    prove(&["--vacuity"]).exits(2).complains(advice);
    prove(&["--vacuity", "--allow", "vacuous", "-o", "searched"])
        .exits(0)
        .complains(advice);
    assert_eq!(here.read("plain"), here.read("searched"));

    here.mucert(&RUN).exits(0);
    here.mucert(&[&RUN[..], &["--vacuity", "--allow", "vacuous"]].concat())
        .exits(0)
        .prints("kept")
        .prints(advice);
    for (top, entry) in [("vacuity = true", ""), ("", "vacuity = true")] {
        suite(LAZY, formula, top, entry)
            .mucert(&RUN)
            .exits(2)
            .prints(advice);
    }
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
