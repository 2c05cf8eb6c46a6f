// Keeps those who navigate or hold a slot from being pushed over an edge.
#import obstacles/ledges shared/height

// Also ends a run-up that steering has not kept going: see `shared/run_up`.
fn heed_ledges_unless_jumping(me: Me) {
    if !has_group(AVOID_LEDGES, me.group) {
        return;
    }
    heeds_ledges = !height_of(me).airborne;
    if HAS_RUN_UP {
        let run_up = recall(me, RUN_UP_FIELD);
        heeds_ledges &= run_up.y == 0.0;
        remember(me, RUN_UP_FIELD, vec4f(run_up.x * run_up.y, 0.0, 0.0, 0.0));
    }
}
