//! Firing solutions and landing spots, for one-off use. A group's
//! [`weapon`](crate::scene::Weapon) runs the same maths on the GPU.
//!
//! ```
//! use throng::ballistics::{Air, Trajectory};
//!
//! let air = Air::new(9.81).with_drag(0.0, 0.002);
//! let shot = air.aim([0.0; 3], [40.0, 5.0, 0.0], 25.0, Trajectory::Low).unwrap();
//! let landing = air.landing([0.0; 3], shot.velocity).unwrap();
//! assert!((landing.position[0] - 40.0).abs() < 0.04);
//! assert!(air.aim([0.0; 3], [400.0, 0.0, 0.0], 25.0, Trajectory::Low).is_none());
//! ```

pub(crate) mod flight;
pub(crate) mod solve;

pub use crate::scene::Trajectory;

use bytemuck::{Pod, Zeroable};
use flight::{Flight, Progress};
use glam::{Vec2, Vec3, Vec4};

/// What acts on a projectile: p″ = g − k·p′ − c·p′·|p′|, with g along −z.
///
/// Its methods return `None` if a number is not finite, or if gravity or drag is negative.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Air {
    /// The size of g.
    pub gravity: f32,
    /// k, per second.
    pub drag: f32,
    /// c, per unit of length.
    pub quadratic_drag: f32,
}

/// A firing solution.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Shot {
    /// The velocity at the muzzle.
    pub velocity: [f32; 3],
    /// Seconds until it meets the target.
    pub time: f32,
}

/// Where and when a projectile comes down on the ground, z = 0.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Landing {
    /// The spot.
    pub position: [f32; 3],
    /// Seconds after it left the muzzle.
    pub time: f32,
}

impl Air {
    /// Gravity with no drag.
    pub fn new(gravity: f32) -> Self {
        Self { gravity, drag: 0.0, quadratic_drag: 0.0 }
    }

    /// The same with linear and quadratic drag.
    pub fn with_drag(self, drag: f32, quadratic_drag: f32) -> Self {
        Self { drag, quadratic_drag, ..self }
    }

    /// The shot from `start` that passes through `target`; `None` if that is out of range.
    pub fn aim(
        self,
        start: [f32; 3],
        target: [f32; 3],
        speed: f32,
        arc: Trajectory,
    ) -> Option<Shot> {
        self.lead(start, target, [0.0; 3], speed, arc)
    }

    /// The same for a target that keeps its velocity.
    pub fn lead(
        self,
        start: [f32; 3],
        target: [f32; 3],
        target_velocity: [f32; 3],
        speed: f32,
        arc: Trajectory,
    ) -> Option<Shot> {
        self.check(&[start, target, target_velocity, [speed; 3]]).filter(|_| speed > 0.0)?;
        let (offset, drift) = (Vec3::from(target) - Vec3::from(start), target_velocity.into());
        let problem =
            solve::Problem { air: self, offset, drift, speed, high: arc == Trajectory::High };
        problem.solve().filter(|shot| Vec3::from(shot.velocity).extend(shot.time).is_finite())
    }

    /// Where a projectile comes down; `None` if it never does.
    pub fn landing(self, start: [f32; 3], velocity: [f32; 3]) -> Option<Landing> {
        self.check(&[start, velocity])?;
        let landing = Flight { air: self, velocity: velocity.into() }.landing(start.into());
        landing.filter(|landing| Vec3::from(landing.position).is_finite())
    }

    /// Where a projectile is after `time` seconds, whatever is in its way. With quadratic drag,
    /// `None` beyond 1,024 sub-steps: over a hundred times as long as it takes to slow down.
    pub fn position(self, start: [f32; 3], velocity: [f32; 3], time: f32) -> Option<[f32; 3]> {
        self.check(&[start, velocity, [time; 3]]).filter(|_| time >= 0.0)?;
        let flight = Flight { air: self, velocity: velocity.into() };
        let node = flight.node_before(Progress::START, time, flight::MAX_SUB_STEPS)?;
        let position = Vec3::from(start) + flight.travel(flight.coefficients_at(node, time));
        position.is_finite().then_some(position.into())
    }

    fn check(self, vectors: &[[f32; 3]]) -> Option<()> {
        let own = [self.gravity, self.drag, self.quadratic_drag];
        let finite = vectors.iter().flatten().chain(&own).all(|number| number.is_finite());
        (finite && own.iter().all(|&number| number >= 0.0)).then_some(())
    }
}

/// A projectile in flight.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Projectile {
    /// The id of the agent that fired it.
    pub shooter: u32,
    /// Where it is.
    pub position: [f32; 3],
    /// Its velocity when it was fired.
    pub muzzle_velocity: [f32; 3],
    /// Where it will come down if it hits nobody.
    pub landing: Option<Landing>,
}

/// An entry of the pool of projectiles. Twin of the struct in `shaders/ballistics/pool.wgsl`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct PoolEntry {
    pub start: Vec3,
    pub shooter: u32,
    pub velocity: Vec3,
    /// Steps flown.
    pub age: u32,
    pub position: Vec3,
    /// The shooter's group plus 1; 0 in an empty entry.
    pub owner: u32,
    pub landing: Vec2,
    /// Negative if it never lands.
    pub landing_time: f32,
    pub node_time: f32,
    /// `Progress::shares` at the end of the last whole sub-step, which was at `node_time`.
    pub node: [f32; 4],
}

impl PoolEntry {
    pub const POOL: &str = "rounds";

    /// Views a stored pool as entries, ignoring a partial one at the end.
    pub fn from_words(words: &[u32]) -> &[Self] {
        bytemuck::cast_slice(&words[..words.len() - words.len() % (size_of::<Self>() / 4)])
    }

    pub fn progress(&self) -> Progress {
        Progress { coefficients: Vec4::from(self.node), time: self.node_time }
    }

    /// The projectiles in flight, by shooter and then oldest first.
    pub fn listed(pool: &[Self]) -> Vec<Projectile> {
        let mut flying = Vec::from_iter(pool.iter().filter(|entry| entry.owner != 0));
        flying.sort_by_key(|entry| (entry.shooter, !entry.age));
        let show = |entry: &Self| Projectile {
            shooter: entry.shooter,
            position: entry.position.into(),
            muzzle_velocity: entry.velocity.into(),
            landing: (entry.landing_time >= 0.0).then(|| Landing {
                position: entry.landing.extend(0.0).into(),
                time: entry.landing_time,
            }),
        };
        flying.into_iter().map(show).collect()
    }
}
