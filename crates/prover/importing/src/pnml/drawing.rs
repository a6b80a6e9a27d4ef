//! Nodes and arcs as the file has them, by their ids, and the net that they make.

use super::net::Drawn;
use crate::text::Text;
use anyhow::Result;
use mucert_inputs::limits::{self, LABEL_LENGTH, LABELS};
use mucert_nets::{ArcKind, Bundle, Link, Net, Place, PlaceId, Transition, stem};
use mucert_vocabulary::doubt::{Doubt, Kind};
use std::collections::{BTreeMap, HashMap, HashSet};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Sort {
    Place,
    Transition,
}

pub(super) struct Arc {
    pub source: String,
    pub target: String,
    pub kind: ArcKind,
    /// It stands for two, one in each direction.
    pub is_biflow: bool,
    pub weight: i64,
    pub offset: usize,
}

/// A node that stands for another one, which is often on another page.
pub(super) struct Reference {
    pub id: String,
    pub name: Option<String>,
    pub sort: Sort,
    pub target: String,
    pub offset: usize,
}

/// What an id names, by its index among its kind.
#[derive(Clone, Copy)]
enum Meaning {
    Node(Sort, usize),
    Reference(usize),
}

#[derive(Default)]
pub(super) struct Drawing {
    places: Vec<Place>,
    /// For each place, its capacity and where it is in the file.
    capacities: Vec<Option<i64>>,
    offsets: Vec<usize>,
    transitions: Vec<Transition>,
    references: Vec<Reference>,
    arcs: Vec<Arc>,
    ids: HashMap<String, Meaning>,
    /// The XOR transitions.
    choices: HashSet<usize>,
}

impl Drawing {
    pub fn add_place(
        &mut self,
        place: Place,
        capacity: Option<i64>,
        offset: usize,
        text: &Text,
    ) -> Result<()> {
        let meaning = Meaning::Node(Sort::Place, self.places.len());
        self.define(&place.id, meaning, offset, text)?;
        self.capacities.push(capacity);
        self.offsets.push(offset);
        Ok(limits::push(&mut self.places, place)?)
    }

    /// Arcs name it by `own_id`, which differs from its id only if it is a choice.
    pub fn add_transition(
        &mut self,
        own_id: &str,
        transition: Transition,
        offset: usize,
        text: &Text,
    ) -> Result<()> {
        let id = &transition.id;
        if id.contains(|c: char| c == '"' || c.is_control()) || id.trim() != id {
            let message = "an id with a quote or a control character, or with a space at an end, \
                cannot be a label: change it";
            return Err(text.fault(offset, message));
        }
        let index = self.transitions.len();
        let fits = (LABELS.check(index as u64 + 1)).and(LABEL_LENGTH.check(id.len() as u64));
        fits.map_err(|error| text.fault(offset, error))?;
        self.define(own_id, Meaning::Node(Sort::Transition, index), offset, text)?;
        Ok(limits::push(&mut self.transitions, transition)?)
    }

    pub fn add_reference(&mut self, reference: Reference, text: &Text) -> Result<()> {
        let meaning = Meaning::Reference(self.references.len());
        self.define(&reference.id, meaning, reference.offset, text)?;
        Ok(limits::push(&mut self.references, reference)?)
    }

    pub fn add_arc(&mut self, arc: Arc) -> Result<()> {
        Ok(limits::push(&mut self.arcs, arc)?)
    }

    /// Makes the last transition one that takes from one of its places, and gives to one.
    pub fn make_choice(&mut self) {
        self.choices.insert(self.transitions.len() - 1);
    }

    pub fn into_net(mut self, text: &Text, doubts: &mut Vec<Doubt>) -> Result<Drawn> {
        self.follow_references(text)?;
        doubts.extend(self.doubt_about_references(text));
        let mut bundles = BTreeMap::<(usize, usize), Bundle>::new();
        let mut of_choices = BTreeMap::<usize, Vec<End>>::new();
        for arc in &self.arcs {
            let end = |id: &str| match self.meaning(id, arc.offset, text)? {
                Meaning::Node(sort, index) => anyhow::Ok((sort, index)),
                Meaning::Reference(_) => unreachable!("every reference has been followed"),
            };
            let fault = |message| text.fault(arc.offset, message);
            let (transition, place, is_input) = match (end(&arc.source)?, end(&arc.target)?) {
                ((Sort::Place, place), (Sort::Transition, transition)) => (transition, place, true),
                ((Sort::Transition, transition), (Sort::Place, place)) => {
                    (transition, place, false)
                }
                _ => return Err(fault("an arc must join a place and a transition")),
            };
            if self.choices.contains(&transition) {
                let end = End {
                    arc,
                    place,
                    is_input,
                };
                of_choices.entry(transition).or_default().push(end);
            } else {
                let bundle = bundles.entry((transition, place)).or_default();
                arc.add_to(bundle, is_input, text)?;
            }
        }
        let link = |place: usize, bundle: Bundle| {
            bundle.link(PlaceId(place as u32), self.capacities[place])
        };
        for ((transition, place), bundle) in bundles {
            limits::push(&mut self.transitions[transition].links, link(place, bundle))?;
        }
        let mut transitions = Vec::new();
        for (index, transition) in self.transitions.into_iter().enumerate() {
            match of_choices.get(&index) {
                Some(ends) => add_choices(&transition, ends, link, &mut transitions, text)?,
                None => limits::push(&mut transitions, transition)?,
            }
        }
        let (net, offsets) = (Net::new(self.places, transitions), self.offsets);
        Ok(Drawn { net, offsets })
    }

