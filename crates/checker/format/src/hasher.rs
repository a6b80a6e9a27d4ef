//! SHA-256 of an input as it was parsed, so that the layout of its file does not count.

use sha2::{Digest, Sha256};

/// SHA-256 is several times faster when it is given so many numbers at once.
const PIECE: usize = 4096;

/// Makes the digest of a sequence of numbers and texts.
#[derive(Default)]
pub struct Hasher {
    sha: Sha256,
    pending: Vec<u8>,
}

impl Hasher {
    /// Adds a number, lowest byte first.
    #[inline]
    pub fn number(&mut self, number: u32) {
        self.bytes(&number.to_le_bytes());
    }

    /// Adds bytes.
    #[inline]
    pub fn bytes(&mut self, bytes: &[u8]) {
        if self.pending.len() >= 4 * PIECE {
            self.sha.update(&self.pending);
            self.pending.clear();
        }
        self.pending.extend_from_slice(bytes);
    }

    /// Adds bytes that are known to be few, at less cost.
    #[inline]
    pub fn few_bytes(&mut self, bytes: &[u8]) {
        self.pending.extend_from_slice(bytes);
    }

    /// Adds a text, after its length.
    pub fn text(&mut self, text: &str) {
        self.number(text.len() as u32);
        self.bytes(text.as_bytes());
    }

    /// Adds texts, after their count.
    pub fn texts(&mut self, texts: &[String]) {
        self.number(texts.len() as u32);
        texts.iter().for_each(|text| self.text(text));
    }

    /// The digest.
    pub fn finish(self) -> [u8; 32] {
        self.sha.chain_update(self.pending).finalize().into()
    }
}
