//! One declaration of a specification, and its canonical text.

use super::{CutOff, Data, Outcome, Parser, Sort, Tree, Typed, join};
use std::fmt::{self, Display};

/// In the order of the canonical text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Section {
    /// `sort`
    Sort,
    /// `cons`
    Cons,
    /// `map`
    Map,
    /// `eqn`
    Equation,
}

/// One item of a section, for one name.
pub enum Declaration<'a> {
    /// A sort, with its definition if it has one.
    Sort(&'a str, Option<Tree<Sort<'a>>>),
    /// A constructor, with its sort.
    Cons(&'a str, Tree<Sort<'a>>),
    /// A function or constant, with its sort.
    Map(&'a str, Tree<Sort<'a>>),
    /// An equation.
    Equation(WrittenEquation<'a>),
}

/// `condition -> left = right`
pub struct WrittenEquation<'a> {
    /// Those of its `var` section.
    pub variables: Vec<Typed<'a>>,
    /// What stands before `->`.
    pub condition: Option<Tree<Data<'a>>>,
    /// The left side.
    pub left: Tree<Data<'a>>,
    /// The right side.
    pub right: Tree<Data<'a>>,
    /// The variables whose scope ends early.
    pub cut_off: CutOff<'a>,
}

impl<'a> Declaration<'a> {
    /// Reads what follows the names that an item declares, or a whole equation.
    pub fn parse(
        parser: &mut Parser<'a>,
        section: Section,
        name: &'a str,
        variables: Vec<Typed<'a>>,
    ) -> Outcome<Self> {
        let declaration = match section {
            Section::Sort => {
                let definition = parser.eat("=").then(|| parser.whole());
                Declaration::Sort(name, definition.transpose()?)
            }
            Section::Cons => Declaration::Cons(name, parser.after(":")?),
            Section::Map => Declaration::Map(name, parser.after(":")?),
            Section::Equation => {
                let (mut condition, mut left) = (None, parser.whole()?);
                if parser.eat("->") {
                    condition = Some(std::mem::replace(&mut left, parser.whole()?));
                }
                Declaration::Equation(WrittenEquation {
                    variables,
                    condition,
                    left,
                    right: parser.after("=")?,
                    cut_off: parser.notes().0,
                })
            }
        };
        parser.expect(";")?;
        Ok(declaration)
    }

    /// The sort that it defines a name as, or declares it with.
    pub fn sort(&self) -> Option<&Tree<Sort<'a>>> {
        match self {
            Declaration::Sort(_, sort) => sort.as_ref(),
            Declaration::Cons(_, sort) | Declaration::Map(_, sort) => Some(sort),
            Declaration::Equation(_) => None,
        }
    }
}

impl<'a> WrittenEquation<'a> {
    /// The function on the left side, unless an operator or a variable is outermost there.
    pub fn function(&self) -> Option<&'a str> {
        let head = self.left.kind.head();
        head.filter(|name| self.variables.iter().all(|each| each.name != *name))
    }
}

impl Display for Declaration<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Declaration::Sort(name, None) => write!(f, "sort {name};"),
            Declaration::Sort(name, Some(sort)) => write!(f, "sort {name} = {sort};"),
            Declaration::Cons(name, sort) => write!(f, "cons {name}: {sort};"),
            Declaration::Map(name, sort) => write!(f, "map {name}: {sort};"),
            Declaration::Equation(equation @ WrittenEquation { left, right, .. }) => {
                if !equation.variables.is_empty() {
                    writeln!(f, "var {};", join(&equation.variables, ", "))?;
                }
                match &equation.condition {
                    Some(condition) => write!(f, "eqn {condition} -> {left} = {right};"),
                    None => write!(f, "eqn {left} = {right};"),
                }
            }
        }
    }
}
