// Chooses a shot: its speed, if the weapon has a range of them, and an arc that is clear. `cover` or
// `no_cover` declares `is_flight_clear`.
#import ballistics/pool ballistics/solve

// Faster shots that are tried after the gentlest, at even steps up to the weapon's greatest speed.
const FASTER_SHOTS = 8u;
// A shot's time, in place of that of `NO_SOLUTION`, if every solution meets an obstacle.
const BLOCKED_SHOT = -2.0;

// The muzzle velocity and the flight time. The problem has the weapon's greatest speed.
fn choose_shot(weapon: WeaponParams, muzzle: vec3f, hardest: Problem) -> vec4f {
    var gentlest = weapon.speed;
    if SPEED_RANGES && weapon.least_speed < weapon.speed {
        gentlest = clamp(least_speed(hardest), weapon.least_speed, weapon.speed);
    }
    var problem = hardest;
    var failure = NO_SOLUTION;
    var attempt = 0u;
    loop {
        problem.speed = gentlest + (weapon.speed - gentlest) * (f32(attempt) * (1.0 / f32(FASTER_SHOTS)));
        let shot = solve(problem);
        if shot.w >= 0.0 {
            if is_flight_clear(weapon, muzzle, shot) {
                return shot;
            }
            // Only a lob gets higher with more speed.
            problem.high = true;
            failure.w = BLOCKED_SHOT;
        }
        if !SPEED_RANGES || attempt == FASTER_SHOTS || gentlest == weapon.speed {
            break;
        }
        attempt++;
    }
    return failure;
}
