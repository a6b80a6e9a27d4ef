//! What a formula names.

use anyhow::Result;
use indexmap::IndexSet;
use mucert_inputs::formula::is_like;
use mucert_vocabulary::formula::syntax::{Data, Operator, Shape};
use mucert_vocabulary::formula::{self, Action, Node, Regular, State, Visit};
use mucert_vocabulary::labels::{shape, unquoted};
use std::collections::HashSet;

#[derive(Default)]
pub(super) struct Mentions<'a> {
    /// Multi-actions such as `a` and `a(1)|b`, and propositions, which look the same.
    pub actions: IndexSet<&'a str>,
    /// Labels in quotes, without them.
    pub quoted: IndexSet<String>,
    /// `true` and `false`, where a label could stand too.
    pub constants: IndexSet<&'a str>,
    /// The variables and fixpoints.
    pub bound: HashSet<&'a str>,
    /// The names in data, and those of actions and propositions.
    pub names: HashSet<&'a str>,
    /// What the name `state` is compared with.
    pub states: IndexSet<&'a str>,
    /// Those of `like`.
    pub patterns: Vec<String>,
    shapes: HashSet<Shape<'a>>,
}

impl<'a> Mentions<'a> {
    /// `text` is the canonical text of a formula.
    pub fn of(text: &'a str) -> Result<Self> {
        let (mut this, tree) = (Mentions::default(), formula::tree(text)?);
        let all = || Node::State(&tree).walk();
        let bound = all().flat_map(|visit| visit.node.binds());
        this.bound.extend(bound);
        all().for_each(|visit| this.note(visit, text));
        Ok(this)
    }

    fn note(&mut self, Visit { node, parent }: Visit<'_, 'a>, text: &'a str) {
        let (own, terms) = (&text[node.span()], node.terms());
        if let Some((first, _)) = terms.first() {
            self.names.extend(terms.iter().map(|(name, _)| name));
            self.shapes.extend(shape(own));
            self.actions
                .extend((!self.bound.contains(*first)).then_some(own));
        }
        match node {
            Node::Action(Action::Quoted(label), _) => _ = self.quoted.insert(unquoted(label)),
            Node::Action(Action::Like(pattern), _) => self.patterns.push(unquoted(pattern)),
            Node::Data(tree) => match &*tree.kind {
                Data::Name(name, _) => _ = self.names.insert(name),
                Data::Operator(Operator::Equal | Operator::Unequal, sides) => {
                    let written = |side| &text[Node::Data(side).span()];
                    if let ["state", other] | [other, "state"] = [&sides[0], &sides[1]].map(written)
                    {
                        self.states.insert(other);
                    }
                }
                _ => {}
            },
            _ if may_be_label(node, parent) => _ = self.constants.insert(own),
            _ => {}
        }
    }

    /// Whether the formula speaks of this label, or of one that differs only in its arguments.
    pub fn speak_of(&self, label: &str) -> bool {
        self.quoted.contains(label)
            || shape(label).is_some_and(|shape| self.shapes.contains(&shape))
            || self.patterns.iter().any(|pattern| is_like(label, pattern))
    }

    pub fn name_no_action(&self) -> bool {
        self.actions.is_empty() && self.quoted.is_empty() && self.patterns.is_empty()
    }
}

/// Whether it is `true` or `false`, other than as in `true*` and `[a]false`.
fn may_be_label(node: Node, parent: Option<Node>) -> bool {
    match (node, parent) {
        (Node::Action(Action::Constant(true), _), Some(Node::Regular(parent))) => {
            !matches!(*parent.kind, Regular::Star(_))
        }
        (Node::Action(action, _), _) => matches!(action, Action::Constant(_)),
        (Node::State(_), Some(Node::State(parent)))
            if matches!(*parent.kind, State::Modality(..)) =>
        {
            false
        }
        (Node::State(tree), _) => matches!(*tree.kind, State::Constant(_)),
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::Mentions;
    use mucert_inputs::Source;
    use mucert_inputs::formula::Property;

    #[test]
    fn actions_are_told_from_operators_data_and_variables() {
        for (text, expected) in [
            ("G(a => (b U X c(1, d)))", "a; b; c(1, d)"),
            ("nu Z(n: Nat = f(0)). [a|b(n) || c]Z(n + 1)", "a|b(n); c"),
            ("forall x: Nat, b: Bool. <b && s(x)>val(y < x)", "s(x)"),
            ("WF{a} => F \"say \"\"no\"\"\"", "a; say \"no\""),
            ("[true*.like \"a*\"]false && AG EF <false>true", "false"),
            ("G(a => true)", "a; true"),
            ("[F(1).nil]false", "F(1)"),
        ] {
            let property = Property::parse(&Source::new("test", text), None).unwrap();
            let found = Mentions::of(property.formula()).unwrap();
            let all = found.actions.iter().copied();
            let all = all.chain(found.quoted.iter().map(String::as_str));
            let all = Vec::from_iter(all.chain(found.constants.iter().copied()));
            assert_eq!(all.join("; "), expected, "{text}");
        }
    }
}
