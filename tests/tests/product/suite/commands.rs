//! `mucert suite`: reruns, shards, bad inputs, the user's files, and the JUnit report.

use mucert_tests::{Outcome, Scratch, root};
use std::collections::BTreeMap;
use std::fs;
use std::process::Stdio;
use std::time::Duration;

const MANIFEST: &str = r#"
[[model]]
file = "abp/model.aut"
data = "abp/spec.mcrl2"
holds = ["abp/good/*.mcf"]
fails = ["abp/stops.mcf"]

[[model]]
file = "other.fsm"
holds = ["abp/good/live.mcf"]

[[game]]
file = "*.pg"

[[game]]
file = "loop.pg"
min_parity = true
"#;

fn project() -> Scratch {
    let here = Scratch::empty();
    for (name, content) in [
        ("claims.toml", MANIFEST),
        (
            "abp/model.aut",
            "des (0,2,2)\n(0,\"get(d1)\",1)\n(1,put,0)\n",
        ),
        ("abp/spec.mcrl2", "sort D = struct d1;"),
        ("abp/good/live.mcf", "[true*]<true>true"),
        ("abp/good/get.mcf", "forall d: D. <get(d)>true"),
        ("abp/stops.mcf", "mu X. [true]X"),
        (
            "other.fsm",
            "b(2) Bool \"false\" \"true\"\n---\n0\n---\n1 1 \"a\"\n",
        ),
        ("loop.pg", "parity 1;\n0 1 0 1;\n1 2 1 0;\n"),
    ] {
        here.write(name, content);
    }
    here
}

fn suite(here: &Scratch, options: &str) -> Outcome {
    here.shell(&format!("mucert suite claims.toml {options}"))
}

fn check(here: &Scratch, folder: &str) -> Outcome {
    here.check(&["--archive", folder])
}

fn contents(here: &Scratch, folder: &str) -> BTreeMap<String, Vec<u8>> {
    let file = |entry: fs::DirEntry| {
        (
            entry.file_name().into_string().unwrap(),
            fs::read(entry.path()).unwrap(),
        )
    };
    fs::read_dir(here.path(folder))
        .unwrap()
        .flatten()
        .map(file)
        .collect()
}

/// Asserts that a folder has the bytes that a first, undisturbed run gives.
#[track_caller]
fn is_as_new(here: &Scratch, folder: &str) {
    here.shell("rm -rf new").exits(0);
    suite(here, "-o new --jobs 1").exits(0);
    assert!(contents(here, folder) == contents(here, "new"));
    check(here, folder).exits(0);
}

#[test]
fn the_archive_stands_alone_and_has_each_input_once() {
    let here = project();
    let made = suite(&here, "-o deep/out")
        .exits(0)
        .prints("claims: 6 (6 proved, 0 kept)");
    let names = contents(&here, "deep/out").into_keys();
    let mut kinds: Vec<_> = names
        .map(|name| name.split('.').nth(1).unwrap().to_owned())
        .collect();
    kinds.sort();
    let expected =
        "aut cert cert cert cert cert cert fsm gitattributes mcf mcf mcf mcrl2 pg txt txt";
    assert_eq!(kinds.join(" "), expected);
    here.shell("mv deep/out moved && rm -r abp other.fsm loop.pg")
        .exits(0);
    check(&here, "moved")
        .exits(0)
        .prints("property: mu X. [true]X\ncertified: fails")
        .prints("min-parity\ncertified: even wins 0, odd wins 2")
        .prints(made.stdout.lines().last().unwrap());
}

#[test]
fn the_bytes_do_not_depend_on_place_jobs_or_compression() {
    let here = project();
    let manifest = here.path("claims.toml");
    let absolute = format!(
        "cd abp && mucert suite {} -o ../a --jobs 5",
        manifest.display()
    );
    here.shell(&absolute).exits(0);
    here.shell("cd abp && mucert suite ../claims.toml -o ../b")
        .exits(0);
    let mut packed = Vec::new();
    zstd::stream::copy_encode(&here.read("abp/model.aut")[..], &mut packed, 1).unwrap();
    here.write("abp/model.aut", packed);
    is_as_new(&here, "a");
    is_as_new(&here, "b");
}

