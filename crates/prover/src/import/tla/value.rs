//! States, actions and values of TLA+, as TLC prints them.

use winnow::Parser;
use winnow::ascii::{dec_int, multispace0};
use winnow::combinator::{
    alt, cut_err, delimited, eof, fail, opt, preceded, repeat, separated, separated_pair,
    terminated,
};
use winnow::error::{EmptyError, ErrMode};
use winnow::token::{any, none_of, take_while};

/// Values within values.
const DEPTH: usize = 100;
/// Numbers in one interval, which becomes a set.
const INTERVAL: i64 = 1 << 16;

/// Two are equal just if they are in TLA+, and sets and functions are sorted.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Value {
    Boolean(bool),
    Number(i64),
    String(Box<str>),
    /// A model value.
    Symbol(Box<str>),
    Set(Box<[Value]>),
    /// A record, tuple or other function, by key.
    Function(Box<[(Value, Value)]>),
}

impl Value {
    fn set(mut elements: Vec<Value>) -> Value {
        elements.sort();
        elements.dedup();
        Value::Set(elements.into())
    }

    fn function(mut entries: Vec<(Value, Value)>) -> Value {
        entries.sort();
        Value::Function(entries.into())
    }

    /// Whether this is a function on `1..n`.
    pub fn is_tuple(&self) -> bool {
        let counts = |(entry, index): (&(Value, Value), i64)| entry.0 == Value::Number(index);
        matches!(self, Value::Function(entries) if entries.iter().zip(1..).all(counts))
    }
}

type Parsed<T> = Result<T, ErrMode<EmptyError>>;

/// `x = 1`, or `/\ x = 1 /\ y = 2`, as variables in the order of their names. The error is the
/// text from where it cannot be read.
pub fn state(text: &str) -> Result<Vec<(String, Value)>, &str> {
    let variable = separated_pair(
        name.map(str::to_owned),
        symbol("="),
        cut_err(|it: &mut _| value(it, 0)),
    );
    let mut variables: Vec<_> = whole(text, repeat(1.., preceded(opt(symbol("/\\")), variable)))?;
    variables.sort();
    Ok(variables)
}

/// `Name`, `Instance!Name` or `Name(1, "a")`.
pub fn action(text: &str) -> Result<(&str, Vec<Value>), &str> {
    let name = take_while(1.., |c| in_name(c) || c == '!');
    let arguments = opt(list("(", |it: &mut _| value(it, 0), ")"));
    whole(text, (name, arguments.map(Option::unwrap_or_default)))
}

fn whole<'a, T>(
    text: &'a str,
    parser: impl Parser<&'a str, T, ErrMode<EmptyError>>,
) -> Result<T, &'a str> {
    let mut rest = text.trim();
    let outcome = terminated(parser, eof).parse_next(&mut rest);
    outcome.map_err(|_| rest)
}

fn symbol<'a>(text: &'static str) -> impl Parser<&'a str, &'a str, ErrMode<EmptyError>> {
    terminated(text, multispace0)
}

fn in_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

fn name<'a>(rest: &mut &'a str) -> Parsed<&'a str> {
    terminated(take_while(1.., in_name), multispace0).parse_next(rest)
}

/// Names may start with digits.
fn number(rest: &mut &str) -> Parsed<i64> {
    let token = (opt('-'), take_while(1.., in_name)).take();
    terminated(token.and_then(terminated(dec_int, eof)), multispace0).parse_next(rest)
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
    item: impl Parser<&'a str, T, ErrMode<EmptyError>>,
    close: &'static str,
) -> impl Parser<&'a str, Vec<T>, ErrMode<EmptyError>> {
    delimited(
        symbol(open),
        separated(0.., item, symbol(",")),
        cut_err(symbol(close)),
    )
}

fn value(rest: &mut &str, depth: usize) -> Parsed<Value> {
    if depth > DEPTH {
        return cut_err(fail).parse_next(rest);
    }
    let inner = |rest: &mut &str| value(rest, depth + 1);
    let tuple = |all: Vec<Value>| Value::function((1..).map(Value::Number).zip(all).collect());
    let field = separated_pair(
        name.map(|it| Value::String(it.into())),
        symbol("|->"),
        inner,
    );
    let entries = separated(
        1..,
        separated_pair(inner, symbol(":>"), inner),
        symbol("@@"),
    );
    let numbers = (number, opt(preceded(symbol(".."), number))).verify_map(|pair| match pair {
        (number, None) => Some(Value::Number(number)),
        (low, Some(high)) => (high.saturating_sub(low) < INTERVAL)
            .then(|| Value::Set((low..=high).map(Value::Number).collect())),
    });
    let word = name.verify(|it: &str| !it.bytes().all(|c| c.is_ascii_digit()));
    alt((
        numbers,
        word.map(|word| match word {
            "TRUE" | "FALSE" => Value::Boolean(word == "TRUE"),
            _ => Value::Symbol(word.into()),
        }),
        string.map(|it| Value::String(it.into())),
        list("{", inner, "}").map(Value::set),
        list("<<", inner, ">>").map(tuple),
        list("[", field, "]").map(Value::function),
        preceded(symbol("("), cut_err(terminated(entries, symbol(")")))).map(Value::function),
    ))
    .parse_next(rest)
}
