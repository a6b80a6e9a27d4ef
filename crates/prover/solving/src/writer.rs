//! Writes certificates, as `docs/reference/certificate-format.md` defines them.

use crate::engine::{Order, Strategies, may_choose};
use crate::parity::Regions;
use mucert_check::{Bits, FORMAT_VERSION, Failure, Game, MAGIC, Parity, Position, Product};
use mucert_inputs::formula::{Core, Exploration, Property, Set};
use mucert_inputs::{Model, ParityGame, Player, StateId, VertexId};
use sha2::{Digest, Sha256};

/// A string of bits, lowest bit of each byte first.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct BitString {
    bytes: Vec<u8>,
    /// Fewer than 8 bits that do not fill a byte yet, and their number.
    pending: u64,
    count: u32,
}

impl BitString {
    /// Adds one of the choices `0..among`, in as many bits as the last of them takes.
    #[inline]
    pub fn push(&mut self, choice: usize, among: usize) {
        self.pending |= (choice as u64) << self.count;
        self.count += among.next_power_of_two().ilog2();
        while self.count >= 8 {
            self.bytes.push(self.pending as u8);
            (self.pending, self.count) = (self.pending >> 8, self.count - 8);
        }
    }

    /// Adds all bits of another string.
    pub fn append(&mut self, other: &BitString) {
        (other.bytes.iter()).for_each(|&byte| self.push(byte.into(), 256));
        self.push(other.pending as usize, 1 << other.count);
    }

    /// A set out of `0..count`: the lengths of runs that are left out and listed, in turn.
    pub(crate) fn push_states(&mut self, states: &Set, count: u32) {
        let (mut start, mut listed) = (0, false);
        while start < count {
            let end = (start..count)
                .find(|&state| states.contains(state) != listed)
                .unwrap_or(count);
            let number = (end - start) as usize + 1;
            let power = 1 << number.ilog2();
            self.push(power, 2 * power);
            self.push(number - power, power);
            (start, listed) = (end, !listed);
        }
    }

    fn with_end_mark(mut self) -> Vec<u8> {
        self.bytes.push(self.pending as u8 | 1 << self.count);
        self.bytes
    }
}

impl From<Bits<'_>> for BitString {
    fn from(bits: Bits) -> Self {
        let mut string = BitString::default();
        bits.for_each(|bit| string.push(bit.into(), 2));
        string
    }
}

/// What the kind of a certificate says about its core formula.
#[derive(Clone, Copy)]
pub(crate) struct Unfolding {
    exploration: Exploration,
    cautious: bool,
    extended: bool,
}

impl Unfolding {
    pub fn new(exploration: Exploration, cautious: bool, core: &Core) -> Self {
        let extended = core.is_extended();
        Unfolding {
            exploration,
            cautious,
            extended,
        }
    }
}

/// The whole file, for a property.
pub(crate) fn property_certificate(
    (property, unfolding): (&Property, Unfolding),
    all_states: bool,
    digest: [u8; 32],
    winners: &[Player],
    choices: [BitString; 2],
) -> Vec<u8> {
    let guided = matches!(unfolding.exploration, Exploration::Guided { .. });
    let kind = u32::from(all_states)
        + 4 * u32::from(guided)
        + 8 * u32::from(unfolding.cautious)
        + 16 * u32::from(unfolding.extended);
    let texts = [property.formula(), property.declarations()];
    envelope(kind, digest, texts, winners, choices)
}

/// The whole file, for a game. It uses two threads if `parallel`.
pub fn game_certificate(
    game: &ParityGame,
    parity: Parity,
    digest: [u8; 32],
    regions: &Regions,
    parallel: bool,
) -> Vec<u8> {
    let kind = match parity {
        Parity::Max => 2,
        Parity::Min => 3,
    };
    let choices = game_choices(game, regions, parallel);
    envelope(kind, digest, ["", ""], &regions.winner, choices)
}

