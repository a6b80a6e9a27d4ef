//! What a comparison would not see, or see wrongly, as only labels count in it.

use anyhow::{Result, bail};
use mucert_check::Comparison;
use mucert_comparing::labels_after_hiding;
use mucert_inputs::{Model, Parameter, StateId, Transition, escape};
use mucert_vocabulary::clip;
use mucert_vocabulary::conventions::{
    ACCEPTING, NODE_NAME, OUTPUT, OUTPUT_SORT, SILENT, STUTTER, is_drawn, is_mark,
};
use mucert_vocabulary::doubt::{Doubt, Kind};
use mucert_vocabulary::{mealy, start};
use std::collections::HashMap;

/// Labels that say only that something happens. TLC calls every step `Next` without `actionlabels`.
const ANONYMOUS: [&str; 4] = [SILENT, "Next", STUTTER, start::LABEL];

fn has_accepting(model: &Model) -> bool {
    model.labels().iter().any(|label| label == ACCEPTING)
}

fn has_outputs(model: &Model) -> bool {
    model.labels().iter().any(|label| label.starts_with(OUTPUT))
}

/// Whether the labels of a drawing's nodes are more than names: states have one in common, or each
/// is `name/output`. In a parameter, that `/` and its spaces have become `_`.
fn says_more(model: &Model, labels: &[String]) -> bool {
    let names = &model.parameters()[0].values;
    let has_output = |(label, name): (&String, &String)| {
        let rest = label.strip_prefix(name.as_str());
        label.contains("___") || rest.is_some_and(|rest| rest.starts_with('_'))
    };
    let is_blank = matches!(labels, [only] if only == "_");
    !is_blank && (labels.len() < names.len() || labels.iter().zip(names).all(has_output))
}

/// The parameters that are more than the name of a node, and that no label shows.
fn ignored(model: &Model) -> impl Iterator<Item = &Parameter> {
    let is_drawn = is_drawn(model);
    let is_ignored = move |parameter: &&Parameter| match &*parameter.name {
        "state" if is_drawn => false,
        NODE_NAME if is_drawn => {
            !has_outputs(model)
                && parameter
                    .values
                    .iter()
                    .all(|value| mealy::sides(value).is_some())
        }
        "label" if is_drawn => !has_outputs(model) && says_more(model, &parameter.values),
        "accepting" => !has_accepting(model),
        "output" => !has_outputs(model),
        _ => true,
    };
    model.parameters().iter().filter(is_ignored)
}

/// Fails if a name would hide what shows acceptance or an output.
pub fn refuse_hiding(hidden: &[String]) -> Result<()> {
    if let Some(name) = hidden.iter().find(|name| is_mark(name)) {
        bail!(
            "--tau cannot hide {}, which is no step of the machine: to compare only the steps, \
             convert each design to .aut first",
            escape(name)
        );
    }
    Ok(())
}

/// A doubt if what tells the states of a model apart is in its parameters, or else a note if it has
/// any. `name` is its file.
pub fn about_parameters(name: &str, model: &Model) -> (Option<Doubt>, Option<String>) {
    let name = escape(name);
    let is_meant = |parameter: &&Parameter| match &*parameter.name {
        "accepting" => parameter.sort == "Bool",
        "output" => parameter.sort == OUTPUT_SORT,
        name => is_drawn(model) && ["label", NODE_NAME].contains(&name),
    };
    let is_anonymous = model
        .labels()
        .iter()
        .all(|label| ANONYMOUS.contains(&&**label));
    let text = if let Some(parameter) = ignored(model).find(is_meant) {
        let way_out = match &*parameter.name {
            "label" => {
                "if it is an output, compare a drawing whose states are records `name|output`"
            }
            _ => "compare the design itself, or what `mucert convert --for-comparison` makes of it",
        };
        let parameter = clip(&parameter.name, 60);
        format!("only actions count, and not the parameter `{parameter}` of {name}: {way_out}")
    } else if ignored(model).next().is_none() {
        return (None, None);
    } else if is_anonymous {
        format!(
            "only actions count, and {name} has all that it says in state parameters: \
             give its steps names, as with TLC's `-dump dot,actionlabels`"
        )
    } else {
        let note = format!("{name} has state parameters, which are ignored: only actions count");
        return (None, Some(note));
    };
    (Some(Doubt::new(Kind::IgnoredParameters, text)), None)
}

/// The doubts whether two models can be compared as they are.
pub(super) fn about_pair(models: [&Model; 2]) -> impl Iterator<Item = Doubt> {
    unlike(models).into_iter().chain(spacing(models))
}

/// Only one model says which states accept, or what they put out.
fn unlike([left, right]: [&Model; 2]) -> Option<Doubt> {
    let sides = [("LEFT", left, right), ("RIGHT", right, left)];
    let (side, what) = sides.into_iter().find_map(|(side, own, other)| {
        // A drawing without a double circle says that no state accepts. A plain model says nothing.
        if has_accepting(own) && !has_accepting(other) && !is_drawn(other) {
            Some((side, "accepting states"))
        } else {
            (has_outputs(own) && !has_outputs(other)).then_some((side, "outputs in its states"))
        }
    })?;
    let text = format!(
        "only {side} has {what}, and they count: give the other model its own, or to compare only \
         the steps, convert {side} to .aut first"
    );
    Some(Doubt::new(Kind::UnlikeMachines, text))
}

/// Two labels that differ only in the spaces around their `/`.
fn spacing(models: [&Model; 2]) -> Option<Doubt> {
    let labels = models.into_iter().flat_map(|model| model.labels());
    let mut spellings = HashMap::new();
    let (first, second) = labels
        .filter(|label| label.contains('/') && !is_mark(label))
        .find_map(|label| {
            let first = *spellings.entry(mealy::respelled(label)).or_insert(label);
            (first != label).then_some((first, label))
        })?;
    let text = format!(
        "\"{}\" and \"{}\" count as different actions: write them alike. A drawing is compared \
         without these spaces, unless it is converted first",
        clip(first, 60),
        clip(second, 60)
    );
    Some(Doubt::new(Kind::UnlikeMachines, text))
}

/// For a relation that holds, a doubt if it passes over silent steps and one of them changes an
/// output. The relation may then skip that output, or on a cycle mix up their order.
pub fn about_silence(models: &[&Model], comparison: &Comparison) -> Result<Option<Doubt>> {
    if !comparison.relation().passes_silence() {
        return Ok(None);
    }
    for model in models.iter().filter(|model| has_outputs(model)) {
        let (labels, _) = labels_after_hiding(model, comparison.hidden())?;
        let label = |step: &Transition| &*labels[step.label.0 as usize];
        let states = (0..model.state_count() as u32).map(|state| model.successors(StateId(state)));
        let output = |steps: &[Transition]| {
            steps
                .iter()
                .map(label)
                .find(|label| label.starts_with(OUTPUT))
        };
        let outputs = Vec::from_iter(states.clone().map(output));
        let changes = |(steps, own): (&[Transition], &Option<&str>)| {
            let mut silent = steps.iter().filter(|step| label(step) == SILENT);
            silent.any(|step| outputs[step.target.0 as usize] != *own)
        };
        if states.zip(&outputs).any(changes) {
            let text = format!(
                "a silent step changes an output, and {} does not see whether an output on the way \
                 is skipped: give such steps a label that is not hidden",
                comparison.name()
            );
            return Ok(Some(Doubt::new(Kind::SilentOutput, text)));
        }
    }
    Ok(None)
}
