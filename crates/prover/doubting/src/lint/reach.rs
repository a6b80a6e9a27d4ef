//! States and actions that nothing reaches. A claim about the initial state says nothing of them.

use super::declared::Declared;
use super::mentions::Mentions;
use mucert_inputs::{Model, StateId, Transition, escape};
use mucert_vocabulary::doubt::{Doubt, Kind};
use mucert_vocabulary::{clip, count};
use std::ops::ControlFlow;

/// Shows the transitions of each state that is reached to `visit`, until that breaks off.
/// Returns whether each state is reached.
fn reach(model: &Model, mut visit: impl FnMut(&[Transition]) -> ControlFlow<()>) -> Vec<bool> {
    let mut is_reached = vec![false; model.state_count()];
    is_reached[model.initial().0 as usize] = true;
    // Generators number states as they find them, so a sweep reads memory in sequence. Only a
    // state that is found behind it has to wait.
    let mut behind = Vec::new();
    for sweep in 0..model.state_count() as u32 {
        behind.extend(is_reached[sweep as usize].then_some(StateId(sweep)));
        while let Some(state) = behind.pop() {
            let transitions = model.successors(state);
            if visit(transitions).is_break() {
                return is_reached;
            }
            for &Transition { target, .. } in transitions {
                let was_reached = std::mem::replace(&mut is_reached[target.0 as usize], true);
                if target.0 < sweep && !was_reached {
                    behind.push(target);
                }
            }
        }
    }
    is_reached
}

/// Whether the file lists the states with their values, and not only the transitions.
pub(super) fn lists_states(model: &Model) -> bool {
    model
        .parameters()
        .iter()
        .any(|parameter| !parameter.values.is_empty())
}

pub(super) fn listed_states(name: &str, model: &Model) -> Option<Doubt> {
    let is_reached = lists_states(model).then(|| reach(model, |_| ControlFlow::Continue(())))?;
    let first = is_reached.iter().position(|reached| !reached)?;
    let number = model.state_number(StateId(first as u32));
    let others = match is_reached.iter().filter(|reached| !**reached).count() - 1 {
        0 => String::new(),
        more => format!(", nor {}", count(more, "other", "others")),
    };
    let text = format!(
        "{}: nothing reaches state {number}{others}: check that the file is whole, \
         and that its initial state is right",
        escape(name)
    );
    Some(Doubt::new(Kind::Unreached, text))
}

/// A doubt if the formula speaks of a label that only unreached states have, and that is not declared.
pub(super) fn actions(mentions: &Mentions, model: &Model, declared: &Declared) -> Option<Doubt> {
    if mentions.name_no_action() || is_stuck(model) {
        return None;
    }
    let mut is_unseen = vec![true; model.labels().len()];
    let mut unseen = is_unseen.len();
    reach(model, |transitions| {
        for transition in transitions {
            unseen -= usize::from(std::mem::take(&mut is_unseen[transition.label.0 as usize]));
        }
        match unseen {
            0 => ControlFlow::Break(()),
            _ => ControlFlow::Continue(()),
        }
    });
    let mut labels = model.labels().iter().zip(is_unseen);
    let (label, _) = labels.find(|(label, is_unseen)| {
        *is_unseen && mentions.speak_of(label) && !declared.has(label)
    })?;
    let text = format!(
        "only states that nothing reaches have the label \"{}\": check the initial state \
         and the numbering of the states",
        clip(label, 200)
    );
    Some(Doubt::new(Kind::Unreached, text))
}

/// The translation of a formula warns of this by itself.
fn is_stuck(model: &Model) -> bool {
    model.successors(model.initial()).is_empty() && model.transition_count() > 0
}

/// A doubt if a comparison holds only because a model cannot leave its initial state.
pub(super) fn stuck_start(models: &[&Model], is_equivalence: bool) -> Option<Doubt> {
    let text = "the initial state of a model has no transitions although other states have, so \
                nothing else is reachable: check the initial state and the numbering of the states";
    let included = if is_equivalence { models } else { &models[..1] };
    let is_idle = |model: &&Model| model.successors(model.initial()).is_empty();
    let is_doubtful = included.iter().all(is_idle) && included.iter().any(|model| is_stuck(model));
    is_doubtful.then(|| Doubt::new(Kind::Unreached, text))
}
