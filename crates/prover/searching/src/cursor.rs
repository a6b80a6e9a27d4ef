//! One marking that moves through the net, and always knows its enabled transitions.

use mucert_format::Failure;
use mucert_graphs::Adjacency;
use mucert_nets::{Link, Net, PlaceId, TransitionId};

/// Walks keep below so many tokens in a place, so that no sum of theirs overflows.
const MOST_TOKENS: i64 = 1 << 60;

/// A transition, and how often it fires in a row.
pub(crate) type Firing = (TransitionId, i64);

/// A transition needs at least `threshold` tokens in a place or, if `is_upper`, fewer.
#[derive(Clone, Copy, Default)]
pub(crate) struct Guard {
    pub threshold: i64,
    pub transition: u32,
    pub is_upper: bool,
}

/// What a transition does to a place that it changes.
#[derive(Clone, Copy, Default)]
pub(crate) struct Effect {
    pub change: i64,
    pub place: u32,
    pub resets: bool,
}

/// Scatters the bits of a number. The result is the same in each run.
#[inline]
pub(crate) fn scatter(number: u64) -> u64 {
    let mixed = (number ^ number >> 31)
        .wrapping_add(1)
        .wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let mixed = (mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    mixed ^ mixed >> 32
}

/// What so many tokens in a place add to the hash of a marking. The hash is linear, so that of a
/// successor is known without a step.
#[inline]
pub(crate) fn hash_of(place: u32, tokens: i64) -> u64 {
    (scatter(place.into()) | 1).wrapping_mul(tokens as u64)
}

pub(crate) struct Cursor<'a> {
    net: &'a Net,
    /// For each place, by ascending threshold.
    guards: Adjacency<Guard>,
    /// For each transition, those that take tokens first.
    effects: Adjacency<Effect>,
    /// For each transition, what it adds to the hash, unless it resets a place.
    shifts: Vec<Option<u64>>,
    tokens: Vec<i64>,
    hash: u64,
    /// For each transition, its guards that fail.
    lacking: Vec<u32>,
    enabled: Vec<TransitionId>,
    /// For each enabled transition, its index in `enabled`, and when it was last enabled or fired.
    slots: Vec<u32>,
    since: Vec<u32>,
    clock: u32,
    is_place_watched: Vec<bool>,
    is_transition_watched: Vec<bool>,
    epoch: u64,
    has_overflowed: bool,
    effort: u64,
}

impl<'a> Cursor<'a> {
    /// Starts with no tokens at all.
    pub fn new(net: &'a Net) -> Result<Self, Failure> {
        let (places, transitions) = (net.places().len(), net.transitions().len());
        let (mut effects, mut shifts) = (Adjacency::with_room(transitions, 0)?, Vec::new());
        let (mut guards, mut lacking) = (Vec::new(), vec![0; transitions]);
        for (own, transition) in net.transitions().iter().zip(0..) {
            let start = effects.entries().len();
            for &Link {
                place,
                least,
                most,
                resets,
                change,
            } in &own.links
            {
                let lower = (least > 0).then_some((least, false));
                let upper = most.map(|most| (most.saturating_add(1), true));
                for (threshold, is_upper) in lower.into_iter().chain(upper) {
                    lacking[transition as usize] += u32::from((threshold > 0) != is_upper);
                    guards.push((
                        place.0 as usize,
                        Guard {
                            threshold,
                            transition,
                            is_upper,
                        },
                    ));
                }
                if resets || change != 0 {
                    effects.entries_mut().push(Effect {
                        change,
                        place: place.0,
                        resets,
                    });
                }
            }
            let own = &mut effects.entries_mut()[start..];
            own.sort_unstable_by_key(|effect| (effect.change, effect.place));
            shifts.push(own.iter().try_fold(0, |sum: u64, effect| {
                (!effect.resets).then(|| sum.wrapping_add(hash_of(effect.place, effect.change)))
            }));
            effects.end_list()?;
        }
        guards.sort_by_key(|(_, guard)| guard.threshold);
        let mut cursor = Cursor {
            net,
            effort: 25 * (guards.len() + effects.entries().len() + places) as u64,
            guards: Adjacency::grouped(
                places,
                guards.iter().map(|pair| pair.0),
                guards.iter().copied(),
            )?,
            effects,
            shifts,
            tokens: vec![0; places],
            hash: 0,
            lacking,
            enabled: Vec::new(),
            slots: vec![0; transitions],
            since: vec![0; transitions],
            clock: 0,
            is_place_watched: vec![false; places],
            is_transition_watched: vec![false; transitions],
            epoch: 1,
            has_overflowed: false,
        };
        for transition in 0..transitions {
            if cursor.lacking[transition] == 0 {
                cursor.slots[transition] = cursor.enabled.len() as u32;
                cursor.enabled.push(TransitionId(transition as u32));
            }
        }
        Ok(cursor)
    }

