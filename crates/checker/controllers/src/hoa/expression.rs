//! Boolean expressions, as labels and acceptance conditions have them: `!`, then `&`, then `|`.

use crate::{Gates, Literal, Tokens};
use mucert_text::{Error, limits};

/// Reads an expression into `gates`, and leaves each atom but `t` and `f` to `atom`. A parity
/// condition nests as deep as it has priorities, so this keeps its own stack.
pub(super) fn expression<'a>(
    tokens: &mut Tokens<'a>,
    gates: &mut Gates,
    mut atom: impl FnMut(&mut Tokens<'a>) -> Result<Literal, Error>,
) -> Result<Literal, Error> {
    // The innermost bracket has its finished terms, negated, from `terms` on, and then the factors
    // of its last term from `factors` on.
    let (mut operands, mut terms, mut factors) = (Vec::new(), 0, 0);
    let mut outer = Vec::new();
    loop {
        let mut negated = false;
        while tokens.eat("!")? {
            negated = !negated;
        }
        if tokens.eat("(")? {
            limits::push(&mut outer, (negated, terms, factors))?;
            (terms, factors) = (operands.len(), operands.len());
            continue;
        }
        let mut factor = match tokens.token {
            "t" => tokens.take().map(|_| Literal::TRUE)?,
            "f" => tokens.take().map(|_| Literal::FALSE)?,
            _ => atom(tokens)?,
        };
        loop {
            limits::push(&mut operands, factor.negated_if(negated))?;
            if tokens.eat("&")? {
                break;
            }
            operands[factors] = !gates.and(&operands[factors..])?;
            factors += 1;
            operands.truncate(factors);
            if tokens.eat("|")? {
                break;
            }
            factor = !gates.and(&operands[terms..])?;
            operands.truncate(terms);
            let Some(bracket) = outer.pop() else {
                return Ok(factor);
            };
            tokens.expect(")")?;
            (negated, terms, factors) = bracket;
        }
    }
}
