//! `mucert suite` with comparisons.

use mucert_tests::{Outcome, Scratch};

const BRANCHING: &str = "equivalence = 'branching-bisim'\ntau = 'lose,retry'";
const TITLE: &str = "equivalence branching-bisim hiding lose,retry against buffer.aut";
const PROPERTY: &str =
    "[[model]]\nfile = 'model.aut'\ndata = 'spec.mcrl2'\nholds = ['delivery.mcf']\n";
/// A claim is decided by the suite's own process, or by a worker.
const BOTH_WAYS: [&str; 2] = ["", "--timeout 1e6"];

fn entry(left: &str, right: &str, more: &str) -> String {
    format!("[[compare]]\nleft = '{left}'\nright = '{right}'\n{more}\n")
}

fn channel(more: &str) -> String {
    entry("model.aut", "buffer.aut", more)
}

fn project(entries: &[&str]) -> Scratch {
    let here = Scratch::copy_of("certs/channel");
    let lamp = "digraph { __start -> off; off -> on [label=up]; on -> off [label=down] }";
    here.write("lamp.dot", lamp);
    here.write("switch.dot", format!("{lamp} // the same"));
    here.write("lamp.aut", "des (0,2,2)\n(0,up,1)\n(1,down,0)\n");
    here.write("claims.toml", entries.concat());
    here
}

/// Ten claims, in which models are on either side, and an entry is apart from its like.
fn mixed() -> Scratch {
    project(&[
        &channel(BRANCHING),
        &entry(
            "model.aut",
            "lamp.dot",
            "preorder = 'sim'\nexpect = 'fails'",
        ),
        &channel("equivalence = 'bisim'\nexpect = 'fails'"),
        &entry("lamp.*", "*.dot", "equivalence = 'trace'"),
        &entry("buffer.aut", "model.aut", "preorder = 'sim'"),
        &entry("buffer.aut", "model.aut", "preorder = 'trace'"),
        PROPERTY,
    ])
}

fn suite(here: &Scratch, options: &str) -> Outcome {
    here.shell(&format!("mucert suite claims.toml {options}"))
}

fn check(here: &Scratch) -> Outcome {
    here.check(&["--archive", "out"])
}

fn text(here: &Scratch, file: &str) -> String {
    String::from_utf8(here.read(file)).unwrap()
}

/// The fields of each claim in the index.
fn lines(here: &Scratch) -> Vec<Vec<String>> {
    let index = text(here, "out/index.txt");
    let fields = |line: &str| Vec::from_iter(line.split('\t').map(str::to_owned));
    Vec::from_iter(index.lines().map(fields).filter(|it| it.len() == 8))
}

#[test]
fn a_comparison_is_archived_with_the_certificate_that_compare_writes() {
    let here = project(&[&channel(BRANCHING)]);
    suite(&here, "-o out")
        .exits(0)
        .prints(&format!("  model.aut      {TITLE}  holds\n"))
        .prints("claims: 1 (1 proved, 0 kept), 0 not as expected");
    let [line] = &lines(&here)[..] else { panic!() };
    let relation = "equivalence branching-bisim hiding lose,retry";
    assert_eq!(line[..4], ["holds", "model.aut", "buffer.aut", relation]);
    assert_eq!(line[5], "-");
    for (field, file) in [(4, "model.aut"), (6, "buffer.aut"), (7, "buffer.cert")] {
        assert_eq!(here.read(&format!("out/{}", line[field])), here.read(file));
    }
    assert!(text(&here, "out/README.txt").contains("Some claims compare two models"));
    check(&here).exits(0);

    here.write("claims.toml", PROPERTY);
    suite(&here, "-o out --prune").exits(0);
    assert!(!text(&here, "out/README.txt").contains("LEFT"));
    suite(&here, "-o new && diff -r out new").exits(0);
}

#[test]
fn the_spelling_of_the_hidden_actions_does_not_make_another_claim() {
    let tau = |names| channel(&format!("preorder = 'weak-trace'\ntau = {names}"));
    let here = project(&[
        &tau("'lose,retry'"),
        &tau("['retry', 'lose']"),
        &tau("' retry, lose, retry'"),
        &(tau("[]") + "expect = 'fails'\n"),
    ]);
    suite(&here, "-o out").exits(0);
    let relations = Vec::from_iter(lines(&here).into_iter().map(|it| it[3].clone()));
    let hiding = "preorder weak-trace hiding lose,retry";
    assert_eq!(relations, [hiding, "preorder weak-trace"]);
}

