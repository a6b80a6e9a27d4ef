//! Packed markings keep their tokens and their numbers, however wide and many they become.

use mucert_inputs::Net;
use mucert_nets::{Listing, Markings, StateId, TransitionId};
use std::collections::HashMap;

/// Transition `i` moves a token from place `i` to the next one, which gets `gain` for it.
fn line(places: usize, tokens: i64, gain: i64) -> Net {
    let marking = format!("<initialMarking><text>{tokens}</text></initialMarking>");
    let mut text = format!("<place id='p0'>{marking}</place>");
    for (from, to) in (0..places).zip(1..places) {
        text += &format!(
            "<place id='p{to}'/><transition id='t{from}'/><arc source='p{from}' target='t{from}'/>
            <arc source='t{from}' target='p{to}'><inscription><text>{gain}</text></inscription></arc>"
        );
    }
    Net::read("net", format!("<pnml><net>{text}</net></pnml>").as_bytes()).unwrap()
}

#[test]
fn markings_of_several_words_agree_with_plain_vectors() {
    let net = line(70, 1, 3);
    let (mut markings, mut enabled) = (Markings::new(&net).unwrap(), Vec::new());
    let (mut state, mut plain) = (StateId(0), net.initial());
    let mut numbers = HashMap::from([(plain.clone(), state)]);
    for step in 0..3000 {
        markings.enabled(state, &mut enabled);
        let marked = (0..69).filter(|&place| plain[place as usize] > 0);
        assert_eq!(enabled, Vec::from_iter(marked.map(TransitionId)));
        let transition = enabled[enabled.len() - 1 - step % 2 % enabled.len()];
        plain[transition.0 as usize] -= 1;
        plain[transition.0 as usize + 1] += 3;
        state = markings.fire(state, transition).unwrap();
        assert_eq!(markings.get(state), plain);
        numbers.insert(plain.clone(), state);
    }
    plain[40] = i64::MAX;
    numbers.insert(plain.clone(), markings.add(&plain).unwrap());
    for (plain, &state) in &numbers {
        assert_eq!(
            (markings.add(plain).unwrap(), &markings.get(state)),
            (state, plain)
        );
    }
    assert_eq!(markings.count(), numbers.len());
    assert!((8 * 70..16 * 70).contains(&(markings.bytes() / markings.count())));
}

/// Among so many, about five pairs have the same hash.
#[test]
fn scattered_markings_are_kept_apart() {
    let net = line(2, 1, 1);
    let mut markings = Markings::new(&net).unwrap();
    for count in 1..200_000_i64 {
        let added = markings.add(&[count.pow(3), count * count % 65_521]);
        assert_eq!(added.unwrap(), StateId(count as u32));
    }
}

#[test]
fn a_listing_has_each_marking_once() {
    let net = line(70, 2, 1);
    let mut listing = Listing::new(&net).unwrap();
    assert!(listing.advance(usize::MAX).unwrap());
    // There are C(71, 2) ways to spread the tokens, and 70 of them mark a given place.
    assert_eq!((listing.states(), listing.transitions()), (2485, 69 * 70));
    let least = 8 * listing.transitions() + 44 * listing.states();
    assert!((least..least + 16 * listing.states()).contains(&listing.bytes()));
}
