// Long arrays that one pass writes and later passes search are kept in textures, row after row.

const TEXELS_IN_A_ROW = 4096u;

fn texel(index: u32) -> vec2u {
    return vec2u(index % TEXELS_IN_A_ROW, index / TEXELS_IN_A_ROW);
}
