//! What the names of a formula mean in one model: its labels and its state parameters.

use super::core::Set;
use super::fault::{Cause, Outcome};
use super::functions::{is_built_in, refuse_unsupported};
use super::signature::{GIVE_DATA, Signature};
use super::syntax::{Kind, Tree};
use super::table::Table;
use super::value::{Value, read_label, read_value};
use crate::{Model, Parameter, StateId, limits};
use std::collections::{HashMap, HashSet};

pub struct Vocabulary<'a> {
    pub model: &'a Model,
    /// All labels.
    pub all: Set,
    /// The labels that are this sorted multi-action, or that have this text in quotes.
    /// Only those that the formula may name are filed.
    pub labels: Table<Vec<Value>, u32>,
    /// The actions within labels, under each of their `keys`, if the formula has their name.
    pub actions: Table<Key, Value>,
    /// For a state parameter that the formula names, its index and its values.
    parameters: HashMap<&'a str, (usize, Vec<Value>)>,
}

/// The name of an action, and perhaps one of its arguments with its position.
type Key = (String, Option<(usize, Value)>);

/// An action can fit a pattern only if it has all the keys of the pattern.
pub fn keys(action: &Value) -> Vec<Key> {
    let mut keys = Vec::new();
    if let Value::Term(term) = action {
        let arguments = term.arguments.iter().cloned().enumerate();
        let known = arguments.filter(|(_, value)| value.innermost().is_none());
        keys.extend(known.map(|argument| (term.name.clone(), Some(argument))));
        keys.push((term.name.clone(), None));
    }
    keys
}

fn add_constructors(values: &[Value], names: &mut HashSet<String>) {
    for value in values {
        if let Value::Term(term) = value {
            names.insert(term.name.clone());
            add_constructors(&term.arguments, names);
        }
    }
}

/// The places in an action where an undeclared name is a constructor: those that are only
/// matched against labels. An operator would have to guess what the name means.
fn add_terms(tree: &Tree, offsets: &mut HashSet<usize>) {
    if tree.kind != Kind::Infix {
        offsets.insert(tree.span.start);
        tree.operands.iter().for_each(|it| add_terms(it, offsets));
    }
}

impl<'a> Vocabulary<'a> {
    pub fn new(formula: &'a Tree, signature: &Signature, model: &'a Model) -> Outcome<Self> {
        let count = model.labels().len();
        let mut this = Vocabulary {
            model,
            all: Set::of(count, 0..count as u32),
            labels: Table::default(),
            actions: Table::default(),
            parameters: HashMap::new(),
        };
        let named = [formula.all(Kind::Action), formula.all(Kind::Quoted)].concat();
        let names: HashSet<_> = named.iter().map(|tree| &tree.text).collect();
        let (mut in_labels, indexed) = (HashSet::new(), !formula.all(Kind::Quantifier).is_empty());
        for (id, label) in (0..).zip(model.labels()).filter(|_| !names.is_empty()) {
            let quoted = format!("\"{}\"", label.replace('"', "\"\""));
            if names.contains(&quoted) {
                this.labels.add(vec![Value::term(&quoted, vec![])], id);
            }
            let (actions, mut is_named) = (read_label(label).unwrap_or_default(), false);
            for action in &actions {
                if let Value::Term(term) = action
                    && names.contains(&term.name)
                {
                    is_named = true;
                    add_constructors(&term.arguments, &mut in_labels);
                    let keys = keys(action).into_iter();
                    // Only a generic is looked up by argument.
                    for key in keys.filter(|key| indexed || key.1.is_none()) {
                        this.actions.add(key, action.clone());
                    }
                }
            }
            if is_named {
                this.labels.add(actions, id);
            }
        }
        let mut in_actions = HashSet::new();
        named.iter().for_each(|it| add_terms(it, &mut in_actions));
        let declarations = formula.all(Kind::Declaration);
        let variables: HashSet<_> = declarations.iter().map(|tree| &tree.text).collect();
        let names = [formula.all(Kind::Proposition), formula.all(Kind::Function)].concat();
        let in_parameters = this.find_parameters(&names)?;
        for tree in names {
            let (name, in_action) = (&tree.text, in_actions.contains(&tree.span.start));
            let declared = !signature.functions.get(name.as_str()).is_empty();
            let message = if this.index(tree).is_some() {
                if !(declared || in_action && in_labels.contains(name)) {
                    continue;
                }
                format!("`{name}` is both a state parameter and a constant: rename one")
            } else if tree.kind == Kind::Proposition {
                let advice = format!("for an action write `<{name}>true`, for data `val({name})`");
                format!(
                    "`{name}` is not bound by `mu` or `nu`, and is no state parameter: {advice}"
                )
            } else if declared || is_built_in(tree) {
                continue;
            } else if variables.contains(name)
                && !(in_labels.contains(name) || in_parameters.contains(name))
            {
                format!("`{name}` is out of scope here: move its binder outwards, or add brackets")
            } else {
                refuse_unsupported(tree)?;
                if in_action || in_parameters.contains(name) {
                    continue;
                }
                format!("`{name}` is not declared, nor a state parameter or its value: {GIVE_DATA}")
            };
            return tree.span.invalid(message);
        }
        Ok(this)
    }

    /// Reads the state parameters among `names`. Returns the constructors in their values.
    fn find_parameters(&mut self, names: &[&'a Tree]) -> Outcome<HashSet<String>> {
        let constants = names.iter().filter(|tree| tree.operands.is_empty());
        let named: HashMap<_, _> = constants.map(|&tree| (&tree.text, tree)).collect();
        let mut constructors = HashSet::new();
        for (index, Parameter { name, sort, values }) in self.model.parameters().iter().enumerate()
        {
            let Some(tree) = named.get(name) else {
                continue;
            };
            let read = |text: &String| match (sort.as_str(), text.as_str()) {
                ("Bool", "T" | "F") => Value::Bool(text == "T"),
                _ => read_value(text),
            };
            let values: Vec<_> = values.iter().map(read).collect();
            add_constructors(&values, &mut constructors);
            if values.is_empty() {
                let message = format!("the model does not list the values of `{name}`");
                return tree.span.invalid(message);
            }
            self.parameters.insert(name, (index, values));
        }
        Ok(constructors)
    }

    /// The index of a state parameter, if the tree is one.
    pub fn index(&self, tree: &Tree) -> Option<usize> {
        let is_name = matches!(tree.kind, Kind::Proposition | Kind::Function);
        let (index, _) = self.parameters.get(tree.text.as_str())?;
        (is_name && tree.operands.is_empty()).then_some(*index)
    }

    /// The value in a state, if the tree is a state parameter.
    pub fn parameter(&self, tree: &Tree, state: StateId) -> Outcome<Option<Value>> {
        let Some(index) = self.index(tree) else {
            return Ok(None);
        };
        let which = self.model.value(state, index);
        let value = &self.parameters[tree.text.as_str()].1[which];
        if value.size() as u64 > limits::VALUE_SIZE.most() {
            let text = &self.model.parameters()[index].values[which];
            let what = "lists, sets, bags, reals and very large values are not supported";
            let message = format!("`{tree}` has the value `{text}`: {what}");
            return tree.span.fail(Cause::Unsupported, message);
        }
        Ok(Some(value.clone()))
    }
}
