// An agent counts itself into its new cell as it moves, which saves the next step's sort a pass.
#import bin/count bin/grid

fn count_ahead(index: u32, position: vec3f) {
    count_into_cell(index, cell_of(position));
}
