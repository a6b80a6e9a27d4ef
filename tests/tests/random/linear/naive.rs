//! CTL* by the book: every guess of what holds after a step is a vertex, and a fixpoint finds the
//! guesses that a fair path bears out. No automaton is built, and no component is searched.

use super::formula::{Actions, Formula, Formula::*, infix, prefix, recurring};
use crate::syntax::Value;
use crate::system::System;

/// A transition, or the stay in a deadlock, which has no label.
pub struct Step {
    pub from: usize,
    pub label: Option<String>,
    pub to: usize,
}

pub fn steps(system: &System) -> Vec<Step> {
    let all = system.transitions.iter().map(|(from, label, to)| {
        let label = Some(crate::print::multi_action(label).replace(' ', ""));
        Step {
            from: *from,
            label,
            to: *to,
        }
    });
    let deadlocks = (0..system.size()).filter(|&s| system.transitions.iter().all(|it| it.0 != s));
    all.chain(deadlocks.map(|it| Step {
        from: it,
        label: None,
        to: it,
    }))
    .collect()
}

/// The path formulas with the fewest operators. A temporal one has the number of its guess.
enum Basic {
    /// By step.
    Atom(Vec<bool>),
    Not(Box<Basic>),
    Or(Box<Basic>, Box<Basic>),
    Same(Box<Basic>, Box<Basic>),
    Next(usize, Box<Basic>),
    /// `U` and `W`: the least and the greatest solution of one equation.
    Until(usize, bool, Box<Basic>, Box<Basic>),
}

fn takes(step: &Step, (_, labels): Actions) -> bool {
    step.label.as_deref().is_some_and(|it| labels.contains(&it))
}

/// The states in which a state formula holds.
pub fn holds(system: &System, formula: &Formula) -> Vec<bool> {
    let (states, steps) = (0..system.size(), steps(system));
    let some = |test: &dyn Fn(&Step) -> bool| -> Vec<bool> {
        let mut has = vec![false; system.size()];
        steps.iter().for_each(|it| has[it.from] |= test(it));
        has
    };
    let not = |values: Vec<bool>| values.into_iter().map(|it| !it).collect();
    match formula {
        Proposition(name) => some(&|it| system.parameter(name, it.from) == Value::Bool(true)),
        Enabled(actions) => some(&|it| takes(it, *actions)),
        Successor(then) => {
            let then = holds(system, then);
            some(&|it| it.label.is_some() && then[it.to])
        }
        Reaches(goal) => states.clone().fold(holds(system, goal), |old, _| {
            some(&|it| old[it.from] || old[it.to])
        }),
        Prefix("A", path) => not(exists(system, &prefix("!", (**path).clone()))),
        Prefix("E", path) => exists(system, path),
        // A connective of state formulas has the same value on every path.
        _ => exists(system, formula),
    }
}

/// An operator in terms of others.
fn definition(formula: &Formula) -> Option<Formula> {
    let not = |it: &Formula| prefix("!", it.clone());
    Some(match formula {
        Prefix("F", p) => infix(
            "U",
            infix("=>", Proposition("p"), Proposition("p")),
            (**p).clone(),
        ),
        Prefix("G", p) => not(&prefix("F", not(p))),
        Infix("&&", p, q) => not(&infix("||", not(p), not(q))),
        Infix("=>", p, q) => infix("||", not(p), (**q).clone()),
        Infix("R", p, q) => not(&infix("U", not(p), not(q))),
        Fair("WF", it) => infix(
            "=>",
            prefix("F", prefix("G", Enabled(*it))),
            recurring(Takes(*it)),
        ),
        Fair(_, it) => infix("=>", recurring(Enabled(*it)), recurring(Takes(*it))),
        _ => return None,
    })
}

fn basic(system: &System, formula: &Formula, guesses: &mut usize) -> Basic {
    let number = *guesses;
    *guesses += usize::from(matches!(formula, Prefix("X", _) | Infix("U" | "W", ..)));
    let mut part = |it: &Formula| Box::new(basic(system, it, guesses));
    match formula {
        _ if let Some(defined) = definition(formula) => *part(&defined),
        Takes(actions) => Basic::Atom(steps(system).iter().map(|it| takes(it, *actions)).collect()),
        Prefix("!", p) => Basic::Not(part(p)),
        Infix("||", p, q) => Basic::Or(part(p), part(q)),
        Infix("<->", p, q) => Basic::Same(part(p), part(q)),
        Prefix("X", p) => Basic::Next(number, part(p)),
        Infix(operator, p, q) => Basic::Until(number, *operator == "U", part(p), part(q)),
        _ => {
            let holds = holds(system, formula);
            Basic::Atom(steps(system).iter().map(|it| holds[it.from]).collect())
        }
    }
}

/// What follows for a step from a guess about the rest of the path.
#[derive(Default)]
struct Consequences {
    /// The guess that the step before must have made.
    before: usize,
    /// The temporal operators whose value rests on the guess alone, against their kind of fixpoint.
    owed: usize,
}

