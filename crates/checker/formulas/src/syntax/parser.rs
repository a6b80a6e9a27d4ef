//! A cursor in the tokens, with the rules of precedence that all languages share.

use super::*;
use crate::limits;
use std::collections::HashMap;
use std::fmt::Display;

/// How a chain of one operator is read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Grouping {
    /// `(a - b) - c`
    Left,
    /// `a => (b => c)`
    Right,
    /// Associative: a chain is one tree with many operands.
    Flat,
}

/// The highest level of precedence that ends the body of any binder. A higher level binds tighter.
pub const BELOW_BINDERS: u8 = 3;
const BINDER: u8 = 4;
/// The level of the operand of a prefix operator.
pub const PREFIX: u8 = 16;

/// The connective that a token is, with its level.
pub fn connective(token: &str) -> Option<(Connective, u8, Grouping)> {
    match token {
        "=>" => Some((Connective::Implies, 5, Grouping::Right)),
        "||" => Some((Connective::Or, 6, Grouping::Flat)),
        "&&" => Some((Connective::And, 7, Grouping::Flat)),
        _ => None,
    }
}

/// The grammar of one language: operands, joined by infix operators.
pub trait Language<'a>: Sized {
    /// An infix operator.
    type Infix;

    /// The operator that a token is, with its level.
    fn infix(token: &str) -> Option<(Self::Infix, u8, Grouping)>;

    /// The node of an infix operator.
    fn join(operator: Self::Infix, operands: Vec<Tree<Self>>) -> Outcome<Self>;

    /// An operand without brackets. The body of a binder takes operators from level `reach` up.
    fn operand(parser: &mut Parser<'a>, reach: u8) -> Outcome<Self>;

    /// Extends `left`, which starts at the given byte, by the postfix operators from the given level up.
    fn postfix(_: &mut Parser<'a>, left: Tree<Self>, _: usize, _: u8) -> Outcome<Tree<Self>> {
        Ok(left)
    }
}

/// The language of the expressions within a formula. It also decides which binders there are.
pub trait Expressions<'a>: Language<'a> + Canonical {
    /// The declaration of a variable.
    type Variable: Display;

    /// Reads the declaration of a fixpoint's parameter. It starts with the name.
    fn parameter(parser: &mut Parser<'a>) -> Outcome<Self::Variable>;

    /// Reads a quantifier in any language. `make` builds one for each variable, the first outermost.
    fn quantifier<L: Language<'a>>(
        parser: &mut Parser<'a>,
        reach: u8,
        make: impl Fn(Force, Self::Variable, Tree<L>) -> Outcome<L>,
    ) -> Outcome<L>;
}

/// For a variable whose scope a textbook would have let run on: where it ends, and why.
pub type CutOff<'a> = HashMap<&'a str, (usize, String)>;

