//! Binds the names in the atoms and binders of a formula.

use super::expression::Resolver;
use crate::evaluate::{Binding, Expression};
use crate::syntax::{Data, Outcome, Shape, Span, Tree, Typed};
use mucert_formulas::normal::{self, Actions, At, Atoms, Meaning, Scope, Step};
use std::collections::HashMap;
use std::sync::Arc;

/// The atoms and binders of the data language.
#[derive(Default)]
pub struct DataAtoms;

impl Atoms for DataAtoms {
    type Test = Test;
    type Pattern = Arc<Label>;
    type Expression = Arc<Expression>;
    type Binder = Binding;
}

/// Whether an expression is wanted as it stands or negated, and the expression.
pub type Test = (bool, Arc<Expression>);

/// A multi-action.
pub struct Label {
    pub actions: Vec<(Arc<str>, Vec<Expression>)>,
    pub span: Span,
}

impl Label {
    pub fn shape(&self) -> Shape<'_> {
        let actions = self.actions.iter().map(|(name, all)| (&**name, all));
        mucert_labels::shape(&Vec::from_iter(actions))
    }
}

/// What is bound in one formula so far.
pub struct Binder<'a, 'r> {
    pub data: Resolver<'a, 'r>,
    pub labels: HashMap<Span, Arc<Label>>,
    /// By their places, as `<->` meets each twice.
    expressions: HashMap<Span, Arc<Expression>>,
    bindings: HashMap<Span, Binding>,
}

impl<'a, 'r> Binder<'a, 'r> {
    pub fn new(data: Resolver<'a, 'r>) -> Self {
        Binder {
            data,
            labels: HashMap::new(),
            expressions: HashMap::new(),
            bindings: HashMap::new(),
        }
    }
}

impl<'a> normal::Resolver<'a, Data<'a>, DataAtoms> for Binder<'a, '_> {
    fn scope(&mut self) -> &mut Scope<'a> {
        &mut self.data.scope
    }

    fn test(&mut self, test: &Tree<Data<'a>>, positive: bool) -> Outcome<Test> {
        Ok((positive, self.expression(test)?))
    }

    fn proposition(&mut self, name: &'a str, at: At) -> Outcome<Test> {
        Ok((at.positive, self.data.proposition(name, at.span).into()))
    }

    fn actions(&mut self, all: &Actions<'a, '_, Data<'a>>, span: Span) -> Outcome<Step<DataAtoms>> {
        let mut actions = Vec::new();
        for (name, arguments) in all {
            let arguments = self.data.all(arguments, true)?;
            if all.len() == 1 && self.data.is_test(name, &arguments, span) {
                self.data.mentions.tests.push(name);
                let test = self.data.name(name, arguments, false, span)?;
                return Ok(Step::Test(test.into()));
            }
            actions.push((Arc::from(*name), arguments));
        }
        let label = Arc::new(Label { actions, span });
        self.labels.insert(span, label.clone());
        Ok(Step::Actions(span, label))
    }

    fn nil(&mut self, span: Span) -> Outcome<()> {
        self.data.nil(span);
        Ok(())
    }

    fn expression(&mut self, tree: &Tree<Data<'a>>) -> Outcome<Arc<Expression>> {
        if !self.expressions.contains_key(&tree.span) {
            let expression = self.data.resolve(tree, false)?;
            self.expressions.insert(tree.span, expression.into());
        }
        Ok(self.expressions[&tree.span].clone())
    }

    fn bind(&mut self, typed: &Typed<'a>) -> Outcome<Binding> {
        match self.bindings.get(&typed.span) {
            Some(known) => {
                (self.data.scope).enter(typed.name, Meaning::Data(known.variable.0), typed.span)?
            }
            None => _ = self.bindings.insert(typed.span, self.data.bind(typed)?),
        }
        Ok(self.bindings[&typed.span].clone())
    }
}
