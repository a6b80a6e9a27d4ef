//! One syntax tree for formulas, data and sorts, and its canonical text.

use super::fault::Span;
use std::fmt;

/// A data or fixpoint variable: the offset of its name where it is declared.
/// So of two variables in scope, the inner one is the larger.
pub type Variable = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Bool(bool),
    Number(i64),
    Variable(Variable),
    /// A data constant, or a function with its arguments.
    Function,
    /// A fixpoint variable with its arguments.
    Call(Variable),
    Proposition,
    Val,
    /// Actions joined by `|`, or a single one.
    MultiAction,
    Action,
    Quoted,
    Nil,
    /// `!` or `-`.
    Prefix,
    Infix,
    /// `.` or `+` between regular formulas.
    Regular,
    /// `*` or `+` after a regular formula.
    Repeat,
    /// `[` or `<`, with a regular formula and a state formula.
    Modality,
    /// `EX`, `AX`, `EF`, `AF`, `EG` or `AG`.
    Ctl,
    /// `E` or `A`, with the operands of `U`.
    Until,
    /// `forall` or `exists`, with one declaration and a body.
    Quantifier,
    /// `mu` or `nu`, with a head and a body.
    Fixpoint,
    /// The name of a fixpoint, with the declarations of its parameters.
    Head,
    /// A name with its sort and, for a parameter, its initial value.
    Declaration,
    /// The name of a sort, with the argument of `List(…)` and the like.
    Sort,
    Struct,
    /// A constructor with its fields: sorts, or declarations of projections.
    Constructor,
    /// The name of a recogniser, with its constructor.
    Recogniser,
}

#[derive(Clone, Debug)]
pub struct Tree {
    pub kind: Kind,
    /// The name or the operator.
    pub text: String,
    pub operands: Vec<Tree>,
    pub span: Span,
    pub height: usize,
}

impl Tree {
    /// Calls `visit` on this tree and all below it.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Tree)) {
        visit(self);
        self.operands.iter().for_each(|tree| tree.walk(visit));
    }

    /// All subtrees of one kind, in the order of the text.
    pub fn all(&self, kind: Kind) -> Vec<&Tree> {
        let mut found = Vec::new();
        self.walk(&mut |tree| found.extend((tree.kind == kind).then_some(tree)));
        found
    }

    /// The text of an operand, in brackets unless it is plain where it ends.
    fn operand(&self, tree: &Tree) -> String {
        let bracketed = match tree.kind {
            Kind::Infix => tree.text != "#",
            Kind::Regular | Kind::Quantifier | Kind::Fixpoint | Kind::Struct => true,
            Kind::Prefix => self.kind == Kind::Repeat,
            _ => false,
        };
        match bracketed {
            true => format!("({tree})"),
            false => tree.to_string(),
        }
    }
}

pub fn join<T: ToString>(items: impl IntoIterator<Item = T>, separator: &str) -> String {
    let texts: Vec<_> = items.into_iter().map(|item| item.to_string()).collect();
    texts.join(separator)
}

impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (text, all) = (self.text.as_str(), &self.operands[..]);
        let between = |operator| join(all.iter().map(|tree| self.operand(tree)), operator);
        match (self.kind, all) {
            (Kind::Number(number), _) => write!(f, "{number}"),
            (Kind::MultiAction, _) => f.write_str(&between("|")),
            (Kind::Regular, _) if text == "." => f.write_str(&between(".")),
            (Kind::Infix | Kind::Regular, _) => f.write_str(&between(&format!(" {text} "))),
            (Kind::Prefix, [a]) => write!(f, "{text}{}", self.operand(a)),
            (Kind::Repeat, [a]) => write!(f, "{}{text}", self.operand(a)),
            (Kind::Modality, [a, b]) if text == "[" => write!(f, "[{a}]{}", self.operand(b)),
            (Kind::Modality, [a, b]) => write!(f, "<{a}>{}", self.operand(b)),
            (Kind::Until, [a, b]) => write!(f, "{text}[{} U {}]", self.operand(a), self.operand(b)),
            (Kind::Quantifier | Kind::Fixpoint, [a, b]) => write!(f, "{text} {a}. {b}"),
            (Kind::Declaration, _) => write!(f, "{text}: {}", join(all, " = ")),
            (Kind::Struct, _) => write!(f, "struct {}", between(" | ")),
            (Kind::Recogniser, [a]) => write!(f, "{a}?{text}"),
            (_, []) => f.write_str(text),
            _ => write!(f, "{text}({})", join(all, ", ")),
        }
    }
}
