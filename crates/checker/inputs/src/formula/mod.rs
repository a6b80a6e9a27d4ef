//! Properties: from text to the core formula, by whichever atoms the text needs.
//!
//! A formula is read by `mucert-formulas` alone if that can. Only the rest goes to `mucert-data`.

#[cfg(feature = "data")]
pub use mucert_data::{number_values, syntax};
pub use mucert_formulas::{Core, Exploration, Node, NodeId, PathOperator, Product, Set};
pub use mucert_formulas::{on_own_stack, translate::is_like};

#[cfg(not(feature = "linear"))]
mod ctl_only;

use crate::{Error, ErrorKind, Model, Player, Source};
#[cfg(not(feature = "linear"))]
use ctl_only::Paths;
use mucert_formulas::syntax::*;
use mucert_formulas::{Bound, Budget, Plain, Translation};
#[cfg(feature = "linear")]
use mucert_linear::WithPaths as Paths;
use mucert_text::limits::FORMULA_SIZE;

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

/// A property whose names are bound for one model.
pub struct BoundProperty<'a> {
    /// Its texts were printed from `bound`.
    property: Property,
    model: &'a Model,
    exploration: Exploration,
    bound: Box<dyn Bound + 'a>,
}

/// Reads a formula and its specification. `is_guided` says that the model will guide its exploration.
fn read<'a>(
    sources: &'a [Source; 2],
    model: Option<&'a Model>,
    is_guided: bool,
) -> Result<Box<dyn Bound + 'a>, Error> {
    let texts = sources.each_ref().map(Source::text);
    FORMULA_SIZE.check(texts[0].len().max(texts[1].len()) as u64)?;
    let plain = match texts {
        _ if is_guided => Span::default().unsupported("guided explorations"),
        [formula, ""] => Plain::new::<Paths>(formula, model, None),
        _ => Span::default().unsupported("declarations"),
    };
    let bound: Outcome<Box<dyn Bound>> = match plain {
        Ok(plain) => Ok(Box::new(plain)),
        #[cfg(feature = "data")]
        Err(_) => {
            mucert_data::WithData::new::<Paths>(texts, model).map(|bound| Box::new(bound) as _)
        }
        #[cfg(not(feature = "data"))]
        Err(mut fault) => {
            if std::mem::replace(&mut fault.cause, Cause::Limit) != Cause::Limit {
                fault.message += &format!("; {}", Error::without_feature("data"));
            }
            Err(fault)
        }
    };
    bound.map_err(|fault| fault.report(sources))
}

impl Property {
    /// Reads an `.mcf` formula, with the mCRL2 specification that declares its data.
    pub fn parse(formula: &Source, data: Option<&Source>) -> Result<Property, Error> {
        let sources = [
            formula.clone(),
            data.cloned().unwrap_or(Source::new("", "")),
        ];
        on_own_stack(|| Property::of(&*read(&sources, None, false)?, &sources, None))
    }

    /// Binds its names for a model. The result is both what is printed and what is translated.
    pub fn bind<'a>(
        &'a self,
        model: &'a Model,
        exploration: Exploration,
    ) -> Result<BoundProperty<'a>, Error> {
        let is_guided = matches!(exploration, Exploration::Guided { .. });
        on_own_stack(|| {
            let bound = read(&self.sources, Some(model), is_guided)?;
            let property = Property::of(&*bound, &self.sources, Some(model))?;
            Ok(BoundProperty {
                property,
                model,
                exploration,
                bound,
            })
        })
    }

    /// [Binds](Self::bind) the property, and gives its exact [core formula](BoundProperty::instantiate).
    pub fn instantiate(&self, model: &Model, exploration: Exploration) -> Result<Core, Error> {
        self.bind(model, exploration)?.instantiate(None)
    }

    /// The same property, with the declarations that the labels and state parameters of a model
    /// need too. This is what a certificate about that model states.
    pub fn for_model(&self, model: &Model) -> Result<Property, Error> {
        match self
            .sources
            .iter()
            .any(|source| source.text().contains(';'))
        {
            true => Ok(self.bind(model, Exploration::PLAIN)?.property),
            false => Ok(self.clone()),
        }
    }

    /// Refuses a property whose canonical text does not read back as itself. That text is all that
    /// an auditor sees, and a certificate stores. It may also be longer, and must fit the limits.
    fn of(bound: &dyn Bound, sources: &[Source; 2], model: Option<&Model>) -> Result<Self, Error> {
        let (name, texts) = ("the property as a certificate stores it", bound.texts());
        let stored = texts.each_ref().map(|text| Source::new(name, text));
        // Only the choice of declarations depends on the model.
        if read(&stored, model.filter(|_| !texts[1].is_empty()), false)?.texts() != texts {
            let message = format!("{name} reads back as another: simplify its declarations");
            return Err(Error::new(ErrorKind::Unsupported, message));
        }
        Ok(Property {
            sources: sources.clone(),
            texts,
            warnings: show_warnings(bound.warnings(), &sources[0]),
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

    /// The formula's file and the data specification, which its errors point into.
    pub fn sources(&self) -> &[Source; 2] {
        &self.sources
    }

    /// Warnings about how the formula was read, ready to print.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}

impl BoundProperty<'_> {
    /// The property with all the declarations that its translation uses.
    pub fn property(&self) -> &Property {
        &self.property
    }

    /// The core formula. It is equivalent to the property in every state or, if the exploration
    /// is guided, in those that it starts from.
    ///
    /// With a player it is *cautious*: whatever has no known value counts against that player.
    /// Where that player wins its game, they win that of the property; elsewhere it tells nothing.
    pub fn instantiate(&self, against: Option<Player>) -> Result<Core, Error> {
        let (sources, model, exploration) = (&self.property.sources, self.model, self.exploration);
        on_own_stack(|| {
            let (source, budget) = (&sources[0], &Budget::default());
            let core = self.bound.core(Translation {
                source,
                model,
                budget,
                exploration,
                against,
            });
            core.map_err(|fault| fault.report(sources))
        })
    }
}
