//! The state parameter of each place, with the numbers of tokens that occur in it.

use super::graph::Graph;
use super::net;
use anyhow::{Result, ensure};
use mucert_inputs::Error;
use mucert_inputs::limits::{self, LINE_LENGTH};
use mucert_nets::Net;

pub(super) struct Parameter {
    name: String,
    /// In rising order.
    values: Vec<u64>,
    /// No number is missing between the first and the last.
    is_range: bool,
}

impl Parameter {
    /// The index of one of its values.
    #[inline]
    pub fn index(&self, tokens: u64) -> usize {
        match self.is_range {
            true => (tokens - self.values[0]) as usize,
            false => self.values.partition_point(|&value| value < tokens),
        }
    }

    /// Its lowest value, if each index is one digit, which counts up from there.
    pub fn digit_zero(&self) -> Option<u64> {
        (self.is_range && self.values.len() <= 10).then(|| self.values[0])
    }

    /// Writes its line of an `.fsm` file.
    pub fn declare(&self, out: &mut impl std::io::Write) -> std::io::Result<()> {
        write!(out, "{}({}) Nat", self.name, self.values.len())?;
        (self.values.iter()).try_for_each(|value| write!(out, " \"{value}\""))?;
        writeln!(out)
    }
}

/// A set of numbers, most of which are small.
#[derive(Clone, Default)]
struct Seen {
    /// A bit for each number below 64.
    small: u64,
    /// With repetitions.
    large: Vec<u64>,
}

impl Seen {
    #[inline]
    fn insert(&mut self, tokens: u64) -> Result<(), Error> {
        if tokens < 64 {
            self.small |= 1 << tokens;
            return Ok(());
        }
        if self.large.len() == self.large.capacity() {
            self.tidy();
            let distinct = self.large.len();
            limits::reserve(&mut self.large, distinct + 64)?;
        }
        self.large.push(tokens);
        Ok(())
    }

    fn tidy(&mut self) {
        self.large.sort_unstable();
        self.large.dedup();
    }

    fn into_values(mut self) -> Result<Vec<u64>, Error> {
        limits::reserve(&mut self.large, self.small.count_ones() as usize)?;
        (self.large).extend((0..64).filter(|bit| self.small >> bit & 1 == 1));
        self.tidy();
        Ok(self.large)
    }
}

pub(super) fn parameters(net: &Net, graph: &Graph, names: Vec<String>) -> Result<Vec<Parameter>> {
    let mut seen = vec![Seen::default(); net.places().len()];
    for (seen, place) in seen.iter_mut().zip(net.places()) {
        seen.insert(place.tokens as u64)?;
    }
    // A state differs from the one before it only in the places of the step between them.
    for (state, step) in graph.arrivals.iter().enumerate().skip(1) {
        for link in &net.transitions()[step.transition as usize].links {
            seen[net::place(link)].insert(graph.markings.tokens(state, net::place(link)))?;
        }
    }
    let parameter = |(name, seen): (String, Seen)| {
        let values = seen.into_values()?;
        let digits = |value: &u64| value.checked_ilog10().unwrap_or(0) as usize + 1;
        let bytes = name.len() + 20 + values.iter().map(|value| digits(value) + 3).sum::<usize>();
        ensure!(
            bytes as u64 <= LINE_LENGTH.most(),
            "the list of the {} values of {name:.60} is {LINE_LENGTH}: use fewer tokens",
            values.len()
        );
        let is_range = values[values.len() - 1] - values[0] < values.len() as u64;
        Ok(Parameter {
            name,
            values,
            is_range,
        })
    };
    names.into_iter().zip(seen).map(parameter).collect()
}
