//! A formula that tells two models apart. It is read so that it says only what the relation keeps.

use crate::{COMPARED_POSITIONS, Comparison, Relation};
use mucert_format::{Bits, Failure};
use mucert_text::limits;

/// A node, or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Literal {
    /// The index of the node.
    pub node: u32,
    /// Whether it is not negated.
    pub affirmed: bool,
}

impl Literal {
    pub(crate) fn new(node: u32, affirmed: bool) -> Self {
        Literal { node, affirmed }
    }
}

/// A step can be taken from where the guards hold to where the sequel does.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Modality {
    /// `None` for a divergence: silent steps can go on for ever, with the guards holding.
    pub action: Option<u32>,
    /// All that holds before the step. Only a branching bisimulation keeps this.
    pub guards: Vec<Literal>,
    /// All that holds after the step.
    pub sequel: Vec<Literal>,
}

/// A formula of Hennessy–Milner logic, or of its fragment or variant for a relation.
pub struct Formula {
    /// The relation, which says how the nodes treat silent steps.
    pub relation: Relation,
    /// Each node refers only to earlier ones.
    pub nodes: Vec<Modality>,
    /// The whole formula.
    pub root: Literal,
}

impl Formula {
    /// Reads a formula about so many `actions`. What the comparison does not keep takes no bits:
    /// a simulation has no negation, traces are one chain, and a preorder has its root affirmed.
    pub fn read(bits: &mut Bits, comparison: &Comparison, actions: u32) -> Result<Self, Failure> {
        let relation = comparison.relation();
        let choices = actions as usize + usize::from(relation == Relation::DivergentBranching);
        let list = |bits: &mut Bits, earlier: u32, literals: &mut Vec<Literal>| {
            while bits.flag()? {
                let node = bits.index(earlier as usize, "node")? as u32;
                let affirmed = relation == Relation::Sim || !bits.flag()?;
                limits::push(literals, Literal { node, affirmed })?;
            }
            Ok::<_, Failure>(())
        };
        let mut nodes = Vec::new();
        while nodes.is_empty() || bits.flag()? {
            let (earlier, mut node) = (nodes.len() as u32, Modality::default());
            COMPARED_POSITIONS.check(earlier.into())?;
            let choice = bits.index(choices, "action")? as u32;
            node.action = (choice < actions).then_some(choice);
            if relation.is_branching() {
                list(bits, earlier, &mut node.guards)?;
            }
            if matches!(relation, Relation::Trace | Relation::WeakTrace) {
                (node.sequel).extend(earlier.checked_sub(1).map(|last| Literal::new(last, true)));
            } else if node.action.is_some() {
                list(bits, earlier, &mut node.sequel)?;
            }
            limits::push(&mut nodes, node)?;
        }
        let affirmed = !comparison.is_equivalence() || !bits.flag()?;
        Ok(Formula {
            relation,
            root: Literal::new(nodes.len() as u32 - 1, affirmed),
            nodes,
        })
    }
}
