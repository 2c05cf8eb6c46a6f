// Each agent has a tally for each weapon. Counts, unlike sums of floats, are the same in whatever
// order the hits land.
#import ballistics/pool

#bind var<storage, read_write> hit_tallies: array<atomic<u32>>;

fn tally_hit(weapon: WeaponParams, index: u32) {
    atomicAdd(&hit_tallies[index * WEAPONS + weapon.tally], 1u);
}
