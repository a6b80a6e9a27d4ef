//! `mucert-check --archive` on an archive with comparisons, and on copies with one fault each.

use crate::index;
use crate::index::{CERTIFICATE, DATA as RIGHT, FORMULA, Index, MODEL as LEFT};
use mucert_check::{Reason, Report, check_archive};
use mucert_tests::{Outcome, Scratch};
use std::fs;

const MANIFEST: &str = "
[[game]]\nfile = 'loop.pg'
[[compare]]\nleft = 'model.aut'\nright = 'buffer.aut'\nequivalence = 'weak-bisim'\ntau = 'lose,retry'
[[compare]]\nleft = 'model.aut'\nright = 'idle.dot'\npreorder = 'trace'\nexpect = 'fails'";
/// The lines of the three claims, and the column of a relation.
const GAME: usize = 2;
const HOLDS: usize = 3;
const FAILS: usize = 4;
const RELATION: usize = 3;

struct Made {
    here: Scratch,
    index: Index,
}

impl Made {
    fn new() -> Self {
        let (here, mut index) = (Scratch::copy_of("certs/channel"), Vec::new());
        here.write("loop.pg", "parity 0;\n0 0 0 0;\n");
        here.write("idle.dot", "digraph { __start -> s; s -> s [label=wait] }");
        here.write("claims.toml", MANIFEST);
        here.mucert(&["suite", "claims.toml", "-o", "out"]).exits(0);
        index::forge(&here.path("out"), |it| index.clone_from(it));
        Made { here, index }
    }

    /// Puts the first index back, with one edit.
    fn forge(&self, edit: impl FnOnce(&mut Index)) -> &Self {
        index::forge(&self.here.path("out"), |index| {
            index.clone_from(&self.index);
            edit(index);
        });
        self
    }

    fn set(&self, line: usize, column: usize, text: &str) -> &Self {
        self.forge(|index| index[line][column] = text.to_owned())
    }

    fn check(&self) -> Outcome {
        self.here.check(&["--archive", "out"])
    }

    #[track_caller]
    fn is_rejected(&self, reason: Reason) {
        let checked = check_archive(&self.here.path("out"), &mut Report::kept());
        let failure = checked.expect_err("the archive is accepted");
        assert_eq!(failure.reason(), Some(reason), "{failure}");
        assert!(!self.check().exits(3).stdout.contains("archive: all"));
    }

    /// Alters a file and then removes it.
    #[track_caller]
    fn needs(&self, file: &str) {
        let path = format!("out/{file}");
        let bytes = self.here.read(&path);
        self.here.write(&path, [&bytes[..], b"\n"].concat());
        self.is_rejected(Reason::Altered);
        fs::remove_file(self.here.path(&path)).unwrap();
        self.is_rejected(Reason::Missing);
        self.here.write(&path, bytes);
    }
}

#[test]
fn each_comparison_is_stated_with_both_files() {
    let made = Made::new();
    let files = |line: usize| {
        let line = &made.index[line];
        format!("file: {}\nfile: {}", line[LEFT], line[RIGHT])
    };
    made.check()
        .exits(0)
        .prints(&format!(
            "claim: model.aut buffer.aut\n{}\n\
             relation: equivalence weak-bisim\nhidden: lose,retry\ncertified: holds\n\n\
             claim: model.aut idle.dot\n{}\n\
             relation: preorder trace\nhidden: (none)\ncertified: fails\n\n",
            files(HOLDS),
            files(FAILS)
        ))
        .prints("properties that fail: 1 of 2\narchive: all 3 claims certified, 0 not as expected");
}

#[test]
fn the_other_expected_verdict_is_marked() {
    let made = Made::new();
    for (line, expected, found) in [(HOLDS, "fails", "holds"), (FAILS, "holds", "fails")] {
        (made.set(line, 0, expected).check())
            .exits(1)
            .prints(&format!("certified: {found}\nNOT AS EXPECTED"))
            .prints("all 3 claims certified, 1 not as expected");
    }
}

#[test]
fn both_models_are_needed_as_they_are() {
    let made = Made::new();
    made.needs(&made.index[HOLDS][LEFT]);
    made.needs(&made.index[HOLDS][RIGHT]);
    for name in ["-", "../buffer.aut"] {
        made.set(HOLDS, RIGHT, name).is_rejected(Reason::Missing);
    }
}

#[test]
fn a_certificate_is_for_its_own_models_in_their_order() {
    let made = Made::new();
    made.forge(|index| index[HOLDS].swap(LEFT, RIGHT))
        .is_rejected(Reason::OtherModel);
    made.set(HOLDS, RIGHT, &made.index[FAILS][RIGHT])
        .is_rejected(Reason::OtherModel);
    for side in [LEFT, RIGHT] {
        let forged = made.set(HOLDS, side, &made.index[GAME][LEFT]);
        forged.is_rejected(Reason::OtherModel);
        forged.check().prints("takes a game for a model");
    }
}

#[test]
fn a_certificate_is_for_its_own_relation_and_hidden_actions() {
    let made = Made::new();
    for (line, relation) in [
        (HOLDS, "equivalence branching-bisim hiding lose,retry"),
        (HOLDS, "equivalence weak-bisim hiding lose"),
        (HOLDS, "equivalence weak-bisim"),
        (FAILS, "equivalence trace"),
        (FAILS, "preorder trace hiding wait"),
    ] {
        made.set(line, RELATION, relation)
            .is_rejected(Reason::OtherProperty);
    }
    made.set(HOLDS, CERTIFICATE, &made.index[FAILS][CERTIFICATE])
        .is_rejected(Reason::OtherProperty);
}

#[test]
fn a_comparison_has_one_spelling() {
    let made = Made::new();
    for relation in [
        "-",
        "",
        "weak-bisim",
        "preorder weak-bisim hiding lose,retry",
        "equivalence weak-bisim hiding ",
        "equivalence weak-bisim hiding retry,lose",
        "equivalence weak-bisim hiding lose, retry",
        "equivalence weak-bisim hiding lose,lose,retry",
    ] {
        made.set(HOLDS, RELATION, relation)
            .is_rejected(Reason::Missing);
    }
    made.set(HOLDS, 0, "max-parity")
        .is_rejected(Reason::Damaged);
}

#[test]
fn the_original_of_a_right_is_pinned_and_needs_its_comparison() {
    let made = Made::new();
    let hash = made.here.shell("sha256sum idle.dot").exits(0).stdout;
    let (original, model) = (format!("{}.dot", &hash[..64]), &made.index[FAILS][RIGHT]);
    made.check().exits(0).prints(&format!(
        "original: {model} is said to be converted from {original};"
    ));
    made.needs(&original);
    made.forge(|index| drop(index.remove(FAILS)))
        .is_rejected(Reason::Damaged);
    // In the line of a property, that column has data, which is converted from nothing.
    made.set(FAILS, FORMULA, "formula.mcf")
        .is_rejected(Reason::Damaged);
}

#[test]
fn a_warning_about_a_right_fails_a_strict_check() {
    let here = Made::new().here;
    here.check(&["--archive", "out", "--strict"]).exits(0);
    let buffer = String::from_utf8(here.read("buffer.aut")).unwrap();
    here.write("buffer.aut", buffer.replace("4,3)", "4,1000000000)"));
    here.shell("mucert suite claims.toml -o out --allow wrong-header")
        .exits(0);
    let stored = here.shell("sha256sum buffer.aut").exits(0).stdout;
    here.check(&["--archive", "out", "--strict"])
        .exits(2)
        .prints(&format!("warning: {}.aut", &stored[..64]));
}
