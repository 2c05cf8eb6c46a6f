//! The velocity nearest to a preferred one within half-planes and a top speed.
//!
//! Both programs are incremental: if the best velocity so far breaks a further half-plane, the next
//! lies on its border. The most broken one is taken first.

use glam::Vec2;

/// Borders that differ by a smaller angle are parallel.
const PARALLEL: f32 = 1e-6;
/// As a share of the top speed, the violation that is put down to rounding.
const SLACK: f32 = 1e-6;
/// A wanted velocity of this many top speeds stands for a direction.
const DISTANT: f32 = 1e6;

/// The velocities v with v · normal ≥ least.
#[derive(Clone, Copy, Debug)]
pub(super) struct HalfPlane {
    pub normal: Vec2,
    pub least: f32,
}

impl HalfPlane {
    pub fn violation(self, velocity: Vec2) -> f32 {
        self.least - self.normal.dot(velocity)
    }

    /// The velocities that break this half-plane no more than they break the rival.
    fn against(self, rival: Self) -> Self {
        Self { normal: self.normal - rival.normal, least: self.least - rival.least }
    }
}

/// Moves the most broken half-plane to the front, if any is broken by more than `above`.
fn most_broken(planes: &mut [HalfPlane], velocity: Vec2, above: f32) -> Option<HalfPlane> {
    let violations = planes.iter().map(|plane| plane.violation(velocity)).enumerate();
    let (worst, _) = (violations.filter(|&(_, by)| by > above))
        .reduce(|worst, next| if next.1 > worst.1 { next } else { worst })?;
    planes[..=worst].rotate_right(1);
    Some(planes[0])
}

/// The allowed velocity that is nearest to `wanted`.
fn nearest_allowed(wanted: Vec2, top_speed: f32, mut planes: Vec<HalfPlane>) -> Option<Vec2> {
    let mut velocity = crate::cpu::shared::limited(wanted.extend(0.0), top_speed).truncate();
    let mut taken = 0;
    while let Some(next) = most_broken(&mut planes[taken..], velocity, SLACK * top_speed) {
        let scale = next.normal.length().max(PARALLEL).recip();
        let (normal, least) = (next.normal * scale, next.least * scale);
        let (foot, along) = (normal * least, normal.perp());
        let half_chord = (top_speed * top_speed - least * least).max(0.0).sqrt();
        let (mut low, mut high) = (-half_chord, half_chord);
        for plane in &planes[..taken] {
            match plane.normal.dot(along) {
                rate if rate > -PARALLEL => {
                    low = low.max(plane.violation(foot) / rate.max(PARALLEL))
                }
                rate => high = high.min(plane.violation(foot) / rate),
            }
        }
        if least > top_speed || low > high {
            return None;
        }
        velocity = foot + along * wanted.dot(along).max(low).min(high);
        taken += 1;
    }
    Some(velocity)
}

/// The velocity that keeps to the walls' half-planes and breaks the worst of the others least.
fn least_violation(top_speed: f32, agents: &mut [HalfPlane], walls: &[HalfPlane]) -> Vec2 {
    let (mut velocity, mut depth, mut taken) = (Vec2::ZERO, f32::MIN, 0);
    while let Some(next) = most_broken(&mut agents[taken..], velocity, depth) {
        let rivals = agents[..taken].iter().map(|plane| plane.against(next));
        let planes = rivals.chain(walls.iter().copied()).collect();
        // Only rounding can leave no solution.
        velocity = nearest_allowed(next.normal * (DISTANT * top_speed), top_speed, planes)
            .unwrap_or(velocity);
        depth = next.violation(velocity) + SLACK * top_speed;
        taken += 1;
    }
    velocity
}

pub(super) fn solve(
    preferred: Vec2,
    top_speed: f32,
    agents: &mut [HalfPlane],
    walls: &[HalfPlane],
) -> Vec2 {
    nearest_allowed(preferred, top_speed, [agents, walls].concat())
        .unwrap_or_else(|| least_violation(top_speed, agents, walls))
}
