//! The lines of `.aut` and `.fsm` text.

use mucert_inputs::Parameter;
use std::io::{self, Write};
use std::path::Path;

/// The two formats that the checker reads.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Format {
    /// Aldebaran, which has only transitions.
    Aut,
    /// mCRL2's format with state parameters.
    Fsm,
}

impl Format {
    /// How the name of such a file ends.
    pub fn extension(self) -> &'static str {
        match self {
            Format::Aut => "aut",
            Format::Fsm => "fsm",
        }
    }

    /// The format that a file's extension names.
    pub fn named_by(path: &Path) -> Option<Self> {
        let extension = path.extension()?;
        [Format::Aut, Format::Fsm]
            .into_iter()
            .find(|format| extension.eq_ignore_ascii_case(format.extension()))
    }

    /// Writes a transition between two states that are counted from 0.
    #[inline]
    pub fn transition(
        self,
        out: &mut (impl Write + ?Sized),
        from: u32,
        label: &str,
        to: u32,
    ) -> io::Result<()> {
        let [mut first, mut second] = [itoa::Buffer::new(); 2];
        let mut put = |text: &str| out.write_all(text.as_bytes());
        // Pieces of a known length are copied without a call.
        match self {
            Format::Aut => {
                put("(").and_then(|()| put(first.format(from)))?;
                put(",\"").and_then(|()| put(label))?;
                put("\",").and_then(|()| put(second.format(to)))?;
                put(")\n")
            }
            Format::Fsm => {
                put(first.format(from + 1)).and_then(|()| put(" "))?;
                put(second.format(to + 1)).and_then(|()| put(" \""))?;
                put(label).and_then(|()| put("\"\n"))
            }
        }
    }
}

/// Writes the line of `.fsm` that declares a parameter.
pub fn declare(out: &mut (impl Write + ?Sized), parameter: &Parameter) -> io::Result<()> {
    let Parameter { name, sort, values } = parameter;
    write!(out, "{name}({}) {sort}", values.len())?;
    (values.iter()).try_for_each(|value| write!(out, " \"{value}\""))?;
    writeln!(out)
}
