//! Path formulas. In them a bare name is an action, unless it is a proposition.

use super::*;
use mucert_labels::{Reader, Written};
use mucert_models::Parameter;

/// Names that are an operator or a constant in other tools.
const KEYWORDS: &str = "not WF SF WF_vars SF_vars TRUE True FALSE False";

fn clash(name: &str) -> String {
    format!(
        "`{name}` is both a Boolean state parameter and an action: \
         write `val({name})` for the one, or `{{{name}}}` for the other"
    )
}

impl<'a, 'r, E: Expressions<'a>, A: Atoms> Pass<'a, 'r, E, A> {
    pub fn parameter(&self, name: &str) -> Option<&'r Parameter> {
        self.model?.parameters().iter().find(|own| own.name == name)
    }

    fn labels(&self) -> std::slice::Iter<'r, String> {
        self.model.map_or(&[][..], Model::labels).iter()
    }

    /// If a name is both a state parameter and a label: whether the parameter is Boolean.
    fn parameter_and_label(&self, name: &str) -> Option<bool> {
        let Parameter { sort, values, .. } = self.parameter(name)?;
        self.labels().find(|label| label.trim() == name)?;
        let is_truth_value = |value: &String| value == "true" || value == "false";
        Some(sort == "Bool" || !values.is_empty() && values.iter().all(is_truth_value))
    }

    fn is_action(&mut self, name: &str, arguments: usize) -> bool {
        let is_unknown = self.model.is_some() && self.parameter(name).is_none();
        self.resolver.scope().nearest(name).is_none()
            && (arguments > 0 || is_unknown || self.parameter_and_label(name) == Some(false))
    }

    /// Whether the model has an action or a state parameter of this name.
    fn has(&self, name: &str) -> bool {
        let is_named = |label: Written| label.actions.iter().any(|action| action.0 == name);
        let has =
            |label: &String| label.contains(name) && Written::read(label).is_some_and(is_named);
        self.parameter(name).is_some() || self.labels().any(has)
    }

    /// A bare name in a path formula.
    pub fn on_path(&mut self, at: At, name: &'a str, arguments: &[Tree<E>]) -> Made {
        let (span, meaning) = (at.span, self.resolver.scope().lookup(name, at.span)?);
        if !self.is_action(name, arguments.len()) {
            return match (meaning, self.parameter_and_label(name)) {
                (None, Some(true)) => span.invalid(clash(name)),
                _ => self.name(at, name, arguments),
            };
        }
        // `Fack` is more likely to be `F ack` than an action that never happens.
        let letters = name.len() - name.trim_start_matches(['X', 'F', 'G']).len();
        let is_slip = KEYWORDS.split(' ').any(|keyword| keyword == name)
            || (1..=letters.min(name.len() - 1)).any(|length| self.has(&name[length..]));
        if is_slip && self.model.is_some() && !self.has(name) {
            let cause = "it looks like an operator or a constant";
            return span.invalid(format!("the model has no action `{name}`, and {cause}"));
        }
        let step = self.once(span, |this| this.multi_action(&[(name, arguments)], span))?;
        if let Step::Test(_) = *step {
            let text = applied(name, arguments);
            return span.invalid(format!("`{name}` is data: write `val({text})`"));
        }
        self.forms.step(at, StepOperator::Taken, step)
    }

    /// Refuses the one operand of an operator if the two may be an action, as `E(msg)` may.
    fn unlike_a_label(&self, operand: &Formula<'a, E>) -> Outcome<()> {
        let name = match *operand.kind {
            State::Name(name, _) => name,
            State::Constant(value) => &value.to_string(),
            _ => return Ok(()),
        };
        for label in self.labels() {
            let mut reader = Reader::new(label);
            let head = reader.advance();
            let is_operator = matches!(head, "A" | "E") || head.chars().all(|c| "XFG".contains(c));
            if is_operator && reader.eat("(") && reader.eat(name) {
                return operand.span.invalid(format!(
                    "this may be an operand, or part of the action \"{label:.200}\": put the action \
                     that you mean in braces, or the data in `val(…)`"
                ));
            }
        }
        Ok(())
    }

    /// Whether `A[p U q]` is CTL. On state formulas, its `U` and that of paths mean the same.
    pub fn is_ctl(&mut self, span: Span, form: Spelling, both: &[Formula<'a, E>]) -> Outcome<bool> {
        let mut clashing = None;
        let mut is_path = |part: &State<'a, E>| match part {
            State::Name(name, arguments) => {
                let clashes = self.parameter_and_label(name) == Some(true);
                clashing = clashing.or(clashes.then_some(*name));
                self.is_action(name, arguments.len())
            }
            _ => part.is_path_operator(),
        };
        let is_path = both.iter().any(|tree| tree.kind.has_at_top(&mut is_path));
        match clashing.filter(|_| !is_path) {
            _ if form.is_loose && (is_path || !form.is_ctl) => span.invalid(
                "`U` binds loosest in CTL, but tighter than `&&` in LTL: add brackets, as in \
                 `A[(p && q) U r]` or `A[p && (q U r)]`",
            ),
            Some(name) if !form.is_ctl => span.invalid(clash(name)),
            Some(name) => {
                let doubt = format!(". CTL takes the parameter [name-clash={name}]");
                self.mentions.clashes.insert(span, clash(name) + &doubt);
                Ok(true)
            }
            None => Ok(!is_path),
        }
    }

    /// `A[…]` or `E[…]`, around what [`linear`](Self::linear) gives.
    pub fn paths(
        &mut self,
        at: At,
        force: &Force,
        of: Option<Linear>,
        all: &[Formula<'a, E>],
    ) -> Made {
        let outside = std::mem::replace(&mut self.closed_from, FormId(self.forms.all.len()));
        let path = vec![self.linear(at, of, all)?];
        (self.closed_from, self.mentions.is_extended) = (outside, true);
        let operator =
            [PathOperator::Exists, PathOperator::All][usize::from(at.is_universal(force))];
        self.forms.add(at.span, Operator::Path(operator, path))
    }

    /// An operator with these operands or, without one, the only operand.
    pub fn linear(&mut self, at: At, operator: Option<Linear>, all: &[Formula<'a, E>]) -> Made {
        if let [operand] = all {
            self.unlike_a_label(operand)?;
        }
        let operands = all.iter().map(|tree| self.formula(tree, true, at.positive));
        let operands: Vec<_> = operands.collect::<Outcome<_>>()?;
        match operator {
            None => Ok(operands[0]),
            // `p W q` is `q R (p || q)`.
            Some(Linear::W) => {
                let either = self.forms.connective(at.span, !at.positive, &operands)?;
                self.forms.linear(at, Linear::R, &[operands[1], either])
            }
            Some(operator) => self.forms.linear(at, operator, &operands),
        }
    }
}

impl<A: Atoms> Forms<A> {
    fn linear(&mut self, at: At, operator: Linear, operands: &[FormId]) -> Made {
        let operator = match operator {
            Linear::X => PathOperator::Next,
            _ if matches!(operator, Linear::F | Linear::U) == at.positive => PathOperator::Until,
            _ => PathOperator::Release,
        };
        self.add(at.span, Operator::Path(operator, operands.to_vec()))
    }

    /// `{A}`, `WF{A}` or `SF{A}`.
    pub(super) fn step(&mut self, at: At, operator: StepOperator, step: Arc<Step<A>>) -> Made {
        let At { span, positive } = at;
        let mut enabled = |sign: bool| {
            let then = self.constant(span, sign)?;
            self.add(span, Operator::Modality(!sign, step.clone(), then))
        };
        let (enabled, disabled) = (enabled(positive)?, enabled(!positive)?);
        let taken = self.add(span, Operator::Path(PathOperator::Step, vec![enabled]))?;
        let both = |this: &mut Self, [outer, inner]: [Linear; 2], operand| {
            let operand = this.linear(at, inner, &[operand])?;
            this.linear(at, outer, &[operand])
        };
        match operator {
            StepOperator::Taken => Ok(taken),
            // `GF(!<A>true || {A})`
            StepOperator::WeaklyFair => {
                let either = self.connective(span, !positive, &[disabled, taken])?;
                both(self, [Linear::G, Linear::F], either)
            }
            // `FG !<A>true || GF {A}`
            StepOperator::StronglyFair => {
                let disabled = both(self, [Linear::F, Linear::G], disabled)?;
                let taken = both(self, [Linear::G, Linear::F], taken)?;
                self.connective(span, !positive, &[disabled, taken])
            }
        }
    }
}
