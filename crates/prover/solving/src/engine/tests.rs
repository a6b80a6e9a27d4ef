//! The fast engine on random claims. Models count as large here from 64 states on, so these are
//! solved by sweeps. The checker is the oracle, for both verdicts and every state.

use super::{Engine, Order, claimed};
use crate::property::Decision;
use crate::writer::{model_choices, watched_choices};
use fastrand::Rng;
use mucert_check::{Certificate, Checker, Product, model_digest};
use mucert_inputs::formula::{Exploration, Property};
use mucert_inputs::{Model, ModelBuilder, Player, Source, StateId};

const LABELS: [&str; 3] = ["a", "b", "c"];

/// Edges lead anywhere, or nearby, or along one path that runs against both directions of a sweep.
fn model(random: &mut Rng) -> Model {
    let (states, shape) = (random.u32(64..200), random.u8(..3));
    let mut path = Vec::from_iter(0..states);
    if shape == 2 {
        random.shuffle(&mut path);
    }
    let mut builder = ModelBuilder::new();
    let mut add = |from: u32, label: usize, to: u32| {
        let [from, to] = [from, to % states].map(|place| StateId(path[place as usize]));
        builder.transition(from, LABELS[label], to).unwrap();
    };
    for from in 0..states {
        for _ in 0..[0, 1, 1, 2, 3][random.usize(usize::from(from % 50 != 49)..5)] {
            let to = match shape {
                0 => random.u32(..states),
                1 => from + states + random.u32(..7) - 2,
                _ => from + 1,
            };
            add(from, random.usize(..3), to);
        }
    }
    for name in ["p", "q"] {
        let rarity = [2, 10, 100][random.usize(..3)];
        let holds = Vec::from_iter((0..states).map(|_| random.u8(..rarity) == 0));
        builder.proposition(name, &holds);
    }
    builder.build(StateId(path[0]), states as usize).unwrap()
}

/// The variables `X0` to before `X{bound}` may be free.
fn formula(random: &mut Rng, depth: u32, bound: usize) -> String {
    let labels = ["true", "true", "a", "!a", "b", "!c"][random.usize(..6)];
    let kind = if depth == 0 { 8 } else { random.u8(..8) };
    let mut part = |bound| formula(random, depth - 1, bound);
    match kind {
        0 | 1 => format!("({} && {})", part(bound), part(bound)),
        2 | 3 => format!("({} || {})", part(bound), part(bound)),
        4 => format!("[{labels}]{}", part(bound)),
        5 => format!("<{labels}>{}", part(bound)),
        6 => format!("(mu X{bound}. {})", part(bound + 1)),
        7 => format!("(nu X{bound}. {})", part(bound + 1)),
        _ => match (random.u8(..9), random.usize(..bound.max(1))) {
            (0..=2, variable) if bound > 0 => format!("[{labels}]X{variable}"),
            (3..=5, variable) if bound > 0 => format!("<{labels}>X{variable}"),
            (6, variable) if bound > 0 => format!("X{variable}"),
            _ => ["p", "!p", "q", "!q", "<a>true", "[b]false"][random.usize(..6)].to_owned(),
        },
    }
}

fn claim(random: &mut Rng) -> (Model, Property) {
    let (count, first) = (random.usize(..6), random.usize(..2));
    let binder = |index: usize| format!("{} X{index}. ", ["mu", "nu"][(first + index) % 2]);
    let text = String::from_iter((0..count).map(binder)) + &formula(random, 4, count);
    (model(random), property(&text))
}

fn property(text: &str) -> Property {
    Property::parse(&Source::new("formula", text), None).unwrap()
}

/// The winners, as the checker confirms them.
pub(super) fn certified(
    engine: Engine,
    model: &Model,
    property: &Property,
    all_states: bool,
) -> Vec<Player> {
    let property = property.for_model(model).unwrap();
    let decision = Decision::new(model, &property, engine, all_states, 1).unwrap();
    let (file, winners) = decision.into_certificate(model_digest(model));
    let certified = Checker::new().model(&Certificate::decode(&file).unwrap(), model, None);
    let certified = certified.unwrap_or_else(|error| panic!("{}\n{error}", property.formula()));
    assert_eq!(certified.winners(), winners);
    winners
}

#[test]
fn every_verdict_of_the_sweeps_is_certified() {
    let (mut random, mut mixed) = (Rng::with_seed(1), 0);
    for _ in 0..400 {
        let (model, property) = claim(&mut random);
        let all = certified(Engine::Auto, &model, &property, true);
        let initial = all[model.initial().0 as usize];
        assert_eq!(certified(Engine::Auto, &model, &property, false), [initial]);
        mixed += usize::from(all.contains(&initial.other()));
    }
    assert!(mixed > 150, "{mixed}");
}

/// Each of these loops is won in a round of its own, which is more than Zielonka's algorithm gets.
#[test]
fn a_block_that_needs_many_attractors_goes_to_the_parity_solver() {
    let mut builder = ModelBuilder::new();
    for state in 0..100 {
        let (own, next) = (StateId(state), StateId((state + 1).min(99)));
        let label = if state % 2 == 0 { "b" } else { "a" };
        builder.transition(own, label, next).unwrap();
        builder.transition(own, "c", own).unwrap();
    }
    let model = builder.transition(StateId(100), "a", StateId(100));
    let model = model.and_then(|()| builder.build(StateId(0), 101)).unwrap();
    let property = property("nu X. mu Y. <b>X || <c>Y || (<a>Y && [c]X) || ([!a]false && <a>X)");
    let expected = [[Player::Odd; 100].as_slice(), &[Player::Even]].concat();
    assert_eq!(certified(Engine::Auto, &model, &property, true), expected);
}

#[test]
fn the_lists_of_moves_give_the_choices_in_the_order_of_the_checker() {
    let (mut random, mut listed, mut bits) = (Rng::with_seed(2), [0; 2], 0);
    let wide = Vec::from_iter((0..70).map(|last| format!("<{}>q", ["a"; 70][..=last].join("."))));
    let wide = (model(&mut random), property(&wide.join(" || ")));
    for (model, property) in (0..150).map(|_| claim(&mut random)).chain([wide]) {
        let core = property.instantiate(&model, Exploration::PLAIN).unwrap();
        let game = Product::new(&model, &core).unwrap();
        let solve = || Engine::Auto.solve(&model, (&core, &game), true, 1).unwrap();
        for winner in [Player::Even, Player::Odd] {
            let mut strategies = solve();
            let won = |&state: &StateId| super::Strategies::winner(&strategies, state) == winner;
            let won = Vec::from_iter(claimed(&model, true).filter(won));
            let starts = won.iter().map(|&state| game.position(state, core.root()));
            let slow = watched_choices(&game, winner, starts, &mut strategies, |_| {}).unwrap();
            let fast = model_choices(
                (&model, &core, &game),
                winner,
                won.into_iter(),
                &mut solve(),
            );
            assert_eq!(fast.unwrap(), slow, "{}", property.formula());
            listed[usize::from(Order::new(&model, &core, &game, winner).is_some())] += 1;
            bits += usize::from(slow != Default::default());
        }
    }
    assert!(
        listed[0] > 0 && listed[1] > 250 && bits > 100,
        "{listed:?} {bits}"
    );
}
