//! Invariants, the bounds that they set, and the rule `Sum`.

use super::net::Net;
use super::witness::{Witness, fails, holds};
use super::{BUFFER, CAPPED, Case, FLUSH, GUARDED, SOURCE};

const TRAP: Net = Net("a=2 b; merge: 2*a > b; back: b > a");
const REFILL: Net = Net("x=1; refill: ~x > 2*x; use: x >");
const ORDERED: &str = "x -1*y <= 0";

/// `AG` of one constraint, in a net with so many transitions. `rules` close the test's exception.
fn always(net: Net, test: &str, rules: &str, transitions: usize) -> Witness {
    let proof = format!("3 Follow, {rules}Follow, {transitions} Cover 0");
    holds(net, &format!("AG(val({test}))")).everywhere(4, &proof)
}

#[rustfmt::skip]
pub fn invariants() -> Vec<Case> {
    let (bounded, unused) = (|| always(BUFFER, "items <= 3", "", 2), |net| holds(net, "true"));
    let capped = |test, rules| always(CAPPED, test, rules, 1).invariant("y <= 2", "").invariant(ORDERED, "");
    let no_leak = || always(GUARDED, "z <= 0", "", 2);
    vec![
        ("net-invariant", "holds", bounded().invariant("free items <= 3", "")),
        ("net-invariant-for-odd", "fails", fails(BUFFER, "EF(val(items >= 4))")
            .invariant("free items <= 3", "").everywhere(4, "4 Follow, 2 Cover 0")),
        ("net-invariant-false-at-first", "WrongInvariant",
            always(BUFFER, "items <= 2", "", 2).invariant("free items <= 2", "")),
        ("net-invariant-broken-by-a-step", "ChoiceMissing", unused(BUFFER).invariant("items <= 2", "")),
        ("net-invariant-broken-by-a-source", "WrongSum", unused(SOURCE).invariant("jobs <= 9", "Sum")),
        ("net-invariant-broken-by-a-loss", "WrongSum", unused(BUFFER).invariant("-1*free <= -1", "Sum")),
        ("net-invariant-on-an-earlier-one", "holds",
            no_leak().invariant(ORDERED, "").invariant("z <= 0", "Sum I0")),
        ("net-invariant-on-a-later-one", "WrongSum",
            no_leak().invariant("z <= 0", "Sum I1").invariant(ORDERED, "")),
        ("net-invariant-on-itself", "WrongSum", unused(SOURCE).invariant("jobs <= 0", "Sum I0")),
        ("net-invariant-by-cases", "holds",
            no_leak().invariant(ORDERED, "").invariant("z <= 0", "Split x <= 1, 2 Sum I0")),
        ("net-invariant-covered", "OpenRegion",
            unused(SOURCE).invariant("jobs <= 0", "Cover 0").claim([0, 1], &[], "Follow")),
        ("net-trap", "holds", always(TRAP, "a + b >= 1", "Sum I0 O0, ", 2).invariant("-1*a -1*b <= -1", "")),
        ("net-trap-loses-a-token", "ChoiceMissing", unused(TRAP).invariant("-1*a -1*b <= -2", "")),
        ("net-invariant-with-a-reset", "holds", always(REFILL, "x <= 2", "", 2).invariant("x <= 2", "")),
        ("net-invariant-broken-by-a-refill", "ChoiceMissing", unused(REFILL).invariant("x <= 1", "")),
        ("net-trap-emptied-by-a-reset", "ChoiceMissing", unused(FLUSH).invariant("-1*x <= -1", "")),
        ("net-bound-is-rounded-down", "holds", bounded().invariant("2*free 2*items <= 7", "")),
        ("net-bound-is-reached", "WrongSum",
            always(BUFFER, "items <= 2", "Sum, ", 2).invariant("2*free 2*items <= 6", "")),
        ("net-bound-is-the-smallest", "holds", bounded().invariant("free items <= 4", "")
            .invariant("free items <= 3", "").invariant("free items <= 5", "")),
        ("net-bound-from-a-bound", "holds", capped("x <= 2", "")),
        ("net-bound-from-a-bound-is-reached", "WrongSum", capped("x <= 1", "Sum, ")),
        ("net-bound-adds-a-bound", "NoSuchMove", always(CAPPED, "x <= 1", "", 1)
            .invariant("y <= 2", "").invariant("x -1*y <= 3", "")),
        ("net-no-bound-from-an-unbounded-place", "WrongSum",
            always(GUARDED, "x <= 0", "Sum, ", 2).invariant(ORDERED, "")),
        ("net-no-bound-for-a-negative-term", "WrongSum", always(CAPPED, "x <= 0", "Sum, ", 1)
            .invariant("y <= 2", "").invariant("-1*x <= 0", "")),
        ("net-no-such-place", "NoSuchMove", unused(BUFFER).invariant("absent <= 0", "")),
    ]
}

#[rustfmt::skip]
pub fn sums() -> Vec<Case> {
    let ordered = |test, sum| always(GUARDED, test, &format!("Sum {sum}, "), 2).invariant(ORDERED, "");
    let doubled = |sum| ordered("2 * x <= 2 * y + 1", sum);
    vec![
        ("net-sum", "holds", doubled("2*I0 O0")),
        ("net-sum-wrong-multiplier", "WrongSum", doubled("I0 O0")),
        ("net-sum-multiplier-too-large", "NoSuchMove", doubled("4294967296*I0 O0")),
        ("net-sum-no-such-premise", "WrongSum", doubled("2*I0 O0 O1")),
        ("net-sum-is-just-possible", "WrongSum", ordered("x < y", "I0 O0")),
        ("net-sum-of-nothing", "WrongSum", ordered("x < y", "0*O0")),
        ("net-sum-multiplies-the-bound", "WrongSum",
            always(BUFFER, "free + items <= 2", "Sum 2*I0 2*O0, ", 2).invariant("free items <= 3", "")),
        // The region of `leak` is empty, but not plainly: its sum came before its intervals.
        ("net-sum-of-the-region", "holds", holds(GUARDED, "AG(val(x <= y))").plays(1, "1")
            .claim([0, 4], &[ORDERED], "3 Follow, Sum O0 O1, Follow, Cover 0, Sum O0 O1, Sum O0")),
    ]
}
