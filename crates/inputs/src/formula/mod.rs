//! Properties: from text to the core formula. `docs/core-formula.md` specifies each step,
//! because the result is part of the certificate format.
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
//! | `declarations.rs`, `signature.rs`, `sorts.rs`, `functions.rs` | what `--data` declares |
//! | `domain.rs` | quantifiers, and why they are exact on infinite sorts |
//! | `warnings.rs` | warnings, on which no verdict depends |

mod core;
mod declarations;
mod domain;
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
mod value;
mod vocabulary;
mod warnings;

pub use self::core::{Core, Node, NodeId, Set};

use crate::{Error, ErrorKind, Model, Source, StateId, limits};
use declarations::Declarations;
use evaluate::Evaluator;
use explore::Explorer;
use fault::{Cause, Outcome};
use instance::Instances;
use normal::Normal;
use signature::Signature;
use std::collections::HashMap;
use syntax::{Kind, Tree};
use vocabulary::Vocabulary;

/// A formula, with the data declarations that it needs.
///
/// ```
/// use mucert_inputs::{Model, Source, formula::Property};
///
/// let formula = Source::new("live.mcf", "∀ d: D. ([true*] ⟨get(d)⟩ true) % always enabled");
/// let data = Source::new("spec.mcrl2", "sort D = struct d1; Unused = List(D);");
/// let property = Property::parse(&formula, Some(&data))?;
/// assert_eq!(property.formula(), "forall d: D. [true*]<get(d)>true");
/// assert_eq!(property.declarations(), "sort D = struct d1;");
///
/// let model = Model::read("m.aut", "des (0,1,1)\n(0,\"get(d1)\",0)".as_bytes())?;
/// let core = property.instantiate(&model, false)?;
/// assert!(core.warnings().is_empty());
/// # Ok::<(), mucert_inputs::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Property {
    sources: [Source; 2],
    tree: Tree,
    declarations: Declarations,
    formula_text: String,
    declarations_text: String,
    warnings: Vec<String>,
}

impl Property {
    /// Reads an `.mcf` formula, with the mCRL2 specification that declares its data.
    pub fn parse(formula: &Source, data: Option<&Source>) -> Result<Property, Error> {
        let sources = [
            formula.clone(),
            data.cloned().unwrap_or(Source::new("", "")),
        ];
        for source in &sources {
            limits::FORMULA_SIZE.check(source.text().len() as u64)?;
        }
        translate(&sources, || {
            let (tree, declarations, parser) =
                declarations::parse(formula.text(), sources[1].text())?;
            let signature = Signature::new(&declarations, tree.span)?;
            for variable in tree.all(Kind::Declaration) {
                signature.supported(signature.sort(variable), variable.operands[0].span)?;
            }
            Normal::new(&tree)?;
            let formula_text = tree.to_string();
            tree.span.within(limits::FORMULA_SIZE, formula_text.len())?;
            Ok(Property {
                sources: sources.clone(),
                formula_text,
                declarations_text: syntax::join(declarations.needed.keys().map(|key| &key.1), "\n"),
                warnings: parser.warnings.show(formula),
                tree,
                declarations,
            })
        })
    }

    /// The formula as it was read, on one line. Two formulas that differ only in comments,
    /// spacing, redundant brackets or the spelling of symbols have the same text.
    pub fn formula(&self) -> &str {
        &self.formula_text
    }

    /// The declarations that the formula needs, a section a line; empty if there are none.
    /// Parsing [`formula`](Self::formula) with these gives the same property again.
    pub fn declarations(&self) -> &str {
        &self.declarations_text
    }

    /// Warnings about how the formula was read, ready to print.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The core formula for a model. It is equivalent to the property in the initial state
    /// or, with `all_states`, in every state.
    pub fn instantiate(&self, model: &Model, all_states: bool) -> Result<Core, Error> {
        translate(&self.sources, || {
            let normal = Normal::new(&self.tree)?;
            let signature = Signature::new(&self.declarations, self.tree.span)?;
            let vocabulary = Vocabulary::new(&self.tree, &signature, model)?;
            let explore = |guided, starts| {
                let evaluator = Evaluator {
                    declarations: &self.declarations,
                    signature: &signature,
                    vocabulary: &vocabulary,
                    state: StateId(0),
                    domains: Vec::new(),
                    grown: Vec::new(),
                    enumerated: HashMap::new(),
                    fitted: HashMap::new(),
                    rewriting: None,
                    steps: 0,
                    depth: 0,
                };
                let instances = Instances::new(&normal.forms, normal.root, evaluator);
                let mut explorer = Explorer::new(instances, guided);
                let root = explorer.run(normal.root, starts)?;
                let (nodes, origins) = explorer.finish(root);
                let warnings = warnings::absent_actions(&self.tree, &explorer.instances.evaluator);
                Outcome::Ok(Core {
                    nodes,
                    root: NodeId(0),
                    origins,
                    text: self.sources[0].text().to_owned(),
                    warnings: warnings.show(&self.sources[0]),
                })
            };
            let initial = model.initial().0;
            match explore(false, 0..1) {
                Err(fault) if fault.cause != Cause::Unknown => Err(fault),
                Err(_) if all_states => explore(true, 0..model.state_count() as u32),
                Err(_) => explore(true, initial..initial + 1),
                core => core,
            }
        })
    }
}

/// Runs `work` on a stack of its own, which the limits on nesting and evaluation are set to fit.
fn translate<T: Send>(
    sources: &[Source; 2],
    work: impl FnOnce() -> Outcome<T> + Send,
) -> Result<T, Error> {
    let joined = std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(64 << 20);
        thread.spawn_scoped(scope, work).map(|thread| thread.join())
    });
    let no_stack = |error| {
        Error::new(
            ErrorKind::Limit,
            format!("no stack for the formula: {error}"),
        )
    };
    let outcome = joined
        .map_err(no_stack)?
        .unwrap_or_else(|panic| std::panic::resume_unwind(panic));
    outcome.map_err(|fault| {
        let kind = match fault.cause {
            Cause::Invalid => ErrorKind::Invalid,
            Cause::Unsupported | Cause::Unknown => ErrorKind::Unsupported,
            Cause::Limit => ErrorKind::Limit,
        };
        let source = &sources[usize::from(fault.span.in_data)];
        Error::at(kind, source.place(fault.span.start), fault.message)
    })
}
