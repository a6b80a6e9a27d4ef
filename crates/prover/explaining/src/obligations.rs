//! Why one path decides a path formula: the value of each part, at the steps where it counts.

use super::added::STUTTER;
use super::course::{Course, Role};
use super::findings::{DEPTH, Finding, listed};
use super::space::Space;
use super::subformulas::Subformulas;
use mucert_inputs::formula::NodeId;
use mucert_solving::linear::End;
use mucert_vocabulary::clip;
use mucert_vocabulary::formula::Form;
use std::collections::HashSet;

/// So many parts of the formula are looked into.
const MOST: usize = 500;

/// A node that serves the player who picks the path at some steps, and the facts that make it do so.
struct Fact {
    node: NodeId,
    /// Each once, in the order in which the path comes to them.
    steps: Vec<usize>,
    kind: Kind,
    because: Vec<Fact>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    State,
    Step,
    /// Only the whole rest of the path settles it.
    ForEver,
    Fairness,
    Path,
}

pub(super) struct Reader<'a> {
    space: &'a Space<'a>,
    words: &'a Subformulas,
    course: &'a Course,
    quantifier: NodeId,
    /// So many steps of the path, from its first, are shown with their number.
    numbered: usize,
}

impl Fact {
    fn tells_step(&self, at: usize) -> bool {
        self.kind == Kind::Step && self.steps.contains(&at)
            || self.because.iter().any(|reason| reason.tells_step(at))
    }
}

impl<'a> Reader<'a> {
    /// `words` are those of the whole core formula, which has the quantifier.
    pub fn new(
        space: &'a Space,
        words: &'a Subformulas,
        course: &'a Course,
        quantifier: NodeId,
    ) -> Self {
        Reader {
            space,
            words,
            course,
            quantifier,
            numbered: 0,
        }
    }

    /// Whether the reasons say what happens in a step.
    pub fn tells_step(&self, at: usize) -> bool {
        self.first_fact().tells_step(at)
    }

    /// What the claim of the quantifier rests on. The first steps are `numbered` as they are shown.
    pub fn reasons(mut self, numbered: usize, ends_in_deadlock: bool) -> Finding {
        self.numbered = numbered;
        let fact = self.first_fact();
        let mut because = vec![self.finding(&fact)];
        // That `G(p)` is false at the start is the verdict itself.
        let has_one_operand = self.words.node(fact.node).operands().len() == 1;
        because[0].is_connective |= fact.kind == Kind::Path && has_one_operand;
        because.extend(self.words.folded(self.space, self.quantifier));
        if let Some(last) = self.course.stops.last().filter(|_| ends_in_deadlock) {
            let name = self.space.name(last.state);
            because[0].because.push(Finding::remark(format!(
                "State {name} is a deadlock: the path stays there for ever, and takes no action"
            )));
        }
        Finding {
            because,
            ..Finding::default()
        }
    }

    fn first_fact(&self) -> Fact {
        let root = self.words.node(self.quantifier).operands()[0];
        self.fact(root, vec![0], 0, &mut { MOST })
    }

    /// Whether the player who picks the path has what it needs of a node at a step.
    fn serves(&self, node: NodeId, at: usize) -> bool {
        self.course.values[&node][at]
    }

    fn next(&self, at: usize) -> Option<usize> {
        self.course.next(at)
    }

    /// The label of a step, unless it stands for several.
    pub fn label(&self, at: usize) -> Option<&str> {
        let step = self.course.stops[at].step;
        step.filter(|&step| self.space.length(step) == 1)
            .map(|step| self.space.label(step))
    }

    fn action(&self, at: usize) -> Option<String> {
        Some(clip(&self.space.caption(self.course.stops[at].step?)?, 400))
    }

    /// Goes on from some steps until `stops`. Returns the steps passed, and those stopped at.
    fn scan(&self, steps: &[usize], stops: impl Fn(usize) -> bool) -> [Vec<usize>; 2] {
        let (mut seen, mut met) = (HashSet::new(), [Vec::new(), Vec::new()]);
        for &first in steps {
            let mut next = Some(first);
            while let Some(at) = next.filter(|&step| seen.insert(step)) {
                met[usize::from(stops(at))].push(at);
                next = self.next(at).filter(|_| !stops(at));
            }
        }
        met
    }

    fn fact(&self, node: NodeId, mut steps: Vec<usize>, depth: usize, left: &mut usize) -> Fact {
        let mut seen = HashSet::new();
        steps.retain(|&at| seen.insert(at));
        let (mut kind, mut below) = self.operands(node, &steps);
        below.retain(|(_, steps)| !steps.is_empty());
        let mut because = Vec::new();
        for (operand, steps) in below {
            if *left > 0 && depth < DEPTH {
                *left -= 1;
                because.push(self.fact(operand, steps, depth + 1, left));
            }
        }
        let is_connective = self.words.core.path_operator(node).is_none() && kind == Kind::Path;
        if is_connective && because.iter().all(|reason| reason.kind == Kind::State) {
            kind = Kind::State;
        }
        Fact {
            node,
            steps,
            kind,
            because,
        }
    }