#[test]
fn a_faulty_entry_is_refused_with_its_place() {
    let sim = |more: &str| channel(&format!("preorder = 'sim'\n{more}"));
    for (manifest, message) in [
        (channel(""), "2:8: this comparison has no relation"),
        (sim("equivalence = 'bisim'"), "5:15: a comparison has"),
        (
            channel("equivalence = 'sim'"),
            "4:15: there is no equivalence",
        ),
        (channel("preorder = 'bisim'"), "4:12: there is no preorder"),
        (sim("tau = 'a,,b'"), "5:7: `a,,b` is no list of actions"),
        (sim("tau = [\"a\\tb\"]"), "5:7: `a"),
        (sim("tau = 3"), "5:7: `tau` names actions"),
        (sim("expect = 'true'"), "5:10: `expect` is"),
        (sim("vacuity = true"), "5:1: unknown field `vacuity`"),
        (sim("data = 'spec.mcrl2'"), "5:1: unknown field `data`"),
        (
            sim("").replace("buffer", "no*"),
            "3:9: `no*.aut` matches no",
        ),
        (sim("").replace("right", "#"), "1:1: missing field `right`"),
    ] {
        let here = project(&[&manifest]);
        suite(&here, "-o out")
            .exits(2)
            .complains(&format!("claims.toml:{message}"));
        assert!(!here.path("out").exists());
    }
}

#[test]
fn the_bytes_do_not_depend_on_jobs_workers_shards_or_compression() {
    let here = mixed();
    suite(&here, "-o out --jobs 1")
        .exits(0)
        .prints("claims: 10 (10 proved");
    check(&here).exits(0).prints("all 10 claims certified");
    let pairs = lines(&here).into_iter().map(|it| it[1..3].join(" "));
    assert_eq!(
        Vec::from_iter(pairs.take(6)),
        [
            "model.aut delivery.mcf",
            "model.aut buffer.aut",
            "model.aut buffer.aut",
            "model.aut lamp.dot",
            "lamp.aut lamp.dot",
            "lamp.aut switch.dot"
        ]
    );
    for file in ["model.aut", "buffer.aut", "switch.dot"] {
        here.write(file, zstd::encode_all(&here.read(file)[..], 1).unwrap());
    }
    for way in BOTH_WAYS {
        for jobs in [1, 5] {
            suite(&here, &format!("-o new --jobs {jobs} {way}")).exits(0);
            here.shell("diff -r out new && rm -r new").exits(0);
        }
        for (shard, claims) in [(1, 3), (2, 2), (3, 3), (4, 2)] {
            suite(&here, &format!("-o part --shard {shard}/4 {way}"))
                .exits(0)
                .prints(&format!("claims: {claims} ("));
            here.check(&["--archive", "part"]).exits(3);
            here.shell("cmp {out,part}/index.txt && cp -R part/. new && rm -r part")
                .exits(0);
        }
        here.shell("diff -r out new && rm -r new").exits(0);
    }
}

#[test]
fn a_certificate_is_kept_only_while_it_passes_the_check() {
    for way in BOTH_WAYS {
        let strong = channel("equivalence = 'bisim'\nexpect = 'fails'");
        let here = project(&[&channel(BRANCHING), &strong]);
        let run = |counts: &str| {
            suite(&here, &format!("-o out {way}"))
                .exits(0)
                .prints(counts);
            check(&here).exits(0);
        };
        run("(2 proved, 0 kept)");
        run("(0 proved, 2 kept)");
        let [first, second] = [0, 1].map(|it| format!("out/{}", lines(&here)[it][7]));
        let good = here.read(&first);
        for wrong in [here.read(&second), good[1..].to_vec()] {
            here.write(&first, wrong);
            run("(1 proved, 1 kept)");
            assert_eq!(here.read(&first), good);
        }
        // The stale certificate is put where the next run looks for its own.
        let stale = here.read(&second);
        here.write("buffer.aut", here.read("model.aut"));
        suite(&here, "-o new").exits(1);
        here.shell("rm -r out && mv new out").exits(0);
        here.write(&format!("out/{}", lines(&here)[1][7]), stale);
        suite(&here, &format!("-o out {way}"))
            .exits(1)
            .prints("(1 proved, 1 kept), 1 not as expected");
    }
}

