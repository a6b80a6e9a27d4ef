//! Strategies on single markings.

use super::witness::{fails, holds, run};
use super::{BUFFER, CAPPED, Case, DEAD, DRAIN, FLUSH, GUARDED, SOURCE};

#[rustfmt::skip]
pub fn single_markings() -> Vec<Case> {
    let either = "<take><put>true || <put><take>true || <put><put>true";
    let both = "<true><true>val(items <= 0) && <true><true>val(items >= 2)";
    // Each `[nil + nil]` is a choice that has its one operand twice, so this has the size 1,023.
    let large = "[nil + nil]".repeat(9) + "val(items >= 1)";
    let of_size = |more: usize| {
        let tests = " && val(items >= 1)".repeat(more - 2047);
        format!("({large} && {large}{tests}) || <put><take>true")
    };
    vec![
        ("net-test", "holds", holds(BUFFER, "val(free == 3 && 2 * items < free - 2)")),
        ("net-test-fails", "fails", fails(BUFFER, "val(free != 3 || items > 0)")),
        ("net-test-is-false", "Stuck", holds(BUFFER, "val(free <= 2)")),
        ("net-test-is-true", "Stuck", fails(BUFFER, "val(free <= 3)")),
        ("net-enabled", "holds", holds(BUFFER, "<put>true && [take]false && [put]true")),
        ("net-not-enabled", "Stuck", holds(BUFFER, "<take>true || <put>false")),
        ("net-immediate-operand", "holds", holds(BUFFER, "<take><put>true || <put>true")),
        ("net-immediate-operands-lose", "Stuck", holds(BUFFER, "mu X. val(items >= 1)")),
        ("net-largest-immediate-node", "holds", holds(BUFFER, &of_size(2048)).plays(2, "")),
        ("net-too-large-to-be-immediate", "holds", holds(BUFFER, &of_size(2049)).plays(2, "1")),
        ("net-operand", "holds", holds(BUFFER, either).plays(2, "10")),
        ("net-no-such-operand", "NoSuchMove", holds(BUFFER, either).plays(2, "11")),
        ("net-operand-missing", "ChoiceMissing", holds(BUFFER, either).plays(2, "1")),
        ("net-bits-left-over", "ChoicesLeftOver", holds(BUFFER, either).plays(2, "10 0")),
        ("net-step-not-enabled", "NoSuchMove", holds(BUFFER, "<take>val(free >= 0)").plays(2, "")),
        ("net-no-such-step", "NoSuchMove", holds(FLUSH, "<true>val(x >= 0)").plays(2, "11")),
        ("net-order-of-choices", "holds", holds(BUFFER, both).plays(5, "0 0 1 0")),
        ("net-choices-in-another-order", "Stuck", holds(BUFFER, both).plays(5, "0 0 0 1")),
        ("net-shared-node", "holds", holds(BUFFER, "[nil + nil]<true><true>true").plays(2, "0")),
        ("net-all-markings", "holds", holds(BUFFER, "AG(val(items <= 3))").plays(4, "")),
        ("net-some-marking-fails", "Stuck", holds(BUFFER, "AG(val(items <= 2))").plays(4, "")),
        ("net-too-few-positions", "OpenRegion", holds(BUFFER, "AG(val(items <= 3))").plays(3, "")),
        ("net-endless-markings", "OpenRegion", holds(SOURCE, "AG(val(jobs <= 999))").plays(99, "")),
        ("net-most-positions", "holds", holds(BUFFER, "true").plays((1 << 63) - 2, "")),
        ("net-number-too-long", "NoSuchMove", holds(BUFFER, "true").plays((1 << 63) - 1, "")),
        ("net-other-transitions", "holds", holds(SOURCE, "[serve]val(jobs >= 5)")),
        ("net-step-of-the-loser", "Stuck", holds(SOURCE, "[submit]val(jobs >= 5)").plays(2, "")),
        ("net-some-steps-of-the-loser", "Stuck", holds(FLUSH, "[fill || look]val(x >= 8)").plays(3, "")),
        ("net-inhibitor-arc", "holds", holds(GUARDED, "[both][leak]false").plays(2, "")),
        ("net-capacity", "holds", holds(CAPPED, "AG(val(x <= 2))").plays(3, "")),
        ("net-read-and-reset-arcs", "holds",
            holds(FLUSH, "<look>(val(x == 7) && <flush>[look]false)").plays(3, "")),
        ("net-losing-cycle", "LosingCycle", holds(BUFFER, "mu X. [true]X").plays(4, "")),
        ("net-cycle-without-a-step", "LosingCycle", holds(BUFFER, "mu X. X")),
        // The cycle is closed by a move that stays in its marking.
        ("net-losing-cycle-of-odd", "LosingCycle",
            fails(BUFFER, "nu X. <true>(val(items >= 0) && X)").plays(9, "")),
    ]
}

