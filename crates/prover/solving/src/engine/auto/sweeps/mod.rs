//! Solves a block that is open in much of a large model, on plain rows of bits.

mod attractor;
mod escapes;
mod exits;
mod member;
mod region;
mod zielonka;

use super::equations::{Block, Equation, Staying};
use super::row::Row;
use super::view::View;
use attractor::Attractor;
use exits::Exits;
use member::Member;
use mucert_inputs::{Error, Player};
use region::Region;
use zielonka::Zielonka;

/// Decides the block's positions. Those that stay open are left to whoever wins by staying, or to
/// the parity solver.
pub(super) fn solve(
    all: &[Equation],
    block: &Block,
    (view, outside): (&View, Player),
    rows: &mut [Row],
) -> Result<(), Error> {
    let mut rest = Region::empty(block.members.len(), view.state_count())?;
    let mut won = [rest.blank()?, rest.blank()?];
    for (member, &index) in block.members.iter().enumerate() {
        let equation = &all[index];
        rows[index].open.copy_to(rest.row_mut(member));
        if let Some(state) = view.outside().filter(|&state| rest.contains(member, state)) {
            rest.set(member, state, false);
            won[outside as usize].set(member, state, true);
        }
        let own = won[equation.owner as usize].row_mut(member);
        let exits = Exits {
            view,
            open: rest.row_mut(member),
            won: own,
        };
        exits.take(equation, all, rows, outside)?;
    }

    let member = |&index: &usize| Member::new(&all[index], block);
    let mut members = Vec::from_iter(block.members.iter().map(member));
    let attracting = match block.staying {
        Staying::Impossible => {
            won[members[0].owner.other() as usize].add(&rest);
            rest = rest.blank()?;
            vec![]
        }
        Staying::Wins(player) => vec![player.other()],
        Staying::Alternates => vec![Player::Even, Player::Odd],
    };
    for player in attracting {
        let candidates = rest.copy()?;
        // A move to what the other player has won is an escape.
        rest.add(&won[player.other() as usize]);
        let attractor = Attractor {
            members: &mut members,
            view,
            player,
            won: &mut won[player as usize],
            rest: &mut rest,
            candidates,
        };
        attractor.run()?;
        rest.remove(&won[player.other() as usize]);
    }
    if block.staying == Staying::Alternates
        && let Some(regions) = Zielonka::new(&mut members, view).solve(rest.copy()?)?
    {
        won.iter_mut()
            .zip(&regions)
            .for_each(|(won, more)| won.add(more));
        rest = rest.blank()?;
    }

    for (member, (&index, own)) in block.members.iter().zip(members).enumerate() {
        let row = &mut rows[index];
        row.open.copy_from(rest.row(member))?;
        row.won[0].copy_from(won[0].row(member))?;
        row.won[1].copy_from(won[1].row(member))?;
        row.moves = own.moves;
    }
    Ok(())
}
