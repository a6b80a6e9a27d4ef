//! Turns designs from other tools into the text that the checker reads. Nothing here is trusted, and
//! nothing here is covered by a certificate.
//!
//! | file | job |
//! |---|---|
//! | `text.rs`, `names.rs` | decoding, errors with their place, and names that formulas can spell |
//! | `conversion.rs`, `listing.rs` | what an importer gives, and a model's text |
//! | `dot/`, `tla/`, `pnml/`, `mcrl2.rs` | the importers |
//! | `language.rs` | which of them a file is for |

mod conversion;
mod dot;
mod language;
mod listing;
mod mcrl2;
mod names;
mod pnml;
mod text;
mod tla;

pub(crate) use conversion::{Conversion, Format, Options, Origin, StateSpace};
pub(crate) use language::{HEAD, Language};
pub(crate) use listing::Listing;
pub(crate) use names::is_name;

use anyhow::Result;
use dot::syntax::Graph;
use indicatif::ProgressBar;
use mucert_inputs::Source;
use text::Text;

/// A file from another tool, expanded if it was compressed.
pub(crate) struct Design {
    /// What messages call it.
    pub name: String,
    pub language: Language,
    pub bytes: Vec<u8>,
}

impl Design {
    /// The text that declares its data, if its language has declarations.
    pub(crate) fn declarations(&self) -> Result<Option<Source>> {
        match self.language {
            Language::Mcrl2(stage) => mcrl2::declarations(&self.name, stage, &self.bytes).map(Some),
            _ => Ok(None),
        }
    }

    /// `progress` counts the states that are found.
    pub(crate) fn convert(&self, options: &Options, progress: &ProgressBar) -> Result<Conversion> {
        let (name, bytes) = (&*self.name, &*self.bytes);
        if self.language != Language::Dot {
            options.refuse_initial(name)?;
        }
        match self.language {
            Language::Pnml => pnml::convert(name, bytes, options, progress),
            Language::Mcrl2(stage) => mcrl2::convert(name, stage, bytes, options),
            Language::Dot => {
                let text = Text::decode(name, bytes, dot::declared_encoding(bytes))?;
                let graph = Graph::read(&text)?;
                match tla::is_dump(&graph) {
                    true => tla::convert(&text, &graph, options),
                    false => dot::machine::convert(&text, &graph, options),
                }
            }
        }
    }
}
