//! Follows every play that a strategy allows, on single markings.

use crate::{Arena, Block, Claim, Node, NodeId, fire_run};
use mucert_format::{Failure, Reason};
use mucert_kernel::{Fault, Graph, Player, Table, check_cycles};
use mucert_nets::{Markings, StateId, TransitionId};
use mucert_text::limits;
use std::collections::{HashMap, HashSet};

/// The winner's choices. Each is an index into `among`. Every answer is followed up, so nothing rests
/// on how a strategy behaves.
pub trait Strategy {
    /// At a node that these claims are about: the one that takes the play over, if any does.
    fn claim(
        &mut self,
        state: StateId,
        node: NodeId,
        among: &[usize],
    ) -> Result<Option<usize>, Failure>;

    /// At a choice among two or more operands that are not immediate.
    fn operand(&mut self, state: StateId, node: NodeId, among: &[NodeId])
    -> Result<usize, Failure>;

    /// At a step.
    fn step(
        &mut self,
        state: StateId,
        node: NodeId,
        among: &[TransitionId],
    ) -> Result<usize, Failure>;

    /// At a step that the winner can [repeat at will](Arena::is_free): one or more steps.
    fn run(
        &mut self,
        state: StateId,
        node: NodeId,
        among: &[TransitionId],
    ) -> Result<Vec<Block>, Failure>;
}

impl Arena<'_> {
    /// Whether a player who has taken a step can come back to it by their own choices alone, and
    /// past no priority above that of its operand. Then a run of such steps is as good as one.
    pub fn is_free(&self, step: NodeId) -> bool {
        let &Node::Step(player, _, start) = self.node(step) else {
            return false;
        };
        let (mut waiting, mut seen) = (vec![start], HashSet::from([start]));
        while let Some(id) = waiting.pop() {
            if let Node::Choice(owner, all) = self.node(id)
                && (*owner == player || all.len() == 1)
                && self.priority(id) <= self.priority(start)
            {
                waiting.extend(all.iter().filter(|&&operand| seen.insert(operand)));
            }
        }
        seen.contains(&step)
    }
}

/// The positions that are remembered: the first, those after a step, and those with a priority.
struct Plays<'a, 'n> {
    arena: &'a Arena<'n>,
    markings: &'a mut Markings<'n>,
    winner: Player,
    /// For each node and state, 1 + the index of that position in `vertices`.
    numbers: Vec<Table>,
    vertices: Vec<(StateId, NodeId)>,
    graph: Graph,
    is_free: HashMap<NodeId, bool>,
    enabled: Vec<TransitionId>,
}

/// Succeeds only if `winner` wins from the initial marking, given that the claims are true. It rejects
/// a strategy that needs more than `most` remembered positions, and else returns their number.
pub fn check_plays<'n>(
    arena: &Arena<'n>,
    markings: &mut Markings<'n>,
    winner: Player,
    claims: &[Claim],
    most: i64,
    strategy: &mut impl Strategy,
) -> Result<usize, Failure> {
    let count = arena.nodes().len();
    let mut plays = Plays {
        arena,
        markings,
        winner,
        numbers: (0..count)
            .map(|_| Table::new(0))
            .collect::<Result<_, _>>()?,
        vertices: Vec::new(),
        graph: Graph::new(),
        is_free: HashMap::new(),
        enabled: Vec::new(),
    };
    let mut claims_at = vec![Vec::new(); count];
    for (index, claim) in claims.iter().enumerate() {
        claims_at[claim.node.0 as usize].push(index);
    }
    plays.number(StateId(0), Arena::ROOT)?;
    // For each node, the last vertex from which it was met in the same state.
    let (mut met_from, mut nearby) = (vec![usize::MAX; count], Vec::new());
    while let Some(&(state, first)) = plays.vertices.get(plays.graph.vertex_count()) {
        let (vertex, mut current) = (plays.graph.vertex_count(), Some(first));
        if vertex as i64 >= most {
            return Err(Reason::OpenRegion.because("the plays pass more positions than is stated"));
        }
        while let Some(node) = current {
            let among = &claims_at[node.0 as usize];
            let is_asked = !among.is_empty() && !arena.is_immediate(node);
            match (is_asked.then(|| strategy.claim(state, node, among))).transpose()? {
                Some(Some(index)) => plays.hand_over(state, &claims[among[index]])?,
                _ => plays.play(state, node, strategy, &mut nearby)?,
            }
            current = None;
            while let Some(next) = nearby.pop_if(|_| current.is_none()) {
                if std::mem::replace(&mut met_from[next.0 as usize], vertex) == vertex {
                    continue;
                } else if arena.priority(next) > 0 {
                    plays.add_edge(state, next)?;
                } else {
                    current = Some(next);
                }
            }
        }
        plays.graph.end_vertex()?;
    }
    plays.numbers.clear();
    let all = Vec::from_iter(0..plays.vertices.len() as u32);
    let priority = |vertex| arena.priority(plays.vertices[vertex as usize].1);
    let describe = |vertex| {
        let (state, node) = plays.vertices[vertex as usize];
        plays.describe(state, node)
    };
    check_cycles(winner.other(), &plays.graph, all, priority, describe)?;
    Ok(plays.vertices.len())
}

