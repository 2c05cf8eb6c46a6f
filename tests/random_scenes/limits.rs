//! What the docs promise of one agent's step.

use super::scenes::Case;
use super::values::ends_of;
use glam::{DVec2, DVec3, Vec3};
use std::f64::consts::{PI, TAU};
use throng::{Agent, Scene};
use toml::Value;

/// The share by which rounding may pass a limit.
const ROUNDING: f64 = 1e-4;

/// The limits of a group's most able member, and what exempts it from some.
pub struct Limits {
    motor: Value,
    speed: [f64; 2],
    acceleration: f64,
    rotation: f64,
    angular_acceleration: f64,
    dt: f64,
    decay: f64,
    /// Whether the top speed can drop below the present one.
    is_speed_cut: bool,
    avoids: bool,
    is_carried: bool,
    has_heights: bool,
    edges: String,
    low: DVec3,
    high: DVec3,
}

fn wide(vector: [f32; 3]) -> DVec3 {
    Vec3::from(vector).as_dvec3()
}

impl Limits {
    pub fn new(case: &Case, scene: &Scene, index: usize) -> Self {
        let group = &case.list("group")[index];
        let ends = |key, default| ends_of(group.get(key), default);
        let carries = |formation: &Value| {
            let members = &formation["members"];
            let is_member = members
                .as_array()
                .map_or(*members == group["name"], |all| all.contains(&group["name"]));
            is_member && formation.get("kind").and_then(Value::as_str) == Some("fixed")
        };
        let (dt, low) = (f64::from(scene.dt), scene.world.origin.0);
        let grounds = scene.zone.iter().map(|zone| f64::from(zone.speed));
        let (slowest, fastest) = (grounds.clone().fold(1.0, f64::min), grounds.fold(1.0, f64::max));
        let speed = ends("max_speed", 2.0);
        Self {
            motor: group.get("motor").cloned().unwrap_or("point".into()),
            speed: [speed[0] * slowest, speed[1] * fastest],
            is_speed_cut: !scene.zone.is_empty()
                || group.get("max_speed").is_some_and(|it| it.get("attribute").is_some()),
            acceleration: match group.get("max_force") {
                Some(_) => ends("max_force", 0.0)[1] / ends("mass", 1.0)[0].max(1e-6),
                None => ends("max_acceleration", 10.0)[1],
            },
            rotation: ends("max_rotation", TAU)[1],
            angular_acceleration: ends("max_angular_acceleration", 4.0 * TAU)[1],
            dt,
            decay: (-ends("drag", 0.0)[0] * dt).exp(),
            avoids: group.get("avoidance").is_some(),
            is_carried: case.list("formation").iter().any(carries),
            has_heights: !scene.platform.is_empty() || !scene.jump.is_empty(),
            edges: case.root["world"].get("edges").and_then(Value::as_str).unwrap_or("open").into(),
            low: wide(low),
            high: (Vec3::from(low) + Vec3::from(scene.world.size.0)).as_dvec3(),
        }
    }

    /// Holds at any time.
    pub fn check_state(&self, agent: &Agent) -> Result<(), String> {
        let (mut place, velocity) = (wide(agent.position), wide(agent.velocity));
        if !(place.is_finite() && velocity.is_finite() && agent.rotation.is_finite()) {
            return Err("finite: it is not".into());
        }
        if self.has_heights {
            place.z = 0.0;
        } else if self.low.z == self.high.z {
            within("plane", place.z.abs() + velocity.z.abs(), 0.0, 0.0)?;
        }
        if self.edges != "open" {
            within("world", place.distance(place.clamp(self.low, self.high)), 0.0, 0.0)?;
        }
        within("orientation", agent.orientation.abs().into(), PI, 0.0)
    }

    /// `is_first` is for the agent's first step, which cuts a start to what the body can do.
    /// `met_a_wall` is for a step in which anybody did.
    pub fn check_step(
        &self,
        [from, to]: [&Agent; 2],
        is_first: bool,
        met_a_wall: bool,
    ) -> Result<(), String> {
        if self.is_carried {
            return Ok(());
        }
        let level =
            |agent: &Agent| wide(agent.velocity) * DVec3::new(1.0, 1.0, (!self.has_heights).into());
        let (before, after, top) = (level(from), level(to), self.speed[1]);
        let motor = self.motor.get("type").and_then(Value::as_str).unwrap_or("point");
        let setting = |key, default| ends_of(self.motor.get(key), default)[0];
        let noise = ROUNDING * top;
        let kept_in_the_air = if self.has_heights { before.length() } else { 0.0 };
        within("speed", after.length(), top.max(kept_in_the_air), 0.0)?;
        let (rotation, spin_noise) = (f64::from(to.rotation), ROUNDING * self.rotation);
        within("rotation", rotation.abs(), self.rotation, 0.0)?;

        let is_bound = !matches!(motor, "point" | "kinematic");
        let facing = DVec2::from_angle(to.orientation.into());
        if is_bound {
            let turn = DVec2::from_angle(from.orientation.into()).angle_to(facing).abs();
            within("turn", turn, self.rotation * self.dt, ROUNDING)?;
        }
        if motor == "point" && rotation != 0.0 {
            let change = (rotation - f64::from(from.rotation)).abs();
            within("spin", change, self.angular_acceleration * self.dt, spin_noise)?;
        }
        if self.has_heights {
            // The air and the sides of platforms overrule the rest.
            return Ok(());
        }
        if matches!(motor, "car" | "flyer") {
            within("skid", facing.perp_dot(after.truncate()).abs(), 0.0, noise)?;
        }
        if motor == "flyer" {
            let least = setting("min_speed", self.speed[0] / 2.0).min(self.speed[0]);
            within("stall", least, after.length(), noise)?;
            let steepest = after.length() * setting("max_climb", PI / 6.0).sin();
            within("climb", after.z.abs(), steepest, noise)?;
        }

        let (place, travel) = (wide(from.position), top * self.dt + 1e-6 * self.high.length());
        let room = (place - self.low).min(self.high - place);
        let room = if self.low.z == self.high.z {
            room.truncate().min_element()
        } else {
            room.min_element()
        };
        let may_bounce = self.edges == "bounce" && room <= travel * 1.01;
        if motor == "car" {
            // A wall may have taken the speed at which it turned.
            let speed = if met_a_wall || may_bounce { top } else { after.length() };
            within("lock", rotation.abs(), speed / setting("turning_radius", 1.0), spin_noise)?;
        }
        if is_first
            || self.is_speed_cut
            || met_a_wall
            || may_bounce
            || self.avoids
            || motor == "kinematic"
        {
            return Ok(());
        }
        let most = self.acceleration * self.dt;
        if !is_bound {
            return within("acceleration", after.distance(before * self.decay), most, noise);
        }
        within("thrust", after.length() - before.length(), most, noise)?;
        within("brakes", before.length() * self.decay - after.length(), most, noise)?;
        within("grip", after.truncate().length() * rotation.abs(), self.acceleration, 0.0)
    }
}

/// Written so that a NaN fails. Below 1e-12 a length counts as zero.
fn within(what: &str, found: f64, most: f64, noise: f64) -> Result<(), String> {
    let holds = found <= most * (1.0 + ROUNDING) + noise + 1e-12;
    if holds { Ok(()) } else { Err(format!("{what}: {found} is more than {most}")) }
}
