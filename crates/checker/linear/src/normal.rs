//! The positive normal form of path formulas. In them a bare name is an action, unless it is a
//! proposition.

use crate::names::{Names, clash};
use mucert_formulas::normal::*;
use mucert_formulas::syntax::*;
use std::{slice::from_ref, sync::Arc};

/// Gives `mucert-formulas` the path formulas.
pub struct WithPaths;

impl PathFormulas for WithPaths {
    fn form<'a, E: Expressions<'a>, A: Atoms>(
        pass: &mut Pass<'a, '_, E, A>,
        at: At,
        kind: &State<'a, E>,
    ) -> Made {
        let names = Names(pass.model);
        let mut this = Part { pass, names, at };
        match kind {
            State::Name(name, arguments) => this.name(name, arguments),
            State::Until(force, spelling, both)
                if !this.once(|this| this.is_until_of_paths(*spelling, both))? =>
            {
                this.pass.ctl(at, force, Temporal::U, both)
            }
            State::Until(force, _, both) => this.quantified(force, Some(Linear::U), both),
            State::Paths(force, path) => this.quantified(force, None, from_ref(path)),
            State::Linear(operator, all) => this.linear(Some(*operator), all),
            State::Step(operator, Tree { kind, span }) => {
                let step = this.pass.once(*span, |pass| pass.action(kind, *span))?;
                this.step(*operator, step)
            }
            _ => at.span.invalid("this is no path formula"),
        }
    }
}

/// The work on one operator.
struct Part<'p, 'a, 'r, E: Expressions<'a>, A: Atoms> {
    pass: &'p mut Pass<'a, 'r, E, A>,
    names: Names<'r>,
    at: At,
}

