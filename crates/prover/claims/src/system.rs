//! What a claim is about: a model, a game, a specification, or a design that the checker reads.

use crate::kinds::explicit::misplaced;
use anyhow::{Context, Result, bail};
use mucert_doubting::lint;
use mucert_importing::{Options, Origin};
use mucert_inputs::{Model, System};
use mucert_vocabulary::doubt::{Doubt, Written};
use std::any::Any;
use std::io::Read;
use std::path::Path;
use std::sync::OnceLock;

/// How a kind gets designs that the checker reads itself, so that they need no conversion.
#[derive(Clone, Copy)]
pub struct Reader {
    /// That of such a file in an archive.
    pub extension: &'static str,
    /// Whether a file with this path is one, given at most [`HEAD`](Self::HEAD) bytes of its start.
    pub recognises: fn(&Path, &[u8]) -> bool,
    /// Reads the text of one, given what messages call it.
    pub read: fn(&str, &mut dyn Read) -> Result<Box<dyn NativeDesign>>,
}

impl Reader {
    /// So many bytes must do to recognise a file.
    pub const HEAD: u64 = 1 << 16;
}

/// What a [`Reader`] has read.
pub trait NativeDesign: Any + Send + Sync {
    /// The names of the properties that the file itself states. They are what is claimed of it
    /// where the user gives no formula, and each is the `topic` of a [`Question`](crate::Question).
    fn properties(&self) -> Vec<String> {
        Vec::new()
    }

    /// Reasons to doubt every claim about it.
    fn doubts(&self) -> Vec<Doubt> {
        Vec::new()
    }

    /// What else the user should know of it, ready to print.
    fn notes(&self) -> Vec<String> {
        Vec::new()
    }

    /// What the checker reads in place of the user's file, if it cannot read that.
    fn standard(&self) -> Option<Standard<'_>> {
        None
    }
}

/// A design in a dialect, converted to the checker's format. The conversion is outside the certificate.
pub struct Standard<'a> {
    /// The text for the checker.
    pub text: &'a str,
    /// What the file was taken for.
    pub origin: &'static str,
}

enum Content {
    Explicit(Box<System>),
    Native(Box<dyn NativeDesign>),
}

/// A system in memory. All claims about it share it.
pub struct Loaded {
    content: Content,
    /// Computed by the first claim that needs it.
    pub digest: OnceLock<[u8; 32]>,
}

impl Loaded {
    /// Reads a text with a kind's own reader, or else as a model, game or specification.
    pub fn read(reader: Option<Reader>, name: &str, mut text: impl Read) -> Result<Self> {
        let content = match reader {
            Some(reader) => Content::Native((reader.read)(name, &mut text)?),
            None => Content::Explicit(System::read(name, text)?.into()),
        };
        let digest = OnceLock::new();
        Ok(Loaded { content, digest })
    }

    /// Holds a file that needed no conversion to the user's options, and gives the doubts about it.
    pub fn admit(&self, name: &str, options: &Options) -> Result<Vec<Doubt>> {
        options.refuse_initial(name)?;
        match &self.content {
            Content::Native(design) => Ok(design.doubts()),
            Content::Explicit(system) => {
                options.admit_plain(name, system)?;
                Ok(lint::about_system(name, system))
            }
        }
    }

    /// The model, game or specification, if it is one.
    pub fn explicit(&self) -> Option<&System> {
        match &self.content {
            Content::Explicit(system) => Some(system),
            Content::Native(_) => None,
        }
    }

    /// The design, if a kind's own reader has read it.
    pub fn native(&self) -> Option<&dyn NativeDesign> {
        match &self.content {
            Content::Native(design) => Some(&**design),
            Content::Explicit(_) => None,
        }
    }

    pub(crate) fn properties(&self) -> Vec<String> {
        self.native().map_or(Vec::new(), NativeDesign::properties)
    }
}

/// A system that a command has read.
pub struct Input {
    /// What messages call it.
    pub name: String,
    /// What it was converted from.
    pub origin: Option<Origin>,
    pub(crate) system: Loaded,
}

impl Input {
    /// It, as a claim sees it.
    pub fn subject(&self) -> Subject<'_> {
        Subject {
            name: &self.name,
            origin: self.origin.as_ref(),
            system: &self.system,
        }
    }

    /// The model, or an error that says what else it is.
    pub fn into_model(self) -> Result<Model> {
        let misplaced = misplaced(self.subject(), Written::OnCommandLine);
        match self.system.content {
            Content::Explicit(system) => match *system {
                System::Model(model) => Ok(model),
                _ => Err(misplaced),
            },
            Content::Native(_) => bail!("{} is not a model", self.name),
        }
    }
}

/// What one claim is about.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    /// What messages call it.
    pub name: &'a str,
    /// What it was converted from.
    pub origin: Option<&'a Origin>,
    /// The system itself.
    pub system: &'a Loaded,
}

impl<'a> Subject<'a> {
    /// What the kind's own [`Reader`] made of it.
    pub fn design<T: NativeDesign>(self) -> Result<&'a T> {
        let design = self.system.native();
        let design = design.and_then(|design| (design as &dyn Any).downcast_ref());
        design.with_context(|| format!("{} is for another kind of claim", self.name))
    }
}
