//! What the user has waived, and the error for a doubt that is left.

use super::{Doubt, Kind, names};
use mucert_inputs::escape;
use serde::{Deserialize, Serialize};
use std::fmt;
use std::str::FromStr;

/// `all`, `KIND` or `KIND=INSTANCE`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub enum Waiver {
    /// Every doubt.
    All,
    /// Those of one kind.
    Kind(Kind),
    /// Those of one kind about one thing, such as an action.
    Instance(Kind, String),
}

impl FromStr for Waiver {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (name, instance) =
            (text.split_once('=')).map_or((text, None), |(name, instance)| (name, Some(instance)));
        match (Kind::named(name.trim()), instance) {
            (Some(kind), None) => Ok(Waiver::Kind(kind)),
            (Some(kind), Some(instance)) => Ok(Waiver::Instance(kind, instance.to_owned())),
            (None, None) if name == "all" => Ok(Waiver::All),
            (None, _) => {
                let names = Vec::from_iter(Kind::ALL.iter().map(|kind| kind.name()));
                Err(format!(
                    "no warning is called `{}`: give one of {}, or all",
                    escape(name),
                    names.join(", ")
                ))
            }
        }
    }
}

impl TryFrom<String> for Waiver {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse()
    }
}

impl From<Waiver> for String {
    fn from(waiver: Waiver) -> Self {
        match waiver {
            Waiver::All => "all".to_owned(),
            Waiver::Kind(kind) => kind.name().to_owned(),
            Waiver::Instance(kind, instance) => format!("{}={instance}", kind.name()),
        }
    }
}

impl Waiver {
    fn covers(&self, doubt: &Doubt) -> bool {
        // `send(1,2)` is printed as `send(1, 2)`, and a label may be in quotes.
        let bare = |text: &str| escape(text.trim().trim_matches('"')).replace(", ", ",");
        match self {
            Waiver::All => true,
            Waiver::Kind(kind) => *kind == doubt.kind,
            Waiver::Instance(kind, instance) => {
                *kind == doubt.kind && doubt.instance.as_deref().map(bare) == Some(bare(instance))
            }
        }
    }
}

/// Where the user would write a waiver.
#[derive(Clone, Copy, Debug)]
pub enum Written {
    /// As `--allow`.
    OnCommandLine,
    /// As `allow = […]`.
    InManifest,
}

/// All that is waived for a claim.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Waivers {
    allowed: Vec<Waiver>,
    /// Whether none of them counts.
    strict: bool,
}

impl Waivers {
    /// If it is `strict`, none of those that are `allowed` counts.
    pub fn new(allowed: &[Waiver], strict: bool) -> Self {
        let allowed = allowed.to_vec();
        Waivers { allowed, strict }
    }

    /// Adds other waivers. The result is strict if either is.
    pub fn join(&mut self, other: &Waivers) {
        self.allowed.extend_from_slice(&other.allowed);
        self.strict |= other.strict;
    }

    /// Fails unless every doubt is waived.
    pub fn enforce(&self, doubts: &[Doubt], written: Written) -> Result<(), Doubted> {
        let is_waived =
            |doubt| !self.strict && self.allowed.iter().any(|waiver| waiver.covers(doubt));
        let left = Vec::from_iter(doubts.iter().filter(|doubt| !is_waived(doubt)).cloned());
        if left.is_empty() {
            return Ok(());
        }
        Err(Doubted {
            all: doubts.to_vec(),
            left,
            written: Some(written).filter(|_| !self.strict),
        })
    }
}

/// The error of a claim that has doubts without a waiver.
#[derive(Debug)]
pub struct Doubted {
    /// Those that are waived too.
    pub all: Vec<Doubt>,
    left: Vec<Doubt>,
    /// `None` if no waiver would count.
    written: Option<Written>,
}

impl Doubted {
    /// The waivers for what is left: one for each doubt, unless a kind has too many to list.
    fn waivers(&self) -> Vec<String> {
        const MOST_LISTED: usize = 5;
        let of_kind = |&kind: &Kind| {
            let own = Vec::from_iter(self.left.iter().filter(|doubt| doubt.kind == kind).cloned());
            match names(&own) {
                names if names.len() > MOST_LISTED => vec![kind.name().to_owned()],
                names => names,
            }
        };
        Kind::ALL.iter().flat_map(of_kind).collect()
    }
}

impl fmt::Display for Doubted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (count, plural) = (self.left.len(), if self.left.len() == 1 { "" } else { "s" });
        write!(
            f,
            "stopped by {count} warning{plural}: the claim may not say what was meant"
        )?;
        write!(f, "\n  mend the cause, as the warning says")?;
        if self
            .left
            .iter()
            .any(|doubt| doubt.kind == Kind::AbsentAction)
        {
            write!(
                f,
                "\n  to claim that an action never happens, declare it with `act NAME;`, in --data or before `form FORMULA;`"
            )?;
        }
        let waivers = self.waivers().into_iter();
        let waivers = match self.written {
            None => return write!(f, "\n  the claim is strict, so no waiver counts"),
            Some(Written::OnCommandLine) => {
                let each = waivers.map(|waiver| format!("--allow {}", shell_word(&waiver)));
                each.collect::<Vec<_>>().join(" ")
            }
            Some(Written::InManifest) => {
                format!("allow = {}", toml::Value::from(Vec::from_iter(waivers)))
            }
        };
        write!(f, "\n  or, if all is as you mean it, add: {waivers}")
    }
}

impl std::error::Error for Doubted {}

/// A text as one argument of a shell command.
pub fn shell_word(text: &str) -> String {
    match !text.is_empty()
        && text
            .chars()
            .all(|c| c.is_ascii_alphanumeric() || "-_=./".contains(c))
    {
        true => text.to_owned(),
        false => format!("'{}'", text.replace('\'', r"'\''")),
    }
}
