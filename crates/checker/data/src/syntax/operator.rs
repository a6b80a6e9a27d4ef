//! The operators and functions that the data language has built in, and how each is written.

use super::{Connective, applied, join};
use super::{Grouping, Grouping::Left, Grouping::Right, connective};
use std::fmt::Display;

/// A built-in operator or function.
#[expect(missing_docs, reason = "the tables below show how each is written")]
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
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
    /// It is read so that it can be refused: its value is a real.
    Divide,
    /// `[a, …]`, `{a, …}`, `{a: n, …}` and `f[a -> b]`.
    List,
    Set,
    Bag,
    Update,
    In,
    Size,
    Cons,
    Snoc,
    Append,
    At,
    Head,
    Tail,
    Rhead,
    Rtail,
    Count,
    Pick,
    Set2Bag,
    Bag2Set,
}

use Operator::*;

const PREFIX: &[(&str, Operator)] = &[("!", Not), ("-", Negate), ("#", Size)];

/// With their levels of precedence.
const INFIX: &[(&str, Operator, u8)] = &[
    ("==", Equal, 8),
    ("!=", Unequal, 8),
    ("<", Less, 9),
    ("<=", AtMost, 9),
    (">", Greater, 9),
    (">=", AtLeast, 9),
    ("in", In, 9),
    ("|>", Cons, 10),
    ("<|", Snoc, 11),
    ("++", Append, 12),
    ("+", Plus, 13),
    ("-", Minus, 13),
    ("/", Divide, 14),
    ("div", Div, 14),
    ("mod", Mod, 14),
    ("*", Times, 15),
    (".", At, 15),
];

pub(crate) const NAMED: &[(&str, Operator)] = &[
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
    ("head", Head),
    ("tail", Tail),
    ("rhead", Rhead),
    ("rtail", Rtail),
    ("count", Count),
    ("pick", Pick),
    ("Set2Bag", Set2Bag),
    ("Bag2Set", Bag2Set),
];

impl Operator {
    /// The prefix operator that a token is.
    pub fn prefix(token: &str) -> Option<Self> {
        PREFIX.iter().find(|row| row.0 == token).map(|row| row.1)
    }

    /// The infix operator that a token is, with its level.
    pub fn infix(token: &str) -> Option<(Self, u8, Grouping)> {
        if let Some((connective, level, grouping)) = connective(token) {
            return Some((Operator::Connective(connective), level, grouping));
        }
        let &(_, operator, level) = INFIX.iter().find(|row| row.0 == token)?;
        Some((operator, level, if operator == Cons { Right } else { Left }))
    }

    /// The built-in function with this name.
    pub fn named(name: &str) -> Option<Self> {
        NAMED.iter().find(|row| row.0 == name).map(|row| row.1)
    }

    /// How it is written, if it stands between its operands.
    pub fn infix_symbol(self) -> Option<&'static str> {
        match self {
            Operator::Connective(connective) => Some(connective.symbol()),
            _ => INFIX.iter().find(|row| row.1 == self).map(|row| row.0),
        }
    }

    /// Whether it is one of `==`, `!=`, `<`, `<=`, `>` and `>=`.
    pub fn is_comparison(self) -> bool {
        matches!(self, Equal | Unequal | Less | AtMost | Greater | AtLeast)
    }

    /// Whether it has operands or a value that only lists, sets, bags or functions give.
    pub fn is_for_collections(self) -> bool {
        self >= List
    }

    /// The operator applied to operands, which `operand` puts in brackets where they need them.
    pub fn show<T: Display>(self, operands: &[T], operand: impl Fn(&T) -> String) -> String {
        let symbol = |table: &[(_, Self)]| table.iter().find(|row| row.1 == self).map(|row| row.0);
        let pairs = operands.chunks(2).map(|pair| join(pair, ": "));
        match (self, operands, self.infix_symbol(), symbol(PREFIX)) {
            (.., Some(symbol), _) => join(operands.iter().map(operand), &format!(" {symbol} ")),
            (_, [a], _, Some(symbol)) => format!("{symbol}{}", operand(a)),
            (List, ..) => format!("[{}]", join(operands, ", ")),
            (Set, ..) => format!("{{{}}}", join(operands, ", ")),
            (Bag, [], ..) => "{:}".to_owned(),
            (Bag, ..) => format!("{{{}}}", join(pairs, ", ")),
            (Update, [f, a, b], ..) => format!("{}[{a} -> {b}]", operand(f)),
            _ => applied(symbol(NAMED).unwrap_or_default(), operands),
        }
    }
}
