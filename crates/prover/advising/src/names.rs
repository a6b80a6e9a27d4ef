//! Names that mean nothing where they stand.

use crate::paths;
use crate::refusal::Refusal;
use mucert_inputs::Model;
use mucert_vocabulary::formula::syntax::{Tree, Written};
use mucert_vocabulary::formula::{self, Node, State};

/// The message for a name that nothing binds, or that is refused as an action.
pub fn advise(refusal: &Refusal, model: Option<&Model>) -> Option<String> {
    let (name, message) = (refusal.token.text, &refusal.message);
    let no_action = format!("the model has no action `{name}`");
    if !message.starts_with(&no_action) && !message.starts_with(&format!("`{name}` is not bound")) {
        return None;
    }
    Some(match model.and_then(|model| slip(name, model)) {
        Some(advice) => format!("{no_action}: {advice}"),
        None => format!("{message}: {}", unbound(refusal)?),
    })
}

/// The names that stand for state or path formulas, in the order of the text, with their parents.
pub fn within<'t, 'a>(
    whole: &'t Tree<State<'a>>,
) -> impl Iterator<Item = (&'t Tree<State<'a>>, Option<Node<'t, 'a>>)> {
    Node::State(whole)
        .walk()
        .filter_map(|visit| match visit.node {
            Node::State(tree) if matches!(*tree.kind, State::Name(..)) => {
                Some((tree, visit.parent))
            }
            _ => None,
        })
}

/// For a name in a state formula that is neither a fixpoint variable nor a state parameter.
fn unbound(refusal: &Refusal) -> Option<String> {
    if let Some(advice) = keyword(refusal.token.text) {
        return Some(advice.to_owned());
    }
    let whole = formula::tree(refusal.text()).ok()?;
    if let Some(path) = paths::as_path(&whole) {
        return Some(format!(
            "to say that an action happens, write `{path}`; data goes in `val(…)`"
        ));
    }
    let (action, _) = within(&whole).find(|(name, _)| name.span.start == refusal.token.start)?;
    Some(format!(
        "an action goes in a modality such as `[{action}]…`, or in a path formula such as \
         `G({action} => …)`, and data in `val(…)`"
    ))
}

/// For a name that the model does not have, and that other tools read as an operator or a constant.
fn slip(name: &str, model: &Model) -> Option<String> {
    if has(model, name) {
        return None;
    }
    keyword(name).map(str::to_owned).or_else(|| {
        let letters = name.len() - name.trim_start_matches(['X', 'F', 'G']).len();
        let mut splits = (1..=letters).map(|length| name.split_at(length));
        let (operator, rest) = splits.find(|(_, rest)| !rest.is_empty() && has(model, rest))?;
        Some(format!("for the operator, write `{operator} {rest}`"))
    })
}

/// Whether the model has an action or a state parameter of this name.
fn has(model: &Model, name: &str) -> bool {
    let is_named = |label: Written| label.actions.iter().any(|action| action.0 == name);
    let mut labels = model.labels().iter().filter(|label| label.contains(name));
    (model.parameters().iter()).any(|parameter| parameter.name == name)
        || labels.any(|label| Written::read(label).is_some_and(is_named))
}

fn keyword(name: &str) -> Option<&'static str> {
    match name {
        "not" => Some("negation is written `!`"),
        "WF" | "SF" | "WF_vars" | "SF_vars" => Some("fairness is written `WF{…}` or `SF{…}`"),
        "TRUE" | "True" => Some("the constant is written `true`"),
        "FALSE" | "False" => Some("the constant is written `false`"),
        _ => None,
    }
}
