//! The words of a formula that stand for an action or a state parameter.

use anyhow::Result;
use mucert_vocabulary::formula::syntax::{
    self, Data, Declaration, Key, Outcome, Section, Sort, Specification, Tree,
};
use mucert_vocabulary::formula::{self, Action, Node};
use mucert_vocabulary::labels::unquoted;
use std::collections::{HashMap, HashSet};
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
enum Binding {
    Boolean,
    OtherData,
    Fixpoint,
}

struct Finder<'a> {
    text: &'a str,
    declared: HashMap<&'a str, Binding>,
    scope: Vec<(&'a str, Binding)>,
    uses: Vec<Use>,
    own: HashSet<&'a str>,
    /// The variables of each `whr`.
    local: HashSet<&'a str>,
}

/// `text` is a formula as the user wrote it, and `declarations` the canonical text of those it needs.
pub fn find<'a>(text: &'a str, declarations: &'a str) -> Result<Uses<'a>> {
    let tree = formula::tree(text)?;
    let declared = formula::parsing(|| declared(declarations))?;
    let mut finder = Finder {
        text,
        own: declared.keys().copied().collect(),
        declared,
        scope: Vec::new(),
        uses: Vec::new(),
        local: HashSet::new(),
    };
    finder.visit(Node::State(&tree), None);
    let (mut all, mut own) = (finder.uses, finder.own);
    all.sort_by_key(|found| found.span.start);
    for found in all.iter_mut().filter(|found| found.role == Role::Parameter) {
        found.may_be_data = finder.local.contains(&*found.word);
    }
    own.extend(finder.local);
    Ok(Uses { all, own })
}

/// The functions and constructors. Of several with one name, the last counts.
fn declared(declarations: &str) -> Outcome<HashMap<&str, Binding>> {
    let specification = Specification::new("", declarations)?;
    let mut declared = HashMap::new();
    for name in HashSet::<_>::from_iter(formula::tokens(declarations)) {
        let entries = specification.entries(Key::Function(name)).iter();
        let entries = entries.filter(|entry| entry.section != Section::Equation);
        let Some(&entry) = entries.max_by_key(|entry| entry.section) else {
            continue;
        };
        let is_test = entry.section == Section::Map
            && matches!(specification.parse(entry)?.0, Declaration::Map(_, sort) if is_bool(range(&sort)));
        declared.insert(name, data(is_test));
    }
    Ok(declared)
}

/// The sort of what a function gives once it has all its arguments.
fn range<'t, 'a>(mut sort: &'t Tree<Sort<'a>>) -> &'t Tree<Sort<'a>> {
    while let Sort::Function(sides) = &*sort.kind {
        sort = &sides[1];
    }
    sort
}

fn is_bool(sort: &Tree<Sort>) -> bool {
    matches!(*sort.kind, Sort::Name("Bool", _))
}

fn data(is_boolean: bool) -> Binding {
    match is_boolean {
        true => Binding::Boolean,
        false => Binding::OtherData,
    }
}

impl<'a> Finder<'a> {
    fn binding(&self, name: &str) -> Option<Binding> {
        let nearest = self.scope.iter().rfind(|(bound, _)| *bound == name);
        (nearest
            .map(|(_, binding)| binding)
            .or(self.declared.get(name)))
        .copied()
    }

    fn bind(&mut self, name: &'a str, binding: Binding) {
        self.own.insert(name);
        self.scope.push((name, binding));
    }

    /// Binds what each `struct` declares that is written out in a variable's sort.
    fn bind_constructors(&mut self, sort: &Tree<Sort<'a>>) {
        for part in sort.kind.walk() {
            let Sort::Struct(constructors) = part else {
                continue;
            };
            for constructor in constructors {
                let names = [constructor.kind.name]
                    .into_iter()
                    .chain(constructor.kind.recogniser);
                names.for_each(|name| self.bind(name, Binding::OtherData));
            }
        }
    }

    fn visit(&mut self, node: Node<'_, 'a>, parent: Option<Node>) {
        self.note(node, parent);
        let (outer, mut operands) = (self.scope.len(), node.operands());
        let last = operands.pop();
        for variable in node.variables() {
            self.bind_constructors(&variable.sort);
        }
        for operand in operands {
            self.visit(operand, Some(node));
        }
        for variable in node.variables() {
            self.bind(variable.name, data(is_bool(&variable.sort)));
        }
        if let Some(name) = node.fixpoint() {
            self.bind(name, Binding::Fixpoint);
        }
        if let Some(operand) = last {
            self.visit(operand, Some(node));
        }
        self.scope.truncate(outer);
    }

    /// Notes the words of a node itself.
    fn note(&mut self, node: Node<'_, 'a>, parent: Option<Node>) {
        // Without braces, a label in a path formula is all of that formula's text.
        let is_atom =
            matches!(parent, Some(Node::State(tree)) if tree.span.start == node.span().start);
        match node {
            Node::Action(Action::Quoted(label), _) => {
                self.add(Role::Action, label, node.span(), is_atom)
            }
            Node::Action(Action::Like(pattern), _) => {
                self.add(Role::Pattern, pattern, node.span(), is_atom)
            }
            Node::Data(tree) => match &*tree.kind {
                Data::Name(name, arguments)
                    if arguments.is_empty() && self.binding(name).is_none() =>
                {
                    self.add(Role::Parameter, name, node.span(), false);
                }
                Data::Where(_, definitions) => {
                    self.local.extend(definitions.iter().map(|(name, _)| name));
                }
                _ => {}
            },
            _ => self.note_terms(node),
        }
    }

    fn note_terms(&mut self, node: Node<'_, 'a>) {
        let (terms, is_atom) = (node.terms(), matches!(node, Node::State(_)));
        let (is_single, mut done) = (terms.len() == 1, node.span().start);
        for (name, arguments) in terms {
            // The tree has a place for the whole multi-action, and for each argument.
            let token = syntax::tokens(self.text, done).find(|token| token.text == name);
            let span = token.map_or(node.span(), |token| token.start..token.end);
            done = arguments.last().map_or(span.end, |last| last.span.end);
            match self.binding(name) {
                Some(Binding::Fixpoint) if is_atom => {}
                Some(Binding::Boolean) if is_single => {}
                _ if is_single && arguments.is_empty() => {
                    self.add(Role::Action, name, span, is_atom)
                }
                _ => self.add(Role::Term, name, span, is_atom),
            }
        }
    }

    fn add(&mut self, role: Role, written: &str, span: Range<usize>, is_atom: bool) {
        self.uses.push(Use {
            role,
            word: unquoted(written),
            span,
            is_quoted: syntax::is_quoted(written),
            is_atom,
            may_be_data: self.binding(written) == Some(Binding::OtherData),
        });
    }
}
