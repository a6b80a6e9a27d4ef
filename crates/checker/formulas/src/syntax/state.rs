//! State formulas as they are written.

use super::*;
use std::fmt::{self, Display};
use std::iter::zip;

/// A state formula or a path formula, whose expressions are of the language `E`.
pub enum State<'a, E: Expressions<'a>> {
    /// `true` or `false`.
    Constant(bool),
    /// `val(…)`
    Val(Tree<E>),
    /// A proposition, a fixpoint variable or, on a path, an action; with its arguments.
    Name(&'a str, Vec<Tree<E>>),
    /// `!φ`
    Not(Tree<Self>),
    /// `φ && ψ`, `φ || ψ` or `φ => ψ`.
    Connective(Connective, Vec<Tree<Self>>),
    /// `[R]φ` or `<R>φ`.
    Modality(Force, Tree<Regular<'a, E>>, Tree<Self>),
    /// `forall` or `exists`, with one variable.
    Quantifier(Force, E::Variable, Tree<Self>),
    /// `nu` or `mu`, with its name, its parameters, their initial values, and its body.
    Fixpoint(Force, &'a str, Vec<E::Variable>, Vec<Tree<E>>, Tree<Self>),
    /// `AX` to `EG`.
    Ctl(Force, Temporal, Tree<Self>),
    /// `A[p U q]`: CTL if both operands are state formulas, which only the model tells.
    Until(Force, Spelling, Vec<Tree<Self>>),
    /// Any other `A[…]` or `E[…]`.
    Paths(Force, Tree<Self>),
    /// An operator of LTL.
    Linear(Linear, Vec<Tree<Self>>),
    /// `{A}`, `WF{A}` or `SF{A}`.
    Step(StepOperator, Tree<Action<'a, E>>),
    /// `φ <-> ψ`
    Iff(Vec<Tree<Self>>),
}

/// An operator of CTL, without its `A` or `E`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Temporal {
    /// Next.
    X,
    /// Finally.
    F,
    /// Globally.
    G,
    /// Until, which alone has two operands.
    U,
}

/// The formula of a file, with what was noted about its binders.
pub struct Parsed<'a, E: Expressions<'a>> {
    /// The formula.
    pub tree: Tree<State<'a, E>>,
    /// The variables whose scope ends early.
    pub cut_off: CutOff<'a>,
    /// One for each binder that ends early.
    pub warnings: Warnings,
}

impl<'a, E: Expressions<'a>> Parsed<'a, E> {
    /// `form` is where the formula starts, if the file has sections.
    pub fn new(text: &'a str, form: Option<usize>) -> Outcome<Self> {
        let mut parser = Parser::new(text, File::Formula).at(form.unwrap_or(0));
        let tree = State::at_top(parser.whole()?);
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

/// Whether a state formula may start with this token.
pub fn starts_operand(token: &str) -> bool {
    matches!(token, "(" | "!" | "<" | "[" | "{" | "~")
        || is_quoted(token)
        || is_name(token) && token != "U"
}

impl<'a, E: Expressions<'a>> Language<'a> for State<'a, E> {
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
            State::Connective(inner, all) if operator.absorbs(*inner) => Some(all),
            _ => None,
        });
        Ok(State::Connective(operator, operands))
    }

    fn operand(parser: &mut Parser<'a>, reach: u8) -> Outcome<Self> {
        refuse_unsupported(parser)?;
        let (token, next) = (parser.peek(), parser.ahead().next().unwrap_or_default());
        if let Some(formula) = State::path_operand(parser, next)? {
            return Ok(formula);
        }
        let is_operator = || starts_operand(next) && parser.fixpoint(token).is_none();
        let force = Force::of(token.starts_with(['A', '[']));
        Ok(match token {
            "true" | "false" => State::Constant(parser.advance() == "true"),
            "val" => State::Val(regular::val(parser)?),
            "!" => State::Not(parser.prefixed()?),
            "[" | "<" => {
                let path = (parser.after(token)?, parser.expect(force.pick("]", ">"))?).0;
                State::Modality(force, path, parser.expression(PREFIX, PREFIX)?)
            }
            "forall" | "exists" => E::quantifier(parser, reach, |force, variable, body| {
                Ok(State::Quantifier(force, variable, body))
            })?,
            "mu" | "nu" => fixpoint(parser, reach)?,
            "EX" | "AX" if is_operator() => State::Ctl(force, Temporal::X, parser.prefixed()?),
            "EF" | "AF" if is_operator() => State::Ctl(force, Temporal::F, parser.prefixed()?),
            "EG" | "AG" if is_operator() => State::Ctl(force, Temporal::G, parser.prefixed()?),
            "sup" | "inf" | "sum" if is_operator() => {
                return parser.here().unsupported("quantitative formulas");
            }
            _ if is_name(token) => State::Name(parser.advance(), parser.arguments(Parser::whole)?),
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
        left.unchained(parser, start, least)
    }
}

fn refuse_unsupported(parser: &Parser) -> Outcome<()> {
    match parser.peek() {
        "delay" | "yaled" => parser.here().unsupported("timed formulas"),
        "+" | "*" | "-" => parser.here().unsupported("quantitative formulas"),
        _ => Ok(()),
    }
}

fn fixpoint<'a, E: Expressions<'a>>(parser: &mut Parser<'a>, reach: u8) -> Outcome<State<'a, E>> {
    let keyword = (parser.here(), parser.advance());
    let (name, mut scope) = (parser.name()?, Vec::new());
    let parameters = parser.arguments(|parser| {
        scope.push((parser.peek(), None));
        Ok((E::parameter(parser)?, parser.after("=")?))
    })?;
    scope.push((name, Some(parameters.len())));
    let names: Vec<_> = scope.iter().rev().map(|(name, _)| *name).collect();
    let body = parser.scoped(&scope, |parser| parser.body(keyword, &names, reach))?;
    let force = Force::of(keyword.1 == "nu");
    let (variables, initial) = parameters.into_iter().unzip();
    Ok(State::Fixpoint(force, name, variables, initial, body))
}

impl<'a, E: Expressions<'a>> Canonical for State<'a, E> {
    fn is_loose(&self) -> bool {
        match self {
            State::Linear(_, operands) => operands.len() == 2,
            State::Quantifier(..) | State::Fixpoint(..) => true,
            _ => matches!(self, State::Connective(..) | State::Iff(_)),
        }
    }
}

impl<'a, E: Expressions<'a>> Display for State<'a, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let letter = |force: &Force| force.pick("A", "E");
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
            State::Fixpoint(force, name, variables, initial, body) => {
                let parameters = zip(variables, initial).map(|(x, value)| format!("{x} = {value}"));
                let head = applied(name, &parameters.collect::<Vec<_>>());
                format!("{} {head}. {body}", force.pick("nu", "mu"))
            }
            State::Ctl(force, operator, body) => format!("{}{operator:?}({body})", letter(force)),
            State::Until(force, _, both) => format!("{}[{}]", letter(force), between(both, "U")),
            // Directly within the square brackets, that `U` would end the binder.
            State::Paths(force, path) if path.kind.has_bare_until() => {
                format!("{}[({path})]", letter(force))
            }
            State::Paths(force, path) => format!("{}[{path}]", letter(force)),
            State::Linear(operator, operands) => match &operands[..] {
                // A name such as `G` would take the operator for its operand.
                [left, right] => match left.operand() {
                    left if left.ends_with(['X', 'F', 'G']) => {
                        format!("({left}) {operator:?} {}", right.operand())
                    }
                    left => format!("{left} {operator:?} {}", right.operand()),
                },
                _ => format!("{operator:?}({})", operands[0]),
            },
            State::Step(operator, action) => format!("{}{{{action}}}", operator.prefix()),
            State::Iff(operands) => between(operands, "<->"),
        })
    }
}
