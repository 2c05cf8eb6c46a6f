//! A path as straight segments, measured along its length.

use glam::{DVec3, Vec4};
use std::sync::Arc;

/// Points nearer than this are one point.
const SAME_POINT: f64 = 1e-9;

/// The number of points that a refused path would have had.
pub(crate) struct TooManyPoints(pub f64);

#[derive(Clone, Debug, Default)]
pub(crate) struct Polyline {
    /// At least two, each with its distance along the path as w. A closed path ends on its start.
    pub points: Arc<[Vec4]>,
    pub closed: bool,
}

impl Polyline {
    pub const MAX_POINTS: usize = 200_000;
    /// Straight pieces between two points of a spline.
    pub const SPLINE_PIECES: usize = 16;

    /// Through `points`, straight or as a spline. `period` is the size of a wrapping world.
    pub fn new(
        mut points: Vec<DVec3>,
        closed: bool,
        is_spline: bool,
        period: Option<DVec3>,
    ) -> Result<Self, TooManyPoints> {
        points.dedup_by(|next, last| next.distance(*last) < SAME_POINT);
        let closed = closed && points.len() > 1;
        if closed && !is_same_place(points[0], points[points.len() - 1], period) {
            points.push(points[0]);
        }
        if is_spline && points.len() > 2 {
            check_count((points.len() - 1) as f64 * Self::SPLINE_PIECES as f64)?;
            points = spline(&points, closed);
        }
        if let Some(period) = period {
            points = shortened(&points, period)?;
        }
        check_count(points.len() as f64)?;
        Ok(Self::measured(&points, closed))
    }

    fn measured(points: &[DVec3], closed: bool) -> Self {
        let (mut measured, mut length) = (vec![points[0].extend(0.0).as_vec4()], 0.0);
        for pair in points.windows(2) {
            length += pair[0].distance(pair[1]);
            measured.push(pair[1].extend(length).as_vec4());
        }
        measured.dedup_by_key(|point| point.w);
        let is_a_point = measured.len() == 1;
        if is_a_point {
            measured.push(measured[0]);
        }
        Self { points: measured.into(), closed: closed && !is_a_point }
    }

    pub fn reversed(&self) -> Self {
        let points = self.points.iter().rev().map(|point| point.truncate().as_dvec3());
        Self::measured(&points.collect::<Vec<_>>(), self.closed)
    }

    pub fn segments(&self) -> usize {
        self.points.len().saturating_sub(1)
    }

    pub fn length(&self) -> f32 {
        self.points.last().map_or(0.0, |point| point.w)
    }
}

fn check_count(points: f64) -> Result<(), TooManyPoints> {
    if points <= Polyline::MAX_POINTS as f64 { Ok(()) } else { Err(TooManyPoints(points)) }
}

/// In a wrapping world, points that are whole laps apart are the same place.
fn is_same_place(a: DVec3, b: DVec3, period: Option<DVec3>) -> bool {
    let Some(period) = period else { return a.distance(b) < SAME_POINT };
    let laps = (b - a) / period.max(DVec3::splat(SAME_POINT));
    laps.abs_diff_eq(laps.round(), 1e-6)
}

/// Splits segments to at most half of a wrapping world, so that one wrapped copy of each is the
/// nearest.
fn shortened(points: &[DVec3], period: DVec3) -> Result<Vec<DVec3>, TooManyPoints> {
    let mut short = vec![points[0]];
    for pair in points.windows(2) {
        let laps = (pair[1] - pair[0]).abs() / period.max(DVec3::splat(SAME_POINT));
        let pieces = (2.0 * laps.max_element()).ceil();
        check_count(short.len() as f64 + pieces)?;
        short.extend((1..=pieces as u32).map(|n| pair[0].lerp(pair[1], f64::from(n) / pieces)));
    }
    Ok(short)
}

/// A centripetal Catmull–Rom curve, which makes no loop or cusp between unevenly spaced points.
fn spline(points: &[DVec3], closed: bool) -> Vec<DVec3> {
    let last = points.len() - 1;
    let (first_step, last_step) = (points[1] - points[0], points[last] - points[last - 1]);
    let (before, after) = if closed { (last_step, first_step) } else { (first_step, last_step) };
    let padded = [&[points[0] - before], points, &[points[last] + after]].concat();
    let mut curve = vec![points[0]];
    for around in padded.windows(4) {
        let steps = [0, 1, 2].map(|n| around[n + 1] - around[n]);
        let times = steps.map(|step| step.length().sqrt().max(SAME_POINT));
        let tangent = |n: usize| {
            let across = (steps[n] + steps[n + 1]) / (times[n] + times[n + 1]);
            (steps[n] / times[n] + steps[n + 1] / times[n + 1] - across) * times[1]
        };
        curve.extend((1..=Polyline::SPLINE_PIECES).map(|piece| {
            let t = piece as f64 / Polyline::SPLINE_PIECES as f64;
            let bend = (tangent(0) * (1.0 - t) - tangent(1) * t) * t * (1.0 - t);
            around[1] + steps[1] * t * t * (3.0 - 2.0 * t) + bend
        }));
    }
    curve
}
