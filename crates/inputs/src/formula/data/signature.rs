//! Declarations → sorts and functions, by name.

use super::multimap::Multimap;
use super::sort::{INT, NAT, POS, Sort};
use super::value::{Head, Value};
use crate::formula::syntax::data::Data;
use crate::formula::syntax::declaration::Declaration;
use crate::formula::syntax::fault::{Cause, Fault, Outcome, Span};
use crate::formula::syntax::sort as written;
use crate::formula::syntax::tree::Tree;
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

pub const GIVE_DATA: &str = "give the specification that declares it with `--data SPEC`";

/// A longer chain of aliases is not followed, so that a sort costs little to look up.
const ALIASES: usize = 32;

/// A constructor is known by its rank among those of its sort.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Constructor(usize),
    /// For the constructor of this rank, this argument.
    Projection(usize, usize),
    Recogniser(usize),
    Map,
}

/// One declaration of a function.
#[derive(Clone)]
pub struct Function {
    pub name: Arc<str>,
    pub role: Role,
    pub domain: Vec<Sort>,
    pub range: Sort,
}

#[derive(Default)]
pub struct Signature<'a> {
    definitions: HashMap<&'a str, Option<written::Sort<'a>>>,
    functions: Multimap<Arc<str>, Function>,
    /// For each sort, its constructors by rank.
    constructors: Multimap<Sort, Function>,
    /// The names that have equations.
    defined: HashSet<&'a str>,
    /// For a function, why one of its equations was left out.
    left_out: HashMap<&'a str, Fault>,
}

impl<'a> Signature<'a> {
    pub fn new(
        declarations: &[&Declaration<'a>],
        left_out: HashMap<&'a str, Fault>,
        formula: Span,
    ) -> Outcome<Self> {
        let mut this = Signature {
            left_out,
            ..Signature::default()
        };
        for declaration in declarations {
            match declaration {
                Declaration::Sort(name, sort) => {
                    let definition = sort.as_ref().map(|it| (*it.kind).clone());
                    if this.definitions.insert(name, definition).is_some() {
                        let message = format!("the sort `{name}` is declared in two ways");
                        return formula.invalid(message);
                    }
                }
                Declaration::Cons(_, sort) => {
                    let mut last = sort;
                    while let Some(part) = last.kind.parts().pop() {
                        last = part;
                    }
                    if let Sort::Named(name) = this.sort(&last.kind) {
                        this.definitions.get_mut(&*name).map(Option::take);
                    }
                }
                _ => {}
            }
        }
        for declaration in declarations {
            match declaration {
                Declaration::Sort(name, Some(sort)) => {
                    if let written::Sort::Struct(constructors) = &*sort.kind {
                        this.structure(Sort::Named((*name).into()), constructors)?;
                    }
                }
                Declaration::Map(name, sort) => this.map(name, &sort.kind),
                Declaration::Equation(equation) => {
                    if let Data::Name(name, _) = *equation.left.kind {
                        this.defined.insert(name);
                    }
                }
                _ => {}
            }
        }
        Ok(this)
    }

    fn declare(&mut self, name: &str, role: Role, domain: Vec<Sort>, range: Sort) {
        let function = Function {
            name: name.into(),
            role,
            domain,
            range,
        };
        if let Role::Constructor(_) = role {
            self.constructors
                .add(function.range.clone(), function.clone());
        }
        self.functions.add(name.into(), function);
    }

    fn map(&mut self, name: &str, sort: &written::Sort) {
        let (domain, range) = match sort {
            written::Sort::Function(sides) => match &*sides[0].kind {
                written::Sort::Product(factors) => (&factors[..], &*sides[1].kind),
                _ => (&sides[..1], &*sides[1].kind),
            },
            _ => (&[][..], sort),
        };
        let domain = domain.iter().map(|it| self.sort(&it.kind)).collect();
        self.declare(name, Role::Map, domain, self.sort(range));
    }

    fn structure(&mut self, sort: Sort, all: &[Tree<written::Constructor>]) -> Outcome<()> {
        for (rank, tree) in all.iter().enumerate() {
            let (name, fields) = (tree.kind.name, &tree.kind.fields);
            if let Some(name) = tree.kind.recogniser {
                self.declare(name, Role::Recogniser(rank), vec![sort.clone()], Sort::Bool);
            }
            // A value knows its constructor by its name and its number of arguments.
            let mut namesakes = self.namesakes(name, fields.len());
            if namesakes.any(|it| it.range == sort) {
                let what = "constructors of one sort with the same name and number of arguments";
                return tree.span.unsupported(what);
            }
            drop(namesakes);
            let domain: Vec<_> = fields.iter().map(|it| self.sort(&it.1.kind)).collect();
            for (index, (projection, _)) in fields.iter().enumerate() {
                if let Some(name) = projection {
                    let role = Role::Projection(rank, index);
                    self.declare(name, role, vec![sort.clone()], domain[index].clone());
                }
            }
            self.declare(name, Role::Constructor(rank), domain, sort.clone());
        }
        Ok(())
    }

    /// The sort that a sort expression means.
    pub fn sort<'s>(&'s self, mut sort: &'s written::Sort<'s>) -> Sort {
        for left in (0..=ALIASES).rev() {
            let written::Sort::Name(name, arguments) = sort else {
                break;
            };
            match (*name, self.definitions.get(name)) {
                _ if !arguments.is_empty() => break,
                ("Bool", _) => return Sort::Bool,
                ("Int", _) => return INT,
                ("Nat", _) => return NAT,
                ("Pos", _) => return POS,
                (_, Some(Some(written::Sort::Struct(_)))) => return Sort::Named((*name).into()),
                (_, Some(Some(alias))) if left > 0 => sort = alias,
                _ => break,
            }
        }
        Sort::Unsupported(match sort {
            written::Sort::Name(name, _) => (*name).into(),
            written::Sort::Struct(_) => "struct".into(),
            _ => "->".into(),
        })
    }

