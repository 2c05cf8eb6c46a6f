// An agent's attributes lie in its memory, four to a field.
#import shared/me

// No attribute goes beyond this, to either side.
const LARGEST = 1e9;

fn attribute_field(index: u32, field: u32) -> vec4f {
    return memory[index * MEMORY_FIELDS + FIRST_ATTRIBUTE_FIELD + field];
}

fn set_attribute_field(index: u32, field: u32, values: vec4f) {
    memory[index * MEMORY_FIELDS + FIRST_ATTRIBUTE_FIELD + field] = values;
}

fn attribute_of(index: u32, which: u32) -> f32 {
    return attribute_field(index, which / 4u)[which % 4u];
}

// A limit, a weight or a time that comes from an attribute.
fn from_attribute(me: Me, which: u32, scale: f32) -> f32 {
    return clamp(attribute_of(me.index, which) * scale, 0.0, LARGEST);
}

// Either bound may have been left out.
fn is_within_bounds(value: f32, at_least: f32, at_most: f32) -> bool {
    return value >= at_least && (!is_given(at_most) || value <= at_most);
}
