//! The events that the label of an edge lists. Authors and tools draw several transitions between
//! two states as one edge, and DOT has no rule for that.

use super::lines::Caption;
use super::tools::Tool;
use mucert_vocabulary::mealy::{self, outside_brackets};
use std::collections::HashSet;

/// The most words of a label among which python-statemachine's events are looked for.
const WORDS: usize = 12;

/// The bytes of a label that is taken apart. Each event gets a copy of the output that they share.
const LENGTH: usize = 1 << 14;

/// What a label says.
pub struct Events {
    /// One for each transition.
    pub labels: Vec<String>,
    /// If it was taken as one event but may be several, one of those.
    pub perhaps: Option<String>,
}

impl Events {
    fn all(each: impl IntoIterator<Item = Events>) -> Self {
        let (mut labels, mut perhaps) = (Vec::new(), None);
        for events in each {
            labels.extend(events.labels);
            perhaps = perhaps.or(events.perhaps);
        }
        Events { labels, perhaps }
    }

    /// Each with this after it.
    fn with(mut self, ending: &str) -> Self {
        self.labels.iter_mut().for_each(|label| *label += ending);
        self
    }

    fn one(label: &str, perhaps: Option<&str>) -> Self {
        Events {
            labels: vec![label.to_owned()],
            perhaps: perhaps.map(str::to_owned),
        }
    }
}

/// What the labels of a drawing have in common, which tells how to read each.
pub struct Habits {
    tool: Tool,
    /// Every label has an output, so one of two lines in HTML has it on the second.
    is_mealy: bool,
    /// Every label has as many commas as the others, as `1,0` or `a,b,R` has where it is one event.
    has_tuples: bool,
    /// The texts that are a whole label somewhere, or one of those in a plain list.
    known: HashSet<String>,
}

impl Habits {
    pub fn new<'a>(tool: Tool, captions: impl Iterator<Item = &'a Caption> + Clone) -> Self {
        let lines = Vec::from_iter(
            captions
                .clone()
                .flat_map(|caption| unwrapped(&caption.lines)),
        );
        let inputs = || lines.iter().map(|line| split(trigger(line), ","));
        let first = inputs().next().unwrap_or_default();
        let has_output = |caption: &Caption| {
            is_stacked(caption) || caption.lines.iter().any(|line| line.contains('/'))
        };
        let mut habits = Habits {
            tool,
            is_mealy: captions.clone().all(has_output),
            has_tuples: tool != Tool::Ragel
                && inputs().all(|input| input.len() == first.len())
                && inputs().any(|input| input != first),
            known: HashSet::new(),
        };
        let single = captions.clone().filter(|caption| caption.lines.len() == 1);
        habits.known = single
            .flat_map(|caption| habits.events(caption).labels)
            .collect();
        habits
            .known
            .extend(captions.map(|caption| caption.lines.join(" ")));
        habits
    }

    pub fn events(&self, caption: &Caption) -> Events {
        let (lines, whole) = (&caption.lines, caption.lines.join(" "));
        let guard = whole.find('[').unwrap_or(whole.len());
        if caption.is_table
            && lines
                .iter()
                .all(|line| line.contains('/') && line.len() <= LENGTH)
        {
            Events::all(lines.iter().map(|line| self.line(line)))
        } else if whole.len() > LENGTH {
            Events::one(&whole, whole.split([',', '|', ' ']).next())
        } else if self.is_mealy && is_stacked(caption) {
            self.line(&lines[0]).with(&format!("/{}", lines[1]))
        } else if self.tool == Tool::PythonStatemachine && guard > 0 {
            let ids = whole[..guard]
                .split_whitespace()
                .map(|id| Events::one(id, None));
            Events::all(ids).with(&whole[whole[..guard].trim_end().len()..])
        } else if self.tool == Tool::PythonStatemachine3 {
            Events::one(&whole, self.known_run(&whole).as_deref())
        } else {
            self.lines(&unwrapped(lines))
        }
    }

    /// The lines are events if each is a sign, has an output or is a label elsewhere. Other words
    /// on lines of their own are as often one long name.
    fn lines(&self, lines: &[String]) -> Events {
        let events = Events::all(lines.iter().map(|line| self.line(line)));
        let labels = || events.labels.iter().map(String::as_str);
        let is_known = |label: &str| self.known.contains(label);
        let is_listed =
            |text: &str| is_known(text) || is_sign(text) || is_event(text) && has_output(text);
        if lines.len() == 1 || labels().all(is_listed) {
            return events;
        }
        let may_be_list = labels().all(is_event) || labels().all(has_output);
        let first = labels().next().filter(|_| may_be_list);
        Events::one(
            &lines.join(" "),
            labels().find(|label| is_known(label)).or(first),
        )
    }

    /// The events of one line: `a | b`, `a, b`, `a, b / x` or `a/x, b/y`.
    fn line(&self, line: &str) -> Events {
        let (input, output) = line.split_at(trigger(line).trim_end().len());
        let mut perhaps = None;
        for separator in [" | ", ",", ";", "|", "||", " or ", " OR ", "∨"] {
            let (inputs, wholes) = (split(input, separator), split(line, separator));
            let each_has_output = wholes.len() > 1 && wholes.iter().all(|whole| has_output(whole));
            let parts: Vec<String> = if each_has_output {
                wholes.iter().map(|whole| (*whole).to_owned()).collect()
            } else if inputs.len() > 1 && !inputs.contains(&"") {
                inputs
                    .iter()
                    .map(|input| format!("{input}{output}"))
                    .collect()
            } else {
                // In `a/x, y, b/z` there is no telling what `y` belongs to.
                let later = wholes.iter().skip(1).find(|whole| has_output(whole));
                perhaps = perhaps.or(later.map(|whole| (*whole).to_owned()));
                continue;
            };
            let are_events = parts.iter().all(|part| is_event(part));
            let is_list = match separator {
                " | " => true,
                "," => are_events && (each_has_output || !self.has_tuples && !repeats(&parts)),
                // mCRL2 writes `a|b` for two actions at once, and `a; b` may be one after the
                // other.
                _ => are_events && each_has_output,
            };
            if is_list {
                return Events::all(parts.iter().map(|part| match separator {
                    " | " if !part.contains(separator) => self.line(part),
                    _ => Events::one(&without_internal(part), None),
                }));
            }
            let known = parts.iter().find(|part| self.known.contains(*part));
            perhaps = perhaps.or(known.or(parts.first().filter(|_| are_events)).cloned());
        }
        Events::one(&without_internal(line), perhaps.as_deref())
    }

    /// Some of the words of a label that are a label elsewhere.
    fn known_run(&self, label: &str) -> Option<String> {
        let (words, guard) = label.split_at(label.find('[').unwrap_or(label.len()));
        let words = Vec::from_iter(words.split_whitespace().take(WORDS));
        let mut runs = (1..words.len())
            .flat_map(|length| words.windows(length))
            .map(|run| run.join(" "));
        runs.find(|run| self.known.contains(run) || self.known.contains(&format!("{run} {guard}")))
    }
}

