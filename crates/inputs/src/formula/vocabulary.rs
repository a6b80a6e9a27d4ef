//! What the names of a formula mean in one model: its labels and its state parameters.

use super::core::Set;
use super::domain::unifiable;
use super::evaluate::{Evaluator, Truth};
use super::fault::{Cause, Outcome};
use super::functions::{BUILT_IN, refuse_unsupported};
use super::signature::{GIVE_DATA, Signature};
use super::syntax::{Kind, Tree};
use super::value::{Environment, Value, read_label, read_value};
use crate::{Model, StateId, limits};
use std::collections::{HashMap, HashSet};

pub struct Vocabulary<'a> {
    pub model: &'a Model,
    /// All labels.
    pub all: Set,
    /// The labels that are this sorted multi-action, if the formula names all its actions.
    terms: HashMap<Vec<Value>, Vec<u32>>,
    /// The label with this text, if the formula quotes it.
    quoted: HashMap<String, Vec<u32>>,
    /// The actions within labels, under each of their `keys`, if the formula has their name.
    actions: HashMap<Key, Vec<Value>>,
    /// For a state parameter that the formula names, its index and its values.
    parameters: HashMap<&'a str, (usize, Vec<Value>)>,
}

/// The name of an action, and perhaps one of its arguments with its position.
type Key = (String, Option<(usize, Value)>);

/// An action can fit a pattern only if it has all the keys of the pattern.
fn keys(action: &Value) -> Vec<Key> {
    let Value::Term(term) = action else {
        return Vec::new();
    };
    let arguments = term.arguments.iter().cloned().enumerate();
    let known = arguments.filter(|(_, value)| value.innermost().is_none());
    known
        .map(Some)
        .chain([None])
        .map(|argument| (term.name.clone(), argument))
        .collect()
}

pub fn unquote(tree: &Tree) -> String {
    tree.text[1..tree.text.len() - 1].replace("\"\"", "\"")
}

impl<'a> Vocabulary<'a> {
    pub fn new(formula: &'a Tree, signature: &Signature, model: &'a Model) -> Outcome<Self> {
        let labels = model.labels();
        let quoted = formula.all(Kind::Quoted).into_iter();
        let mut this = Vocabulary {
            model,
            all: Set::of(labels.len(), 0..labels.len() as u32),
            terms: HashMap::new(),
            quoted: quoted.map(|tree| (unquote(tree), Vec::new())).collect(),
            actions: HashMap::new(),
            parameters: HashMap::new(),
        };
        let names: HashSet<_> = formula
            .all(Kind::Action)
            .iter()
            .map(|tree| &tree.text)
            .collect();
        let named =
            |action: &&Value| matches!(action, Value::Term(term) if names.contains(&term.name));
        let indexed = !formula.all(Kind::Quantifier).is_empty();
        for (id, label) in (0..).zip(labels) {
            this.quoted
                .get_mut(label)
                .into_iter()
                .for_each(|ids| ids.push(id));
            let Some(actions) = read_label(label) else {
                continue;
            };
            for action in actions.iter().filter(named) {
                for key in keys(action)
                    .into_iter()
                    .filter(|key| indexed || key.1.is_none())
                {
                    this.actions.entry(key).or_default().push(action.clone());
                }
            }
            if actions.iter().all(|action| named(&action)) {
                this.terms.entry(actions).or_default().push(id);
            }
        }
        this.resolve(formula, signature)?;
        Ok(this)
    }

