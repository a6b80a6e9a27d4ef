//! A design, and the importer that it goes to.

use super::conversion::{Conversion, Options};
use super::dot;
use super::recognition::Language;
use super::text::Text;
use super::{mcrl2, pnml, tla};
use anyhow::Result;
use indicatif::ProgressBar;
use mucert_inputs::{Source, escape};
use mucert_vocabulary::doubt::{Doubt, Kind};

/// A file from another tool, expanded if it was compressed.
pub struct Design {
    /// What messages call it.
    pub name: String,
    /// What it is written in.
    pub language: Language,
    /// The whole file.
    pub bytes: Vec<u8>,
}

impl Design {
    /// The text that declares its data, if its language has declarations. Many formulas need none,
    /// so if the tools that print them fail, that is one of the `warnings`.
    pub fn declarations(&self, warnings: &mut Vec<Doubt>) -> Option<Source> {
        let Language::Mcrl2(stage) = self.language else {
            return None;
        };
        let warn = |error: &anyhow::Error| {
            let cause = format!("{error:#}").replace('\n', " ");
            let text = format!("the design's declarations are not used, so give --data: {cause}");
            warnings.push(Doubt::new(Kind::NoDeclarations, escape(&text)));
        };
        mcrl2::declarations(&self.name, stage, &self.bytes)
            .inspect_err(warn)
            .ok()
    }

    /// `progress` counts the states that are found.
    pub fn convert(&self, options: &Options, progress: &ProgressBar) -> Result<Conversion> {
        let (name, bytes) = (&*self.name, &*self.bytes);
        if self.language != Language::Dot {
            options.refuse_initial(name)?;
        }
        match self.language {
            Language::Pnml => pnml::convert(name, bytes, options, progress),
            Language::Mcrl2(stage) => mcrl2::convert(name, stage, bytes, options),
            Language::Dot => {
                let mut text = Text::decode(name, bytes, dot::charset::declared(bytes).as_deref())?;
                tla::drop_legend(&mut text);
                let graph = dot::syntax::read(&text)?;
                match tla::is_dump(&graph) {
                    true => tla::convert(&text, &graph, options),
                    false => dot::machine::convert(&text, graph, options),
                }
            }
        }
    }
}
