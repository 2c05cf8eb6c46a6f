// The first agent that a projectile touches in a step, with both moving in straight lines.
#import bin/sweep shared/height

const CHEAP_VISITS = false;
const MOST_HIT_CANDIDATES = 16384u;

var<private> striking_gun: WeaponParams;
var<private> striking_way: Pass;
var<private> soonest: Strike;

fn reset_neighbours() {
    soonest = Strike(NOBODY, 2.0);
}

fn visit(me: Me, other: Other) {
    let groups = select(striking_gun.low_groups, striking_gun.high_groups, other.group >= 32u);
    let id = body_at(other.index).id;
    let way = striking_way;
    if ((groups >> (other.group & 31u)) & 1u) == 0u || id == way.shooter {
        return;
    }
    var offset = other.offset + 0.5 * in_space(way.travel);
    offset.z = position_of(motion_at(other.index)).z - way.start.z;
    if HAS_HEIGHT {
        offset.z += memory[other.index * MEMORY_FIELDS + HEIGHT_FIELD].x;
    }
    let touching = striking_gun.radius + radius_of(other.group, id);
    let closing = way.travel - other.velocity * way.seconds;
    var share = 0.0;
    if length(offset) > touching {
        // By the closest approach, which does not cancel as the quadratic's discriminant would.
        let along = dot(offset, unit(closing));
        let aside = across(offset, unit(closing));
        let depth = touching * touching - dot(aside, aside);
        if along <= 0.0 || depth < 0.0 {
            return;
        }
        share = (along - sqrt(depth)) / length(closing);
    }
    if share <= 1.0 && (share < soonest.share || (share == soonest.share && id < soonest.id)) {
        soonest = Strike(id, share);
    }
}

fn first_hit(weapon: WeaponParams, way: Pass) -> Strike {
    reset_neighbours();
    let touching = weapon.radius + weapon.victim_radius;
    let is_overhead = !VOLUME && !HAS_HEIGHT && way.start.z + min(way.travel.z, 0.0) > touching;
    if (weapon.low_groups | weapon.high_groups) == 0u || is_overhead {
        return soonest;
    }
    striking_gun = weapon;
    striking_way = way;
    var middle: Me;
    middle.index = NOBODY;
    middle.position = in_space(way.start + 0.5 * way.travel);
    let reach = 0.5 * length(in_space(way.travel)) + touching + weapon.victim_speed * way.seconds;
    if sweep_strips(middle, reach, 1u, 0u, MOST_HIT_CANDIDATES) > MOST_HIT_CANDIDATES {
        atomicAdd(&status.capped_in_step, 1u);
    }
    return soonest;
}
