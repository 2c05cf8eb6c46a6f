//! The half-planes of the nearest obstacle pieces. A piece lies behind the plane at its nearest
//! point, so it is enough not to reach that plane within the horizon. Standing still always
//! satisfies these half-planes.

use super::solve::{HalfPlane, HalfPlanes};
use crate::compile::{OrcaParams, STRIP_HALF_WIDTH};
use crate::cpu::shared::*;
use crate::geometry::obstacles::Surface;
use arrayvec::ArrayVec;

pub(in crate::cpu) fn add_wall_planes(me: &Me, p: &OrcaParams, planes: &mut HalfPlanes) {
    let obstacles = me.obstacles();
    if obstacles.is_empty() {
        return;
    }
    let horizon = p.obstacle_time_horizon;
    let strip = if p.is_pedestrian() { STRIP_HALF_WIDTH * me.radius } else { 0.0 };
    let reach = (me.radius + me.max_speed * horizon).max(strip);
    let mut walls = ArrayVec::<Surface, { OrcaParams::WALLS + 1 }>::new();
    obstacles.within(me.position, reach, &me.search_budget, |_, surface| {
        walls.insert(walls.partition_point(|wall| wall.distance <= surface.distance), surface);
        walls.truncate(OrcaParams::WALLS);
    });

    let skin = obstacles.skin(me.position, me.radius, me.max_speed * me.dt);
    for (which, wall) in walls.iter().enumerate() {
        // A piece that only continues a nearer one must not brake an agent that slides by.
        let is_occluded = (walls[..which].iter())
            .any(|nearer| wall.distance * wall.normal.dot(nearer.normal) >= nearer.distance - skin);
        if !is_occluded {
            let gap = (wall.distance - me.radius - 2.0 * skin).max(0.0);
            planes
                .push(HalfPlane { normal: wall.normal.truncate(), min_projection: -gap / horizon });
        }
    }
}
