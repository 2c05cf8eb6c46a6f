//! What must hold on any GPU, however it rounds, and with or without the workarounds.

use crate::support::*;
use throng::{Scene, Simulation};

#[test]
fn every_motor_coasts_at_its_speed_and_on_its_course() {
    for mut run in both(include_str!("scenes/coasting.toml")) {
        for (before, after) in run.step(0).iter().zip(run.step(6000)) {
            assert!((velocity(&after).length() - 3.0).abs() < 1e-5, "{after:?}");
            assert_near(velocity(&after), before.velocity, 1e-4);
        }
    }
}

#[test]
fn a_gentle_drag_slows_as_the_exponential_does() {
    for motor in ["point", "car"] {
        let toml = format!(
            "[[group]]\nname = 'a'\nagents = [{{ position = [1, 1], velocity = [2.4, 1.8] }}]
            max_speed = 10\ndrag = 0.1\nmotor = {{ type = '{motor}' }}"
        );
        for mut run in both(&toml) {
            let speed = velocity(&run.step(600)[0]).length();
            assert!((speed - 3.0 / std::f32::consts::E).abs() < 1e-4, "{motor}: {speed}");
        }
    }
}

#[test]
fn the_workarounds_change_no_result() {
    let small = |name, agents| Scene::bundled(name).unwrap().scaled(agents).unwrap();
    // It branches on a fourth uniform, which can crash Mesa 22.
    let walls = Scene::bundled("walls").unwrap();
    for scene in [small("flock-3d", 9000), small("predators", 500), small("crowd", 500), walls] {
        let [plain, for_mesa] = [false, true].map(|on| {
            let gpu = gpu().clone().with_workarounds(on);
            assert_eq!(gpu.uses_workarounds(), on);
            let mut simulation = Simulation::new(&gpu, &scene).unwrap();
            simulation.step(20).unwrap();
            simulation.agents().unwrap()
        });
        assert!(plain == for_mesa, "{}", scene.description);
    }
}

#[test]
fn only_mesas_software_driver_gets_the_workarounds_unless_they_are_forced() {
    let own = throng::Gpu::from_device(gpu().device().clone(), gpu().queue().clone());
    assert_eq!(own.uses_workarounds(), gpu().device().adapter_info().name.starts_with("llvmpipe"));

    let folder = Folder::new();
    let verify = |setting| {
        let mut command = folder.command("verify seek --steps 1");
        Ran::from(command.env("THRONG_WORKAROUNDS", setting))
    };
    for setting in ["on", "off"] {
        let report = verify(setting).succeeds();
        assert!(report.contains(&format!("Mesa workarounds  {setting}\n")), "{report}");
    }
    verify("maybe").fails(2, &["THRONG_WORKAROUNDS is `maybe`", "`on`, `off` or `auto`"]);
}
