// For a scene in which no group has `remove_when`.

fn is_due_for_removal(index: u32, group: u32) -> bool {
    return false;
}
