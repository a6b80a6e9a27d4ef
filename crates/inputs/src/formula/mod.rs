//! Properties: from text to the core formula. `docs/certificate-format.md` specifies each step, because
//! the result is part of the certificate format.
//!
//! Each folder uses only those before it:
//!
//! | folder | job |
//! |---|---|
//! | `syntax/` | text → typed trees, and their canonical text |
//! | `data/` | sorts, values and evaluation |
//! | `resolve/` | every name is bound once, and checked |
//! | `logic/` | the positive normal form |
//! | `unfold/` | instances and exploration → the core formula |

mod data;
mod logic;
mod resolve;
mod syntax;
mod unfold;

pub use unfold::core::{Core, Node, NodeId, Set};
pub use unfold::explore::Exploration;

use crate::{Error, ErrorKind, Model, Source, limits};
use data::budget::Budget;
use data::evaluator::Evaluator;
use data::signature::Signature;
use logic::normal::normal;
use resolve::formula::resolve;
use resolve::needed::Needed;
use resolve::vocabulary::Vocabulary;
use syntax::fault::Outcome;
use syntax::specification::Specification;
use syntax::state::Parsed;
use unfold::instance::Instances;
use unfold::labels::Labels;
use unfold::states::States;

/// A formula, with the data declarations that it needs.
///
/// ```
/// use mucert_inputs::formula::{Exploration, Property};
/// use mucert_inputs::{Model, Source};
///
/// let formula = Source::new("live.mcf", "∀ d: D. ([true*] ⟨get(d)⟩ true) % always enabled");
/// let data = Source::new("spec.mcrl2", "sort D = struct d1; Unused = List(D);");
/// let property = Property::parse(&formula, Some(&data))?;
/// assert_eq!(property.formula(), "forall d: D. [true*]<get(d)>true");
/// assert_eq!(property.declarations(), "sort D = struct d1;");
///
/// let model = Model::read("m.aut", "des (0,1,1)\n(0,\"get(d1)\",0)".as_bytes())?;
/// let core = property.instantiate(&model, Exploration::PLAIN)?;
/// assert!(core.warnings().is_empty());
/// # Ok::<(), mucert_inputs::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Property {
    sources: [Source; 2],
    /// The canonical texts of the formula and of the declarations.
    texts: [String; 2],
    warnings: Vec<String>,
}

impl Property {
    /// Reads an `.mcf` formula, with the mCRL2 specification that declares its data.
    pub fn parse(formula: &Source, data: Option<&Source>) -> Result<Property, Error> {
        let data = data.cloned().unwrap_or(Source::new("", ""));
        on_own_stack(|| {
            let property = Property::read([formula.clone(), data])?;
            // The checker reads the canonical text, which may be longer: it too must fit the limits.
            let name = "the property as a certificate stores it";
            Property::read(property.texts.each_ref().map(|it| Source::new(name, it)))?;
            Ok(property)
        })
    }

    fn read(sources: [Source; 2]) -> Result<Property, Error> {
        let [formula, data] = sources.each_ref().map(Source::text);
        limits::FORMULA_SIZE.check(formula.len().max(data.len()) as u64)?;
        let read = || -> Outcome<_> {
            let mut specification = Specification::new(formula, data)?;
            let parsed = Parsed::new(formula, specification.form())?;
            let (span, survey) = (
                parsed.tree.span,
                resolve(&parsed, &Signature::default(), None)?,
            );
            let needed = Needed::new(&mut specification, survey.mentions.keys, span)?;
            let resolved = resolve(&parsed, &needed.signature(span)?, None)?;
            resolved.fault.map_or(Ok(()), Err)?;
            normal(&resolved.formula, 0)?;
            Ok(([parsed.tree.to_string(), needed.text()], parsed.warnings))
        };
        let (texts, warnings) = read().map_err(|fault| fault.report(&sources))?;
        Ok(Property {
            texts,
            warnings: warnings.show(&sources[0]),
            sources,
        })
    }

    /// The formula as it was read, on one line. Two formulas that differ only in comments,
    /// spacing, redundant brackets or the spelling of symbols have the same text.
    pub fn formula(&self) -> &str {
        &self.texts[0]
    }

    /// The declarations that the formula needs, a section a line; empty if there are none.
    /// Parsing [`formula`](Self::formula) with these gives the same property again.
    pub fn declarations(&self) -> &str {
        &self.texts[1]
    }

    /// Warnings about how the formula was read, ready to print.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The core formula for a model. It is equivalent to the property in every state or, if the
    /// exploration is guided, in those that it starts from.
    pub fn instantiate(&self, model: &Model, exploration: Exploration) -> Result<Core, Error> {
        let core = || self.core(model, exploration, &Budget::default());
        on_own_stack(|| core().map_err(|fault| fault.report(&self.sources)))
    }

    fn core(&self, model: &Model, exploration: Exploration, budget: &Budget) -> Outcome<Core> {
        let [formula, data] = self.sources.each_ref().map(Source::text);
        let mut specification = Specification::new(formula, data)?;
        let parsed = Parsed::new(formula, specification.form())?;
        let (span, survey) = (
            parsed.tree.span,
            resolve(&parsed, &Signature::default(), None)?,
        );
        let vocabulary = Vocabulary::new(model, &survey.mentions);
        let needed = Needed::new(&mut specification, survey.mentions.keys.clone(), span)?;
        let signature = needed.signature(span)?;
        let equations = needed.equations(&signature)?;
        let mut resolved = resolve(&parsed, &signature, Some((&vocabulary, &survey.mentions)))?;
        resolved.fault.take().map_or(Ok(()), Err)?;
        let (forms, root) = normal(&resolved.formula, vocabulary.parameters().len())?;
        let evaluator = Evaluator::new(&signature, &equations, budget);
        let labels = Labels::new(model, &vocabulary, &resolved);
        let states = States::new(model, &vocabulary);
        let mut instances = Instances::new((&forms, root), model, evaluator, labels, states);
        let graph = unfold::explore::explore((&forms, root), model, &mut instances, exploration)?;
        let warnings = unfold::warnings::about_labels(&resolved, instances.labels(), model);
        let warnings = warnings.show(&self.sources[0]);
        Ok(Core::new(graph, formula, resolved.names, warnings))
    }
}

/// The limits on nesting and evaluation fit this stack, whatever that of the caller is.
fn on_own_stack<T: Send>(work: impl FnOnce() -> Result<T, Error> + Send) -> Result<T, Error> {
    let no_stack = |_| Error::new(ErrorKind::Limit, "out of memory or threads for the formula");
    std::thread::scope(|scope| {
        let builder = std::thread::Builder::new().stack_size(64 << 20);
        let outcome = builder.spawn_scoped(scope, work).map_err(no_stack)?.join();
        outcome.unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

#[cfg(test)]
mod tests;
