//! Data expressions as they are written.

use super::fault::{Cause, Outcome};
use super::lexer::{is_name, is_number};
use super::operator::Operator;
use super::parser::{Grouping, Language, Parser};
use super::sort::{Typed, quantified, quantifier};
use super::tree::{Canonical, Connective, Force, Tree, applied, flatten};
use std::fmt::{self, Display};

pub enum Data<'a> {
    Bool(bool),
    Number(i64),
    /// A variable, constant or function, with its arguments.
    Name(&'a str, Vec<Tree<Data<'a>>>),
    Operator(Operator, Vec<Tree<Data<'a>>>),
    Quantifier(Force, Typed<'a>, Tree<Data<'a>>),
}

/// Refuses, by name, what mCRL2 has and we lack.
fn refuse_unsupported(parser: &Parser) -> Outcome<()> {
    parser.here().unsupported(match parser.peek() {
        "[" | "#" | "|>" | "<|" | "++" => "lists and function updates",
        "." => "lists and reals",
        "in" => "lists, sets and bags",
        "{" => "sets and bags",
        "/" => "reals",
        "lambda" | "(" => "functions as values",
        "whr" => "`whr` clauses",
        _ => return Ok(()),
    })
}

impl<'a> Language<'a> for Data<'a> {
    type Infix = Operator;

    fn infix(token: &str) -> Option<(Operator, u8, Grouping)> {
        Operator::infix(token)
    }

    fn join(operator: Operator, mut operands: Vec<Tree<Self>>) -> Outcome<Self> {
        if let Operator::Connective(Connective::And | Connective::Or) = operator {
            operands = flatten(operands, |data| match data {
                Data::Operator(same, inner) if *same == operator => Some(inner),
                _ => None,
            });
        }
        Ok(Data::Operator(operator, operands))
    }

    fn operand(parser: &mut Parser<'a>, reach: u8) -> Outcome<Self> {
        refuse_unsupported(parser)?;
        let (span, token) = (parser.here(), parser.peek());
        if let Some(operator) = Operator::prefix(token) {
            return Ok(Data::Operator(operator, vec![parser.prefixed()?]));
        }
        match token {
            "true" | "false" => Ok(Data::Bool(parser.advance() == "true")),
            "forall" | "exists" => quantifier(parser, reach, |force, variable, body| {
                Ok(Data::Quantifier(force, variable, body))
            }),
            _ if is_number(token) => match parser.advance().parse() {
                Ok(number) => Ok(Data::Number(number)),
                Err(_) => span.fail(Cause::Unsupported, "overflow: numbers have 64 bits"),
            },
            _ if is_name(token) => Ok(Data::Name(parser.advance(), arguments(parser)?)),
            _ => parser.expected("a data expression"),
        }
    }

    fn postfix(parser: &mut Parser<'a>, left: Tree<Self>, _: usize, _: u8) -> Outcome<Tree<Self>> {
        refuse_unsupported(parser).map(|()| left)
    }
}

/// `(data, …)`, or nothing.
pub fn arguments<'a>(parser: &mut Parser<'a>) -> Outcome<Vec<Tree<Data<'a>>>> {
    parser.arguments(Parser::whole)
}

/// `val(data)`
pub fn val<'a>(parser: &mut Parser<'a>) -> Outcome<Tree<Data<'a>>> {
    parser.advance();
    parser.expect("(")?;
    parser.until(")")
}

impl Canonical for Data<'_> {
    fn is_loose(&self) -> bool {
        match self {
            Data::Operator(operator, _) => operator.infix_symbol().is_some(),
            Data::Quantifier(..) => true,
            _ => false,
        }
    }
}

impl Display for Data<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&match self {
            Data::Bool(value) => value.to_string(),
            Data::Number(number) => number.to_string(),
            Data::Name(name, arguments) => applied(name, arguments),
            Data::Operator(operator, operands) => {
                operator.show(&operands.iter().map(Tree::operand).collect::<Vec<_>>())
            }
            Data::Quantifier(force, variable, body) => quantified(*force, variable, body),
        })
    }
}
