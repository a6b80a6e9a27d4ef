//! A local witness holds choices in the checker's order. This files them by position.

use anyhow::{Result, ensure};
use mucert_check::Failure;
use mucert_format::Bits;
use mucert_inputs::Player;
use mucert_nets::{Markings, StateId, TransitionId};
use mucert_regions::{Arena, Block, Claim, NodeId, Strategy, check_plays};
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

type Position = (StateId, NodeId);

#[derive(Clone, PartialEq)]
pub(super) enum Choice {
    Operand(NodeId),
    Step(TransitionId),
    /// Its steps are the net's transitions, by their index.
    Run(Rc<[Block]>),
}

pub(super) struct Choices<'a> {
    pub winner: Player,
    /// The states of the positions.
    pub markings: Markings<'a>,
    pub record: Record,
}

#[derive(Default)]
pub(super) struct Record {
    /// The nodes at which the witness says whether a claim takes the play over.
    claimed: HashSet<NodeId>,
    claims: HashMap<Position, Option<usize>>,
    choices: HashMap<Position, Choice>,
}

struct Recorder<'a> {
    bits: Bits<'a>,
    record: Record,
    /// Whether some position has had two different answers.
    wavers: bool,
}

impl<'a> Choices<'a> {
    /// Replays the check of `bits`, which follow the lemmas. It is breadth-first, so the first `budget`
    /// positions are the nearest ones, and the rest are left out.
    pub fn read(
        arena: &Arena<'a>,
        (winner, claims): (Player, &[Claim]),
        mut bits: Bits,
        budget: usize,
    ) -> Result<Self> {
        let stated = mucert_regions::number(&mut bits)?;
        let mut recorder = Recorder {
            bits,
            record: Record::default(),
            wavers: false,
        };
        let nodes = claims.iter().map(|claim| claim.node);
        recorder.record.claimed = nodes.filter(|&node| !arena.is_immediate(node)).collect();
        // One position of the checker's stands for several of the evidence.
        let most = stated.min(i64::try_from(budget / 2).unwrap_or(i64::MAX));
        let mut markings = Markings::new(arena.net())?;
        match check_plays(arena, &mut markings, winner, claims, most, &mut recorder) {
            // A rejection is the only way to end the replay early.
            Err(Failure::Rejected(..)) if most < stated => {}
            replay => _ = replay?,
        }
        ensure!(
            !recorder.wavers,
            "the certificate is right, but chooses in two ways at one position: prove the claim again"
        );
        Ok(Choices {
            winner,
            markings,
            record: recorder.record,
        })
    }
}

impl Record {
    /// The claim that takes a play over, if any does. `None` if the replay did not come so far.
    pub fn claim(&self, state: StateId, node: NodeId) -> Option<Option<usize>> {
        match self.claimed.contains(&node) {
            true => self.claims.get(&(state, node)).copied(),
            false => Some(None),
        }
    }

    /// `None` if the replay did not come so far.
    pub fn choice(&self, state: StateId, node: NodeId) -> Option<Choice> {
        self.choices.get(&(state, node)).cloned()
    }
}

impl Recorder<'_> {
    fn note(&mut self, position: Position, choice: Choice) {
        let earlier = self.record.choices.insert(position, choice.clone());
        self.wavers |= earlier.is_some_and(|earlier| earlier != choice);
    }
}

impl Strategy for Recorder<'_> {
    fn claim(
        &mut self,
        state: StateId,
        node: NodeId,
        among: &[usize],
    ) -> Result<Option<usize>, Failure> {
        let index = self.bits.claim(state, node, among)?;
        // A claim that takes the position over once is true of it every time.
        let known = self.record.claims.entry((state, node)).or_default();
        *known = known.or(index.map(|index| among[index]));
        Ok(index)
    }

    fn operand(
        &mut self,
        state: StateId,
        node: NodeId,
        among: &[NodeId],
    ) -> Result<usize, Failure> {
        let index = self.bits.operand(state, node, among)?;
        self.note((state, node), Choice::Operand(among[index]));
        Ok(index)
    }

    fn step(
        &mut self,
        state: StateId,
        node: NodeId,
        among: &[TransitionId],
    ) -> Result<usize, Failure> {
        let index = self.bits.step(state, node, among)?;
        self.note((state, node), Choice::Step(among[index]));
        Ok(index)
    }

    fn run(
        &mut self,
        state: StateId,
        node: NodeId,
        among: &[TransitionId],
    ) -> Result<Vec<Block>, Failure> {
        let run = self.bits.run(state, node, among)?;
        let in_net = |block: &Block| {
            let steps = block
                .steps
                .iter()
                .map(|&step| Some(among.get(step as usize)?.0));
            let (steps, times) = (steps.collect::<Option<_>>()?, block.times);
            Some(Block { steps, times })
        };
        // The replay rejects a run with any other step.
        if let Some(blocks) = run.iter().map(in_net).collect() {
            self.note((state, node), Choice::Run(blocks));
        }
        Ok(run)
    }
}
