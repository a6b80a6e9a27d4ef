//! The formula and the data of a claim, as the archive holds them.

use crate::claim::Claim;
use crate::index::{self, NONE, UNREADABLE};
use crate::outcome::Fault;
use crate::storing::Stored;
use anyhow::Result;
use mucert_claims::manifest::plain_file;
use mucert_doubting::lint;
use mucert_files::input;
use mucert_importing::Origin;
use mucert_inputs::Source;
use mucert_inputs::formula::Property;
use mucert_vocabulary::doubt::Doubt;
use mucert_vocabulary::start;
use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;

const FORMULA: &str = "mcf";
const DATA: &str = "mcrl2";

/// A formula or a data specification.
pub(crate) struct Text {
    pub source: Source,
    /// What messages call it.
    pub shown: String,
    pub bytes: Vec<u8>,
    /// Its name in the archive.
    pub name: String,
    /// About the user's formula, if this text stands for it.
    pub warnings: Vec<Doubt>,
}

/// Each is `None` if the claim has no such input.
pub(crate) type Pair = [Option<Result<Arc<Text>, Fault>>; 2];

impl Text {
    fn read(path: &Path, extension: &str) -> Result<Self> {
        plain_file(path)?;
        let (source, bytes) = (Source::open(path)?, input::bytes(path)?);
        Ok(Text::new(
            source,
            path.display().to_string(),
            bytes,
            extension,
        ))
    }

    fn made(shown: String, text: &str, extension: &str) -> Self {
        Text::new(Source::new(&shown, text), shown, text.into(), extension)
    }

    fn new(source: Source, shown: String, bytes: Vec<u8>, extension: &str) -> Self {
        let (name, warnings) = (format!("{}.{extension}", index::hash(&bytes)), Vec::new());
        Text {
            source,
            shown,
            bytes,
            name,
            warnings,
        }
    }
}

/// The user's files, by path and extension in the archive.
pub(crate) struct Texts<'a>(HashMap<(&'a Path, &'static str), Result<Arc<Text>, Fault>>);

fn keys(claim: &Claim) -> [Option<(&Path, &'static str)>; 2] {
    [(&claim.formula, FORMULA), (&claim.data, DATA)]
        .map(|(file, extension)| Some((file.as_ref()?.path.as_path(), extension)))
}

impl<'a> Texts<'a> {
    pub(crate) fn read(claims: impl Iterator<Item = &'a Claim>) -> Self {
        let mut texts = HashMap::new();
        for key in claims.flat_map(keys).flatten() {
            let read = || Text::read(key.0, key.1).map(Arc::new).map_err(Fault::from);
            texts.entry(key).or_insert_with(read);
        }
        Texts(texts)
    }

    /// They are the user's files, but for what a design adds: its declarations, or its start.
    pub(crate) fn of(&self, claim: &'a Claim, model: &Stored) -> Pair {
        let [formula, data] = keys(claim).map(|key| key.map(|key| self.0[&key].clone()));
        let Some(design) = model.design.as_ref().filter(|_| formula.is_some()) else {
            return [formula, data];
        };
        let own = |text: &String| Ok(Text::made(claim.system.name.clone(), text, DATA).into());
        let data = data.or_else(|| design.declarations.as_ref().map(own));
        let (Some(Ok(written)), Ok(declared)) = (&formula, data.clone().transpose()) else {
            return [formula, data];
        };
        let posed = admit(written, declared.as_deref(), &design.origin).and_then(|()| match design
            .has_added_start
        {
            true => in_every_initial_state(written, declared),
            false => Ok((written.clone(), declared)),
        });
        match posed {
            Ok((formula, data)) => [Some(Ok(formula)), data.map(Ok)],
            Err(error) => [Some(Err(error.into())), data],
        }
    }
}

/// Refuses a formula that would not mean of the model what it means of the design.
fn admit(formula: &Text, data: Option<&Text>, origin: &Origin) -> Result<()> {
    if !origin.has_pitfalls() {
        return Ok(());
    }
    origin.admit(&mucert_advising::parse(
        &formula.source,
        data.map(|data| &data.source),
    )?)
}

/// The formula that is to be proved at an added start. Any declarations in the user's formula file
/// go with the data, where its `form` section is passed over.
fn in_every_initial_state(
    formula: &Arc<Text>,
    mut data: Option<Arc<Text>>,
) -> Result<(Arc<Text>, Option<Arc<Text>>)> {
    let property = mucert_advising::parse(&formula.source, data.as_ref().map(|data| &data.source))?;
    let Some(text) = start::in_every_initial_state(&property, false) else {
        return Ok((formula.clone(), data));
    };
    if Property::parse(&Source::new("", "true"), Some(&formula.source)).is_ok() {
        let given = data.as_ref().map_or("", |data| data.source.text());
        let both = format!("{given}\n{}", formula.source.text());
        let shown = format!("the declarations for {}", formula.shown);
        data = Some(Text::made(shown, &both, DATA).into());
    }
    let shown = format!("{} for all initial states", formula.shown);
    let mut posed = Text::made(shown, &(text + "\n"), FORMULA);
    posed.warnings = Doubt::all(property.warnings());
    // The posed text has no comments, and the model's parameters are not at hand.
    let written = (&*formula.shown, formula.source.text());
    (posed.warnings).extend(lint::remainders([Some(written), None], |_| true));
    Ok((posed.into(), data))
}

/// The files of a claim in the archive.
pub(crate) fn files(
    claim: &Claim,
    model: &Stored,
    right: Option<&Stored>,
    texts: &Pair,
) -> [String; 4] {
    let [formula, data] = texts.each_ref().map(|text| match text {
        None => NONE,
        Some(Ok(text)) => &text.name,
        Some(Err(_)) => UNREADABLE,
    });
    let third = right.map_or(data, |right| &right.file);
    index::files(claim, [&model.file, formula, third])
}
