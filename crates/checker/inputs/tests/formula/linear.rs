//! How path formulas are read, and which are refused.

use super::{core, model, parse, refusal, refusals, rows, verdicts};
use mucert_inputs::Model;

/// `p` and `up` are Boolean, and `pc` is not. `up` and `pc` are actions too.
fn mixed() -> Model {
    let text = "p(2) Bool \"false\" \"true\"\nup(2) Bool \"false\" \"true\"\npc(2) D \"idle\" \"crit\"\n\
                n(2) Nat \"0\" \"1\"\n---\n0 0 0 0\n1 1 1 1\n---\n\
                1 2 \"req\"\n2 1 \"ack\"\n2 2 \"up\"\n1 1 \"pc\"\n1 1 \"get(1)\"";
    Model::read("model", text.as_bytes()).unwrap()
}

#[test]
fn the_spellings_of_other_tools_have_one_canonical_text() {
    let table = r#"
        []<>p ~ A[G(F(p))]
        GF p -> FG q ~ A[G(F(p)) => F(G(q))]
        [](a -> <>b) ~ A[G(a => F(b))]
        XXX !p ~ A[X(X(X(!p)))]
        G(a & b | c & !d) ~ A[G((a && b) || (c && !d))]
        F(a <-> b) ~ A[F(a <-> b)]
        F(a <=> b || c) ~ A[F(a <-> (b || c))]
        p & q -> r ~ (p && q) => r
        a && b U c || d ~ A[(a && (b U c)) || d]
        a -> b W c ~ A[a => (b W c)]
        a V b ~ A[a R b]
        !a U X b ~ A[!a U X(b)]
        G a U b ~ A[G(a) U b]
        a => b => F c ~ A[a => (b => F(c))]
        E(a U b) ~ E[a U b]
        A[(a U b)] ~ A[a U b]
        A[a && b U c] ~ A[(a && b) U c]
        A[a && (b U c)] ~ A[a && (b U c)]
        A(G E(F p)) ~ A[G(E[F(p)])]
        !G p ~ A[!G(p)]
        F "PUT !1" ~ A[F({"PUT !1"})]
        F like "*/ack" ~ A[F({like "*/ack"})]
        WF{a} && SF{a|b || !c} ~ A[WF{a} && SF{a|b || !c}]
        forall i: Nat. G(a(i) => F b(i)) ~ A[forall i: Nat. G(a(i) => F(b(i)))]
        nu X. A[X p] && [a]X ~ nu X. A[X(p)] && [a]X
        (G) R (p && q) ~ A[(G) R (p && q)]
    "#;
    for row in rows(table) {
        let (written, canonical) = row.split_once(" ~ ").unwrap();
        for text in [written, canonical] {
            assert_eq!(parse(text, "").unwrap().formula(), canonical, "{text}");
        }
    }
}

#[test]
fn the_letters_of_path_operators_remain_names() {
    let table = "
        A[F U G]
        A[U U U] && E[R U W]
        AG(R) && AF(W)
        X && (F || G) && WF && GF
        mu X(n: Nat = 0). <F>X(n + 1)
        nu A(b: Bool = true). [like]A(!b)
        A[(mu X. <a>X) U (nu G. [a]G)]
    ";
    for text in rows(table) {
        assert_eq!(parse(text, "").unwrap().formula(), text);
    }
    for text in [
        "A[p U p]",
        "nu X. A[p U X]",
        "E[p && p U up]",
        "p & p -> p",
        "E(p U p)",
    ] {
        assert!(!core(&mixed(), text, "").unwrap().is_extended(), "{text}");
    }
    for text in [
        "A[p U req]",
        "A[p]",
        "G true",
        "p <-> p",
        "<like \"r*\">true",
        "A[pc U p]",
    ] {
        assert!(core(&mixed(), text, "").unwrap().is_extended(), "{text}");
    }
    let warned = core(&mixed(), "E[p U up]", "").unwrap();
    assert!(warned.warnings()[0].contains("CTL takes the parameter"));
}

