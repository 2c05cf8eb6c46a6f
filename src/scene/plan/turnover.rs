//! Sources and sinks in the form that both back ends use.

use super::{MAX_AGENTS, Resolver};
use crate::scene::reading::{Fault, Within};
use crate::scene::{Region, Scene, Sink};
use bytemuck::{Pod, Zeroable};
use glam::Vec3;

const MAX_SOURCES: usize = 256;
const MAX_SINKS: usize = 256;
/// With no `max_agents`, there is room for what the sources emit in this time.
const SECONDS_OF_ROOM: f64 = 120.0;
const MOST_DEFAULT_ROOM: f64 = 1e6;
const ANY_SIZE: f32 = 1e30;

/// Twin of the struct in `shaders/population/sources.wgsl`.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Schedule {
    pub whole_rate: u32,
    pub fractional_rate: u32,
    pub first_step: u32,
    pub last_step: u32,
    pub total: u32,
    pub group: u32,
    pub first_start: u32,
    pub starts: u32,
}

impl Schedule {
    pub fn due_by(&self, step: u32) -> u32 {
        let steps = step.clamp(self.first_step, self.last_step) - self.first_step;
        let fraction = (u64::from(steps) * u64::from(self.fractional_rate)) >> 32;
        (steps * self.whole_rate + fraction as u32).min(self.total)
    }
}

/// Twin of the struct in `shaders/population/sinks.wgsl`.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct SinkShape {
    pub center: Vec3,
    pub inner_radius: f32,
    pub half_size: Vec3,
    pub outer_radius: f32,
    pub height_weight: f32,
    pub low_groups: u32,
    pub high_groups: u32,
    padding: u32,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Turnover {
    pub sources: Vec<Schedule>,
    pub sinks: Vec<SinkShape>,
    /// One bit for each group whose agents leave when they arrive.
    pub leave_on_arrival: u64,
    /// How many more agents than at the start can be alive at once.
    pub room: u32,
}

impl Turnover {
    pub fn new(scene: &Scene, initial: u32, resolver: &Resolver) -> Result<Self, Fault> {
        for (key, count, most) in
            [("source", scene.source.len(), MAX_SOURCES), ("sink", scene.sink.len(), MAX_SINKS)]
        {
            if count > most {
                return Err(Fault::new(format!("a scene has at most {most} {key}s"))
                    .at(most)
                    .at(key));
            }
        }
        let (dt, mut wanted_room, mut first_start) = (f64::from(scene.dt), 0.0, 0);
        // Ids are never reused, so each source gets an equal share of those that are left.
        let ids_each = (u32::MAX - 1 - MAX_AGENTS * 2) / scene.source.len().max(1) as u32;
        let mut sources = Vec::new();
        for (index, source) in scene.source.iter().enumerate() {
            // A hair more, so that rounding in dt does not make a whole number of agents a step late.
            let rate = f64::from(source.rate) * dt * (1.0 + 1e-7);
            if rate > 250_000.0 {
                let fault = Fault::new("a source emits at most 250,000 agents a step");
                return Err(fault.at("rate").at(index).at("source"));
            }
            let total = source.total.unwrap_or(u32::MAX).min(ids_each);
            let first_step = (f64::from(source.delay) / dt).round() as u32;
            let starts = (4 * rate as u32).max(1024).min(total.max(1));
            sources.push(Schedule {
                whole_rate: rate as u32,
                fractional_rate: (rate.fract() * 2_f64.powi(32)).ceil() as u32,
                first_step,
                last_step: first_step.saturating_add((f64::from(total) / rate).ceil() as u32),
                total,
                group: resolver
                    .group_index(&source.group)
                    .within("group")
                    .within(index)
                    .within("source")? as u32,
                first_start,
                starts,
            });
            first_start += starts;
            wanted_room += source.total.map_or((rate / dt * SECONDS_OF_ROOM).ceil(), f64::from);
        }

        let room = match scene.max_agents {
            None => wanted_room.min(MOST_DEFAULT_ROOM) as u32,
            Some(most) if (initial..=MAX_AGENTS).contains(&most) => most - initial,
            Some(_) => {
                let cause =
                    format!("must be from {initial}, the agents at the start, to {MAX_AGENTS}");
                return Err(Fault::new(cause).at("max_agents"));
            }
        };
        let leaving = scene.group.iter().map(|group| group.remove_on_arrival);
        let sinks = scene.sink.iter().map(|sink| shape(sink, resolver));
        Ok(Self {
            sources,
            sinks: sinks.collect::<Result<_, _>>()?,
            leave_on_arrival: leaving.rfold(0, |bits, leaves| bits << 1 | u64::from(leaves)),
            room,
        })
    }

    /// Whether agents come or go.
    pub fn is_changing(&self) -> bool {
        self.room > 0
            || self.leave_on_arrival != 0
            || !self.sources.is_empty()
            || !self.sinks.is_empty()
    }
}

fn shape(sink: &Sink, resolver: &Resolver) -> Result<SinkShape, Fault> {
    let groups = resolver.group_mask(&sink.groups, resolver.every_group())?;
    let (mut half_size, mut radii, mut height_weight) =
        (Vec3::splat(ANY_SIZE), [0.0, ANY_SIZE], 0.0);
    match &sink.region {
        Region::Box(area) => half_size = (area.max.get() - area.min.get()) / 2.0,
        Region::Disc(disc) => radii[1] = disc.radius,
        Region::Ball(ball) => (radii[1], height_weight) = (ball.radius, 1.0),
        Region::Ring(ring) => radii = [ring.inner_radius.unwrap_or(ring.radius), ring.radius],
    }
    Ok(SinkShape {
        center: sink.region.middle(),
        inner_radius: radii[0],
        half_size,
        outer_radius: radii[1],
        height_weight,
        low_groups: groups as u32,
        high_groups: (groups >> 32) as u32,
        padding: 0,
    })
}