#[rustfmt::skip]
pub fn runs() -> Vec<Case> {
    let reaches = |net, test: &str, blocks| holds(net, &format!("EF(val({test}))")).plays(2, &run(blocks));
    let for_ever = |blocks| holds(SOURCE, "nu X. <serve>X").plays(1, &run(blocks));
    let until = |test| holds(BUFFER, &format!("E[val({test}) U val(items == 2)]")).plays(3, "0 0");
    vec![
        ("net-run", "holds", reaches(SOURCE, "jobs == 1000000", &[("0", 1_000_000)])),
        ("net-run-of-odd", "fails", fails(SOURCE, "AG(val(jobs != 9))").plays(2, &run(&[("0", 9)]))),
        ("net-run-of-blocks", "holds",
            reaches(SOURCE, "jobs == 994", &[("0 0 1", 1000), ("1", 1), ("1", 2), ("1", 3)])),
        ("net-run-to-the-last-token", "holds", reaches(DRAIN, "jobs == 0", &[("0", 1_000_000_000_000)])),
        ("net-run-with-a-reset", "holds", reaches(FLUSH, "x == 2 && y == 5", &[("10 00", 5)])),
        ("net-run-in-a-loop", "holds", holds(BUFFER, "nu X. <true>X").plays(1, &run(&[("0 1", 1)]))),
        ("net-run-never-arrives", "LosingCycle", reaches(BUFFER, "items == 4", &[("0 1", 1)])),
        ("net-run-first-round", "NoSuchMove", reaches(SOURCE, "jobs == 5", &[("1 0 0", 5)])),
        ("net-run-second-round", "NoSuchMove", reaches(CAPPED, "x == 4", &[("0 0", 2)])),
        ("net-run-last-round", "NoSuchMove", reaches(CAPPED, "x == 3", &[("0", 3)])),
        ("net-run-lacks-tokens", "NoSuchMove", reaches(BUFFER, "items == 9", &[("0", 9)])),
        ("net-run-without-blocks", "NoSuchMove", for_ever(&[])),
        ("net-run-without-steps", "NoSuchMove", for_ever(&[("", 1)])),
        ("net-run-no-such-step", "NoSuchMove", for_ever(&[("1", 1)])),
        // These steps are not free, so each takes one bit.
        ("net-step-that-can-be-challenged", "holds", until("items <= 1")),
        ("net-step-that-is-challenged", "Stuck", until("items <= 0")),
        ("net-step-past-a-higher-priority", "holds", holds(BUFFER, "nu X. <true>(mu Y. X)").plays(4, "0 1")),
        // As a run, these bits would skip the marking in which the test is false.
        ("net-run-where-no-step-is-free", "Stuck", until("items <= 0").plays(3, &run(&[("0", 2)]))),
    ]
}

#[rustfmt::skip]
pub fn paths() -> Vec<Case> {
    // The bit 0 takes a step, and 1 stays in the marking.
    let go = |steps| format!("0 {}", run(&[(steps, 1)]));
    let drains = || holds(DRAIN, "A[F(val(jobs <= 0))]").plays(2, "1").claim(
        [1, 8],
        &[],
        "Split jobs <= 0, Choose 0, Follow, Choose 1, 2 Follow, Cover 0, 2 Choose 0, Follow",
    );
    vec![
        ("net-ltl-promise", "holds", holds(BUFFER, "E[F(val(items >= 1))]").plays(3, &go("0"))),
        ("net-ltl-promise-put-off", "LosingCycle",
            holds(BUFFER, "E[F(val(items >= 4))]").plays(3, &(go("0") + &go("1 0")))),
        ("net-ltl-deadlock-stays", "holds", holds(DEAD, "E[G(val(jobs <= 0))]").plays(2, "1")),
        ("net-ltl-stays-without-a-deadlock", "Stuck", holds(BUFFER, "E[G(val(items <= 0))]").plays(2, "1")),
        ("net-ltl-deadlock-has-no-label", "holds", holds(DEAD, "E[!serve]").plays(2, "")),
        ("net-ltl-label-in-a-deadlock", "Stuck", holds(DEAD, "E[serve]").plays(2, "")),
        // No marking is met twice on this path, so a claim must stand for it.
        ("net-ltl-growing-lasso", "fails",
            fails(SOURCE, "A[F(serve)]").claim([1, 6], &[], "2 Choose 0, Cover 0").plays(2, "1")),
        ("net-ltl-all-paths", "holds", drains().rank(3, "jobs")),
        ("net-ltl-all-paths-without-a-rank", "LosingCycle", drains()),
    ]
}
