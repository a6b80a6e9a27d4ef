//! The paper's own examples, and formulas that are long or deep.

use super::formula::Formula;
use super::instrumented::winning_strategy;
use super::nesting::nd;
use super::states::States;
use super::strategy::{Move, Moves, Strategy, Summand};
use super::term::Term;
use crate::engine::{Engine, tests::certified};
use mucert_check::{Game, Product};
use mucert_inputs::formula::{Core, Exploration, NodeId, Property};
use mucert_inputs::{Model, ModelBuilder, Player, Source, StateId};

const S: StateId = StateId(0);
const T: StateId = StateId(1);

/// The model of the paper's reachability example.
fn model() -> Model {
    let mut builder = ModelBuilder::new();
    for (from, to) in [(S, S), (S, T), (T, T)] {
        builder.transition(from, "a", to).unwrap();
    }
    builder.proposition("P", &[false, true]);
    builder.build(S, 2).unwrap()
}

fn property(text: &str) -> Property {
    Property::parse(&Source::new("formula", text), None).unwrap()
}

fn core(text: &str) -> Core {
    property(text)
        .instantiate(&model(), Exploration::PLAIN)
        .unwrap()
}

fn operand(core: &Core, node: NodeId, index: usize) -> NodeId {
    core.nodes()[node.0 as usize].operands()[index]
}

#[test]
fn the_reachability_example_has_the_strategy_of_the_paper() {
    let (model, core) = (model(), core("mu X. P || <a>X"));
    let (phi, or) = (core.root(), operand(&core, core.root(), 0));
    let (p, diamond) = (operand(&core, or, 0), operand(&core, or, 1));
    let sigma = winning_strategy(&model, &Formula::new(&core)).unwrap();
    assert_eq!(sigma.get(phi, S), Some(Move::Star));
    assert_eq!(sigma.get(or, S), Some(Move::Operand(1)));
    assert_eq!(sigma.get(diamond, S), Some(Move::Successor(T)));
    assert_eq!(sigma.get(phi, T), Some(Move::Star));
    assert_eq!(sigma.get(or, T), Some(Move::Operand(0)));
    assert_eq!(sigma.get(p, T), Some(Move::Star));
    assert_eq!(sigma.get(p, S), None);
    let game = Product::new(&model, &core).unwrap();
    assert_eq!(game.priority(game.position(S, phi)), 3);
}

#[test]
fn every_position_is_won_for_the_formula_or_for_its_dual() {
    let (model, core) = (model(), core("nu X. mu Y. (!P && <a>X) || (P && [a]Y)"));
    let sigma = winning_strategy(&model, &Formula::new(&core)).unwrap();
    let dual = winning_strategy(&model, &Formula::new(&core).dual()).unwrap();
    assert_eq!(sigma.dom(core.root()).iter().collect::<Vec<_>>(), [S]);
    for node in (0..core.nodes().len() as u32).map(NodeId) {
        for s in [S, T] {
            assert_ne!(sigma.dom(node).contains(s), dual.dom(node).contains(s));
        }
    }
}

#[test]
fn a_sum_has_both_domains_and_prefers_its_left_side() {
    let (model, node) = (model(), NodeId(0));
    let mut sigma = Strategy::empty(&model, 1).unwrap();
    let all = || States::all(&model).unwrap();
    for (states, moves) in [(all().filter(|s| s == T), vec![1]), (all(), vec![2, 2])] {
        let moves = Moves::Operands(moves);
        let summand = Summand {
            node,
            states,
            moves,
        };
        sigma.plus(summand).unwrap();
    }
    assert_eq!(sigma.get(node, S), Some(Move::Operand(2)));
    assert_eq!(sigma.get(node, T), Some(Move::Operand(1)));
}

#[test]
fn nesting_depths_are_those_of_the_examples() {
    let depths = |text| -> Vec<u32> {
        let depths: Vec<u32> = core(text).nodes().iter().map(nd).collect();
        depths.into_iter().filter(|&depth| depth > 0).collect()
    };
    // So nd(X, QY. X ∧ QW. Y) is 2, where the paper says 1.
    assert_eq!(depths("nu X. mu Y. X && nu W. Y"), [3, 2, 1]);
    assert_eq!(depths("mu X. mu Y. X && mu W. Y"), [3, 2, 1]);
    assert_eq!(depths("nu X. [a]X && mu Y. <a>Y"), [1, 1]);
}

#[test]
fn scopes_hold_only_what_depends_on_their_variables() {
    fn show(terms: &[Term]) -> String {
        let fixpoint = |term: &Term| match term {
            Term::Fixpoint(fixpoint) => {
                let (count, body) = (fixpoint.variables.len(), show(&fixpoint.body));
                format!("{:?}{count}({body})", fixpoint.quantifier)
            }
            _ => String::new(),
        };
        terms.iter().map(fixpoint).collect()
    }
    for (text, scopes) in [
        ("nu X. [a]X && (mu Y. P || <a>Y)", "Mu1()Nu1()"),
        ("nu X. mu Y. <a>X || <a>Y", "Nu1(Mu1())"),
        ("nu X. nu Z. mu Y. <a>X || <a>Y || <a>Z", "Nu2(Mu1())"),
        ("mu X(n: Nat = 0). <a>X((n + 1) mod 5)", "Mu5()"),
    ] {
        assert_eq!(show(&Formula::new(&core(text)).terms), scopes, "{text}");
    }
}

#[test]
fn long_and_deep_formulas_fit_the_stack() {
    let binder = |i: usize| format!("{} X{i}. <a>X{} && ", ["nu", "mu"][i % 2], i - 1);
    let alternating: String = (1..60).map(binder).collect();
    for (text, holds) in [
        (vec!["<a*>P"; 10_000].join(" && "), true),
        (format!("[{}]P", vec!["a"; 10_000].join(".")), false),
        (format!("nu X. <{}>X", vec!["a*"; 2_000].join(".")), true),
        (format!("<{}a{}>P", "(".repeat(300), ")*".repeat(300)), true),
        (format!("mu X0. {alternating} P"), false),
        (
            "nu X(n: Nat = 0). val(n < 2000) && [a]X(n + 1)".into(),
            false,
        ),
    ] {
        let winners = certified(Engine::Fixpoint, &model(), &property(&text), false);
        assert_eq!(winners == [Player::Even], holds, "{}", &text[..40]);
    }
}
