//! Nodes and arcs as the file has them, by their ids, and the net that they make.

use crate::labels::one_line;
use crate::xml::{Cursor, Element};
use crate::{ArcKind, Bundle, Net, Place, PlaceId, SILENT, Transition, stem};
use mucert_models::LABELS;
use mucert_text::Error;
use std::borrow::Cow;
use std::cell::LazyCell;
use std::collections::{HashMap, HashSet};

/// In the name of a transition, this makes it silent.
pub const INVISIBLE: &str = "$invisible$";

/// Its action is `tau`, so no formula could see the label.
pub const SILENT_LABEL: &str = "this transition is silent and has a <label>: remove one of the two";

type Id<'a> = Cow<'a, str>;

/// What an id names, by its index among its kind.
#[derive(Clone, Copy)]
enum Meaning {
    Place(usize),
    Transition(usize),
    Reference(usize),
}

/// A node that stands for another one, which is often on another page.
struct Reference<'a> {
    id: Id<'a>,
    target: Id<'a>,
    name: Option<String>,
    is_place: bool,
    start: usize,
}

struct Arc<'a> {
    ends: [Id<'a>; 2],
    kind: ArcKind,
    weight: i64,
    start: usize,
}

#[derive(Default)]
pub struct Drawing<'a> {
    places: Vec<Place>,
    /// One for each place.
    capacities: Vec<Option<i64>>,
    transitions: Vec<Transition>,
    references: Vec<Reference<'a>>,
    arcs: Vec<Arc<'a>>,
    ids: HashMap<Id<'a>, Meaning>,
}

fn required<'a>(
    file: &Cursor,
    of: &Element,
    key: &str,
    id: Option<Id<'a>>,
) -> Result<Id<'a>, Error> {
    let missing = || file.fault(of.start, format!("this <{}> has no `{key}`", of.tag));
    id.filter(|id| !id.is_empty()).ok_or_else(missing)
}

impl<'a> Drawing<'a> {
    /// Reads a part of a page, which has just been entered.
    pub fn add(&mut self, file: &mut Cursor<'a>, part: &Element<'a>) -> Result<(), Error> {
        let (id, meaning) = match part.tag {
            "arc" => return self.arc(file, part),
            "place" => self.place(file, part)?,
            "transition" => self.transition(file, part)?,
            "referencePlace" | "referenceTransition" => self.reference(file, part)?,
            _ => return file.pass_over(part),
        };
        match self.ids.insert(id.clone(), meaning) {
            Some(_) => {
                Err(file.fault(part.start, format!("a second node has the id \"{id:.60}\"")))
            }
            None => Ok(()),
        }
    }

    fn place(
        &mut self,
        file: &mut Cursor<'a>,
        node: &Element<'a>,
    ) -> Result<(Id<'a>, Meaning), Error> {
        let [id] = file.attributes(node, ["id"])?;
        let id = required(file, node, "id", id)?;
        let [name, tokens, capacity] = file.labels(["name", "initialMarking", "capacity"])?;
        let tokens = file.number(tokens)?.unwrap_or(0);
        let capacity = file.number(capacity)?.filter(|&most| most > 0);
        if capacity.is_some_and(|most| most < tokens) {
            return Err(file.fault(
                node.start,
                "this place starts with more tokens than its capacity",
            ));
        }
        self.places.push(Place {
            id: id.to_string(),
            name: name.and_then(|(text, _)| one_line(&text)),
            tokens,
        });
        self.capacities.push(capacity);
        Ok((id, Meaning::Place(self.places.len() - 1)))
    }

    fn transition(
        &mut self,
        file: &mut Cursor<'a>,
        node: &Element<'a>,
    ) -> Result<(Id<'a>, Meaning), Error> {
        let [own_id] = file.attributes(node, ["id"])?;
        let own_id = required(file, node, "id", own_id)?;
        let [name, label, silent, choice_of] =
            file.labels(["name", "label", "silent", "toolspecific"])?;
        let id = choice_of.map_or_else(|| own_id.to_string(), |(id, _)| id);
        if id.contains(|c: char| c == '"' || c.is_control()) || id.trim() != id {
            let message = "an id with a quote or a control character, or with a space at an end, \
                cannot be a label: change it";
            return Err(file.fault(node.start, message));
        }
        let [name, mut action] = [name, label].map(|label| one_line(&label?.0));
        let is_marked = match silent {
            Some((text, _)) if let Ok(is_marked) = text.trim().parse() => is_marked,
            Some((_, at)) => return Err(file.refuse(at, "a <silent> without true or false")),
            None => false,
        };
        if is_marked || name.as_ref().is_some_and(|name| name.contains(INVISIBLE)) {
            let label = action.replace(SILENT.to_owned());
            if label.is_some() && label != action && label != name {
                return Err(file.fault(node.start, SILENT_LABEL));
            }
        }
        let links = Vec::new();
        self.transitions.push(Transition {
            id,
            name,
            action,
            links,
        });
        LABELS.check(self.transitions.len() as u64)?;
        Ok((own_id, Meaning::Transition(self.transitions.len() - 1)))
    }

