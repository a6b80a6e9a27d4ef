//! The formulas that would not mean of the model what they mean in TLA+.
//!
//! One function may be written as a list in one parameter and as a set of entries in another, and a
//! formula would take those for different. It also cannot read a variable that an `ALIAS` hides.

use anyhow::{Result, bail};
use mucert_vocabulary::formula::syntax::{Data, Operator};
use mucert_vocabulary::formula::{self, Action, Node, State, Visit};
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet, HashSet};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Form {
    List,
    Entries,
    /// A function that a formula can apply.
    Function,
}

/// How a parameter has some function on numbers written.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Shape {
    pub keys: usize,
    pub is_tuple: bool,
    pub form: Form,
    /// Whether it is the whole value.
    pub is_top: bool,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Pitfalls {
    /// The variables that the model lacks.
    pub hidden: Vec<String>,
    /// By parameter.
    pub shapes: BTreeMap<String, BTreeSet<Shape>>,
    /// Those in the arguments of each action.
    pub arguments: BTreeMap<String, BTreeSet<Shape>>,
}

/// Whether some function may be in both, and then is never written alike.
fn disagree(left: &[Shape], right: &[Shape]) -> bool {
    let forms = |shapes: &[Shape], like: &Shape| {
        let alike = |shape: &&Shape| (shape.keys, shape.is_tuple) == (like.keys, like.is_tuple);
        BTreeSet::from_iter(shapes.iter().filter(alike).map(|shape| shape.form))
    };
    left.iter().any(|shape| {
        let others = forms(right, shape);
        !others.is_empty() && forms(left, shape).is_disjoint(&others)
    })
}

fn in_two_forms(one: &str, other: &str) -> String {
    format!(
        "`{one}` and `{other}` have their tuples in different forms, so equal ones \
         would count as different: compare their parts"
    )
}

/// What a formula does with the value of a name.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Usage {
    /// `#x`.
    Counted,
    /// `x(…)` or `x . …`.
    Applied,
    /// `… in x`, or `head(x)` and the like.
    Searched,
    /// `x in …`.
    Sought {
        among_sets: bool,
    },
    Whole,
}

/// The names that a node has at its top.
fn names<'a>(Visit { node, parent }: Visit<'_, 'a>) -> Vec<(&'a str, Usage)> {
    let Node::Data(tree) = node else {
        let terms = node.terms().into_iter();
        return terms.map(|(name, _)| (name, Usage::Applied)).collect();
    };
    let Data::Name(name, arguments) = &*tree.kind else {
        return Vec::new();
    };
    let is_first = parent.is_some_and(|parent| parent.span().start == tree.span.start);
    let usage = match parent.and_then(data) {
        Some(Data::Operator(Operator::Size, _)) => Usage::Counted,
        _ if !arguments.is_empty() => Usage::Applied,
        Some(Data::Operator(Operator::At, _)) if is_first => Usage::Applied,
        Some(Data::Operator(Operator::In, sides)) if is_first => Usage::Sought {
            among_sets: is_set_of_sets(&sides[1].kind),
        },
        Some(Data::Operator(Operator::In, _) | Data::Name("head" | "rhead" | "pick", _)) => {
            Usage::Searched
        }
        _ => Usage::Whole,
    };
    vec![(name, usage)]
}

fn data<'t, 'a>(node: Node<'t, 'a>) -> Option<&'t Data<'a>> {
    match node {
        Node::Data(tree) => Some(&tree.kind),
        _ => None,
    }
}

/// Whether it is written as `{{…}, …}`.
fn is_set_of_sets(data: &Data) -> bool {
    let Data::Operator(Operator::Set | Operator::Bag, elements) = data else {
        return false;
    };
    matches!(
        elements.first().map(|first| &*first.kind),
        Some(Data::Operator(Operator::Set | Operator::Bag, _) | Data::Comprehension(..))
    )
}

fn is_val(node: Node) -> bool {
    matches!(node, Node::Action(Action::Val(_), _))
        || matches!(node, Node::State(tree) if matches!(*tree.kind, State::Val(_)))
}

fn is_connective(node: Node) -> bool {
    matches!(data(node), Some(Data::Operator(Operator::Connective(_), _)))
}

