//! The meaning of a formula as it is written: no normal form, no instantiation, no game.

use crate::syntax::{Action, Expression, Formula, Name, Regular, Sort, Value};
use crate::system::{Label, System};
use std::collections::BTreeMap;

type States = Vec<bool>;

struct Naive<'a> {
    system: &'a System,
    /// The data variables in scope, innermost last.
    values: Vec<(Name, Value)>,
    /// The fixpoints in scope: whether each is greatest, and its approximation by arguments.
    fixpoints: Vec<(Name, bool, BTreeMap<Vec<Value>, States>)>,
    /// An infinite sort is cut off at this magnitude. It is well past every number that a
    /// generated formula can single out, and each quantifier sees further than those around it.
    horizon: i64,
}

/// For each state, whether a closed formula holds there.
pub fn evaluate(system: &System, formula: &Formula) -> States {
    Naive::new(system).states(formula)
}

/// Whether a closed action formula matches a label.
pub fn matches(system: &System, action: &Action, label: &Label) -> bool {
    Naive::new(system).matches(action, label, 0)
}

fn connective(operator: &str, a: bool, b: bool) -> bool {
    match operator {
        "&&" => a && b,
        "||" => a || b,
        _ => !a || b,
    }
}

fn combine(operator: &str, a: &[bool], b: &[bool]) -> States {
    let pairs = a.iter().zip(b);
    pairs.map(|(&a, &b)| connective(operator, a, b)).collect()
}

fn not(states: &[bool]) -> States {
    states.iter().map(|holds| !holds).collect()
}

fn apply(function: &str, arguments: &[Value]) -> Value {
    use Value::*;
    match (function, arguments) {
        ("!", &[Bool(a)]) => Bool(!a),
        ("&&" | "||" | "=>", &[Bool(a), Bool(b)]) => Bool(connective(function, a, b)),
        ("if", &[Bool(condition), yes, no]) => {
            if condition {
                yes
            } else {
                no
            }
        }
        ("==", [a, b]) => Bool(a == b),
        ("!=", [a, b]) => Bool(a != b),
        ("<", [a, b]) => Bool(a < b),
        ("<=", [a, b]) => Bool(a <= b),
        (">", [a, b]) => Bool(a > b),
        (">=", [a, b]) => Bool(a >= b),
        ("+", &[Number(a), Number(b)]) => Number(a + b),
        ("-", &[Number(a), Number(b)]) => Number(a - b),
        ("*", &[Number(a), Number(b)]) => Number(a * b),
        ("div", &[Number(a), Number(b)]) => Number((a as f64 / b as f64).floor() as i64),
        ("mod", &[Number(a), Number(b)]) => Number((a % b + b) % b),
        ("min", &[a, b]) => a.min(b),
        ("max", &[a, b]) => a.max(b),
        ("abs", &[Number(a)]) => Number(a.abs()),
        ("N", []) => Number(2),
        ("next", &[D(index)]) => D(index % 3 + 1),
        ("small", &[Number(k)]) => Bool(k < 2),
        ("odd", &[Number(k)]) => Bool(k % 2 == 1),
        ("msg", &[Number(k)]) => Msg(k),
        ("is_msg", &[message]) => Bool(message != Ack),
        ("num", &[Msg(k)]) => Number(k),
        ("weight", &[Msg(k)]) => Number(k % 3),
        // `num(ack)` has no value, and is generated only where it does not count.
        ("weight" | "num", &[Ack]) => Number(0),
        _ => panic!("ill-sorted: {function}{arguments:?}"),
    }
}

impl<'a> Naive<'a> {
    fn new(system: &'a System) -> Self {
        Naive {
            system,
            values: Vec::new(),
            fixpoints: Vec::new(),
            horizon: 4,
        }
    }

