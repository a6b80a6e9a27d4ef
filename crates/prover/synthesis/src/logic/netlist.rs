//! Gates of two operands, with the rows in which each signal is sure to be true or false.

use mucert_inputs::synthesis::Literal;
use rustc_hash::FxHashMap;

/// The words that the values of gates may take. Later gates are built but not looked at again.
const MEMORY: usize = 1 << 19;

/// Of 64 rows, those in which a signal is sure to be true, and those in which it is sure to be false.
pub(super) type Word = [u64; 2];

/// Sets the value of a signal in one row.
pub(super) fn set(column: &mut [Word], row: usize, value: bool) {
    column[row / 64][usize::from(!value)] |= 1 << (row % 64);
}

pub(super) fn get(column: &[Word], row: usize) -> Option<bool> {
    let [is_true, is_false] = column[row / 64].map(|word| word >> (row % 64) & 1 == 1);
    (is_true || is_false).then_some(is_true)
}

/// The signals from 1 on are the sources, which are inputs and latches, and then the gates.
pub(super) struct Netlist {
    words: usize,
    pub sources: usize,
    pub gates: Vec<[Literal; 2]>,
    known: FxHashMap<[Literal; 2], Literal>,
    /// The signals that have a column, in the order of `columns`.
    pub watched: Vec<usize>,
    columns: Vec<Word>,
    /// For each signal, its place in `watched`.
    places: Vec<Option<usize>>,
    /// The places of the sources, and of the gates that are outputs or feed latches.
    pub prominent: Vec<usize>,
    /// About the number of words handled so far.
    pub work: u64,
}

impl Netlist {
    /// Takes the columns of the sources, each of so many words.
    pub fn new(words: usize, columns: Vec<Word>) -> Self {
        let sources = columns.len() / words;
        Netlist {
            words,
            sources,
            gates: Vec::new(),
            known: FxHashMap::default(),
            watched: (1..=sources).collect(),
            work: columns.len() as u64,
            columns,
            places: [None].into_iter().chain((0..sources).map(Some)).collect(),
            prominent: (0..sources).collect(),
        }
    }

    pub fn column_at(&self, place: usize) -> &[Word] {
        &self.columns[place * self.words..][..self.words]
    }

    /// The value of a literal in 64 rows, if it is watched.
    pub fn word(&self, literal: Literal, index: usize) -> Option<Word> {
        let [is_true, is_false] = match literal.signal() {
            0 => [0, u64::MAX],
            signal => self.column_at(self.places[signal]?)[index],
        };
        Some(if literal.is_negated() {
            [is_false, is_true]
        } else {
            [is_true, is_false]
        })
    }

    pub fn and(&mut self, one: Literal, other: Literal) -> Literal {
        let operands = [one.max(other), one.min(other)];
        match operands {
            [_, Literal::FALSE] => return Literal::FALSE,
            [high, low] if low == Literal::TRUE || low == high => return high,
            _ => {}
        }
        if let Some(&gate) = self.known.get(&operands) {
            return gate;
        }
        let gate = Literal::of(self.places.len());
        self.gates.push(operands);
        self.known.insert(operands, gate);
        self.places.push(None);
        if self.columns.len() < MEMORY
            && operands
                .iter()
                .all(|&operand| self.word(operand, 0).is_some())
        {
            let word = |index| {
                let ([a, not_a], [b, not_b]) =
                    self.word(one, index).zip(self.word(other, index))?;
                Some([a & b, not_a | not_b])
            };
            let column = Vec::from_iter((0..self.words).filter_map(word));
            self.watch(gate, &column);
        }
        gate
    }

    /// Makes a finished signal prominent, and returns its column. `wanted` is what it was built to be.
    pub fn finish(&mut self, literal: Literal, wanted: &[Word]) -> Vec<Word> {
        if self.word(literal, 0).is_none() {
            let signed = |&[a, b]: &Word| if literal.is_negated() { [b, a] } else { [a, b] };
            self.watch(literal, &Vec::from_iter(wanted.iter().map(signed)));
        }
        let place = self.places[literal.signal()];
        self.prominent
            .extend(place.filter(|place| !self.prominent.contains(place)));
        // A column may say less than is so, if it comes from what an operand was wanted to be.
        let word = |(index, wanted): (usize, &Word)| {
            let [is_true, is_false] = self.word(literal, index)?;
            Some([is_true | wanted[0], is_false | wanted[1]])
        };
        wanted.iter().enumerate().filter_map(word).collect()
    }

    fn watch(&mut self, gate: Literal, column: &[Word]) {
        self.places[gate.signal()] = Some(self.watched.len());
        self.watched.push(gate.signal());
        self.columns.extend_from_slice(column);
        self.work += self.words as u64;
    }
}
