//! What is offered in place of a formula that is refused, or of an action that never occurs.

use mucert_advising::{for_model, parse, with_advice, with_hints};
use mucert_inputs::formula::{Exploration, Property};
use mucert_inputs::{Error, Model, ModelBuilder, Source, StateId};

/// `p` and `up` are Boolean, and `pc` is not. `up` and `pc` are actions too.
fn mixed() -> Model {
    let text = "p(2) Bool \"false\" \"true\"\nup(2) Bool \"false\" \"true\"\npc(2) D \"idle\" \"crit\"\n\
                n(2) Nat \"0\" \"1\"\n---\n0 0 0 0\n1 1 1 1\n---\n\
                1 2 \"req\"\n2 1 \"ack\"\n2 2 \"up\"\n1 1 \"pc\"\n1 1 \"get(1)\"";
    Model::read("model", text.as_bytes()).unwrap()
}

/// One state, with a loop for each label.
fn loops(labels: &[&str]) -> Model {
    let mut builder = ModelBuilder::new();
    for label in labels {
        builder.transition(StateId(0), label, StateId(0)).unwrap();
    }
    builder.build(StateId(0), 1).unwrap()
}

fn warnings(model: &Model, formula: &str) -> Result<Vec<String>, Error> {
    let property = for_model(&parse(&Source::new("f", formula), None)?, model)?;
    match property.instantiate(model, Exploration::PLAIN) {
        Ok(core) => Ok(with_hints(core.warnings(), model)),
        Err(error) => Err(with_advice(error, &property, model)),
    }
}

fn refusal(formula: &str) -> String {
    warnings(&mixed(), formula).map_or_else(|error| error.to_string(), |_| "accepted".into())
}

fn rows(table: &str) -> impl Iterator<Item = &str> {
    table.lines().map(str::trim).filter(|row| !row.is_empty())
}

/// Each row is a formula, `~`, and the first line of its error.
fn refusals(table: &str) {
    for row in rows(table) {
        let (formula, expected) = row.split_once(" ~ ").unwrap();
        assert_eq!(refusal(formula).lines().next(), Some(expected));
    }
}

#[test]
fn advice_follows_the_cause() {
    refusals(
        "
        val(true & true) ~ f:1:10: expected `)`, found `&`: the connective is written `&&`
        <a -> b>true ~ f:1:4: expected `>`, found `->`: implication is written `=>`
        val(1 = 1) ~ f:1:7: expected `)`, found `=`: equality is written `==`
        <a>Y ~ f:1:4: `Y` is not bound by `mu` or `nu`, and is no state parameter: an action goes in a modality such as `[Y]…`, or in a path formula such as `G(Y => …)`, and data in `val(…)`
        send(1) ~ f:1:1: `send` is not bound by `mu` or `nu`, and is no state parameter: an action goes in a modality such as `[send(1)]…`, or in a path formula such as `G(send(1) => …)`, and data in `val(…)`
        G(req -> Fack) ~ f:1:10: the model has no action `Fack`: for the operator, write `F ack`
        GFp ~ f:1:1: the model has no action `GFp`: for the operator, write `GF p`
        WF(ack) => F req ~ f:1:1: the model has no action `WF`: fairness is written `WF{…}` or `SF{…}`
        F TRUE ~ f:1:3: the model has no action `TRUE`: the constant is written `true`
        act req; form G Fack; ~ f:1:17: the model has no action `Fack`: for the operator, write `F ack`
        ",
    );
}

#[test]
fn other_faults_at_such_places_get_no_such_advice() {
    refusals(
        "
        [req == ack]false ~ f:1:6: expected `]`, found `==`
        (p && p) == p ~ f:1:10: expected an operator or the end of the formula, found `==`
        p U == 1 ~ f:1:5: expected a formula, found `==`
        G get(n = 1) ~ f:1:9: expected `)`, found `=`: equality is written `==`
        true; ~ f:1:5: expected an operator or the end of the formula, found `;`
        forall TRUE: Bool. TRUE ~ f:1:20: `TRUE` is data: write `val(TRUE)`
        [req]F ack ~ f:1:6: `F ack` is about a path, but a state formula belongs here: put it in `A[…]` for all paths, or in `E[…]` for some path
        ",
    );
}

#[test]
fn advice_keeps_the_place_in_either_file() {
    let error = refusal("% μ\r\n⟨req⟩true ∧\n\t¬ μ X. p or X");
    let expected = "f:3:11: expected an operator or the end of the formula, found `or`: \
                    the connective is written `||`\n  |  ¬ μ X. p or X\n  |           ^";
    assert_eq!(error, expected);

    let [formula, data] = ["val(N)", "map N: Bool;\neqn N = true and true;"];
    let [formula, data] = [formula, data].map(|text| Source::new("a:1:1: b", text));
    let short = Property::parse(&formula, Some(&data)).unwrap_err();
    let advised = "found `and`: the connective is written `&&`";
    assert!(short.to_string().starts_with("a:1:1: b:2:14: "), "{short}");
    assert_eq!(
        parse(&formula, Some(&data)).unwrap_err().to_string(),
        short.to_string().replace("found `and`", advised)
    );
}

