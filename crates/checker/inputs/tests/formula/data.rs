//! Expressions, declarations and parameters.

use super::{judge, model, parse, refusals, rows, verdicts};
use mucert_inputs::StateId;
use mucert_inputs::formula::Exploration;

const DATA: &str = "
    sort Colour = struct red | green?is_green | blue;
         Shape = struct dot | line(length: Nat)?is_line | box(width: Pos, length: Nat) | dot(Bool);
         Other = struct none | blue | red; Size = Count; Count = Nat;
         Mixed = struct plain | listed(items: List(Nat));
    map  N: Pos; other: Nat -> Nat; fac: Size -> Pos; area: Shape -> Nat; same: Int # Int -> Bool;
         kind: Bool -> Nat; kind: Colour -> Nat; kind: Nat # Nat -> Nat; max: Colour # Colour -> Colour;
         sign: Int -> Int; wrong: Nat -> Nat; clash: Nat -> Nat; stuck: Nat; both: Nat; both: Bool;
         loose, total, first, ghost: Nat -> Nat; queue: List(Nat); sum: Shape -> Nat;
    var  n, m: Nat; p: Pos; i: Int; b: Bool; c, d: Colour;
    eqn  N = 3; other(0) = 1; other(1) = 0; other(N) = 7;
         fac(0) = 1; n > 0 -> fac(n) = n * fac(Int2Nat(n - 1));
         area(line(n)) = 0; area(box(p, n)) = p * n; area(dot) = 1; area(dot(b)) = 2;
         same(i, i) = true;
         kind(b) = 1; kind(c) = 2; kind(m, n) = 10 * m + n; kind(n, n) = 11 * n;
         max(c, d) = if(c == green, c, d);
         sign(p) = 1; sign(0) = 0; i < 0 -> sign(i) = -1;
         wrong(n) = n - 1; clash(0) = 1; clash(n) = 2; both = 1; both = true;
         loose(n + 1) = n; total(0) = 0; total(p) = #[p]; first(n) = head(n); ghost(n) = spook;
         length(dot) = 9; undeclared = 1; none = red;
";

#[test]
fn expressions_have_their_values() {
    let table = "
        2 + 3 == 5 && 2 - 3 == -1 && 2 * 3 == 6 && -(2 - 5) == 3
        7 div 2 == 3 && -7 div 2 == -4 && 7 mod 4 == 3 && -7 mod 4 == 1 && 7 div 1 == 7 && 7 mod 1 == 0
        min(2, 3) == 2 && max(2, 3) == 3 && abs(-2) == 2 && succ(2) == 3 && pred(0) == -1
        exp(2, 10) == 1024 && sqrt(17) == 4 && 9223372036854775807 > 0
        Int2Nat(0) + Nat2Int(1) + Int2Pos(1) + Nat2Pos(2) + Pos2Nat(3) + Pos2Int(4) == 11
        1 < 2 && !(2 < 2) && 2 <= 2 && !(3 <= 2) && 3 > 2 && !(2 > 2) && 2 >= 2 && !(1 >= 2)
        1 != 2 && !(1 != 1) && !(1 == 2) && false < true && (true || false) == !false
        (false => false) == true && (true => false) == false && (true && false) == false
        if(1 < 2, 3, 1 div 0) == 3 && if(1 > 2, 1 div 0, 4) == 4
        !(false && 1 div 0 == 0) && !(1 div 0 == 0 && false) && (stuck == 0 || true)
        true || 1 == true
        (exists b: Bool. b) == !(forall b: Bool. b)
        red < green && green < blue && !(green < red) && green != blue && green <= green
        line(1) < line(2) && line(9) < box(1, 0) && box(1, 5) < box(2, 0) && box(2, 0) < box(2, 1)
        !(box(1, 0) < line(9)) && !(box(2, 0) < box(1, 5)) && dot < dot(false)
        is_green(green) && !is_green(red) && is_line(line(0)) && !is_line(dot)
        length(line(4)) == 4 && length(box(5, 6)) == 6 && width(box(5, 6)) == 5 && length(dot) == 9
        N == 3 && other(0) == 1 && other(1) == 0 && other(3) == 7 && fac(5) == 120
        area(line(4)) == 0 && area(box(2, 3)) == 6 && area(dot) == 1 && area(dot(true)) == 2
        same(-1, -1) && kind(true) == 1 && kind(green) == 2 && kind(1, 2) == 12 && kind(2, 2) == 22
        max(green, red) == green && max(1, 2) == 2
        sign(5) == 1 && sign(0) == 0 && sign(-5) == -1 && total(0) == 0 && total(1) == 1 && plain == plain
    ";
    for row in rows(table) {
        assert!(
            super::holds(&model(""), &format!("val({row})"), DATA),
            "{row}"
        );
    }
}