    /// The body's meaning for each value of `x`.
    fn each<T>(&mut self, x: Name, sort: Sort, mut body: impl FnMut(&mut Self) -> T) -> Vec<T> {
        self.horizon += 3;
        let values: Vec<Value> = match sort {
            Sort::Bool => vec![Value::Bool(false), Value::Bool(true)],
            Sort::Pos => (1..=self.horizon).map(Value::Number).collect(),
            Sort::Nat => (0..=self.horizon).map(Value::Number).collect(),
            Sort::Int => (-self.horizon..=self.horizon).map(Value::Number).collect(),
            Sort::D => (1..=3).map(Value::D).collect(),
            Sort::M => (0..=self.horizon)
                .map(Value::Msg)
                .chain([Value::Ack])
                .collect(),
        };
        let mut results = Vec::new();
        for value in values {
            self.values.push((x, value));
            results.push(body(self));
            self.values.pop();
        }
        self.horizon -= 3;
        results
    }

    fn value(&mut self, expression: &Expression, state: usize) -> Value {
        match expression {
            Expression::Constant(value) => *value,
            Expression::Name(name) => match self.values.iter().rfind(|it| it.0 == *name) {
                Some(&(_, value)) => value,
                None => self.system.parameter(name, state),
            },
            Expression::Apply(function, operands) => apply(function, &self.list(operands, state)),
            Expression::Quantifier(all, x, sort, body) => {
                let results = self.each(x, *sort, |this| this.value(body, state));
                Value::Bool(results.contains(&Value::Bool(!all)) != *all)
            }
        }
    }

    fn list(&mut self, expressions: &[Expression], state: usize) -> Vec<Value> {
        expressions.iter().map(|e| self.value(e, state)).collect()
    }

    fn matches(&mut self, action: &Action, label: &Label, state: usize) -> bool {
        match action {
            Action::Constant(value) => *value,
            Action::Multi(actions) => {
                let mut left = label.clone();
                for (name, arguments) in actions {
                    let action = (*name, self.list(arguments, state));
                    match left.iter().position(|it| *it == action) {
                        Some(index) => left.remove(index),
                        None => return false,
                    };
                }
                left.is_empty()
            }
            Action::Val(e) => self.value(e, state) == Value::Bool(true),
            Action::Not(a) => !self.matches(a, label, state),
            Action::Infix(operator, a, b) => {
                let a = self.matches(a, label, state);
                connective(operator, a, self.matches(b, label, state))
            }
            Action::Quantifier(all, x, sort, body) => {
                let results = self.each(x, *sort, |this| this.matches(body, label, state));
                results.contains(&!all) != *all
            }
        }
    }

    /// The states with a path into `goal`.
    fn before(&mut self, path: &Regular, goal: States) -> States {
        match path {
            Regular::Nil => goal,
            Regular::Action(action) => {
                let mut states = vec![false; goal.len()];
                for (from, label, to) in &self.system.transitions {
                    states[*from] =
                        states[*from] || goal[*to] && self.matches(action, label, *from);
                }
                states
            }
            Regular::Sequence(r, s) => {
                let middle = self.before(s, goal);
                self.before(r, middle)
            }
            Regular::Choice(r, s) => {
                combine("||", &self.before(r, goal.clone()), &self.before(s, goal))
            }
            Regular::Star(r) | Regular::Plus(r) => {
                let mut new = match path {
                    Regular::Star(_) => goal,
                    _ => self.before(r, goal),
                };
                let mut states = new.clone();
                while new.contains(&true) {
                    new = combine("&&", &self.before(r, new), &not(&states));
                    states = combine("||", &states, &new);
                }
                states
            }
        }
    }

    fn tabulate(&mut self, mut holds: impl FnMut(&mut Self, usize) -> bool) -> States {
        (0..self.system.size()).map(|s| holds(self, s)).collect()
    }

