//! Groups: agents that share limits and behaviours.

use super::attributes::require_attribute;
use super::reading::{Diagnostic, Within, table};
use super::{Attribute, AttributeBounds, FromAttribute};
use super::{Avoidance, Behaviour, Color, Goal, Motor, PointMotor, Spawn, Spread, Vector, Weapon};
use super::{TargetKind, binding::Binder};
use std::collections::BTreeMap;
use std::f32::consts::TAU;

table! {
    /// Agents that share limits and behaviours.
    pub struct Group(
        /// What other parts of the scene, and output files, call it.
        name: String,
    ) {
        /// How many agents to spawn. Not needed with `agents`.
        count: Option<u32> = None,
        /// Where they start; anywhere in the world if left out.
        spawn: Option<Spawn> = None,
        /// The agents one by one, instead of `count` and `spawn`.
        agents: Option<Vec<Start>> = None,
        /// What `target = "goal"` means to the agents that are not listed with a goal of their own.
        goal: Option<Goal> = None,
        /// How near its destination an agent has arrived; its own radius if left out.
        arrival_radius: Option<f32> = None => NotNegative,
        /// Whether an agent leaves the simulation when it arrives.
        remove_on_arrival: bool = false,
        /// Numbers that each agent carries, by name, and how they start.
        attributes: BTreeMap<String, Attribute> = BTreeMap::new(),
        /// An agent leaves the simulation once an attribute is within these bounds.
        remove_when: Option<AttributeBounds> = None,
        /// The size of a body.
        radius: Spread = 0.25.into() => NotNegative,
        /// The speed that is never exceeded.
        max_speed: Spread = 2.0.into() => NotNegative,
        /// The greatest acceleration; 10 unless this or `max_force` is given.
        max_acceleration: Option<Spread> = None => NotNegative,
        /// With `mass`, another way to give `max_acceleration`.
        max_force: Option<Spread> = None => NotNegative,
        /// What `max_force` is divided by.
        mass: Spread = 1.0.into() => Positive,
        /// The greatest rate of turn under an angular behaviour, in radians a second.
        max_rotation: Spread = TAU.into() => AngleSize,
        /// The greatest change of that rate in a second.
        max_angular_acceleration: Spread = (4.0 * TAU).into() => AngleSize,
        /// Velocity decays by e^(−drag·dt) in each step.
        drag: f32 = 0.0 => NotNegative,
        /// What the body makes of its steering.
        motor: Motor = PointMotor::new().into(),
        /// What corrects the velocity so that agents do not collide.
        avoidance: Option<Avoidance> = None,
        /// What its agents shoot with.
        weapon: Option<Weapon> = None,
        /// The colour; taken from a palette if left out.
        color: Option<Color> = None,
        /// The behaviours, blended by their weights.
        steer: Vec<Behaviour> = Vec::new(),
        /// Steering is worked out in one step of so many, and held in the others.
        steer_every: u32 = 1 => Between(1.0, 64.0),
        /// Another `steer_every` for the agents that are far from a marker.
        distant: Option<Distant> = None,
    }
    second forms {
        /// Takes `max_speed` from an attribute.
        max_speed_from: FromAttribute for max_speed,
        /// Takes `max_acceleration` from an attribute.
        max_acceleration_from: FromAttribute for max_acceleration,
        /// Takes `max_force` from an attribute.
        max_force_from: FromAttribute for max_force,
        /// Takes `mass` from an attribute.
        mass_from: FromAttribute for mass,
        /// Takes `max_rotation` from an attribute.
        max_rotation_from: FromAttribute for max_rotation,
        /// Takes `max_angular_acceleration` from an attribute.
        max_angular_acceleration_from: FromAttribute for max_angular_acceleration,
    }
    checked by check
}