impl Basic {
    fn value(&self, step: usize, guess: usize, seen: &mut Consequences) -> bool {
        let mut of = |it: &Basic| it.value(step, guess, seen);
        let (number, now, before, owed) = match self {
            Basic::Atom(values) => return values[step],
            Basic::Not(p) => return !of(p),
            Basic::Or(p, q) => return of(p) | of(q),
            Basic::Same(p, q) => return of(p) == of(q),
            Basic::Next(number, p) => (number, guess >> number & 1 == 1, of(p), false),
            Basic::Until(number, least, p, q) => {
                let (p, q, later) = (of(p), of(q), guess >> number & 1 == 1);
                let now = q || p && later;
                (number, now, now, p && !q && later == *least)
            }
        };
        seen.before |= usize::from(before) << number;
        seen.owed |= usize::from(owed) << number;
        now
    }
}

fn exists(system: &System, path: &Formula) -> Vec<bool> {
    let (steps, mut guesses) = (steps(system), 0);
    let path = basic(system, path, &mut guesses);
    // Each leads from a state with a guess to another: (source, target, owed, value).
    let mut edges = Vec::new();
    for (index, step) in steps.iter().enumerate() {
        for guess in 0..1 << guesses {
            let mut seen = Consequences::default();
            let value = path.value(index, guess, &mut seen);
            edges.push((
                step.from << guesses | seen.before,
                step.to << guesses | guess,
                seen.owed,
                value,
            ));
        }
    }
    // Emerson and Lei: the vertices from which each debt can be paid again and again.
    let mut fair = vec![true; system.size() << guesses];
    loop {
        let old = fair.clone();
        for debt in 0..=guesses {
            let (mut pays, mut grows) = (vec![false; fair.len()], true);
            while std::mem::take(&mut grows) {
                for &(from, to, owed, _) in &edges {
                    if !pays[from] && fair[from] && (pays[to] || fair[to] && owed >> debt & 1 == 0)
                    {
                        (pays[from], grows) = (true, true);
                    }
                }
            }
            fair = pays;
        }
        if fair == old {
            let starts = |state| {
                edges
                    .iter()
                    .any(|it| it.0 >> guesses == state && it.3 && fair[it.1])
            };
            return (0..system.size()).map(starts).collect();
        }
    }
}

/// For a formula whose value depends only on the steps that recur: the states with a path that
/// satisfies it. Every set of steps is tried.
pub fn exists_by_recurring_steps(system: &System, formula: &Formula) -> Vec<bool> {
    let steps = steps(system);
    let reached = |set: usize, from: usize| {
        let step = |reached: usize, _| {
            let all = steps
                .iter()
                .enumerate()
                .filter(|(i, it)| set >> i & reached >> it.from & 1 == 1);
            all.fold(reached, |reached, (_, it)| reached | 1 << it.to)
        };
        (0..system.size()).fold(1 << from, step)
    };
    let (formula, mut goals) = (Recurring::new(system, formula), 0);
    for set in (1..1 << steps.len()).filter(|&set| formula.value(set)) {
        let own = steps.iter().enumerate().filter(|it| set >> it.0 & 1 == 1);
        let states = own.clone().fold(0, |all, (_, it)| all | 1 << it.from);
        if own.clone().all(|(_, it)| reached(set, it.to) == states) {
            goals |= states;
        }
    }
    (0..system.size())
        .map(|state| reached(usize::MAX, state) & goals != 0)
        .collect()
}

enum Recurring {
    /// One of these steps recurs.
    Some(usize),
    Not(Box<Recurring>),
    Or(Box<Recurring>, Box<Recurring>),
}

impl Recurring {
    fn new(system: &System, formula: &Formula) -> Self {
        let (not, part) = (
            |it: &Formula| prefix("!", it.clone()),
            |it| Box::new(Recurring::new(system, it)),
        );
        let defined = match formula {
            Prefix("!", p) => return Recurring::Not(part(p)),
            Infix("||", p, q) => return Recurring::Or(part(p), part(q)),
            Prefix("G", inner) if let Prefix("F", p) = &**inner => {
                let letter = basic(system, p, &mut 0);
                let all = (0..steps(system).len())
                    .filter(|&it| letter.value(it, 0, &mut Consequences::default()));
                return Recurring::Some(all.map(|it| 1 << it).sum());
            }
            Prefix("F", inner) if let Prefix("G", p) = &**inner => not(&recurring(not(p))),
            _ => definition(formula).unwrap(),
        };
        Recurring::new(system, &defined)
    }

    fn value(&self, set: usize) -> bool {
        match self {
            Recurring::Some(steps) => set & steps != 0,
            Recurring::Not(p) => !p.value(set),
            Recurring::Or(p, q) => p.value(set) || q.value(set),
        }
    }
}