#[test]
fn absolute_paths_stay_out_of_the_archive() {
    let (here, there) = (Scratch::empty(), project());
    let [abp, own] = [there.path("abp"), here.path("own.mcf")].map(|p| p.display().to_string());
    here.write("own.mcf", "true");
    let holds = format!("holds = ['{abp}/good/l*.mcf', '{own}']");
    here.write(
        "claims.toml",
        format!("[[model]]\nfile = '{abp}/model.aut'\n{holds}"),
    );
    suite(&here, "-o out").exits(0);
    let index = String::from_utf8(here.read("out/index.txt")).unwrap();
    assert!(
        index.contains("holds\t…/abp/model.aut\t…/good/live.mcf\t-\t"),
        "{index}"
    );
    assert!(
        index.contains("\town.mcf\t") && !index.contains("\t/"),
        "{index}"
    );
}

#[test]
fn a_second_run_proves_only_what_changed() {
    let here = project();
    suite(&here, "-o out").exits(0);
    here.shell("touch abp/model.aut && mv abp/good/get.mcf abp/good/renamed.mcf")
        .exits(0);
    suite(&here, "-o out").exits(0).prints("(0 proved, 6 kept)");
    here.write("abp/stops.mcf", "<put>true");
    let rerun = suite(&here, "-o out").exits(0).prints("(1 proved, 5 kept)");
    let proved = rerun.stdout.lines().find(|line| line.contains("proved"));
    assert!(proved.unwrap().contains("abp/stops.mcf"));
    is_as_new(&here, "out");
    here.write("other.fsm", "---\n---\n1 1 \"b\"\n");
    suite(&here, "-o out").exits(0).prints("(1 proved, 5 kept)");
    is_as_new(&here, "out");
}

#[test]
fn each_altered_or_removed_file_is_noticed_and_mended() {
    let here = project();
    suite(&here, "-o out").exits(0);
    let whole = contents(&here, "out");
    for (name, bytes) in whole.iter().filter(|it| it.0 != ".gitattributes") {
        let proved = usize::from(name.ends_with(".cert"));
        let other = whole
            .iter()
            .find(|(n, _)| n.ends_with(".cert") && *n != name)
            .unwrap()
            .1;
        let path = format!("out/{name}");
        for content in [Some(&bytes[..bytes.len() - 1]), Some(other), None] {
            match content {
                Some(content) => here.write(&path, content),
                None => fs::remove_file(here.path(&path)).unwrap(),
            }
            check(&here, "out").exits(3);
            suite(&here, "-o out")
                .exits(0)
                .prints(&format!("({proved} proved"));
            assert!(contents(&here, "out") == whole, "{name}");
        }
    }
}

#[test]
fn shards_merge_into_the_bytes_of_one_run() {
    let here = project();
    for count in [3, 8] {
        here.shell("rm -rf part* merged; mkdir merged").exits(0);
        let mut proved = 0;
        for number in (1..=count).rev() {
            check(&here, "merged").exits(3).complains("Missing");
            let run = suite(&here, &format!("-o part{number} --shard {number}/{count}")).exits(0);
            proved += run.stdout.matches("ok      proved").count();
            here.shell(&format!("cp -R part{number}/. merged")).exits(0);
        }
        assert_eq!(proved, 6);
        is_as_new(&here, "merged");
    }
    for shard in ["0/3", "4/3", "1/0", "2", "a/b"] {
        suite(&here, &format!("-o no --shard {shard}"))
            .exits(2)
            .complains("from 1 to N");
    }
}

#[test]
fn shards_share_a_folder_and_leave_each_others_temporaries() {
    let here = project();
    suite(&here, "-o out").exits(0);
    here.write("abp/stops.mcf", "false");
    here.write("out/.mucert-2of3-abcdef", "");
    here.write("out/.mucert-1of7-abcdef", "");
    suite(&here, "-o out --shard 1/3").exits(0);
    assert!(here.path("out/.mucert-2of3-abcdef").exists());
    let start = "for i in 1 2 3; do mucert suite claims.toml -o out --shard $i/3 & p[i]=$!; done";
    here.shell(&format!(
        "{start}; wait ${{p[1]}} && wait ${{p[2]}} && wait ${{p[3]}}"
    ))
    .exits(0);
    is_as_new(&here, "out");
}