#[test]
fn an_unexpected_verdict_is_explained_whether_it_is_proved_or_kept() {
    let unexpected = channel(&format!("{BRANCHING}\nexpect = 'fails'"));
    let here = project(&[&unexpected, &channel("preorder = 'trace'"), PROPERTY]);
    let holds = "relation: equivalence branching-bisim\nhidden: lose,retry\nThe states fall into 3";
    let fails = "relation: preorder trace\nhidden: (none)\n\
                 LEFT has a trace that RIGHT has not (2 steps):\n   1. read(ping)\n   2. lose\n";
    for (way, counts) in BOTH_WAYS.into_iter().zip(["3 proved", "3 kept"]) {
        suite(&here, &format!("-o out --junit report.xml {way}"))
            .exits(1)
            .prints(counts)
            .prints(&format!(
                "{TITLE} holds on model.aut, which is not as expected\n{holds}"
            ))
            .prints(fails);
        let report = text(&here, "report.xml");
        let report = roxmltree::Document::parse(&report).unwrap();
        let all = |tag| report.descendants().filter(move |it| it.has_tag_name(tag));
        let totals = |it: roxmltree::Node| {
            ["name", "tests", "failures"].map(|key| it.attribute(key).unwrap().to_owned())
        };
        let suites = Vec::from_iter(all("testsuite").map(totals));
        assert_eq!(suites, [["model.aut", "3", "2"]]);
        let names = Vec::from_iter(all("testcase").flat_map(|it| it.attribute("name")));
        let trace = "preorder trace against buffer.aut";
        assert_eq!(names, ["delivery.mcf", TITLE, trace]);
        let failures = Vec::from_iter(all("failure").flat_map(|it| it.text()));
        assert!(failures[0].starts_with(&format!("verdict: holds, expected: fails\n{holds}")));
        assert!(failures[1].starts_with(&format!("verdict: fails, expected: holds\n{fails}")));
        check(&here).exits(1).prints("2 not as expected");
    }
}

#[test]
fn a_design_on_either_side_is_archived_with_its_original_and_told_of_once() {
    let here = project(&[
        &entry("lamp.*", "switch.dot", "equivalence = 'bisim'"),
        &entry("lamp.dot", "switch.dot", "preorder = 'sim'\ninitial = 'on'"),
    ]);
    let run = suite(&here, "-o out --strict --junit report.xml")
        .exits(0)
        .prints("lamp.dot from on  preorder sim against switch.dot from on");
    assert_eq!(run.stdout.matches("converted: from switch.dot,").count(), 1);
    assert!(!run.stderr.contains("has state parameters"));
    let checked = check(&here).exits(0).stdout;
    assert_eq!(checked.matches("is said to be converted").count(), 4);
    let right = &lines(&here)[2][6];
    let script = format!(
        "mucert convert switch.dot --initial on | cmp - out/{right} && \
         cmp switch.dot out/$(sha256sum switch.dot | cut -c-64).dot"
    );
    here.shell(&script).exits(0);
}

#[test]
fn a_warning_about_either_model_or_the_pair_stops_a_comparison() {
    let starts = "des (0,2,3)\n(0,__start,1)\n(0,__start,2)\n";
    for (right, more, warning) in [
        ("des (0,0,1)\n", "tau = 'zip'", "--tau zip hides nothing"),
        ("des (0,1,1)\n(0,i,0)\n", "", "a model has the label `i`"),
        (starts, "", "only RIGHT has several initial states"),
        ("des (0,1,1000000000)\n(0,a,0)\n", "", "odd.aut"),
    ] {
        let more = format!("preorder = 'sim'\nexpect = 'fails'\n{more}");
        let manifest = entry("lamp.aut", "odd.aut", &more);
        let here = project(&[&manifest]);
        here.write("odd.aut", right);
        let warning = format!("warning: with lamp.aut and odd.aut: {warning}");
        for way in BOTH_WAYS {
            suite(&here, &format!("-o out {way} --allow all"))
                .exits(0)
                .complains(&warning)
                .prints("fails (1 warning waived)");
        }
        suite(&here, "-o out").exits(2).complains(&warning);
        here.write("claims.toml", manifest + "allow = ['all']");
        suite(&here, "-o out").exits(0);
        suite(&here, "-o new --strict")
            .exits(2)
            .complains("no waiver counts");
        here.check(&["--archive", "new"]).exits(3);
    }
}

