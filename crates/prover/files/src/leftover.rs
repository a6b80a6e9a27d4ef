//! Files, folders and other processes that must not outlive the process, even if a signal ends it.

use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::{fs, io};

/// A path is made only under this lock, so whoever holds it knows of all that exist.
static PATHS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// The processes that [`run`] waits for.
static CHILDREN: Mutex<Vec<u32>> = Mutex::new(Vec::new());

/// A file or folder that is removed when this is dropped, on SIGHUP, SIGINT and SIGTERM, and by
/// [`remove_all`].
pub struct Leftover(PathBuf);

impl Leftover {
    /// `make` creates the file or folder, and returns its path.
    pub fn make<T>(make: impl FnOnce() -> io::Result<(T, PathBuf)>) -> io::Result<(T, Leftover)> {
        #[cfg(unix)]
        signals::watch();
        let mut paths = paths();
        let (made, path) = make()?;
        paths.push(path.clone());
        Ok((made, Leftover(path)))
    }

    /// Where it is.
    pub fn path(&self) -> &Path {
        &self.0
    }
}

impl Drop for Leftover {
    fn drop(&mut self) {
        remove(&self.0);
        paths().retain(|path| *path != self.0);
    }
}

/// As [`Command::output`], but the process is killed when the leftovers are removed.
pub fn run(command: &mut Command) -> io::Result<Output> {
    #[cfg(unix)]
    signals::watch();
    command.stdin(Stdio::null());
    let child = {
        let _starting = paths();
        let child = command
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()?;
        children().push(child.id());
        child
    };
    let (id, output) = (child.id(), child.wait_with_output());
    // If this process is being ended, it must not go on to report the child's death.
    let _ending = paths();
    children().retain(|&child| child != id);
    output
}

fn children() -> MutexGuard<'static, Vec<u32>> {
    CHILDREN.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Prepares for the end of the process. No other leftover is made while the result is held.
#[must_use]
pub fn remove_all() -> impl Sized {
    let paths = paths();
    #[cfg(unix)]
    for child in children().iter() {
        use rustix::process::{Pid, Signal, kill_process};
        let _ = Pid::from_raw(*child as i32).map(|process| kill_process(process, Signal::KILL));
    }
    paths.iter().for_each(|path| remove(path));
    paths
}

fn paths() -> MutexGuard<'static, Vec<PathBuf>> {
    PATHS.lock().unwrap_or_else(PoisonError::into_inner)
}

fn remove(path: &Path) {
    let _ = fs::remove_file(path).or_else(|_| fs::remove_dir_all(path));
}

#[cfg(unix)]
mod signals {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
    use signal_hook::iterator::Signals;
    use signal_hook::low_level::emulate_default_handler;
    use std::sync::{Once, mpsc};
    use std::{mem, ptr, thread};

    /// The thread takes the signals over itself, so they still end the process if it cannot start.
    pub(super) fn watch() {
        static STARTED: Once = Once::new();
        STARTED.call_once(|| {
            let (starting, started) = mpsc::channel::<()>();
            let _ = thread::Builder::new().spawn(move || {
                let fatal = [SIGHUP, SIGINT, SIGTERM].into_iter().filter(is_fatal);
                let signals = Signals::new(fatal);
                drop(starting);
                if let Some(signal) = signals
                    .ok()
                    .and_then(|mut signals| signals.forever().next())
                {
                    let _ending = super::remove_all();
                    let _ = emulate_default_handler(signal);
                }
            });
            let _ = started.recv();
        });
    }

    /// A signal that is ignored, as under `nohup`, or that has a handler, is left as it is.
    #[allow(unsafe_code)]
    fn is_fatal(&signal: &libc::c_int) -> bool {
        // SAFETY: zeros are a valid `sigaction`, and with no new action the call only fills it in.
        unsafe {
            let mut action: libc::sigaction = mem::zeroed();
            libc::sigaction(signal, ptr::null(), &mut action) == 0
                && action.sa_sigaction == libc::SIG_DFL
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn file_and_folder(place: &Path) -> [Leftover; 2] {
        let (file, folder) = (place.join("file"), place.join("folder"));
        [
            Leftover::make(|| Ok((fs::write(&file, "")?, file))),
            Leftover::make(|| Ok((fs::create_dir_all(folder.join("inner"))?, folder))),
        ]
        .map(|made| made.unwrap().1)
    }

    #[test]
    fn dropping_removes() {
        let place = tempfile::tempdir().unwrap();
        let leftovers = file_and_folder(place.path());
        assert_eq!(fs::read_dir(&place).unwrap().count(), 2);
        drop(leftovers);
        assert_eq!(fs::read_dir(&place).unwrap().count(), 0);
    }

    /// The test runs itself in another process, which gets the signals.
    #[cfg(unix)]
    #[test]
    fn a_signal_removes_and_kills_unless_it_is_ignored() {
        use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
        use std::os::unix::process::{CommandExt, ExitStatusExt};
        use std::{env, process::Command, thread};

        if let Ok(signals) = env::var("MUCERT_TEST_SIGNALS") {
            let _leftovers = file_and_folder(Path::new("."));
            for signal in signals.split(' ') {
                signal_hook::low_level::raise(signal.parse().unwrap()).unwrap();
            }
            loop {
                thread::park();
            }
        }
        let name = thread::current().name().unwrap().to_owned();
        for (ignored, last) in [(0, SIGHUP), (0, SIGINT), (0, SIGTERM), (SIGHUP, SIGTERM)] {
            let place = tempfile::tempdir().unwrap();
            let mut command = Command::new(env::current_exe().unwrap());
            command.args(["--exact", &name]).current_dir(&place);
            command.env("MUCERT_TEST_SIGNALS", format!("{ignored} {last}"));
            // SAFETY: `signal` may be called between `fork` and `exec`.
            #[allow(unsafe_code)]
            unsafe {
                command.pre_exec(move || {
                    libc::signal(ignored, libc::SIG_IGN);
                    libc::signal(last, libc::SIG_DFL);
                    Ok(())
                });
            }
            assert_eq!(command.output().unwrap().status.signal(), Some(last));
            assert_eq!(fs::read_dir(&place).unwrap().count(), 0);
        }
    }
}
