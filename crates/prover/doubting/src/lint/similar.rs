//! What a formula names, and reads otherwise than its author may think.

use super::declared::Declared;
use super::mentions::Mentions;
use indexmap::IndexMap;
use mucert_inputs::{Model, Net, StateId};
use mucert_models::Role;
use mucert_vocabulary::clip;
use mucert_vocabulary::conventions::is_drawn;
use mucert_vocabulary::doubt::{Doubt, Kind};
use mucert_vocabulary::labels::{quoted, shape, split_outside, term, words};
use mucert_vocabulary::{mealy, start};
use std::cell::LazyCell;
use std::collections::{HashMap, HashSet};

/// A doubt for each action that has a label like it, which the formula does not speak of.
pub(super) fn labels(
    mentions: &Mentions,
    model: &Model,
    all: &[String],
    declared: &Declared,
) -> Vec<Doubt> {
    let is_proposition = |name: &str| {
        let mut parameters = model.parameters().iter();
        parameters.any(|parameter| parameter.name == name && parameter.sort == "Bool")
    };
    let actions = (mentions.actions.iter().copied()).filter(|action| !is_proposition(action));
    let mut named = HashMap::new();
    let actions = actions.chain(mentions.quoted.iter().map(String::as_str));
    for action in actions.filter(|action| *action != start::LABEL) {
        // An action with variables for arguments is like any other with as many arguments.
        let has_variable = words(action).any(|word| mentions.bound.contains(word));
        let key = match term(action).filter(|_| has_variable) {
            Some((name, arguments)) => general(name, arguments.len()),
            None => plain(action),
        };
        named.entry(key).or_insert(action);
    }
    let mut found = IndexMap::new();
    let texts = LazyCell::new(|| HashSet::<&str>::from_iter(all.iter().map(String::as_str)));
    let longest = named.keys().map(String::len).max();
    for label in longest.iter().flat_map(|_| all) {
        let keys = keys(label, longest.unwrap_or_default());
        for &action in keys.iter().filter_map(|key| named.get(key)) {
            if !found.contains_key(action)
                && !mentions.speak_of(label)
                && !declared.tell_apart(action, label, texts.contains(action))
            {
                found.insert(action, label);
            }
        }
    }
    let doubt = |(action, label): (&str, &String)| {
        let (own, other) = (clip(action, 200), clip(label, 200));
        let text = format!(
            "`{own}` does not match the model's label \"{other}\": if that is meant too, \
             write `{own} || {}`, or use `like`",
            quoted(&other)
        );
        Doubt::new(Kind::SimilarLabel, text).about(action)
    };
    found.into_iter().map(doubt).collect()
}

/// The same for a net, by the names that its author sees. Label `i` of its outline is transition `i`.
pub(super) fn names(
    mentions: &Mentions,
    (net, outline): (&Net, &Model),
    declared: &Declared,
) -> Vec<Doubt> {
    let (mut by_name, transitions) = (Mentions::default(), net.transitions());
    by_name.bound.clone_from(&mentions.bound);
    // Tells whether the word means a transition.
    let mut translate = |word: &str| {
        let meant = outline.meaning(Role::Action, word);
        let labels = meant.into_iter().flatten().flatten();
        (by_name.quoted).extend(labels.map(|label| transitions[label.0 as usize].shown().into()));
        meant.is_some()
    };
    let (actions, texts) = (mentions.actions.iter().copied(), mentions.quoted.iter());
    let strange_actions = Vec::from_iter(actions.filter(|action| !translate(action)));
    let strange_texts = Vec::from_iter(texts.filter(|text| !translate(&quoted(text))).cloned());
    for pattern in &mentions.patterns {
        translate(&format!("like {}", quoted(pattern)));
    }
    by_name.actions.extend(strange_actions);
    by_name.quoted.extend(strange_texts);
    let all = transitions.iter().filter(|_| !by_name.name_no_action());
    let all = Vec::from_iter(all.map(|transition| transition.shown().to_owned()));
    labels(&by_name, outline, &all, declared)
}

/// Without the case of its letters, and without spaces.
fn plain(text: &str) -> String {
    let visible = text.chars().filter(|c| !c.is_whitespace());
    visible.flat_map(char::to_lowercase).collect()
}

fn general(name: &str, arguments: usize) -> String {
    format!("{} {arguments}", plain(name))
}

/// The events and outputs that a label may list, each without a guard before it.
fn parts(label: &str) -> impl Iterator<Item = &str> {
    let output = mealy::sides(label).map(|[_, output]| output);
    let listed = label
        .strip_prefix('{')
        .and_then(|rest| rest.strip_suffix('}'));
    let sides = [listed.unwrap_or(label)].into_iter().chain(output);
    let parts = sides.flat_map(|side| split_outside(side, '|'));
    let parts = parts.flat_map(|part| split_outside(part, ','));
    parts.flat_map(|part| split_outside(part, ';')).map(|part| {
        let guarded = part.strip_prefix('[').and_then(|rest| rest.split_once(']'));
        guarded.map_or(part, |(_, event)| event.trim())
    })
}

