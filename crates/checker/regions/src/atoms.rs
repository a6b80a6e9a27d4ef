//! A test on the tokens in places, as linear constraints.

use crate::constraint::{narrow, too_large};
use crate::{Constraint, Form};
use mucert_formulas::syntax::{Connective, Outcome, Tree};
use mucert_formulas::translate::{Operation, Scalar};
use mucert_formulas::{Term, scalar};
use mucert_kernel::Player;
use mucert_nets::{Net, PlaceId};
use mucert_text::Error;

/// A test, with its negations in its constraints.
pub enum Test {
    Atom(Constraint),
    /// "Or" where Even chooses, and "and" where Odd does.
    Choice(Player, Vec<Test>),
}

/// Terms and a constant.
type Affine = (Vec<(PlaceId, i64)>, i64);

const OTHER: &str = "tests that are no linear constraints";

/// The test if `positive`, else its negation.
pub fn test(net: &Net, tree: &Tree<Term>, positive: bool) -> Outcome<Test> {
    let chooser = |is_or: bool| Player::of((is_or != positive).into());
    let (operation, all) = match &*tree.kind {
        Term::Operation(operation, all) => (*operation, all),
        Term::Word(word, _) if let Some((Scalar::Boolean, value)) = scalar(word) => {
            return Ok(Test::Choice(chooser(value == 0), Vec::new()));
        }
        Term::Word(..) => return tree.span.unsupported(OTHER),
    };
    // `left + gap <= right`.
    let atom = |left, gap, right| {
        let constraint = at_most(affine(net, left)?, gap, affine(net, right)?);
        let constraint = tree.span.allocated(constraint)?;
        Ok(Test::Atom(match positive {
            true => constraint,
            false => constraint.negated(),
        }))
    };
    let both = |is_or, gap, a, b| {
        let both = vec![atom(a, gap, b)?, atom(b, gap, a)?];
        Ok(Test::Choice(chooser(is_or), both))
    };
    match (operation, &all[..]) {
        (Operation::Not, [operand]) => test(net, operand, !positive),
        (Operation::Connective(connective), _) => {
            let each = all.iter().enumerate();
            let each = each.map(|(i, part)| test(net, part, positive != connective.negates(i)));
            let owner = chooser(connective != Connective::And);
            Ok(Test::Choice(owner, each.collect::<Outcome<_>>()?))
        }
        (Operation::AtMost, [a, b]) | (Operation::AtLeast, [b, a]) => atom(a, 0, b),
        (Operation::Less, [a, b]) | (Operation::Greater, [b, a]) => atom(a, 1, b),
        (Operation::Equal, [a, b]) => both(false, 0, a, b),
        (Operation::Unequal, [a, b]) => both(true, 1, a, b),
        _ => tree.span.unsupported(OTHER),
    }
}

fn at_most(left: Affine, gap: i128, right: Affine) -> Result<Constraint, Error> {
    let bound = narrow(i128::from(right.1) - i128::from(left.1) - gap)?;
    let form = Form::new(left.0.into_iter().chain(times(right, -1)?.0))?;
    Ok(Constraint { form, bound })
}

fn affine(net: &Net, tree: &Tree<Term>) -> Outcome<Affine> {
    let (operation, all) = match &*tree.kind {
        Term::Operation(operation, all) => (*operation, all),
        Term::Word(word, arguments) => {
            return match (scalar(word), net.place(word), &arguments[..]) {
                (Some((Scalar::Number, number)), ..) => Ok((Vec::new(), number)),
                (None, Some(place), []) => Ok((vec![(place, 1)], 0)),
                _ => tree.span.unsupported(OTHER),
            };
        }
    };
    // `-a` is `0 - a`.
    let mut operands = all.iter().map(|operand| affine(net, operand));
    let first = (all.len() > 1).then(|| operands.next()).flatten();
    let mut left = first.transpose()?.unwrap_or_default();
    for right in operands {
        let right = right?;
        left = tree.span.allocated(match operation {
            Operation::Plus => plus(left, right),
            Operation::Minus => times(right, -1).and_then(|right| plus(left, right)),
            Operation::Times if left.0.is_empty() => times(right, left.1),
            Operation::Times if right.0.is_empty() => times(left, right.1),
            _ => return tree.span.unsupported(OTHER),
        })?;
    }
    Ok(left)
}

fn plus((mut terms, constant): Affine, other: Affine) -> Result<Affine, Error> {
    terms.extend(other.0);
    Ok((terms, constant.checked_add(other.1).ok_or_else(too_large)?))
}

fn times((mut terms, constant): Affine, factor: i64) -> Result<Affine, Error> {
    for (_, weight) in &mut terms {
        *weight = weight.checked_mul(factor).ok_or_else(too_large)?;
    }
    Ok((terms, constant.checked_mul(factor).ok_or_else(too_large)?))
}