    /// Refuses, by name, a sort that we cannot compute with.
    pub fn supported(&self, sort: &Sort, span: Span) -> Outcome<()> {
        let Sort::Unsupported(name) = sort else {
            return Ok(());
        };
        match &**name {
            "List" => span.unsupported("lists"),
            "Set" | "FSet" => span.unsupported("sets"),
            "Bag" | "FBag" => span.unsupported("bags"),
            "Real" => span.unsupported("reals"),
            "->" => span.unsupported("functions as values"),
            "struct" => span.unsupported("structured sorts without a name"),
            name if self.definitions.contains_key(name) => {
                let advice = format!("declare it as `sort {name} = struct …;`, without `cons`");
                let message = format!("the values of `{name}` are not known: {advice}");
                span.fail(Cause::Unsupported, message)
            }
            _ => span.invalid(format!("the sort `{name}` is not declared: {GIVE_DATA}")),
        }
    }

    pub fn functions(&self, name: &str) -> &[Function] {
        self.functions.get(name)
    }

    pub fn constructors(&self, sort: &Sort) -> &[Function] {
        self.constructors.get(sort)
    }

    pub fn has_equations(&self, name: &str) -> bool {
        self.defined.contains(name)
    }

    pub fn left_out(&self, name: &str) -> Option<&Fault> {
        self.left_out.get(name)
    }

    /// The constructors with this name and number of arguments.
    pub fn namesakes(&self, name: &str, count: usize) -> impl Iterator<Item = &Function> {
        let all = self.functions(name).iter();
        all.filter(move |it| matches!(it.role, Role::Constructor(_)) && it.domain.len() == count)
    }

    /// The constructors that may have built a value.
    pub fn builders(&self, value: &Value) -> Vec<&Function> {
        match value.parts() {
            Some((Head::Constructor(name), all)) => self.namesakes(name, all.len()).collect(),
            None => Vec::new(),
        }
    }

    /// The sorts that a value may have. All numbers count as `Int`.
    pub fn sorts(&self, value: &Value) -> Vec<Sort> {
        match value {
            Value::Bool(_) => vec![Sort::Bool],
            Value::Number(_) => vec![INT],
            Value::Generic(generic) => vec![generic.sort.clone()],
            _ => (self.builders(value).iter().map(|it| it.range.clone())).collect(),
        }
    }

    pub fn resembles(&self, value: &Value, sort: &Sort) -> bool {
        self.sorts(value).iter().any(|own| own.resembles(sort))
    }
}
