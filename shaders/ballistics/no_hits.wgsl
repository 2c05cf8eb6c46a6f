// For a scene in which no weapon can hit anybody.

fn first_hit(weapon: WeaponParams, way: Pass) -> Strike {
    return Strike(NOBODY, 2.0);
}
