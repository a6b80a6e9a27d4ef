//! Data expressions as they are written.

use super::*;
use std::fmt::{self, Display};

/// A data expression.
pub enum Data<'a> {
    /// `true` or `false`.
    Bool(bool),
    /// The digits.
    Number(&'a str),
    /// A variable, constant or function, with its arguments.
    Name(&'a str, Vec<Tree<Data<'a>>>),
    /// A built-in operator with its operands.
    Operator(Operator, Vec<Tree<Data<'a>>>),
    /// Any other function, with its arguments.
    Apply(Tree<Data<'a>>, Vec<Tree<Data<'a>>>),
    /// `forall` or `exists`, with one variable.
    Quantifier(Force, Typed<'a>, Tree<Data<'a>>),
    /// `lambda`, with its variables and its body.
    Lambda(Vec<Typed<'a>>, Tree<Data<'a>>),
    /// `{x: S | e}`
    Comprehension(Typed<'a>, Tree<Data<'a>>),
    /// `e whr x = d, … end`
    Where(Tree<Data<'a>>, Vec<(&'a str, Tree<Data<'a>>)>),
}

impl<'a> Language<'a> for Data<'a> {
    type Infix = Operator;

    fn infix(token: &str) -> Option<(Operator, u8, Grouping)> {
        Operator::infix(token)
    }

    fn join(operator: Operator, mut operands: Vec<Tree<Self>>) -> Outcome<Self> {
        if let Operator::Connective(Connective::And | Connective::Or) = operator {
            operands = flatten(operands, |data| match data {
                Data::Operator(same, inner) if *same == operator => Some(inner),
                _ => None,
            });
        }
        Ok(Data::Operator(operator, operands))
    }

    fn operand(parser: &mut Parser<'a>, reach: u8) -> Outcome<Self> {
        let (span, token) = (parser.here(), parser.peek());
        if let Some(operator) = Operator::prefix(token) {
            return Ok(Data::Operator(operator, vec![parser.prefixed()?]));
        }
        match token {
            "true" | "false" => Ok(Data::Bool(parser.advance() == "true")),
            "forall" | "exists" => Data::quantifier(parser, reach, |force, variable, body| {
                Ok(Data::Quantifier(force, variable, body))
            }),
            "lambda" => {
                let (keyword, variables) = ((span, parser.advance()), Typed::all(parser)?);
                let names: Vec<_> = variables.iter().map(|each| each.name).collect();
                let body = parser.body(keyword, &names, reach)?;
                Ok(Data::Lambda(variables, body))
            }
            "[" if parser.eat(token) => {
                let all = (parser.peek() != "]").then(|| parser.list(",", Parser::whole));
                let list = Data::Operator(Operator::List, all.transpose()?.unwrap_or_default());
                parser.expect("]").map(|()| list)
            }
            "{" if parser.eat(token) => braces(parser),
            "in" | "whr" => parser.expected("a data expression"),
            _ if is_number(token) => Ok(Data::Number(parser.advance())),
            _ if is_name(token) => Ok(Data::Name(
                parser.advance(),
                parser.arguments(Parser::whole)?,
            )),
            _ => parser.expected("a data expression"),
        }
    }

    fn postfix(
        parser: &mut Parser<'a>,
        mut left: Tree<Self>,
        start: usize,
        least: u8,
    ) -> Outcome<Tree<Self>> {
        loop {
            let data = if parser.peek() == "(" {
                Data::Apply(left, parser.arguments(Parser::whole)?)
            } else if parser.eat("[") {
                let operands = vec![left, parser.until("->")?, parser.until("]")?];
                Data::Operator(Operator::Update, operands)
            } else if least <= BELOW_BINDERS && parser.eat("whr") {
                let all = parser.list(",", |parser| Ok((parser.name()?, parser.after("=")?)))?;
                parser.expect("end")?;
                Data::Where(left, all)
            } else {
                return Ok(left);
            };
            left = parser.tree(start, data)?;
        }
    }
}

/// What follows `{`.
fn braces<'a>(parser: &mut Parser<'a>) -> Outcome<Data<'a>> {
    let mut ahead = parser.at(parser.here().start);
    #[expect(clippy::disallowed_methods, reason = "the text is read again")]
    if Typed::one(&mut ahead).is_ok() && ahead.peek() == "|" {
        let comprehension = Data::Comprehension(Typed::one(parser)?, parser.after("|")?);
        return parser.expect("}").map(|()| comprehension);
    }
    let (mut all, mut is_bag) = (Vec::new(), parser.eat(":"));
    if !is_bag && parser.peek() != "}" {
        parser.list(",", |parser| {
            all.push(parser.whole()?);
            is_bag |= all.len() == 1 && parser.peek() == ":";
            all.extend(is_bag.then(|| parser.after(":")).transpose()?);
            Ok(())
        })?;
    }
    let operator = if is_bag { Operator::Bag } else { Operator::Set };
    parser.expect("}").map(|()| Data::Operator(operator, all))
}

