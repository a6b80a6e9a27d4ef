//! Declarations → sorts and functions, by name.

use super::multimap::Multimap;
use super::sort::{Container, INT, NAT, POS, Sort};
use super::value::{Head, Value};
use crate::limits;
use crate::syntax::sort as written;
use crate::syntax::{Cause, Declaration, Outcome, Span, Tree};
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

pub const GIVE_DATA: &str = "give the specification that declares it with `--data SPEC`";

/// A longer chain of aliases is not followed, so that a sort costs little to look up.
const ALIASES: usize = 32;

/// The constructors of a `struct` are known by their ranks.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// A `cons` has no rank.
    Constructor(Option<usize>),
    /// For the constructor of this rank, this argument.
    Projection(usize, usize),
    Recogniser(usize),
    Map,
}

/// One declaration of a function or constant.
#[derive(Clone)]
pub struct Function {
    pub name: Arc<str>,
    pub purpose: Purpose,
    pub sort: Sort,
}

impl Function {
    /// Once it has had so many arguments: the sorts of their last list, and that of the result.
    pub fn after(&self, mut arguments: usize) -> Option<(&[Sort], &Sort)> {
        let mut stage: (&[Sort], &Sort) = (&[], &self.sort);
        while arguments > 0 {
            let Sort::Function(domain, range) = stage.1 else {
                return None;
            };
            stage = (domain, range);
            arguments = arguments.checked_sub(domain.len())?;
        }
        Some(stage)
    }

    /// The sorts of the fields of a constructor, and the sort that it builds.
    pub fn fields(&self) -> (&[Sort], &Sort) {
        match &self.sort {
            Sort::Function(domain, range) => (domain, range),
            sort => (&[], sort),
        }
    }
}

#[derive(Default)]
pub struct Signature<'a> {
    definitions: HashMap<&'a str, Option<written::Sort<'a>>>,
    /// By its text, the sort that a `struct` is.
    structures: HashMap<String, Sort>,
    functions: Multimap<Arc<str>, Function>,
    constructors: Multimap<Sort, Function>,
    /// The names that have equations.
    defined: HashSet<&'a str>,
}

