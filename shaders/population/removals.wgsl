// Agents leave when an attribute is within their group's bounds.
#import attributes/fields

struct Removal {
    which: u32,
    at_least: f32,
    at_most: f32,
    padding: u32,
}

#bind var<uniform> removals: array<Removal, GROUPS>;

fn is_due_for_removal(index: u32, group: u32) -> bool {
    let removal = removals[group];
    return is_within_bounds(attribute_of(index, removal.which), removal.at_least, removal.at_most);
}
