//! Looks for reasons to doubt a claim, beyond those that the trusted code meets as it reads one.
//! No verdict and no certificate depends on this.
//!
//! | file | job |
//! |---|---|
//! | `mentions.rs` | the actions that a formula names |
//! | `declared.rs` | the actions whose absence is no reason for doubt |
//! | `similar.rs` | labels that a formula may be meant to match, and does not |
//! | `merged.rs` | labels that differ as text and are one action |
//! | `hidden.rs` | labels that may be meant as silent, and are not |
//! | `percent.rs` | a comment in place of a remainder |
//! | `reach.rs` | states and actions that nothing reaches |
//! | `items.rs` | items of a specification's header that are not read |
//! | `assumptions.rs` | assumptions that no path meets |
//! | `blindness.rs` | what a comparison would not see |

mod assumptions;
pub mod blindness;
mod declared;
mod hidden;
mod items;
mod mentions;
mod merged;
mod percent;
mod reach;
mod similar;

pub use assumptions::impossible_assumptions;
pub use percent::{remainders, with_remainders};

use anyhow::Result;
use declared::Declared;
use mentions::Mentions;
use mucert_check::Comparison;
use mucert_importing::Origin;
use mucert_inputs::{Model, Net, Specification, System};
use mucert_vocabulary::doubt::Doubt;
use mucert_vocabulary::start;

/// The name that messages call a file by, and its text.
pub type Named<'a> = (&'a str, &'a str);

/// A property of a model, with what the user wrote.
pub struct Claim<'a> {
    /// What the property is about.
    pub model: &'a Model,
    /// The design that it was converted from, if any.
    pub origin: Option<&'a Origin>,
    /// The net, if the model is its outline.
    pub net: Option<&'a Net>,
    /// The formula's canonical text.
    pub formula: &'a str,
    /// The formula's file and the data specification, where they are at hand.
    pub files: [Option<Named<'a>>; 2],
}

impl Claim<'_> {
    /// The doubts among the `warnings` of its translation.
    pub fn doubts_among(&self, warnings: &[String]) -> Result<Vec<Doubt>> {
        let mut doubts = Doubt::all(warnings);
        if !doubts.is_empty() {
            let declared = Declared::new(self.files)?;
            self.sift(&mut doubts, &Mentions::of(self.formula)?, &declared);
        }
        Ok(doubts)
    }

    /// Drops the doubts of the translation that a declaration excuses, and rewords others.
    fn sift(&self, doubts: &mut Vec<Doubt>, mentions: &Mentions, declared: &Declared) {
        doubts.retain(|doubt| !declared.excuses(doubt, mentions, self.model));
        if let Some(origin) = self.origin {
            declared::excuse_labels(doubts, origin);
        }
        doubts.iter_mut().for_each(similar::name_past_operator);
    }

    /// Those, and all that the texts and the labels show besides.
    pub fn doubts(&self, warnings: &[String]) -> Result<Vec<Doubt>> {
        let (model, mentions) = (self.model, Mentions::of(self.formula)?);
        let (mut doubts, declared) = (Doubt::all(warnings), Declared::new(self.files)?);
        self.sift(&mut doubts, &mentions, &declared);
        let unnoticed = similar::multi_actions(&mentions, model, &doubts).into_iter();
        doubts.extend(unnoticed.filter(|doubt| !declared.excuses(doubt, &mentions, model)));
        let is_parameter = |name: &str| {
            model
                .parameters()
                .iter()
                .any(|parameter| parameter.name == name)
        };
        doubts.extend(remainders(self.files, is_parameter));
        doubts.extend(match self.net {
            Some(net) => similar::names(&mentions, (net, model), &declared),
            None => similar::labels(&mentions, model, model.labels(), &declared),
        });
        doubts.extend(similar::nodes(&mentions, model));
        doubts.extend(similar::constants(&mentions, model, self.net));
        doubts.extend(merged::for_formula(&mentions, model));
        if self.origin.is_none() && self.net.is_none() && !reach::lists_states(model) {
            doubts.extend(reach::actions(&mentions, model, &declared));
        }
        Ok(doubts)
    }
}

/// The doubts about the specification of a controller.
pub fn about_specification(specification: &Specification) -> Vec<Doubt> {
    [
        Doubt::all(specification.warnings()),
        items::unknown(specification),
    ]
    .concat()
}

/// The doubts about a model, game or specification that is read as it is from the file `name`.
pub fn about_system(name: &str, system: &System) -> Vec<Doubt> {
    if let System::Specification(specification) = system {
        return about_specification(specification);
    }
    let mut doubts = Doubt::all(system.warnings());
    if let System::Model(model) = system {
        doubts.extend(reach::listed_states(name, model));
    }
    doubts
}

/// The doubts about a comparison of two models, or the reduction of one, beyond the checker's.
pub fn about_comparison(models: &[&Model], comparison: &Comparison) -> Vec<Doubt> {
    let mut doubts = merged::for_comparison(models, comparison.hidden());
    doubts.extend(hidden::left_visible(models, comparison.hidden()));
    doubts.extend(hidden::epsilons(models, comparison));
    if let [left, right] = *models {
        doubts.extend(start::doubt_about_pair([left, right]));
        doubts.extend(blindness::about_pair([left, right]));
    }
    doubts.extend(reach::stuck_start(models, comparison.is_equivalence()));
    doubts
}
