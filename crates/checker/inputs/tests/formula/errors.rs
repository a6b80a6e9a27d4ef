//! Text that cannot be read, and names that mean nothing.

use super::{counter, model, parse, refusal, refusals};

#[test]
fn an_error_shows_its_place() {
    let error = parse("% first line\n  true &&\n\t⟨a)true", "").unwrap_err();
    let expected = "f:3:4: expected `>`, found `)`\n  |  ⟨a)true\n  |    ^";
    assert_eq!(error.to_string(), expected);
}

#[test]
fn syntax_errors_say_what_was_expected() {
    let table = r#"
        % nothing ~ Invalid f:1:10: expected a formula, found the end of the text
        true false ~ Invalid f:1:6: expected an operator or the end of the formula, found `false`
        true; ~ Invalid f:1:5: expected an operator or the end of the formula, found `;`
        (true ~ Invalid f:1:6: expected `)`, found the end of the text
        val(true & true) ~ Invalid f:1:10: expected `)`, found `&`
        <a -> b>true ~ Invalid f:1:4: expected `>`, found `->`
        val(1 = 1) ~ Invalid f:1:7: expected `)`, found `=`
        val() ~ Invalid f:1:5: expected a data expression, found `)`
        <,>true ~ Invalid f:1:2: expected an action, or a label in double quotes, found `,`
        <"a>true ~ Invalid f:1:2: expected an action, or a label in double quotes, found a quote that is not closed on its line
        <a|true>true ~ Invalid f:1:4: expected a name, found `true`
        mu 1. true ~ Invalid f:1:4: expected a name, found `1`
        mu X(n: Nat). true ~ Invalid f:1:12: expected `=`, found `)`
        E[p q] ~ Invalid f:1:5: expected `]`, found `q`
        <!(a.b)>true ~ Invalid f:1:4: `!` applies to single actions, not to paths
        <a* && b>true ~ Invalid f:1:2: `&&` applies to single actions, not to paths
        <exists b: Bool. nil>true ~ Invalid f:1:18: `exists` applies to single actions
        sort D; ~ Invalid f:1:1: expected one section `form …;`
        form true; form true; ~ Invalid f:1:1: expected one section `form …;`
        form true true; ~ Invalid f:1:11: expected `;`, found `true`
        map N: Nat Nat; form val(N); ~ Invalid f:1:12: expected `;`, found `Nat`
        var n: Nat n; eqn N = 1; form val(N); ~ Invalid f:1:12: expected `;`, found `n`
        act a eqn N = 1; form true; ~ Invalid f:1:7: expected `;`, found `eqn`
        sort D; D = Nat; form exists d: D. true; ~ Invalid f:1:23: the sort `D` is declared in two ways
    "#;
    refusals(&model(""), "", table);
    assert!(refusal(&model(""), "<\"a\n\">true", "").starts_with("Invalid f:1:2: "));
    let swapped = refusal(&model(""), "true", "des (0,0,1)");
    assert!(swapped.starts_with("Invalid d:1:1: expected a section of an mCRL2 specification"));
}

#[test]
fn variables_must_be_bound_and_monotone() {
    let table = "
        mu X. !X ~ Invalid f:1:8: not monotone: `X` must stand under an even number of negations
        !nu X. (X => true) ~ Invalid f:1:9: not monotone: `X`
        mu X. !AG X ~ Invalid f:1:11: not monotone: `X`
        mu X(b: Bool = true). X ~ Invalid f:1:23: `X` takes 1 argument(s), not 0
        <a>Y ~ Invalid f:1:4: `Y` is not bound by `mu` or `nu`, and is no state parameter
        (mu X. X) && X ~ Invalid f:1:14: `X` is not bound
        send(1) ~ Invalid f:1:1: `send` is not bound by `mu` or `nu`, and is no state parameter
        forall b: Bool. b ~ Invalid f:1:17: `b` is data: write `val(b)`
        <a>nu X. true && X ~ Invalid f:1:18: `X` is out of scope: as in mCRL2, `nu X` ends before `&&`, where textbooks let it run on: write `(nu X. … && …)` to include what follows, or `(nu X. …) && …`
        [a]forall b, c: Bool. true || [a(c)]false ~ Invalid f:1:34: `c` is out of scope: as in mCRL2, `forall b` ends before `||`
        forall d: D. true ~ Invalid f:1:11: the sort `D` is not declared: give the specification that declares it with `--data SPEC`
        false && val(N > 0) ~ Invalid f:1:14: `N` is not declared, nor a state parameter or its value: give the specification that declares it with `--data SPEC`
        val(max == 1) ~ Invalid f:1:5: `max` is not declared
        val(head == 1) ~ Invalid f:1:5: `head` is not declared
        val(phase == idel) ~ Invalid f:1:14: `idel` is not declared
        val(count(1) == 1) ~ Invalid f:1:5: `count` is not declared
        count ~ Invalid f:1:1: `count` is not of sort Bool
        val(hidden == 0) ~ Invalid f:1:5: the model does not list the values of `hidden`
        <go(up)>true ~ Invalid f:1:5: `up` is both a state parameter and a constant
        <go(down)>val(up == 0) ~ accepted
        map count: Nat; form val(count == 0); ~ Invalid f:1:26: `count` is both a state parameter and a constant
    ";
    refusals(&counter(), "", table);
}

#[test]
fn what_is_not_supported_is_refused_by_name() {
    let table = "
        <a @ 1>true ~ Unsupported f:1:4: timed formulas are not supported
        delay ~ Unsupported f:1:1: timed formulas
        val(1) + val(2) ~ Unsupported f:1:8: quantitative formulas
        sup n: Nat. val(n) ~ Unsupported f:1:1: quantitative formulas
        val(1 / 2 < 1) ~ Unsupported f:1:5: reals
        val(1.5 < 2) ~ Unsupported f:1:5: reals
        <a(floor(1))>true ~ Unsupported f:1:4: reals
        nu X(x: Real = 1). true ~ Unsupported f:1:9: reals
        exists x: Nat -> List(Real). true ~ Unsupported f:1:11: reals
        glob g: Nat; form <a(g)>true; ~ Unsupported f:1:22: global variables
        glob g Nat; form <a(g)>true; ~ Invalid f:1:8: expected `:`
        exists x: struct a | b. true ~ Unsupported f:1:11: structured sorts that no declaration has
        exists x: Nat(Nat). true ~ Invalid f:1:11: the sort `Nat` is not declared
        sort D = struct c(Nat) | c(Int); form val(c(1)); ~ Unsupported f:1:26: constructors of one sort
    ";
    refusals(&model(""), "", table);
}

#[test]
fn an_undeclared_name_is_a_constructor_only_where_nothing_is_guessed() {
    let model = model("0 r(1) 1; 1 s(1) 0; 1 s(k) 0");
    let table = "
        [exists n: Nat. r(n).s(n)]false ~ Invalid f:1:24: `n` is out of scope here
        (forall n: Nat. [r(n)]true) && [s(n)]false ~ Invalid f:1:35: `n` is out of scope here
        (forall k: Nat. [r(k)]true) && [true.s(k)]false ~ accepted
        <r(if(N == M, 3, 1))>true ~ Invalid f:1:7: `N` is not declared
        <true.s(if(1 == 1, k, j))>true ~ accepted
    ";
    refusals(&model, "", table);
}
