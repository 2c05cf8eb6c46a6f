// What `relax` needs where crowds make a way longer.
#import routes/work routes/delays

#bind(route_length_codes) var route_length_codes_out: texture_storage_2d<r32uint, write>;

// Stores the lengths of the eight nodes of a word of directions, two to a texel.
fn publish_lengths(job: u32, at: u32) {
    for (var pair = 4u * at; pair < 4u * at + 4u; pair++) {
        let units = vec2u(length_at(job, 2u * pair), length_at(job, 2u * pair + 1u));
        let codes = select(vec2u(length_code(units.x), length_code(units.y)), vec2u(), units == vec2u(UNREACHED));
        textureStore(route_length_codes_out, texel(route_jobs[job].field * 4u * field_words() + pair), vec4u(codes.x | (codes.y << 16u)));
    }
}
