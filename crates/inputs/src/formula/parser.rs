//! Tokens → syntax tree: the operators, binders and scopes that all four languages share.

use super::fault::{Outcome, Span};
use super::lexer::{self, Token};
use super::syntax::{Kind, Tree};
use super::warnings::Warnings;
use crate::limits;
use std::collections::HashMap;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Language {
    State,
    /// Regular formulas, and the action formulas within them.
    Path,
    Data,
    Sort,
}

#[derive(PartialEq, Eq)]
enum Grouping {
    Left,
    Right,
    /// Associative: a chain is one tree with many operands.
    Flat,
}

const REPEAT: u8 = 3;
const BINDER: u8 = 4;
const PREFIX: u8 = 13;

/// The level of an infix operator. A higher level binds tighter.
fn infix(language: Language, operator: &str) -> Option<(u8, Grouping)> {
    Some(match (language, operator) {
        (Language::Sort, "->") => (1, Grouping::Right),
        (Language::Sort, "#") => (2, Grouping::Flat),
        (Language::Sort, _) => return None,
        (Language::Path, "+") => (1, Grouping::Flat),
        (Language::Path, ".") => (2, Grouping::Flat),
        (_, "=>") => (5, Grouping::Right),
        (_, "||") => (6, Grouping::Flat),
        (_, "&&") => (7, Grouping::Flat),
        (Language::Data, "==" | "!=") => (8, Grouping::Left),
        (Language::Data, "<" | "<=" | ">" | ">=") => (9, Grouping::Left),
        (Language::Data, "+" | "-") => (10, Grouping::Left),
        (Language::Data, "div" | "mod") => (11, Grouping::Left),
        (Language::Data, "*") => (12, Grouping::Left),
        _ => return None,
    })
}

/// What a token belongs to in mCRL2, if mucert does not support it.
fn unsupported(language: Language, token: &str) -> Option<&'static str> {
    Some(match (language, token) {
        (_, "@") | (Language::State, "delay" | "yaled") => "timed formulas",
        (Language::State, "+" | "*" | "-") => "quantitative formulas",
        (Language::Data, "[" | "#" | "|>" | "<|" | "++") => "lists and function updates",
        (Language::Data, ".") => "lists and reals",
        (Language::Data, "in") => "lists, sets and bags",
        (Language::Data, "{") => "sets and bags",
        (Language::Data, "/") => "reals",
        (Language::Data, "lambda" | "(") => "functions as values",
        (Language::Data, "whr") => "`whr` clauses",
        _ => return None,
    })
}

pub struct Parser<'a> {
    pub source: &'a str,
    in_data: bool,
    pub token: Token<'a>,
    /// Where the previous token ends.
    end: usize,
    depth: usize,
    /// Trees made so far.
    symbols: usize,
    /// The variables in scope, innermost last, each with the kind of its occurrences.
    pub scope: Vec<(&'a str, Kind)>,
    /// Variables whose scope a textbook would have let run on, each with that explanation.
    pub cut_off: HashMap<&'a str, String>,
    pub warnings: Warnings,
}

impl<'a> Parser<'a> {
    pub fn new(source: &'a str, in_data: bool) -> Self {
        Parser {
            source,
            in_data,
            token: lexer::token(source, 0),
            end: 0,
            depth: 0,
            symbols: 0,
            scope: Vec::new(),
            cut_off: HashMap::new(),
            warnings: Warnings::default(),
        }
    }

    /// Starts afresh at this byte.
    pub fn seek(&mut self, offset: usize) {
        self.token = lexer::token(self.source, offset);
        self.depth = 0;
        self.scope.clear();
        self.cut_off.clear();
    }

    pub fn here(&self) -> Span {
        Span {
            in_data: self.in_data,
            start: self.token.start,
            end: self.token.end,
        }
    }

