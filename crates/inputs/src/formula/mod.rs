//! Properties: from text to the core formula. `docs/certificate-format.md` specifies each
//! step, because the result is part of the certificate format.
//!
//! In reading order:
//!
//! | file | job |
//! |---|---|
//! | `core.rs` | the result |
//! | `fault.rs`, `lexer.rs`, `syntax.rs`, `parser.rs`, `primary.rs` | text → syntax tree → canonical text |
//! | `normal.rs` | syntax tree → positive normal form, nesting depths |
//! | `instance.rs`, `explore.rs` | positive normal form → core formula |
//! | `value.rs`, `vocabulary.rs` | the model's labels and state parameters |
//! | `evaluate.rs` | action formulas and data expressions |
//! | `declarations.rs`, `signature.rs`, `sorts.rs`, `functions.rs`, `equations.rs` | what `--data` declares |
//! | `domain.rs` | quantifiers, and why they are exact on infinite sorts |
//! | `table.rs`, `warnings.rs` | a container; warnings, on which no verdict depends |

mod core;
mod declarations;
mod domain;
mod equations;
mod evaluate;
mod explore;
mod fault;
mod functions;
mod instance;
mod lexer;
mod normal;
mod parser;
mod primary;
mod signature;
mod sorts;
mod syntax;
mod table;
mod value;
mod vocabulary;
mod warnings;

pub use self::core::{Core, Node, NodeId, Set};
pub use explore::Exploration;

use crate::{Error, ErrorKind, Model, Source, limits};
use declarations::Declarations;
use evaluate::Evaluator;
use explore::Explorer;
use fault::{Fault, Outcome};
use instance::Instances;
use normal::Normal;
use signature::Signature;
use syntax::{Kind, Tree};
use vocabulary::Vocabulary;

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
    tree: Tree,
    declarations: Declarations,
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
        let report = |fault: Fault| fault.report(&sources);
        let (tree, declarations, warnings) = declarations::parse(formula, data).map_err(report)?;
        let signature = Signature::new(&declarations, tree.span).map_err(report)?;
        for variable in tree.all(Kind::Declaration) {
            let (sort, span) = (signature.sort(variable), variable.operands[0].span);
            signature.supported(sort, span).map_err(report)?;
        }
        Normal::new(&tree).map_err(report)?;
        let lines = declarations.needed.keys().map(|(_, text)| text);
        Ok(Property {
            texts: [tree.to_string(), syntax::join(lines, "\n")],
            warnings: warnings.show(&sources[0]),
            sources,
            tree,
            declarations,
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
        let core = || self.core(model, exploration);
        on_own_stack(|| core().map_err(|fault| fault.report(&self.sources)))
    }

    fn core(&self, model: &Model, exploration: Exploration) -> Outcome<Core> {
        let normal = Normal::new(&self.tree)?;
        let signature = Signature::new(&self.declarations, self.tree.span)?;
        let vocabulary = Vocabulary::new(&self.tree, &signature, model)?;
        let evaluator = Evaluator::new(&signature, &vocabulary);
        let instances = Instances::new(&normal.forms, normal.root, evaluator);
        let mut explorer = Explorer::new(instances, exploration);
        let root = explorer.run(normal.root)?;
        let (nodes, origins) = explorer.finish(root);
        let warnings = warnings::absent_actions(&self.tree, &explorer.instances.evaluator);
        Ok(Core {
            nodes,
            origins,
            text: self.sources[0].text().to_owned(),
            warnings: warnings.show(&self.sources[0]),
        })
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
