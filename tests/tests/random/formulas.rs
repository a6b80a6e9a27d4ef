//! Formulas without data.

use crate::dice::{Dice, cases};
use crate::generate::{Generator, Language};
use crate::syntax::{Action, Formula, Regular};
use crate::system::{System, plain_label};
use crate::{assert_share, must_certify, naive, parse, print};
use mucert::{Engine, Prover};
use mucert_check::{Certificate, Game, Position, Product, check_strategy};
use mucert_inputs::Player;
use mucert_inputs::formula::{Exploration, Node};
use std::cell::RefCell;

fn any_formula(dice: &mut Dice) -> Formula {
    let (size, depth, nu) = (1 + dice.below(12), dice.below(8), dice.flip());
    let mut generator = Generator::new(dice, Language::Plain);
    match depth {
        1..=4 => generator.alternating(depth, nu),
        _ => generator.formula(size, true),
    }
}

/// Most random formulas hold everywhere or nowhere, so each case gets a few attempts at one
/// that tells states apart.
fn agree(count: u64, most_states: usize, generate: fn(&mut Dice) -> Formula) {
    let is_mixed = |states: &[bool]| states.contains(&true) && states.contains(&false);
    let case = |mut dice| {
        let system = System::random(&mut dice, most_states, plain_label);
        let mut attempts = 3;
        let (formula, expected) = loop {
            let formula = generate(&mut dice);
            let expected = naive::evaluate(&system, &formula);
            attempts -= 1;
            if attempts == 0 || is_mixed(&expected) {
                break (formula, expected);
            }
        };
        must_certify(
            &system,
            &print::formula(&formula, dice.percent(70)),
            &expected,
        );
        is_mixed(&expected)
    };
    assert_share(
        "tell states apart",
        &Vec::from_iter(cases(count).map(case)),
        30,
    );
}

#[test]
fn verdicts_on_small_models_are_the_naive_ones() {
    agree(150, 9, any_formula);
}

#[test]
fn verdicts_on_larger_models_are_the_naive_ones() {
    agree(30, 300, any_formula);
}

#[test]
fn ctl_agrees_with_its_paths() {
    agree(100, 6, |dice| {
        let size = 1 + dice.below(6);
        Generator::new(dice, Language::Ctl).formula(size, true)
    });
}

#[test]
fn the_dual_gets_the_opposite_verdicts() {
    for mut dice in cases(50) {
        let (system, formula) = (
            System::random(&mut dice, 30, plain_label),
            any_formula(&mut dice),
        );
        let property = parse(&print::formula(&formula, true));
        let proof = Prover::new()
            .all_states(true)
            .prove(&system.model(), &property)
            .unwrap();
        let fails: Vec<bool> = proof
            .winners()
            .iter()
            .map(|&it| it == Player::Odd)
            .collect();
        must_certify(&system, &print::formula(&formula.dual(), true), &fails);
    }
}

#[test]
fn certificates_do_not_depend_on_threads() {
    for mut dice in cases(25) {
        let (system, formula) = (
            System::random(&mut dice, 300, plain_label),
            any_formula(&mut dice),
        );
        let (model, text) = (system.model(), print::formula(&formula, true));
        for engine in [Engine::Auto, Engine::Fixpoint] {
            let prover = Prover::new().engine(engine).all_states(dice.flip());
            let [one, two, eight] = [1, 2, 8].map(|threads| {
                let prover = prover.threads(threads.try_into().unwrap());
                prover
                    .prove(&model, &parse(&text))
                    .unwrap()
                    .certificate()
                    .to_vec()
            });
            assert!(one == two && one == eight, "{engine:?}\n{text}\n{system}");
        }
    }
}

/// The paper's nd(X, φ), or `None` if X is not free in φ.
fn depth_to(x: &str, formula: &Formula) -> Option<u32> {
    match formula {
        Formula::Variable(y, _) => (x == *y).then_some(0),
        Formula::Not(f) | Formula::Modality(_, _, f) => depth_to(x, f),
        Formula::Infix(_, f, g) => depth_to(x, f).max(depth_to(x, g)),
        Formula::Fixpoint(_, y, _, f) if x != *y => Some(depth_to(x, f)?.max(depth(formula))),
        _ => None,
    }
}

/// The paper's nd(φ).
fn depth(formula: &Formula) -> u32 {
    match formula {
        Formula::Fixpoint(_, x, _, f) => 1 + depth_to(x, f).unwrap_or(0),
        _ => 0,
    }
}