#[test]
fn what_has_no_value_is_refused() {
    let table = "
        val(9223372036854775807 + 1 > 0) ~ Unsupported f:1:5: `9223372036854775807 + 1` has no value: it is undefined, or overflows 64 bits
        val(9223372036854775808 > 0) ~ Unsupported f:1:5: overflow: numbers have 64 bits
        val(exp(2, 63) > 0) ~ Unsupported f:1:5: `exp(2, 63)` has no value
        val(1 div 0 > 0 && true) ~ Unsupported f:1:5: `1 div 0` has no value
        val(1 div -1 > 0) ~ Unsupported f:1:5: `1 div -1` has no value
        val(1 mod 0 > 0) ~ Unsupported f:1:5: `1 mod 0` has no value
        val(Int2Nat(-1) > 0) ~ Unsupported f:1:5: `Int2Nat(-1)` has no value
        val(Nat2Pos(0) > 0) ~ Unsupported f:1:5: `Nat2Pos(0)` has no value
        <a(1 div 0) || a>true ~ Unsupported f:1:4: `1 div 0` has no value
        val(1 == true) ~ Invalid f:1:5: the sorts do not fit in `1 == true`
        val(1 == true && false) ~ Invalid f:1:5: the sorts do not fit
        val(green == dot) ~ Invalid f:1:5: the sorts do not fit in `green == dot`
        val(1 + true > 0) ~ Invalid f:1:5: the sorts do not fit in `1 + true`
        val(-true) ~ Invalid f:1:5: the sorts do not fit in `-true`
        val(min(1) > 0) ~ Invalid f:1:5: the sorts do not fit in `min(1)`
        val(if(true, 1)) ~ Invalid f:1:5: the sorts do not fit in `if(true, 1)`
        val(other(true) > 0) ~ Invalid f:1:5: the sorts do not fit in `other(true)`
        <a(other(1, 2))>true ~ Invalid f:1:4: the sorts do not fit in `other(1, 2)`
        <a(M + 1)>true ~ Invalid f:1:4: `M` is not declared, nor a state parameter
        <a(succ(M))>true ~ Invalid f:1:4: the sorts do not fit in `succ(M)`; `M` is not declared: give the specification that declares it with `--data SPEC`
        <a(M == 1)>true ~ Invalid f:1:4: `M` is not declared
        <a(M < K)>true ~ Invalid f:1:4: `M` is not declared
        val(red < blue) ~ Invalid f:1:5: `red` and `blue` have no order
        val(1) ~ Invalid f:1:5: `1` is not of sort Bool
        val(!N) ~ Invalid f:1:5: the sorts do not fit in `!3`
        val(other(2) == 0) ~ Unsupported f:1:5: `other(2)` has no value: no declaration or equation covers it
        val(other(-1) == 0) ~ Unsupported f:1:5: `other(-1)` has no value
        val(same(1, 2)) ~ Unsupported f:1:5: `same(1, 2)` has no value
        val(width(line(1)) == 0) ~ Unsupported f:1:5: `width(line(1))` has no value
        val(box(0, 0) == dot) ~ Unsupported f:1:5: `box(0, 0)` has no value
        val(wrong(0) == 0) ~ Unsupported f:1:5: `wrong(0)` is -1, which is not of sort Nat
        val(clash(0) == 1) ~ Invalid f:1:5: `clash(0)` is ambiguous: its declarations and equations give both 1 and 2
        val(none == none) ~ Invalid f:1:5: `none` is ambiguous
        val(both) ~ Invalid f:1:5: `both` is
        val(loose(1) == 0) ~ Unsupported f:1:5: `loose(1)` has no value
        val(first(1) == 1) ~ Invalid d:19:70: the sorts do not fit in `head(n)`
        val(ghost(1) == 1) ~ Invalid d:19:90: `spook` is not declared by `map`, `cons` or `struct`
        <a(undeclared)>true ~ Invalid f:1:4: `undeclared` is not declared by `map`, `cons` or `struct`
        nu X(n: Nat = -1). true ~ Unsupported f:1:15: `-1` is -1, which is not of sort Nat
        nu X(n: Pos = 1). X(n - 1) ~ Unsupported f:1:21: `n - 1` is 0, which is not of sort Pos
        nu X(n: Int = true). true ~ Invalid f:1:15: `true` is true, which is not of sort Int
        nu X(b: Bool = 0). true ~ Invalid f:1:16: `0` is 0, which is not of sort Bool
        nu X(s: Shape = green). true ~ Invalid f:1:17: `green` is green, which is not of sort Shape
    ";
    refusals(&model("0 a 0; 0 b 0"), DATA, table);
}

