//! How a claim about a net was settled, in words.

use mucert_explaining::lemma_counts;
use mucert_regions::{Arena, Node, NodeId};
use mucert_strategies::Witness;
use mucert_vocabulary::count;

/// How a claim was settled.
pub(super) struct Method {
    /// The field `method` of JSON.
    pub name: &'static str,
    /// What the certificate has, for people.
    pub text: String,
}

impl Method {
    pub fn listed() -> Self {
        Method {
            name: "listed",
            text: "all reachable states, listed".to_owned(),
        }
    }

    pub fn of(witness: &Witness, arena: &Arena) -> Self {
        let [invariants, regions, ranks] = lemma_counts(&witness.lemmas);
        let lemmas = [
            (invariants, "invariant", "invariants"),
            (regions, "region", "regions"),
            (ranks, "rank", "ranks"),
        ];
        let lemmas = lemmas.into_iter().filter(|(number, ..)| *number > 0);
        let lemmas = Vec::from_iter(lemmas.map(|(number, one, many)| count(number, one, many)));
        let positions = count(witness.positions, "position", "positions");
        let (lemmas, strategy) = (
            lemmas.join(", "),
            format!("a local strategy with {positions}"),
        );
        let (name, text) = match (witness.lemmas.claims.is_empty(), witness.positions) {
            (true, _) if arena.is_immediate(Arena::ROOT) => ("local", "the initial marking".into()),
            (true, _) if is_path(witness, arena) => ("local", "a path".into()),
            (true, _) => ("local", strategy),
            (false, ..=1) => ("regions", lemmas),
            (false, _) => ("local+regions", format!("{strategy}, and {lemmas}")),
        };
        Method { name, text }
    }
}

/// Whether the loser can never make the plays branch.
fn is_path(witness: &Witness, arena: &Arena) -> bool {
    let is_open = |id: &NodeId| !arena.is_immediate(*id);
    let mut open = (0..arena.nodes().len() as u32).map(NodeId).filter(is_open);
    open.all(|id| match arena.node(id) {
        Node::Step(owner, ..) => *owner == witness.winner,
        Node::Choice(owner, all) => {
            *owner == witness.winner || all.iter().filter(|id| is_open(id)).count() < 2
        }
        Node::Test(_) => true,
    })
}
