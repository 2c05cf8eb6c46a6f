//! The agent whose step is being worked out.

use super::*;
use crate::agent::{Agent, Counters};
use crate::compile::{AgentField, Limits, Plan};
use crate::cpu::{survey::Landmark, targets::Found};
use crate::geometry::obstacles::{Obstacles, SearchBudget};
use crate::random::{random_bits, stream};
use crate::scene::binding::MemoryField;
use std::cell::{Cell, RefCell};

/// Below this share of its greatest speed an agent is at rest, and keeps its facing.
pub(crate) const REST_SPEED_SHARE: f32 = 1e-4;

pub(crate) struct Me<'a> {
    pub context: &'a StepContext<'a>,
    pub plan: &'a Plan,
    pub id: u32,
    pub group: u32,
    pub step: u32,
    pub dt: f32,
    pub position: Vec3,
    pub velocity: Vec3,
    pub orientation: f32,
    pub rotation: f32,
    pub forward: Vec3,
    pub left: Vec3,
    pub up: Vec3,
    pub radius: f32,
    pub max_speed: f32,
    pub max_acceleration: f32,
    pub max_rotation: f32,
    pub max_angular_acceleration: f32,
    pub drag: f32,
    /// Steering is then a velocity and a rotation, and its limits are those of speed and rotation.
    pub kinematic: bool,
    pub neighbours: &'a Neighbours,
    /// The indices of the neighbours that an obstacle hides, in order.
    pub hidden: Vec<u32>,
    /// While behaviours are evaluated, the steps for which their wish will be held. Otherwise 1.
    pub held_steps: Cell<u32>,
    /// Set if an angular behaviour is active.
    pub turning: Cell<bool>,
    /// The place and the response that the wish aims for: see `shaders/shared/steering.wgsl`.
    pub intent: Cell<Vec4>,
    pub search_budget: SearchBudget,
    /// Set once an obstacle has stopped or deflected the agent.
    pub touched: Cell<bool>,
    /// The nearest of this step's destinations, and its distance over the radius that counts as
    /// arrived.
    pub destination: Cell<(Vec3, f32)>,
    /// That radius; −1 for a destination beyond a waypoint, and 0 for none.
    pub destination_radius: Cell<f32>,
    /// The agent's slot in a formation.
    pub slot: Cell<Option<Found>>,
    /// The group whose nearest member was last searched for, and that member.
    pub last_nearest: Cell<Option<(usize, Option<Landmark>)>>,
    /// What this agent adds to the counters.
    pub counted: RefCell<Counters>,
    heeds_ledges: Cell<bool>,
    memory: &'a [Cell<Vec4>],
}

impl<'a> Me<'a> {
    pub fn new(
        context: &'a StepContext,
        agent: &Agent,
        memory: &'a mut [Vec4],
        neighbours: &'a Neighbours,
    ) -> Self {
        let plan = context.plan;
        let kinematic = plan.scene.group[agent.group as usize].motor.handling().is_kinematic();
        let limits = limits_in_force(plan, agent, memory, kinematic);
        let forward = forward_of(plan, agent, memory, limits.max_speed);
        let mut me = Self {
            context,
            plan,
            id: agent.id,
            group: agent.group,
            step: context.state.step.wrapping_add(1),
            dt: plan.scene.dt,
            position: agent.position.into(),
            velocity: agent.velocity.into(),
            orientation: agent.orientation,
            rotation: agent.rotation,
            forward,
            left: Vec3::Y,
            up: Vec3::Z,
            radius: limits.radius,
            max_speed: limits.max_speed,
            max_acceleration: limits.max_acceleration,
            max_rotation: limits.max_rotation,
            max_angular_acceleration: limits.max_angular_acceleration,
            drag: limits.drag,
            kinematic,
            hidden: Vec::new(),
            neighbours,
            held_steps: Cell::new(1),
            turning: Cell::new(false),
            intent: Cell::new(Vec4::X * NO_PLACE),
            search_budget: SearchBudget::for_stage(),
            touched: Cell::new(false),
            slot: Cell::new(None),
            destination: Cell::new((Vec3::ZERO, f32::MAX)),
            destination_radius: Cell::new(0.0),
            last_nearest: Cell::new(None),
            counted: RefCell::default(),
            heeds_ledges: Cell::new(false),
            memory: Cell::from_mut(memory).as_slice_of_cells(),
        };
        if plan.space.volume {
            let last_up = me.recall(plan.memory[AgentField::Up]);
            me.up = orthogonal_up(me.forward, last_up.truncate(), me.orientation);
        }
        me.left = me.up.cross(me.forward);
        me
    }

