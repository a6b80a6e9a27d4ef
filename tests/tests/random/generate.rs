//! Random formulas that are closed, monotone and well sorted.

use crate::dice::Dice;
use crate::syntax::{Action, Expression, Formula, Name, Regular, Sort, Value};

const CONNECTIVES: [Name; 5] = ["&&", "&&", "||", "||", "=>"];
const COMPARISONS: [Name; 8] = ["==", "==", "!=", "!=", "<", "<=", ">", ">="];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Language {
    Plain,
    Ctl,
    /// Data that `docs/reference/language.md` promises to decide: a variable with infinitely many values
    /// is only matched, compared with a constant, or tested for equality.
    Decidable,
    /// Data without that restraint.
    Data,
}

#[derive(Clone, Copy)]
struct Variable {
    name: Name,
    sort: Sort,
    /// Only finitely many of its values matter here.
    bounded: bool,
}

pub struct Generator<'a> {
    dice: &'a mut Dice,
    language: Language,
    /// The fixpoints in scope, each with its sign and the sorts of its parameters.
    fixpoints: Vec<(Name, bool, Vec<Sort>)>,
    variables: Vec<Variable>,
    /// Quantifiers and parameters that may still be nested: each multiplies the naive work.
    room: usize,
}

fn number(value: i64) -> Expression {
    Expression::Constant(Value::Number(value))
}

fn apply<const N: usize>(function: Name, operands: [Expression; N]) -> Expression {
    Expression::Apply(function, operands.to_vec())
}

fn infix(operator: Name, left: Formula, right: Formula) -> Formula {
    Formula::Infix(operator, left.into(), right.into())
}

fn is_within(sort: Sort, wider: Sort) -> bool {
    sort == wider
        || matches!(
            (sort, wider),
            (Sort::Pos, Sort::Nat) | (Sort::Pos | Sort::Nat, Sort::Int)
        )
}

impl<'a> Generator<'a> {
    pub fn new(dice: &'a mut Dice, language: Language) -> Self {
        Generator {
            dice,
            language,
            fixpoints: Vec::new(),
            variables: Vec::new(),
            room: 3,
        }
    }

    fn has_data(&self) -> bool {
        matches!(self.language, Language::Decidable | Language::Data)
    }

    /// `depth` fixpoints of alternating kinds, around a body that uses all of them.
    pub fn alternating(&mut self, depth: usize, nu: bool) -> Formula {
        if let Some(&x) = ["X", "Y", "Z", "W"][..depth].last() {
            self.fixpoints.push((x, true, Vec::new()));
            let body = self.alternating(depth - 1, !nu);
            return Formula::Fixpoint(nu, x, Vec::new(), body.into());
        }
        let mut body = self.formula(2, true);
        for (x, ..) in self.fixpoints.clone() {
            let (all, step) = (self.dice.flip(), Regular::Action(self.action(0)));
            let mut next = Formula::Modality(all, step, Formula::Variable(x, vec![]).into());
            if self.dice.flip() {
                next = infix(self.dice.pick(&["&&", "||"]), self.formula(0, true), next);
            }
            let usual = self.dice.percent(75);
            body = infix(if all == usual { "&&" } else { "||" }, next, body);
        }
        body
    }

    /// `depth` quantifiers around a few tests and actions, which relate their variables.
    pub fn prenex(&mut self, depth: usize) -> Formula {
        if depth > 0 {
            let (x, sort, body) = self.bind(|this| this.prenex(depth - 1));
            return Formula::Quantifier(self.dice.flip(), x, sort, body.into());
        }
        let test = Formula::Val(self.condition(2));
        let step = Regular::Action(self.action(1));
        let modal = Formula::Modality(self.dice.flip(), step, self.formula(1, true).into());
        match self.dice.below(3) {
            0 => test,
            _ => infix(self.dice.pick(&CONNECTIVES), test, modal),
        }
    }