/// The whole file, for any kind of claim. Each kind says what its two texts and strings mean.
pub fn envelope(
    kind: u32,
    digest: [u8; 32],
    texts: [&str; 2],
    winners: &[Player],
    [even, odd]: [BitString; 2],
) -> Vec<u8> {
    let mut winner_bits = BitString::default();
    winners
        .iter()
        .for_each(|&winner| winner_bits.push(winner as usize, 2));
    let strings = [winner_bits, even, odd].map(BitString::with_end_mark);
    let fields = (MAGIC, FORMAT_VERSION, kind, digest, texts, strings);
    let encoded = bincode::encode_to_vec(fields, bincode::config::legacy());
    let mut bytes = encoded.expect("writing to memory cannot fail");
    let checksum = Sha256::digest(&bytes);
    bytes.extend(checksum);
    bytes
}

/// One player's choices, in the order in which the checker will ask for them.
pub(crate) fn model_choices(
    (model, core, game): (&Model, &Core, &Product),
    winner: Player,
    starts: impl Iterator<Item = StateId>,
    strategies: &mut impl Strategies,
) -> Result<BitString, Failure> {
    let (mut bits, mut starts) = (BitString::default(), starts.peekable());
    if starts.peek().is_none() || !may_choose(core, winner) {
        return Ok(bits);
    }
    let Some(order) = Order::new(model, core, game, winner) else {
        let starts = starts.map(|state| game.position(state, core.root()));
        return watched_choices(game, winner, starts, strategies, |_| {});
    };
    let record = |choice, among| bits.push(choice, among);
    order.follow((core.root(), starts), strategies, record)?;
    Ok(bits)
}

/// The same by the checker's own exploration, which is slower. Shows `watch` every position that a
/// play can reach.
pub(crate) fn watched_choices(
    game: &Product,
    winner: Player,
    starts: impl Iterator<Item = Position>,
    strategies: &mut impl Strategies,
    watch: impl Fn(Position),
) -> Result<BitString, Failure> {
    let mut bits = BitString::default();
    mucert_check::check_strategy(
        &WithoutCycleCheck(game, watch),
        winner,
        starts,
        |position, moves| {
            let choice = strategies.choose(game.state(position), game.node(position));
            bits.push(choice, moves.len());
            Ok::<_, mucert_check::Failure>(choice)
        },
    )?;
    Ok(bits)
}

/// Both players' choices, in the order of their vertices. It uses two threads if `parallel`.
fn game_choices(game: &ParityGame, regions: &Regions, parallel: bool) -> [BitString; 2] {
    let among = |vertices: std::ops::Range<usize>| {
        let mut bits = [BitString::default(), BitString::default()];
        for index in vertices {
            let (vertex, winner) = (VertexId(index as u32), regions.winner[index]);
            let successors = game.successors(vertex);
            if (game.owner(vertex) == winner) & (successors.len() > 1) {
                let choice = VertexId(regions.choice[index]);
                let found = successors.iter().position(|&next| next == choice);
                bits[winner as usize].push(found.expect("a choice is an edge"), successors.len());
            }
        }
        bits
    };
    let (half, all) = (game.vertex_count() / 2, game.vertex_count());
    let (later, mut bits) =
        mucert_graphs::threads::both(parallel, || among(half..all), || among(0..half));
    (bits.iter_mut().zip(&later)).for_each(|(bits, later)| bits.append(later));
    bits
}

/// Borrows the checker's order of exploration. The cycle check is left to the self-check.
/// The function sees each position that is explored.
pub struct WithoutCycleCheck<'a, W>(pub &'a Product<'a>, pub W);

impl<W: Fn(Position)> Game for WithoutCycleCheck<'_, W> {
    fn position_bound(&self) -> u64 {
        self.0.position_bound()
    }

    #[inline]
    fn owner(&self, position: Position) -> Player {
        self.0.owner(position)
    }

    fn priority(&self, position: Position) -> u32 {
        self.0.priority(position)
    }

    #[inline(always)]
    fn moves(&self, position: Position, moves: &mut Vec<Position>) {
        self.1(position);
        self.0.moves(position, moves);
    }

    fn describe(&self, position: Position) -> String {
        self.0.describe(position)
    }

    #[inline]
    fn is_junction(&self, position: Position) -> bool {
        self.0.is_junction(position)
    }

    #[inline]
    fn prefetch(&self, position: Position) {
        self.0.prefetch(position);
    }

    #[inline]
    fn may_cycle_for(&self, _loser: Player, _position: Position) -> bool {
        false
    }
}
