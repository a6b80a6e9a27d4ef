//! The evidence for Graphviz.

use super::parameters::Valuation;
use super::story::Shape;
use super::subject::Subject;
use super::{Explanation, wrapping};
use mucert_inputs::StateId;
use std::collections::BTreeSet;
use std::io::{self, Write};

/// The columns of a label, of a state's values, and of the caption.
const WIDTHS: [usize; 3] = [40, 60, 100];
/// Graphviz refuses strings of more than 16 kB, but joins any number of them.
const LINES_IN_A_STRING: usize = 20;

/// A DOT string that shows these texts as they are, wrapped, with `end` between the lines.
/// Graphviz expands `\N` and `&lt;` in labels.
fn string<'a>(texts: impl IntoIterator<Item = &'a str>, width: usize, end: &str) -> String {
    let lines = texts.into_iter().flat_map(|it| wrapping::lines(it, width));
    let escaped = |line: String| {
        let line = line.replace('\\', "\\\\").replace('"', "\\\"");
        line.replace('&', "&amp;")
    };
    let lines: Vec<String> = lines.map(escaped).collect();
    let strings: Vec<String> = lines
        .chunks(LINES_IN_A_STRING)
        .map(|it| it.join(end))
        .collect();
    format!("\"{}\"", strings.join(&format!("{end}\" + \"")))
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
        let caption = format!("{}\n{}\n", self.heading(), self.why());
        writeln!(out, "digraph evidence {{")?;
        writeln!(
            out,
            "  label={};",
            string(caption.split('\n'), WIDTHS[2], "\\l")
        )?;
        let varying = self.varying(&used.places);
        for &place in &used.places {
            let details = match self.subject {
                Subject::Model(model, _) if place != start => {
                    Valuation::of(model, StateId(place), |it| varying[it])
                }
                _ => self.subject.details(place, None),
            };
            let (name, details) = (self.subject.short_name(place), details.items());
            let texts = [&name].into_iter().chain(&details).map(String::as_str);
            let (number, label) = (self.subject.number(place), string(texts, WIDTHS[1], "\\n"));
            write!(out, "  {number} [label={label}")?;
            let is_rounded = matches!(self.subject, Subject::Model(..)) && !details.is_empty();
            if is_rounded || self.subject.is_odds(place) {
                write!(out, ", shape=box")?;
            }
            if place == start {
                write!(out, ", peripheries=2")?;
            }
            match (is_rounded, Some(place) == end) {
                (true, true) => write!(out, ", style=\"rounded,filled\"")?,
                (true, false) => write!(out, ", style=rounded")?,
                (false, true) => write!(out, ", style=filled")?,
                (false, false) => {}
            }
            writeln!(out, "];")?;
        }
        for step in &used.steps {
            let [from, to] = [step.from, step.to].map(|place| self.subject.number(place));
            let label = string([&*self.subject.action(*step)], WIDTHS[0], "\\n");
            let bold = if cycle.contains(step) {
                ", penwidth=3"
            } else {
                ""
            };
            writeln!(out, "  {from} -> {to} [label={label}{bold}];")?;
        }
        writeln!(out, "}}")
    }

    /// For each state parameter, whether it has another value anywhere than at the start.
    fn varying(&self, places: &[u32]) -> Vec<bool> {
        let Subject::Model(model, _) = self.subject else {
            return Vec::new();
        };
        let varies = |index| {
            let value = |place: &u32| model.value(StateId(*place), index);
            places.iter().any(|it| value(it) != value(&places[0]))
        };
        (0..model.parameters().len()).map(varies).collect()
    }
}
