//! Action formulas, which match one label, and regular formulas, which match a path.

use super::*;
use std::fmt::{self, Display};

/// An action formula whose expressions are of the language `E`.
pub enum Action<'a, E: Expressions<'a>> {
    /// `true` or `false`.
    Constant(bool),
    /// `val(…)`
    Val(Tree<E>),
    /// A label, with its quotes.
    Quoted(&'a str),
    /// A pattern for the text of a label, with its quotes.
    Like(&'a str),
    /// Names with their arguments, joined by `|`.
    Multi(Vec<(&'a str, Vec<Tree<E>>)>),
    /// `!A`
    Not(Tree<Self>),
    /// `A && B`, `A || B` or `A => B`.
    Connective(Connective, Vec<Tree<Self>>),
    /// `forall` or `exists`, with one variable.
    Quantifier(Force, E::Variable, Tree<Self>),
}

/// A regular formula.
pub enum Regular<'a, E: Expressions<'a>> {
    /// The empty path.
    Nil,
    /// One transition.
    Step(Action<'a, E>),
    /// `R.S`
    Sequence(Vec<Tree<Self>>),
    /// `R + S`
    Choice(Vec<Tree<Self>>),
    /// `R*`
    Star(Tree<Self>),
    /// `R+`
    Plus(Tree<Self>),
}

pub enum Infix {
    Sequence,
    Choice,
    Connective(Connective),
}

impl<'a, E: Expressions<'a>> Tree<Regular<'a, E>> {
    /// The operand of an operator on action formulas.
    pub(super) fn action(self, operator: &str) -> Outcome<Tree<Action<'a, E>>> {
        let Regular::Step(action) = *self.kind else {
            let message = format!("`{operator}` applies to single actions, not to paths");
            return self.span.invalid(message);
        };
        Ok(Tree::new(action, self.span))
    }
}

/// `val(…)`
pub(super) fn val<'a, E: Expressions<'a>>(parser: &mut Parser<'a>) -> Outcome<Tree<E>> {
    parser.advance();
    parser.expect("(")?;
    parser.until(")")
}

impl<'a, E: Expressions<'a>> Language<'a> for Regular<'a, E> {
    type Infix = Infix;

    fn infix(token: &str) -> Option<(Infix, u8, Grouping)> {
        match token {
            "+" => Some((Infix::Choice, 1, Grouping::Flat)),
            "." => Some((Infix::Sequence, 2, Grouping::Flat)),
            _ => connective(token).map(|row| (Infix::Connective(row.0), row.1, row.2)),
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
                let action = |path: Tree<Self>| path.action(operator.symbol());
                let actions = operands.into_iter().map(action).collect::<Outcome<_>>()?;
                let actions = flatten(actions, |action| match action {
                    Action::Connective(inner, all) if operator.absorbs(*inner) => Some(all),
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
            "!" => Action::Not(parser.prefixed::<Self>()?.action(token)?),
            "val" => Action::Val(val(parser)?),
            "forall" | "exists" => {
                return E::quantifier(parser, reach, |force, variable, body: Tree<Self>| {
                    let action = Action::Quantifier(force, variable, body.action(token)?);
                    Ok(Regular::Step(action))
                });
            }
            "like" if parser.ahead().take(1).any(is_quoted) && parser.eat(token) => {
                Action::Like(parser.advance())
            }
            _ if is_quoted(token) => Action::Quoted(parser.advance()),
            _ if is_name(token) => Action::Multi(parser.list("|", |parser| {
                parser.count(parser.here(), 1)?;
                Ok((parser.name()?, parser.arguments(Parser::whole)?))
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

impl<'a, E: Expressions<'a>> Canonical for Action<'a, E> {
    fn is_loose(&self) -> bool {
        matches!(self, Action::Connective(..) | Action::Quantifier(..))
    }
}

impl<'a, E: Expressions<'a>> Display for Action<'a, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&match self {
            Action::Constant(value) => value.to_string(),
            Action::Val(data) => format!("val({data})"),
            Action::Quoted(text) => text.to_string(),
            Action::Like(pattern) => format!("like {pattern}"),
            Action::Multi(all) => join(all.iter().map(|(name, list)| applied(name, list)), "|"),
            Action::Not(operand) => format!("!{}", operand.operand()),
            Action::Connective(operator, operands) => between(operands, operator.symbol()),
            Action::Quantifier(force, variable, body) => quantified(*force, variable, body),
        })
    }
}

impl<'a, E: Expressions<'a>> Canonical for Regular<'a, E> {
    fn is_loose(&self) -> bool {
        match self {
            Regular::Step(action) => action.is_loose(),
            _ => matches!(self, Regular::Sequence(_) | Regular::Choice(_)),
        }
    }
}

impl<'a, E: Expressions<'a>> Display for Regular<'a, E> {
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
