//! Declarations → sorts and functions, by name.

use super::declarations::{Declaration, Declarations, Section};
use super::fault::{Cause, Fault, Outcome, Span};
use super::syntax::{Kind, Tree};
use super::table::Table;
use std::collections::HashMap;

pub const GIVE_DATA: &str = "give the specification that declares it with `--data SPEC`";

/// A longer chain of aliases is not followed, so that a sort costs little to look up.
const ALIASES: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort<'a> {
    Bool,
    /// The whole numbers from this one up, or all of them.
    Number(Option<i64>),
    Struct(&'a str),
    /// We know no value of this sort.
    Unsupported(&'a str),
}

pub const INT: Sort = Sort::Number(None);

/// A constructor is known by its rank among those of its sort.
#[derive(Clone, Copy)]
pub enum Role {
    Constructor,
    /// For the constructor of this rank, this argument.
    Projection(usize, usize),
    Recogniser(usize),
    Map,
}

/// One declaration of a function: its role, the sorts of its arguments, and that of its result.
pub struct Function<'a>(pub Role, pub Vec<Sort<'a>>, pub Sort<'a>);

/// The name of a constructor, and the sorts of its arguments.
pub type Constructor<'a> = (&'a str, Vec<Sort<'a>>);

#[derive(Default)]
pub struct Signature<'a> {
    definitions: HashMap<&'a str, Option<&'a Tree>>,
    pub functions: Table<&'a str, Function<'a>>,
    pub equations: Table<&'a str, &'a Declaration>,
    /// As in [`Declarations`].
    pub left_out: HashMap<String, Fault>,
    /// For a structured sort, its constructors by rank.
    pub structures: Table<&'a str, Constructor<'a>>,
    /// For the name of a constructor: its number of arguments, its sort and its rank.
    pub constructors: Table<&'a str, (usize, &'a str, usize)>,
}

impl<'a> Signature<'a> {
    pub fn new(declarations: &'a Declarations, formula: Span) -> Outcome<Self> {
        let mut this = Signature::default();
        this.left_out.clone_from(&declarations.left_out);
        for ((section, _), Declaration { name, parts, .. }) in &declarations.needed {
            if *section == Section::Cons {
                if let Some(Sort::Struct(sort)) =
                    parts[0].all(Kind::Sort).pop().map(|it| this.sort(it))
                {
                    this.definitions.insert(sort, None);
                }
            } else if *section == Section::Sort
                && this.definitions.insert(name, parts.first()).is_some()
            {
                return formula.invalid(format!("the sort `{name}` is declared in two ways"));
            }
        }
        for ((section, _), declaration) in &declarations.needed {
            let name = &declaration.name;
            match (section, &declaration.parts[..]) {
                (Section::Sort, [sort]) if sort.kind == Kind::Struct => {
                    this.structure(name, sort)?
                }
                (Section::Map, [sort]) => this.map(name, sort),
                (Section::Equation, _) => this.equations.add(name, declaration),
                _ => {}
            }
        }
        Ok(this)
    }

    fn map(&mut self, name: &'a str, sort: &'a Tree) {
        let (domain, range) = match (sort.text.as_str(), &sort.operands[..]) {
            ("->", [product, range]) if product.text == "#" => (&product.operands[..], range),
            ("->", [domain, range]) => (std::slice::from_ref(domain), range),
            _ => (&[][..], sort),
        };
        let domain = domain.iter().map(|sort| self.sort(sort)).collect();
        let function = Function(Role::Map, domain, self.sort(range));
        self.functions.add(name, function);
    }

    fn structure(&mut self, name: &'a str, definition: &'a Tree) -> Outcome<()> {
        let sort = Sort::Struct(name);
        for (rank, mut tree) in definition.operands.iter().enumerate() {
            if tree.kind == Kind::Recogniser {
                let function = Function(Role::Recogniser(rank), vec![sort], Sort::Bool);
                self.functions.add(&tree.text, function);
                tree = &tree.operands[0];
            }
            let fields: Vec<_> = tree.operands.iter().map(|it| self.sort(it)).collect();
            // A value knows its constructor by its name and its number of arguments.
            let namesakes = self.constructors.get(&*tree.text);
            if namesakes
                .iter()
                .any(|it| (it.0, it.1) == (fields.len(), name))
            {
                let what = "constructors of one sort with the same name and number of arguments";
                return tree.span.unsupported(what);
            }
            for (index, field) in tree.operands.iter().enumerate() {
                if field.kind == Kind::Declaration {
                    let role = Role::Projection(rank, index);
                    let function = Function(role, vec![sort], fields[index]);
                    self.functions.add(&field.text, function);
                }
            }
            let entry = (fields.len(), name, rank);
            self.constructors.add(&tree.text, entry);
            self.structures.add(name, (&tree.text, fields.clone()));
            let function = Function(Role::Constructor, fields, sort);
            self.functions.add(&tree.text, function);
        }
        Ok(())
    }

    /// The sort that a sort expression means, or that a declaration gives.
    pub fn sort(&self, mut tree: &'a Tree) -> Sort<'a> {
        if tree.kind == Kind::Declaration {
            tree = &tree.operands[0];
        }
        for left in (0..=ALIASES).rev() {
            match (tree.text.as_str(), self.definitions.get(tree.text.as_str())) {
                _ if !tree.operands.is_empty() => break,
                ("Bool", _) => return Sort::Bool,
                ("Int", _) => return INT,
                ("Nat", _) => return Sort::Number(Some(0)),
                ("Pos", _) => return Sort::Number(Some(1)),
                (name, Some(Some(sort))) if sort.kind == Kind::Struct => return Sort::Struct(name),
                (_, Some(Some(alias))) if left > 0 => tree = alias,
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
                let advice = format!("declare it as `sort {name} = struct …;`, without `cons`");
                let message = format!("the values of `{name}` are not known: {advice}");
                span.fail(Cause::Unsupported, message)
            }
            _ => span.invalid(format!("the sort `{name}` is not declared: {GIVE_DATA}")),
        }
    }
}
