//! Path formulas as they are written. What Spot, SPIN and NuSMV group differently is refused.

use super::*;

const ARROW: u8 = 5;
const UNTIL: u8 = 8;

/// An operator of LTL. `X`, `F` and `G` have one operand, and the others have two.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Linear {
    /// Next.
    X,
    /// Finally.
    F,
    /// Globally.
    G,
    /// Until.
    U,
    /// Release.
    R,
    /// Weak until.
    W,
}

/// An operator on an action formula `A` within a path formula.
#[derive(Clone, Copy)]
pub enum StepOperator {
    /// `{A}`
    Taken,
    /// `WF{A}`
    WeaklyFair,
    /// `SF{A}`
    StronglyFair,
}

/// How `A[p U q]` is written. That decides what is refused, and never what it means.
#[derive(Clone, Copy, Default)]
pub struct Spelling {
    /// Just as in CTL.
    pub is_ctl: bool,
    /// An operand has a connective or a binder outside brackets.
    pub is_loose: bool,
}

impl StepOperator {
    /// What stands before the braces.
    pub fn prefix(self) -> &'static str {
        ["", "WF", "SF"][self as usize]
    }
}

impl Linear {
    fn prefix(letter: char) -> Linear {
        match letter {
            'X' => Linear::X,
            'F' => Linear::F,
            _ => Linear::G,
        }
    }

    fn infix(token: &str) -> Option<Linear> {
        match token {
            "U" => Some(Linear::U),
            "R" | "V" => Some(Linear::R),
            "W" => Some(Linear::W),
            _ => None,
        }
    }
}

impl<'a, E: Expressions<'a>> State<'a, E> {
    /// Whether `test` holds for this, or for a part under connectives and quantifiers alone.
    pub fn has_at_top(&self, test: &mut impl FnMut(&Self) -> bool) -> bool {
        match self {
            State::Not(body) | State::Quantifier(_, _, body) => body.kind.has_at_top(test),
            State::Connective(_, all) | State::Iff(all) => {
                all.iter().any(|operand| operand.kind.has_at_top(test))
            }
            _ => test(self),
        }
    }

    /// Whether its text has a `U` outside all brackets.
    pub(super) fn has_bare_until(&self) -> bool {
        match self {
            State::Quantifier(.., body) | State::Fixpoint(.., body) => body.kind.has_bare_until(),
            _ => matches!(self, State::Linear(Linear::U, _)),
        }
    }

    /// Whether its outermost operator is about a path.
    pub fn is_path_operator(&self) -> bool {
        matches!(self, State::Linear(..) | State::Step(..))
    }

    /// A path formula at the top means `A[…]`.
    pub(super) fn at_top(tree: Tree<Self>) -> Tree<Self> {
        let span = tree.span;
        match tree.kind.has_at_top(&mut State::is_path_operator) {
            true => Tree::new(State::paths(Force::Universal, tree), span),
            false => tree,
        }
    }

    fn paths(force: Force, tree: Tree<Self>) -> Self {
        match *tree.kind {
            State::Linear(Linear::U, both) => State::Until(force, Spelling::default(), both),
            kind => State::Paths(force, Tree::new(kind, tree.span)),
        }
    }

    /// The operand that starts here, if it is one of this file's. `next` is its second token.
    pub(super) fn path_operand(parser: &mut Parser<'a>, next: &str) -> Outcome<Option<Self>> {
        let token = parser.peek();
        let is_cut_off = parser.cut_off.contains_key(token) && next == "(";
        let is_call = parser.fixpoint(token) > Some(0) || is_cut_off;
        let is_letters = token.chars().all(|c| "XFG".contains(c)) && starts_operand(next);
        Ok(Some(match (token, next) {
            ("A" | "E", "[") => State::quantified(parser, "]")?,
            ("A" | "E", "(") if !is_call => State::quantified(parser, ")")?,
            ("[", "]") | ("<", ">") => {
                parser.advance();
                let formula = State::prefixed(parser, if token == "[" { "G" } else { "F" })?;
                if Linear::infix(parser.peek()).is_some() {
                    return brackets(parser, "`([] p) U q` or `[] (p U q)`");
                }
                formula
            }
            _ if is_letters && !is_call => State::prefixed(parser, token)?,
            ("{", _) => State::braces(parser, StepOperator::Taken)?,
            ("WF", "{") => State::braces(parser, StepOperator::WeaklyFair)?,
            ("SF", "{") => State::braces(parser, StepOperator::StronglyFair)?,
            _ if is_quoted(token) || token == "like" && is_quoted(next) => {
                let path: Tree<Regular<E>> = parser.expression(PREFIX, PREFIX)?;
                State::Step(StepOperator::Taken, path.action("{…}")?)
            }
            _ => return Ok(None),
        }))
    }

    fn braces(parser: &mut Parser<'a>, operator: StepOperator) -> Outcome<Self> {
        parser.eat(operator.prefix());
        parser.expect("{")?;
        let path: Tree<Regular<E>> = parser.until("}")?;
        Ok(State::Step(operator, path.action("{…}")?))
    }

    /// Passes a token that stands for these operators, the first outermost, and reads their operand.
    fn prefixed(parser: &mut Parser<'a>, letters: &str) -> Outcome<Self> {
        let (span, mut operand) = (parser.here(), parser.prefixed()?);
        for (index, letter) in letters.char_indices().rev() {
            if parser.fixpoint(&letters[index..=index]) > Some(0) {
                return span.invalid(format!("`{letter}` is a fixpoint here: rename that"));
            }
            match State::Linear(Linear::prefix(letter), vec![operand]) {
                formula if index == 0 => return Ok(formula),
                formula => operand = parser.tree(span.start, formula)?,
            }
        }
        parser.expected("a formula")
    }

    /// `A[…]` or `E[…]`. As in CTL, a `U` directly in the brackets is the loosest operator.
    fn quantified(parser: &mut Parser<'a>, close: &str) -> Outcome<Self> {
        let (force, _) = (Force::of(parser.advance() == "A"), parser.advance());
        let (is_ctl, mut is_loose) = (close == "]", false);
        let mut operands = parser.list("U", |parser| {
            let start = parser.here().start;
            let tree: Tree<Self> = parser.bracketed(true)?;
            is_loose |= tree.span.start == start && tree.kind.is_loose();
            Ok(tree)
        })?;
        let formula = match operands.len() {
            1 => State::paths(force, operands.remove(0)),
            2 => State::Until(force, Spelling { is_ctl, is_loose }, operands),
            _ => return brackets(parser, "`(p U q) U r` or `p U (q U r)`"),
        };
        parser.expect(close).map(|()| formula)
    }
}

