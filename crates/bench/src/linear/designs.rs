//! Designs of about a million states, each written for mucert, for SPIN and for Spot.

use std::collections::HashMap;
use std::io::{self, Write};
use std::ops::RangeInclusive;

/// All these variables are in these ranges. A variable is a number from 0 to 15, and starts as 0.
type Condition = Vec<(usize, RangeInclusive<u8>)>;

struct Command {
    label: String,
    guard: Condition,
    /// What is added to some variables.
    changes: Vec<(usize, i8)>,
}

pub struct Design {
    pub name: &'static str,
    variables: usize,
    commands: Vec<Command>,
    /// The propositions `p`, `q` and `r`.
    propositions: [Condition; 3],
    /// In the syntax that all three tools read.
    pub formulas: [&'static str; 4],
}

/// The reachable states in breadth-first order, each with its commands and their targets.
pub struct Graph<'a> {
    design: &'a Design,
    states: Vec<u128>,
    successors: Vec<Vec<(u32, u32)>>,
}

const NAMES: [&str; 3] = ["p", "q", "r"];

fn is(variable: usize, value: u8) -> (usize, RangeInclusive<u8>) {
    (variable, value..=value)
}

fn command(label: String, guard: Condition, changes: &[(usize, i8)]) -> Command {
    let changes = changes.to_vec();
    Command {
        label,
        guard,
        changes,
    }
}

fn holds(condition: &Condition, state: u128) -> bool {
    (condition.iter())
        .all(|(variable, range)| range.contains(&((state >> (4 * variable)) as u8 & 15)))
}

pub fn all() -> [Design; 3] {
    [philosophers(16), semaphore(17), pipeline(6)]
}

/// Each thinks (0), holds the left fork (1), or eats (2).
fn philosophers(count: usize) -> Design {
    let each = (0..count).flat_map(|i| {
        let (left, right) = ((i + count - 1) % count, (i + 1) % count);
        [
            command(
                format!("left({i})"),
                vec![is(i, 0), (left, 0..=1)],
                &[(i, 1)],
            ),
            command(
                format!("right({i})"),
                vec![is(i, 1), is(right, 0)],
                &[(i, 1)],
            ),
            command(format!("done({i})"), vec![is(i, 2)], &[(i, -2)]),
        ]
    });
    Design {
        name: "philosophers",
        variables: count,
        commands: each.collect(),
        propositions: [vec![is(0, 1)], vec![is(0, 2)], vec![is(1, 2)]],
        formulas: [
            "[] !(q && r)",
            "([] <> q) -> ([] <> p)",
            "[] (p -> <> q)",
            "<> [] !r",
        ],
    }
}

/// Each process is idle (0), waits (1), or holds the semaphore (2), which is the last variable.
fn semaphore(count: usize) -> Design {
    let each = (0..count).flat_map(|i| {
        [
            command(format!("wish({i})"), vec![is(i, 0)], &[(i, 1)]),
            command(
                format!("enter({i})"),
                vec![is(i, 1), is(count, 0)],
                &[(i, 1), (count, 1)],
            ),
            command(
                format!("leave({i})"),
                vec![is(i, 2)],
                &[(i, -2), (count, -1)],
            ),
        ]
    });
    Design {
        name: "semaphore",
        variables: count + 1,
        commands: each.collect(),
        propositions: [vec![is(0, 1)], vec![is(0, 2)], vec![is(count, 0)]],
        formulas: [
            "[] <> r",
            "[] (q -> (q U r))",
            "[] (p -> <> q)",
            "([] <> r) -> ([] <> q)",
        ],
    }
}

/// Items pass through buffers of nine places.
fn pipeline(count: usize) -> Design {
    let pass = |i: usize| {
        command(
            format!("pass({i})"),
            vec![(i - 1, 1..=9), (i, 0..=8)],
            &[(i - 1, -1), (i, 1)],
        )
    };
    let ends = [
        command("put".to_owned(), vec![(0, 0..=8)], &[(0, 1)]),
        command(
            "get".to_owned(),
            vec![(count - 1, 1..=9)],
            &[(count - 1, -1)],
        ),
    ];
    Design {
        name: "pipeline",
        variables: count,
        commands: (1..count).map(pass).chain(ends).collect(),
        propositions: [vec![is(0, 9)], vec![(count - 1, 1..=9)], vec![is(2, 9)]],
        formulas: [
            "[] (p -> <> q)",
            "[] <> !r",
            "[] !(p && r)",
            "[] (r -> <> p)",
        ],
    }
}

