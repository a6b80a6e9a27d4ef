//! Models of any size, in shapes that strain different parts of a model checker.

use crate::lines::Lines;
use std::io::{self, Write};

const SEND: &str = "send(d1)";
const RECEIVE: &str = "receive(d1)";
const TAU: &str = "tau";

/// Properties over the labels that all shapes use, from no alternation to three nested fixpoints.
pub const FORMULAS: [(&str, &str); 6] = [
    ("deadlock", "[true*]<true>true"),
    ("home", "[true*]<true*.send(d1)>true"),
    ("livelock", "[true*] mu X. [tau]X"),
    (
        "response",
        "[true*.send(d1)] mu X. ([!receive(d1)]X && <true>true)",
    ),
    (
        "recurrence",
        "nu X. mu Y. (<receive(d1)>X || <!receive(d1)>Y)",
    ),
    (
        "fairness",
        "[true*] nu X. mu Y. nu Z. ([send(d1)]X && ([send(d1)]false || [!send(d1)]Y) && [!send(d1)]Z)",
    ),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Shape {
    /// Six buffers in a row, each handing messages to the next
    Product,
    /// One long path that ends in a loop
    Chain,
    /// A square, crossed rightwards and downwards, with a way back from the far corner
    Grid,
    /// Five transitions from each state, to states drawn at random
    Random,
    /// One state with half of the transitions, each to a state that leads back
    Star,
}

impl Shape {
    pub fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }

    /// Writes an `.aut` file of about `size` transitions, sorted by source. It takes constant memory.
    pub fn write(self, size: u64, out: &mut impl Write) -> io::Result<()> {
        let (transitions, states) = self.count(size)?;
        writeln!(out, "des (0,{transitions},{states})")?;
        let mut lines = Lines::new(out);
        self.visit(
            size,
            #[inline(always)]
            |from, label, to| lines.transition(from, label, to),
        )?;
        lines.flush()
    }

    /// The transitions and the states of the model of about `size` transitions.
    pub fn count(self, size: u64) -> io::Result<(u64, u64)> {
        if self == Shape::Product {
            let buffers = Buffers::of_size(size);
            return Ok((buffers.transitions(), buffers.states()));
        }
        let mut transitions = 0;
        let states = self.visit(size, |_, _, _| {
            transitions += 1;
            Ok(())
        })?;
        Ok((transitions, states))
    }

    /// Visits the transitions, and returns the number of states.
    fn visit(
        self,
        size: u64,
        mut visit: impl FnMut(u64, &str, u64) -> io::Result<()>,
    ) -> io::Result<u64> {
        let label = |index: u64| [SEND, TAU, RECEIVE][(index % 3) as usize];
        match self {
            Shape::Product => Buffers::of_size(size).visit(visit),
            Shape::Chain => {
                let states = size.max(3);
                for state in 0..states {
                    visit(state, label(state), (state + 1).min(states - 1))?;
                }
                Ok(states)
            }
            Shape::Grid => {
                let side = (size / 2).isqrt().max(2);
                for row in 0..side {
                    for column in 0..side {
                        let state = row * side + column;
                        if column + 1 < side {
                            visit(state, SEND, state + 1)?;
                        }
                        if row + 1 < side {
                            visit(state, RECEIVE, state + side)?;
                        }
                    }
                }
                visit(side * side - 1, TAU, 0)?;
                Ok(side * side)
            }
            Shape::Random => {
                let (states, mut random) = ((size / 5).max(1), fastrand::Rng::with_seed(1));
                for index in 0..5 * states {
                    visit(index / 5, label(random.u64(..3)), random.u64(..states))?;
                }
                Ok(states)
            }
            Shape::Star => {
                let leaves = (size / 2).max(2);
                for leaf in 1..=leaves {
                    visit(0, SEND, leaf)?;
                }
                for leaf in 1..=leaves {
                    visit(leaf, if leaf % 2 == 0 { TAU } else { RECEIVE }, 0)?;
                }
                Ok(leaves + 1)
            }
        }
    }
}

