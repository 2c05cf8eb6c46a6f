// `wide_bodies` in half the bytes, for one group that is no crowd and faces along its velocity. A
// texel has only the id and the orientation. They are in halves, since GLES lacks `rg32uint`.
#import shared/body shared/texel

#read_as_storage rgba16uint
#bind var sorted_bodies: texture_2d<u32>;
#bind(sorted_bodies) var sorted_bodies_out: texture_storage_2d<rgba16uint, write>;

fn sorted_body(index: u32) -> Body {
    let halves = textureLoad(sorted_bodies, texel(index), 0);
    let words = halves.xz | (halves.yw << vec2u(16u));
    return Body(words.x, 0u, bitcast<f32>(words.y), 0.0);
}

fn store_sorted_body(index: u32, body: Body) {
    let words = vec2u(body.id, bitcast<u32>(body.orientation));
    textureStore(sorted_bodies_out, texel(index), (words.xxyy >> vec4u(0u, 16u, 0u, 16u)) & vec4u(0xffffu));
}

fn store_sorted_signal(index: u32, claim: vec4f, errand: vec4f) {}