/// Whether data, a guard or an output starts here: `error 3` has data, and `error log` is a name.
fn starts_addition(rest: &str) -> bool {
    let numbered = rest.strip_prefix([' ', '.']);
    rest.starts_with(['(', '[', '{', '<', '/', '!', '?', ':'])
        || numbered.is_some_and(|after| after.starts_with(|c: char| c.is_ascii_digit()))
}

/// What a label may be taken for: itself, each of its parts, and what stands before an addition
/// there. Beginnings much longer than `longest` are left out.
fn keys(label: &str, longest: usize) -> Vec<String> {
    let mut keys = vec![plain(label)];
    for part in parts(label) {
        let ends = part.char_indices().map(|(offset, _)| offset);
        let ends = ends
            .take_while(|&end| end <= 2 * longest + 8)
            .filter(|&end| starts_addition(&part[end..]))
            .chain([part.len()]);
        for beginning in ends.map(|end| &part[..end]) {
            keys.push(plain(beginning));
            keys.extend(term(beginning).map(|(name, arguments)| general(name, arguments.len())));
        }
    }
    keys
}

/// A doubt for each multi-action whose parts no label has together, unless it is among those `found`.
/// The translation misses one whose quantifier takes values from its parts.
pub(super) fn multi_actions(mentions: &Mentions, model: &Model, found: &[Doubt]) -> Vec<Doubt> {
    let shapes = LazyCell::new(|| {
        HashSet::<_>::from_iter(model.labels().iter().filter_map(|label| shape(label)))
    });
    let told = HashSet::<_>::from_iter(
        found
            .iter()
            .filter_map(|doubt| doubt.instance_of(Kind::AbsentAction)),
    );
    let is_absent = |action: &&&str| {
        shape(action).is_some_and(|own| own.len() > 1 && !shapes.contains(&own))
            && !told.contains(**action)
    };
    let doubt = |action: &&str| {
        let text = format!("`{}` never occurs in the model", clip(action, 200));
        Doubt::new(Kind::AbsentAction, text).about(action)
    };
    mentions
        .actions
        .iter()
        .filter(is_absent)
        .map(doubt)
        .collect()
}

/// A doubt if `true` or `false` may be meant for the label with that text.
pub(super) fn constants(mentions: &Mentions, model: &Model, net: Option<&Net>) -> Vec<Doubt> {
    let doubt = |word: &&str| {
        let transitions = net.into_iter().flat_map(Net::transitions);
        let names = transitions.flat_map(|own| own.name.iter().chain(&own.action));
        let mut labels = model.labels().iter().chain(names);
        let label = labels
            .find(|label| label.eq_ignore_ascii_case(word) && !mentions.quoted.contains(*label))?;
        let text = format!(
            "`{word}` is the constant, but the model also has a label \"{label}\": \
             for that, write `\"{label}\"`"
        );
        Some(Doubt::new(Kind::ConstantLabel, text).about(word))
    };
    mentions.constants.iter().filter_map(doubt).collect()
}

/// A doubt for each test of a drawing's `state` with a word that another node shows as its label.
pub(super) fn nodes(mentions: &Mentions, model: &Model) -> Vec<Doubt> {
    let (names, labels) = match model.parameters() {
        [names, others @ ..] if is_drawn(model) => (
            names,
            others
                .iter()
                .zip(1..)
                .find(|(parameter, _)| parameter.name == "label"),
        ),
        _ => return Vec::new(),
    };
    let Some((labels, column)) = labels else {
        return Vec::new();
    };
    let shown = (0..model.state_count() as u32).map(StateId).map(|state| {
        let name = &*names.values[model.value(state, 0)];
        (name, &*labels.values[model.value(state, column)])
    });
    let shown = HashMap::<_, _>::from_iter(shown.filter(|(name, label)| name != label));
    let captions = HashSet::<_>::from_iter(shown.values().copied());
    let doubt = |word: &str| {
        let label = shown.get(word).filter(|_| captions.contains(word))?;
        let (own, label) = (clip(word, 60), clip(label, 60));
        let text = format!(
            "`state == {own}` is the node that is shown as `{label}`, and another is shown as \
             `{own}`: to go by what is shown, write `label == {own}`"
        );
        Some(Doubt::new(Kind::NameClash, text).about(word))
    };
    mentions.states.iter().copied().filter_map(doubt).collect()
}

/// Where an absent action is `O(p)`, `H(p)`, `Y(p)` or `Z(p)`, says what it was meant for.
pub(super) fn name_past_operator(doubt: &mut Doubt) {
    let Some((name, arguments)) = doubt.instance_of(Kind::AbsentAction).and_then(term) else {
        return;
    };
    let is_past = |c| "OHYZ".contains(c);
    if arguments.len() == 1 && name.chars().all(is_past) {
        let text = format!(
            "`{name}(…)` is read as an action, which never occurs in the model, as there are no \
             past operators: for `G(b => O a)`, write `!b W a`"
        );
        *doubt = Doubt::new(Kind::PastOperator, text).about(name);
    }
}
