//! The operators and functions that the data language has built in, and how each is written.

use super::parser::{Grouping, connective};
use super::tree::{Connective, applied, join};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    Not,
    Connective(Connective),
    If,
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Negate,
    Plus,
    Minus,
    Times,
    Div,
    Mod,
    Min,
    Max,
    Abs,
    Succ,
    Pred,
    Exp,
    Sqrt,
    Int2Nat,
    Int2Pos,
    Nat2Pos,
    Pos2Nat,
    Pos2Int,
    Nat2Int,
}

use Operator::*;

const PREFIX: &[(&str, Operator)] = &[("!", Not), ("-", Negate)];

/// With their levels of precedence.
const INFIX: &[(&str, Operator, u8)] = &[
    ("==", Equal, 8),
    ("!=", Unequal, 8),
    ("<", Less, 9),
    ("<=", AtMost, 9),
    (">", Greater, 9),
    (">=", AtLeast, 9),
    ("+", Plus, 13),
    ("-", Minus, 13),
    ("div", Div, 14),
    ("mod", Mod, 14),
    ("*", Times, 15),
];

const NAMED: &[(&str, Operator)] = &[
    ("if", If),
    ("min", Min),
    ("max", Max),
    ("abs", Abs),
    ("succ", Succ),
    ("pred", Pred),
    ("exp", Exp),
    ("sqrt", Sqrt),
    ("Int2Nat", Int2Nat),
    ("Int2Pos", Int2Pos),
    ("Nat2Pos", Nat2Pos),
    ("Pos2Nat", Pos2Nat),
    ("Pos2Int", Pos2Int),
    ("Nat2Int", Nat2Int),
];

impl Operator {
    pub fn prefix(token: &str) -> Option<Self> {
        PREFIX.iter().find(|row| row.0 == token).map(|row| row.1)
    }

    pub fn infix(token: &str) -> Option<(Self, u8, Grouping)> {
        if let Some((connective, level, grouping)) = connective(token) {
            return Some((Operator::Connective(connective), level, grouping));
        }
        let &(_, operator, level) = INFIX.iter().find(|row| row.0 == token)?;
        Some((operator, level, Grouping::Left))
    }

    pub fn named(name: &str) -> Option<Self> {
        NAMED.iter().find(|row| row.0 == name).map(|row| row.1)
    }

    pub fn infix_symbol(self) -> Option<&'static str> {
        match self {
            Operator::Connective(connective) => Some(connective.symbol()),
            _ => INFIX.iter().find(|row| row.1 == self).map(|row| row.0),
        }
    }

    pub fn is_comparison(self) -> bool {
        matches!(self, Equal | Unequal | Less | AtMost | Greater | AtLeast)
    }

    /// The operator applied to these texts.
    pub fn show(self, operands: &[String]) -> String {
        let symbol = |table: &[(&'static str, Self)]| {
            table.iter().find(|row| row.1 == self).map(|row| row.0)
        };
        match (self.infix_symbol(), symbol(PREFIX)) {
            (Some(symbol), _) => join(operands, &format!(" {symbol} ")),
            (_, Some(symbol)) => symbol.to_owned() + &operands.concat(),
            _ => applied(symbol(NAMED).unwrap_or_default(), operands),
        }
    }
}
