//! Syntax trees as text, with all brackets or with just those that mCRL2's precedence needs.

use crate::syntax::{Action, Expression, Formula, Name, Regular, Sort, Value};
use std::fmt::{self, Display};

const PREFIX: u8 = 9;

/// The level of an infix operator. Connectives group to the right, the others to the left.
fn level(operator: &str) -> Option<u8> {
    Some(match operator {
        "=>" => 1,
        "||" => 2,
        "&&" => 3,
        "==" | "!=" => 4,
        "<" | "<=" | ">" | ">=" => 5,
        "+" | "-" => 6,
        "div" | "mod" => 7,
        "*" => 8,
        _ => return None,
    })
}

/// Where a text will stand.
#[derive(Clone, Copy)]
struct Place {
    minimal: bool,
    /// Operators below this level need brackets.
    level: u8,
    /// Nothing follows before the next closing bracket, so a binder needs none of its own.
    last: bool,
}

impl Place {
    fn bracketed(self) -> Place {
        Place {
            level: 0,
            last: true,
            ..self
        }
    }

    fn at(self, level: u8) -> Place {
        Place { level, ..self }
    }

    fn within(self, fits: bool, text: impl FnOnce(Place) -> String) -> String {
        match fits && self.minimal {
            true => text(self),
            false => format!("({})", text(self.bracketed())),
        }
    }

    fn infix(self, operator: &str, left: &impl Print, right: &impl Print) -> String {
        let level = level(operator).unwrap();
        let to_the_right = u8::from(level <= 3);
        self.within(level >= self.level, |place| {
            let before = Place {
                last: false,
                ..place.at(level + to_the_right)
            };
            let right = right.print(place.at(level + 1 - to_the_right));
            format!("{} {operator} {right}", left.print(before))
        })
    }

    fn prefix(self, operator: &str, operand: &impl Print) -> String {
        self.within(true, |place| {
            format!("{operator}{}", operand.print(place.at(PREFIX)))
        })
    }

    /// Without brackets, the body of a binder reaches only as far as the operand that it is.
    fn binder(self, head: &str, body: &impl Print) -> String {
        self.within(self.last, |place| format!("{head}. {}", body.print(place)))
    }

    fn quantifier(self, all: bool, x: Name, sort: Sort, body: &impl Print) -> String {
        let keyword = if all { "forall" } else { "exists" };
        self.binder(&format!("{keyword} {x}: {sort:?}"), body)
    }
}

trait Print {
    fn print(&self, place: Place) -> String;
}

pub fn formula(formula: &Formula, minimal: bool) -> String {
    formula.print(Place {
        minimal,
        level: 0,
        last: true,
    })
}

fn call(name: &str, arguments: &[impl Display]) -> String {
    let arguments: Vec<_> = arguments.iter().map(|it| it.to_string()).collect();
    match arguments.is_empty() {
        true => name.to_owned(),
        false => format!("{name}({})", arguments.join(", ")),
    }
}

pub fn multi_action(actions: &[(Name, Vec<impl Display>)]) -> String {
    let actions = actions.iter().map(|(name, values)| call(name, values));
    actions.collect::<Vec<_>>().join("|")
}

impl Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Value::Bool(value) => value.fmt(f),
            Value::Number(number) => number.fmt(f),
            Value::D(index) => write!(f, "d{index}"),
            Value::Ack => f.write_str("ack"),
            Value::Msg(number) => write!(f, "msg({number})"),
        }
    }
}

impl Display for Expression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.print(Place {
            minimal: true,
            level: 0,
            last: true,
        }))
    }
}

impl Print for Expression {
    fn print(&self, place: Place) -> String {
        match self {
            Expression::Constant(value) => value.to_string(),
            Expression::Name(name) => name.to_string(),
            Expression::Quantifier(all, x, sort, e) => place.quantifier(*all, x, *sort, &**e),
            Expression::Apply(name, operands) => match &operands[..] {
                [operand] if *name == "!" => place.prefix(name, operand),
                [left, right] if level(name).is_some() => place.infix(name, left, right),
                _ => call(name, operands),
            },
        }
    }
}

impl Print for Action {
    fn print(&self, place: Place) -> String {
        match self {
            Action::Constant(value) => value.to_string(),
            Action::Multi(actions) => multi_action(actions),
            Action::Val(e) => format!("val({e})"),
            Action::Not(a) => place.prefix("!", &**a),
            Action::Infix(operator, a, b) => place.infix(operator, &**a, &**b),
            Action::Quantifier(all, x, sort, a) => place.quantifier(*all, x, *sort, &**a),
        }
    }
}

impl Print for Regular {
    fn print(&self, place: Place) -> String {
        let infix = |operator, level, r: &Regular, s: &Regular| {
            place.within(level >= place.level, |place| {
                let (r, s) = (r.print(place.at(level)), s.print(place.at(level)));
                format!("{r}{operator}{s}")
            })
        };
        match self {
            Regular::Nil => "nil".into(),
            Regular::Action(action) => action.print(place.bracketed()),
            Regular::Choice(r, s) => infix(" + ", 1, r, s),
            Regular::Sequence(r, s) => infix(".", 2, r, s),
            Regular::Star(r) => format!("{}*", r.print(place.at(3))),
            Regular::Plus(r) => format!("{}+", r.print(place.at(3))),
        }
    }
}

impl Print for Formula {
    fn print(&self, place: Place) -> String {
        let paths = |all: &bool| if *all { 'A' } else { 'E' };
        match self {
            Formula::Constant(value) => value.to_string(),
            Formula::Proposition(name) => name.to_string(),
            Formula::Val(e) => format!("val({e})"),
            Formula::Variable(x, arguments) => call(x, arguments),
            Formula::Not(f) => place.prefix("!", &**f),
            Formula::Infix(operator, f, g) => place.infix(operator, &**f, &**g),
            Formula::Modality(all, path, f) => match (all, path.print(place.bracketed())) {
                (true, path) => place.prefix(&format!("[{path}]"), &**f),
                (false, path) => place.prefix(&format!("<{path}>"), &**f),
            },
            Formula::Quantifier(all, x, sort, f) => place.quantifier(*all, x, *sort, &**f),
            Formula::Fixpoint(nu, x, parameters, f) => {
                let declare = |(x, sort, e): &(_, Sort, _)| format!("{x}: {sort:?} = {e}");
                let head = call(x, &parameters.iter().map(declare).collect::<Vec<_>>());
                place.binder(&format!("{} {head}", if *nu { "nu" } else { "mu" }), &**f)
            }
            Formula::Temporal(all, when, f) => {
                place.prefix(&format!("{}{when} ", paths(all)), &**f)
            }
            Formula::Until(all, f, g) => {
                let (f, g) = (f.print(place.bracketed()), g.print(place.bracketed()));
                format!("{}[{f} U {g}]", paths(all))
            }
        }
    }
}
