// The time until a weapon can fire.
#import ballistics/pool shared/me

// Seconds after which an agent that holds its fire looks again, unless it reloads sooner.
const HOLDING_SECONDS = 0.1;

// The timer counts steps, and keeps the fraction so that the rate of fire does not depend on dt.
fn is_loaded(me: Me, weapon: WeaponParams) -> bool {
    return recall(me, weapon.timer_field).x < 0.5;
}

// After this step.
fn steps_left(me: Me, weapon: WeaponParams) -> f32 {
    return recall(me, weapon.timer_field).x - 1.0;
}

fn holding_steps(weapon: WeaponParams) -> f32 {
    return floor(min(HOLDING_SECONDS / world.dt, weapon.reload_steps) - 0.99);
}

fn set_timer(me: Me, weapon: WeaponParams, steps: f32) {
    remember(me, weapon.timer_field, vec4f(steps, 0.0, 0.0, 0.0));
}
