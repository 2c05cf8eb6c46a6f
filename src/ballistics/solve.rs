//! Firing solutions. Twin of `shaders/ballistics/solve.wgsl`, which explains them.

use super::flight::{Flight, HALVINGS, Progress};
use super::{Air, Shot};
use glam::Vec3;

const MIN_GRAVITY: f32 = 1e-6;
const SAMPLES: u32 = 24;
const GOLDEN_SECTION_STEPS: u32 = 20;
const MAX_DIRECTION_ITERATIONS: u32 = 6;
const MAX_TRIAL_SUB_STEPS: u32 = 128;
const RANGE_TOLERANCE: f32 = 1e-5;
const SOLUTION_TOLERANCE: f32 = 5e-4;
const LONGEST_CHASE: f32 = 100.0;
const SPEED_MARGIN: f32 = 1.002;
const SPEED_ITERATIONS: u32 = 4;
/// The shortfall of a flight time that cannot be evaluated.
const FAR: f32 = 1e30;

#[derive(Clone, Copy)]
pub(crate) struct Problem {
    pub air: Air,
    pub offset: Vec3,
    pub drift: Vec3,
    pub speed: f32,
    pub high: bool,
}

struct BestTime {
    time: f32,
    shortfall: f32,
    direction: Vec3,
    outside: f32,
}

fn direction_of(vector: Vec3) -> Vec3 {
    if vector.length_squared() <= 1e-24 { Vec3::Z } else { vector / vector.length() }
}

impl Problem {
    pub fn solve(&self) -> Option<Shot> {
        let high = self.high && self.air.gravity >= MIN_GRAVITY;
        if !high && self.offset.length_squared() <= 1e-24 {
            Some(self.shot(Vec3::Z, 0.0))
        } else if self.is_in_a_vacuum() {
            self.in_a_vacuum(high)
        } else {
            self.by_search(high)
        }
    }

    fn is_in_a_vacuum(&self) -> bool {
        self.air.drag == 0.0 && self.air.quadratic_drag == 0.0 && self.drift == Vec3::ZERO
    }

    pub fn least_speed(mut self) -> f32 {
        if self.is_in_a_vacuum() {
            return SPEED_MARGIN
                * (self.air.gravity * (self.offset.z + self.offset.length()).max(0.0)).sqrt();
        }
        for _ in 0..if self.air.quadratic_drag == 0.0 { 1 } else { SPEED_ITERATIONS } {
            self.speed *= 1.0 + self.best_time(false, -FAR).shortfall.min(1.0);
        }
        SPEED_MARGIN * self.speed
    }

    fn shot(&self, direction: Vec3, time: f32) -> Shot {
        Shot { velocity: (direction * self.speed).into(), time }
    }

    fn in_a_vacuum(&self, high: bool) -> Option<Shot> {
        let (gravity, range, squared) =
            (self.air.gravity, self.offset.length(), self.speed * self.speed);
        let middle = squared - gravity * self.offset.z;
        let margin = middle - gravity * range;
        if margin < -1e-6 * squared {
            return None;
        }
        let sum = middle + margin.max(0.0).sqrt() * (middle + gravity * range).max(0.0).sqrt();
        let time = if high { (2.0 * sum).sqrt() / gravity } else { range * (2.0 / sum).sqrt() };
        Some(self.shot(direction_of(self.offset + Vec3::Z * (0.5 * gravity * time * time)), time))
    }

    fn shortfall_at(&self, time: f32, direction: &mut Vec3) -> f32 {
        let mut shortfall = FAR;
        for _ in 0..MAX_DIRECTION_ITERATIONS {
            let flight = Flight { air: self.air, velocity: *direction * self.speed };
            let Some(node) = flight.node_before(Progress::START, time, MAX_TRIAL_SUB_STEPS) else {
                return FAR;
            };
            let coefficients = flight.coefficients_at(node, time);
            let wanted =
                self.offset + self.drift * time + Vec3::Z * (self.air.gravity * coefficients.y);
            shortfall = wanted.length() / (self.speed * coefficients.x).max(1e-20) - 1.0;
            let turn = direction_of(wanted) - *direction;
            *direction = direction_of(wanted);
            if self.air.quadratic_drag == 0.0 || turn.length() <= (0.01 * shortfall.abs()).max(1e-6)
            {
                break;
            }
        }
        shortfall
    }

    /// A lower and an upper bound on the flight time to the target.
    fn time_bounds(&self) -> [f32; 2] {
        let Air { gravity, drag, quadratic_drag } = self.air;
        let (range, closing) = (self.offset.length().max(1e-6), self.speed + self.drift.length());
        let falling = (2.0 * gravity * range).sqrt();
        let shortest = 0.9 * range / (closing + 0.5 * falling);
        if gravity < MIN_GRAVITY {
            return [shortest, 1e4 * shortest];
        }
        let sinking = (drag + (quadratic_drag * gravity).sqrt()) * range;
        [shortest, 1.5 * (2.0 * closing + falling + sinking) / gravity]
    }

    fn best_time(&self, high: bool, enough: f32) -> BestTime {
        let [shortest, longest] = self.time_bounds();
        let stride = ((longest / shortest).log2() / SAMPLES as f32).exp2();
        let (mut time, stride) = if high { (longest, stride.recip()) } else { (shortest, stride) };
        let mut direction = direction_of(self.offset);

        let (mut best, mut least) = (time, FAR);
        for _ in 0..SAMPLES {
            time *= stride;
            let shortfall = self.shortfall_at(time, &mut direction);
            if shortfall < least {
                (best, least) = (time, shortfall);
            }
            if least <= enough {
                break;
            }
        }

        let (mut outside, mut beyond) = (best / stride, best * stride);
        for _ in 0..GOLDEN_SECTION_STEPS {
            if least <= enough {
                break;
            }
            let is_before = (outside - best).abs() > (beyond - best).abs();
            let probe = best + 0.382 * (if is_before { outside } else { beyond } - best);
            let shortfall = self.shortfall_at(probe, &mut direction);
            if shortfall < least {
                *(if is_before { &mut beyond } else { &mut outside }) = best;
                (best, least) = (probe, shortfall);
            } else {
                *(if is_before { &mut outside } else { &mut beyond }) = probe;
            }
        }
        BestTime { time: best, shortfall: least, direction, outside }
    }

    fn by_search(&self, high: bool) -> Option<Shot> {
        let BestTime { time: mut best, shortfall, mut direction, mut outside } =
            self.best_time(high, 0.0);
        if shortfall > RANGE_TOLERANCE {
            return None;
        }
        for _ in 0..HALVINGS {
            let middle = 0.5 * (outside + best);
            let reaches = self.shortfall_at(middle, &mut direction) <= 0.0;
            *(if reaches { &mut best } else { &mut outside }) = middle;
        }
        let is_endless = !high && self.drift.length() * best > LONGEST_CHASE * self.offset.length();
        (self.shortfall_at(best, &mut direction).abs() <= SOLUTION_TOLERANCE && !is_endless)
            .then(|| self.shot(direction, best))
    }
}