impl<'a> Signature<'a> {
    pub fn new(declarations: &[&Declaration<'a>], formula: Span) -> Outcome<Self> {
        let (mut this, mut structures) = (Signature::default(), Vec::new());
        for declaration in declarations {
            if let Declaration::Sort(name, sort) = declaration {
                let definition = sort.as_ref().map(|it| (*it.kind).clone());
                if this.definitions.insert(name, definition).is_some() {
                    return formula.invalid(format!("the sort `{name}` is declared in two ways"));
                }
                sort.iter()
                    .for_each(|it| this.find_structures(it, Some(name), &mut structures));
            }
        }
        let sorts = declarations.iter().filter_map(|it| it.sort());
        for sort in sorts.flat_map(|it| it.kind.parts()) {
            this.find_structures(sort, None, &mut structures);
        }
        for (sort, constructors) in structures {
            this.structure(sort, constructors)?;
        }
        for declaration in declarations {
            match declaration {
                Declaration::Cons(name, sort) => {
                    this.declare(
                        name,
                        Purpose::Constructor(None),
                        this.sort(&sort.kind),
                        sort.span,
                    )?;
                }
                Declaration::Map(name, sort) => {
                    this.declare(name, Purpose::Map, this.sort(&sort.kind), sort.span)?;
                }
                Declaration::Equation(equation) => this.defined.extend(equation.function()),
                Declaration::Sort(..) => {}
            }
        }
        Ok(this)
    }

    /// Gives a sort to each `struct` that is new: the one with `name`, or else its own text.
    fn find_structures<'d>(
        &mut self,
        tree: &'d Tree<written::Sort<'a>>,
        name: Option<&str>,
        found: &mut Vec<(Sort, &'d [Tree<written::Constructor<'a>>])>,
    ) {
        if let written::Sort::Struct(constructors) = &*tree.kind {
            self.structures
                .entry(tree.to_string())
                .or_insert_with_key(|text| {
                    let sort = Sort::Named(name.unwrap_or(text).into());
                    found.push((sort.clone(), constructors));
                    sort
                });
        }
        for part in tree.kind.parts().into_iter().filter(|_| name.is_none()) {
            self.find_structures(part, None, found);
        }
    }

    fn structure(&mut self, sort: Sort, all: &[Tree<written::Constructor>]) -> Outcome<()> {
        let to = |range: &Sort| Sort::Function([sort.clone()].into(), range.clone().into());
        for (rank, Tree { kind, span }) in all.iter().enumerate() {
            let fields: Arc<[_]> = kind.fields.iter().map(|it| self.sort(&it.1.kind)).collect();
            if let Some(name) = kind.recogniser {
                self.declare(name, Purpose::Recogniser(rank), to(&Sort::Bool), *span)?;
            }
            for (index, (projection, _)) in kind.fields.iter().enumerate() {
                if let Some(name) = projection {
                    self.declare(
                        name,
                        Purpose::Projection(rank, index),
                        to(&fields[index]),
                        *span,
                    )?;
                }
            }
            let own = match fields.is_empty() {
                true => sort.clone(),
                false => Sort::Function(fields, sort.clone().into()),
            };
            self.declare(kind.name, Purpose::Constructor(Some(rank)), own, *span)?;
        }
        Ok(())
    }

    fn declare(&mut self, name: &str, purpose: Purpose, sort: Sort, span: Span) -> Outcome<()> {
        let function = Function {
            name: name.into(),
            purpose,
            sort,
        };
        if let Purpose::Constructor(_) = purpose {
            let range = function.fields().1;
            let Sort::Named(_) = range else {
                self.supported(range, span)?;
                return span.unsupported("constructors of built-in sorts");
            };
            // A value knows its constructor by its name and its arguments.
            if self.functions(name).iter().any(|it| {
                matches!(it.purpose, Purpose::Constructor(_)) && it.sort.resembles(&function.sort)
            }) {
                return span.unsupported("constructors of one sort with the same name and sorts");
            }
            self.constructors.add(range.clone(), function.clone());
        }
        self.functions.add(name.into(), function);
        Ok(())
    }

    /// The sort that a sort expression means.
    pub fn sort(&self, sort: &written::Sort) -> Sort {
        self.expand(sort, ALIASES, &mut limits::NESTING.most())
    }

    /// Follows so many aliases in a row, and makes so many parts in all.
    fn expand(&self, sort: &written::Sort, aliases: usize, parts: &mut u64) -> Sort {
        let Some(left) = parts.checked_sub(1) else {
            return Sort::Unsupported("…".into());
        };
        *parts = left;
        let mut part = |tree: &Tree<written::Sort>| self.expand(&tree.kind, aliases, parts);
        match sort {
            written::Sort::Name(name, arguments) => match (*name, &arguments[..]) {
                ("Bool", []) => Sort::Bool,
                ("Pos", []) => POS,
                ("Nat", []) => NAT,
                ("Int", []) => INT,
                ("Real", []) => Sort::Real,
                ("List", [it]) => Sort::container(Container::List, false, part(it)),
                ("Set" | "FSet", [it]) => Sort::container(Container::Set, *name != "Set", part(it)),
                ("Bag" | "FBag", [it]) => Sort::container(Container::Bag, *name != "Bag", part(it)),
                _ => match self.definitions.get(name).filter(|_| arguments.is_empty()) {
                    Some(None) => Sort::Named((*name).into()),
                    Some(Some(sort @ written::Sort::Struct(_))) => self.expand(sort, 0, parts),
                    Some(Some(alias)) if aliases > 0 => self.expand(alias, aliases - 1, parts),
                    _ => Sort::Unsupported((*name).into()),
                },
            },
            written::Sort::Function(sides) => match &*sides[0].kind {
                written::Sort::Product(all) => {
                    Sort::Function(all.iter().map(&mut part).collect(), part(&sides[1]).into())
                }
                _ => Sort::Function([part(&sides[0])].into(), part(&sides[1]).into()),
            },
            _ => (self.structures.get(&sort.to_string()).cloned())
                .unwrap_or_else(|| Sort::Unsupported(sort.to_string().into())),
        }
    }

    /// Refuses, by name, a sort that we cannot compute with.
    pub fn supported(&self, sort: &Sort, span: Span) -> Outcome<()> {
        match sort {
            Sort::Real => span.unsupported("reals"),
            Sort::Unsupported(name) if name.starts_with("struct ") => {
                span.unsupported("structured sorts that no declaration has")
            }
            Sort::Unsupported(name) if &**name == "…" || self.definitions.contains_key(&**name) =>
            {
                let cause = "its aliases are circular, or too many";
                span.fail(
                    Cause::Unsupported,
                    format!("the values of `{name}` are not known: {cause}"),
                )
            }
            Sort::Unsupported(name) => {
                span.invalid(format!("the sort `{name}` is not declared: {GIVE_DATA}"))
            }
            _ => (sort.parts().into_iter()).try_for_each(|part| self.supported(part, span)),
        }
    }

    pub fn functions(&self, name: &str) -> &[Function] {
        self.functions.get(name)
    }

    pub fn constructors(&self, sort: &Sort) -> &[Function] {
        self.constructors.get(sort)
    }

    /// The sorts that have constructors, in the order of their names.
    pub fn constructed(&self) -> Vec<&Sort> {
        let mut sorts: Vec<_> = self.constructors.keys().collect();
        sorts.sort();
        sorts
    }

    pub fn has_equations(&self, name: &str) -> bool {
        self.defined.contains(name)
    }

    /// The constructors that may have built a value. Its arguments tell those of one name apart.
    pub fn builders(&self, value: &Value) -> Vec<&Function> {
        let Some((Head::Constructor(name), arguments)) = value.parts() else {
            return Vec::new();
        };
        let mut all: Vec<_> = self.functions(name).iter().collect();
        all.retain(|it| matches!(it.purpose, Purpose::Constructor(_)));
        all.retain(|it| it.fields().0.len() == arguments.len());
        if all.len() > 1 {
            // Looking no deeper keeps this cheap.
            let fit = |(value, sort): (&Value, _)| match value.parts() {
                Some((Head::Constructor(name), _)) => {
                    self.functions(name).iter().any(|it| it.fields().1 == sort)
                }
                _ => self.resembles(value, sort),
            };
            all.retain(|it| arguments.iter().zip(it.fields().0).all(fit));
        }
        all
    }

    /// The sorts that a value may have, as far as its head tells. All numbers count as `Int`.
    pub fn sorts(&self, value: &Value) -> Vec<Sort> {
        vec![match (value, value.parts()) {
            (Value::Bool(_), _) => Sort::Bool,
            (Value::Number(_), _) => INT,
            (Value::Generic(generic), _) => generic.sort.clone(),
            (Value::Oversized, _) => Sort::Any,
            (_, Some((Head::List, _))) => Sort::container(Container::List, false, Sort::Any),
            (_, Some((Head::Table(Some(kind)), _))) => Sort::container(*kind, false, Sort::Any),
            (_, Some((Head::Table(None), [Value::Foreign, ..]))) => Sort::Any,
            (_, Some((Head::Table(None), [base, ..]))) => return self.sorts(base),
            (_, Some((Head::Lambda(_, it) | Head::Call(.., it) | Head::Opaque(_, it), _))) => {
                it.clone()
            }
            _ => {
                return self
                    .builders(value)
                    .iter()
                    .map(|it| it.fields().1.clone())
                    .collect();
            }
        }]
    }

    pub fn resembles(&self, value: &Value, sort: &Sort) -> bool {
        self.sorts(value).iter().any(|own| own.resembles(sort))
    }

    /// Whether two values may have one sort.
    pub fn alike(&self, a: &Value, b: &Value) -> bool {
        let either = |a, b| {
            self.sorts(a)
                .iter()
                .any(|it| *it == Sort::Any || self.resembles(b, it))
        };
        either(a, b) || either(b, a)
    }
}
