//! A behaviour of one's own: WGSL for the GPU, and a Rust twin to check it against.

use throng::scene::custom::{Vec3, unit};
use throng::scene::{Behaviour, Custom, CustomBehaviour, Group, Wander};
use throng::{Error, Gpu, Scene};

/// Passes each neighbour on the right.
const SIDESTEP: &str = "
alias Sum = vec3f;

fn see(me: Agent, p: Parameters, sum: Sum, other: Neighbour) -> Sum {
    return sum + cross(unit(other.offset), me.up) * (p.radius - other.distance);
}

fn steer(me: Agent, p: Parameters, sum: Sum) -> vec3f {
    return sum * p.strength;
}";

fn main() -> Result<(), Error> {
    let mut sidestep =
        CustomBehaviour::from_wgsl(SIDESTEP).with("radius", 3.0).with("strength", 1.0);
    sidestep.set_twin(|me, p, neighbours| {
        let radius = p.number("radius");
        let pushes = neighbours
            .iter()
            .map(|other| unit(other.offset).cross(me.up) * (radius - other.distance));
        pushes.sum::<Vec3>() * p.number("strength")
    });

    let walkers = Group::new("walkers").count(1000).steer([
        Behaviour::new(Custom::named("sidestep").with("strength", 2.0)),
        Behaviour::new(Wander::new()),
    ]);
    let scene = Scene::new().behaviour([("sidestep", sidestep)]).group([walkers]);

    let verdict = throng::verify(&Gpu::new(None)?, &scene, 30)?;
    println!("{} compared, {} differ", verdict.compared, verdict.mismatches.len());
    assert!(verdict.passed());
    Ok(())
}
