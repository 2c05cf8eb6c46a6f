// An agent takes its ticket for the next step's sort as it moves, which spares that sort a pass.
// needs bin/ticket bin/grid

fn note_position(index: u32, position: vec3f) {
    take_ticket(index, cell_of(position));
}
