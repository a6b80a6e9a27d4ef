//! Syntax errors that come from the habits of other languages.

use crate::names;
use crate::refusal::Refusal;
use mucert_inputs::escape;
use mucert_vocabulary::formula::syntax::{self, Data, File, Parsed, Parser, Specification};

/// The level of precedence of the right side of a comparison.
const COMPARED: u8 = 10;

/// The message for a token that the parser did not expect.
pub fn advise(refusal: &Refusal) -> Option<String> {
    let found = format!(", found `{}`", escape(refusal.token.text));
    let mut expected = refusal.message.strip_suffix(&found)?;
    if let Some(test) = comparison(refusal) {
        return Some(format!(
            "a comparison of data goes in `val`: write `val({test})`"
        ));
    }
    if expected.ends_with("the end of the formula") && starts_another(refusal) {
        expected = "expected the end, as a file holds one formula \
                    (join two with `&&`, or split the file)";
    }
    let advice = spelling(refusal).map_or(String::new(), |advice| format!(": {advice}"));
    Some(format!("{expected}{found}{advice}"))
}

/// How we spell what the token means elsewhere.
fn spelling(refusal: &Refusal) -> Option<&'static str> {
    let previous = || syntax::tokens(refusal.before(), 0).last();
    Some(match refusal.token.text {
        "=" => "equality is written `==`",
        "&" | "and" => "the connective is written `&&`",
        "|" | "or" => "the connective is written `||`",
        "->" | "implies" => "implication is written `=>`",
        "~" => "negation is written `!`",
        "'" => {
            "for CADP's regular expression 'PUT.*', write `like \"PUT*\"`, \
             in which only `*` is special"
        }
        _ if previous()?.text == "not" => "negation is written `!`, not `not`",
        _ => return None,
    })
}

/// The token after the refused one. It is empty at the end.
fn next_token<'a>(refusal: &Refusal<'a>) -> &'a str {
    syntax::token(refusal.text(), refusal.token.end).text
}

/// Whether what is left after a whole formula looks like a second one.
fn starts_another(refusal: &Refusal) -> bool {
    let on_new_line = (refusal.before().trim_end_matches([' ', '\t'])).ends_with('\n');
    match refusal.token.text {
        ";" => !next_token(refusal).is_empty(),
        "and" | "or" | "implies" => false,
        token => on_new_line && syntax::starts_operand(token),
    }
}

/// The comparison, if the token is its operator and follows a name in a state formula.
fn comparison(refusal: &Refusal) -> Option<String> {
    let operator = match refusal.token.text {
        "=" => "==",
        operator @ ("==" | "!=" | "<=" | ">=" | ">") => operator,
        "<" if syntax::is_number(next_token(refusal)) => "<",
        _ => return None,
    };
    let left = name_before(refusal)?;
    let mut parser = Parser::new(refusal.text(), File::Formula).at(refusal.token.end);
    let right = parser.expression::<Data>(COMPARED, COMPARED);
    let right = right.map_or("…".to_owned(), |right| right.to_string());
    Some(format!("{left} {operator} {right}"))
}

/// The state formula that ends at the token, if it is a name with any arguments. The whole text
/// has no tree, but what stands before the token has one, once its brackets are closed.
fn name_before(refusal: &Refusal) -> Option<String> {
    let form = Specification::new(refusal.text(), "").ok()?.form();
    let start = form.unwrap_or(0);
    let (mut closers, mut end) = (Vec::from_iter(form.map(|_| ";")), None);
    for token in syntax::tokens(refusal.before().get(start..)?, 0) {
        match token.text {
            "(" => closers.push(")"),
            "[" => closers.push("]"),
            ")" | "]" => _ = closers.pop(),
            _ => {}
        }
        end = Some(start + token.end);
    }
    closers.reverse();
    let (before, end) = (&refusal.before()[..end?], end?);
    let closed = before.to_owned() + &closers.concat();
    let tree = Parsed::<Data>::new(&closed, form).ok()?.tree;
    let (name, parent) = names::within(&tree).last()?;
    // Only brackets around the name alone may follow it.
    let is_last = syntax::tokens(before.get(name.span.end..)?, 0).all(|token| token.text == ")");
    let is_alone = parent.is_none_or(|parent| parent.span().end >= end);
    (is_last && is_alone).then(|| name.to_string())
}
