//! A full disk, a closed pipe and a signal each end the program with a message and status 1, and
//! leave earlier files as they were.
#![cfg(unix)]

use crate::support::*;
use std::io::{BufRead, BufReader, Read};
use std::process::{Child, Command, Stdio};

/// Agents come and go in every step, so that every output grows.
const BUSY: &str = "dt = 1\nmax_agents = 900\n[[group]]\nname = 'a'\ncount = 400\nspawn = { type = 'box', min = [0, 0], max = [80, 80], speed = 1e-3 }
[[source]]\ngroup = 'a'\nrate = 40\nspawn = { type = 'disc', center = [95, 95], radius = 1 }
[[sink]]\ntype = 'disc'\ncenter = [95, 95]\nradius = 2";
const FILES: [&str; 6] = ["e.csv", "s.snap", "t.csv", "t.gif", "t.npy", "t.png"];
const RUN: &str = "run busy.toml --backend cpu";
const RENDER: &str = "render busy.toml --size 160x160";

fn with_earlier_files() -> Folder {
    let folder = Folder::new();
    folder.write("busy.toml", BUSY);
    FILES.iter().for_each(|file| folder.write(file, "earlier"));
    folder
}

#[track_caller]
fn assert_untouched(folder: &Folder) {
    assert_eq!(folder.names()[1..], FILES);
    FILES.iter().for_each(|file| assert_eq!(folder.read(file), b"earlier", "{file}"));
}

