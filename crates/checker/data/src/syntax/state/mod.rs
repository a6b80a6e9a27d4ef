//! State formulas as they are written.

mod linear;

pub use linear::{Linear, Spelling, StepOperator};

use super::data::{self, Data};
use super::fault::{File, Outcome, Warnings};
use super::lexer::{is_name, is_number, is_quoted};
use super::parser::{CutOff, Grouping, Language, Parser, connective};
use super::path::{Action, Path};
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
    /// `AX` to `EG`.
    Ctl(Force, Temporal, Tree<State<'a>>),
    /// `A[p U q]`: CTL if both operands are state formulas, which only the model tells.
    Until(Force, Spelling, Vec<Tree<State<'a>>>),
    /// Any other `A[…]` or `E[…]`.
    Paths(Force, Tree<State<'a>>),
    Linear(Linear, Vec<Tree<State<'a>>>),
    Step(StepOperator, Tree<Action<'a>>),
    Iff(Vec<Tree<State<'a>>>),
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

impl Temporal {
    pub fn letter(self) -> char {
        match self {
            Temporal::Next => 'X',
            Temporal::Finally => 'F',
            Temporal::Globally => 'G',
            Temporal::Until => 'U',
        }
    }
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
        let tree = linear::at_top(parser.whole()?);
        if form.is_some() {
            parser.expect(";")?;
        } else if !parser.eat("") {
            return parser.expected(match starts_another(&parser, &text[..parser.here().start]) {
                true => "the end, as a file holds one formula (join two with `&&`, or split the file)",
                false => "an operator or the end of the formula",
            });
        }
        let (cut_off, warnings) = parser.notes();
        Ok(Parsed {
            tree,
            cut_off,
            warnings,
        })
    }
}

/// Whether what is left looks like a second formula.
fn starts_another(parser: &Parser, before: &str) -> bool {
    let on_new_line = before.trim_end_matches([' ', '\t']).ends_with('\n');
    let is_word = matches!(parser.peek(), "and" | "or" | "implies");
    parser.peek() == ";" && parser.ahead().next().is_some()
        || on_new_line && starts_operand(parser.peek()) && !is_word
}

fn starts_operand(token: &str) -> bool {
    matches!(token, "(" | "!" | "<" | "[" | "{" | "~")
        || is_quoted(token)
        || is_name(token) && token != "U"
}

impl<'a> Language<'a> for State<'a> {
    type Infix = Connective;

    fn infix(token: &str) -> Option<(Connective, u8, Grouping)> {
        connective(match token {
            "&" => "&&",
            "|" => "||",
            // `postfix` reads these. They are here for the warning about binders.
            "->" | "<->" => "=>",
            _ => token,
        })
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
        if let Some(formula) = linear::operand(parser, next)? {
            return Ok(formula);
        }
        let is_operator = || starts_operand(next) && parser.fixpoint(token).is_none();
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

    fn postfix(
        parser: &mut Parser<'a>,
        left: Tree<Self>,
        start: usize,
        least: u8,
    ) -> Outcome<Tree<Self>> {
        refuse_unsupported(parser)?;
        refuse_comparison(parser, &left)?;
        linear::infix(parser, left, start, least)
    }
}

fn refuse_comparison(parser: &Parser, left: &Tree<State>) -> Outcome<()> {
    let compares = matches!(parser.peek(), "==" | "!=" | "<=" | ">=" | ">" | "=")
        || parser.peek() == "<" && parser.ahead().take(1).any(is_number);
    if !compares || !matches!(*left.kind, State::Name(..)) {
        return Ok(());
    }
    let operator = if parser.peek() == "=" {
        "=="
    } else {
        parser.peek()
    };
    let right = parser.at(parser.here().end).expression::<Data>(10, 10);
    #[expect(
        clippy::disallowed_methods,
        reason = "it only shapes the advice of another error"
    )]
    let right = right.map_or("…".to_owned(), |tree| tree.to_string());
    let advice = format!("`val({left} {operator} {right})`");
    (parser.here()).invalid(format!(
        "a comparison of data goes in `val`: write {advice}"
    ))
}

fn refuse_unsupported(parser: &Parser) -> Outcome<()> {
    match parser.peek() {
        "delay" | "yaled" => parser.here().unsupported("timed formulas"),
        "+" | "*" | "-" => parser.here().unsupported("quantitative formulas"),
        _ => Ok(()),
    }
}

fn ctl<'a>(parser: &mut Parser<'a>, force: Force, operator: Temporal) -> Outcome<State<'a>> {
    Ok(State::Ctl(force, operator, parser.prefixed()?))
}

fn fixpoint<'a>(parser: &mut Parser<'a>, reach: u8) -> Outcome<State<'a>> {
    let keyword = (parser.here(), parser.advance());
    let name = parser.name()?;
    let parameters = parser.arguments(|parser| Ok((Typed::one(parser)?, parser.after("=")?)))?;
    let mut scope: Vec<_> = parameters.iter().map(|it| (it.0.name, None)).collect();
    scope.push((name, Some(parameters.len())));
    let names: Vec<_> = scope.iter().rev().map(|it| it.0).collect();
    let body = parser.scoped(&scope, |parser| parser.body(keyword, &names, reach))?;
    let force = Force::of(keyword.1 == "nu");
    Ok(State::Fixpoint(force, name, parameters, body))
}

impl Canonical for State<'_> {
    fn is_loose(&self) -> bool {
        matches!(
            self,
            State::Connective(..) | State::Quantifier(..) | State::Fixpoint(..) | State::Iff(_)
        ) || matches!(self, State::Linear(_, operands) if operands.len() == 2)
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
            State::Ctl(force, operator, operand) => {
                format!("{}{}({operand})", force.pick("A", "E"), operator.letter())
            }
            State::Until(force, _, operands) => {
                format!("{}[{}]", force.pick("A", "E"), between(operands, "U"))
            }
            // Directly within the square brackets, that `U` would end the binder.
            State::Paths(force, path) if path.kind.has_bare_until() => {
                format!("{}[({path})]", force.pick("A", "E"))
            }
            State::Paths(force, path) => format!("{}[{path}]", force.pick("A", "E")),
            State::Linear(operator, operands) => operator.show(operands),
            State::Step(operator, action) => format!("{}{{{action}}}", operator.prefix()),
            State::Iff(operands) => between(operands, "<->"),
        })
    }
}
