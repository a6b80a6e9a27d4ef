//! Zielonka's algorithm on whole rows of bits. A few attractors settle most blocks that alternate.

use super::attractor::Attractor;
use super::member::Member;
use super::region::Region;
use crate::engine::auto::view::View;
use mucert_inputs::{Error, Player};

/// Each attractor may cost several passes, however little it finds. A block that needs more is
/// left to the parity solver.
const MOST_ATTRACTORS: usize = 16;

pub(super) struct Zielonka<'a> {
    members: &'a mut [Member],
    view: &'a View<'a>,
    attractors: usize,
}

impl<'a> Zielonka<'a> {
    pub fn new(members: &'a mut [Member], view: &'a View<'a>) -> Self {
        let attractors = 0;
        Zielonka {
            members,
            view,
            attractors,
        }
    }

    /// The regions of both players in a game without dead ends, or `None` if it gives up.
    pub fn solve(&mut self, mut game: Region) -> Result<Option<[Region; 2]>, Error> {
        let mut won = [game.blank()?, game.blank()?];
        while !game.is_empty() {
            if self.attractors >= MOST_ATTRACTORS {
                return Ok(None);
            }
            let (player, top) = self.top(&game);
            let (mut attracted, mut rest) = (game.blank()?, game.copy()?);
            for &member in &top {
                attracted.row_mut(member).copy_from_slice(game.row(member));
            }
            rest.remove(&attracted);
            self.attract(player, &mut attracted, &mut rest)?;
            let Some([even, odd]) = self.solve(rest)? else {
                return Ok(None);
            };
            let mut lost = if player == Player::Even { odd } else { even };
            if lost.is_empty() {
                for member in top {
                    if self.members[member].owner == player {
                        self.members[member].stay(member, &game, self.view)?;
                    }
                }
                won[player as usize].add(&game);
                break;
            }
            game.remove(&lost);
            self.attract(player.other(), &mut lost, &mut game)?;
            won[player.other() as usize].add(&lost);
        }
        Ok(Some(won))
    }

    /// The player of the highest priority, and the members above all of the other player's.
    /// Every cycle has a fixpoint, so the priority 0 of the other members is no player's.
    fn top(&self, game: &Region) -> (Player, Vec<usize>) {
        let present =
            Vec::from_iter((0..self.members.len()).filter(|&member| game.has_any(member)));
        let priorities = present.iter().map(|&member| self.members[member].priority);
        let player = Player::of(priorities.clone().max().unwrap_or(0));
        let others = priorities.filter(|&priority| priority > 0 && Player::of(priority) != player);
        let below = others.max();
        let is_above = |&member: &usize| Some(self.members[member].priority) > below;
        (player, present.into_iter().filter(is_above).collect())
    }

    fn attract(
        &mut self,
        player: Player,
        won: &mut Region,
        rest: &mut Region,
    ) -> Result<(), Error> {
        self.attractors += 1;
        let attractor = Attractor {
            members: self.members,
            view: self.view,
            player,
            candidates: rest.copy()?,
            won,
            rest,
        };
        attractor.run()
    }
}
