//! From the words of a formula about a design to those of its model.
//!
//! A net's model has the ids, and its author sees the names. So a formula is respelt before it is
//! proved, and the certificate states the result. Only words are replaced, in the user's own text,
//! so it keeps its lines and declarations, and is parsed and checked as any other formula is.
//!
//! | file | job |
//! |---|---|
//! | `uses.rs` | which words of a formula stand for actions, and which for state parameters |
//! | `net.rs` | the places and transitions that such a word means |
//! | `tla.rs` | the formulas that are refused for a dump of TLC |

mod net;
mod tla;
mod uses;

pub use net::Captions;
pub(super) use net::{NetNames, Node};
pub(super) use tla::{Form, Pitfalls, Shape};

use super::text::Text;
use anyhow::Result;
use indexmap::IndexMap;
use mucert_inputs::formula::Property;
use mucert_inputs::limits::FORMULA_SIZE;
use mucert_inputs::{Source, escape};
use mucert_vocabulary::clip;
use serde::{Deserialize, Serialize};
use std::collections::HashSet;

/// So many words of a formula are told of in notes.
const SHOWN: usize = 5;

/// What a design adds to the meaning of a formula's words.
#[derive(Clone, Serialize, Deserialize)]
pub enum Wording {
    /// Nothing.
    Plain,
    /// The names of places and transitions.
    Net(Box<NetNames>),
    /// What a reader of TLA+ may misread.
    Tla(Box<Pitfalls>),
}

/// A formula in the words of the model.
#[derive(Default)]
pub struct Respelt {
    /// What messages call it, and its text. `None` if it stays as it is.
    pub formula: Option<(String, String)>,
    /// They are ready to print.
    pub notes: Vec<String>,
}

impl Wording {
    /// `property` is what the file `name` with the text `formula` gives.
    pub fn respell(&self, name: &str, formula: &Source, property: &Property) -> Result<Respelt> {
        let names = match self {
            Wording::Plain => return Ok(Respelt::default()),
            Wording::Tla(pitfalls) => {
                return pitfalls
                    .check(property.formula(), property.declarations())
                    .map(|()| Respelt::default());
            }
            Wording::Net(names) => names,
        };
        let (name, content) = (name.to_owned(), formula.text().to_owned());
        respell(names, &Text { name, content }, property.declarations())
    }

    /// For each label, what its author sees, if that differs for any.
    pub fn shown_labels(&self) -> Option<IndexMap<&str, &str>> {
        match self {
            Wording::Net(names) => names.shown_labels(),
            _ => None,
        }
    }

    /// The design's own names for labels and parameters.
    pub fn captions(&self) -> Captions {
        match self {
            Wording::Net(names) => names.captions(),
            _ => Captions::default(),
        }
    }
}

fn respell(names: &NetNames, formula: &Text, declarations: &str) -> Result<Respelt> {
    let (old, mut text, mut done) = (&formula.content, String::new(), 0);
    let uses = uses::find(old, declarations)?;
    let (lexicon, mut changes) = (names.lexicon(&uses), IndexMap::new());
    for word in &uses.all {
        let fault = |message: String| formula.fault(word.span.start, message);
        let Some(new) = lexicon.respell(word).map_err(fault)? else {
            continue;
        };
        text.extend([&old[done..word.span.start], &new]);
        (FORMULA_SIZE.check(text.len() as u64)).map_err(|error| fault(error.to_string()))?;
        done = word.span.end;
        changes.entry(&old[word.span.clone()]).or_insert(new);
    }
    let mut seen = HashSet::new();
    let words = uses.all.iter().filter(|found| seen.insert(&found.word));
    let hints = words.filter_map(|found| lexicon.hint(found)).take(SHOWN);
    let mut respelt = Respelt {
        formula: None,
        notes: hints.map(|hint| escape(&hint)).collect(),
    };
    if !changes.is_empty() {
        respelt.notes.push(note(&changes));
        respelt.formula = Some((format!("{} by ids", formula.name), text + &old[done..]));
    }
    Ok(respelt)
}

fn note(changes: &IndexMap<&str, String>) -> String {
    let pair = |(old, new): (&&str, &String)| format!("{} for {}", clip(new, 80), clip(old, 60));
    let pairs = Vec::from_iter(changes.iter().take(SHOWN).map(pair));
    let rest = match changes.len() - pairs.len() {
        0 => String::new(),
        more => format!(", and likewise for {more} more"),
    };
    let heading = "the model and the certificate go by the net's ids, so the property has";
    escape(&format!("{heading} {}{rest}", pairs.join(", ")))
}