    /// A formula that will stand under an even number of negations if `sign`.
    pub fn formula(&mut self, size: usize, sign: bool) -> Formula {
        if size == 0 {
            return self.leaf(sign);
        }
        let (flag, split) = (self.dice.flip(), self.dice.below(size));
        match self.dice.below(14) {
            0 => Formula::Not(self.formula(size - 1, !sign).into()),
            1..=4 if self.has_data() && self.room > 0 => self.quantified(size - 1, sign),
            1..=4 if self.language == Language::Ctl => {
                let when = self.dice.pick(&['X', 'F', 'G']);
                Formula::Temporal(flag, when, self.formula(size - 1, sign).into())
            }
            5 | 6 if self.language == Language::Ctl => {
                let hold = self.formula(split, sign);
                Formula::Until(
                    flag,
                    hold.into(),
                    self.formula(size - 1 - split, sign).into(),
                )
            }
            3..=6 if self.fixpoints.len() < 4 => self.fixpoint(size - 1, sign),
            7..=10 => {
                let operator = self.dice.pick(&CONNECTIVES);
                let left = self.formula(split, sign != (operator == "=>"));
                infix(operator, left, self.formula(size - 1 - split, sign))
            }
            _ => {
                let steps = self.dice.pick(&[0, 0, 0, 1, 2, 3]);
                let path = self.regular(steps);
                Formula::Modality(flag, path, self.formula(size - 1, sign).into())
            }
        }
    }

    fn leaf(&mut self, sign: bool) -> Formula {
        let x = self.dice.pick(&["X", "Y", "Z", "W"]);
        let nearest = |x| self.fixpoints.iter().rfind(|it| it.0 == x);
        let chosen = nearest(x).or(self.fixpoints.last()).cloned();
        match chosen {
            Some((x, bound_sign, sorts)) if bound_sign == sign && self.dice.percent(70) => {
                let arguments = sorts.iter().map(|&sort| self.next_argument(sort));
                Formula::Variable(x, arguments.collect())
            }
            _ if self.has_data() && self.dice.percent(60) => Formula::Val(self.condition(2)),
            _ if self.dice.percent(35) => Formula::Constant(self.dice.flip()),
            _ => Formula::Proposition(self.dice.pick(&["p", "q"])),
        }
    }

    /// Few names, so that they are often shadowed.
    fn fixpoint(&mut self, size: usize, sign: bool) -> Formula {
        let (x, mut parameters) = (self.dice.pick(&["X", "Y", "Z", "W"]), Vec::new());
        let (outer, room, mut variables) = (self.variables.len(), self.room, Vec::new());
        for name in ["i", "j'"] {
            if self.has_data() && self.room > 0 && self.dice.flip() {
                let sort = self.dice.pick(&[Sort::Nat, Sort::Int, Sort::Bool, Sort::D]);
                // It may be passed back to an outer fixpoint, where it must not grow for ever.
                let initial = match self.term(sort, 1, true) {
                    computed @ Expression::Apply(..) if is_within(sort, Sort::Int) => {
                        apply("mod", [computed, number(4)])
                    }
                    initial => initial,
                };
                let from_unbounded = |it: &Variable| matches!(initial, Expression::Name(x) if x == it.name && !it.bounded);
                let bounded = !self.variables.iter().any(from_unbounded);
                variables.push(Variable {
                    name,
                    sort,
                    bounded,
                });
                parameters.push((name, sort, initial));
                self.room -= 1;
            }
        }
        self.variables.extend(variables);
        let sorts = parameters.iter().map(|it| it.1).collect();
        self.fixpoints.push((x, sign, sorts));
        let body = self.formula(size, sign);
        self.fixpoints.pop();
        self.variables.truncate(outer);
        self.room = room;
        Formula::Fixpoint(self.dice.flip(), x, parameters, body.into())
    }

    /// An argument that keeps the values of a parameter finite.
    fn next_argument(&mut self, sort: Sort) -> Expression {
        match sort {
            Sort::Nat | Sort::Int if self.dice.flip() => self.term(sort, 0, false),
            Sort::Nat | Sort::Int => {
                let next = apply("+", [self.term(sort, 0, false), number(1)]);
                apply("mod", [next, number(3)])
            }
            _ => self.term(sort, 1, false),
        }
    }

