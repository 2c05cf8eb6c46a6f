// For a scene in which no weapon can hit anybody.

fn first_hit(gun: Gun, way: Pass) -> Strike {
    return Strike(NOBODY, 2.0);
}
