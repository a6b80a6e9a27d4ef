//! The formulas that would not mean of the model what they mean in TLA+.
//!
//! One function may be written as a list in one parameter and as a set of entries in another, and a
//! formula would take those for different. It also cannot read a variable that an `ALIAS` hides.

use anyhow::{Result, bail};
use mucert_vocabulary::tokens::{bracketed, of_formula};
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};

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
        let alike = |it: &&Shape| (it.keys, it.is_tuple) == (like.keys, like.is_tuple);
        BTreeSet::from_iter(shapes.iter().filter(alike).map(|it| it.form))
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

impl Pitfalls {
    /// Fails if the canonical text of a property has one.
    pub fn check(&self, formula: &str, declarations: &str) -> Result<()> {
        let words = Vec::from_iter(of_formula(formula).iter().map(|it| it.text));
        let is_bound = |name: &str| words.array_windows().any(|it| *it == [name, ":"]);
        let is_read = |name: &&String| words.contains(&name.as_str()) && !is_bound(name);
        if let Some(name) = self.hidden.iter().find(is_read) {
            bail!(
                "the labels of the dump lack the variable {name}, which the formula names: \
                 remove ALIAS from the configuration, and dump again"
            );
        }
        for (start, _) in words.iter().enumerate().filter(|it| *it.1 == "val") {
            let data = &words[start + 1..];
            let data = &data[..bracketed(data.iter().copied())];
            let mut tests = data.split(|it| matches!(*it, "&&" | "||" | "=>"));
            tests.try_for_each(|it| self.check_test(it))?;
        }
        for (at, name) in words.iter().enumerate() {
            if self.arguments.contains_key(*name) {
                let arguments = bracketed(words[at + 1..].iter().copied());
                self.check_together(&words[at..=at + arguments])?;
            }
        }
        // A variable that can hold a function may carry one from any place to any other.
        let carries = |it: &str| matches!(it, "List" | "Set" | "FSet" | "->" | "whr" | "if");
        let declared = of_formula(declarations);
        let mut all = words
            .iter()
            .copied()
            .chain(declared.iter().map(|it| it.text));
        match all.any(carries) {
            true => self.check_together(&words),
            false => Ok(()),
        }
    }

    /// Fails if two of the parameters and actions among `words` write some function differently.
    fn check_together(&self, words: &[&str]) -> Result<()> {
        let mut named: BTreeMap<&str, Vec<Shape>> = BTreeMap::new();
        for (at, name) in words.iter().enumerate() {
            let is_applied = matches!(words.get(at + 1), Some(&"(" | &"."));
            let is_counted = at > 0 && words[at - 1] == "#";
            let held = self
                .shapes
                .get(*name)
                .filter(|_| !is_counted)
                .into_iter()
                .flatten();
            let held = held.filter(|it| !(it.is_top && is_applied));
            let all = held.chain(self.arguments.get(*name).into_iter().flatten());
            let mut all = all.peekable();
            if all.peek().is_some() {
                named.entry(name).or_default().extend(all);
            }
        }
        for (name, own) in &named {
            if let Some((other, _)) = named.iter().find(|it| disagree(it.1, own)) {
                bail!(in_two_forms(other, name));
            }
        }
        Ok(())
    }

    /// `words` has no connective, so all that it names may be compared.
    fn check_test(&self, words: &[&str]) -> Result<()> {
        let word = |at: Option<usize>| at.and_then(|it| words.get(it)).copied().unwrap_or("");
        let has_list = (0..words.len()).any(|at| {
            let before = word(at.checked_sub(1));
            words[at] == "[" && !before.ends_with([')', ']']) && !self.shapes.contains_key(before)
        });
        let mut operands: Vec<(&str, Vec<Shape>)> = Vec::new();
        for (at, name) in words.iter().enumerate() {
            let (before, after) = (word(at.checked_sub(1)), word(Some(at + 1)));
            let Some(shapes) = self.shapes.get(*name).filter(|_| before != "#") else {
                continue;
            };
            let is_opened = before == "in"
                || matches!(after, "(" | ".")
                || matches!(word(at.checked_sub(2)), "head" | "rhead" | "pick");
            let own = Vec::from_iter(
                shapes
                    .iter()
                    .filter(|it| !(it.is_top && is_opened))
                    .copied(),
            );
            let has = |form| own.iter().any(|it| it.form == form && it.is_tuple);
            let is_list = own.iter().any(|it| it.form == Form::List && it.is_top);
            if own.iter().any(|it| it.form == Form::Function) && after == "in" {
                bail!(
                    "`{name}` is a function here, and no set holds one: \
                     compare its parts, as in `[{name}(1), {name}(2)] in …`"
                );
            } else if has_list && has(Form::Entries) && !has(Form::List) {
                bail!(
                    "`{name}` has its tuples as sets of entries, so none of them equals a list: \
                     write `{{}}` for `<<>>`, and `{{at(1, a), at(2, b)}}` for `<<a, b>>`"
                );
            } else if words[at + 1..].starts_with(&["in", "{", "{"])
                && is_list
                && !has(Form::Entries)
            {
                bail!(
                    "`{name}` has its tuples as lists, so none of them equals a set of entries: \
                     write `[]` for `<<>>`, and `[a, b]` for `<<a, b>>`"
                );
            } else if let Some((other, _)) = operands.iter().find(|it| disagree(&it.1, &own)) {
                bail!(in_two_forms(other, name));
            }
            operands.push((name, own));
        }
        Ok(())
    }
}
