//! Action formulas, which match one label, and regular formulas, which match a path.

use super::data::{self, Data};
use super::fault::Outcome;
use super::lexer::{is_name, is_quoted};
use super::parser::{BELOW_BINDERS, Grouping, Language, Parser, connective};
use super::sort::{Typed, quantified, quantifier};
use super::tree::{Canonical, Connective, Force, Tree, applied, between, flatten, join};
use std::fmt::{self, Display};

pub enum Action<'a> {
    Constant(bool),
    Val(Tree<Data<'a>>),
    /// With its quotes.
    Quoted(&'a str),
    /// A pattern for the text of a label, with its quotes.
    Like(&'a str),
    /// Names with arguments, joined by `|`.
    Multi(Vec<(&'a str, Vec<Tree<Data<'a>>>)>),
    Not(Tree<Action<'a>>),
    Connective(Connective, Vec<Tree<Action<'a>>>),
    Quantifier(Force, Typed<'a>, Tree<Action<'a>>),
}

/// A regular formula whose steps are action formulas of type `A`.
pub enum Regular<A> {
    Nil,
    Step(A),
    Sequence(Vec<Tree<Regular<A>>>),
    Choice(Vec<Tree<Regular<A>>>),
    Star(Tree<Regular<A>>),
    Plus(Tree<Regular<A>>),
}

pub type Path<'a> = Regular<Action<'a>>;

pub enum Infix {
    Sequence,
    Choice,
    Connective(Connective),
}

/// The operand of an operator on action formulas.
pub fn action<'a>(operator: &str, path: Tree<Path<'a>>) -> Outcome<Tree<Action<'a>>> {
    match *path.kind {
        Regular::Step(action) => Ok(Tree::new(action, path.span)),
        _ => (path.span).invalid(format!(
            "`{operator}` applies to single actions, not to paths"
        )),
    }
}

impl<'a> Language<'a> for Path<'a> {
    type Infix = Infix;

    fn infix(token: &str) -> Option<(Infix, u8, Grouping)> {
        match token {
            "+" => Some((Infix::Choice, 1, Grouping::Flat)),
            "." => Some((Infix::Sequence, 2, Grouping::Flat)),
            _ => connective(token).map(|it| (Infix::Connective(it.0), it.1, it.2)),
        }
    }

    fn join(operator: Infix, operands: Vec<Tree<Self>>) -> Outcome<Self> {
        Ok(match operator {
            Infix::Sequence => Regular::Sequence(flatten(operands, |path| match path {
                Regular::Sequence(inner) => Some(inner),
                _ => None,
            })),
            Infix::Choice => Regular::Choice(flatten(operands, |path| match path {
                Regular::Choice(inner) => Some(inner),
                _ => None,
            })),
            Infix::Connective(operator) => {
                let actions = operands.into_iter().map(|it| action(operator.symbol(), it));
                let actions = flatten(actions.collect::<Outcome<_>>()?, |action| match action {
                    Action::Connective(Connective::Implies, _) => None,
                    Action::Connective(same, inner) if *same == operator => Some(inner),
                    _ => None,
                });
                Regular::Step(Action::Connective(operator, actions))
            }
        })
    }

    fn operand(parser: &mut Parser<'a>, reach: u8) -> Outcome<Self> {
        let token = parser.peek();
        Ok(Regular::Step(match token {
            "nil" if parser.eat(token) => return Ok(Regular::Nil),
            "true" | "false" => Action::Constant(parser.advance() == "true"),
            "!" => Action::Not(action("!", parser.prefixed()?)?),
            "val" => Action::Val(data::val(parser)?),
            "forall" | "exists" => {
                return quantifier(parser, reach, |force, variable, body| {
                    let body = action(force.pick("forall", "exists"), body)?;
                    Ok(Regular::Step(Action::Quantifier(force, variable, body)))
                });
            }
            "like" if parser.ahead().take(1).any(is_quoted) && parser.eat(token) => {
                Action::Like(parser.advance())
            }
            _ if is_quoted(token) => Action::Quoted(parser.advance()),
            _ if is_name(token) => Action::Multi(parser.list("|", |parser| {
                parser.count(parser.here(), 1)?;
                Ok((parser.name()?, data::arguments(parser)?))
            })?),
            _ => return parser.expected("an action, or a label in double quotes"),
        }))
    }

    /// A `+` is postfix if no operand follows.
    fn postfix(
        parser: &mut Parser<'a>,
        mut left: Tree<Self>,
        start: usize,
        least: u8,
    ) -> Outcome<Tree<Self>> {
        loop {
            if parser.peek() == "++" {
                parser.halve();
            }
            let ends = |next| matches!(next, "." | "+" | "++" | "*" | ")" | "]" | ">");
            let repeat = match parser.peek() {
                "*" if least <= BELOW_BINDERS => Regular::Star,
                "+" if least <= BELOW_BINDERS && parser.ahead().take(1).any(ends) => Regular::Plus,
                _ => return Ok(left),
            };
            parser.advance();
            left = parser.tree(start, repeat(left))?;
        }
    }
}

impl Canonical for Action<'_> {
    fn is_loose(&self) -> bool {
        matches!(self, Action::Connective(..) | Action::Quantifier(..))
    }
}

impl Display for Action<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&match self {
            Action::Constant(value) => value.to_string(),
            Action::Val(data) => format!("val({data})"),
            Action::Quoted(text) => text.to_string(),
            Action::Like(pattern) => format!("like {pattern}"),
            Action::Multi(actions) => join(actions.iter().map(|it| applied(it.0, &it.1)), "|"),
            Action::Not(operand) => format!("!{}", operand.operand()),
            Action::Connective(operator, operands) => between(operands, operator.symbol()),
            Action::Quantifier(force, variable, body) => quantified(*force, variable, body),
        })
    }
}

impl Canonical for Path<'_> {
    fn is_loose(&self) -> bool {
        match self {
            Regular::Step(action) => action.is_loose(),
            _ => matches!(self, Regular::Sequence(_) | Regular::Choice(_)),
        }
    }
}

impl Display for Path<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let repeated = |path: &Tree<Self>| match *path.kind {
            Regular::Step(Action::Not(_)) => format!("({path})"),
            _ => path.operand(),
        };
        f.write_str(&match self {
            Regular::Nil => "nil".to_owned(),
            Regular::Step(action) => action.to_string(),
            Regular::Sequence(steps) => join(steps.iter().map(Tree::operand), "."),
            Regular::Choice(choices) => between(choices, "+"),
            Regular::Star(path) => repeated(path) + "*",
            Regular::Plus(path) => repeated(path) + "+",
        })
    }
}
