//! Lists, sets, bags and functions as values.

use super::{model, refusals, rows, verdicts};

const DATA: &str = "
    sort D = struct d2 | d1 | d3; Packet = struct packet(body: List(Nat)) | none;
         Test = Nat -> Bool; Big = struct big(D, D, D); Peano; Outer = struct wrap(struct inner(v: Nat));
    cons z: Peano; s: Peano -> Peano;
    map  sum: List(Nat) -> Nat; pair: List(Nat) -> Bool; small: Test; even: Test; zero: Nat -> Nat;
         below: Nat -> Nat -> Bool; each: (Nat -> Nat) # List(Nat) -> List(Nat); evens: Set(Nat);
         empty: FSet(Nat) -> Bool; plus: Nat # Nat -> Nat; partial: Nat -> Nat; free: Nat -> Nat;
    var  n, m: Nat; l: List(Nat); f: Nat -> Nat; t, u: Peano; x: FSet(Nat);
    eqn  sum([]) = 0; sum(n |> l) = n + sum(l); pair([n, n]) = true; pair([]) = false;
         small(n) = n < 2; even = lambda k: Nat. k mod 2 == 0; zero(n) = 0; below(n)(m) = m < n;
         each(f, []) = []; each(f, n |> l) = f(n) |> each(f, l); evens = {k: Nat | even(k)};
         empty({}) = true; x != {} -> empty(x) = false; plus(n, m) = n + m; partial(0) = 0;
         z == s(t) = false; s(t) == z = false; s(t) == s(u) = t == u;
         z < s(t) = true; s(t) < z = false; s(t) < s(u) = t < u;
";

#[test]
fn the_operators_have_their_values() {
    let table = "
        1 |> [2] <| 3 == [1, 2, 3] && [1] ++ [] ++ [2] == [1, 2] && [1, 2] != [2, 1] && [1] != []
        #[] == 0 && #[4, 4] == 2 && [4, 5] . 1 == 5 && 5 in [4, 5] && !(6 in [4, 5])
        head([4, 5]) == 4 && tail([4, 5]) == [5] && rhead([4, 5]) == 5 && rtail([4, 5]) == [4]
        [] < [0] && [1] < [1, 0] && [1, 9] < [2] && [d2] < [d1] && [1] <= [1] && !([1, 0] <= [1])
        {2, 1, 2} == {1, 2} && {1} + {2} == {1, 2} && {1, 2} * {2, 3} == {2} && {1, 2} - {2, 3} == {1}
        #{1, 1, 2} == 2 && 2 in {1, 2} && !(3 in {1, 2}) && pick({3, 2}) == 2 && pick({d1, d2}) == d2
        {1} < {1, 2} && {1} <= {1} && !({1} < {1}) && !({1} <= {2}) && !({2} <= {1}) && {1, 2} >= {}
        3 in !{1} && !(1 in !{1}) && !!{1} == {1} && !{1} != {2} && !{} != {} && {1} <= !{2}
        !{d1} == {d2, d3} && !{d1} != {d2} && !{d1} <= {d2, d3} && !{[1]} != {[2]} && {} < !{}
        {n: Nat | n < 2} == {0, 1} && {n: Nat | n < 2} != {0} && {n: Nat | n > 0} == !{0}
        4 in evens && !(5 in evens) && 5 in evens + {5} && !(4 in evens - {4}) && 5 in !evens
        evens + {3} - {3} == evens && evens != evens + {3} && {1, 2} * evens == {2} && #({1, 2} - evens) == 1
        6 in evens * {n: Nat | n > 4} && 5 in evens + {n: Nat | n > 4} && !(6 in evens - {n: Nat | n > 4})
        {1: 2, 1: 3} == {1: 5} && {1: 0} == {:} && count(1, {1: 2}) == 2 && count(2, {1: 2}) == 0
        {1: 2} + {1: 1, 2: 1} == {1: 3, 2: 1} && {1: 2, 2: 1} - {1: 1, 2: 5} == {1: 1} && {1: 2} * {1: 1, 2: 1} == {1: 1}
        #{1: 2, 2: 3} == 5 && 1 in {1: 2} && {1: 1} < {1: 2} && !({1: 3} <= {1: 2}) && pick({3: 1, 2: 9}) == 2
        Set2Bag({1, 2}) == {1: 1, 2: 1} && Bag2Set({1: 7}) == {1} && count(3, {n: Nat | n + 1}) == 4
        count(3, {n: Nat | n} + {n: Nat | n}) == 6 && Bag2Set({d: D | 2}) == {d1, d2, d3} && count(2, Set2Bag(evens)) == 1
        (lambda n, m: Nat. n - m)(3, 1) == 2 && (lambda n: Nat. lambda m: Nat. n * m)(2)(3) == 6
        zero[1 -> 2](1) == 2 && zero[1 -> 2](0) == 0 && zero[1 -> 2][1 -> 3](1) == 3 && partial[1 -> 2](1) == 2
        zero[1 -> 2][1 -> 0] == zero && zero[1 -> 2] != zero && zero == (lambda n: Nat. 0)
        small == (lambda n: Nat. n <= 1) && (lambda d: D. d == d1) == (lambda d: D. false)[d1 -> true]
        small(1) && even(2) && !even(3) && below(2)(1) && !below(2)(2) && below(2)[5 -> true](5)
        sum([1, 2, 3]) == 6 && pair([2, 2]) && each(lambda n: Nat. n * n, [2, 3]) == [4, 9] && each(zero, [7]) == [0]
        empty({}) && !empty({1}) && free(1) == free(1) && free[1 -> 2](1) == 2
        (x + y == 3 whr x = 1, y = 2 end) && ((x whr x = x + 1 end) == 2 whr x = 1 end)
        if(l == [], 0, h) == 0 whr l = tail([1]), h = head(tail([1])) end
        s(z) != z && z < s(z) && !(s(s(z)) < s(z)) && s(z) <= s(z) && s(z) > z
        body(packet([1])) == [1] && packet([1]) < packet([1, 0]) && v(inner(3)) == 3 && wrap(inner(3)) != wrap(inner(4))
    ";
    let rows: Vec<_> = rows(table).map(|row| format!("yes val({row})")).collect();
    verdicts(&model(""), DATA, &rows.join("\n"));
}