    /// Takes the limits from the attributes again, which a custom behaviour may have changed.
    pub fn update_limits(&mut self, agent: &Agent) {
        let memory = Vec::from_iter(self.memory.iter().map(Cell::get));
        Limits {
            max_speed: self.max_speed,
            max_acceleration: self.max_acceleration,
            max_rotation: self.max_rotation,
            max_angular_acceleration: self.max_angular_acceleration,
            ..
        } = limits_in_force(self.plan, agent, &memory, self.kinematic);
    }

    pub fn obstacles(&self) -> &'a Obstacles {
        if self.heeds_ledges.get() { &self.plan.obstacles_and_ledges } else { &self.plan.obstacles }
    }

    /// Does `work` with ledges counted as walls.
    pub fn among_ledges<T>(&self, work: impl FnOnce() -> T) -> T {
        let before = self.heeds_ledges.replace(true);
        let result = work();
        self.heeds_ledges.set(before);
        result
    }

    pub fn cast_ray(&self, ray: Ray) -> Hit {
        self.obstacles().cast_ray(ray, &self.search_budget)
    }

    pub fn is_line_clear(&self, offset: Vec3) -> bool {
        self.plan.obstacles.is_line_clear(self.position, offset, &self.search_budget)
    }

    /// The fields of its memory that hold its attributes.
    pub fn attribute_fields(&self) -> &[Cell<Vec4>] {
        &self.memory[self.plan.memory.first_attribute_field()..]
    }

    pub fn recall(&self, field: MemoryField) -> Vec4 {
        self.memory[field.index()].get()
    }

    pub fn remember(&self, field: MemoryField, value: Vec4) {
        self.memory[field.index()].set(value);
    }

    /// This step's random bits for the behaviour that owns `field`.
    pub fn random_bits(&self, field: MemoryField) -> u32 {
        random_bits(self.plan.seed, self.id, self.step, stream::BEHAVIOUR + field.0)
    }

    /// Ends what is one pass on the GPU: searches start afresh in the next.
    pub fn end_pass(&self) {
        self.counted.borrow_mut().capped_searches += u64::from(self.search_budget.refill());
        self.last_nearest.set(None);
    }

    pub fn is_moving(&self, velocity: Vec3) -> bool {
        is_moving(velocity, self.max_speed)
    }

    pub fn in_space(&self, vector: Vec3) -> Vec3 {
        if self.plan.space.volume { vector } else { vector.with_z(0.0) }
    }

    pub fn offset_to(&self, point: Vec3) -> Vec3 {
        self.plan.space.offset_between(self.position, point)
    }
}

/// The limits that behaviours and the motor go by.
#[inline]
fn limits_in_force(plan: &Plan, agent: &Agent, memory: &[Vec4], kinematic: bool) -> Limits {
    let mut limits = plan.limits_of(agent, memory);
    // An anchor gives up a share of its speed to wait for its members.
    let waiting = plan.memory.find(AgentField::Formation).map_or(0.0, |it| memory[it.index()].w);
    limits.max_speed =
        limits.max_speed * zone_speed(plan, |it| memory[it.index()]) * (1.0 - waiting);
    if kinematic {
        (limits.max_acceleration, limits.max_angular_acceleration) =
            (limits.max_speed, limits.max_rotation);
    }
    limits
}

/// What the zone that an agent is in multiplies its speed by.
#[inline]
pub(crate) fn zone_speed(plan: &Plan, recall: impl Fn(MemoryField) -> Vec4) -> f32 {
    plan.memory.find(AgentField::Zone).map_or(1.0, |it| (1.0 + recall(it).x).clamp(0.005, 20.0))
}

fn is_moving(velocity: Vec3, max_speed: f32) -> bool {
    velocity.length_squared() > (REST_SPEED_SHARE * max_speed).powi(2).max(TINY)
}

pub(crate) fn forward_of(plan: &Plan, agent: &Agent, memory: &[Vec4], max_speed: f32) -> Vec3 {
    // The field's w is 1 while an angular behaviour, not the velocity, decides the facing.
    let follows_velocity =
        plan.space.volume && memory[plan.memory[AgentField::Up].index()].w == 0.0;
    match follows_velocity && is_moving(agent.velocity.into(), max_speed) {
        true => unit(agent.velocity.into()),
        false => heading(agent.orientation),
    }
}

/// The unit vector nearest to `last_up` that is at right angles to `forward`.
pub(crate) fn orthogonal_up(forward: Vec3, last_up: Vec3, orientation: f32) -> Vec3 {
    let kept = across(last_up, forward);
    if kept.length_squared() > 1e-6 {
        return unit(kept);
    }
    // `forward` has swung onto `last_up`, as in a loop, so the old forward axis supplies the new
    // up.
    let back = across(heading(orientation) * -sign(forward.dot(last_up)), forward);
    unit(if back.length_squared() > 1e-6 { back } else { across(Vec3::Z, forward) })
}
