//! The formula as a game on a net. A position of that game is a marking and a node.

use crate::Constraint;
use crate::atoms::{Test, test};
use crate::tableau::{Mode, Task};
use mucert_formulas::syntax::{Fault, Tree, show_warnings};
use mucert_formulas::{self as formulas, Bound, Core, PathOperator, Plain, Set, Term};
use mucert_formulas::{Budget, Exploration, Translation, on_own_stack};
use mucert_kernel::Player;
use mucert_linear::WithPaths;
use mucert_nets::{Markings, Net, StateId, TransitionId};
use mucert_text::limits::{FORMULA_SIZE, Limit};
use mucert_text::{Error, Source};
use std::collections::HashMap;
use std::sync::Arc;

/// The size of an arena: 1 for each node, and 1 for every 64 transitions or terms in it.
pub const NODES: Limit = Limit::new("nodes in the game of a formula", 1 << 19);

/// A node is evaluated at once only if its tree has at most so many nodes.
const IMMEDIATE: usize = 2048;

/// A node of an [`Arena`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(pub u32);

/// What happens at a position. A player who cannot move loses.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    /// Even wins if the constraint holds, and else Odd.
    Test(Constraint),
    /// The player picks an operand. With one operand, it does not matter who does.
    Choice(Player, Vec<NodeId>),
    /// The player fires one of these transitions, which ascend. The play goes on at the operand.
    Step(Player, Arc<[TransitionId]>, NodeId),
}

/// A max-parity game that Even wins from a marking and the [root](Arena::ROOT) exactly if the
/// formula holds in that marking. Every cycle of nodes has one whose priority is not 0.
pub struct Arena<'a> {
    net: &'a Net,
    core: Core,
    formula: String,
    warnings: Vec<String>,
    nodes: Vec<Node>,
    priorities: Vec<u32>,
    origins: Vec<formulas::NodeId>,
    is_immediate: Vec<bool>,
}

impl<'a> Arena<'a> {
    /// The node of the whole formula.
    pub const ROOT: NodeId = NodeId(0);

    /// Fails on a formula with data, or with a test that is not linear.
    pub fn new(net: &'a Net, formula: &Source) -> Result<Self, Error> {
        FORMULA_SIZE.check(formula.text().len() as u64)?;
        let model = &net.outline(formula.text())?;
        let report = |fault: Fault| fault.report(&[formula.clone(), Source::new("", "")]);
        on_own_stack(|| {
            // In the core formula, the set of a proposition only spells the index of its test.
            let mut tests = HashMap::new();
            let mut keep = |tree: &Tree<Term>, positive| {
                let index = Set::of_those(32, |bit| tests.len() >> bit & 1 == 1);
                tests.insert(index.clone(), test(net, tree, positive)?);
                Ok(formulas::Node::Proposition(index))
            };
            let plain = Plain::new::<WithPaths>(formula.text(), Some(model), Some(&mut keep));
            let plain = plain.map_err(report)?;
            let core = plain.core(Translation {
                source: formula,
                model,
                budget: &Budget::default(),
                exploration: Exploration::PLAIN,
                against: None,
            });
            let core = core.map_err(report)?;
            let (nodes, priorities, origins) = Builder::build(net, &core, &tests)?;
            let [text, _] = plain.texts();
            let mut arena = Arena {
                net,
                formula: text,
                warnings: [&show_warnings(plain.warnings(), formula), core.warnings()].concat(),
                core,
                nodes,
                priorities,
                origins,
                is_immediate: Vec::new(),
            };
            let is_immediate = |id| arena.is_small_tree(NodeId(id), &mut { IMMEDIATE });
            arena.is_immediate = (0..arena.nodes.len() as u32).map(is_immediate).collect();
            Ok(arena)
        })
    }

    /// The net.
    #[inline]
    pub fn net(&self) -> &'a Net {
        self.net
    }

    /// The canonical text of the formula that was translated.
    pub fn formula(&self) -> &str {
        &self.formula
    }

    /// Warnings about the formula on this net, ready to print.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// All nodes, indexed by [`NodeId`].
    pub fn nodes(&self) -> &[Node] {
        &self.nodes
    }

    /// One node.
    #[inline]
    pub fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id.0 as usize]
    }

    /// The priority of a node.
    #[inline]
    pub fn priority(&self, id: NodeId) -> u32 {
        self.priorities[id.0 as usize]
    }

    /// The core formula, and the node of it that a node comes from. They are only for messages.
    pub fn origin(&self, id: NodeId) -> (&Core, formulas::NodeId) {
        (&self.core, self.origins[id.0 as usize])
    }

    /// The text that a node comes from, cut to a line's length.
    pub fn excerpt(&self, id: NodeId) -> String {
        self.core.excerpt(self.origin(id).1)
    }

    /// Whether a node is settled by one marking, so that a strategy need not say how to play it.
    #[inline]
    pub fn is_immediate(&self, id: NodeId) -> bool {
        self.is_immediate[id.0 as usize]
    }

    fn is_small_tree(&self, id: NodeId, left: &mut usize) -> bool {
        if *left == 0 || self.priority(id) > 0 {
            return false;
        }
        *left -= 1;
        match self.node(id) {
            Node::Test(_) => true,
            Node::Choice(_, all) => all.iter().all(|&part| self.is_small_tree(part, left)),
            Node::Step(.., then) => {
                matches!(self.node(*then), Node::Choice(_, all) if all.is_empty())
            }
        }
    }

    /// Who wins an immediate node in a state.
    pub fn winner(&self, markings: &Markings, state: StateId, id: NodeId) -> Player {
        let tokens = |place| markings.tokens(state, place);
        let wins = |owner: Player, part| self.winner(markings, state, part) == owner;
        let (owner, has_won) = match self.node(id) {
            Node::Test(constraint) => (Player::Even, constraint.holds(tokens)),
            Node::Choice(owner, all) => (*owner, all.iter().any(|&part| wins(*owner, part))),
            Node::Step(owner, among, then) => {
                let is_enabled = |&id| self.net.transition(id).is_enabled(tokens);
                (*owner, wins(*owner, *then) && among.iter().any(is_enabled))
            }
        };
        if has_won { owner } else { owner.other() }
    }
}

