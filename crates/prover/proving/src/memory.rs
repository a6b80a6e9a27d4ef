//! How much memory this process can count on.

use std::fs;
use std::path::Path;
use std::sync::LazyLock;

/// For a system that does not tell.
const ASSUMED: u64 = 8 << 30;

/// The bytes that the engines for nets may store. The other half of what is free is for tables
/// while they grow, for the certificate and for its check.
pub fn memory_budget() -> u64 {
    static FREE: LazyLock<u64> = LazyLock::new(|| {
        let read = |path| fs::read_to_string(path).unwrap_or_default();
        let machine = available(&read("/proc/meminfo")).unwrap_or(ASSUMED);
        let groups = of_groups(&read("/proc/self/cgroup"), Path::new("/sys/fs/cgroup"));
        groups
            .into_iter()
            .chain(of_process())
            .fold(machine, u64::min)
    });
    *FREE / 2
}

fn available(meminfo: &str) -> Option<u64> {
    let line = (meminfo.lines()).find_map(|line| line.strip_prefix("MemAvailable:"))?;
    let kilobytes: u64 = line.trim().strip_suffix(" kB")?.parse().ok()?;
    kilobytes.checked_mul(1024)
}

/// The least limit of the control groups that the process is in, and of those above them.
fn of_groups(memberships: &str, mount: &Path) -> Option<u64> {
    let limit = |line: &str| {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        let (root, file) = match controllers {
            "" => (mount.to_owned(), "memory.max"),
            "memory" => (mount.join("memory"), "memory.limit_in_bytes"),
            _ => return None,
        };
        let own = |group| fs::read_to_string(root.join(group).join(file)).ok();
        let groups = Path::new(group.trim_start_matches('/')).ancestors();
        groups
            .filter_map(|group| own(group)?.trim().parse().ok())
            .min()
    };
    memberships.lines().filter_map(limit).min()
}

/// What `ulimit -v` and `ulimit -d` allow.
fn of_process() -> Option<u64> {
    cfg_select! {
        any(target_os = "linux", target_os = "macos", target_os = "freebsd") => {
            use rustix::process::{Resource, getrlimit};
            let limits = [Resource::As, Resource::Data].map(|limit| getrlimit(limit).current);
            limits.into_iter().flatten().min()
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_least_limit_above_a_group_counts_in_both_versions() {
        let mount = tempfile::tempdir().unwrap();
        for (file, limit) in [
            ("jobs/memory.max", "5000\n"),
            ("jobs/ours/memory.max", "max\n"),
            ("memory/memory.limit_in_bytes", "7000\n"),
        ] {
            let path = mount.path().join(file);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, limit).unwrap();
        }
        let least = |memberships| of_groups(memberships, mount.path());
        assert_eq!(least("0::/jobs/ours\n"), Some(5000));
        assert_eq!(least("5:cpu:/jobs\n4:memory:/hidden/a\n0::/\n"), Some(7000));
        assert_eq!(least("0::/others\n"), None);
        assert_eq!(
            available("MemFree: 1 kB\nMemAvailable:   3 kB\n"),
            Some(3072)
        );
    }
}
