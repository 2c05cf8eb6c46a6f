//! Ground that slows or speeds agents, and routes that weigh it.

use crate::support::*;
use throng::EventKind;

#[test]
fn each_shape_multiplies_the_top_speed_and_the_later_zone_counts() {
    let toml = "zone = [
            { type = 'box', min = [0, 0], max = [20, 20], speed = 0.5 },
            { type = 'disc', center = [10, 10], radius = 2, speed = 3 },
            { type = 'ring', center = [50, 50], radius = 9, inner_radius = 5, speed = 0.1 }]
        [[group]]\nname = 'a'\nmotor = { type = 'kinematic' }\nsteer = [{ type = 'velocity_match', velocity = [99, 0] }]
        agents = [{ position = [1, 1] }, { position = [10, 10] }, { position = [57, 50] }, { position = [50, 50] }]";
    for mut run in both(toml) {
        for steps in [1, 5] {
            for (agent, speed) in run.step(steps).iter().zip([1.0, 6.0, 0.2, 2.0]) {
                assert_near(velocity(agent), [speed, 0.0, 0.0], 1e-5);
            }
        }
    }
    refused(
        "zone = [{ type = 'disc', center = [1, 1], radius = 1, speed = 0 }]\n[[group]]\nname = 'a'\ncount = 1",
        &["zone.0.speed"],
    );
}

/// The seconds in which an agent of speed 2 goes from (2, 10) to (38, 10), on each back end.
fn seconds_to_cross(routes: &str, target: &str, zone: &str) -> Vec<f32> {
    let toml = format!(
        "dt = 0.05\nworld = {{ size = [40, 24], edges = 'bounce' }}\nmarker.end = [38, 10]
        routes = {{ {routes} }}\nzone = [{{ {zone} }}]
        [[group]]\nname = 'a'\nagents = [{{ position = [2, 10] }}]
        steer = [{{ type = 'navigate', target = {target}, target_radius = 0.3 }}]"
    );
    let arrival = |mut run: Run| of_kind(&run.events(900), EventKind::Arrive)[0].step as f32 * 0.05;
    both(&toml).map(arrival).collect()
}

#[test]
fn routes_take_about_the_least_time_over_mud_and_roads() {
    let mud = |speed| format!("type = 'box', min = [15, 4], max = [25, 16], speed = {speed}");
    let road = "type = 'box', min = [0, 15], max = [40, 17], speed = 2";
    // Round the mud is 2·√(13² + 6²) + 10 m. The road is met at 30°: 36 / 4 + 2 · 5 · cos 30° / 2 s.
    for (routes, target, zone, least) in [
        ("", "[38, 10]", &*mud(0.25), 33.0),
        ("terrain = true", "[38, 10]", &mud(0.25), 19.3),
        ("terrain = true", "[38, 10]", &mud(0.9), 18.6),
        ("terrain = true", "[38, 10]", road, 13.3),
        ("terrain = true, congestion = true", "{ marker = 'end' }", &mud(0.25), 19.3),
        ("terrain = true", "{ marker = 'end' }", road, 13.3),
    ] {
        for seconds in seconds_to_cross(routes, target, zone) {
            assert!((least - 0.4..1.06 * least + 0.3).contains(&seconds), "{seconds} s for {zone}");
        }
    }
}

#[test]
fn routes_follow_a_zone_that_changes_while_the_scene_runs() {
    let toml = "dt = 0.1\nworld.size = [40, 24]\nroutes.terrain = true
        zone = [{ type = 'disc', center = [20, 10], radius = 5, speed = 1 }]
        [[group]]\nname = 'a'\nagents = [{ position = [2, 10] }]\nsteer = [{ type = 'navigate', target = [38, 10] }]";
    for mut run in both(toml) {
        assert!((run.step(20)[0].position[1] - 10.0).abs() < 0.01);
        assert_eq!(run.0.set("zone.0.speed=0.1").unwrap(), throng::Update::Live);
        let track = run.track(0, 200);
        assert!(track.iter().all(|agent| position(agent).distance(vec3(20.0, 10.0, 0.0)) > 4.8));
        assert_near(position(&track[199]), [38.0, 10.0, 0.0], 0.1);
    }
}
