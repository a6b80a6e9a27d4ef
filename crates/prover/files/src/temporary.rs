//! A file that gets its name only when it is whole.
//!
//! Where the system can, it has no name at all until then, so that not even SIGKILL leaves it.

use super::leftover::Leftover;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

/// How the name of a file starts while it is being written.
pub const TEMPORARY_PREFIX: &str = ".mucert-";

/// A file that is being written. Dropping it leaves no trace.
pub struct Temporary {
    file: File,
    name: Option<Leftover>,
    folder: PathBuf,
    prefix: String,
}

impl Temporary {
    /// An empty file, for which the user's umask decides who can read it. Any name that it has
    /// meanwhile starts with [`TEMPORARY_PREFIX`] and `mark`.
    pub fn new(folder: &Path, mark: &str) -> io::Result<Self> {
        let prefix = format!("{TEMPORARY_PREFIX}{mark}");
        let (file, name) = match nameless::create(folder) {
            Some(file) => (file, None),
            None => {
                let (file, name) = fresh_name(folder, &prefix, |path| File::create_new(path))?;
                (file, Some(name))
            }
        };
        let folder = folder.to_owned();
        Ok(Temporary {
            file,
            name,
            folder,
            prefix,
        })
    }

    /// It is open for reading and writing.
    pub fn file(&self) -> &File {
        &self.file
    }

    /// Syncs the file, and puts it in the place of `path`, which is in its folder.
    pub fn persist(self, path: &Path) -> io::Result<()> {
        self.file.sync_data()?;
        let link = |path: &Path| nameless::link(&self.file, path);
        let name = match self.name {
            Some(name) => name,
            None => match link(path) {
                // Only renaming replaces a file in one step.
                Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {
                    fresh_name(&self.folder, &self.prefix, link)?.1
                }
                linked => return linked,
            },
        };
        fs::rename(name.path(), path)
    }
}

fn fresh_name<T>(
    folder: &Path,
    prefix: &str,
    create: impl FnMut(&Path) -> io::Result<T>,
) -> io::Result<(T, Leftover)> {
    let mut names = tempfile::Builder::new();
    Leftover::make(|| Ok(names.prefix(prefix).make_in(folder, create)?.keep()?))
}

#[cfg(target_os = "linux")]
mod nameless {
    use super::{File, Path, PathBuf, io};
    use rustix::fs::{AtFlags, CWD, Mode, OFlags};
    use std::os::fd::AsRawFd;

    /// NFS has no such files, and without `/proc` they cannot be given a name.
    pub(super) fn create(folder: &Path) -> Option<File> {
        let flags = OFlags::TMPFILE | OFlags::RDWR | OFlags::CLOEXEC;
        let file = File::from(rustix::fs::open(folder, flags, Mode::from(0o666)).ok()?);
        descriptor(&file).exists().then_some(file)
    }

    pub(super) fn link(file: &File, path: &Path) -> io::Result<()> {
        let flags = AtFlags::SYMLINK_FOLLOW;
        Ok(rustix::fs::linkat(CWD, descriptor(file), CWD, path, flags)?)
    }

    fn descriptor(file: &File) -> PathBuf {
        format!("/proc/self/fd/{}", file.as_raw_fd()).into()
    }
}

#[cfg(not(target_os = "linux"))]
mod nameless {
    use super::{File, Path, io};

    pub(super) fn create(_: &Path) -> Option<File> {
        None
    }

    pub(super) fn link(_: &File, _: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}
