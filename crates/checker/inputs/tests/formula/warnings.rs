//! Warnings come where they should, and nowhere else.

use super::{core, model, parse, rows};

fn headings(warnings: &[String]) -> String {
    let headings: Vec<_> = warnings.iter().filter_map(|it| it.lines().next()).collect();
    headings.join(" + ")
}

#[test]
fn a_binder_that_ends_early() {
    let expected = "f:1:4: as in mCRL2, `mu X` ends before `||`, where textbooks let it run on: \
                    write `(mu X. … || …)` to include what follows, or `(mu X. …) || …` [binder-scope]";
    assert_eq!(
        headings(parse("<b>mu X. p || q", "").unwrap().warnings()),
        expected
    );
    let table = "
        p || nu X. p => q ~ 1
        [!exists b: Bool. a(b) && c]p ~ 1
        val(!exists b: Bool. b == true) ~ 1
        <a>mu X. <b>X ~ 0
        <a>(mu X. p) || q ~ 0
        p && mu X. p && q ~ 0
        [exists b: Bool. a(b) . c + d]p ~ 0
    ";
    for row in rows(table) {
        let (formula, count) = row.split_once(" ~ ").unwrap();
        assert_eq!(
            parse(formula, "").unwrap().warnings().len().to_string(),
            count,
            "{formula}"
        );
    }
    let many = "<a>mu X. p || ".repeat(30) + "p";
    assert_eq!(parse(&many, "").unwrap().warnings().len(), 30);
}

#[test]
fn an_action_that_the_model_never_has() {
    let model = model(
        "0 i 0; 0 send(1) 0; 0 receive(1) 0; 0 received 0; 0 log|open 0; 0 door shut 0; 0 wait(-1) 0; 0 ow 0",
    );
    let table = r#"
        <sned(1)>true ~ f:1:2: `sned(1)` never occurs in the model [absent-action=sned(1)]
        <recieved>true && <recieved>true ~ f:1:2: `recieved` never occurs in the model [absent-action=recieved]
        <receive(2)>true ~ f:1:2: `receive(2)` never occurs in the model [absent-action=receive(2)]
        <log_open || open> true ~ f:1:2: `log_open` never occurs in the model [absent-action=log_open] + f:1:14: `open` never occurs in the model [absent-action=open]
        <tau>true ~ f:1:2: `tau` never occurs in the model [absent-action=tau]
        false && <"door">true ~ f:1:11: `"door"` never occurs in the model [absent-action="door"]
        false && <xxreceive>true ~ f:1:11: `xxreceive` never occurs in the model [absent-action=xxreceive]
        <exists n: Nat. send(n, n)>true ~ f:1:17: `send(n, n)` never occurs in the model [absent-action=send(n, n)]
        <exists n: Nat. wait(n)>true ~ f:1:17: `wait(n)` never occurs in the model [absent-action=wait(n)]
        <exists n: Int. wait(n)>true ~ -
        <w>true ~ f:1:2: `w` never occurs in the model [absent-action=w]
        false && <send(2) || "door shut">true ~ -
        <"door shut" || open|log>true ~ -
        forall n: Nat. val(n < 3) => <send(n + 0)>true ~ -
        forall n: Pos. nu X(b: Bool = true). <exists m: Nat. val(m < 1) && send(m)>true ~ -
        exists n: Nat. <send(n)|log>true ~ -
    "#;
    for row in rows(table) {
        let (formula, expected) = row.split_once(" ~ ").unwrap();
        let core = core(&model, formula, "").unwrap();
        assert_eq!(
            headings(core.warnings()),
            expected.trim_matches('-'),
            "{formula}"
        );
    }
}

#[test]
fn the_warnings_fit_the_model() {
    let warned =
        |transitions, formula| headings(core(&model(transitions), formula, "").unwrap().warnings());
    assert!(warned("0 tau 0", "<i>true").ends_with("[absent-action=i]"));
    assert_eq!(warned("0 tea 0", "<tau || i || \"tau\">true"), "");
    assert!(warned("0 PUT !1 0", "<\"PUT.*\">true").ends_with("[absent-action=\"PUT.*\"]"));
    assert!(warned("0 PUT !1 0", "<like \"PUTS*\">true").ends_with("=like \"PUTS*\"]"));
    assert!(warned("1 a 1", "[a]false").starts_with("the initial state, 0, has no transitions"));
    assert_eq!(warned("", "true"), "");
    assert!(warned("", "<a>true").ends_with("never occurs in the model [absent-action=a]"));
}

#[test]
fn a_label_with_a_collection_is_an_action_if_its_brackets_match() {
    let model = model("0 list([1, (2)], {3}) 0; 0 open([1) 0; 0 shut(1]) 0");
    let warned = |action| {
        let core = core(&model, &format!("false && <{action}>true"), "").unwrap();
        !core.warnings().is_empty()
    };
    assert_eq!(["list", "open", "shut"].map(warned), [false, true, true]);
}
