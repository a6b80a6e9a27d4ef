//! The words of a formula that stand for an action or a state parameter.
//!
//! The text has been parsed, so this only follows the grammar of `docs/reference/translation.md` as far as it
//! takes to tell the three languages apart, and names from operators. A binder reaches to the end of
//! its brackets here: where it ends earlier, its variable cannot be used after that.

use mucert_vocabulary::tokens::{SECTIONS, Token, bracketed, is_name, tokens};
use std::collections::HashSet;
use std::ops::Range;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// A name in data.
    Parameter,
    /// A name or a text in quotes.
    Action,
    /// A `like`.
    Pattern,
    /// A name with arguments, or a part of a multi-action.
    Term,
}

pub struct Use {
    pub role: Role,
    /// Without quotes.
    pub word: String,
    pub span: Range<usize>,
    pub is_quoted: bool,
    /// Whether it stands in a path formula without braces.
    pub is_atom: bool,
    /// Whether the word may instead be data of the formula's own: a Boolean under another name for its
    /// sort, or a variable of `whr`.
    pub may_be_data: bool,
}

pub struct Uses<'a> {
    /// In the order of the text.
    pub all: Vec<Use>,
    /// Each name that the formula binds or declares anywhere.
    pub own: HashSet<&'a str>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Language {
    State,
    Path,
    Data,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Binding {
    Boolean,
    OtherData,
    Fixpoint { has_parameters: bool },
}

/// A pair of brackets that is open.
struct Level {
    language: Language,
    /// How many names were bound before it.
    outer: usize,
    /// How many were pending before it.
    pending: usize,
}

struct Scanner<'a> {
    tokens: &'a [Token<'a>],
    at: usize,
    levels: Vec<Level>,
    scope: Vec<(&'a str, Binding)>,
    /// The parameters and names of the fixpoints whose initial values are being read.
    pending: Vec<(&'a str, Binding)>,
    /// In a state formula, whether an operand comes next, and not an infix operator.
    wants_operand: bool,
    uses: Vec<Use>,
    own: HashSet<&'a str>,
    /// The variables of `whr`, which are used before they are bound.
    local: HashSet<&'a str>,
}

/// `declarations` is the canonical text of those that the formula needs.
pub fn find<'a>(tokens: &'a [Token<'a>], declarations: &'a str) -> Uses<'a> {
    let scope = Vec::from_iter(declarations.lines().flat_map(declared));
    let mut scanner = Scanner {
        tokens: form(tokens),
        at: 0,
        levels: Vec::new(),
        own: scope.iter().map(|it| it.0).collect(),
        scope,
        pending: Vec::new(),
        wants_operand: true,
        uses: Vec::new(),
        local: HashSet::new(),
    };
    while scanner.at < scanner.tokens.len() {
        scanner.step();
    }
    let (mut all, own) = (scanner.uses, scanner.own);
    for word in all.iter_mut().filter(|it| it.role == Role::Parameter) {
        word.may_be_data = scanner.local.contains(&*word.word);
    }
    Uses { all, own }
}

/// The formula, if its file has sections.
fn form<'a>(tokens: &'a [Token<'a>]) -> &'a [Token<'a>] {
    let has_sections = tokens.first().is_some_and(|it| SECTIONS.contains(&it.text));
    if !has_sections || tokens.iter().all(|it| it.text != ";") {
        return tokens;
    }
    let mut items = tokens.split(|it| it.text == ";");
    let after_keyword = |item: &'a [Token<'a>]| {
        let mut keywords = item.iter().take_while(|it| SECTIONS.contains(&it.text));
        Some(&item[keywords.position(|it| it.text == "form")? + 1..])
    };
    items.find_map(after_keyword).unwrap_or_default()
}

