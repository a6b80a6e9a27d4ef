//! What a certificate says about regions, and how that is read from its bits.

use crate::constraint::narrow;
use crate::{Arena, Constraint, Form, NodeId};
use mucert_format::{Bits, Failure, Reason};
use mucert_nets::PlaceId;
use mucert_text::limits;
use std::sync::Arc;

/// The part of a witness that is about sets of markings. Nothing in it is checked yet.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Lemmas {
    /// Each may rest on those before it.
    pub invariants: Vec<Invariant>,
    /// These may rest on each other.
    pub claims: Vec<Claim>,
    /// They are applied in this order.
    pub ranks: Vec<Rank>,
}

/// A constraint holds in every reachable marking.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Invariant {
    /// The constraint.
    pub constraint: Constraint,
    /// The rules which show that no transition breaks it.
    pub proof: Vec<Rule>,
}

/// The winner wins a node from every reachable marking in a region.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Claim {
    /// The node.
    pub node: NodeId,
    /// The constraints that make up the region.
    pub region: Vec<Constraint>,
    /// A rule for each goal, depth first.
    pub proof: Vec<Rule>,
}

/// A natural number that runs out on the cycles up to some priority.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rank {
    /// The priority.
    pub priority: u32,
    /// The number, which has only positive coefficients.
    pub form: Form,
}

/// How to go on from a [goal](crate::Goal).
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Rule {
    /// The region is empty, because this sum of multiples of constraints is absurd within its box.
    Sum(Arc<[(Premise, u32)]>),
    /// First the markings in which a constraint holds, and then the others.
    Split(Constraint),
    /// The play goes on in the claim with this index.
    Cover(usize),
    /// At a test or a node of the loser's: all that can happen there.
    Follow,
    /// At a node of the winner's: the operand, or the transition of the net, with this index.
    Choose(usize),
    /// At a choice of the winner's: the step with this index if it can be taken, and else an operand at
    /// which the loser needs one of the same transitions.
    StepOrStop(usize),
}

/// A constraint that holds in the region of a goal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Premise {
    /// The invariant with this index.
    Invariant(usize),
    /// One of the [sums](crate::Region::sums) of the region.
    Own(usize),
}

/// A number below 2⁶³ − 1, written as its successor in Elias's gamma code.
pub fn number(bits: &mut Bits) -> Result<i64, Failure> {
    let mut width = 0;
    while !bits.flag()? {
        width += 1;
        if width == 63 {
            return Err(Reason::NoSuchMove.because("a number has more than 63 bits"));
        }
    }
    let mut number = (1 << width) - 1;
    for place in 0..width {
        number += i64::from(bits.flag()?) << place;
    }
    Ok(number)
}

/// The same, for a smaller type.
fn small<T: TryFrom<i64>>(bits: &mut Bits) -> Result<T, Failure> {
    T::try_from(number(bits)?).map_err(|_| Reason::NoSuchMove.because("a number is too large"))
}

/// A sign, and then a number n that stands for n or for −n − 1.
fn signed(bits: &mut Bits) -> Result<i64, Failure> {
    let (is_negative, number) = (bits.flag()?, number(bits)?);
    Ok(if is_negative { !number } else { number })
}

/// A length, and so many things. Each takes at least a bit, so a false length costs nothing.
pub(crate) fn list<T>(
    bits: &mut Bits,
    mut read: impl FnMut(&mut Bits) -> Result<T, Failure>,
) -> Result<Vec<T>, Failure> {
    let mut all = Vec::new();
    for _ in 0..number(bits)? {
        limits::push(&mut all, read(bits)?)?;
    }
    Ok(all)
}

impl Lemmas {
    /// Reads them off the front of the winner's bits.
    pub fn read(bits: &mut Bits, arena: &Arena) -> Result<Self, Failure> {
        let places = arena.net().places().len();
        let invariant = |bits: &mut Bits| {
            let (constraint, proof) = (constraint(bits, places)?, proof(bits, places)?);
            Ok(Invariant { constraint, proof })
        };
        let claim = |bits: &mut Bits| {
            Ok(Claim {
                node: NodeId(bits.index(arena.nodes().len(), "node")? as u32),
                region: list(bits, |bits| constraint(bits, places))?,
                proof: proof(bits, places)?,
            })
        };
        let rank = |bits: &mut Bits| {
            let (priority, form) = (small::<i32>(bits)? as u32, form(bits, places)?);
            Ok(Rank { priority, form })
        };
        Ok(Lemmas {
            invariants: list(bits, invariant)?,
            claims: list(bits, claim)?,
            ranks: list(bits, rank)?,
        })
    }
}

/// Each term has the number of places that it skips, a sign, and the size of its coefficient less 1.
fn form(bits: &mut Bits, places: usize) -> Result<Form, Failure> {
    let mut next = 0_i128;
    let terms = list(bits, |bits| {
        next += i128::from(number(bits)?) + 1;
        if next > places as i128 {
            return Err(Reason::NoSuchMove.because("a constraint runs past the last place"));
        }
        let weight = signed(bits)?;
        Ok((PlaceId(next as u32 - 1), weight + i64::from(weight >= 0)))
    })?;
    Ok(Form::new(terms)?)
}

fn constraint(bits: &mut Bits, places: usize) -> Result<Constraint, Failure> {
    let (form, bound) = (form(bits, places)?, narrow(signed(bits)?.into())?);
    Ok(Constraint { form, bound })
}

fn proof(bits: &mut Bits, places: usize) -> Result<Vec<Rule>, Failure> {
    let premise = |bits: &mut Bits| {
        let premise = [Premise::Invariant, Premise::Own][bits.choice(2)?];
        Ok((premise(small(bits)?), small(bits)?))
    };
    let mut last = Rule::Follow;
    list(bits, |bits| {
        // One bit says that the rule is the same as the last one.
        if !bits.flag()? {
            last = match bits.index(6, "rule")? {
                0 => Rule::Sum(list(bits, premise)?.into()),
                1 => Rule::Split(constraint(bits, places)?),
                2 => Rule::Cover(small(bits)?),
                3 => Rule::Follow,
                4 => Rule::Choose(small(bits)?),
                _ => Rule::StepOrStop(small(bits)?),
            };
        }
        Ok(last.clone())
    })
}
