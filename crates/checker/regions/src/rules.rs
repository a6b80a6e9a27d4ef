//! The rules. Each leads from a goal to goals that together imply it.

use crate::constraint::narrow;
use crate::{Arena, Bounds, Claim, Constraint, Form, Node, NodeId, Premise, Region, Rule};
use mucert_format::{Failure, Reason};
use mucert_kernel::Player;
use mucert_nets::TransitionId;
use mucert_text::limits::Limit;
use std::cell::Cell;

/// Work on the lemmas of one certificate: about one step for a term handled, or 2 bytes copied.
pub const WORK: Limit = Limit::new("steps in checking regions", 1 << 32);

/// What is still to be shown of each marking in a region.
#[derive(Clone, Debug, Default)]
pub struct Goal {
    /// The markings. It speaks of them as they are *before* the transitions below.
    pub region: Region,
    /// These can fire in turn from each of them.
    pub fired: Vec<TransitionId>,
    /// The winner wins this node after those have fired. With `None`, the region is empty.
    pub node: Option<NodeId>,
}

/// The rules for one game, and the invariants that they may use.
#[derive(Clone)]
pub struct Rules<'a> {
    arena: &'a Arena<'a>,
    invariants: Vec<Constraint>,
    bounds: Bounds,
    /// The steps so far, which count against [`WORK`].
    pub work: Cell<u64>,
}

impl<'a> Rules<'a> {
    /// Without invariants.
    pub fn new(arena: &'a Arena) -> Self {
        Rules {
            arena,
            invariants: Vec::new(),
            bounds: Bounds::new(arena.net().places().len()),
            work: Cell::new(0),
        }
    }

    /// The invariants so far.
    pub fn invariants(&self) -> &[Constraint] {
        &self.invariants
    }

    /// The bounds that these set.
    pub fn bounds(&self) -> &Bounds {
        &self.bounds
    }

    /// Relies on an invariant from now on.
    pub fn assume(&mut self, invariant: Constraint) {
        self.bounds.learn(&invariant);
        self.invariants.push(invariant);
    }

    /// The goal that the winner wins a node throughout a region.
    pub fn goal(&self, node: NodeId, region: &[Constraint]) -> Result<Goal, Failure> {
        self.restricted(&Goal::default(), region.iter().cloned(), Some(node))
    }

    /// The goals that no step breaks a constraint: one for each transition on which its form may gain.
    pub fn breaches(&self, constraint: &Constraint) -> Result<Vec<Goal>, Failure> {
        let (net, mut goals) = (self.arena.net(), Vec::new());
        let places = constraint.form.terms().iter();
        let mut touching = Vec::from_iter(places.flat_map(|term| net.neighbours(term.0)));
        touching.sort_unstable();
        touching.dedup();
        for transition in touching.into_iter().map(|&id| net.transition(id)) {
            self.spend(transition.links.len())?;
            if constraint.form.gain(transition).is_none_or(|gain| gain > 0) {
                let guards = Constraint::guards(transition);
                let mut goal = self.restricted(&Goal::default(), guards, None)?;
                if !goal.region.is_empty() {
                    let both = [constraint.clone(), constraint.before(transition)?.negated()];
                    goal = self.restricted(&goal, both, None)?;
                }
                goals.push(goal);
            }
        }
        Ok(goals)
    }

    /// The goals that a rule leaves. Their number does not depend on the invariants.
    pub fn apply(
        &self,
        winner: Player,
        claims: &[Claim],
        goal: &Goal,
        rule: &Rule,
    ) -> Result<Vec<Goal>, Failure> {
        match (rule, goal.node.map(|id| self.arena.node(id))) {
            (Rule::Sum(premises), _) => self.sum(&goal.region, premises).map(|()| Vec::new()),
            (Rule::Split(constraint), _) => [constraint.clone(), constraint.negated()]
                .into_iter()
                .map(|side| self.restricted(goal, [side], goal.node))
                .collect(),
            (Rule::Cover(index), _) => match claims.get(*index) {
                Some(claim) if Some(claim.node) == goal.node => {
                    self.throughout(goal, claim.region.iter().cloned())
                }
                _ => {
                    Err(Reason::OpenRegion.because(format!("claim {index} is not about this node")))
                }
            },
            (Rule::Follow, Some(Node::Test(constraint))) => match winner {
                Player::Even => self.throughout(goal, [constraint.clone()]),
                Player::Odd => self.throughout(goal, [constraint.negated()]),
            },
            (Rule::Follow, Some(Node::Choice(owner, all)))
                if *owner != winner || all.len() == 1 =>
            {
                let each = all.iter().map(|&id| self.restricted(goal, [], Some(id)));
                each.collect()
            }
            (Rule::Follow, Some(Node::Step(owner, among, then))) if *owner != winner => {
                self.may(goal, among, *then)
            }
            (Rule::Choose(index), Some(Node::Choice(owner, all)))
                if *owner == winner && *index < all.len() =>
            {
                Ok(vec![self.restricted(goal, [], Some(all[*index]))?])
            }
            (Rule::Choose(index), Some(Node::Step(owner, among, then)))
                if *owner == winner && among.iter().any(|id| id.0 as usize == *index) =>
            {
                self.spend(among.len() / 8)?;
                self.must(goal, TransitionId(*index as u32), *then)
            }
            (Rule::StepOrStop(index), Some(Node::Choice(owner, all)))
                if *owner == winner && *index < all.len() =>
            {
                self.step_or_stop(winner, goal, all[*index], all)
            }
            _ => Err(misfit()),
        }
    }

