//! Vectors for claims about nets. Wherever it can, a rejected one makes a false claim, with lemmas
//! and choices that break only the condition that it is named after.

mod arenas;
mod claims;
mod envelopes;
mod invariants;
mod limits;
mod net;
mod plays;
mod ranks;
mod witness;

use super::{Vector, vector};
use crate::support::Forgery;
use mucert_check::{Certificate, Checker, Failure};
use net::Net;
use witness::Witness;

const BUFFER: Net = Net("free=3 items; put: free > items; take: items > free");
/// It is unbounded.
const SOURCE: Net = Net("jobs; submit: > jobs; serve: jobs >");
const DRAIN: Net = Net("jobs=1000000000000; serve: jobs >");
/// Nothing is enabled.
const DEAD: Net = Net("jobs spare=1; serve: jobs >");
/// `leak` never fires, as `x <= y`.
const GUARDED: Net = Net("x y z; both: > x y; leak: x !y > z");
const CAPPED: Net = Net("x y=0/2; both: > x y");
const FLUSH: Net = Net("x=7 y; fill: > 2*x; flush: ~x > y; look: ?x >");

/// A name, the verdict or the reason to reject, and the witness.
type Case = (&'static str, &'static str, Witness);

fn all() -> Vec<Vector> {
    let cases = [
        plays::single_markings(),
        plays::runs(),
        plays::paths(),
        invariants::invariants(),
        invariants::sums(),
        claims::moves(),
        claims::covers(),
        claims::proofs(),
        ranks::ranks(),
    ];
    let of_case = |(name, outcome, own): Case| vector(name, outcome, own.forgery());
    let cases = cases.into_iter().flatten().map(of_case);
    cases.chain(envelopes::envelopes()).collect()
}

pub fn accepted() -> Vec<Vector> {
    all().into_iter().filter(Vector::is_accepted).collect()
}

pub fn rejected() -> Vec<Vector> {
    all().into_iter().filter(|own| !own.is_accepted()).collect()
}

/// Whether the claim holds, by the library.
fn check(certificate: &[u8], pnml: &[u8]) -> Result<bool, Failure> {
    let net = mucert_inputs::Net::read("net", pnml).unwrap();
    let certified = Checker::new().net(&Certificate::decode(certificate)?, &net, None)?;
    Ok(certified.holds().unwrap())
}

fn check_forgery(forgery: Forgery) -> Result<bool, Failure> {
    check(&forgery.bytes(), forgery.input.as_bytes())
}

#[test]
fn the_library_gives_each_vector_its_outcome() {
    let mut wrong = Vec::new();
    for vector in all() {
        if vector.arguments == "claim.cert net.pnml" {
            let result = check(&vector.files[0].1, &vector.files[1].1);
            let outcome = match &result {
                Ok(holds) => ["fails", "holds"][usize::from(*holds)].to_owned(),
                Err(Failure::Rejected(reason, _)) => format!("{reason:?}"),
                Err(error) => error.to_string(),
            };
            wrong.extend((outcome != vector.outcome).then_some((vector.name, result)));
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}