impl<'a> Data<'a> {
    /// The name that this applies, perhaps to several lists of arguments.
    pub fn head(&self) -> Option<&'a str> {
        match self {
            Data::Name(name, _) => Some(name),
            Data::Apply(function, _) => function.kind.head(),
            _ => None,
        }
    }
}

impl<'a> Expressions<'a> for Data<'a> {
    type Variable = Typed<'a>;

    fn parameter(parser: &mut Parser<'a>) -> Outcome<Typed<'a>> {
        Typed::one(parser)
    }

    fn quantifier<L: Language<'a>>(
        parser: &mut Parser<'a>,
        reach: u8,
        make: impl Fn(Force, Typed<'a>, Tree<L>) -> Outcome<L>,
    ) -> Outcome<L> {
        let keyword = (parser.here(), parser.advance());
        let force = Force::of(keyword.1 == "forall");
        let mut variables = Typed::all(parser)?;
        let names: Vec<_> = variables.iter().map(|each| each.name).collect();
        let scope: Vec<_> = names.iter().map(|&name| (name, None)).collect();
        let mut body = parser.scoped(&scope, |parser| parser.body(keyword, &names, reach))?;
        for variable in variables.drain(1..).rev() {
            body = parser.tree(keyword.0.start, make(force, variable, body)?)?;
        }
        make(force, variables.remove(0), body)
    }
}

impl Canonical for Data<'_> {
    fn is_loose(&self) -> bool {
        match self {
            Data::Operator(operator, _) => operator.infix_symbol().is_some(),
            Data::Quantifier(..) | Data::Lambda(..) | Data::Where(..) => true,
            _ => false,
        }
    }
}

impl Display for Data<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let body = |tree: &Tree<Self>| match *tree.kind {
            Data::Where(..) => tree.operand(),
            _ => tree.to_string(),
        };
        // A postfix operator binds tighter than a prefix one, and `f(x)` is no application of `f`.
        let function = |tree: &Tree<Self>| match &*tree.kind {
            Data::Operator(Operator::Update, _) | Data::Apply(..) => tree.to_string(),
            Data::Name(_, arguments) if !arguments.is_empty() => tree.to_string(),
            _ => format!("({tree})"),
        };
        f.write_str(&match self {
            Data::Bool(value) => value.to_string(),
            Data::Number(digits) => format!("{:0>1}", digits.trim_start_matches('0')),
            Data::Name(name, arguments) => applied(name, arguments),
            Data::Operator(Operator::Update, all) if all[0].kind.head().is_none() => {
                Operator::Update.show(all, function)
            }
            Data::Operator(operator, operands) => operator.show(operands, Tree::operand),
            Data::Apply(tree, arguments) => applied(&function(tree), arguments),
            Data::Quantifier(force, variable, tree) => quantified(*force, variable, body(tree)),
            Data::Lambda(all, tree) => format!("lambda {}. {}", join(all, ", "), body(tree)),
            Data::Comprehension(Typed { name, sort, .. }, tree) => match *sort.kind {
                // It would take the bar for its own.
                Sort::Struct(_) => format!("{{{name}: ({sort}) | {tree}}}"),
                _ => format!("{{{name}: {sort} | {tree}}}"),
            },
            Data::Where(tree, all) => {
                let all = all.iter().map(|(name, value)| format!("{name} = {value}"));
                format!("{} whr {} end", tree.operand(), join(all, ", "))
            }
        })
    }
}
