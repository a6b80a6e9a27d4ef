//! A result as JSON: the fields of several typed parts in one object.

use crate::terminal;
use anyhow::{Result, bail};
use mucert_vocabulary::doubt::{self, Doubt};
use serde::Serialize;
use serde_json::{Map, Value};

/// The fields of a result. They are printed in the order of their names.
#[derive(Default)]
pub struct Json(Map<String, Value>);

#[derive(Serialize)]
struct Waived {
    warnings: Vec<String>,
    waived: Vec<String>,
}

impl Json {
    /// The fields of a struct.
    pub fn of(fields: impl Serialize) -> Result<Self> {
        match serde_json::to_value(fields)? {
            Value::Object(fields) => Ok(Json(fields)),
            other => bail!("this is a bug in mucert: the result {other} has no fields"),
        }
    }

    /// With more fields, which replace those of the same name.
    pub fn and(mut self, more: Json) -> Self {
        self.0.extend(more.0);
        self
    }

    /// With the warnings, which have all been waived.
    pub fn waiving(self, warnings: &[Doubt]) -> Result<Self> {
        let (warnings, waived) = (doubt::texts(warnings), doubt::names(warnings));
        Ok(self.and(Json::of(Waived { warnings, waived })?))
    }

    /// Prints it on one line. Control characters that JSON allows are escaped too.
    pub fn print(&self) -> Result<()> {
        let mut text = String::new();
        for c in serde_json::to_string(&self.0)?.chars() {
            match c {
                _ if c.is_control() => text += &format!("\\u{:04x}", c as u32),
                _ => text.push(c),
            }
        }
        terminal::print(&(text + "\n"))
    }
}
