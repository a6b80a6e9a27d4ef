//! Regular formulas as fixpoints, and the action formulas in them.

use super::*;

impl<'a, E: Expressions<'a>, A: Atoms> Pass<'a, '_, E, A> {
    /// `[path]then` if `all`, else `<path>then`.
    pub(super) fn modality(
        &mut self,
        span: Span,
        all: bool,
        path: &Path<'a, E>,
        then: FormId,
    ) -> Made {
        match &*path.kind {
            Regular::Nil => {
                self.mentions.shapes.insert(vec![("nil", 0)], path.span);
                self.forms.spend(span, 1)?;
                self.resolver.nil(path.span).map(|()| then)
            }
            Regular::Step(action) => {
                let step = self.once(path.span, |this| this.action(action, path.span))?;
                self.forms.add(span, Operator::Modality(all, step, then))
            }
            Regular::Sequence(steps) => {
                let before = |then, step| self.modality(span, all, step, then);
                steps.iter().rev().try_fold(then, before)
            }
            Regular::Choice(choices) => {
                let choice = |choice| self.modality(span, all, choice, then);
                let operands: Vec<_> = choices.iter().map(choice).collect::<Outcome<_>>()?;
                self.forms.connective(span, all, &operands)
            }
            Regular::Star(step) => {
                let (id, again) = self.forms.open_fixpoint(span)?;
                let step = self.modality(span, all, step, again)?;
                let body = self.forms.connective(span, all, &[then, step])?;
                (self.forms).define(id, Operator::Fixpoint(all, Vec::new(), body))
            }
            Regular::Plus(step) => {
                let (id, again) = self.forms.open_fixpoint(span)?;
                let after = self.forms.connective(span, all, &[then, again])?;
                let body = self.modality(span, all, step, after)?;
                (self.forms).define(id, Operator::Fixpoint(all, Vec::new(), body))
            }
        }
    }

    /// The whole action formula at this place, which `bind` gives the first time.
    pub fn once(
        &mut self,
        span: Span,
        bind: impl FnOnce(&mut Self) -> Outcome<Step<A>>,
    ) -> Outcome<Arc<Step<A>>> {
        if !self.steps.contains_key(&span) {
            let step = bind(self)?;
            self.steps.insert(span, step.into());
        }
        Ok(self.steps[&span].clone())
    }

    /// An action formula.
    pub fn action(&mut self, action: &Action<'a, E>, span: Span) -> Outcome<Step<A>> {
        Ok(match action {
            Action::Constant(value) => Step::Constant(*value),
            Action::Val(test) => Step::Test(self.resolver.expression(test)?),
            Action::Not(operand) => Step::Not(self.action(&operand.kind, operand.span)?.into()),
            Action::Connective(operator, all) => {
                let steps = all.iter().map(|tree| self.action(&tree.kind, tree.span));
                Step::Connective(*operator, steps.collect::<Outcome<_>>()?)
            }
            Action::Quantifier(force, variable, body) => {
                let binder = self.resolver.bind(variable)?;
                let body = self.action(&body.kind, body.span)?;
                self.resolver.scope().leave(1);
                Step::Quantifier(*force, binder, body.into())
            }
            Action::Quoted(_) | Action::Like(_) => {
                self.mentions.is_extended |= matches!(action, Action::Like(_));
                self.mentions.texts.insert(span, action.to_string());
                Step::Text(action.to_string())
            }
            Action::Multi(all) => {
                let named = all.iter().map(|(name, arguments)| (*name, &arguments[..]));
                self.multi_action(&Vec::from_iter(named), span)?
            }
        })
    }

    /// What looks like a multi-action.
    pub fn multi_action(&mut self, all: &Actions<'a, '_, E>, span: Span) -> Outcome<Step<A>> {
        self.mentions.shapes.insert(mucert_labels::shape(all), span);
        let step = self.resolver.actions(all, span)?;
        if let Step::Actions(..) = step {
            let texts = all.iter().map(|(name, arguments)| applied(name, arguments));
            self.mentions.actions.insert(span, join(texts, "|"));
        }
        Ok(step)
    }
}
