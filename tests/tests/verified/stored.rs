//! The certificates, solutions and small claims that the repository holds.

use crate::agreement::{Start, is_unproved, starts};
use crate::comparison::{Setting, compare, is_about_a_net};
use crate::equivalences::is_declined;
use crate::writer::{forge, holds};
use mucert_tests::{Scratch, root, rows};
use std::fs;

/// The comparisons whose classes fit, or might, only if an action's argument is evaluated.
const NEED_EVALUATION: [&str; 2] = ["action-by-value", "action-without-a-value-other-text"];
/// A difference that is rejected only once its witness is read.
const NEEDS_THE_DIFFERENCE: &str = "hidden-name-taken-for-a-difference";

/// Each vector's name, folder and arguments, with its exit code.
fn vectors(set: &str) -> impl Iterator<Item = (String, Scratch, String, i32)> {
    let index = rows(&root().join(format!("certs/{set}/index.tsv")));
    index.into_iter().map(move |[name, arguments, exit, _]| {
        let here = Scratch::copy_of(&format!("certs/{set}/{name}"));
        (name, here, arguments, exit.parse().unwrap())
    })
}

/// The files of a folder with one of these extensions.
fn files(here: &Scratch, extensions: &[&str]) -> Vec<String> {
    let entries = fs::read_dir(here.path("")).unwrap();
    let mut names =
        Vec::from_iter(entries.map(|it| it.unwrap().file_name().into_string().unwrap()));
    names.retain(|name| extensions.iter().any(|it| name.ends_with(it)));
    names.sort();
    names
}

#[test]
fn every_vector() {
    compare("vectors", |both| {
        for (name, here, arguments, exit) in vectors("accepted").chain(vectors("rejected")) {
            for (strict, exit) in [("", Some(exit)), (" --strict", None)] {
                let arguments = format!("{arguments}{strict}");
                let arguments = Vec::from_iter(arguments.split_whitespace());
                let setting = Setting {
                    declined: NEED_EVALUATION.contains(&&name[..])
                        || name == NEEDS_THE_DIFFERENCE
                        || is_declined(&here, &arguments)
                        || name == "net-given-as-a-model",
                    synthesis: name.starts_with("synthesis-"),
                    ..Setting::default()
                };
                let checked = both.run_with(&here, &arguments, setting);
                assert!(exit.is_none_or(|it| it == checked.code), "{checked:?}");
            }
        }
    });
}

#[test]
fn games_and_formulas_without_data_need_no_other_program() {
    compare("alone", |both| {
        let mut count = 0;
        for (_, here, arguments, _) in vectors("accepted") {
            let arguments = Vec::from_iter(arguments.split(' '));
            if !is_about_a_net(&arguments)
                && matches!(
                    starts(&here.check(&arguments))[..],
                    [Start::Game | Start::Formula]
                )
            {
                let setting = Setting {
                    alone: true,
                    ..Setting::default()
                };
                both.run_with(&here, &arguments, setting);
                count += 1;
            }
        }
        assert!(count >= 35, "only {count} vectors");
    });
}

#[test]
fn the_examples() {
    compare("examples", |both| {
        let here = Scratch::empty();
        here.shell(&format!("cp -R '{}'/. .", root().join("certs").display()))
            .exits(0);
        let readme = fs::read_to_string(here.path("README.md")).unwrap();
        let is_row = |line: &&str| line.contains(".cert` |") || line.contains(".aag` |");
        for row in readme.lines().filter(is_row) {
            let cells = Vec::from_iter(row.split('|').map(|cell| cell.trim_matches([' ', '`'])));
            let (stored, inputs, code) = (cells[1], cells[2], i32::from(cells[3] == "fails"));
            both.line(&here, &format!("{stored} {inputs}")).exits(code);
            // One model is not enough for a comparison.
            let is_comparison = inputs.contains("--equivalence");
            both.run(&here, &[stored, inputs.split(' ').next().unwrap()])
                .exits(if is_comparison { 3 } else { code });
        }
        // The whole archive is left to `mucert-check`. Without specifications and nets, both accept it.
        let all = fs::read_to_string(here.path("claims.toml")).unwrap();
        let tables = all
            .split("\n\n")
            .filter(|it| !it.contains("[[synthesis]]") && !it.contains(".pnml"));
        here.write("proved.toml", Vec::from_iter(tables).join("\n\n"));
        for (manifest, is_declined) in [("claims.toml", true), ("proved.toml", false)] {
            here.mucert(&["suite", manifest, "-o", "suite", "--prune"])
                .exits(0);
            for arguments in ["--archive suite", "--archive suite --strict"] {
                let checked = both.line(&here, arguments).exits(0);
                assert_eq!(is_unproved(&checked), is_declined);
            }
        }
    });
}

