//! Follows a strategy as the checker will, and writes down its choices.

use crate::repeats::counted;
use crate::{Code, Fact, Move, Moves, Steps};
use mucert_format::{Failure, Reason};
use mucert_kernel::Player;
use mucert_nets::{Markings, StateId, TransitionId};
use mucert_regions::{Arena, Block, Claim, Lemmas, NodeId, Strategy, check_plays};
use std::collections::{BTreeMap, BTreeSet};

/// All that a certificate says to show who wins from the initial marking.
#[derive(Clone, Debug)]
pub struct Witness {
    /// Even if the formula holds.
    pub winner: Player,
    /// What it says about regions.
    pub lemmas: Lemmas,
    /// The positions on single markings that the checker remembers.
    pub positions: usize,
    /// The winner's choices on single markings.
    pub choices: Code,
}

impl Witness {
    /// That of a strategy. `claims` has the index of the claim for each fact that the strategy uses.
    pub fn new<'n>(
        arena: &Arena<'n>,
        markings: &mut Markings<'n>,
        (winner, moves): (Player, &dyn Moves),
        (lemmas, claims): (Lemmas, &BTreeMap<usize, usize>),
    ) -> Result<Self, Failure> {
        let mut recorder = Recorder::new(moves, claims);
        let positions = check_plays(
            arena,
            markings,
            winner,
            &lemmas.claims,
            i64::MAX,
            &mut recorder,
        )?;
        Ok(Witness {
            winner,
            lemmas,
            positions,
            choices: recorder.code,
        })
    }

    /// The winner's bits.
    pub fn code(&self, arena: &Arena) -> Code {
        let mut code = Code::default();
        code.lemmas(&self.lemmas, arena);
        code.number(self.positions as i64);
        code.append(self.choices.clone());
        code
    }
}

/// The ids of those facts at which the plays of a strategy end.
pub fn used_facts<'n>(
    arena: &Arena<'n>,
    markings: &mut Markings<'n>,
    (winner, moves): (Player, &dyn Moves),
    facts: &[Fact],
) -> Result<BTreeSet<usize>, Failure> {
    let own = Vec::from_iter(facts.iter().filter(|fact| fact.winner == winner));
    if own.is_empty() {
        return Ok(BTreeSet::new());
    }
    let claim = |fact: &&Fact| Claim {
        node: fact.node,
        region: fact.region.clone(),
        proof: Vec::new(),
    };
    let claims = Vec::from_iter(own.iter().map(claim));
    let numbers = own.iter().map(|fact| fact.id).zip(0..).collect();
    let mut recorder = Recorder::new(moves, &numbers);
    check_plays(arena, markings, winner, &claims, i64::MAX, &mut recorder)?;
    Ok(recorder.used)
}

struct Recorder<'a> {
    moves: &'a dyn Moves,
    claims: &'a BTreeMap<usize, usize>,
    used: BTreeSet<usize>,
    code: Code,
}

impl<'a> Recorder<'a> {
    fn new(moves: &'a dyn Moves, claims: &'a BTreeMap<usize, usize>) -> Self {
        Recorder {
            moves,
            claims,
            used: BTreeSet::new(),
            code: Code::default(),
        }
    }

    fn record(
        &mut self,
        index: Option<usize>,
        among: usize,
        node: NodeId,
    ) -> Result<usize, Failure> {
        let index = index.ok_or_else(|| lacks_move(node))?;
        self.code.choice(index, among);
        Ok(index)
    }
}

fn lacks_move(node: NodeId) -> Failure {
    Reason::ChoiceMissing.because(format!(
        "the strategy has no fitting move at node {}",
        node.0
    ))
}

impl Strategy for Recorder<'_> {
    fn claim(
        &mut self,
        state: StateId,
        node: NodeId,
        among: &[usize],
    ) -> Result<Option<usize>, Failure> {
        let fact = self.moves.fact(state, node);
        self.code.flag(fact.is_some());
        self.used.extend(fact);
        let index = |fact| among.binary_search(self.claims.get(&fact)?).ok();
        (fact
            .map(index)
            .map(|index| self.record(index, among.len(), node)))
        .transpose()
    }

    fn operand(
        &mut self,
        state: StateId,
        node: NodeId,
        among: &[NodeId],
    ) -> Result<usize, Failure> {
        let index = match self.moves.choice(state, node) {
            Some(Move::Operand(operand)) => among.iter().position(|&own| own == operand),
            _ => None,
        };
        self.record(index, among.len(), node)
    }

    fn step(
        &mut self,
        state: StateId,
        node: NodeId,
        among: &[TransitionId],
    ) -> Result<usize, Failure> {
        let index = match self.moves.choice(state, node) {
            Some(Move::Step(transition)) => among.binary_search(&transition).ok(),
            _ => None,
        };
        self.record(index, among.len(), node)
    }

    fn run(
        &mut self,
        state: StateId,
        node: NodeId,
        among: &[TransitionId],
    ) -> Result<Vec<Block>, Failure> {
        let run = match self.moves.choice(state, node) {
            Some(Move::Run(run)) => counted(run),
            Some(Move::Step(transition)) => vec![Steps {
                transitions: vec![transition],
                times: 1,
            }],
            _ => return Err(lacks_move(node)),
        };
        let block = |Steps { transitions, times }| {
            let index = |transition| Some(among.binary_search(transition).ok()? as u32);
            let steps = transitions.iter().map(index).collect::<Option<_>>()?;
            Some(Block { steps, times })
        };
        let run: Option<Vec<_>> = run.into_iter().map(block).collect();
        let run = run.ok_or_else(|| lacks_move(node))?;
        self.code.run(&run, among.len());
        Ok(run)
    }
}
