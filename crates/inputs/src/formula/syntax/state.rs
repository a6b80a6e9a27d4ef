//! State formulas as they are written.

use super::data::{self, Data};
use super::fault::{File, Outcome, Warnings};
use super::lexer::is_name;
use super::parser::{CutOff, Grouping, Language, Parser, connective};
use super::path::Path;
use super::sort::{Typed, quantified, quantifier};
use super::tree::{Canonical, Connective, Force, Tree, applied, between, flatten};
use std::fmt::{self, Display};

pub enum State<'a> {
    Constant(bool),
    Val(Tree<Data<'a>>),
    /// A proposition, or a fixpoint variable with its arguments.
    Name(&'a str, Vec<Tree<Data<'a>>>),
    Not(Tree<State<'a>>),
    Connective(Connective, Vec<Tree<State<'a>>>),
    Modality(Force, Tree<Path<'a>>, Tree<State<'a>>),
    Quantifier(Force, Typed<'a>, Tree<State<'a>>),
    Fixpoint(Force, &'a str, Vec<Parameter<'a>>, Tree<State<'a>>),
    Ctl(Force, Temporal, Vec<Tree<State<'a>>>),
}

/// A parameter of a fixpoint, with its initial value.
pub type Parameter<'a> = (Typed<'a>, Tree<Data<'a>>);

/// `Until` has two operands, and the others have one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Temporal {
    Next,
    Finally,
    Globally,
    Until,
}

/// The formula of a file, with what was noted about its binders.
pub struct Parsed<'a> {
    pub tree: Tree<State<'a>>,
    pub cut_off: CutOff<'a>,
    pub warnings: Warnings,
}

impl<'a> Parsed<'a> {
    /// `form` is where the formula starts, if the file has sections.
    pub fn new(text: &'a str, form: Option<usize>) -> Outcome<Self> {
        let mut parser = Parser::new(text, File::Formula).at(form.unwrap_or(0));
        let tree = parser.whole()?;
        if form.is_some() {
            parser.expect(";")?;
        } else if !parser.eat("") {
            return parser.expected("an operator or the end of the formula");
        }
        let (cut_off, warnings) = parser.notes();
        Ok(Parsed {
            tree,
            cut_off,
            warnings,
        })
    }
}

impl<'a> Language<'a> for State<'a> {
    type Infix = Connective;

    fn infix(token: &str) -> Option<(Connective, u8, Grouping)> {
        connective(token)
    }

    fn join(operator: Connective, operands: Vec<Tree<Self>>) -> Outcome<Self> {
        let operands = flatten(operands, |state| match state {
            State::Connective(Connective::Implies, _) => None,
            State::Connective(same, inner) if *same == operator => Some(inner),
            _ => None,
        });
        Ok(State::Connective(operator, operands))
    }

    fn operand(parser: &mut Parser<'a>, reach: u8) -> Outcome<Self> {
        refuse_unsupported(parser)?;
        let (token, next) = (parser.peek(), parser.ahead().next().unwrap_or_default());
        let has_operand = matches!(next, "(" | "!" | "<" | "[") || is_name(next) && next != "U";
        let is_operator = || has_operand && !parser.is_fixpoint(token);
        let force = Force::of(token.starts_with(['A', '[']));
        Ok(match token {
            "true" | "false" => State::Constant(parser.advance() == "true"),
            "val" => State::Val(data::val(parser)?),
            "!" => State::Not(parser.prefixed()?),
            "[" | "<" => {
                parser.advance();
                let (path, close) = (parser.whole()?, force.pick("]", ">"));
                if parser.peek() != close {
                    return parser.expected(&format!("`{close}`"));
                }
                State::Modality(force, path, parser.prefixed()?)
            }
            "forall" | "exists" => quantifier(parser, reach, |force, variable, body| {
                Ok(State::Quantifier(force, variable, body))
            })?,
            "mu" | "nu" => fixpoint(parser, reach)?,
            "E" | "A" if next == "[" => {
                parser.advance();
                parser.advance();
                let operands = vec![parser.until("U")?, parser.until("]")?];
                State::Ctl(force, Temporal::Until, operands)
            }
            "EX" | "AX" if is_operator() => ctl(parser, force, Temporal::Next)?,
            "EF" | "AF" if is_operator() => ctl(parser, force, Temporal::Finally)?,
            "EG" | "AG" if is_operator() => ctl(parser, force, Temporal::Globally)?,
            "sup" | "inf" | "sum" if is_operator() => {
                return parser.here().unsupported("quantitative formulas");
            }
            _ if is_name(token) => State::Name(parser.advance(), data::arguments(parser)?),
            _ => return parser.expected("a formula"),
        })
    }

    fn postfix(parser: &mut Parser<'a>, left: Tree<Self>, _: usize, _: u8) -> Outcome<Tree<Self>> {
        refuse_unsupported(parser).map(|()| left)
    }
}

fn refuse_unsupported(parser: &Parser) -> Outcome<()> {
    match parser.peek() {
        "delay" | "yaled" => parser.here().unsupported("timed formulas"),
        "+" | "*" | "-" => parser.here().unsupported("quantitative formulas"),
        _ => Ok(()),
    }
}

fn ctl<'a>(parser: &mut Parser<'a>, force: Force, operator: Temporal) -> Outcome<State<'a>> {
    Ok(State::Ctl(force, operator, vec![parser.prefixed()?]))
}

fn fixpoint<'a>(parser: &mut Parser<'a>, reach: u8) -> Outcome<State<'a>> {
    let keyword = (parser.here(), parser.advance());
    let name = parser.name()?;
    let parameters = parser.arguments(|parser| Ok((Typed::one(parser)?, parser.after("=")?)))?;
    let mut scope: Vec<_> = parameters.iter().map(|it| (it.0.name, false)).collect();
    scope.push((name, true));
    let names: Vec<_> = scope.iter().rev().map(|it| it.0).collect();
    let body = parser.scoped(&scope, |parser| parser.body(keyword, &names, reach))?;
    let force = Force::of(keyword.1 == "nu");
    Ok(State::Fixpoint(force, name, parameters, body))
}

impl Canonical for State<'_> {
    fn is_loose(&self) -> bool {
        matches!(
            self,
            State::Connective(..) | State::Quantifier(..) | State::Fixpoint(..)
        )
    }
}

impl Display for State<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&match self {
            State::Constant(value) => value.to_string(),
            State::Val(data) => format!("val({data})"),
            State::Name(name, arguments) => applied(name, arguments),
            State::Not(operand) => format!("!{}", operand.operand()),
            State::Connective(operator, operands) => between(operands, operator.symbol()),
            State::Modality(force, path, then) => {
                let [open, close] = force.pick(['[', ']'], ['<', '>']);
                format!("{open}{path}{close}{}", then.operand())
            }
            State::Quantifier(force, variable, body) => quantified(*force, variable, body),
            State::Fixpoint(force, name, parameters, body) => {
                let parameters = parameters.iter().map(|(x, value)| format!("{x} = {value}"));
                let head = applied(name, &parameters.collect::<Vec<_>>());
                format!("{} {head}. {body}", force.pick("nu", "mu"))
            }
            State::Ctl(force, operator, operands) => {
                let rest = match operator {
                    Temporal::Next => applied("X", operands),
                    Temporal::Finally => applied("F", operands),
                    Temporal::Globally => applied("G", operands),
                    Temporal::Until => format!("[{}]", between(operands, "U")),
                };
                format!("{}{rest}", force.pick("A", "E"))
            }
        })
    }
}
