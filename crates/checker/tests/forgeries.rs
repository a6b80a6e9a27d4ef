//! No string of choices certifies a false claim, and no damage goes unnoticed.

use crate::support::{Forgery, Random, digest, fails, forge, holds};
use mucert_check::{Certificate, Checker, Parity, Reason};
use mucert_inputs::formula::{Core, Exploration, Node, NodeId, Property};
use mucert_inputs::{Model, ParityGame, Source, StateId};
use sha2::{Digest, Sha256};

/// The states that satisfy a node, as bits, by plain fixpoint iteration.
fn satisfying(model: &Model, core: &Core, node: NodeId, bound: &mut Vec<(NodeId, u32)>) -> u32 {
    let states = |test: &dyn Fn(u32) -> bool| {
        (0..model.state_count() as u32)
            .filter(|&s| test(s))
            .map(|s| 1 << s)
            .sum()
    };
    if let Some(&(_, value)) = bound.iter().find(|(binder, _)| *binder == node) {
        return value;
    }
    let mut of = |node| satisfying(model, core, node, bound);
    let subformula = &core.nodes()[node.0 as usize];
    match subformula {
        Node::Proposition(set) => states(&|state| set.contains(state)),
        Node::And(operands) => operands
            .iter()
            .fold(states(&|_| true), |all, &next| all & of(next)),
        Node::Or(operands) => operands.iter().fold(0, |any, &next| any | of(next)),
        Node::Box(labels, operand) | Node::Diamond(labels, operand) => {
            let (after, some) = (of(*operand), matches!(subformula, Node::Diamond(..)));
            states(&|state| {
                let mut steps = model
                    .successors(StateId(state))
                    .iter()
                    .filter(|t| labels.contains(t.label.0));
                steps.any(|t| (after >> t.target.0 & 1 == 1) == some) == some
            })
        }
        Node::Mu(_, body) | Node::Nu(_, body) => {
            let mut value = states(&|_| matches!(subformula, Node::Nu(..)));
            loop {
                bound.push((node, value));
                let next = satisfying(model, core, *body, bound);
                bound.pop();
                if std::mem::replace(&mut value, next) == next {
                    return value;
                }
            }
        }
    }
}

/// Tries every string of choices: one that is too short is tried with both next bits.
fn some_choices_certify(claim: &dyn Fn(&str) -> Forgery, choices: &str) -> bool {
    match claim(choices)
        .check()
        .map_err(|failure| failure.reason().unwrap())
    {
        Ok(_) => true,
        Err(Reason::ChoiceMissing) => ["0", "1"]
            .iter()
            .any(|bit| some_choices_certify(claim, &(choices.to_owned() + bit))),
        Err(Reason::NoSuchMove | Reason::Stuck | Reason::LosingCycle) => false,
        Err(other) => panic!("{other:?}"),
    }
}

#[test]
fn choices_exist_for_a_true_claim_and_none_for_a_false_one() {
    let (mut random, mut verdicts) = (Random(7), [0; 2]);
    for round in 0..150 {
        let formula = [
            "mu X. P || <a>X",
            "nu X. mu Y. <a>X || <b>Y",
            "mu X. nu Y. [a]X && [b]Y",
            "nu X. mu Y. nu Z. [a]X && (P || [b]Y) && <true>Z",
            "[true*]<b*.a>!P",
            "nu X. [a]X && mu Y. [b]Y",
            "mu X. (nu Y. <a>Y && P) || [true]X",
            "[a + b]<true + a.b>true",
            "nu X. <true*.a>X",
            "(nu X. [b]X) && mu Y. [true]Y || P",
        ][round % 10];
        let mut text = String::from("P(2) Bool \"false\" \"true\"\n---\n");
        (0..3).for_each(|_| text += &format!("{}\n", random.below(2)));
        text += "---\n";
        for _ in 0..3 + random.below(4) {
            text += &format!(
                "{} {} {}\n",
                1 + random.below(3),
                1 + random.below(3),
                ["a", "b"][random.below(2)]
            );
        }
        let model = Model::read("model", text.as_bytes()).unwrap();
        let core = Property::parse(&Source::new("", formula), None)
            .unwrap()
            .instantiate(&model, Exploration::PLAIN)
            .unwrap();
        let truth = satisfying(&model, &core, core.root(), &mut Vec::new()) & 1 == 1;
        assert_eq!(
            some_choices_certify(&|choices| holds(&text, formula, choices), ""),
            truth,
            "{formula}\n{text}"
        );
        assert_eq!(
            some_choices_certify(&|choices| fails(&text, formula, choices), ""),
            !truth,
            "{formula}\n{text}"
        );
        verdicts[usize::from(truth)] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 40), "{verdicts:?}");
}

#[test]
fn no_position_passes_for_one_that_was_reached_before() {
    let chain = |length: usize, last: &str| {
        let steps = (0..length).map(|state| format!("({state},a,{})\n", state + 1));
        let (transitions, states) = (length + 1, length + 1);
        let steps = steps.collect::<String>();
        format!("des (0,{transitions},{states})\n{steps}({length},{last},{length})")
    };
    for length in (0..70).chain([5000, 40_000]) {
        for formula in ["[a*][b]false", "mu X. [a]X && [b]false"] {
            assert!(holds(&chain(length, "c"), formula, "").check().is_ok());
            let failure = holds(&chain(length, "b"), formula, "").check().unwrap_err();
            assert_eq!(failure.reason(), Some(Reason::Stuck));
        }
    }
}