impl<'a, E: Expressions<'a>, A: Atoms> Part<'_, 'a, '_, E, A> {
    fn is_action(&mut self, name: &str, arguments: usize) -> bool {
        let is_free = self.pass.resolver.scope().nearest(name).is_none();
        is_free && (arguments > 0 || self.names.is_action(name))
    }

    /// Whether this is about a path, which `find` gives the first time.
    fn once(&mut self, find: impl FnOnce(&mut Self) -> Outcome<bool>) -> Outcome<bool> {
        if !self.pass.is_path.contains_key(&self.at.span) {
            let is_path = find(self)?;
            self.pass.is_path.insert(self.at.span, is_path);
        }
        Ok(self.pass.is_path[&self.at.span])
    }

    /// A bare name on a path.
    fn name(&mut self, name: &'a str, arguments: &[Tree<E>]) -> Made {
        let span = self.at.span;
        let is_action = self.once(
            |this| match this.pass.resolver.scope().lookup(name, span)? {
                _ if this.is_action(name, arguments.len()) => {
                    this.names.refuse_slip(name, span).map(|()| true)
                }
                None if this.names.clashes(name) => span.invalid(clash(name)),
                _ => Ok(false),
            },
        );
        if !is_action? {
            return self.pass.name(self.at, name, arguments);
        } else if !arguments.is_empty() {
            self.pass.resolver.bare_call(name, span)?;
        }
        let step = (self.pass).once(span, |pass| pass.multi_action(&[(name, arguments)], span))?;
        if let Step::Test(_) = *step {
            let text = applied(name, arguments);
            return span.invalid(format!("`{name}` is data: write `val({text})`"));
        }
        self.step(StepOperator::Taken, step)
    }

    /// Whether `A[p U q]` is no CTL. On state formulas, its `U` and that of paths mean the same.
    fn is_until_of_paths(&mut self, spelling: Spelling, both: &[Formula<'a, E>]) -> Outcome<bool> {
        let (span, mut clashing) = (self.at.span, None);
        let mut is_path = |part: &State<'a, E>| match part {
            State::Name(name, arguments) => {
                clashing = clashing.or(self.names.clashes(name).then_some(*name));
                self.is_action(name, arguments.len())
            }
            _ => part.is_path_operator(),
        };
        let is_path = both.iter().any(|tree| tree.kind.has_at_top(&mut is_path));
        match clashing.filter(|_| !is_path) {
            _ if spelling.is_loose && (is_path || !spelling.is_ctl) => span.invalid(
                "`U` binds loosest in CTL, but tighter than `&&` in LTL: add brackets, as in \
                 `A[(p && q) U r]` or `A[p && (q U r)]`",
            ),
            Some(name) if !spelling.is_ctl => span.invalid(clash(name)),
            Some(name) => {
                let doubt = format!(". CTL takes the parameter [name-clash={name}]");
                (self.pass.mentions.clashes).insert(span, clash(name) + &doubt);
                Ok(false)
            }
            None => Ok(is_path),
        }
    }

    /// `A[…]` or `E[…]`, around what [`linear`](Self::linear) gives.
    fn quantified(&mut self, force: &Force, of: Option<Linear>, all: &[Formula<'a, E>]) -> Made {
        let first = FormId(self.pass.forms.all.len());
        let outside = std::mem::replace(&mut self.pass.closed_from, first);
        let path = self.linear(of, all)?;
        (self.pass.closed_from, self.pass.mentions.is_extended) = (outside, true);
        match self.at.is_universal(force) {
            true => self.add(PathOperator::All, &[path]),
            false => self.add(PathOperator::Exists, &[path]),
        }
    }

    /// An operator with these operands or, without one, the only operand.
    fn linear(&mut self, operator: Option<Linear>, all: &[Formula<'a, E>]) -> Made {
        // A name that was met before has passed this test.
        if let [operand] = all
            && !self.pass.is_path.contains_key(&operand.span)
        {
            self.names.unlike_a_label(operand)?;
            if let State::Constant(_) = *operand.kind {
                self.pass.is_path.insert(operand.span, false);
            }
        }
        let operand = |tree| self.pass.formula(tree, true, self.at.positive);
        let operands: Vec<_> = all.iter().map(operand).collect::<Outcome<_>>()?;
        match operator {
            None => Ok(operands[0]),
            // `p W q` is `q R (p || q)`.
            Some(Linear::W) => {
                let either = self.either(&operands)?;
                self.temporal(Linear::R, &[operands[1], either])
            }
            Some(operator) => self.temporal(operator, &operands),
        }
    }

    /// `{A}`, `WF{A}` or `SF{A}`.
    fn step(&mut self, operator: StepOperator, step: Arc<Step<A>>) -> Made {
        let (At { span, positive }, forms) = (self.at, &mut self.pass.forms);
        let mut enabled = |sign: bool| {
            let then = forms.constant(span, sign)?;
            forms.add(span, Operator::Modality(!sign, step.clone(), then))
        };
        let (enabled, disabled) = (enabled(positive)?, enabled(!positive)?);
        let taken = self.add(PathOperator::Step, &[enabled])?;
        let both = |this: &mut Self, [outer, inner]: [Linear; 2], operand| {
            let operand = this.temporal(inner, &[operand])?;
            this.temporal(outer, &[operand])
        };
        match operator {
            StepOperator::Taken => Ok(taken),
            // `GF(!<A>true || {A})`
            StepOperator::WeaklyFair => {
                let either = self.either(&[disabled, taken])?;
                both(self, [Linear::G, Linear::F], either)
            }
            // `FG !<A>true || GF {A}`
            StepOperator::StronglyFair => {
                let disabled = both(self, [Linear::F, Linear::G], disabled)?;
                let taken = both(self, [Linear::G, Linear::F], taken)?;
                self.either(&[disabled, taken])
            }
        }
    }

    /// `||` or, under a negation, its dual. So for the next.
    fn either(&mut self, operands: &[FormId]) -> Made {
        (self.pass.forms).connective(self.at.span, !self.at.positive, operands)
    }

    fn temporal(&mut self, operator: Linear, operands: &[FormId]) -> Made {
        let is_until = matches!(operator, Linear::F | Linear::U) == self.at.positive;
        match operator {
            Linear::X => self.add(PathOperator::Next, operands),
            _ if is_until => self.add(PathOperator::Until, operands),
            _ => self.add(PathOperator::Release, operands),
        }
    }

    fn add(&mut self, operator: PathOperator, operands: &[FormId]) -> Made {
        (self.pass.forms).add(self.at.span, Operator::Path(operator, operands.to_vec()))
    }
}
