//! Small commands that a careless default answers wrongly, each run in its own folder.

use mucert_tests::{Scratch, root, rows};

#[test]
fn each_gives_one_of_its_exit_codes() {
    let cases = rows(&root().join("tests/defaults/expected.tsv"));
    assert_eq!(cases.len(), 54);
    let (mut wrong, mut refusals) = (Vec::new(), String::new());
    for [case, command, exits, _, why] in cases {
        let outcome = Scratch::copy_of(&format!("tests/defaults/{case}")).shell(&command);
        if !exits.split(' ').any(|it| it == outcome.code.to_string()) {
            wrong.push(format!("{case} ({why}): {outcome:#?}"));
        } else if outcome.code > 1 {
            refusals += &format!("{case}: {}\n", outcome.stderr.lines().next().unwrap());
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
    // Exit 2 is also that of a typing error, so each must be refused for its own reason.
    insta::assert_snapshot!(refusals);
}