#[test]
fn what_may_be_read_in_two_ways_is_refused() {
    let table = "
        a U b U c ~ Invalid f:1:7: Spot, SPIN and NuSMV do not group this alike: add brackets
        G(a W b R c) ~ Invalid f:1:9: Spot, SPIN and NuSMV
        A[a U b U c] ~ Invalid f:1:12: Spot, SPIN and NuSMV
        a -> b -> F c ~ Invalid f:1:8: Spot, SPIN and NuSMV
        a <-> b -> F c ~ Invalid f:1:9: Spot, SPIN and NuSMV
        a -> b => F c ~ Invalid f:1:8: Spot, SPIN and NuSMV
        []a U b ~ Invalid f:1:5: Spot, SPIN and NuSMV
        !<>a W b ~ Invalid f:1:6: Spot, SPIN and NuSMV
        A[req && p U ack] ~ Invalid f:1:1: `U` binds loosest in CTL, but tighter than `&&` in LTL
        A(p && p U p) ~ Invalid f:1:1: `U` binds loosest in CTL
        A[p R p U p] ~ Invalid f:1:1: `U` binds loosest in CTL
        G up ~ Invalid f:1:3: `up` is both a Boolean state parameter and an action: write `val(up)` for the one, or `{up}` for the other
        p U up ~ Invalid f:1:1: `up` is both
        G(val(up) || {up} || pc) ~ accepted
        G n ~ Invalid f:1:3: `n` is not of sort Bool
        G(req -> Fack) ~ Invalid f:1:10: the model has no action `Fack`, and it looks like an operator or a constant
        GFp ~ Invalid f:1:1: `GFp` is not bound by `mu` or `nu`, and is no state parameter
        WF(ack) => F req ~ Invalid f:1:1: the model has no action `WF`, and it looks like an operator or a constant
        G !Fail ~ accepted
        F TRUE ~ Invalid f:1:3: the model has no action `TRUE`, and it looks like an operator or a constant
        forall b: Bool. G b ~ Invalid f:1:19: `b` is data: write `val(b)`
        map bad: Nat -> Bool; form G bad(1); ~ Invalid f:1:30: `bad` is data: write `val(bad(1))`
        nu Z. A[G Z] ~ Invalid f:1:11: `Z` is bound outside this path formula
        nu Z. E[req U <true>Z] ~ Invalid f:1:21: `Z` is bound outside this path formula
        nu Z. (Z <-> p) ~ Invalid f:1:8: not monotone
        nu G(b: Bool = true). A[[]p] ~ Invalid f:1:26: `G` is a fixpoint here
        [req]F ack ~ Invalid f:1:6: `F ack` is about a path, but a state formula belongs here: put it in `A[…]`
        G {req.ack} ~ Invalid f:1:4: `{…}` applies to single actions
    ";
    refusals(&mixed(), "", table);
}

#[test]
fn an_action_with_the_name_of_an_operator_is_not_taken_for_one() {
    let table = r#"
        G !E(msg) ~ Invalid f:1:6: this may be an operand, or part of the action "E(msg)"
        G !F(get(1)) ~ Invalid f:1:6: this may be an operand, or part of the action "F(get(1))"
        F GX(true) ~ Invalid f:1:6: this may be an operand, or part of the action "GX(true)"
        G !{E(msg)} && F {msg} && G(msg => X other) ~ accepted
    "#;
    let model = model("0 E(msg) 0; 0 msg 0; 0 F(get(1)) 0; 0 GX(true) 0; 0 other 0; 0 Go(other) 0");
    refusals(&model, "", table);
}

