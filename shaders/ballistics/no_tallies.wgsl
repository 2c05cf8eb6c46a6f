// For a scene in which a hit has no consequence.
#import ballistics/pool

fn tally_hit(weapon: WeaponParams, index: u32) {}
