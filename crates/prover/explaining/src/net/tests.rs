//! Random witnesses are replayed, and what is told of them is compared with the listed states.

use super::*;
use crate::Opening;
use crate::findings::Finding;
use fastrand::Rng;
use mucert_importing::Format;
use mucert_nets::{Link, Place, PlaceId, Transition};
use mucert_proving::Prover;
use mucert_solving::Engine;
use serde_json::Value;
use std::collections::HashMap;

const PLACES: u32 = 4;
const TRANSITIONS: usize = 5;

/// Each transition moves a token, so the net is bounded.
fn random_net(dice: &mut Rng) -> Net {
    let place = |index| Place {
        id: format!("p{index}"),
        name: None,
        tokens: [0, 1, 2, if index == 0 { 24 } else { 0 }][dice.usize(..4)],
    };
    let places = (0..PLACES).map(place).collect();
    let transition = |index| {
        let from = dice.u32(..PLACES);
        let to = (from + dice.u32(1..PLACES)) % PLACES;
        let link = |place, least, change, most| Link {
            place: PlaceId(place),
            least,
            most,
            resets: false,
            change,
        };
        let most = (dice.u8(..4) == 0).then(|| dice.i64(0..3));
        let mut links = vec![link(from, 1, -1, None), link(to, 0, 1, most)];
        links.sort_by_key(|link| link.place);
        Transition {
            id: format!("t{index}"),
            links,
            ..Transition::default()
        }
    };
    Net::new(places, (0..TRANSITIONS).map(transition).collect())
}

fn random_formula(dice: &mut Rng, depth: usize, on_path: bool) -> String {
    let shapes: &[&str] = match (depth, on_path) {
        (0, false) => &[
            "val(P <= N)",
            "val(P + P > N)",
            "val(P == N)",
            "<T>true",
            "[true]false",
        ],
        (0, true) => &[
            "val(P <= N)",
            "val(P > N)",
            "<T>true",
            "T",
            "{!T}",
            "{false}",
            "WF{T}",
        ],
        (_, false) => &[
            "AG $",
            "EF $",
            "AF $",
            "EG $",
            "E[$ U $]",
            "!$",
            "$ && $",
            "$ || $",
            "$ <-> $",
            "<T>$",
            "[T*]$",
            "mu Z. $ || <!T>Z",
            "A[(#)]",
            "A[F #]",
            "E[G #]",
            "A[G #]",
        ],
        (_, true) => &[
            "G #", "F #", "X #", "# U #", "# W #", "# => #", "# && #", "!#", "$",
        ],
    };
    let shape = shapes[dice.usize(..shapes.len())];

    let mut text = String::from("(");
    for piece in shape.chars() {
        text += &match piece {
            'P' => format!("p{}", dice.u32(..PLACES)),
            'T' => format!("t{}", dice.usize(..TRANSITIONS)),
            'N' => [0, 1, 2, 20][dice.usize(..4)].to_string(),
            '$' | '#' => random_formula(dice, depth - 1, piece == '#'),
            other => other.to_string(),
        };
    }
    text + ")"
}

fn parse(text: &str) -> Option<Property> {
    Property::parse(&Source::new("test", text), None).ok()
}

/// Fires the steps of the JSON, and gives the marking of each state on that path by its number.
fn fire(net: &Net, json: &Value) -> HashMap<u64, Vec<i64>> {
    let (mut markings, mut state) = (HashMap::from([(1, net.initial())]), 1);
    let steps = json["steps"].as_array().unwrap();
    for step in steps {
        assert_eq!(step["from"], state);
        let mut marking = markings[&state].clone();
        let transition = net
            .transitions()
            .iter()
            .find(|own| step["label"] == *own.id)
            .unwrap();
        for link in &transition.links {
            let tokens = &mut marking[link.place.0 as usize];
            assert!(link.allows(*tokens));
            *tokens += link.change;
        }
        state = step["to"].as_u64().unwrap();
        assert_eq!(*markings.entry(state).or_insert(marking.clone()), marking);
    }
    if let Some(start) = json["loop_start"].as_u64() {
        assert_eq!(steps[start as usize]["from"], state);
    }
    markings
}

/// Decides each sentence of the form "In state 3, `p` is true" anew. Returns how many there are.
fn confirm(net: &Net, markings: &HashMap<u64, Vec<i64>>, finding: &Finding) -> usize {
    let below = finding
        .because
        .iter()
        .map(|own| confirm(net, markings, own))
        .sum();
    let decided = || {
        let number = finding
            .when
            .strip_prefix("In state ")?
            .split([',', ' '])
            .next()?;
        let marking = markings.get(&number.parse().ok()?)?;
        let text = finding.claim.strip_prefix('`')?.split_once("` is ")?.0;
        let property = parse(text).filter(|property| property.formula() == text)?;
        let place = |(own, &tokens): (&Place, _)| Place {
            tokens,
            ..own.clone()
        };
        let moved = Net::new(
            net.places().iter().zip(marking).map(place).collect(),
            net.transitions().to_vec(),
        );
        // A part with a fixpoint variable, or a bare action, has no value of its own.
        let is_closed = !text.contains('Z') && !text.starts_with('t');
        is_closed.then(|| {
            Prover::new()
                .engine(Engine::Listed)
                .holds_in_net(&moved, &property)
                .ok()
        })?
    };
    let Some(holds) = decided() else {
        return below;
    };
    assert_eq!(
        Some(holds),
        finding.value,
        "{} {}",
        finding.when,
        finding.claim
    );
    below + 1
}

#[test]
fn what_is_told_of_a_random_witness_is_true() {
    let (mut dice, mut seen) = (Rng::with_seed(27), HashMap::<&str, usize>::new());
    let rounds = std::env::var("MUCERT_RANDOM").map_or(1, |rounds| rounds.parse().unwrap());
    for case in 0..90 * rounds {
        let (net, text) = (
            random_net(&mut dice),
            random_formula(&mut dice, 2 + case % 2, false),
        );
        let engine = [Engine::Local, Engine::Local, Engine::Regions][case % 3];
        let prover = Prover::new().engine(engine).max_work(20_000_000);
        let Some((property, proof)) =
            parse(&text).and_then(|own| Some((own.clone(), prover.prove_net(&net, &own).ok()?)))
        else {
            continue;
        };
        let certificate = Certificate::decode(proof.certificate()).unwrap();
        let arena = Arena::new(&net, &Source::new("test", certificate.formula)).unwrap();
        let winner = strategy::winner_from(&certificate, StateId(0)).unwrap();
        let mut bits = certificate.choices[winner as usize].clone();
        let lemmas = Lemmas::read(&mut bits, &arena).unwrap();
        let extent = [Extent::Brief, Extent::Whole][case / 6 % 2];
        let told =
            Explanation::replayed(&arena, (&property, winner), (&lemmas, bits), extent).unwrap();
        let said = told.text();
        println!("case {case}: {}\n{said}", property.formula());

        let markings = fire(&net, &serde_json::to_value(told.json()).unwrap());
        *seen.entry("sentence").or_default() += told
            .findings()
            .map_or(0, |own| confirm(&net, &markings, &own));
        for mark in ["×", "a lasso", "branching", "Region 1", "At step"] {
            *seen.entry(mark).or_default() += usize::from(said.contains(mark));
        }
        if extent == Extent::Whole {
            // It refuses a model on which the property has another verdict.
            told.submodel(Format::Fsm).unwrap()(&mut Vec::new()).unwrap();
            told.write_dot(&Opening::default(), &mut Vec::new())
                .unwrap();
        }
    }
    assert!(seen.values().all(|&count| count > 0), "{seen:?}");
}
