// With no obstacles, a member heads straight for its slot.

fn lead_to_slot(me: Me, slot: Target, base: vec3f) -> Lead {
    return Lead(slot, slot.offset);
}
