//! The velocity nearest to a preferred one within half-planes and a top speed.
//!
//! Both optimisations are incremental: if the best velocity so far violates a further half-plane,
//! the next best lies on that half-plane's border. The most violated is taken first.

use crate::compile::OrcaParams;
use arrayvec::ArrayVec;
use glam::Vec2;
use std::hint::select_unpredictable;

/// Borders that differ by a smaller angle are parallel.
const PARALLEL_ANGLE: f32 = 1e-6;
/// As a share of the top speed, the violation that is put down to rounding.
const VIOLATION_TOLERANCE: f32 = 1e-6;
/// A wanted velocity of this many top speeds is so far away that only its direction matters.
const DIRECTION_SCALE: f32 = 1e6;

/// The velocities v with v · normal ≥ least.
#[derive(Clone, Copy, Debug)]
pub(in crate::cpu) struct HalfPlane {
    pub normal: Vec2,
    pub min_projection: f32,
}

/// Room for the half-planes of the nearest agents and walls.
pub(in crate::cpu) type HalfPlanes =
    ArrayVec<HalfPlane, { OrcaParams::MAX_NEIGHBOURS + OrcaParams::WALLS }>;

impl HalfPlane {
    pub fn violation(self, velocity: Vec2) -> f32 {
        self.min_projection - self.normal.dot(velocity)
    }

    /// The velocities that violate this half-plane no more than they violate `reference`.
    fn relative_to(self, reference: Self) -> Self {
        Self {
            normal: self.normal - reference.normal,
            min_projection: self.min_projection - reference.min_projection,
        }
    }
}

/// Moves the most violated half-plane to the front, if any is violated by more than `above`.
fn most_violated(planes: &mut [HalfPlane], velocity: Vec2, above: f32) -> Option<HalfPlane> {
    let (mut worst, mut most) = (usize::MAX, above);
    for (at, plane) in planes.iter().enumerate() {
        let amount = plane.violation(velocity);
        (worst, most) = select_unpredictable(amount > most, (at, amount), (worst, most));
    }
    let plane = *planes.get(worst)?;
    planes.copy_within(..worst, 1);
    planes[0] = plane;
    Some(plane)
}

/// The allowed velocity that is nearest to `wanted`.
pub(in crate::cpu) fn nearest_allowed(
    wanted: Vec2,
    top_speed: f32,
    agents: impl Iterator<Item = HalfPlane>,
    walls: &[HalfPlane],
) -> Option<Vec2> {
    let mut planes = HalfPlanes::new();
    planes.extend(agents);
    planes.extend(walls.iter().copied());
    let mut velocity = crate::cpu::shared::limited(wanted.extend(0.0), top_speed).truncate();
    let mut taken = 0;
    while let Some(next) =
        most_violated(&mut planes[taken..], velocity, VIOLATION_TOLERANCE * top_speed)
    {
        let scale = next.normal.length().max(PARALLEL_ANGLE).recip();
        let (normal, min_projection) = (next.normal * scale, next.min_projection * scale);
        let (foot, along) = (normal * min_projection, normal.perp());
        let half_chord = (top_speed * top_speed - min_projection * min_projection).max(0.0).sqrt();
        let (mut low, mut high) = (-half_chord, half_chord);
        for plane in &planes[..taken] {
            match plane.normal.dot(along) {
                rate if rate > -PARALLEL_ANGLE => {
                    low = low.max(plane.violation(foot) / rate.max(PARALLEL_ANGLE))
                }
                rate => high = high.min(plane.violation(foot) / rate),
            }
        }
        if min_projection > top_speed || low > high {
            return None;
        }
        velocity = foot + along * wanted.dot(along).max(low).min(high);
        taken += 1;
    }
    Some(velocity)
}

/// The velocity that keeps to the walls' half-planes and minimises the worst violation of the
/// agents' half-planes.
fn least_violation(top_speed: f32, agents: &mut [HalfPlane], walls: &[HalfPlane]) -> Vec2 {
    let (mut velocity, mut depth, mut taken) = (Vec2::ZERO, f32::MIN, 0);
    while let Some(next) = most_violated(&mut agents[taken..], velocity, depth) {
        let relative_planes = agents[..taken].iter().map(|plane| plane.relative_to(next));
        // Only rounding can leave no solution.
        velocity = nearest_allowed(
            next.normal * (DIRECTION_SCALE * top_speed),
            top_speed,
            relative_planes,
            walls,
        )
        .unwrap_or(velocity);
        depth = next.violation(velocity) + VIOLATION_TOLERANCE * top_speed;
        taken += 1;
    }
    velocity
}

pub(in crate::cpu) fn solve(
    preferred: Vec2,
    top_speed: f32,
    agents: &mut [HalfPlane],
    walls: &[HalfPlane],
) -> Vec2 {
    nearest_allowed(preferred, top_speed, agents.iter().copied(), walls)
        .unwrap_or_else(|| least_violation(top_speed, agents, walls))
}
