//! Writes witnesses and certificates with any content, as the format's page says.

use super::lts::{Lts, Pair, TAU};
use super::textbook::{Set, Textbook, has};
use super::{Kind, Relation};
use crate::dice::Dice;
use crate::forge::{Strings, certificate, choose};
use mucert_check::{Certificate, Checker, Comparison, Reason, model_digest};
use mucert_inputs::Model;
use sha2::{Digest, Sha256};

/// Classes numbered in the order of their first states.
pub fn numbered<T: PartialEq>(classes: &[T]) -> Vec<usize> {
    let mut met = Vec::new();
    let number = |class| {
        met.extend((!met.contains(&class)).then_some(class));
        met.iter().position(|it| *it == class).unwrap()
    };
    classes.iter().map(number).collect()
}

/// An earlier node, and whether it is negated.
type Literal = (usize, bool);

#[derive(Debug)]
struct Node {
    /// The one after the last action is a divergence.
    action: usize,
    guards: Vec<Literal>,
    sequel: Vec<Literal>,
}

/// A formula in the logic of one relation. Its root is the last node.
#[derive(Debug)]
pub struct Formula {
    relation: Relation,
    choices: usize,
    nodes: Vec<Node>,
    negated: bool,
}

impl Formula {
    pub fn random(dice: &mut Dice, relation: Relation, actions: usize) -> Self {
        let choices = actions + usize::from(relation.kind == Kind::Divergent);
        let mut nodes = Vec::new();
        for earlier in 0..=dice.below(3) {
            let action = dice.below(choices);
            let [mut guards, mut sequel] = [(); 2].map(|()| {
                let some =
                    (0..earlier).map(|node| (node, relation.kind != Kind::Sim && dice.flip()));
                let some: Vec<Literal> = some.collect();
                Vec::from_iter(some.into_iter().filter(|_| dice.percent(60)))
            });
            if !matches!(relation.kind, Kind::Branching | Kind::Divergent) {
                guards.clear();
            }
            if matches!(relation.kind, Kind::Trace | Kind::WeakTrace) {
                sequel = Vec::from_iter(earlier.checked_sub(1).map(|node| (node, false)));
            }
            nodes.push(Node {
                action,
                guards,
                sequel,
            });
        }
        let negated = relation.is_equivalence && dice.flip();
        Formula {
            relation,
            choices,
            nodes,
            negated,
        }
    }

    fn diverges(&self, node: &Node) -> bool {
        self.relation.kind == Kind::Divergent && node.action + 1 == self.choices
    }

    pub fn bits(&self) -> Vec<bool> {
        let (kind, mut bits) = (self.relation.kind, Vec::new());
        for (earlier, node) in self.nodes.iter().enumerate() {
            choose(&mut bits, node.action, self.choices);
            let guarded = matches!(kind, Kind::Branching | Kind::Divergent);
            let listed = !matches!(kind, Kind::Trace | Kind::WeakTrace) && !self.diverges(node);
            for list in [
                guarded.then_some(&node.guards),
                listed.then_some(&node.sequel),
            ]
            .into_iter()
            .flatten()
            {
                for &(operand, negated) in list {
                    bits.push(true);
                    choose(&mut bits, operand, earlier);
                    bits.extend((kind != Kind::Sim).then_some(negated));
                }
                bits.push(false);
            }
            bits.push(earlier + 1 < self.nodes.len());
        }
        bits.extend(self.relation.is_equivalence.then_some(self.negated));
        bits
    }

    /// Whether it holds in LEFT and in RIGHT, by the page's table of meanings.
    pub fn truth(&self, book: &Textbook) -> [bool; 2] {
        let mut values: Vec<Set> = Vec::new();
        for node in &self.nodes {
            let [guards, sequel] = [&node.guards, &node.sequel].map(|list| {
                book.those(|s| {
                    list.iter()
                        .all(|&(it, negated)| has(values[it], s) != negated)
                })
            });
            values.push(book.those(|state| {
                let (here, waited) = (1 << state, book.silently(1 << state, book.all()));
                if self.diverges(node) {
                    return waited & book.diverging(guards) != 0;
                }
                let (action, ready) = (book.actions[node.action], waited & guards);
                let ends = match self.relation.kind {
                    Kind::Bisim | Kind::Sim | Kind::Trace => book.after(here, action),
                    Kind::WeakBisim | Kind::WeakTrace => book.weakly_after(here, action),
                    _ if action == TAU => ready | book.after(ready, TAU),
                    _ => book.after(ready, action),
                };
                ends & sequel != 0
            }));
        }
        book.initial
            .map(|state| has(values[values.len() - 1], state) != self.negated)
    }
}

/// The checker, as an auditor runs it on one pair for one relation.
pub struct Auditor {
    models: [Model; 2],
    wanted: Comparison,
    digest: [u8; 32],
}

impl Auditor {
    pub fn new(pair: &Pair, relation: Relation) -> Self {
        let models = pair.sides.each_ref().map(Lts::model);
        let digest = Sha256::digest(models.each_ref().map(model_digest).concat()).into();
        let wanted = relation.comparison(pair.hides);
        Auditor {
            models,
            wanted,
            digest,
        }
    }

    /// What the prover would write.
    pub fn honest(&self) -> Strings {
        let [left, right] = &self.models;
        let proof = super::prover().compare(left, right, &self.wanted).unwrap();
        let certificate = Certificate::decode(proof.certificate()).unwrap();
        let [witness, answers] = certificate.choices.clone();
        [certificate.winners.clone(), witness, answers].map(Vec::from_iter)
    }

    /// The witness for classes that are [`numbered`].
    pub fn class_bits(&self, classes: &[usize]) -> Vec<bool> {
        let (mut bits, mut count) = (Vec::new(), 0);
        for side in <[_; 2]>::from(classes.split_at(self.models[0].state_count())) {
            let mut next = 0;
            for &class in side {
                bits.push(class != next);
                choose(&mut bits, class, if class == next { 1 } else { count + 1 });
                next = next.max(class + 1);
                count = count.max(next);
            }
        }
        bits
    }

    /// Checks a certificate with these strings, whose envelope is beyond reproach.
    pub fn check(&self, strings: &Strings) -> Result<bool, Reason> {
        let file = certificate(32, self.digest, &self.wanted.to_string(), strings);
        let (certificate, [left, right]) = (Certificate::decode(&file).unwrap(), &self.models);
        let checker = Checker::new().one_thread(true).known_digest(self.digest);
        match checker.comparison(&certificate, left, right, &self.wanted) {
            Ok(certified) => Ok(certified.holds().unwrap()),
            Err(failure) => Err(failure.reason().unwrap()),
        }
    }
}
