//! The words by which a formula can name the places of a net.

use crate::{Net, Place, PlaceId};
use mucert_formulas::syntax::is_name;
use std::collections::HashMap;

/// Before a word, these say how it is meant.
pub const BY_ID: &str = "id'";
pub const BY_NAME: &str = "name'";

/// The words that a data expression does not take for a name, and those that a conversion adds.
const RESERVED: &str = "true false forall exists lambda whr end in div mod __start __name";

#[derive(Clone, Debug)]
pub struct Spelling {
    /// For each place, the word for its id. No two are the same.
    words: Vec<String>,
    by_id: HashMap<String, PlaceId>,
    /// The places that have a word by their names, or would have had it by their ids.
    by_name: HashMap<String, Vec<PlaceId>>,
}

/// A text with `_` for each character that no name has, and before a first digit.
pub fn stem(text: &str) -> String {
    let stem = text.replace(|c: char| !c.is_ascii_alphanumeric() && c != '\'', "_");
    match is_name(&stem) {
        true => stem,
        false => format!("_{stem}"),
    }
}

fn is_reserved(word: &str) -> bool {
    RESERVED.split(' ').any(|reserved| reserved == word)
}

impl Spelling {
    pub fn new(places: &[Place]) -> Self {
        let mut words = Vec::from_iter(places.iter().map(|place| stem(&place.id)));
        let (mut by_id, mut taken) = (HashMap::new(), HashMap::<String, usize>::new());
        // An id that is a word as it stands is served first.
        let mut order = Vec::from_iter(0..places.len());
        order.sort_by_key(|&index| words[index] != places[index].id || is_reserved(&words[index]));
        for index in order {
            let (stem, word) = (words[index].clone(), &mut words[index]);
            while is_reserved(word) || by_id.contains_key(word) {
                let count = taken.entry(stem.clone()).or_default();
                *count += 1;
                *word = match count {
                    1 => format!("{stem}'"),
                    _ => format!("{stem}'{count}"),
                };
            }
            by_id.insert(word.clone(), PlaceId(index as u32));
        }
        let mut by_name = HashMap::<_, Vec<_>>::new();
        for ((place, word), id) in places.iter().zip(&words).zip((0..).map(PlaceId)) {
            let mut others = Vec::from_iter(place.name.as_deref().map(stem));
            let marked = others.first().filter(|name| is_reserved(name));
            others.extend(marked.map(|name| format!("{name}'")));
            others.extend(Some(stem(&place.id)).filter(|stem| stem != word));
            for other in others {
                let named = by_name.entry(other).or_default();
                named.extend((named.last() != Some(&id)).then_some(id));
            }
        }
        Spelling {
            words,
            by_id,
            by_name,
        }
    }
}

impl Net {
    /// The word for the id of a place. It is the id itself, if a formula can spell that.
    pub fn word(&self, place: PlaceId) -> &str {
        &self.spelling.words[place.0 as usize]
    }

    /// The place that a word of a formula means. If it could mean several, this is the first, and
    /// the word is refused on the [outline](Net::outline).
    pub fn place(&self, word: &str) -> Option<PlaceId> {
        self.readings(word).next()
    }

    /// The place that has a word by its id, and then those that have it by their names. A prefix
    /// counts only if the whole word means nothing.
    pub(crate) fn readings(&self, word: &str) -> impl Iterator<Item = PlaceId> {
        let Spelling { by_id, by_name, .. } = &self.spelling;
        let [id, name] = match by_id.contains_key(word) || by_name.contains_key(word) {
            true => [Some(word).filter(|&word| word != "true" && word != "false"); 2],
            false => [BY_ID, BY_NAME].map(|prefix| word.strip_prefix(prefix)),
        };
        let own = id.and_then(|id| by_id.get(id));
        let named = name
            .and_then(|name| by_name.get(name))
            .into_iter()
            .flatten();
        let others = named.filter(move |&place| Some(place) != own);
        own.into_iter().chain(others).copied()
    }
}
