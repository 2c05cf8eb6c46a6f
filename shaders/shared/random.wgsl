// Random numbers as a hash of (seed, id, step, stream).
#import shared/world shared/maths

const STREAM_VARIETY = 2u;
const STREAM_SAMPLE = 3u;
const STREAM_PAIR = 4u;
const STREAM_ASSIGNMENT = 11u;
// A behaviour adds the index of its memory field to this.
const STREAM_BEHAVIOUR = 16u;

// A one-to-one mixing of bits, so scrambled ids are as distinct as ids.
fn scramble(input: u32) -> u32 {
    var bits = (input ^ (input >> 16u)) * 0x7feb352du;
    bits = (bits ^ (bits >> 15u)) * 0x846ca68bu;
    return bits ^ (bits >> 16u);
}

fn random_bits(id: u32, step_number: u32, stream: u32) -> u32 {
    let key = scramble(world.seed ^ ((stream + 1u) * 0x9e3779b9u));
    return scramble(scramble(key ^ id) + scramble(key + step_number));
}

// From 0 up to, but not including, 1.
fn unit_interval(bits: u32) -> f32 {
    return f32(bits >> 8u) * (1.0 / 16777216.0);
}

// From 0 to 1, in a normal distribution with those ends at three deviations. It sums 32 coin tosses
// and two even draws, since a logarithm would differ between GPUs.
fn normal_share(bits: u32) -> f32 {
    let more = scramble(bits);
    let sum = (countOneBits(bits) << 16u) + (more >> 16u) + (more & 0xffffu);
    // The sum has the mean 17 and the variance 8 + 1/6, in units of 2^16.
    return saturate(0.5 + (f32(sum) * (1.0 / 65536.0) - 17.0) * 0.05832118);
}

fn unit_cube(bits: u32) -> vec3f {
    return vec3f(
        unit_interval(scramble(bits + 1u)),
        unit_interval(scramble(bits + 2u)),
        unit_interval(scramble(bits + 3u)),
    );
}

// Uniform over the circle, or over the sphere in a volume.
fn random_direction(bits: u32) -> vec3f {
    let draw = unit_cube(bits);
    let z = select(0.0, 2.0 * draw.y - 1.0, VOLUME);
    return heading(TAU * (draw.x - 0.5)) * sqrt(1.0 - z * z) + UP * z;
}
