//! The bits of a witness about a net: what is accepted is true of the listed markings.
//!
//! An input is a formula, `;`, and a byte for each bit, so that a mutation can insert one bit. The
//! first bit names the winner. Each input is tried on several nets that are nearly the same.
#![no_main]

use mucert::Prover;
use mucert::inputs::formula::Property;
use mucert::inputs::{Net, Player, Source};
use mucert_format::{Envelope, Failure, MAGIC};
use mucert_nets::{Listing, Markings, StateId};
use mucert_regions::{Arena, Lemmas, check};
use sha2::{Digest, Sha256};
use std::collections::HashMap;
use std::sync::LazyLock;

/// Texts in the first net, and what the others have in their place. All are bounded.
const VARIANTS: [(&str, &str); 6] = [
    ("", ""),
    ("<text>3</text>", "<text>4</text>"),
    ("<text>3</text>", "<text>1</text>"),
    ("\"inhibitor\"", "\"read\""),
    ("\"reset\"", "\"normal\""),
    (
        "source=\"drop\" target=\"done\"",
        "source=\"drop\" target=\"busy\"",
    ),
];

static NETS: LazyLock<[Net; 6]> = LazyLock::new(|| {
    let text = include_str!("../seeds/witness.pnml");
    VARIANTS.map(|(old, new)| Net::read("net", text.replace(old, new).as_bytes()).unwrap())
});

/// A formula of the seeds, on one net.
struct Claim {
    arena: Arena<'static>,
    markings: Markings<'static>,
    holds: bool,
}

fn claim(net: &'static Net, formula: &str) -> Claim {
    let source = Source::new("formula", formula);
    let (model, markings, _) = Listing::new(net).unwrap().finish(formula, false).unwrap();
    let property = Property::parse(&source, None).unwrap();
    Claim {
        arena: Arena::new(net, &source).unwrap(),
        markings,
        holds: Prover::new().holds(&model, &property).unwrap(),
    }
}

static CLAIMS: LazyLock<HashMap<&[u8], [Claim; 6]>> = LazyLock::new(|| {
    let seeds = include_str!("../seeds/witnesses.txt").lines();
    let formulas = seeds.map(|seed| seed.split_once(';').unwrap().0);
    let claims = |formula| NETS.each_ref().map(|net| claim(net, formula));
    formulas.map(|own| (own.as_bytes(), claims(own))).collect()
});

/// A certificate that has these bits as Even's, and nothing else.
fn envelope(bits: &[u8]) -> Vec<u8> {
    let mut packed = vec![0; bits.len() / 8 + 1];
    for (at, byte) in bits.iter().chain(&[1]).enumerate() {
        packed[at / 8] |= (byte & 1) << (at % 8);
    }
    let mut file = [&MAGIC[..], &1_u32.to_le_bytes(), &[0; 36]].concat();
    for block in [&[][..], &[], &[1], &packed, &[1]] {
        file.extend((block.len() as u64).to_le_bytes().iter().chain(block));
    }
    file.extend(Sha256::digest(&file));
    file
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (formula, rest) = bytes.split_at(bytes.iter().take_while(|&&own| own != b';').count());
    let (Some(claims), [_, winner, bits @ ..]) = (CLAIMS.get(formula), rest.trim_ascii_end())
    else {
        return;
    };
    let (winner, file) = (Player::of((winner & 1).into()), envelope(bits));
    let [bits, _] = Envelope::decode(&file).unwrap().choices;
    for own in claims {
        let lemmas = match check(&own.arena, winner, bits.clone()) {
            Ok(lemmas) => lemmas,
            // All else has passed by then. Few mutations end at just the right bit.
            Err(Failure::Rejected(_, detail)) if detail.ends_with("choices are left over") => {
                Lemmas::read(&mut bits.clone(), &own.arena).unwrap()
            }
            Err(_) => continue,
        };
        assert_eq!(own.holds, winner == Player::Even);
        for state in (0..own.markings.count() as u32).map(StateId) {
            let tokens = |place| own.markings.tokens(state, place);
            assert!((lemmas.invariants.iter()).all(|own| own.constraint.holds(tokens)));
        }
    }
});
