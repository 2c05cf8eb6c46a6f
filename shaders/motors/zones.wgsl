// Notes which zone a move ends in, for the limits of the next step.
#import shared/area

#bind var<uniform> zones: array<Area, ZONES>;

fn note_zone(me: Me, position: vec3f) {
    var speed = 1.0;
    for (var which = 0u; which < ZONES; which++) {
        speed = select(speed, zones[which].speed, is_in_area(zones[which], position));
    }
    remember(me, ZONE_FIELD, vec4f(speed - 1.0, 0.0, 0.0, 0.0));
}