    /// Runs `body` with one more variable in scope.
    fn bind<T>(&mut self, body: impl FnOnce(&mut Self) -> T) -> (Name, Sort, T) {
        use Sort::*;
        let name = self.dice.pick(&["i", "j'", "x", "y"]);
        let sort = self.dice.pick(&[Bool, D, M, Pos, Nat, Nat, Nat, Int, Int]);
        let bounded = matches!(sort, Bool | D);
        self.variables.push(Variable {
            name,
            sort,
            bounded,
        });
        self.room -= 1;
        let body = body(self);
        self.room += 1;
        self.variables.pop();
        (name, sort, body)
    }

    /// A quantifier whose variable is bounded by a guard, or by an action, or not at all.
    fn quantified(&mut self, size: usize, sign: bool) -> Formula {
        let all = self.dice.flip();
        let (x, sort, body) = self.bind(|this| {
            let (form, variable) = (this.dice.below(4), this.variables.last_mut().unwrap());
            let (x, sort) = (Expression::Name(variable.name), variable.sort);
            if variable.bounded || form >= 2 {
                return this.formula(size, sign);
            }
            variable.bounded = true;
            let body = this.formula(size, sign);
            if form == 0 && sort != Sort::M {
                let (low, high) = (
                    apply("<", [number(-2), x.clone()]),
                    apply("<=", [x, number(2)]),
                );
                let guard = Formula::Val(apply("&&", [low, high]));
                return infix(if all { "=>" } else { "&&" }, guard, body);
            }
            let name = if sort == Sort::M { "m" } else { "n" };
            let step = Regular::Action(Action::Multi(vec![(name, vec![x])]));
            Formula::Modality(all, step, body.into())
        });
        Formula::Quantifier(all, x, sort, body.into())
    }

    pub fn regular(&mut self, size: usize) -> Regular {
        if size == 0 {
            return match self.dice.pick(&[0, 0, 0, 0, 1, 2]) {
                _ if self.dice.percent(3) => Regular::Nil,
                size => Regular::Action(self.action(size)),
            };
        }
        let split = self.dice.below(size);
        let (kind, first) = (self.dice.below(7), self.regular(split).into());
        match kind {
            0 | 1 => Regular::Star(first),
            2 => Regular::Plus(first),
            3 => Regular::Choice(first, self.regular(size - 1 - split).into()),
            _ => Regular::Sequence(first, self.regular(size - 1 - split).into()),
        }
    }

    fn action(&mut self, size: usize) -> Action {
        match self.dice.below(8) {
            0 | 1 if size == 0 => Action::Constant(self.dice.percent(90)),
            2 if size == 0 && self.has_data() => Action::Val(self.condition(1)),
            _ if size == 0 => {
                let count = self.dice.pick(&[1, 1, 1, 1, 1, 1, 2]);
                Action::Multi((0..count).map(|_| self.single_action()).collect())
            }
            0..=2 if self.has_data() && self.room > 0 => {
                let (x, sort, body) = self.bind(|this| this.action(size));
                Action::Quantifier(self.dice.percent(30), x, sort, body.into())
            }
            1..=4 => Action::Not(self.action(size - 1).into()),
            _ => {
                let (operator, left) = (self.dice.pick(&CONNECTIVES), self.action(size - 1));
                Action::Infix(operator, left.into(), self.action(size - 1).into())
            }
        }
    }

    fn single_action(&mut self) -> (Name, Vec<Expression>) {
        let (name, sorts): (Name, &[Sort]) = match self.dice.below(8) {
            _ if !self.has_data() => (
                self.dice.pick(&["a", "a", "a", "b", "b", "tau", "absent"]),
                &[],
            ),
            0 => ("a", &[]),
            1 => ("d", &[Sort::D]),
            2 => ("m", &[Sort::M]),
            3 => ("two", &[Sort::Int, Sort::Int]),
            _ => ("n", &[Sort::Int]),
        };
        (
            name,
            sorts.iter().map(|&sort| self.term(sort, 1, true)).collect(),
        )
    }

