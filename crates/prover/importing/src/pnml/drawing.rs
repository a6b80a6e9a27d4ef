//! Nodes and arcs as the file has them, by their ids, and the net that they make.

use super::net::{Link, MOST_TOKENS, Net, Place, Transition};
use crate::text::Text;
use anyhow::Result;
use mucert_inputs::limits::{self, LABEL_LENGTH, LABELS};
use std::collections::{BTreeMap, HashMap, HashSet};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sort {
    Place,
    Transition,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ArcKind {
    Normal,
    /// Two normal ones, one in each direction.
    Biflow,
    /// Needs tokens, and leaves them.
    Read,
    /// Needs fewer tokens than its weight.
    Inhibitor,
    /// Empties the place, after tokens are taken and before they are given.
    Reset,
}

pub(super) struct Arc {
    pub source: String,
    pub target: String,
    pub kind: ArcKind,
    pub weight: u64,
    pub offset: usize,
}

/// A node that stands for another one, which is often on another page.
struct Reference {
    id: String,
    sort: Sort,
    target: String,
    offset: usize,
}

/// What an id names, by its index among its kind.
#[derive(Clone, Copy)]
enum Meaning {
    Node(Sort, usize),
    Reference(usize),
}

#[derive(Default)]
pub(super) struct Drawing {
    net: Net,
    references: Vec<Reference>,
    arcs: Vec<Arc>,
    ids: HashMap<String, Meaning>,
    /// The XOR transitions.
    choices: HashSet<usize>,
}

impl Drawing {
    pub fn add_place(&mut self, place: Place, text: &Text) -> Result<()> {
        let meaning = Meaning::Node(Sort::Place, self.net.places.len());
        self.define(&place.id, meaning, place.offset, text)?;
        Ok(limits::push(&mut self.net.places, place)?)
    }

    pub fn add_transition(&mut self, id: String, offset: usize, text: &Text) -> Result<()> {
        if id.contains(|c: char| c == '"' || c.is_control()) {
            let message = "an id with a quote or a control character cannot be a label: change it";
            return Err(text.fault(offset, message));
        }
        let index = self.net.transitions.len();
        let fits = (LABELS.check(index as u64 + 1)).and(LABEL_LENGTH.check(id.len() as u64));
        fits.map_err(|error| text.fault(offset, error))?;
        self.define(&id, Meaning::Node(Sort::Transition, index), offset, text)?;
        let links = Vec::new();
        Ok(limits::push(
            &mut self.net.transitions,
            Transition { id, links },
        )?)
    }

    pub fn add_reference(
        &mut self,
        id: String,
        sort: Sort,
        target: String,
        offset: usize,
        text: &Text,
    ) -> Result<()> {
        self.define(&id, Meaning::Reference(self.references.len()), offset, text)?;
        let reference = Reference {
            id,
            sort,
            target,
            offset,
        };
        Ok(limits::push(&mut self.references, reference)?)
    }

    pub fn add_arc(&mut self, arc: Arc) -> Result<()> {
        Ok(limits::push(&mut self.arcs, arc)?)
    }

    /// Makes the last transition one that takes from one of its places, and gives to one.
    pub fn make_choice(&mut self) {
        self.choices.insert(self.net.transitions.len() - 1);
    }

    pub fn into_net(mut self, text: &Text) -> Result<Net> {
        self.follow_references(text)?;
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
                bundle.add(arc, is_input).map_err(fault)?;
            }
        }
        let Net {
            places,
            transitions,
        } = &mut self.net;
        for ((transition, place), bundle) in bundles {
            let link = bundle.link(place, places[place].capacity);
            limits::push(&mut transitions[transition].links, link)?;
        }
        for (index, transition) in std::mem::take(transitions).into_iter().enumerate() {
            match of_choices.get(&index) {
                Some(ends) => add_choices(&transition.id, ends, &mut self.net, text)?,
                None => limits::push(&mut self.net.transitions, transition)?,
            }
        }
        Ok(self.net)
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
}

/// An arc, as its transition sees it.
struct End<'a> {
    arc: &'a Arc,
    place: usize,
    is_input: bool,
}

/// Adds a transition for each input and output of an XOR.
fn add_choices(id: &str, ends: &[End], net: &mut Net, text: &Text) -> Result<()> {
    let (inputs, outputs): (Vec<_>, Vec<_>) = ends.iter().partition(|end| end.is_input);
    let special = ends.iter().find(|end| end.arc.kind != ArcKind::Normal);
    let one_sided = (inputs.is_empty() || outputs.is_empty()).then_some(&ends[0]);
    if let Some(end) = special.or(one_sided) {
        let message = "an XOR is read only with normal arcs, both to it and from it: \
            draw a transition for each of its choices";
        return Err(text.fault(end.arc.offset, message));
    }
    let count = net.transitions.len() + inputs.len() * outputs.len();
    (LABELS.check(count as u64)).map_err(|error| text.fault(ends[0].arc.offset, error))?;
    for pair in (inputs.iter()).flat_map(|input| outputs.iter().map(move |output| [input, output]))
    {
        let mut bundles = BTreeMap::<usize, Bundle>::new();
        for End {
            arc,
            place,
            is_input,
        } in pair
        {
            let added = bundles.entry(*place).or_default().add(arc, *is_input);
            added.map_err(|error| text.fault(arc.offset, error))?;
        }
        let link =
            |(place, bundle): (usize, Bundle)| bundle.link(place, net.places[place].capacity);
        let (id, links) = (id.to_owned(), bundles.into_iter().map(link).collect());
        limits::push(&mut net.transitions, Transition { id, links })?;
    }
    Ok(())
}

/// All arcs between one place and one transition.
#[derive(Default)]
struct Bundle {
    takes: u64,
    gives: u64,
    reads: u64,
    inhibited_from: Option<u64>,
    resets: bool,
}

impl Bundle {
    fn add(&mut self, arc: &Arc, is_input: bool) -> Result<(), &'static str> {
        match arc.kind {
            ArcKind::Normal if is_input => self.takes += arc.weight,
            ArcKind::Normal => self.gives += arc.weight,
            ArcKind::Biflow => {
                self.takes += arc.weight;
                self.gives += arc.weight;
            }
            ArcKind::Read => self.reads = self.reads.max(arc.weight),
            ArcKind::Inhibitor if !is_input => {
                return Err("an inhibitor arc must start at a place");
            }
            ArcKind::Inhibitor if arc.weight == 0 => {
                return Err("editors differ on an inhibitor arc of weight 0: give it 1 or more");
            }
            ArcKind::Inhibitor => {
                self.inhibited_from = Some(arc.weight.min(self.inhibited_from.unwrap_or(u64::MAX)));
            }
            ArcKind::Reset if arc.weight > 1 => return Err("a reset arc cannot have a weight"),
            ArcKind::Reset => self.resets = true,
        }
        match self.takes.max(self.gives) <= MOST_TOKENS {
            true => Ok(()),
            false => Err("the weights of the arcs between these two nodes add up to too much"),
        }
    }

    /// A capacity bounds what the place has after the step.
    fn link(&self, place: usize, capacity: Option<u64>) -> Link {
        let takes = if self.resets { 0 } else { self.takes };
        let change = self.gives as i64 - takes as i64;
        let full_from = capacity.and_then(|capacity| match self.resets {
            true => (self.gives > capacity).then_some(0),
            false => (change > 0).then(|| (capacity + 1).saturating_sub(change as u64)),
        });
        Link {
            place,
            least: self.takes.max(self.reads),
            below: self.inhibited_from.into_iter().chain(full_from).min(),
            resets: self.resets,
            change,
        }
    }
}
