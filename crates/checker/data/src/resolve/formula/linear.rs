//! Binds the names in path formulas. There a bare name is an action, unless it is a proposition.

use super::{Binder, Formula, Step, advice};
use crate::syntax::{
    Data, Force, Linear, Outcome, Reader, Span, Spelling, State, StepOperator, Temporal, Tree,
    applied,
};
use mucert_models::{Model, Parameter};

fn is_boolean(parameter: &Parameter) -> bool {
    let mut values = parameter.values.iter();
    parameter.sort == "Bool" || values.len() > 0 && values.all(|it| it == "true" || it == "false")
}

impl<'a, 'r> Binder<'a, 'r> {
    pub(super) fn parameter(&self, name: &str) -> Option<&'r Parameter> {
        self.model?.parameters().iter().find(|it| it.name == name)
    }

    fn has_label(&self, name: &str) -> bool {
        let labels = self.model.map_or(&[][..], Model::labels);
        labels.iter().any(|label| label.trim() == name)
    }

    fn is_both(&self, name: &str) -> bool {
        self.parameter(name).is_some_and(is_boolean) && self.has_label(name)
    }

    fn is_action(&mut self, name: &str, arguments: usize) -> bool {
        #[expect(
            clippy::disallowed_methods,
            reason = "binding the name, which follows, reports it"
        )]
        let is_free = self
            .data
            .scope
            .lookup(name, self.whole.span)
            .is_ok_and(|it| it.is_none());
        is_free
            && match self.parameter(name) {
                _ if arguments > 0 => true,
                Some(parameter) => !is_boolean(parameter) && self.has_label(name),
                None => self.model.is_some(),
            }
    }

    /// A bare name in a path formula.
    pub(super) fn atom(
        &mut self,
        name: &'a str,
        arguments: &[Tree<Data<'a>>],
        span: Span,
    ) -> Outcome<Formula> {
        self.data.scope.lookup(name, span)?;
        if !self.is_action(name, arguments.len()) {
            return match self.name(name, arguments, span)? {
                Formula::Test(_) if self.is_both(name) => span.invalid(advice::both(name)),
                formula => Ok(formula),
            };
        } else if let Some(message) = self.model.and_then(|it| advice::not_an_action(name, it)) {
            return span.invalid(message);
        }
        let text = applied(name, arguments);
        match self.multi(&[(name, arguments)], text.clone(), span)? {
            Step::Test(_) => span.invalid(format!("`{name}` is data: write `val({text})`")),
            step => Ok(Formula::Step(StepOperator::Taken, step)),
        }
    }

    /// Refuses the one operand of an operator if the two may be an action, as `E(msg)` may.
    pub(super) fn unlike_a_label(&self, operand: &Tree<State>) -> Outcome<()> {
        let name = match *operand.kind {
            State::Name(name, _) => name,
            State::Constant(true) => "true",
            State::Constant(false) => "false",
            _ => return Ok(()),
        };
        let looks_so = |label: &&String| {
            let mut reader = Reader::new(label);
            let head = reader.advance();
            (matches!(head, "A" | "E") || head.chars().all(|c| "XFG".contains(c)))
                && reader.eat("(")
                && reader.eat(name)
        };
        let labels = self.model.map_or(&[][..], Model::labels);
        let Some(label) = labels.iter().find(looks_so) else {
            return Ok(());
        };
        operand.span.invalid(format!(
            "this may be an operand, or part of the action \"{label:.200}\": put the action \
             that you mean in braces, or the data in `val(…)`"
        ))
    }

    /// `A[…]` or `E[…]`, around what `path` binds.
    pub(super) fn paths_of(
        &mut self,
        force: Force,
        span: Span,
        path: impl FnOnce(&mut Self) -> Outcome<Tree<Formula>>,
    ) -> Outcome<Formula> {
        let outside = std::mem::replace(&mut self.closed_from, span.start);
        let path = path(self)?;
        (self.closed_from, self.is_extended) = (outside, true);
        Ok(Formula::Paths(force, path))
    }

    /// On state formulas, the `U` of CTL and that of paths mean the same.
    pub(super) fn until(
        &mut self,
        force: Force,
        spelling: Spelling,
        all: &[Tree<State<'a>>],
        span: Span,
    ) -> Outcome<Formula> {
        let mut both = None;
        let mut is_path = |part: &State<'a>| match part {
            State::Name(name, arguments) => {
                both = both.or(self.is_both(name).then_some(*name));
                self.is_action(name, arguments.len())
            }
            _ => part.is_path_operator(),
        };
        let is_path = all.iter().any(|it| it.kind.has_at_top(&mut is_path));
        if spelling.is_loose && (is_path || !spelling.is_ctl) {
            return span.invalid(
                "`U` binds loosest in CTL, but tighter than `&&` in LTL: add brackets, as in \
                 `A[(p && q) U r]` or `A[p && (q U r)]`",
            );
        } else if is_path {
            return self.paths_of(force, span, |this| {
                Ok(Tree::new(
                    Formula::Linear(Linear::U, this.all(all, true)?),
                    span,
                ))
            });
        }
        match both {
            Some(name) if !spelling.is_ctl => return span.invalid(advice::both(name)),
            Some(name) => {
                let doubt = format!(". CTL takes the parameter [name-clash={name}]");
                self.warnings.add(span, advice::both(name) + &doubt);
            }
            None => {}
        }
        Ok(Formula::Ctl(force, Temporal::Until, self.all(all, false)?))
    }
}
