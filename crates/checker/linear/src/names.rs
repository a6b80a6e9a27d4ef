//! What the model makes of a name in a path formula. What may be read in two ways is refused.

use mucert_formulas::normal::Formula;
use mucert_formulas::syntax::{Expressions, Outcome, Span, State};
use mucert_labels::{Reader, Written};
use mucert_models::{Model, Parameter, Role};

/// Names that are an operator or a constant in other tools.
const KEYWORDS: &str = "not WF SF WF_vars SF_vars TRUE True FALSE False";

pub fn clash(name: &str) -> String {
    format!(
        "`{name}` is both a Boolean state parameter and an action: \
         write `val({name})` for the one, or `{{{name}}}` for the other"
    )
}

/// The model, if it is known yet.
pub struct Names<'m>(pub Option<&'m Model>);

impl Names<'_> {
    fn labels(&self) -> std::slice::Iter<'_, String> {
        self.0.map_or(&[][..], Model::labels).iter()
    }

    /// Whether a name is a transition of the net that the model is made from.
    fn is_declared(&self, name: &str) -> bool {
        (self.0).is_some_and(|model| model.meaning(Role::Action, name).is_some())
    }

    /// If a name is both a state parameter and a label: whether the parameter is Boolean.
    fn parameter_and_label(&self, name: &str) -> Option<bool> {
        let Parameter { sort, values, .. } = self.0?.parameter(name)?;
        (self.is_declared(name) || self.labels().any(|label| label.trim() == name)).then_some(())?;
        let is_truth_value = |value: &String| value == "true" || value == "false";
        Some(sort == "Bool" || !values.is_empty() && values.iter().all(is_truth_value))
    }

    pub fn clashes(&self, name: &str) -> bool {
        self.parameter_and_label(name) == Some(true)
    }

    /// For a name without arguments that no binder binds.
    pub fn is_action(&self, name: &str) -> bool {
        let is_unknown = self.0.is_some_and(|model| model.parameter(name).is_none());
        is_unknown || self.parameter_and_label(name) == Some(false)
    }

    /// `Fack` is more likely to be `F ack` than an action that never happens.
    pub fn refuse_slip(&self, name: &str, span: Span) -> Outcome<()> {
        let has = |name: &str| {
            let is_named = |label: Written| label.actions.iter().any(|action| action.0 == name);
            let mut labels = self.labels().filter(|label| label.contains(name));
            self.0.is_none_or(|model| model.parameter(name).is_some())
                || self.is_declared(name)
                || labels.any(|label| Written::read(label).is_some_and(is_named))
        };
        let letters = name.len() - name.trim_start_matches(['X', 'F', 'G']).len();
        let is_slip = KEYWORDS.split(' ').any(|keyword| keyword == name)
            || (1..=letters.min(name.len() - 1)).any(|length| has(&name[length..]));
        if is_slip && !has(name) {
            let cause = "it looks like an operator or a constant";
            return span.invalid(format!("the model has no action `{name}`, and {cause}"));
        }
        Ok(())
    }

    /// Refuses the one operand of an operator if the two may be an action, as `E(msg)` may.
    pub fn unlike_a_label<'a, E: Expressions<'a>>(&self, operand: &Formula<'a, E>) -> Outcome<()> {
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
}
