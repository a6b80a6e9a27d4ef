//! A writer of witnesses of kind 128 with any content, from the format's page alone.
//!
//! | what | is written as |
//! |---|---|
//! | a form | `free 2*items -1*jobs` |
//! | a constraint | `free items <= 3` |
//! | a proof | `2 Follow, Split jobs <= 0, Sum 2*I0 O1, Cover 0`, with counts before rules |

use super::net::{Net, multiple};
use crate::support::{Forgery, bits};

#[derive(Clone)]
pub struct Witness {
    net: Net,
    formula: String,
    holds: bool,
    invariants: Vec<String>,
    claims: Vec<String>,
    ranks: Vec<String>,
    plays: String,
}

/// Until more is said, it has no lemmas and no choices, and states one position.
pub fn holds(net: Net, formula: &str) -> Witness {
    Witness {
        net,
        formula: formula.into(),
        holds: true,
        invariants: Vec::new(),
        claims: Vec::new(),
        ranks: Vec::new(),
        plays: number(1),
    }
}

pub fn fails(net: Net, formula: &str) -> Witness {
    let mut witness = holds(net, formula);
    witness.holds = false;
    witness
}

fn binary(value: u64, width: u32) -> String {
    String::from_iter((0..width).map(|place| ["0", "1"][(value >> place & 1) as usize]))
}

fn choice(index: u64, among: u64) -> String {
    binary(index, among.next_power_of_two().ilog2())
}

fn number(value: u64) -> String {
    let width = (value + 1).ilog2();
    "0".repeat(width as usize) + "1" + &binary(value + 1, width)
}

fn integer(value: i64) -> String {
    match value {
        0.. => format!("0{}", number(value as u64)),
        _ => format!("1{}", number((-1 - value) as u64)),
    }
}

fn list(items: impl IntoIterator<Item = String>) -> String {
    let items = Vec::from_iter(items);
    number(items.len() as u64) + &items.concat()
}

/// Each block has the bits of its steps, with spaces between them, and how often they are fired.
pub fn run(blocks: &[(&str, u64)]) -> String {
    let steps = |steps: &str| list(steps.split_whitespace().map(String::from));
    list((blocks.iter()).map(|(own, times)| steps(own) + &number(times - 1)))
}

impl Witness {
    pub fn invariant(mut self, constraint: &str, proof: &str) -> Self {
        (self.invariants).push(self.constraint(constraint) + &self.proof(proof));
        self
    }

    /// About a node of an arena that has so many.
    pub fn claim(mut self, [node, nodes]: [u64; 2], region: &[&str], proof: &str) -> Self {
        let region = list(region.iter().map(|own| self.constraint(own)));
        (self.claims).push(choice(node, nodes) + &region + &self.proof(proof));
        self
    }

    /// The one claim about the root and all markings, which takes the play over at once.
    pub fn everywhere(self, nodes: u64, proof: &str) -> Self {
        self.claim([0, nodes], &[], proof).plays(1, "1")
    }

    pub fn rank(mut self, priority: u64, form: &str) -> Self {
        self.ranks.push(number(priority) + &self.form(form));
        self
    }

    /// Spaces in the choices are only for the reader.
    pub fn plays(mut self, positions: u64, choices: &str) -> Self {
        self.plays = number(positions) + &choices.replace(' ', "");
        self
    }

    fn form(&self, text: &str) -> String {
        let mut next = 0;
        list(text.split_whitespace().map(multiple).map(|(weight, id)| {
            let place = self.net.place(id);
            let skipped = place - std::mem::replace(&mut next, place + 1);
            number(skipped as u64) + &integer(weight - i64::from(weight > 0))
        }))
    }

    fn constraint(&self, text: &str) -> String {
        let (form, bound) = text.split_once("<= ").unwrap();
        self.form(form) + &integer(bound.parse().unwrap())
    }

    fn proof(&self, text: &str) -> String {
        let mut rules = Vec::new();
        for part in text.split_terminator(", ") {
            let (first, rest) = part.split_once(' ').unwrap_or_default();
            rules.extend(first.parse().map_or(vec![part], |count| vec![rest; count]));
        }
        let before = ["Follow"].iter().chain(&rules);
        list(
            rules
                .iter()
                .zip(before)
                .map(|(rule, before)| match rule == before {
                    true => "1".into(),
                    false => format!("0{}", self.rule(rule)),
                }),
        )
    }

    fn rule(&self, text: &str) -> String {
        let (name, rest) = text.split_once(' ').unwrap_or((text, ""));
        let index = |text: &str| number(text.parse().unwrap());
        let premise = |(factor, name): (i64, &str)| {
            choice(name.starts_with('O').into(), 2) + &index(&name[1..]) + &number(factor as u64)
        };
        let (tag, rest) = match name {
            "Sum" => (0, list(rest.split_whitespace().map(multiple).map(premise))),
            "Split" => (1, self.constraint(rest)),
            "Cover" => (2, index(rest)),
            "Follow" => (3, String::new()),
            "Choose" => (4, index(rest)),
            "StepOrStop" => (5, index(rest)),
            "Reserved" => (6, index(rest)),
            _ => panic!("there is no rule `{text}`"),
        };
        choice(tag, 6) + &rest
    }

    pub fn forgery(self) -> Forgery {
        let lemmas = [self.invariants, self.claims, self.ranks].map(list);
        let own = lemmas.concat() + &self.plays;
        let strings = match self.holds {
            true => ["0", &own, ""],
            false => ["1", "", &own],
        };
        Forgery {
            input: self.net.pnml(),
            version: 1,
            kind: 128,
            digest: self.net.digest(),
            formula: self.formula,
            declarations: String::new(),
            bits: strings.map(bits),
            trailer: Vec::new(),
        }
    }
}