#[test]
fn fixpoints_take_parameters() {
    let table = "
        yes mu X(n: Nat = 0). val(n == 3) || val(n < 3) && <a>X(n + 1)
        no  mu X(n: Nat = 0). <a>X((n + 1) mod 3)
        yes nu X(n: Nat = 3). val(n > 0) => X(n - 1)
        yes nu X(n: Nat = 3). X(n - 1) || val(n == 0)
        yes nu X(n: Nat = 0). [typo]X(n + 1)
        yes nu X(c: Bool = true, b: Bool = false). val(c != b) && [a]X(b, c)
        no  nu X(b: Bool = true). val(b) && nu Y. [a]Y && [a]X(!b)
        yes forall n: Bool. nu X(n: Bool = !n, m: Bool = n). val(n != m) && X(n, m)
        yes forall b: Bool. nu X(c: Bool = b). val(b == c) && forall b: Bool. [a]X(c)
        yes forall b: Bool. nu X(c: Bool = b). val(b == c) && nu Y(d: Bool = c). [a*](Y(d) && X(d))
    ";
    verdicts(&model("0 a 0"), "", table);
}

#[test]
fn a_parameter_may_be_bounded_by_the_model_alone() {
    let model = model("0 up 70; 70 up 2; 2 down 70; 70 down 0; 3 down 3");
    let formula = "nu X(n: Nat = 0). [up]X(n + 1) && [down]X(n - 1) && val(n <= 2)";
    assert!(super::holds(&model, formula, ""));
    assert!(!super::holds(&model, &formula.replace("<= 2", "<= 1"), ""));
    let all = parse(formula, "")
        .unwrap()
        .instantiate(&model, Exploration::Guided { all_states: true });
    assert!(all.unwrap_err().to_string().contains("not of sort Nat"));
}

#[test]
fn guided_exploration_starts_from_every_claimed_state() {
    let text =
        "des (2,4,200)\n(0,\"a(0)\",1)\n(2,\"a(1)\",0)\n(199,\"a(5)\",2)\n(130,\"a(1)\",199)";
    let model = mucert_inputs::Model::read("m", text.as_bytes()).unwrap();
    // The last operand has no value, but no state reaches it.
    let formula = "(nu X(sum: Nat = 0). val(sum < 7) && forall i: Nat. [a(i)]X(sum + i)) \
                   && [true.true.true.true.true]val(1 div 0 == 0)";
    let property = parse(formula, "").unwrap();
    let core = property
        .instantiate(&model, Exploration::Guided { all_states: true })
        .unwrap();
    let states = [0, 2, 199, 130].map(StateId);
    assert_eq!(
        judge::holds(&core, &model, &states),
        [true, true, true, false]
    );
    let fewer = property
        .instantiate(&model, Exploration::Guided { all_states: false })
        .unwrap();
    assert_eq!(judge::holds(&fewer, &model, &[StateId(2)]), [true]);
    assert!(fewer.nodes().len() < core.nodes().len());
}

#[test]
fn a_cons_counts_under_any_name_of_its_sort() {
    let data = "sort D = struct w | v; E = F; F = (D); G = struct g; H = List(G);
                     K = struct k; ToK = Nat -> Also; Also = K;
                cons u: Nat -> E; h: H; more: ToK;";
    let table = "
        no  forall x: D. [d(x)]false
        no  forall x: E. [d(x)]false
        yes forall x: G. [d(x)]false
        no  forall x: K. val(x == k)
    ";
    let model = model("0 d(u(1)) 1");
    verdicts(&model, data, table);
    let table = "forall x: H. true ~ Unsupported d:3:38: constructors of built-in sorts";
    refusals(&model, data, table);
}