table! {
    /// How often the agents that are far from a marker steer.
    pub struct Distant(
        /// The marker's name.
        marker: String,
        /// An agent further from it than this is distant.
        distance: f32 => NotNegative,
        /// A distant agent steers in one step of so many.
        steer_every: u32 => Between(1.0, 64.0),
    ) {}
    bound by bind
}

impl Distant {
    fn bind(&mut self, binder: &mut dyn Binder) -> Result<(), Diagnostic> {
        binder.target(&TargetKind::Marker(self.marker.clone())).map(drop)
    }
}

impl Group {
    pub(crate) fn is_scalable(&self) -> bool {
        self.agents.is_none() && !self.spawn.as_ref().is_some_and(Spawn::is_file)
    }

    pub(crate) fn size(&self, has_a_source: bool) -> Result<u32, Diagnostic> {
        match (&self.agents, self.count) {
            (Some(listed), Some(count)) if listed.len() != count as usize => {
                let cause = format!("`count` is {count}, but `agents` lists {}", listed.len());
                Err(Diagnostic::new(cause).help("leave `count` out").at("count"))
            }
            (Some(listed), _) => Ok(listed.len() as u32),
            (None, Some(count)) => Ok(count),
            (None, None) if has_a_source => Ok(0),
            (None, None) => Err(Diagnostic::new("the group needs `count` or `agents`")),
        }
    }

    /// Whether any of its agents may hold a wish for more than a step.
    pub(crate) fn holds_steering(&self) -> bool {
        self.steer_every > 1 || self.distant.is_some()
    }

    pub(crate) fn is_pedestrian(&self) -> bool {
        matches!(self.avoidance, Some(Avoidance::Pedestrian(_)))
    }

    pub(crate) fn has_goals(&self) -> bool {
        self.goal.is_some() || self.agents.iter().flatten().any(|start| start.goal.is_some())
    }

    fn check(&self) -> Result<(), Diagnostic> {
        if self.agents.is_some() && self.spawn.is_some() {
            return Err(Diagnostic::new("give `spawn` or `agents`, not both").at("spawn"));
        }
        if self.max_acceleration.is_some() && self.max_force.is_some() {
            let diagnostic = Diagnostic::new("give `max_acceleration` or `max_force`, not both");
            return Err(diagnostic.at("max_force"));
        }
        if self.is_pedestrian() && matches!(self.motor, Motor::Car(_) | Motor::Flyer(_)) {
            let diagnostic = Diagnostic::new("a car or a flyer cannot walk as a pedestrian");
            let help = "give it `type = \"orca\"`, which mixes with pedestrians";
            return Err(diagnostic.help(help).at("avoidance"));
        }
        for (row, start) in self.agents.iter().flatten().enumerate() {
            self.check_attributes_of(start).within(row).within("agents")?;
        }
        match self.max_speed_from {
            Some(_) => self.motor.check_speed(self.max_speed.max),
            None => self.motor.check_speed(self.max_speed.min),
        }
    }

    pub(crate) fn check_attributes_of(&self, start: &Start) -> Result<(), Diagnostic> {
        start.attributes.keys().try_for_each(|name| {
            let as_key = |diagnostic| Diagnostic { in_key: true, ..diagnostic };
            self.require_attribute(name).map_err(as_key).within(&**name).within("attributes")
        })
    }

    pub(crate) fn require_attribute(&self, name: &str) -> Result<(), Diagnostic> {
        require_attribute(&Vec::from_iter(self.attributes.keys()), name)
    }
}

table! {
    /// One listed agent.
    pub struct Start(
        /// Where it starts.
        position: Vector => Place,
    ) {
        /// How it is moving.
        velocity: Vector = Vector::default(),
        /// The way it faces; along its velocity if left out.
        orientation: Option<f32> = None => Angle,
        /// What `target = "goal"` means to it.
        goal: Option<Vector> = None => Place,
        /// Its own values of some of its group's attributes.
        attributes: BTreeMap<String, f32> = BTreeMap::new(),
    }
}
