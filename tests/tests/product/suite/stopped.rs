//! `mucert suite` under a timeout, and when it is killed.
//!
//! Workers share the suite's standard error, and each run here reads that to its end. So a worker
//! that went on would keep its test from finishing.
#![cfg(unix)]

use mucert_tests::{Outcome, Scratch, root};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Stdio};
use std::time::Duration;
use std::{fs, thread};

const QUICK: &str = "[[model]]\nfile = 'ring.aut'\nholds = ['quick*.mcf']\ntimeout = 1e6\n";
/// The search for vacuity makes a large proof for each of its parts, which takes hours.
const ENDLESS: &str = "[[model]]\nfile = 'ring.aut'\nholds = ['endless.mcf']\nvacuity = true\n";

fn project(manifest: &str) -> Scratch {
    let here = Scratch::empty();
    let ring = String::from_iter((0..4000).map(|it| format!("({it},a,{})\n", (it + 1) % 4000)));
    here.write("ring.aut", format!("des (0,4000,4000)\n{ring}"));
    here.write("quick1.mcf", "<a>true");
    here.write("quick2.mcf", "[true*]<a>true");
    here.write("endless.mcf", ["[true*]<a>true"; 20_000].join(" && "));
    here.write("claims.toml", manifest);
    here
}

fn suite(here: &Scratch, options: &str) -> Outcome {
    here.shell(&format!("mucert suite claims.toml -o out {options}"))
}

fn report(here: &Scratch) -> String {
    String::from_utf8(here.read("report.xml")).unwrap()
}

#[track_caller]
fn has_no_temporary(here: &Scratch) {
    assert_eq!(here.shell("find . -name '.mucert-*'").exits(0).stdout, "");
}

/// Starts a run, and returns when it has put the ring in the archive.
fn under_way(here: &Scratch) -> Child {
    let mut command = here.command("mucert");
    command.args("suite claims.toml -o out --junit report.xml --jobs 1".split(' '));
    command.stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    while here.shell("ls out/*.aut").code != 0 {
        assert_eq!(child.try_wait().unwrap(), None);
        thread::sleep(Duration::from_millis(5));
    }
    child
}

#[test]
fn a_claim_that_runs_out_is_an_error_and_the_others_go_on() {
    let both_orders = [[ENDLESS, QUICK].concat(), [QUICK, ENDLESS].concat()];
    for (manifest, options) in [
        (both_orders[0].clone(), "--timeout 0.1 --jobs 1"),
        (both_orders[1].clone(), "--timeout 0.1 --jobs 1"),
        (format!("timeout = 0.1\n{}", both_orders[0]), "--jobs 3"),
        (
            format!("timeout = 1e6\n{}", both_orders[0]),
            "--timeout 0.1",
        ),
        (format!("{QUICK}{ENDLESS}timeout = 0.1"), "--timeout 1e6"),
    ] {
        let here = project(&manifest);
        let message = "endless.mcf on ring.aut timed out after 0.1 s";
        suite(&here, &format!("--junit report.xml {options}"))
            .exits(2)
            .complains(message)
            .prints("(2 proved, 0 kept), 0 not as expected, 1 with errors");
        assert!(report(&here).contains(&format!("<error message=\"{message}")));
        let checked = here.check(&["--archive", "out"]).exits(3);
        assert_eq!(checked.stdout.matches("certified: holds").count(), 2);
        has_no_temporary(&here);
    }
}

#[test]
fn a_model_that_is_too_slow_to_read_fails_its_claims_and_the_index_of_another_shard() {
    let slow = "[[model]]\nfile = 'huge.aut'\nholds = ['quick*.mcf']\ntimeout = 0.05\n";
    let here = project(&[slow, QUICK].concat());
    let huge = fs::File::create(here.path("huge.aut")).unwrap();
    huge.set_len(1 << 40).unwrap();
    let message = "reading huge.aut timed out after 0.05 s";
    suite(&here, "")
        .exits(2)
        .complains(message)
        .prints("(2 proved, 0 kept), 0 not as expected, 2 with errors");
    suite(&here, "--shard 2/2")
        .exits(2)
        .complains(&format!("the index is incomplete: {message}"));
    here.check(&["--archive", "out"]).exits(3);
    has_no_temporary(&here);
}

