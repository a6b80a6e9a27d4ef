//! Lemmas and runs as bits, as `docs/reference/net-certificates.md` defines them.

use mucert_regions::{Arena, Block, Constraint, Form, Lemmas, Premise, Rule};

/// Bits, as a list of choices: each is one of `0..among`, with `among`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Code(Vec<(u32, u32)>);

impl Code {
    /// The choices, each with the number of options.
    pub fn choices(&self) -> impl Iterator<Item = (usize, usize)> {
        (self.0.iter()).map(|&(choice, among)| (choice as usize, among as usize))
    }

    /// Adds one of the choices `0..among`.
    pub fn choice(&mut self, choice: usize, among: usize) {
        if among > 1 {
            self.0.push((choice as u32, among as u32));
        }
    }

    /// Adds a bit.
    pub fn flag(&mut self, flag: bool) {
        self.choice(flag.into(), 2);
    }

    /// Adds a number that is not negative.
    pub fn number(&mut self, number: i64) {
        let successor = number as u64 + 1;
        let width = successor.ilog2();
        (0..=width).for_each(|place| self.flag(place == width));
        (0..width).for_each(|place| self.flag(successor >> place & 1 == 1));
    }

    /// Adds all bits of another.
    pub fn append(&mut self, other: Code) {
        self.0.extend(other.0);
    }

    /// Adds the blocks of a run at a node that allows so many transitions.
    pub fn run(&mut self, run: &[Block], among: usize) {
        self.list(run, |code, block| {
            code.list(&block.steps, |code, &step| {
                code.choice(step as usize, among.max(2))
            });
            code.number(block.times - 1);
        });
    }

    /// Adds lemmas about an arena.
    pub fn lemmas(&mut self, lemmas: &Lemmas, arena: &Arena) {
        self.list(&lemmas.invariants, |code, invariant| {
            code.constraint(&invariant.constraint);
            code.proof(&invariant.proof);
        });
        self.list(&lemmas.claims, |code, claim| {
            code.choice(claim.node.0 as usize, arena.nodes().len());
            code.list(&claim.region, Code::constraint);
            code.proof(&claim.proof);
        });
        self.list(&lemmas.ranks, |code, rank| {
            code.number(rank.priority.into());
            code.form(&rank.form);
        });
    }

    fn signed(&mut self, number: i64) {
        self.flag(number < 0);
        self.number(if number < 0 { !number } else { number });
    }

    fn list<T>(&mut self, all: &[T], mut write: impl FnMut(&mut Self, &T)) {
        self.number(all.len() as i64);
        all.iter().for_each(|thing| write(self, thing));
    }

    fn form(&mut self, form: &Form) {
        let mut next = 0;
        self.list(form.terms(), |code, &(place, weight)| {
            code.number((place.0 - next).into());
            code.signed(i64::from(weight) - i64::from(weight > 0));
            next = place.0 + 1;
        });
    }

    fn constraint(&mut self, constraint: &Constraint) {
        self.form(&constraint.form);
        self.signed(constraint.bound);
    }

    fn proof(&mut self, proof: &[Rule]) {
        let mut last = &Rule::Follow;
        self.number(proof.len() as i64);
        for rule in proof {
            self.flag(rule == last);
            if rule != std::mem::replace(&mut last, rule) {
                self.rule(rule);
            }
        }
    }

    fn rule(&mut self, rule: &Rule) {
        let (tag, index) = match *rule {
            Rule::Sum(_) => (0, None),
            Rule::Split(_) => (1, None),
            Rule::Cover(claim) => (2, Some(claim)),
            Rule::Follow => (3, None),
            Rule::Choose(index) => (4, Some(index)),
            Rule::StepOrStop(index) => (5, Some(index)),
        };
        self.choice(tag, 6);
        index
            .into_iter()
            .for_each(|index| self.number(index as i64));
        match rule {
            Rule::Split(constraint) => self.constraint(constraint),
            Rule::Sum(premises) => self.list(premises, |code, &(premise, factor)| {
                let (Premise::Invariant(index) | Premise::Own(index)) = premise;
                code.flag(matches!(premise, Premise::Own(_)));
                code.number(index as i64);
                code.number(factor.into());
            }),
            _ => {}
        }
    }
}