    fn reference(
        &mut self,
        file: &mut Cursor<'a>,
        node: &Element<'a>,
    ) -> Result<(Id<'a>, Meaning), Error> {
        let [id, target] = file.attributes(node, ["id", "ref"])?;
        let [name] = file.labels(["name"])?;
        let id = required(file, node, "id", id)?;
        self.references.push(Reference {
            id: id.clone(),
            target: required(file, node, "ref", target)?,
            name: name.and_then(|(text, _)| one_line(&text)),
            is_place: node.tag == "referencePlace",
            start: node.start,
        });
        Ok((id, Meaning::Reference(self.references.len() - 1)))
    }

    fn arc(&mut self, file: &mut Cursor<'a>, arc: &Element<'a>) -> Result<(), Error> {
        let [_, source, target, word] = file.attributes(arc, ["id", "source", "target", "type"])?;
        let [weight, labels @ ..] = file.labels(["inscription", "type", "arctype"])?;
        let words = labels.iter().flatten().map(|(text, _)| text.trim());
        let kind = match &Vec::from_iter(words.chain(word.as_deref()))[..] {
            [] | ["normal"] => ArcKind::Normal,
            ["read" | "test"] => ArcKind::Read,
            ["inhibitor"] => ArcKind::Inhibitor,
            ["reset"] => ArcKind::Reset,
            words => {
                let found = format!("an arc of the type \"{:.60}\"", words.join("\" and \""));
                return Err(file.refuse(arc.start, &found));
            }
        };
        let source = required(file, arc, "source", source)?;
        self.arcs.push(Arc {
            ends: [source, required(file, arc, "target", target)?],
            kind,
            weight: file.number(weight)?.unwrap_or(1),
            start: arc.start,
        });
        Ok(())
    }

    /// What an id names that is used at `start`.
    fn meaning(&self, file: &Cursor, id: &str, start: usize) -> Result<Meaning, Error> {
        let missing = || file.fault(start, format!("no node has the id \"{id:.60}\""));
        self.ids.get(id).copied().ok_or_else(missing)
    }

    /// Gives the id of each reference the meaning of the node at the end of its chain.
    fn follow_references(&mut self, file: &Cursor) -> Result<(), Error> {
        let words = LazyCell::new(|| {
            let places = self.places.iter();
            let of_places = places.flat_map(|own| [Some(&*own.id), own.name.as_deref()]);
            let of_transitions = self.transitions.iter().flat_map(Transition::texts);
            HashSet::<_>::from_iter(of_places.chain(of_transitions).flatten().map(stem))
        });
        for first in &self.references {
            // No formula can name a reference, so its words must not mean anything else.
            if words.contains(&stem(&first.id)) {
                return Err(file.refuse(first.start, "a reference whose id is a word for a node"));
            }
            let (mut chain, mut meaning) = (Vec::new(), self.ids[&first.id]);
            while let Meaning::Reference(index) = meaning {
                let next = &self.references[index];
                if chain.len() == self.references.len() {
                    return Err(file.fault(next.start, "this reference leads back to itself"));
                }
                chain.push(next);
                meaning = self.meaning(file, &next.target, next.start)?;
            }
            for reference in chain {
                let name = match (meaning, reference.is_place) {
                    (Meaning::Place(index), true) => &self.places[index].name,
                    (Meaning::Transition(index), false) => &self.transitions[index].name,
                    _ => {
                        let message = "this reference joins a place and a transition";
                        return Err(file.fault(reference.start, message));
                    }
                };
                if reference.name.is_some() && reference.name != *name {
                    return Err(file.refuse(reference.start, "a reference with a name of its own"));
                }
                self.ids.insert(reference.id.clone(), meaning);
            }
        }
        Ok(())
    }

    pub fn into_net(mut self, file: &Cursor) -> Result<Net, Error> {
        self.follow_references(file)?;
        let mut joined = Vec::new();
        for arc in &self.arcs {
            let [source, target] =
                (arc.ends.each_ref()).map(|id| self.meaning(file, id, arc.start));
            joined.push(match (source?, target?) {
                (Meaning::Place(from), Meaning::Transition(to)) => ((to, from), arc, true),
                (Meaning::Transition(from), Meaning::Place(to)) => ((from, to), arc, false),
                _ => return Err(file.fault(arc.start, "an arc must join a place and a transition")),
            });
        }
        joined.sort_by_key(|&(pair, ..)| pair);
        for arcs in joined.chunk_by(|one, other| one.0 == other.0) {
            let ((transition, place), mut bundle) = (arcs[0].0, Bundle::default());
            for &(_, arc, is_input) in arcs {
                let added = bundle.add(arc.kind, arc.weight, is_input);
                added.map_err(|message| file.fault(arc.start, message))?;
            }
            let link = bundle.link(PlaceId(place as u32), self.capacities[place]);
            self.transitions[transition].links.push(link);
        }
        Ok(Net::new(self.places, self.transitions))
    }
}
