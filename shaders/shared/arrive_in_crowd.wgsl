// `arrive` in a group that also has `avoid_agents`. It stops behind those who stand round its
// target, once they are too many to leave room for it further in.
#import behaviours/arrive shared/neighbour

// Below this share of the agent's greatest speed, another counts as standing.
const BLOCKING_SPEED_SHARE = 0.4;
// The way is blocked by one who stands within this many times the distance of contact, and within
// the angle of this cosine.
const BLOCKING_DISTANCE = 2.2;
const BLOCKING_COSINE = 0.3;
// The share of the ground, or of a volume, that a full crowd covers.
const FULL_SHARE = select(0.3, 0.15, VOLUME);
// One who stands on the target counts as a body of this many times the distance of contact.
const HOLDER_SIZE = 1.5;
// Of all that an agent sees, at most about this share is nearer than itself to a far target.
const SEEN_SHARE = select(0.4, 0.3, VOLUME);
// Further from the target than this many times its sight, a crowd is merely in the way.
const MAX_CROWD_RADIUS = 3.0;

struct ArriveInCrowd {
    plain: Arrive,
    sight: Sight,
}

// Over those who stand nearer to the target.
struct ArriveInCrowdSum {
    bulk: f32,
    is_blocked: bool,
}

// In proportion to the area of a disc, or the volume of a ball.
fn bulk_of(radius: f32) -> f32 {
    return radius * radius * select(1.0, radius, VOLUME);
}

fn arrive_in_crowd_see(me: Me, p: ArriveInCrowd, sum: ArriveInCrowdSum, other: Other) -> ArriveInCrowdSum {
    let to_target = p.plain.aim.offset;
    let its_gap = length(to_target - other.offset);
    if its_gap >= length(to_target) || length(other.velocity) >= BLOCKING_SPEED_SHARE * me.max_speed {
        return sum;
    }
    let radius = radius_of(other.group, body_at(other.index).id);
    let contact = me.radius + radius;
    let apart = sqrt(other.distance_squared);
    let blocks = apart < BLOCKING_DISTANCE * contact && dot(other.offset, unit(to_target)) > BLOCKING_COSINE * apart;
    return ArriveInCrowdSum(sum.bulk + bulk_of(select(radius, HOLDER_SIZE * contact, its_gap < contact)), sum.is_blocked || blocks);
}

fn arrive_in_crowd(me: Me, p: ArriveInCrowd, sum: ArriveInCrowdSum) -> Steering {
    let gap = length(p.plain.aim.offset);
    let room = min(bulk_of(gap) - bulk_of(p.plain.target_radius), SEEN_SHARE * bulk_of(p.sight.radius));
    let is_near = gap < p.plain.target_radius + MAX_CROWD_RADIUS * p.sight.radius;
    let is_taken = sum.is_blocked && is_near && sum.bulk * f32(sample_stride) >= FULL_SHARE * room;
    return arrive_within(me, p.plain, select(p.plain.target_radius, FAR, is_taken));
}
