//! The scan on its own, and the sizes of dispatches and buffers.

use super::gpu;
use crate::Scene;
use crate::compile::Plan;
use crate::gpu::codegen::Shader;
use crate::gpu::passes::{
    self,
    common::sort::{SCAN_BLOCK, Scan},
};
use crate::gpu::runtime::{Executor, Pass, Program, Storage, Texture, WORKGROUP, dispatch_shape};
use crate::random::scramble;

const VALUES: Storage<u32> = Storage::named("values");
const COPIES: Storage<u32> = Storage::named("copies");
const COPY: &str = "
#bind var sums: texture_2d<u32>;
#bind var<storage, read_write> copies: array<u32>;
@compute @workgroup_size(256)
fn copy_sums(@builtin(global_invocation_id) at: vec3u) {
    if at.x < arrayLength(&copies) { copies[at.x] = textureLoad(sums, texel(at.x), 0).x; }
}";

#[test]
fn the_scan_gives_running_sums_at_tiny_exact_and_ragged_sizes() {
    let counts = [0, 1, 17, SCAN_BLOCK - 1, SCAN_BLOCK, SCAN_BLOCK + 1, 4 * SCAN_BLOCK - 1];
    let both_ways = counts.into_iter().flat_map(|count| [(count, false), (count, true)]);
    // The last has more blocks than one workgroup has lanes.
    for (count, in_one_workgroup) in both_ways.chain([(300 * SCAN_BLOCK + 77, false)]) {
        let (mut program, base) = (Program::default(), Shader::default());
        let scan = Scan { values: VALUES, sums: Texture::named("sums"), count, in_one_workgroup };
        let mut ops = scan.ops(&mut program);
        let copy = program.shader(base.with_file("shared/texel").with_text("copy", COPY.into()));
        ops.push(copy.for_each("copy_sums", count + 1));
        program.storage(COPIES, count + 1);
        program.passes.push(Pass { name: "scan", ops });

        let mut executor = Executor::new(gpu(), &program).unwrap();
        let values: Vec<u32> = (0..count).map(|index| scramble(index + 1) % 1000).collect();
        gpu().queue().write_buffer(executor.buffer(VALUES), 0, bytemuck::cast_slice(&values));
        gpu().submit(|encoder| executor.record(encoder, 0, 1)).unwrap();

        let (sums, mut running) = (gpu().read::<u32>(executor.buffer(COPIES)).unwrap(), 0);
        for (index, value) in values.iter().chain(&[0]).enumerate() {
            assert_eq!(sums[index], running, "at {index} of {count}");
            running += value;
        }
        assert!(gpu().read::<u32>(executor.buffer(VALUES)).unwrap().iter().all(|&left| left == 0));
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
    let (program, limits) = (passes::build(&Plan::new(&scene).unwrap()), wgpu::Limits::defaults());
    let largest = program.buffers.iter().map(|buffer| buffer.size).max().unwrap();
    assert!((128_000_000..=limits.max_storage_buffer_binding_size).contains(&largest));
    let tallest = program.textures.iter().map(|texture| texture.shape()[1]).max().unwrap();
    assert!(tallest <= limits.max_texture_dimension_2d);
}
