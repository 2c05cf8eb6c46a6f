//! The scan on its own, and the sizes of dispatches and buffers.

use super::gpu;
use crate::gpu::machine::Machine;
use crate::gpu::program::{Op, Program, Stage, WORKGROUP, Workgroups, dispatch_shape};
use crate::gpu::shader::Shader;
use crate::gpu::sorting::{SCAN_BLOCK, Scan};
use crate::random::scramble;
use crate::{Scene, gpu::stages, scene::plan::Plan};

const CONSTANTS: &str = "const VOLUME = false;\nconst EDGES = 0u;";
const COPY: &str = "
var sums: texture_2d<u32>;
var<storage, read_write> copies: array<u32>;
@compute @workgroup_size(256)
fn copy_sums(@builtin(global_invocation_id) at: vec3u) {
    if at.x < arrayLength(&copies) { copies[at.x] = textureLoad(sums, texel(at.x), 0).x; }
}";

#[test]
fn the_scan_gives_running_sums_at_tiny_exact_and_ragged_sizes() {
    // The last has more blocks than one workgroup has lanes.
    for count in [0, 1, 17, SCAN_BLOCK - 1, SCAN_BLOCK, SCAN_BLOCK + 1, 300 * SCAN_BLOCK + 77] {
        let (mut program, base) = (Program::default(), Shader::default());
        let scan = Scan { values: "values", sums: "sums", count, of_buckets: false };
        let constants = base.clone().with_text("constants", CONSTANTS.into());
        let mut ops = scan.ops(&mut program, &constants).to_vec();
        let copy = program.shader(base.with_file("shared/texel").with_text("copy", COPY.into()));
        ops.push(Op::run(copy, "copy_sums", Workgroups::covering(count + 1), &[]));
        program.storage("copies", u64::from(count + 1) * 4);
        program.stages.push(Stage { name: "scan", ops });

        let mut machine = Machine::new(gpu(), &program).unwrap();
        let values: Vec<u32> = (0..count).map(|index| scramble(index + 1) % 1000).collect();
        gpu().queue().write_buffer(machine.buffer("values"), 0, bytemuck::cast_slice(&values));
        gpu().submit(|encoder| machine.record(encoder, None)).unwrap();

        let (sums, mut running) = (gpu().read::<u32>(machine.buffer("copies")).unwrap(), 0);
        for (index, value) in values.iter().chain(&[0]).enumerate() {
            assert_eq!(sums[index], running, "at {index} of {count}");
            running += value;
        }
        assert!(gpu().read::<u32>(machine.buffer("values")).unwrap().iter().all(|&left| left == 0));
    }
}

#[test]
fn a_dispatch_covers_everyone_within_the_default_limit() {
    for count in [0, 1, 256, 257, 4_194_241, 65_535 * 256, 65_535 * 256 + 1, 100_000_000] {
        let [width, rows] = dispatch_shape(count);
        assert!(width <= 65_535 && width * rows * WORKGROUP >= count, "{count}");
        assert!((width - 1) * rows * WORKGROUP <= count, "{count}");
    }
}

#[test]
fn a_flock_of_eight_million_fits_the_default_limits() {
    let scene = Scene::bundled("flock").unwrap().scaled(8_000_000).unwrap();
    let (program, limits) = (stages::build(&Plan::new(&scene).unwrap()), wgpu::Limits::defaults());
    let largest = program.buffers.iter().map(|buffer| buffer.size).max().unwrap();
    assert!((128_000_000..=limits.max_storage_buffer_binding_size).contains(&largest));
    let tallest = program.textures.iter().map(|texture| texture.shape()[1]).max().unwrap();
    assert!(tallest <= limits.max_texture_dimension_2d);
}
