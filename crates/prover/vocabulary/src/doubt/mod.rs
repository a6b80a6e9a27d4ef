//! Reasons to doubt that a claim is the one that was meant. The checker says whether a claim is
//! true as written; the commands of the prover also certify none that has a doubt without a waiver.
//!
//! | file | job |
//! |---|---|
//! | `kind.rs` | the names of the kinds |
//! | `waiver.rs` | what the user has waived, and the error for the rest |

mod kind;
mod waiver;

pub use kind::Kind;
pub use waiver::{Doubted, Waiver, Waivers, Written, shell_word};

use serde::{Deserialize, Serialize};
use std::fmt;

/// A warning about a claim's meaning. Its first line ends in `[kind]` or `[kind=instance]`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Doubt {
    kind: Kind,
    /// What it is about, such as an action. A waiver may name just this one.
    instance: Option<String>,
    text: String,
}

impl Doubt {
    /// `text` is ready to print, and says what was found, where, and the likely mend.
    pub fn new(kind: Kind, text: impl fmt::Display) -> Self {
        Doubt {
            kind,
            instance: None,
            text: text.to_string(),
        }
    }

    /// The same doubt, about one instance that a waiver can name.
    pub fn about(self, instance: &str) -> Self {
        let instance = Some(mucert_inputs::escape(instance));
        Doubt { instance, ..self }
    }

    /// The warnings of the trusted crates, which are text in the form in which a doubt is printed.
    pub fn all(warnings: &[String]) -> Vec<Doubt> {
        let read = |text: &String| Doubt::read(text).unwrap_or(Doubt::new(Kind::Other, text));
        warnings.iter().map(read).collect()
    }

    fn read(warning: &str) -> Option<Doubt> {
        let (heading, rest) = first_line(warning);
        let open = heading.strip_suffix(']')?;
        open.rmatch_indices(" [").find_map(|(at, _)| {
            let tag = &open[at + 2..];
            let (name, instance) = (tag.split_once('='))
                .map_or((tag, None), |(name, instance)| (name, Some(instance)));
            Some(Doubt {
                kind: Kind::named(name)?,
                instance: instance.map(str::to_owned),
                text: format!("{}{rest}", &open[..at]),
            })
        })
    }

    /// What it is about, if it is of this kind.
    pub fn instance_of(&self, kind: Kind) -> Option<&str> {
        self.instance.as_deref().filter(|_| self.kind == kind)
    }

    /// The narrowest waiver for it.
    pub fn name(&self) -> String {
        match &self.instance {
            Some(instance) => format!("{}={instance}", self.kind.name()),
            None => self.kind.name().to_owned(),
        }
    }
}

/// The names of some doubts, each once.
pub fn names(doubts: &[Doubt]) -> Vec<String> {
    let names: indexmap::IndexSet<String> = doubts.iter().map(Doubt::name).collect();
    names.into_iter().collect()
}

/// Some doubts as they are printed.
pub fn texts(doubts: &[Doubt]) -> Vec<String> {
    doubts.iter().map(Doubt::to_string).collect()
}

fn first_line(text: &str) -> (&str, &str) {
    text.split_at(text.find('\n').unwrap_or(text.len()))
}

impl fmt::Display for Doubt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (heading, rest) = first_line(&self.text);
        write!(f, "{heading} [{}]{rest}", self.name())
    }
}
