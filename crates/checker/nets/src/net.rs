//! A net, reduced to what decides its steps, and the firing rule.

use crate::spelling::Spelling;
use mucert_format::Hasher;
use mucert_text::limits::Limit;
use mucert_text::{Error, ErrorKind};

/// The most tokens in a place, which is the largest number that a formula has.
const TOKENS: Limit = Limit::new("tokens in a place", i64::MAX as u64);

/// The action of a transition that no observer sees.
pub const SILENT: &str = "tau";

/// The digest of each net starts so, which tells it from that of a model.
pub const DIGEST_MARK: [u8; 4] = *b"PNML";

/// An index into [`Net::places`], and into a marking.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PlaceId(pub u32);

/// An index into [`Net::transitions`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TransitionId(pub u32);

/// A place.
#[derive(Clone, Debug, Default)]
pub struct Place {
    /// As in the file.
    pub id: String,
    /// What an editor shows.
    pub name: Option<String>,
    /// In the initial marking. Never negative.
    pub tokens: i64,
}

/// A transition.
#[derive(Clone, Debug, Default)]
pub struct Transition {
    /// As in the file. The choices of one transition of an editor all have its id.
    pub id: String,
    /// What an editor shows.
    pub name: Option<String>,
    /// What an observer sees, if that is not its name: [`SILENT`], or its label.
    pub action: Option<String>,
    /// At most one for each place, by ascending place.
    pub links: Vec<Link>,
}

/// What a transition asks of a place and does to it: all arcs between the two, and the capacity.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Link {
    /// The place.
    pub place: PlaceId,
    /// The place must have at least so many tokens. Never negative.
    pub least: i64,
    /// It must have at most so many. Never negative, and below `i64::MAX`.
    pub most: Option<i64>,
    /// It is emptied before the change, which is then not negative.
    pub resets: bool,
    /// The tokens that it gains. This never takes more than `least`.
    pub change: i64,
}

impl Link {
    /// Whether it lets the transition fire when the place has so many tokens.
    #[inline]
    pub fn allows(&self, tokens: i64) -> bool {
        tokens >= self.least && self.most.is_none_or(|most| tokens <= most)
    }

    /// The tokens after a step that it allows.
    #[inline]
    pub fn after(&self, tokens: i64) -> Result<i64, Error> {
        let kept = if self.resets { 0 } else { tokens };
        kept.checked_add(self.change).ok_or_else(Link::too_many)
    }

    /// The error for a place with more tokens than can be counted.
    #[cold]
    pub fn too_many() -> Error {
        Error::new(ErrorKind::Limit, TOKENS.to_string())
    }
}

impl Transition {
    /// Whether it can fire in the marking that has these tokens in each place.
    #[inline]
    pub fn is_enabled(&self, tokens: impl Fn(PlaceId) -> i64) -> bool {
        (self.links.iter()).all(|link| link.allows(tokens(link.place)))
    }
}

/// A place/transition net with an initial marking. Its parts are in the order of the file.
#[derive(Clone, Debug)]
pub struct Net {
    places: Vec<Place>,
    transitions: Vec<Transition>,
    /// For each place, the transitions that have a link to it.
    neighbours: Vec<Vec<TransitionId>>,
    pub(crate) spelling: Spelling,
    pub(crate) warnings: Vec<String>,
}

impl Net {
    /// A net of parts that are as their fields say.
    pub fn new(places: Vec<Place>, transitions: Vec<Transition>) -> Self {
        let mut neighbours = vec![Vec::new(); places.len()];
        for (transition, id) in transitions.iter().zip((0..).map(TransitionId)) {
            for link in &transition.links {
                neighbours[link.place.0 as usize].push(id);
            }
        }
        Net {
            spelling: Spelling::new(&places),
            places,
            transitions,
            neighbours,
            warnings: Vec::new(),
        }
    }

    /// Its places.
    #[inline]
    pub fn places(&self) -> &[Place] {
        &self.places
    }

    /// Its transitions.
    #[inline]
    pub fn transitions(&self) -> &[Transition] {
        &self.transitions
    }

    /// One transition.
    #[inline]
    pub fn transition(&self, id: TransitionId) -> &Transition {
        &self.transitions[id.0 as usize]
    }

    /// The transitions that have a link to a place, ascending.
    #[inline]
    pub fn neighbours(&self, place: PlaceId) -> &[TransitionId] {
        &self.neighbours[place.0 as usize]
    }

    /// The initial marking: the tokens in each place.
    pub fn initial(&self) -> Vec<i64> {
        self.places.iter().map(|place| place.tokens).collect()
    }

    /// Whether it has no tokens, and can get none.
    pub fn lacks_tokens(&self) -> bool {
        let can_start = |transition: &Transition| transition.is_enabled(|_| 0);
        self.places.iter().all(|place| place.tokens == 0) && !self.transitions.iter().any(can_start)
    }

    /// What was odd about the file, ready to print.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// SHA-256 of the net as it was parsed, with [`DIGEST_MARK`] in place of its first bytes.
    pub fn digest(&self) -> [u8; 32] {
        let mut hasher = Hasher::default();
        hasher.number(self.places.len() as u32);
        for Place { id, name, tokens } in &self.places {
            hasher.text(id);
            hasher.texts(name.as_slice());
            hasher.bytes(&tokens.to_le_bytes());
        }
        for transition in &self.transitions {
            hasher.text(&transition.id);
            hasher.texts(transition.name.as_slice());
            hasher.texts(transition.action.as_slice());
            hasher.number(transition.links.len() as u32);
            for link in &transition.links {
                hasher.number(link.place.0);
                let numbers = [link.least, link.most.unwrap_or(-1), link.change];
                hasher.bytes(numbers.map(i64::to_le_bytes).as_flattened());
                hasher.bytes(&[link.resets.into()]);
            }
        }
        let mut digest = hasher.finish();
        digest[..DIGEST_MARK.len()].copy_from_slice(&DIGEST_MARK);
        digest
    }
}
