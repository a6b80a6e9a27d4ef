//! A writer of well-formed certificates with any content. It follows the format's page, and
//! shares no code with the prover or with bincode.

use mucert_check::{Certificate, Certified, Checker, Failure, Parity};
use mucert_inputs::System;
use sha2::{Digest, Sha256};

pub fn system(text: &str) -> System {
    System::read("input", text.as_bytes()).unwrap()
}

pub fn digest(text: &str) -> [u8; 32] {
    match system(text) {
        System::Model(model) => mucert_check::model_digest(&model),
        System::Game(game) => mucert_check::game_digest(&game),
        _ => unreachable!(),
    }
}

/// Strings of bits are written as text, first bit first.
#[derive(Clone)]
pub struct Forgery {
    pub input: String,
    pub version: u32,
    pub kind: u32,
    pub digest: [u8; 32],
    pub formula: String,
    pub declarations: String,
    pub bits: [Vec<u8>; 3],
    pub trailer: Vec<u8>,
}

pub fn bits(text: &str) -> Vec<u8> {
    let marked = format!("{text}1");
    let byte = |digits: &[u8]| {
        digits
            .iter()
            .rev()
            .fold(0, |byte, digit| 2 * byte + (digit - b'0'))
    };
    marked.as_bytes().chunks(8).map(byte).collect()
}

/// A claim of this kind, with its winners and the choices of Even and of Odd.
pub fn forge(input: &str, kind: u32, formula: &str, strings: [&str; 3]) -> Forgery {
    Forgery {
        input: input.to_owned(),
        version: 1,
        kind,
        digest: digest(input),
        formula: formula.to_owned(),
        declarations: String::new(),
        bits: strings.map(bits),
        trailer: Vec::new(),
    }
}

pub fn holds(model: &str, formula: &str, choices: &str) -> Forgery {
    forge(model, 0, formula, ["0", choices, ""])
}

pub fn fails(model: &str, formula: &str, choices: &str) -> Forgery {
    forge(model, 0, formula, ["1", "", choices])
}

impl Forgery {
    pub fn with(mut self, change: impl FnOnce(&mut Self)) -> Self {
        change(&mut self);
        self
    }

    pub fn bytes(&self) -> Vec<u8> {
        let mut bytes = b"\x89MUCERT\n".to_vec();
        bytes.extend(self.version.to_le_bytes());
        bytes.extend(self.kind.to_le_bytes());
        bytes.extend(self.digest);
        let [winners, even, odd] = &self.bits;
        for field in [
            self.formula.as_bytes(),
            self.declarations.as_bytes(),
            winners,
            even,
            odd,
        ] {
            bytes.extend((field.len() as u64).to_le_bytes());
            bytes.extend(field);
        }
        bytes.extend(&self.trailer);
        bytes.extend(Sha256::digest(&bytes));
        bytes
    }

    pub fn check(&self) -> Result<Certified, Failure> {
        let bytes = self.bytes();
        let (certificate, checker) = (
            Certificate::decode(&bytes)?,
            Checker::new().one_thread(true),
        );
        match system(&self.input) {
            System::Model(model) => checker.model(&certificate, &model, None),
            System::Game(game) if self.kind == 3 => checker.game(&certificate, &game, Parity::Min),
            System::Game(game) => checker.game(&certificate, &game, Parity::Max),
            _ => unreachable!(),
        }
    }
}

/// A seeded source of numbers.
pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self
            .0
            .wrapping_mul(6364136223846793005)
            .wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % bound
    }
}
