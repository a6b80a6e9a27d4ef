//! Declarations → sorts and functions, by name.

use super::declarations::{Declaration, Declarations, Section};
use super::fault::{Cause, Outcome, Span};
use super::syntax::{Kind, Tree};
use crate::limits;
use std::collections::{HashMap, HashSet};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort<'a> {
    Bool,
    /// The whole numbers from this one up, or all of them.
    Number(Option<i64>),
    Struct(&'a str),
    /// None of our values has this sort, as far as we know.
    Unsupported(&'a str),
}

pub const INT: Sort = Sort::Number(None);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// With its rank among the constructors of its sort.
    Constructor(usize),
    /// For the constructor of this rank, this argument.
    Projection(usize, usize),
    Recogniser(usize),
    Map,
}

#[derive(Clone)]
pub struct Function<'a> {
    pub name: &'a str,
    pub role: Role,
    pub domain: Vec<Sort<'a>>,
    pub range: Sort<'a>,
}

#[derive(Default)]
pub struct Signature<'a> {
    definitions: HashMap<&'a str, Option<&'a Tree>>,
    pub functions: HashMap<&'a str, Vec<Function<'a>>>,
    /// For each structured sort.
    pub constructors: HashMap<&'a str, Vec<Function<'a>>>,
    pub equations: HashMap<&'a str, Vec<&'a Declaration>>,
}

impl std::fmt::Display for Sort<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(match self {
            Sort::Bool => "Bool",
            Sort::Number(None) => "Int",
            Sort::Number(Some(0)) => "Nat",
            Sort::Number(_) => "Pos",
            Sort::Struct(name) | Sort::Unsupported(name) => name,
        })
    }
}

impl<'a> Signature<'a> {
    pub fn new(declarations: &'a Declarations, formula: Span) -> Outcome<Self> {
        let mut signature = Signature::default();
        let needed = || {
            declarations
                .needed
                .iter()
                .map(|(key, it)| (key.0, it.name.as_str(), it))
        };
        for (section, name, Declaration { parts, .. }) in needed() {
            let definitions = &mut signature.definitions;
            if section == Section::Sort && definitions.insert(name, parts.first()).is_some() {
                return formula.invalid(format!("the sort `{name}` is declared in two ways"));
            } else if section == Section::Cons {
                let range = parts[0].all(Kind::Sort).pop();
                definitions.extend(range.map(|sort| (sort.text.as_str(), None)));
            }
        }
        for (section, name, declaration) in needed() {
            match (section, &declaration.parts[..]) {
                (Section::Sort, [sort]) if sort.kind == Kind::Struct => {
                    signature.structure(name, sort)?
                }
                (Section::Map, [sort]) => {
                    let (domain, range) = match (sort.text.as_str(), &sort.operands[..]) {
                        ("->", [product, range]) if product.text == "#" => {
                            (&product.operands[..], range)
                        }
                        ("->", [domain, range]) => (std::slice::from_ref(domain), range),
                        _ => (&[][..], sort),
                    };
                    let domain = domain.iter().map(|sort| signature.sort(sort)).collect();
                    signature.add(name, Role::Map, domain, signature.sort(range));
                }
                (Section::Equation, _) => signature
                    .equations
                    .entry(name)
                    .or_default()
                    .push(declaration),
                _ => {}
            }
        }
        Ok(signature)
    }

    fn add(&mut self, name: &'a str, role: Role, domain: Vec<Sort<'a>>, range: Sort<'a>) {
        let function = Function {
            name,
            role,
            domain,
            range,
        };
        if let (Role::Constructor(_), Sort::Struct(sort)) = (role, range) {
            self.constructors
                .entry(sort)
                .or_default()
                .push(function.clone());
        }
        self.functions.entry(name).or_default().push(function);
    }

    fn structure(&mut self, name: &'a str, definition: &'a Tree) -> Outcome<()> {
        let (sort, mut seen) = (Sort::Struct(name), HashSet::new());
        for (rank, mut constructor) in definition.operands.iter().enumerate() {
            if constructor.kind == Kind::Recogniser {
                self.add(
                    &constructor.text,
                    Role::Recogniser(rank),
                    vec![sort],
                    Sort::Bool,
                );
                constructor = &constructor.operands[0];
            }
            // A value knows its constructor by these two.
            if !seen.insert((&constructor.text, constructor.operands.len())) {
                let what = "constructors of one sort with the same name and number of arguments";
                return constructor.span.unsupported(what);
            }
            let mut domain = Vec::new();
            for (index, field) in constructor.operands.iter().enumerate() {
                domain.push(self.sort(field));
                if field.kind == Kind::Declaration {
                    self.add(
                        &field.text,
                        Role::Projection(rank, index),
                        vec![sort],
                        domain[index],
                    );
                }
            }
            self.add(&constructor.text, Role::Constructor(rank), domain, sort);
        }
        Ok(())
    }

    /// The sort that a sort expression means, or that a declaration gives.
    pub fn sort(&self, mut tree: &'a Tree) -> Sort<'a> {
        if tree.kind == Kind::Declaration {
            tree = &tree.operands[0];
        }
        for _ in 0..limits::NESTING.most() {
            match (tree.text.as_str(), self.definitions.get(tree.text.as_str())) {
                _ if !tree.operands.is_empty() => break,
                ("Bool", _) => return Sort::Bool,
                ("Int", _) => return INT,
                ("Nat", _) => return Sort::Number(Some(0)),
                ("Pos", _) => return Sort::Number(Some(1)),
                (name, Some(Some(sort))) if sort.kind == Kind::Struct => return Sort::Struct(name),
                (_, Some(Some(alias))) => tree = alias,
                _ => break,
            }
        }
        Sort::Unsupported(&tree.text)
    }

    /// Refuses, by name, a sort that we cannot compute with.
    pub fn supported(&self, sort: Sort, span: Span) -> Outcome<()> {
        let Sort::Unsupported(name) = sort else {
            return Ok(());
        };
        match name {
            "List" => span.unsupported("lists"),
            "Set" | "FSet" => span.unsupported("sets"),
            "Bag" | "FBag" => span.unsupported("bags"),
            "Real" => span.unsupported("reals"),
            "->" | "#" => span.unsupported("functions as values"),
            "struct" => span.unsupported("structured sorts without a name"),
            _ if self.definitions.contains_key(name) => {
                let message = format!(
                    "the values of `{name}` are not known: \
                     declare it as `sort {name} = struct …;`, without `cons`"
                );
                span.fail(Cause::Unsupported, message)
            }
            _ => span.invalid(format!("the sort `{name}` is not declared: {GIVE_DATA}")),
        }
    }
}

pub const GIVE_DATA: &str = "give the specification that declares it with `--data SPEC`";
