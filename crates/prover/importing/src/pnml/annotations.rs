//! What a file says of its nodes besides their steps and names: marks, rates and final markings.

use super::graph::Graph;
use super::vocabulary::Feature;
use super::xml::Element;
use crate::text::Text;
use anyhow::Result;
use mucert_nets::{Net, Transition};
use mucert_vocabulary::doubt::{Doubt, Kind};
use std::collections::{HashMap, HashSet};

#[derive(Default)]
pub(super) struct Annotations {
    /// The id of each transition, and where it is in the file.
    transitions: Vec<(String, usize)>,
    /// For each timed transition of PIPE, its index and the numbers or names given for its rate.
    rates: Vec<(usize, String)>,
    /// The names of the rates that are 0.
    zeros: HashSet<String>,
    /// Where Yasper's first emitor is.
    emitor: Option<usize>,
    is_case_sensitive: bool,
    goals: Vec<Goal>,
}

/// A final marking.
struct Goal {
    offset: usize,
    /// By id, for the places that have some.
    tokens: Vec<(String, u64)>,
}

fn sections(node: &Element) -> impl Iterator<Item = &Element> {
    node.children
        .iter()
        .filter(|child| child.name == "toolspecific")
}

/// Whether a node has this flag of Yasper.
fn is_set(node: &Element, flag: &str) -> bool {
    sections(node).any(|section| {
        section
            .child(flag)
            .is_some_and(|mark| mark.content() != "false")
    })
}

fn is_zero(rate: &str) -> bool {
    rate.parse::<f64>().is_ok_and(|number| number == 0.0)
}

impl Annotations {
    pub fn add_place(&mut self, place: &Element) {
        self.is_case_sensitive |= is_set(place, "tokenCaseSensitive");
    }

    pub fn add_transition(&mut self, id: &str, transition: &Element) {
        if is_set(transition, "emitor") {
            self.emitor.get_or_insert(transition.offset);
        }
        let rate = transition.child("rate").map(Element::content);
        let named = sections(transition).filter_map(|section| section.attribute("rateDefinition"));
        let index = self.transitions.len();
        (self.rates).extend(
            rate.into_iter()
                .chain(named)
                .map(|rate| (index, rate.to_owned())),
        );
        self.transitions.push((id.to_owned(), transition.offset));
    }

    /// An element of the net that is no node or arc.
    pub fn add_other(&mut self, element: &Element) {
        match &element.name[..] {
            "definition" if element.attribute("expression").is_some_and(is_zero) => {
                let names = ["id", "name"]
                    .into_iter()
                    .filter_map(|key| element.attribute(key));
                self.zeros.extend(names.map(str::to_owned));
            }
            "finalmarkings" | "finalMarkings" => {
                let tokens = |place: &Element| {
                    let count = place.content().parse().ok().filter(|&count| count > 0)?;
                    Some((place.attribute("idref")?.to_owned(), count))
                };
                let goals = element.children.iter().map(|marking| Goal {
                    offset: marking.offset,
                    tokens: marking.children.iter().filter_map(tokens).collect(),
                });
                // Tools write an empty one for a net that has none.
                self.goals
                    .extend(goals.filter(|goal| !goal.tokens.is_empty()));
            }
            _ => {}
        }
    }

    /// Refuses cases, and doubts the first transition whose rate is 0.
    pub fn check(&self, text: &Text) -> Result<Option<Doubt>> {
        if let Some(offset) = self.emitor.filter(|_| self.is_case_sensitive) {
            let found = "an emitor and case-sensitive places";
            return Err(text.fault(offset, Feature::Cases.refusal(found)));
        }
        let mut rates = self.rates.iter();
        let stopped = rates.find(|(_, rate)| is_zero(rate) || self.zeros.contains(rate));
        Ok(stopped.map(|&(index, _)| {
            let message = "this transition has the rate 0, but rates are not read, so it can \
                fire: remove it, or give it another rate";
            Doubt::new(
                Kind::ZeroRate,
                text.fault(self.transitions[index].1, message),
            )
        }))
    }

    /// A comparison sees steps only. Those show the final markings just if these are where the net
    /// stops.
    pub fn doubt_about_goals(&self, net: &Net, graph: &Graph, text: &Text) -> Option<Doubt> {
        let offset = self.goals.first()?.offset;
        let marking = |goal: &Goal| {
            let tokens = HashMap::<&str, u64>::from_iter(
                goal.tokens
                    .iter()
                    .map(|goal_place| (&*goal_place.0, goal_place.1)),
            );
            Vec::from_iter(
                net.places()
                    .iter()
                    .map(|place| tokens.get(&*place.id).copied().unwrap_or(0)),
            )
        };
        let goals = Vec::from_iter(self.goals.iter().map(marking));
        let differs = |state: usize| {
            let has = |(place, &tokens)| graph.markings.tokens(state, place) == tokens;
            let is_final = goals.iter().any(|goal| goal.iter().enumerate().all(has));
            is_final != graph.steps.of(state as u32).is_empty()
        };
        let message = "final markings are not compared, and this net can stop elsewhere or go on \
            from one: to have them count, add a transition that empties each";
        ((0..graph.states()).any(differs))
            .then(|| Doubt::new(Kind::FinalMarking, text.fault(offset, message)))
    }

    /// What a comparison calls the transitions of a net.
    pub fn labels<'a>(&self, net: &'a Net, text: &Text) -> Result<Vec<&'a str>> {
        let (named, nameless): (Vec<_>, Vec<_>) =
            (net.transitions().iter()).partition(|own| own.name.is_some() || own.action.is_some());
        let names = HashSet::<&str>::from_iter(named.into_iter().map(Transition::shown));
        let clashing = nameless.into_iter().find(|own| names.contains(&*own.id));
        let mut all = self.transitions.iter();
        if let Some((_, offset)) = clashing.and_then(|own| all.find(|(id, _)| *id == own.id)) {
            let message = "this transition has no name, and its id is the name of another: name it";
            return Err(text.fault(*offset, message));
        }
        Ok(net.transitions().iter().map(Transition::shown).collect())
    }
}
