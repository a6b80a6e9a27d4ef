//! What every importer is given, and what it gives back.

use super::format::Format;
use super::names::{Clash, Names};
use super::pitfalls::Pitfalls;
use anyhow::Result;
use mucert_inputs::formula::Property;
use mucert_inputs::limits::STATES;
use mucert_inputs::{Model, System, escape};
use mucert_vocabulary::doubt::{Doubt, Kind};
use mucert_vocabulary::labels::words;
use mucert_vocabulary::start;
use serde::{Deserialize, Serialize};
use std::collections::HashSet;
use std::io::{self, PipeReader, Write};
use std::num::{NonZeroU64, NonZeroUsize};
use std::thread;

/// The user's choices for a conversion.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Options {
    /// The node at which a DOT graph starts.
    pub initial: Option<String>,
    /// More states than this are an error.
    pub max_states: Option<NonZeroU64>,
    /// By default, the cores present. The model does not depend on it.
    pub threads: Option<NonZeroUsize>,
    /// Whether the model is to be compared, so that only its labels will count.
    pub for_comparison: bool,
}

impl Options {
    /// The most states that a model may have.
    pub(super) fn most_states(&self) -> u64 {
        let given = self.max_states.map_or(u64::MAX, NonZeroU64::get);
        given.min(STATES.most())
    }

    /// Fails if `--initial` was given for the file `name`, which is no DOT graph.
    pub fn refuse_initial(&self, name: &str) -> Result<()> {
        anyhow::ensure!(
            self.initial.is_none(),
            "--initial names a node of a DOT graph, and {name} is none: leave it out"
        );
        Ok(())
    }

    /// Holds a model that needed no conversion to the same limit on states.
    pub fn admit_plain(&self, name: &str, system: &System) -> Result<()> {
        let System::Model(model) = system else {
            return Ok(());
        };
        let added = usize::from(start::is_added(model));
        self.admit(name, (model.state_count() - added) as u64)
    }

    /// Fails if the design in the file `name` has been seen to have too many states.
    pub(super) fn admit(&self, name: &str, states: u64) -> Result<()> {
        let (name, most) = (escape(name), self.most_states());
        let advice = match most < STATES.most() {
            true => "raise --max-states, or make the design smaller",
            false => "make the design smaller",
        };
        anyhow::ensure!(
            states <= most,
            "{name}: past the limit of {most} states, and a part gives no verdict: {advice}"
        );
        Ok(())
    }
}

/// A state space that can be written for the checker.
pub trait StateSpace: Send + Sync {
    /// The numbers of states and of transitions.
    fn size(&self) -> (u64, u64);

    /// Whether `.aut` would lose something.
    fn has_parameters(&self) -> bool {
        true
    }

    /// Whether it starts in a state that stands for several initial ones.
    fn has_added_start(&self) -> bool {
        false
    }

    /// Writes it in large pieces. `.aut` has the same states and transitions, without parameters.
    fn write(&self, format: Format, out: &mut dyn Write) -> io::Result<()>;
}

/// A design as a model.
pub struct Conversion {
    /// Its states and transitions.
    pub space: Box<dyn StateSpace>,
    /// What the file was taken for, as in "a Petri net".
    pub origin: String,
    /// Doubts whether the model is what was meant, each of which needs a waiver.
    pub warnings: Vec<Doubt>,
    /// The actions that the design declares. That one of them never happens is no reason for doubt.
    pub declared: Vec<String>,
    /// What else the user should know, ready to print.
    pub notes: Vec<String>,
    pub(super) pitfalls: Option<Box<Pitfalls>>,
    clashes: Vec<Clash>,
}

/// What is still to be known of a conversion once its model has been read.
#[derive(Clone, Serialize, Deserialize)]
pub struct Origin {
    /// What the file was taken for.
    pub kind: String,
    /// The actions that the design declares.
    pub declared: Vec<String>,
    pitfalls: Option<Box<Pitfalls>>,
    clashes: Vec<Clash>,
}

impl Conversion {
    /// One without warnings or notes. `origin` is what the file was taken for.
    pub fn new(space: impl StateSpace + 'static, origin: impl Into<String>) -> Self {
        Conversion {
            space: Box::new(space),
            origin: origin.into(),
            warnings: Vec::new(),
            declared: Vec::new(),
            notes: Vec::new(),
            pitfalls: None,
            clashes: Vec::new(),
        }
    }

    /// Tells of the names that differ from the design's.
    pub(super) fn with_names(mut self, names: &Names) -> Self {
        self.notes.extend(names.note());
        self.clashes = names.clashes();
        self
    }

    /// The format that holds all of it.
    pub fn format(&self) -> Format {
        match self.space.has_parameters() {
            true => Format::Fsm,
            false => Format::Aut,
        }
    }

    /// Gives its text to `read` as it is written. A model is always got this way, so that it is
    /// the one that the checker reads.
    pub fn stream<T>(&self, read: impl FnOnce(PipeReader) -> T) -> io::Result<T> {
        let (reader, mut writer) = io::pipe()?;
        thread::scope(|scope| {
            // Writing fails only if `read` has stopped, which then has a reason of its own.
            let write = move || self.space.write(self.format(), &mut writer);
            thread::Builder::new().spawn_scoped(scope, write)?;
            Ok(read(reader))
        })
    }

    /// What is to be kept of it beside its model.
    pub fn origin(&self) -> Origin {
        let (kind, clashes) = (self.origin.clone(), self.clashes.clone());
        Origin {
            kind,
            declared: self.declared.clone(),
            pitfalls: self.pitfalls.clone(),
            clashes,
        }
    }
}

impl Origin {
    /// Whether [`admit`](Self::admit) can refuse anything.
    pub fn has_pitfalls(&self) -> bool {
        self.pitfalls.is_some()
    }

    /// Refuses a property that would not mean of the model what it means in the design's language.
    pub fn admit(&self, property: &Property) -> Result<()> {
        let check = |own: &Pitfalls| own.check(property.formula(), property.declarations());
        self.pitfalls.as_deref().map_or(Ok(()), check)
    }

    /// That of a design which adds nothing to the words of a formula.
    pub fn plain(kind: &str) -> Self {
        Origin {
            kind: kind.to_owned(),
            declared: Vec::new(),
            pitfalls: None,
            clashes: Vec::new(),
        }
    }

    /// A warning for each name in a formula that may be meant for something that got another name.
    pub fn doubts(&self, model: &Model, formula: &str) -> Vec<Doubt> {
        let used: HashSet<&str> = words(formula).collect();
        let is_near = |name: &str| {
            let mut parameters =
                (model.parameters().iter()).filter(|parameter| used.contains(&*parameter.name));
            let mut labels = model
                .labels()
                .iter()
                .filter(|label| words(label).next().is_some_and(|word| used.contains(word)));
            let holds = |text: &String| words(text).any(|word| word == name);
            let is_parameter = model
                .parameters()
                .iter()
                .any(|parameter| parameter.name == name);
            is_parameter
                || parameters.any(|parameter| parameter.values.iter().any(holds))
                || labels.any(holds)
        };
        let doubtful = |clash: &&Clash| {
            used.contains(&*clash.taken) && !used.contains(&*clash.name) && is_near(&clash.name)
        };
        let warning = |Clash { text, taken, name }: &Clash| {
            let message = escape(&format!(
                "`{taken}` does not mean the design's \"{text}\" here: for that, write `{name}`"
            ));
            Doubt::new(Kind::NameClash, message).about(taken)
        };
        self.clashes.iter().filter(doubtful).map(warning).collect()
    }
}
