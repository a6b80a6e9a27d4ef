//! The part of the evidence that is drawn: the path, and as much beyond it as can be read.

use super::layout::{self, Arrow, Node};
use crate::evidence::{Step, Used};
use crate::story::{Shape, Story, step_count};
use crate::subject::Subject;
use crate::{Explanation, wrapping};
use mucert_vocabulary::{clip, count};
use serde_json::{Value, json};

/// So many steps are drawn from the start of a path, and as many from its end.
const ENDS: usize = 20;
/// Evidence with at most so many places and steps is drawn whole, if that fits the page.
const WHOLE: [usize; 2] = [24, 36];
/// Of larger evidence, so many places and arrows are drawn beyond the path.
const BEYOND: [usize; 2] = [13, 16];
/// And so many arrows from one place.
const FAN: usize = 3;
/// A text is wrapped at so many columns, and cut to so many characters. The table has it whole.
const WIDTH: usize = 26;
const LONGEST: usize = 120;

/// What joins two places in the drawing.
struct Link {
    ends: [u32; 2],
    /// Each step, with its index if it is on the path.
    steps: Vec<(Step, Option<usize>)>,
    /// The number of steps of the path that it stands for, if they are left out.
    skipped: u128,
}

#[derive(Default)]
struct Excerpt {
    places: Vec<u32>,
    links: Vec<Link>,
}

impl Excerpt {
    /// The link between two places, which is added if it is new.
    fn link(&mut self, ends: [u32; 2]) -> &mut Link {
        for place in ends {
            if !self.places.contains(&place) {
                self.places.push(place);
            }
        }
        let index = self.links.iter().position(|link| link.ends == ends);
        let index = index.unwrap_or_else(|| {
            let (steps, skipped) = (Vec::new(), 0);
            self.links.push(Link {
                ends,
                steps,
                skipped,
            });
            self.links.len() - 1
        });
        &mut self.links[index]
    }

    fn add_path(&mut self, story: &Story, loop_start: usize) {
        let (steps, mut last) = (&story.steps, 0);
        for (index, &step) in steps.iter().enumerate() {
            if index < ENDS || index + ENDS >= steps.len() || index == loop_start {
                if index > last {
                    self.link([steps[last].from, step.from]).skipped += story.length(last..index);
                }
                self.link([step.from, step.to])
                    .steps
                    .push((step, Some(index)));
                last = index + 1;
            }
        }
    }

    /// Adds the steps that are nearest to a place, or all that it leads to.
    fn add_beyond(&mut self, used: &Used, fork: u32, takes_all: bool) {
        let (places, links) = (self.places.len(), self.links.len());
        let (mut order, mut done) = (vec![fork], 0);
        while let Some(&place) = order.get(done) {
            let mut fan = 0;
            for &step in used.steps_from(place) {
                let is_linked = self.links.iter().any(|link| link.ends == [place, step.to]);
                let fits = fan < FAN
                    && self.links.len() - links < BEYOND[1]
                    && (self.places.len() - places < BEYOND[0] || self.places.contains(&step.to));
                if takes_all || is_linked || fits {
                    fan += usize::from(!is_linked);
                    let steps = &mut self.link([place, step.to]).steps;
                    if steps
                        .iter()
                        .take(ENDS * 2 + 1)
                        .all(|(known, _)| *known != step)
                    {
                        steps.push((step, None));
                    }
                    order.extend(Some(step.to).filter(|next| !order.contains(next)));
                }
            }
            done += 1;
        }
    }

    /// The number of steps from a place that are not drawn.
    fn hidden(&self, used: &Used, place: u32) -> usize {
        let links: Vec<_> = self
            .links
            .iter()
            .filter(|link| link.ends[0] == place)
            .collect();
        let is_drawn = |step: &&Step| {
            links
                .iter()
                .any(|link| link.skipped > 0 || link.ends[1] == step.to)
        };
        let all = used.steps_from(place);
        all.len() - all.iter().filter(is_drawn).count()
    }
}

