//! From the evidence to the tree of reasons.
//!
//! The winner wins every position of the evidence, so each tells the truth value of a part of the
//! formula in a state. Gathered by part, they make a tree that is no larger than the formula.

use super::evidence::Evidence;
use super::findings::{DEPTH, Finding, listed};
use super::space::Space;
use super::story::{Ending, Shape, Story};
use super::subformulas::{Operator, Subformulas};
use super::subject::{lack, looping};
use mucert_inputs::formula::NodeId;
use mucert_inputs::{Player, escape};
use mucert_vocabulary::formula::Form;
use mucert_vocabulary::formula::syntax::Force;
use std::collections::{HashMap, HashSet};
use std::ops::Range;

/// So many parts of the formula are looked into.
const MOST: usize = 500;

/// The points of the evidence that have one text, and one truth value for it.
#[derive(Default)]
struct Part {
    span: Range<usize>,
    /// The points at which plays come to it from above, nearest first.
    entries: Vec<u32>,
    /// The parts that plays first come to from this one.
    below: Vec<usize>,
    /// The length of the longest text that a fixpoint variable in it leads back to.
    returns: usize,
    endings: Vec<Ending>,
}

struct Derivation<'a> {
    space: &'a Space<'a>,
    formula: &'a Subformulas,
    evidence: &'a Evidence,
    story: &'a Story,
    parts: Vec<Part>,
}

pub(super) fn of(
    space: &Space,
    formula: &Subformulas,
    evidence: &Evidence,
    story: &Story,
) -> Finding {
    let derivation = Derivation {
        space,
        formula,
        evidence,
        story,
        parts: parts(formula, evidence, story),
    };
    let finding = derivation.finding(0, 0, &mut { MOST });
    // What is left of `p => q` is `q`, if `p` is true everywhere.
    let span = &derivation.parts[0].span;
    let is_beside = |atom: &Range<usize>| atom.end <= span.start || span.end <= atom.start;
    let mut because =
        formula
            .constants
            .among((space, &formula.property), &formula.own_span(), is_beside);
    if because.is_empty() {
        return finding;
    }
    let (when, holds) = (finding.when.clone(), evidence.winner == Player::Even);
    because.push(finding);
    Finding {
        when,
        claim: format!("the property is {holds}"),
        because,
        ..Finding::default()
    }
}

/// The first is that of the start, and each comes after the one above it.
fn parts(formula: &Subformulas, evidence: &Evidence, story: &Story) -> Vec<Part> {
    let (mut parts, mut known) = (Vec::<Part>::new(), HashMap::new());
    let mut by_node = vec![None; formula.core.nodes().len()];
    let mut part_of = |index: u32, above: usize, parts: &mut Vec<Part>| {
        let node = evidence.point(index).node;
        *by_node[node.0 as usize].get_or_insert_with(|| {
            let (span, new) = (formula.span(node), parts.len());
            *known
                .entry((span.clone(), formula.value(node)))
                .or_insert_with(|| {
                    parts
                        .get_mut(above)
                        .into_iter()
                        .for_each(|parent| parent.below.push(new));
                    parts.push(Part {
                        span,
                        ..Part::default()
                    });
                    new
                })
        })
    };
    part_of(0, 0, &mut parts);
    parts[0].entries.push(0);
    let mut is_entry = vec![false; evidence.points.len()];
    for index in 0..evidence.points.len() as u32 {
        let own = part_of(index, 0, &mut parts);
        for taken in evidence.moves(index).unwrap_or_default() {
            let next = part_of(taken.to, own, &mut parts);
            let length = parts[next].span.len();
            if length > parts[own].span.len() {
                parts[own].returns = parts[own].returns.max(length);
            } else if next != own && !std::mem::replace(&mut is_entry[taken.to as usize], true) {
                parts[next].entries.push(taken.to);
            }
        }
    }
    for &ending in &story.endings {
        let (Ending::Stuck(index) | Ending::Cycle(index)) = ending;
        let own = part_of(index, 0, &mut parts);
        parts[own].endings.push(ending);
    }
    for own in (0..parts.len()).rev() {
        let mut below = std::mem::take(&mut parts[own].below);
        below.sort_by_key(|&part| parts[part].span.start);
        let returns = below.iter().map(|&part| parts[part].returns).max();
        parts[own].returns = parts[own].returns.max(returns.unwrap_or(0));
        parts[own].below = below;
    }
    parts
}

