//! The core formulas of a claim as text, as `docs/reference/core-text.md` defines it.
//!
//! No verdict of this crate rests on this file. That of a checker which starts from the text does.

use crate::arguments::usage;
use crate::kinds::Claim;
use crate::kinds::formulas::state;
use crate::report::print;
use crate::{Checker, Failure, Report};
use mucert_inputs::Model;
use mucert_inputs::formula::{BoundProperty, Core, Node, NodeId, PathOperator, Property, Set};
use std::collections::HashMap;

/// `--core`. It certifies nothing.
pub fn command(
    checker: Checker,
    claim: &Claim,
    model: &Model,
    wanted: Option<Property>,
    report: &mut Report,
) -> Result<u8, Failure> {
    if report.strict || claim.given.has("--expect=") {
        return Err(usage("--core takes only CERT, MODEL, a formula and --data").into());
    }
    let certificate = claim.certificate;
    let translate =
        |bound: &BoundProperty| Ok((bound.property().clone(), certificate.cores(bound)?));
    let (property, cores) =
        checker.with_property(certificate, model, wanted.as_ref(), |_| Ok(()), translate)?;
    if let Some((_, core)) = cores.first() {
        report.warn(&[property.warnings(), core.warnings()].concat());
    }
    report.say("mucert core 1")?;
    state(&property, report)?;
    for warning in report.warnings.clone() {
        let heading = warning.lines().next().unwrap_or_default();
        report.say(&format!("warning: {heading}"))?;
    }
    let (mut sets, mut text) = (Sets::default(), String::new());
    for (player, core) in &cores {
        let who = player.map_or("both", |player| ["even", "odd"][player as usize]);
        text += &format!("core {who}\n{}", nodes(core, model, &mut sets));
    }
    let (states, labels, sets) = (model.state_count(), model.labels().len(), sets.lines);
    print(&format!(
        "states {states}\nlabels {labels}\n{sets}{text}end\n"
    ))?;
    Ok(0)
}

/// What a line stands for. Those that the core lacks follow its own, in the order of first use.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Line {
    Own(NodeId),
    /// The copy of a node that stands under [`PathOperator::Step`].
    InStep(NodeId),
    True,
    False,
}

fn nodes(core: &Core, model: &Model, sets: &mut Sets) -> String {
    let own = (0..core.nodes().len() as u32).map(|id| Line::Own(NodeId(id)));
    let (mut lines, mut appended) = (Vec::from_iter(own), HashMap::new());
    let (mut text, mut done) = (String::new(), 0);
    while let Some(&line) = lines.get(done) {
        let (head, operands) = match line {
            Line::Own(id) => node(core, (id, false), model, sets),
            Line::InStep(id) => node(core, (id, true), model, sets),
            Line::True => ("and".into(), Vec::new()),
            Line::False => ("or".into(), Vec::new()),
        };
        text += &head;
        for operand in operands {
            let number = match operand {
                Line::Own(id) => id.0 as usize,
                _ => *appended.entry(operand).or_insert_with(|| {
                    lines.push(operand);
                    lines.len() - 1
                }),
            };
            text += &format!(" {number}");
        }
        text.push('\n');
        done += 1;
    }
    text
}

/// The start of a node's line, and its operands.
fn node(
    core: &Core,
    (id, in_step): (NodeId, bool),
    model: &Model,
    sets: &mut Sets,
) -> (String, Vec<Line>) {
    let (node, operator) = (&core.nodes()[id.0 as usize], core.path_operator(id));
    let line = match in_step || operator == Some(PathOperator::Step) {
        true => Line::InStep,
        false => Line::Own,
    };
    let mut operands: Vec<Line> = node.operands().iter().copied().map(line).collect();
    match (operator, node, operands.len()) {
        (Some(PathOperator::Until), _, 1) => operands.insert(0, Line::True),
        (Some(PathOperator::Release), _, 1) => operands.insert(0, Line::False),
        (_, Node::Box(..) | Node::Diamond(..), _) if in_step => operands.clear(),
        _ => {}
    }
    let (states, labels) = (model.state_count(), model.labels().len());
    let head = match (operator, node) {
        (Some(PathOperator::All), _) => "all".into(),
        (Some(PathOperator::Exists), _) => "exists".into(),
        (Some(PathOperator::Next), _) => "next".into(),
        (Some(PathOperator::Until), _) => "until".into(),
        (Some(PathOperator::Release), _) => "release".into(),
        (_, Node::Proposition(set)) => format!("proposition {}", sets.number(set, states)),
        (_, Node::And(_)) => "and".into(),
        (_, Node::Or(_)) => "or".into(),
        (_, Node::Box(set, _)) if in_step => format!("avoided {}", sets.number(set, labels)),
        (_, Node::Diamond(set, _)) if in_step => format!("taken {}", sets.number(set, labels)),
        (_, Node::Box(set, _)) => format!("box {}", sets.number(set, labels)),
        (_, Node::Diamond(set, _)) => format!("diamond {}", sets.number(set, labels)),
        (_, Node::Mu(depth, _)) => format!("mu {depth}"),
        (_, Node::Nu(depth, _)) => format!("nu {depth}"),
    };
    (head, operands)
}

#[derive(Default)]
struct Sets {
    lines: String,
    by_set: HashMap<Set, usize>,
    /// A set of states and one of labels may have the same members, and differ in size.
    by_digits: HashMap<String, usize>,
}

impl Sets {
    /// The number of a subset of `0..size`.
    fn number(&mut self, set: &Set, size: usize) -> usize {
        *self.by_set.entry(set.clone()).or_insert_with(|| {
            let digit = |first: usize| {
                let members = (first..size.min(first + 4)).filter(|&i| set.contains(i as u32));
                let value: usize = members.map(|member| 1 << (member - first)).sum();
                char::from(b"0123456789abcdef"[value])
            };
            let mut digits: String = (0..size.max(1)).step_by(4).map(digit).collect();
            digits.truncate(digits.trim_end_matches('0').len().max(1));
            let next = self.by_digits.len();
            *self.by_digits.entry(digits).or_insert_with_key(|digits| {
                self.lines += &format!("set {digits}\n");
                next
            })
        })
    }
}