fn start(mut command: Command) -> Child {
    command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

fn signal(child: &Child, name: &str) {
    Command::new("sh").args(["-c", &format!("kill -{name} {}", child.id())]).status().unwrap();
}

#[track_caller]
fn assert_ends(child: Child, phrase: &str) {
    let output = child.wait_with_output().unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    assert!(
        output.status.code() == Some(1) && message.contains(phrase),
        "{}: {message}",
        output.status
    );
}

/// The end of a pipe that nobody reads.
fn closed_pipe() -> std::io::PipeWriter {
    std::io::pipe().unwrap().1
}

#[test]
fn a_file_that_finds_no_room_is_not_kept_and_nor_are_the_others_of_its_run() {
    let folder = with_earlier_files();
    for (command, options, file) in [
        (RUN, "--out", "t.csv"),
        (RUN, "--out", "t.npy"),
        (RUN, "--events", "e.csv"),
        (RUN, "--save", "s.snap"),
        (RUN, "--set group.a.count=1 --set source.0.rate=0 --save s.snap --every 1 --out", "t.csv"),
        (RENDER, "--out", "t.png"),
        (RENDER, "--every 30 --out", "t.gif"),
    ] {
        let mut command =
            folder.after("ulimit -f 2", &format!("{command} --steps 60 {options} {file}"));
        Ran::from(command.env("MESA_SHADER_CACHE_DISABLE", "true"))
            .fails(1, &[&format!("cannot write {file}"), "too large"]);
        assert_untouched(&folder);
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_device_is_reported() {
    let folder = with_earlier_files();
    for options in
        ["--out /dev/full --save s.snap", "--events /dev/full", "--save /dev/full --out t.csv"]
    {
        folder
            .throng(&format!("{RUN} --steps 1 {options}"))
            .fails(1, &["cannot write /dev/full", "No space"]);
    }
    assert_untouched(&folder);
}

#[test]
fn every_command_that_prints_reports_a_closed_pipe() {
    let folder = with_earlier_files();
    let maps = Folder::new();
    maps.write("a.map", map_text(&[".."]));
    maps.write("a.scen", "0 a.map 2 1 0 0 1 0 1");
    let commands = [
        "--help",
        "--version",
        "help run",
        "scenes",
        "scenes flock",
        "schema",
        "adapters",
        "check busy.toml",
        "verify busy.toml --steps 1",
        "bench busy.toml --backend cpu --steps 1",
        &format!("{RUN} --steps 9999999 --every 1 --out - --events e.csv"),
        &format!("{RUN} --steps 9999999 --events - --out t.csv"),
    ]
    .map(|arguments| folder.command(arguments));
    for mut command in commands.into_iter().chain([maps.command("route a.map --scen a.scen")]) {
        Ran::from(command.stdout(closed_pipe())).fails(1, &["cannot write standard output"]);
    }
    assert_untouched(&folder);
}

#[test]
fn with_standard_error_closed_the_status_and_the_data_are_the_same() {
    let folder = with_earlier_files();
    let unheard = |arguments: &str| Ran::from(folder.command(arguments).stderr(closed_pipe()));
    let run = format!("{RUN} --steps 2 --out -");
    assert_eq!(unheard(&run).succeeds(), folder.throng(&run).succeeds());
    unheard("check nowhere.toml").fails(2, &[]);
    unheard("--no-such-flag").fails(2, &[]);
}

#[test]
fn a_signal_leaves_earlier_files_whole_and_no_draft() {
    let folder = with_earlier_files();
    for (name, word) in [("INT", "interrupted"), ("TERM", "terminated")] {
        for (command, options, drafts) in [
            (RUN, "--every 50 --out t.npy --events e.csv --save s.snap", 3),
            (RENDER, "--out t.gif", 1),
        ] {
            let child = start(folder.command(&format!("{command} --steps 99999999999 {options}")));
            let has_drafts = (0..6000).any(|_| {
                std::thread::sleep(std::time::Duration::from_millis(10));
                folder.names().len() == 1 + FILES.len() + drafts
            });
            signal(&child, name);
            assert_ends(child, word);
            assert!(has_drafts);
            assert_untouched(&folder);
        }
    }
}

#[test]
fn a_stream_that_is_interrupted_ends_on_a_whole_row_and_a_stalled_one_still_ends() {
    let folder = with_earlier_files();
    for is_read in [true, false] {
        let mut child =
            start(folder.command(&format!(
                "{RUN} --set group.a.count=900 --steps 99999999 --every 1 --out -"
            )));
        let (mut stream, mut table) = (child.stdout.take().unwrap(), vec![0; 100_000]);
        stream.read_exact(&mut table).unwrap();
        signal(&child, "INT");
        if is_read {
            stream.read_to_end(&mut table).unwrap();
            assert_eq!(table.last(), Some(&b'\n'));
        }
        assert_ends(child, "interrupted");
    }
}

/// The most memory that a process has held, in KiB.
#[cfg(target_os = "linux")]
fn peak(child: &Child) -> u64 {
    let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap();
    peak.split_whitespace().next().unwrap().parse().unwrap()
}

#[test]
#[cfg(target_os = "linux")]
fn long_runs_stream_their_output_in_constant_memory() {
    let folder = with_earlier_files();
    // Each stream is read at the test's pace, so the run gets no further than the lines asked for.
    for (options, lines) in
        [("--out - --events e.csv", 400_000), ("--events - --out t.npy", 80_000)]
    {
        let mut child =
            start(folder.command(&format!("{RUN} --steps 99999999 --every 1 {options}")));
        let mut rows = BufReader::new(child.stdout.take().unwrap()).lines();
        let [early, late] =
            [lines / 10, lines].map(|count| rows.nth(count).map(|_| peak(&child)).unwrap());
        drop(rows);
        assert_ends(child, "cannot write standard output");
        // The table alone comes to over 15 MiB.
        assert!(late < early + 2048, "{early} KiB, then {late}");
    }

    std::os::unix::fs::symlink("/dev/stdout", folder.path("stream.gif")).unwrap();
    let mut child =
        start(folder.command("render formations --size 160x160 --steps 99999999 --out stream.gif"));
    let mut stream = child.stdout.take().unwrap();
    let [early, late] = [100_000, 400_000]
        .map(|bytes| stream.read_exact(&mut vec![0; bytes]).map(|()| peak(&child)).unwrap());
    drop(stream);
    assert_ends(child, "cannot write stream.gif");
    assert!(late < early + 4096, "{early} KiB, then {late}");
}