fn wrapped(text: &str) -> Vec<String> {
    wrapping::lines(&clip(text, LONGEST), WIDTH)
}

impl Explanation<'_> {
    /// Null if no layout was found.
    pub(super) fn drawing(&self) -> Value {
        let used = self.evidence.used();
        let is_small = used.places.len() <= WHOLE[0] && used.steps.len() <= WHOLE[1];
        let whole = is_small.then(|| self.drawn(&used, true)).flatten();
        let drawing = whole
            .filter(layout::fits)
            .or_else(|| self.drawn(&used, false));
        drawing.into()
    }

    fn drawn(&self, used: &Used, takes_all: bool) -> Option<Value> {
        let (start, steps) = (self.evidence.start(), &self.story.steps);
        let end = steps.last().map_or(start, |step| step.to);
        let loop_start = match self.story.shape {
            Shape::Lasso(first) => first,
            _ => usize::MAX,
        };
        let mut excerpt = Excerpt::default();
        excerpt.places.push(start);
        excerpt.add_path(&self.story, loop_start);
        let fork = match (&self.subject, &self.story.shape) {
            (Subject::CounterStrategy(_), _) => (used.steps.len() > steps.len()).then_some(start),
            (_, Shape::Branching(_)) => Some(end),
            _ => None,
        };
        if let Some(fork) = fork {
            excerpt.add_beyond(used, fork, takes_all);
        }

        let node = |&place: &u32| {
            let mut lines = wrapped(&self.subject.short_name(place));
            let named = lines.len();
            if let Subject::Game(..) = self.subject {
                lines.extend(self.subject.details(place, None).values.into_iter().take(1));
            }
            let hidden = excerpt.hidden(used, place);
            lines.extend((hidden > 0).then(|| format!("+{}", count(hidden, "step", "steps"))));
            let looks = json!({
                "place": self.subject.number(place),
                "named": named,
                "start": place == start,
                "end": place == end && self.story.shape == Shape::Trace,
                "square": self.subject.is_odds(place),
            });
            Node { lines, looks }
        };
        let arrow = |link: &Link| {
            let index = |place| {
                excerpt
                    .places
                    .iter()
                    .take_while(|&&other| other != place)
                    .count()
            };
            let is_in_loop = |(_, number): &(_, Option<usize>)| {
                number.is_some_and(|number| number >= loop_start)
            };
            let looks = json!({
                "from": self.subject.number(link.ends[0]),
                "to": self.subject.number(link.ends[1]),
                "loop": link.steps.iter().any(is_in_loop),
                "gap": link.skipped > 0,
            });
            Arrow {
                ends: link.ends.map(index),
                lines: self.caption(link),
                looks,
            }
        };
        let nodes: Vec<Node> = excerpt.places.iter().map(node).collect();
        let arrows: Vec<Arrow> = excerpt.links.iter().map(arrow).collect();
        let mut drawing = layout::of(&nodes, &arrows, fork.is_some())?;
        let is_whole = nodes.len() == used.places.len()
            && excerpt
                .places
                .iter()
                .all(|&place| excerpt.hidden(used, place) == 0);
        drawing["whole"] = is_whole.into();
        Some(drawing)
    }

    fn caption(&self, link: &Link) -> Vec<String> {
        let text = |&(step, index): &(Step, Option<usize>)| match index {
            Some(index) if index + 1 < self.story.steps.len() || !self.ends_stuttering() => {
                let action = self.action(step, false);
                let dot = if action.is_empty() { "" } else { ". " };
                format!("{}{dot}{action}", self.story.number(index))
            }
            _ => self.subject.action(step),
        };
        let mut texts: Vec<String> = link.steps.iter().take(2).map(text).collect();
        texts.retain(|text| !text.is_empty());
        if let (more @ 1.., 1..) = (link.steps.len().saturating_sub(2), texts.len()) {
            texts.push(format!("and {more} more"));
        }
        texts.extend((link.skipped > 0).then(|| step_count(link.skipped)));
        texts.iter().flat_map(|text| wrapped(text)).collect()
    }
}
