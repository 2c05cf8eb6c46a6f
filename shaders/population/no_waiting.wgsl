// For a scene in which no source waits for room.
#import population/sources

fn emission_of(which: u32) -> Emission {
    return scheduled(sources[which]);
}

// The start of the step's `rank`-th agent of a source, counted round and round.
fn start_of(which: u32, emission: Emission, rank: u32) -> u32 {
    return emission.before + rank;
}
