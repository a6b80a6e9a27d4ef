//! `--core`: the text of each kind of claim, and the faults that it shares with a check.

use crate::command_line::{MODEL, checker, folder, run};
use crate::support::{Forgery, forge, holds};
use std::fs;
use std::path::Path;
use std::process::Command;

/// The standard output of a run that succeeds, with `/` between its lines.
fn core(name: &str, claim: &Forgery, more: &str) -> String {
    let files: [(&str, &[u8]); 3] = [
        ("cert", &claim.bytes()),
        ("model", claim.input.as_bytes()),
        ("spec", claim.declarations.as_bytes()),
    ];
    let arguments = format!("--core cert model {more}");
    let output = checker(&folder(name, &files), &arguments).output().unwrap();
    assert_eq!(output.status.code(), Some(0), "{output:?}");
    String::from_utf8(output.stdout).unwrap().replace('\n', "/")
}

#[test]
fn a_plain_formula_is_printed_whatever_the_winners_and_choices() {
    for strings in [["0", "", ""], ["1", "0110", "1"], ["", "", ""]] {
        let claim = forge(MODEL, 0, "nu X. mu Y. [a]X && (<b>Y || <a>true)", strings);
        assert_eq!(
            core("core-plain", &claim, ""),
            "mucert core 1/property: nu X. mu Y. [a]X && (<b>Y || <a>true)/states 2/labels 2/\
             set 1/set 2/core both/nu 2 1/mu 1 2/and 3 4/box 0 0/or 5 6/diamond 1 1/diamond 0 7/\
             and/end/"
        );
    }
}

#[test]
fn sets_start_with_their_lowest_member_and_equal_ones_stand_once() {
    let value = |state| {
        format!(
            "{} {}\n",
            u8::from([0, 5, 69].contains(&state)),
            u8::from(state == 0)
        )
    };
    let model = format!(
        "p(2) Bool \"false\" \"true\"\nq(2) Bool \"false\" \"true\"\n---\n{}---\n1 2 a\n2 1 b\n",
        String::from_iter((0..99).map(value))
    );
    let text = core("core-sets", &holds(&model, "p || q || <a>true", ""), "");
    let sets = "/states 99/labels 2/set 120000000000000002/set 1/core both/";
    assert!(text.contains(sets), "{text}");
    assert!(text.contains("/proposition 1/diamond 1 "), "{text}");
}

#[test]
fn data_is_unfolded_and_warnings_are_named() {
    let model = "des (0,2,2)\n(0,\"a(d1)\",1)\n(1,\"a(d2)\",0)\n";
    let claim = holds(model, "forall d: D. [a(d)][c]false", "")
        .with(|it| it.declarations = "sort D = struct d1 | d2;".into());
    let text = core("core-data", &claim, "");
    let start = "mucert core 1/data: sort D = struct d1 | d2;/\
                 property: forall d: D. [a(d)][c]false/warning: <certificate>:1:";
    assert!(text.starts_with(start), "{text}");
    assert_eq!(text.split('/').nth(4), Some("states 2"));
    assert_eq!(core("core-data", &claim, "--data spec"), text);

    let claim =
        holds(model, "forall d: D. <a(d)>true", "").with(|it| it.declarations = claim.declarations);
    let end = "/set 1/set 2/core both/and 1 2/diamond 0 3/diamond 1 3/and/end/";
    let text = core("core-data", &claim, "");
    assert!(text.ends_with(end), "{text}");
}

#[test]
fn a_warning_about_the_model_is_named_too() {
    let text = core(
        "core-warning",
        &holds("des (0,1,1)\n(0,a,1)\n", "true", ""),
        "",
    );
    assert!(text.contains("/property: true/warning: model"), "{text}");
}

#[test]
fn a_cautious_kind_has_a_core_for_each_player_who_is_named() {
    let even = "core even/or 1 2/diamond 0 3/or/and/";
    let odd = "core odd/or 1 2/diamond 0 3/and/and/";
    for (winners, cores) in [
        ("00", format!("set 1/{even}")),
        ("11", format!("set 1/{odd}")),
        ("10", format!("set 1/{even}{odd}")),
        ("", String::new()),
    ] {
        let claim = forge(MODEL, 9, "<a>true || val(1 div 0 == 0)", [winners, "", ""]);
        let text = core("core-cautious", &claim, "");
        assert!(text.ends_with(&format!("/labels 2/{cores}end/")), "{text}");
    }
}

#[test]
fn a_step_that_depends_on_a_parameter_is_copied() {
    let model = "n(2) Nat \"0\" \"1\"\n---\n0\n1\n---\n1 2 \"a(0)\"\n2 1 \"a(1)\"\n";
    let text = core(
        "core-step",
        &forge(model, 16, "E[F {a(n)}]", ["0", "", ""]),
        "",
    );
    let own = "exists 1/until 11 2/and 12/or 4 5/and 6 7/and 8 9/\
               proposition 0/diamond 0 10/proposition 1/diamond 1 10/and";
    let appended = "and/or 13 14/and 15 16/and 17 18/proposition 0/taken 0/proposition 1/taken 1";
    assert!(
        text.ends_with(&format!("/core both/{own}/{appended}/end/")),
        "{text}"
    );
}

/// What a check rejects before it counts the winners is rejected in the same words.
#[test]
fn each_vector_is_printed_or_has_the_fault_of_its_check() {
    let later = [
        "WrongWinners",
        "ChoiceMissing",
        "NoSuchMove",
        "ChoicesLeftOver",
        "Stuck",
        "LosingCycle",
        "WrongPath",
        "holds",
        "fails",
    ];
    let (mut printed, mut refused) = (0, 0);
    for set in ["accepted", "rejected"] {
        let set = Path::new(env!("CARGO_MANIFEST_DIR"))
            .join("../../certs")
            .join(set);
        for row in fs::read_to_string(set.join("index.tsv")).unwrap().lines() {
            let [name, arguments, _, outcome] = row.split('\t').collect::<Vec<_>>()[..] else {
                panic!("{row}");
            };
            if !arguments.contains("model.") {
                continue;
            }
            let output = |arguments: &str| {
                let mut command = Command::new(env!("CARGO_BIN_EXE_mucert-check"));
                command
                    .args(arguments.split(' '))
                    .current_dir(set.join(name));
                command.output().unwrap()
            };
            let (check, core) = (output(arguments), output(&format!("--core {arguments}")));
            let left_out = String::from_utf8_lossy(&check.stderr).contains("change the game");
            if later.contains(&outcome) || left_out {
                assert!(
                    core.status.success() && core.stdout.ends_with(b"\nend\n"),
                    "{name}"
                );
                printed += 1;
            } else {
                assert_eq!(
                    (core.status, core.stderr),
                    (check.status, check.stderr),
                    "{name}"
                );
                assert!(core.stdout.is_empty(), "{name}");
                refused += 1;
            }
        }
    }
    assert!(printed > 50 && refused > 20, "{printed} {refused}");
}

#[test]
fn what_does_not_apply_is_a_usage_error() {
    let here = folder("core-usage", &[]);
    for arguments in [
        "cert model --expect holds",
        "cert model --strict",
        "cert model --min-parity",
        "--solution cert game",
        "--archive .",
        "cert game",
        "cert",
    ] {
        let outcome = run(&here, &format!("--core {arguments}"));
        let is_usage = outcome.starts_with('2') && outcome.ends_with("`mucert-check --help`\n");
        assert!(is_usage, "{arguments}: {outcome}");
    }
}
