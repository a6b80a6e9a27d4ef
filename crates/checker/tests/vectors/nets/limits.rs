//! Numbers and formulas past a limit give no verdict, and no panic.

use super::net::Net;
use super::witness::{Witness, holds, run};
use super::{GUARDED, SOURCE, check_forgery};
use mucert_inputs::Source;
use mucert_regions::{Arena, Rules};

#[track_caller]
fn assert_refused(witness: Witness, cause: &str) {
    let message = check_forgery(witness.forgery()).unwrap_err().to_string();
    assert!(message.contains(cause), "{message:.500}");
}

#[test]
fn no_number_wraps_around() {
    const MOST: i64 = i64::MAX;
    let (bits, tokens) = ("31 bits in a coefficient", "tokens in a place");
    let (any, reaches) = (
        || holds(SOURCE, "true"),
        || holds(SOURCE, "EF(val(jobs < 0))"),
    );
    assert_refused(any().invariant("2147483648*jobs <= 0", ""), bits);
    assert_refused(any().invariant("-2147483648*jobs <= 0", ""), bits);
    assert_refused(
        any().invariant(&format!("2*jobs <= {}", 1 - MOST), ""),
        "WrongInvariant",
    );
    let far = run(&[("0 0", 1 << 62)]);
    assert_refused(reaches().plays(2, &far), tokens);
    assert_refused(reaches().plays(2, &run(&[("0 0 0", 1 << 62)])), tokens);
    let full = Net("x=9223372036854775807; more: > x");
    assert_refused(holds(full, "AG(val(x >= 0))").plays(9, ""), tokens);
    let before = holds(full, &format!("[more][more]val(x <= -{MOST})"));
    assert_refused(before.everywhere(3, "3 Follow"), bits);
    for (invariant, sum) in [
        ("2*x -2*y <= 0", "Sum 2147483648*I0"),
        (&format!("x -1*y <= {}", MOST - 1), "Sum 2*I0"),
    ] {
        let witness = holds(GUARDED, "false").invariant(invariant, "");
        assert_refused(witness.everywhere(1, sum), bits);
    }
    for test in [
        format!("jobs + {MOST} + 1 <= 0"),
        format!("2 * {MOST} <= jobs"),
        format!("jobs * {MOST} * 2 <= 0"),
        format!("-{MOST} <= jobs + 1"),
    ] {
        assert_refused(holds(SOURCE, &format!("val({test})")), bits);
    }
}

#[test]
fn only_linear_tests_have_an_arena() {
    for test in [
        "jobs * jobs <= 1",
        "jobs div 2 <= 1",
        "jobs",
        "(jobs <= 1) == true",
        "jobs + 1",
    ] {
        assert_refused(holds(SOURCE, &format!("val({test})")), "BadProperty");
    }
}

/// Each `<->` copies its operands, and each copy of a test is built anew.
#[test]
fn the_copies_of_a_wide_test_count_as_nodes() {
    let test = format!("val({})", vec!["jobs < 1"; 20_000].join(" && "));
    let formula = (0..15).fold(test, |inner, _| format!("({inner}) <-> <true>true"));
    assert_refused(holds(SOURCE, &formula), "nodes in the game of a formula");
}

/// Each operand of the `||` would copy all that the `&&` asks for.
#[test]
fn a_wide_path_formula_is_refused_before_it_is_built() {
    let many = |operator| vec!["X(serve)"; 3000].join(operator);
    let formula = format!("E[({}) && {}]", many(" || "), many(" && "));
    assert_refused(holds(SOURCE, &formula), "nodes in the game of a formula");
}

#[test]
fn the_work_on_regions_is_counted() {
    let net = mucert_inputs::Net::read("net", SOURCE.pnml().as_bytes()).unwrap();
    let arena = Arena::new(&net, &Source::new("formula", "AG(val(jobs >= 0))")).unwrap();
    let rules = Rules::new(&arena);
    rules.goal(Arena::ROOT, &[]).unwrap();
    rules.work.set((1 << 32) - 1);
    let message = rules.goal(Arena::ROOT, &[]).unwrap_err().to_string();
    assert!(message.contains("steps in checking regions"), "{message}");
}
