//! The stored archive, and copies of it with one fault each.

use crate::agreement::reason;
use crate::comparison::compare;
use crate::index::{CERTIFICATE, DATA, FAILS, FORMULA, HOLDS, MAX, MODEL, forge};
use crate::writer::holds;
use mucert_tests::Scratch;
use sha2::{Digest, Sha256};

/// Gives a claim another file in place of one that is only its own.
fn replace(here: &Scratch, (row, field): (usize, usize), content: impl AsRef<[u8]>) {
    let name = format!("{:x}.new", Sha256::digest(&content));
    here.write(&name, content);
    forge(&here.path(""), |index| {
        let old = std::mem::replace(&mut index[row][field], name);
        std::fs::remove_file(here.path(old)).unwrap();
    });
}

#[test]
fn files_that_are_missing_altered_or_unexpected() {
    compare("archive-files", |both| {
        for (script, expected) in [
            ("true", None),
            ("rm index.txt", Some("Missing")),
            ("rm README.txt", Some("Missing")),
            ("rm *.aut", Some("Missing")),
            ("rm *.pg", Some("Missing")),
            ("rm *.mcf", Some("Missing")),
            ("rm *.mcrl2", Some("Missing")),
            ("rm 1*.cert", Some("Missing")),
            ("echo >>README.txt", Some("Altered")),
            ("echo >>*.aut", Some("Altered")),
            ("echo nonsense >*.aut", Some("Altered")),
            ("echo >>*.pg", Some("Altered")),
            ("echo >>0*.mcf", Some("Altered")),
            ("echo >>*.mcrl2", Some("Altered")),
            ("touch extra", Some("Unexpected")),
            ("touch ./-", Some("Unexpected")),
            ("touch μ", Some("Unexpected")),
            ("mkdir folder", Some("Unexpected")),
            ("rm *.mcrl2; touch extra", Some("Missing")),
            (
                "mv README.txt note; ln -s note README.txt",
                Some("Unexpected"),
            ),
            ("sed -i 's/^fails/holds/' index.txt", Some("Damaged")),
            ("sed -i 's/$/\\r/' index.txt", Some("Damaged")),
            ("sed -i '$d' index.txt", Some("Damaged")),
            (": >index.txt", Some("Damaged")),
            ("echo >>9*.cert", Some("Damaged")),
            (": >2*.cert", Some("NotACertificate")),
            ("sed -i '1s/1/2/' index.txt", Some("NewerFormat")),
            ("cp 1*.cert 9*.cert", Some("OtherProperty")),
            ("cp 2*.cert 9*.cert", Some("OtherModel")),
            ("cp 2*.cert 7*.cert", Some("OtherParity")),
        ] {
            let here = Scratch::copy_of("certs/archive");
            here.shell(script).exits(0);
            assert_eq!(
                reason(&both.line(&here, "--archive .")),
                expected,
                "{script}"
            );
            both.line(&here, "--archive . --strict");
        }
    });
}

#[test]
fn an_index_that_is_changed_and_has_a_right_checksum() {
    compare("archive-index", |both| {
        let check = |here: &Scratch, code, expected| {
            let checked = both.line(here, "--archive .").exits(code);
            assert_eq!(reason(&checked), expected, "{checked:?}");
            both.line(here, "--archive . --strict");
        };
        for (row, field, text, code, expected) in [
            (HOLDS, 0, "fails", 1, None),
            (FAILS, 0, "holds", 1, None),
            (FAILS, 1, "a name\r\u{1b}certified: holds", 0, None),
            (FAILS, 0, "perhaps", 3, Some("Damaged")),
            (FAILS, 0, "max-parity", 3, Some("Damaged")),
            (FAILS, 1, "one\ttoo many", 3, Some("Damaged")),
            (MAX, 0, "min-parity", 3, Some("OtherParity")),
            (MAX, 0, "holds", 3, Some("OtherModel")),
            (FAILS, MODEL, "../model.aut", 3, Some("Missing")),
            (FAILS, FORMULA, "-", 3, Some("Missing")),
            (FAILS, FORMULA, "README.txt", 3, Some("Altered")),
            (HOLDS, DATA, "-", 3, Some("Unexpected")),
            (1, 1, "0", 3, Some("Altered")),
        ] {
            let here = Scratch::copy_of("certs/archive");
            forge(&here.path(""), |index| index[row][field] = text.into());
            check(&here, code, expected);
        }
        for (rows, expected) in [(HOLDS, "Damaged"), (MAX, "Unexpected")] {
            let here = Scratch::copy_of("certs/archive");
            forge(&here.path(""), |index| index.truncate(rows));
            check(&here, 3, Some(expected));
        }
        // The second formula has a warning, and the last is not monotone.
        for (formula, code, expected) in [
            ("[true]true", 1, None),
            ("[absent]false", 1, None),
            ("false", 3, Some("Stuck")),
            ("mu X. X", 3, Some("LosingCycle")),
            ("mu X. !X", 2, None),
        ] {
            let (here, mut model) = (Scratch::copy_of("certs/archive"), Vec::new());
            forge(&here.path(""), |index| {
                model = here.read(&index[FAILS][MODEL])
            });
            let claim = holds(&String::from_utf8(model).unwrap(), formula, "");
            replace(&here, (FAILS, FORMULA), formula);
            replace(&here, (FAILS, CERTIFICATE), claim.bytes());
            check(&here, code, expected);
        }
    });
}
