// A move in a scene without obstacles.
#import motors/edges shared/me

fn moved_by(me: Me, travel: vec3f, velocity: vec3f) -> Move {
    return edges(Move(me.position + travel, velocity));
}
