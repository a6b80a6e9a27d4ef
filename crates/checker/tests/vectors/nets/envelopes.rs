//! The fields around a witness, and the certificates for which the checker lists the markings.

use super::net::Net;
use super::witness::holds;
use super::{BUFFER, Vector, vector};
use crate::support::{Forgery, bits, digest};

const FORMULA: &str = "AG(val(items <= 3))";
/// The reachable markings of `BUFFER`.
const LISTED: &str = "free(4) Nat \"0\" \"1\" \"2\" \"3\"\nitems(4) Nat \"0\" \"1\" \"2\" \"3\"\n\
    ---\n3 0\n2 1\n1 2\n0 3\n---\n\
    1 2 \"put\"\n2 3 \"put\"\n2 1 \"take\"\n3 4 \"put\"\n3 2 \"take\"\n4 3 \"take\"\n";

#[rustfmt::skip]
pub fn envelopes() -> Vec<Vector> {
    let local = |formula| holds(BUFFER, formula).plays(4, "").forgery();
    let altered = |change: fn(&mut Forgery)| local(FORMULA).with(change);
    let listed = |formula| local(formula).with(|own| (own.kind, own.bits[1]) = (0, bits("")));
    let other = || Net("free=2 items; put: free > items; take: items > free").pnml();
    let earlier = || listed(FORMULA).with(|own| own.digest = digest(LISTED));
    let square = "AG(val(items * items <= 9))";
    vec![
        vector("net-own-formula", "holds", local(FORMULA)).file("formula.mcf", "AG val(items<=3)\n"),
        vector("net-other-formula", "OtherProperty", local(FORMULA)).file("formula.mcf", "AG val(items<=2)\n"),
        vector("net-other-net", "OtherModel", local(FORMULA).with(|own| own.input = other())),
        vector("net-given-as-a-model", "OtherModel", altered(|own| own.input = LISTED.into())),
        vector("net-without-a-winner", "WrongWinners", altered(|own| own.bits[0] = bits(""))),
        vector("net-two-winners", "WrongWinners", altered(|own| own.bits[0] = bits("00"))),
        vector("net-bits-of-the-loser", "ChoicesLeftOver", altered(|own| own.bits[2] = bits("0"))),
        vector("net-without-bits", "ChoiceMissing", altered(|own| own.bits[1] = bits(""))),
        vector("net-with-declarations", "BadProperty", altered(|own| own.declarations = "sort D = struct d;".into())),
        vector("net-with-a-quantifier", "BadProperty", local("forall b: Bool. val(b || items <= 3)")),
        vector("net-test-not-linear", "BadProperty", local(square)),
        vector("net-kind-129", "NewerFormat", altered(|own| own.kind = 129)),
        vector("net-listed", "holds", listed(square)),
        vector("net-listed-is-false", "Stuck", listed("AG(val(items * items <= 8))")),
        vector("net-listed-other-net", "OtherModel", listed(FORMULA).with(|own| own.input = other())),
        vector("net-listed-as-a-model", "holds", earlier()),
        vector("net-listed-as-another-model", "OtherModel", earlier().with(|own| own.input = other())),
    ]
}
