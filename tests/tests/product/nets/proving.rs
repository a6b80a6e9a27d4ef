//! Claims about nets whose states need not be listed: engines, limits, warnings and suites.

use mucert_tests::{Outcome, Scratch, root};
use serde_json::Value;

/// No engine decides this of `spooler.pnml` before a limit ends it: it holds, and is not linear.
const ENDLESS: &str = "AG val(writing * reading == 0)";

fn examples() -> Scratch {
    Scratch::copy_of("certs/net")
}

fn prove(here: &Scratch, net: &str, formula: &str, more: &[&str]) -> Outcome {
    here.mucert(&[&["prove", net, "-e", formula], more].concat())
}

#[test]
fn each_engine_is_named_in_the_report_and_its_certificate_checks_and_is_explained() {
    let (here, formula) = (examples(), "AG val(items <= 3)");
    for (engine, method, line) in [
        ("local", "local", "method: a local strategy with "),
        ("regions", "regions", " region"),
        ("listed", "listed", "8 states, 11 transitions\nmethod: all"),
        ("fixpoint", "listed", "method: all reachable states, listed"),
    ] {
        let options = ["--engine", engine, "-o", "c.cert", "--json"];
        let told = prove(&here, "buffer.pnml", formula, &options[..4]).exits(0);
        assert!(!told.prints(line).stdout.contains("converted"), "{engine}");
        let json = prove(&here, "buffer.pnml", formula, &options).json();
        assert_eq!(json["method"], method);
        let states = Value::from((method == "listed").then_some(8));
        assert_eq!(json.get("states"), Some(&states));
        assert_eq!(json["transitions"].is_null(), states.is_null());
        here.check(&["c.cert", "buffer.pnml", "-e", formula])
            .exits(0);
        here.mucert(&["inspect", "c.cert"]).prints("net digest: ");
        let explain = |net| here.mucert(&["explain", "c.cert", net]);
        explain("buffer.pnml").exits(0).prints("certified: holds");
        explain("spooler.pnml").exits(3);
    }
}

#[test]
fn a_failure_in_a_huge_net_is_shown_as_a_path() {
    let (here, formula) = (examples(), "AG val(packed < 2)");
    let told = prove(&here, "warehouse.pnml", formula, &[]).exits(1);
    told.prints("method: a path").prints("seal");
    let json = prove(&here, "warehouse.pnml", formula, &["--json"]).json();
    assert!(json["counterexample"].is_object(), "{json}");
}

#[test]
fn the_certificate_is_the_same_on_any_threads_and_from_any_copy_of_the_net() {
    let script = "set -e
        gzip -k warehouse.pnml
        mucert prove warehouse.pnml shipped.mcf -o one.cert --threads 1
        mucert prove warehouse.pnml.gz shipped.mcf -o two.cert --threads 2 --timeout 600
        mucert prove - shipped.mcf -o many.cert --threads 9 <warehouse.pnml
        cmp one.cert two.cert; cmp one.cert many.cert
        mucert explain one.cert - <warehouse.pnml.gz";
    examples().shell(script).exits(0);
}

#[test]
fn what_has_no_game_on_markings_is_listed_and_other_engines_refuse_it() {
    let here = examples();
    for (formula, more, reason) in [
        ("AG val(items * free < 3)", None, "not linear"),
        ("forall n: Bool. EF val(n || items == 3)", None, "has data"),
        ("EF val(items == 3)", Some("--all-states"), "in every state"),
    ] {
        let run = |engine| {
            let options = Vec::from_iter([engine].into_iter().chain(more));
            prove(&here, "buffer.pnml", formula, &options)
        };
        run("--engine=auto").exits(0).prints("model: 8 states");
        run("--engine=local").exits(2).complains(reason);
    }
    here.write("m.aut", "des (0,1,1)\n(0,a,0)");
    prove(&here, "m.aut", "<a>true", &["--engine=listed"]).exits(0);
    let refused = prove(&here, "m.aut", "<a>true", &["--engine=regions"]);
    refused.exits(2).complains("are for Petri nets");
}

#[test]
fn mistakes_and_unbounded_nets_are_told_without_a_long_listing() {
    let here = examples();
    let slip = prove(&here, "warehouse.pnml", "AG val(robts * benches < 9)", &[]);
    slip.exits(2).complains("The nearest place is `robots`");
    let endless = prove(&here, "spooler.pnml", ENDLESS, &[]).exits(2);
    endless.complains("unbounded").complains("not linear");
}

