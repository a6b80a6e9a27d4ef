//! The game in which Even shows that a formula holds in LEFT and not in RIGHT.

use crate::{Formula, Literal, Rules, TAU, Union};
use mucert_kernel::Player;

/// How far the evaluation of a node has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Stage {
    /// Among the silent steps before the action.
    Wait,
    /// Where the guards must hold.
    Guard,
    /// Where the action is taken.
    Step,
    /// Among the silent steps after the action.
    Rest,
    /// Where the sequel must hold.
    Sequel,
}

/// A position of the game: a state, what Even claims of it, and the stage.
pub type Point = (u32, Literal, Stage);

/// The game of a formula on two models.
pub struct Difference<'a> {
    /// The models.
    pub union: &'a Union<'a>,
    /// What is to hold in LEFT, and not in RIGHT.
    pub formula: &'a Formula,
}

impl Difference<'_> {
    /// The moves from a point, if `after` gives the targets of its state for an action.
    pub fn moves_by<I: Iterator<Item = u32>>(
        &self,
        (state, claim, stage): Point,
        after: impl Fn(u32) -> I,
        mut add: impl FnMut(Point),
    ) {
        let node = &self.formula.nodes[claim.node as usize];
        let passes = self.formula.relation.passes_silence();
        let rests = passes && !self.formula.relation.is_branching();
        // The next stage in this state, and the action that leads to a stage in other states.
        let (here, onward, operands) = match (stage, node.action) {
            (Stage::Wait, _) => (Some(Stage::Guard), passes.then_some((TAU, stage)), &[][..]),
            (Stage::Guard, _) => (Some(Stage::Step), None, &node.guards[..]),
            (Stage::Step, None) => (None, Some((TAU, Stage::Guard)), &[][..]),
            (Stage::Step, Some(action)) => {
                let stay = (passes && action == TAU).then_some(Stage::Rest);
                (stay, Some((action, Stage::Rest)), &[][..])
            }
            (Stage::Rest, _) => (Some(Stage::Sequel), rests.then_some((TAU, stage)), &[][..]),
            (Stage::Sequel, _) => (None, None, &node.sequel[..]),
        };
        if let Some(next) = here {
            add((state, claim, next));
        }
        if let Some((action, next)) = onward {
            after(action).for_each(|target| add((target, claim, next)));
        }
        for operand in operands {
            let claim = Literal::new(operand.node, operand.affirmed == claim.affirmed);
            add((state, claim, Stage::Wait));
        }
    }
}

impl Rules for Difference<'_> {
    type Place = Point;

    fn starts(&self) -> Vec<Point> {
        let ([left, right], root) = (self.union.initial(), self.formula.root);
        let denial = Literal::new(root.node, !root.affirmed);
        vec![(left, root, Stage::Wait), (right, denial, Stage::Wait)]
    }

    /// Who affirms a node must not wait or rest for ever, but wins a divergence that never ends.
    #[inline]
    fn owner_and_priority(&self, (_, claim, stage): Point) -> (Player, u32) {
        let (owner, priority) = match stage {
            Stage::Wait | Stage::Rest => (Player::Even, 1),
            Stage::Step => (Player::Even, 0),
            Stage::Guard | Stage::Sequel => (Player::Odd, 0),
        };
        match claim.affirmed {
            true => (owner, priority),
            false => (owner.other(), priority + 1),
        }
    }

    fn moves(&self, point: Point, add: impl FnMut(Point)) {
        let steps = || self.union.steps(point.0);
        let with = |action| steps().filter(move |step| step.action == action);
        self.moves_by(point, |action| with(action).map(|step| step.target), add);
    }

    fn describe(&self, (state, claim, stage): Point) -> String {
        let state = self.union.describe(state);
        format!("{state} at node {} ({stage:?})", claim.node)
    }
}
