//! Whatever could bear on a verdict has the meaning that mCRL2 gives it, or is refused.

use super::{core, model, refusals, rows, verdicts};

#[test]
fn boolean_data_needs_no_val_in_an_action_formula() {
    let data = "
        sort D = struct d1 | d2?is_two; M = struct m(ok: Bool); Test = D -> Bool;
        map bad: Test; on: Bool; full: Nat -> Bool; ready: D -> Bool; size: Nat; idle: Bool;
        var n: Nat; eqn bad(d1) = false; bad(d2) = true; on = true; full(n) = n > 1;
        act send: D; ready: Nat; idle;";
    let model = model(
        "0 send(d1) 0; 0 send(d2) 0; 0 full(1) 0; 0 ready(1) 0; 0 size 0; 0 b 0; 0 head(1) 0",
    );
    let table = "
        no  [exists d: D. send(d) && bad(d)]false
        yes [exists d: D. send(d) && bad(d) && !is_two(d)]false
        yes <send(d1) && on>true && [send(d1) && ok(m(false))]false
        yes forall c: Bool. <send(d1) && c>true => val(c)
        yes exists f: D -> Bool. <send(d1) && f(d1)>true
        yes <send(d1) && if(on, true, false) && rhead([true])>true
        yes <ready(1)>true && <size>true && <head(1)>true && [size && send(d1)]false
        yes forall b: Nat. <b>true
        yes [on|on]false
    ";
    verdicts(&model, data, table);
    let table = "
        [full(1)]false ~ Invalid f:1:2: `full` may be both data and an action
        [idle]false ~ Invalid f:1:2: `idle` may be both data and an action
        forall b: Bool. [b]false ~ Invalid f:1:18: `b` may be both data and an action
        [bad(1)]false ~ Invalid f:1:2: the sorts do not fit
        [!exists c: Bool. send(d1) && c]false ~ Invalid f:1:31: `c` is out of scope
    ";
    refusals(&model, data, table);
}

