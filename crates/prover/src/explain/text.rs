//! The explanation as plain text and as JSON.

use super::evidence::Step;
use super::story::{Ending, Shape};
use super::subject::{Subject, player_name};
use super::{Explanation, Extent};
use crate::statement::{clip, count};
use mucert_inputs::{Player, escape};
use serde_json::{Value, json};
use std::collections::HashSet;

/// A screenful has so many steps from the start of a path, and as many from its end.
const SCREEN: usize = 7;
/// In a screenful, labels and parameters are cut to so many characters.
const WIDTH: usize = 100;
/// So many branches, and so many endings, are given as examples.
const EXAMPLES: usize = 3;

impl Explanation<'_> {
    /// Lines of text without control characters.
    pub(crate) fn text(&self) -> String {
        let mut lines = vec![self.heading()];
        lines.extend(self.chosen_values().map(|values| format!("  for {values}")));
        self.path(&mut lines);
        if let Shape::Branching(branches) = &self.story.shape {
            lines.push(format!("  then {}:", self.fork(branches.len())));
            let shown = branches.iter().take(EXAMPLES);
            lines.extend(shown.map(|&step| format!("      {}", self.step_line(step))));
            if branches.len() > EXAMPLES {
                lines.push(format!("      … and {} more", branches.len() - EXAMPLES));
            }
        }
        lines.push(format!("why: {}", self.reasons().join("\n  - ")));
        lines.extend(self.note().map(|note| format!("note: {note}")));
        lines.join("\n") + "\n"
    }

    pub(crate) fn json(&self) -> Value {
        let step = |&step: &Step| {
            json!({
                "from": self.subject.number(step.from),
                "label": self.subject.label(step),
                "to": self.subject.number(step.to),
            })
        };
        let (shape, loop_start) = match self.story.shape {
            Shape::Trace => ("trace", None),
            Shape::Lasso(start) => ("lasso", Some(start)),
            Shape::Branching(_) => ("branching", None),
            Shape::Unfinished => ("unfinished", None),
        };
        json!({
            "shape": shape,
            "start": self.subject.number(self.evidence.start()),
            "steps": self.story.steps.iter().map(step).collect::<Value>(),
            "loop_start": loop_start,
            "text": self.text(),
        })
    }

    pub(super) fn note(&self) -> Option<&'static str> {
        self.shortened
            .then_some("The certificate takes a longer way. This one was found by solving again.")
    }

    /// What kind of evidence this is, and how large.
    pub(super) fn heading(&self) -> String {
        let (kind, places, edges) = match (&self.subject, self.winner()) {
            (Subject::Game(..), _) => ("strategy", ["vertex", "vertices"], ["edge", "edges"]),
            (_, winner) => (
                ["witness", "counterexample"][winner as usize],
                ["state", "states"],
                ["transition", "transitions"],
            ),
        };
        let steps = |number| count(number, "step", "steps");
        let length = self.story.steps.len();
        let shape = match self.story.shape {
            Shape::Trace if length == 0 => "no step is needed".to_owned(),
            Shape::Trace => format!("a trace of {}", steps(length)),
            Shape::Lasso(0) => format!("a lasso that is all loop, of {}", steps(length)),
            Shape::Lasso(start) => {
                let (stem, cycle) = (steps(start), steps(length - start));
                format!("a lasso of {stem} and then a loop of {cycle}")
            }
            Shape::Unfinished => {
                format!("too large to follow here; it starts with {}", steps(length))
            }
            Shape::Branching(_) => {
                let used = self.evidence.used();
                let bound = if self.evidence.is_whole() {
                    ""
                } else {
                    "at least "
                };
                let places = count(used.places.len(), places[0], places[1]);
                let edges = count(used.steps.len(), edges[0], edges[1]);
                format!("branching, with {bound}{places} and {edges}")
            }
        };
        format!("{kind}: {shape}")
    }

    /// The values that the winner gives to the quantifiers at the head of the formula.
    fn chosen_values(&self) -> Option<String> {
        let (Subject::Model(_, formula), Extent::Whole) = (&self.subject, self.extent) else {
            return None;
        };
        let (mut index, mut point) = (0, self.evidence.point(0));
        while point.owner == self.winner()
            && formula.is_quantifier(point.node)
            && let Some([chosen]) = self.evidence.moves(index)
            && chosen.to > index
        {
            (index, point) = (chosen.to, self.evidence.point(chosen.to));
        }
        Some(formula.values(point.node)).filter(|values| index > 0 && !values.is_empty())
    }

    fn path(&self, lines: &mut Vec<String>) {
        let steps = &self.story.steps;
        let loop_start = match self.story.shape {
            Shape::Lasso(start) => start,
            _ => usize::MAX,
        };
        let hidden = match (self.extent, &self.story.shape) {
            (Extent::Brief, Shape::Unfinished) => SCREEN..steps.len(),
            (Extent::Brief, _) if steps.len() > 2 * SCREEN + 1 => SCREEN..steps.len() - SCREEN,
            _ => 0..0,
        };
        let digits = steps.len().to_string().len().max(2);
        let start = self.place_line(self.evidence.start(), None);
        lines.push(format!("  start in {start}"));
        for (index, &step) in steps.iter().enumerate() {
            let margin = if index >= loop_start { '|' } else { ' ' };
            if index == loop_start {
                let place = self.subject.name(step.from);
                lines.push(format!("  loop from {place}, for ever:"));
            }
            if !hidden.contains(&index) {
                let line = self.step_line(step);
                lines.push(format!("  {margin}{:digits$}. {line}", index + 1));
            } else if index == hidden.start || index == loop_start {
                let end = if index < loop_start {
                    loop_start
                } else {
                    usize::MAX
                };
                let left_out = count(hidden.end.min(end) - index, "step", "steps");
                lines.push(format!(
                    "  {margin}  … {left_out} more; `mucert explain` shows all"
                ));
            }
        }
    }

    fn fit(&self, text: &str) -> String {
        match self.extent {
            Extent::Brief => clip(text, WIDTH),
            Extent::Whole => escape(text),
        }
    }

    fn step_line(&self, step: Step) -> String {
        let place = self.place_line(step.to, Some(step.from));
        match self.subject.label(step) {
            Some(label) => format!("{} -> {place}", self.fit(label)),
            None => format!("-> {place}"),
        }
    }

    fn place_line(&self, place: u32, before: Option<u32>) -> String {
        let name = self.subject.name(place);
        match self.subject.details(place, before).join(", ") {
            details if details.is_empty() => name,
            details => format!("{name} ({})", self.fit(&details)),
        }
    }

    fn fork(&self, ways: usize) -> String {
        let ways = count(ways, "way", "ways");
        match (&self.subject, self.winner()) {
            (Subject::Game(..), winner) => {
                format!(
                    "{} has {ways} to go on, and loses all",
                    player_name(winner.other())
                )
            }
            _ => format!("the evidence covers {ways} to go on"),
        }
    }

    /// A sentence on why the loser loses, followed by examples if there are several ways.
    pub(super) fn reasons(&self) -> Vec<String> {
        let mut seen = HashSet::new();
        let endings = self.story.endings.iter().filter_map(|&ending| {
            let (Ending::Stuck(index) | Ending::Cycle(index)) = ending;
            let (point, stuck) = (
                self.evidence.point(index),
                matches!(ending, Ending::Stuck(_)),
            );
            // One example for each part of the formula, or for each priority.
            let part = match &self.subject {
                Subject::Model(_, formula) => Some(formula.core.origin(point.node)),
                Subject::Game(..) => None,
            };
            let rank = (!stuck).then(|| self.subject.rank(point));
            seen.insert((part, rank)).then(|| match stuck {
                true => self.subject.why_stuck(point),
                false => self.subject.why_cycle(point),
            })
        });
        let mut reasons: Vec<String> = endings.take(EXAMPLES).collect();
        // A path formula has one reason, for its loops and for its ends.
        reasons.dedup();
        let all = match (&self.story.shape, &self.subject, self.winner()) {
            (Shape::Unfinished, ..) => {
                return vec!["`mucert explain` follows it to its end.".into()];
            }
            (Shape::Trace | Shape::Lasso(_), ..) if reasons.len() == 1 => return reasons,
            (_, Subject::Model(..), Player::Odd) => "Every way to satisfy the formula fails".into(),
            (_, Subject::Model(..), Player::Even) => "Every way to refute the formula fails".into(),
            (_, _, winner) => format!("{} wins every play", player_name(winner)),
        };
        let all = match reasons.is_empty() {
            true => format!("{all}, in a dead end or in a loop."),
            false => format!("{all}. For example:"),
        };
        reasons.insert(0, all);
        reasons
    }
}
