//! The order in which the nodes of an arena are studied.

use crate::cases::unfolding::outright;
use mucert_regions::{Arena, Node, NodeId};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use petgraph::visit::{Dfs, Walker};

pub struct Shape {
    graph: DiGraph<(), ()>,
    /// The strongly connected components, each after those that it reaches. Within one, a choice comes
    /// after those of its operands that may be unfolded.
    pub components: Vec<Vec<NodeId>>,
    component_of: Vec<usize>,
    /// The nodes that facts are sought for: the root, those with a priority or after a step, and the
    /// largest conditions on one marking.
    is_anchor: Vec<bool>,
}

impl Shape {
    pub fn new(arena: &Arena) -> Self {
        let ids = || (0..arena.nodes().len() as u32).map(NodeId);
        let graph_of = |keeps: &dyn Fn(NodeId, NodeId) -> bool| {
            let mut graph = DiGraph::new();
            ids().for_each(|_| _ = graph.add_node(()));
            for id in ids() {
                let kept = successors(arena, id).iter().filter(|&&to| keeps(id, to));
                kept.for_each(|to| _ = graph.add_edge(id.0.into(), to.0.into(), ()));
            }
            graph
        };
        let mut shape = Shape {
            graph: graph_of(&|_, _| true),
            components: Vec::new(),
            component_of: vec![0; arena.nodes().len()],
            is_anchor: ids()
                .map(|id| id == Arena::ROOT || arena.priority(id) > 0)
                .collect(),
        };
        for component in kosaraju_scc(&shape.graph) {
            (component.iter())
                .for_each(|id| shape.component_of[id.index()] = shape.components.len());
            shape.components.push(Vec::new());
        }
        // Each cycle has a priority, so this graph has none, and its components are its nodes in order.
        let acyclic = graph_of(&|from, to| shape.may_unfold(arena, from, to));
        for id in kosaraju_scc(&acyclic).concat() {
            shape.components[shape.component_of[id.index()]].push(NodeId(id.index() as u32));
        }
        let mut is_condition = vec![false; arena.nodes().len()];
        for &id in shape.components.iter().flatten() {
            let (all, is_step) = (
                successors(arena, id),
                matches!(arena.node(id), Node::Step(..)),
            );
            let is_simple = |to: &NodeId| match is_step {
                true => outright(arena, *to).is_some(),
                false => is_condition[to.0 as usize],
            };
            is_condition[id.0 as usize] = arena.priority(id) == 0 && all.iter().all(is_simple);
        }
        for id in ids().filter(|id| !is_condition[id.0 as usize]) {
            let is_step = matches!(arena.node(id), Node::Step(..));
            for &to in successors(arena, id) {
                let is_large = is_condition[to.0 as usize] && !is_about_deadlock(arena, to);
                shape.is_anchor[to.0 as usize] |=
                    (is_step || is_large) && outright(arena, to).is_none();
            }
        }
        shape
    }

    pub fn is_anchor(&self, node: NodeId) -> bool {
        self.is_anchor[node.0 as usize]
    }

    /// A priority on a cycle must not be passed unseen, so such an operand is won everywhere or not used.
    pub fn may_unfold(&self, arena: &Arena, node: NodeId, operand: NodeId) -> bool {
        arena.priority(operand) == 0
            || self.component_of[node.0 as usize] != self.component_of[operand.0 as usize]
    }

    /// The components that a node reaches, ascending.
    pub fn below(&self, node: NodeId) -> Vec<usize> {
        let nodes = Dfs::new(&self.graph, node.0.into()).iter(&self.graph);
        let mut components = Vec::from_iter(nodes.map(|id| self.component_of[id.index()]));
        components.sort_unstable();
        components.dedup();
        components
    }
}

/// Most temporal operators have such an operand. It is hard to prove, and the search gains nothing by it.
fn is_about_deadlock(arena: &Arena, id: NodeId) -> bool {
    matches!(arena.node(id), Node::Step(_, among, _) if among.len() == arena.net().transitions().len())
}

fn successors<'a>(arena: &'a Arena, id: NodeId) -> &'a [NodeId] {
    match arena.node(id) {
        Node::Test(_) => &[],
        Node::Choice(_, all) => all,
        Node::Step(.., then) => std::slice::from_ref(then),
    }
}
