//! Formations: who is in them, and how they move.

use super::binding::Binder;
use super::reading::{Definitions, Diagnostic, Json, Rule, Style, Value, choice, schema, table};
use super::{Behaviour, Goal, Pattern, Vector};
use std::collections::BTreeMap;

choice! {
    /// How members and their anchor are tied together.
    pub enum FormationKind {
        /// Members steer to their slots, and the anchor waits for them.
        TwoLevel = "two_level",
        /// Members steer to their slots, and the anchor goes on regardless.
        Scalable = "scalable",
        /// Members are carried rigidly, and one who leaves leaves a gap.
        Fixed = "fixed",
        /// Each member falls in behind the next one ahead on its side, which gives a V.
        Emergent = "emergent",
    }
}

table! {
    /// Agents that keep a pattern around a moving anchor.
    pub struct Formation(
        /// What other formations call it. As a target, it is the group of its anchors.
        name: String,
        /// The groups whose agents fill its slots, or the formations whose anchors do.
        members: Names,
    ) {
        /// Where the slots are. Give this or `play`; an emergent formation needs neither.
        pattern: Option<Pattern> = None,
        /// Patterns that follow one another.
        play: Vec<PlayStep> = Vec::new(),
        /// Whether a play glides from each pattern to the next, rather than jumping.
        smooth: bool = false,
        /// Whether a play starts again after its last pattern.
        repeat: bool = true,
        /// How members and their anchor are tied together.
        kind: FormationKind = FormationKind::TwoLevel,
        /// Whether the pattern shifts so that the mean of its filled slots is at the anchor.
        drift: bool = true,
        /// Splits the members into squads of this many, each with an anchor of its own.
        squad_size: Option<u32> = None => Between(1.0, 4096.0),
        /// How many squads there are; if left out, as many as its members and their sources need.
        squads: Option<u32> = None => Between(1.0, 1e7),
        /// The id of an agent that takes the first slot and stands in for the anchor.
        leader: Option<u32> = None,
        /// For each role, who may fill it and at what cost.
        roles: BTreeMap<String, Role> = BTreeMap::new(),
        /// The role of each slot, repeated for as many slots as there are.
        slot_roles: Vec<String> = Vec::new(),
        /// The cost of being one `spacing` from a slot. It grows with the square of the distance.
        distance_cost: f32 = 1.0 => Between(0.0, 1e3),
        /// Where the anchor starts; the middle of its members if left out.
        position: Option<Vector> = None => Place,
        /// The way that it faces at the start; the members' if they agree, else along +x.
        orientation: Option<f32> = None => Angle,
        /// The anchor's greatest speed; 0.8 of its fastest members' if left out.
        max_speed: Option<f32> = None => NotNegative,
        /// The anchor's greatest acceleration; half of its members' if left out.
        max_acceleration: Option<f32> = None => NotNegative,
        /// The anchor's size, for walls and routes; that of its largest member if left out.
        radius: Option<f32> = None => NotNegative,
        /// How far a member may lag before the anchor slows; the pattern's spacing if left out.
        slack: Option<f32> = None => Positive,
        /// Seconds ahead by which members are judged: the k in centre of mass + k · mean velocity.
        lead: f32 = 0.1 => NotNegative,
        /// What `target = "goal"` means to each anchor.
        goal: Option<Goal> = None,
        /// The behaviours that move each anchor.
        steer: Vec<Behaviour> = Vec::new(),
    }
}

table! {
    /// One pattern of a play.
    pub struct PlayStep(
        /// How long it lasts.
        seconds: f32 => Positive,
    ) {}
    flatten
    /// Where the slots are meanwhile.
    pattern: Pattern;
}

/// One name, or a list of them.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Names(pub Vec<String>);

impl From<Vec<String>> for Names {
    fn from(names: Vec<String>) -> Self {
        Self(names)
    }
}

impl From<&str> for Names {
    fn from(name: &str) -> Self {
        Self(vec![name.to_owned()])
    }
}

impl Value for Names {
    fn write(&self, style: Style) -> toml::Value {
        match (&self.0[..], style) {
            ([only], Style::Brief) => only.write(style),
            _ => self.0.write(style),
        }
    }

    fn schema(rule: Rule, definitions: &mut Definitions) -> Json {
        schema::any_of(vec![
            String::schema(rule, definitions),
            Vec::<String>::schema(rule, definitions),
        ])
    }

    fn read(value: &toml::Value, rule: Rule) -> Result<Self, Diagnostic> {
        if value.is_array() {
            Vec::read(value, rule)
        } else {
            String::read(value, rule).map(|name| vec![name])
        }
        .map(Self)
    }
}

/// What it costs for each group to fill a slot; a group that is not here may not. In a file it is
/// `{ knights = 0, archers = 5 }`, or just names where all costs are zero.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Role(pub BTreeMap<String, f32>);

impl From<BTreeMap<String, f32>> for Role {
    fn from(costs: BTreeMap<String, f32>) -> Self {
        Self(costs)
    }
}

impl Role {
    const COST: Rule = Rule::Between(0.0, 1e4);
}

impl Value for Role {
    fn write(&self, style: Style) -> toml::Value {
        self.0.write(style)
    }

    fn schema(rule: Rule, definitions: &mut Definitions) -> Json {
        let costs = BTreeMap::<String, f32>::schema(Self::COST, definitions);
        schema::any_of(vec![costs, Names::schema(rule, definitions)])
    }

    fn read(value: &toml::Value, rule: Rule) -> Result<Self, Diagnostic> {
        if value.is_table() {
            return BTreeMap::read(value, rule).map(Self);
        }
        Ok(Self(Names::read(value, rule)?.0.into_iter().map(|name| (name, 0.0)).collect()))
    }

    fn resolve(&mut self, _: Rule, binder: &mut dyn Binder) -> Result<(), Diagnostic> {
        self.0.resolve(Self::COST, binder)
    }
}