#[test]
fn an_overload_is_chosen_by_the_sorts_of_its_arguments() {
    let data = "map f, g, h: Nat -> Nat; f, k: Int -> Nat; g: Real -> Nat; k: Nat -> Nat;
                    h: List(Nat) -> Nat; h: Nat # Nat -> Nat; r: Real -> Nat;
                    e: Nat -> Nat; e: Int -> Int; c: Nat; c: Nat -> Nat;
                var n: Nat; i: Int; x: Real; l: List(Nat);
                eqn f(n) = 0; f(i) = 1 + f(abs(i)); g(n) = 0; g(x) = floor(x / 2); h(n) = 0;
                    h(l) = #l; k(i) = 0; r(x) = 0; e(n) = 0; e(i) = -1; c = 4; c(n) = n;";
    let table = "
        yes val(f(1) == 0 && f(0) == 0 && f(-1) == 1 && f(2 - 1) == 1 && f(abs(2 - 1)) == 0)
        yes val(f(1 + 1) + f(2 * 2) + f(3 div 2) + f(-3 mod 2) + f(pred(1)) + f(max(-1, 0)) == 0)
        yes val(f(min(1, 2 - 1)) + f(pred(0 + 0)) + f((0 - 0) div 1) + f(succ(0 - 0)) == 4)
        yes val(f(if(true, 1, 0)) == 0 && f(if(true, 1, -1)) == 1 && f(head([1, -1])) == 1)
        yes forall i: Int. [a(i)]val(f(i) == 1)
        yes val(g(1) == 0 && h(1) == 0 && h([7, 7]) == 2 && k(-1) == 0 && e(-1) == -1)
        yes val(c == 4 && c(c + 1) == 5)
    ";
    let model = model("0 a(1) 0");
    verdicts(&model, data, table);
    let table = "
        val(k(1) == 0) ~ Unsupported f:1:5: `k(1)` has no value
        val(g(-1) == 0) ~ Unsupported f:1:5: reals are not supported
        val(r(1) == 0) ~ Unsupported f:1:5: reals are not supported
        val(e(1) == 0) ~ Invalid f:1:5: `e(1)` is ambiguous
    ";
    refusals(&model, data, table);
}

#[test]
fn an_equation_belongs_to_the_function_on_its_left_side() {
    let data =
        "sort T = struct l(Nat) | r(Nat); map f, g, h, k, c, w: Nat; side: T -> Nat; var n: Nat;
                eqn (c whr c = 1 end) > 0 -> f = 1; g(k) = 1; (h) = 2; k = 3;
                    side(l(n)) = n; side(r(n)) = n + 10; c = if(true, 4, [f -> g] -> f);
                    b whr b = true end -> w = 5;";
    let table = "
        val(g == 1) ~ Invalid d:2:53: no declaration of `g` fits this equation
        val(c == 4) ~ Invalid d:3:77: expected `]`
    ";
    refusals(&model(""), data, table);
    let row =
        "yes val(f == 1 && h == 2 && k == 3 && w == 5 && side(l(1)) == 1 && side(r(1)) == 11)";
    verdicts(&model(""), data, row);
}

#[test]
fn a_sort_has_no_boolean_operators() {
    refusals(
        &model(""),
        "",
        "forall x: Bool || Nat. true ~ Invalid f:1:16: expected `.`",
    );
}

#[test]
fn the_equations_of_another_overload_are_no_reason_to_refuse() {
    let data = "
        sort Frame = struct data(Nat); L; cons nil: L;
        map empty: List(Nat); size: Bool -> Nat; size: List(Nat) -> Nat; size: L -> Nat;
            ok: Nat -> Bool; ok: Frame -> Bool;
        var n: Nat;
        eqn size(empty) = 0; size(nil) = 0; size(true) = 1; ok(n) = n < 2; ok(data(n)) = ok(n);";
    let table = "
        yes val(size(true) == 1 && ok(data(1)) && !ok(data(2)))
        yes forall i: Nat. val(ok(i)) => <r(i)>true
        no forall i: Nat. val(ok(i)) => [r(i)]val(i < 1)
    ";
    verdicts(&model("0 r(0) 0; 0 r(1) 0"), data, table);
}

#[test]
fn a_structured_parameter_that_only_the_model_bounds_is_decided() {
    let data = "sort Stack = struct empty | push(top: Nat, rest: Stack);";
    let table = "
        yes nu X(q: Stack = empty). [put]X(push(1, q)) && [get](val(q != empty) && X(rest(q)))
        no nu X(q: Stack = empty). [put]X(push(1, q)) && [get](val(q == empty) && X(q))
    ";
    verdicts(&model("0 put 1; 1 get 0"), data, table);
}
