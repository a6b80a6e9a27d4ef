//! What the words of a formula mean on a net.

use crate::{Net, PlaceId};
use mucert_models::Model;
use mucert_text::Error;

impl Net {
    /// The place that a word of a formula means.
    pub fn place(&self, word: &str) -> Option<PlaceId> {
        let index = self.places().iter().position(|place| place.id == word)?;
        Some(PlaceId(index as u32))
    }

    /// A model of one state, on which the names in a formula can be bound. Label `i` is transition
    /// `i`, and each word of the formula that means a place is a state parameter.
    pub fn outline(&self, formula: &str) -> Result<Model, Error> {
        let words = formula.split(|c: char| !c.is_alphanumeric() && c != '_');
        let mut text = String::new();
        let words = std::collections::BTreeSet::from_iter(words);
        let places = Vec::from_iter(words.into_iter().filter(|word| self.place(word).is_some()));
        places
            .iter()
            .for_each(|word| text += &format!("{word}(1) Nat \"0\"\n"));
        text += &format!("---\n{}\n---\n", vec!["0"; places.len()].join(" "));
        for transition in self.transitions() {
            text += &format!("1 1 \"{}\"\n", transition.id);
        }
        Model::read("the net", text.as_bytes())
    }
}
