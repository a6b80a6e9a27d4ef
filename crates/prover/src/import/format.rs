//! The lines of `.aut` and `.fsm` text.

use mucert_inputs::Parameter;
use std::io::{self, Write};
use std::path::Path;

/// The two formats that the checker reads.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Format {
    Aut,
    Fsm,
}

impl Format {
    pub(crate) fn extension(self) -> &'static str {
        match self {
            Format::Aut => "aut",
            Format::Fsm => "fsm",
        }
    }

    /// The format that a file's extension names.
    pub(crate) fn named_by(path: &Path) -> Option<Self> {
        let extension = path.extension()?;
        [Format::Aut, Format::Fsm]
            .into_iter()
            .find(|it| extension.eq_ignore_ascii_case(it.extension()))
    }

    /// Writes a transition between two states that are counted from 0.
    pub(crate) fn transition(
        self,
        out: &mut (impl Write + ?Sized),
        from: u32,
        label: &str,
        to: u32,
    ) -> io::Result<()> {
        let ([mut first, mut second], shift) =
            ([itoa::Buffer::new(); 2], u32::from(self == Format::Fsm));
        let (from, to) = (first.format(from + shift), second.format(to + shift));
        let pieces = match self {
            Format::Aut => ["(", from, ",\"", label, "\",", to, ")\n"],
            Format::Fsm => [from, " ", to, " \"", label, "\"", "\n"],
        };
        pieces
            .iter()
            .try_for_each(|it| out.write_all(it.as_bytes()))
    }
}

/// Writes the line of `.fsm` that declares a parameter.
pub(crate) fn declare(out: &mut (impl Write + ?Sized), parameter: &Parameter) -> io::Result<()> {
    let Parameter { name, sort, values } = parameter;
    write!(out, "{name}({}) {sort}", values.len())?;
    (values.iter()).try_for_each(|value| write!(out, " \"{value}\""))?;
    writeln!(out)
}
