//! The agents at step 0.

use super::{Plan, Slot, within_a_turn};
use crate::Error;
use crate::agent::{Agent, State};
use crate::random::{random_bits, random_direction, scramble, stream, unit_cube, unit_interval};
use crate::scene::reading::{Fault, Within};
use crate::scene::{BoxRegion, Edges, Region, Spawn, SpawnRegion, Start};
use glam::{Vec2, Vec3, Vec4};
use rayon::prelude::*;

/// Random places tried for one agent before its region is called full.
pub(super) const ATTEMPTS: u32 = 20_000;

impl Plan {
    /// The initial state, which is not made again if planning the routes needed it.
    pub fn take_initial_state(&mut self) -> Result<State, Error> {
        self.start.take().map_or_else(|| self.initial_state(), Ok)
    }

    pub fn initial_state(&self) -> Result<State, Error> {
        let mut agents = self.spawn(u32::MAX)?;
        let parts = self.form_up(&mut agents);
        let mut state = self.state_of(agents, None);
        if let Some(slot) = self.seat_slot() {
            let seat_slots =
                state.memory.iter_mut().skip(slot.0 as usize).step_by(self.memory_slots as usize);
            seat_slots.zip(parts).for_each(|(slot, part)| *slot = part);
        }
        Ok(state)
    }

    /// New agents with the memory that they start with. `source` is the spawn of emitted ones.
    pub(crate) fn state_of(&self, agents: Vec<Agent>, source: Option<&Spawn>) -> State {
        let slots = self.memory_slots as usize;
        let mut memory = vec![Vec4::ZERO; agents.len() * slots];
        memory.par_chunks_mut(slots.max(1)).zip(&agents).for_each(|(slots, agent)| {
            if self.volume {
                slots[Slot::UP.0 as usize] = Vec4::Z;
            }
            if let Some(slot) = self.height_slot() {
                let ground = self.terrain.ground_at(agent.position.into());
                slots[slot.0 as usize] = Vec4::new(ground, 0.0, ground, 0.0);
            }
            if let Some(slot) = self.goal_slot() {
                let spawn = source.or(self.scene.group[agent.group as usize].spawn.as_ref());
                slots[slot.0 as usize] =
                    self.goal(agent, spawn).map_or(Vec4::ZERO, |at| at.extend(1.0));
            }
        });
        State { agents, memory, ..State::default() }
    }

    /// The starts that each source takes in turn, one source after another.
    pub(super) fn draw_source_starts(&self) -> Result<State, Fault> {
        let mut all = State::default();
        for (index, (schedule, source)) in
            self.turnover.sources.iter().zip(&self.scene.source).enumerate()
        {
            // Any agent may get any start, so each has room for the largest.
            let [least, width] = self.groups[schedule.group as usize].limits.radius;
            let draw = |turn| {
                let id = self.initial_count + schedule.first_start + turn;
                self.scattered(
                    Agent { id, group: schedule.group, ..Agent::default() },
                    &source.spawn,
                    least + width,
                )
            };
            let agents: Result<_, _> = (0..schedule.starts).into_par_iter().map(draw).collect();
            let starts = self.state_of(agents.within("spawn").within(index)?, Some(&source.spawn));
            all.agents.extend(starts.agents);
            all.memory.extend(starts.memory);
        }
        Ok(all)
    }

    /// Finds what spawning would refuse, without making millions of agents.
    pub fn check_spawning(&self) -> Result<(), Error> {
        self.spawn(1000).map(drop)
    }

    pub(super) fn spawn(&self, most_from_a_region: u32) -> Result<Vec<Agent>, Error> {
        if most_from_a_region == u32::MAX {
            self.require_memory(2, 0)?;
        }
        let (mut agents, mut first_id) = (Vec::new(), 0);
        for (index, &count) in self.counts.iter().enumerate() {
            let members = self.spawn_group(index, first_id, count.min(most_from_a_region));
            let mut members =
                members.within(index).within("group").map_err(|fault| self.scene.explain(fault))?;
            agents.append(&mut members);
            first_id += count;
        }
        Ok(agents)
    }

    fn spawn_group(&self, index: usize, first_id: u32, count: u32) -> Result<Vec<Agent>, Fault> {
        let group = &self.scene.group[index];
        let blank = |id| Agent { id, group: index as u32, ..Agent::default() };
        if let Some(listed) = &group.agents {
            let place = |(row, start): (usize, &Start)| {
                let agent = self.listed(blank(first_id + row as u32), start);
                agent.map_err(|fault| group.listed_in.blame(row, fault))
            };
            return listed.iter().enumerate().map(place).collect();
        }
        let whole_world =
            BoxRegion::new(self.origin.to_array(), (self.origin + self.size).to_array());
        let spawn = group.spawn.clone().unwrap_or_else(|| Spawn::new(whole_world));
        if let Some(agents) = self.evenly_spaced(blank(first_id), count, &spawn) {
            return agents.within("spawn");
        }
        let ids = (first_id..first_id + count).into_par_iter();
        let agents =
            ids.map(blank).map(|agent| self.scattered(agent, &spawn, self.radius_of(&agent)));
        agents.collect::<Result<_, _>>().within("spawn")
    }