#[test]
fn a_known_digest_replaces_the_hashing_and_none_of_the_check() {
    let (looping, halting) = ("des (0,1,1)\n(0,a,0)", "des (0,1,2)\n(0,a,1)");
    let bytes = holds(looping, "nu X. <a>X", "").bytes();
    let certificate = Certificate::decode(&bytes).unwrap();
    let reason = |model: &str, digest_of: &str| {
        let model = Model::read("model", model.as_bytes()).unwrap();
        let checker = Checker::new().known_digest(digest(digest_of));
        let checker = checker.one_thread(true);
        let failure = checker.model(&certificate, &model, None).err();
        failure.map(|failure| failure.reason().unwrap())
    };
    assert_eq!(reason(looping, looping), None);
    assert_eq!(reason(looping, halting), Some(Reason::OtherModel));
    assert_eq!(reason(halting, looping), Some(Reason::Stuck));

    let (even, odd) = ("0 2 0 0;", "0 1 0 0;");
    let bytes = forge(even, 2, "", ["0", "", ""]).bytes();
    let certificate = Certificate::decode(&bytes).unwrap();
    let reason = |game: &str, digest_of: &str| {
        let game = ParityGame::read("game", game.as_bytes()).unwrap();
        let checker = Checker::new().known_digest(digest(digest_of));
        let failure = checker.game(&certificate, &game, Parity::Max).err();
        failure.map(|failure| failure.reason().unwrap())
    };
    assert_eq!(reason(even, even), None);
    assert_eq!(reason(even, odd), Some(Reason::OtherModel));
    assert_eq!(reason(odd, even), Some(Reason::LosingCycle));
}

#[test]
fn every_truncation_and_every_flipped_bit_is_rejected() {
    let bytes = holds("des (0,2,2)\n(0,a,0)\n(0,a,1)", "<a>[a]false", "1").bytes();
    assert!(Certificate::decode(&bytes).is_ok());
    for length in 0..bytes.len() {
        assert_eq!(
            Certificate::decode(&bytes[..length])
                .unwrap_err()
                .exit_code(),
            3
        );
    }
    for bit in 0..8 * bytes.len() {
        let mut flipped = bytes.clone();
        flipped[bit / 8] ^= 1 << (bit % 8);
        assert_eq!(Certificate::decode(&flipped).unwrap_err().exit_code(), 3);
    }
}

#[test]
fn a_false_length_allocates_nothing() {
    let mut bytes = holds("des (0,0,1)", "true", "").bytes();
    bytes.truncate(bytes.len() - 32);
    bytes[48..56].copy_from_slice(&(u64::MAX / 4).to_le_bytes());
    bytes.extend(Sha256::digest(&bytes));
    assert_eq!(
        Certificate::decode(&bytes).unwrap_err().reason(),
        Some(Reason::Damaged)
    );
}

#[test]
fn a_property_past_a_limit_is_no_rejection() {
    let failure = holds("des (0,0,1)", &("!".repeat(20_000) + "true"), "")
        .check()
        .unwrap_err();
    assert_eq!((failure.reason(), failure.exit_code()), (None, 2));
}

#[test]
fn choices_are_as_wide_as_their_moves_need() {
    // Only the last of 300 transitions leads to a deadlock: 299 in nine bits, lowest first.
    let model = format!("des (0,300,2)\n{}(0,a,1)", "(0,a,0)\n".repeat(299));
    assert!(holds(&model, "<a>[a]false", "110101001").check().is_ok());
    let game = "0 1 0 0,0,0,1; 1 2 0 1;";
    assert!(forge(game, 2, "", ["00", "11", ""]).check().is_ok());
}

#[test]
fn digests_are_those_of_the_specification() {
    let numbers = |numbers: &[u32]| {
        numbers
            .iter()
            .flat_map(|number| number.to_le_bytes())
            .collect::<Vec<u8>>()
    };
    let text = |text: &str| [numbers(&[text.len() as u32]), text.into()].concat();
    let sha = |parts: &[Vec<u8>]| <[u8; 32]>::from(Sha256::digest(parts.concat()));
    let model = format!(
        "p(2) S \"x\" \"y\"\n---\n1\n0\n---\n2 1 b\n{}---\n2",
        "1 2 a\n".repeat(3000)
    );
    let expected = [
        text("model"),
        numbers(&[2, 1, 2]),
        text("b"),
        text("a"),
        numbers(&[3000]),
        numbers(&[1, 1]).repeat(3000),
        numbers(&[1, 0, 0]),
        text("p"),
        text("S"),
        numbers(&[2]),
        text("x"),
        text("y"),
        numbers(&[1, 0]),
    ];
    assert_eq!(digest(&model), sha(&expected));
    let expected = [
        text("game"),
        numbers(&[5, 3, 1, 0]),
        numbers(&[9, 4, 0, 2, 1, 0]),
    ];
    assert_eq!(digest("9 4 0 9,5 \"name\"; 5 3 1;"), sha(&expected));
}
