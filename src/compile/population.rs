//! Sources and sinks in the form that both back ends use.

use super::{Area, census::MAX_AGENTS};
use crate::agent::State;
use crate::scene::binding::Binder;
use crate::scene::reading::{Diagnostic, Within};
use crate::scene::{AgentSource, AttributeBounds, Scene, Sink};
use bytemuck::{Pod, Zeroable};
use std::sync::Arc;

const MAX_SOURCES: usize = 256;
const MAX_SINKS: usize = 256;
/// Bounds memory, since four steps' worth of start states are drawn in advance.
const MAX_EMITTED_PER_STEP: f64 = 250_000.0;
/// With no `max_agents`, there is room for what the sources emit in this time.
const DEFAULT_ROOM_SECONDS: f64 = 120.0;
const MAX_DEFAULT_ROOM: f64 = 1e6;
const UNBOUNDED: f32 = 1e30;
/// The key in `State::shared` for the schedules, saved when they differ from the planned ones.
const SAVED_SCHEDULES: &str = "host_sources";

/// Twin of the struct in `shaders/population/sources.wgsl`.
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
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
    pub emitted_before: u32,
    pub fraction_before: u32,
    /// How many starts it tries in a step; 0 if it does not wait for room.
    pub tries: u32,
    padding: u32,
}

impl Schedule {
    /// As in `shaders/population/waiting.wgsl`.
    pub const MAX_TRIES: u32 = 256;
    /// The key in `State::shared` for how many agents wait at each source.
    pub const WAITING: &str = "source_waiting";

    pub fn due_by(&self, step: u32) -> u32 {
        let (steps, fractions) = self.progress(step);
        let due = steps.saturating_mul(self.whole_rate).saturating_add((fractions >> 32) as u32);
        self.emitted_before + due.min(self.total.saturating_sub(self.emitted_before))
    }

    /// How many steps the source has been active by `step`, and its fractional rate summed over
    /// them, in units of 2⁻³² agents.
    fn progress(&self, step: u32) -> (u32, u64) {
        let steps = step.min(self.last_step).saturating_sub(self.first_step);
        (
            steps,
            u64::from(steps) * u64::from(self.fractional_rate) + u64::from(self.fraction_before),
        )
    }

    /// The equivalent schedule after the 32-bit step number has wrapped to 0.
    fn restarted_at_step_zero(self) -> Self {
        if self.first_step == u32::MAX {
            return self;
        }
        let rate = u64::from(self.whole_rate) << 32 | u64::from(self.fractional_rate);
        let steps = (u64::from(self.total) << 32).div_ceil(rate.max(1));
        Self {
            first_step: 0,
            last_step: steps.try_into().unwrap_or(u32::MAX),
            emitted_before: self.due_by(u32::MAX),
            fraction_before: self.progress(u32::MAX).1 as u32,
            ..self
        }
    }

    /// This schedule from `step` on, counting on from what `old` has emitted so that no id repeats.
    fn continued_from(self, old: &Self, step: u32) -> Self {
        let (emitted, rate_and_total) =
            (old.due_by(step), |it: &Self| (it.whole_rate, it.fractional_rate, it.total));
        if emitted == 0 && step <= self.first_step {
            return self;
        }
        if rate_and_total(&self) == rate_and_total(old) && old.first_step <= step {
            return Self {
                group: self.group,
                first_start: self.first_start,
                starts: self.starts,
                tries: self.tries,
                ..*old
            };
        }
        Self {
            first_step: step,
            last_step: step.saturating_add(self.last_step - self.first_step),
            emitted_before: emitted,
            fraction_before: old.progress(step).1 as u32,
            ..self
        }
    }
}

/// A group's `remove_when`. Twin of the struct in `shaders/population/removals.wgsl`.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Removal {
    pub which: u32,
    pub at_least: f32,
    pub at_most: f32,
    padding: u32,
}

