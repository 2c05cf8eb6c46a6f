// Each group's numbers for ORCA.

const NO_MEMORY_FIELD = 0xffffffffu;
// Only a scene with pedestrians has the memory field `strip`.
const HAS_PEDESTRIANS = HAS_STRIP;

// All zeros for a group that does not avoid.
struct OrcaParams {
    radius: f32,
    max_neighbours: u32,
    time_horizon: f32,
    obstacle_time_horizon: f32,
    yielding: f32,
    preferred_speed: f32,
    is_crowd: u32,
    leaves_on_arrival: u32,
    cannot_yield: u32,
    intent_field: u32,
    manoeuvre_field: u32,
    turning_radius: f32,
    largest_radius: f32,
    usual_speed: f32,
    // 0 for all but pedestrians.
    time_gap: f32,
    squeeze: f32,
}

#bind var<uniform> orca_params: array<OrcaParams, GROUPS>;

fn is_pedestrian(p: OrcaParams) -> bool {
    return HAS_PEDESTRIANS && p.time_gap > 0.0;
}
