// The first agent that a projectile touches in a step, with both moving in straight lines.
#import bin/sweep shared/height

const VISITS_AT_ONCE = 1u;
const MAX_HIT_CANDIDATES = 16384u;

var<private> tested_weapon: WeaponParams;
var<private> tested_segment: FlightSegment;
var<private> earliest_hit: ProjectileHit;

fn reset_neighbours() {
    earliest_hit = NO_HIT;
}

fn visit(me: Me, other: Other) {
    let groups = select(tested_weapon.low_groups, tested_weapon.high_groups, other.group >= 32u);
    let id = body_at(other.index).id;
    let segment = tested_segment;
    if ((groups >> (other.group & 31u)) & 1u) == 0u || id == segment.shooter {
        return;
    }
    var offset = other.offset + 0.5 * in_space(segment.travel);
    offset.z = position_of(motion_at(other.index)).z - segment.start.z;
    if HAS_HEIGHT {
        offset.z += memory[other.index * MEMORY_FIELDS + HEIGHT_FIELD].x;
    }
    let contact_distance = tested_weapon.radius + radius_of(other.group, id);
    let closing = segment.travel - other.velocity * segment.seconds;
    var fraction = 0.0;
    if length(offset) > contact_distance {
        // Found from the closest approach, since the quadratic's discriminant would lose precision.
        let along = dot(offset, unit(closing));
        let aside = across(offset, unit(closing));
        let depth = contact_distance * contact_distance - dot(aside, aside);
        if along <= 0.0 || depth < 0.0 {
            return;
        }
        fraction = (along - sqrt(depth)) / length(closing);
    }
    if fraction <= 1.0 && (fraction < earliest_hit.fraction || (fraction == earliest_hit.fraction && id < earliest_hit.id)) {
        // A wide projectile can touch an agent on the far side of a thin wall.
        let flown = segment.travel * fraction;
        if fraction_in_the_open(tested_weapon, segment.start + flown, offset - flown) > 1.0 {
            earliest_hit = ProjectileHit(id, other.index, fraction);
        }
    }
}

fn first_hit(weapon: WeaponParams, segment: FlightSegment) -> ProjectileHit {
    reset_neighbours();
    let contact_distance = weapon.radius + weapon.victim_radius;
    let is_overhead = !VOLUME && !HAS_HEIGHT && segment.start.z + min(segment.travel.z, 0.0) > contact_distance;
    if (weapon.low_groups | weapon.high_groups) == 0u || is_overhead {
        return earliest_hit;
    }
    tested_weapon = weapon;
    tested_segment = segment;
    var middle: Me;
    middle.index = NOBODY;
    middle.position = in_space(segment.start + 0.5 * segment.travel);
    let reach = 0.5 * length(in_space(segment.travel)) + contact_distance + weapon.victim_speed * segment.seconds;
    if sweep_strips(middle, reach, 1u, 0u, MAX_HIT_CANDIDATES) > MAX_HIT_CANDIDATES {
        atomicAdd(&status.capped_in_step, 1u);
    }
    return earliest_hit;
}
