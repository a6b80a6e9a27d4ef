//! Names that a formula can spell, for the nodes, places, variables and strings of a design.

use mucert_inputs::escape;
use mucert_vocabulary::conventions::NODE_NAME;
use mucert_vocabulary::formula::syntax;
use mucert_vocabulary::labels::in_name;
use mucert_vocabulary::start;
use serde::{Deserialize, Serialize};
use std::collections::{HashMap, HashSet};
use std::fmt::Display;

/// Words that a data expression does not take for a name, and those that a conversion adds.
const RESERVED: [&str; 12] = [
    "true",
    "false",
    "forall",
    "exists",
    "lambda",
    "whr",
    "end",
    "in",
    "div",
    "mod",
    start::LABEL,
    NODE_NAME,
];

/// Gives different names to different things.
#[derive(Default)]
pub(super) struct Names {
    taken: HashSet<String>,
    /// How many names with a number each stem has given.
    numbered: HashMap<String, usize>,
    /// Each text that could not stay as it is, with its name.
    changed: Vec<(String, String)>,
}

/// A text whose name would have been `taken`, had not something else got that.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Clash {
    pub text: String,
    pub taken: String,
    pub name: String,
}

/// The name for a text, unless something else has it.
pub(super) fn stem(text: &str) -> String {
    let stem = text.replace(|c| !in_name(c), "_");
    match syntax::is_name(&stem) {
        true => stem,
        false => format!("_{stem}"),
    }
}

impl Names {
    /// A name for each text. Those that are free names as they stand are served first.
    pub fn give_all(&mut self, texts: &[&str]) -> Vec<String> {
        let keep = |text: &&str| is_name(text) && self.taken.insert((*text).to_owned());
        let kept: Vec<bool> = texts.iter().map(keep).collect();
        let name = |(text, kept): (&&str, bool)| match kept {
            true => (*text).to_owned(),
            false => self.give(text),
        };
        texts.iter().zip(kept).map(name).collect()
    }

    /// A name that nothing else has: the text itself if it can be, else with `_` for each odd
    /// character and before a first digit, and with `'`, `'2`, … after a name that is taken.
    pub fn give(&mut self, text: &str) -> String {
        let stem = stem(text);
        let mut name = stem.clone();
        while !is_name(&name) || !self.taken.insert(name.clone()) {
            let number = self.numbered.entry(stem.clone()).or_default();
            *number += 1;
            name = match *number {
                1 => format!("{stem}'"),
                number => format!("{stem}'{number}"),
            };
        }
        if name != text {
            self.changed.push((text.to_owned(), name.clone()));
        }
        name
    }

    pub fn clashes(&self) -> Vec<Clash> {
        let clash = |(text, name): &(String, String)| {
            let (text, taken, name) = (text.clone(), stem(text), name.clone());
            (taken != name).then_some(Clash { text, taken, name })
        };
        self.changed.iter().filter_map(clash).collect()
    }

    /// Tells the user of the first few names that differ from the design's.
    pub fn note(&self) -> Option<String> {
        note(&self.changed)
    }
}

/// Tells the user of the first few of some texts, each with the name that a formula has for it.
pub(super) fn note(changed: &[(impl Display, impl Display)]) -> Option<String> {
    const SHOWN: usize = 5;
    let pairs = changed.iter().take(SHOWN);
    let pairs: Vec<_> =
        (pairs.map(|(text, name)| format!("{name:.60} for \"{text:.60}\""))).collect();
    let rest = match changed.len() - pairs.len() {
        _ if pairs.is_empty() => return None,
        0 => String::new(),
        more => format!(", and likewise for {more} more"),
    };
    Some(escape(&format!(
        "in formulas, write {}{rest}",
        pairs.join(", ")
    )))
}

/// Whether a formula can spell this.
pub fn is_name(text: &str) -> bool {
    syntax::is_name(text) && text.chars().all(in_name) && !RESERVED.contains(&text)
}
