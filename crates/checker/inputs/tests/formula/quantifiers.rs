//! Quantifiers are exact, also for values that occur nowhere in the model.

use super::{model, refusals, verdicts};

const DATA: &str = "
    sort D = struct d1 | d2; Pair = struct pair(left: D, right: Bool) | none;
         Channel = struct off | in_(id: Nat)?is_in | out(Nat, Bool) | any;
         Tree = struct node(Tree, Tree) | leaf; Void = struct void(Bool, Void);
         Half = struct some | never(Void); Stream = struct cell(Nat -> Stream); Opaque; Built = struct made; Loop = Loop;
    cons extra: Built;
    map  N: Pos; valid: Nat -> Bool; other: Nat -> Nat; port: Channel -> Nat; two: Nat -> Nat;
    var  n: Nat;
    eqn  N = 2; valid(n) = n < N; other(0) = 1; other(1) = 0; port(in_(n)) = n;
         two(n) = n; two(n) = 1;
";

const MODEL: &str =
    "0 a(0) 1; 0 a(2) 2; 0 a(-3) 2; 0 a(true) 2; 1 b(1) 0; 2 c(1, 2) 0; 2 c(4, 4) 0;
    0 r(d1) 0; 0 r(d2) 0; 0 p(pair(d2, true)) 0; 0 s(in_(5)) 0; 0 s(in_(-1)) 0; 0 s(off) 0;
    0 s(out(1, [])) 0; 0 t(node(leaf, leaf)) 0; 0 m(1)|m(2) 0; 0 k|w(3, true) 0;
    0 big(99999999999999999999, 1) 0";

#[test]
fn finite_sorts_are_enumerated() {
    let table = "
        yes forall d: D. <r(d)>true
        yes exists b: Bool. <a(b)>true
        no  forall b: Bool. <a(b)>true
        yes !forall b: Bool. <a(b)>true
        no  <forall d: D. r(d)>true
        yes [forall d: D. !r(d)]true && <exists d: D. r(d) && !r(d1)>true
        yes exists x: Pair. <p(x)>val(left(x) == d2 && right(x))
        yes forall d: D, b: Bool. exists x, y: Pair. val(x == pair(d, b) && y == none)
        yes forall x: Pair. val(x == none || exists d: D, b: Bool. x == pair(d, b))
        yes (exists b: Bool. true) && !(forall b: Bool. false)
        no  (exists b: Bool. <typo>true) || false
        no  true && forall b: Bool. val(b)
    ";
    verdicts(&model(MODEL), DATA, table);
}

#[test]
fn a_matched_variable_takes_the_values_of_the_labels_and_all_others() {
    let table = "
        no  forall i: Nat. <true*.a(i)>true
        yes exists i: Nat. [a(i)]false
        yes exists i: Nat. <a(i).b(i + 1)>true
        yes forall i: Nat. [a(i)]val(i mod 2 == 0)
        no  forall i: Int. [a(i)]val(i mod 2 == 0)
        yes forall i: Pos. [a(i)]val(i == 2)
        yes [exists i: Nat. a(i)](<b(1)>true || <c(4, 4)>true)
        yes <forall i: Nat. !a(i)><c(1, 2)>true
        no  <(forall i: Int. !a(i)) && a(-3)>true
        yes <a(2)>(exists i, j: Nat. <c(i, j)>val(i + 1 == j))
        yes <a(2)>(forall i: Nat. [c(i, i)]val(i * i == 16) && [exists j: Nat. c(j, i)]val(i + 0 > 1))
        no  <a(2)>(forall i: Nat. [exists j: Nat. c(j, i)]val(i == 4))
        yes exists i, j: Nat. <m(i)|m(j)>val(i > j)
        no  exists i: Nat. <m(i)|m(i) || m(i)>true
        yes exists i: Nat. <k|w(i, true)>true
        yes forall c: Channel. [s(c)]val(c == off || id(c) == 5)
        yes exists c: Channel. <s(c)>val(is_in(c))
        no  forall c: Channel. <s(c)>true
        yes exists i: Nat. <s(in_(i))>val(i + 1 == 6)
        yes (exists t: Tree. <t(t)>true) && (exists t: Tree. <t(node(t, t))>true)
        no  forall t: Tree. val(t == leaf || t == node(leaf, leaf))
        yes forall i: Nat. [a(i)]val(i < 3 => valid(i) => other(i) == 1)
        yes forall i: Nat. val(i > 99999999999) => [a(i)]false
        yes [exists i: Nat. val(i > 99999999999) && a(i)]false
        no  exists i: Nat. <big(i, 2) || big(1, i)>true
        yes forall b: Bool. [big(b, 1)]false
        yes exists i: Nat. mu X(j: Nat = i). <b(j)>true || <a(0)>X(j)
        no  forall i: Pos. nu X(j: Nat = i). [b(j)]false && [a(0)]X(j)
    ";
    verdicts(&model(MODEL), DATA, table);
}

