// Ranks the agents of a crowded cell in logarithmic time, with no pass of its own. The top bits of
// a key choose a bucket of 4 to 8 agents. Each bucket has a linked list of its agents, and a
// Fenwick tree counts those in earlier buckets. The importing shader declares `key_of(index)`.

struct Buckets {
    // Tells the next scan to clear the words.
    is_used: atomic<u32>,
    // The scan clears the words as vectors. `@align` would do, but is lost in GLSL.
    padding: array<u32, 3>,
    // One word for every two sorted agents. A cell's share has its lists' heads, and then its tree.
    words: array<atomic<u32>>,
}

#bind var<storage, read_write> buckets: Buckets;
// For each agent, 1 + the index of the next in its bucket, or 0.
#bind var<storage, read_write> bucket_links: array<u32>;

struct Bucket {
    number: u32,
    // Buckets in the cell: a power of two.
    count: u32,
    first_word: u32,
}

// For the cell that has the sorted indices from `start` up to `end`.
fn bucket_of(key: u32, start: u32, end: u32) -> Bucket {
    let bits = firstLeadingBit(end - start) - 2u;
    return Bucket(key >> (32u - bits), 1u << bits, start / 2u);
}

fn add_to_bucket(bucket: Bucket, index: u32) {
    bucket_links[index] = atomicExchange(&buckets.words[bucket.first_word + bucket.number], index + 1u);
    for (var node = bucket.number + 1u; node < bucket.count; node += node & (0u - node)) {
        atomicAdd(&buckets.words[bucket.first_word + bucket.count + node], 1u);
    }
}

// How many keys of the cell are smaller, once all its agents are in their buckets.
fn rank_by_bucket(bucket: Bucket, key: u32) -> u32 {
    var rank = 0u;
    for (var node = bucket.number; node > 0u; node &= node - 1u) {
        rank += atomicLoad(&buckets.words[bucket.first_word + bucket.count + node]);
    }
    var link = atomicLoad(&buckets.words[bucket.first_word + bucket.number]);
    while link != 0u {
        rank += u32(key_of(link - 1u) < key);
        link = bucket_links[link - 1u];
    }
    return rank;
}
