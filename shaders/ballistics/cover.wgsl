// Obstacles stop shots. `no_cover` stands in where no weapon is blocked.
#import ballistics/pool obstacles/cast

// A flight is checked along so many straight lines, which lie at most 1/256 of its rise below it.
const CHORDS = 16u;
// An obstacle past this share of the last line is the target itself, or is behind it.
const AT_THE_TARGET = 0.999;

// The fraction of its `travel` after which a shot is stopped; above 1 if it is not.
fn fraction_in_the_open(weapon: WeaponParams, start: vec3f, travel: vec3f) -> f32 {
    if weapon.is_blocked == 0u {
        return 2.0;
    }
    return cast_shot(start, travel);
}

// `shot` is the muzzle velocity and the flight time.
fn is_flight_clear(weapon: WeaponParams, muzzle: vec3f, shot: vec4f) -> bool {
    let flight = Flight(air_of(weapon), shot.xyz);
    // Seen from above a flight is straight, so one line does where nothing can be passed over.
    let chords = select(1u, CHORDS, VOLUME || LOW_PIECES);
    var node = AT_THE_MUZZLE;
    var flown = vec3f();
    search_budget = SEARCH_BUDGET;
    for (var chord = 1u; chord <= chords && weapon.is_blocked != 0u; chord++) {
        let time = shot.w * f32(chord) / f32(chords);
        node = node_before(flight, node, time, MAX_SUB_STEPS);
        let next = flight_travel(flight, coefficients_at(flight, node, time));
        if cast_shot(muzzle + flown, next - flown) < select(1.0, AT_THE_TARGET, chord == chords) {
            return false;
        }
        flown = next;
    }
    return true;
}
