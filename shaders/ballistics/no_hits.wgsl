// For a scene in which no weapon can hit anybody.

fn first_hit(weapon: WeaponParams, segment: FlightSegment) -> ProjectileHit {
    return NO_HIT;
}