impl Pitfalls {
    /// Fails if the canonical text of a property has one.
    pub fn check(&self, text: &str, declarations: &str) -> Result<()> {
        let tree = formula::tree(text)?;
        let all = || Node::State(&tree).walk();
        let bound = HashSet::<_>::from_iter(all().flat_map(|visit| visit.node.binds()));
        let named = Vec::from_iter(all().flat_map(names));
        let is_read = |hidden: &&String| {
            named.iter().any(|(name, _)| name == hidden) && !bound.contains(hidden.as_str())
        };
        if let Some(name) = self.hidden.iter().find(is_read) {
            bail!(
                "the labels of the dump lack the variable {name}, which the formula names: \
                 remove ALIAS from the configuration, and dump again"
            );
        }
        for val in all().filter(|visit| is_val(visit.node)) {
            let is_test = |visit: &Visit| visit.parent.is_none_or(is_connective);
            let mut tests = val.node.walk().filter(is_test);
            tests.try_for_each(|test| self.check_test(test.node))?;
        }
        for (action, arguments) in all().flat_map(|visit| visit.node.terms()) {
            if self.arguments.contains_key(action) {
                let within = arguments.iter().flat_map(|tree| Node::Data(tree).walk());
                let own = [(action, Usage::Applied)].into_iter();
                self.check_together(own.chain(within.flat_map(names)))?;
            }
        }
        // A variable that can hold a function may carry one from any place to any other.
        let carries = |token| matches!(token, "List" | "Set" | "FSet" | "->" | "whr" | "if");
        match [text, declarations]
            .into_iter()
            .flat_map(formula::tokens)
            .any(carries)
        {
            true => self.check_together(named.into_iter()),
            false => Ok(()),
        }
    }

    /// Fails if two of these parameters and actions write some function differently.
    fn check_together<'a>(&self, names: impl Iterator<Item = (&'a str, Usage)>) -> Result<()> {
        let mut named: BTreeMap<&str, Vec<Shape>> = BTreeMap::new();
        for (name, usage) in names {
            let held = self.shapes.get(name).filter(|_| usage != Usage::Counted);
            let held = held.into_iter().flatten();
            let held = held.filter(|shape| !(shape.is_top && usage == Usage::Applied));
            let all = held.chain(self.arguments.get(name).into_iter().flatten());
            let mut all = all.peekable();
            if all.peek().is_some() {
                named.entry(name).or_default().extend(all);
            }
        }
        for (name, own) in &named {
            if let Some((other, _)) = named.iter().find(|(_, theirs)| disagree(theirs, own)) {
                bail!(in_two_forms(other, name));
            }
        }
        Ok(())
    }

    /// All that a test names outside its connectives may be compared.
    fn check_test(&self, test: Node) -> Result<()> {
        let all = || test.walk_within(|node| !is_connective(node));
        let has_list =
            all().any(|visit| matches!(data(visit.node), Some(Data::Operator(Operator::List, _))));
        let mut operands: Vec<(&str, Vec<Shape>)> = Vec::new();
        for (name, usage) in all().flat_map(names) {
            let Some(shapes) = self.shapes.get(name).filter(|_| usage != Usage::Counted) else {
                continue;
            };
            let is_opened = matches!(usage, Usage::Applied | Usage::Searched);
            let own = shapes.iter().filter(|shape| !(shape.is_top && is_opened));
            let own = Vec::from_iter(own.copied());
            let has = |form| own.iter().any(|shape| shape.form == form && shape.is_tuple);
            let is_list = own
                .iter()
                .any(|shape| shape.form == Form::List && shape.is_top);
            let is_function = own.iter().any(|shape| shape.form == Form::Function);
            if is_function && matches!(usage, Usage::Sought { .. }) {
                bail!(
                    "`{name}` is a function here, and no set holds one: \
                     compare its parts, as in `[{name}(1), {name}(2)] in …`"
                );
            } else if has_list && has(Form::Entries) && !has(Form::List) {
                bail!(
                    "`{name}` has its tuples as sets of entries, so none of them equals a list: \
                     write `{{}}` for `<<>>`, and `{{at(1, a), at(2, b)}}` for `<<a, b>>`"
                );
            } else if usage == (Usage::Sought { among_sets: true })
                && is_list
                && !has(Form::Entries)
            {
                bail!(
                    "`{name}` has its tuples as lists, so none of them equals a set of entries: \
                     write `[]` for `<<>>`, and `[a, b]` for `<<a, b>>`"
                );
            } else if let Some((other, _)) =
                operands.iter().find(|(_, theirs)| disagree(theirs, &own))
            {
                bail!(in_two_forms(other, name));
            }
            operands.push((name, own));
        }
        Ok(())
    }
}