#[test]
fn what_has_no_value_or_no_sort_is_refused() {
    let table = "
        val(head(tail([1])) == 1) ~ Unsupported f:1:5: `head([])` has no value
        val(rtail(tail([1])) == []) ~ Unsupported f:1:5: `rtail([])` has no value
        val([1] . 1 == 1) ~ Unsupported f:1:5: `[1] . 1` has no value
        val(#evens > 1) ~ Unsupported f:1:5: `#{} else (lambda k: Nat. even(k))` has no value
        val(pick({{1}, {2}}) == {1}) ~ Unsupported f:1:5: `pick({{1}, {2}})` has no value
        val(evens == {n: Nat | n mod 2 != 1}) ~ Unsupported f:1:5: cannot decide `evens == {n: Nat | n mod 2 != 1}`: it compares
        val({evens} == {}) ~ Unsupported f:1:5: `{evens}` cannot hold
        val(!{{1}} == {}) ~ Unsupported f:1:5: cannot decide `!{{1}} == {}`: the sort of `{1}` is not known
        val({1: -1} == {:}) ~ Unsupported f:1:5: `{1: -1}` has `-1` as a count
        val({1: 9223372036854775807, 1: 1} == {:}) ~ Unsupported f:1:5: `{1: 9223372036854775807, 1: 1}` overflows
        val(free(1) == free(2)) ~ Unsupported f:1:5: `free(1) == free(2)` needs the value of `free(1)`, but no equation
        val(pair([1, 2])) ~ Unsupported f:1:5: `pair([1, 2])` has no value
        val(z <= s(z)) ~ Unsupported f:1:5: no equation gives the order of `z` and `s(z)`
        val(h == 1 whr h = head(tail([1])) end) ~ Unsupported f:1:5: `h` has no value
        val((lambda p: Pos. p)(0) == 0) ~ Unsupported f:1:13: `p` is 0, which is not of sort Pos
        nu X(s: FSet(Nat) = evens). true ~ Unsupported f:1:21: `evens` meets
        nu X(l: List(Nat) = [1, -1]). true ~ Unsupported f:1:21: `[1, -1]` is [1, -1], which is not of sort List(Nat)
        nu X(f: Nat -> Nat = zero[1 -> -1]). true ~ Unsupported f:1:22: `zero[1 -> -1]` is
        false && val([1, true] == []) ~ Invalid f:1:14: the sorts do not fit in `[1, true]`: Pos, Bool
        val(1 in [true]) ~ Invalid f:1:5: the sorts do not fit
        val([1] == [d1]) ~ Invalid f:1:5: the sorts do not fit
        val({1} + {1: 1} == {}) ~ Invalid f:1:5: the sorts do not fit
        val([1] + [1] == []) ~ Invalid f:1:5: the sorts do not fit
        val(zero[true -> 1](1) == 0) ~ Invalid f:1:5: the sorts do not fit
        val((zero)(1, 2) == 0) ~ Invalid f:1:5: the sorts do not fit
        val({n: Nat | d1} == {}) ~ Invalid f:1:5: the sorts do not fit
        val(zero < zero[1 -> 1]) ~ Invalid f:1:5: `zero` and
        val({1: 2, 3} == {:}) ~ Invalid f:1:13: expected `:`
        forall n: Nat. val(#{n} == 1) ~ Unsupported f:1:21: cannot decide `{n}`
        forall l: List(Nat). val(head(l) == 1) ~ Unsupported f:1:26: cannot decide `head(l)`
        forall n: Nat, l: List(Nat). val(#l == n) ~ Unsupported f:1:34: cannot decide `#l == n`
        forall f: Nat -> Nat. val(f[1 -> 1](1) == 1) ~ Unsupported f:1:27: cannot decide
    ";
    refusals(&model(""), DATA, table);
}

#[test]
fn labels_hold_them_however_they_are_spelled() {
    let model = model(
        "0 l([1, 2]) 0; 0 l([]) 0; 0 s({2, 1}) 0; 0 c({ n: Nat | n < 2 }) 0; 0 e(!{d1}) 0;
         0 b({d1: 2}) 0; 0 b({:}) 0; 0 f(zero[1 -> 2]) 0; 0 g(lambda n: Nat. n + 1) 0;
         0 h(lambda n: Nat. false) 0; 0 p(packet([7])) 0; 0 t(s(z)) 0; 0 c({3})|c({ n: Nat | n < 1 }) 0",
    );
    let table = "
        yes <l(1 |> [2])>true && [l([2, 1])]false && <s({1, 2})>true && [s({1})]false
        yes <c({0, 1})>true && [c({0})]false && <e({d2, d3})>true && [e({d2})]false
        yes <s({n: Nat | n == 1 || n == 2})>true && <c({0})|c({3})>true && [c({0})|c({0})]false
        yes <b({d1: 1} + {d1: 1})>true && <b({:})>true && [b({d1: 1})]false
        yes <f((lambda n: Nat. 0)[1 -> 2])>true && [f(zero)]false && <g(lambda n: Nat. n + 1)>true
        yes (exists x: List(Nat). <l(x)>val(#x == 2)) && (forall x: List(Nat). [l(x)]val(sum(x) <= 3))
        no  forall x: List(Nat). <l(x)>true
        yes forall x: List(Bool). [l(x)]val(x == [])
        yes exists n: Nat. <l([1, n])>val(n == 2)
        yes (exists x: FSet(Nat). <s(x)>val(2 in x)) && (exists x: Set(Nat). <c(x)>val(1 in x))
        yes (exists x: Set(D). <e(x)>val(!(d1 in x))) && (exists x: Bag(D). <b(x)>val(count(d1, x) == 2))
        yes (exists x: Nat -> Nat. <f(x)>val(x(1) == 2)) && (exists x: Nat -> Nat. <g(x)>val(x(4) == 5))
        yes (exists x: Packet. <p(x)>val(head(body(x)) == 7)) && (exists x: Peano. <t(s(x))>val(x == z))
        yes forall i: Nat. val(i != 5) => <h(lambda n: Nat. i == 5)>true
        no  forall i: Nat. <h(lambda n: Nat. i == 5)>true
    ";
    verdicts(&model, DATA, table);
    let table = "yes <l([1, 2])>true && <s({1, 2})>true && <b({d1: 2})>true && [b({d2: 2})]false";
    verdicts(&model, "", table);
}

#[test]
fn a_guard_bounds_a_quantifier_over_them() {
    let table = "
        yes forall l: List(Nat). val(l in [[1], [0, 1]]) => val(sum(l) == 1)
        yes forall l: List(D). val(#l <= 2) => val(#(l <| d1) < 4)
        no  forall l: List(D). val(#l <= 2) => val(!(d3 in l) || head(l) == d3)
        yes exists l: List(Nat). val(#l == 2 && l . 0 < 3 && l . 1 == 7 && sum(l) == 9)
        no  forall l: List(Nat). val(#l < 40)
        yes forall l: List(Nat). exists n: Nat. val(n == #l)
        yes forall x: FSet(Nat). val(x <= {1, 2}) => val(#x < 3)
        yes exists x: FSet(Nat). val(x < {1, 2} && #x == 1 && 2 in x)
        yes exists x: FBag(Nat). val({1: 3} >= x && count(1, x) == 2)
        yes forall n: Nat. val(n in {1, 5}) => val(n * n in [1, 25])
        yes forall n: Nat. val(n in {k: Nat | k < 3} + {7}) => val(n + 1 < 9)
        yes (forall x: FSet(D). val(#x <= 3)) && (exists x: Set(D). val(x == !{}))
        yes exists f: D -> Bool. val(f(d1) && !f(d2) && f[d1 -> false] == (lambda d: D. false))
        no  forall f: Bool # Bool -> Bool. val(f(true, false) == f(false, true))
        no  forall x: FSet(Big). val(x == {} || x == {big(d1, d1, d1)})
        no  forall t: Peano. val(t == z || t == s(z))
    ";
    verdicts(&model(""), DATA, table);
    let many: Vec<_> = (0..13).map(|it| format!("c{it}")).collect();
    let data = format!("sort C = struct {}; One = struct one;", many.join(" | "));
    let table = format!(
        "forall x: FSet(C). val(x <= {{{}}}) ~ Unsupported f:1:24: `x <= {{c0,
         forall f: Nat -> One. true ~ Unsupported f:1:8: quantifiers over functions with one result",
        many.join(",")
    );
    refusals(&model(""), &data, &table);
}

#[test]
fn a_fixpoint_carries_them() {
    let model = model("0 put(1) 1; 1 put(2) 2; 2 get(1) 3; 3 get(2) 0");
    let table = "
        yes nu X(q: List(Nat) = []). forall n: Nat. [put(n)]X(q <| n) && [get(n)](val(head(q) == n) && X(tail(q)))
        no  nu X(q: List(Nat) = []). forall n: Nat. [put(n)]X(n |> q) && [get(n)](val(head(q) == n) && X(tail(q)))
        yes nu X(x: Set(Nat) = evens). forall n: Nat. [put(n)]X(x + {n}) && [get(n)](val(n in x) && X(x * !{n}))
        yes nu X(b: FBag(Nat) = {:}). val(#b <= 2) && forall n: Nat. [put(n)]X(b + {n: 1}) && [get(n)]X(b - {n: 1})
        yes nu X(f: Nat -> Nat = zero). forall n: Nat. [put(n)]X(f[n -> f(n) + 1]) && [get(n)](val(f(n) == 1) && X(f[n -> 0]))
    ";
    verdicts(&model, DATA, table);
}