const BUFFERS: usize = 6;

/// The product. A state is a number whose digits are the fillings of the buffers.
struct Buffers {
    bases: [u64; BUFFERS],
}

impl Buffers {
    fn of_size(size: u64) -> Buffers {
        let mut buffers = Buffers {
            bases: [2; BUFFERS],
        };
        for buffer in (0..BUFFERS).cycle() {
            if buffers.transitions() >= size {
                break;
            }
            buffers.bases[buffer] += 1;
        }
        buffers
    }

    fn states(&self) -> u64 {
        self.bases.iter().product()
    }

    fn transitions(&self) -> u64 {
        let (bases, states) = (self.bases, self.states());
        let ends = [bases[0], bases[BUFFERS - 1]].map(|base| states / base * (base - 1));
        let handed = |pair: &[u64]| states / (pair[0] * pair[1]) * (pair[0] - 1) * (pair[1] - 1);
        ends.into_iter().chain(bases.windows(2).map(handed)).sum()
    }

    fn visit(&self, mut visit: impl FnMut(u64, &str, u64) -> io::Result<()>) -> io::Result<u64> {
        let bases = self.bases;
        let units: [u64; BUFFERS] = std::array::from_fn(|buffer| bases[..buffer].iter().product());
        let mut filling = [0; BUFFERS];
        for state in 0..self.states() {
            let has_room = |buffer: usize| filling[buffer] + 1 < bases[buffer];
            if has_room(0) {
                visit(state, SEND, state + 1)?;
            }
            for next in (1..BUFFERS).filter(|&next| filling[next - 1] > 0 && has_room(next)) {
                visit(state, TAU, state - units[next - 1] + units[next])?;
            }
            if filling[BUFFERS - 1] > 0 {
                visit(state, RECEIVE, state - units[BUFFERS - 1])?;
            }
            for (digit, base) in filling.iter_mut().zip(bases) {
                *digit += 1;
                if *digit < base {
                    break;
                }
                *digit = 0;
            }
        }
        Ok(self.states())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use clap::ValueEnum;
    use mucert_inputs::{Model, StateId};

    fn model(shape: Shape, size: u64) -> Model {
        let mut text = Vec::new();
        shape.write(size, &mut text).unwrap();
        Model::read("model", &text[..]).unwrap()
    }

    #[test]
    fn every_shape_is_near_its_size_and_has_no_deadlock() {
        for &shape in Shape::value_variants() {
            for size in [1, 2, 20_000] {
                let model = model(shape, size);
                let degrees =
                    (0..model.state_count() as u32).map(|s| model.successors(StateId(s)).len());
                assert!(degrees.clone().all(|degree| degree > 0), "{shape:?}");
                let near = (18_000..26_000).contains(&degrees.sum::<usize>());
                assert_eq!(near, size == 20_000, "{shape:?}");
            }
        }
    }

    #[test]
    fn the_lines_are_those_that_formatting_gives() {
        for &shape in Shape::value_variants() {
            let (mut text, mut lines) = (Vec::new(), Vec::new());
            shape.write(9_000, &mut text).unwrap();
            let states = shape.visit(9_000, |from, label, to| {
                lines.push(format!("({from},\"{label}\",{to})\n"));
                Ok(())
            });
            let header = format!("des (0,{},{})\n", lines.len(), states.unwrap());
            assert!(text == (header + &lines.concat()).as_bytes(), "{shape:?}");
        }
    }

    #[test]
    fn the_smallest_product_is_six_buffers_of_one_place() {
        let mut text = Vec::new();
        Shape::Product.write(1, &mut text).unwrap();
        let start = "des (0,144,64)\n(0,\"send(d1)\",1)\n(1,\"tau\",2)\n";
        assert!(text.starts_with(start.as_bytes()));
    }
}
