//! States, actions and values of TLA+, as TLC prints them.
//!
//! TLC lists a set only if it is small, and else prints the operator that made it. With `-terse` it
//! does so for more operators, and without the brackets that would tell how they group.

use super::value::{Room, Value};
use mucert_vocabulary::clip;
use winnow::Parser;
use winnow::ascii::{multispace0, multispace1};
use winnow::combinator::{
    alt, cut_err, delimited, eof, fail, opt, peek, preceded, repeat, separated, separated_pair,
    terminated,
};
use winnow::error::{ContextError, ErrMode};
use winnow::token::{any, none_of, take_while};

/// Values within values.
const DEPTH: usize = 100;

/// Why a text that TLC may well have printed is refused.
#[derive(Clone, Copy, Debug)]
enum Refusal {
    TooDeep,
    TooMany,
    LargeNumber,
    Terse,
}

type Failure = ErrMode<ContextError<Refusal>>;
type Parsed<T> = Result<T, Failure>;

/// `x = 1`, or `/\ x = 1 /\ y = 2`, as variables in the order of their names. The error is a message.
pub fn state(text: &str) -> Result<Vec<(&str, Value)>, String> {
    let room = Room::new();
    let value = cut_err(|rest: &mut _| value(rest, 0, &room));
    let variable = preceded(opt(symbol("/\\")), separated_pair(name, symbol("="), value));
    let mut variables: Vec<_> = whole(text, "a state", repeat(1.., variable))?;
    variables.sort();
    Ok(variables)
}

/// `Name`, `Instance!Name` or `Name(1, "a")`. The error is a message.
pub fn action(text: &str) -> Result<(&str, Vec<Value>), String> {
    let (name, room) = (take_while(1.., |c| in_name(c) || c == '!'), Room::new());
    let arguments = opt(list("(", |rest: &mut _| value(rest, 0, &room), ")"));
    let action = (name, arguments.map(Option::unwrap_or_default));
    whole(text, "an action", action)
}

fn whole<'a, T>(
    text: &'a str,
    what: &str,
    parser: impl Parser<&'a str, T, Failure>,
) -> Result<T, String> {
    let mut rest = text.trim();
    let error = match terminated(parser, eof).parse_next(&mut rest) {
        Ok(read) => return Ok(read),
        Err(error) => error.into_inner().unwrap_or_default(),
    };
    let refusal = error.context().next().copied();
    let smaller = "make the constants of the model smaller";
    Err(match refusal {
        Some(Refusal::TooDeep) => {
            format!("past the limit of {DEPTH} levels of values within values: {smaller}")
        }
        Some(Refusal::TooMany) => format!(
            "past the limit of {} values in {what}, once its sets are listed: {smaller}",
            Room::MOST
        ),
        Some(Refusal::LargeNumber) => format!("past the limit of 64 bits in a number: {smaller}"),
        Some(Refusal::Terse) => {
            "TLC printed too little of a value to tell which it is: dump without -terse".to_owned()
        }
        None => format!(
            "this is not {what} as TLC prints it, from \"{}\" on",
            clip(rest, 40)
        ),
    })
}

fn refuse<T>(rest: &mut &str, refusal: Refusal) -> Parsed<T> {
    cut_err(fail.context(refusal)).parse_next(rest)
}

fn listed(rest: &mut &str, set: Option<Value>) -> Parsed<Value> {
    set.map_or_else(|| refuse(rest, Refusal::TooMany), Ok)
}

fn elements(set: &Value) -> Parsed<&[Value]> {
    set.elements().ok_or(ErrMode::Cut(ContextError::new()))
}

fn symbol<'a>(text: &'static str) -> impl Parser<&'a str, &'a str, Failure> {
    terminated(text, multispace0)
}

fn eat(rest: &mut &str, text: &'static str) -> bool {
    opt(symbol(text))
        .parse_next(rest)
        .is_ok_and(|found| found.is_some())
}

fn in_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

fn name<'a>(rest: &mut &'a str) -> Parsed<&'a str> {
    terminated(take_while(1.., in_name), multispace0).parse_next(rest)
}

/// Names may start with digits.
fn number(rest: &mut &str) -> Parsed<i64> {
    let digits =
        take_while(1.., in_name).verify(|word: &str| word.bytes().all(|c| c.is_ascii_digit()));
    let token = terminated((opt('-'), digits).take(), multispace0).parse_next(rest)?;
    (token.parse()).or_else(|_| refuse(rest, Refusal::LargeNumber))
}

fn string(rest: &mut &str) -> Parsed<String> {
    let escaped = preceded('\\', any).map(|c| match c {
        'n' => '\n',
        't' => '\t',
        'r' => '\r',
        'f' => '\u{c}',
        other => other,
    });
    delimited('"', repeat(0.., alt((escaped, none_of('"')))), symbol("\"")).parse_next(rest)
}

fn list<'a, T>(
    open: &'static str,
    item: impl Parser<&'a str, T, Failure>,
    close: &'static str,
) -> impl Parser<&'a str, Vec<T>, Failure> {
    delimited(
        symbol(open),
        separated(0.., item, symbol(",")),
        cut_err(symbol(close)),
    )
}

