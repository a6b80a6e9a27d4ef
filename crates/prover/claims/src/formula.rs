//! The user's formula, with the files that it was parsed from.

use anyhow::Result;
use mucert_doubting::lint;
use mucert_inputs::Source;
use mucert_inputs::formula::Property;

/// A text, after what messages call it.
type Named = (String, Source);

/// A formula that has been parsed, and is not yet bound to a model.
pub struct Formula {
    /// What it says.
    pub property: Property,
    /// Its own text.
    pub file: Named,
    /// The data specification.
    pub data: Option<Named>,
}

impl Formula {
    /// Parses `file` with the declarations in `data`.
    pub fn parse(file: Named, data: Option<Named>) -> Result<Self> {
        let property = mucert_advising::parse(&file.1, data.as_ref().map(|(_, source)| source))
            .map_err(|error| lint::with_remainders(error, texts(&file, &data)))?;
        Ok(Formula {
            property,
            file,
            data,
        })
    }

    /// The names and texts of both files.
    pub fn texts(&self) -> [Option<lint::Named<'_>>; 2] {
        texts(&self.file, &self.data)
    }
}

fn texts<'a>(file: &'a Named, data: &'a Option<Named>) -> [Option<lint::Named<'a>>; 2] {
    [Some(file), data.as_ref()].map(|file| file.map(|(name, source)| (&**name, source.text())))
}
