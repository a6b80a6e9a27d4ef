//! Archives: the stored one in format 1, and copies of it with one fault each.

use crate::index::{self, CERTIFICATE, DATA, FAILS, FORMULA, HOLDS, Index, MAX, MIN, MODEL};
use crate::index::{LINE_ENDS, LITTER, MACHINE, NO_LITTER};
use mucert_check::{Reason, Report, check_archive};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const STORED: &str = "../../certs/archive";

struct Copy(PathBuf);

impl Copy {
    fn new(name: &str) -> Self {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("archive-{name}"));
        let _ = fs::remove_dir_all(&folder);
        fs::create_dir_all(&folder).unwrap();
        for name in stored_names() {
            fs::copy(Path::new(STORED).join(&name), folder.join(name)).unwrap();
        }
        Copy(folder)
    }

    fn forge(&self, edit: impl FnOnce(&mut Index)) -> &Self {
        index::forge(&self.0, edit);
        self
    }

    /// Stores an input under its right name.
    fn add(&self, text: &str) -> String {
        index::store(&self.0, text)
    }

    fn reason(&self) -> Option<Reason> {
        let checked = check_archive(&self.0, &mut Report::kept());
        checked.expect_err("the archive is accepted").reason()
    }

    fn run(&self) -> (i32, String) {
        run(&[self.0.to_str().unwrap()])
    }
}

fn stored_names() -> Vec<String> {
    let name = |entry: fs::DirEntry| entry.file_name().into_string().unwrap();
    let names: Vec<String> = fs::read_dir(STORED).unwrap().flatten().map(name).collect();
    assert_eq!(names.len(), 11);
    names
}

/// The exit code, then standard output and standard error.
fn run(arguments: &[&str]) -> (i32, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_mucert-check"));
    let output = command.arg("--archive").args(arguments).output().unwrap();
    let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    (output.status.code().unwrap(), text)
}

#[test]
fn the_stored_archive_of_format_1_checks() {
    let model = MACHINE;
    let game = "c21256d7f71ad4b405462c3892be18610a727c692c127bea07179105d7ec999c.pg";
    let expected = format!(
        "claim: machine.aut choice.mcf drinks.mcrl2
file: {model}
data: sort Drink = struct tea | soup;
property: [true*.coin](forall d: Drink. <serve(d)>true)
certified: holds

claim: machine.aut no-deadlock.mcf
file: {model}
property: [true*]<true>true
certified: fails

claim: loop.pg
file: {game}
game: 2 vertices, max-parity
certified: even wins 2, odd wins 0

claim: loop.pg
file: {game}
game: 2 vertices, min-parity
certified: even wins 0, odd wins 2

checksum: 867b2765b84aebfde5d33acd5ae789c3a1451aad0036a3843ab2a5c5bf3a0e80
properties that fail: 1 of 2
archive: all 4 claims certified, 0 not as expected
"
    );
    assert_eq!(run(&[STORED]), (0, expected));
}

#[test]
fn an_index_that_is_not_utf_8_is_damaged() {
    let copy = Copy::new("latin-1");
    let path = copy.0.join("index.txt");
    fs::write(&path, [&fs::read(&path).unwrap()[..], b"\xe9"].concat()).unwrap();
    let (code, text) = copy.run();
    assert!(code == 3 && text.contains("it is not UTF-8"), "{text}");
}

#[test]
fn options_that_do_not_apply_and_a_folder_that_is_not_there_are_errors() {
    for arguments in [
        &[STORED, "--min-parity"][..],
        &[STORED, "--expect", "fails"],
        &[STORED, "model.aut"],
        &["no-such-folder"],
        &["Cargo.toml"],
    ] {
        assert_eq!(run(arguments).0, 2, "{arguments:?}");
    }
}