/// A formula of the paper's grammar, of which translation drops nothing. Its fixpoints are
/// appended to `depths`.
fn paper_formula(
    dice: &mut Dice,
    size: usize,
    scope: &[&'static str],
    depths: &mut Vec<u32>,
) -> Formula {
    let Some(size) = size.checked_sub(1) else {
        return match dice.pick(&[scope, &["p"]].concat()) {
            "p" => Formula::Proposition("p"),
            x => Formula::Variable(x, Vec::new()),
        };
    };
    if dice.flip() {
        let split = dice.below(size + 1);
        let [f, g] = [split, size - split].map(|size| paper_formula(dice, size, scope, depths));
        let step = Regular::Action(Action::Constant(true));
        return Formula::Infix(
            "&&",
            f.into(),
            Formula::Modality(dice.flip(), step, g.into()).into(),
        );
    }
    let x = dice.pick(&["X", "Y", "Z", "W"]);
    let body = paper_formula(dice, size, &[scope, &[x]].concat(), depths);
    let fixpoint = Formula::Fixpoint(dice.flip(), x, Vec::new(), body.into());
    depths.push(depth(&fixpoint));
    fixpoint
}

#[test]
fn nesting_depths_are_those_of_the_paper() {
    let model = "p(2) Bool \"false\" \"true\"\n---\n0\n1\n---\n1 2 \"a\"";
    let model = mucert_inputs::Model::read("model", model.as_bytes()).unwrap();
    let case = |mut dice| {
        let mut expected = Vec::new();
        let text = print::formula(&paper_formula(&mut dice, 12, &[], &mut expected), true);
        let core = parse(&text)
            .instantiate(&model, Exploration::PLAIN)
            .unwrap();
        let depths = core.nodes().iter().filter_map(|node| match node {
            Node::Mu(depth, _) | Node::Nu(depth, _) => Some(*depth),
            _ => None,
        });
        let mut depths: Vec<u32> = depths.collect();
        depths.sort();
        expected.sort();
        assert_eq!(depths, expected, "{text}");
        depths.last() >= Some(&3)
    };
    assert_share("nest three deep", &Vec::from_iter(cases(100).map(case)), 10);
}

const NEVER: usize = usize::MAX;

/// For each state, the least length of a matching path plus `then` at the end of that path.
fn distances(system: &System, path: &Regular, then: &[usize]) -> Vec<usize> {
    let least = |a: &[usize], b: &[usize]| a.iter().zip(b).map(|(a, b)| *a.min(b)).collect();
    match path {
        Regular::Nil => then.to_vec(),
        Regular::Action(action) => {
            let mut lengths = vec![NEVER; then.len()];
            for (from, label, to) in &system.transitions {
                if then[*to] < lengths[*from] && naive::matches(system, action, label) {
                    lengths[*from] = then[*to] + 1;
                }
            }
            lengths
        }
        Regular::Sequence(r, s) => distances(system, r, &distances(system, s, then)),
        Regular::Choice(r, s) => least(&distances(system, r, then), &distances(system, s, then)),
        Regular::Plus(r) => distances(
            system,
            r,
            &distances(system, &Regular::Star(r.clone()), then),
        ),
        Regular::Star(r) => {
            let (mut old, mut new) = (Vec::new(), then.to_vec());
            while old != new {
                old = new;
                new = least(&old, &distances(system, r, &old));
            }
            new
        }
    }
}

/// A game that notes the positions that are visited.
struct Watched<'a>(&'a Product<'a>, RefCell<Vec<Position>>);

impl Game for Watched<'_> {
    fn position_bound(&self) -> u64 {
        self.0.position_bound()
    }

    fn owner(&self, position: Position) -> Player {
        self.0.owner(position)
    }

    fn priority(&self, position: Position) -> u32 {
        self.0.priority(position)
    }

    fn moves(&self, position: Position, moves: &mut Vec<Position>) {
        self.1.borrow_mut().push(position);
        self.0.moves(position, moves);
    }

    fn describe(&self, position: Position) -> String {
        self.0.describe(position)
    }
}

#[test]
fn a_counterexample_to_safety_is_a_shortest_one() {
    let case = |mut dice: Dice| {
        let (system, size) = (System::random(&mut dice, 200, plain_label), dice.below(4));
        let anything = Regular::Star(Regular::Action(Action::Constant(true)).into());
        let mut generator = Generator::new(&mut dice, Language::Plain);
        let end = Regular::Sequence(generator.regular(size).into(), generator.regular(1).into());
        let start = if dice.percent(70) {
            anything
        } else {
            Generator::new(&mut dice, Language::Plain).regular(2)
        };
        let path = Regular::Sequence(start.into(), end.into());
        let shortest = distances(&system, &path, &vec![0; system.size()])[system.initial];
        let formula = Formula::Modality(true, path, Formula::Constant(false).into());
        let (model, text) = (system.model(), print::formula(&formula, true));
        let proof = Prover::new().prove(&model, &parse(&text)).unwrap();
        assert_eq!(proof.holds(), Some(shortest == NEVER), "{text}\n{system}");
        if shortest == NEVER {
            return false;
        }
        let core = parse(&text)
            .instantiate(&model, Exploration::PLAIN)
            .unwrap();
        let game = Product::new(&model, &core).unwrap();
        let (watched, start) = (
            Watched(&game, RefCell::default()),
            game.position(model.initial(), core.root()),
        );
        let [_, mut choices] = Certificate::decode(proof.certificate())
            .unwrap()
            .choices
            .clone();
        check_strategy(&watched, Player::Odd, [start], |_, moves| {
            choices.choice(moves.len())
        })
        .unwrap();
        let is_step = |&&position: &&Position| {
            matches!(core.nodes()[game.node(position).0 as usize], Node::Box(..))
        };
        let steps = watched.1.borrow().iter().filter(is_step).count();
        assert_eq!(steps, shortest, "{text}\n{system}");
        shortest >= 3
    };
    assert_share(
        "have three steps or more",
        &Vec::from_iter(cases(80).map(case)),
        10,
    );
}
