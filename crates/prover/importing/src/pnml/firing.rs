//! The firing rule, on packed markings. All numbers here are shifted to their fields.

use super::markings::{Field, Markings};
use super::net;
use mucert_nets::{Link, Net};

/// Holds if the field is from `least` to `least + span`.
struct Test {
    word: usize,
    mask: u64,
    least: u64,
    span: u64,
}

struct Effect {
    word: usize,
    /// The bits of the word that a reset leaves.
    kept: u64,
    /// A loss is a wrapping addition.
    added: u64,
    /// The result fits if the field has at most `room`.
    mask: u64,
    room: u64,
    place: usize,
}

/// The transitions of a net, for one way of packing its markings.
pub(super) struct Rules {
    tests: Vec<Vec<Test>>,
    effects: Vec<Vec<Effect>>,
    /// Each transition is listed under one place from which it needs a token, so that a marking
    /// costs nothing for most of those that it does not enable.
    by_place: Vec<Vec<u32>>,
    /// Those that need no token.
    unlisted: Vec<u32>,
    /// For each bit of a marking, its place and the other bits of that word outside its field.
    owners: Vec<[(usize, u64); 64]>,
}

impl Rules {
    pub fn new(net: &Net, markings: &Markings) -> Self {
        let fields = markings.fields();
        let mut rules = Rules {
            tests: Vec::new(),
            effects: Vec::new(),
            by_place: vec![Vec::new(); fields.len()],
            unlisted: Vec::new(),
            owners: vec![[(0, 0); 64]; markings.length()],
        };
        for (place, field) in fields.iter().enumerate() {
            let bits = &mut rules.owners[field.word][field.shift as usize..];
            bits[..field.width as usize].fill((place, !field.mask()));
        }
        let mut users = vec![0usize; fields.len()];
        (net.transitions().iter().flat_map(net::inputs)).for_each(|place| users[place] += 1);
        for (transition, index) in net.transitions().iter().zip(0..) {
            let links = || {
                transition
                    .links
                    .iter()
                    .map(|link| (link, fields[net::place(link)]))
            };
            let tested = links().filter(|(link, _)| link.least > 0 || link.most.is_some());
            let tests: Option<Vec<Test>> = tested.map(test).collect();
            let rarest = net::inputs(transition)
                .min_by_key(|&place| (net.places()[place].tokens > 0, users[place]));
            match (&tests, rarest) {
                (None, _) => {}
                (Some(_), Some(place)) => rules.by_place[place].push(index),
                (Some(_), None) => rules.unlisted.push(index),
            }
            rules.tests.push(tests.unwrap_or_default());
            let changed = links().filter(|(link, _)| link.resets || link.change != 0);
            rules.effects.push(changed.map(effect).collect());
        }
        rules
    }

    /// Lists the transitions that a marking enables, in the order of the net.
    #[inline]
    pub fn enabled(&self, marking: &[u64], enabled: &mut Vec<u32>) {
        enabled.clear();
        let mut consider = |transitions: &[u32]| {
            let passes = |test: &Test| {
                (marking[test.word] & test.mask).wrapping_sub(test.least) <= test.span
            };
            for &transition in transitions {
                if self.tests[transition as usize].iter().all(passes) {
                    enabled.push(transition);
                }
            }
        };
        consider(&self.unlisted);
        for (&word, owners) in marking.iter().zip(&self.owners) {
            let mut rest = word;
            while rest != 0 {
                let (place, others) = owners[rest.trailing_zeros() as usize];
                consider(&self.by_place[place]);
                rest &= others;
            }
        }
        enabled.sort_unstable();
    }

    /// Fires an enabled transition, or gives a place whose field is too narrow for the result.
    #[inline]
    pub fn fire(&self, transition: u32, marking: &mut [u64]) -> Result<(), usize> {
        for effect in &self.effects[transition as usize] {
            let word = marking[effect.word] & effect.kept;
            if word & effect.mask > effect.room {
                return Err(effect.place);
            }
            marking[effect.word] = word.wrapping_add(effect.added);
        }
        Ok(())
    }
}

/// `None` if nothing that the field can hold would pass.
fn test((link, field): (&Link, Field)) -> Option<Test> {
    let (least, most) = (link.least as u64, link.most.unwrap_or(i64::MAX) as u64);
    let span = most.min(field.most()).checked_sub(least)?;
    Some(Test {
        word: field.word,
        mask: field.mask(),
        least: least << field.shift,
        span: span << field.shift,
    })
}

fn effect((link, field): (&Link, Field)) -> Effect {
    Effect {
        word: field.word,
        kept: if link.resets { !field.mask() } else { !0 },
        added: (link.change as u64) << field.shift,
        mask: field.mask(),
        room: (field.most() - link.change.max(0) as u64) << field.shift,
        place: net::place(link),
    }
}