    pub fn advance(&mut self) -> Token<'a> {
        self.end = self.token.end;
        std::mem::replace(&mut self.token, lexer::token(self.source, self.end))
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let found = self.token.text == text;
        if found {
            self.advance();
        }
        found
    }

    pub fn expected<T>(&self, what: &str) -> Outcome<T> {
        let found = match self.token.text {
            "" => "the end of the text".into(),
            "\"" => "a quote that is not closed on its line".into(),
            "\u{fffd}" => "a byte that is not UTF-8: save the file as UTF-8".into(),
            "=" => "`=`: equality is written `==`".into(),
            text @ ("&" | "|") => format!("`{text}`: the connective is written `{text}{text}`"),
            "->" => "`->`: implication is written `=>`".into(),
            text => format!("`{text}`"),
        };
        let message = format!("expected {what}, found {found}");
        self.here().invalid(message)
    }

    pub fn expect(&mut self, text: &str) -> Outcome<()> {
        match self.eat(text) {
            true => Ok(()),
            false => self.expected(&format!("`{text}`")),
        }
    }

    pub fn name(&mut self) -> Outcome<Token<'a>> {
        let reserved = matches!(self.token.text, "true" | "false" | "forall" | "exists");
        match lexer::is_name(self.token.text) && !reserved {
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
    pub fn arguments(&mut self, item: fn(&mut Self) -> Outcome<Tree>) -> Outcome<Vec<Tree>> {
        if !self.eat("(") {
            return Ok(Vec::new());
        }
        let items = self.list(",", item)?;
        self.expect(")")?;
        Ok(items)
    }

    /// A tree that is named by `head`, and runs from there to the previous token.
    pub fn tree(&mut self, kind: Kind, head: Token, operands: Vec<Tree>) -> Outcome<Tree> {
        let mut span = self.here();
        (span.start, span.end) = (head.start, self.end);
        self.symbols += 1;
        span.within(limits::SYMBOLS, self.symbols)?;
        let height = operands.iter().map(|tree| tree.height + 1).max();
        let height = height.unwrap_or(0);
        span.within(limits::NESTING, height)?;
        let is_regular =
            |tree: &&Tree| matches!(tree.kind, Kind::Regular | Kind::Repeat | Kind::Nil);
        if let Kind::Prefix | Kind::Infix | Kind::Quantifier = kind
            && let Some(path) = operands.iter().find(is_regular)
        {
            let message = format!("`{}` applies to single actions, not to paths", head.text);
            return path.span.invalid(message);
        }
        Ok(Tree {
            kind,
            text: head.text.to_owned(),
            operands,
            span,
            height,
        })
    }

    /// As much of a language as there is.
    pub fn whole(&mut self, language: Language) -> Outcome<Tree> {
        self.expression(language, 0, 0)
    }

    /// The operand of a prefix operator.
    pub fn tight(&mut self, language: Language) -> Outcome<Tree> {
        self.expression(language, PREFIX, PREFIX)
    }

    pub fn refuse_unsupported(&self, language: Language) -> Outcome<()> {
        unsupported(language, self.token.text).map_or(Ok(()), |what| self.here().unsupported(what))
    }

    /// Takes operators of level `least` or higher. If it starts with a binder, the binder's
    /// body takes those of level `reach` or higher.
    fn expression(&mut self, language: Language, least: u8, reach: u8) -> Outcome<Tree> {
        // Canonical text has at most one pair of brackets for each level of the tree.
        self.here().within(limits::NESTING, self.depth / 2)?;
        self.depth += 1;
        let start = self.token.start;
        let mut left = match (language, self.token.text) {
            (Language::State, "mu" | "nu")
            | (Language::State | Language::Path | Language::Data, "forall" | "exists") => {
                self.binder(language, reach.max(BINDER))?
            }
            _ => self.primary(language)?,
        };
        loop {
            self.refuse_unsupported(language)?;
            let repeats = language == Language::Path && self.at_repeat();
            let head = Token {
                start,
                ..self.token
            };
            left = match infix(language, head.text) {
                _ if repeats && least <= REPEAT => {
                    self.advance();
                    self.tree(Kind::Repeat, head, vec![left])?
                }
                Some((level, grouping)) if level >= least => {
                    self.chain(language, left, head, level, grouping)?
                }
                _ => break,
            };
        }
        self.depth -= 1;
        Ok(left)
    }

    /// Whether a `*` is next, or a `+` that no operand follows.
    fn at_repeat(&mut self) -> bool {
        if self.token.text == "++" {
            self.token.text = "+";
            self.token.end -= 1;
        }
        let after = || lexer::token(self.source, self.token.end).text;
        let ends = || matches!(after(), "." | "+" | "++" | "*" | ")" | "]" | ">");
        self.token.text == "*" || self.token.text == "+" && ends()
    }

    /// `left`, an infix operator, and the operands to its right.
    fn chain(
        &mut self,
        language: Language,
        left: Tree,
        head: Token,
        level: u8,
        grouping: Grouping,
    ) -> Outcome<Tree> {
        let least = level + u8::from(grouping != Grouping::Right);
        let reach = level + u8::from(grouping == Grouping::Left);
        let operand = |parser: &mut Self| parser.expression(language, least, reach);
        let regular = language == Language::Path && level < REPEAT;
        let kind = if regular { Kind::Regular } else { Kind::Infix };
        self.advance();
        if grouping != Grouping::Flat {
            let right = operand(self)?;
            return self.tree(kind, head, vec![left, right]);
        }
        let mut operands = Vec::new();
        for tree in std::iter::once(left).chain(self.list(head.text, operand)?) {
            match tree.kind == kind && tree.text == head.text {
                true => operands.extend(tree.operands),
                false => operands.push(tree),
            }
        }
        self.tree(kind, head, operands)
    }

    /// `name, …: sort`, as one declaration for each name.
    pub fn declarations(&mut self) -> Outcome<Vec<Tree>> {
        let names = self.list(",", Self::name)?;
        self.expect(":")?;
        let sort = self.whole(Language::Sort)?;
        // Each byte of a copy counts as a symbol.
        self.symbols += (names.len() - 1) * (sort.span.end - sort.span.start);
        sort.span.within(limits::SYMBOLS, self.symbols)?;
        let declare = |name| self.tree(Kind::Declaration, name, vec![sort.clone()]);
        names.into_iter().map(declare).collect()
    }

    pub fn bind(&mut self, declaration: &Tree) -> Outcome<()> {
        let kind = match declaration.kind {
            Kind::Head => Kind::Call(declaration.span.start),
            _ => Kind::Variable(declaration.span.start),
        };
        let name = &self.source[declaration.span.start..][..declaration.text.len()];
        self.scope.push((name, kind));
        declaration.span.within(limits::VARIABLES, self.scope.len())
    }

    fn parameter(&mut self) -> Outcome<Tree> {
        let name = self.name()?;
        self.expect(":")?;
        let sort = self.whole(Language::Sort)?;
        self.expect("=")?;
        let value = self.whole(Language::Data)?;
        self.tree(Kind::Declaration, name, vec![sort, value])
    }

    /// A fixpoint or quantifier, whose body takes the operators of `level` or higher.
    fn binder(&mut self, language: Language, level: u8) -> Outcome<Tree> {
        let (span, keyword, outer) = (self.here(), self.advance(), self.scope.len());
        let (kind, heads) = if matches!(keyword.text, "mu" | "nu") {
            let name = self.name()?;
            let parameters = self.arguments(Self::parameter)?;
            parameters.iter().try_for_each(|tree| self.bind(tree))?;
            let head = self.tree(Kind::Head, name, parameters)?;
            (Kind::Fixpoint, vec![head])
        } else {
            let groups = self.list(",", Self::declarations)?;
            (Kind::Quantifier, groups.concat())
        };
        heads.iter().try_for_each(|tree| self.bind(tree))?;
        self.expect(".")?;
        let mut tree = self.expression(language, level, level)?;
        let bound = self.scope.split_off(outer);
        let next = self.token.text;
        if infix(language, next).is_some_and(|(level, _)| level > BINDER) {
            let binder = format!("{} {:.40}", keyword.text, heads[0].text);
            let reason = format!(
                "as in mCRL2, `{binder}` ends before `{next}`, where textbooks let it run on: \
                 write `({binder}. … {next} …)` to include what follows, or `({binder}. …) {next} …`"
            );
            let cut_off = bound.iter().map(|&(name, _)| (name, reason.clone()));
            self.cut_off.extend(cut_off);
            self.warnings.add(span, || reason);
        }
        for head in heads.into_iter().rev() {
            tree = self.tree(kind, keyword, vec![head, tree])?;
        }
        Ok(tree)
    }
}