#[test]
fn comparisons_single_out_finitely_many_values() {
    let table = "
        yes forall i: Nat. val(i >= 0)
        no  forall i: Int. val(i >= 0)
        no  forall i: Int. val(i < 0)
        no  forall i: Nat. val(i > 0)
        yes forall i: Pos. val(i > 0 && i != 0 && i != -1)
        no  forall i: Nat. val(i < 20)
        no  forall i: Nat. val(i != 1000000000000)
        yes exists i: Int. val(i == -1000000000000)
        yes forall i: Nat. val(i < 3) => val(i * i <= 4)
        no  forall i: Nat. val(i <= 3) => val(i * i <= 4)
        yes exists i: Nat. val(i * i == 4 && 3 > i)
        yes exists i: Int. val(-3 < i && i < 0) && val(i * i == 4)
        no  exists i: Int. val(-2 < i && i < 2 && i * i == 4)
        yes exists i: Int. val(-2 <= i && i <= 1 && i * i == 4)
        yes exists i: Int. val(0 <= i && i < 1)
        yes exists i: Int. val(i > -2 && i < 0)
        yes forall i: Nat. val(valid(i)) => val(other(other(i)) == i)
        yes forall i: Nat. val(i == i && i <= i && !(i < i))
        yes forall i: Nat. exists j: Nat. val(i == j)
        yes forall i: Nat. exists j: Nat. val(j != i)
        no  exists i: Nat. forall j: Nat. val(j == i)
        no  forall i: Nat. exists j: Pos. val(i == j)
        yes forall i: Pos. exists j: Nat. val(j == i)
        no  forall i: Int. exists j: Nat. val(i == j)
        yes forall i: Int. val(exists j: Int. j == i)
        no  forall i, j: Nat. val(i != j) || [a(i)]false
        yes forall i: Nat. exists c: Channel. val(c == in_(i))
        yes forall i: Nat. val(id(in_(i)) == i && port(in_(i)) == i && in_(i) < any)
        no  forall i, j: Nat. val(out(i, true) != out(j, true))
        yes forall i, j: Nat. val(out(i, true) != out(j, false) && in_(i) != out(j, true))
        yes exists i, j: Nat. val(i < j && j < 2)
    ";
    verdicts(&model(MODEL), DATA, table);
}

#[test]
fn anything_else_is_refused_with_a_guard() {
    let table = "
        forall i: Nat. [a(i + 1)]false ~ Unsupported f:1:19: cannot decide `i + 1` for infinitely many values of `i`: match `i` in an action first, or bound it, as in `forall n: Nat. val(n < 10) => …`
        exists i: Int. val(abs(i) == 1) ~ Unsupported f:1:20: cannot decide `abs(i)` for infinitely many values of `i`: match `i` in an action first, or bound it
        forall c: Channel. val(is_in(c)) ~ Unsupported f:1:24: cannot decide `is_in(c)` for infinitely many values of `c`: match `c` in an action first, or bound it
        forall i: Int. val(i < 3) => val(i * i < 9) ~ Unsupported f:1:34: cannot decide `i * i`
        forall i: Nat. exists j: Nat. val(i < j) ~ Unsupported f:1:35: cannot decide `i < j`
        forall c: Channel. val(off < c) ~ Unsupported f:1:24: cannot decide `off < c`
        forall c: Channel. exists i: Nat. val(c == in_(i)) ~ Unsupported f:1:39: cannot decide `c == in_(i)` for infinitely many values of `i`
        exists t: Tree. val(t == node(t, t)) ~ Unsupported f:1:21: cannot decide
        forall i: Nat. val(other(i) < 2) ~ Unsupported f:1:20: cannot decide `other(i)`
        forall i: Nat. val(two(i) == 1) ~ Unsupported f:1:20: cannot decide `two(i)`
        forall c: Channel. val(port(c) == 1) ~ Unsupported d:9:68: cannot decide `in_(n)` for infinitely many values of `c`
        <exists i: Nat. val(i mod 2 == 0)>true ~ Unsupported f:1:21: cannot decide `i mod 2`
        exists i: Nat. <big(i, 1)>true ~ Unsupported f:1:17: overflow: `big(i, 1)` meets a label with too large a value
        forall i: Int. nu X(n: Nat = i). true ~ Unsupported f:1:30: `i` takes values that are not of sort Nat
        forall i: Nat. val(i == true) ~ Invalid f:1:20: the sorts do not fit
        forall c: Channel. val(c + 1 > 0) ~ Invalid f:1:24: the sorts do not fit
        exists v: Void. true ~ Invalid f:1:8: the sort `Void` has no values
        exists h: Half. true ~ Invalid f:1:8: the sort `Void` has no values
        exists l: List(Void). val(l != []) ~ Invalid f:1:8: the sort `Void` has no values
        exists b: FBag(Void). val(b != {:}) ~ Invalid f:1:8: the sort `Void` has no values
        exists s: Stream. true ~ Invalid f:1:8: the sort `Stream` has no values
        exists l: List(Nat -> Void). true ~ Invalid f:1:8: the sort `(Nat -> Void)` has no values
        val(!voids == {}) ~ Invalid f:1:5: the sort `Void` has no values
        exists x: Opaque. true ~ Unsupported f:1:8: the values of `Opaque` are not known: it has no constructors
        exists x: Loop. true ~ Unsupported f:1:11: the values of `Loop` are not known
    ";
    let data = format!("{DATA} map voids: Set(List(Void)); eqn voids = {{[]}};");
    refusals(&model(MODEL), &data, table);
}
