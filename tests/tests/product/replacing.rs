//! An output replaces only an earlier output of its kind, unless `--force` is given.

use mucert_tests::{Scratch, root};

/// Every output of every command, after the kind of file that it is.
const OUTPUTS: [(&str, &str); 17] = [
    ("certificate", "prove mutex/naive.aut -e true -o"),
    ("certificate", "solve arbiter/arbiter.pg -o"),
    ("certificate", "synthesize controller/arbiter.ehoa -o"),
    ("certificate", "compare a.aut a.aut --equivalence bisim -o"),
    (
        "certificate",
        "reduce a.aut --equivalence bisim --aut /dev/null -o",
    ),
    ("circuit", "synthesize controller/arbiter.ehoa --aag"),
    ("circuit", "explain real.cert controller/arbiter.ehoa --aag"),
    ("drawing", "explain a.cert a.aut --dot"),
    (
        "formula",
        "compare a.aut b.aut --equivalence bisim --expect fails --formula",
    ),
    ("model", "convert order/order.dot -o"),
    ("model", "convert a.aut -o"),
    ("model", "reduce a.aut --equivalence bisim --aut"),
    ("model", "explain a.cert a.aut --aut"),
    ("page", "explain a.cert a.aut --html"),
    ("page", "explain real.cert controller/arbiter.ehoa --html"),
    ("report", "suite games.toml -o archive --junit"),
    ("solution", "solve arbiter/arbiter.pg --solution"),
];

/// What users keep in files, each as like an output of ours as it is likely to be.
const OWN: [&str; 10] = [
    "% Nothing gets stuck.\n[true*]<true>true\n",
    "ready(3) && <a>true",
    "digraph evidence {\n  label=\"My design\";\n  a -> b;\n}\n",
    "des (0, 1, 2)\n(0, \"a\", 1)\n",
    "des (0,1,2)\n(0,a,1)\n",
    "---\ntitle: notes\n---\n",
    "aag 1 1 0 1 0\n2\n2\nc\nmy circuit\n",
    "<!doctype html>\n<html>\n<title>mucert</title>\n",
    "<?xml version=\"1.0\"?>\n<testsuites name=\"pytest\"/>\n",
    "parity 0;\n0 0 0 0;\n",
];

fn project() -> Scratch {
    let here = Scratch::empty();
    here.write("a.aut", "des (0,1,1)\n(0,a,0)\n");
    here.write("b.aut", "des (0,1,2)\n(0,a,1)\n");
    here.write("games.toml", "[[game]]\nfile = 'arbiter/arbiter.pg'");
    here.shell(&format!(
        "cp -R '{}'/{{mutex,arbiter,controller,order}} . \
         && mucert prove a.aut -e '<a>true' -o a.cert \
         && mucert synthesize controller/arbiter.ehoa -o real.cert",
        root().join("certs").display()
    ))
    .exits(0);
    here
}

#[test]
fn a_file_of_the_users_is_kept_unless_it_is_forced() {
    let here = project();
    for (kind, command) in OUTPUTS {
        for own in OWN {
            here.write("out.aut", own);
            let refused = here.shell(&format!("mucert {command} out.aut")).exits(2);
            let refused = refused.complains(&format!("is not a {kind} that mucert wrote"));
            assert_eq!(refused.complains("--force").stdout, "");
            assert_eq!(here.read("out.aut"), own.as_bytes(), "{command}");
        }
        here.shell(&format!("mucert {command} out.aut --force"))
            .exits(0);
        assert!(!OWN.map(str::as_bytes).contains(&&here.read("out.aut")[..]));
    }
}

#[test]
fn an_output_replaces_an_empty_file_and_its_own_kind_and_no_other() {
    let here = project();
    for name in ["out.aut", "out.fsm"] {
        for (earlier, first) in OUTPUTS {
            here.write(name, "");
            here.shell(&format!("mucert {first} {name}")).exits(0);
            let written = here.read(name);
            for (kind, second) in OUTPUTS {
                here.write(name, &written);
                let outcome = here.shell(&format!("mucert {second} {name}"));
                let code = if kind == earlier { 0 } else { 2 };
                assert_eq!(outcome.code, code, "{first}, {second}: {}", outcome.stderr);
            }
        }
    }
}

#[test]
fn the_refusal_comes_before_any_work_and_any_other_output() {
    let here = project();
    here.write("mine", OWN[0]);
    here.shell("ln -s mine link").exits(0);
    for command in [
        "prove absent.aut -e true -o link",
        "solve arbiter/arbiter.pg -o new --solution mine",
        "explain a.cert a.aut --aut new --html mine",
        "suite games.toml -o new --junit mine",
    ] {
        let refused = here.shell(&format!("mucert {command}")).exits(2);
        refused.complains("that mucert wrote");
        assert!(!here.path("new").exists());
    }
    here.shell("mucert prove a.aut -e true -o a.aut --force")
        .exits(2)
        .complains("would overwrite an input");
}

#[test]
fn drawings_and_pages_without_a_mark_or_with_other_line_ends_are_ours() {
    let here = project();
    let policy = "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'\">";
    here.write(
        "page",
        format!("<!doctype html>\n{policy}\n<title>mucert</title>\n"),
    );
    here.write(
        "dot",
        "digraph evidence {\n  label=\"witness: a trace of 1 step\\l\";\n}\n",
    );
    let explain = "mucert explain a.cert a.aut --dot dot --html page";
    here.shell(&format!(
        "{explain} && sed -i 's/$/\\r/' dot page && {explain}"
    ))
    .exits(0);
    here.shell(&format!("sed -i '/Written by/d' dot && {explain}"))
        .exits(2)
        .complains("dot exists");
}

#[test]
fn a_large_model_of_ours_is_known_by_its_start() {
    let here = Scratch::empty();
    let ring = String::from_iter((0..9000).map(|it| format!("({it},a,{})\n", (it + 1) % 9000)));
    here.write("ring", format!("des (0,9000,9000)\n{ring}"));
    let value = "x".repeat(70_000);
    here.write(
        "wide",
        format!("p(1) S \"{value}\"\n---\n0\n---\n1 1 \"a\"\n"),
    );
    for output in ["ring -o out.aut", "ring -o out.fsm", "wide -o out.fsm"] {
        here.shell(&format!(
            "mucert convert {output} && mucert convert {output}"
        ))
        .exits(0);
    }
}

#[test]
fn a_formula_is_marked_in_a_file_and_not_in_a_stream() {
    let here = project();
    let compare = "mucert compare a.aut b.aut --equivalence bisim --expect fails --formula";
    let bare = here
        .shell(&format!("{compare} /dev/stdout"))
        .exits(0)
        .stdout;
    assert_eq!(bare, "<a.a>true\n");
    here.shell(&format!(
        "{compare} f.mcf && mucert prove a.aut f.mcf --strict"
    ))
    .exits(0)
    .prints("property: <a.a>true\n");
}
