// The sorted copy of the bodies, a texel each. In a crowd, each is followed by the fields `claim`
// and `errand`. Neighbours read them there, since the agent rewrites its memory meanwhile.
#import shared/body shared/texel

const BODY_TEXELS = select(1u, 3u, HAS_CLAIM);

#read_as_storage rgba32uint
#bind var sorted_bodies: texture_2d<u32>;
#bind(sorted_bodies) var sorted_bodies_out: texture_storage_2d<rgba32uint, write>;

fn sorted_body(index: u32) -> Body {
    let words = textureLoad(sorted_bodies, texel(index * BODY_TEXELS), 0);
    return Body(words.x, words.y, bitcast<f32>(words.z), bitcast<f32>(words.w));
}

fn store_sorted_body(index: u32, body: Body) {
    let angles = bitcast<vec2u>(vec2f(body.orientation, select(0.0, body.rotation, TURNS)));
    textureStore(sorted_bodies_out, texel(index * BODY_TEXELS), vec4u(body.id, select(body.group, 0u, GROUPS == 1u), angles));
}

fn store_sorted_signal(index: u32, claim: vec4f, errand: vec4f) {
    textureStore(sorted_bodies_out, texel(index * BODY_TEXELS + 1u), bitcast<vec4u>(claim));
    textureStore(sorted_bodies_out, texel(index * BODY_TEXELS + 2u), bitcast<vec4u>(errand));
}
