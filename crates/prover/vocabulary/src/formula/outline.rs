//! The subformulas of a property, each with its place in the canonical text and its sign.

use super::syntax::{Connective, Force, StepOperator, Tree};
use super::{Action, Node, State};
use anyhow::Result;
use std::collections::HashMap;
use std::ops::Range;

/// The parts of a formula.
#[derive(Clone, Default)]
pub struct Outline {
    parts: Vec<Part>,
    by_span: HashMap<Range<usize>, usize>,
    /// For the operand of each `!`, the span of that negation.
    negations: HashMap<Range<usize>, Range<usize>>,
}

/// A subformula, or an action formula in a modality. Constants and fixpoint variables are none.
#[derive(Clone)]
pub struct Part {
    /// Its place in the text, without any brackets around it.
    pub span: Range<usize>,
    /// Whether the whole formula is easier to satisfy if this part is. `None` within `<->`.
    pub sign: Option<bool>,
    /// If it is the right side of `=>`, the left side.
    pub condition: Option<Range<usize>>,
    /// The parts within it follow it directly, up to this index.
    pub end: usize,
    /// The operator at its top.
    pub form: Form,
}

/// The operator at the top of a part. Each range is a place in the text.
#[derive(Clone, PartialEq, Eq)]
pub enum Form {
    /// `val(…)`.
    Val,
    /// `&&`, `||` or `=>`.
    Connective,
    /// `<->`, with its sides.
    Iff([Range<usize>; 2]),
    /// `[R]φ` or `<R>φ`.
    Modality {
        /// Which of the two.
        force: Force,
        /// `R`.
        regular: Range<usize>,
        /// `φ`.
        then: Range<usize>,
    },
    /// An action formula in a modality.
    Action,
    /// `forall` or `exists`, with the name and the sort of its variable.
    Quantifier([Range<usize>; 2]),
    /// `mu` or `nu`, with the names of its parameters.
    Fixpoint(Vec<Range<usize>>),
    /// `A[…]` or `E[…]`.
    Paths(Force),
    /// `X`, `F`, `G`, `U`, `R` or `W`.
    Linear,
    /// `WF{…}` or `SF{…}`.
    Fairness,
    /// `!`, `AX` to `EG`, `{…}`, or a name.
    Other,
}

impl Outline {
    /// `text` is the canonical text of a formula.
    pub fn of(text: &str) -> Result<Self> {
        let (tree, mut outliner) = (super::tree(text)?, Outliner::default());
        outliner.state(&tree, Some(true), None);
        Ok(outliner.outline)
    }

    /// Each before those within it. The first is the whole, if any is.
    pub fn parts(&self) -> &[Part] {
        &self.parts
    }

    /// The part with just this span.
    pub fn part(&self, span: &Range<usize>) -> Option<&Part> {
        self.by_span.get(span).map(|&index| &self.parts[index])
    }

    /// The parts within the one that has this span.
    pub fn within(&self, span: &Range<usize>) -> &[Part] {
        let within = |&index: &usize| &self.parts[index + 1..self.parts[index].end];
        self.by_span.get(span).map_or(&[], within)
    }

    /// The negations directly around a formula, from the inside out.
    pub fn negations(&self, span: &Range<usize>) -> impl Iterator<Item = &Range<usize>> {
        std::iter::successors(self.negations.get(span), |inner| self.negations.get(*inner))
    }
}

#[derive(Default)]
struct Outliner<'a> {
    outline: Outline,
    /// The fixpoints in scope, each with whether it has parameters.
    fixpoints: Vec<(&'a str, bool)>,
}

fn flipped(sign: Option<bool>, flip: bool) -> Option<bool> {
    sign.map(|sign| sign != flip)
}

fn span(tree: &Tree<State>) -> Range<usize> {
    tree.span.start..tree.span.end
}

impl<'a> Outliner<'a> {
    /// Adds a part without any within it, and returns its index.
    fn add(&mut self, span: Range<usize>, sign: Option<bool>, form: Form) -> usize {
        let index = self.outline.parts.len();
        self.outline.by_span.insert(span.clone(), index);
        self.outline.parts.push(Part {
            span,
            sign,
            condition: None,
            end: index + 1,
            form,
        });
        index
    }

    fn close(&mut self, index: usize) {
        self.outline.parts[index].end = self.outline.parts.len();
    }

    fn state(
        &mut self,
        tree: &Tree<State<'a>>,
        sign: Option<bool>,
        condition: Option<Range<usize>>,
    ) {
        let is_part = match &*tree.kind {
            State::Constant(_) => false,
            State::Name(name, arguments) => {
                !self.fixpoints.contains(&(name, !arguments.is_empty()))
            }
            _ => true,
        };
        if is_part {
            let index = self.add(span(tree), sign, form(&tree.kind));
            self.outline.parts[index].condition = condition;
            self.operands(tree, sign);
            self.close(index);
        }
    }