    /// A sum of multiples of true constraints is true. So if it is absurd, there is no marking.
    fn sum(&self, region: &Region, premises: &[(Premise, u32)]) -> Result<(), Failure> {
        let (mut terms, mut bound) = (Vec::new(), 0);
        for &(premise, factor) in premises {
            let premise = match premise {
                Premise::Invariant(index) => self.invariants.get(index),
                Premise::Own(index) => region.sums().get(index),
            };
            let premise =
                premise.ok_or_else(|| Reason::WrongSum.because("a premise is missing"))?;
            self.spend(8 * premise.form.terms().len() + 8)?;
            let multiple =
                |&(place, weight): &(_, i32)| (place, i64::from(weight) * i64::from(factor));
            terms.extend(premise.form.terms().iter().map(multiple));
            bound += i128::from(premise.bound) * i128::from(factor);
        }
        let (form, bound) = (Form::new(terms)?, narrow(bound)?);
        match region.refutes(&Constraint { form, bound }, &self.bounds) {
            true => Ok(()),
            false => Err(Reason::WrongSum.because("a sum of constraints is not absurd")),
        }
    }

    /// Each transition that may fire: a goal for those markings in which it does.
    fn may(&self, goal: &Goal, among: &[TransitionId], then: NodeId) -> Result<Vec<Goal>, Failure> {
        let after = |&id: &TransitionId| {
            let guards = Constraint::guards(self.arena.net().transition(id));
            let guards = guards.map(|guard| self.at_start(goal, guard));
            let mut next =
                self.restricted(goal, guards.collect::<Result<Vec<_>, _>>()?, Some(then))?;
            next.fired.push(id);
            Ok(next)
        };
        among.iter().map(after).collect()
    }

    /// One transition must be enabled in all markings, and lead to a win.
    fn must(&self, goal: &Goal, id: TransitionId, then: NodeId) -> Result<Vec<Goal>, Failure> {
        let mut goals =
            self.throughout(goal, Constraint::guards(self.arena.net().transition(id)))?;
        let mut next = self.restricted(goal, [], Some(then))?;
        next.fired.push(id);
        goals.push(next);
        Ok(goals)
    }

    /// If none of the transitions is enabled, the loser is stuck. Else any one of them will do.
    fn step_or_stop(
        &self,
        winner: Player,
        goal: &Goal,
        step: NodeId,
        all: &[NodeId],
    ) -> Result<Vec<Goal>, Failure> {
        let Node::Step(owner, among, then) = self.arena.node(step) else {
            return Err(misfit());
        };
        self.spend(all.len() * (1 + among.len() / 8))?;
        let stops = |&id: &NodeId| matches!(self.arena.node(id), Node::Step(other, same, _) if *other != winner && same == among);
        match *owner == winner && all.iter().any(stops) {
            true => self.may(goal, among, *then),
            false => Err(misfit()),
        }
    }

    /// The goals that each of some constraints holds once the goal's transitions have fired.
    fn throughout(
        &self,
        goal: &Goal,
        constraints: impl IntoIterator<Item = Constraint>,
    ) -> Result<Vec<Goal>, Failure> {
        let exception = |own| self.restricted(goal, [self.at_start(goal, own)?.negated()], None);
        constraints.into_iter().map(exception).collect()
    }

    /// What a constraint asks of the markings before the goal's transitions.
    pub fn at_start(&self, goal: &Goal, mut constraint: Constraint) -> Result<Constraint, Failure> {
        for &id in goal.fired.iter().rev() {
            let transition = self.arena.net().transition(id);
            let resets = transition.links.iter().filter(|link| link.resets).count();
            self.spend(1 + transition.links.len() + resets * constraint.form.terms().len())?;
            constraint = constraint.before(transition)?;
        }
        Ok(constraint)
    }

    /// A goal about those of another's markings that meet some constraints.
    fn restricted(
        &self,
        goal: &Goal,
        constraints: impl IntoIterator<Item = Constraint>,
        node: Option<NodeId>,
    ) -> Result<Goal, Failure> {
        // Most goals are plainly empty by their first constraint, and need no copy of the region.
        let mut constraints = constraints.into_iter().peekable();
        let first = constraints.peek();
        let mut region = match first.is_some_and(|first| goal.region.refutes(first, &self.bounds)) {
            true => Region::empty(),
            false => goal.region.clone(),
        };
        self.spend(64 + 16 * region.size() + 2 * goal.fired.len())?;
        let fired = goal.fired.clone();
        for constraint in constraints {
            self.spend(16 + 4 * constraint.form.terms().len())?;
            region.restrict(constraint, &self.bounds);
        }
        Ok(Goal {
            region,
            fired,
            node,
        })
    }

    pub(crate) fn spend(&self, steps: usize) -> Result<(), Failure> {
        self.work.update(|work| work + steps as u64);
        Ok(WORK.check(self.work.get())?)
    }
}

fn misfit() -> Failure {
    Reason::NoSuchMove.because("a rule does not fit its goal")
}
