//! Tokens → syntax tree: what an operand of each language starts with.

use super::fault::{Cause, Outcome};
use super::lexer::{self, is_name, is_number};
use super::parser::{Language, Parser};
use super::syntax::{Kind, Tree};

impl Parser<'_> {
    pub fn primary(&mut self, language: Language) -> Outcome<Tree> {
        if self.eat("(") {
            return self.until(language, ")");
        }
        let head = self.token;
        let (kind, operands) = match (language, head.text) {
            (Language::Sort, _) => return self.sort(),
            (_, "true" | "false") => (Kind::Bool(self.advance().text == "true"), vec![]),
            (_, "!") | (Language::Data, "-") => {
                self.advance();
                (Kind::Prefix, vec![self.tight(language)?])
            }
            (Language::State | Language::Path, "val") => {
                self.advance();
                self.expect("(")?;
                (Kind::Val, vec![self.until(Language::Data, ")")?])
            }
            (Language::State, _) => self.state()?,
            (Language::Path, _) => self.path()?,
            (Language::Data, _) => self.data()?,
        };
        self.tree(kind, head, operands)
    }

    pub fn until(&mut self, language: Language, close: &str) -> Outcome<Tree> {
        let tree = self.whole(language)?;
        self.expect(close)?;
        Ok(tree)
    }

    fn data_arguments(&mut self) -> Outcome<Vec<Tree>> {
        self.arguments(|parser| parser.whole(Language::Data))
    }

    /// The variable that the next token names, if any.
    fn variable(&self) -> Outcome<Option<Kind>> {
        let name = self.token.text;
        let found = self.scope.iter().rfind(|(bound, _)| *bound == name);
        if let (None, Some(reason)) = (found, self.cut_off.get(name)) {
            let message = format!("`{name}` is out of scope: {reason}");
            return self.here().invalid(message);
        }
        Ok(found.map(|&(_, kind)| kind))
    }

    fn state(&mut self) -> Outcome<(Kind, Vec<Tree>)> {
        const STARTS: [&str; 4] = ["(", "!", "<", "["];
        const STATE: Language = Language::State;
        self.refuse_unsupported(STATE)?;
        let (span, name, variable) = (self.here(), self.token.text, self.variable()?);
        if !is_name(name) && !STARTS.contains(&name) {
            return self.expected("a formula");
        }
        self.advance();
        let next = self.token.text;
        let has_operand = STARTS.contains(&next) || is_name(next) && next != "U";
        Ok(match (name, variable) {
            ("[" | "<", _) => {
                let path = self.until(Language::Path, if name == "[" { "]" } else { ">" })?;
                (Kind::Modality, vec![path, self.tight(STATE)?])
            }
            ("E" | "A", _) if self.eat("[") => {
                let left = self.until(STATE, "U")?;
                (Kind::Until, vec![left, self.until(STATE, "]")?])
            }
            (_, Some(call @ Kind::Call(_))) => (call, self.data_arguments()?),
            ("EX" | "AX" | "EF" | "AF" | "EG" | "AG", _) if has_operand => {
                (Kind::Ctl, vec![self.tight(STATE)?])
            }
            ("sup" | "inf" | "sum", _) if has_operand => {
                return span.unsupported("quantitative formulas");
            }
            (_, Some(_)) => return span.invalid(format!("`{name}` is data: write `val({name})`")),
            _ if next == "(" => {
                let advice = "an action goes in `<…>` or `[…]`, and data in `val(…)`";
                return span.invalid(format!("no `mu` or `nu` binds `{name}`: {advice}"));
            }
            _ => (Kind::Proposition, vec![]),
        })
    }

    fn path(&mut self) -> Outcome<(Kind, Vec<Tree>)> {
        let text = self.token.text;
        if self.eat("nil") {
            Ok((Kind::Nil, vec![]))
        } else if text.starts_with('"') && text != "\"" {
            self.advance();
            Ok((Kind::Quoted, vec![]))
        } else if is_name(text) {
            Ok((Kind::MultiAction, self.list("|", Self::action)?))
        } else {
            self.expected("an action, or a label in double quotes")
        }
    }

    fn action(&mut self) -> Outcome<Tree> {
        let name = self.name()?;
        let arguments = self.data_arguments()?;
        self.tree(Kind::Action, name, arguments)
    }

    fn data(&mut self) -> Outcome<(Kind, Vec<Tree>)> {
        self.refuse_unsupported(Language::Data)?;
        let (span, text) = (self.here(), self.token.text);
        if !is_name(text) && !is_number(text) {
            return self.expected("a data expression");
        }
        let variable = self.variable()?;
        self.advance();
        match (text.parse(), variable) {
            (Ok(number), _) => Ok((Kind::Number(number), vec![])),
            _ if is_number(text) => span.fail(Cause::Unsupported, "overflow: numbers have 64 bits"),
            (_, Some(kind @ Kind::Variable(_))) => Ok((kind, vec![])),
            _ => Ok((Kind::Function, self.data_arguments()?)),
        }
    }

    fn sort(&mut self) -> Outcome<Tree> {
        let name = self.name()?;
        let (kind, operands) = match name.text {
            "struct" => (Kind::Struct, self.list("|", Self::constructor)?),
            _ => (Kind::Sort, self.arguments(|p| p.whole(Language::Sort))?),
        };
        self.tree(kind, name, operands)
    }

    fn constructor(&mut self) -> Outcome<Tree> {
        let name = self.name()?;
        let fields = self.arguments(Self::field)?;
        let constructor = self.tree(Kind::Constructor, name, fields)?;
        if !self.eat("?") {
            return Ok(constructor);
        }
        let recogniser = self.name()?;
        self.tree(Kind::Recogniser, recogniser, vec![constructor])
    }

    fn field(&mut self) -> Outcome<Tree> {
        match lexer::token(self.source, self.token.end).text {
            ":" => Ok(self.declarations()?.remove(0)),
            _ => self.whole(Language::Sort),
        }
    }
}
