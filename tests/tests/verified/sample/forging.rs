//! Changes to a certificate. The checksum is always right.

use crate::dice::Dice;
use crate::writer::{Forgery, bits, forge};
use mucert_check::{Certificate, Failure, Reason};

pub const ALL_STATES: u32 = 1;
pub const GUIDED: u32 = 4;
pub const CAUTIOUS: u32 = 8;
pub const EXTENDED: u32 = 16;

/// A certificate, taken apart.
#[derive(Clone)]
pub struct Claim {
    /// The text of the model or game, which gives the digest.
    pub input: String,
    pub kind: u32,
    pub formula: String,
    pub declarations: String,
    pub winners: Vec<bool>,
    pub choices: [Vec<bool>; 2],
}

fn random_bits(dice: &mut Dice, count: usize) -> Vec<bool> {
    let ones = dice.pick(&[15, 35, 50]);
    (0..count).map(|_| dice.percent(ones)).collect()
}

impl Claim {
    pub fn of(input: &str, bytes: &[u8]) -> Claim {
        let certificate = Certificate::decode(bytes).unwrap();
        Claim {
            input: input.to_owned(),
            kind: bytes[12].into(),
            formula: certificate.formula.to_owned(),
            declarations: certificate.declarations.to_owned(),
            winners: certificate.winners.clone().collect(),
            choices: certificate.choices.clone().map(Vec::from_iter),
        }
    }

    pub fn written(&self) -> Forgery {
        let text =
            |bits: &[bool]| String::from_iter(bits.iter().map(|&it| if it { '1' } else { '0' }));
        forge(&self.input, self.kind, &self.formula, [""; 3]).with(|it| {
            it.declarations = self.declarations.clone();
            it.bits = [&self.winners, &self.choices[0], &self.choices[1]].map(|it| bits(&text(it)));
        })
    }

    /// Changes the winners or the choices.
    pub fn change_bits(&mut self, dice: &mut Dice) {
        let (how, winner) = (dice.below(20), dice.below(self.winners.len()));
        let player = match &self.choices {
            [even, odd] if even.is_empty() != odd.is_empty() && dice.percent(90) => even.is_empty(),
            _ => dice.flip(),
        };
        let choices = &mut self.choices[usize::from(player)];
        let (at, other) = (
            dice.below(choices.len().max(1)),
            dice.below(choices.len().max(1)),
        );
        match how {
            0 if dice.flip() => _ = self.winners.pop(),
            0 => self.winners.push(dice.flip()),
            1 => choices.insert(at, dice.flip()),
            2 => choices.push(dice.flip()),
            3..6 if !choices.is_empty() => choices[at] ^= true,
            6 | 7 if !choices.is_empty() => *choices = random_bits(dice, choices.len()),
            8 if !choices.is_empty() => _ = choices.remove(at),
            9 if !choices.is_empty() => choices.truncate(at),
            10 if choices.get(at) != choices.get(other) => choices.swap(at, other),
            11 if !choices.is_empty() => self.choices.swap(0, 1),
            12 => {
                self.winners.iter_mut().for_each(|it| *it ^= true);
                self.choices.swap(0, 1);
            }
            _ => self.winners[winner] ^= true,
        }
        if how >= 3 && !(8..=9).contains(&how) && dice.percent(75) {
            self.fit_choices(dice);
        }
    }

    /// Adds random choices, and cuts those that are left over, so that the plays decide.
    pub fn fit_choices(&mut self, dice: &mut Dice) {
        for choices in &mut self.choices {
            choices.extend(random_bits(dice, 100));
        }
        for player in 0..2 {
            if let Err(Failure::Rejected(Reason::ChoicesLeftOver, detail)) = self.written().check()
            {
                let left: usize = detail.split(' ').next().unwrap().parse().unwrap();
                let choices = &mut self.choices[player];
                choices.truncate(choices.len().saturating_sub(left));
            }
        }
    }
}