#[test]
fn nil_is_the_empty_path_only_if_it_is_nothing_else() {
    let refused = "[nil.a]false ~ Invalid f:1:2: `nil` is the empty path, but here it is an action";
    refusals(&model("0 nil 1; 1 a 0"), "", refused);
    refusals(&model("0 a 0"), "act nil;", refused);
    refusals(&model("0 a 0"), "map nil: Bool;", refused);
    verdicts(
        &model("0 a 0; 0 nil(1) 0"),
        "sort L = struct nil;",
        "no [nil.a]false",
    );
    verdicts(&model("0 nil 1; 1 a 0"), "", r#"no ["nil".a]false"#);
}

#[test]
fn a_label_is_evaluated_and_is_refused_where_its_value_is_not_known() {
    let data = "sort M = struct ack | data(number: Nat); D; map N, c: Nat; e1, e2: D; eqn N = 3;";
    let model = model(
        "0 a(1 + 1) 0; 0 a(N) 0; 0 a(number(data(4))) 0; 0 b(number(ack)) 0; 0 k(Int2Nat(-1)) 0;
         0 u(c) 0; 0 v(e1) 0; 0 w(x - y) 0; 0 m(data(c)) 0; 0 s({ x: Nat | @not_(f)(x) }) 0;
         0 r(1 / 2) 0; 0 r(-1 / 2) 0; 0 r(1.5) 0; 0 r(door.1) 0; 0 r(5%3) 0; 0 r(a b) 0; 0 q(4 / 2) 0;
         0 late @ 2 0; 0 timed(1)|go @ 1 0; 0 o(count(1)) 0; 0 o(pick(x)) 0",
    );
    let table = "
        yes <a(2)>true && <a(3)>true && <a(N + 1)>true && (forall n: Nat. [a(n)]val(n in [2, 3, 4]))
        yes <u(c)>true && <v(e1)>true && [u(ack) || m(ack) || b(true)]false
        no  forall n: Nat. [b(n)]false
        no  [exists n: Nat. k(n)]false
        yes [exists n: Int. r(n)]false && <true>true && [timed(1) || go || late(1)]false
        yes <o(count(1))>true && <o(pick(x))>true
    ";
    verdicts(&model, data, table);
    let table = r#"
        [b(0)]false ~ Unsupported f:1:2: `b(0)` may or may not be the label "b(number(ack))": that needs the value of `number(ack)`
        [k(0)]false ~ Unsupported f:1:2: `k(0)` may or may not be the label "k(Int2Nat(-1))"
        [u(1)]false ~ Unsupported f:1:2: `u(1)` may or may not be the label "u(c)"
        [v(e2)]false ~ Unsupported f:1:2: `v(e2)` may or may not be the label "v(e1)"
        [m(data(1))]false ~ Unsupported f:1:2: `m(data(1))` may or may not be
        [s({})]false ~ Unsupported f:1:2: `s({})` may or may not be
        [w(other)]false ~ Unsupported f:1:2: `w(other)` may or may not be the label "w(x - y)"
        [q(2)]false ~ Unsupported f:1:2: `q(2)` may or may not be
        exists n: Int. <w(n)>true ~ Unsupported f:1:17: `w(n)` meets `x - y`, which may or may not be of sort Int
        exists n: Pos. <u(n)>true ~ Unsupported f:1:17: `u(n)` meets `c`, which may or may not be of sort Pos
        [true*.late]false ~ Unsupported f:1:8: timed models are not supported: this may be about the label "late @ 2"
        [go|timed(2)]false ~ Unsupported f:1:2: timed models are not supported
    "#;
    refusals(&model, data, table);
}

#[test]
fn a_value_with_an_internal_function_of_mcrl2_is_not_known_however_it_is_spaced() {
    let formula = "forall s: Set(Nat). [a(s)]false";
    for value in ["{@c0}", "{1,@c0}", "{ x: Nat | !@false_(x) }", "[@c0]"] {
        let refusal = format!("{formula} ~ Unsupported f:1:22: `a(s)` meets `{value}`");
        refusals(&model(&format!("0 a({value}) 0")), "", &refusal);
    }
    verdicts(&model("0 a(me@home) 0"), "", &format!("yes {formula}"));
}

#[test]
fn a_name_in_a_label_that_no_declaration_explains_gets_a_warning() {
    let model =
        model("0 tx(1) 0; 0 tx(lim) 0; 0 p(c(1)) 0; 0 p(c(lim)) 0; 0 l([1]) 0; 0 l([lim]) 0");
    let table = r#"
        forall n: Nat. [tx(n)]false ~ - ~ `tx(n)` is taken not to match the label "tx(lim)", but no declaration tells whether `lim` is of sort Nat
        [tx(1)]false ~ - ~ whether `lim` is of sort Pos
        exists n: Nat. <p(c(n))>true ~ - ~ the label "p(c(lim))"
        exists x: C. <p(x)>true ~ sort C = struct c(Nat); ~ whether `lim` is of sort Nat
        exists x: List(Nat). <l(x)>true ~ - ~ the label "l([lim])"
        forall n: Nat. [tx(n)]false ~ sort L = struct lim; ~ -
        forall n: Nat. [tx(n)]false ~ map lim: Nat; eqn lim = 2; ~ -
        <tx(lim)>true && <p(c(lim))>true ~ - ~ -
    "#;
    for row in rows(table) {
        let [formula, data, expected] = row.split(" ~ ").collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        let warnings = core(&model, formula, data.trim_matches('-'))
            .unwrap()
            .warnings()
            .concat();
        assert!(
            if expected == "-" {
                warnings.is_empty()
            } else {
                warnings.contains(expected)
            },
            "{row}\n{warnings}"
        );
    }
}

#[test]
fn an_equation_about_what_is_built_in_is_honoured_or_refused() {
    let sorts = "sort S = struct s1 | s2; M = struct m(Nat); Also = S; Other = struct o; D;
                 map c1, c2: D; f: S -> S; g: D -> Nat; var i, j: Nat; x, y: Also; b: Bool; r: Real; eqn ";
    let table = "
        s1 == s2 = true; ~ [a(s2)]false ~ Unsupported d:2:106: the equation for `s1 == s2` contradicts
        s1 == s2 = true; ~ [b(m(1))]false ~ accepted
        s1 == s2 = false; x == x = true; ~ [a(s2)]false ~ accepted
        x != y = false; ~ forall z: S. <a(z)>true ~ Unsupported d:2:106: the equation for `x != y` contradicts
        x != y = false; ~ [b(o)]false ~ accepted
        s2 < s1 = true; ~ val(s1 < s2) ~ Unsupported d:2:106: the equation for `s2 < s1` contradicts
        m(i) == m(j) = i == j; ~ [a(m(2))]false ~ accepted
        m(i) == m(j) = i mod 2 == j mod 2; ~ [a(m(2))]false ~ Unsupported d:2:106: the equation for `m(i) == m(j)` may contradict
        b && true = false; ~ val(true) ~ Unsupported d:2:106: the equation for `b && true` contradicts
        if(b, i, j) = i; ~ val(if(true, 1, 2) == 1) ~ Unsupported d:2:106: the equation for `if(b, i, j)` contradicts
        [1] = [2]; ~ val(true) ~ Unsupported d:2:106: the equation for `[1]` contradicts
        1 = 2; ~ val(true) ~ Unsupported d:2:106: the equation for `1` contradicts
        1 = 2; ~ <a>true ~ accepted
        2 + 2 = 5; ~ val(2 + 2 == 4) ~ Invalid f:1:5: `2 + 2` is ambiguous
        max(i, 1) = 0; ~ val(max(2, 1) == 2) ~ Invalid f:1:5: `max(2, 1)` is ambiguous
        i + 0 = i; (i + j) - j = i; r == 1 = false; ~ val(2 + 0 == 2) ~ accepted
        Int2Nat(-1) = 0; ~ val(Int2Nat(-1) == 0) ~ accepted
        c1 == c2 = false; g(c1) = 1; g(c2) = 2; ~ val(g(c2) == 2) ~ accepted
        s2 = s1; ~ forall z: S. <a(z)>true ~ Unsupported f:1:8: the values of `S` are not known: its constructor `s2` has an equation
        s2 = s1; ~ <a(s2)>true ~ Invalid f:1:4: `s2` is ambiguous
        s1 = s2; ~ <a(s2)>true ~ Unsupported f:1:2: `a(s2)` may or may not be the label
        f(s1) = s2; f(f(x)) = x; ~ val(f(s1) == s2) ~ accepted
        f(s1) = s2; f(f(x)) = x; ~ val(f(s2) == s1) ~ Unsupported f:1:5: `f(s2)` has no value
        f(s1) = s2; f(typo) = s1; ~ val(f(s1) == s2) ~ Invalid d:2:120: `typo` is not declared
        f(x) = if(1 / 2 < 1, s1, s2); f(s1) = s2; ~ val(f(s1) == s2) ~ Unsupported d:2:116: reals
    ";
    let model = model("0 a(s1) 0");
    for row in rows(table) {
        let (equations, row) = row.split_once(" ~ ").unwrap();
        refusals(&model, &format!("{sorts}{equations}"), row);
    }
}

#[test]
fn constructors_of_one_name_are_told_apart_by_their_arguments() {
    let data = "sort A = struct c(Nat) | w(Nat) | w(Bool); B = struct b | c(Bool);
                     S = struct d(Nat); T = struct d(Nat); U = struct d(Nat) | u;
                     V = struct v(S) | v(U);";
    let table = "
        yes val(c(1) < c(2) && b < c(true) && c(1) < w(0) && w(5) < w(false))
        yes exists x: A. <tx(x)>val(x == w(true))
        yes exists x: S, y: T. val(x == y)
    ";
    let model = model("0 tx(w(true)) 0");
    verdicts(&model, data, table);
    let table = "exists x: S, y: U. val(v(x) == v(y)) ~ Unsupported f:1:24: cannot decide";
    refusals(&model, data, table);
}
