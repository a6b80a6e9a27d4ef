//! A file of a suite, and the name that reports give it.

use anyhow::{Result, ensure};
use mucert_inputs::escape;
use std::path::{Component, Path, PathBuf};

/// A file that the manifest names. It need not exist.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct File {
    /// Where it is.
    pub path: PathBuf,
    /// What people see: safe to print, never absolute, and the same wherever the suite is run.
    pub name: String,
}

impl File {
    /// `path` is relative to `folder`, where the manifest is.
    pub(super) fn new(folder: &Path, path: &Path) -> Self {
        let real = folder.canonicalize().unwrap_or_default();
        let relative = path.strip_prefix(real).unwrap_or(path);
        let parts = relative
            .components()
            .filter(|part| *part != Component::CurDir);
        let mut parts: Vec<_> = parts
            .map(|part| part.as_os_str().to_string_lossy())
            .collect();
        if relative.has_root() {
            // Its last two parts tell most files apart, and say nothing of the machine.
            let kept = if parts.len() > 3 { 2 } else { 1 };
            parts.splice(..parts.len() - kept, ["…".into()]);
        }
        // Alone, `-` would mean standard input, and in the index that there is no file.
        let name = match parts.join("/") {
            name if name == "-" => "./-".to_owned(),
            name => name,
        };
        File {
            path: match folder == Path::new(".") && path != Path::new("-") {
                true => path.to_owned(),
                false => folder.join(path),
            },
            name: escape(&name),
        }
    }

    /// Its path without links, if it exists.
    pub fn real_path(&self) -> PathBuf {
        (self.path.canonicalize()).unwrap_or_else(|_| self.path.clone())
    }
}

/// Fails for a pipe, which would block the suite, and give other bytes to each shard.
pub fn plain_file(path: &Path) -> Result<()> {
    let shown = path.display();
    ensure!(
        path.is_file() || !path.exists(),
        "{shown} is not a plain file"
    );
    Ok(())
}
