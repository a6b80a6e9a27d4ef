//! Turns designs from other tools into the `.fsm` text that the checker reads.

mod conversion;
mod language;
mod names;
mod pnml;
mod text;

pub(crate) use conversion::{Conversion, Format, Options};
pub(crate) use language::{HEAD, Language};

use anyhow::Result;
use indicatif::ProgressBar;
use mucert_inputs::Model;

pub(crate) fn convert(
    name: &str,
    bytes: &[u8],
    options: &Options,
    progress: &ProgressBar,
) -> Result<Conversion> {
    pnml::convert(name, bytes, options, progress)
}

pub(crate) fn model(name: &str, conversion: &Conversion) -> Result<Model> {
    let (reader, mut writer) = std::io::pipe()?;
    std::thread::scope(|scope| {
        scope.spawn(move || conversion.space.write(Format::Fsm, &mut writer));
        Ok(Model::read(name, reader)?)
    })
}
