// Each group's numbers for ORCA.

const NO_MEMORY_FIELD = 0xffffffffu;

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
    padding_a: f32,
    padding_b: f32,
}

#bind var<uniform> orca_params: array<OrcaParams, GROUPS>;
