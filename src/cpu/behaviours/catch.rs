use super::*;
use crate::scene::Catch;

pub(super) fn catch(me: &Me, p: &Catch) -> Steering {
    let cost = |&(offset, seconds): &(Vec3, f32)| {
        let is_late = offset.length() - me.radius > me.max_speed * seconds;
        offset.length() + if is_late { p.radius } else { 0.0 }
    };
    let spots = me.spots_within(me.plan.weapons.catch_grid, p.radius);
    let chosen = spots.min_by(|a, b| cost(a).total_cmp(&cost(b)));
    chosen.map_or(Steering::NONE, |(offset, _)| me.arrive_at(offset, Vec3::ZERO, approach_of!(p)))
}
