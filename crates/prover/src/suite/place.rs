//! The manifest's file: places in its text, and the files that its paths stand for.

use super::globs::{Glob, has_wildcard};
use super::input::Input;
use anyhow::{Result, anyhow};
use mucert_inputs::escape;
use std::path::Path;
use toml::Spanned;

pub(super) struct Place<'a> {
    pub path: &'a Path,
    /// Globs leave it out.
    pub archive: &'a Path,
    pub text: &'a str,
}

impl Place<'_> {
    pub(super) fn fault(&self, offset: usize, message: &str) -> anyhow::Error {
        let before = &self.text[..self.text.floor_char_boundary(offset)];
        let line = before.split('\n').count();
        let column = before.chars().rev().take_while(|&c| c != '\n').count() + 1;
        anyhow!(
            "{}:{line}:{column}: {}",
            self.path.display(),
            escape(message)
        )
    }

    /// As [`expand`](Self::expand), with the node at which each model starts in its name.
    pub(super) fn models(
        &self,
        pattern: &Spanned<String>,
        initial: Option<&str>,
    ) -> Result<Vec<Input>> {
        let mut models = self.expand(pattern)?;
        for model in &mut models {
            (model.name).extend(initial.map(|it| format!(" from {}", escape(it))));
        }
        Ok(models)
    }

    /// The files of a path or glob, in the order of their names.
    pub(super) fn expand(&self, pattern: &Spanned<String>) -> Result<Vec<Input>> {
        let text = pattern.get_ref();
        let fault = |cause: &str| self.fault(pattern.span().start, &format!("`{text}` {cause}"));
        let folder = self.path.parent().filter(|folder| *folder != Path::new(""));
        let folder = folder.unwrap_or(Path::new("."));
        let literal = folder.join(text);
        if !has_wildcard(text) || literal.is_file() {
            return Ok(vec![Input::new(folder, Path::new(text))]);
        }
        let glob = Glob::new(text)
            .map_err(|error| fault(&format!("is not a valid glob: {}", error.msg)))?;
        let found = (glob.files(folder, self.archive))
            .map_err(|error| fault(&format!("cannot be searched: {error}")))?;
        let mut files: Vec<Input> = found.iter().map(|path| Input::new(folder, path)).collect();
        if files.is_empty() {
            return Err(fault("matches no file; paths are relative to the manifest"));
        }
        files.sort_by(|a, b| a.name.cmp(&b.name));
        Ok(files)
    }
}
