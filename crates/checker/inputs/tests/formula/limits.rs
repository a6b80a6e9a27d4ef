//! Large formulas work; past a limit they are refused, and none overflows the stack.

use super::{holds, model, parse, refusal, refusals};

#[test]
fn sharing_keeps_regular_formulas_small() {
    let model = model("0 a 0");
    assert!(holds(&model, &("[true + true]".repeat(60) + "true"), ""));
    assert!(holds(
        &model,
        &format!("<{}a{}>true", "(".repeat(40), ")+".repeat(40)),
        ""
    ));
    assert!(holds(&model, &vec!["true"; 2000].join(" && "), ""));
}

#[test]
fn nesting_is_limited() {
    let nesting =
        |formula: String| refusal(&model(""), &formula, "").contains("1000 levels of nesting");
    let deepest = parse(&("!".repeat(1000) + "true"), "").unwrap();
    assert!(format!("{:?}", deepest.clone()).contains("true"));
    assert!(nesting("!".repeat(1001) + "true"));
    assert!(nesting("(".repeat(100_000)));
    assert!(nesting("!".repeat(100_000)));
    assert!(nesting(format!("val(1{} > 0)", " + 1".repeat(1001))));
    assert!(nesting(format!("<a{}>true", "*".repeat(1001))));
    // Its canonical text has brackets at every level.
    assert!(!nesting("true => ".repeat(1000) + "true"));
    assert!(!nesting(format!(
        "{}true{}",
        "(".repeat(2000),
        ")".repeat(2000)
    )));
    assert!(nesting(format!(
        "{}true{}",
        "(".repeat(2002),
        ")".repeat(2002)
    )));
}

#[test]
fn sizes_are_limited() {
    let names = |count| {
        (0..count)
            .map(|i| format!("x{i}"))
            .collect::<Vec<_>>()
            .join(",")
    };
    let long = "S".repeat(1100);
    let table = [
        (" ".repeat((1 << 23) + 1), "bytes in a formula"),
        (
            format!("forall {}: Bool. true", names(1001)),
            "1000 variables in scope",
        ),
        (
            format!("forall {}: {long}. true", names(999)),
            "symbols in a formula",
        ),
        (
            format!("val(1 in [1{}])", ",1".repeat(1 << 17)),
            "131072 symbols in a value",
        ),
    ];
    for (formula, limit) in table {
        let error = refusal(&model(""), &formula, "");
        assert!(
            error.starts_with("Limit") && error.contains(limit),
            "{error}"
        );
    }
    assert_eq!(
        refusal(
            &model(""),
            &format!("val(1 in [1{}])", ",1".repeat(5000)),
            ""
        ),
        "accepted"
    );
}

#[test]
fn evaluation_is_limited() {
    let data = "sort T = struct leaf | node(T, T); map f, g: Nat -> Nat; var n: Nat;
                eqn f(n) = f(n + 1); g(n) = if(n == 0, 0, g(n - 1));";
    let table = "
        val(g(500) == 0) ~ accepted
        val(f(0) == 0) ~ Limit d:2:30: past the limit of 5000 nested evaluations; the equations for `f` may not end
        forall i: Nat. val(i < 3000000) ~ Limit f:1:20: past the limit of 8388608 steps of instantiation; `i < 3000000` leaves too many values of `i`
        forall i: Int. val(i <= -9223372036854775807 - 1) ~ Limit
        forall i: Nat. val(i <= 9223372036854775807) ~ Limit
        nu X(t: T = leaf). X(node(leaf, t)) ~ Limit f:1:22: past the limit of 1000 levels of nesting; `t` may grow
        nu X(q: List(Nat) = []). X(q <| 1) ~ Limit f:1:28: past the limit of 8388608 steps of instantiation; `q` may grow
        nu X(t: T = leaf, b: Bool = true). X(node(t, t), !b) ~ Limit f:1:38: past the limit of 131072 symbols in a value; `t` may grow without bound: guard it, as `val(t < 10)` does for a number
        nu X(t: T = leaf, n: Nat = 0). X(node(t, t), n) ~ Limit f:1:34: past the limit of 131072 symbols in a value; `t` may grow
    ";
    refusals(&model(""), data, table);
    assert!(refusal(&model(""), "val(f(0) == 0)", data).contains("may not end\n"));
    let deep = |inner: &str| format!("{}{inner}{}", "s(".repeat(400), ")".repeat(400));
    let (value, data) = (
        deep("z"),
        "sort N = struct z | s(N); map f: N -> N; big: N;",
    );
    let data = format!("{data} eqn big = {value}; f({}) = z;", deep("f(big)"));
    assert!(refusal(&model(""), "val(f(big) == z)", &data).contains("5000 nested evaluations"));
    let chain = format!("<{}a>true", "(nil + a).".repeat(5001));
    assert!(refusal(&model(""), &chain, "").contains("5000 nested evaluations"));
}

