//! The command lines and their output, on which other programs rely.

use mucert_tests::{Outcome, Scratch};

#[test]
fn output_and_json_keep_their_shape() {
    let here = Scratch::copy_of("tests/cases");
    let transcript = [
        "mucert prove ab.aut -e 'νX. ⟨a . b⟩X' -o cert",
        "mucert-check cert ab.aut",
        "mucert-check cert ab.aut -e 'nu X.(<a.b>X) % the same' --expect fails",
        "mucert inspect cert",
        "mucert inspect cert --json",
        "mucert prove ab.aut -e '<a>true' --no-check --json",
        "mucert prove reach.fsm -e P --all-states --expect fails -o cert",
        "mucert prove reach.fsm -e P --all-states --json",
        "mucert-check cert reach.fsm",
        "mucert inspect cert",
        "mucert solve gaps.pg -o cert",
        "mucert solve gaps.pg --json",
        "mucert-check cert gaps.pg",
        "mucert inspect cert --json",
        "mucert --version",
        "mucert-check --version",
    ]
    .map(|command| {
        let Outcome {
            code,
            stdout,
            stderr,
        } = here.shell(command);
        format!("$ {command}\n{stderr}{stdout}exit {code}\n\n")
    });
    insta::assert_snapshot!(transcript.concat());
}

#[test]
fn an_auditor_pins_the_declarations() {
    let here = Scratch::copy_of("tests/cases");
    here.write("two", "map N, M: Nat; eqn N = 2; M = 5;");
    here.write(
        "also_two",
        "act a; map N: Nat;\neqn N = 2; % as agreed\ninit a;",
    );
    here.write("three", "map N: Nat; eqn N = 3;");
    for formula in ["val(N == 2)", "[put(k1, N)]false"] {
        here.mucert(&[
            "prove",
            "data.aut",
            "-e",
            formula,
            "--data",
            "two",
            "-o",
            "cert",
            "--allow",
            "absent-action",
        ])
        .exits(0);
        let check = |more: &[&str]| here.check(&[&["cert", "data.aut"], more].concat());
        check(&[]).exits(0).prints("N = 2");
        check(&["-e", formula, "--data", "also_two"]).exits(0);
        check(&["-e", formula, "--data", "three"])
            .exits(3)
            .complains("OtherDeclarations");
        check(&["--data", "three"])
            .exits(3)
            .complains("OtherDeclarations");
        check(&["-e", formula]).exits(2).complains("--data");
    }
}

#[test]
fn certificates_do_not_depend_on_the_number_of_threads() {
    let (here, states) = (Scratch::empty(), 40_000u64);
    let mut model = format!("des (0,{},{states})\n", 3 * states);
    for state in 0..states {
        for step in 1..=3 {
            let label = ["a", "b", "tau"][(state * step % 7 % 3) as usize];
            model += &format!(
                "({state},\"{label}\",{})\n",
                (state * (2 * step + 1) + step) % states
            );
        }
    }
    here.write("model", model);
    for formula in [
        "[true*]<true*.b>true",
        "[true*](nu X. mu Y. <b>X || <!b>Y)",
        "[true*]mu X. [tau]X",
    ] {
        let certificates = ["1", "2", "8"].map(|threads| {
            let outcome = here.mucert(&[
                "prove",
                "model",
                "-e",
                formula,
                "--all-states",
                "--threads",
                threads,
                "-o",
                "cert",
            ]);
            assert!(outcome.code < 2, "{outcome:?}");
            here.read("cert")
        });
        assert!(
            certificates.iter().all(|bytes| *bytes == certificates[0]),
            "{formula}"
        );
    }
}

#[test]
fn colour_is_for_terminals_and_no_color_turns_it_off() {
    let here = Scratch::copy_of("tests/cases");
    let coloured = |variables: &str| {
        let command = format!("unset NO_COLOR; {variables} mucert prove ab.aut -e true");
        here.shell(&command).exits(0).stdout.contains('\x1b')
    };
    assert!(!coloured(""));
    assert!(coloured("CLICOLOR_FORCE=1"));
    assert!(!coloured("CLICOLOR_FORCE=1 NO_COLOR=1"));
}

#[test]
fn completions_know_the_options() {
    let script = "source <(mucert completions bash) && complete -p mucert && declare -f _mucert";
    Scratch::empty()
        .shell(script)
        .exits(0)
        .prints("--all-states");
}

#[test]
fn the_certificate_says_whether_the_model_guided_the_translation() {
    let here = Scratch::empty();
    here.write("model", "des (0,2,2)\n(0,put,1)\n(1,get,0)\n");
    let stack = "sort S = struct empty | push(rest: S); \
                 form nu X(s: S = empty). [put]X(push(s)) && [get](val(s != empty) => X(rest(s)));";
    for (formula, kinds) in [
        ("nu X(n: Nat = 0). [put]X((n + 1) mod 9)", [0, 1]),
        ("nu X(n: Nat = 0). [put]X(n + 1) && [get]X(0)", [4, 5]),
        ("[put.put]val(1 div 0 == 0)", [4, 5]),
        (stack, [4, 5]),
    ] {
        for (options, kind) in [&[][..], &["--all-states"]].into_iter().zip(kinds) {
            here.mucert(&[&["prove", "model", "-e", formula, "-o", "cert"], options].concat())
                .exits(0);
            assert_eq!(here.read("cert")[12], kind, "{formula}");
            here.check(&["cert", "model", "-e", formula]).exits(0);
            here.mucert(&["explain", "cert", "model"]).exits(0);
        }
    }
}