    /// Finds the state parameters of a formula, and checks that its other names mean something.
    fn resolve(&mut self, formula: &'a Tree, signature: &Signature) -> Outcome<()> {
        let names = [formula.all(Kind::Proposition), formula.all(Kind::Function)].concat();
        let parameters = self.model.parameters();
        let indexes: HashMap<_, _> = parameters.iter().map(|p| &p.name).zip(0..).collect();
        let mut constants = HashSet::new();
        for tree in names.iter().filter(|tree| tree.operands.is_empty()) {
            let name = tree.text.as_str();
            let Some(&index) = indexes.get(&tree.text) else {
                continue;
            };
            if signature.functions.contains_key(name) {
                return tree.span.invalid(format!(
                    "`{name}` is both declared and a state parameter: rename one"
                ));
            }
            self.parameters.entry(name).or_insert_with(|| {
                let parameter: &crate::Parameter = &parameters[index];
                let read = |text: &String| match (parameter.sort.as_str(), text.as_str()) {
                    ("Bool", "T" | "F") => Value::Bool(text == "T"),
                    _ => read_value(text),
                };
                let values: Vec<_> = parameter.values.iter().map(read).collect();
                values
                    .iter()
                    .for_each(|value| constructors(value, &mut constants));
                (index, values)
            });
        }
        let in_actions = formula
            .all(Kind::Action)
            .into_iter()
            .flat_map(|action| action.all(Kind::Function));
        let in_actions: HashSet<_> = in_actions.map(|tree| tree.span.start).collect();
        for tree in names {
            let name = tree.text.as_str();
            let parameter = self.index(tree).is_some();
            let declared = signature.functions.contains_key(name);
            if tree.kind == Kind::Proposition && !parameter {
                return tree.span.invalid(format!(
                    "`{name}` is neither bound by `mu` or `nu` nor a state parameter of the model: \
                     for an action write `<{name}>true`, for data `val({name})`"
                ));
            }
            let built_in = BUILT_IN.contains(&name) && !tree.operands.is_empty();
            let constant = constants.contains(name) || in_actions.contains(&tree.span.start);
            if !(parameter || declared || built_in || constant) {
                refuse_unsupported(tree)?;
                return tree.span.invalid(format!(
                    "`{name}` is not declared, and is no state parameter or value of one: {GIVE_DATA}"
                ));
            }
        }
        Ok(())
    }

    /// The index of a state parameter, if the tree is one.
    pub fn index(&self, tree: &Tree) -> Option<usize> {
        let is_name = matches!(tree.kind, Kind::Proposition | Kind::Function);
        let found = self.parameters.get(tree.text.as_str());
        found
            .filter(|_| is_name && tree.operands.is_empty())
            .map(|found| found.0)
    }

    /// The value in a state, if the tree is a state parameter.
    pub fn parameter(&self, tree: &Tree, state: StateId) -> Outcome<Option<Value>> {
        let Some(index) = self.index(tree) else {
            return Ok(None);
        };
        let values = &self.parameters[tree.text.as_str()].1;
        let (parameter, value) = (
            &self.model.parameters()[index],
            self.model.value(state, index),
        );
        if limits::VALUE_SIZE
            .check(values[value].size() as u64)
            .is_err()
        {
            let message = format!(
                "`{tree}` of sort {} has the value `{}`: lists, sets, bags, reals \
                 and very large values are not supported",
                parameter.sort, parameter.values[value]
            );
            return tree.span.fail(Cause::Unsupported, message);
        }
        Ok(Some(values[value].clone()))
    }

    /// Whether the model has the quoted label, or all the names of the multi-action.
    pub fn knows(&self, tree: &Tree) -> bool {
        let known = |action: &Tree| self.actions.contains_key(&(action.text.clone(), None));
        match tree.kind {
            Kind::Quoted => !self.quoted[&unquote(tree)].is_empty(),
            _ => tree.operands.iter().all(known),
        }
    }
}

fn constructors(value: &Value, names: &mut HashSet<String>) {
    if let Value::Term(term) = value {
        names.insert(term.name.clone());
        term.arguments
            .iter()
            .for_each(|value| constructors(value, names));
    }
}

impl<'a> Evaluator<'a> {
    /// The labels that a multi-action or a quoted label matches.
    pub fn labels(&mut self, tree: &'a Tree, environment: &Environment) -> Outcome<Truth> {
        let vocabulary = self.vocabulary;
        let mut actions = Vec::new();
        for action in &tree.operands {
            actions.push(Value::term(
                &action.text,
                self.values(&action.operands, environment)?,
            ));
        }
        let mut fits = false;
        // With a generic in it, it matches no label: the values for which it might are logged.
        if let Some(pattern) = actions.iter().find(|action| action.innermost().is_some()) {
            let lists = keys(pattern)
                .into_iter()
                .map(|key| vocabulary.actions.get(&key));
            let shortest = lists.min_by_key(|list| list.map(Vec::len)).flatten();
            for action in shortest.into_iter().flatten() {
                self.spend(tree.span, pattern.size())?;
                fits |= unifiable(pattern, action, &mut None);
                self.equal(pattern, action, tree)?;
            }
        }
        actions.sort();
        let ids = match tree.kind {
            Kind::Quoted => vocabulary.quoted.get(&unquote(tree)),
            _ => vocabulary.terms.get(&actions),
        };
        *self.fitted.entry(tree.span.start).or_default() |= fits || ids.is_some();
        let size = vocabulary.model.labels().len();
        Ok(ids.map_or(Truth::Always(false), |ids| {
            self.normal(Set::of(size, ids.iter().copied()))
        }))
    }
}
