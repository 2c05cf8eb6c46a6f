//! The Rust twins of the behaviours in the bundled scenes, which a scene file cannot hold.

use crate::scene::custom::{Agent, Attributes, Neighbour, Parameters, Vec3, unit};
use crate::scene::{CustomBehaviour, Scene};

impl Scene {
    /// Gives its [Rust twin](crate::scene::custom) to each custom behaviour that has the name and
    /// the definition of one in a bundled scene. The CPU can then run and verify it.
    pub fn add_bundled_twins(&mut self) {
        if let Some(behaviour) = self.behaviour_as_in("custom", "swirl") {
            behaviour.set_twin(swirl);
        }
        if let Some(behaviour) = self.behaviour_as_in("custom", "spring") {
            behaviour.set_twin(spring);
        }
        if let Some(behaviour) = self.behaviour_as_in("epidemic", "infection") {
            behaviour.set_update_twin(infection);
        }
    }

    fn behaviour_as_in(&mut self, bundled: &str, name: &str) -> Option<&mut CustomBehaviour> {
        let own = self.behaviour.get_mut(name)?;
        (Self::bundled(bundled).ok()?.behaviour.get(name) == Some(own)).then_some(own)
    }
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