    /// The operands on which a node rests at some steps, each with the steps at which it counts.
    fn operands(&self, node: NodeId, steps: &[usize]) -> (Kind, Vec<(NodeId, Vec<usize>)>) {
        let (operands, source) = (self.words.node(node).operands(), self.words.source(node));
        let is_fairness = self.words.form(node) == Some(&Form::Fairness)
            && operands
                .iter()
                .all(|&operand| self.words.source(operand) == source);
        let role = Role::of(&self.words.core, node, self.course.seeker);
        let below = match (role, operands) {
            _ if is_fairness => return (Kind::Fairness, Vec::new()),
            (Role::Step, _) => return (Kind::Step, Vec::new()),
            (Role::All, all) => all
                .iter()
                .map(|&operand| (operand, steps.to_vec()))
                .collect(),
            (Role::Any, all) => {
                // One operand that serves throughout says it best.
                let serves_all =
                    |operand: &&NodeId| steps.iter().all(|&at| self.serves(**operand, at));
                let mut open = steps.to_vec();
                let own = |&operand: &NodeId| {
                    let own = open.extract_if(.., |at| self.serves(operand, *at));
                    (operand, own.collect())
                };
                all.iter()
                    .find(serves_all)
                    .into_iter()
                    .chain(all)
                    .map(own)
                    .collect()
            }
            (Role::Next, &[then]) => {
                vec![(then, steps.iter().filter_map(|&at| self.next(at)).collect())]
            }
            (Role::Until, [left @ .., right]) => {
                let [before, met] = self.scan(steps, |at| self.serves(*right, at));
                let left = left.iter().map(|&operand| (operand, before.clone()));
                left.chain([(*right, met)]).collect()
            }
            (Role::Release, [left @ .., right]) => {
                let releases = |at| left.iter().any(|&operand| self.serves(operand, at));
                let [before, met] = self.scan(steps, releases);
                let right = (*right, [before, met.clone()].concat());
                if met.is_empty() {
                    return (Kind::ForEver, vec![right]);
                }
                vec![(left[0], met), right]
            }
            _ => return (Kind::State, Vec::new()),
        };
        (Kind::Path, below)
    }

    fn finding(&self, fact: &Fact) -> Finding {
        let states: Vec<u32> = fact
            .steps
            .iter()
            .map(|&at| self.course.stops[at].state)
            .collect();
        let mut finding = self.words.finding(self.space, fact.node, &states);
        let quoted = self.words.quote(fact.node, self.words.source(fact.node));
        finding.when = self.when(fact);
        match (fact.kind, finding.value) {
            (Kind::ForEver, Some(false)) => finding.claim = format!("{quoted} is never met"),
            (Kind::Step, Some(true)) => finding.claim = format!("{quoted} happens"),
            (Kind::Step, Some(false)) => {
                finding.claim = format!("{quoted} does not happen");
                if let [at] = fact.steps[..] {
                    finding.remark = self.label(at).map(|label| match label {
                        STUTTER => "the behaviour stutters".to_owned(),
                        _ => format!(
                            "the step is `{}`",
                            self.action(at).unwrap_or_else(|| clip(label, 400))
                        ),
                    });
                }
            }
            _ => {}
        }
        let mut assumptions = Vec::new();
        self.add_reasons(fact, &mut finding.because, &mut assumptions);
        if fact.kind != Kind::Fairness {
            finding
                .because
                .extend(self.words.folded(self.space, fact.node));
        }
        let met = match assumptions[..] {
            [] => None,
            [node] => Some(self.words.quote(node, self.words.source(node))),
            _ => Some(format!("the {} fairness assumptions", assumptions.len())),
        };
        let met = met.map(|met| Finding::remark(format!("The path meets {met}")));
        finding.because.extend(met);
        finding
    }

    fn add_reasons(&self, fact: &Fact, reasons: &mut Vec<Finding>, assumptions: &mut Vec<NodeId>) {
        for reason in &fact.because {
            // `W` and `<->` have nodes that the user did not write.
            if self.is_assumed(reason) && reason.kind == Kind::Fairness {
                assumptions.push(reason.node);
            } else if self.is_assumed(reason) || self.words.is_partial(reason.node) {
                self.add_reasons(reason, reasons, assumptions);
            } else {
                reasons.push(self.finding(reason));
            }
        }
    }

    /// Whether a fact says only that fairness assumptions are met.
    fn is_assumed(&self, fact: &Fact) -> bool {
        let is_connective = self.words.core.path_operator(fact.node).is_none();
        self.words.value(fact.node) == Some(true)
            && match &fact.because[..] {
                [] => fact.kind == Kind::Fairness,
                all => is_connective && all.iter().all(|reason| self.is_assumed(reason)),
            }
    }

    fn when(&self, fact: &Fact) -> String {
        let (first, name) = (fact.steps[0], |at: usize| {
            self.space.name(self.course.stops[at].state)
        });
        let by_step = fact.kind != Kind::State && first < self.numbered;
        let start = match by_step {
            true => format!("step {}", self.course.stops[first].number),
            false => format!("state {}", name(first)),
        };
        let [later, _] = self.scan(&[first], |_| false);
        let is_endless = self.course.end != End::Open && later.len() == fact.steps.len();
        match (fact.kind, fact.steps.len(), is_endless) {
            (Kind::ForEver, 1, _) | (Kind::ForEver, _, true) => format!("From {start} on,"),
            (_, 2.., true) if by_step => format!("At {start} and at every later one,"),
            (_, 2.., true) => format!("In {start} and in every later one,"),
            _ => self.each(fact),
        }
    }

    fn each(&self, fact: &Fact) -> String {
        if fact.kind != Kind::State && fact.steps.iter().all(|&at| at < self.numbered) {
            let numbers = fact
                .steps
                .iter()
                .map(|&at| self.course.stops[at].number.to_string());
            return format!("At {},", listed("step", numbers));
        }
        let mut seen = HashSet::new();
        let states = fact.steps.iter().map(|&at| self.course.stops[at].state);
        let states: Vec<_> = states.filter(|&state| seen.insert(state)).collect();
        let names = states.iter().map(|&state| self.space.name(state));
        format!("In {},", listed("state", names))
    }
}