/// What a node is made for. Equal keys are one node.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Key {
    Given(Node),
    Core(formulas::NodeId),
    Mode(Mode),
    Task(Task),
}

/// Numbers the nodes as they are met, and defines them in that order.
pub(crate) struct Builder<'a> {
    pub net: &'a Net,
    pub core: &'a Core,
    pub is_path: HashMap<formulas::NodeId, bool>,
    pub size: usize,
    tests: &'a HashMap<Set, Test>,
    keys: Vec<Key>,
    numbers: HashMap<Key, NodeId>,
    origins: Vec<formulas::NodeId>,
    origin: formulas::NodeId,
}

type Built = (Vec<Node>, Vec<u32>, Vec<formulas::NodeId>);

impl<'a> Builder<'a> {
    fn build(net: &'a Net, core: &'a Core, tests: &'a HashMap<Set, Test>) -> Result<Built, Error> {
        let mut this = Builder {
            net,
            core,
            is_path: HashMap::new(),
            size: 0,
            tests,
            keys: Vec::new(),
            numbers: HashMap::new(),
            origins: Vec::new(),
            origin: core.root(),
        };
        this.number(Key::Core(core.root()));
        let (mut nodes, mut priorities) = (Vec::new(), Vec::new());
        while let Some(key) = this.keys.get(nodes.len()).cloned() {
            this.origin = this.origins[nodes.len()];
            let (node, priority) = match key {
                Key::Given(node) => (node, 0),
                Key::Core(id) => this.of_core(id),
                Key::Mode(mode) => this.of_mode(mode)?,
                Key::Task(task) => (this.of_task(task)?, 0),
            };
            NODES.check((this.keys.len() + this.size / 64) as u64)?;
            nodes.push(node);
            priorities.push(priority);
        }
        Ok((nodes, priorities, this.origins))
    }

    pub fn number(&mut self, key: Key) -> NodeId {
        *self.numbers.entry(key).or_insert_with_key(|key| {
            self.keys.push(key.clone());
            (self.origins).push(if let Key::Core(id) = key {
                *id
            } else {
                self.origin
            });
            NodeId(self.keys.len() as u32 - 1)
        })
    }

    /// The node of a subformula of the core formula that is about a state, with its priority.
    fn of_core(&mut self, id: formulas::NodeId) -> (Node, u32) {
        use formulas::Node::*;
        let node = &self.core.nodes()[id.0 as usize];
        if let Some(quantifier) = self.core.path_operator(id) {
            let seeker = Player::of((quantifier == PathOperator::All).into());
            let first = self.number(Key::Mode(Mode::first(seeker, node.operands()[0])));
            return (Node::Choice(seeker, vec![first]), 0);
        }
        let operands = node.operands().iter();
        let all = Vec::from_iter(operands.map(|&operand| self.number(Key::Core(operand))));
        match node {
            Proposition(index) => (self.of_test(&self.tests[index]), 0),
            Or(_) => (Node::Choice(Player::Even, all), 0),
            And(_) => (Node::Choice(Player::Odd, all), 0),
            Diamond(labels, _) => (
                Node::Step(Player::Even, self.transitions(labels), all[0]),
                0,
            ),
            Box(labels, _) => (Node::Step(Player::Odd, self.transitions(labels), all[0]), 0),
            Mu(depth, _) => (Node::Choice(Player::Even, all), 2 * depth + 1),
            Nu(depth, _) => (Node::Choice(Player::Even, all), 2 * depth),
        }
    }

    fn of_test(&mut self, test: &Test) -> Node {
        match test {
            Test::Atom(constraint) => {
                self.size += constraint.form.terms().len();
                Node::Test(constraint.clone())
            }
            Test::Choice(owner, all) => {
                self.size += all.len();
                let mut number = |part| {
                    let node = self.of_test(part);
                    self.number(Key::Given(node))
                };
                Node::Choice(*owner, all.iter().map(&mut number).collect())
            }
        }
    }

    /// Label `i` of the outline is transition `i`.
    fn transitions(&mut self, labels: &Set) -> Arc<[TransitionId]> {
        let all = Arc::from_iter(labels.members().map(TransitionId));
        self.size += all.len() / 4;
        all
    }
}
