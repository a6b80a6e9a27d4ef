//! The instances of the subformulas of a formula with data, as far as they are reached.
//!
//! | file | job |
//! |---|---|
//! | `dependencies.rs` | the variables that each subformula depends on |
//! | `patterns.rs`, `multimap.rs` | the labels that a multi-action matches |
//! | `states.rs`, `columns.rs` | state parameters |
//! | `instance.rs` | what atoms and variables mean to the translator of `mucert-formulas` |
//! | `explore.rs` | which nodes are unfolded, and for which values |
//! | `undeclared.rs` | a warning, on which no verdict depends |

mod columns;
mod dependencies;
mod explore;
mod instance;
mod multimap;
mod patterns;
mod states;
mod undeclared;

use crate::WithData;
use crate::evaluate::Evaluator;
use crate::syntax::{Outcome, Warnings};
use instance::Translator;
use mucert_formulas::translate::Translate;
use mucert_formulas::{Bound, Core, Translation};

impl Bound for WithData<'_> {
    fn texts(&self) -> [String; 2] {
        [self.parsed.tree.to_string(), self.needed.text()]
    }

    fn warnings(&self) -> &Warnings {
        &self.parsed.warnings
    }

    fn core(&self, translation: Translation) -> Outcome<Core> {
        let evaluator = |cautious| {
            Evaluator::new(
                &self.signature,
                &self.equations,
                translation.budget,
                cautious,
            )
        };
        evaluator(true).check_laws()?;
        let dependencies = dependencies::of(self)?;
        let evaluator = evaluator(translation.against.is_some());
        let mut translator = Translator::new(self, &dependencies, translation, evaluator);
        let root = explore::explore(&mut translator, translation.exploration)?;
        let warnings = undeclared::warn(self, &translator.patterns, translation.model);
        translator.core(root, warnings)
    }
}
