//! A group's avoidance with its defaults worked out.

use super::LimitRanges;
use crate::scene::{Avoidance, Group, Motor, Orca, Pedestrian, Scene, reading::Rule};
use bytemuck::{Pod, Zeroable};

/// The strip in which a pedestrian counts people, in its radii: how far it reaches ahead and behind,
/// and how far to each side. As in `shaders/avoidance/density.wgsl`.
pub(crate) const STRIP_LENGTH: f32 = 12.0;
pub(crate) const STRIP_HALF_WIDTH: f32 = 4.0;
/// A pedestrian minds the ring of people round it one by one, and the rest as a density.
const PEDESTRIAN_NEIGHBOURS: u32 = 6;

/// The neighbours that avoidance considers: the nearest `max_neighbours` within `radius`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct NeighbourSearch {
    pub radius: f32,
    pub max_neighbours: u32,
    /// Whether "nearest" is by the gap between bodies, and not by the distance between centres.
    pub by_gap: bool,
    /// Added to gaps, which keeps them positive.
    pub largest_radius: f32,
    /// Whether the search also counts the people in that strip.
    pub counts_people: bool,
}

/// Twin of the struct in `shaders/avoidance/params.wgsl`. Pedestrians are a crowd with two more
/// numbers.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct OrcaParams {
    pub radius: f32,
    pub max_neighbours: u32,
    pub time_horizon: f32,
    pub obstacle_time_horizon: f32,
    /// 1 − priority.
    pub yielding: f32,
    pub preferred_speed: f32,
    /// 0 for plain ORCA.
    pub is_crowd: u32,
    pub leaves_on_arrival: u32,
    /// Whether the group keeps to its course whatever is in its way: it flies, or cannot move.
    pub cannot_yield: u32,
    /// The motor's memory fields; [`Self::NO_FIELD`] if it lacks them.
    pub intent_field: u32,
    pub manoeuvre_field: u32,
    pub turning_radius: f32,
    /// Of the scene's largest body.
    pub largest_radius: f32,
    /// `preferred_speed`, or the group's greatest speed at the start.
    pub usual_speed: f32,
    /// 0 for all but pedestrians.
    pub time_gap: f32,
    pub squeeze: f32,
}

impl OrcaParams {
    /// How many of the nearest obstacle pieces constrain an agent.
    pub const WALLS: usize = 6;
    pub const MAX_NEIGHBOURS: usize = Orca::MAX_NEIGHBOURS;
    pub const NO_FIELD: u32 = u32::MAX;

    /// A group's parameters; all zeros if it has no avoidance.
    #[inline]
    pub fn of(avoidance: Option<Self>) -> Self {
        avoidance.unwrap_or_default()
    }

    pub(super) fn new(scene: &Scene, group: &Group) -> Option<Self> {
        Some(match group.avoidance.as_ref()? {
            Avoidance::Orca(orca) => Self::for_orca(orca, scene, group),
            Avoidance::Pedestrian(it) => Self::for_pedestrians(it, scene, group),
        })
    }

    fn for_pedestrians(pedestrian: &Pedestrian, scene: &Scene, group: &Group) -> Self {
        let &Pedestrian { time_gap, squeeze, priority, .. } = pedestrian;
        let orca = Orca::new().priority(priority).max_neighbours(PEDESTRIAN_NEIGHBOURS);
        let crowd = Self::for_orca(&orca, scene, group);
        let radius = crowd.radius.max(STRIP_LENGTH.hypot(STRIP_HALF_WIDTH) * group.radius.max);
        Self { radius, time_gap, squeeze, ..crowd }
    }

    fn for_orca(orca: &Orca, scene: &Scene, group: &Group) -> Self {
        let (own, speed) = (group.radius.max, group.max_speed.max * scene.fastest_ground());
        let largest = scene.group.iter().map(|group| group.radius.max).fold(1e-6, f32::max);
        let mut radius = (8.0 * own).max(2.0 * (own + largest)).max(speed);
        if orca.break_symmetry {
            radius = radius.max(own + largest + room_to_stop(scene, group));
        }
        // An attribute can raise a speed above any at the start.
        let top_speed = if group.max_speed_from.is_some() { Rule::LARGEST } else { speed };
        let manoeuvre_field = match &group.motor {
            Motor::Car(car) => car.memory_field.0,
            _ => Self::NO_FIELD,
        };
        Self {
            radius: orca.radius.unwrap_or(radius),
            max_neighbours: orca.max_neighbours,
            // A shorter horizon would allow a collision within the step.
            time_horizon: orca.time_horizon.max(scene.dt),
            obstacle_time_horizon: orca.obstacle_time_horizon.max(scene.dt),
            yielding: 1.0 - orca.priority,
            preferred_speed: orca.preferred_speed.unwrap_or(top_speed),
            is_crowd: orca.break_symmetry.into(),
            leaves_on_arrival: group.remove_on_arrival.into(),
            cannot_yield: (top_speed == 0.0 || matches!(group.motor, Motor::Flyer(_))).into(),
            intent_field: group.motor.handling().intent_field().map_or(Self::NO_FIELD, |it| it.0),
            manoeuvre_field,
            turning_radius: group.motor.turning_radius().unwrap_or(0.0),
            largest_radius: largest,
            usual_speed: orca.preferred_speed.unwrap_or(group.max_speed.max),
            time_gap: 0.0,
            squeeze: 0.0,
        }
    }

    #[inline]
    pub fn search(&self) -> NeighbourSearch {
        let Self { radius, max_neighbours, largest_radius, .. } = *self;
        let (by_gap, counts_people) = (self.is_crowd != 0, self.is_pedestrian());
        NeighbourSearch { radius, max_neighbours, by_gap, largest_radius, counts_people }
    }

    #[inline]
    pub fn is_pedestrian(&self) -> bool {
        self.time_gap > 0.0
    }

    pub fn is_plain(&self) -> bool {
        self.avoids() && self.is_crowd == 0
    }

    pub fn avoids(&self) -> bool {
        self.radius > 0.0
    }
}

/// The gap that an agent and the scene's fastest can close before the agent has stopped.
fn room_to_stop(scene: &Scene, group: &Group) -> f32 {
    let (speed, limits) = (group.max_speed.max, LimitRanges::new(group));
    let fastest = scene.group.iter().map(|group| group.max_speed.max).fold(0.0, f32::max);
    let braking = limits.least_acceleration();
    // Only a car has to brake within its limits. It is given at most two seconds.
    let seconds = group.motor.turning_radius().map_or(0.0, |_| (speed / braking).min(2.0));
    ((speed + fastest) * scene.dt + speed * seconds) * scene.fastest_ground()
}