#[test]
fn a_timeout_that_is_not_reached_changes_nothing() {
    let here = Scratch::empty();
    let certs = root().join("certs");
    here.shell(&format!("cp -R '{}'/. .", certs.display()))
        .exits(0);
    here.write("odd.aut", "des (0,1,1000000000)\n(0,a,0)\n");
    here.write("broken.aut", "des (0,1,1)\n(0,a");
    here.write("odd/1.mcf", "[absent]false");
    here.write("odd/2.mcf", "[a]false");
    here.write("odd/3.mcf", "mu X.");
    here.write("odd/4.mcf", "\u{feff}\u{feff}true");
    here.shell("echo true >odd/$'caf\\xe9.mcf'").exits(0);
    let more = "
        [[model]]\nfile = '*.aut'\nholds = ['odd/*.mcf']\nvacuity = true
        [[model]]\nfile = 'odd.aut'\nfails = ['odd/2.mcf']\nstrict = true
        [[model]]\nfile = 'absent.aut'\nholds = ['odd/1.mcf']
        [[game]]\nfile = 'arbiter/arbiter.pg'\nmin_parity = true";
    here.write(
        "claims.toml",
        [here.read("claims.toml"), more.into()].concat(),
    );
    for (options, shown) in [("--shard 1/4", "ok proved"), ("", "ok kept")] {
        let [plain, timed] =
            [("plain", ""), ("timed", "--timeout 1e6 --jobs 3")].map(|(out, more)| {
                let run = here.shell(&format!(
                    "mucert suite claims.toml -o {out} {options} {more}"
                ));
                let is_kept = |word: &&str| *word != out && word.parse::<f64>().is_err();
                let words = run.stdout.split_whitespace().filter(is_kept);
                let stdout = Vec::from_iter(words).join(" ");
                Outcome { stdout, ..run }
            });
        assert_eq!(plain, timed);
        timed.prints(shown);
        here.shell("diff -r plain timed").exits(0);
    }
}

#[test]
fn a_timeout_is_a_positive_number() {
    for seconds in ["0", "-1", "nan", "'1m'"] {
        let here = project(QUICK);
        suite(&here, &format!("--timeout={seconds}"))
            .exits(2)
            .complains("seconds above 0");
        here.write("claims.toml", format!("timeout = {seconds}\n{QUICK}"));
        suite(&here, "").exits(2).complains("claims.toml:1:11");
    }
    suite(&project(QUICK), "--timeout inf").exits(0);
}

#[cfg(target_os = "linux")]
#[test]
fn a_worker_that_is_killed_is_an_error_of_its_claim() {
    let here = project(&format!("timeout = 1e6\n{ENDLESS}"));
    let child = under_way(&here);
    let workers = format!("$(cat /proc/{}/task/*/children)", child.id());
    here.shell(&format!("kill -KILL {workers}")).exits(0);
    assert_eq!(child.wait_with_output().unwrap().status.code(), Some(2));
    assert!(report(&here).contains("was it killed, or out of memory?"));
}

#[test]
fn a_killed_run_leaves_a_failing_report_no_temporary_and_no_worker() {
    for (signal, timeout) in [
        (15, ""),
        (9, ""),
        (15, "timeout = 1e6"),
        (9, "timeout = 1e6"),
    ] {
        let here = project(QUICK);
        here.shell("mucert suite claims.toml -o earlier --junit report.xml")
            .exits(0);
        assert!(report(&here).contains("errors=\"0\""));
        here.write("claims.toml", [ENDLESS, timeout].concat());
        let child = under_way(&here);
        here.shell(&format!("kill -{signal} {}", child.id()))
            .exits(0);
        let status = child.wait_with_output().unwrap().status;
        assert_eq!(status.signal(), Some(signal));
        let report = report(&here);
        assert!(report.contains("errors=\"1\"") && report.contains("did not finish"));
        has_no_temporary(&here);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_kill_while_a_model_is_copied_leaves_no_part_of_it() {
    let here = project(&QUICK.replace("timeout = 1e6", ""));
    // The system kills the process, without any handler, when the copy reaches this size.
    here.shell("ulimit -c 0 -f 8; mucert suite claims.toml -o out --junit report.xml; kill -l $?")
        .prints("XFSZ");
    assert!(report(&here).contains("did not finish"));
    has_no_temporary(&here);
}

#[test]
fn a_report_to_a_stream_is_written_once() {
    let printed = suite(&project(QUICK), "--junit /dev/stdout").exits(0);
    assert_eq!(printed.stdout.matches("<testsuites").count(), 1);
}