impl Design {
    pub fn explore(&self) -> Graph<'_> {
        let (mut states, mut successors) = (vec![0_u128], Vec::new());
        let mut numbers = HashMap::from([(0, 0)]);
        while let Some(&state) = states.get(successors.len()) {
            let enabled = (0..)
                .zip(&self.commands)
                .filter(|it| holds(&it.1.guard, state));
            let each = enabled.map(|(index, command)| {
                let changes = command
                    .changes
                    .iter()
                    .map(|&(it, by)| i128::from(by) << (4 * it));
                let target = state.wrapping_add_signed(changes.sum());
                let number = numbers.entry(target).or_insert_with(|| {
                    states.push(target);
                    states.len() as u32 - 1
                });
                (index, *number)
            });
            successors.push(each.collect());
        }
        Graph {
            design: self,
            states,
            successors,
        }
    }

    /// Each command is one atomic step, so SPIN explores the same graph.
    pub fn write_promela(&self, formula: &str, out: &mut dyn Write) -> io::Result<()> {
        let text = |condition: &Condition| {
            let each = condition
                .iter()
                .map(|(it, range)| match (range.start(), range.end()) {
                    (low, high) if low == high => format!("v[{it}] == {low}"),
                    (low, high) => format!("v[{it}] >= {low} && v[{it}] <= {high}"),
                });
            each.collect::<Vec<_>>().join(" && ")
        };
        writeln!(out, "byte v[{}];", self.variables)?;
        for (name, condition) in NAMES.iter().zip(&self.propositions) {
            writeln!(out, "#define {name} ({})", text(condition))?;
        }
        writeln!(out, "active proctype design() {{\n  do")?;
        for Command { guard, changes, .. } in &self.commands {
            let each = changes
                .iter()
                .map(|(it, by)| format!("; v[{it}] = v[{it}] + ({by})"));
            writeln!(
                out,
                "  :: d_step {{ {}{} }}",
                text(guard),
                each.collect::<String>()
            )?;
        }
        writeln!(out, "  od\n}}\nltl claim {{ {formula} }}")
    }
}

impl Graph<'_> {
    pub fn size(&self) -> (usize, usize) {
        (
            self.states.len(),
            self.successors.iter().map(Vec::len).sum(),
        )
    }

    fn values(&self, state: u128) -> [bool; 3] {
        (self.design.propositions.each_ref()).map(|it| holds(it, state))
    }

    pub fn write_fsm(&self, out: &mut dyn Write) -> io::Result<()> {
        for name in NAMES {
            writeln!(out, "{name}(2) Bool \"false\" \"true\"")?;
        }
        writeln!(out, "---")?;
        for &state in &self.states {
            let [p, q, r] = self.values(state).map(u8::from);
            writeln!(out, "{p} {q} {r}")?;
        }
        writeln!(out, "---")?;
        for (source, successors) in (1..).zip(&self.successors) {
            for &(command, target) in successors {
                let label = &self.design.commands[command as usize].label;
                writeln!(out, "{source} {} \"{label}\"", target + 1)?;
            }
        }
        Ok(())
    }

    /// As a Kripke structure, in which a deadlock has a loop.
    pub fn write_hoa(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "HOA: v1\nStates: {}\nStart: 0", self.states.len())?;
        writeln!(
            out,
            "AP: 3 \"p\" \"q\" \"r\"\nAcceptance: 0 t\nproperties: state-labels\n--BODY--"
        )?;
        for ((number, &state), successors) in (0..).zip(&self.states).zip(&self.successors) {
            let [p, q, r] = self.values(state).map(|it| if it { "" } else { "!" });
            writeln!(out, "State: [{p}0&{q}1&{r}2] {number}")?;
            let targets = successors.iter().map(|it| it.1);
            for target in targets.chain(successors.is_empty().then_some(number)) {
                write!(out, "{target} ")?;
            }
            writeln!(out)?;
        }
        writeln!(out, "--END--")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn small_designs_have_the_sizes_that_counting_gives() {
        // Pell–Lucas numbers; 2ⁿ + n·2ⁿ⁻¹; 10ⁿ.
        for (design, states) in [
            (philosophers(5), 82),
            (semaphore(4), 48),
            (pipeline(3), 1000),
        ] {
            let (graph, mut text) = (design.explore(), Vec::new());
            graph.write_fsm(&mut text).unwrap();
            let model = mucert_inputs::Model::read("design", &text[..]).unwrap();
            assert_eq!(
                (model.state_count(), model.transition_count()),
                graph.size()
            );
            assert_eq!(model.state_count(), states, "{}", design.name);
        }
    }
}
