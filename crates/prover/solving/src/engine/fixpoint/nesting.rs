//! nd: the nesting depth, and the scopes of fixpoints as it determines them.
//!
//! The core formula is a graph, in which a variable is an edge back to its fixpoint. By the
//! paper's Lemma 1, the fixpoints between a binder and its variable have a smaller nesting depth
//! than the binder. So the outermost fixpoints of a strongly connected component are its deepest,
//! and the component is their scope. With their variables taken as free, it falls apart again.

use super::term::{Fixpoint, Quantifier, Term};
use mucert_inputs::formula::{Node, NodeId};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

/// nd(φ), which the translation to the core formula has worked out.
pub(super) fn nd(node: &Node) -> u32 {
    match node {
        Node::Mu(depth, _) | Node::Nu(depth, _) => *depth,
        _ => 0,
    }
}

fn quantifier(node: &Node) -> Option<Quantifier> {
    match node {
        Node::Mu(..) => Some(Quantifier::Mu),
        Node::Nu(..) => Some(Quantifier::Nu),
        _ => None,
    }
}

/// The terms of a whole formula.
pub(super) fn terms(nodes: &[Node]) -> Vec<Term> {
    let all: Vec<NodeId> = (0..nodes.len() as u32).map(NodeId).collect();
    body(nodes, &all, &[])
}

/// The terms of a scope in which `variables` are free. Both lists are sorted.
/// This recurses once for each alternation, which the limit on a formula's nesting bounds.
fn body(nodes: &[Node], scope: &[NodeId], variables: &[NodeId]) -> Vec<Term> {
    let node = |id: NodeId| &nodes[id.0 as usize];
    let mut terms = Vec::new();
    for component in components(nodes, scope, variables) {
        let outermost = component.iter().max_by_key(|&&id| nd(node(id)));
        let outermost = *outermost.expect("a component is not empty");
        terms.push(match quantifier(node(outermost)) {
            None => Term::Operator(outermost),
            Some(_) if variables.binary_search(&outermost).is_ok() => {
                Term::Equation(outermost, node(outermost).operands()[0])
            }
            Some(outer) => {
                // `QX. QY. φ` is one fixpoint of a vector, so all above the first alternation
                // are iterated together.
                let alike = |id: &NodeId| quantifier(node(*id)) == Some(outer);
                let others = component.iter().filter(|id| !alike(id));
                let inner = others.map(|&id| nd(node(id))).max().unwrap_or(0);
                let mut variables = component.clone();
                variables.retain(|id| alike(id) && nd(node(*id)) >= inner);
                let read = component.iter().flat_map(|&id| node(id).operands());
                let free = read.filter(|id| component.binary_search(id).is_err());
                Term::Fixpoint(Fixpoint {
                    free: free.copied().collect(),
                    quantifier: outer,
                    body: body(nodes, &component, &variables),
                    variables,
                })
            }
        });
    }
    terms
}

/// The strongly connected components of a scope without the edges to `variables`: each sorted,
/// and each after those that it has an edge to.
fn components(nodes: &[Node], scope: &[NodeId], variables: &[NodeId]) -> Vec<Vec<NodeId>> {
    let mut graph = DiGraph::<NodeId, ()>::new();
    for &id in scope {
        graph.add_node(id);
    }
    for (from, id) in scope.iter().enumerate() {
        for operand in nodes[id.0 as usize].operands() {
            if let (Ok(to), Err(_)) = (
                scope.binary_search(operand),
                variables.binary_search(operand),
            ) {
                graph.add_edge(NodeIndex::new(from), NodeIndex::new(to), ());
            }
        }
    }
    let sorted = |mut component: Vec<NodeIndex>| {
        component.sort_unstable();
        component.into_iter().map(|index| graph[index]).collect()
    };
    kosaraju_scc(&graph).into_iter().map(sorted).collect()
}
