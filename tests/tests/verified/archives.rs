//! The stored archive, and copies of it with one fault each.

use crate::agreement::reason;
use crate::comparison::compare;
use crate::index::{CERTIFICATE, DATA, FAILS, FORMULA, HOLDS, MAX, MODEL, forge};
use crate::index::{LINE_ENDS, LITTER, MACHINE, NO_LITTER, add_to_note, store};
use crate::writer::holds;
use mucert_tests::Scratch;

/// Gives a claim another file in place of one that is only its own.
fn replace(here: &Scratch, (row, field): (usize, usize), content: impl AsRef<[u8]>) {
    let name = store(&here.path(""), content);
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
            ("sed -i 's/$/\\r/' index.txt", None),
            ("sed -i 's/$/\\r/' *.txt *.aut *.pg *.mcf *.mcrl2", None),
            ("sed -i 's/$/\\r\\r/' index.txt", Some("Damaged")),
            ("sed -i 's/$/\\r\\r/' README.txt", Some("Altered")),
            ("sed -i 's/$/\\r/' 9*.cert", Some("NotACertificate")),
            ("mkdir .git __MACOSX; touch .git/index.txt", None),
            ("ln -s index.txt .DS_Store", Some("Unexpected")),
            ("mkdir inner; mv *.* inner", Some("Missing")),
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
            (FAILS, CERTIFICATE, ".gitkeep", 3, Some("Missing")),
            (FAILS, FORMULA, "-", 3, Some("Missing")),
            (FAILS, FORMULA, "README.txt", 3, Some("Altered")),
            (HOLDS, DATA, "-", 3, Some("Unexpected")),
            (1, 1, "0", 3, Some("Altered")),
        ] {
            let here = Scratch::copy_of("certs/archive");
            here.write(".gitkeep", "");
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

#[test]
fn litter_line_ends_and_originals() {
    compare("archive-tolerance", |both| {
        for (names, code) in [(LITTER, 0), (NO_LITTER, 3)] {
            for name in names.split(' ') {
                let here = Scratch::copy_of("certs/archive");
                here.write(name, "");
                both.line(&here, "--archive .").exits(code);
            }
        }
        for (archived, found, is_tolerated) in LINE_ENDS {
            let here = Scratch::copy_of("certs/archive");
            let name = store(&here.path(""), archived);
            add_to_note(&here.path(""), &format!("original\t{name}\t{MACHINE}"));
            here.shell("sed -i 's/$/\\r/' README.txt").exits(0);
            both.line(&here, "--archive .")
                .exits(0)
                .prints("original: ");
            here.write(&name, found);
            let checked = both.line(&here, "--archive .");
            assert_eq!(reason(&checked), (!is_tolerated).then_some("Altered"));
        }
        for (line, expected) in [
            ("original".to_owned(), None),
            (format!("original\t{MACHINE}\t{MACHINE}"), None),
            (format!("original\tabsent.dot\t{MACHINE}"), Some("Missing")),
            (format!("original\tindex.txt\t{MACHINE}"), Some("Altered")),
            (format!("original\t{MACHINE}\tother.aut"), Some("Damaged")),
            (format!("original\t{MACHINE}\t{MACHINE}\t"), Some("Damaged")),
            (format!("original\t{MACHINE}"), Some("Damaged")),
        ] {
            let here = Scratch::copy_of("certs/archive");
            add_to_note(&here.path(""), &line);
            assert_eq!(reason(&both.line(&here, "--archive .")), expected, "{line}");
        }
    });
}
