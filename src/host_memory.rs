//! Checks for free host memory in advance, since a failed allocation would abort the program.

use std::fs::read_to_string;

const MIB: u64 = 1 << 20;
/// Smaller requests are not checked.
const SMALL: u64 = 64 * MIB;

/// The end of a sentence such as "the agents need …", if `bytes` more cannot be had.
pub(crate) fn shortage(bytes: u64) -> Option<String> {
    if bytes < SMALL {
        return None;
    }
    let needed = bytes / MIB;
    if let Some(free) = free_bytes().filter(|&free| free < bytes) {
        return Some(format!("at least {needed} MiB, and {} MiB are free", free / MIB));
    }
    let mut trial = Vec::<u8>::new();
    let is_granted = trial.try_reserve_exact(bytes.try_into().unwrap_or(usize::MAX)).is_ok();
    std::hint::black_box(trial);
    (!is_granted).then(|| format!("at least {needed} MiB, which the system refuses"))
}

/// Linux overcommits memory and then kills the process, so a trial allocation is not enough there.
/// `None` on other systems.
fn free_bytes() -> Option<u64> {
    let report = read_to_string("/proc/meminfo").ok()?;
    let bytes = |key| {
        let rest = report.lines().find_map(|line| line.strip_prefix(key))?;
        Some(rest.split_whitespace().next()?.parse::<u64>().ok()? << 10)
    };
    let container = read_to_string("/sys/fs/cgroup/memory.max").ok();
    let container = container.and_then(|limit| limit.trim().parse().ok()).unwrap_or(u64::MAX);
    Some(bytes("MemAvailable:")?.min(container) + bytes("SwapFree:")?)
}
