//! The forms of calls that do not wait for the GPU, and the program's pipeline cache.

use crate::support::*;
use std::time::Duration;
use throng::{Error, Scene, Simulation, Starting};

fn outcome(starting: &mut Starting) -> Result<Simulation, Error> {
    loop {
        match starting.take().transpose() {
            Some(outcome) => return outcome,
            None => std::thread::sleep(Duration::from_millis(5)),
        }
    }
}

fn flock() -> Scene {
    Scene::bundled("flock").unwrap().scaled(500).unwrap()
}

#[test]
fn a_simulation_that_was_started_is_like_a_new_one_and_is_taken_once() {
    let mut starting = Simulation::start(gpu(), &flock());
    let mut started = Run(Box::new(outcome(&mut starting).unwrap()));
    assert_eq!(started.step(5), Run::gpu(&flock()).step(5));
    assert!(matches!(starting.take(), Err(Error::Argument(cause)) if cause.contains("taken")));
}

#[test]
fn a_start_reports_what_is_wrong_with_the_scene() {
    let mut scene = flock();
    scene.dt = -1.0;
    let error = outcome(&mut Simulation::start(gpu(), &scene)).unwrap_err();
    assert_eq!(error.to_string(), Simulation::new(gpu(), &scene).unwrap_err().to_string());
}

#[test]
fn requests_read_the_state_between_the_steps_of_one_encoder() {
    let scene = Scene::bundled("artillery").unwrap();
    let [mut recorded, mut stepped] = [(); 2].map(|()| Simulation::new(gpu(), &scene).unwrap());
    let mut encoder = gpu().device().create_command_encoder(&Default::default());
    recorded.record(&mut encoder, 30);
    let snapshot = recorded.request_snapshot(&mut encoder).unwrap();
    let counters = recorded.request_counters(&mut encoder).unwrap();
    let [known, unknown] =
        [3, 9_999_999].map(|id| recorded.request_inspection(&mut encoder, id).unwrap());
    recorded.record(&mut encoder, 7);
    assert!(snapshot.get().unwrap().is_none() && known.get().unwrap().is_none());
    gpu().queue().submit([encoder.finish()]);
    gpu().wait().unwrap();

    stepped.step(30).unwrap();
    assert_eq!(counters.get().unwrap(), Some(stepped.counters().unwrap()));
    let inspections = [known.get().unwrap().unwrap(), stepped.inspect(3).unwrap()];
    let [requested, awaited] = inspections.map(|it| format!("{:?}", it.unwrap()));
    assert_eq!(requested, awaited);
    assert!(unknown.get().unwrap().unwrap().is_none());
    let mut bytes = Vec::new();
    snapshot.get().unwrap().unwrap().write(&mut bytes).unwrap();
    assert!(bytes == Run(Box::new(stepped)).saved());
}

#[test]
#[cfg(target_os = "linux")]
fn the_pipeline_cache_is_kept_in_a_file_and_a_damaged_one_is_replaced() {
    let folder = Folder::new();
    let run = |cache: &str| {
        let mut command = folder.command("run seek --steps 3 --adapter (vulkan) --out end.csv");
        Ran::from(command.env("THRONG_CACHE", cache)).succeeds();
        String::from_utf8(folder.read("end.csv")).unwrap()
    };
    let expected = run("off");
    assert_eq!(folder.names(), ["end.csv"]);

    assert_eq!(run("cache"), expected);
    let file = std::fs::read_dir(folder.path("cache")).unwrap().next().unwrap().unwrap().path();
    let whole = std::fs::read(&file).unwrap();
    let flipped = Vec::from_iter(whole.iter().enumerate().map(|(at, it)| it ^ u8::from(at == 20)));
    for contents in [&whole[..], &whole[..whole.len() / 2], &flipped, &[]] {
        std::fs::write(&file, contents).unwrap();
        assert_eq!(run("cache"), expected);
        let written = std::fs::read(&file).unwrap();
        assert_eq!(written[..4], crc32fast::hash(&written[4..]).to_le_bytes());
    }
    // A folder that cannot be made costs only time.
    assert_eq!(run("end.csv/cache"), expected);
}
