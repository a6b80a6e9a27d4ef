//! Properties: from text to the core formula. `docs/reference/translation.md` specifies each step, because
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
//! | `alphabet.rs` | the values of arguments, for comparing two models |
#![forbid(unsafe_code)]
#![warn(clippy::let_underscore_must_use)]

mod alphabet;
mod evaluate;
pub mod limits;
mod logic;
mod resolve;
mod syntax;
mod unfold;

pub use alphabet::number_values;
pub use logic::PathOperator;
pub use unfold::core::{Core, Node, NodeId, Set};
pub use unfold::explore::Exploration;

use evaluate::{Budget, Evaluator};
use logic::normal;
use mucert_kernel::Player;
use mucert_models::Model;
use mucert_text::{Error, ErrorKind, Source};
use resolve::Bound;
use syntax::Outcome;
use unfold::instance::Instances;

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
        on_own_stack(|| Ok(Property::read(&[formula.clone(), data], None)?.0))
    }

    /// Binds its names for a model. The result is both what is printed and what is translated.
    pub fn bind<'a>(&'a self, model: &'a Model) -> Result<BoundProperty<'a>, Error> {
        let (property, bound) = on_own_stack(|| Property::read(&self.sources, Some(model)))?;
        Ok(BoundProperty {
            property,
            model,
            bound,
        })
    }

    /// The same property, with the declarations that the labels and state parameters of a model
    /// need too. This is what a certificate about that model states.
    pub fn for_model(&self, model: &Model) -> Result<Property, Error> {
        match self.sources.iter().any(|it| it.text().contains(';')) {
            true => Ok(self.bind(model)?.property),
            false => Ok(self.clone()),
        }
    }

    /// Refuses a property whose canonical text does not read back as itself. That text is all that
    /// an auditor sees, and a certificate stores. It may also be longer, and must fit the limits.
    fn read<'a>(
        sources: &'a [Source; 2],
        model: Option<&'a Model>,
    ) -> Result<(Property, Bound<'a>), Error> {
        let (property, bound) = Property::read_once(sources, model)?;
        let name = "the property as a certificate stores it";
        let stored = [property.formula(), property.declarations()].map(|it| Source::new(name, it));
        // Only the choice of declarations depends on the model.
        let model = model.filter(|_| !property.declarations().is_empty());
        if Property::read_once(&stored, model)?.0.texts != property.texts {
            let message = format!("{name} reads back as another: simplify its declarations");
            return Err(Error::new(ErrorKind::Unsupported, message));
        }
        Ok((property, bound))
    }

    fn read_once<'a>(
        sources: &'a [Source; 2],
        model: Option<&'a Model>,
    ) -> Result<(Property, Bound<'a>), Error> {
        let texts = sources.each_ref().map(Source::text);
        limits::FORMULA_SIZE.check(texts[0].len().max(texts[1].len()) as u64)?;
        let bound = Bound::new(texts, model).map_err(|fault| fault.report(sources))?;
        normal(&bound.resolved.formula, 0).map_err(|fault| fault.report(sources))?;
        let property = Property {
            sources: sources.clone(),
            texts: [bound.parsed.tree.to_string(), bound.needed.text()],
            warnings: bound.parsed.warnings.show(&sources[0]),
        };
        Ok((property, bound))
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

    /// [Binds](Self::bind) the property, and gives its [core formula](BoundProperty::instantiate).
    pub fn instantiate(&self, model: &Model, exploration: Exploration) -> Result<Core, Error> {
        self.bind(model)?.instantiate(exploration)
    }

    /// The same for a [cautious core formula](BoundProperty::instantiate_for).
    pub fn instantiate_for(
        &self,
        model: &Model,
        exploration: Exploration,
        winner: Player,
    ) -> Result<Core, Error> {
        self.bind(model)?.instantiate_for(exploration, winner)
    }
}

/// A property whose names are bound for one model.
pub struct BoundProperty<'a> {
    /// Its texts were printed from `bound`.
    property: Property,
    model: &'a Model,
    bound: Bound<'a>,
}

impl BoundProperty<'_> {
    /// The property with all the declarations that its translation uses.
    pub fn property(&self) -> &Property {
        &self.property
    }

    /// The core formula. It is equivalent to the property in every state or, if the exploration
    /// is guided, in those that it starts from.
    pub fn instantiate(&self, exploration: Exploration) -> Result<Core, Error> {
        self.translate(exploration, None)
    }

    /// A cautious core formula, in which whatever has no known value counts against `winner`.
    /// Where `winner` wins its game, `winner` wins that of the property; elsewhere it tells nothing.
    pub fn instantiate_for(&self, exploration: Exploration, winner: Player) -> Result<Core, Error> {
        self.translate(exploration, Some(winner == Player::Odd))
    }

    fn translate(&self, exploration: Exploration, assume: Option<bool>) -> Result<Core, Error> {
        let core = || self.core(exploration, assume, &Budget::default());
        on_own_stack(|| core().map_err(|fault| fault.report(&self.property.sources)))
    }

    fn core(
        &self,
        exploration: Exploration,
        assume: Option<bool>,
        budget: &Budget,
    ) -> Outcome<Core> {
        let (model, bound) = (self.model, &self.bound);
        let evaluator =
            |cautious| Evaluator::new(&bound.signature, &bound.equations, budget, cautious);
        evaluator(true).check_laws()?;
        let (forms, root) = normal(&bound.resolved.formula, bound.vocabulary.parameters().len())?;
        let mut instances = Instances::new(
            (&forms, root),
            (model, bound),
            evaluator(assume.is_some()),
            assume,
        );
        let graph = unfold::explore::explore((&forms, root), model, &mut instances, exploration)?;
        let warnings = unfold::warnings::about_labels(bound, instances.labels(), model);
        let (source, resolved) = (&self.property.sources[0], &bound.resolved);
        let mut warnings = [warnings.show(source), resolved.warnings.show(source)].concat();
        warnings.extend(unfold::warnings::about_start(model));
        let (text, names) = (source.text(), &resolved.names);
        Ok(Core::new(
            graph,
            text,
            names,
            resolved.is_extended,
            warnings,
        ))
    }
}

/// The limits on nesting and evaluation fit this stack, whatever that of the caller is.
#[expect(clippy::disallowed_methods, reason = "a panic is passed on")]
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