#[test]
fn the_habits_of_other_languages_get_their_own_advice() {
    let table = r#"
        not p ~ negation is written `!`
        G not(p) ~ negation is written `!`
        AG(not(p)) ~ negation is written `!`
        [not req]false ~ negation is written `!`
        AG ~p ~ negation is written `!`
        G(p and p) ~ the connective is written `&&`
        <req or ack>true ~ the connective is written `||`
        AG !(pc == crit) ~ write `val(pc == crit)`
        G(pc = crit -> F ack) ~ write `val(pc == crit)`
        EF(n < 3 + 1 && p) ~ write `val(n < 3 + 1)`
        AG(pc) != crit ~ write `val(pc != crit)`
        A[p U size(q, 1) >= ] ~ write `val(size(q, 1) >= …)`
        map N: Nat; form ¬(n > N); ~ write `val(n > N)`
        [true*.'PUT.*']false ~ write `like "PUT*"`
        [req]false; [ack]false ~ a file holds one formula
    "#;
    for row in rows(table) {
        let (formula, advice) = row.rsplit_once(" ~ ").unwrap();
        let error = refusal(formula);
        assert!(error.contains(advice), "{formula}: {error}");
    }
    for two in [
        "AG p\n<req>true",
        "G p\n% second\n  F ack",
        "[req]false\n[ack]false",
    ] {
        assert!(refusal(two).contains("a file holds one formula"), "{two}");
    }
}

#[test]
fn an_action_in_ctl_is_offered_as_a_path_formula_with_the_same_quantifiers() {
    let table = "
        AG(req => AF ack) ~ G(req => F ack)
        AG !req ~ G !req
        EF(req && EF ack) ~ E[F(req && F ack)]
        AG EF ack ~ G E[F ack]
        AF AG ack ~ F A[G ack]
        AG(AX req || AX ack) ~ G(A[X req] || A[X ack])
        !AF ack ~ !A[F ack]
        forall i: Nat. AG(get(i) => AF ack) ~ forall i: Nat. G(get(i) => F ack)
        exists i: Nat. AF get(i) ~ exists i: Nat. A[F get(i)]
        [req]AF ack ~ [req]A[F ack]
        G(req -> AF ack) ~ A[G(req => F ack)]
        F AG ack ~ A[F(A[G ack])]
        AG F p ~ G F(p)
    ";
    for row in rows(table) {
        let (formula, offered) = row.split_once(" ~ ").unwrap();
        let error = refusal(formula);
        assert!(
            error.contains(&format!("write `{offered}`")),
            "{formula}: {error}"
        );
        assert_eq!(refusal(offered), "accepted");
    }
}

#[test]
fn an_absent_action_gets_the_nearest_label() {
    let labels = "i, send(1), receive(1), received, log|open, door shut, wait(-1), ow";
    let model = loops(&Vec::from_iter(labels.split(", ")));
    let table = r#"
        <sned(1)>true ~ send(1)
        <recieved>true && <recieved>true ~ received
        <receive(2)>true ~ receive(1)
        <log_open || open> true ~ log|open + log|open
        false && <"door">true ~ door shut
        false && <xxreceive>true ~ received
        <exists n: Nat. send(n, n)>true ~ send(1)
        <exists n: Nat. wait(n)>true ~ wait(-1)
        <w>true ~ wait(-1)
    "#;
    for row in rows(table) {
        let (formula, labels) = row.split_once(" ~ ").unwrap();
        let warnings = warnings(&model, formula).unwrap();
        assert_eq!(warnings.len(), labels.split(" + ").count(), "{formula}");
        for (warning, label) in warnings.iter().zip(labels.split(" + ")) {
            let hint = format!("in the model; the nearest label is \"{label}\" [absent-action=");
            assert!(warning.contains(&hint), "{warning}");
        }
    }
}

#[test]
fn the_hint_fits_the_model() {
    let hint = |labels: &[&str], formula| warnings(&loops(labels), formula).unwrap().concat();
    assert!(hint(&["i"], "<tau>true").starts_with(
        "f:1:2: `tau` never occurs in the model, but `i` does: `i` and `tau` are different labels \
         [absent-action=tau]\n"
    ));
    assert!(hint(&["tau"], "<i>true").contains("but `tau` does"));
    assert!(hint(&["PUT !1"], "<\"PUT.*\">true").contains("`like \"PUT*\"`"));
    assert!(hint(&["PUT !1"], "<like \"PUTS*\">true").contains("label is \"PUT !1\""));
    assert!(hint(&["a\u{202e}"], "<b>true").contains("label is \"a\\u{202e}\""));
    assert!(hint(&[], "<a>true").contains("never occurs in the model [absent-action=a]"));
}

#[test]
fn only_the_first_warnings_get_a_hint_and_only_once() {
    let model = loops(&["a"]);
    let formula = String::from_iter((0..30).map(|number| format!("<b{number}>"))) + "true";
    let warnings = warnings(&model, &formula).unwrap();
    let hinted = warnings.iter().map(|warning| warning.contains("nearest"));
    assert!(hinted.eq((0..30).map(|number| number < 20)));
    assert_eq!(with_hints(&warnings, &model), warnings);
}
