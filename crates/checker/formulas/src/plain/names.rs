//! Binds the names in actions and tests. A test has no variables, so it is evaluated at once.

use super::*;
use crate::normal::{Actions, At, Resolver, Scope, Step};
use mucert_labels::Reader;
use mucert_models::Role;

#[derive(Default)]
pub struct Names<'a, 't> {
    scope: Scope<'a>,
    model: Option<&'a Model>,
    /// The index of each state parameter.
    parameters: HashMap<&'a str, usize>,
    /// By that index, the values of each one that a test has named.
    values: HashMap<usize, Vec<(Scalar, i64)>>,
    /// The number of each constant among these values.
    constants: HashMap<String, i64>,
    pub literals: Literals,
    sets: Sets,
    tests: Option<OwnTests<'t>>,
}

impl<'a, 't> Names<'a, 't> {
    pub fn new(
        cut_off: &CutOff<'a>,
        model: Option<&'a Model>,
        tests: Option<OwnTests<'t>>,
    ) -> Self {
        let parameters = model.map_or(&[][..], Model::parameters).iter();
        Names {
            scope: Scope::new(cut_off),
            model,
            tests,
            parameters: parameters.map(|own| &*own.name).zip(0..).collect(),
            ..Names::default()
        }
    }

    /// The state parameters in an expression. It fails on a name whose binder ended early.
    fn parameters_in(&self, tree: &Tree<Term>) -> Outcome<Vec<usize>> {
        let mut found = Vec::new();
        for name in Reader::new(&tree.to_string()).names() {
            self.scope.lookup(name, tree.span)?;
            tree.span.look_up(self.model, Role::Parameter, name)?;
            found.extend(self.parameters.get(name).filter(|_| scalar(name).is_none()));
        }
        Ok(found)
    }

    fn read_values(&mut self, model: &Model, index: usize, span: Span) -> Outcome<()> {
        let (parameter, mut values) = (&model.parameters()[index], Vec::new());
        for text in &parameter.values {
            let literal = match (&*parameter.sort, &**text) {
                ("Bool", "T" | "F") => (text == "T").to_string(),
                _ => self.literals.value(text, span)?,
            };
            let (own, next) = (scalar(&literal), self.constants.len() as i64);
            let constant = || *self.constants.entry(literal).or_insert(next);
            values.push(own.unwrap_or_else(|| (Scalar::Constant, constant())));
        }
        self.values.insert(index, values);
        Ok(())
    }

    /// A constant must be a value of a state parameter that was named, lest it be a misspelling.
    fn column(&mut self, model: &'a Model, tree: &Tree<Term>) -> Outcome<Column<'a>> {
        let column = match &*tree.kind {
            Term::Operation(operation, all) => {
                let operands = all.iter().map(|operand| self.column(model, operand));
                Column::apply(*operation, operands.collect::<Outcome<_>>()?)
            }
            Term::Word(word, _) if let Some(value) = scalar(word) => Some(Column::constant(value)),
            Term::Word(_, arguments) => match self.parameters_in(tree)?[..] {
                [] => {
                    let literal = self.literals.value(&tree.to_string(), tree.span)?;
                    let number = self.constants.get(&literal);
                    number.map(|&number| Column::constant((Scalar::Constant, number)))
                }
                [own] if arguments.is_empty() => {
                    Column::table(&self.values[&own], model.column(own))
                }
                _ => None,
            },
        };
        tree.span.supported(column, tree)
    }
}

impl<'a> Resolver<'a, Term<'a>, PlainAtoms> for Names<'a, '_> {
    fn scope(&mut self) -> &mut Scope<'a> {
        &mut self.scope
    }

    fn test(&mut self, test: &Tree<Term<'a>>, positive: bool) -> Outcome<Node> {
        let (span, parameters) = (test.span, self.parameters_in(test)?);
        if let Some(own) = &mut self.tests {
            return own(test, positive);
        }
        // Without a model nothing is translated, so any node will do.
        let Some(model) = self.model else {
            return Ok(Node::And(Vec::new()));
        };
        for index in parameters {
            if !self.values.contains_key(&index) {
                self.read_values(model, index, span)?;
            }
        }
        let column = self.column(model, test)?;
        match column.equals(positive, model.state_count()) {
            Some(holds) => self.sets.test(&holds, span),
            None => span.unsupported("tests that overflow, or are not Boolean,"),
        }
    }

    fn proposition(&mut self, name: &'a str, at: At) -> Outcome<Node> {
        let test = Tree::new(Term::Word(name, Vec::new()), at.span);
        self.test(&test, at.positive)
    }

    fn actions(
        &mut self,
        all: &Actions<'a, '_, Term<'a>>,
        span: Span,
    ) -> Outcome<Step<PlainAtoms>> {
        for (name, arguments) in all {
            self.scope.lookup(name, span)?;
            for argument in *arguments {
                if *name == "if" || !self.parameters_in(argument)?.is_empty() {
                    return span.unsupported("`if` and state parameters in actions");
                }
            }
        }
        Ok(Step::Actions(span, self.literals.actions(all, span)?))
    }

    fn bare_call(&self, name: &str, span: Span) -> Outcome<()> {
        span.supported((!is_reserved(name)).then_some(()), name)
    }

    fn nil(&mut self, span: Span) -> Outcome<()> {
        if (self.model).is_some_and(|model| model.meaning(Role::Action, "nil").is_some()) {
            return span.unsupported("transitions with the name of the empty path");
        }
        self.scope.lookup("nil", span).map(drop)
    }

    fn expression(&mut self, expression: &Tree<Term<'a>>) -> Outcome<Infallible> {
        expression.span.unsupported("tests within action formulas")
    }

    fn bind(&mut self, variable: &Infallible) -> Outcome<Infallible> {
        match *variable {}
    }
}
