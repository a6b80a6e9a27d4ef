//! The rules that follow the game, `Cover`, and the shape of a proof.

use super::witness::{fails, holds};
use super::{BUFFER, CAPPED, Case, FLUSH, GUARDED, SOURCE};

#[rustfmt::skip]
pub fn moves() -> Vec<Case> {
    let source = |formula, nodes, proof| holds(SOURCE, formula).everywhere(nodes, proof);
    let flush = |formula, proof| holds(FLUSH, formula).everywhere(3, proof);
    let idle_or_busy = |proof| holds(SOURCE, "val(jobs <= 0) || <serve>true").claim([0, 4], &[], proof);
    let or_stop = "Follow, StepOrStop 0, Cover 0";
    vec![
        ("net-split", "holds", idle_or_busy("Split jobs <= 0, Choose 0, Follow, 2 Choose 1, Follow")),
        ("net-split-is-rounded", "holds", idle_or_busy("Split 2*jobs <= 1, Choose 0, Follow, 2 Choose 1, Follow")),
        ("net-split-from-below-is-rounded", "holds",
            idle_or_busy("Split -2*jobs <= -1, 2 Choose 1, Follow, Choose 0, Follow")),
        ("net-split-leaves-no-gap", "WrongSum", source("val(jobs != 1)", 3,
            "Split jobs <= 0, Choose 0, Follow, Choose 1, Follow, Sum")),
        ("net-split-has-two-sides", "ChoiceMissing", source("val(jobs <= 0)", 1, "Split jobs <= 0, Follow")),
        // The constraint is about the markings before `submit`.
        ("net-split-after-a-step", "holds", source("[submit]val(jobs <= 1 || jobs >= 2)", 4,
            "Follow, Split jobs <= 0, Choose 0, Follow, Choose 1, Follow")),
        ("net-follow-a-false-test", "WrongSum", source("val(jobs >= 1)", 1, "Follow, Sum")),
        ("net-follow-a-true-test-for-odd", "WrongSum",
            fails(SOURCE, "val(jobs >= 0)").everywhere(1, "Follow, Sum")),
        ("net-follow-an-exception", "NoSuchMove", source("val(jobs >= 1)", 1, "2 Follow")),
        ("net-follow-every-operand", "ChoiceMissing", source("val(jobs >= 0 && jobs >= 1)", 3, "2 Follow")),
        ("net-follow-false", "NoSuchMove", source("false", 1, "Follow")),
        ("net-follow-a-choice-of-the-winner", "NoSuchMove", source("val(jobs >= 0 || jobs >= 0)", 2, "3 Follow")),
        ("net-may-steps-in-turn", "holds", flush("[flush][fill]val(x <= 2)", "3 Follow")),
        ("net-may-adds-after-a-reset", "WrongSum", flush("[flush][fill]val(x <= 1)", "3 Follow, Sum")),
        ("net-may-resets-after-adding", "WrongSum", flush("[fill][flush]val(x >= 1)", "3 Follow, Sum")),
        ("net-may-guard-after-a-step", "holds", flush("[flush][look]false", "2 Follow")),
        ("net-may-enabled-by-a-step", "WrongSum", holds(SOURCE, "[submit][serve]false")
            .claim([0, 3], &["jobs <= 0"], "2 Follow, Sum").plays(1, "1")),
        ("net-may-inhibited", "holds", holds(GUARDED, "[both][leak]false").everywhere(3, "2 Follow")),
        ("net-may-takes-every-transition", "ChoiceMissing", source("[true]val(jobs >= 1)", 2, "2 Follow")),
        ("net-may-is-no-must", "NoSuchMove", source("<serve>true", 2, "2 Follow")),
        ("net-must", "holds", source("[submit]<serve>val(jobs >= 0)", 3, "Follow, Choose 1, Follow")),
        ("net-must-is-not-enabled", "WrongSum", source("<serve>true", 2, "Choose 1, Sum, Follow")),
        ("net-must-exceeds-a-capacity", "WrongSum", holds(CAPPED, "<both>true").everywhere(2, "Choose 0, Sum, Follow")),
        ("net-must-fires", "WrongSum", holds(SOURCE, "<submit>val(jobs <= 0)")
            .claim([0, 2], &["jobs <= 0"], "Choose 0, Follow, Sum").plays(1, "1")),
        ("net-must-of-another-transition", "NoSuchMove", source("<serve>true", 2, "Choose 0, Follow")),
        ("net-must-for-the-loser", "NoSuchMove", source("[true]val(jobs >= 1)", 2, "Choose 0, Follow")),
        ("net-choose-for-the-loser", "NoSuchMove", source("val(jobs >= 0 && jobs >= 1)", 3, "Choose 0, Follow")),
        ("net-choose-no-such-operand", "NoSuchMove", source("val(jobs != 0)", 3, "Choose 2")),
        ("net-step-or-stop", "holds", source("EG(val(jobs >= 0))", 7, "3 Follow, StepOrStop 0, 2 Cover 0")),
        ("net-stop-of-other-transitions", "NoSuchMove", source("nu X. <serve>X || [submit]false", 5, or_stop)),
        ("net-stop-of-the-winner", "NoSuchMove", source("nu X. <serve>X || <serve>false", 5, or_stop)),
        ("net-step-of-the-loser-or-stop", "NoSuchMove", source("nu X. [serve]X || [serve]false", 5, or_stop)),
        ("net-step-or-stop-for-the-loser", "NoSuchMove", source("nu X. <serve>X && [serve]false", 5, or_stop)),
        ("net-step-or-stop-without-a-step", "NoSuchMove", source("nu X. val(jobs >= 1) || [serve]false", 5, or_stop)),
        ("net-step-or-stop-no-such-operand", "NoSuchMove",
            source("nu X. <serve>X || [serve]false", 5, "Follow, StepOrStop 2")),
    ]
}

