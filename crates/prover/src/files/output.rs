//! Writes files so that nothing is lost: an old file stays whole until the new one is.

use anyhow::{Context, Result, bail, ensure};
use same_file::Handle;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

/// How the name of a file starts while it is being written.
pub(crate) const TEMPORARY_PREFIX: &str = ".mucert-";

/// Refuses, before any work is done, outputs that cannot be written or would replace an input
/// or each other.
pub(crate) fn check_paths(inputs: &[&Path], outputs: &[&Path]) -> Result<()> {
    let from_stdin = |path: &Path| path == Path::new("-");
    let piped = inputs.iter().filter(|path| from_stdin(path)).count();
    ensure!(piped < 2, "only one file can be `-`, standard input");
    let mut places = Vec::new();
    for output in outputs {
        let name = output.display();
        ensure!(
            !from_stdin(output),
            "an output cannot be `-`: give it a file name"
        );
        ensure!(
            !output.is_dir(),
            "{name} is a directory: give the output a file name"
        );
        if is_device(output) {
            continue;
        }
        let place = resolve(output).with_context(|| format!("cannot write {name}"))?;
        ensure!(
            !places.contains(&place),
            "two outputs are both {name}: rename one"
        );
        places.push(place);
        let Ok(existing) = Handle::from_path(output) else {
            continue;
        };
        // Opening a named pipe to identify it would disturb its writer.
        for input in inputs.iter().filter(|input| !is_device(input)) {
            let handle = if from_stdin(input) {
                Handle::stdin()
            } else {
                Handle::from_path(input)
            };
            if handle.is_ok_and(|handle| handle == existing) {
                bail!("the output {name} would overwrite an input: give it another name");
            }
        }
    }
    Ok(())
}

/// Writes to a temporary file beside `path`, then renames it.
pub(crate) fn write(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<()> {
    let written = if is_device(path) {
        write_through(path, fill)
    } else {
        replace(path, fill)
    };
    written.with_context(|| format!("cannot write {}", path.display()))
}

/// A device or pipe, such as `/dev/null`, must be written to and not replaced.
fn is_device(path: &Path) -> bool {
    path.exists() && !path.is_file()
}

fn write_through(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut writer = BufWriter::new(File::options().write(true).open(path)?);
    match fill(&mut writer).and_then(|()| writer.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        outcome => outcome,
    }
}

fn replace(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
    let place = resolve(path)?;
    let folder = place.parent().expect("a resolved file is in a folder");
    // Created as any other file is, so that the user's umask decides who can read it.
    let create = |path: &Path| File::create_new(path);
    let temporary = tempfile::Builder::new()
        .prefix(TEMPORARY_PREFIX)
        .make_in(folder, create)?;
    if let Ok(old) = fs::metadata(&place) {
        temporary.as_file().set_permissions(old.permissions())?;
    }
    let mut writer = BufWriter::with_capacity(1 << 16, temporary.as_file());
    fill(&mut writer)?;
    writer.into_inner()?.sync_data()?;
    temporary.persist(place)?;
    Ok(())
}

/// The absolute path, without links, of a file that need not exist yet.
fn resolve(path: &Path) -> io::Result<PathBuf> {
    path.canonicalize().or_else(|error| {
        let absolute = std::path::absolute(path)?;
        match (absolute.parent(), absolute.file_name()) {
            (Some(folder), Some(name)) => Ok(folder.canonicalize()?.join(name)),
            _ => Err(error),
        }
    })
}
