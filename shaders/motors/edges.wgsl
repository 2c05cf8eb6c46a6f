// What the border of the world does to a move.
#import shared/world

// Squares of distances within this stay finite.
const FURTHEST = 1e12;

struct Move {
    position: vec3f,
    velocity: vec3f,
}

fn edges(moved: Move) -> Move {
    if EDGES == WRAP {
        return Move(wrapped(moved.position), moved.velocity);
    }
    if EDGES == BOUNCE {
        // The world unfolds into mirror images; an odd one reverses the velocity.
        let laps = floor((moved.position - world.origin) * world.inverse_size);
        let mirrored = fract(laps * 0.5) != vec3f();
        let along = moved.position - world.origin - laps * world.size;
        let inside = world.origin + clamp(select(along, world.size - along, mirrored), vec3f(), world.size);
        return Move(select(inside, moved.position, laps == vec3f()), select(moved.velocity, -moved.velocity, mirrored));
    }
    return Move(clamp(moved.position, vec3f(-FURTHEST), vec3f(FURTHEST)), moved.velocity);
}
