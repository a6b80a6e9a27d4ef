//! The transitions that the lines of a drawing stand for.

use super::events::{Habits, trigger};
use super::lines::{Line, PROBABILISTIC};
use super::tools::Tool;
use crate::text::Text;
use anyhow::Result;
use indexmap::IndexMap;
use mucert_inputs::{Model, escape};
use mucert_vocabulary::conventions::{SILENT, is_mark};
use mucert_vocabulary::doubt::{Doubt, Kind};
use mucert_vocabulary::{mealy, start};
use std::collections::{BTreeMap, HashMap, HashSet};

/// The doubts of one kind that are shown with their line, as each costs a pass over the file.
pub const PLACED: usize = 20;

/// A transition between two nodes.
pub struct Arrow {
    pub from: usize,
    pub label: String,
    pub to: usize,
    offset: usize,
}

/// The transitions, and the ways in which the drawing may mean other ones.
pub fn read(
    text: &Text,
    lines: &[Line],
    tool: Tool,
    notes: &mut Vec<String>,
) -> Result<(Vec<Arrow>, Vec<Doubt>)> {
    // Most labels occur many times.
    let mut firsts = IndexMap::new();
    for line in lines {
        line.caption
            .iter()
            .for_each(|caption| _ = firsts.entry(caption).or_insert(line.offset));
    }
    let habits = Habits::new(tool, firsts.keys().copied());
    let (mut labels, mut lists) = (HashMap::new(), IndexMap::new());
    for (&caption, &offset) in &firsts {
        let events = habits.events(caption);
        events
            .labels
            .iter()
            .try_for_each(|label| refuse(text, label, offset))?;
        if let Some(part) = events.perhaps {
            lists
                .entry(caption.lines.join(" "))
                .or_insert((offset, part));
        }
        labels.insert(caption, events.labels);
    }
    if let Some((caption, _)) = firsts
        .iter()
        .find(|(caption, _)| labels[*caption].len() > 1)
    {
        notes.push(escape(&format!(
            "a label such as \"{:.60}\" lists events, and each is a transition",
            caption.lines.join(" ")
        )));
    }
    let (mut arrows, silent) = (Vec::new(), vec![SILENT.to_owned()]);
    for line in lines {
        let own = line
            .caption
            .as_ref()
            .map_or(&silent, |caption| &labels[caption]);
        arrows.extend(own.iter().map(|label| Arrow {
            from: line.from,
            label: label.clone(),
            to: line.to,
            offset: line.offset,
        }));
    }
    refuse_probabilities(text, &arrows)?;
    if tool == Tool::Ragel {
        lists.extend(overlap(&arrows));
    }
    let list = |(index, (label, (offset, part))): (usize, (String, (usize, String)))| {
        let message = format!(
            "\"{label:.60}\" is read as one event, which `{part:.60}` does not match: \
             if it lists several, write an edge for each"
        );
        Doubt::new(Kind::LabelList, placed(text, index, offset, &message)).about(&label)
    };
    let mut doubts = Vec::from_iter(lists.into_iter().enumerate().map(list));
    doubts.extend(stack(text, &arrows));
    Ok((arrows, doubts))
}

/// The text of the doubt with this index among those of its kind.
pub fn placed(text: &Text, index: usize, offset: usize, message: &str) -> String {
    match index < PLACED {
        true => text.fault(offset, message).to_string(),
        false => escape(&format!("{}: {message}", text.name)),
    }
}

fn refuse(text: &Text, label: &str, offset: usize) -> Result<()> {
    let message = if label == start::LABEL || is_mark(label) {
        format!("the label {label:.60} is reserved: rename it")
    } else if label.contains('\0') {
        "this label has a zero byte: is the file damaged?".to_owned()
    } else if label.contains('"')
        && Model::read("", format!("---\n---\n1 1 \"{label}\"").as_bytes()).is_err()
    {
        "with these quotes, this would look like several labels: remove them".to_owned()
    } else {
        return Ok(());
    };
    Err(text.fault(offset, message))
}

