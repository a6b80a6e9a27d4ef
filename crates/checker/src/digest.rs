//! SHA-256 of a model or game as it was parsed, so that the layout of its file does not count.

use mucert_inputs::{Model, ParityGame, StateId, VertexId};
use sha2::{Digest, Sha256};

/// SHA-256 is several times faster when it is given so many numbers at once.
const PIECE: usize = 4096;

/// The digest of a model.
pub fn model_digest(model: &Model) -> [u8; 32] {
    let states = (0..model.state_count() as u32).map(StateId);
    let mut hasher = Hasher::default();
    hasher.text("model");
    hasher.number(model.state_count() as u32);
    hasher.number(model.initial().0);
    hasher.texts(model.labels());
    for state in states.clone() {
        hasher.number(model.successors(state).len() as u32);
        for transition in model.successors(state) {
            let pair = [transition.label.0, transition.target.0].map(u32::to_le_bytes);
            hasher.pending.extend_from_slice(pair.as_flattened());
        }
    }
    for (index, parameter) in model.parameters().iter().enumerate() {
        hasher.text(&parameter.name);
        hasher.text(&parameter.sort);
        hasher.texts(&parameter.values);
        for first in states.clone().step_by(PIECE) {
            let some = (first.0..model.state_count() as u32).take(PIECE);
            let values = some.map(|it| (model.value(StateId(it), index) as u32).to_le_bytes());
            hasher.bytes(Vec::from_iter(values).as_flattened());
        }
    }
    hasher.finish()
}

/// The digest of two models that are compared, from theirs.
pub fn pair_digest(digests: [[u8; 32]; 2]) -> [u8; 32] {
    Sha256::digest(digests.as_flattened()).into()
}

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

#[derive(Default)]
pub(crate) struct Hasher {
    sha: Sha256,
    pending: Vec<u8>,
}

impl Hasher {
    pub fn number(&mut self, number: u32) {
        self.bytes(&number.to_le_bytes());
    }

    #[inline]
    fn bytes(&mut self, bytes: &[u8]) {
        if self.pending.len() >= 4 * PIECE {
            self.sha.update(&self.pending);
            self.pending.clear();
        }
        self.pending.extend_from_slice(bytes);
    }

    pub fn text(&mut self, text: &str) {
        self.number(text.len() as u32);
        self.bytes(text.as_bytes());
    }

    fn texts(&mut self, texts: &[String]) {
        self.number(texts.len() as u32);
        texts.iter().for_each(|text| self.text(text));
    }

    pub fn finish(self) -> [u8; 32] {
        self.sha.chain_update(self.pending).finalize().into()
    }
}
