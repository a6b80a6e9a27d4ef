//! Path formulas as they are written. What Spot, SPIN and NuSMV group differently is refused.

use super::{State, starts_operand};
use crate::syntax::fault::Outcome;
use crate::syntax::lexer::is_quoted;
use crate::syntax::parser::{PREFIX, Parser};
use crate::syntax::path::action;
use crate::syntax::tree::{Canonical, Connective, Force, Tree};

const ARROW: u8 = 5;
const UNTIL: u8 = 8;

/// `X`, `F` and `G` have one operand, and the others have two.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Linear {
    X,
    F,
    G,
    U,
    R,
    W,
}

/// `{A}`, `WF{A}` or `SF{A}`.
#[derive(Clone, Copy)]
pub enum StepOperator {
    Taken,
    WeaklyFair,
    StronglyFair,
}

/// How `A[p U q]` is written. That decides what is refused, and never what it means.
#[derive(Clone, Copy)]
pub struct Spelling {
    /// Just as in CTL.
    pub is_ctl: bool,
    /// An operand has a connective or a binder outside brackets.
    pub is_loose: bool,
}

impl StepOperator {
    pub fn prefix(self) -> &'static str {
        match self {
            StepOperator::Taken => "",
            StepOperator::WeaklyFair => "WF",
            StepOperator::StronglyFair => "SF",
        }
    }
}

impl Linear {
    fn of(token: &str) -> Option<Linear> {
        Some(match token {
            "X" => Linear::X,
            "F" => Linear::F,
            "G" => Linear::G,
            "U" => Linear::U,
            "R" | "V" => Linear::R,
            "W" => Linear::W,
            _ => return None,
        })
    }

    fn is_infix(self) -> bool {
        matches!(self, Linear::U | Linear::R | Linear::W)
    }

    pub fn show(self, operands: &[Tree<State>]) -> String {
        let [left, right] = operands else {
            return format!("{self:?}({})", operands[0]);
        };
        match left.operand() {
            // A name such as `G` would take the operator for its operand.
            left if left.ends_with(['X', 'F', 'G']) => {
                format!("({left}) {self:?} {}", right.operand())
            }
            left => format!("{left} {self:?} {}", right.operand()),
        }
    }
}

impl<'a> State<'a> {
    /// Whether `test` holds for this, or for a part under connectives and quantifiers alone.
    pub fn has_at_top(&self, test: &mut impl FnMut(&State<'a>) -> bool) -> bool {
        match self {
            State::Not(it) | State::Quantifier(_, _, it) => it.kind.has_at_top(test),
            State::Connective(_, all) | State::Iff(all) => {
                all.iter().any(|it| it.kind.has_at_top(test))
            }
            _ => test(self),
        }
    }

    /// Whether its text has a `U` outside all brackets.
    pub fn has_bare_until(&self) -> bool {
        match self {
            State::Quantifier(.., body) | State::Fixpoint(.., body) => body.kind.has_bare_until(),
            _ => matches!(self, State::Linear(Linear::U, _)),
        }
    }

    pub fn is_path_operator(&self) -> bool {
        matches!(self, State::Linear(..) | State::Step(..))
    }
}

/// A path formula at the top means `A[…]`.
pub fn at_top(tree: Tree<State>) -> Tree<State> {
    let span = tree.span;
    match tree.kind.has_at_top(&mut State::is_path_operator) {
        true => Tree::new(paths(Force::Universal, tree), span),
        false => tree,
    }
}

fn paths(force: Force, tree: Tree<State>) -> State {
    let (is_ctl, is_loose) = (false, false);
    match *tree.kind {
        State::Linear(Linear::U, all) => State::Until(force, Spelling { is_ctl, is_loose }, all),
        kind => State::Paths(force, Tree::new(kind, tree.span)),
    }
}

/// The operand that starts here, if it is one of this file's. `next` is its second token.
pub fn operand<'a>(parser: &mut Parser<'a>, next: &str) -> Outcome<Option<State<'a>>> {
    let token = parser.peek();
    let is_call = parser.fixpoint(token) > Some(0) || parser.is_cut_off(token) && next == "(";
    let is_letters = token.chars().all(|c| "XFG".contains(c)) && starts_operand(next);
    Ok(Some(match (token, next) {
        ("A" | "E", "[") => quantified(parser, "]")?,
        ("A" | "E", "(") if !is_call => quantified(parser, ")")?,
        ("[", "]") | ("<", ">") => {
            parser.advance();
            let formula = prefixed(parser, if token == "[" { "G" } else { "F" })?;
            if Linear::of(parser.peek()).is_some_and(Linear::is_infix) {
                return brackets(parser, "`([] p) U q` or `[] (p U q)`");
            }
            formula
        }
        _ if is_letters && !is_call => prefixed(parser, token)?,
        ("{", _) => braces(parser, StepOperator::Taken)?,
        ("WF", "{") => braces(parser, StepOperator::WeaklyFair)?,
        ("SF", "{") => braces(parser, StepOperator::StronglyFair)?,
        _ if is_quoted(token) || token == "like" && is_quoted(next) => {
            let path = parser.expression(PREFIX, PREFIX)?;
            State::Step(StepOperator::Taken, action("{…}", path)?)
        }
        _ => return Ok(None),
    }))
}

