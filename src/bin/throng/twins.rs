//! The Rust twins of the behaviours in the bundled scenes, which a scene file cannot hold.

use throng::scene::custom::{Agent, Attributes, Neighbour, Parameters, Vec3, unit};
use throng::{Error, Scene};

type Twin = fn(&Agent, &Parameters, &[Neighbour]) -> Vec3;

/// Gives its twin to each behaviour that is defined exactly as in the bundled scene.
pub fn add_bundled_twins(scene: &mut Scene) -> Result<(), Error> {
    let bundled = Scene::bundled("custom")?;
    for (name, twin) in [("swirl", swirl as Twin), ("spring", spring)] {
        let is_bundled = scene.behaviour.get(name) == bundled.behaviour.get(name);
        if let Some(behaviour) = scene.behaviour.get_mut(name).filter(|_| is_bundled) {
            behaviour.set_twin(twin);
        }
    }
    let bundled = Scene::bundled("epidemic")?;
    let is_bundled = scene.behaviour.get("infection") == bundled.behaviour.get("infection");
    if let Some(behaviour) = scene.behaviour.get_mut("infection").filter(|_| is_bundled) {
        behaviour.set_update_twin(infection);
    }
    Ok(())
}

fn swirl(me: &Agent, p: &Parameters, _: &[Neighbour]) -> Vec3 {
    let (offset, speed) = (p.target("around").offset, p.number("speed"));
    let inward = unit(offset);
    let wave = (p.number("petals") * inward.y.atan2(inward.x) + 0.2 * me.time).sin();
    let rim = p.number("ring") + p.number("depth") * wave;
    let wanted = inward.cross(me.up) * speed.signum() + inward * 0.25 * (offset.length() - rim);
    me.reach_velocity(unit(wanted) * speed.abs(), 0.4)
}

fn spring(me: &Agent, p: &Parameters, neighbours: &[Neighbour]) -> Vec3 {
    let pull = |other: &Neighbour| {
        let stretch =
            (other.distance / p.number("radius") - p.number("rest")) * p.number("stiffness");
        let drag = (other.velocity - me.velocity) * p.number("damping");
        (unit(other.offset) * stretch + drag) * other.weight
    };
    neighbours.iter().map(pull).sum()
}

fn infection(me: &Agent, p: &Parameters, neighbours: &[Neighbour]) -> Attributes {
    let [illness, immunity, frailty, vigour] =
        ["illness", "immunity", "frailty", "vigour"].map(|name| p.attribute(name));
    let exposure: f32 = neighbours.iter().map(|it| it.attributes[illness] * it.weight).sum();
    let mut next = me.attributes;
    if next[illness] > 0.0 {
        next[illness] = (next[illness] - me.dt / p.number("sick_seconds")).max(0.0);
        next[immunity] = 1.0;
    } else if next[immunity] > 0.0 {
        next[immunity] = (next[immunity] - me.dt / p.number("immune_seconds")).max(0.0);
    } else if me.random.x < p.number("contagion") * next[frailty] * exposure * me.dt {
        next[illness] = 1.0;
    }
    next[vigour] = 1.0 - 0.7 * next[illness];
    next
}