/// The functions and constructors that one section declares.
fn declared(section: &str) -> Vec<(&str, Binding)> {
    let words = Vec::from_iter(tokens(section).map(|it| it.text));
    let declares = |[before, name, after]: [&str; 3]| match before {
        "map" | "cons" | "struct" | "?" => true,
        _ => words[0] == "sort" && (before == "|" || after == ":") && is_name(name),
    };
    let binding = match words[..] {
        ["map", .., "Bool", ";"] => Binding::Boolean,
        _ => Binding::OtherData,
    };
    let names = words.array_windows().filter(|it| declares(**it));
    names.map(|it| (it[1], binding)).collect()
}

fn starts_operand(token: &str) -> bool {
    matches!(token, "(" | "!" | "<" | "[" | "{" | "~")
        || token.starts_with('"')
        || is_name(token) && token != "U"
}

impl<'a> Scanner<'a> {
    fn peek(&self, ahead: usize) -> &'a str {
        self.tokens.get(self.at + ahead).map_or("", |it| it.text)
    }

    fn previous(&self) -> &'a str {
        self.at.checked_sub(1).map_or("", |it| self.tokens[it].text)
    }

    fn language(&self) -> Language {
        self.levels.last().map_or(Language::State, |it| it.language)
    }

    fn binding(&self, name: &str) -> Option<Binding> {
        self.scope.iter().rfind(|it| it.0 == name).map(|it| it.1)
    }

    fn bind(&mut self, name: &'a str, binding: Binding) {
        self.own.insert(name);
        self.scope.push((name, binding));
    }

    /// Passes `count` tokens, of which the last is an opening bracket.
    fn open(&mut self, count: usize, language: Language) {
        self.at += count;
        self.levels.push(Level {
            language,
            outer: self.scope.len(),
            pending: self.pending.len(),
        });
    }

    fn close(&mut self) {
        let is_modality = self.language() == Language::Path && matches!(self.peek(0), "]" | ">");
        self.at += 1;
        let Some(level) = self.levels.pop() else {
            return;
        };
        self.scope.truncate(level.outer);
        let bound = self.pending.split_off(level.pending);
        self.wants_operand = is_modality || !bound.is_empty();
        bound.into_iter().for_each(|it| self.bind(it.0, it.1));
    }

    fn step(&mut self) {
        let (token, next, language) = (self.peek(0), self.peek(1), self.language());
        match token {
            ")" | "]" | "}" => self.close(),
            ">" if language == Language::Path => self.close(),
            "(" => self.open(1, language),
            "forall" | "exists" => self.variables("."),
            _ if language == Language::Data => self.data(token, next),
            "val" if next == "(" => self.open(2, Language::Data),
            _ if language == Language::State => self.state(token, next),
            "true" | "false" | "nil" => self.at += 1,
            _ => self.action(token, next),
        }
    }

    /// Passes a binder's first token, and its variables and their sorts up to `end`.
    fn variables(&mut self, end: &str) {
        self.at += 1;
        let mut names = Vec::new();
        while is_name(self.peek(0)) {
            names.push(self.peek(0));
            self.at += 2;
            if self.previous() == ":" {
                let binding = self.sort(end);
                names.drain(..).for_each(|it| self.bind(it, binding));
                self.at += 1;
            }
            if self.previous() == end {
                return;
            }
        }
    }

    /// Passes a sort, up to a comma or `end`.
    fn sort(&mut self, end: &str) -> Binding {
        let start = self.at;
        while ![",", end, ""].contains(&self.peek(0)) {
            if matches!(self.previous(), "struct" | "|" | "?") {
                self.bind(self.peek(0), Binding::OtherData);
            }
            self.at += bracketed(self.tokens[self.at..].iter().map(|it| it.text));
        }
        match self.at == start + 1 && self.previous() == "Bool" {
            true => Binding::Boolean,
            false => Binding::OtherData,
        }
    }

    fn state(&mut self, token: &'a str, next: &str) {
        let fixpoint = match self.binding(token) {
            Some(Binding::Fixpoint { has_parameters }) => Some(has_parameters),
            _ => None,
        };
        let is_operator = match token {
            "true" | "false" => false,
            "A" | "E" => next == "[" || next == "(" && fixpoint != Some(true),
            "WF" | "SF" => next == "{",
            "EX" | "AX" | "EF" | "AF" | "EG" | "AG" => starts_operand(next) && fixpoint.is_none(),
            _ if token.chars().all(|c| "XFG".contains(c)) => {
                starts_operand(next) && fixpoint != Some(true)
            }
            _ => !is_name(token) && !token.starts_with('"'),
        };
        match token {
            "[" | "<" | "{" => self.open(1, Language::Path),
            "mu" | "nu" => self.fixpoint(),
            "A" | "E" if next == "[" => self.open(2, Language::State),
            _ if is_operator || !self.wants_operand => {
                self.at += 1;
                self.wants_operand = true;
            }
            _ if fixpoint == Some(true) => self.open(2, Language::Data),
            _ => {
                match fixpoint.is_some() || matches!(token, "true" | "false") {
                    true => self.at += 1,
                    false => self.action(token, next),
                }
                self.wants_operand = false;
            }
        }
    }

    fn fixpoint(&mut self) {
        let (name, has_parameters) = (self.peek(1), self.peek(2) == "(");
        let binding = Binding::Fixpoint { has_parameters };
        if has_parameters {
            self.open(3, Language::Data);
            self.pending.push((name, binding));
        } else {
            self.bind(name, binding);
            self.at += 2;
        }
    }

    fn action(&mut self, token: &'a str, next: &str) {
        let is_part = self.language() == Language::Path && (next == "|" || self.previous() == "|");
        let binding = self.binding(token);
        if token == "like" && next.starts_with('"') {
            self.found(Role::Pattern, 2);
        } else if token.starts_with('"') {
            self.found(Role::Action, 1);
        } else if !is_name(token) || binding == Some(Binding::Boolean) && !is_part {
            self.at += 1;
        } else if next == "(" || is_part {
            self.found(Role::Term, 1);
        } else {
            self.found(Role::Action, 1);
        }
        if is_name(token) && next == "(" {
            self.open(1, Language::Data);
        }
    }

    fn data(&mut self, token: &'a str, next: &str) {
        let is_parameter_list =
            (self.levels.last()).is_some_and(|it| it.pending < self.pending.len());
        match token {
            "[" | "{" => {
                let is_comprehension = token == "{" && self.peek(2) == ":" && self.has_within("|");
                self.open(1, Language::Data);
                if is_comprehension {
                    self.at -= 1;
                    self.variables("|");
                }
            }
            "true" | "false" | "in" | "div" | "mod" | "whr" => self.at += 1,
            "lambda" => self.variables("."),
            _ if is_parameter_list && next == ":" => {
                self.at += 2;
                let binding = self.sort("=");
                self.pending
                    .insert(self.pending.len() - 1, (token, binding));
            }
            _ if next == "=" => {
                self.own.insert(token);
                self.local.insert(token);
                self.at += 1;
            }
            "end" if !self.local.is_empty() => self.at += 1,
            _ if is_name(token) && next != "(" && self.binding(token).is_none() => {
                self.found(Role::Parameter, 1);
            }
            _ => self.at += 1,
        }
    }

    /// Whether the brackets that open here have a token directly within them.
    fn has_within(&self, token: &str) -> bool {
        let mut ahead = 1;
        while !["}", token, ""].contains(&self.peek(ahead)) {
            ahead += bracketed(self.tokens[self.at + ahead..].iter().map(|it| it.text));
        }
        self.peek(ahead) == token
    }

    /// Passes `count` tokens, of which the last has the word.
    fn found(&mut self, role: Role, count: usize) {
        let (first, last) = (self.tokens[self.at], self.tokens[self.at + count - 1]);
        let quoted = (last.text.strip_prefix('"')).and_then(|it| it.strip_suffix('"'));
        self.uses.push(Use {
            role,
            word: quoted.map_or(last.text.to_owned(), |it| it.replace("\"\"", "\"")),
            span: first.start..last.end(),
            is_quoted: quoted.is_some(),
            is_atom: self.language() == Language::State,
            may_be_data: self.binding(last.text) == Some(Binding::OtherData),
        });
        self.at += count;
    }
}