fn braces<'a>(parser: &mut Parser<'a>, operator: StepOperator) -> Outcome<State<'a>> {
    parser.eat(operator.prefix());
    parser.expect("{")?;
    Ok(State::Step(operator, action("{…}", parser.until("}")?)?))
}

/// Passes a token that stands for these operators, the first outermost, and reads their operand.
fn prefixed<'a>(parser: &mut Parser<'a>, letters: &str) -> Outcome<State<'a>> {
    let (span, mut operand) = (parser.here(), parser.prefixed()?);
    for index in (0..letters.len()).rev() {
        let letter = &letters[index..=index];
        let Some(operator) = Linear::of(letter).filter(|_| parser.fixpoint(letter) <= Some(0))
        else {
            return span.invalid(format!("`{letter}` is a fixpoint here: rename that"));
        };
        match State::Linear(operator, vec![operand]) {
            formula if index == 0 => return Ok(formula),
            formula => operand = parser.tree(span.start, formula)?,
        }
    }
    parser.expected("a formula")
}

/// `A[…]` or `E[…]`. As in CTL, a `U` directly in the brackets is the loosest operator.
fn quantified<'a>(parser: &mut Parser<'a>, close: &str) -> Outcome<State<'a>> {
    let (force, _) = (Force::of(parser.advance() == "A"), parser.advance());
    let mut is_loose = false;
    let mut operands = parser.list("U", |parser| {
        let start = parser.here().start;
        let tree: Tree<State> = parser.bracketed(true, Parser::whole)?;
        is_loose |= tree.span.start == start && tree.kind.is_loose();
        Ok(tree)
    })?;
    let is_ctl = close == "]";
    let formula = match operands.len() {
        1 => paths(force, operands.remove(0)),
        2 => State::Until(force, Spelling { is_ctl, is_loose }, operands),
        _ => return brackets(parser, "`(p U q) U r` or `p U (q U r)`"),
    };
    parser.expect(close).map(|()| formula)
}

/// Extends `left`, which starts at `start`, by the operators that do not chain.
pub fn infix<'a>(
    parser: &mut Parser<'a>,
    mut left: Tree<State<'a>>,
    start: usize,
    least: u8,
) -> Outcome<Tree<State<'a>>> {
    let temporal = |parser: &Parser| {
        let is_outer = parser.peek() == "U" && parser.ends_at_until();
        Linear::of(parser.peek()).filter(|it| it.is_infix() && !is_outer)
    };
    if let Some(operator) = temporal(parser).filter(|_| least <= UNTIL) {
        parser.advance();
        let operands = vec![left, parser.expression(UNTIL + 1, UNTIL + 1)?];
        if temporal(parser).is_some() {
            return brackets(parser, "`(p U q) U r` or `p U (q U r)`");
        }
        left = parser.tree(start, State::Linear(operator, operands))?;
    }
    if matches!(parser.peek(), "->" | "<->") && least <= ARROW {
        let is_iff = parser.advance() == "<->";
        let operands = vec![left, parser.expression(ARROW + 1, ARROW)?];
        if matches!(parser.peek(), "->" | "<->" | "=>") {
            return brackets(parser, "`(p -> q) -> r` or `p -> (q -> r)`");
        }
        left = match is_iff {
            true => parser.tree(start, State::Iff(operands))?,
            false => parser.tree(start, State::Connective(Connective::Implies, operands))?,
        };
    }
    Ok(left)
}

fn brackets<T>(parser: &Parser, examples: &str) -> Outcome<T> {
    let cause = "Spot, SPIN and NuSMV do not group this alike";
    (parser.here()).invalid(format!("{cause}: add brackets, as in {examples}"))
}
