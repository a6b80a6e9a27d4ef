//! The tokens of DOT. Each function takes one from the start of a text.

use winnow::Parser as _;
use winnow::ascii::{multispace1, till_line_ending};
use winnow::combinator::{alt, delimited, opt, repeat};
use winnow::error::EmptyError;
use winnow::token::{any, none_of, take_until, take_while};

type Token<T> = Result<T, EmptyError>;

/// White space and comments.
pub fn blank(rest: &mut &str) -> Token<()> {
    let line = (alt(("//", "#")), till_line_ending).void();
    let block = ("/*", take_until(0.., "*/"), "*/").void();
    repeat(0.., alt((multispace1.void(), line, block))).parse_next(rest)
}

/// A name or a number without quotes. Graphviz would take a no-break space for a letter.
pub fn word<'a>(rest: &mut &'a str) -> Token<&'a str> {
    let letter =
        |c: char| c.is_ascii_alphanumeric() || c == '_' || !c.is_ascii() && !c.is_whitespace();
    let digits = || take_while(0.., '0'..='9');
    let fraction = (digits(), '.', digits())
        .take()
        .verify(|text: &str| text != ".");
    let negative = ('-', take_while(1.., '0'..='9')).take();
    let number = (opt('-'), fraction).take();
    alt((number, negative, take_while(1.., letter))).parse_next(rest)
}

pub fn quoted<'a>(rest: &mut &'a str) -> Token<&'a str> {
    let plain = take_while(1.., |c| c != '"' && c != '\\').void();
    let inner = repeat::<_, _, (), _, _>(0.., alt((plain, ('\\', any).void())));
    delimited('"', inner.take(), '"').parse_next(rest)
}

/// Text in angle brackets, which nest.
pub fn html<'a>(rest: &mut &'a str) -> Token<&'a str> {
    let (whole, mut open) = (*rest, 0_usize);
    loop {
        repeat::<_, _, (), _, _>(0.., none_of(['<', '>'])).parse_next(rest)?;
        open = if any(rest)? == '<' {
            open + 1
        } else {
            open - 1
        };
        if open == 0 {
            return Ok(&whole[1..whole.len() - rest.len() - 1]);
        }
    }
}