#[test]
fn each_file_is_needed_as_it_is() {
    for name in stored_names() {
        let copy = Copy::new("each-file");
        let (path, bytes) = (copy.0.join(&name), fs::read(copy.0.join(&name)).unwrap());
        let altered = match name.ends_with(".cert") || name == "index.txt" {
            true => Reason::Damaged,
            false => Reason::Altered,
        };
        let half = bytes[..bytes.len() / 2].to_vec();
        for content in [[&bytes[..], b"\n"].concat(), half] {
            fs::write(&path, content).unwrap();
            assert_eq!(copy.reason(), Some(altered), "{name}");
        }
        fs::remove_file(&path).unwrap();
        assert_eq!(copy.reason(), Some(Reason::Missing), "{name}");
        let (code, text) = copy.run();
        assert!(code == 3 && text.contains(&name), "{text}");
        assert!(!text.contains("archive: all"), "{text}");
    }
}

#[test]
fn every_cut_and_every_changed_byte_of_the_index_is_rejected() {
    let copy = Copy::new("bytes");
    let path = copy.0.join("index.txt");
    let whole = fs::read(&path).unwrap();
    for place in 0..whole.len() {
        let mut flipped = whole.clone();
        flipped[place] ^= 1 << (place % 8);
        for bytes in [&whole[..place], &flipped] {
            fs::write(&path, bytes).unwrap();
            let reason = copy.reason();
            assert!(matches!(
                reason,
                Some(Reason::Damaged | Reason::NewerFormat)
            ));
        }
    }
}

#[test]
fn a_forged_index_is_rejected_for_its_own_reason() {
    use Reason::*;
    type Edit = fn(&mut Index);
    let forgeries: [(Reason, Edit); 19] = [
        (NewerFormat, |i| i[0][0] = "mucert archive 2".into()),
        (Damaged, |i| i[0][0] = "mucert archive 0".into()),
        (Damaged, |i| i.truncate(HOLDS)),
        (Damaged, |i| i.push(Vec::new())),
        (Damaged, |i| i[HOLDS].push("-".into())),
        (Damaged, |i| i[HOLDS].truncate(CERTIFICATE)),
        (Damaged, |i| i[HOLDS][0] = "true".into()),
        (Damaged, |i| i[MAX][FORMULA] = i[HOLDS][FORMULA].clone()),
        (Damaged, |i| i[MIN][DATA] = i[HOLDS][DATA].clone()),
        (Altered, |i| i[1][1] = "0".repeat(64)),
        (Altered, |i| i[HOLDS][FORMULA] = "README.txt".into()),
        (Missing, |i| i[HOLDS][FORMULA] = "-".into()),
        (Missing, |i| i[HOLDS][MODEL] = "unreadable-input".into()),
        (Unexpected, |i| drop(i.remove(FAILS))),
        (OtherProperty, |i| {
            i[HOLDS][FORMULA] = i[FAILS][FORMULA].clone()
        }),
        (OtherProperty, |i| {
            i[FAILS][CERTIFICATE] = i[HOLDS][CERTIFICATE].clone()
        }),
        (OtherParity, |i| i[MAX][0] = "min-parity".into()),
        (OtherModel, |i| i[HOLDS][MODEL] = i[MAX][MODEL].clone()),
        (OtherModel, |i| i[MAX][MODEL] = i[HOLDS][MODEL].clone()),
    ];
    for (number, (reason, edit)) in forgeries.into_iter().enumerate() {
        let found = Copy::new("forged").forge(edit).reason();
        assert_eq!(found, Some(reason), "forgery {number}");
    }
}

#[test]
fn a_certificate_is_pinned_to_the_archived_inputs() {
    for (column, text, reason) in [
        (MODEL, "des (0,0,1)", Reason::OtherModel),
        (FORMULA, "false", Reason::OtherProperty),
        (DATA, "sort Drink = struct tea;", Reason::OtherDeclarations),
    ] {
        let copy = Copy::new("pinned");
        copy.forge(|index| index[HOLDS][column] = copy.add(text));
        assert_eq!(copy.reason(), Some(reason));
    }
}

