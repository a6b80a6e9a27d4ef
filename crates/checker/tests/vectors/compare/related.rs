//! Witnesses for "holds".

use super::*;

const SPIN_THEN_A: &str = "0 tau 1; 1 tau 0; 1 a 2";
const ALWAYS_A: &str = "0 a 0";
const ALWAYS_A_OR_B: &str = "0 a 0; 0 b 0";

pub fn strong_classes() -> Vec<Vector> {
    let twice = |witness| claim(BISIM, [A, "0 a 1; 0 a 2"], ["0", witness, ""]);
    let unreachable = |digits| holds(BISIM, ["0 a 1; 2 b 1", A], digits, "");
    let backwards = |digits| holds(BISIM, [A, "des (1,1,2)\n(1,\"a\",0)\n"], digits, "");
    let parted = |relation| holds(relation, [A, B], "01 21", "");
    let silent = |relation| holds(relation, [TAU_THEN_A, A], "001 01", "");
    vec![
        // Each state has the next class, but for the last, which names class 1 among three.
        twice("0 0  0 0 1 10").is("holds", "bisim-classes"),
        twice("1 1 1  1 00 1 10 1 10").is("holds", "bisim-classes-all-named"),
        twice("0 0  0 0 1 11").is("NoSuchMove", "bisim-class-out-of-range"),
        twice("0 0  0 0").is("ChoiceMissing", "bisim-class-missing"),
        twice("0 0  0 0 1 10 0").is("ChoicesLeftOver", "bisim-class-left-over"),
        twice("0 0  0 0 0").is("WrongClasses", "bisim-target-in-another-class"),
        holds(BISIM, [A, A], "01 01", "0").is("ChoicesLeftOver", "bisim-answer-left-over"),
        holds(BISIM, [A_OR_B, A], "01 01", "").is("WrongClasses", "bisim-right-lacks-a-move"),
        holds(BISIM, [A, A_OR_B], "01 01", "").is("WrongClasses", "bisim-left-lacks-a-move"),
        unreachable("012 01").is("holds", "bisim-unreachable-state"),
        unreachable("010 01").is("WrongClasses", "bisim-unreachable-state-misplaced"),
        backwards("01 10").is("holds", "bisim-initial-state-not-first"),
        backwards("01 01").is("WrongClasses", "bisim-initial-state-taken-for-first"),
        parted(BISIM).is("WrongClasses", "bisim-initial-states-parted"),
        parted(BRANCHING).is("WrongClasses", "branching-initial-states-parted"),
        parted(DIVERGENT).is("WrongClasses", "dpbranching-initial-states-parted"),
        silent(BISIM).is("WrongClasses", "bisim-has-no-inert-step"),
        silent(SIM).is("WrongClasses", "sim-has-no-inert-step"),
        silent(TRACES).is("WrongClasses", "trace-has-no-inert-step"),
        silent(BRANCHING).is("holds", "branching-inert-step"),
        silent(DIVERGENT).is("holds", "dpbranching-inert-step"),
        silent(WEAK).is("holds", "weak-bisim-inert-step"),
        silent(SAME_WEAK_TRACES).is("holds", "weak-trace-inert-step"),
    ]
}

pub fn branching_classes() -> Vec<Vector> {
    let like_a = |relation, left, digits| holds(relation, [left, A], &format!("{digits} 01"), "");
    let (leaves, above) = ("0 tau 1; 0 a 1", "0 tau 1; 1 tau 0; 1 tau 2; 2 a 3");
    let diverging = |left| holds(DIVERGENT, [left, SPIN_OR_A], "001 01", "");
    let wrong = "WrongClasses";
    vec![
        like_a(BRANCHING, SPIN_THEN_A, "001").is("holds", "branching-cycle-shares-its-moves"),
        like_a(BRANCHING, SPIN, "00").is(wrong, "branching-cycle-excuses-itself"),
        like_a(BRANCHING, "0 tau 0", "0").is(wrong, "branching-loop-excuses-itself"),
        like_a(WEAK, SPIN, "00").is(wrong, "weak-bisim-cycle-excuses-itself"),
        like_a(BRANCHING, "0 tau 1; 0 a 2; 1 tau 1", "001")
            .is(wrong, "branching-bottom-lacks-a-move"),
        like_a(BRANCHING, "0 tau 1; 1 a 2; 0 b 2", "001")
            .is(wrong, "branching-move-above-the-bottom"),
        like_a(BRANCHING, above, "0001").is("holds", "branching-cycle-above-the-bottom"),
        like_a(BRANCHING, &format!("{above}; 0 b 3"), "0001")
            .is(wrong, "branching-move-of-a-cycle-above"),
        holds(BRANCHING, [leaves, leaves], "01 01", "").is("holds", "branching-silent-move"),
        like_a(BRANCHING, leaves, "01").is(wrong, "branching-silent-move-taken-for-inert"),
        diverging(SPIN_THEN_A).is("holds", "dpbranching-both-diverge"),
        diverging("0 tau 1; 1 tau 1; 1 a 2").is("holds", "dpbranching-diverges-later"),
        diverging(TAU_THEN_A).is(wrong, "dpbranching-step-taken-for-divergence"),
        like_a(DIVERGENT, SPIN_THEN_A, "001").is(wrong, "dpbranching-divergence-ignored"),
        like_a(DIVERGENT, above, "0001").is(wrong, "dpbranching-divergence-above-the-bottom"),
    ]
}

