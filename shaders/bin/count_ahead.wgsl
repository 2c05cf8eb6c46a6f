// An agent takes its ticket for the next step's sort as it moves, which spares that sort a pass.
#import bin/count bin/grid

fn note_position(index: u32, position: vec3f) {
    count_into_cell(index, cell_of(position));
}
