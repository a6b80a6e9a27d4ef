//! A formula that tells two models apart. It is read so that it says only what the relation keeps.

use super::{Comparison, Relation};
use crate::{Bits, Failure};
use mucert_inputs::limits;

/// A node, or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Literal {
    pub node: u32,
    pub affirmed: bool,
}

/// A step can be taken from where the guards hold to where the sequel does.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Modality {
    /// `None` for a divergence: silent steps can go on for ever, with the guards holding.
    pub action: Option<u32>,
    pub guards: Vec<Literal>,
    pub sequel: Vec<Literal>,
}

/// Each node refers only to earlier ones.
pub struct Formula {
    pub nodes: Vec<Modality>,
    pub root: Literal,
}

impl Formula {
    pub fn read(bits: &mut Bits, comparison: &Comparison, actions: u32) -> Result<Self, Failure> {
        let relation = comparison.relation();
        let choices = actions as usize + usize::from(relation == Relation::DivergentBranching);
        let literal = |node: usize, negated: bool| Literal {
            node: node as u32,
            affirmed: !negated,
        };
        let list = |bits: &mut Bits, earlier: usize| {
            let mut literals = Vec::new();
            while bits.flag()? {
                let node = bits.index(earlier, "node")?;
                let negated = relation != Relation::Sim && bits.flag()?;
                limits::push(&mut literals, literal(node, negated))?;
            }
            Ok::<_, Failure>(literals)
        };
        let mut nodes = Vec::new();
        while nodes.is_empty() || bits.flag()? {
            let earlier = nodes.len();
            limits::COMPARED_POSITIONS.check(earlier as u64)?;
            let action = Some(bits.index(choices, "action")? as u32).filter(|&it| it < actions);
            let guards = match relation.is_branching() {
                true => list(bits, earlier)?,
                false => Vec::new(),
            };
            let sequel = match (action, relation.is_of_traces()) {
                (None, _) => Vec::new(),
                (_, true) => Vec::from_iter(earlier.checked_sub(1).map(|it| literal(it, false))),
                (_, false) => list(bits, earlier)?,
            };
            let modality = Modality {
                action,
                guards,
                sequel,
            };
            limits::push(&mut nodes, modality)?;
        }
        let negated = comparison.is_equivalence() && bits.flag()?;
        let root = literal(nodes.len() - 1, negated);
        Ok(Formula { nodes, root })
    }
}
