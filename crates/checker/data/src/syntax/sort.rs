//! Sorts as they are written, and the variables that are declared with them.

use super::*;
use std::fmt::{self, Display};

/// A sort as it is written.
#[derive(Clone)]
pub enum Sort<'a> {
    /// `Nat`, `D`, or `List(D)` and the like.
    Name(&'a str, Vec<Tree<Sort<'a>>>),
    /// `struct`, with its constructors.
    Struct(Vec<Tree<Constructor<'a>>>),
    /// `A # B`
    Product(Vec<Tree<Sort<'a>>>),
    /// The domain and the range.
    Function(Vec<Tree<Sort<'a>>>),
}

/// A constructor of a `struct`.
#[derive(Clone)]
pub struct Constructor<'a> {
    /// Its name.
    pub name: &'a str,
    /// Each with its projection, if it has one.
    pub fields: Vec<(Option<&'a str>, Tree<Sort<'a>>)>,
    /// The name after `?`.
    pub recogniser: Option<&'a str>,
}

/// `name: sort`
#[derive(Clone)]
pub struct Typed<'a> {
    /// The name of the variable.
    pub name: &'a str,
    /// The place of that name.
    pub span: Span,
    /// Its sort.
    pub sort: Tree<Sort<'a>>,
}

impl<'a> Language<'a> for Sort<'a> {
    type Infix = Grouping;

    fn infix(token: &str) -> Option<(Grouping, u8, Grouping)> {
        match token {
            "->" => Some((Grouping::Right, 1, Grouping::Right)),
            "#" => Some((Grouping::Flat, 2, Grouping::Flat)),
            _ => None,
        }
    }

    fn join(operator: Grouping, operands: Vec<Tree<Self>>) -> Outcome<Self> {
        Ok(match operator {
            Grouping::Flat => Sort::Product(flatten(operands, |sort| match sort {
                Sort::Product(inner) => Some(inner),
                _ => None,
            })),
            _ => Sort::Function(operands),
        })
    }

    fn operand(parser: &mut Parser<'a>, _: u8) -> Outcome<Self> {
        Ok(match parser.name()? {
            "struct" => Sort::Struct(parser.list("|", constructor)?),
            name => Sort::Name(name, parser.arguments(Parser::whole)?),
        })
    }
}

fn constructor<'a>(parser: &mut Parser<'a>) -> Outcome<Tree<Constructor<'a>>> {
    let (start, name) = (parser.here().start, parser.name()?);
    let fields = parser.arguments(|parser| match parser.ahead().next() {
        Some(":") => Typed::one(parser).map(|field| (Some(field.name), field.sort)),
        _ => Ok((None, parser.whole()?)),
    })?;
    let recogniser = parser.eat("?").then(|| parser.name()).transpose()?;
    let constructor = Constructor {
        name,
        fields,
        recogniser,
    };
    parser.tree(start, constructor)
}

impl<'a> Sort<'a> {
    /// This sort and all those within it, in the order of the text.
    pub fn walk(&self) -> Vec<&Sort<'a>> {
        let (mut found, mut stack) = (Vec::new(), vec![self]);
        while let Some(sort) = stack.pop() {
            found.push(sort);
            match sort {
                Sort::Name(_, parts) | Sort::Product(parts) | Sort::Function(parts) => {
                    stack.extend(parts.iter().rev().map(|part| &*part.kind));
                }
                Sort::Struct(constructors) => {
                    let fields = constructors.iter().flat_map(|each| &each.kind.fields);
                    stack.extend(fields.rev().map(|(_, sort)| &*sort.kind));
                }
            }
        }
        found
    }
}

impl<'a> Typed<'a> {
    /// Reads `name: sort`.
    pub fn one(parser: &mut Parser<'a>) -> Outcome<Self> {
        let (span, name) = (parser.here(), parser.name()?);
        parser.count(span, 1)?;
        let sort = parser.after(":")?;
        Ok(Typed { name, span, sort })
    }

    /// `name, …: sort, name, …: sort, …`
    pub fn all(parser: &mut Parser<'a>) -> Outcome<Vec<Self>> {
        let groups = parser.list(",", |parser| {
            let names = parser.list(",", |parser| Ok((parser.here(), parser.name()?)))?;
            let sort: Tree<Sort> = parser.after(":")?;
            // Each byte of a copy counts as a symbol.
            let copies = (names.len() - 1) * (sort.span.end - sort.span.start);
            parser.count(sort.span, names.len() + copies)?;
            let typed = |(span, name)| {
                let sort = sort.clone();
                Typed { name, span, sort }
            };
            Ok(names.into_iter().map(typed).collect::<Vec<_>>())
        })?;
        Ok(groups.concat())
    }
}

impl Canonical for Sort<'_> {
    fn is_loose(&self) -> bool {
        matches!(self, Sort::Struct(_) | Sort::Function(_))
    }
}

impl Display for Sort<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&match self {
            Sort::Name(name, arguments) => applied(name, arguments),
            Sort::Struct(constructors) => format!("struct {}", join(constructors, " | ")),
            Sort::Product(operands) => between(operands, "#"),
            Sort::Function(operands) => between(operands, "->"),
        })
    }
}

impl Display for Constructor<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let fields = self.fields.iter().map(|(projection, sort)| {
            projection.map_or(String::new(), |name| format!("{name}: ")) + &sort.to_string()
        });
        f.write_str(&applied(self.name, &fields.collect::<Vec<_>>()))?;
        self.recogniser.map_or(Ok(()), |name| write!(f, "?{name}"))
    }
}

impl Display for Typed<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.name, self.sort)
    }
}
