//! A file in PNML, as the kind reads it.

use crate::{NativeDesign, Reader, Standard};
use anyhow::{Context, Result};
use mucert_importing::{Language, StandardNet};
use mucert_inputs::Net;
use mucert_vocabulary::doubt::Doubt;
use std::io::Read;
use std::num::NonZeroU64;

/// Among so many states, the steps that make a net unbounded are looked for.
const WATCHED_STATES: u64 = 1 << 17;

pub(super) const READER: Reader = Reader {
    extension: "pnml",
    recognises: |path, head| Language::of(path, head) == Some(Language::Pnml),
    read,
};

pub(super) struct NetFile {
    name: String,
    bytes: Vec<u8>,
    standard: StandardNet,
}

fn read(name: &str, text: &mut dyn Read) -> Result<Box<dyn NativeDesign>> {
    let mut bytes = Vec::new();
    (text.read_to_end(&mut bytes)).with_context(|| format!("cannot read {name}"))?;
    Ok(Box::new(NetFile {
        name: name.to_owned(),
        standard: StandardNet::read(name, &bytes)?,
        bytes,
    }))
}

impl NetFile {
    pub fn net(&self) -> &Net {
        &self.standard.net
    }

    /// Fails if a short search shows that a listing would never end.
    pub fn refuse_unbounded(&self, max_states: Option<NonZeroU64>) -> Result<()> {
        let states = max_states.map_or(WATCHED_STATES, |most| WATCHED_STATES.min(most.get()));
        StandardNet::refuse_unbounded(&self.name, &self.bytes, states)
    }
}

impl NativeDesign for NetFile {
    fn doubts(&self) -> Vec<Doubt> {
        self.standard.doubts.clone()
    }

    fn notes(&self) -> Vec<String> {
        self.standard.notes.clone()
    }

    fn standard(&self) -> Option<Standard<'_>> {
        Some(Standard {
            text: self.standard.converted.as_ref()?,
            origin: StandardNet::ORIGIN,
        })
    }
}
