//! Items in the header of a specification that are not read. HOA lets a reader pass over those with a
//! small initial, but tools for synthesis use just such items to say who moves, and when.

use mucert_inputs::Specification;
use mucert_inputs::synthesis::{ITEMS, Tokens};
use mucert_vocabulary::doubt::{Doubt, Kind};
use std::collections::HashSet;

/// The items that only describe the automaton: those of HOA, and the usual remarks.
const DESCRIPTIVE: [&str; 14] = [
    "name",
    "tool",
    "properties",
    "author",
    "comment",
    "comments",
    "date",
    "description",
    "formula",
    "license",
    "note",
    "source",
    "title",
    "version",
];

/// The name and the place of each item that the checker passes over.
fn ignored(specification: &Specification) -> Vec<(&str, Tokens<'_>)> {
    const READ: &str = "the specification was read from these tokens";
    let (mut tokens, mut items) = (Tokens::new(specification.source()).expect(READ), Vec::new());
    // The first is `HOA:`.
    tokens.take().expect(READ);
    loop {
        match (tokens, tokens.take().expect(READ)) {
            (_, "--BODY--") => return items,
            (place, name) if name.ends_with(':') && ITEMS.iter().all(|item| item.0 != name) => {
                items.push((name, place));
            }
            _ => {}
        }
    }
}

pub(super) fn unknown(specification: &Specification) -> Vec<Doubt> {
    let (mut doubts, mut seen) = (Vec::new(), HashSet::new());
    for (item, place) in ignored(specification) {
        let name = item.trim_end_matches(':');
        let is_colouring = name.replace('-', ".").starts_with("spot.highlight.");
        if !DESCRIPTIVE.contains(&name) && !is_colouring && seen.insert(name) {
            let message = format!(
                "`{item}` is not read, and may be meant to change the game: remove it, and say \
                 who sets what with `controllable-AP:` and `synt-moore:`"
            );
            let text = place.error(message).to_string();
            doubts.push(Doubt::new(Kind::UnknownItem, text).about(name));
        }
    }
    doubts
}
