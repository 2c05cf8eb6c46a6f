//! The edges at which the ground rises or drops by more than a step, for routes to avoid.

use super::formations::Membership;
use super::routes::Request;
use super::terrain::{PlatformParams, STEP_HEIGHT, Terrain};
use crate::geometry::Space;
use crate::scene::{Scene, binding::JumpKind};
use glam::Vec2;

/// The ends of each ledge, and of each side of a hole; none unless routes know the terrain.
pub(super) fn trace(scene: &Scene, terrain: &Terrain, space: &Space) -> Vec<[Vec2; 2]> {
    if !scene.routes_avoid_ledges() {
        return Vec::new();
    }
    let mut ledges = Vec::new();
    for axis in 0..2 {
        let lines = terrain.platforms.iter().flat_map(|it| [it.low[axis], it.high[axis]]);
        for line in ascending(lines) {
            trace_line(&terrain.platforms, axis, line, &mut ledges);
        }
    }
    if space.wraps {
        // The ground is looked up only inside such a world.
        let [low, high] = [space.origin, space.origin + space.size].map(|it| it.truncate());
        ledges.retain(|[start, end]| start.cmplt(high).all() && end.cmpgt(low).all());
        ledges.iter_mut().flatten().for_each(|end| *end = end.clamp(low, high));
    }
    for hole in terrain.jumps.values().filter(|site| site.kind == JumpKind::Hole) {
        let signs = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0], [-1.0, -1.0]];
        let corners = signs.map(|it| hole.place.truncate() + hole.span.truncate() * Vec2::from(it));
        ledges.extend(corners.windows(2).map(|side| [side[0], side[1]]));
    }
    ledges
}

/// A bit for each group that navigates or is in a formation, if there are ledges to avoid.
pub(super) fn avoiders(scene: &Scene, requests: &[Request], memberships: &[Membership]) -> u64 {
    let members = memberships.iter().flat_map(|membership| membership.members.iter().copied());
    let groups = requests.iter().map(|request| request.group).chain(members);
    groups.filter(|_| scene.routes_avoid_ledges()).fold(0, |bits, group| bits | 1 << group)
}

fn ascending(values: impl Iterator<Item = f32>) -> Vec<f32> {
    let mut values = Vec::from_iter(values);
    values.sort_by(f32::total_cmp);
    values.dedup();
    values
}

/// Adds the ledges on the line at which the coordinate `axis` is `line`.
fn trace_line(platforms: &[PlatformParams], axis: usize, line: f32, ledges: &mut Vec<[Vec2; 2]>) {
    let along = 1 - axis;
    let touching = Vec::from_iter(
        platforms.iter().filter(|it| (it.low[axis]..=it.high[axis]).contains(&line)),
    );
    let point = |at: f32| if axis == 0 { Vec2::new(line, at) } else { Vec2::new(at, line) };
    let first = ledges.len();
    for span in ascending(touching.iter().flat_map(|it| [it.low[along], it.high[along]])).windows(2)
    {
        let covering = touching
            .iter()
            .rev()
            .filter(|it| it.low[along] <= span[0] && it.high[along] >= span[1]);
        let before = covering.clone().find(|it| it.low[axis] < line).map_or(0.0, |it| it.height);
        let beyond = covering.clone().find(|it| it.high[axis] > line).map_or(0.0, |it| it.height);
        if before <= beyond + STEP_HEIGHT && beyond <= before + STEP_HEIGHT {
            continue;
        }
        match ledges[first..].last_mut() {
            Some([_, end]) if *end == point(span[0]) => *end = point(span[1]),
            _ => ledges.push([point(span[0]), point(span[1])]),
        }
    }
}