#[test]
fn the_habits_of_other_languages_are_refused() {
    let table = r#"
        not p ~ Invalid f:1:5: expected an operator or the end of the formula, found `p`
        G not(p) ~ Invalid f:1:3: the model has no action `not`
        AG(not(p)) ~ Invalid f:1:4: `not` is not bound
        [not req]false ~ Invalid f:1:6: expected `]`, found `req`
        AG ~p ~ Invalid f:1:4: expected a formula, found `~`
        G(p and p) ~ Invalid f:1:5: expected `)`, found `and`
        <req or ack>true ~ Invalid f:1:6: expected `>`, found `or`
        AG !(pc == crit) ~ Invalid f:1:9: expected `)`, found `==`
        G(pc = crit -> F ack) ~ Invalid f:1:6: expected `)`, found `=`
        EF(n < 3 + 1 && p) ~ Invalid f:1:6: expected `)`, found `<`
        [true*.'PUT.*']false ~ Invalid f:1:8: expected an action, or a label in double quotes, found `'`
        [req]false; [ack]false ~ Invalid f:1:11: expected an operator or the end of the formula, found `;`
    "#;
    refusals(&mixed(), "", table);
    for two in [
        "AG p\n<req>true",
        "G p\n% second\n  F ack",
        "[req]false\n[ack]false",
    ] {
        let error = refusal(&mixed(), two, "");
        assert!(error.contains("or the end of the formula"), "{error}");
    }
}

#[test]
fn an_action_or_a_path_formula_in_ctl_is_refused() {
    let table = "
        AG(req => AF ack) ~ Invalid f:1:4: `req` is not bound
        AG !req ~ Invalid f:1:5: `req` is not bound
        EF(req && EF ack) ~ Invalid f:1:4: `req` is not bound
        AG EF ack ~ Invalid f:1:7: `ack` is not bound
        AF AG ack ~ Invalid f:1:7: `ack` is not bound
        AG(AX req || AX ack) ~ Invalid f:1:7: `req` is not bound
        !AF ack ~ Invalid f:1:5: `ack` is not bound
        forall i: Nat. AG(get(i) => AF ack) ~ Invalid f:1:19: `get` is not bound
        exists i: Nat. AF get(i) ~ Invalid f:1:19: `get` is not bound
        [req]AF ack ~ Invalid f:1:9: `ack` is not bound
        G(req -> AF ack) ~ Invalid f:1:13: `ack` is not bound
        F AG ack ~ Invalid f:1:6: `ack` is not bound
        AG F p ~ Invalid f:1:4: `F p` is about a path
    ";
    refusals(&mixed(), "", table);
}

#[test]
fn like_matches_the_whole_text_of_a_label() {
    let table = r#"
        yes <like "PUT !*">true
        yes <like "*">true && <like "**">true
        yes <like "coin/*">true && <like "*/tea">true && <like "c*n*t*a">true
        yes <like "aba">true && <like "ab*a">true && <like "a*ba">true
        no <like "ab*ba">true
        no <like "PUT">true || <like "*coin">true || <like "put*">true
        no <like "PUT.*">true || <like "PUT !?">true || <like "">true
        no <like "*tea*coin*">true
        yes <like "*""hi""*">true
        yes [like "*a*" && !like "*/*" && !like "s*"]<done>true
    "#;
    let text = "des (0,5,2)\n(0,\"PUT !3\",0)\n(0,\"coin/tea\",0)\n(0,aba,1)\n(0,\"say \"hi\" x\",0)\n(1,done,1)";
    verdicts(&Model::read("model", text.as_bytes()).unwrap(), "", table);
    verdicts(
        &model("0 a 0"),
        "",
        "yes <a>true <-> [b]false\nno <a>true <-> <b>true\nyes !(<a>true <-> false)",
    );
}

#[test]
fn a_built_in_function_on_a_path_is_no_action_without_braces() {
    let model = super::model("0 pick(x) 0");
    for data in ["", "sort Unused;"] {
        assert!(super::core(&model, "F {pick(x)}", data).is_ok());
        for formula in ["F pick(x)", "G !head(flag)", "G !if(b, bb, bb)"] {
            let error = super::refusal(&model, formula, data);
            assert!(error.contains("is data: write `val("), "{error}");
        }
    }
}
