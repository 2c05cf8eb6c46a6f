//! Seeded mutations of good files, which must be read or refused with no panic, hang or runaway
//! allocation. `scripts/fuzz` runs many more of them.

mod finds;
mod mutation;
mod readers;

use mutation::Rng;
use readers::Reader;
use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::time::{Duration, Instant};
use std::{env, fs, thread};

const ROUTINE_INPUTS: u64 = 400;
/// A mutation can make a valid scene of millions of agents or nodes, so the limits allow for that.
const MAX_TIME: Duration = Duration::from_secs(20);
const MAX_KIB: u64 = 2 << 20;

/// Whether `reader` accepts the input; an error if it panics or the device fails.
fn attempt(reader: &Reader, folder: &Path, input: &[u8]) -> Result<bool, String> {
    let path = folder.join(reader.file);
    fs::write(&path, input).unwrap();
    match catch_unwind(AssertUnwindSafe(|| (reader.read)(&path))) {
        Ok(Err(throng::Error::Device(cause))) => Err(cause),
        Ok(outcome) => Ok(outcome.is_ok()),
        Err(panic) => Err(match panic.downcast::<String>() {
            Ok(message) => *message,
            Err(panic) => panic.downcast_ref::<&str>().unwrap_or(&"a panic").to_string(),
        }),
    }
}

fn input(reader: &Reader, number: u64) -> Vec<u8> {
    (reader.mutate)(&mut Rng::new(number), &reader.samples)
}

#[test]
fn mutated_files_are_read_or_refused() {
    let (folder, mut accepted) = (crate::support::Folder::new(), 0);
    let readers = readers::all();
    for reader in &readers {
        assert_eq!(
            attempt(reader, &folder.path(""), &reader.samples[0]),
            Ok(true),
            "{}",
            reader.name
        );
    }
    for (number, reader) in (0..ROUTINE_INPUTS).zip(readers.iter().cycle()) {
        let outcome = attempt(reader, &folder.path(""), &input(reader, number));
        accepted +=
            u64::from(outcome.unwrap_or_else(|cause| panic!("{} {number}: {cause}", reader.name)));
    }
    // Mutations that are all harmless, or all fatal, would reach little.
    assert!((ROUTINE_INPUTS / 10..ROUTINE_INPUTS * 9 / 10).contains(&accepted), "{accepted}");
}

/// The most memory that the process has held since the last call, where the system tells.
fn peak_kib() -> Option<u64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    fs::write("/proc/self/clear_refs", "5").ok()?;
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    peak.split_whitespace().next()?.parse().ok()
}

#[test]
#[ignore = "scripts/fuzz runs it"]
fn for_a_while() {
    let setting = |name| env::var(name).unwrap().parse::<u64>().unwrap();
    let (time, seed) = (Duration::from_secs(setting("FUZZ_SECONDS")), setting("FUZZ_SEED"));
    let folder = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join("fuzz");
    fs::create_dir_all(&folder).unwrap();
    println!("seed {seed}; after a crash, the input is the newest file in {}", folder.display());

    let (heartbeat, beats) = mpsc::channel();
    thread::spawn(move || {
        let mut name = "";
        while let Ok(next) = beats.recv_timeout(MAX_TIME).inspect_err(|&silence| {
            if silence == mpsc::RecvTimeoutError::Timeout {
                eprintln!("the reader `{name}` hangs");
                std::process::exit(1);
            }
        }) {
            name = next;
        }
    });

    let mut readers = readers::all();
    readers.push(readers::snapshots_on_the_gpu());
    let only = env::var("FUZZ_READER").unwrap_or_default();
    readers.retain(|reader| reader.name.contains(&only));
    let mut finds = BTreeMap::new();
    for reader in &readers {
        let (started, mut tried, mut accepted) = (Instant::now(), 0, 0);
        while started.elapsed() < time / readers.len() as u32 {
            heartbeat.send(reader.name).unwrap();
            let input = input(reader, (seed << 32) + tried);
            let outcome = attempt(reader, &folder, &input);
            let is_glutted = peak_kib().is_some_and(|peak| peak > MAX_KIB);
            match if is_glutted { Err("too much memory".into()) } else { outcome } {
                Ok(is_accepted) => accepted += u64::from(is_accepted),
                Err(cause) => {
                    let kind = format!("{}: {}", reader.name, cause.replace(char::is_numeric, ""));
                    let kept = folder.join(format!("find-{seed}-{tried}-{}", reader.file));
                    finds.entry(kind).or_insert_with(|| fs::write(&kept, input).map(|()| kept));
                }
            }
            tried += 1;
        }
        println!("{:<16} {tried:>8} inputs, {accepted:>8} accepted", reader.name);
    }
    assert!(finds.is_empty(), "{finds:#?}");
}
