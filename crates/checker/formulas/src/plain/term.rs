//! Expressions without binders or functions.

use super::*;
use std::fmt::{self, Display};

/// An expression.
pub enum Term<'a> {
    /// A number, a Boolean, a state parameter, or a constructor with its arguments.
    Word(&'a str, Vec<Tree<Term<'a>>>),
    /// An operator with its operands.
    Operation(Operation, Vec<Tree<Term<'a>>>),
}

impl<'a> Language<'a> for Term<'a> {
    type Infix = Operation;

    fn infix(token: &str) -> Option<(Operation, u8, Grouping)> {
        Operation::infix(token)
    }

    fn join(operation: Operation, operands: Vec<Tree<Self>>) -> Outcome<Self> {
        let is_flat = matches!(
            operation,
            Operation::Connective(Connective::And | Connective::Or)
        );
        let operands = flatten(operands, |term| match term {
            Term::Operation(inner, all) if is_flat && *inner == operation => Some(all),
            _ => None,
        });
        Ok(Term::Operation(operation, operands))
    }

    fn operand(parser: &mut Parser<'a>, _: u8) -> Outcome<Self> {
        let token = parser.peek();
        Ok(match token {
            "!" => Term::Operation(Operation::Not, vec![parser.prefixed()?]),
            "-" => Term::Operation(Operation::Minus, vec![parser.prefixed()?]),
            "lambda" | "in" | "whr" => return parser.expected("a constant"),
            _ if is_reserved(token) || number(token).is_some() => {
                Term::Word(parser.advance(), Vec::new())
            }
            _ => Term::Word(parser.name()?, parser.arguments(Parser::whole)?),
        })
    }
}

impl<'a> Expressions<'a> for Term<'a> {
    type Variable = Infallible;

    fn parameter(parser: &mut Parser<'a>) -> Outcome<Infallible> {
        parser.here().unsupported("fixpoints with parameters")
    }

    fn quantifier<L: Language<'a>>(
        parser: &mut Parser<'a>,
        _: u8,
        _: impl Fn(Force, Infallible, Tree<L>) -> Outcome<L>,
    ) -> Outcome<L> {
        parser.here().unsupported("quantifiers")
    }
}

impl Canonical for Term<'_> {
    fn is_loose(&self) -> bool {
        matches!(self, Term::Operation(_, operands) if operands.len() > 1)
    }
}

impl Display for Term<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&match self {
            Term::Word(word, all) => {
                number(word).map_or_else(|| applied(word, all), |n| n.to_string())
            }
            Term::Operation(operation, all) if self.is_loose() => between(all, operation.symbol()),
            Term::Operation(operation, all) => {
                format!("{}{}", operation.symbol(), all[0].operand())
            }
        })
    }
}
