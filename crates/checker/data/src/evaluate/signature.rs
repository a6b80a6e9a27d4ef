//! Declarations → sorts and functions, by name.

use super::{Container, Head, INT, NAT, POS, Sort, Value};
use crate::limits;
use crate::syntax::{Cause, Declaration, Outcome, Span, Tree, sort as written};
use std::collections::{BTreeMap, HashMap, HashSet, hash_map::Entry};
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
            stage = stage.1.as_function()?;
            arguments = arguments.checked_sub(stage.0.len())?;
        }
        Some(stage)
    }

    /// The sorts of the fields of a constructor, and the sort that it builds.
    pub fn fields(&self) -> (&[Sort], &Sort) {
        self.sort.as_function().unwrap_or((&[], &self.sort))
    }

    pub fn is_constructor(&self) -> bool {
        matches!(self.purpose, Purpose::Constructor(_))
    }
}

#[derive(Default)]
pub struct Signature<'a> {
    definitions: HashMap<&'a str, Option<written::Sort<'a>>>,
    /// By its text, the sort that a `struct` is.
    structures: HashMap<String, Sort>,
    functions: HashMap<Arc<str>, Vec<Function>>,
    pub(super) constructors: BTreeMap<Sort, Vec<Function>>,
    /// The names that have equations.
    defined: HashSet<&'a str>,
}

