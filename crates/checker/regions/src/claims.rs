//! Proves the invariants and the claims, and looks for a losing cycle among their goals.

use crate::{Arena, Claim, Goal, Lemmas, NodeId, Rank, Rule, Rules};
use mucert_format::{Failure, Reason};
use mucert_kernel::{Graph, Player, Search, check_cycles};
use mucert_nets::TransitionId;
use mucert_text::limits;

/// A goal that has a node. The first ones are those of the claims, in their order.
struct Vertex {
    node: NodeId,
    priority: u32,
    /// The transition that a play fires on its way here.
    fired: Option<TransitionId>,
}

/// The goals so far, and which rests on which.
struct Proofs<'a> {
    arena: &'a Arena<'a>,
    rules: Rules<'a>,
    winner: Player,
    claims: &'a [Claim],
    vertices: Vec<Vertex>,
    edges: Vec<(u32, u32)>,
}

/// A goal that is open, its vertex, and the first claim that it may not be covered by.
type Open = (Goal, u32, usize);

/// Succeeds only if all invariants are true, and `winner` wins as all claims say.
pub fn check_lemmas(arena: &Arena, winner: Player, lemmas: &Lemmas) -> Result<(), Failure> {
    let mut proofs = Proofs {
        arena,
        rules: Rules::new(arena),
        winner,
        claims: &lemmas.claims,
        vertices: Vec::new(),
        edges: Vec::new(),
    };
    let initial = arena.net().initial();
    for (index, invariant) in lemmas.invariants.iter().enumerate() {
        let (name, constraint) = (format!("invariant {index}"), &invariant.constraint);
        if !constraint.holds(|place| initial[place.0 as usize]) {
            return Err(Reason::WrongInvariant.because(name + " is false in the initial marking"));
        }
        let goals = proofs.rules.breaches(constraint)?.into_iter().rev();
        let open = goals.map(|goal| (goal, 0, 0)).collect();
        (proofs.close(open, &invariant.proof)).map_err(|failure| within(&name, failure))?;
        proofs.rules.assume(constraint.clone());
    }
    for claim in &lemmas.claims {
        proofs.add_vertex(claim.node, None)?;
    }
    for (index, claim) in lemmas.claims.iter().enumerate() {
        let goal = proofs.rules.goal(claim.node, &claim.region)?;
        let name = || format!("claim {index}, at `{}`", arena.excerpt(claim.node));
        (proofs.close(vec![(goal, index as u32, index)], &claim.proof))
            .map_err(|failure| within(&name(), failure))?;
    }
    let graph = proofs.graph()?;
    for rank in &lemmas.ranks {
        proofs.apply_rank(&graph, rank)?;
    }
    let all = Vec::from_iter(0..proofs.vertices.len() as u32);
    let vertex = |vertex: u32| &proofs.vertices[vertex as usize];
    let describe = |id| format!("a region at `{}`", arena.excerpt(vertex(id).node));
    Ok(check_cycles(
        winner.other(),
        &graph,
        all,
        |id| vertex(id).priority,
        describe,
    )?)
}

fn within(lemma: &str, failure: Failure) -> Failure {
    match failure {
        Failure::Rejected(reason, detail) => reason.because(format!("in {lemma}: {detail}")),
        other => other,
    }
}

impl Proofs<'_> {
    fn add_vertex(&mut self, node: NodeId, fired: Option<TransitionId>) -> Result<u32, Failure> {
        let priority = self.arena.priority(node);
        let vertex = Vertex {
            node,
            priority,
            fired,
        };
        limits::push(&mut self.vertices, vertex)?;
        Ok(self.vertices.len() as u32 - 1)
    }

    /// Applies a rule to each goal that is not plainly empty, from the top of a stack.
    ///
    /// Until a move is made, a claim may be covered only by an earlier one. So a path of goals that
    /// goes on for ever is a play that does.
    fn close(&mut self, mut open: Vec<Open>, proof: &[Rule]) -> Result<(), Failure> {
        let mut proof = proof.iter();
        open.retain(|(goal, ..)| !goal.region.is_empty());
        while let Some((goal, vertex, barred)) = open.pop() {
            // Each open goal needs a rule. So a short proof cannot fill the memory with goals.
            let missing = || Reason::ChoiceMissing.because("the rules end before the goals do");
            let rule = proof.next().filter(|_| proof.len() >= open.len());
            let rule = rule.ok_or_else(missing)?;
            let left = self.rules.apply(self.winner, self.claims, &goal, rule)?;
            let barred = match *rule {
                Rule::Cover(claim) if claim >= barred => {
                    return Err(
                        Reason::OpenRegion.because("a claim rests on itself without a move")
                    );
                }
                Rule::Cover(claim) => {
                    limits::push(&mut self.edges, (vertex, claim as u32))?;
                    barred
                }
                Rule::Sum(_) | Rule::Split(_) => barred,
                Rule::Follow | Rule::Choose(_) | Rule::StepOrStop(_) => usize::MAX,
            };
            for next in left
                .into_iter()
                .rev()
                .filter(|next| !next.region.is_empty())
            {
                let mut own = vertex;
                if let Some(node) = next.node {
                    own = self.add_vertex(node, next.fired.get(goal.fired.len()).copied())?;
                    limits::push(&mut self.edges, (vertex, own))?;
                }
                limits::push(&mut open, (next, own, barred))?;
            }
        }
        match proof.next() {
            Some(_) => Err(Reason::ChoicesLeftOver.because("there are more rules than goals")),
            None => Ok(()),
        }
    }

    fn graph(&mut self) -> Result<Graph, Failure> {
        self.edges.sort_unstable();
        let (mut graph, mut edges) = (Graph::new(), self.edges.iter().peekable());
        for vertex in 0..self.vertices.len() as u32 {
            while let Some((_, target)) = edges.next_if(|edge| edge.0 == vertex) {
                limits::push(&mut graph.edges, *target)?;
            }
            graph.end_vertex()?;
        }
        Ok(graph)
    }

    /// A play that stays at or below the rank's priority stays within one component of those goals. If
    /// no step there raises the rank, the play lowers it only finitely often. So giving such steps the next
    /// priority changes the outcome of no play.
    fn apply_rank(&mut self, graph: &Graph, rank: &Rank) -> Result<(), Failure> {
        if rank.form.terms().iter().any(|&(_, weight)| weight < 0) {
            return Err(Reason::WrongRank.because("a rank has a negative coefficient"));
        }
        self.rules
            .spend(8 * (self.vertices.len() + self.edges.len()))?;
        let is_low = |&id: &u32| self.vertices[id as usize].priority <= rank.priority;
        let low = Vec::from_iter((0..self.vertices.len() as u32).filter(is_low));
        Search::new(graph)?.cyclic_components(&low, |component| {
            let mut gains = Vec::new();
            for &id in component {
                if let Some(fired) = self.vertices[id as usize].fired {
                    let transition = self.arena.net().transition(fired);
                    self.rules.spend(transition.links.len())?;
                    gains.push((id, rank.form.gain(transition).unwrap_or(1)));
                }
            }
            if gains.iter().all(|&(_, gain)| gain <= 0) {
                for (id, _) in gains.into_iter().filter(|&(_, gain)| gain < 0) {
                    self.vertices[id as usize].priority = rank.priority + 1;
                }
            }
            Ok(())
        })
    }
}
