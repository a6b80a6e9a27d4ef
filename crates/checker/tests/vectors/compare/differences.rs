//! Witnesses for "fails". Two spaces part the nodes of a formula, and the sign of its root.

use super::*;

pub fn strong() -> Vec<Vector> {
    let step = |formula, answers| fails(BISIM, [A, B], formula, answers);
    // <a>(<b>true && <c>true)
    let both = |answers| {
        fails(
            SIM,
            [LATE, EARLY],
            "01 0 1  11 0 1  10 1 0 1 1 0 0",
            answers,
        )
    };
    // <a>!<c>true, if there are signs
    let refusal = "11 0 1  10 1 1 0 0";
    let chain = |models| fails(SAME_TRACES, models, "01 1  10 0  0", "");
    let more = |relation, formula| fails(relation, [A, A_OR_B], formula, "");
    vec![
        step("10 0 0  0", "").is("fails", "formula-one-step"),
        step("01 0 0  1", "").is("fails", "formula-negated-root"),
        step("01 0 0  0", "").is("Stuck", "formula-holds-in-right-only"),
        step("11 0 0  0", "").is("NoSuchMove", "formula-action-out-of-range"),
        step("10 1 0 0 0  0", "").is("NoSuchMove", "formula-node-names-itself"),
        step("10 0 0", "").is("ChoiceMissing", "formula-sign-missing"),
        step("10 0 0  0 0", "").is("ChoicesLeftOver", "formula-bit-left-over"),
        step("10 0 0  0", "0").is("ChoicesLeftOver", "formula-answer-left-over"),
        more(BISIM, "10 0 0  0").is("Stuck", "formula-holds-in-both"),
        fails(BISIM, [A, "0 a 1; 1 b 1"], "01 0 0  0", "").is("Stuck", "formula-holds-in-neither"),
        fails(BISIM, [TAU_THEN_A, A], "0 0 0  0", "").is("fails", "formula-counts-a-silent-step"),
        // RIGHT's state 1 lacks `c`, and its state 2 lacks `b`.
        both("1 0").is("fails", "formula-conjunction"),
        both("0 0").is("Stuck", "formula-wrong-conjunct"),
        both("1").is("ChoiceMissing", "formula-answer-missing"),
        fails(BISIM, [EARLY, LATE], &format!("{refusal}  0"), "0").is("fails", "formula-sign"),
        // The sign is read as a second conjunct, between which Even has to choose.
        fails(SIM, [EARLY, LATE], refusal, "0").is("ChoiceMissing", "formula-sign-for-sim"),
        more(SIM, "01 0 0  1").is("Stuck", "formula-negated-root-for-sim"),
        more(TRACES, "01 0  1").is("Stuck", "formula-negated-root-for-inclusion"),
        more(SAME_TRACES, "01 0  1").is("fails", "formula-trace-of-right"),
        chain([A_THEN_B, "0 a 1; 1 c 2"]).is("fails", "formula-chain"),
        chain([LATE, EARLY]).is("Stuck", "formula-chain-in-one-branch"),
    ]
}

pub fn weak() -> Vec<Vector> {
    let can_a = |models, answers| fails(WEAK_TRACES, models, "1 0", answers);
    // <tau*.a.tau*><tau*.b.tau*>true
    let resting = |left| fails(WEAK, [left, A], "01 0 1  10 1 0 0 0  0", "1");
    vec![
        can_a([TAU_THEN_A, ""], "1").is("fails", "formula-waits"),
        can_a(["0 tau 0; 1 a 1", ""], "1").is("LosingCycle", "formula-waits-for-ever"),
        can_a([A, SPIN], "").is("fails", "formula-denied-while-odd-waits"),
        can_a([A, TAU_THEN_A], "").is("Stuck", "formula-denied-too-soon"),
        resting("0 a 1; 1 tau 2; 2 b 3").is("fails", "formula-rests"),
        resting("0 a 1; 1 tau 1; 2 b 2").is("LosingCycle", "formula-rests-for-ever"),
        // <tau*>!<tau*.a.tau*>true
        fails(WEAK, ["0 tau 1; 0 a 1", A], "1 0 1  0 1 1 0 0  0", "1")
            .is("fails", "formula-silent-node"),
        fails(WEAK, [TAU_THEN_A, A], "0 0 0  0", "0 1")
            .is("Stuck", "formula-demands-a-silent-step"),
        // <tau*.a.tau*>!<tau*.c.tau*>true
        fails(WEAK, THIRD_LAW, "01 0 1  10 1 1 0 0  0", "1 0")
            .is("Stuck", "formula-denied-without-rest"),
    ]
}

pub fn branching() -> Vec<Vector> {
    // <tau*>(<tau*><b>true && <a>true): only LEFT can do `a` without first giving up `b`.
    let second_law = ["0 tau 1; 1 a 2; 0 b 2; 0 a 2", "0 tau 1; 1 a 2; 0 b 2"];
    let guarded = |answers| fails(BRANCHING, second_law, "01 0 0 1  10 1 0 0 0 0  0", answers);
    let diverges = |models, answers| fails(DIVERGENT, models, "01 0 0  0", answers);
    let spinning = ["0 tau 0; 0 a 1; 0 b 1", A_OR_B];
    let fourth_action = |relation| fails(relation, spinning, "11 0 0  0", "0");
    // Both diverge, but only LEFT does while it can still do `a`.
    let later = [
        "0 tau 0; 0 a 1; 0 tau 1; 1 tau 1",
        "0 a 1; 0 tau 1; 1 tau 1",
    ];
    let ready = |answers| fails(DIVERGENT, later, "10 0 0 1  01 1 0 0 0  0", answers);
    let leaving = fails(
        DIVERGENT,
        [later[1], A],
        "10 0 0 1  01 1 0 0 0  0",
        "0 0 0 0",
    );
    vec![
        // The last answer denies the guard, in RIGHT's state 1.
        guarded("0 0 0 1").is("fails", "formula-guard"),
        guarded("0 0 0 0").is("Stuck", "formula-guard-not-denied"),
        // <tau*><a>!<tau*><c>true
        fails(BRANCHING, THIRD_LAW, "01 0 0 1  10 0 1 1 0 0  0", "1 0")
            .is("fails", "formula-has-no-rest"),
        fails(BRANCHING, [TAU_THEN_A, A], "0 0 0 0  0", "0 1")
            .is("Stuck", "formula-demands-an-inert-step"),
        diverges([SPIN_OR_A, A], "0").is("fails", "formula-divergence"),
        diverges([SPIN_OR_A, A], "1").is("LosingCycle", "formula-divergence-never-starts"),
        diverges([TAU_THEN_A, A], "0").is("Stuck", "formula-divergence-ends"),
        diverges([SPIN_OR_A, SPIN_OR_A], "0").is("LosingCycle", "formula-divergence-in-both"),
        fourth_action(DIVERGENT).is("fails", "formula-divergence-after-the-actions"),
        fourth_action(BRANCHING).is("NoSuchMove", "formula-divergence-for-branching"),
        ready("00 0 0 00 1").is("fails", "formula-guarded-divergence"),
        ready("00 0 0 00 0").is("LosingCycle", "formula-guarded-divergence-not-denied"),
        leaving.is("Stuck", "formula-divergence-leaves-its-guard"),
    ]
}
