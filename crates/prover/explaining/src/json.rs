//! The explanation as JSON.

use super::Explanation;
use super::evidence::Step;
use super::net::Trail;
use super::parameters::own_name;
use super::space::Space;
use super::story::Shape;
use super::subject::Subject;
use mucert_inputs::StateId;
use serde::Serialize;
use std::collections::BTreeMap;

/// The path of a local witness is spelt out up to so many steps.
const STEPS: usize = 30_000;

/// An [`Explanation`] as the field `counterexample` of JSON.
#[derive(Serialize)]
pub struct Counterexample {
    names: BTreeMap<u32, String>,
    shape: &'static str,
    start: u32,
    steps: Vec<NumberedStep>,
    loop_start: Option<usize>,
    text: String,
}

#[derive(Serialize)]
struct NumberedStep {
    from: u64,
    label: Option<String>,
    to: u64,
}

impl Explanation<'_> {
    /// The evidence as data.
    pub fn json(&self) -> Counterexample {
        let (subject, story) = (&self.subject, &self.story);
        let step = |&step: &Step| NumberedStep {
            from: subject.number(step.from).into(),
            label: subject.label(step).map(str::to_owned),
            to: subject.number(step.to).into(),
        };
        let steps: Vec<_> = match subject {
            Subject::Model(Space::Played(trail), _) => {
                let all = story.steps.iter().flat_map(|&step| spelt_out(trail, step));
                all.take(STEPS).collect()
            }
            _ => story.steps.iter().map(step).collect(),
        };
        let is_cut = (steps.len() as u128) < story.length(0..story.steps.len());
        let (shape, loop_start) = match story.shape {
            _ if is_cut => ("unfinished", None),
            Shape::Trace if self.abstraction.is_some() => ("regions", None),
            Shape::Trace => ("trace", None),
            Shape::Lasso(start) => ("lasso", Some(story.length(0..start) as usize)),
            Shape::Branching(_) => ("branching", None),
            Shape::Unfinished => ("unfinished", None),
        };
        let mut names = BTreeMap::new();
        if let Subject::Model(Space::Listed(model, _), _) = subject {
            let later = story.steps.iter().map(|step| step.to);
            names.extend(later.chain([self.evidence.start()]).filter_map(|place| {
                let name = own_name(model, StateId(place))?;
                Some((subject.number(place), name.to_owned()))
            }));
        }
        Counterexample {
            names,
            shape,
            start: subject.number(self.evidence.start()),
            steps,
            loop_start,
            text: self.text(),
        }
    }
}

/// The transitions that a step stands for.
fn spelt_out(trail: &Trail, step: Step) -> impl Iterator<Item = NumberedStep> {
    let number = move |passed: u128| {
        let number = match trail.stretch(step) {
            _ if passed == 0 => trail.number(step.from),
            Some(stretch) if passed < stretch.length => stretch.first_number + passed - 1,
            _ => trail.number(step.to),
        };
        u64::try_from(number).unwrap_or(u64::MAX)
    };
    (trail.transitions(step).zip(0..)).map(move |(transition, passed)| NumberedStep {
        from: number(passed),
        label: Some(trail.tokens.net().transition(transition).id.clone()),
        to: number(passed + 1),
    })
}