#[rustfmt::skip]
pub fn covers() -> Vec<Case> {
    let bounded = || holds(BUFFER, "AG(val(items <= 3))").invariant("free items <= 3", "");
    let (proof, untrue) = ("4 Follow, 2 Cover 0", || holds(BUFFER, "AG(val(items <= 2))"));
    let three = || bounded().everywhere(4, proof).everywhere(4, "Cover 0").everywhere(4, "Cover 1");
    let (busy, serves) = (["-1*jobs <= 0", "-1*jobs <= -1"], "2 Follow, Choose 1, 2 Follow, Cover 0");
    let later = |steps, rules| holds(SOURCE, &format!("[submit](nu X. <serve>true && [{steps}]X)"))
        .claim([1, 6], &busy, &format!("{serves}{rules}")).plays(2, "1");
    vec![
        ("net-cover-a-region", "holds", later("submit", "")),
        ("net-cover-leaves-the-region", "WrongSum", later("true", ", Cover 0, Sum")),
        ("net-cover-a-later-claim", "holds",
            bounded().everywhere(4, "Follow, Cover 1").claim([1, 4], &[], "3 Follow, 2 Cover 0")),
        ("net-cover-an-earlier-claim", "holds", three().plays(1, "1 01")),
        ("net-cover-itself", "OpenRegion", untrue().everywhere(4, "Cover 0")),
        ("net-cover-itself-by-cases", "OpenRegion", untrue().everywhere(4, "Split items <= 1, 2 Cover 0")),
        ("net-cover-each-other", "OpenRegion",
            untrue().everywhere(4, "Cover 1").everywhere(4, "Cover 0").plays(1, "1 0")),
        ("net-cover-another-node", "OpenRegion", untrue().everywhere(4, "Follow, Cover 0")),
        ("net-cover-no-such-claim", "OpenRegion", untrue().everywhere(4, "Follow, Cover 1")),
        ("net-cycle-of-claims", "LosingCycle", holds(BUFFER, "mu X. [true]X")
            .everywhere(2, "2 Follow, 2 Cover 1").everywhere(2, "Cover 0").plays(1, "1 0")),
        ("net-cycle-of-claims-for-odd", "LosingCycle",
            fails(BUFFER, "nu X. <true>X").everywhere(2, "2 Follow, 2 Cover 0")),
        ("net-cycle-within-a-claim", "LosingCycle", holds(BUFFER, "mu X. X").everywhere(1, "Follow, Cover 0")),
        ("net-hand-over-later", "holds", bounded().everywhere(4, proof).plays(2, "0 1")),
        ("net-hand-over-outside-the-region", "OpenRegion",
            holds(SOURCE, "nu X. <serve>true && [submit]X").claim([0, 5], &busy, serves).plays(1, "1")),
        ("net-hand-over-no-such-claim", "NoSuchMove", three().plays(1, "1 11")),
        ("net-no-hand-over-if-immediate", "holds", holds(SOURCE, "val(jobs >= 0)").claim([0, 1], &[], "Follow")),
    ]
}

#[rustfmt::skip]
pub fn proofs() -> Vec<Case> {
    let source = || holds(SOURCE, "val(jobs <= 0 || jobs >= 1)");
    vec![
        ("net-claim-about-no-marking", "holds", source().claim([0, 3], &["jobs <= 1", "-1*jobs <= -2"], "")),
        ("net-claim-without-rules", "ChoiceMissing", source().claim([0, 3], &["jobs <= 1", "-1*jobs <= -1"], "")),
        ("net-unused-claim-is-false", "WrongSum", source().claim([1, 3], &[], "Follow, Sum")),
        ("net-rules-left-over", "ChoicesLeftOver", source().claim([1, 3], &["jobs <= 0"], "2 Follow")),
        ("net-no-such-rule", "NoSuchMove", source().claim([0, 3], &[], "Reserved 0")),
        ("net-no-such-node", "NoSuchMove", source().claim([3, 3], &[], "Follow")),
        // The second rule does not fit, but two goals are open by then.
        ("net-fewer-rules-than-goals", "ChoiceMissing", source().claim([0, 3], &[], "Split jobs <= 0, Follow")),
    ]
}
