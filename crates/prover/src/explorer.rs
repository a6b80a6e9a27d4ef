//! Builds a model from Rust code: an initial state and a function that gives the successors.

use crate::{Error, Proof};
use indexmap::IndexSet;
use mucert_check::{Certificate, Checker};
use mucert_importing::{Format, Listing, StateSpace, is_name};
use mucert_inputs::{self as inputs, ErrorKind, Model, ModelBuilder, StateId, limits};
use std::fmt::{self, Display};
use std::hash::Hash;
use std::io::{self, Write};

type Successors<'a, S> = Box<dyn FnMut(&S) -> Vec<(String, S)> + 'a>;
type Proposition<'a, S> = (String, Box<dyn Fn(&S) -> bool + 'a>);

/// Explores all states that can be reached from an initial one.
///
/// The exploration is outside the certificate, which is about the [`Model`] that it gives.
///
/// ```
/// use mucert::inputs::Source;
/// use mucert::inputs::formula::Property;
/// use mucert::{Explorer, Prover};
///
/// let clock = Explorer::new(0, |&hour: &u8| [("tick", (hour + 1) % 24)])
///     .proposition("noon", |&hour| hour == 12)
///     .explore()?;
/// let property = Property::parse(&Source::new("daily", "G F noon"), None)?;
/// assert_eq!(Prover::new().prove(clock.model(), &property)?.holds(), Some(true));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Explorer<'a, S> {
    initial: S,
    successors: Successors<'a, S>,
    propositions: Vec<Proposition<'a, S>>,
    max_states: usize,
}

/// A model, with the value that each of its states stands for.
pub struct Explored<S> {
    listing: Listing,
    states: IndexSet<S>,
}

fn refuse<T>(kind: ErrorKind, message: String) -> Result<T, Error> {
    Err(inputs::Error::new(kind, message).into())
}

impl<'a, S: Eq + Hash> Explorer<'a, S> {
    /// `successors` gives the label and the target of each transition from a state. If it gives
    /// them in the same order each time, the model is the same each time.
    pub fn new<L: Display, I: IntoIterator<Item = (L, S)>>(
        initial: S,
        mut successors: impl FnMut(&S) -> I + 'a,
    ) -> Self {
        let successors = move |state: &S| {
            let all = successors(state).into_iter();
            all.map(|(label, target)| (label.to_string(), target))
                .collect()
        };
        Explorer {
            initial,
            successors: Box::new(successors),
            propositions: Vec::new(),
            max_states: limits::STATES.most() as usize,
        }
    }

    /// Names a test on states, for use in formulas.
    pub fn proposition(mut self, name: &str, holds: impl Fn(&S) -> bool + 'a) -> Self {
        self.propositions.push((name.to_owned(), Box::new(holds)));
        self
    }

    /// Makes it an error to find more states than this.
    pub fn max_states(self, most: usize) -> Self {
        let max_states = most.min(limits::STATES.most() as usize);
        Explorer { max_states, ..self }
    }

    /// Numbers the states breadth-first, from the initial one as `StateId(0)`.
    pub fn explore(mut self) -> Result<Explored<S>, Error> {
        if let Some((name, _)) = self.propositions.iter().find(|(name, _)| !is_name(name)) {
            let message = format!(
                "no formula can name the proposition \"{name}\": use letters, digits and `_`"
            );
            return refuse(ErrorKind::Invalid, message);
        }
        let (mut states, mut builder) = (IndexSet::from([self.initial]), ModelBuilder::new());
        let mut from = 0;
        while let Some(state) = states.get_index(from) {
            for (label, target) in (self.successors)(state) {
                if label.contains(['\n', '\r', '\0', '"']) {
                    let message = format!(
                        "the label `{label}` has a quote, a line end or a zero byte: remove it"
                    );
                    return refuse(ErrorKind::Invalid, message);
                }
                let (to, _) = states.insert_full(target);
                builder.transition(StateId(from as u32), &label, StateId(to as u32))?;
            }
            if states.len() > self.max_states {
                let message = format!(
                    "past the limit of {} states, and a part gives no verdict",
                    self.max_states
                );
                return refuse(ErrorKind::Limit, message);
            }
            from += 1;
        }
        for (name, holds) in &self.propositions {
            builder.proposition(name, &Vec::from_iter(states.iter().map(holds)));
        }
        let listing = builder.build(StateId(0), states.len())?.into();
        Ok(Explored { listing, states })
    }
}

impl<S> Explored<S> {
    /// The model, for [`Prover::prove`](crate::Prover::prove).
    pub fn model(&self) -> &Model {
        self.listing.model()
    }

    /// The value that a state of the model stands for.
    pub fn state(&self, state: StateId) -> Option<&S> {
        self.states.get_index(state.0 as usize)
    }

    /// Writes the model as `.fsm`, against which `mucert-check` checks its certificates.
    pub fn write_fsm(&self, mut out: impl Write) -> io::Result<()> {
        self.listing.write(Format::Fsm, &mut out)
    }

    /// Why a proof about this model has its verdict, as `mucert prove` tells it. The text is for
    /// people, and may change.
    pub fn explain(&self, proof: &Proof) -> Result<String, Error> {
        let told = || -> anyhow::Result<String> {
            let certificate = Certificate::decode(proof.certificate())?;
            Checker::new().model(&certificate, self.model(), None)?;
            mucert_explaining::summary(&certificate, self.model())
        };
        told().or_else(|error| {
            refuse(
                ErrorKind::Invalid,
                format!("this proof cannot be explained: {error}"),
            )
        })
    }
}

impl<S> fmt::Debug for Explorer<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Explorer").finish_non_exhaustive()
    }
}

impl<S> fmt::Debug for Explored<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut shown = f.debug_struct("Explored");
        shown
            .field("states", &self.states.len())
            .finish_non_exhaustive()
    }
}
