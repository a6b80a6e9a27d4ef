//! `mucert suite` with specifications, and `mucert-check --archive` on what it writes.

use crate::index;
use crate::index::{CERTIFICATE, DATA, FORMULA, Index, MODEL as INPUT};
use mucert_tests::{Outcome, Scratch};

const BOTH: &str = "[[synthesis]]\nfile = 'arb*.ehoa'
[[synthesis]]\nfile = 'unfair.ehoa'\nexpect = 'fails'\n";
const OTHERS: &str = "[[model]]\nfile = 'loop.dot'\nholds = ['true.mcf']
[[game]]\nfile = 'loop.pg'\n";
/// The lines of the index for `OTHERS` and `BOTH`.
const MODEL: usize = 2;
const GAME: usize = 3;
const REALIZABLE: usize = 4;
const UNREALIZABLE: usize = 5;
/// A claim is decided by the suite's own process, or by a worker.
const BOTH_WAYS: [&str; 2] = ["", "--timeout 1e6"];

fn project(manifest: &str) -> Scratch {
    let here = Scratch::copy_of("certs/controller");
    let graph = "/* HOA: starts so too */\ndigraph { __start -> s; s -> s [label=a] }";
    here.write("loop.dot", graph);
    here.write("loop.pg", "parity 0;\n0 0 0 0;\n");
    here.write("true.mcf", "true");
    here.write("claims.toml", manifest);
    here
}

/// With its archive in `out`, and the index of that.
fn archived() -> (Scratch, Index) {
    let (here, mut index) = (project(&[OTHERS, BOTH].concat()), Index::new());
    suite(&here, "-o out").exits(0);
    index::forge(&here.path("out"), |it| index.clone_from(it));
    (here, index)
}

fn suite(here: &Scratch, options: &str) -> Outcome {
    here.shell(&format!("mucert suite claims.toml {options}"))
}

fn check(here: &Scratch) -> Outcome {
    here.check(&["--archive", "out"])
}

#[test]
fn a_specification_is_archived_with_the_certificate_that_synthesize_writes() {
    let (here, index) = archived();
    for (line, word, name, verdict) in [
        (REALIZABLE, "realizable", "arbiter.ehoa", "holds"),
        (UNREALIZABLE, "unrealizable", "unfair.ehoa", "fails"),
    ] {
        let (file, certificate) = (&index[line][INPUT], &index[line][CERTIFICATE]);
        let fields = [word, name, "-", "-", file, "-", "-", certificate];
        assert_eq!(index[line], fields);
        assert!(file.ends_with(".ehoa"));
        here.shell(&format!(
            "mucert synthesize {name} --expect {verdict} -o cert &&
             cmp cert out/{certificate} && cmp {name} out/{file}"
        ))
        .exits(0);
        check(&here).exits(0).prints(&format!(
            "claim: {name}\nfile: {file}\n\
             property: some controller meets the specification\ncertified: {verdict}\n"
        ));
    }
    here.shell("grep unrealizable out/README.txt").exits(0);

    here.write("claims.toml", OTHERS);
    suite(&here, "-o out --prune").exits(0);
    here.shell("grep realizable out/README.txt").exits(1);
    suite(&here, "-o new && diff -r out new").exits(0);
}

#[test]
fn the_bytes_do_not_depend_on_workers_shards_or_compression() {
    let (here, _) = archived();
    let packed = zstd::encode_all(&here.read("arbiter.ehoa")[..], 1).unwrap();
    here.write("arbiter.ehoa", packed);
    for way in BOTH_WAYS {
        for shard in [1, 2] {
            suite(&here, &format!("-o new --shard {shard}/2 {way}"))
                .exits(0)
                .prints("claims: 2 (2 proved");
            here.shell("cmp {out,new}/index.txt").exits(0);
        }
        here.shell("diff -r out new && rm -r new").exits(0);
    }
}

#[test]
fn a_certificate_is_kept_only_while_it_passes_the_check() {
    let (here, index) = archived();
    let [own, other] =
        [REALIZABLE, UNREALIZABLE].map(|it| format!("out/{}", index[it][CERTIFICATE]));
    let good = here.read(&own);
    for way in BOTH_WAYS {
        let run = || suite(&here, &format!("-o out {way}")).exits(0);
        run().prints("(0 proved, 4 kept)");
        here.write(&own, here.read(&other));
        run().prints("(1 proved, 3 kept)");
        assert_eq!(here.read(&own), good);
    }
}

