//! The sections of a specification. They are cut up at semicolons and filed under the names
//! that they define; only those that the formula needs are parsed.

use super::fault::{Cause, Fault, Outcome};
use super::lexer::{self, Token, is_name};
use super::parser::{Language, Parser};
use super::syntax::{Kind, Tree, join};
use super::warnings::Warnings;
use crate::limits;
use std::collections::{BTreeMap, HashMap};

const SECTIONS: [&str; 10] = [
    "sort", "cons", "map", "var", "eqn", "form", "act", "proc", "init", "glob",
];

/// In the order of the canonical text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Section {
    Sort,
    Cons,
    Map,
    Equation,
}

#[derive(Clone, Debug)]
pub struct Declaration {
    pub name: String,
    /// Of a sort: its definition, if any. Of `cons` and `map`: the sort. Of an equation: the
    /// condition, if any, and the two sides.
    pub parts: Vec<Tree>,
    /// The variables of an equation.
    pub variables: Vec<Tree>,
}

/// The declarations that a formula needs.
#[derive(Clone, Debug, Default)]
pub struct Declarations {
    /// By section and canonical text.
    pub needed: BTreeMap<(Section, String), Declaration>,
    /// For a function, why one of its equations was left out. Leaving an equation out can
    /// only make a value unknown.
    pub left_out: HashMap<String, Fault>,
}

/// A declaration that is not parsed yet.
#[derive(Clone, Copy)]
struct Entry<'a> {
    section: Section,
    name: &'a str,
    file: usize,
    /// Where its parts start.
    offset: usize,
    /// For an equation, which `var` section it follows.
    variables: usize,
}

/// A sort or a function, by name.
type Key = (Kind, String);

struct Index<'a> {
    files: [Parser<'a>; 2],
    entries: HashMap<Key, Vec<Entry<'a>>>,
    /// The first of these is empty.
    var_sections: Vec<Vec<Outcome<Vec<Tree>>>>,
    /// The other name of each sort that is declared as one.
    aliases: HashMap<&'a str, &'a str>,
    /// Each `cons`, with the sort that it ends in, until all aliases are known.
    cons: Vec<(&'a str, Entry<'a>)>,
}