    fn condition(&mut self, size: usize) -> Expression {
        let free = self.language == Language::Data;
        match self.dice.below(12) {
            0..=2 if size > 0 => {
                let operator = self.dice.pick(&CONNECTIVES);
                apply(
                    operator,
                    [self.condition(size - 1), self.condition(size - 1)],
                )
            }
            3 if size > 0 => apply("!", [self.condition(size - 1)]),
            4 if size > 0 && self.room > 0 => {
                let (x, sort, body) = self.bind(|this| this.condition(size));
                Expression::Quantifier(self.dice.flip(), x, sort, body.into())
            }
            5 => match self.dice.below(4) {
                0 => apply("small", [self.term(Sort::Nat, 0, true)]),
                1 => apply("odd", [self.term(Sort::Nat, 0, free)]),
                2 => apply("is_msg", [self.term(Sort::M, 0, free)]),
                _ => self.term(Sort::Bool, 0, false),
            },
            _ => {
                let (comparison, other) = (self.dice.pick(&COMPARISONS), self.dice.below(4));
                let sorts = self
                    .variables
                    .iter()
                    .map(|it| it.sort)
                    .chain([Sort::Int, Sort::D]);
                let sort = self.dice.pick(&sorts.collect::<Vec<_>>());
                let sort = if is_within(sort, Sort::Int) {
                    Sort::Int
                } else {
                    sort
                };
                let equality = matches!(comparison, "==" | "!=");
                let mut sides = match sort {
                    // `m == msg(x)` is not decided if both have infinitely many values.
                    Sort::M => [
                        self.term(sort, 0, free || equality),
                        self.term(sort, usize::from(free), free || equality),
                    ],
                    _ => [
                        self.term(sort, 0, true),
                        self.term(sort, other / 3, free || equality),
                    ],
                };
                sides.rotate_left(other % 2);
                apply(comparison, sides)
            }
        }
    }

    /// An expression of a sort. If `open`, it may be a variable with infinitely many values.
    fn term(&mut self, sort: Sort, size: usize, open: bool) -> Expression {
        let free = self.language == Language::Data;
        if size > 0 && self.dice.percent(35) {
            let operand = |this: &mut Self, sort| this.term(sort, 0, free);
            return match (sort, self.dice.below(9)) {
                (Sort::Bool, _) => self.condition(0),
                (Sort::D, _) => apply("next", [operand(self, sort)]),
                (Sort::M, _) => apply("msg", [self.term(Sort::Nat, 0, open)]),
                (_, 0) => apply("if", [self.condition(0), operand(self, sort), number(1)]),
                (_, 1) => apply("weight", [operand(self, Sort::M)]),
                (_, 2) => apply(
                    self.dice.pick(&["min", "max"]),
                    [operand(self, sort), apply("N", [])],
                ),
                (_, 3) => apply(
                    self.dice.pick(&["div", "mod"]),
                    [operand(self, sort), number(2)],
                ),
                (_, 4) => apply("abs", [operand(self, Sort::Int)]),
                (Sort::Int, 5) => apply("-", [operand(self, sort), number(1)]),
                (Sort::Int, 6) => apply("*", [operand(self, sort), number(-1)]),
                (_, 7) => {
                    let message = operand(self, Sort::M);
                    let number_in = apply("min", [apply("num", [message.clone()]), number(3)]);
                    apply("if", [apply("is_msg", [message]), number_in, number(0)])
                }
                _ => apply("+", [operand(self, sort), number(1)]),
            };
        }
        let visible = |x| self.variables.iter().rfind(|it| it.name == x);
        let fitting = self.variables.iter().filter_map(|it| visible(it.name));
        let fitting = fitting.filter(|it| is_within(it.sort, sort) && (open || it.bounded));
        let names: Vec<Name> = fitting.map(|it| it.name).collect();
        if !names.is_empty() && self.dice.percent(75) {
            return Expression::Name(self.dice.pick(&names));
        }
        let (of_state, small) = (self.dice.percent(25), self.dice.below(4) as i64);
        match sort {
            Sort::Bool if of_state => Expression::Name("p"),
            Sort::Bool => Expression::Constant(Value::Bool(small < 2)),
            Sort::D if of_state => Expression::Name("phase"),
            Sort::D => Expression::Constant(Value::D(small % 3 + 1)),
            Sort::M if small == 1 => Expression::Constant(Value::Ack),
            Sort::M => Expression::Constant(Value::Msg(small)),
            _ if of_state => Expression::Name("count"),
            Sort::Int if self.dice.percent(25) => number(-small),
            _ => number(small),
        }
    }
}