impl Plays<'_, '_> {
    /// Makes the moves from one position. Those that stay in the state go to `nearby`.
    fn play(
        &mut self,
        state: StateId,
        node: NodeId,
        strategy: &mut impl Strategy,
        nearby: &mut Vec<NodeId>,
    ) -> Result<(), Failure> {
        let (arena, net) = (self.arena, self.arena.net());
        let is_won = |&id: &NodeId| arena.winner(self.markings, state, id) == self.winner;
        match arena.node(node) {
            _ if arena.is_immediate(node) && is_won(&node) => {}
            Node::Choice(owner, all) if !arena.is_immediate(node) && *owner != self.winner => {
                nearby.extend(all.iter().rev());
            }
            Node::Choice(_, all) if !arena.is_immediate(node) => {
                if (all.iter()).any(|id| arena.is_immediate(*id) && is_won(id)) {
                    return Ok(());
                }
                let start = nearby.len();
                nearby.extend(all.iter().filter(|&&id| !arena.is_immediate(id)));
                let chosen = match &nearby[start..] {
                    [] => return Err(Fault::stuck(&self.describe(state, node)).into()),
                    [only] => *only,
                    among => among[strategy.operand(state, node, among)?],
                };
                nearby.truncate(start);
                nearby.push(chosen);
            }
            Node::Step(owner, among, then)
                if !arena.is_immediate(node) && *owner != self.winner =>
            {
                let mut enabled = std::mem::take(&mut self.enabled);
                self.markings.enabled(state, &mut enabled);
                let is_any = among.len() == net.transitions().len();
                for &id in &enabled {
                    if is_any || among.get(among.partition_point(|&own| own < id)) == Some(&id) {
                        let next = self.markings.fire(state, id)?;
                        self.add_edge(next, *then)?;
                    }
                }
                self.enabled = enabled;
            }
            Node::Step(_, among, then) if !arena.is_immediate(node) => {
                let next = self.own_step(state, node, among, strategy)?;
                self.add_edge(next, *then)?;
            }
            _ => return Err(Fault::stuck(&self.describe(state, node)).into()),
        }
        Ok(())
    }

    /// The state to which the winner steps.
    fn own_step(
        &mut self,
        state: StateId,
        node: NodeId,
        among: &[TransitionId],
        strategy: &mut impl Strategy,
    ) -> Result<StateId, Failure> {
        let (arena, net) = (self.arena, self.arena.net());
        if *(self.is_free.entry(node)).or_insert_with(|| arena.is_free(node)) {
            let mut marking = self.markings.get(state);
            fire_run(net, among, &strategy.run(state, node, among)?, &mut marking)?;
            return Ok(self.markings.add(&marking)?);
        }
        let id = among[strategy.step(state, node, among)?];
        if !(net.transition(id)).is_enabled(|place| self.markings.tokens(state, place)) {
            let (name, place) = (&net.transition(id).id, self.describe(state, node));
            return Err(Reason::NoSuchMove.because(format!("{name} is not enabled in {place}")));
        }
        Ok(self.markings.fire(state, id)?)
    }

    /// Ends a play in a marking that a claim is about. That marking is reachable.
    fn hand_over(&self, state: StateId, claim: &Claim) -> Result<(), Failure> {
        let tokens = |place| self.markings.tokens(state, place);
        if claim.region.iter().all(|own| own.holds(tokens)) {
            return Ok(());
        }
        let place = self.describe(state, claim.node);
        Err(Reason::OpenRegion.because(format!("{place} is outside the region of its claim")))
    }

    #[inline]
    fn add_edge(&mut self, state: StateId, node: NodeId) -> Result<(), Failure> {
        let vertex = self.number(state, node)?;
        Ok(limits::push(&mut self.graph.edges, vertex)?)
    }

    #[inline]
    fn number(&mut self, state: StateId, node: NodeId) -> Result<u32, Failure> {
        let table = &mut self.numbers[node.0 as usize];
        table.grow(u64::from(state.0) + 1)?;
        let number = table.entry(state.0.into())?;
        if *number == 0 {
            limits::push(&mut self.vertices, (state, node))?;
            limits::STORED_POSITIONS.check(self.vertices.len() as u64)?;
            *number = self.vertices.len() as u32;
        }
        Ok(*number - 1)
    }

    fn describe(&self, state: StateId, node: NodeId) -> String {
        let places = self
            .arena
            .net()
            .places()
            .iter()
            .zip(self.markings.get(state));
        let marked = places.filter(|(_, tokens)| *tokens > 0);
        let marked =
            Vec::from_iter(marked.map(|(place, tokens)| format!("{}: {tokens}", place.id)));
        let (marked, node) = (marked.join(", "), self.arena.excerpt(node));
        format!("the marking {{{marked:.200}}} at `{node}`")
    }
}
