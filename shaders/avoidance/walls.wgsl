// The half-planes of the nearest obstacle pieces. A piece lies behind the plane at its nearest
// point, so it is enough not to reach that plane within the horizon. Standing still always
// satisfies these half-planes.
#import avoidance/density avoidance/solve obstacles/search shared/me

// Normal and distance, the nearest first.
var<private> walls: array<vec3f, WALLS>;

// Leaves the nearer of the two in entry `at`, and returns the other.
fn keep_nearer_wall(at: u32, wall: vec3f) -> vec3f {
    let held = walls[at];
    walls[at] = select(held, wall, wall.z < held.z);
    return select(wall, held, wall.z < held.z);
}

// Whether a piece only continues a nearer one. Its corner must not brake an agent that slides by.
fn is_occluded(wall: vec3f, nearer: vec3f, skin: f32) -> bool {
    return wall.z * dot(wall.xy, nearer.xy) >= nearer.z - skin;
}

fn wall_plane(me: Me, which: u32, horizon: f32, skin: f32) -> HalfPlane {
    let wall = walls[which];
    var ignored = wall.z == FAR;
    #unroll
    for (var at = 0u; at < WALLS; at++) {
        ignored |= (at < which) & is_occluded(wall, walls[at], skin);
    }
    let gap = max(wall.z - me.radius - 2.0 * skin, 0.0);
    return select(HalfPlane(wall.xy, -gap / horizon), UNCONSTRAINED, ignored);
}

// Returns whether any wall is near.
fn add_wall_planes(me: Me, p: OrcaParams) -> bool {
    let horizon = p.obstacle_time_horizon;
    let reach = max(me.radius + me.max_speed * horizon, select(0.0, STRIP_HALF_WIDTH * me.radius, is_pedestrian(p)));
    #unroll
    for (var at = 0u; at < WALLS; at++) {
        walls[at] = vec3f(0.0, 0.0, FAR);
    }
    var search = search_around(me.position, reach);
    while next_piece(&search) {
        let surface = closest(search.piece, vec3f());
        var wall = vec3f(surface.normal.xy, select(FAR, surface.distance, is_within(search, surface, reach)));
        #unroll
        for (var at = 0u; at < WALLS; at++) {
            wall = keep_nearer_wall(at, wall);
        }
    }
    let skin = skin_at(me.position, me.radius, me.max_speed * world.dt);
    #unroll
    for (var at = 0u; at < WALLS; at++) {
        planes[NEIGHBOURS + at] = wall_plane(me, at, horizon, skin);
    }
    return walls[0].z < FAR;
}
