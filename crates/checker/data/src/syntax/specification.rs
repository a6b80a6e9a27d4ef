//! The sections of a specification. They are cut up at semicolons and filed under the names
//! that they define. An item is parsed only when it is needed.

use super::{Declaration, Fault, File, Outcome, Parser, Section, Typed};
use super::{Token, is_name};
use crate::limits;
use std::collections::{HashMap, HashSet};

/// The words that start a section.
pub const SECTIONS: [&str; 10] = [
    "sort", "cons", "map", "var", "eqn", "form", "act", "proc", "init", "glob",
];

/// Sorts and functions have names of their own.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Key<'a> {
    /// The declarations of a sort.
    Sort(&'a str),
    /// Those of a function or constant.
    Function(&'a str),
    /// The equations whose left side is more than a name with arguments.
    Operators,
}

/// A declaration that is not parsed yet.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Entry<'a> {
    /// The section that it stands in.
    pub section: Section,
    /// The name that it declares.
    pub name: &'a str,
    file: File,
    /// Where its parts start.
    offset: usize,
    /// For an equation, which `var` section it follows.
    variables: usize,
}

/// The declarations of a formula file and a data specification, by name.
#[derive(Default)]
pub struct Specification<'a> {
    /// By [`File`].
    files: Vec<Parser<'a>>,
    entries: HashMap<Key<'a>, Vec<Entry<'a>>>,
    /// The items of each. The first section is empty.
    var_sections: Vec<Vec<Outcome<Vec<Typed<'a>>>>>,
    /// The tokens that define each sort that is no `struct`.
    aliases: HashMap<&'a str, Vec<&'a str>>,
    /// Each `cons`, with the sort that it ends in, until all aliases are known.
    cons: Vec<(&'a str, Entry<'a>)>,
    /// Each action, with its number of arguments.
    actions: HashSet<(&'a str, usize)>,
    /// The names of its `glob` sections.
    pub globals: HashSet<&'a str>,
    /// Where the formula starts, if its file has sections.
    form: Option<usize>,
}

/// The tokens that are outside brackets, with the opening brackets.
fn outermost<'a>(tokens: &[Token<'a>]) -> impl Iterator<Item = (usize, &'a str)> {
    let mut open = Vec::new();
    let texts = tokens.iter().map(|token| token.text).enumerate();
    texts.filter(move |&(_, text)| {
        let outside = open.is_empty();
        match text {
            "(" | "[" | "{" | "whr" => open.push(text),
            ")" | "]" | "}" => _ = open.pop(),
            "end" => _ = open.pop_if(|last| *last == "whr"),
            _ => {}
        }
        outside
    })
}

impl<'a> Specification<'a> {
    /// Files the declarations of a formula file and of a data specification.
    pub fn new(formula: &'a str, data: &'a str) -> Outcome<Self> {
        let mut this = Specification::default();
        this.files.push(Parser::new(formula, File::Formula));
        this.files.push(Parser::new(data, File::Data));
        this.var_sections.push(Vec::new());
        let start = this.files[0].here();
        let semicolon = || super::tokens(formula, 0).any(|token| token.text == ";");
        if SECTIONS.contains(&this.files[0].peek()) && semicolon() {
            let [offset] = this.scan(File::Formula, formula)?[..] else {
                return start.invalid("expected one section `form …;`");
            };
            this.form = Some(offset);
        }
        this.scan(File::Data, data)?;
        // A `cons` gives its sort more values, under whichever name it calls that sort.
        for (range, entry) in std::mem::take(&mut this.cons) {
            this.add(Key::Sort(this.unalias(range, false)), entry);
            this.add(Key::Sort(this.unalias(range, true)), entry);
            this.add(Key::Function(entry.name), entry);
        }
        Ok(this)
    }

