//! Why one path decides a path formula: the value of each part, at the steps where it counts.

use super::added::STUTTER;
use super::findings::{DEPTH, Finding, listed};
use super::parameters::state_name;
use super::subformulas::Subformulas;
use anyhow::Result;
use mucert_check::linear::{PathFormula, Paths, Term};
use mucert_inputs::Model;
use mucert_inputs::formula::{NodeId, PathOperator};
use mucert_solving::linear::{End, Walk};
use mucert_vocabulary::clip;
use mucert_vocabulary::formula::Form;
use std::collections::HashSet;

/// So many parts of the formula are looked into.
const MOST: usize = 500;

pub(super) struct Reasons {
    /// It has no claim of its own, but only what that of the quantifier rests on.
    pub finding: Finding,
    /// False if the verdict is settled in the last state, whichever step follows.
    pub needs_last_step: bool,
}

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

struct Reader<'a> {
    model: &'a Model,
    words: &'a Subformulas,
    formula: &'a PathFormula,
    walk: &'a Walk,
    /// By term, and by 1 + the index of a step.
    values: Vec<Vec<bool>>,
    /// So many steps of the walk, from its first, are shown with their number.
    numbered: usize,
}

impl Reasons {
    /// `words` are those of the whole core formula, and `node` is the quantifier in it.
    /// `is_first` says that no step comes before the walk, so that its steps have known numbers.
    pub fn new(
        model: &Model,
        words: &Subformulas,
        (node, formula): (NodeId, &PathFormula),
        (walk, is_first): (&Walk, bool),
    ) -> Result<Self> {
        let (mut walks, mut choices) = (Paths::default(), walk.choices(model, 0));
        walks.add(model, walk.steps[0].0, |_| {
            Ok(choices.next().map_or(0, |choice| choice.0))
        })?;
        let mut reader = Reader {
            model,
            words,
            formula,
            walk,
            values: walks.values(formula)?,
            numbered: 0,
        };

        let (state, index) = walk.steps[walk.steps.len() - 1];
        let label = model
            .successors(state)
            .get(index as usize)
            .map(|transition| transition.label.0);
        let is_asked = |term: &Term| match term {
            Term::Steps(labels) => label.is_none_or(|label| labels.contains(label)),
            _ => false,
        };
        let fact = reader.fact(words.node(node).operands()[0], vec![0], 0, &mut { MOST });
        let last = walk.steps.len() - 1;
        let needs_last_step =
            walk.end != End::Open || formula.terms.iter().any(is_asked) || fact.tells_step(last);
        let stutters = walk.end == End::Joins(last) && reader.label(last) == Some(STUTTER);
        if is_first {
            reader.numbered = last + usize::from(needs_last_step && label.is_some() && !stutters);
        }
        let mut because = vec![reader.finding(&fact)];
        // That `G(p)` is false at the start is the verdict itself.
        let has_one_operand = words.node(fact.node).operands().len() == 1;
        because[0].is_connective |= fact.kind == Kind::Path && has_one_operand;
        because.extend(words.folded(model, node));
        if label.is_none() && needs_last_step {
            let name = state_name(model, state);
            because[0].because.push(Finding::remark(format!(
                "State {name} is a deadlock: the path stays there for ever, and takes no action"
            )));
        }
        Ok(Reasons {
            finding: Finding {
                because,
                ..Finding::default()
            },
            needs_last_step,
        })
    }
}

impl Fact {
    fn tells_step(&self, at: usize) -> bool {
        self.kind == Kind::Step && self.steps.contains(&at)
            || self.because.iter().any(|reason| reason.tells_step(at))
    }
}

impl Reader<'_> {
    /// Whether the player who picks the path has what it needs of a node at a step.
    fn serves(&self, node: NodeId, at: usize) -> bool {
        self.values[self.formula.numbers[&(node, false)]][at + 1]
    }

    fn next(&self, at: usize) -> Option<usize> {
        match self.walk.end {
            _ if at + 1 < self.walk.steps.len() => Some(at + 1),
            End::Joins(first) => Some(first),
            End::Open => None,
        }
    }

    fn label(&self, at: usize) -> Option<&str> {
        let (state, index) = self.walk.steps[at];
        let transition = self.model.successors(state).get(index as usize)?;
        Some(&self.model.labels()[transition.label.0 as usize])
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
        let term = &self.formula.terms[self.formula.numbers[&(node, false)]];
        let below = match (term, operands) {
            _ if is_fairness => return (Kind::Fairness, Vec::new()),
            _ if self.words.core.path_operator(node) == Some(PathOperator::Step) => {
                return (Kind::Step, Vec::new());
            }
            (Term::All(_), all) => all
                .iter()
                .map(|&operand| (operand, steps.to_vec()))
                .collect(),
            (Term::Any(_), all) => {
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
            (Term::Next(_), &[then]) => {
                vec![(then, steps.iter().filter_map(|&at| self.next(at)).collect())]
            }
            (Term::Until(..), [left @ .., right]) => {
                let [before, met] = self.scan(steps, |at| self.serves(*right, at));
                let left = left.iter().map(|&operand| (operand, before.clone()));
                left.chain([(*right, met)]).collect()
            }
            (Term::Release(..), [left @ .., right]) => {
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
            .map(|&at| self.walk.steps[at].0.0)
            .collect();
        let mut finding = self.words.finding(self.model, fact.node, &states);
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
                        _ => format!("the step is `{}`", clip(label, 400)),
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
                .extend(self.words.folded(self.model, fact.node));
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
            state_name(self.model, self.walk.steps[at].0)
        });
        let by_step = fact.kind != Kind::State && first < self.numbered;
        let start = match by_step {
            true => format!("step {}", first + 1),
            false => format!("state {}", name(first)),
        };
        let [later, _] = self.scan(&[first], |_| false);
        let is_endless = self.walk.end != End::Open && later.len() == fact.steps.len();
        match (fact.kind, fact.steps.len(), is_endless) {
            (Kind::ForEver, 1, _) | (Kind::ForEver, _, true) => format!("From {start} on,"),
            (_, 2.., true) if by_step => format!("At {start} and at every later one,"),
            (_, 2.., true) => format!("In {start} and in every later one,"),
            _ => self.each(fact),
        }
    }

    fn each(&self, fact: &Fact) -> String {
        if fact.kind != Kind::State && fact.steps.iter().all(|&at| at < self.numbered) {
            let numbers = fact.steps.iter().map(|at| (at + 1).to_string());
            return format!("At {},", listed("step", numbers));
        }
        let mut seen = HashSet::new();
        let states = fact.steps.iter().map(|&at| self.walk.steps[at].0);
        let states: Vec<_> = states.filter(|&state| seen.insert(state)).collect();
        let names = states.iter().map(|&state| state_name(self.model, state));
        format!("In {},", listed("state", names))
    }
}