    pub fn listed(&self, agent: Agent, start: &Start) -> Result<Agent, Fault> {
        // Just touching is allowed, whichever way the numbers were rounded.
        let (point, radius) = (start.position.get(), self.radius_of(&agent));
        let radius = radius - 0.5 * self.obstacles.skin(point, radius, 0.0);
        let position = self.admit(point, radius).map_err(|place| {
            Fault::new(format!("agent {} starts {place}", agent.id)).at("position")
        })?;
        let [x, y, _] = start.velocity.0;
        let angle =
            start.orientation.unwrap_or(if x == 0.0 && y == 0.0 { 0.0 } else { y.atan2(x) });
        Ok(Agent {
            position: position.into(),
            velocity: start.velocity.0,
            orientation: within_a_turn(angle),
            ..agent
        })
    }

    fn scattered(&self, agent: Agent, spawn: &Spawn, radius: f32) -> Result<Agent, Fault> {
        let bits = |attempt| random_bits(self.seed, agent.id, attempt, stream::SPAWN_PLACE);
        let is_random = !spawn.even && !matches!(spawn.region, SpawnRegion::Grid(_));
        let region = spawn.region.area().filter(|_| is_random).ok_or_else(|| {
            Fault::new("a source emits at random places: not on a grid, evenly or from a file")
        })?;
        let place = |attempt| self.admit(self.point_in(&region, bits(attempt)), radius);
        let position = (1..ATTEMPTS).find_map(|attempt| place(attempt).ok());
        let position = position.map_or_else(|| place(0), Ok).map_err(|place| {
            Fault::new(format!("found no room to spawn: the region is {place}"))
        })?;
        Ok(self.launched(agent, position, spawn))
    }

    /// The agent at `position`, with the motion that `spawn` gives it.
    pub(super) fn launched(&self, agent: Agent, position: Vec3, spawn: &Spawn) -> Agent {
        let bits = random_bits(self.seed, agent.id, 0, stream::SPAWN_HEADING);
        let direction = match spawn.heading {
            Some(angle) => Vec2::from_angle(angle).extend(0.0),
            None => random_direction(bits, self.volume),
        };
        let speed = spawn.speed.min + (spawn.speed.max - spawn.speed.min) * unit_interval(bits);
        Agent {
            position: position.into(),
            velocity: (direction * speed + Vec3::ZERO).into(),
            orientation: direction.y.atan2(direction.x),
            ..agent
        }
    }

    pub fn radius_of(&self, agent: &Agent) -> f32 {
        self.groups[agent.group as usize].limits.of(self.seed, agent.id).radius
    }

    /// Where an agent put at `point` starts, or why it cannot.
    pub fn admit(&self, point: Vec3, radius: f32) -> Result<Vec3, &'static str> {
        let inside = point.cmpge(self.origin).all() && point.cmple(self.origin + self.size).all();
        let point = match self.edges() {
            Edges::Wrap => self.wrapped(point),
            Edges::Bounce if !inside => return Err("outside the world, whose edges bounce"),
            _ => point,
        };
        if self.obstacles.blocks(point, radius) { Err("inside an obstacle") } else { Ok(point) }
    }

    pub(super) fn point_in(&self, region: &Region, bits: u32) -> Vec3 {
        let (direction, share) = (scramble(bits), unit_interval(bits));
        let annulus = |inner: f32, outer: f32| {
            let distance = (inner * inner + (outer * outer - inner * inner) * share).sqrt();
            random_direction(direction, false) * distance
        };
        match region {
            Region::Box(area) => {
                area.min.get() + (area.max.get() - area.min.get()) * unit_cube(bits)
            }
            Region::Disc(disc) => disc.center.get() + annulus(0.0, disc.radius),
            Region::Ball(ball) if self.volume => {
                ball.center.get() + random_direction(direction, true) * ball.radius * share.cbrt()
            }
            Region::Ball(ball) => ball.center.get() + annulus(0.0, ball.radius),
            Region::Ring(ring) => {
                ring.center.get() + annulus(ring.inner_radius.unwrap_or(ring.radius), ring.radius)
            }
        }
    }
}