    fn define(&mut self, id: &str, meaning: Meaning, offset: usize, text: &Text) -> Result<()> {
        self.ids.try_reserve(1).map_err(limits::out_of_memory)?;
        match self.ids.insert(id.to_owned(), meaning) {
            Some(_) => Err(text.fault(offset, format!("a second node has the id \"{id:.60}\""))),
            None => Ok(()),
        }
    }

    fn meaning(&self, id: &str, offset: usize, text: &Text) -> Result<Meaning> {
        let missing = || text.fault(offset, format!("no node has the id \"{id:.60}\""));
        self.ids.get(id).copied().ok_or_else(missing)
    }

    /// Gives the id of each reference the meaning of the node at the end of its chain.
    fn follow_references(&mut self, text: &Text) -> Result<()> {
        for start in &self.references {
            let (mut chain, mut meaning) = (Vec::new(), self.ids[&start.id]);
            while let Meaning::Reference(index) = meaning {
                let next = &self.references[index];
                if chain.len() == self.references.len() {
                    return Err(text.fault(next.offset, "this reference leads back to itself"));
                }
                chain.push(next);
                meaning = self.meaning(&next.target, next.offset, text)?;
            }
            for reference in chain {
                if !matches!(meaning, Meaning::Node(sort, _) if sort == reference.sort) {
                    let message = "this reference joins a place and a transition";
                    return Err(text.fault(reference.offset, message));
                }
                self.ids.insert(reference.id.clone(), meaning);
            }
        }
        Ok(())
    }

    /// A formula cannot name a reference. So its name must be a word for its node, and its id no
    /// word for another.
    fn doubt_about_references(&self, text: &Text) -> Option<Doubt> {
        self.references.first()?;
        let key = |sort, word: &String| match sort {
            Sort::Place => (sort, stem(word)),
            Sort::Transition => (sort, word.clone()),
        };
        let places = self.places.iter().enumerate();
        let places = places.map(|(index, own)| (Sort::Place, index, &own.id, [&own.name, &None]));
        let transitions = (self.transitions.iter().enumerate())
            .map(|(index, own)| (Sort::Transition, index, &own.id, [&own.name, &own.action]));
        let mut nodes_by_word = HashMap::<_, HashSet<_>>::new();
        for (sort, index, id, names) in places.chain(transitions) {
            for word in names.into_iter().flatten().chain([id]) {
                nodes_by_word
                    .entry(key(sort, word))
                    .or_default()
                    .insert(index);
            }
        }
        self.references.iter().find_map(|reference| {
            let Meaning::Node(sort, index) = self.ids[&reference.id] else {
                unreachable!("every reference has been followed");
            };
            let meant = |word| nodes_by_word.get(&key(sort, word));
            let id = Some(&reference.id).filter(|id| meant(id).is_some());
            let mut all = reference.name.iter().chain(id);
            let word = all.find(|word| !meant(word).is_some_and(|nodes| nodes.contains(&index)))?;
            let message = format!(
                "in a formula, \"{word:.60}\" does not mean the node that this reference stands for: \
                 give the reference that node's name, and an id that is no name"
            );
            Some(Doubt::new(Kind::ReferenceName, text.fault(reference.offset, message)))
        })
    }
}

/// An arc, as its transition sees it.
struct End<'a> {
    arc: &'a Arc,
    place: usize,
    is_input: bool,
}

/// Adds a transition for each input and output of an XOR.
fn add_choices(
    xor: &Transition,
    ends: &[End],
    link: impl Fn(usize, Bundle) -> Link,
    transitions: &mut Vec<Transition>,
    text: &Text,
) -> Result<()> {
    let (inputs, outputs): (Vec<_>, Vec<_>) = ends.iter().partition(|end| end.is_input);
    let special = ends
        .iter()
        .find(|end| end.arc.kind != ArcKind::Normal || end.arc.is_biflow);
    let one_sided = (inputs.is_empty() || outputs.is_empty()).then_some(&ends[0]);
    if let Some(end) = special.or(one_sided) {
        let message = "an XOR is read only with normal arcs, both to it and from it: \
            draw a transition for each of its choices";
        return Err(text.fault(end.arc.offset, message));
    }
    let count = transitions.len() + inputs.len() * outputs.len();
    (LABELS.check(count as u64)).map_err(|error| text.fault(ends[0].arc.offset, error))?;
    for pair in (inputs.iter()).flat_map(|input| outputs.iter().map(move |output| [input, output]))
    {
        let mut bundles = BTreeMap::<usize, Bundle>::new();
        for end in pair {
            (end.arc).add_to(bundles.entry(end.place).or_default(), end.is_input, text)?;
        }
        let links = bundles.into_iter().map(|(place, own)| link(place, own));
        let (links, xor) = (links.collect(), xor.clone());
        limits::push(transitions, Transition { links, ..xor })?;
    }
    Ok(())
}

impl Arc {
    fn add_to(&self, bundle: &mut Bundle, is_input: bool, text: &Text) -> Result<()> {
        let directions = [is_input]
            .into_iter()
            .chain(self.is_biflow.then_some(!is_input));
        for is_input in directions {
            let added = bundle.add(self.kind, self.weight, is_input);
            added.map_err(|error| text.fault(self.offset, error))?;
        }
        Ok(())
    }
}
