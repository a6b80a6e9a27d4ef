//! Writes files so that nothing is lost: an old file stays whole until the new one is.

use super::product::Product;
use super::temporary::Temporary;
use anyhow::{Context, Result, bail, ensure};
use same_file::Handle;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

static STDOUT_TAKEN: AtomicBool = AtomicBool::new(false);

/// Refuses, before any work is done, outputs that cannot be written or would replace an input
/// or each other.
pub fn check_paths(inputs: &[&Path], outputs: &[&Path]) -> Result<()> {
    let from_stdin = |path: &Path| path == Path::new("-");
    let piped = inputs.iter().filter(|path| from_stdin(path)).count();
    ensure!(piped < 2, "only one file can be `-`, standard input");
    let mut places = Vec::new();
    for output in outputs {
        let name = output.display();
        ensure!(
            !from_stdin(output),
            "an output cannot be `-`: give it a file name, or /dev/stdout"
        );
        // `Path` would drop a final `/` or `/.`, and so mean another file than the system does.
        let text = output.to_string_lossy();
        let last = text.rsplit(std::path::is_separator).next();
        ensure!(
            !output.is_dir() && !matches!(last, Some("" | ".")),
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
        places.push(place.clone());
        let Ok(existing) = Handle::from_path(&place) else {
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

/// Refuses to replace a file, unless it is empty or an earlier output of the same kind.
pub fn check_is_ours(product: Product, path: &Path) -> Result<()> {
    let has_content = fs::metadata(path).is_ok_and(|file| file.len() > 0);
    if !has_content || !is_replaced(path) {
        return Ok(());
    }
    let (name, kind) = (path.display(), product.name());
    let advice = "give the output another name, or replace the file with --force";
    match product.is_at(path) {
        Ok(true) => Ok(()),
        Ok(false) => bail!("{name} exists, and is not {kind} that mucert wrote: {advice}"),
        Err(error) => bail!("{name} exists, and cannot be read ({error}): {advice}"),
    }
}

/// Writes to a temporary file beside `path`, then renames it.
pub fn write(path: &Path, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    // A descriptor may lead to a plain file, such as a log, which is not ours to replace.
    let written = match descriptor(path) {
        Some("1") => {
            STDOUT_TAKEN.store(true, Relaxed);
            write_through(io::stdout(), fill)
        }
        Some("2") => write_through(io::stderr(), fill),
        None if is_replaced(path) => return prepare(path, fill)?.keep(),
        _ => (File::options().append(true).open(path)).and_then(|file| write_through(file, fill)),
    };
    written.with_context(|| cannot_write(path))
}

/// Whether [`write()`] replaces what it wrote before, as it does not in a stream.
pub fn is_replaced(path: &Path) -> bool {
    descriptor(path).is_none() && !is_device(path)
}

/// Whether a file was written to standard output, which must then hold nothing else.
pub fn stdout_is_taken() -> bool {
    STDOUT_TAKEN.load(Relaxed)
}

/// The number of the open file that a path stands for.
fn descriptor(path: &Path) -> Option<&str> {
    match path.to_str()? {
        "/dev/stdout" => Some("1"),
        "/dev/stderr" => Some("2"),
        path => (path.strip_prefix("/dev/fd/")).or(path.strip_prefix("/proc/self/fd/")),
    }
}

/// A device or pipe, such as `/dev/null`, must be written to and not replaced.
fn is_device(path: &Path) -> bool {
    path.exists() && !path.is_file()
}

fn write_through(
    stream: impl Write,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    let mut writer = BufWriter::new(stream);
    match fill(&mut writer).and_then(|()| writer.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        outcome => outcome,
    }
}

/// A file that is whole and on the disk, but has not yet taken its place. Dropping it leaves no trace.
pub struct Prepared<'a> {
    temporary: Temporary,
    path: &'a Path,
    place: PathBuf,
}

/// The first half of [`write()`], for a path that [`is_replaced`].
pub fn prepare(
    path: &Path,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<Prepared<'_>> {
    let attempt = || -> io::Result<Prepared> {
        let place = resolve(path)?;
        let folder = place.parent().expect("a resolved file is in a folder");
        let temporary = Temporary::new(folder, "")?;
        if let Ok(old) = fs::metadata(&place) {
            temporary.file().set_permissions(old.permissions())?;
        }
        let mut writer = BufWriter::with_capacity(1 << 16, temporary.file());
        fill(&mut writer)?;
        writer.into_inner()?.sync_data()?;
        Ok(Prepared {
            temporary,
            path,
            place,
        })
    };
    attempt().with_context(|| cannot_write(path))
}

impl Prepared<'_> {
    /// Puts the file in its place.
    pub fn keep(self) -> Result<()> {
        (self.temporary.persist(&self.place)).with_context(|| cannot_write(self.path))
    }
}

fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", path.display())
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