pub fn matching() -> Vec<Vector> {
    // The file has the step to class 4 first, and the quotient the one to class 1.
    let either = [A_THEN_B, "0 a 1; 0 a 2; 1 c 3; 2 b 3"];
    let choosing = |answers| holds(SIM, either, "012 3412", answers);
    let three = [A_THEN_B, "0 a 1; 0 a 2; 0 a 3; 1 b 4; 2 c 4; 3 d 4"];
    let more = |relation| holds(relation, [A, A_OR_B], "01 21", "");
    let law = |answers| holds(WEAK, THIRD_LAW, "0123 4123", answers);
    // The silent cycle has two classes, so the quotient keeps it.
    let spinning = |answers| holds(WEAK, [A, SPIN_THEN_A], "01 231", answers);
    vec![
        holds(SIM, [EARLY, LATE], "0123 453", "").is("holds", "sim-no-choices"),
        holds(SIM, [LATE, EARLY], "012 3452", "0").is("Stuck", "sim-chooses-too-early"),
        choosing("0").is("holds", "sim-answers-by-class"),
        choosing("1").is("Stuck", "sim-wrong-answer"),
        choosing("").is("ChoiceMissing", "sim-answer-missing"),
        choosing("0 0").is("ChoicesLeftOver", "sim-answer-left-over"),
        holds(SIM, three, "012 31452", "11").is("NoSuchMove", "sim-answer-out-of-range"),
        holds(SIM, [ALWAYS_A, ALWAYS_A_OR_B], "0 1", "").is("holds", "sim-matches-for-ever"),
        holds(SIM, [A, TAU_THEN_A], "01 201", "").is("Stuck", "sim-passes-a-silent-step"),
        more(SIM).is("holds", "sim-right-does-more"),
        more(WEAK).is("Stuck", "weak-bisim-right-does-more"),
        // LEFT answers `a` with its first step. RIGHT stays in class 1, or goes on to class 2.
        law("0 0 1").is("holds", "weak-bisim-silent-step-after-the-action"),
        law("0 0 0").is("Stuck", "weak-bisim-answer-stops-short"),
        spinning("1").is("holds", "weak-bisim-silent-step-before-the-action"),
        spinning("0").is("LosingCycle", "weak-bisim-answer-dawdles"),
        holds(WEAK, [A, SPIN], "01 23", "").is("LosingCycle", "weak-bisim-answer-never-comes"),
    ]
}

pub fn covers() -> Vec<Vector> {
    let looping = |answers| holds(TRACES, [ALWAYS_A, ALWAYS_A_OR_B], "0 1", answers);
    let once = |answers| holds(TRACES, [ALWAYS_A, A], "0 12", answers);
    let shrinking = ["0 a 1; 1 a 1", "0 a 1; 0 a 2; 1 a 2"];
    let more = |relation| holds(relation, [A, A_OR_B], "01 21", "");
    let inner = [A_OR_B, "0 tau 1; 0 tau 2; 1 a 3; 2 b 3"];
    let before = |relation| holds(relation, inner, "01 2341", "");
    let after = |relation| holds(relation, [A_THEN_B, THIRD_LAW[1]], "012 3412", "");
    vec![
        holds(SAME_TRACES, [LATE, EARLY], "012 3452", "").is("holds", "trace-both-ways"),
        looping("1").is("holds", "trace-pair-named"),
        looping("0 01").is("holds", "trace-pair-added-twice"),
        looping("0 11").is("NoSuchMove", "trace-pair-out-of-range"),
        looping("0").is("ChoiceMissing", "trace-answer-missing"),
        looping("1 1").is("ChoicesLeftOver", "trace-answer-left-over"),
        holds(TRACES, [ALWAYS_A, "0 a 0; 0 a 1"], "0 12", "1").is("holds", "trace-names-a-subset"),
        holds(TRACES, shrinking, "01 234", "1").is("NoSuchMove", "trace-names-a-superset"),
        once("1").is("NoSuchMove", "trace-names-another-set"),
        once("0").is("Stuck", "trace-empty-set"),
        more(TRACES).is("holds", "trace-right-does-more"),
        more(SAME_TRACES).is("Stuck", "trace-only-one-way"),
        more(SAME_WEAK_TRACES).is("Stuck", "weak-trace-only-one-way"),
        before(SAME_WEAK_TRACES).is("holds", "weak-trace-closed-at-the-start"),
        before(TRACES).is("Stuck", "trace-closed-at-the-start"),
        after(WEAK_TRACES).is("holds", "weak-trace-closed-after-a-step"),
        after(TRACES).is("Stuck", "trace-closed-after-a-step"),
        holds(WEAK_TRACES, [TAU_THEN_A, B], "012 32", "")
            .is("Stuck", "weak-trace-behind-a-silent-step"),
    ]
}
