//! The relations as the textbooks define them: greatest fixpoints over pairs of states, and sets
//! of states for traces. Nothing here refines a partition or plays a game.

use super::lts::{Pair, TAU};
use super::{Kind, Relation};
use std::collections::{BTreeSet, VecDeque};

/// A set of states, with a bit for each.
pub type Set = u64;

pub fn has(set: Set, state: usize) -> bool {
    set >> state & 1 == 1
}

pub fn members(mut set: Set) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let state = (set != 0).then(|| set.trailing_zeros() as usize)?;
        set &= set - 1;
        Some(state)
    })
}

/// Both systems side by side, after hiding.
pub struct Textbook {
    pub initial: [usize; 2],
    pub steps: Vec<Vec<(&'static str, usize)>>,
    /// τ, and then the others in the order of the files.
    pub actions: Vec<&'static str>,
}

impl Textbook {
    pub fn new(pair: &Pair) -> Self {
        let (mut steps, mut actions) = (Vec::new(), vec![TAU]);
        let initial = pair.sides.each_ref().map(|side| {
            let first = steps.len();
            steps.resize(first + side.states, Vec::new());
            for (source, action, target) in side.seen(pair.hides).steps {
                steps[first + source].push((action, first + target));
                actions.extend((!actions.contains(&action)).then_some(action));
            }
            first + side.initial
        });
        assert!(steps.len() < Set::BITS as usize);
        Textbook {
            initial,
            steps,
            actions,
        }
    }

    pub fn all(&self) -> Set {
        (1 << self.steps.len()) - 1
    }

    pub fn those(&self, test: impl Fn(usize) -> bool) -> Set {
        members(self.all()).fold(0, |set, state| set | Set::from(test(state)) << state)
    }

    pub fn after(&self, from: Set, action: &str) -> Set {
        let steps = members(from).flat_map(|state| &self.steps[state]);
        steps.fold(0, |set, step| set | Set::from(step.0 == action) << step.1)
    }

    /// Where any number of silent steps lead that stay `within` a set.
    pub fn silently(&self, from: Set, within: Set) -> Set {
        match from | self.after(from, TAU) & within {
            more if more == from => from,
            more => self.silently(more, within),
        }
    }

    /// Where `τ* a τ*` leads, or `τ*` if the action is τ.
    pub fn weakly_after(&self, from: Set, action: &str) -> Set {
        match self.silently(from, self.all()) {
            before if action == TAU => before,
            before => self.silently(self.after(before, action), self.all()),
        }
    }

    /// The states with an endless silent path `within` a set.
    pub fn diverging(&self, within: Set) -> Set {
        match within & self.those(|state| self.after(1 << state, TAU) & within != 0) {
            fewer if fewer == within => within,
            fewer => self.diverging(fewer),
        }
    }

    /// Whether `t` answers every step of `s`. `related` has, for each state, those related to it.
    /// A branching answer may pass any states `within` a set.
    fn answers(&self, kind: Kind, related: &[Set], (s, t): (usize, usize), within: Set) -> bool {
        self.steps[s].iter().all(|&(action, target)| {
            let ends = match kind {
                Kind::Bisim | Kind::Sim => self.after(1 << t, action),
                Kind::WeakBisim => self.weakly_after(1 << t, action),
                _ => {
                    let ready = self.silently(1 << t, within) & related[s];
                    self.after(ready, action) | Set::from(action == TAU) << t
                }
            };
            ends & related[target] != 0
        })
    }

    /// Every endless silent path from `s` has a state that is related to one which `t` reaches by
    /// one silent step or more. Unlike "both diverge within their class", this is monotone in the
    /// relation, and it gives the same largest one.
    fn answers_divergence(&self, related: &[Set], s: usize, t: usize) -> bool {
        let later = self.silently(self.after(1 << t, TAU), self.all());
        !has(
            self.diverging(self.those(|state| related[state] & later == 0)),
            s,
        )
    }

    /// The largest simulation or bisimulation of a kind: for each state, those related to it.
    pub fn largest(&self, kind: Kind) -> Vec<Set> {
        let mut related = vec![self.all(); self.steps.len()];
        loop {
            let follows = |s, t| {
                self.answers(kind, &related, (s, t), self.all())
                    && (kind != Kind::Divergent || self.answers_divergence(&related, s, t))
            };
            let stays =
                |s, t| has(related[s], t) && follows(s, t) && (kind == Kind::Sim || follows(t, s));
            let fewer: Vec<Set> = members(self.all())
                .map(|s| self.those(|t| stays(s, t)))
                .collect();
            if fewer == related {
                return related;
            }
            related = fewer;
        }
    }

    /// Whether these classes are a strong, branching or divergence-preserving bisimulation. The
    /// silent steps of an answer must stay in the class, which the largest one always allows.
    pub fn is_bisimulation(&self, kind: Kind, classes: &[usize]) -> bool {
        let class = |s: usize| self.those(|t| classes[t] == classes[s]);
        let related: Vec<Set> = members(self.all()).map(class).collect();
        related.iter().enumerate().all(|(s, &own)| {
            members(own).all(|t| self.answers(kind, &related, (s, t), own))
                && (kind != Kind::Divergent || [0, own].contains(&self.diverging(own)))
        })
    }

    fn following(&self, relation: Relation, from: Set, action: &str) -> Set {
        match relation.is_weak() {
            true => self.weakly_after(from, action),
            false => self.after(from, action),
        }
    }

    /// For LEFT and RIGHT, whether it has a trace.
    pub fn have_trace(&self, relation: Relation, trace: &[&str]) -> [bool; 2] {
        let step = |set, action: &&str| self.following(relation, set, action);
        self.initial
            .map(|state| trace.iter().fold(1 << state, step) != 0)
    }

    /// The least length of a trace that only LEFT has, or, for an equivalence, only one side.
    pub fn shortest_difference(&self, relation: Relation) -> Option<usize> {
        let mut waiting = VecDeque::from([(self.initial.map(|state| 1 << state), 0)]);
        let mut seen = BTreeSet::new();
        while let Some((sets, length)) = waiting.pop_front() {
            match sets.map(|set| set != 0) {
                [true, false] => return Some(length),
                [false, true] if relation.is_equivalence => return Some(length),
                _ if !seen.insert(sets) => continue,
                _ => {}
            }
            for action in &self.actions[usize::from(relation.is_weak())..] {
                waiting.push_back((
                    sets.map(|set| self.following(relation, set, action)),
                    length + 1,
                ));
            }
        }
        None
    }

    pub fn holds(&self, relation: Relation) -> bool {
        match relation.kind {
            Kind::Trace | Kind::WeakTrace => self.shortest_difference(relation).is_none(),
            kind => has(self.largest(kind)[self.initial[0]], self.initial[1]),
        }
    }

    /// The numbers of states and transitions of LEFT's quotient.
    pub fn quotient_size(&self, kind: Kind) -> (usize, usize) {
        let (class, mut reached) = (self.largest(kind), 1 << self.initial[0]);
        for _ in &self.steps {
            reached |= (self.actions.iter()).fold(0, |set, it| set | self.after(reached, it));
        }
        let (mut states, mut steps) = (BTreeSet::new(), BTreeSet::new());
        for state in members(reached) {
            let own = class[state];
            let keeps_loop =
                kind == Kind::Bisim || kind == Kind::Divergent && has(self.diverging(own), state);
            let all = self.steps[state]
                .iter()
                .map(|step| (own, step.0, class[step.1]));
            steps.extend(all.filter(|&step| keeps_loop || step != (own, TAU, own)));
            states.insert(own);
        }
        (states.len(), steps.len())
    }
}