/// Adds a claim that `formula` holds of `model`, with a certificate that has no choices.
fn add_claim(copy: &Copy, model: &str, formula: &str) {
    let certificate = crate::support::holds(model, formula, "").bytes();
    fs::write(copy.0.join("new.cert"), certificate).unwrap();
    let (model, formula) = (copy.add(model), copy.add(formula));
    let line = ["holds", "m", "f", "-", &model, &formula, "-", "new.cert"];
    copy.forge(|index| index.push(line.map(str::to_owned).to_vec()));
}

#[test]
fn a_false_claim_is_rejected_though_every_hash_is_right_and_the_others_are_reported() {
    let copy = Copy::new("false");
    add_claim(&copy, "des (0,1,1)\n(0,a,0)", "mu X. <a>X");
    assert_eq!(copy.reason(), Some(Reason::LosingCycle));
    let (code, text) = copy.run();
    assert_eq!(
        (code, text.matches("\ncertified: ").count()),
        (3, 4),
        "{text}"
    );
    assert_eq!(text.matches("rejected (LosingCycle)").count(), 2, "{text}");
}

/// Only the model's label needs the equation, which makes the claim true.
#[test]
fn declarations_that_a_label_needs_are_printed_or_the_claim_is_rejected() {
    let (model, formula) = ("des (0,1,1)\n(0,\"a(late)\",0)", "[!a(2)]false");
    for (value, code, line) in [
        ("2", 0, "\ndata: eqn late = 2;\nproperty: [!a(2)]false\n"),
        ("(map) div 2 whr map = 4 end", 3, "rejected (BadProperty)"),
    ] {
        let (copy, data) = (
            Copy::new("labels"),
            format!("map late: Nat; eqn late = {value};"),
        );
        let claim =
            crate::support::holds(model, formula, "").with(|it| it.declarations = data.clone());
        fs::write(copy.0.join("new.cert"), claim.bytes()).unwrap();
        let [model, formula, data] = [model, formula, &data].map(|text| copy.add(text));
        let fields = ["holds", "m", "f", "d", &model, &formula, &data, "new.cert"];
        copy.forge(|index| index.push(fields.map(str::to_owned).to_vec()));
        let (found, text) = copy.run();
        assert!(found == code && text.contains(line), "{text}");
    }
}

#[test]
fn warnings_about_the_model_and_the_property_are_passed_on() {
    for (model, formula) in [
        ("des (0,1,1)\n(0,a,0)\n", "[b]false"),
        ("des (0,1,1000000000)\n(0,a,0)\n", "true"),
    ] {
        let copy = Copy::new("warnings");
        add_claim(&copy, model, formula);
        let (code, text) = copy.run();
        // Once in the report, and once on standard error.
        assert_eq!(
            (code, text.matches("\nwarning: ").count()),
            (0, 2),
            "{text}"
        );
        assert!(text.contains("\n1 warning: "), "{text}");
    }
}

#[test]
fn the_other_verdict_is_exit_1_and_is_marked() {
    let copy = Copy::new("verdict");
    for (line, word, count) in [(FAILS, "holds", 1), (HOLDS, "fails", 2)] {
        let (code, text) = copy.forge(|index| index[line][0] = word.into()).run();
        assert_eq!((code, text.matches("NOT AS EXPECTED").count()), (1, count));
        assert!(text.contains("certified: fails\nNOT AS EXPECTED"), "{text}");
        assert!(text.contains("\nproperties that fail: 1 of 2\n"), "{text}");
        assert!(text.ends_with(&format!("certified, {count} not as expected\n")));
    }
}

#[test]
fn an_input_that_cannot_be_parsed_is_exit_2_unless_something_is_rejected() {
    let copy = Copy::new("unparsed");
    let formula = copy.add("<");
    copy.forge(|index| {
        index.push(index[FAILS].clone());
        index[FAILS][FORMULA] = formula;
    });
    assert_eq!(copy.run().0, 2);
    fs::write(copy.0.join("extra"), "").unwrap();
    assert_eq!(copy.run().0, 3);
}

