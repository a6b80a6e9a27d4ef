//! `mucert suite` loses no claim: neither to another manifest, nor to another run at the same time.

use mucert_tests::{Outcome, Scratch};
use std::process::{Child, Stdio};
use std::time::Duration;
use std::{fs, thread};

const MODEL: &str = "[[model]]\nfile = 'm.aut'\nholds = ['p/*.mcf']\n";
const OTHERS: &str = "[[game]]\nfile = 'g.pg'\n\
    [[compare]]\nleft = 'm.aut'\nright = 'n.aut'\nequivalence = 'trace'\n";

/// A project, with its archive in `out` and a copy of that in `before`.
fn archived(manifest: &str) -> Scratch {
    let here = Scratch::empty();
    here.write("claims.toml", manifest);
    here.write("m.aut", "des (0,1,1)\n(0,a,0)\n");
    here.write("n.aut", "des (0,2,2)\n(0,a,1)\n(1,a,0)\n");
    here.write("g.pg", "0 0 0 0;\n");
    here.write("p/live.mcf", "[true*]<true>true");
    here.write("p/start.mcf", "<a>true");
    suite(&here, "").exits(0);
    here.shell("cp -R out before").exits(0);
    here
}

fn suite(here: &Scratch, options: &str) -> Outcome {
    here.shell(&format!("mucert suite claims.toml -o out {options}"))
}

#[track_caller]
fn stops(here: &Scratch, options: &str, message: &str) {
    here.shell("rm -rf before; cp -R out before").exits(0);
    suite(here, options)
        .exits(2)
        .complains(message)
        .complains("--prune");
    here.shell("diff -r before out").exits(0);
}

#[track_caller]
fn ends_as_new(here: &Scratch, options: &str) {
    suite(here, options).exits(0);
    here.shell("rm -rf new && mucert suite claims.toml -o new && diff -r new out")
        .exits(0);
}

#[test]
fn a_claim_that_the_manifest_lacks_is_named_and_stops_the_run() {
    for (change, lost) in [
        ("mv p/live.mcf p/live.txt", "m.aut: p/live.mcf holds"),
        (
            "rm p/live.mcf; echo true >p/new.mcf",
            "m.aut: p/live.mcf holds",
        ),
        (
            "sed -i '/g.pg/a min_parity = true' claims.toml",
            "g.pg: max-parity",
        ),
        (
            "sed -i s/trace/bisim/ claims.toml",
            "m.aut: equivalence trace against n.aut holds",
        ),
    ] {
        let here = archived(&[MODEL, OTHERS].concat());
        here.shell(change).exits(0);
        let message = format!("out holds 1 claim that the manifest lacks:\n  {lost}\nNothing");
        for options in [
            "",
            "--shard 1/2",
            "--shard 2/2",
            "--timeout 1e6 --junit report.xml",
        ] {
            stops(&here, options, &message);
        }
        assert!(
            String::from_utf8(here.read("report.xml"))
                .unwrap()
                .contains(lost)
        );
        ends_as_new(&here, "--prune");
    }
}

#[test]
fn a_failing_claim_cannot_be_renamed_away() {
    let here = archived(MODEL);
    here.write("p/stops.mcf", "[a]false");
    suite(&here, "").exits(1);
    here.shell("mv p/stops.mcf stops.mcf").exits(0);
    stops(&here, "", "p/stops.mcf holds");
    here.write("claims.toml", format!("{MODEL}fails = ['stops.mcf']"));
    stops(&here, "", "p/stops.mcf holds");
}

#[test]
fn a_twin_does_not_stand_for_a_lost_claim() {
    let here = archived(MODEL);
    here.shell("cp p/live.mcf p/twin.mcf").exits(0);
    suite(&here, "").exits(0);
    fs::remove_file(here.path("p/twin.mcf")).unwrap();
    stops(&here, "", "p/twin.mcf holds");
}

#[test]
fn an_update_or_a_new_name_is_no_loss() {
    let here = archived(&[MODEL, OTHERS].concat());
    for change in [
        "echo '<a><a>true' >p/start.mcf",
        "cp n.aut m.aut; echo '0 2 0 0;' >g.pg",
        "echo true | tee p/*.mcf",
        "mv p/live.mcf p/alive.mcf; echo >>m.aut",
        "mv m.aut k.aut; mv g.pg h.pg; sed -i 's/m.aut/k.aut/; s/g.pg/h.pg/' claims.toml",
        "echo 'sort S = Nat;' >d.mcrl2; sed -i '2a data = \"d.mcrl2\"' claims.toml",
        "echo false | tee p/*.mcf; sed -i s/holds/fails/ claims.toml",
    ] {
        here.shell(change).exits(0);
        ends_as_new(&here, "");
    }
}

#[test]
fn the_archive_of_another_project_is_not_taken_for_an_earlier_run() {
    let here = archived(MODEL);
    here.shell("echo true | tee p/*.mcf; sed -i s/m.aut/n.aut/ claims.toml")
        .exits(0);
    stops(&here, "", "holds 2 claims that the manifest lacks");
    here.shell("cp n.aut m.aut; sed -i s/n.aut/m.aut/ claims.toml")
        .exits(0);
    stops(&here, "", "looks like the archive of another project");
    ends_as_new(&here, "--prune");
}

