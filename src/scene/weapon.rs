//! What a group shoots with.

use super::Target;
use super::binding::Component::Real;
use super::binding::{Binder, MemoryField};
use super::reading::{
    Argument, Definitions, Diagnostic, Json, Rule, SecondForm, Style, Value, Within, choice,
    schema, table,
};
use std::collections::BTreeMap;

choice! {
    /// Which of the two paths to a target a shot takes.
    pub enum Trajectory {
        /// The flat and quick one.
        Low = "low",
        /// The lob.
        High = "high",
    }
}

table! {
    /// Fires projectiles at a target, as often as it can.
    pub struct Weapon(
        /// What it aims at. A point may have any z, even in a plane.
        target: Target => ElevatedPlace,
        /// The speed at which a projectile leaves. The shooter's own velocity is not added.
        muzzle_speed: f32 => Positive,
    ) {
        /// It holds its fire while the target is further away than this.
        range: Option<f32> = None => NotNegative,
        /// What a hit takes from each of these attributes of the agent that it hits.
        damage: BTreeMap<String, f32> = BTreeMap::new(),
        /// Whether obstacles stop its shots. It then holds its fire while the way is not clear.
        blocked_by_obstacles: bool = false,
        /// Which of the two paths a shot takes.
        arc: Trajectory = Trajectory::Low,
        /// Seconds between shots; at least a step.
        reload: f32 = 1.0 => NotNegative,
        /// Whether it aims where a moving target will be.
        lead: bool = true,
        /// A projectile is slowed by this times its speed.
        drag: f32 = 0.0 => Between(0.0, 1e3),
        /// And by this times the square of its speed.
        quadratic_drag: f32 = 0.0 => Between(0.0, 1e3),
        /// How far above the agent's centre a shot starts.
        muzzle_height: f32 = 0.0 => NotNegative,
        /// The size of a projectile.
        radius: f32 = 0.1 => NotNegative,
        /// The names of the groups that it can hit. If left out: all others, and its own too if it
        /// aims at one agent or at a member of its own.
        groups: Option<Vec<String>> = None,
        /// Seconds after which a projectile that is still flying vanishes.
        lifetime: f32 = 300.0 => Positive,
        /// The most that one agent has in flight; if left out, what the longest flight needs.
        max_projectiles: Option<u32> = None => Between(1.0, 1024.0),
    }
    second forms {
        /// Makes `muzzle_speed` the end of a range, from which each shot takes the least speed that
        /// reaches its target.
        least_muzzle_speed: LeastSpeed for muzzle_speed => Positive,
    }
    bound { timer_field: MemoryField }
    bound by bind
}

impl Weapon {
    fn bind(&mut self, binder: &mut dyn Binder) -> Result<(), Diagnostic> {
        if self.groups.as_ref().is_some_and(|names| !names.is_empty()) {
            binder.group_mask(&self.groups, 0)?;
        }
        if self.least_muzzle_speed.is_some_and(|least| least.0 > self.muzzle_speed) {
            let diagnostic = Diagnostic::new("a range goes from its smaller number to its larger");
            return Err(diagnostic.at("muzzle_speed"));
        }
        for name in self.damage.keys() {
            let index = binder.attribute(name).map_err(|it| Diagnostic { in_key: true, ..it });
            index.within(&**name).within("damage")?;
        }
        self.timer_field = binder.reserve_memory("weapon_timer", &[Real("steps_left")])?;
        Ok(())
    }
}

/// The low end of a range of muzzle speeds: the 5 of `muzzle_speed = [5, 25]`, and `5.0.into()` in
/// Rust.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct LeastSpeed(pub f32);

impl From<f32> for LeastSpeed {
    fn from(speed: f32) -> Self {
        Self(speed)
    }
}

impl Value for LeastSpeed {
    fn write(&self, style: Style) -> toml::Value {
        self.0.write(style)
    }

    fn schema(rule: Rule, definitions: &mut Definitions) -> Json {
        schema::list_of(f32::schema(rule, definitions), 2, 2)
    }

    fn read(value: &toml::Value, rule: Rule) -> Result<Self, Diagnostic> {
        match Vec::<f32>::read(value, rule)?[..] {
            [least, _] => Ok(Self(least)),
            _ => Err(Diagnostic::expected("a number, or a range such as [5, 25]", value)),
        }
    }

    fn resolve(&mut self, rule: Rule, _: &mut dyn Binder) -> Result<(), Diagnostic> {
        rule.check(self.0).within(0)
    }
}

impl SecondForm for LeastSpeed {
    fn is_form_of(value: &toml::Value) -> bool {
        value.is_array()
    }

    fn own_value(written: &toml::Value, _: bool) -> Option<toml::Value> {
        written.get(1).cloned()
    }

    fn replacement(&self) -> Option<Argument> {
        None
    }

    fn joined(&self, most: Option<toml::Value>, style: Style) -> toml::Value {
        Vec::from_iter([self.write(style)].into_iter().chain(most)).into()
    }
}