fn repeats(parts: &[String]) -> bool {
    let triggers = parts.iter().map(|part| trigger(part));
    HashSet::<_>::from_iter(triggers).len() < parts.len()
}

fn is_sign(label: &str) -> bool {
    label.chars().count() == 1
}

/// Whether a label is `input | input<br/>output`, as tools that learn Mealy machines write it.
fn is_stacked(caption: &Caption) -> bool {
    let is_pair = matches!(&caption.lines[..],
        [inputs, output] if !inputs.contains('/') && !output.starts_with(['/', '[']));
    is_pair && caption.is_html && !caption.is_table
}

/// Joins each line that plainly goes on from the one before.
fn unwrapped(lines: &[String]) -> Vec<String> {
    let mut joined = Vec::<String>::new();
    for line in lines {
        let goes_on = |last: &str| {
            last.ends_with(['/', ',', '|', '&', '(', '=']) && !is_sign(last)
                || line.starts_with(['/', '[', '(', '{', '|', '&', '='])
                    && !(is_sign(line) && is_sign(last))
        };
        match joined.last_mut().filter(|last| goes_on(last)) {
            Some(last) => last.extend([" ", line]),
            None => joined.push(line.clone()),
        }
    }
    joined
}

/// pytransitions adds this to an event that does not leave its state, which its loop says too.
fn without_internal(label: &str) -> String {
    label.replacen(" [internal]", "", 1)
}

fn split<'a>(text: &'a str, separator: &str) -> Vec<&'a str> {
    let (mut parts, mut start) = (Vec::new(), 0);
    for at in outside_brackets(text, separator) {
        if at >= start {
            parts.push(text[start..at].trim());
            start = at + separator.len();
        }
    }
    parts.push(text[start..].trim());
    parts
}

/// A label up to its output.
pub fn trigger(label: &str) -> &str {
    mealy::sides(label).map_or(label, |[input, _]| input)
}

fn has_output(label: &str) -> bool {
    trigger(label).len() + 1 < label.len()
}

/// Whether a text looks like one event: a word or a sign, with perhaps arguments, a guard and an
/// output. Prose is none, and neither is a condition, as `x=1,y=0` asks for both.
fn is_event(label: &str) -> bool {
    let trigger = trigger(label).trim();
    let guard = trigger.find(" [").filter(|_| trigger.ends_with(']'));
    let trigger = &trigger[..guard.unwrap_or(trigger.len())];
    let has = |sign: &str| !outside_brackets(trigger, sign).is_empty();
    let is_condition =
        ["=", "<", ">", "&", "::"].into_iter().any(has) || trigger.starts_with(['!', '~', '¬']);
    !(trigger.is_empty() || has(" ") || is_condition && trigger.contains(char::is_alphanumeric))
}