impl<'a> Signature<'a> {
    pub fn new(declarations: &[&Declaration<'a>], formula: Span) -> Outcome<Self> {
        // Each `struct` is the sort of the first name that is defined as it, or else of its text.
        let (mut this, mut sorts) = (Signature::default(), Vec::new());
        for declaration in declarations {
            if let Declaration::Sort(name, sort) = declaration {
                let definition = sort.as_ref().map(|sort| &*sort.kind);
                if this.definitions.insert(name, definition.cloned()).is_some() {
                    return formula.invalid(format!("the sort `{name}` is declared in two ways"));
                }
                sorts.extend(definition.map(|sort| (Some(*name), sort)));
            } else if let Declaration::Equation(equation) = declaration {
                this.defined.extend(equation.function());
            }
        }
        for sort in declarations.iter().filter_map(|each| each.sort()) {
            sorts.extend(sort.kind.walk()[1..].iter().map(|&part| (None, part)));
        }
        let mut structures = Vec::new();
        for (name, sort) in sorts {
            if let written::Sort::Struct(constructors) = sort
                && let Entry::Vacant(entry) = this.structures.entry(sort.to_string())
            {
                let sort = Sort::Named(name.unwrap_or(entry.key()).into());
                structures.push((entry.insert(sort).clone(), constructors));
            }
        }
        for (sort, constructors) in structures {
            this.structure(sort, constructors)?;
        }
        for declaration in declarations {
            let (name, purpose, sort) = match declaration {
                Declaration::Cons(name, sort) => (name, Purpose::Constructor(None), sort),
                Declaration::Map(name, sort) => (name, Purpose::Map, sort),
                _ => continue,
            };
            this.declare(name, purpose, this.sort(&sort.kind), sort.span)?;
        }
        Ok(this)
    }

    fn structure(&mut self, sort: Sort, all: &[Tree<written::Constructor>]) -> Outcome<()> {
        let to = |range: &Sort| Sort::Function([sort.clone()].into(), range.clone().into());
        for (rank, Tree { kind, span }) in all.iter().enumerate() {
            if let Some(name) = kind.recogniser {
                self.declare(name, Purpose::Recogniser(rank), to(&Sort::Bool), *span)?;
            }
            let mut fields = Vec::new();
            for (i, (projection, field)) in kind.fields.iter().enumerate() {
                fields.push(self.sort(&field.kind));
                if let Some(name) = projection {
                    self.declare(name, Purpose::Projection(rank, i), to(&fields[i]), *span)?;
                }
            }
            let own = match fields.is_empty() {
                true => sort.clone(),
                false => Sort::Function(fields.into(), sort.clone().into()),
            };
            self.declare(kind.name, Purpose::Constructor(Some(rank)), own, *span)?;
        }
        Ok(())
    }

    fn declare(&mut self, name: &str, purpose: Purpose, sort: Sort, span: Span) -> Outcome<()> {
        let new = Function {
            name: name.into(),
            purpose,
            sort,
        };
        if new.is_constructor() {
            let range = new.fields().1;
            // A value knows its constructor by its name and its arguments.
            let clashes = |old: &Function| old.is_constructor() && old.sort.resembles(&new.sort);
            if !matches!(range, Sort::Named(_)) {
                self.supported(range, span)?;
                return span.unsupported("constructors of built-in sorts");
            } else if self.functions(name).iter().any(clashes) {
                return span.unsupported("constructors of one sort with the same name and sorts");
            }
            let constructors = self.constructors.entry(range.clone()).or_default();
            constructors.push(new.clone());
        }
        self.functions.entry(name.into()).or_default().push(new);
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
                ("List", [element]) => Container::List.of(part(element)),
                ("Set", [element]) => Container::Set.of(part(element)),
                ("Bag", [element]) => Container::Bag.of(part(element)),
                ("FSet", [element]) => Container::Set.finite(part(element)),
                ("FBag", [element]) => Container::Bag.finite(part(element)),
                _ => match self.definitions.get(name).filter(|_| arguments.is_empty()) {
                    Some(None) => Sort::Named((*name).into()),
                    Some(Some(sort @ written::Sort::Struct(_))) => self.expand(sort, 0, parts),
                    Some(Some(alias)) if aliases > 0 => self.expand(alias, aliases - 1, parts),
                    _ => Sort::Unsupported((*name).into()),
                },
            },
            written::Sort::Function(sides) => {
                let domain = match &*sides[0].kind {
                    written::Sort::Product(all) => all,
                    _ => &sides[..1],
                };
                let domain = domain.iter().map(&mut part).collect();
                Sort::Function(domain, part(&sides[1]).into())
            }
            _ => match self.structures.get(&sort.to_string()) {
                Some(structure) => structure.clone(),
                None => Sort::Unsupported(sort.to_string().into()),
            },
        }
    }

    /// Refuses, by name, a sort that we cannot compute with.
    pub fn supported(&self, sort: &Sort, span: Span) -> Outcome<()> {
        let name = match sort {
            Sort::Real => return span.unsupported("reals"),
            Sort::Unsupported(name) => &**name,
            _ => return (sort.parts().iter()).try_for_each(|part| self.supported(part, span)),
        };
        if name.starts_with("struct ") {
            span.unsupported("structured sorts that no declaration has")
        } else if name == "…" || self.definitions.contains_key(name) {
            let cause = "its aliases are circular, or too many";
            let message = format!("the values of `{name}` are not known: {cause}");
            span.fail(Cause::Unsupported, message)
        } else {
            span.invalid(format!("the sort `{name}` is not declared: {GIVE_DATA}"))
        }
    }

    pub fn functions(&self, name: &str) -> &[Function] {
        self.functions.get(name).map_or(&[], Vec::as_slice)
    }

    pub fn constructors(&self, sort: &Sort) -> &[Function] {
        self.constructors.get(sort).map_or(&[], Vec::as_slice)
    }

    pub fn has_equations(&self, name: &str) -> bool {
        self.defined.contains(name)
    }

    /// The constructors that may have built a value. Its arguments tell those of one name apart.
    pub fn builders(&self, value: &Value) -> Vec<&Function> {
        let (name, arguments) = (value.constructor(), value.arguments());
        let mut all = Vec::from_iter(name.into_iter().flat_map(|name| self.functions(name)));
        all.retain(|each| each.is_constructor() && each.fields().0.len() == arguments.len());
        if all.len() > 1 {
            // Looking no deeper keeps this cheap.
            let fits = |(value, sort): (&Value, _)| match value.constructor() {
                Some(name) => self.functions(name).iter().any(|f| f.fields().1 == sort),
                None => self.resembles(value, sort),
            };
            all.retain(|each| arguments.iter().zip(each.fields().0).all(fits));
        }
        all
    }

    /// The sorts that a value may have, as far as its head tells. All numbers count as `Int`.
    pub fn sorts(&self, value: &Value) -> Vec<Sort> {
        let range = |builder: &Function| builder.fields().1.clone();
        vec![match (value, value.head()) {
            (Value::Bool(_), _) => Sort::Bool,
            (Value::Number(_), _) => INT,
            (Value::Generic(generic), _) => generic.sort.clone(),
            (Value::Oversized, _) => Sort::Any,
            (_, Some(Head::List)) => Container::List.of(Sort::Any),
            (_, Some(Head::Table(Some(kind)))) => kind.of(Sort::Any),
            (_, Some(Head::Table(None))) if *value.table().0 == Value::Foreign => Sort::Any,
            (_, Some(Head::Table(None))) => return self.sorts(value.table().0),
            (_, Some(Head::Lambda(_, s) | Head::Call(.., s) | Head::Opaque(_, s))) => s.clone(),
            _ => return self.builders(value).into_iter().map(range).collect(),
        }]
    }

    pub fn resembles(&self, value: &Value, sort: &Sort) -> bool {
        self.sorts(value).iter().any(|own| own.resembles(sort))
    }

    /// Whether two values may have one sort.
    pub fn alike(&self, a: &Value, b: &Value) -> bool {
        let fits = |sort: &Sort, other| *sort == Sort::Any || self.resembles(other, sort);
        let either = |a, b| self.sorts(a).iter().any(|sort| fits(sort, b));
        either(a, b) || either(b, a)
    }
}
