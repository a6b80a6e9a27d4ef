//! The evidence for Graphviz.

use super::net::{Abstraction, LEGEND, REGIONS};
use super::story::Shape;
use super::subject::Subject;
use super::{Explanation, Opening, wrapping};
use mucert_files::product::DRAWING_START;
use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Write};

/// The columns of a label, of a state's values, and of the caption.
const WIDTHS: [usize; 3] = [50, 60, 100];
/// Graphviz refuses strings of more than 16 kB, but joins any number of them.
const LINES_IN_A_STRING: usize = 20;

/// A DOT string that shows these texts as they are, wrapped, with `end` between the lines.
/// Graphviz expands `\N` and `&lt;` in labels.
fn string<'a>(texts: impl IntoIterator<Item = &'a str>, width: usize, end: &str) -> String {
    let lines = texts
        .into_iter()
        .flat_map(|text| wrapping::lines(text, width));
    let escaped = |line: String| {
        let line = line.replace('\\', "\\\\").replace('"', "\\\"");
        line.replace('&', "&amp;")
    };
    let lines: Vec<String> = lines.map(escaped).collect();
    let strings: Vec<String> = lines
        .chunks(LINES_IN_A_STRING)
        .map(|chunk| chunk.join(end))
        .collect();
    format!("\"{}\"", strings.join(&format!("{end}\" + \"")))
}

impl Explanation<'_> {
    /// The start has a double border, the end of a trace is filled, and a lasso's loop is bold.
    pub fn write_dot(&self, opening: &Opening, out: &mut dyn Write) -> io::Result<()> {
        let (used, steps) = (self.evidence.used(), &self.story.steps);
        let start = self.evidence.start();
        let (end, cycle) = match self.story.shape {
            Shape::Trace if self.abstraction.is_none() => {
                (Some(steps.last().map_or(start, |step| step.to)), &[][..])
            }
            Shape::Lasso(first) => (None, &steps[first..]),
            _ => (None, &[][..]),
        };
        let cycle: BTreeSet<_> = cycle.iter().collect();
        let heading = self.heading(opening.evidence.as_deref());
        let mut caption = format!("{}\n{heading}\n{}\n", opening.text(), self.why());
        caption.extend(self.abstraction.iter().map(Abstraction::caption));
        write!(out, "{DRAWING_START}")?;
        writeln!(
            out,
            "  label={};",
            string(caption.split('\n'), WIDTHS[2], "\\l")
        )?;
        for &place in &used.places {
            let name = self.subject.short_name(place);
            let details = self.subject.details(place, None).items();
            let texts = [&name].into_iter().chain(&details).map(String::as_str);
            let (number, label) = (self.subject.number(place), string(texts, WIDTHS[1], "\\n"));
            write!(out, "  {number} [label={label}")?;
            let is_rounded = !matches!(self.subject, Subject::Game(..)) && !details.is_empty();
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
        // The reasons speak of steps by number. One that is taken twice has its first.
        let numbered = &steps[..steps.len() - usize::from(self.ends_stuttering())];
        let numbers: BTreeMap<_, _> = numbered
            .iter()
            .enumerate()
            .rev()
            .map(|(index, step)| (step, self.story.number(index)))
            .collect();
        for step in &used.steps {
            let [from, to] = [step.from, step.to].map(|place| self.subject.number(place));
            let number = numbers
                .get(step)
                .map_or(String::new(), |number| format!("{number}. "));
            let text = number.clone() + &self.action(*step, number.is_empty());
            let label = string([&*text], WIDTHS[0], "\\n");
            let bold = if cycle.contains(step) {
                ", penwidth=3"
            } else {
                ""
            };
            writeln!(out, "  {from} -> {to} [label={label}{bold}];")?;
        }
        if let Some(abstraction) = &self.abstraction {
            abstraction.write_dot(&self.subject, out)?;
        }
        writeln!(out, "}}")
    }
}

impl Abstraction {
    /// What the regions and their arrows do not show.
    fn caption(&self) -> String {
        let mut text = String::new();
        for (heading, lines) in self.lists().into_iter().filter(|list| list.0 != REGIONS) {
            text += &format!("{heading}:\n");
            text.extend(lines.iter().map(|(_, line)| format!("  - {line}\n")));
        }
        text + LEGEND + "\n"
    }

    /// A region is a square box. An arrow without a must move is dashed, and one from a state dotted.
    fn write_dot(&self, subject: &Subject, out: &mut dyn Write) -> io::Result<()> {
        for (region, number) in self.regions.shown.iter().zip(1..) {
            let (name, details) = (format!("region {number}"), region.details());
            let texts = [&name].into_iter().chain(&details).map(String::as_str);
            let label = string(texts, WIDTHS[1], "\\n");
            writeln!(out, "  region{number} [label={label}, shape=box];")?;
            for (target, arrow) in &region.arrows {
                let label = string(arrow.labels.iter().map(String::as_str), WIDTHS[0], "\\n");
                let style = if arrow.has_must { "" } else { ", style=dashed" };
                writeln!(
                    out,
                    "  region{number} -> region{} [label={label}{style}];",
                    target + 1
                )?;
            }
        }
        for &(state, region) in &self.entries {
            let (from, to) = (subject.number(state), region + 1);
            writeln!(
                out,
                "  {from} -> region{to} [label=\"is in\", style=dotted];"
            )?;
        }
        Ok(())
    }
}