#[test]
fn nothing_else_may_be_in_the_folder() {
    for name in NO_LITTER.split(' ').chain(["extra", ".hidden", "-", "é"]) {
        let copy = Copy::new("extra");
        fs::write(copy.0.join(name), "").unwrap();
        assert_eq!(copy.reason(), Some(Reason::Unexpected), "{name}");
    }
    let copy = Copy::new("extra");
    fs::create_dir(copy.0.join("folder")).unwrap();
    assert_eq!(copy.reason(), Some(Reason::Unexpected));
    let copy = Copy::new("extra");
    copy.forge(|index| {
        let old = std::mem::replace(&mut index[MAX][CERTIFICATE], "é".into());
        fs::rename(copy.0.join(old), copy.0.join("é")).unwrap();
    });
    assert_eq!(copy.reason(), Some(Reason::Unexpected));
}

#[cfg(unix)]
#[test]
fn litter_is_named_and_never_read() {
    for name in LITTER.split(' ') {
        let copy = Copy::new("litter");
        let path = copy.0.join(name);
        let remark = format!("\ntolerated: {}, which", mucert_inputs::escape(name));
        let is_tolerated = || matches!(copy.run(), (0, text) if text.contains(&remark));
        fs::create_dir(&path).unwrap();
        assert!(is_tolerated(), "{name}");
        fs::remove_dir(&path).unwrap();
        fs::write(&path, "").unwrap();
        assert!(is_tolerated(), "{name}");
        copy.forge(|index| {
            let certificate = std::mem::replace(&mut index[MAX][CERTIFICATE], name.into());
            fs::rename(copy.0.join(certificate), &path).unwrap();
        });
        // A CR at the end of the index's line is read as part of the line end.
        let reason = match name.ends_with('\r') {
            true => Reason::Damaged,
            false => Reason::Missing,
        };
        assert_eq!(copy.reason(), Some(reason), "{name}");
        fs::remove_file(&path).unwrap();
        std::os::unix::fs::symlink("index.txt", &path).unwrap();
        assert_eq!(copy.reason(), Some(Reason::Unexpected), "{name}");
    }
}

#[test]
fn crlf_is_tolerated_in_each_file_but_a_certificate_and_changes_no_claim() {
    let (_, whole) = run(&[STORED]);
    for name in stored_names().iter().filter(|it| !it.ends_with(".cert")) {
        let copy = Copy::new("crlf");
        let text = fs::read_to_string(copy.0.join(name)).unwrap();
        fs::write(copy.0.join(name), text.replace('\n', "\r\n")).unwrap();
        let remark = format!("tolerated: the changed line ends of {name}\nchecksum: ");
        assert_eq!(copy.run(), (0, whole.replace("checksum: ", &remark)));
        fs::write(copy.0.join(name), text.replace('\n', "\r\r\n")).unwrap();
        assert_eq!(copy.run().0, 3, "{name}");
        let reason = if name == "index.txt" {
            Reason::Damaged
        } else {
            Reason::Altered
        };
        assert_eq!(copy.reason(), Some(reason), "{name}");
    }
    let copy = Copy::new("crlf");
    add_claim(&copy, "des (0,1,1)\n(0,a,0)", "nu X. <a>X");
    let bytes = fs::read(copy.0.join("new.cert")).unwrap();
    let lines = Vec::from_iter(bytes.split(|&byte| byte == b'\n'));
    fs::write(copy.0.join("new.cert"), lines.join(&b"\r\n"[..])).unwrap();
    assert!(lines.len() > 1);
    assert_eq!(copy.reason(), Some(Reason::NotACertificate));
}

