//! The atoms that most formulas have: actions with literal arguments, and tests on state
//! parameters. There are no variables and no declarations.
//!
//! Whatever is accepted here means what it means in mCRL2's data language, and gives the same core
//! formula. All else is refused before the translation starts, so `mucert-data` can take over.
//!
//! | file | job |
//! |---|---|
//! | `term.rs`, `literal.rs` | expressions as they are written; the literals among them |
//! | `names.rs` | binds their names, and evaluates tests |
//! | `mod.rs` | matches labels, and runs the translator |

mod literal;
mod names;
mod term;

use crate::normal::{Atoms, FormId, Normal, PathFormulas};
use crate::{Bound, Translation, syntax::*, translate::*};
pub use literal::scalar;
use literal::{Literals, is_reserved};
use mucert_labels::shape;
use mucert_models::{LabelId, Model};
use std::{collections::HashMap, collections::HashSet, convert::Infallible};
pub use term::Term;

/// Gives the node of a test, or else that of its negation, where the states are not listed.
pub type OwnTests<'t> = &'t mut dyn FnMut(&Tree<Term>, bool) -> Outcome<Node>;

/// A formula without data.
pub struct Plain<'a> {
    parsed: Parsed<'a, Term<'a>>,
    normal: Normal<'a, PlainAtoms>,
    labels: Labels<'a>,
    /// The labels of the shapes that the formula has, by their sorted actions.
    by_actions: HashMap<Vec<String>, Vec<LabelId>>,
}

#[derive(Default)]
struct PlainAtoms;

impl Atoms for PlainAtoms {
    type Test = Node;
    type Pattern = Vec<String>;
    type Expression = Infallible;
    type Binder = Infallible;
}

impl<'a> Plain<'a> {
    /// Reads a formula and, with a model, binds its names. Without `tests`, each test is evaluated
    /// in the states of the model.
    pub fn new<P: PathFormulas>(
        text: &'a str,
        model: Option<&'a Model>,
        tests: Option<OwnTests>,
    ) -> Outcome<Self> {
        let parsed = Parsed::new(text, None)?;
        let mut names = names::Names::new(&parsed.cut_off, model, tests);
        let normal = Normal::new::<P, _>(&parsed.tree, &mut names, model)?;
        let labels = Labels::new(model, &normal.mentions)?;
        let shapes = &normal.mentions.shapes;
        let (mut by_actions, nil) = (HashMap::<_, Vec<_>>::new(), shapes.get(&vec![("nil", 0)]));
        for (id, label) in &labels.written {
            let has_nil = label.actions.iter().any(|action| action.0 == "nil");
            if let Some(span) = nil.filter(|_| has_nil) {
                return span.unsupported("actions with the name of the empty path");
            } else if let Some(&span) = shapes.get(&shape(&label.actions)) {
                let actions = names.literals.actions(&label.actions, span)?;
                by_actions.entry(actions).or_default().push(*id);
            }
        }
        Ok(Plain {
            parsed,
            normal,
            labels,
            by_actions,
        })
    }
}

impl Bound for Plain<'_> {
    fn texts(&self) -> [String; 2] {
        [self.parsed.tree.to_string(), String::new()]
    }

    fn warnings(&self) -> &Warnings {
        &self.parsed.warnings
    }

    /// Nothing is unknown, so the cautious translation is the exact one.
    fn core(&self, translation: Translation) -> Outcome<Core> {
        let mut translator = Translator {
            graph: Graph::new(&self.normal, &self.labels, translation),
            by_actions: &self.by_actions,
            known: HashMap::new(),
        };
        let root = translator.get(self.normal.root, &())?;
        // In the order of `mucert-data`, so that the same formulas stay within the limit on depth.
        let (mut stack, mut reached) = (vec![root], HashSet::from([root]));
        while let Some(id) = stack.pop() {
            translator.unfold(id)?;
            let operands = translator.graph.at(id).node.operands().iter();
            stack.extend(operands.filter(|&&operand| reached.insert(operand)));
        }
        translator.core(root, Vec::new())
    }
}

struct Translator<'a> {
    graph: Graph<'a, PlainAtoms, ()>,
    by_actions: &'a HashMap<Vec<String>, Vec<LabelId>>,
    known: HashMap<FormId, NodeId>,
}

impl<'a> Evaluate<'a, PlainAtoms, ()> for Translator<'a> {
    fn graph(&mut self) -> &mut Graph<'a, PlainAtoms, ()> {
        &mut self.graph
    }

    fn get(&mut self, form: FormId, values: &()) -> Outcome<NodeId> {
        if !self.known.contains_key(&form) {
            let (budget, span) = (self.graph.budget, self.graph.formula.forms[form].span);
            let instance = Instance::new(form, values, None);
            let node = budget.nested(span, || self.translate(&instance))?;
            self.known.insert(form, node);
        }
        Ok(self.known[&form])
    }

    fn test(&mut self, test: &Node, _: &Instance<()>) -> Outcome<Node> {
        Ok(test.clone())
    }

    fn matching(&mut self, actions: &Vec<String>, _: &Instance<()>) -> Matching {
        let ids = self.by_actions.get(actions).cloned();
        Ok((ids.unwrap_or_default(), false))
    }

    fn holds(&mut self, test: &Infallible, (): &()) -> Outcome<bool> {
        match *test {}
    }

    fn cases(&mut self, binder: &Infallible, (): &(), _: &Body<Self, ()>) -> Cases {
        match *binder {}
    }
}