/// AALpy writes `input:0.5`, `input/output:0.5`, or just `0.5`. The labels `0` and `1` alone are
/// the inputs of many machines, so a whole number counts only if all edges have one after a colon.
fn refuse_probabilities(text: &Text, arrows: &[Arrow]) -> Result<()> {
    let probability = |arrow: &Arrow| {
        let last = arrow.label.rsplit(':').next()?.trim();
        let number: f64 = last.parse().ok()?;
        (0.0..=1.0).contains(&number).then_some(number)
    };
    let is_fraction =
        |arrow: &&Arrow| probability(arrow).is_some_and(|chance| chance.fract() != 0.0);
    let is_certain =
        |arrow: &Arrow| probability(arrow) == Some(1.0) && arrow.label.contains([':', '.']);
    let all_certain = || arrows.first().filter(|_| arrows.iter().all(is_certain));
    match arrows.iter().find(is_fraction).or_else(all_certain) {
        Some(arrow) => Err(text.fault(arrow.offset, PROBABILISTIC)),
        None => Ok(()),
    }
}

/// AALpy's labels for a machine with a stack.
fn stack(text: &Text, arrows: &[Arrow]) -> Option<Doubt> {
    let with = |operation| arrows.iter().find(|arrow| arrow.label.contains(operation));
    let pop = with(" / push(").and(with(" / pop("))?;
    let message = "this looks like a pushdown automaton, but the model has no stack, so any `pop` \
                   can be taken: draw a state for each content of the stack";
    Some(Doubt::new(Kind::Pushdown, text.fault(pop.offset, message)))
}

/// Ragel writes `'a'..'z'` for a range, and `DEF` for every character that the state has no other
/// edge for. This is the first such label that covers a character which is a label elsewhere.
fn overlap(arrows: &[Arrow]) -> Option<(String, (usize, String))> {
    let code = |key: &str| match key.as_bytes() {
        [b'\'', byte, b'\''] => Some(i64::from(*byte)),
        b"SP" => Some(32),
        [b'\'', b'\\', letter, b'\''] => Some(7 + "abtnvfr".find(char::from(*letter))? as i64),
        _ => key.parse().ok(),
    };
    let key_of = |arrow: &'_ Arrow| trigger(&arrow.label).trim().to_owned();
    let keys = arrows
        .iter()
        .map(key_of)
        .filter_map(|key| Some((code(&key)?, key)));
    let keys = BTreeMap::from_iter(keys);
    let own = HashSet::<_>::from_iter(arrows.iter().map(|arrow| (arrow.from, key_of(arrow))));
    arrows.iter().find_map(|arrow| {
        let key = key_of(arrow);
        let covered = match key.split_once("..") {
            Some((low, high)) => {
                let (low, high) = (code(low)?, code(high)?);
                keys.range(low..).next().filter(|entry| *entry.0 <= high)?.1
            }
            None if key == "DEF" => keys
                .values()
                .find(|key| !own.contains(&(arrow.from, (*key).clone())))?,
            None => return None,
        };
        Some((arrow.label.clone(), (arrow.offset, covered.clone())))
    })
}

/// Whether an input or an output is written both with a space at its `/` and without. A formula
/// would then match only one of them.
pub fn has_mixed_spacing(arrows: &[Arrow]) -> bool {
    let mut spellings = HashMap::new();
    let mut sides = arrows
        .iter()
        .filter_map(|arrow| mealy::sides(&arrow.label))
        .flat_map(|sides| sides.into_iter().enumerate());
    sides.any(|(side, written)| {
        *spellings.entry((side, written.trim())).or_insert(written) != written
    })
}

/// Writes every Mealy label as `input/output`.
pub fn respell(arrows: &mut [Arrow]) {
    for arrow in arrows {
        arrow.label = mealy::respelled(&arrow.label);
    }
}
