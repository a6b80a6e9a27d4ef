//! The checker judges every lemma here, so these tests are about what is found, and that it is accepted.

use crate::{Deduction, Knowledge, Refutation, whole};
use fastrand::Rng;
use mucert_kernel::Player;
use mucert_nets::{Link, Net, Place, PlaceId, Transition};
use mucert_regions::{Arena, Constraint, Lemmas, NodeId, Region, check_lemmas};
use mucert_strategies::{Fact, Wish, Work};
use mucert_text::Source;
use std::collections::{BTreeMap, BTreeSet};

const SEEDS: u64 = 120;

fn link(place: usize, taken: i64, given: i64) -> Link {
    Link {
        place: PlaceId(place as u32),
        least: taken,
        most: None,
        resets: false,
        change: given - taken,
    }
}

/// Its places are `p0`, `p1`, … and its transitions `t0`, `t1`, …
fn net_of(tokens: &[i64], transitions: Vec<Vec<Link>>) -> Net {
    let place = |(index, &tokens)| Place {
        id: format!("p{index}"),
        tokens,
        ..Place::default()
    };
    let transition = |(index, links)| Transition {
        id: format!("t{index}"),
        links,
        ..Transition::default()
    };
    let transitions = transitions.into_iter().enumerate().map(transition);
    Net::new(
        tokens.iter().enumerate().map(place).collect(),
        transitions.collect(),
    )
}

/// Each transition has its input and its output places, as often as it takes or gives a token.
fn plain_net(tokens: &[i64], transitions: &[(&[usize], &[usize])]) -> Net {
    let links = |&(inputs, outputs): &(&[usize], &[usize])| {
        let count = |all: &[usize], place| all.iter().filter(|&&own| own == place).count() as i64;
        let places = BTreeSet::from_iter(inputs.iter().chain(outputs).copied());
        Vec::from_iter(
            (places.into_iter()).map(|at| link(at, count(inputs, at), count(outputs, at))),
        )
    };
    net_of(tokens, transitions.iter().map(links).collect())
}

/// Most of its transitions move tokens, so that it has invariants.
fn random_net(random: &mut Rng) -> Net {
    let (places, has_resets) = (random.usize(4..9), random.u8(..5) == 0);
    let tokens = Vec::from_iter((0..places).map(|_| [0, 0, 0, 1, 1, 3][random.usize(..6)]));
    let mut transition = |_| {
        let mut arcs = BTreeMap::<usize, (i64, i64)>::new();
        for _ in 0..random.usize(1..3) {
            let weight = 1 + i64::from(random.u8(..8) == 0);
            arcs.entry(random.usize(..places)).or_default().0 += weight;
            arcs.entry(random.usize(..places)).or_default().1 +=
                [weight, 1, 1, 1, 0][random.usize(..5)];
        }
        let one = |(place, (taken, given))| match random.u8(..16) {
            0 => Link {
                most: Some(taken),
                ..link(place, taken, given)
            },
            1 | 2 if has_resets => Link {
                resets: true,
                change: given,
                ..link(place, taken, given)
            },
            _ => link(place, taken, given),
        };
        arcs.into_iter().map(one).collect()
    };
    net_of(&tokens, (0..places).map(&mut transition).collect())
}

fn condition(random: &mut Rng, places: usize, depth: u32) -> String {
    let [a, b, c] = [(); 3].map(|()| random.usize(..places));
    let bound = random.u8(..4);
    match random.u8(..if depth == 0 { 4 } else { 9 }) {
        0 => format!("val(p{a} <= {bound})"),
        1 => format!("val(p{a} + p{b} <= p{c} + {bound})"),
        2 => format!("val(2 * p{a} != 2 * p{b} + {bound})"),
        3 => format!("<t{a} || t{b}>true"),
        4 => format!("!({})", condition(random, places, depth - 1)),
        kind => {
            let parts = Vec::from_iter((0..3).map(|_| condition(random, places, depth - 1)));
            format!("({})", parts.join(if kind == 5 { " && " } else { " || " }))
        }
    }
}