    fn operands(&mut self, tree: &Tree<State<'a>>, sign: Option<bool>) {
        match &*tree.kind {
            State::Constant(_) | State::Val(_) | State::Name(..) | State::Step(..) => {}
            State::Not(operand) => {
                self.outline.negations.insert(span(operand), span(tree));
                self.state(operand, flipped(sign, true), None);
            }
            State::Connective(Connective::Implies, sides) => {
                self.state(&sides[0], flipped(sign, true), None);
                self.state(&sides[1], sign, Some(span(&sides[0])));
            }
            State::Connective(_, operands) | State::Linear(_, operands) => self.all(operands, sign),
            State::Iff(sides) => self.all(sides, None),
            State::Quantifier(_, _, body) | State::Ctl(_, _, body) | State::Paths(_, body) => {
                self.state(body, sign, None);
            }
            State::Modality(force, path, then) => {
                let is_box = *force == Force::Universal;
                self.actions(Node::of_path(path), flipped(sign, is_box));
                self.state(then, sign, None);
            }
            State::Fixpoint(_, name, parameters, _, body) => {
                self.fixpoints.push((name, !parameters.is_empty()));
                self.state(body, sign, None);
                self.fixpoints.pop();
            }
            // The tree has no node for the `p U q` between the brackets of `A[p U q]`.
            State::Until(_, _, sides) => {
                let until = tree.span.start + "A[".len()..tree.span.end - "]".len();
                let index = self.add(until, sign, Form::Linear);
                self.all(sides, sign);
                self.close(index);
            }
        }
    }

    fn all(&mut self, operands: &[Tree<State<'a>>], sign: Option<bool>) {
        for operand in operands {
            self.state(operand, sign, None);
        }
    }

    fn actions(&mut self, regular: Node, sign: Option<bool>) {
        for visit in regular.walk_within(|node| matches!(node, Node::Regular(_))) {
            if matches!(visit.node, Node::Action(action, _) if !matches!(action, Action::Constant(_)))
            {
                self.add(visit.node.span(), sign, Form::Action);
            }
        }
    }
}

fn form(state: &State) -> Form {
    match state {
        State::Val(_) => Form::Val,
        State::Connective(..) => Form::Connective,
        State::Iff(sides) => Form::Iff([span(&sides[0]), span(&sides[1])]),
        State::Modality(force, path, then) => Form::Modality {
            force: *force,
            regular: path.span.start..path.span.end,
            then: span(then),
        },
        State::Quantifier(_, variable, _) => {
            Form::Quantifier([variable.span, variable.sort.span].map(|span| span.start..span.end))
        }
        State::Fixpoint(_, _, parameters, ..) => {
            let names = parameters.iter().map(|parameter| parameter.span);
            Form::Fixpoint(names.map(|span| span.start..span.end).collect())
        }
        State::Until(force, ..) | State::Paths(force, _) => Form::Paths(*force),
        State::Linear(..) => Form::Linear,
        State::Step(StepOperator::WeaklyFair | StepOperator::StronglyFair, _) => Form::Fairness,
        _ => Form::Other,
    }
}

#[cfg(test)]
mod tests {
    use mucert_inputs::Source;
    use mucert_inputs::formula::Property;

    /// Each part but the whole, after `+`, `-` or `?` for its sign.
    fn parts(text: &str) -> String {
        let property = Property::parse(&Source::new("test", text), None).unwrap();
        let outline = super::Outline::of(property.formula()).unwrap();
        let each = outline.parts().iter().skip(1).map(|part| {
            let sign = part.sign.map_or('?', |sign| if sign { '+' } else { '-' });
            format!("{sign}{}", &property.formula()[part.span.clone()])
        });
        each.collect::<Vec<_>>().join("; ")
    }

    #[test]
    fn every_kind_of_operator_gives_its_operands_with_their_signs() {
        for (text, expected) in [
            (
                "G(req => F ack)",
                "+G(req => F(ack)); +req => F(ack); -req; +F(ack); +ack",
            ),
            (
                "!(p <-> q) && AX r",
                "+!(p <-> q); -p <-> q; ?p; ?q; +AX(r); +r",
            ),
            ("[true*.a(1 + 2).(!b)*]false", "-a(1 + 2); -!b"),
            (
                "<(a => \"> (\") + like \"x.*\"+>val(1 < 2)",
                "+a => \"> (\"; +like \"x.*\"; +val(1 < 2)",
            ),
            ("[exists i: Nat. a(i)]false", "-exists i: Nat. a(i)"),
            (
                "nu X(n: Nat = 0). p && [a]X(n)",
                "+p && [a]X(n); +p; +[a]X(n); -a",
            ),
            ("nu X. E[X p] && X", "+E[X(p)] && X; +E[X(p)]; +X(p); +p"),
            (
                "forall f: Nat -> Bool. A[p U val(f(1))]",
                "+A[p U val(f(1))]; +p U val(f(1)); +p; +val(f(1))",
            ),
            ("WF{a || b} => {c}", "+WF{a || b} => {c}; -WF{a || b}; +{c}"),
            (
                "[F(1) + nil]true && [A](a)",
                "+[F(1) + nil]true; -F(1); +[A]a; -A; +a",
            ),
        ] {
            assert_eq!(parts(text), expected, "{text}");
        }
    }
}