/// An operand, or several with `\cup`, `\cap` or `\` between them.
fn value(rest: &mut &str, depth: usize, room: &Room) -> Parsed<Value> {
    let mut infix = opt(terminated(alt(("\\cup", "\\cap", "\\")), multispace1));
    let (mut start, mut earlier) = (*rest, None);
    let mut left = operand(rest, depth, room)?;
    while let Some(operator) = infix.parse_next(rest)? {
        let may_regroup = earlier.is_some_and(|previous| previous != operator || previous == "\\");
        if may_regroup || name(&mut start).is_ok_and(|word| word == "SUBSET") {
            return refuse(rest, Refusal::Terse);
        }
        (start, earlier) = (*rest, Some(operator));
        let right = operand(rest, depth, room).map_err(ErrMode::cut)?;
        let (all, others) = (elements(&left)?, elements(&right)?);
        let stays =
            |element: &&Value| others.binary_search(element).is_ok() == (operator == "\\cap");
        left = Value::set(match operator {
            "\\cup" => [all, others].concat(),
            _ => all.iter().filter(stays).cloned().collect(),
        });
    }
    if rest.starts_with("\\in") {
        return refuse(rest, Refusal::Terse);
    }
    Ok(left)
}

fn operand(rest: &mut &str, depth: usize, room: &Room) -> Parsed<Value> {
    if depth > DEPTH {
        return refuse(rest, Refusal::TooDeep);
    }
    let inner = |rest: &mut &str| value(rest, depth + 1, room);
    alt((
        |rest: &mut &str| numbers(rest, room),
        |rest: &mut &str| word(rest, depth + 1, room),
        string.map(|text| Value::String(text.into())),
        list("{", inner, "}").map(Value::set),
        list("<<", inner, ">>").map(Value::tuple),
        enclosed("[", |rest| in_square_brackets(rest, depth + 1, room), "]"),
        enclosed("(", |rest| in_round_brackets(rest, depth + 1, room), ")"),
    ))
    .parse_next(rest)
}

fn enclosed<'a>(
    open: &'static str,
    content: impl FnMut(&mut &'a str) -> Parsed<Value>,
    close: &'static str,
) -> impl Parser<&'a str, Value, Failure> {
    preceded(symbol(open), cut_err(terminated(content, symbol(close))))
}

/// A number or an interval.
fn numbers(rest: &mut &str, room: &Room) -> Parsed<Value> {
    match (number, opt(preceded(symbol(".."), number))).parse_next(rest)? {
        (number, None) => Ok(Value::Number(number)),
        (low, Some(high)) => listed(rest, room.interval(low, high)),
    }
}

/// A constant, or a prefix operator with its operand.
fn word(rest: &mut &str, depth: usize, room: &Room) -> Parsed<Value> {
    let word = name(rest)?;
    let mut operand = cut_err(|rest: &mut &str| operand(rest, depth, room));
    match word {
        "TRUE" | "FALSE" => Ok(Value::Boolean(word == "TRUE")),
        "SUBSET" => {
            let set = operand.parse_next(rest)?;
            listed(rest, room.subsets(elements(&set)?))
        }
        "UNION" => {
            let sets = operand.parse_next(rest)?;
            let sets: Parsed<Vec<_>> = elements(&sets)?.iter().map(elements).collect();
            Ok(Value::set(sets?.concat()))
        }
        _ => Ok(Value::Symbol(word.into())),
    }
}

/// A record, `[a: S, b: T]` or `[S -> T]`.
fn in_square_brackets(rest: &mut &str, depth: usize, room: &Room) -> Parsed<Value> {
    let mut inner = |rest: &mut &str| value(rest, depth, room);
    let mark = opt(peek(preceded(name, alt(("|->", ":"))))).parse_next(rest)?;
    if mark.is_none() && !rest.starts_with(']') {
        let (keys, range) = separated_pair(inner, symbol("->"), inner).parse_next(rest)?;
        let (keys, range) = (elements(&keys)?, elements(&range)?);
        let ranges = Vec::from_iter(keys.iter().map(|key| (key.clone(), range)));
        return listed(rest, room.functions(&ranges));
    }
    let is_set = mark == Some(":");
    let key = name.map(|field| Value::String(field.into()));
    let field = separated_pair(key, symbol(if is_set { ":" } else { "|->" }), &mut inner);
    let fields: Vec<_> = separated(0.., field, symbol(",")).parse_next(rest)?;
    match is_set {
        true => functions(
            rest,
            fields.iter().map(|field| (field.0.clone(), &field.1)),
            room,
        ),
        false => Ok(Value::function(fields)),
    }
}

/// A function, `(S \X T)`, or just a value.
fn in_round_brackets(rest: &mut &str, depth: usize, room: &Room) -> Parsed<Value> {
    let mut inner = |rest: &mut &str| value(rest, depth, room);
    let first = inner(rest)?;
    if eat(rest, ":>") {
        let mut entries = vec![(first, inner(rest)?)];
        while eat(rest, "@@") {
            entries.push(separated_pair(inner, symbol(":>"), inner).parse_next(rest)?);
        }
        return Ok(Value::function(entries));
    }
    let others: Vec<_> = repeat(0.., preceded(symbol("\\X"), &mut inner)).parse_next(rest)?;
    if others.is_empty() {
        return Ok(first);
    }
    let factors = std::iter::once(&first).chain(&others);
    functions(rest, (1..).map(Value::Number).zip(factors), room)
}

fn functions<'v>(
    rest: &mut &str,
    ranges: impl Iterator<Item = (Value, &'v Value)>,
    room: &Room,
) -> Parsed<Value> {
    let ranges = ranges.map(|(key, set)| Ok((key, elements(set)?)));
    let ranges: Vec<_> = ranges.collect::<Parsed<_>>()?;
    listed(rest, room.functions(&ranges))
}
