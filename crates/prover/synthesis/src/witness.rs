//! The situations and cases of a certificate, in the order in which a play meets their states.

use super::cases::Splitter;
use super::game::{Solved, move_of};
use super::logic::Design;
use super::sets::{Set, Sets};
use super::table::Node;
use indexmap::IndexSet;
use mucert_inputs::synthesis::Literal;
use mucert_inputs::{Error, Player, Specification};
use mucert_solving::writer::{BitString, envelope};

/// The number by which a certificate says that it is about a specification.
const KIND: u32 = 64;

/// The whole file. `circuit` is empty if there is none, or if it is to carry the certificate.
pub fn certificate(
    circuit: &str,
    digest: [u8; 32],
    winner: Player,
    bits: [BitString; 2],
) -> Vec<u8> {
    envelope(KIND, digest, [circuit, ""], &[winner], bits)
}

/// For a controller: each state has the latches of its mode, and refines the cases of that.
pub(super) fn of_controller(
    specification: &Specification,
    permitted: &[Vec<bool>],
    design: &Design,
) -> Result<[BitString; 2], Error> {
    let mut splitter = Splitter::new(specification, Player::Even);
    each_state(specification, |state, bits| {
        let tree = design.tree(state);
        let (mut roots, mut waiting) = (Vec::new(), vec![Vec::new()]);
        for node in tree {
            let mut case = waiting.pop().expect("a tree has a case for each node");
            match *node {
                Node::Split(signal) => {
                    let halves = [Literal::of(signal), !Literal::of(signal)];
                    waiting.extend(halves.map(|half| [&case[..], &[half]].concat()));
                }
                Node::Leaf(row) => {
                    case.extend(
                        row.iter()
                            .flat_map(|&row| design.outputs(specification, row)),
                    );
                    roots.push(case);
                }
            }
        }
        let targets = splitter.settle(&specification.states()[state], &permitted[state], roots)?;
        let mut leaves = 0;
        for node in tree {
            if let Node::Split(signal) = node {
                splitter.write_node(Some(*signal), bits);
            } else {
                splitter.write(leaves, bits);
                leaves += 1;
            }
        }
        Ok((design.latches(state), targets))
    })
}

/// For the environment: each state has inputs that leave the controller only its losing offer.
pub(super) fn of_environment(
    specification: &Specification,
    labels: &[Vec<Set>],
    solved: &Solved,
    sets: &mut Sets,
) -> Result<[BitString; 2], Error> {
    let mut splitter = Splitter::new(specification, Player::Odd);
    each_state(specification, |index, bits| {
        let (state, offer) = (&specification.states()[index], solved.offer(index as u32));
        let letter = solved.opening(specification, index, &labels[index], sets)?;
        let matters = |&signal: &usize| {
            labels[index]
                .iter()
                .any(|&label| sets.depends_on(label, signal))
        };
        let inputs = specification.header().inputs.iter();
        let inputs =
            Vec::from_iter(inputs.map(|signal| matters(signal).then(|| letter[signal - 1])));
        let permitted = Vec::from_iter(
            state
                .edges
                .iter()
                .map(|edge| offer.contains(&move_of(edge))),
        );
        let targets = splitter.settle(
            state,
            &permitted,
            [inputs.iter().flatten().copied().collect()],
        )?;
        splitter.write(0, bits);
        let values = inputs
            .iter()
            .map(|input| input.map(|literal| !literal.is_negated()));
        Ok((values.collect(), targets))
    })
}

/// For the environment against a Moore controller: each state is split by the outputs until some
/// inputs suit all of a case. The situation has every input false, and replies make them so.
pub(super) fn of_replies(
    specification: &Specification,
    labels: &[Vec<Set>],
    solved: &Solved,
    sets: &mut Sets,
) -> Result<[BitString; 2], Error> {
    let (mut splitter, mut cases) = (Splitter::new(specification, Player::Odd), 0);
    each_state(specification, |index, bits| {
        let (state, answers) = (&specification.states()[index], solved.answers(index as u32));
        let permitted = Vec::from_iter(
            state
                .edges
                .iter()
                .map(|edge| answers.contains(&move_of(edge))),
        );
        let barred = labels[index]
            .iter()
            .zip(&permitted)
            .filter(|&(_, is_permitted)| !is_permitted);
        let barred = sets.union(&Vec::from_iter(barred.map(|(label, _)| *label)))?;
        // The tree, in the order in which it is written. `None` is the next of the roots.
        let (mut nodes, mut roots, mut waiting) = (vec![], vec![], vec![(vec![], barred)]);
        while let Some((mut case, barred)) = waiting.pop() {
            cases += 1;
            crate::bounds::CASES.check(cases)?;
            let unsuitable = sets.some_outputs(barred)?;
            let suitable = sets.minus(Set::ALL, unsuitable)?;
            if let Some(letter) = sets.letter(suitable) {
                let inputs = specification
                    .header()
                    .inputs
                    .iter()
                    .map(|signal| letter[signal - 1]);
                let replies = inputs.clone().filter(|input| !input.is_negated());
                nodes.extend(replies.map(|input| Some(input.signal())).chain([None]));
                case.extend(inputs);
                roots.push(case);
                continue;
            }
            let output = sets.first_output([barred]);
            let output = output.expect("the environment has a reply to all outputs");
            nodes.push(Some(output));
            for literal in [Literal::of(output), !Literal::of(output)] {
                waiting.push((
                    [&case[..], &[literal]].concat(),
                    sets.given(barred, literal)?,
                ));
            }
        }
        let (targets, mut leaves) = (splitter.settle(state, &permitted, roots)?, 0);
        for node in nodes {
            match node {
                Some(_) => splitter.write_node(node, bits),
                None => splitter.write(leaves, bits),
            }
            leaves += usize::from(node.is_none());
        }
        Ok((
            vec![Some(false); specification.header().inputs.len()],
            targets,
        ))
    })
}

/// `visit` writes the cases of a state. It returns the values in its situation, and its targets.
fn each_state(
    specification: &Specification,
    mut visit: impl FnMut(usize, &mut BitString) -> Result<(Vec<Option<bool>>, Vec<u32>), Error>,
) -> Result<[BitString; 2], Error> {
    let (mut situations, mut splits) = (BitString::default(), BitString::default());
    let (mut states, mut done) = (IndexSet::from([specification.header().start]), 0);
    while let Some(&state) = states.get_index(done) {
        let (values, targets) = visit(state, &mut splits)?;
        situations.push(1, 2);
        situations.push(state, specification.states().len());
        for value in values {
            situations.push(value.is_some().into(), 2);
            value
                .into_iter()
                .for_each(|value| situations.push(value.into(), 2));
        }
        states.extend(targets.into_iter().map(|target| target as usize));
        done += 1;
    }
    situations.push(0, 2);
    Ok([situations, splits])
}
