//! The markings that a walk is steered towards.

use crate::cursor::{Cursor, scatter};
use crate::glance::View;
use crate::outlook::is_good;
use fastrand::Rng;
use mucert_kernel::Player;
use mucert_nets::TransitionId;
use mucert_regions::{Constraint, Node, NodeId};

/// The distance of a goal that nothing meets.
const FAR: u64 = 1 << 40;
/// So many nodes that are not immediate go into one goal.
const MOST_NODES: u32 = 128;

/// A condition on one marking, with its negations in its tests.
#[derive(Clone)]
pub(crate) enum Goal {
    All(Vec<Goal>),
    Any(Vec<Goal>),
    Test(Constraint),
    /// Whether no transition is enabled.
    Deadlock(bool),
    /// Exactly these tokens.
    Marking(Vec<i64>),
}

impl Goal {
    /// Exactly where a player wins an immediate node. For another node, roughly where the player gets
    /// on: each fixpoint is unfolded once, and a step is taken to change nothing.
    pub fn of(player: Player, nodes: &[NodeId], view: View) -> Goal {
        let mut maker = Maker {
            view,
            player,
            above: Vec::new(),
            left: MOST_NODES,
        };
        Goal::joined(true, nodes.iter().map(|&node| maker.goal(node)))
    }

    fn constant(is_met: bool) -> Goal {
        Goal::joined(is_met, [])
    }

    fn joined(is_all: bool, parts: impl IntoIterator<Item = Goal>) -> Goal {
        let mut kept = Vec::new();
        for part in parts {
            match (is_all, part) {
                (true, Goal::All(own)) | (false, Goal::Any(own)) => kept.extend(own),
                (_, Goal::All(own) | Goal::Any(own)) if own.is_empty() => {
                    return Goal::constant(!is_all);
                }
                (_, part) => kept.push(part),
            }
        }
        match kept.len() {
            1 => kept.remove(0),
            _ if is_all => Goal::All(kept),
            _ => Goal::Any(kept),
        }
    }

    /// The same with one alternative drawn from each disjunction. The nearest may be out of reach.
    pub fn narrowed(&self, random: &mut Rng) -> Goal {
        match self {
            Goal::All(all) => Goal::joined(true, all.iter().map(|part| part.narrowed(random))),
            Goal::Any(all) if !all.is_empty() => all[random.usize(..all.len())].narrowed(random),
            _ => self.clone(),
        }
    }

    /// Whether it is plain that no marking meets it.
    pub fn is_absurd(&self) -> bool {
        matches!(self, Goal::Any(all) if all.is_empty())
    }

    /// Of a conjunction, the first part that is not met, in an order that `salt` picks.
    pub fn first_unmet(&self, salt: u64, cursor: &Cursor) -> &Goal {
        let Goal::All(all) = self else { return self };
        let unmet = all
            .iter()
            .zip(0..)
            .filter(|(part, _)| part.distance(cursor) > 0);
        unmet
            .min_by_key(|(_, index)| scatter(salt ^ index))
            .map_or(self, |(part, _)| part)
    }

    /// The work of one look at it.
    pub fn size(&self) -> u64 {
        match self {
            Goal::All(all) | Goal::Any(all) => 4 + all.iter().map(Goal::size).sum::<u64>(),
            Goal::Test(test) => 4 + test.form.terms().len() as u64,
            Goal::Deadlock(_) => 4,
            Goal::Marking(tokens) => tokens.len() as u64,
        }
    }

    /// Roughly the tokens that must still move. It is 0 exactly where the goal is met.
    pub fn distance(&self, cursor: &Cursor) -> u64 {
        match self {
            Goal::All(all) => all
                .iter()
                .map(|part| part.distance(cursor))
                .fold(0, u64::saturating_add),
            Goal::Any(all) => all
                .iter()
                .map(|part| part.distance(cursor))
                .min()
                .unwrap_or(FAR),
            Goal::Test(test) => excess(test, cursor),
            Goal::Marking(tokens) => {
                let gaps = tokens
                    .iter()
                    .zip(cursor.marking())
                    .map(|(own, now)| own.abs_diff(*now).min(1 << 30));
                gaps.sum()
            }
            Goal::Deadlock(true) => cursor.enabled().len() as u64,
            Goal::Deadlock(false) => cursor.enabled().is_empty().into(),
        }
    }
}

/// By how much a test fails.
#[inline]
pub(super) fn excess(test: &Constraint, cursor: &Cursor) -> u64 {
    let value = test.form.value(|place| cursor.tokens(place));
    (value - i128::from(test.bound)).clamp(0, FAR.into()) as u64
}

struct Maker<'s, 'a> {
    view: View<'s, 'a>,
    player: Player,
    above: Vec<NodeId>,
    left: u32,
}

impl Maker<'_, '_> {
    fn goal(&mut self, node: NodeId) -> Goal {
        let (View { board, outlook, .. }, player) = (self.view, self.player);
        if !outlook.has_hope(player, node)
            || !outlook.has_hope(player.other(), node) && board.arena.is_immediate(node)
        {
            return Goal::constant(outlook.has_hope(player, node));
        } else if board.arena.is_immediate(node) {
            return self.unfolded(node);
        } else if self.above.contains(&node) || self.left == 0 {
            return Goal::constant(is_good(board.arena.priority(node), player));
        }
        self.left -= 1;
        self.above.push(node);
        let unfolded = self.unfolded(node);
        self.above.pop();
        let facts = board.facts(node).filter(|(_, fact)| fact.winner == player);
        let regions =
            facts.map(|(_, fact)| Goal::joined(true, fact.region.iter().cloned().map(Goal::Test)));
        Goal::joined(false, regions.chain([unfolded]))
    }

    fn unfolded(&mut self, node: NodeId) -> Goal {
        let (arena, player) = (self.view.board.arena, self.player);
        match arena.node(node) {
            Node::Test(test) if player == Player::Even => Goal::Test(test.clone()),
            Node::Test(test) => Goal::Test(test.negated()),
            Node::Choice(owner, all) => {
                Goal::joined(*owner != player, all.iter().map(|&id| self.goal(id)))
            }
            Node::Step(owner, among, then) => {
                let is_onward =
                    self.view.outlook.component(node).is_some() && !self.above.contains(then);
                let after = if is_onward {
                    Goal::constant(true)
                } else {
                    self.goal(*then)
                };
                if among.len() == arena.net().transitions().len() && !arena.is_immediate(node) {
                    return after;
                }
                Goal::joined(
                    *owner == player,
                    [self.enabling(among, *owner == player), after],
                )
            }
        }
    }

    /// One of some transitions is enabled, or none is.
    fn enabling(&self, among: &[TransitionId], is_enabled: bool) -> Goal {
        let net = self.view.board.arena.net();
        if among.len() == net.transitions().len() {
            return Goal::Deadlock(!is_enabled);
        }
        let test = |guard: Constraint| Goal::Test(if is_enabled { guard } else { guard.negated() });
        let one = |&id| Goal::joined(is_enabled, Constraint::guards(net.transition(id)).map(test));
        Goal::joined(!is_enabled, among.iter().map(one))
    }
}
