//! What earlier releases stored: commit 6e99e7d in the folder of that name in `tests/release`, and
//! commit dd71d70 beside it. These files never change.

use mucert_check::{Certificate, Checker};
use mucert_inputs::formula::Property;
use mucert_inputs::{Model, Source};
use mucert_tests::{Outcome, Scratch, root, rows};
use std::fs;

struct Stored {
    name: String,
    model: Model,
    property: Property,
    holds: bool,
    bytes: Vec<u8>,
}

fn stored() -> Vec<Stored> {
    let folder = root().join("tests/release");
    let mut all = Vec::new();
    for [name, model, data, verdict, formula] in rows(&folder.join("claims.tsv")) {
        let data = (data != "-").then(|| Source::open(&folder.join(data)).unwrap());
        for (kind, all_states) in [("initial", false), ("all-states", true)] {
            // These two have no value in some state.
            if all_states && ["counter", "unreached"].contains(&&*name) {
                continue;
            }
            all.push(Stored {
                name: name.clone(),
                model: Model::open(&folder.join(&model)).unwrap(),
                property: Property::parse(&Source::new("-e", &formula), data.as_ref()).unwrap(),
                holds: verdict == "holds",
                bytes: fs::read(folder.join(format!("{kind}/{name}.cert"))).unwrap(),
            });
        }
    }
    assert_eq!(all.len(), 68);
    all
}

#[test]
fn each_is_accepted_alone_and_for_the_auditors_own_text() {
    for it in stored() {
        let certificate = Certificate::decode(&it.bytes).unwrap();
        for wanted in [None, Some(&it.property)] {
            let checked = Checker::new().model(&certificate, &it.model, wanted);
            let certified = checked.unwrap_or_else(|failure| panic!("{}: {failure}", it.name));
            assert_eq!(certified.holds(), Some(it.holds), "{}", it.name);
        }
    }
}

/// `wrong/` has the release's certificates for the cases of `tests/meaning` that it got wrong.
#[test]
fn those_of_wrong_verdicts_are_refused() {
    let mut causes = String::new();
    for [case, _, _, release] in rows(&root().join("tests/meaning/expected.tsv")) {
        if release == "wrong" {
            let here = Scratch::copy_of(&format!("tests/meaning/{case}"));
            let stored = root().join(format!("tests/release/wrong/{case}.cert"));
            here.write("cert", fs::read(stored).unwrap());
            let data = if here.path("spec.mcrl2").exists() {
                "--data spec.mcrl2"
            } else {
                ""
            };
            let checked = here.shell(&format!("mucert-check cert model.* formula.mcf {data}"));
            assert!(matches!(checked.code, 2 | 3), "{case}: {checked:?}");
            let cause = checked.stderr.lines().next().unwrap();
            causes += &format!("{case}: {cause}\n");
        }
    }
    insta::assert_snapshot!(causes);
}

/// Runs the rows of `checks.tsv` whose exit code is, or is not, that of a refusal. The first column
/// has the command with which that release made the file. The two forgeries are test vectors.
fn check_those_of_6e99e7d(refused: bool) -> usize {
    let folder = root().join("tests/release/6e99e7d");
    let mut all = rows::<4>(&folder.join("checks.tsv"));
    all.retain(|[_, _, code, _]| matches!(&**code, "2" | "3") == refused);
    let here = Scratch::empty();
    for [_, command, code, says] in &all {
        let mut shell = here.command("bash");
        let outcome = Outcome::of(shell.args(["-c", command]).current_dir(&folder));
        let text = if refused {
            &outcome.stderr
        } else {
            &outcome.stdout
        };
        assert!(
            outcome.code.to_string() == *code && text.contains(says),
            "{command}: {outcome:?}"
        );
    }
    all.len()
}

#[test]
fn the_certificates_circuits_and_archive_of_6e99e7d_open() {
    assert_eq!(check_those_of_6e99e7d(false), 34);
}

#[test]
fn what_6e99e7d_accepted_wrongly_is_refused_with_the_reason() {
    assert_eq!(check_those_of_6e99e7d(true), 4);
}
