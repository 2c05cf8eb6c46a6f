// A move among obstacles: the body goes as far as it can, then slides along what it met. Another
// file declares `is_final_move`.
#import motors/edges obstacles/cast shared/me

// Slides and bounces in one step. What is left of the move after them is dropped.
const MAX_MOVE_LEGS = 5;

// The vector without its components into the surface just hit and the two hit before.
fn slide_along(vector: vec3f, normal: vec3f, last: vec3f, earlier: vec3f) -> vec3f {
    let along = vector - normal * min(dot(vector, normal), 0.0);
    // Between parallel walls, only a rounding error is left toward the last one.
    let slack = 1e-4 * length(vector);
    if dot(along, last) >= -slack || dot(normal, last) > 0.999 {
        return along;
    }
    let crease = unit(cross(normal, last));
    let in_crease = in_space(crease * dot(vector, crease));
    return select(in_crease, vec3f(), dot(in_crease, earlier) < -slack);
}

// The displacement that moves one unit out from a surface without nearing the last one.
fn push_out(normal: vec3f, last: vec3f) -> vec3f {
    let cosine = min(dot(normal, last), 0.0);
    return (normal - last * cosine) / max(1.0 - cosine * cosine, 1e-3);
}

// How far it is to the border along each axis, in a world whose edges bounce.
fn to_borders(position: vec3f, direction: vec3f) -> vec3f {
    let room = select(position - world.origin, world.origin + world.size - position, direction > vec3f());
    return select(vec3f(FAR), max(room, vec3f()) / max(abs(direction), vec3f(1e-12)), abs(direction) > vec3f(1e-12));
}

fn moved_by(me: Me, travel: vec3f, velocity: vec3f) -> Move {
    var moved = Move(me.position, velocity);
    var remaining = travel;
    var last = vec3f();
    var earlier = vec3f();
    var touched = false;
    for (var leg = 0; leg < MAX_MOVE_LEGS && !is_zero(remaining); leg++) {
        let direction = unit(remaining);
        let whole = length(remaining);
        var borders = vec3f(FAR);
        if EDGES == BOUNCE {
            borders = to_borders(moved.position, direction);
        }
        let open = min(whole, min(borders.x, min(borders.y, borders.z)));
        let hit = cast_ray(Ray(moved.position, direction, open, me.radius, true));
        moved.position += select(direction * hit.distance, remaining, hit.distance == whole);
        remaining = direction * (whole - hit.distance);

        if !is_zero(hit.normal) {
            touched |= dot(direction, hit.normal) < 0.0;
            remaining = slide_along(remaining, hit.normal, last, earlier) + push_out(hit.normal, last) * hit.lift;
            moved.velocity = slide_along(moved.velocity, hit.normal, last, earlier);
            earlier = last;
            last = hit.normal;
        } else if hit.distance == open && open < whole {
            let mirror = select(vec3f(1.0), vec3f(-1.0), borders == vec3f(open));
            remaining *= mirror;
            moved.velocity *= mirror;
        } else {
            break;
        }
    }
    if touched && is_final_move(me) {
        atomicAdd(&status.contacts_in_step, 1u);
    }
    if EDGES == BOUNCE {
        return Move(clamp(moved.position, world.origin, world.origin + world.size), moved.velocity);
    }
    return edges(moved);
}
