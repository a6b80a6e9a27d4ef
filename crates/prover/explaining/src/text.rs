//! The explanation as plain text.

use super::derivation;
use super::evidence::Step;
use super::findings::{Finding, Line};
use super::story::{Ending, Shape, step_count};
use super::subject::{Subject, player_name};
use super::{Explanation, Extent};
use mucert_inputs::Player;
use mucert_vocabulary::count;
use std::collections::HashSet;

/// A screenful has so many steps from the start of a path, and as many from its end.
pub(super) const SCREEN: usize = 7;
/// The values of a state go on in another line after so many characters.
const WIDTH: usize = 100;
/// So many branches, and so many of a game's endings, are given as examples.
const EXAMPLES: usize = 3;

impl Explanation<'_> {
    /// Lines of text without control characters.
    pub fn text(&self) -> String {
        let mut lines = vec![self.heading(None)];
        lines.extend(self.chosen_values().map(|values| format!("  for {values}")));
        self.path(&mut lines);
        if let Shape::Branching(branches) = &self.story.shape {
            lines.push(format!("  then {}:", self.fork(branches.len())));
            let shown = branches.iter().take(EXAMPLES);
            lines.extend(shown.map(|&step| self.step_line("      ", step, true)));
            if branches.len() > EXAMPLES {
                lines.push(format!("      … and {} more", branches.len() - EXAMPLES));
            }
        }
        lines.push(format!("why: {}", self.why()));
        for (heading, items) in self.abstraction.iter().flat_map(|own| own.lists()) {
            lines.push(format!("{heading}:"));
            lines.extend(
                items
                    .into_iter()
                    .map(|(depth, text)| line((depth + 1, text))),
            );
        }
        lines.extend(self.note().map(|note| format!("note: {note}")));
        lines.join("\n") + "\n"
    }

    /// The reasons as a nested list.
    pub(super) fn why(&self) -> String {
        let lines = self.reasons(&self.findings()).into_iter().map(line);
        lines.collect::<Vec<_>>().join("\n")
    }

    pub(super) fn note(&self) -> Option<String> {
        match (self.initial_count(), self.winner()) {
            (count @ 2.., Player::Even) => Some(format!(
                "This is the evidence for one of the {count} initial states."
            )),
            _ => self.shortened.then(|| {
                "The certificate takes a longer way. This one was found by solving again.".into()
            }),
        }
    }

    /// Whether the path ends in a loop that only stutters.
    pub(super) fn ends_stuttering(&self) -> bool {
        let steps = &self.story.steps;
        matches!(self.story.shape, Shape::Lasso(start)
            if start + 1 == steps.len() && self.subject.stutters(steps[start]))
    }

    /// What a step does. One that stutters need not do so for ever if other steps follow.
    pub(super) fn action(&self, step: Step, is_last: bool) -> String {
        match self.subject.stutters(step) && !is_last {
            true => "stutters".to_owned(),
            false => self.subject.action(step),
        }
    }

    /// What kind of evidence this is, unless it is `called` otherwise, and how large.
    pub(super) fn heading(&self, called: Option<&str>) -> String {
        let (kind, places, edges) = match (&self.subject, self.winner()) {
            (Subject::Game(..), _) => ("strategy", ["vertex", "vertices"], ["edge", "edges"]),
            (_, winner) => (
                ["witness", "counterexample"][winner as usize],
                ["state", "states"],
                ["transition", "transitions"],
            ),
        };
        let steps = |number| step_count(self.story.length(0..number));
        let length = self.story.steps.len();
        let regions = self.abstraction.as_ref().map(|own| own.size());
        let mut shape = match self.story.shape {
            Shape::Trace if length == 0 && regions.is_some() => String::new(),
            Shape::Trace if length == 0 => "no step is needed".to_owned(),
            Shape::Trace => format!("a trace of {}", steps(length)),
            Shape::Lasso(0) if self.ends_stuttering() => "no step, but stuttering for ever".into(),
            Shape::Lasso(start) if self.ends_stuttering() => {
                format!("a trace of {} and then stuttering for ever", steps(start))
            }
            Shape::Lasso(0) => format!("a lasso that is all loop, of {}", steps(length)),
            Shape::Lasso(start) => {
                let (stem, cycle) = (steps(start), step_count(self.story.length(start..length)));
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
        if let Some(regions) = regions {
            shape += if shape.is_empty() { "" } else { ", and " };
            shape += &regions;
        }
        format!("{}: {shape}", called.unwrap_or(kind))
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
        let shown = (0..hidden.start).chain(hidden.end..steps.len());
        let widths = shown.map(|index| self.story.number(index).len());
        let digits = widths.fold(steps.len().to_string().len().max(2), usize::max);
        let start = self.evidence.start();
        let head = format!("  start in {}", self.subject.name(start));
        lines.push(filled(
            head,
            self.subject.details(start, None).items(),
            "    ",
        ));
        for (index, &step) in steps.iter().enumerate() {
            let margin = if index >= loop_start { '|' } else { ' ' };
            if index == loop_start {
                let place = self.subject.name(step.from);
                if self.ends_stuttering() {
                    lines.push(format!("  then the behaviour stutters in {place} for ever"));
                    break;
                }
                lines.push(format!("  loop from {place}, for ever:"));
            }
            if !hidden.contains(&index) {
                let number = format!("  {margin}{:>digits$}. ", self.story.number(index));
                lines.push(self.step_line(&number, step, false));
            } else if index == hidden.start || index == loop_start {
                let end = if index < loop_start {
                    loop_start
                } else {
                    usize::MAX
                };
                let left_out = step_count(self.story.length(index..hidden.end.min(end)));
                lines.push(format!(
                    "  {margin}  … {left_out} more; `mucert explain` shows all"
                ));
            }
        }
    }

    fn step_line(&self, margin: &str, step: Step, is_last: bool) -> String {
        let (mut action, place) = (self.action(step, is_last), self.subject.name(step.to));
        if self.extent == Extent::Brief && self.subject.length(step) > 1 {
            action = shortened(action);
        }
        let head = match self.subject.label(step) {
            _ if self.subject.stutters(step) => format!("{margin}{action} in {place}"),
            Some(_) => format!("{margin}{action} -> {place}"),
            None => format!("{margin}-> {place}"),
        };
        let indent = margin.replace(|c| c != '|', " ");
        filled(
            head,
            self.subject.details(step.to, Some(step.from)).items(),
            &indent,
        )
    }

    pub(super) fn fork(&self, branches: usize) -> String {
        let ways = count(branches, "way", "ways");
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

    /// The tree of reasons, if there is a formula and the evidence was followed to an end.
    pub(super) fn findings(&self) -> Option<Finding> {
        match (&self.subject, &self.story.shape) {
            (Subject::Game(..) | Subject::CounterStrategy(_), _) | (_, Shape::Unfinished) => None,
            (Subject::Model(space, formula), _) => {
                Some(derivation::of(space, formula, &self.evidence, &self.story))
            }
        }
    }

    /// Why the loser loses.
    pub(super) fn reasons(&self, findings: &Option<Finding>) -> Vec<Line> {
        let most = match self.extent {
            Extent::Brief => 12,
            Extent::Whole => 60,
        };
        match (findings, &self.subject) {
            (Some(findings), _) => findings.lines(self.winner() == Player::Odd, most),
            (None, Subject::Game(..)) => self.reasons_in_game(),
            (None, Subject::CounterStrategy(counter_strategy)) => counter_strategy.reasons(),
            (None, _) => vec![(0, "`mucert explain` follows it to its end.".into())],
        }
    }

    /// One sentence, followed by examples if the plays differ.
    fn reasons_in_game(&self) -> Vec<Line> {
        let mut seen = HashSet::new();
        let endings =
            self.story
                .endings
                .iter()
                .filter_map(|&ending| match ending {
                    Ending::Stuck(index) => (seen.insert(None))
                        .then(|| self.subject.why_stuck(self.evidence.point(index))),
                    Ending::Cycle(index) => {
                        let point = self.evidence.point(index);
                        (seen.insert(Some(self.subject.rank(point))))
                            .then(|| self.subject.why_cycle(point))
                    }
                });
        let mut reasons: Vec<Line> = endings
            .take(EXAMPLES)
            .map(|sentence| (1, sentence))
            .collect();
        let all = format!("{} wins every play", player_name(self.winner()));
        match (&self.story.shape, &mut reasons[..]) {
            (Shape::Trace | Shape::Lasso(_), [only]) => only.0 = 0,
            (_, []) => reasons.push((0, format!("{all}, in a dead end or in a loop."))),
            _ => reasons.insert(0, (0, format!("{all}. For example:"))),
        }
        reasons
    }
}

/// A repeat of a long round, without the middle of that round.
fn shortened(repeat: String) -> String {
    let names = Vec::from_iter(repeat.split(", "));
    match names.len().checked_sub(2 * SCREEN) {
        Some(2..) => [&names[..SCREEN], &["…"], &names[names.len() - SCREEN..]]
            .concat()
            .join(", "),
        _ => repeat,
    }
}

/// An item of a nested list.
fn line((depth, sentence): Line) -> String {
    match depth {
        0 => sentence,
        _ => format!("{}- {sentence}", "  ".repeat(depth)),
    }
}

/// `head (a, b, …)`, in as many lines as it takes. No item is cut or broken.
fn filled(head: String, items: Vec<String>, indent: &str) -> String {
    let (mut text, mut width) = (head.clone(), head.chars().count());
    for (index, item) in items.iter().enumerate() {
        let open = if index == 0 { "(" } else { "" };
        let close = if index + 1 == items.len() { ')' } else { ',' };
        let word = format!(" {open}{item}{close}");
        if width + word.chars().count() > WIDTH {
            text += &format!("\n{indent} ");
            width = indent.len() + 1;
        }
        text += &word;
        width += word.chars().count();
    }
    text
}