#[test]
fn the_other_verdict_is_reported_whether_proved_or_kept() {
    let here = project(
        "[[synthesis]]\nfile = 'arbiter.ehoa'\nexpect = 'fails'
         [[synthesis]]\nfile = 'unfair.ehoa'\nexpect = 'holds'",
    );
    for counts in ["(2 proved, 0 kept), 2 not", "(0 proved, 2 kept), 2 not"] {
        suite(&here, "-o out --junit report.xml")
            .exits(1)
            .prints("realizability holds on arbiter.ehoa, which is not as expected")
            .prints("grant_b\na controller meets the specification\ncircuit: ")
            .prints("grant_b\nThe environment beats every controller:\nin state 0")
            .prints("unfair.ehoa          realizability  fails\n")
            .prints(counts);
    }
    here.shell("cat report.xml")
        .prints(r#"<testcase classname="unfair.ehoa" name="realizability""#)
        .prints(r#"<failure message="verdict: holds, expected: fails">"#)
        .prints(r#"<failure message="verdict: fails, expected: holds">"#);
    check(&here).exits(1).prints("2 not as expected");
}

#[test]
fn a_warning_is_reported_and_is_an_error_unless_waived() {
    let (entry, doubt) = ("[[synthesis]]\nfile = 'odd'\n", "`acc-name:` names another");
    let here = project("");
    here.shell("{ echo '/* first */'; sed s/Buchi/co-Buchi/ arbiter.ehoa; } >odd")
        .exits(0);
    for way in BOTH_WAYS {
        here.write("claims.toml", entry);
        suite(&here, &format!("-o out {way}"))
            .exits(2)
            .complains("stopped by 1 warning");
        here.write("claims.toml", format!("{entry}allow = ['acceptance-name']"));
        suite(&here, &format!("-o out {way} && ls out"))
            .exits(0)
            .prints("holds (1 warning waived)")
            .prints(".ehoa\n")
            .complains(doubt);
    }
    here.check(&["--archive", "out", "--strict"])
        .exits(2)
        .prints(doubt);
}

#[test]
fn a_faulty_entry_is_refused_with_its_place() {
    for (keys, message) in [
        ("file = 'a'\nexpect = 'realizable'", "3:10: `expect` is"),
        ("file = 'a'\nvacuity = true", "3:1: unknown field `vacuity`"),
        ("file = 'no*'", "2:8: `no*` matches no file"),
        ("", "1:1: missing field `file`"),
    ] {
        let here = project(&format!("[[synthesis]]\n{keys}"));
        suite(&here, "-o out")
            .exits(2)
            .complains(&format!("claims.toml:{message}"));
        assert!(!here.path("out").exists());
    }
}

#[test]
fn an_input_under_the_wrong_table_costs_only_its_claim() {
    let here = project(&format!(
        "[[model]]\nfile = 'arbiter.ehoa'\nholds = ['true.mcf']
         [[game]]\nfile = 'unfair.ehoa'
         [[compare]]\nleft = 'loop.dot'\nright = 'arbiter.ehoa'\npreorder = 'sim'
         [[synthesis]]\nfile = 'loop.*'\n{BOTH}"
    ));
    let is = "ehoa is the specification of a controller";
    for way in BOTH_WAYS {
        suite(&here, &format!("-o out {way}"))
            .exits(2)
            .prints("claims: 7 (")
            .prints("0 not as expected, 5 with errors")
            .complains(&format!("arbiter.{is}: list it under [[synthesis]]"))
            .complains(&format!("unfair.{is}: list it under [[synthesis]]"))
            .complains(&format!("arbiter.{is}, and only models can be compared"))
            .complains("loop.dot is a model: list it under [[model]]")
            .complains("loop.pg is a parity game: list it under [[game]]");
    }
}

#[test]
fn other_commands_know_a_specification_by_its_content() {
    let here = project("");
    here.shell("{ echo '/* first */'; cat arbiter.ehoa; } >spec.dot && mv loop.dot graph")
        .exits(0);
    for command in [
        "prove spec.dot true.mcf",
        "solve spec.dot",
        "compare graph spec.dot --preorder sim",
        "reduce spec.dot --equivalence bisim --aut small.aut",
        "convert spec.dot",
    ] {
        here.shell(&format!("mucert {command}"))
            .exits(2)
            .complains("spec.dot is the specification of a controller: use `mucert synthesize`");
    }
    here.mucert(&["prove", "graph", "true.mcf"]).exits(0);
}

#[test]
fn an_index_that_is_changed_is_rejected_or_marked() {
    let (here, index) = archived();
    let forged = |line: usize, edits: &[(usize, &str)]| {
        index::forge(&here.path("out"), |it| {
            it.clone_from(&index);
            for &(column, text) in edits {
                it[line][column] = text.to_owned();
            }
        });
        check(&here)
    };
    for (line, expected, found) in [
        (REALIZABLE, "unrealizable", "holds"),
        (UNREALIZABLE, "realizable", "fails"),
    ] {
        forged(line, &[(0, expected)])
            .exits(1)
            .prints(&format!("certified: {found}\nNOT AS EXPECTED"));
    }
    let of = |line: usize, column: usize| (column, &index[line][column][..]);
    let confused = "(OtherModel): the claim takes a specification for a model or game";
    let damaged = "(Damaged): index.txt is damaged";
    for (line, edits, reason) in [
        (
            REALIZABLE,
            &[(0, "holds"), of(MODEL, FORMULA)][..],
            confused,
        ),
        (REALIZABLE, &[(0, "max-parity")], confused),
        (REALIZABLE, &[of(MODEL, INPUT)], confused),
        (MODEL, &[(0, "realizable"), (FORMULA, "-")], confused),
        (GAME, &[(0, "unrealizable")], confused),
        (REALIZABLE, &[of(MODEL, FORMULA)], damaged),
        (REALIZABLE, &[(DATA, "README.txt")], damaged),
        (
            REALIZABLE,
            &[of(UNREALIZABLE, CERTIFICATE)],
            "(OtherModel): the certificate is for another specification",
        ),
        (
            REALIZABLE,
            &[of(GAME, CERTIFICATE)],
            "(OtherModel): the certificate is for a game, not a specification",
        ),
        (
            GAME,
            &[of(REALIZABLE, CERTIFICATE)],
            "(OtherModel): the certificate is for a specification",
        ),
    ] {
        forged(line, edits).exits(3).complains(reason);
    }
}

#[test]
fn a_specification_is_needed_as_it_is() {
    let (here, index) = archived();
    let file = &index[REALIZABLE][INPUT];
    for (command, reason) in [("sed -i s/ask_a/ask_c/", "(Altered)"), ("rm", "(Missing)")] {
        here.shell(&format!("{command} out/{file}")).exits(0);
        check(&here).exits(3).complains(reason).complains(file);
    }
}