#[test]
fn a_killed_run_resumes_and_ends_with_the_same_bytes() {
    let here = Scratch::empty();
    let ring = (0..4000).map(|state| format!("({state},a,{})\n", (state + 1) % 4000));
    here.write(
        "ring.aut",
        format!("des (0,4000,4000)\n{}", ring.collect::<String>()),
    );
    for number in 0..40 {
        here.write(
            &format!("{number}.mcf"),
            format!("% {number}\nnu X. mu Y. <a>X || <a>Y"),
        );
    }
    here.write(
        "claims.toml",
        "[[model]]\nfile = 'ring.aut'\nholds = ['*.mcf']",
    );
    let certificates = || {
        let entries = fs::read_dir(here.path("out"))
            .into_iter()
            .flatten()
            .flatten();
        entries
            .filter(|entry| entry.path().extension().is_some_and(|e| e == "cert"))
            .count()
    };
    // On a busy machine the run may be over before the signal is sent.
    let killed_half_way = (0..20).any(|_| {
        here.shell("rm -rf out").exits(0);
        let mut command = here.command("mucert");
        command.args(["suite", "claims.toml", "-o", "out", "--jobs", "1"]);
        let mut child = command.stdout(Stdio::null()).spawn().unwrap();
        while certificates() < 10 && child.try_wait().unwrap().is_none() {
            std::thread::sleep(Duration::from_millis(1));
        }
        child.kill().unwrap();
        child.wait().unwrap();
        (10..40).contains(&certificates())
    });
    assert!(killed_half_way);
    check(&here, "out").exits(3);
    let kept = certificates();
    suite(&here, "-o out")
        .exits(0)
        .prints(&format!("({} proved, {kept} kept)", 40 - kept));
    is_as_new(&here, "out");
}

#[test]
fn one_bad_input_stops_nothing_else_and_the_archive_does_not_check() {
    for (file, content, errors, message) in [
        ("abp/stops.mcf", Some(&b"mu X."[..]), 1, "abp/stops.mcf:1:6"),
        (
            "abp/stops.mcf",
            Some(b"NoSuchProposition"),
            1,
            "NoSuchProposition",
        ),
        ("abp/stops.mcf", None, 1, "cannot read abp/stops.mcf"),
        ("abp/spec.mcrl2", None, 3, "cannot read abp/spec.mcrl2"),
        ("abp/model.aut", None, 3, "cannot read abp/model.aut"),
        (
            "abp/model.aut",
            Some(b"des (0,1,1)\n(0,a"),
            3,
            "abp/model.aut:2",
        ),
        (
            "abp/model.aut",
            Some(b"\x1f\x8bbroken gzip"),
            3,
            "abp/model.aut",
        ),
        ("other.fsm", Some(b"0 0 0 0;"), 1, "list it under [[game]]"),
        (
            "loop.pg",
            Some(b"des (0,0,1)"),
            2,
            "list it under [[model]]",
        ),
    ] {
        let here = project();
        suite(&here, "-o old").exits(0);
        let good = here.read(file);
        match content {
            Some(content) => here.write(file, content),
            None => fs::remove_file(here.path(file)).unwrap(),
        }
        let run = suite(&here, "-o out").exits(2).complains(message);
        assert_eq!(run.stderr.matches("error: ").count(), 1, "{}", run.stderr);
        run.prints(&format!(
            "({} proved, 0 kept), 0 not as expected, {errors} with",
            6 - errors
        ));
        let checked = check(&here, "out").exits(3);
        assert_eq!(checked.stdout.matches("\ncertified: ").count(), 6 - errors);
        suite(&here, "-o part --shard 7/7").exits(0);
        assert_eq!(here.read("part/index.txt"), here.read("out/index.txt"));

        suite(&here, "-o old").exits(2);
        check(&here, "old").exits(3);
        assert!(contents(&here, "old").values().any(|old| *old == good));
        here.write(file, good);
        suite(&here, "-o old").exits(0);
        is_as_new(&here, "old");
    }
}

#[test]
fn the_exit_code_is_the_worst_of_all() {
    let here = project();
    here.write("abp/stops.mcf", "true");
    suite(&here, "-o out")
        .exits(1)
        .prints("FAILED")
        .prints("1 not as expected");
    check(&here, "out").exits(1);
    here.write("loop.pg", "");
    suite(&here, "-o out")
        .exits(2)
        .prints("FAILED")
        .prints("ERROR");
}