#[test]
fn a_bad_input_on_either_side_costs_only_its_comparison() {
    let bad = [
        ("absent.aut", "", "absent.aut"),
        ("broken.aut", "", "broken.aut:2"),
        ("loop.pg", "", "loop.pg is a parity game, and only models"),
        ("model.aut", "max_states = 4", "past the limit of 4 states"),
    ];
    for way in BOTH_WAYS {
        for (file, more, message) in bad {
            let more = format!("preorder = 'sim'\n{more}");
            let here = project(&[
                &entry("lamp.aut", file, &more),
                &entry(file, "lamp.aut", &more),
                &entry("lamp.aut", "lamp.dot", &more),
            ]);
            here.write("broken.aut", "des (0,1,1)\n(0,a");
            here.write("loop.pg", "parity 0;\n0 0 0 0;\n");
            suite(&here, &format!("-o out --jobs 1 --junit report.xml {way}"))
                .exits(2)
                .complains(message)
                .prints("(1 proved, 0 kept), 0 not as expected, 2 with errors");
            assert_eq!(text(&here, "report.xml").matches("<error ").count(), 2);
            check(&here).exits(3).prints("certified: holds");
        }
    }
}

#[test]
fn a_right_is_never_overwritten_or_lost() {
    let here = project(&[&channel(BRANCHING)]);
    let buffer = here.read("buffer.aut");
    suite(&here, "-o out --junit buffer.aut").exits(2);
    assert_eq!(here.read("buffer.aut"), buffer);
    suite(&here, "-o out").exits(0);
    let stored = format!("out/{}", lines(&here)[0][6]);
    here.shell("rm buffer.aut").exits(0);
    suite(&here, "-o out").exits(2);
    assert_eq!(lines(&here)[0][6..], ["unreadable-input"; 2]);
    here.write("claims.toml", entry("model.aut", &stored, BRANCHING));
    suite(&here, "-o out").exits(2).complains("is inside out");
    assert_eq!(here.read(&stored), buffer);
}

/// After `go` it remembers its last 40 actions, so it has 2⁴⁰ sets of states, none within another.
fn forgetful() -> String {
    let mut steps =
        vec!["(81,go,0)\n(0,a,0)\n(0,b,0)\n(0,a,1)\n(0,b,41)\n(40,c,0)\n(80,d,0)\n".into()];
    steps.extend((41..=80).map(|it| format!("(81,go,{it})\n")));
    for state in (1..40).chain(41..80) {
        steps.extend(["a", "b"].map(|action| format!("({state},{action},{})\n", state + 1)));
    }
    let steps = steps.concat();
    format!("des (81,{},82)\n{steps}", steps.lines().count())
}

#[test]
fn a_comparison_that_runs_out_of_time_is_an_error_and_the_others_go_on() {
    let pair = |more| entry("any.aut", "hard.aut", more);
    let here = project(&[
        "timeout = 1e6\n",
        &pair("preorder = 'sim'"),
        &pair("preorder = 'trace'\ntimeout = 0.1"),
        &pair("equivalence = 'bisim'\nexpect = 'fails'"),
        &entry("any.aut", "huge.aut", "preorder = 'sim'\ntimeout = 0.05"),
    ]);
    here.write("any.aut", "des (0,3,2)\n(0,go,1)\n(1,a,1)\n(1,b,1)\n");
    here.write("hard.aut", forgetful());
    let huge = std::fs::File::create(here.path("huge.aut")).unwrap();
    huge.set_len(1 << 40).unwrap();
    let slow = "reading huge.aut timed out after 0.05 s";
    suite(&here, "-o out --jobs 1")
        .exits(2)
        .complains("preorder trace against hard.aut on any.aut timed out after 0.1 s")
        .complains(slow)
        .prints("(2 proved, 0 kept), 0 not as expected, 2 with errors");
    suite(&here, "-o out --shard 1/4")
        .exits(2)
        .complains(&format!("the index is incomplete: {slow}"));
    assert_eq!(here.shell("find . -name '.mucert-*'").exits(0).stdout, "");
}
