//! The evidence for Graphviz.

use super::Explanation;
use super::story::Shape;
use super::subject::Subject;
use crate::statement::clip;
use mucert_inputs::{Player, VertexId};
use std::collections::BTreeSet;
use std::io::{self, Write};

/// Graphviz refuses strings of more than 16 kB.
const LONGEST: usize = 1000;

/// A DOT string that shows these lines as they are. Graphviz expands `\N` and `&lt;` in labels.
fn string(lines: &[String]) -> String {
    let text = lines.iter().map(|line| clip(line, LONGEST));
    let text = clip_lines(text).replace('\\', "\\\\").replace('"', "\\\"");
    format!("\"{}\"", text.replace('&', "&amp;").replace('\n', "\\n"))
}

fn clip_lines(lines: impl Iterator<Item = String>) -> String {
    let text = lines.collect::<Vec<_>>().join("\n");
    match text.char_indices().nth(2 * LONGEST) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text,
    }
}

impl Explanation<'_> {
    /// The start has a double border, the end of a trace is filled, and a lasso's loop is bold.
    pub(crate) fn write_dot(&self, out: &mut dyn Write) -> io::Result<()> {
        let (used, steps) = (self.evidence.used(), &self.story.steps);
        let start = self.evidence.start();
        let (end, cycle) = match self.story.shape {
            Shape::Trace => (Some(steps.last().map_or(start, |step| step.to)), &[][..]),
            Shape::Lasso(first) => (None, &steps[first..]),
            _ => (None, &[][..]),
        };
        let cycle: BTreeSet<_> = cycle.iter().collect();
        let caption = [vec![self.heading()], self.reasons()].concat();
        writeln!(out, "digraph evidence {{")?;
        writeln!(out, "  label={};", string(&caption))?;
        for &place in &used.places {
            let number = self.subject.number(place);
            let lines = [vec![number.to_string()], self.subject.details(place, None)].concat();
            write!(out, "  {number} [label={}", string(&lines))?;
            if let Subject::Game(game, _) = self.subject
                && game.owner(VertexId(place)) == Player::Odd
            {
                write!(out, ", shape=box")?;
            }
            if place == start {
                write!(out, ", peripheries=2")?;
            }
            if Some(place) == end {
                write!(out, ", style=filled")?;
            }
            writeln!(out, "];")?;
        }
        for step in &used.steps {
            let [from, to] = [step.from, step.to].map(|place| self.subject.number(place));
            let label = string(&[self.subject.label(*step).unwrap_or_default().to_owned()]);
            let bold = if cycle.contains(step) {
                ", penwidth=3"
            } else {
                ""
            };
            writeln!(out, "  {from} -> {to} [label={label}{bold}];")?;
        }
        writeln!(out, "}}")
    }
}