#[test]
fn a_faulty_manifest_is_named_with_its_place_and_nothing_is_written() {
    let model = "[[model]]\nfile = 'abp/model.aut'\n";
    for (manifest, message) in [
        (
            format!("{model}hold = []"),
            "claims.toml:3:1: unknown field `hold`",
        ),
        (
            "[[game]]\nfile = 'loop.pg'\nholds = []".into(),
            ":3:1: unknown field `holds`",
        ),
        ("[[models]]".into(), "unknown field `models`"),
        ("[[game]]".into(), "missing field `file`"),
        ("[[game".into(), "claims.toml:1:7"),
        (
            format!("{model}holds = 'a.mcf'"),
            ":3:9: invalid type: string \"a.mcf\", expected a sequence: write",
        ),
        (
            format!("{model}holds = ['no/*.mcf']"),
            ":3:10: `no/*.mcf` matches no file",
        ),
        (format!("{model}holds = ['a[']"), "not a valid glob"),
        (model.into(), ":2:8: this model has no property"),
        (
            format!("{model}holds = ['abp/*.mcf']\nfails = ['./abp/good/../stops.mcf']"),
            "in both",
        ),
        (
            format!("{model}holds = ['a']\ndata = 'abp/*'"),
            "`data` is one file",
        ),
        (String::new(), "has no claims"),
    ] {
        let here = project();
        here.write("claims.toml", manifest);
        suite(&here, "-o out").exits(2).complains(message);
        assert!(!here.path("out").exists());
    }
}

#[test]
fn globs_work_under_a_folder_with_brackets_and_repeat_no_claim() {
    let here = project();
    let holds = "holds = ['abp/**/l*.mcf', './abp/good/live.mcf']";
    here.write(
        "claims.toml",
        format!("\u{feff}[[model]]\r\nfile = 'other.fsm'\r\n{holds}"),
    );
    here.write("abp/.hidden/lost.mcf", "false");
    here.shell("mkdir 'a[1]' && mv abp other.fsm claims.toml 'a[1]'")
        .exits(0);
    here.mucert(&["suite", "a[1]/claims.toml", "-o", "out"])
        .exits(0)
        .prints("claims: 1 (");
}

#[test]
fn globs_skip_the_archive_and_links_to_folders_and_take_any_name() {
    let here = Scratch::empty();
    here.write("model", "des (0,0,1)");
    here.write("p/q/one.mcf", "true");
    let odd_names = "touch $'p/.caf\\xe9' && echo true > $'p/caf\\xe9.mcf' && ln -s .. p/q/up";
    here.shell(odd_names).exits(0);
    for glob in ["**/*.mcf", "p/**", "./p/q/../**/*.mcf"] {
        let manifest = format!("[[model]]\nfile = 'model'\nholds = ['{glob}']");
        here.write("claims.toml", manifest);
        for _ in 0..2 {
            suite(&here, "-o out").exits(0).prints("claims: 2 (");
        }
    }
}

#[test]
fn claims_that_differ_only_in_their_data_are_told_apart() {
    let here = project();
    let entry = |data| {
        format!(
            "[[model]]\nfile = 'abp/model.aut'\nholds = ['abp/good/get.mcf']\ndata = '{data}'\n"
        )
    };
    here.write("two.mcrl2", "sort D = struct d1 | d2;");
    here.write("claims.toml", entry("abp/spec.mcrl2") + &entry("two.mcrl2"));
    suite(&here, "-o out")
        .exits(1)
        .prints("get.mcf with two.mcrl2 fails");
}

#[test]
fn a_run_that_cannot_start_replaces_an_earlier_report_and_no_other_file() {
    let here = project();
    suite(&here, "-o out --junit report.xml").exits(0);
    here.write("claims.toml", "[[game]]\nfile = 'no*.pg'");
    suite(&here, "-o out --junit report.xml").exits(2);
    let report = String::from_utf8(here.read("report.xml")).unwrap();
    assert!(report.contains("errors=\"1\"") && report.contains("matches no file"));
    suite(&here, "-o out --junit abp/stops.mcf").exits(2);
    assert_eq!(here.read("abp/stops.mcf"), b"mu X. [true]X");
}

#[test]
fn a_game_without_semicolons_is_stored_as_a_game() {
    for game in ["parity 0\n0 0 0 0\n", "0 0 0 0 \"a(b,c)\""] {
        let here = Scratch::empty();
        here.write("game", game);
        here.write("claims.toml", "[[game]]\nfile = 'game'");
        suite(&here, "-o out").exits(0);
        assert!(
            contents(&here, "out")
                .keys()
                .any(|name| name.ends_with(".pg"))
        );
    }
}

