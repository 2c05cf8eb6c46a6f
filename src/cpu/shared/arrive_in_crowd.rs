//! When `arrive` stops behind those who stand round its target. Twin of
//! `shaders/shared/arrive_in_crowd.wgsl`, which explains the constants.

use super::*;
use crate::scene::sight::Sight;

const BLOCKING_SPEED_SHARE: f32 = 0.4;
const BLOCKING_DISTANCE: f32 = 2.2;
const BLOCKING_COSINE: f32 = 0.3;
/// These two are for a plane, and for a volume.
const FULL_SHARE: [f32; 2] = [0.3, 0.15];
const SEEN_SHARE: [f32; 2] = [0.4, 0.3];
const HOLDER_SIZE: f32 = 1.5;
const MAX_CROWD_RADIUS: f32 = 3.0;

impl Me<'_> {
    /// Whether those who stand nearer to the target block the way, and leave no room further in.
    pub fn is_taken(&self, to_target: Vec3, target_radius: f32, crowd: Sight) -> bool {
        let (volume, gap) = (self.plan.space.volume, to_target.length());
        let bulk_of = |radius: f32| radius * radius * if volume { radius } else { 1.0 };
        let (mut bulk, mut is_blocked) = (0.0, false);
        for other in self.sees(crowd) {
            let its_gap = to_target.distance(other.offset);
            if its_gap < gap && other.velocity.length() < BLOCKING_SPEED_SHARE * self.max_speed {
                let radius = self.radius_of(other);
                let contact = self.radius + radius;
                bulk += bulk_of(if its_gap < contact { HOLDER_SIZE * contact } else { radius });
                is_blocked |= other.distance < BLOCKING_DISTANCE * contact
                    && other.offset.dot(unit(to_target)) > BLOCKING_COSINE * other.distance;
            }
        }
        let [full, seen] = [FULL_SHARE, SEEN_SHARE].map(|shares| shares[usize::from(volume)]);
        let room = (bulk_of(gap) - bulk_of(target_radius)).min(seen * bulk_of(crowd.radius));
        let is_near = gap < target_radius + MAX_CROWD_RADIUS * crowd.radius;
        is_blocked && is_near && bulk * self.neighbours.stride as f32 >= full * room
    }
}