fn random_formula(random: &mut Rng, places: usize) -> String {
    const SHAPES: [&str; 9] = [
        "AG(#)",
        "EF(# && #)",
        "AG(# || EF(#)) && EG(#)",
        "A[# U EX(#)]",
        "[true*]<true>true",
        "A[G(# || F(#))]",
        "A[F(G(#)) || X(# U #)]",
        "nu X. mu Y. (# && [true]X) || [true]Y",
        "mu X. nu Y. (# || <t0 || t1>X) && (# || [t2]Y)",
    ];
    let mut formula = SHAPES[random.usize(..SHAPES.len())].to_string();
    while formula.contains('#') {
        formula = formula.replacen('#', &format!("({})", condition(random, places, 2)), 1);
    }
    formula
}

/// The facts from turns of some length, each with its lemmas, which the checker has accepted.
fn deduce(arena: &Arena, wishes: &[Wish], turn: u64) -> Vec<(Fact, Lemmas)> {
    let (mut knowledge, mut deduction) = (Knowledge::new(arena), Deduction::new(arena));
    wishes.iter().for_each(|wish| deduction.wish(wish.clone()));
    let (mut facts, mut spent) = (Vec::new(), 0);
    while !deduction.is_idle() && spent < 20_000_000 {
        let mut work = Work::default();
        work.grant(turn.min(20_000_000 - spent));
        facts.extend(deduction.advance(&mut knowledge, &mut work).unwrap());
        spent += work.spent();
    }
    let checked = |fact: Fact| {
        let lemmas =
            (knowledge.lemmas(fact.winner, &[fact.id].into())).and_then(|(lemmas, claims)| {
                let claim = &lemmas.claims[claims[&fact.id]];
                assert_eq!((claim.node, &claim.region), (fact.node, &fact.region));
                check_lemmas(arena, fact.winner, &lemmas).map(|()| lemmas)
            });
        let lemmas = lemmas
            .unwrap_or_else(|fault| panic!("{fault}: {} on {:?}", arena.formula(), arena.net()));
        (fact, lemmas)
    };
    facts.into_iter().map(checked).collect()
}

/// The lemmas by which a formula holds in all reachable markings.
fn proof_of(net: &Net, formula: &str) -> Option<Lemmas> {
    let arena = Arena::new(net, &Source::new("formula", formula)).unwrap();
    let is_wanted = |fact: &Fact| fact.node == Arena::ROOT && fact.winner == Player::Even;
    let mut facts = deduce(&arena, &[], u64::MAX).into_iter();
    facts.find_map(|(fact, lemmas)| is_wanted(&fact).then_some(lemmas))
}

#[test]
fn the_checker_accepts_every_fact_about_random_nets() {
    let (mut global, mut wished) = (0, 0);
    for seed in 0..SEEDS {
        let mut random = Rng::with_seed(seed);
        let net = random_net(&mut random);
        let formula = random_formula(&mut random, net.places().len());
        let arena = Arena::new(&net, &Source::new("formula", &formula)).unwrap();
        let marking = Vec::from_iter(net.places().iter().map(|own| own.tokens * random.i64(0..2)));
        let wishes = [Player::Even, Player::Odd].map(|winner| Wish {
            marking: marking.clone(),
            node: NodeId(0),
            winner,
        });
        let facts = deduce(&arena, &wishes, u64::MAX);
        for (fact, _) in &facts {
            assert!((fact.region.iter()).all(|own| own.holds(|place| marking[place.0 as usize])));
            *if fact.region.is_empty() {
                &mut global
            } else {
                &mut wished
            } += 1;
        }
        if seed % 16 == 0 {
            let lemmas =
                |facts: Vec<(Fact, Lemmas)>| Vec::from_iter(facts.into_iter().map(|own| own.1));
            assert_eq!(
                lemmas(deduce(&arena, &wishes, 1000)),
                lemmas(facts),
                "seed {seed}"
            );
        }
    }
    assert!(
        global > SEEDS && wished > SEEDS / 4,
        "{global} and {wished} facts"
    );
}