impl<'a, E: Expressions<'a>> Tree<State<'a, E>> {
    /// Extends this, which starts at `start`, by the infix operators that do not chain.
    pub(super) fn unchained(
        mut self,
        parser: &mut Parser<'a>,
        start: usize,
        least: u8,
    ) -> Outcome<Self> {
        let temporal = |parser: &Parser| {
            let is_outer = parser.peek() == "U" && parser.ends_at_until;
            Linear::infix(parser.peek()).filter(|_| !is_outer)
        };
        if let Some(operator) = temporal(parser).filter(|_| least <= UNTIL) {
            parser.advance();
            let operands = vec![self, parser.expression(UNTIL + 1, UNTIL + 1)?];
            if temporal(parser).is_some() {
                return brackets(parser, "`(p U q) U r` or `p U (q U r)`");
            }
            self = parser.tree(start, State::Linear(operator, operands))?;
        }
        if !matches!(parser.peek(), "->" | "<->") || least > ARROW {
            return Ok(self);
        }
        let is_iff = parser.advance() == "<->";
        let operands = vec![self, parser.expression(ARROW + 1, ARROW)?];
        match parser.peek() {
            "->" | "<->" | "=>" => brackets(parser, "`(p -> q) -> r` or `p -> (q -> r)`"),
            _ if is_iff => parser.tree(start, State::Iff(operands)),
            _ => parser.tree(start, State::Connective(Connective::Implies, operands)),
        }
    }
}

fn brackets<T>(parser: &Parser, examples: &str) -> Outcome<T> {
    let cause = "Spot, SPIN and NuSMV do not group this alike";
    (parser.here()).invalid(format!("{cause}: add brackets, as in {examples}"))
}
