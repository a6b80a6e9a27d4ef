//! Ranks, which remove the cycles of goals that no play repeats for ever.

use super::net::Net;
use super::witness::{fails, holds};
use super::{BUFFER, Case, DRAIN, SOURCE};

const BATCHES: Net = Net("batches=5 jobs; open: batches > 7*jobs; serve: jobs >");
const IDLE: Net = Net("jobs=3; serve: jobs >; wait: ?jobs >");

#[rustfmt::skip]
pub fn ranks() -> Vec<Case> {
    let ends = |net, transitions: usize| {
        holds(net, "mu X. [true]X").everywhere(2, &format!("2 Follow, {transitions} Cover 0"))
    };
    let pairs = |net, steps| holds(net, &format!("mu X. {steps}X")).everywhere(3, "3 Follow, Cover 0");
    vec![
        ("net-rank", "holds", ends(DRAIN, 1).rank(3, "jobs")),
        ("net-rank-for-odd", "fails", fails(DRAIN, "nu X. <true>X").everywhere(2, "2 Follow, Cover 0").rank(2, "jobs")),
        ("net-rank-missing", "LosingCycle", ends(DRAIN, 1)),
        ("net-rank-of-a-lower-priority", "LosingCycle", ends(DRAIN, 1).rank(1, "jobs")),
        ("net-rank-priority-too-large", "NoSuchMove", ends(DRAIN, 1).rank((1 << 31) + 1, "jobs")),
        ("net-rank-is-negative", "WrongRank",
            holds(SOURCE, "mu X. [submit]X").everywhere(2, "2 Follow, Cover 0").rank(3, "-1*jobs")),
        ("net-rank-grows", "LosingCycle", pairs(BUFFER, "[put][take]").rank(3, "items")),
        ("net-rank-stays", "LosingCycle", ends(IDLE, 2).rank(3, "jobs")),
        ("net-rank-falls-at-the-second-step", "holds", pairs(BATCHES, "[serve][open]").rank(3, "batches")),
        ("net-rank-with-weights", "holds", ends(BATCHES, 2).rank(3, "8*batches jobs")),
        ("net-ranks-in-order", "holds", ends(BATCHES, 2).rank(3, "batches").rank(3, "jobs")),
        ("net-ranks-out-of-order", "LosingCycle", ends(BATCHES, 2).rank(3, "jobs").rank(3, "batches")),
        ("net-rank-with-a-reset", "holds", ends(Net("x=3; wipe: x ~x >"), 1).rank(3, "x")),
        ("net-rank-reset-of-nothing", "LosingCycle", ends(Net("x=3; wipe: ~x >"), 1).rank(3, "x")),
        ("net-rank-reset-and-refilled", "LosingCycle", ends(Net("x=3; wipe: x ~x > x"), 1).rank(3, "x")),
        ("net-rank-in-one-component", "holds", holds(SOURCE, "AG(mu X. [serve]X)")
            .everywhere(5, "2 Follow, Cover 1, Follow, 2 Cover 0")
            .claim([2, 5], &[], "2 Follow, Cover 1").rank(3, "jobs")),
        ("net-rank-grows-at-a-higher-priority", "holds", holds(SOURCE, "nu X. mu Y. [submit]X && [serve]Y")
            .everywhere(5, "Follow, Cover 1")
            .claim([1, 5], &[], "3 Follow, Cover 0, Follow, Cover 1").rank(3, "jobs")),
        ("net-rank-hides-no-higher-priority", "LosingCycle", holds(SOURCE, "mu X. [submit](mu Y. [serve](X && Y))")
            .everywhere(5, "2 Follow, Cover 1")
            .claim([2, 5], &[], "3 Follow, Cover 0, Cover 1").rank(3, "jobs")),
    ]
}