    /// Files the declarations of one file. Returns where each `form` starts.
    fn scan(&mut self, file: File, text: &'a str) -> Outcome<Vec<usize>> {
        let first = &self.files[file as usize];
        if !SECTIONS.contains(&first.peek()) && !first.peek().is_empty() {
            return first.expected("a section of an mCRL2 specification, such as `sort`");
        }
        let mut tokens = super::tokens(text, 0).peekable();
        let (mut section, mut variables, mut symbols, mut forms) = ("", 0, 0, Vec::new());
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
            let mut parser = self.files[file as usize].at(first.start);
            // Without its semicolon, an item would hide the declarations after it.
            let hides = |t: &&[Token]| SECTIONS[..5].contains(&t[0].text) && is_name(t[1].text);
            if let Some(pair) = item.windows(2).find(hides).filter(|_| section != "form") {
                return parser.at(pair[0].start).expected("`;`");
            }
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
                    let group = Typed::all(&mut parser);
                    let group = group.and_then(|all| parser.expect(";").map(|()| all));
                    symbols += parser.symbols();
                    parser.here().within(limits::SYMBOLS, symbols)?;
                    self.var_sections[variables].push(group);
                }
                "glob" => (self.globals).extend(Typed::all(&mut parser)?.iter().map(|x| x.name)),
                "act" => {
                    let marks = outermost(&item).filter(|(_, text)| matches!(*text, ":" | "#"));
                    let (count, names) = (marks.count(), item.iter().take_while(|t| t.text != ":"));
                    self.actions.extend(names.map(|token| (token.text, count)));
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
        let texts: Vec<_> = rest.iter().map(|token| token.text).collect();
        let names: Vec<_> = texts.iter().copied().filter(|text| is_name(text)).collect();
        for token in listed.iter().filter(|token| token.text != ",") {
            entry.name = token.text;
            match entry.section {
                Section::Sort => self.add(Key::Sort(entry.name), entry),
                Section::Cons => self.cons.extend(names.last().map(|&range| (range, entry))),
                _ => self.add(Key::Function(entry.name), entry),
            }
        }
        // A constructor, recogniser or projection leads to its sort.
        for pair in texts.windows(2).filter(|_| entry.section == Section::Sort) {
            if let ("struct" | "|" | "?", name) | (name, ":") = (pair[0], pair[1]) {
                self.add(Key::Function(name), entry);
            }
        }
        if entry.section == Section::Sort && names.first().is_some_and(|&first| first != "struct") {
            self.aliases.insert(entry.name, texts);
        }
    }

    /// Files an equation under the first name after its condition.
    fn file_equation(&mut self, item: &[Token<'a>], entry: Entry<'a>) {
        let before: Vec<_> = outermost(item).take_while(|t| t.1 != "=").collect();
        let left = before.rsplit(|t| t.1 == "->").next().unwrap_or_default();
        let tokens = &item[left.first().map_or(0, |&(index, _)| index)..];
        if let Some(name) = tokens.iter().map(|t| t.text).find(|text| is_name(text)) {
            self.add(Key::Function(name), Entry { name, ..entry });
        }
        // A variable may be a function too.
        let groups = self.var_sections[entry.variables].iter();
        #[expect(clippy::disallowed_methods, reason = "`parse` reports it if needed")]
        let mut variables = groups.filter_map(|group| group.as_ref().ok()).flatten();
        if !matches!(left, [(_, name), rest @ ..] if is_name(name)
            && !matches!(*name, "true" | "false")
            && rest.iter().all(|(_, text)| *text == "(")
            && variables.all(|variable| variable.name != *name))
        {
            self.add(Key::Operators, entry);
        }
    }

    /// Follows the sorts that are other names of sorts and, if asked, the ranges of functions.
    fn unalias(&self, sort: &'a str, ranges: bool) -> &'a str {
        let next = |name: &&str| {
            let tokens = self.aliases.get(name)?;
            let mut names = tokens.iter().copied().filter(|text| is_name(text));
            let last = names.next_back();
            last.filter(|_| names.next().is_none() || ranges && tokens.contains(&"->"))
        };
        let chain = std::iter::successors(Some(sort), next);
        let last = chain.take(limits::NESTING.most() as usize).last();
        last.unwrap_or(sort)
    }

    /// The sort that a name stands for, if that is given by constructors.
    pub fn constructed(&self, sort: &'a str) -> Option<&'a str> {
        let sort = self.unalias(sort, false);
        let mut entries = self.entries(Key::Sort(sort)).iter();
        let declared = entries.any(|entry| entry.section == Section::Sort);
        (declared && !self.aliases.contains_key(sort)).then_some(sort)
    }

    /// Where the formula starts, if its file has sections.
    pub fn form(&self) -> Option<usize> {
        self.form
    }

    /// Whether an `act` section declares this action.
    pub fn has_action(&self, name: &str, arguments: usize) -> bool {
        self.actions.contains(&(name, arguments))
    }

    /// The declarations that are filed under a key.
    pub fn entries(&self, key: Key<'a>) -> &[Entry<'a>] {
        self.entries.get(&key).map_or(&[], Vec::as_slice)
    }

    /// The declaration, and its number of symbols.
    /// An equation comes with all the variables of its `var` section.
    pub fn parse(&self, entry: Entry<'a>) -> Outcome<(Declaration<'a>, usize)> {
        let mut variables = Vec::new();
        for group in &self.var_sections[entry.variables] {
            if entry.section == Section::Equation {
                variables.extend_from_slice(group.as_ref().map_err(Fault::clone)?);
            }
        }
        let mut parser = self.files[entry.file as usize].at(entry.offset);
        let declaration = Declaration::parse(&mut parser, entry.section, entry.name, variables)?;
        Ok((declaration, parser.symbols()))
    }
}