#[test]
fn the_example_is_the_one_that_the_page_shows() {
    let page = fs::read_to_string(root().join("docs/internals/verified.md")).unwrap();
    let (_, example) = page.split_once("```console\n$ ").unwrap();
    let (command, shown) = example
        .split("```")
        .next()
        .unwrap()
        .split_once('\n')
        .unwrap();
    let script = format!("cd '{}' && {command}", root().display());
    assert_eq!(Scratch::empty().shell(&script).exits(0).stdout, shown);
}

#[test]
fn the_certificates_of_the_release() {
    compare("release", |both| {
        let (here, folder) = (
            Scratch::copy_of("tests/release"),
            root().join("tests/release"),
        );
        for [name, model, data, verdict, formula] in rows(&folder.join("claims.tsv")) {
            let stored =
                ["initial", "all-states"].map(|kind| folder.join(format!("{kind}/{name}.cert")));
            for stored in stored.iter().filter(|it| it.exists()) {
                fs::copy(stored, here.path("cert")).unwrap();
                let mut arguments = vec!["cert", &model, "--expect", &verdict];
                both.run(&here, &arguments).exits(0);
                arguments.extend(["-e", &formula]);
                both.run(&here, &arguments);
                if data != "-" {
                    arguments.extend(["--data", &data]);
                    both.run(&here, &arguments).exits(0);
                }
            }
        }
    });
}

#[test]
fn the_formulas_of_the_cases() {
    compare("case-formulas", |both| {
        let here = Scratch::copy_of("tests/cases");
        for [model, formula, verdict, _] in rows(&here.path("formulas.tsv")) {
            let prove = |model, formula| {
                here.mucert(&[
                    "prove", model, "-e", formula, "--allow", "all", "-o", "cert",
                ])
            };
            if verdict != "error" {
                prove(&model, &formula).exits(i32::from(verdict == "fails"));
            } else if prove(&model, "true").code != 0 {
                prove("ab.aut", "true").exits(0);
            } else {
                let text = String::from_utf8(here.read(&model)).unwrap();
                here.write("forged", holds(&text, &formula, "").bytes());
                both.run(&here, &["forged", &model]);
            }
            both.run(&here, &["cert", &model]);
            both.run(&here, &["cert", &model, "-e", &formula]);
            both.run(&here, &["cert", &model, "-e", &formula, "--strict"]);
        }
    });
}

#[test]
fn the_games_and_solutions_of_the_cases() {
    compare("case-games", |both| {
        let here = Scratch::copy_of("tests/cases");
        let solutions = files(&here, &[".sol"]);
        for game in files(&here, &[".pg"]) {
            for parity in ["", "--min-parity"] {
                let solved = here.shell(&format!(
                    "mucert solve {game} {parity} --allow all -o cert --solution sol"
                ));
                if solved.code == 0 {
                    both.line(&here, &format!("cert {game} {parity}")).exits(0);
                    both.line(&here, &format!("cert {game} {parity} --strict"));
                    both.line(&here, &format!("--solution sol {game} {parity}"))
                        .exits(0);
                }
            }
            for solution in &solutions {
                both.run(&here, &["--solution", solution, &game]);
            }
        }
    });
}

#[test]
fn every_input_of_the_cases_with_the_certificate_of_another() {
    compare("case-inputs", |both| {
        let here = Scratch::copy_of("tests/cases");
        here.write("of-model", holds("des (0,0,1)", "true", "").bytes());
        here.write("of-game", forge("0 0 0 0;", 2, "", ["0", "", ""]).bytes());
        for input in files(&here, &[".aut", ".fsm", ".pg", ".sol"]) {
            for claim in ["of-model", "of-game", "--solution dawdle.right.sol"] {
                both.line(&here, &format!("{claim} {input}"));
            }
        }
    });
}

#[test]
fn the_claims_whose_meaning_is_easy_to_get_wrong() {
    compare("meaning", |both| {
        for [case, ..] in rows::<4>(&root().join("tests/meaning/expected.tsv")) {
            let here = Scratch::copy_of(&format!("tests/meaning/{case}"));
            let model = files(&here, &[".aut", ".fsm"]).remove(0);
            let data = if here.path("spec.mcrl2").exists() {
                "--data spec.mcrl2"
            } else {
                ""
            };
            let check = || {
                for auditor in ["", "formula.mcf", &format!("formula.mcf {data}")] {
                    both.line(&here, &format!("cert {model} {auditor}"));
                }
            };
            for kind in ["", "--all-states"] {
                let prove =
                    format!("mucert prove {model} formula.mcf {data} {kind} --allow all -o cert");
                if here.shell(&prove).code < 2 {
                    check();
                }
            }
            if let Ok(wrong) = fs::read(root().join(format!("tests/release/wrong/{case}.cert"))) {
                here.write("cert", wrong);
                check();
            }
        }
    });
}