/// A place in a text, and what has been read before it.
#[derive(Default)]
pub struct Parser<'a> {
    source: &'a str,
    file: File,
    token: Token<'a>,
    /// Where the previous token ends.
    end: usize,
    depth: usize,
    /// Trees made so far.
    symbols: usize,
    /// The trees that have no parent yet: their start, their height, and their flat operator.
    roots: Vec<(usize, usize, &'a str)>,
    /// The names that state formulas bind here. A fixpoint has its number of parameters.
    scope: Vec<(&'a str, Option<usize>)>,
    /// Whether a `U` here is that of `A[… U …]`, and so ends the operand.
    pub(super) ends_at_until: bool,
    pub(super) cut_off: CutOff<'a>,
    warnings: Warnings,
}

impl<'a> Parser<'a> {
    /// A parser at the start of a text.
    pub fn new(source: &'a str, file: File) -> Self {
        let mut parser = Parser::default();
        (parser.source, parser.file) = (source, file);
        parser.at(0)
    }

    /// A fresh parser at this byte of the same text.
    pub fn at(&self, offset: usize) -> Self {
        Parser {
            source: self.source,
            file: self.file,
            token: lexer::token(self.source, offset),
            ..Parser::default()
        }
    }

    /// The number of trees and names that it has read.
    pub fn symbols(&self) -> usize {
        self.symbols
    }

    /// What was noted about binders since the last call.
    pub fn notes(&mut self) -> (CutOff<'a>, Warnings) {
        let cut_off = std::mem::take(&mut self.cut_off);
        (cut_off, std::mem::take(&mut self.warnings))
    }

    /// The place of the next token.
    pub fn here(&self) -> Span {
        Span {
            file: self.file,
            start: self.token.start,
            end: self.token.end,
        }
    }

    /// The next token. It is empty at the end.
    pub fn peek(&self) -> &'a str {
        self.token.text
    }

    /// The tokens after the next one.
    pub fn ahead(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        lexer::tokens(self.source, self.token.end).map(|token| token.text)
    }

    /// Passes the next token.
    pub fn advance(&mut self) -> &'a str {
        self.end = self.token.end;
        std::mem::replace(&mut self.token, lexer::token(self.source, self.end)).text
    }

    /// Reads the next token, a pair, as two tokens.
    pub(super) fn halve(&mut self) {
        self.token.text = &self.token.text[..1];
        self.token.end -= 1;
    }

    /// Passes the next token if it is this one.
    pub fn eat(&mut self, text: &str) -> bool {
        let found = self.peek() == text;
        if found {
            self.advance();
        }
        found
    }

    /// The fault that the next token is not `what`.
    pub fn expected<T>(&self, what: &str) -> Outcome<T> {
        let found = match self.peek() {
            "" => "the end of the text".into(),
            "\"" => "a quote that is not closed on its line".into(),
            "@" => return self.here().unsupported("timed formulas"),
            text => format!("`{text}`"),
        };
        let message = format!("expected {what}, found {found}");
        self.here().invalid(message)
    }

    /// Passes the next token, which must be this one.
    pub fn expect(&mut self, text: &str) -> Outcome<()> {
        match self.eat(text) {
            true => Ok(()),
            false => self.expected(&format!("`{text}`")),
        }
    }

    /// Passes the next token, which must be a name.
    pub fn name(&mut self) -> Outcome<&'a str> {
        let reserved = matches!(self.peek(), "true" | "false" | "forall" | "exists");
        match is_name(self.peek()) && !reserved {
            true => Ok(self.advance()),
            false => self.expected("a name"),
        }
    }

    /// One or more items with a separator between them.
    pub fn list<T>(
        &mut self,
        separator: &str,
        mut item: impl FnMut(&mut Self) -> Outcome<T>,
    ) -> Outcome<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(separator) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// `(item, …)`, or nothing.
    pub fn arguments<T>(&mut self, item: impl FnMut(&mut Self) -> Outcome<T>) -> Outcome<Vec<T>> {
        if !self.eat("(") {
            return Ok(Vec::new());
        }
        let items = self.list(",", item)?;
        self.expect(")")?;
        Ok(items)
    }

    /// Counts symbols against their limit.
    pub fn count(&mut self, span: Span, symbols: usize) -> Outcome<()> {
        self.symbols += symbols;
        span.within(limits::SYMBOLS, self.symbols)
    }

    /// A tree that runs from byte `start` to the previous token.
    pub fn tree<K>(&mut self, start: usize, kind: K) -> Outcome<Tree<K>> {
        let mut span = self.here();
        (span.start, span.end) = (start, self.end);
        self.count(span, 1)?;
        let mut height = 0;
        while let Some((_, below, _)) = self.roots.pop_if(|root| root.0 >= start) {
            height = height.max(below + 1);
        }
        self.roots.push((start, height, ""));
        span.within(limits::NESTING, height)?;
        Ok(Tree::new(kind, span))
    }

    /// As much of a language as there is.
    pub fn whole<L: Language<'a>>(&mut self) -> Outcome<Tree<L>> {
        self.expression(0, 0)
    }

    /// As much of a language as there is, and then the token `close`.
    pub fn until<L: Language<'a>>(&mut self, close: &str) -> Outcome<Tree<L>> {
        let tree = self.whole()?;
        self.expect(close)?;
        Ok(tree)
    }

    /// This token, and then as much of a language as there is.
    pub fn after<L: Language<'a>>(&mut self, token: &str) -> Outcome<Tree<L>> {
        self.expect(token)?;
        self.whole()
    }

    /// Passes a prefix operator, and reads its operand.
    pub fn prefixed<L: Language<'a>>(&mut self) -> Outcome<Tree<L>> {
        self.advance();
        self.expression(PREFIX, PREFIX)
    }

    /// Takes operators of level `least` or higher.
    pub fn expression<L: Language<'a>>(&mut self, least: u8, reach: u8) -> Outcome<Tree<L>> {
        // Canonical text has at most one pair of brackets for each level of the tree.
        self.here().within(limits::NESTING, self.depth / 2)?;
        self.depth += 1;
        let start = self.token.start;
        let mut left = match self.eat("(") {
            true => (self.bracketed(false)?, self.expect(")")?).0,
            false => L::operand(self, reach.max(BINDER)).and_then(|kind| self.tree(start, kind))?,
        };
        loop {
            left = L::postfix(self, left, start, least)?;
            let Some((operator, level, grouping)) = L::infix(self.peek()).filter(|o| o.1 >= least)
            else {
                self.depth -= 1;
                return Ok(left);
            };
            let symbol = self.advance();
            let least = level + u8::from(grouping != Grouping::Right);
            let reach = level + u8::from(grouping == Grouping::Left);
            let mut operands = vec![left, self.expression(least, reach)?];
            let flat = grouping == Grouping::Flat;
            while flat && self.eat(symbol) {
                operands.push(self.expression(least, reach)?);
            }
            // An operand with the same flat operator is merged into the chain.
            let own = self.roots.iter_mut().rev().take(operands.len());
            for (_, height, _) in own.filter(|root| root.2 == symbol) {
                *height -= 1;
            }
            left = self.tree(start, L::join(operator, operands)?)?;
            if let Some(root) = self.roots.last_mut().filter(|_| flat) {
                root.2 = symbol;
            }
        }
    }

    /// The dot and the body of a binder. `keyword` starts it, and `names` are what it binds.
    pub fn body<L: Language<'a>>(
        &mut self,
        (span, keyword): (Span, &str),
        names: &[&'a str],
        reach: u8,
    ) -> Outcome<Tree<L>> {
        span.within(limits::VARIABLES, names.len())?;
        self.expect(".")?;
        let body = self.expression(reach, reach)?;
        let next = self.peek();
        if L::infix(next).is_some_and(|(_, level, _)| level > BINDER) {
            let binder = format!("{keyword} {:.40}", names[0]);
            let reason = format!(
                "as in mCRL2, `{binder}` ends before `{next}`, where textbooks let it run on: \
                 write `({binder}. … {next} …)` to include what follows, or `({binder}. …) {next} …`"
            );
            for name in names {
                let cut = || (self.end, reason.clone());
                self.cut_off.entry(name).or_insert_with(cut);
            }
            self.warnings.push((span, reason + " [binder-scope]"));
        }
        Ok(body)
    }

    /// What stands in brackets. The flag says whether a `U` ends it.
    pub(super) fn bracketed<L: Language<'a>>(&mut self, ends_at_until: bool) -> Outcome<Tree<L>> {
        let outside = std::mem::replace(&mut self.ends_at_until, ends_at_until);
        let tree = self.whole();
        self.ends_at_until = outside;
        tree
    }

    /// Reads with more names in scope.
    pub fn scoped<T>(
        &mut self,
        names: &[(&'a str, Option<usize>)],
        read: impl FnOnce(&mut Self) -> T,
    ) -> T {
        self.scope.extend(names);
        let result = read(self);
        self.scope.truncate(self.scope.len() - names.len());
        result
    }

    /// The number of parameters of the fixpoint that binds a name, if one does.
    pub(super) fn fixpoint(&self, name: &str) -> Option<usize> {
        let nearest = self.scope.iter().rfind(|(bound, _)| *bound == name);
        nearest.and_then(|&(_, parameters)| parameters)
    }
}