/// Parses a formula file, and the declarations that it needs from there and from `data`.
pub fn parse(text: &str, data: &str) -> Outcome<(Tree, Declarations, Warnings)> {
    let mut index = Index {
        files: [Parser::new(text, false), Parser::new(data, true)],
        entries: HashMap::new(),
        var_sections: vec![Vec::new()],
        aliases: HashMap::new(),
        cons: Vec::new(),
    };
    let mut parser = Parser::new(text, false);
    let semicolon = || lexer::tokens(text, 0).any(|token| token.text == ";");
    let formula = if SECTIONS.contains(&parser.token.text) && semicolon() {
        let [offset] = index.scan(0)?[..] else {
            return parser.here().invalid("expected one section `form …;`");
        };
        parser.seek(offset);
        parser.until(Language::State, ";")?
    } else {
        let formula = parser.whole(Language::State)?;
        if !parser.eat("") {
            return parser.expected("an operator or the end of the formula");
        }
        formula
    };
    index.scan(1)?;
    index.file_cons();
    let declarations = index.needed_by(&formula)?;
    Ok((formula, declarations, parser.warnings))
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

impl<'a> Index<'a> {
    /// Files the declarations of one file. Returns where each `form` starts.
    fn scan(&mut self, file: usize) -> Outcome<Vec<usize>> {
        let first = &self.files[file];
        if !SECTIONS.contains(&first.token.text) && !first.token.text.is_empty() {
            return first.expected("a section of an mCRL2 specification, such as `sort`");
        }
        let mut tokens = lexer::tokens(first.source, 0).peekable();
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
            match section {
                "form" => forms.push(first.start),
                "var" => {
                    let parser = &mut self.files[file];
                    parser.seek(first.start);
                    let groups = parser.list(",", Parser::declarations);
                    let groups = groups.and_then(|groups| parser.expect(";").map(|()| groups));
                    self.var_sections[variables].push(groups.map(|groups| groups.concat()));
                }
                _ => self.file(section, &item, file, variables),
            }
        }
        Ok(forms)
    }

    fn file(&mut self, section: &str, item: &[Token<'a>], file: usize, variables: usize) {
        let listed = item.iter().take_while(|t| is_name(t.text) || t.text == ",");
        let (listed, rest) = item.split_at(listed.count());
        let offset = listed.last().map_or(0, |token| token.end);
        let entry = |section, name, offset| Entry {
            section,
            name,
            file,
            offset,
            variables,
        };
        let mut add = |(kind, key): (Kind, &str), section, name, offset| {
            let entries = self.entries.entry((kind, key.into())).or_default();
            entries.push(entry(section, name, offset));
        };
        let names: Vec<_> = rest
            .iter()
            .map(|token| token.text)
            .filter(|text| is_name(text))
            .collect();
        if let ("sort", [name], &[other]) = (section, listed, &names[..]) {
            self.aliases.insert(name.text, other);
        }
        let (sort, function) = (|name| (Kind::Sort, name), |name| (Kind::Function, name));
        for &Token { text, .. } in listed.iter().filter(|token| token.text != ",") {
            match (section, names.last()) {
                ("sort", _) => add(sort(text), Section::Sort, text, offset),
                ("cons", Some(range)) => {
                    self.cons.push((range, entry(Section::Cons, text, offset)))
                }
                ("map", _) => add(function(text), Section::Map, text, offset),
                _ => {}
            }
        }
        if let ("eqn", Some(name)) = (section, head(item)) {
            add(function(name), Section::Equation, name, item[0].start);
        }
        // A constructor, recogniser or projection leads to its sort.
        for pair in rest.windows(2).filter(|_| section == "sort") {
            if let ("struct" | "|" | "?", name) | (name, ":") = (pair[0].text, pair[1].text) {
                add(function(name), Section::Sort, item[0].text, offset);
            }
        }
    }

    /// A `cons` gives its sort more values, under whichever name it calls that sort.
    fn file_cons(&mut self) {
        for (range, entry) in std::mem::take(&mut self.cons) {
            let names = std::iter::successors(Some(range), |name| self.aliases.get(name).copied());
            let sort = names
                .take(limits::NESTING.most() as usize)
                .last()
                .unwrap_or(range);
            self.entries
                .entry((Kind::Sort, sort.into()))
                .or_default()
                .push(entry);
        }
    }

    fn needed_by(mut self, formula: &Tree) -> Outcome<Declarations> {
        fn mention(tree: &Tree, keys: &mut Vec<Key>) {
            let named = [tree.all(Kind::Sort), tree.all(Kind::Function)].concat();
            keys.extend(named.iter().map(|tree| (tree.kind, tree.text.clone())));
        }
        let (mut result, mut keys, mut size) = (Declarations::default(), Vec::new(), 0);
        mention(formula, &mut keys);
        while let Some(key) = keys.pop() {
            for entry in self.entries.remove(&key).unwrap_or_default() {
                if (key.0, entry.section) == (Kind::Function, Section::Sort) {
                    keys.push((Kind::Sort, entry.name.into()));
                    continue;
                }
                let declaration = match self.declaration(entry) {
                    Err(fault) if fault.cause == Cause::Unsupported => {
                        result.left_out.insert(entry.name.into(), fault);
                        continue;
                    }
                    other => other?,
                };
                let trees = declaration.parts.iter().chain(&declaration.variables);
                trees.for_each(|tree| mention(tree, &mut keys));
                let text = declaration.text(entry.section);
                size += text.len() + 1;
                formula.span.within(limits::FORMULA_SIZE, size)?;
                result.needed.insert((entry.section, text), declaration);
            }
        }
        Ok(result)
    }

    fn declaration(&mut self, entry: Entry) -> Outcome<Declaration> {
        let parser = &mut self.files[entry.file];
        parser.seek(entry.offset);
        let (mut parts, mut variables) = (Vec::new(), BTreeMap::new());
        if entry.section == Section::Equation {
            let mut declared = HashMap::new();
            for group in &self.var_sections[entry.variables] {
                for variable in group.as_ref().map_err(Fault::clone)? {
                    parser.bind(variable)?;
                    let kind = Kind::Variable(variable.span.start);
                    declared.insert(kind, (&variable.text, variable));
                }
            }
            parts.push(parser.whole(Language::Data)?);
            if parser.eat("->") {
                parts.push(parser.whole(Language::Data)?);
            }
            let left = &parts[parts.len() - 1];
            if left.kind != Kind::Function {
                return left.span.unsupported("equations for operators");
            }
            parser.expect("=")?;
            parts.push(parser.whole(Language::Data)?);
            for part in &parts {
                part.walk(&mut |tree| variables.extend(declared.remove(&tree.kind)));
            }
        } else if entry.section != Section::Sort {
            parser.expect(":")?;
            parts.push(parser.whole(Language::Sort)?);
        } else if parser.eat("=") {
            parts.push(parser.whole(Language::Sort)?);
        }
        parser.expect(";")?;
        Ok(Declaration {
            name: entry.name.into(),
            parts,
            variables: variables.into_values().cloned().collect(),
        })
    }
}

impl Declaration {
    fn text(&self, section: Section) -> String {
        let (name, parts) = (&self.name, &self.parts[..]);
        let text = match (section, parts) {
            (Section::Sort, [sort]) => format!("sort {name} = {sort};"),
            (Section::Cons, [sort]) => format!("cons {name}: {sort};"),
            (Section::Map, [sort]) => format!("map {name}: {sort};"),
            (_, [left, right]) => format!("eqn {left} = {right};"),
            (_, [condition, left, right]) => format!("eqn {condition} -> {left} = {right};"),
            _ => format!("sort {name};"),
        };
        match self.variables.is_empty() {
            true => text,
            false => format!("var {};\n{text}", join(&self.variables, ", ")),
        }
    }
}
