//! A cursor in the tokens, with the rules of precedence that all languages share.

use super::fault::{File, Outcome, Span, Warnings};
use super::lexer::{self, Token};
use super::tree::{Connective, Tree};
use crate::limits;
use std::collections::HashMap;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Grouping {
    Left,
    Right,
    /// Associative: a chain is one tree with many operands.
    Flat,
}

/// Levels of precedence. A higher level binds tighter.
pub const BELOW_BINDERS: u8 = 3;
const BINDER: u8 = 4;
pub const PREFIX: u8 = 16;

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
    type Infix;

    /// The operator that a token is, with its level.
    fn infix(token: &str) -> Option<(Self::Infix, u8, Grouping)>;

    fn join(operator: Self::Infix, operands: Vec<Tree<Self>>) -> Outcome<Self>;

    /// An operand without brackets. The body of a binder takes operators from level `reach` up.
    fn operand(parser: &mut Parser<'a>, reach: u8) -> Outcome<Self>;

    /// Extends `left`, which starts at `start`, by the postfix operators from level `least` up.
    fn postfix(
        _parser: &mut Parser<'a>,
        left: Tree<Self>,
        _start: usize,
        _least: u8,
    ) -> Outcome<Tree<Self>> {
        Ok(left)
    }
}

/// For a variable whose scope a textbook would have let run on: where it ends, and why.
pub type CutOff<'a> = HashMap<&'a str, (usize, String)>;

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
    ends_at_until: bool,
    cut_off: CutOff<'a>,
    warnings: Warnings,
}

impl<'a> Parser<'a> {
    pub fn new(source: &'a str, file: File) -> Self {
        Parser {
            source,
            file,
            token: lexer::token(source, 0),
            end: 0,
            depth: 0,
            symbols: 0,
            roots: Vec::new(),
            scope: Vec::new(),
            ends_at_until: false,
            cut_off: HashMap::new(),
            warnings: Warnings::default(),
        }
    }

    /// A fresh parser at this byte of the same text.
    pub fn at(&self, offset: usize) -> Self {
        let mut parser = Parser::new("", self.file);
        (parser.source, parser.token) = (self.source, lexer::token(self.source, offset));
        parser
    }

    pub fn symbols(&self) -> usize {
        self.symbols
    }

    /// What was noted about binders since the last call.
    pub fn notes(&mut self) -> (CutOff<'a>, Warnings) {
        let cut_off = std::mem::take(&mut self.cut_off);
        (cut_off, std::mem::take(&mut self.warnings))
    }

    pub fn here(&self) -> Span {
        Span {
            file: self.file,
            start: self.token.start,
            end: self.token.end,
        }
    }

    pub fn peek(&self) -> &'a str {
        self.token.text
    }

    /// The tokens after the next one.
    pub fn ahead(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        lexer::tokens(self.source, self.token.end).map(|token| token.text)
    }

    pub fn advance(&mut self) -> &'a str {
        self.end = self.token.end;
        std::mem::replace(&mut self.token, lexer::token(self.source, self.end)).text
    }

    /// Reads the next token, a pair, as two tokens.
    pub fn halve(&mut self) {
        self.token.text = &self.token.text[..1];
        self.token.end -= 1;
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let found = self.peek() == text;
        if found {
            self.advance();
        }
        found
    }

    pub fn expected<T>(&self, what: &str) -> Outcome<T> {
        let found = match self.peek() {
            "" => "the end of the text".into(),
            "\"" => "a quote that is not closed on its line".into(),
            "=" => "`=`: equality is written `==`".into(),
            text @ ("&" | "|") => format!("`{text}`: the connective is written `{text}{text}`"),
            "->" | "implies" => format!("`{}`: implication is written `=>`", self.peek()),
            "and" => "`and`: the connective is written `&&`".into(),
            "or" => "`or`: the connective is written `||`".into(),
            "~" => "`~`: negation is written `!`".into(),
            "'" => "`'`: for CADP's regular expression 'PUT.*', write `like \"PUT*\"`, \
                    in which only `*` is special"
                .into(),
            text if self.follows("not") => format!("`{text}`: negation is written `!`, not `not`"),
            "@" => return self.here().unsupported("timed formulas"),
            text => format!("`{text}`"),
        };
        let message = format!("expected {what}, found {found}");
        self.here().invalid(message)
    }

    fn follows(&self, word: &str) -> bool {
        let before = self.source[..self.end].strip_suffix(word);
        before.is_some_and(|it| !it.ends_with(|c: char| c.is_alphanumeric() || c == '_'))
    }

    pub fn expect(&mut self, text: &str) -> Outcome<()> {
        match self.eat(text) {
            true => Ok(()),
            false => self.expected(&format!("`{text}`")),
        }
    }

    pub fn name(&mut self) -> Outcome<&'a str> {
        let reserved = matches!(self.peek(), "true" | "false" | "forall" | "exists");
        match lexer::is_name(self.peek()) && !reserved {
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
    pub fn arguments<T>(&mut self, item: fn(&mut Self) -> Outcome<T>) -> Outcome<Vec<T>> {
        if !self.eat("(") {
            return Ok(Vec::new());
        }
        let items = self.list(",", item)?;
        self.expect(")")?;
        Ok(items)
    }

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

    pub fn until<L: Language<'a>>(&mut self, close: &str) -> Outcome<Tree<L>> {
        let tree = self.whole()?;
        self.expect(close)?;
        Ok(tree)
    }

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
            true => self.bracketed(false, |parser| parser.until(")"))?,
            false => L::operand(self, reach.max(BINDER)).and_then(|it| self.tree(start, it))?,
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
            own.filter(|it| it.2 == symbol).for_each(|it| it.1 -= 1);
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
            self.warnings.add(span, reason + " [binder-scope]");
        }
        Ok(body)
    }

    /// Reads what stands in brackets.
    pub fn bracketed<T>(&mut self, ends_at_until: bool, read: impl FnOnce(&mut Self) -> T) -> T {
        let outside = std::mem::replace(&mut self.ends_at_until, ends_at_until);
        let result = read(self);
        self.ends_at_until = outside;
        result
    }

    pub fn ends_at_until(&self) -> bool {
        self.ends_at_until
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
    pub fn fixpoint(&self, name: &str) -> Option<usize> {
        let nearest = self.scope.iter().rfind(|(bound, _)| *bound == name);
        nearest.and_then(|&(_, parameters)| parameters)
    }

    /// Whether a textbook would have let a binder of this name run on to here.
    pub fn is_cut_off(&self, name: &str) -> bool {
        self.cut_off.contains_key(name)
    }
}