#[test]
fn guided_exploration_is_limited() {
    // `X(n - 1)` makes plain exploration give up at once. Each node then costs 500 kB of marks.
    let model = model("0 a 4000000; 4000000 a 4000000; 1 b 1");
    let formula = "nu X(n: Nat = 0). [a]X(n + 1) && [b]X(n - 1) && val(n < LAST)";
    let error = refusal(&model, &formula.replace("LAST", "120"), "");
    assert!(
        error.contains("steps along the model; `n` may grow without bound"),
        "{error}"
    );
}

#[test]
fn a_deep_label_matters_only_where_it_is_looked_into() {
    let label = |depth| format!("0 a({}z{}) 0; 0 b 0", "s(".repeat(depth), ")".repeat(depth));
    let data = "sort N = struct z | s(N);";
    assert!(holds(&model(&label(1100)), "<b>true && [a(z)]false", data));
    let last = format!("0 {}z{} 0", "a(z,".repeat(100_000), ")".repeat(100_000));
    assert!(holds(&model(&last), "[a(z)]false", data));
    let error = refusal(&model(&label(1000)), "exists n: N. <a(n)>true", data);
    assert!(error.contains("too large a value"), "{error}");
    assert!(holds(&model(&label(999)), "exists n: N. <a(n)>true", data));
}

#[test]
fn each_copy_of_a_sort_counts_against_the_symbols() {
    let names: Vec<_> = (0..999).map(|i| format!("x{i}")).collect();
    let too_many = |length| {
        let formula = format!("forall {}: {}. true", names.join(","), "S".repeat(length));
        refusal(&model(""), &formula, "").contains("symbols in a formula")
    };
    assert!(!too_many(1048));
    assert!(too_many(1049));
}

#[test]
fn a_parameter_that_grows_beside_tests_on_state_parameters_is_refused() {
    let formula = format!(
        "nu X(n: Nat = 0). [true]X(n + 1) && val(n{} >= 0)",
        " + count".repeat(25)
    );
    let error = refusal(&super::counter(), &formula, "");
    assert!(
        error.starts_with("Limit") && error.contains("; `n` may grow"),
        "{error}"
    );
}

#[test]
fn a_quantifier_with_too_many_values_is_named() {
    let error = refusal(
        &model("0 a 0"),
        "forall i: Nat. val(i > 300000) => [a]val(i > 1)",
        "",
    );
    assert!(
        error.contains("; `i` has too many values: guard it"),
        "{error}"
    );
}

#[test]
fn a_chain_of_aliases_is_followed_for_32_links() {
    let outcome = |links: usize| {
        let aliases = (1..links).map(|link| format!("S{link} = S{};", link + 1));
        let data = format!("sort {} S{links} = Bool;", aliases.collect::<String>());
        refusal(&model(""), "forall b: S1. val(b)", &data)
    };
    assert_eq!(outcome(32), "accepted");
    assert!(outcome(33).contains("are not known"));
}

/// The depth depends on what is translated first, so the order of unfolding is part of the format.
#[test]
fn a_long_chain_of_choices_stays_within_the_depth() {
    let chain = vec!["(a + nil)"; 2600].join(".");
    let formula = format!("[(b.{chain} + a).{chain}]true");
    assert_eq!(refusal(&model("0 a 0; 0 b 0"), &formula, ""), "accepted");
}

#[test]
fn the_operands_of_an_equivalence_are_read_once() {
    let model = model(&String::from_iter(
        (0..20_000).map(|n| format!("0 a{n} 0;")),
    ));
    let first = format!("<\"{}\">true", "x".repeat(100_000));
    let nested = (0..12).fold(first, |inner, _| format!("A[F a1] <-> ({inner})"));
    assert_eq!(refusal(&model, &nested, ""), "accepted");
}
