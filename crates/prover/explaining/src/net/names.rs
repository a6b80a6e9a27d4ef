//! Places and transitions by the names that their author sees. Every `String` from here is safe to print.

use indexmap::IndexSet;
use mucert_inputs::escape;
use mucert_nets::{Net, PlaceId, TransitionId};
use mucert_vocabulary::clip;
use mucert_vocabulary::formula::tokens;
use mucert_vocabulary::labels::{quoted, words};
use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};

/// The texts that are the name or the id of more than one node.
type Ambiguous = OnceCell<HashSet<String>>;

pub(crate) struct Names<'a> {
    net: &'a Net,
    /// Most large nets have no names besides their ids, and never need these.
    places: Ambiguous,
    transitions: Ambiguous,
}

impl<'a> Names<'a> {
    pub fn new(net: &'a Net) -> Self {
        Names {
            net,
            places: OnceCell::new(),
            transitions: OnceCell::new(),
        }
    }

    pub fn place(&self, id: PlaceId) -> String {
        let net = self.net;
        let texts = |id: PlaceId| {
            let place = &net.places()[id.0 as usize];
            let name = place.name.as_deref().filter(|name| *name != place.id);
            [name.unwrap_or(net.word(id)), net.word(id)]
        };
        let all = (0..net.places().len() as u32).map(PlaceId);
        caption(texts(id), &self.places, all.map(texts))
    }

    /// The same within a sum, where a name with a space or a sign needs quotes.
    pub fn operand(&self, id: PlaceId) -> String {
        match self.place(id) {
            name if words(&name).count() == 1 => name,
            name => quoted(&name),
        }
    }

    /// Whether any name has a character.
    pub fn have(&self, character: char) -> bool {
        let places = self
            .net
            .places()
            .iter()
            .filter_map(|own| own.name.as_deref());
        let mut all = places.chain(self.net.transitions().iter().map(|own| own.shown()));
        all.any(|name| name.contains(character))
    }

    /// The names of the ids in a formula, if it has any that are shown otherwise.
    pub fn legend(&self, formula: &str) -> Option<String> {
        let (net, transitions) = (self.net, self.net.transitions().iter());
        let by_id = HashMap::<_, _>::from_iter(transitions.map(|own| (&*own.id, own.shown())));
        let entry = |token: &str| {
            let id = token.trim_matches('"');
            let place = net.place(id).filter(|&place| net.word(place) == id);
            let place = place.and_then(|place| net.places()[place.0 as usize].name.as_deref());
            let name = by_id
                .get(id)
                .copied()
                .or(place)
                .filter(|&name| name != id)?;
            Some(format!("{token} is {}", quoted(name)))
        };
        let entries = IndexSet::<_>::from_iter(tokens(formula).filter_map(entry));
        (!entries.is_empty()).then(|| clip(&Vec::from_iter(entries).join(", "), 2000))
    }

    pub fn transition(&self, id: TransitionId) -> String {
        let texts = |own: &'a mucert_nets::Transition| [own.shown(), &own.id];
        let all = self.net.transitions().iter().map(texts);
        caption(texts(self.net.transition(id)), &self.transitions, all)
    }
}

/// The id follows the name if that alone could be taken for another node.
fn caption<'a>(
    [name, id]: [&str; 2],
    ambiguous: &Ambiguous,
    all: impl Iterator<Item = [&'a str; 2]>,
) -> String {
    let find = || {
        let mut owners = HashMap::new();
        let texts = all.flat_map(|[name, id]| [(name, id), (id, id)]);
        let shared = texts.filter(|&(text, id)| *owners.entry(text).or_insert(id) != id);
        shared.map(|(text, _)| text.to_owned()).collect()
    };
    match name == id || !ambiguous.get_or_init(find).contains(name) {
        true => escape(name),
        false => escape(&format!("{name} [{id}]")),
    }
}
