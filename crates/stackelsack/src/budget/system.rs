//! How much more memory the system lets this process have.

use std::alloc::{GlobalAlloc, Layout, System};
use std::fs::read_to_string;
use std::path::Path;

/// Linux tells in files. Elsewhere they are missing, and a trial allocation decides alone.
pub(super) fn has_room_for(bytes: usize) -> bool {
    let root = Path::new("/");
    let fits = |spare: u64| bytes as u64 <= spare;
    if !spare_in_cgroups(root).is_none_or(fits) {
        return false;
    }
    match spare_in_process(root) {
        Some(spare) => fits(spare),
        // Not under a process limit: there the trial could take the room that another thread needs.
        None => can_allocate(bytes),
    }
}

/// Asks the system's own allocator, since the program's may take a refusal for the end.
#[allow(unsafe_code, reason = "no safe function allocates past the program's allocator")]
fn can_allocate(bytes: usize) -> bool {
    let Ok(layout) = Layout::array::<u8>(bytes.max(1)) else { return false };
    // SAFETY: The layout is not empty, and a block is freed once, with the same layout.
    unsafe {
        let block = std::hint::black_box(System.alloc(layout));
        if !block.is_null() {
            System.dealloc(block, layout);
        }
        !block.is_null()
    }
}

/// Under `ulimit -v` and `ulimit -d`.
fn spare_in_process(root: &Path) -> Option<u64> {
    let spare = |limit, used| {
        let limit = number_after(&root.join("proc/self/limits"), limit)?;
        Some(limit.saturating_sub(1024 * number_after(&root.join("proc/self/status"), used)?))
    };
    [spare("Max address space", "VmSize:"), spare("Max data size", "VmData:")].into_iter().flatten().min()
}

/// The files of one version of cgroups.
struct Hierarchy {
    controller: &'static str,
    limit: &'static str,
    usage: &'static str,
    /// Cached files count as used, but give way.
    cache: [&'static str; 2],
}

const HIERARCHIES: [Hierarchy; 2] = [
    Hierarchy {
        controller: "",
        limit: "memory.max",
        usage: "memory.current",
        cache: ["inactive_file ", "active_file "],
    },
    Hierarchy {
        controller: "memory",
        limit: "memory.limit_in_bytes",
        usage: "memory.usage_in_bytes",
        cache: ["total_inactive_file ", "total_active_file "],
    },
];

/// Under Docker, Slurm or systemd. The limit may be set on any group above the process's own.
fn spare_in_cgroups(root: &Path) -> Option<u64> {
    let groups = read_to_string(root.join("proc/self/cgroup")).ok()?;
    let spare_for_line = |line: &str| {
        let (controllers, group) = line.split_once(':')?.1.split_once(":/")?;
        let files = HIERARCHIES.iter().find(|files| controllers.split(',').any(|c| c == files.controller))?;
        let mount = root.join("sys/fs/cgroup").join(files.controller);
        Path::new(group).ancestors().filter_map(|group| files.spare(&mount.join(group))).min()
    };
    groups.lines().filter_map(spare_for_line).min()
}

impl Hierarchy {
    fn spare(&self, group: &Path) -> Option<u64> {
        let limit = number_after(&group.join(self.limit), "")?;
        let cache = self.cache.iter().filter_map(|key| number_after(&group.join("memory.stat"), key)).sum();
        Some(limit.saturating_sub(number_after(&group.join(self.usage), "")?.saturating_sub(cache)))
    }
}

/// `None` also for "max" and "unlimited".
fn number_after(file: &Path, key: &str) -> Option<u64> {
    let text = read_to_string(file).ok()?;
    text.lines().find_map(|line| line.strip_prefix(key))?.split_whitespace().next()?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn spare_with(name: &str, files: &[(&str, &str)], spare: fn(&Path) -> Option<u64>) -> Option<u64> {
        let root = std::env::temp_dir().join(format!("stackelsack-{name}-{}", std::process::id()));
        for (path, text) in files {
            std::fs::create_dir_all(root.join(path).parent().unwrap()).unwrap();
            std::fs::write(root.join(path), text).unwrap();
        }
        let spare = spare(&root);
        std::fs::remove_dir_all(root).unwrap();
        spare
    }

    #[test]
    fn the_tightest_group_above_the_process_counts_and_its_cache_gives_way() {
        let files = [
            ("proc/self/cgroup", "0::/job/step\n"),
            ("sys/fs/cgroup/job/step/memory.max", "max\n"),
            ("sys/fs/cgroup/job/memory.max", "1000\n"),
            ("sys/fs/cgroup/job/memory.current", "700\n"),
            ("sys/fs/cgroup/job/memory.stat", "anon 500\ninactive_file 150\nactive_file 50\n"),
        ];
        assert_eq!(spare_with("v2", &files, spare_in_cgroups), Some(500));
    }

    #[test]
    fn a_container_sees_its_own_group_at_the_top_of_the_old_hierarchy() {
        let files = [
            ("proc/self/cgroup", "5:cpu,cpuacct:/docker/1\n4:memory:/docker/1\n"),
            ("sys/fs/cgroup/memory/memory.limit_in_bytes", "1000\n"),
            ("sys/fs/cgroup/memory/memory.usage_in_bytes", "100\n"),
        ];
        assert_eq!(spare_with("v1", &files, spare_in_cgroups), Some(900));
    }

    #[test]
    fn the_address_space_in_use_counts_against_its_limit() {
        let files = [
            ("proc/self/limits", "Max data size  unlimited  unlimited\nMax address space  4096  unlimited\n"),
            ("proc/self/status", "VmSize:\t 3 kB\nVmData:\t 1 kB\n"),
        ];
        assert_eq!(spare_with("limits", &files, spare_in_process), Some(1024));
    }
}