impl Derivation<'_> {
    fn node(&self, part: &Part) -> Option<NodeId> {
        part.entries
            .first()
            .map(|&entry| self.evidence.point(entry).node)
    }

    fn finding(&self, index: usize, depth: usize, left: &mut usize) -> Finding {
        let (part, formula) = (&self.parts[index], self.formula);
        // The nodes of a part differ in their data. One that lasts to the end is the example.
        let is_own = |entry: &u32| part.entries.contains(entry);
        let lasting = part.endings.iter().find_map(|ending| match ending {
            Ending::Stuck(index) => Some(*index),
            Ending::Cycle(_) => None,
        });
        let example = lasting.filter(is_own).unwrap_or(part.entries[0]);
        let node = self.evidence.point(example).node;
        let same = |entry: &u32| self.evidence.point(*entry).node == node;
        let (entries, others): (Vec<u32>, Vec<u32>) = part.entries.iter().copied().partition(same);
        let states: Vec<u32> = entries
            .iter()
            .map(|&entry| self.evidence.point(entry).place)
            .collect();

        let mut finding = formula.finding(self.space, node, &states);
        finding.when = self.when(&states);
        if !others.is_empty() && !formula.values(node).is_empty() {
            finding.claim += " (as it is with other values)";
        }
        if let Some(end) = formula.ends.get(&node) {
            finding.rest_on(end);
            finding.is_connective = false;
        } else if formula.is_added(node) {
            finding.because = formula.folded(self.space, node);
        } else {
            self.add_reasons(index, depth, left, &mut finding.because);
            let remark = self.remark(part, node, &entries, finding.because.is_empty());
            finding.remark = finding.remark.or(remark);
            finding.because.extend(formula.folded(self.space, node));
        }
        finding
    }

    /// A part with a free fixpoint variable has no value of its own, so those in it stand for it.
    fn add_reasons(
        &self,
        above: usize,
        depth: usize,
        left: &mut usize,
        reasons: &mut Vec<Finding>,
    ) {
        for &index in &self.parts[above].below {
            let part = &self.parts[index];
            let Some(node) = self.node(part).filter(|_| depth < DEPTH && *left > 0) else {
                continue;
            };
            *left -= 1;
            let is_unsigned = self.formula.value(node).is_none() && !part.below.is_empty();
            if part.returns > part.span.len() || is_unsigned {
                reasons.splice(0..0, self.followed(part, node));
                self.add_reasons(index, depth + 1, left, reasons);
                let dead_end = self.dead_end(part, &[]);
                reasons.extend(
                    dead_end.map(|sentence| Finding::remark(sentence.replacen("in", "In", 1))),
                );
                reasons.extend(self.formula.folded(self.space, node));
            } else if !self.formula.is_literal(node) {
                reasons.push(self.finding(index, depth + 1, left));
            }
        }
    }

    /// What settles a part besides the parts in it: a loop, a missing transition, or a path.
    fn remark(&self, part: &Part, node: NodeId, entries: &[u32], is_leaf: bool) -> Option<String> {
        let cycle = part.endings.iter().find_map(|ending| match ending {
            Ending::Cycle(index) => Some(self.evidence.point(*index).node),
            Ending::Stuck(_) => None,
        });
        let is_stuck = |&index: &u32| self.evidence.moves(index).is_some_and(<[_]>::is_empty);
        if entries.iter().all(is_stuck) {
            let lack = |&entry: &u32| lack(self.space, self.formula, self.evidence.point(entry));
            // A deadlock lacks what any other state does.
            let is_live =
                |&&entry: &&u32| !self.space.is_deadlock(self.evidence.point(entry).place);
            return lack(entries.iter().find(is_live).unwrap_or(&entries[0]));
        }
        let is_modality = self.formula.operator(node) == Operator::Modality;
        let matched = self.matched(part, node).filter(|_| is_modality);
        let looped = || cycle.map(|node| looping(self.formula, node).to_owned());
        let ended = || {
            self.dead_end(part, entries)
                .filter(|_| is_leaf || !is_modality)
        };
        matched.or_else(looped).or_else(ended)
    }

    /// Where the one path goes on by a modality with a fixpoint variable, such as `[!a]X`.
    fn followed(&self, part: &Part, node: NodeId) -> Option<Finding> {
        let is_one_path = matches!(self.story.shape, Shape::Trace | Shape::Lasso(_));
        let action = self.formula.action(node).filter(|_| is_one_path)?;
        let moves = |entry: &&u32| {
            self.evidence
                .moves(**entry)
                .is_some_and(|moves| !moves.is_empty())
        };
        let points = part
            .entries
            .iter()
            .filter(moves)
            .map(|&entry| self.evidence.point(entry));
        let node = points.clone().next()?.node;
        let states: Vec<u32> = points
            .filter(|point| point.node == node)
            .map(|point| point.place)
            .collect();
        let (when, quoted) = (self.when(&states), self.formula.quote(node, action));
        Some(Finding::remark(format!(
            "{when} the path goes on by a step that matches {quoted}"
        )))
    }

    /// For `[R]false`, `<R>true` and their duals: whether a path matches `R`.
    fn matched(&self, part: &Part, node: NodeId) -> Option<String> {
        let Form::Modality {
            force,
            regular,
            then,
        } = self.formula.form(node)?
        else {
            return None;
        };
        let text = self.formula.property.formula();
        let is_found = match (force, &text[then.clone()], self.formula.value(node)?) {
            (Force::Universal, "false", value) => !value,
            (Force::Existential, "true", value) => value,
            _ => return None,
        };
        let below = part.below.iter().map(|&below| &self.parts[below]);
        let mut below = below.filter(|below| below.span.end == part.span.end);
        let end = below
            .next()
            .map(|below| (self.node(below), below.entries.first()));
        let quoted = match &text[regular.clone()] {
            "true" => return None,
            short if short.len() <= 40 => format!("`{}`", escape(short)),
            _ => "its regular formula".to_owned(),
        };
        match end {
            Some((Some(node), _)) if !self.formula.is_literal(node) => None,
            Some((_, Some(&end))) if is_found && part.entries.len() == 1 => {
                let state = self.space.name(self.evidence.point(end).place);
                Some(format!("the way to state {state} matches {quoted}"))
            }
            _ if is_found => Some(format!("a path from there matches {quoted}")),
            _ => Some(format!("no path from there matches {quoted}")),
        }
    }

    /// The state at the end of a trace, if a modality of this part has no move there.
    /// It is not named again if the one point in `told` is in it.
    fn dead_end(&self, part: &Part, told: &[u32]) -> Option<String> {
        let lacking = |ending: &Ending| match *ending {
            Ending::Stuck(index) if self.story.shape == Shape::Trace => {
                let point = self.evidence.point(index);
                let lack = lack(self.space, self.formula, point)?;
                let name = self.space.name(point.place);
                Some(match *told {
                    [only] if self.evidence.point(only).place == point.place => lack,
                    _ => format!("in state {name} {lack}"),
                })
            }
            _ => None,
        };
        part.endings.iter().find_map(lacking)
    }

    fn when(&self, states: &[u32]) -> String {
        let name = |state: &u32| self.space.name(*state);
        if let (Shape::Lasso(start), [first, _, ..]) = (&self.story.shape, states) {
            let path = self.story.steps.iter().map(|step| step.from);
            let from = path
                .clone()
                .position(|state| state == *first)
                .filter(|step| step <= start);
            let later: HashSet<u32> = path.skip(from.unwrap_or(usize::MAX)).collect();
            if later.len() == states.len() && states.iter().all(|state| later.contains(state)) {
                return format!("In state {} and in every later one,", name(first));
            }
        }
        format!("In {},", listed("state", states.iter().map(name)))
    }
}
