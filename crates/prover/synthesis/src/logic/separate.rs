//! Builds a signal that is sure to be true in some rows and sure to be false in others.
//!
//! The literal that tells the most of them apart gives the term `literal & …`, which takes care of
//! some true rows and of no false one; or it does so for the negation. Then the rest is added.

use super::netlist::{Netlist, Word};
use fastrand::Rng;
use mucert_inputs::synthesis::Literal;

/// Gates that are tried as the literal, the latest first: as many as take this many words.
const RECENT_WORDS: usize = 1024;
/// A literal that is right about all rows on one side takes one gate, and any other takes two.
const ONE_GATE: f32 = 1.7;
/// The cost of a step besides its words.
const STEP: u64 = 30;

/// The words that have rows left: the index of each, and the rows that must be true, and false.
type Task = Vec<(usize, Word)>;

pub(super) struct Separator<'a> {
    pub netlist: &'a mut Netlist,
    pub random: &'a mut Rng,
    /// By how much chance may raise a score.
    pub noise: f32,
    /// The number of gates at which to give up.
    pub most_gates: usize,
}

/// A literal, and the shares of the true rows and of the false rows that it is right about.
#[derive(Clone, Copy)]
struct Candidate {
    literal: Literal,
    shares: [f32; 2],
    score: f32,
}

impl Separator<'_> {
    /// Any two rows that must differ must be told apart by some source.
    pub fn signal(&mut self, wanted: &[Word]) -> Option<Literal> {
        let task = wanted.iter().copied().enumerate();
        let task = task.filter(|&(_, wanted)| wanted != [0; 2]).collect();
        self.separate(task, self.netlist.prominent.clone())
    }

    /// `useful` has the places of the prominent signals that may still tell two rows apart.
    fn separate(&mut self, mut task: Task, mut useful: Vec<usize>) -> Option<Literal> {
        // For each term, whether the task was negated for it.
        let mut terms = Vec::new();
        let mut result = loop {
            let counts = count(&task, |_, wanted| wanted);
            if counts.contains(&0) {
                break Literal::FALSE.negated_if(counts[0] > 0);
            } else if let Some(literal) = self.existing(&task) {
                break literal;
            }
            let Candidate {
                literal, shares, ..
            } = self.best(&task, counts, &mut useful);
            let negated = shares[0] == 1.0
                || shares[1] < 1.0 && self.with_noise(shares[1]) > self.with_noise(shares[0]);
            if negated {
                task.iter_mut().for_each(|(_, wanted)| wanted.reverse());
            }
            let literal = literal.negated_if(negated);
            let inner = self.narrowed(&task, literal, |[on, off], [yes, no]| [on & yes, off & !no]);
            let inner = self.separate(inner, useful.clone())?;
            let term = self.netlist.and(literal, inner);
            for done in [literal, term] {
                task = self.narrowed(&task, done, |[on, off], [yes, _]| [on & !yes, off]);
            }
            terms.push((term, negated));
        };
        for (term, negated) in terms.into_iter().rev() {
            result = self.netlist.and(!term, !result).negated_if(!negated);
        }
        (self.netlist.gates.len() <= self.most_gates).then_some(result)
    }

    fn narrowed(&self, task: &Task, literal: Literal, change: impl Fn(Word, Word) -> Word) -> Task {
        let value = |index| self.netlist.word(literal, index).unwrap_or_default();
        let task = task
            .iter()
            .map(|&(index, wanted)| (index, change(wanted, value(index))));
        task.filter(|&(_, wanted)| wanted != [0; 2]).collect()
    }

    /// A signal that does the task as it is, or negated.
    fn existing(&mut self, task: &Task) -> Option<Literal> {
        let netlist = &mut *self.netlist;
        netlist.work += STEP + netlist.watched.len() as u64 / 2;
        (0..netlist.watched.len()).find_map(|place| {
            let column = netlist.column_at(place);
            let fits = |sign: &usize| {
                let misses = |&(at, [on, off]): &(usize, Word)| {
                    on & !column[at][*sign] | off & !column[at][1 - sign]
                };
                task.iter().all(|word| misses(word) == 0)
            };
            let sign = (0..2).find(fits)?;
            Some(Literal::of(netlist.watched[place]).negated_if(sign == 1))
        })
    }

    fn best(&mut self, task: &Task, [ons, offs]: [u32; 2], useful: &mut Vec<usize>) -> Candidate {
        let watched = self.netlist.watched.len();
        let recent = (RECENT_WORDS / (task.len() + 4)).min(watched - self.netlist.sources);
        self.netlist.work += ((useful.len() + recent) * (task.len() + 1)) as u64;
        let mut best: Option<Candidate> = None;
        let mut weigh = |place: usize| {
            let (column, signal) = (self.netlist.column_at(place), self.netlist.watched[place]);
            let hits = [0, 1].map(|sign| {
                count(task, |at, [on, off]| {
                    [on & column[at][sign], off & column[at][1 - sign]]
                })
            });
            for (sign, [on, off]) in hits
                .into_iter()
                .enumerate()
                .filter(|(_, hits)| !hits.contains(&0))
            {
                let shares = [on as f32 / ons as f32, off as f32 / offs as f32];
                let bonus = if on == ons || off == offs {
                    ONE_GATE
                } else {
                    1.0
                };
                let score = self.with_noise(shares[0] * shares[1] * bonus);
                if best.is_none_or(|best| score > best.score) {
                    let literal = Literal::of(signal).negated_if(sign == 1);
                    best = Some(Candidate {
                        literal,
                        shares,
                        score,
                    });
                }
            }
            hits.iter().any(|counts| !counts.contains(&0))
        };
        useful.retain(|&place| weigh(place));
        for place in (watched - recent..watched).rev() {
            weigh(place);
        }
        best.expect("some source tells two rows apart")
    }

    fn with_noise(&mut self, score: f32) -> f32 {
        score * (1.0 + self.noise * self.random.f32())
    }
}

fn count(task: &Task, rows: impl Fn(usize, Word) -> Word) -> [u32; 2] {
    task.iter().fold([0; 2], |[ons, offs], &(index, wanted)| {
        let [on, off] = rows(index, wanted);
        [ons + on.count_ones(), offs + off.count_ones()]
    })
}
