//! Lists the reachable markings of a net as a model, breadth first.
//!
//! The states, and the steps of each, are in the order in which they are met when the transitions
//! are tried in the order of the file. The labels are the ids, in the order of their first use.

use crate::names::Words;
use crate::{Markings, Net, PlaceId, StateId};
use mucert_models::{Column, Glossary, LabelId, Model, Parameter, Transition, model_digest};
use mucert_text::Error;
use mucert_text::limits::{self, Limit};
use std::collections::HashMap;

/// Bytes in the markings and steps of a listing. An unbounded net ends here.
pub const LISTED: Limit = Limit::new("bytes in the listed states of a net", 1 << 33);

/// About so many steps are fired together.
const BATCH: usize = 128;

/// A listing that is under way.
pub struct Listing<'a> {
    markings: Markings<'a>,
    /// Where the steps of each state start, and where those end that are known.
    offsets: Vec<u32>,
    steps: Vec<Transition>,
    /// For each transition, its label, once it has fired.
    labels: Vec<Option<LabelId>>,
    /// The text of each label.
    texts: Vec<String>,
    /// Transitions that no formula can tell apart have one label.
    by_text: HashMap<[Option<&'a str>; 3], LabelId>,
}

impl<'a> Listing<'a> {
    /// Has only the initial marking.
    pub fn new(net: &'a Net) -> Result<Self, Error> {
        Ok(Listing {
            markings: Markings::new(net)?,
            offsets: vec![0],
            steps: Vec::new(),
            labels: vec![None; net.transitions().len()],
            texts: Vec::new(),
            by_text: HashMap::new(),
        })
    }

    /// A complete one in which each transition has a label of its own, and leads back to the start.
    pub(crate) fn outline(net: &'a Net) -> Result<Self, Error> {
        let (count, target) = (net.transitions().len() as u32, StateId(0));
        let labels = (0..count).map(LabelId);
        Ok(Listing {
            offsets: vec![0, count],
            steps: (labels.clone().map(|label| Transition { label, target })).collect(),
            labels: labels.map(Some).collect(),
            texts: net.transitions().iter().map(|own| own.id.clone()).collect(),
            ..Listing::new(net)?
        })
    }

    /// Finds the steps of at most so many more states, and says whether the listing is complete.
    /// After an error it is of no further use.
    pub fn advance(&mut self, states: usize) -> Result<bool, Error> {
        let (mut enabled, mut batch, net) = (Vec::new(), Vec::new(), self.markings.net());
        let last = (self.offsets.len() - 1).saturating_add(states);
        while self.offsets.len() <= last.min(self.states()) {
            batch.clear();
            while self.offsets.len() <= last.min(self.states()) && batch.len() < BATCH {
                let source = StateId(self.offsets.len() as u32 - 1);
                self.markings.enabled(source, &mut enabled);
                batch.extend(enabled.iter().map(|&transition| (source, transition)));
                // Within the limit on bytes, the number of steps fits in 32 bits.
                limits::push(&mut self.offsets, (self.steps.len() + batch.len()) as u32)?;
            }
            self.markings.fire_all(&batch, |transition, target| {
                let label = *self.labels[transition.0 as usize].get_or_insert_with(|| {
                    let transition = net.transition(transition);
                    *self.by_text.entry(transition.texts()).or_insert_with(|| {
                        self.texts.push(transition.id.clone());
                        LabelId(self.texts.len() as u32 - 1)
                    })
                });
                limits::push(&mut self.steps, Transition { label, target })
            })?;
            LISTED.check(self.bytes() as u64)?;
        }
        Ok(self.offsets.len() > self.states())
    }

    /// The number of states that have been met.
    pub fn states(&self) -> usize {
        self.markings.count()
    }

    /// The number of steps that have been found.
    pub fn transitions(&self) -> usize {
        self.steps.len()
    }

    /// The memory that it takes.
    pub fn bytes(&self) -> usize {
        self.markings.bytes() + 8 * self.steps.len() + 4 * self.offsets.len()
    }

    /// Completes the listing. On the model, the words of this one formula mean what they mean on
    /// the net, and only those are state parameters.
    pub fn into_model(self, formula: &str) -> Result<Model, Error> {
        Ok(self.finish(formula, false)?.0)
    }

    /// As [`into_model`](Self::into_model), with the marking of each state. With `digest`, it also
    /// gives the digest of the `.fsm` that has every place, which earlier certificates carry.
    pub fn finish(
        mut self,
        formula: &str,
        digest: bool,
    ) -> Result<(Model, Markings<'a>, Option<[u8; 32]>), Error> {
        self.advance(usize::MAX)?;
        let (net, markings) = (self.markings.net(), self.markings);
        let mut model = Model::listed(self.texts, self.offsets, self.steps);
        let digest = digest.then(|| {
            let places = (0..net.places().len() as u32).map(PlaceId);
            let all = places.map(|place| parameter(&markings, (place, net.word(place))));
            model.set_words(all.collect::<Result<_, Error>>()?, Glossary::new());
            Ok::<_, Error>(model_digest(&model))
        });
        let (digest, words) = (digest.transpose()?, Words::new(net, formula));
        let named = (words.places().into_iter()).map(|place| parameter(&markings, place));
        model.set_words(
            named.collect::<Result<_, _>>()?,
            words.glossary(&self.labels),
        );
        Ok((model, markings, digest))
    }
}

/// The tokens in a place, as a state parameter that is called by a word.
fn parameter(
    markings: &Markings,
    (place, word): (PlaceId, &str),
) -> Result<(Parameter, Column), Error> {
    let tokens = (0..markings.count() as u32).map(|state| markings.tokens(StateId(state), place));
    let mut values = Vec::new();
    limits::reserve(&mut values, markings.count())?;
    values.extend(tokens.clone());
    values.sort_unstable();
    values.dedup();
    let mut column = Column::new(values.len());
    column.extend(tokens.map(|own| values.partition_point(|&value| value < own) as u32))?;
    let parameter = Parameter {
        name: word.to_owned(),
        sort: "Nat".to_owned(),
        values: values.iter().map(i64::to_string).collect(),
    };
    Ok((parameter, column))
}
