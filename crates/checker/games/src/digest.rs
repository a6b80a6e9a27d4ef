//! SHA-256 of a game as it was parsed, so that the layout of its file does not count.

use crate::{ParityGame, VertexId};
use mucert_format::Hasher;

/// The digest of a parity game.
pub fn game_digest(game: &ParityGame) -> [u8; 32] {
    let mut hasher = Hasher::default();
    hasher.text("game");
    for vertex in (0..game.vertex_count() as u32).map(VertexId) {
        hasher.number(game.id(vertex));
        hasher.number(game.priority(vertex));
        hasher.number(game.owner(vertex) as u32);
        hasher.number(game.successors(vertex).len() as u32);
        for successor in game.successors(vertex) {
            hasher.number(successor.0);
        }
    }
    hasher.finish()
}
