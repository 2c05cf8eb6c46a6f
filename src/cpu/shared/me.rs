//! The agent whose step is being worked out.

use super::*;
use crate::agent::{Agent, Counters};
use crate::compile::{AgentField, Plan};
use crate::cpu::{survey::Landmark, targets::Found};
use crate::geometry::obstacles::SearchBudget;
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
        let limits = plan.groups[agent.group as usize].limits.of(plan.seed, agent.id);
        // An anchor gives up a share of its speed to wait for its members.
        let waiting =
            plan.memory.find(AgentField::Formation).map_or(0.0, |it| memory[it.index()].w);
        let max_speed = limits.max_speed * (1.0 - waiting);
        let forward = forward_of(plan, agent, memory, max_speed);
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
            max_speed,
            max_acceleration: limits.max_acceleration,
            max_rotation: limits.max_rotation,
            max_angular_acceleration: limits.max_angular_acceleration,
            drag: limits.drag,
            kinematic: plan.scene.group[agent.group as usize].motor.handling().is_kinematic(),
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
            memory: Cell::from_mut(memory).as_slice_of_cells(),
        };
        if me.kinematic {
            (me.max_acceleration, me.max_angular_acceleration) = (me.max_speed, me.max_rotation);
        }
        if plan.space.volume {
            let last_up = me.recall(plan.memory[AgentField::Up]);
            me.up = orthogonal_up(me.forward, last_up.truncate(), me.orientation);
        }
        me.left = me.up.cross(me.forward);
        me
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