    fn states(&mut self, formula: &Formula) -> States {
        match formula {
            Formula::Constant(value) => vec![*value; self.system.size()],
            Formula::Proposition(name) => self.states(&Formula::Val(Expression::Name(name))),
            Formula::Val(e) => self.tabulate(|this, s| this.value(e, s) == Value::Bool(true)),
            Formula::Variable(x, arguments) => {
                self.tabulate(|this, s| this.variable(x, arguments, s))
            }
            Formula::Not(f) => not(&self.states(f)),
            Formula::Infix(operator, f, g) => combine(operator, &self.states(f), &self.states(g)),
            Formula::Modality(all, path, f) => match (all, self.states(f)) {
                (true, after) => not(&self.before(path, not(&after))),
                (false, after) => self.before(path, after),
            },
            Formula::Quantifier(all, x, sort, f) => {
                let results = self.each(x, *sort, |this| this.states(f));
                self.tabulate(|_, s| results.iter().any(|it| it[s] != *all) != *all)
            }
            Formula::Fixpoint(nu, x, parameters, body) => {
                let initial: Vec<_> = parameters.iter().map(|it| it.2.clone()).collect();
                self.fixpoints.push((x, *nu, BTreeMap::new()));
                self.tabulate(|this, s| this.variable(x, &initial, s));
                while self.improve(parameters, body) {}
                let states = self.tabulate(|this, s| this.variable(x, &initial, s));
                self.fixpoints.pop();
                states
            }
            Formula::Temporal(all, when, f) => {
                let f = self.states(f);
                self.on_paths(*all, |path| match when {
                    'X' => path.get(1).map_or(*all, |&s| f[s]),
                    'F' => path.iter().any(|&s| f[s]),
                    _ => path.iter().all(|&s| f[s]),
                })
            }
            Formula::Until(all, f, g) => {
                let (f, g) = (self.states(f), self.states(g));
                self.on_paths(*all, |path| {
                    let goal = path.iter().position(|&s| g[s]);
                    goal.is_some_and(|goal| path[..goal].iter().all(|&s| f[s]))
                })
            }
        }
    }

    /// Arguments that are met for the first time start from all states, or from none.
    fn variable(&mut self, x: Name, arguments: &[Expression], state: usize) -> bool {
        let (arguments, size) = (self.list(arguments, state), self.system.size());
        let (_, nu, table) = self.fixpoints.iter_mut().rfind(|it| it.0 == x).unwrap();
        table.entry(arguments).or_insert_with(|| vec![*nu; size])[state]
    }

    /// One round for the innermost fixpoint. Tells whether anything changed.
    fn improve(&mut self, parameters: &[(Name, Sort, Expression)], body: &Formula) -> bool {
        let (index, outer) = (self.fixpoints.len() - 1, self.values.len());
        let before = self.fixpoints[index].2.clone();
        for arguments in before.keys() {
            let names = parameters.iter().map(|it| it.0);
            self.values.extend(names.zip(arguments.iter().copied()));
            let states = self.states(body);
            self.values.truncate(outer);
            self.fixpoints[index].2.insert(arguments.clone(), states);
        }
        self.fixpoints[index].2 != before
    }

    /// Tries every path up to its deadlock or its first repeated state. For CTL, these stand
    /// for all maximal paths.
    fn on_paths(&mut self, all: bool, holds: impl Fn(&[usize]) -> bool) -> States {
        self.tabulate(|this, start| {
            let mut paths = vec![vec![start]];
            while let Some(path) = paths.pop() {
                let (last, earlier) = path.split_last().unwrap();
                let leaving = this.system.transitions.iter().filter(|it| it.0 == *last);
                let mut targets: Vec<usize> = leaving.map(|it| it.2).collect();
                targets.sort();
                targets.dedup();
                if !targets.is_empty() && !earlier.contains(last) {
                    paths.extend(targets.iter().map(|&to| [&path[..], &[to]].concat()));
                } else if holds(&path) != all {
                    return !all;
                }
            }
            all
        })
    }
}