#[test]
fn without_a_whole_index_no_certificate_is_removed() {
    for damage in [
        "rm out/index.txt",
        "sed -i /live.mcf/d out/index.txt",
        ": >out/index.txt",
    ] {
        let here = archived(MODEL);
        here.shell(damage).exits(0);
        ends_as_new(&here, "");
        here.shell(&format!("{damage}; rm p/live.mcf")).exits(0);
        stops(&here, "", ".cert: [true*]<true>true\n");
        ends_as_new(&here, "--prune");
    }
}

#[test]
fn a_slip_in_an_input_costs_no_certificate() {
    let named = "[[model]]\nfile = 'm.aut'\nholds = ['p/live.mcf', 'p/start.mcf']\n";
    for slip in [
        "rm p/start.mcf",
        "echo '<a>tru(' >p/start.mcf",
        "echo '[b]false' >p/start.mcf",
    ] {
        let here = archived(named);
        here.shell(slip).exits(0);
        suite(&here, "--prune").exits(2).prints("1 with errors");
        here.write("claims.toml", named.replace(", 'p/start.mcf'", ""));
        stops(&here, "", "p/start.mcf holds");
        here.write("claims.toml", named);
        here.write("p/start.mcf", "<a>true");
        suite(&here, "").exits(0).prints("(0 proved, 2 kept)");
    }
}

#[test]
fn a_misspelt_name_leaves_nothing_to_lose() {
    let here = archived(MODEL);
    here.write("claims.toml", format!("{MODEL}[[game]]\nfile = 'typo.pg'"));
    suite(&here, "").exits(2).complains("cannot read typo.pg");
    here.write("claims.toml", [MODEL, OTHERS].concat());
    ends_as_new(&here, "");
}

/// A run that is killed when this is dropped.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        self.0.kill().unwrap();
        self.0.wait().unwrap();
    }
}

/// Starts a run on a new folder, and returns when its first claim is certified. Its second takes
/// hours, in a search for vacuity.
fn under_way(here: &Scratch, shard: &str) -> Running {
    let ring = String::from_iter((0..4000).map(|it| format!("({it},a,{})\n", (it + 1) % 4000)));
    here.write("ring.aut", format!("des (0,4000,4000)\n{ring}"));
    here.write("endless.mcf", ["[true*]<a>true"; 20_000].join(" && "));
    let endless = "[[model]]\nfile = 'ring.aut'\nholds = ['endless.mcf']\nvacuity = true\n";
    let first = "[[model]]\nfile = 'n.aut'\nholds = ['p/start.mcf']\n";
    here.write("claims.toml", [first, endless, MODEL].concat());
    fs::remove_dir_all(here.path("out")).unwrap();
    let mut command = here.command("mucert");
    command.args("suite claims.toml -o out --jobs 1 --shard".split(' '));
    let mut run = Running(command.arg(shard).stdout(Stdio::null()).spawn().unwrap());
    while here.shell("ls out/*.cert").code != 0 {
        assert_eq!(run.0.try_wait().unwrap(), None);
        thread::sleep(Duration::from_millis(5));
    }
    run
}

#[test]
fn a_second_run_stops_and_a_killed_one_leaves_no_lock() {
    let here = archived(MODEL);
    let run = under_way(&here, "1/1");
    here.write("other.toml", OTHERS);
    for second in [
        "claims.toml",
        "claims.toml --shard 2/2",
        "other.toml --prune",
    ] {
        here.shell(&format!("mucert suite {second} -o out"))
            .exits(2)
            .complains("out is locked");
    }
    drop(run);
    // The claims of a first run are known although it never ended.
    here.shell("mucert suite other.toml -o out")
        .exits(2)
        .complains("n.aut: p/start.mcf holds");
    here.write("endless.mcf", "<a>true");
    ends_as_new(&here, "");
}

#[test]
fn only_other_shards_of_the_same_claims_and_inputs_run_beside_a_shard() {
    let here = archived(MODEL);
    let _run = under_way(&here, "1/2");
    suite(&here, "--shard 2/2").exits(0);
    here.shell(
        "mkdir copy && cp -R p *.* copy && mucert suite copy/claims.toml -o out --shard 2/2",
    )
    .exits(0);
    suite(&here, "--shard 1/2")
        .exits(2)
        .complains("the same shard");
    suite(&here, "--shard 3/3")
        .exits(2)
        .complains("out is locked");
    here.write("p/live.mcf", "true");
    suite(&here, "--shard 2/2")
        .exits(2)
        .complains("out is locked");
    // The lock is no reason to reject: only the claim under way is.
    here.check(&["--archive", "out"])
        .exits(3)
        .complains("(Missing)");
}

#[test]
fn of_suites_that_start_together_just_one_gets_the_folder() {
    let here = archived(MODEL);
    here.write("other.toml", OTHERS);
    let both = "rm -r out; mucert suite claims.toml -o out >/dev/null & \
                mucert suite other.toml -o out >/dev/null; one=$?; wait $!; echo $((one + $?))";
    for _ in 0..10 {
        assert_eq!(here.shell(both).stdout, "2\n");
        let checked = here.check(&["--archive", "out"]).exits(0);
        assert!(!checked.stdout.contains("lock"), "{}", checked.stdout);
    }
}
