// The phases, as the table of routes lists them.
#import obstacles/phases routes/table

fn phase_start(phase: u32) -> vec2u {
    return table_row(2u + phase).xy;
}