impl Removal {
    fn new(bounds: Option<&AttributeBounds>) -> Self {
        // No attribute is within the bounds of a group that has none.
        let (which, at_least, at_most) = match bounds {
            Some(it) => {
                (it.index, it.at_least.unwrap_or(-UNBOUNDED), it.at_most.unwrap_or(UNBOUNDED))
            }
            None => (0, UNBOUNDED, UNBOUNDED),
        };
        Self { which, at_least, at_most, padding: 0 }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Population {
    pub sources: Vec<Schedule>,
    /// The schedules as the scene gives them. `sources` differs once a running source has been
    /// changed, or the step number has wrapped.
    pub planned_sources: Vec<Schedule>,
    pub sinks: Vec<Area>,
    /// One bit for each group whose agents leave when they arrive.
    pub leave_on_arrival: u64,
    /// One for each group; empty if none has `remove_when`.
    pub removals: Vec<Removal>,
    /// How many more agents than at the start can be alive at once.
    pub room: u32,
    /// Whether the scene gives `max_agents`, so that a host may add to any group.
    has_max_agents: bool,
}

impl Population {
    /// `initial` agents count against `max_agents` at the start. `kept_room` is a running scene's room, which replaces the default that its sources would
    /// get.
    pub(super) fn new(
        scene: &Scene,
        initial: u32,
        kept_room: Option<u32>,
        binder: &dyn Binder,
    ) -> Result<Self, Diagnostic> {
        for (key, count, most) in
            [("source", scene.source.len(), MAX_SOURCES), ("sink", scene.sink.len(), MAX_SINKS)]
        {
            if count > most {
                return Err(Diagnostic::new(format!("a scene has at most {most} {key}s"))
                    .at(most)
                    .at(key));
            }
        }
        let (dt, mut first_start) = (f64::from(scene.dt), 0);
        // Ids are never reused, so each source gets an equal share of those that are left.
        let ids_each = (u32::MAX - 1 - MAX_AGENTS * 2) / scene.source.len().max(1) as u32;
        let (mut sources, mut all_rates) = (Vec::new(), 0.0);
        for (index, source) in scene.source.iter().enumerate() {
            let rate = rate_in_a_step(source, dt);
            all_rates += f64::from(source.rate) * dt;
            if all_rates > MAX_EMITTED_PER_STEP {
                let diagnostic = Diagnostic::new(format!(
                    "a scene's sources emit at most {MAX_EMITTED_PER_STEP} agents a step"
                ));
                return Err(diagnostic.at("rate").at(index).at("source"));
            }
            let total = source.total.unwrap_or(u32::MAX).min(ids_each);
            let first_step = (f64::from(source.delay) / dt).round() as u32;
            let tries =
                tries_in_a_step(source, rate).within("rate").within(index).within("source")?;
            let most_starts = if source.wait_for_room { u32::MAX } else { total.max(1) };
            let starts = (4 * rate as u32).max(1024).min(most_starts);
            sources.push(Schedule {
                whole_rate: rate as u32,
                fractional_rate: (rate.fract() * 2_f64.powi(32)).ceil() as u32,
                first_step,
                last_step: first_step.saturating_add((f64::from(total) / rate).ceil() as u32),
                total,
                group: binder
                    .group_index(&source.group)
                    .within("group")
                    .within(index)
                    .within("source")? as u32,
                first_start,
                starts,
                emitted_before: 0,
                fraction_before: 0,
                tries,
                padding: 0,
            });
            first_start += starts;
        }

        let room = match scene.max_agents {
            None => kept_room
                .filter(|_| !sources.is_empty())
                .unwrap_or(expected_room(scene.source.iter(), scene.dt) as u32),
            Some(most) if (initial..=MAX_AGENTS).contains(&most) => most - initial,
            Some(_) => {
                let cause =
                    format!("must be from {initial}, the agents at the start, to {MAX_AGENTS}");
                return Err(Diagnostic::new(cause).at("max_agents"));
            }
        };
        let leaving = scene.group.iter().map(|group| group.remove_on_arrival);
        let sinks = scene.sink.iter().map(|sink| sink_area(sink, binder));
        let mut removals =
            Vec::from_iter(scene.group.iter().map(|it| Removal::new(it.remove_when.as_ref())));
        removals.retain(|_| scene.group.iter().any(|group| group.remove_when.is_some()));
        Ok(Self {
            removals,
            planned_sources: sources.clone(),
            has_max_agents: scene.max_agents.is_some(),
            sources,
            sinks: sinks.collect::<Result<_, _>>()?,
            leave_on_arrival: leaving.rfold(0, |bits, leaves| bits << 1 | u64::from(leaves)),
            room,
        })
    }

    /// Whether any source waits for room.
    pub fn waits(&self) -> bool {
        self.sources.iter().any(|source| source.tries > 0)
    }

    /// Whether a source or a host can add to the group.
    pub fn can_grow(&self, group: usize) -> bool {
        (self.has_max_agents && self.is_changing())
            || self.sources.iter().any(|source| source.group as usize == group)
    }

    /// Agents that the host adds get ids above any that a source can use.
    pub fn first_host_id(&self, initial: u32) -> u32 {
        if self.sources.is_empty() { initial } else { u32::MAX - MAX_AGENTS }
    }

    /// Switches from the `old` schedules to these after `step`, keeping the counts of emitted
    /// agents.
    pub fn continue_from(&mut self, old: &[Schedule], step: u32) {
        self.sources
            .iter_mut()
            .zip(old)
            .for_each(|(new, old)| *new = new.continued_from(old, step));
    }

    /// Call before each step. Ids are derived from the 32-bit step number, so when it wraps the
    /// schedules restart from what they have emitted. Returns whether it wraps in this step.
    pub fn prepare_for_step(&mut self, steps_done: u64) -> bool {
        let wraps = steps_done as u32 == u32::MAX && !self.sources.is_empty();
        if wraps {
            self.sources.iter_mut().for_each(|source| *source = source.restarted_at_step_zero());
        }
        wraps
    }

    /// Adds what a snapshot must know of the sources.
    pub fn save(&self, state: &mut State) {
        let shared = Arc::make_mut(&mut state.shared);
        shared.remove(SAVED_SCHEDULES);
        if self.sources != self.planned_sources {
            shared.insert(SAVED_SCHEDULES.into(), bytemuck::cast_slice(&self.sources).to_vec());
        }
    }

    /// Restores the schedules from a snapshot's state.
    pub fn resume(&mut self, state: &State) {
        let words = state.shared.get(SAVED_SCHEDULES).map_or(&[][..], Vec::as_slice);
        self.sources = self.planned_sources.clone();
        self.continue_from(bytemuck::try_cast_slice(words).unwrap_or_default(), state.step);
    }

    /// Whether agents come or go.
    pub fn is_changing(&self) -> bool {
        self.room > 0
            || self.leave_on_arrival != 0
            || !self.sources.is_empty()
            || !self.sinks.is_empty()
            || !self.removals.is_empty()
    }
}

/// Slightly raised, so that rounding in dt does not emit an agent a step late when the rate is a
/// whole number.
fn rate_in_a_step(source: &AgentSource, dt: f64) -> f64 {
    f64::from(source.rate) * dt * (1.0 + 1e-7)
}

/// Several for each agent, since some places are taken.
fn tries_in_a_step(source: &AgentSource, rate: f64) -> Result<u32, Diagnostic> {
    let most = Schedule::MAX_TRIES / 2;
    if !source.wait_for_room {
        Ok(0)
    } else if rate as u32 > most {
        let cause = format!("a source that waits for room emits at most {most} agents a step");
        Err(Diagnostic::new(cause).help("divide the region among several sources"))
    } else {
        Ok((16 + 4 * rate as u32).min(Schedule::MAX_TRIES))
    }
}

/// How many agents of these sources are expected to be alive at once.
pub(super) fn expected_room<'a>(sources: impl Iterator<Item = &'a AgentSource>, dt: f32) -> f64 {
    let dt = f64::from(dt);
    let endless = |source| (rate_in_a_step(source, dt) / dt * DEFAULT_ROOM_SECONDS).ceil();
    let each = sources.map(|source| source.total.map_or(endless(source), f64::from));
    each.sum::<f64>().min(MAX_DEFAULT_ROOM)
}

fn sink_area(sink: &Sink, binder: &dyn Binder) -> Result<Area, Diagnostic> {
    let groups = binder.group_mask(&sink.groups, binder.every_group())?;
    Ok(Area { groups: [groups as u32, (groups >> 32) as u32], ..Area::new(&sink.region) })
}