    pub fn net(&self) -> &'a Net {
        self.net
    }

    #[inline]
    pub fn guards(&self, place: u32) -> &[Guard] {
        self.guards.of(place)
    }

    #[inline]
    pub fn effects(&self, transition: TransitionId) -> &[Effect] {
        self.effects.of(transition.0)
    }

    #[inline]
    pub fn marking(&self) -> &[i64] {
        &self.tokens
    }

    #[inline]
    pub fn tokens(&self, place: PlaceId) -> i64 {
        self.tokens[place.0 as usize]
    }

    /// In no order.
    #[inline]
    pub fn enabled(&self) -> &[TransitionId] {
        &self.enabled
    }

    #[inline]
    pub fn is_enabled(&self, transition: TransitionId) -> bool {
        self.lacking[transition.0 as usize] == 0
    }

    /// For each transition, the number of its guards that fail.
    pub fn lacking(&self) -> &[u32] {
        &self.lacking
    }

    /// The steps since a transition became enabled or fired.
    #[inline]
    pub fn age(&self, transition: TransitionId) -> u32 {
        self.clock.wrapping_sub(self.since[transition.0 as usize])
    }

    /// Changes with the tokens in a watched place, with the enabling of a watched transition, and
    /// when a deadlock is entered or left.
    #[inline]
    pub fn epoch(&self) -> u64 {
        self.epoch
    }

    pub fn watch(&mut self, places: impl Iterator<Item = PlaceId>, transitions: &[TransitionId]) {
        places.for_each(|place| self.is_place_watched[place.0 as usize] = true);
        (transitions.iter()).for_each(|id| self.is_transition_watched[id.0 as usize] = true);
        self.epoch += 1;
    }

    /// Whether a place has had too many tokens. Only [`Self::load`] makes the cursor right again.
    #[inline]
    pub fn has_overflowed(&self) -> bool {
        self.has_overflowed
    }

    /// The work since the last call.
    #[inline]
    pub fn take_effort(&mut self) -> u64 {
        std::mem::take(&mut self.effort)
    }

    #[inline]
    pub fn hash(&self) -> u64 {
        self.hash
    }

    #[inline]
    pub fn hash_after(&self, (transition, times): Firing) -> u64 {
        let shift = self.shifts[transition.0 as usize].unwrap_or_else(|| {
            self.effects(transition).iter().fold(0, |sum: u64, effect| {
                let lost = self.tokens[effect.place as usize] * i64::from(effect.resets);
                sum.wrapping_add(hash_of(effect.place, effect.change - lost))
            })
        });
        self.hash.wrapping_add(shift.wrapping_mul(times as u64))
    }

    /// How often an enabled transition can fire in a row, if there is a bound.
    pub fn most_times(&self, transition: TransitionId) -> Option<i64> {
        let links = self.net.transition(transition).links.iter();
        let bound = |link: &Link| match (link.change, self.tokens(link.place)) {
            _ if link.resets => Some(1),
            (0, _) => None,
            (..0, tokens) => Some((tokens - link.least) / -link.change + 1),
            (_, tokens) => Some(((link.most? - tokens) / link.change).saturating_add(1)),
        };
        links.filter_map(bound).min()
    }

    pub fn load(&mut self, marking: &[i64]) {
        self.has_overflowed = false;
        self.effort += marking.len() as u64;
        self.epoch += 1;
        for (place, &tokens) in (0..).zip(marking) {
            if tokens != self.tokens[place as usize] {
                self.set(place, tokens);
            }
        }
    }

    /// The tokens that a reset takes are pushed on `lost`.
    #[inline]
    pub fn fire(&mut self, (transition, times): Firing, lost: &mut Vec<i64>) {
        self.clock = self.clock.wrapping_add(1);
        self.since[transition.0 as usize] = self.clock;
        for index in self.effects.places(transition.0) {
            let effect = self.effects.entries()[index];
            let mut kept = self.tokens[effect.place as usize];
            if effect.resets {
                lost.push(std::mem::take(&mut kept));
            }
            self.set(
                effect.place,
                kept.saturating_add(effect.change.saturating_mul(times)),
            );
        }
        self.epoch += u64::from(self.enabled.is_empty());
    }

    /// Takes back the last firing.
    #[inline]
    pub fn undo(&mut self, (transition, times): Firing, lost: &mut Vec<i64>) {
        self.epoch += u64::from(self.enabled.is_empty());
        for index in self.effects.places(transition.0).rev() {
            let Effect {
                change,
                place,
                resets,
            } = self.effects.entries()[index];
            let before = self.tokens[place as usize].saturating_sub(change.saturating_mul(times));
            self.set(
                place,
                resets.then(|| lost.pop()).flatten().unwrap_or(before),
            );
        }
    }

    #[inline]
    fn set(&mut self, place: u32, tokens: i64) {
        let old = std::mem::replace(&mut self.tokens[place as usize], tokens);
        self.hash = self
            .hash
            .wrapping_add(hash_of(place, tokens.wrapping_sub(old)));
        self.epoch += u64::from(self.is_place_watched[place as usize]);
        self.has_overflowed |= tokens > MOST_TOKENS;
        self.effort += 8;
        let (low, high, guards) = (old.min(tokens), old.max(tokens), self.guards.of(place));
        if guards.last().is_none_or(|guard| guard.threshold <= low) {
            return;
        }
        self.effort += 2 * guards.len() as u64;
        for guard in guards.iter().skip_while(|guard| guard.threshold <= low) {
            if guard.threshold > high {
                break;
            }
            let index = guard.transition as usize;
            if (tokens > old) != guard.is_upper {
                self.lacking[index] -= 1;
                if self.lacking[index] > 0 {
                    continue;
                }
                (self.slots[index], self.since[index]) = (self.enabled.len() as u32, self.clock);
                self.enabled.push(TransitionId(guard.transition));
            } else {
                self.lacking[index] += 1;
                if self.lacking[index] > 1 {
                    continue;
                }
                let slot = self.slots[index];
                self.slots[self.enabled[self.enabled.len() - 1].0 as usize] = slot;
                self.enabled.swap_remove(slot as usize);
            }
            self.epoch += u64::from(self.is_transition_watched[index]);
            self.effort += 7;
        }
    }
}
