// What `relax` needs where crowds make no way longer.

const CONGESTION = false;

fn delay_at(node: vec2i) -> u32 {
    return 0u;
}

fn publish_lengths(job: u32, at: u32) {}
