//! What a page or a drawing says first: the user's claim, its verdict, and the files.

use mucert_inputs::escape;
use std::path::Path;

/// Every text in it is safe to print.
#[derive(Default)]
pub struct Opening {
    /// The claim and its verdict, in one line.
    pub title: String,
    /// The formula, if the claim is a property.
    pub property: Option<String>,
    /// The rest of the claim, and the files, each after its heading.
    pub facts: Vec<(&'static str, String)>,
    /// What the evidence has to do with the claim, where it is about something else.
    pub lead: Option<String>,
    /// What to call the evidence, in place of a witness or a counterexample.
    pub evidence: Option<String>,
    /// The reasons to doubt the claim, ready to print.
    pub warnings: Vec<String>,
}

impl Opening {
    /// A file, as the user named it.
    pub fn name(path: &Path) -> String {
        match path == Path::new("-") {
            true => "standard input".to_owned(),
            false => escape(&path.to_string_lossy()),
        }
    }

    /// All but the warnings, as plain text.
    pub(super) fn text(&self) -> String {
        let facts = (self.facts.iter()).map(|(heading, fact)| format!("{heading}: {fact}"));
        let property = self
            .property
            .iter()
            .map(|formula| format!("property: {formula}"));
        let lines = [self.title.clone()]
            .into_iter()
            .chain(property)
            .chain(facts);
        lines
            .chain(self.lead.clone())
            .map(|line| line + "\n")
            .collect()
    }
}
