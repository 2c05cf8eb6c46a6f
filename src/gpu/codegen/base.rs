//! What every shader of a plan starts from.

use super::shader::{GroupSet, Shader};
use crate::EventKind;
use crate::compile::{AgentField, Plan};
use crate::scene::{Integrator, Motor};

/// The constants that specialise a shader to the plan, and how an agent's motion and body are laid
/// out.
pub(crate) fn base_shader(plan: &Plan) -> Shader {
    let driven_by = |is_one: fn(&Motor) -> bool| {
        let groups = plan.scene.group.iter();
        GroupSet(groups.rfold(0, |bits, group| bits << 1 | u64::from(is_one(&group.motor))))
    };
    let mut shader = RouteFeatures::of(plan)
        .shader()
        .with_constant("AVOID_LEDGES", GroupSet(plan.avoid_ledges))
        .with_constant("VOLUME", plan.space.volume)
        .with_constant("EDGES", plan.edges() as u32)
        .with_constant("EXPLICIT", plan.scene.integrator == Integrator::Explicit)
        .with_constant("GROUPS", plan.groups.len())
        .with_constant("OWN_GROUPS", plan.census.own_groups)
        .with_constant("TRACKED", plan.targets.tracked.len().max(1))
        .with_constant("MARKERS", plan.targets.markers.len().max(1))
        .with_constant("VARIETY", plan.features.variety)
        .with_constant("NORMAL_LIMITS", plan.features.normal_limits)
        .with_constant("TURNS", plan.groups.iter().any(|group| group.turns))
        .with_constant("KINEMATIC", driven_by(|motor| motor.handling().is_kinematic()))
        .with_constant("HUMANS", driven_by(|motor| matches!(motor, Motor::Human(_))))
        .with_constant("CARS", driven_by(|motor| matches!(motor, Motor::Car(_))))
        .with_constant("FLYERS", driven_by(|motor| matches!(motor, Motor::Flyer(_))))
        .with_constant("CHANGING", plan.population.is_changing())
        .with_constant("MEMORY_FIELDS", plan.memory.width)
        .with_constant("ATTRIBUTES", plan.memory.attributes)
        .with_constant("ATTRIBUTE_FIELDS", plan.memory.attribute_fields())
        .with_constant("FIRST_ATTRIBUTE_FIELD", plan.memory.first_attribute_field())
        .with_constant("LIMITS_FROM_ATTRIBUTES", plan.has_limits_from_attributes())
        .with_constant("PIECE_TRAITS", !plan.obstacles.traits.is_empty())
        .with_constant("LOW_PIECES", plan.obstacles.has_low_pieces)
        .with_constant("PHASES", plan.phases.starts.len())
        .with_constant("EVENT_WORDS", event_words(plan));
    for &field in AgentField::ALL {
        let (name, place) = (field.name().to_uppercase(), plan.memory.find(field));
        shader = shader
            .with_constant(&format!("HAS_{name}"), place.is_some())
            .with_constant(&format!("{name}_FIELD"), place.unwrap_or_default().0);
    }
    for (number, kind) in EventKind::ALL.iter().enumerate() {
        shader = shader.with_constant(&format!("EVENT_{}", kind.name().to_uppercase()), number);
    }
    shader
        .with_file(if plan.space.volume { "shared/volume" } else { "shared/plane" })
        .with_file(if has_slim_bodies(plan) { "shared/slim_bodies" } else { "shared/wide_bodies" })
}

/// What the table of routes holds beside the routes: see `shaders/routes/table.wgsl`.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct RouteFeatures {
    header: bool,
    zones: bool,
    pub jumps: bool,
}

impl RouteFeatures {
    pub fn of(plan: &Plan) -> Self {
        let (zones, jumps) = (plan.scene.routes_weigh_zones(), plan.scene.routes_take_jumps());
        Self { header: plan.has_route_header(), zones, jumps }
    }

    pub fn shader(self) -> Shader {
        Shader::default()
            .with_constant("ROUTE_HEADER", self.header)
            .with_constant("ROUTE_ZONES", self.zones)
            .with_constant("ROUTE_JUMPS", self.jumps)
    }
}

/// The size of an event in `shaders/shared/events.wgsl`. Only a hit needs the last word.
pub(crate) fn event_words(plan: &Plan) -> usize {
    6 + usize::from(plan.weapons.can_hit())
}

/// Whether the sorted copy of a body needs only its id and its orientation.
pub(crate) fn has_slim_bodies(plan: &Plan) -> bool {
    matches!(&plan.groups[..], [only] if !only.turns) && !plan.memory.has(AgentField::Claim)
}
