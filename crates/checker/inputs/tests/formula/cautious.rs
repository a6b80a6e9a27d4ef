//! What has no value counts against the claimed winner.

use super::{counter, judge, model, parse, rows};
use mucert_inputs::formula::Exploration;
use mucert_inputs::{Model, Player};

const DATA: &str = "
    sort Id = struct id(nr: Nat); G = struct g1 | g2 | g3;
         M = struct ack?is_ack | msg(to: Id, seq: Int, last: Bool)?is_msg;
         Stack = struct empty | push(top: Nat, rest: Stack)?is_push;
    map mate: G -> G; port: Id -> Nat; c: Nat;
    var n: Nat; eqn mate(g1) = g2; mate(g2) = g1; port(id(n)) = n;";

/// Each row is `yes`, `no` or `open`, then a formula that has no exact translation.
fn cautious(model: &Model, table: &str) {
    for row in rows(table) {
        let (expected, formula) = row.split_once(' ').unwrap();
        let property = parse(formula, DATA).unwrap();
        for exploration in [
            Exploration::PLAIN,
            Exploration::Guided { all_states: false },
        ] {
            assert!(property.instantiate(model, exploration).is_err(), "{row}");
            let found = [Player::Even, Player::Odd].map(|winner| {
                let core = property
                    .bind(model, exploration)
                    .and_then(|bound| bound.instantiate(Some(winner)))
                    .unwrap();
                judge::holds(&core, model, &[model.initial()])[0]
            });
            assert_eq!(found, [expected == "yes", expected != "no"], "{row}");
        }
    }
}

#[test]
fn an_undefined_value_does_no_harm_where_the_verdict_does_not_need_it() {
    let model = model("0 up(g1) 1; 1 down(g2) 0; 0 up(g3) 2; 2 other 2; 0 out(c) 0; 0 out(1) 0");
    let table = "
        yes [true*]forall x: G. [up(x)][down(mate(x))]<true>true
        no  [true*]forall x: G. [up(x)][down(mate(x))]false
        no  <up(g3)><down(mate(g3))>true
        yes <up(g3)><!down(mate(g3))>true
        open <up(g1)><down(mate(g3))>true
        open <up(g1)>[down(mate(g3))]false
        open <up(g1)><!down(mate(g3))>true
        open <up(g1)><down(mate(g3)) => false>true
        open <val(1 div 0 == 0)>true
        open !val(1 div 0 == 0)
        yes val(1 div 0 == 0) || <up(g1)>true
        no  val(1 div 0 == 0) && <other>true
        yes <up(g1)>true || nu X(n: Nat = -1). false
        open nu X(n: Nat = -1). false
        yes <out(1)>true
        no  [out(1)]false
        open [out(2)]false
        open <out(2)>true
    ";
    cautious(&model, table);
}

#[test]
fn a_guard_on_a_state_parameter_protects_what_follows_it() {
    let table = "
        yes [true*](val(count > 0) => [true]val(4 div count > 1) || <tick(Int2Nat(count - 1))>true || <true>true)
        yes [true*](val(count > 0) => val(4 div count >= 2))
        no  [true*](val(count > 0) => val(4 div count > 2))
        open [true*]val(4 div count >= 2)
        yes [true*](val(queue != []) => val(head(queue) == 1))
        no  <true*>(val(count > 0) && <tick(Int2Nat(count - 1))>true)
        yes [true*](val(count > 0) => nu X(n: Pos = count). val(n < 3))
    ";
    cautious(&counter(), table);
}

#[test]
fn a_guard_looks_into_a_constructor() {
    let model = model("0 on(id(0)) 1; 1 on(id(1)) 0; 0 a(1) 0");
    let table = "
        yes forall x: Id. val(nr(x) < 2) => <true*.on(x)>true
        no  forall x: Id. val(nr(x) < 3) => <true*.on(x)>true
        yes forall x: Id. val(port(x) < 2) => <true*.on(x)>true
        yes forall x: Id. val(x < id(2)) => <true*.on(x)>true
        yes exists x: Id. val(nr(x) > 5) && [true*.on(x)]false
        yes forall x: Id. exists n: Nat. val(x == id(n))
        yes val(forall x: Id. nr(x) < 2 => nr(x) * nr(x) < 2)
        yes <exists x: Id. val(nr(x) == 7) && !on(x)>true
        yes forall m: M. val(is_ack(m) || is_msg(m))
        yes exists m: M. val(is_msg(m) && last(m) && nr(to(m)) < 2 && seq(m) == -4 && nr(to(m)) - seq(m) == 5)
        no  exists m: M. val(is_msg(m) && nr(to(m)) < 2 && seq(m) == -4 && nr(to(m)) - seq(m) == 6)
        yes forall s: Stack. val(is_push(s) && rest(s) == empty && top(s) < 2) => val(top(s) + 1 < 3)
        open forall s: Stack. val(is_push(s) && is_push(rest(s)) => top(rest(s)) >= 0)
        open forall x: Id. val(nr(x) + 1 > 0)
        yes forall p: Pos. [a(Pos2Nat(p))]val(p == 1)
        no  forall i: Int. val(i >= 0) => [a(Int2Nat(i))]false
    ";
    cautious(&model, table);
}

#[test]
fn labels_bound_two_variables_that_a_test_relates() {
    let model = model("0 a(3) 1; 1 b(2) 2; 2 a(1000000) 3; 3 b(1000001) 4; 3 c(7) 4");
    let table = "
        no  forall i, j: Nat. val(i < j) => [true*.a(i).b(j)]false
        yes forall i, j: Nat. val(i < j) => [true*.a(i).c(j)]false
        yes forall i, j: Nat. val(i + j == 4) => [true*.a(i).b(j)]false
        yes exists i, j: Nat. val(i < j) && <true*.a(i).b(j)>true
        no  exists i, j: Nat. val(i < j) && <true*.a(i).c(j)>true
        yes forall j, i: Nat. [true*.(val(i + j == 4) && a(i)).b(j)]false
        open forall i: Nat. exists j: Nat. val(i < j)
    ";
    cautious(&model, table);
}
