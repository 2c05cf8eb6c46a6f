// Where each slot is in its pattern, and in the world. +x is forward and +y is to the left.
#import formations/tables

const SHAPE_LINE = 0u;
const SHAPE_COLUMN = 1u;
const SHAPE_WEDGE = 2u;
const SHAPE_CIRCLE = 3u;
const SHAPE_GRID = 4u;
const SHAPE_LISTED = 5u;

struct Pattern {
    shape: u32,
    count: u32,
    first_point: u32,
    end_step: u32,
    spacing: f32,
    back: f32,
    aside: f32,
    padding: u32,
}

#bind var<uniform> play_patterns: array<Pattern, PATTERNS>;

// A play's progress in this step.
struct PlayState {
    pattern: Pattern,
    next: Pattern,
    blend: f32,
    has_jumped: bool,
}

fn play_state_of(formation: Formation) -> PlayState {
    let first = formation.first_pattern;
    if PATTERNS == FORMATIONS {
        return PlayState(play_patterns[first], Pattern(), 0.0, false);
    }
    let last = first + formation.patterns - 1u;
    let elapsed_steps = status.step - 1u;
    let period = play_patterns[last].end_step;
    let time = select(min(elapsed_steps, period), elapsed_steps % period, formation.repeats != 0u);
    var index = first;
    var start = 0u;
    while index < last && play_patterns[index].end_step <= time {
        start = play_patterns[index].end_step;
        index++;
    }
    let pattern = play_patterns[index];
    // A pattern is held for the first half of its time.
    let fraction = saturate(2.0 * f32(time - start) / f32(max(pattern.end_step - start, 1u)) - 1.0);
    let next = select(select(last, first, formation.repeats != 0u), index + 1u, index < last);
    let blend = select(0.0, fraction * fraction * (3.0 - 2.0 * fraction), formation.glides != 0u);
    return PlayState(pattern, play_patterns[next], blend, formation.glides == 0u && last > first && time == start && elapsed_steps > 0u);
}

// SHAPES has a bit for each shape that the scene uses, so that the others are compiled out.
fn has_shape(pattern: Pattern, shape: u32) -> bool {
    return ((SHAPES >> shape) & 1u) != 0u && pattern.shape == shape;
}

// A slot's offset in the pattern, with the angle that the slot faces in w.
fn offset_in(pattern: Pattern, slot: u32, count: u32) -> vec4f {
    var flat = vec2f();
    var angle = 0.0;
    if has_shape(pattern, SHAPE_LINE) {
        flat.y = f32(count - 1u) / 2.0 - f32(slot);
    } else if has_shape(pattern, SHAPE_COLUMN) {
        flat.x = -f32(slot);
    } else if has_shape(pattern, SHAPE_WEDGE) {
        flat = f32((slot + 1u) / 2u) * vec2f(-pattern.back, select(-pattern.aside, pattern.aside, slot % 2u == 1u));
    } else if has_shape(pattern, SHAPE_CIRCLE) && count > 1u {
        angle = TAU * f32(slot) / f32(count);
        flat = heading(within_a_turn(angle)).xy * 0.5 / heading(PI / f32(count)).y;
    } else if has_shape(pattern, SHAPE_GRID) {
        // Whole numbers this small divide exactly enough as floats, and far faster.
        let rank = floor((f32(slot) + 0.5) / f32(pattern.count));
        flat = vec2f(-rank, f32(pattern.count - 1u) / 2.0 - (f32(slot) - rank * f32(pattern.count)));
    } else if has_shape(pattern, SHAPE_LISTED) {
        return textureLoad(formation_table, texel(pattern.first_point + slot), 0);
    }
    return vec4f(flat * pattern.spacing, 0.0, angle);
}

fn slot_offset(play: PlayState, slot: u32, count: u32) -> vec4f {
    let here = offset_in(play.pattern, slot, count);
    if play.blend == 0.0 {
        return here;
    }
    let change = offset_in(play.next, slot, count) - here;
    return here + vec4f(change.xyz, change.w - TAU * ceil(change.w / TAU - 0.499)) * play.blend;
}

// The cover that a slot holds after `bounds` advances. Even slots are one half of the squad.
fn cover_of(formation: Formation, play: PlayState, slot: u32, bounds: u32) -> vec4f {
    let block = bounds + ((bounds ^ slot) & 1u);
    return textureLoad(formation_table, texel(play.pattern.first_point + block * ((formation.slots + 1u) / 2u) + slot / 2u), 0);
}

fn turned_by(offset: vec3f, angle: f32) -> vec3f {
    let forward = heading(angle);
    return forward * offset.x + cross(UP, forward) * offset.y + UP * offset.z;
}

// The offset from the anchor to a slot. The drift is subtracted before the rotation, or a lopsided
// pattern would creep.
fn anchor_to_slot(frame: Frame, offset: vec3f) -> vec3f {
    return in_space(turned_by(offset - frame.drift, frame.facing));
}