#[test]
fn only_lf_for_crlf_or_the_reverse_is_tolerated_and_only_in_text() {
    for (archived, found, is_tolerated) in LINE_ENDS {
        let copy = Copy::new("line-ends");
        let name = copy.add(archived);
        index::add_to_note(&copy.0, &format!("original\t{name}\t{MACHINE}"));
        assert_eq!(copy.run().0, 0, "{archived:?}");
        fs::write(copy.0.join(name), found).unwrap();
        match is_tolerated {
            true => assert_eq!(copy.run().0, 0, "{found:?}"),
            false => assert_eq!(copy.reason(), Some(Reason::Altered), "{found:?}"),
        }
    }
}

#[test]
fn an_original_is_pinned_and_said_not_to_be_certified() {
    let copy = Copy::new("original");
    let name = index::store(&copy.0, b"\xff\0 not a model");
    index::add_to_note(&copy.0, &format!("originals\t{name}\t{MACHINE}\noriginal"));
    assert_eq!(copy.reason(), Some(Reason::Unexpected));
    index::add_to_note(&copy.0, &format!("original\t{name}\t{MACHINE}"));
    let line = format!(
        "\noriginal: {MACHINE} is said to be converted from {name}; \
         the conversion is not certified\n"
    );
    assert!(matches!(copy.run(), (0, text) if text.contains(&line)));
    fs::write(copy.0.join(&name), "another").unwrap();
    assert_eq!(copy.reason(), Some(Reason::Altered));
    fs::remove_file(copy.0.join(&name)).unwrap();
    assert_eq!(copy.reason(), Some(Reason::Missing));

    for (fields, reason) in [
        (
            format!("../archive-original/{MACHINE}\t{MACHINE}"),
            Reason::Missing,
        ),
        (format!("index.txt\t{MACHINE}"), Reason::Altered),
        (format!("{MACHINE}\tother.aut"), Reason::Damaged),
        (format!("{MACHINE}\t{MACHINE}\tmore"), Reason::Damaged),
        (MACHINE.to_owned(), Reason::Damaged),
    ] {
        let copy = Copy::new("original");
        index::add_to_note(&copy.0, &format!("original\t{fields}"));
        assert_eq!(copy.reason(), Some(reason), "{fields}");
    }
}

#[test]
fn the_folder_above_an_archive_is_rejected_with_the_way_there() {
    let (code, text) = run(&["../../certs"]);
    let expected = "rejected (Missing): ../../certs has no index.txt, but ../../certs/archive has";
    assert!(code == 3 && text.starts_with(expected), "{text}");
}

#[test]
fn no_path_leads_out_of_the_folder() {
    let outside = Copy::new("outside");
    for column in [MODEL, FORMULA, DATA, CERTIFICATE] {
        for folder in [Path::new("../archive-outside"), Path::new("."), &outside.0] {
            let copy = Copy::new("paths");
            copy.forge(|index| {
                index.push(index[HOLDS].clone());
                let path = folder.join(&index[HOLDS][column]);
                index[HOLDS][column] = path.to_str().unwrap().to_owned();
            });
            assert_eq!(copy.reason(), Some(Reason::Missing));
        }
    }
}

#[cfg(unix)]
#[test]
fn no_link_is_followed() {
    let outside = Copy::new("link-target");
    for name in stored_names() {
        let copy = Copy::new("links");
        fs::remove_file(copy.0.join(&name)).unwrap();
        std::os::unix::fs::symlink(outside.0.join(&name), copy.0.join(&name)).unwrap();
        assert_eq!(copy.reason(), Some(Reason::Unexpected), "{name}");
    }
}

#[test]
fn a_name_cannot_forge_the_output() {
    let copy = Copy::new("names");
    let name = "\rcertified: holds\u{1b}[8m";
    let (code, text) = copy.forge(|index| index[FAILS][1] = name.into()).run();
    assert_eq!(code, 0);
    assert!(text.contains("claim: \\rcertified: holds\\u{1b}[8m no-deadlock.mcf\n"));
}
