//! The game of a model and a formula, where no small verdict shows a fault.

use crate::support::holds;
use mucert_check::{Game, Product, Reason};
use mucert_inputs::formula::{Exploration, Node, NodeId, Property};
use mucert_inputs::{Model, Player, Source, StateId};

#[test]
fn positions_fill_several_pages() {
    let chain = |last: u32| {
        let steps: String = (0..3000)
            .map(|s| format!("({s},a,{})\n", (s + 1).min(last)))
            .collect();
        holds(&format!("des (0,3000,3001)\n{steps}"), "mu X. [a]X", "").check()
    };
    assert_eq!(chain(3000).unwrap().holds(), Some(true));
    assert_eq!(chain(2999).unwrap_err().reason(), Some(Reason::LosingCycle));
}

#[test]
fn only_a_component_with_a_fixpoint_of_the_losers_is_searched_for_cycles() {
    let model = Model::read("model", &b"des (0,1,1)\n(0,a,0)"[..]).unwrap();
    let formula = Source::new("formula", "nu X. [a]X && (mu Y. <a>Y)");
    let core = Property::parse(&formula, None)
        .unwrap()
        .instantiate(&model, Exploration::PLAIN)
        .unwrap();
    let game = Product::new(&model, &core).unwrap();
    let searched = |wanted: fn(&Node) -> bool| {
        let node = NodeId(core.nodes().iter().position(wanted).unwrap() as u32);
        [Player::Even, Player::Odd]
            .map(|loser| game.may_cycle_for(loser, game.position(StateId(0), node)))
    };
    assert_eq!(
        searched(|node| matches!(node, Node::Box(..))),
        [true, false]
    );
    assert_eq!(
        searched(|node| matches!(node, Node::Diamond(..))),
        [false, true]
    );
}

#[test]
fn priorities_and_junctions_are_those_of_the_specification() {
    let model = Model::read("model", &b"des (0,2,1)\n(0,a,0)\n(0,b,0)"[..]).unwrap();
    let formula = Source::new("formula", "nu X. mu Y. <a>X || (<b>Y && [a]<b>true)");
    let core = Property::parse(&formula, None)
        .unwrap()
        .instantiate(&model, Exploration::PLAIN)
        .unwrap();
    let game = Product::new(&model, &core).unwrap();
    let nodes = (0..core.nodes().len() as u32).map(NodeId);
    let junctions: Vec<_> = nodes
        .map(|node| (core.excerpt(node), game.position(StateId(0), node)))
        .filter(|&(_, position)| game.is_junction(position))
        .map(|(text, position)| (text[..4].to_owned(), game.priority(position)))
        .collect();
    let expected = [("nu X", 4), ("mu Y", 3), ("<b>t", 0)];
    assert_eq!(
        junctions,
        expected.map(|(text, priority)| (text.to_owned(), priority))
    );
}

#[test]
fn a_formula_with_path_operators_has_no_game() {
    let model =
        mucert_inputs::Model::read("model", "des (0,2,1)\n(0,a,0)\n(0,b,0)".as_bytes()).unwrap();
    let property = Property::parse(&Source::new("formula", "G a"), None).unwrap();
    let core = property.instantiate(&model, Exploration::PLAIN).unwrap();
    let failure = Product::new(&model, &core).unwrap_err();
    assert!(failure.to_string().contains("has no game"));
}