#[test]
fn what_is_not_decided_is_an_error_with_what_was_tried_and_leaves_no_file() {
    let here = examples();
    for (script, cause) in [
        ("$PROVE --engine local --timeout 0.2", "the time is up"),
        (
            "$PROVE --engine listed --max-states 99",
            "limit of 99 states",
        ),
        ("ulimit -v 250000; $PROVE --engine listed", "do not fit in"),
    ] {
        let prove = "PROVE='mucert prove warehouse.pnml shipped.mcf -o c.cert --threads 1'";
        let outcome = here.shell(&format!("{prove}; {script}")).exits(2);
        assert_eq!(outcome.complains(cause).complains("Tried: ").stdout, "");
        assert!(!here.path("c.cert").exists());
    }
}

#[test]
fn a_timeout_ends_any_work() {
    let here = examples();
    let script = "mkfifo stuck; exec 3<>stuck; mucert prove - -e true -o c.cert --timeout 0.1 <&3";
    let outcome = here.shell(script).exits(2);
    assert_eq!(outcome.complains("timed out after 0.1 s").stdout, "");
    assert!(!here.path("c.cert").exists());
    let none = prove(&here, "buffer.pnml", "true", &["--timeout=0"]);
    none.exits(2).complains("seconds above 0");
}

#[test]
fn doubts_are_raised_about_a_net_that_cannot_be_listed() {
    let here = examples();
    for (formula, doubt) in [
        ("G !sbmit", "absent-action=sbmit"),
        ("act Submit; form G !Submit;", "similar-label=Submit"),
        ("G val(jobs < 0) => F print", "impossible-assumption"),
        ("AG(val(writing > 1) => <print>true)", "vacuous=<print>true"),
    ] {
        let outcome = prove(&here, "spooler.pnml", formula, &["--vacuity"]);
        outcome.exits(2).complains(&format!("[{doubt}]"));
    }
    let sound = here.mucert(&["prove", "spooler.pnml", "exclusion.mcf", "--vacuity"]);
    assert_eq!(sound.exits(0).stderr, "");
}

#[test]
fn only_a_dialect_is_converted_and_an_archive_holds_nets() {
    let here = examples();
    let dialect = "<pnml><net><place id='p' initialMarking='1'/><transition id='t'/>\
        <arc source='t' target='p' weight='2'/></net></pnml>";
    here.write("dialect.xml", dialect);
    here.write("grows.mcf", "EF val(p > 1000)");
    here.write("product.mcf", "AG val(items * free < 3)");
    here.mucert(&["prove", "dialect.xml", "grows.mcf"])
        .exits(0)
        .prints("converted: from a Petri net; the conversion is outside");
    here.write(
        "claims.toml",
        "[[model]]\nfile = 'dialect.xml'\nholds = ['grows.mcf']
        [[model]]\nfile = 'spooler.pnml'\nholds = ['exclusion.mcf']
        [[model]]\nfile = 'buffer.pnml'\nholds = ['product.mcf']",
    );
    let script = "set -e; suite='mucert suite claims.toml -o'
        $suite whole; $suite whole; $suite timed --timeout 600 --jobs 1
        for shard in 2/2 1/2; do $suite shards --shard $shard; done
        diff -r whole timed; diff -r whole shards; mucert-check --archive whole
        ls whole | cut -s -d . -f 2 | sort | uniq -c | tr -d ' \n'";
    let outcome = here.shell(script).exits(0).prints("(0 proved, 3 kept)");
    let outcome = outcome.prints("3cert3mcf4pnml2txt");
    assert_eq!(outcome.stdout.matches("is not certified").count(), 1);
}

#[test]
fn a_suite_says_what_was_tried_for_a_claim_that_is_not_decided() {
    let here = examples();
    here.write("product.mcf", "AG val(robots * benches <= 1000)");
    here.write(
        "claims.toml",
        "[[model]]\nfile = 'warehouse.pnml'\nmax_states = 50\nholds = ['product.mcf']",
    );
    let run = here.mucert(&["suite", "claims.toml", "-o", "a", "--junit", "r.xml"]);
    run.exits(2).prints("1 with errors");
    let report = String::from_utf8(here.read("r.xml")).unwrap();
    assert!(report.contains("Tried: listed "), "{report}");
}

#[test]
fn an_archive_with_a_listed_net_is_explained_and_updated() {
    let here = Scratch::empty();
    let script = format!(
        "set -e; cp -r '{}'/. .
        read -r model certificate < <(grep buffer.pnml archive/index.txt | cut -f 5,8)
        mucert explain archive/$certificate buffer.pnml
        mucert suite claims.toml -o archive --allow all
        test ! -e archive/$model; mucert-check --archive archive",
        root().join("tests/release/6e99e7d").display()
    );
    here.shell(&script).exits(0);
}