#[test]
fn the_users_files_are_never_touched() {
    let here = project();
    suite(&here, "-o out").exits(0);
    let stored = format!("hashes/{}.aut", "0".repeat(64));
    for file in [
        "docs/README.txt",
        "list/index.txt",
        "mine/notes",
        "out/notes",
        &stored,
    ] {
        here.write(file, "mine");
        let folder = file.split('/').next().unwrap();
        let before = contents(&here, folder);
        suite(&here, &format!("-o {folder}"))
            .exits(2)
            .complains("new or empty folder");
        assert!(contents(&here, folder) == before);
    }
    here.write("newer/index.txt", "mucert archive 2\n");
    here.shell("mkdir empty && ln -s empty link").exits(0);
    for (options, message) in [
        ("-o newer", "newer format"),
        ("-o .", "is inside"),
        ("-o abp", "is inside"),
        ("-o mine/notes", "is a file"),
        ("-o empty --junit link/report.xml", "is inside"),
        ("-o fresh --junit fresh/report.xml", "is inside"),
        ("-o fresh --junit claims.toml", "would overwrite an input"),
        (
            "-o fresh --junit abp/good/get.mcf",
            "would overwrite an input",
        ),
    ] {
        suite(&here, options).exits(2).complains(message);
    }
    assert!(!here.path("fresh").exists());
}

#[test]
fn a_full_disk_is_an_error_and_leaves_no_temporary() {
    let here = project();
    here.write(
        "abp/model.aut",
        format!("des (0,999,1)\n{}", "(0,a,0)\n".repeat(999)),
    );
    here.shell("trap '' XFSZ; ulimit -f 4; mucert suite claims.toml -o out")
        .exits(2)
        .complains("cannot write to out")
        .prints("(3 proved, 0 kept)");
    assert!(
        contents(&here, "out")
            .keys()
            .all(|name| !name.starts_with(".mucert-"))
    );
    check(&here, "out").exits(3);
}

#[test]
fn junit_has_a_case_for_each_claim_and_labels_stay_text() {
    let here = project();
    let label = "]]></failure><b a='&amp;'>\u{1b}[31m\u{1}\u{ffff}";
    here.write("abp/model.aut", format!("des (0,1,2)\n(0,\"{label}\",1)\n"));
    fs::rename(
        here.path("abp/good/get.mcf"),
        here.path("abp/good/<\"&\t\u{1}.mcf"),
    )
    .unwrap();
    here.write("other.fsm", "<broken>\u{1}");
    for origin in ["proved", "kept"] {
        let run = suite(
            &here,
            "-o out --junit reports/junit.xml --allow absent-action",
        )
        .exits(2);
        assert!(!run.stdout.contains(['\u{1b}', '\u{1}']));
        let text = String::from_utf8(here.read("reports/junit.xml")).unwrap();
        let xml = roxmltree::Document::parse(&text).unwrap();
        let all = |tag| xml.descendants().filter(move |node| node.has_tag_name(tag));
        let counts = ["tests", "failures", "errors"].map(|key| xml.root_element().attribute(key));
        assert_eq!(counts, ["6", "3", "1"].map(Some));
        let tags = ["testcase", "failure", "error", "b"];
        assert_eq!(tags.map(|tag| all(tag).count()), [6, 3, 1, 0]);
        let case = |name| all("testcase").find(|case| case.attribute("name") == Some(name));
        assert!(case("abp/good/<\"&\\t\\u{1}.mcf").is_some());
        let failure = case("abp/good/live.mcf")
            .unwrap()
            .first_element_child()
            .unwrap();
        assert_eq!(
            failure.attribute("message"),
            Some("verdict: fails, expected: holds")
        );
        let shown = "]]></failure><b a='&amp;'>\\u{1b}[31m";
        assert!(failure.text().unwrap().contains(shown), "{text}");
        assert!(text.contains(&format!("verdict: fails ({origin})")));
    }
}

#[test]
fn the_stored_archive_is_still_what_a_suite_writes() {
    let here = Scratch::copy_of("certs/archive");
    let index = fs::read_to_string(root().join("certs/archive/index.txt")).unwrap();
    for line in index.lines().filter(|line| line.matches('\t').count() == 7) {
        let fields: Vec<&str> = line.split('\t').collect();
        for column in (1..4).filter(|&column| fields[column] != "-") {
            here.write(fields[column], here.read(fields[column + 3]));
        }
    }
    let manifest = "model = [
        { file = 'machine.aut', data = 'drinks.mcrl2', holds = ['choice.mcf'] },
        { file = 'machine.aut', fails = ['no-deadlock.mcf'] }]
        game = [{ file = 'loop.pg' }, { file = 'loop.pg', min_parity = true }]";
    here.write("claims.toml", manifest);
    suite(&here, "-o out").exits(0);
    assert_eq!(here.read("out/index.txt"), index.as_bytes());
}