#[test]
fn a_certificate_has_only_the_invariant_that_it_needs() {
    let net = plain_net(
        &[3, 0, 1, 0],
        &[(&[0], &[1]), (&[1], &[0]), (&[2], &[3]), (&[3], &[2])],
    );
    let lemmas = proof_of(&net, "AG val(p1 <= 3)").unwrap();
    let [invariant] = &lemmas.invariants[..] else {
        panic!("{lemmas:?}");
    };
    assert_eq!(
        invariant.constraint.form.terms(),
        [(PlaceId(0), 1), (PlaceId(1), 1)]
    );
    assert_eq!(invariant.constraint.bound, 3);
    assert!(proof_of(&net, "AG val(p1 <= 2)").is_none());
}

#[test]
fn the_state_equation_finds_a_sum_that_only_falls() {
    let net = plain_net(&[5, 0], &[(&[0], &[1, 1]), (&[1], &[]), (&[0], &[])]);
    assert!(proof_of(&net, "AG val(p1 <= 10)").is_some());
}

#[test]
fn a_trap_shows_what_the_state_equation_cannot() {
    // Each of two processes enters only while it reads that the other is outside.
    let net = plain_net(
        &[1, 0, 1, 0],
        &[
            (&[0, 2], &[1, 2]),
            (&[1], &[0]),
            (&[2, 0], &[3, 0]),
            (&[3], &[2]),
        ],
    );
    assert!(proof_of(&net, "AG val(p1 + p3 <= 1)").is_some());
}

#[test]
fn a_ring_of_trains_is_free_of_deadlock() {
    let (sections, mut transitions) = (30, Vec::new());
    let tokens = (0..2 * sections).map(|place| i64::from((place / 2 % 3 == 0) == (place % 2 == 0)));
    for from in 0..sections {
        let to = (from + 1) % sections;
        let mut links = vec![link(2 * from, 1, 0), link(2 * from + 1, 0, 1)];
        links.extend([link(2 * to, 0, 1), link(2 * to + 1, 1, 0)]);
        links.sort_by_key(|link| link.place);
        transitions.push(links);
    }
    let net = net_of(&Vec::from_iter(tokens), transitions);
    assert!(proof_of(&net, "[true*]<true>true").is_some());
}

#[test]
fn a_region_is_refuted_by_whole_tokens() {
    // The flow is `2 * p0 + p1 == 4`, so `p1` is even.
    let net = plain_net(&[2, 0], &[(&[0], &[1, 1]), (&[1, 1], &[0])]);
    let arena = Arena::new(&net, &Source::new("formula", "AG false")).unwrap();
    let (mut knowledge, mut work) = (Knowledge::new(&arena), Work::default());
    for tokens in 0..6 {
        let place = PlaceId(1);
        let own = [
            Constraint::at_least(place, tokens),
            Constraint::at_most(place, tokens),
        ];
        let mut region = Region::default();
        (own.iter()).for_each(|own| region.restrict(own.clone(), knowledge.rules().bounds()));
        match knowledge.refute(&region, &mut work).unwrap() {
            Refutation::Open(point) => assert_eq!(2.0 * point.unwrap()[0], 4.0 - tokens as f64),
            Refutation::Refuted(proof) => {
                assert_eq!(tokens % 2, 1);
                let id = knowledge.add(
                    Player::Even,
                    vec![(Arena::ROOT, own.into(), proof)],
                    Vec::new(),
                );
                let (lemmas, _) = knowledge.lemmas(Player::Even, &[id].into()).unwrap();
                check_lemmas(&arena, Player::Even, &lemmas).unwrap();
            }
        }
    }
    assert_eq!(knowledge.next_id(), 3);
}

#[test]
fn multipliers_are_rounded_to_small_numbers() {
    assert_eq!(whole(&[0.5, 1e-13, -0.333_333_333_4]), Some(vec![3, 0, -2]));
    assert_eq!(whole(&[0.0, 0.0]), Some(vec![0, 0]));
    assert_eq!(
        whole(&[
            1.0,
            2_f64.sqrt(),
            3_f64.sqrt(),
            5_f64.sqrt(),
            7_f64.sqrt(),
            11_f64.sqrt()
        ]),
        None
    );
}
