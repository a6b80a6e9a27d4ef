//! Families of parity games that are built to be hard, in PGSolver's format.

use std::io::{self, Write};

const EVEN: u8 = 0;
const ODD: u8 = 1;

fn vertex(
    out: &mut impl Write,
    (id, priority, owner): (u64, u64, u8),
    successors: impl IntoIterator<Item = u64>,
) -> io::Result<()> {
    let successors = Vec::from_iter(successors.into_iter().map(|it| it.to_string()));
    writeln!(out, "{id} {priority} {owner} {};", successors.join(","))
}

/// Jurdziński's game of `height` levels with `width` blocks each.
///
/// A level is a two-way path on which joints and hubs take turns, with a joint at each end. Each
/// hub of the base level has an edge to and from the hub above it in every other level. There, a
/// joint can also reach the next hub by a detour, which has the level's odd priority.
pub fn jurdzinski(height: u64, width: u64, out: &mut impl Write) -> io::Result<()> {
    let start = |level: u64| (level * (3 * width + 1)).saturating_sub(width);
    let joint = |level, block| start(level) + block;
    let hub = |level, block| start(level) + width + 1 + block;
    let detour = |level, block| hub(level, block) + width;
    writeln!(out, "parity {};", start(height) - 1)?;
    for level in 0..height {
        let is_base = level == 0;
        for block in 0..=width {
            let beside = block.saturating_sub(1)..width.min(block + 1);
            let hubs = beside.map(|block| hub(level, block));
            let detour = (!is_base && block < width).then(|| detour(level, block));
            let owner = if is_base { EVEN } else { ODD };
            let head = (joint(level, block), 2 * level, owner);
            vertex(out, head, hubs.chain(detour))?;
        }
        let (priority, owner, linked) = match level {
            0 => (1, ODD, 1..height),
            _ => (2 * level, EVEN, 0..1),
        };
        for block in 0..width {
            let joints = [joint(level, block), joint(level, block + 1)];
            let hubs = linked.clone().map(|level| hub(level, block));
            let head = (hub(level, block), priority, owner);
            vertex(out, head, joints.into_iter().chain(hubs))?;
        }
        for block in (0..width).filter(|_| !is_base) {
            let head = (detour(level, block), 2 * level + 1, EVEN);
            vertex(out, head, [hub(level, block)])?;
        }
    }
    Ok(())
}

/// A game whose cycles nest `depth` priorities deep: a two-way path with the priorities
/// 2, 1, 4, 3, 6, and so on, which ends with an even one.
///
/// Even wins everywhere, as each odd priority lies between two higher ones. Odd owns every vertex,
/// so no strategy cuts an edge. Without its highest two vertices, the game is the next smaller one.
pub fn nested(depth: u64, out: &mut impl Write) -> io::Result<()> {
    let last = depth.next_multiple_of(2);
    writeln!(out, "parity {last};")?;
    for id in 0..=last {
        let priority = if id % 2 == 0 { id + 2 } else { id };
        let neighbours = [id.checked_sub(1), (id < last).then_some(id + 1)];
        vertex(out, (id, priority, ODD), neighbours.into_iter().flatten())?;
    }
    Ok(())
}

/// The only solution of [`nested`].
pub fn nested_solution(depth: u64, out: &mut impl Write) -> io::Result<()> {
    let last = depth.next_multiple_of(2);
    writeln!(out, "paritysol {last};")?;
    (0..=last).try_for_each(|id| writeln!(out, "{id} {EVEN};"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use mucert_check::{Checker, Parity};
    use mucert_inputs::{ParityGame, Player, Solution, VertexId};
    use std::collections::BTreeSet;

    fn text(write: impl FnOnce(&mut Vec<u8>) -> io::Result<()>) -> Vec<u8> {
        let mut text = Vec::new();
        write(&mut text).unwrap();
        text
    }

    /// Vertices, edges and distinct priorities.
    fn size(text: &[u8]) -> (usize, usize, usize) {
        let game = ParityGame::read("game", text).unwrap();
        let vertices = (0..game.vertex_count() as u32).map(VertexId);
        let edges = vertices.clone().map(|v| game.successors(v).len()).sum();
        let priorities = BTreeSet::from_iter(vertices.map(|v| game.priority(v)));
        (game.vertex_count(), edges, priorities.len())
    }

    #[test]
    fn jurdzinskis_game_is_as_large_as_that_of_pgsolver() {
        let of = |height, width| size(&text(|out| jurdzinski(height, width, out)));
        assert_eq!(of(80, 100), (23_980, 63_600, 160));
        assert_eq!(of(1, 1), (3, 4, 2));
    }

    #[test]
    fn even_wins_the_nested_game_everywhere() {
        let game = text(|out| nested(40, out));
        assert_eq!(size(&game), (41, 80, 41));
        let game = ParityGame::read("game", &game[..]).unwrap();
        let solution = text(|out| nested_solution(40, out));
        let solution = Solution::read("solution", &solution[..]).unwrap();
        let certified = Checker::new().solution(&solution, &game, Parity::Max);
        assert_eq!(certified.unwrap().winners(), [Player::Even; 41]);
    }
}
