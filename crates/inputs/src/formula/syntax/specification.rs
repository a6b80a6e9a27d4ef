//! The sections of a specification. They are cut up at semicolons and filed under the names
//! that they define. An item is parsed only when it is needed.

use super::declaration::{Declaration, Section};
use super::fault::{Fault, Outcome};
use super::lexer::{self, Token, is_name};
use super::parser::Parser;
use super::sort::Typed;
use crate::limits;
use std::collections::HashMap;

const SECTIONS: [&str; 10] = [
    "sort", "cons", "map", "var", "eqn", "form", "act", "proc", "init", "glob",
];

/// Sorts and functions have names of their own.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Key<'a> {
    Sort(&'a str),
    Function(&'a str),
}

/// A declaration that is not parsed yet.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Entry<'a> {
    pub section: Section,
    pub name: &'a str,
    file: usize,
    /// Where its parts start.
    offset: usize,
    /// For an equation, which `var` section it follows.
    variables: usize,
}

pub struct Specification<'a> {
    files: [Parser<'a>; 2],
    entries: HashMap<Key<'a>, Vec<Entry<'a>>>,
    /// The items of each. The first section is empty.
    var_sections: Vec<Vec<Outcome<Vec<Typed<'a>>>>>,
    /// The other name of each sort that is declared as one.
    aliases: HashMap<&'a str, &'a str>,
    /// Each `cons`, with the sort that it ends in, until all aliases are known.
    cons: Vec<(&'a str, Entry<'a>)>,
    /// Where the formula starts, if its file has sections.
    form: Option<usize>,
}

/// The function that an equation defines: the first name after its condition.
fn head<'a>(equation: &[Token<'a>]) -> Option<&'a str> {
    let (mut depth, mut head) = (0, None);
    for token in equation {
        match token.text {
            "(" | "[" | "{" => depth += 1,
            ")" | "]" | "}" => depth -= 1,
            "->" if depth == 0 => head = None,
            "=" if depth == 0 => break,
            text if is_name(text) => head = head.or(Some(text)),
            _ => {}
        }
    }
    head
}

impl<'a> Specification<'a> {
    /// Files the declarations of a formula file and of a data specification.
    pub fn new(formula: &'a str, data: &'a str) -> Outcome<Self> {
        let mut this = Specification {
            files: [Parser::new(formula, false), Parser::new(data, true)],
            entries: HashMap::new(),
            var_sections: vec![Vec::new()],
            aliases: HashMap::new(),
            cons: Vec::new(),
            form: None,
        };
        let start = this.files[0].here();
        let semicolon = || lexer::tokens(formula, 0).any(|token| token.text == ";");
        if SECTIONS.contains(&this.files[0].peek()) && semicolon() {
            let [offset] = this.scan(0, formula)?[..] else {
                return start.invalid("expected one section `form …;`");
            };
            this.form = Some(offset);
        }
        this.scan(1, data)?;
        this.file_cons();
        Ok(this)
    }

    pub fn form(&self) -> Option<usize> {
        self.form
    }

    /// Files the declarations of one file. Returns where each `form` starts.
    fn scan(&mut self, file: usize, text: &'a str) -> Outcome<Vec<usize>> {
        let first = &self.files[file];
        if !SECTIONS.contains(&first.peek()) && !first.peek().is_empty() {
            return first.expected("a section of an mCRL2 specification, such as `sort`");
        }
        let mut tokens = lexer::tokens(text, 0).peekable();
        let (mut section, mut variables, mut forms) = ("", 0, Vec::new());
        while tokens.peek().is_some() {
            if let Some(keyword) = tokens.next_if(|token| SECTIONS.contains(&token.text)) {
                if keyword.text == "var" {
                    variables = self.var_sections.len();
                    self.var_sections.push(Vec::new());
                } else if section != "var" {
                    variables = 0;
                }
                section = keyword.text;
            }
            let item: Vec<_> = tokens.by_ref().take_while(|t| t.text != ";").collect();
            let Some(first) = item.first() else { continue };
            let entry = |section| Entry {
                section,
                name: "",
                file,
                offset: first.start,
                variables,
            };
            match section {
                "form" => forms.push(first.start),
                "var" => {
                    let parser = &mut self.files[file];
                    parser.seek(first.start);
                    let group = Typed::all(parser).and_then(|all| parser.expect(";").map(|()| all));
                    self.var_sections[variables].push(group);
                }
                "sort" => self.file(&item, entry(Section::Sort)),
                "cons" => self.file(&item, entry(Section::Cons)),
                "map" => self.file(&item, entry(Section::Map)),
                "eqn" => self.file_equation(&item, entry(Section::Equation)),
                _ => {}
            }
        }
        Ok(forms)
    }

    fn add(&mut self, key: Key<'a>, entry: Entry<'a>) {
        self.entries.entry(key).or_default().push(entry);
    }

    /// Files an item that starts with the names that it declares.
    fn file(&mut self, item: &[Token<'a>], mut entry: Entry<'a>) {
        let listed = item.iter().take_while(|t| is_name(t.text) || t.text == ",");
        let (listed, rest) = item.split_at(listed.count());
        entry.offset = listed.last().map_or(0, |token| token.end);
        let texts = rest.iter().map(|token| token.text);
        let names: Vec<_> = texts.filter(|text| is_name(text)).collect();
        if let (Section::Sort, [name], &[other]) = (entry.section, listed, &names[..]) {
            self.aliases.insert(name.text, other);
        }
        for token in listed.iter().filter(|token| token.text != ",") {
            entry.name = token.text;
            match entry.section {
                Section::Sort => self.add(Key::Sort(entry.name), entry),
                Section::Cons => self.cons.extend(names.last().map(|&range| (range, entry))),
                _ => self.add(Key::Function(entry.name), entry),
            }
        }
        // A constructor, recogniser or projection leads to its sort.
        entry.name = item[0].text;
        for pair in rest.windows(2).filter(|_| entry.section == Section::Sort) {
            if let ("struct" | "|" | "?", name) | (name, ":") = (pair[0].text, pair[1].text) {
                self.add(Key::Function(name), entry);
            }
        }
    }

    fn file_equation(&mut self, item: &[Token<'a>], entry: Entry<'a>) {
        if let Some(name) = head(item) {
            self.add(Key::Function(name), Entry { name, ..entry });
        }
    }

    /// A `cons` gives its sort more values, under whichever name it calls that sort.
    fn file_cons(&mut self) {
        for (range, entry) in std::mem::take(&mut self.cons) {
            let names = std::iter::successors(Some(range), |name| self.aliases.get(name).copied());
            let sort = names.take(limits::NESTING.most() as usize).last();
            self.add(Key::Sort(sort.unwrap_or(range)), entry);
        }
    }

    pub fn entries(&self, key: Key<'a>) -> Vec<Entry<'a>> {
        self.entries.get(&key).cloned().unwrap_or_default()
    }

    /// An equation comes with all the variables of its `var` section.
    pub fn parse(&mut self, entry: Entry<'a>) -> Outcome<Declaration<'a>> {
        let mut variables = Vec::new();
        for group in &self.var_sections[entry.variables] {
            if entry.section == Section::Equation {
                variables.extend_from_slice(group.as_ref().map_err(Fault::clone)?);
            }
        }
        let parser = &mut self.files[entry.file];
        parser.seek(entry.offset);
        Declaration::parse(parser, entry.section, entry.name, variables)
    }
}
