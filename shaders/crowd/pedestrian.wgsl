// How a pedestrian walks among others. The density ahead sets its pace: the free way over the time
// gap, which levels off at the speed that it wants (Weidmann's curve; Tordeux et al. 2016). It then
// spreads toward the emptier side, steps back from those who are too near, swerves for those that it
// would meet (Xu, Chraibi and Seyfried 2021), and keeps behind the one that it follows. All of these
// fade in and out, so nothing flickers.
#import avoidance/density crowd/neighbours

// The free way ahead is the area that each person has, over the width of a lane, less the length of
// a body. Both are in radii, and fitted.
const LANE_WIDTH = 2.5;
const BODY_LENGTH = 1.45;
// The share of its speed at which it still shuffles on in any crush.
const SHUFFLE = 0.06;
// One that the crowd slows moves toward the emptier side, most of all at half its pace. This
// turns a radius of skew into radii a second.
const SPREADING = 240.0;
// Below this share of its pace there is no room to spread.
const CRUSH = 0.12;
// It no longer spreads within this many radii of its goal, or it would circle one who stands there.
const NEAR_GOAL = 4.0;
// With a longer step it spreads more slowly, or it would overshoot.
const SPREADING_STEP = 0.05;
// It does not spread for those who come the other way within this gap, so that lanes stay wide.
const ONCOMING_GAP = 3.0;
// Gaps and misses are in sums of two radii. People step back from those nearer than this.
const PERSONAL_GAP = 0.25;
// They do so at this many times their free speed when fully squeezed, so that two cannot wedge
// each other in a door; the one in front at only a share of that.
const RECOIL = 2.5;
const LEADER_RECOIL_SHARE = 0.2;
// Of two abreast, the one with the lower id is taken to lead by this much.
const SENIORITY = 0.2;
// They swerve to miss each other by this much, and take those who come the other way to be this far
// to their left.
const PASSING_MISS = 1.375;
const KEEPING_RIGHT = 0.25;
// Within this miss, the choice of side fades.
const UNDECIDED_MISS = 0.25;
// A swerve is spread over the time until they meet, and these seconds more.
const SWERVE_SECONDS = 0.5;
// Those who come the other way are taken to close faster by this share of the free speed, so that
// lanes form in a slow crowd too.
const ONCOMING_SPEED_SHARE = 0.75;
// A person follows one who is less than this far to the side, and takes at least these seconds to
// close the gap.
const FOLLOWING_MISS = 0.75;
const FOLLOWING_SECONDS = 0.3;

// The velocity that the density allows, and what the nearest people add to it.
struct Gait {
    paced: vec2f,
    ahead: vec2f,
    free_speed: f32,
    // The speed to the right, and how much those who come the other way take from it.
    spread: f32,
    opposition: f32,
    swerve: vec2f,
    // The paced speed, or less behind somebody.
    speed: f32,
}

fn pace_share(me: Me, p: OrcaParams, free_speed: f32, ahead: f32) -> f32 {
    let room = (1.0 / max(LANE_WIDTH * ahead, 1e-9) - BODY_LENGTH) * max(me.radius, LEAST_RADIUS);
    let speed = room / p.time_gap * zone_speed(me);
    return max(1.0 - decay(clamp(speed / max(free_speed, 1e-9), 0.0, 20.0)), SHUFFLE);
}

// The gait with nobody near. Also lays the strip for the next step.
fn start_gait(me: Me, p: OrcaParams, own: Party, wanted: vec2f) -> Gait {
    var gait = Gait(wanted, unit_2d(wanted), length(wanted), 0.0, 0.0, vec2f(), length(wanted));
    if is_pedestrian(p) {
        let density = density_in_strip();
        let share = pace_share(me, p, gait.free_speed, density.ahead);
        lay_strip(me, p, gait.ahead);
        gait.paced *= share;
        gait.speed *= share;
        let is_afar = saturate(distance_left(own) / (NEAR_GOAL * max(me.radius, LEAST_RADIUS)) - 1.0);
        let rate = SPREADING * min(SPREADING_STEP / world.dt, 1.0) * max(share - CRUSH, 0.0) * (1.0 - share) * is_afar;
        gait.spread = clamp(rate * density.skew * me.radius, -gait.free_speed, gait.free_speed);
    }
    return gait;
}

// From 0 to 1 over half a radius.
fn fade_in(distance: f32) -> f32 {
    return saturate(4.0 * distance);
}

fn passing_person(me: Me, p: OrcaParams, before: Gait, it: NearBody) -> Gait {
    var gait = before;
    let radii = max(it.radii, LEAST_RADIUS);
    let theirs = unit_2d(it.signal.claim);
    let offset = it.offset / radii;
    // 1 if the other is in front, and 0 if the agent is.
    let lead = saturate(0.5 + select(-SENIORITY, SENIORITY, it.id < me.id) + 2.0 * dot(it.direction, gait.ahead + theirs));

    let closeness = saturate((PERSONAL_GAP - it.gap / radii) / (PERSONAL_GAP + min(p.squeeze, it.params.squeeze)));
    let squared = closeness * closeness;
    gait.swerve -= it.direction * (RECOIL * gait.free_speed * mix(LEADER_RECOIL_SHARE, 1.0, lead) * squared * squared);

    let relative = gait.paced - it.signal.claim;
    let agreement = dot(gait.ahead, theirs);
    let way = unit_2d(relative);
    let opposition = max(-agreement, 0.0);
    gait.opposition = max(gait.opposition, opposition * saturate(0.5 * (ONCOMING_GAP - it.gap / radii)));
    let closing = length(relative) + ONCOMING_SPEED_SHARE * opposition * gait.free_speed;
    let along = dot(way, offset);
    let miss = perp_dot(way, offset) + KEEPING_RIGHT * opposition;
    let need = max(PASSING_MISS - abs(miss), 0.0) * clamp(miss / UNDECIDED_MISS, -1.0, 1.0);
    let urgency = closing / max(max(along, 0.0) * radii + SWERVE_SECONDS * closing, 1e-9);
    gait.swerve -= perp(way) * (0.5 * need * radii * urgency * fade_in(along));

    let is_in_lane = fade_in(FOLLOWING_MISS - abs(perp_dot(gait.ahead, offset))) * fade_in(dot(gait.ahead, offset));
    let follows = is_in_lane * max(2.0 * lead - 1.0, 0.0) * max(agreement, 0.0);
    let most = max(it.gap / FOLLOWING_SECONDS, SHUFFLE * gait.free_speed);
    let speed = length(gait.paced);
    gait.speed = min(gait.speed, speed + follows * (most - speed));
    return gait;
}

// What those beside it and those that it has passed add to the paced velocity.
fn adjustment(gait: Gait) -> vec2f {
    return gait.swerve + gait.ahead * (gait.speed - length(gait.paced)) - perp(gait.ahead) * (gait.spread * (1.0 - gait.opposition));
}
