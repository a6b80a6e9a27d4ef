//! SHA-256 of a model as it was parsed, so that the layout of its file does not count.

use crate::{Model, StateId};
use mucert_format::Hasher;

/// So many values of a parameter are hashed at once.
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
            hasher.few_bytes(pair.as_flattened());
        }
    }
    for (index, parameter) in model.parameters().iter().enumerate() {
        hasher.text(&parameter.name);
        hasher.text(&parameter.sort);
        hasher.texts(&parameter.values);
        for first in states.clone().step_by(PIECE) {
            let some = (first.0..model.state_count() as u32).take(PIECE);
            let values = some.map(|id| (model.value(StateId(id), index) as u32).to_le_bytes());
            hasher.bytes(Vec::from_iter(values).as_flattened());
        }
    }
    hasher.finish()
}
