//! A certificate holds choices in the checker's order. This files them by position.

use anyhow::{Context, Result};
use mucert_check::{Certificate, Game, Kind, Position, Product, check_strategy};
use mucert_inputs::formula::NodeId;
use mucert_inputs::{Error, ErrorKind, ParityGame, Player, StateId, VertexId, limits};
use mucert_solving::engine::Strategies;
use mucert_solving::writer::WithoutCycleCheck;
use std::cell::RefCell;

const PAGE: usize = 256;

/// A number for some positions, in memory that grows with those that have one.
pub(super) struct PositionMap {
    /// For each range of `PAGE` positions, 1 + the index of its page, or 0.
    directory: Vec<u32>,
    /// 1 + the number, or 0.
    pages: Vec<[u32; PAGE]>,
}

impl PositionMap {
    pub fn new(bound: u64) -> Self {
        PositionMap {
            directory: vec![0; bound.div_ceil(PAGE as u64) as usize],
            pages: Vec::new(),
        }
    }

    pub fn get(&self, Position(position): Position) -> Option<u32> {
        let page = self.directory[position as usize / PAGE].checked_sub(1)?;
        self.pages[page as usize][position as usize % PAGE].checked_sub(1)
    }

    pub fn insert(&mut self, Position(position): Position, number: u32) -> Result<(), Error> {
        let page = &mut self.directory[position as usize / PAGE];
        if *page == 0 {
            limits::push(&mut self.pages, [0; PAGE])?;
            *page = self.pages.len() as u32;
        }
        self.pages[*page as usize - 1][position as usize % PAGE] = number + 1;
        Ok(())
    }
}

/// The winner of one position, and the index of its move where it has two or more.
pub(super) struct Strategy {
    pub winner: Player,
    pub choices: PositionMap,
}

fn winner(certificate: &Certificate, index: u32) -> Result<Player> {
    let odd = certificate.winners.clone().nth(index as usize);
    let odd = odd.context("the certificate names too few winners: make it again")?;
    Ok(Player::of(odd.into()))
}

pub(super) fn winner_from(certificate: &Certificate, state: StateId) -> Result<Player> {
    winner(
        certificate,
        if certificate.kind == Kind::AllStates {
            state.0
        } else {
            0
        },
    )
}

/// Replays the check. It is breadth-first, so from a single start the first `budget` choices
/// are the nearest ones, and the rest are left out.
pub(super) fn of_model(
    certificate: &Certificate,
    game: &Product,
    root: NodeId,
    from: StateId,
    budget: usize,
) -> Result<Strategy> {
    let all_states = certificate.kind == Kind::AllStates;
    let winner = winner_from(certificate, from)?;
    let (first, mut left) = match all_states {
        true => (0, usize::MAX),
        false => (from.0, budget),
    };
    let claimed = certificate.winners.clone().zip(first..);
    let won = claimed.filter(|&(odd, _)| odd == (winner == Player::Odd));
    let starts = won.map(|(_, state)| game.position(StateId(state), root));

    let mut choices = PositionMap::new(game.position_bound());
    let mut bits = certificate.choices[winner as usize].clone();
    let mut enough = bits.clone().next().is_none();
    if !enough {
        let replay: Result<(), mucert_check::Failure> = check_strategy(
            &WithoutCycleCheck(game, |_| {}),
            winner,
            starts,
            |at, moves| {
                let choice = bits.choice(moves.len())?;
                choices.insert(at, choice as u32)?;
                left -= 1;
                enough = left == 0 || bits.clone().next().is_none();
                match enough {
                    // An error is the only way to end the replay early.
                    true => Err(Error::new(ErrorKind::Limit, "enough choices").into()),
                    false => Ok(choice),
                }
            },
        );
        if !enough {
            replay?;
        }
    }
    Ok(Strategy { winner, choices })
}

/// The choices of an engine, and the positions that plays reach whose nodes pass a test.
pub(super) fn of_engine(
    game: &Product,
    winner: Player,
    start: Position,
    strategies: &mut impl Strategies,
    is_wanted: impl Fn(NodeId) -> bool,
) -> Result<(Strategy, Vec<Position>)> {
    let (mut choices, wanted) = (
        PositionMap::new(game.position_bound()),
        RefCell::new(Vec::new()),
    );
    let watch = |at| {
        wanted
            .borrow_mut()
            .extend(is_wanted(game.node(at)).then_some(at))
    };
    check_strategy(&WithoutCycleCheck(game, watch), winner, [start], |at, _| {
        let choice = strategies.choose(game.state(at), game.node(at));
        choices.insert(at, choice as u32)?;
        Ok::<_, mucert_check::Failure>(choice)
    })?;
    Ok((Strategy { winner, choices }, wanted.take()))
}

/// The choices of a game stand in the order of their vertices.
pub(super) fn of_game(
    certificate: &Certificate,
    game: &ParityGame,
    from: VertexId,
) -> Result<Strategy> {
    let winner = winner(certificate, from.0)?;
    let mut choices = PositionMap::new(game.vertex_count() as u64);
    let mut bits = certificate.choices[winner as usize].clone();
    for (odd, vertex) in certificate.winners.clone().zip((0..).map(VertexId)) {
        let count = game.successors(vertex).len();
        if Player::of(odd.into()) == winner && game.owner(vertex) == winner && count > 1 {
            choices.insert(Position(vertex.0.into()), bits.choice(count)? as u32)?;
        }
    }
    Ok(Strategy { winner, choices })
}
