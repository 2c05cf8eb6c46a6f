//! A step as plain data: buffers, shaders and the passes that join them. It needs no device.

use super::handles::{Handle, Indirect, OnDemand, Storage, Texel, Texture, Uniform};
use crate::gpu::codegen::Shader;
use bytemuck::Pod;
use std::ops::Range;

/// Invocations in a workgroup, in every shader.
pub(crate) const WORKGROUP: u32 = 256;
pub(crate) const TEXELS_IN_A_ROW: u64 = 4096;
const MAX_WORKGROUPS_IN_A_ROW: u32 = 65_535;

#[derive(Clone, Debug, Default)]
pub(crate) struct Program {
    pub buffers: Vec<BufferSpec>,
    pub textures: Vec<TextureSpec>,
    pub shaders: Vec<Shader>,
    /// The stages of a step.
    pub passes: Vec<Pass>,
    pub light_steps: Option<LightSteps>,
    pub(super) on_demand: Vec<Pass>,
    /// The pairs of buffers that are swapped at [`Op::Swap`].
    pub(super) double_buffers: Vec<[&'static str; 2]>,
    /// Redoes what a step prepares for the next, before the first step and after any change by the
    /// host: the buffer is cleared, and then the pass runs.
    pub after_change: Option<(Storage<u32>, OnDemand)>,
    /// The buffers, besides the agents', that carry something from one step to the next. Each has
    /// the name that it is stored under in snapshots.
    pub persistent: Vec<(&'static str, Storage<u8>)>,
}

/// What runs in place of [`Program::passes`] in all but the first of every `period` steps.
#[derive(Clone, Debug)]
pub(crate) struct LightSteps {
    pub period: u32,
    /// One for each stage of a whole step.
    pub passes: Vec<Pass>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Usage {
    Uniform,
    Storage,
    Indirect,
}

#[derive(Clone, Debug)]
pub(crate) struct BufferSpec {
    pub name: &'static str,
    pub usage: Usage,
    pub size: u64,
    /// The first bytes; the rest start as zeros.
    pub contents: Vec<u8>,
}

#[derive(Clone, Debug)]
pub(crate) struct TextureSpec {
    pub name: &'static str,
    pub format: wgpu::TextureFormat,
    pub texels: u64,
    /// The first bytes; the rest start as zeros.
    pub contents: Vec<u8>,
}

impl TextureSpec {
    /// Width and height.
    pub fn shape(&self) -> [u32; 2] {
        let texels = self.texels.max(1);
        [texels.min(TEXELS_IN_A_ROW) as u32, texels.div_ceil(TEXELS_IN_A_ROW) as u32]
    }

    pub fn bytes(&self) -> u64 {
        let [width, height] = self.shape().map(u64::from);
        width * height * u64::from(self.format.block_copy_size(None).unwrap_or(0))
    }
}

/// Dispatches that are timed, or asked for, together.
#[derive(Clone, Debug)]
pub(crate) struct Pass {
    pub name: &'static str,
    pub ops: Vec<Op>,
}

#[derive(Clone, Debug)]
pub(crate) enum Op {
    Run(Kernel),
    /// Swaps the two halves of each double buffer.
    Swap,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ShaderId(pub(super) usize);

/// One dispatch of an entry point.
#[derive(Clone, Debug)]
pub(crate) struct Kernel {
    pub(super) shader: ShaderId,
    pub(super) entry: &'static str,
    pub workgroups: Workgroups,
    /// Pairs of a resource that the shader names and the resource that is bound in its place.
    pub(super) substitutes: Vec<[&'static str; 2]>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Workgroups {
    Fixed([u32; 2]),
    /// The n-th triple of workgroup counts in a buffer. wgpu adds a dispatch and barriers to check
    /// these, so a step has one only where it spares many invocations.
    Indirect(Indirect, u64),
}

impl Workgroups {
    pub const ONE: Self = Self::Fixed([1, 1]);

    /// One invocation for each of `count` things.
    pub fn covering(count: u32) -> Self {
        Self::Fixed(dispatch_shape(count))
    }
}

/// Workgroups in a row, and rows.
pub(crate) fn dispatch_shape(count: u32) -> [u32; 2] {
    let workgroups = count.div_ceil(WORKGROUP).max(1);
    let rows = workgroups.div_ceil(MAX_WORKGROUPS_IN_A_ROW);
    [workgroups.div_ceil(rows), rows]
}

/// Invocations in one row of a dispatch that covers `count` things.
pub(crate) fn row_width(count: u32) -> u32 {
    dispatch_shape(count)[0] * WORKGROUP
}

/// A resource that is added twice gets the larger size and the later contents, so stages can share
/// scratch space.
impl Program {
    pub fn uniform<T: Pod>(&mut self, handle: Uniform<T>, values: &[T]) {
        self.add_buffer(handle.name(), Usage::Uniform, values.len() as u64, values);
    }

    /// A buffer of `count` zeroed items.
    pub fn storage<T: Pod>(&mut self, handle: Storage<T>, count: impl Into<u64>) {
        self.filled_storage(handle, count, &[]);
    }

    /// A buffer of `count` items that starts with `values`.
    pub fn filled_storage<T: Pod>(
        &mut self,
        handle: Storage<T>,
        count: impl Into<u64>,
        values: &[T],
    ) {
        self.add_buffer(handle.name(), Usage::Storage, count.into(), values);
    }

    pub fn indirect(&mut self, handle: Indirect, workgroups: &[[u32; 3]]) {
        self.add_buffer(handle.name(), Usage::Indirect, workgroups.len() as u64, workgroups);
    }

    /// A texture that one pass writes and later passes read.
    pub fn texture<T: Texel>(&mut self, handle: Texture<T>, texels: impl Into<u64>) {
        self.add_texture(handle, texels.into(), &[]);
    }

    /// A texture that shaders only read, with `textureLoad(NAME, texel(index), 0)`.
    pub fn table<T: Texel>(&mut self, handle: Texture<T>, items: &[T]) {
        self.add_texture(handle, items.len() as u64, items);
    }

    fn add_buffer<T: Pod>(&mut self, name: &'static str, usage: Usage, count: u64, values: &[T]) {
        let (size, contents) =
            (count * size_of::<T>() as u64, bytemuck::cast_slice(values).to_vec());
        match self.buffers.iter_mut().find(|known| known.name == name) {
            Some(known) => {
                assert_eq!(known.usage, usage, "two buffers are named `{name}`");
                (known.size, known.contents) = (known.size.max(size), contents);
            }
            None => self.buffers.push(BufferSpec { name, usage, size, contents }),
        }
    }

    fn add_texture<T: Texel>(&mut self, handle: Texture<T>, texels: u64, items: &[T]) {
        let (name, contents) = (handle.name(), bytemuck::cast_slice(items).to_vec());
        match self.textures.iter_mut().find(|known| known.name == name) {
            Some(known) => {
                assert_eq!(known.format, T::FORMAT, "two textures are named `{name}`");
                (known.texels, known.contents) = (known.texels.max(texels), contents);
            }
            None => self.textures.push(TextureSpec { name, format: T::FORMAT, texels, contents }),
        }
    }

    /// Makes the two buffers swap at each [`Op::Swap`].
    pub fn double_buffer<T>(&mut self, front: Storage<T>, back: Storage<T>) {
        self.double_buffers.push([front.name(), back.name()]);
    }

    /// Makes a buffer a part of the simulation's state, under `stored_name` in `State::shared`.
    pub fn persist<T>(&mut self, handle: Storage<T>, stored_name: &'static str) {
        self.persistent.push((stored_name, handle.untyped()));
    }

    pub fn add_on_demand(&mut self, OnDemand(name): OnDemand, ops: Vec<Op>) {
        self.on_demand.push(Pass { name, ops });
    }

    /// Adds a shader, unless the program has an equal one.
    pub fn shader(&mut self, shader: Shader) -> ShaderId {
        ShaderId(self.shaders.iter().position(|known| *known == shader).unwrap_or_else(|| {
            self.shaders.push(shader);
            self.shaders.len() - 1
        }))
    }
}

impl Program {
    pub fn texels_of<T>(&self, handle: Texture<T>) -> Option<u64> {
        self.textures.iter().find(|each| each.name == handle.name()).map(|each| each.texels)
    }

    /// The name and the bytes of each buffer and texture.
    pub(super) fn sizes(&self) -> impl Iterator<Item = (&'static str, u64)> {
        let textures = self.textures.iter().map(|texture| (texture.name, texture.bytes()));
        self.buffers.iter().map(|buffer| (buffer.name, buffer.size)).chain(textures)
    }

    pub fn bytes(&self) -> u64 {
        self.sizes().map(|(_, bytes)| bytes).sum()
    }

    pub fn dispatches_in_a_step(&self) -> usize {
        self.passes.iter().flat_map(|pass| &pass.ops).filter(|op| matches!(op, Op::Run(_))).count()
    }

    /// Each shader, with the entry points that are dispatched.
    pub fn entry_points(&self) -> impl Iterator<Item = (&Shader, Vec<&'static str>)> {
        let mut entries = vec![Vec::new(); self.shaders.len()];
        for op in self.all_passes().flat_map(|pass| &pass.ops) {
            if let Op::Run(Kernel { shader, entry, .. }) = op
                && !entries[shader.0].contains(entry)
            {
                entries[shader.0].push(*entry);
            }
        }
        self.shaders.iter().zip(entries)
    }

    /// The passes of a whole step, those of a light one, and then those that run on demand.
    pub fn all_passes(&self) -> impl Iterator<Item = &Pass> {
        let light = self.light_steps.iter().flat_map(|light| &light.passes);
        self.passes.iter().chain(light).chain(&self.on_demand)
    }

    /// Which of [`Self::all_passes`] make the step after `steps_done`.
    pub fn passes_after(&self, steps_done: u32) -> Range<usize> {
        let stages = self.passes.len();
        match &self.light_steps {
            Some(light) if !steps_done.is_multiple_of(light.period) => stages..2 * stages,
            _ => 0..stages,
        }
    }
}

impl ShaderId {
    pub fn run(self, entry: &'static str, workgroups: Workgroups) -> Kernel {
        Kernel { shader: self, entry, workgroups, substitutes: Vec::new() }
    }

    /// One invocation for each of `count` things.
    pub fn for_each(self, entry: &'static str, count: u32) -> Op {
        self.run(entry, Workgroups::covering(count)).into()
    }
}

impl Kernel {
    /// Binds `actual` wherever the shader asks for `named`.
    pub fn substitute<H: Handle>(mut self, named: H, actual: H) -> Self {
        self.substitutes.push([named.name(), actual.name()]);
        self
    }

    pub(super) fn resource_for<'a>(&self, named: &'a str) -> &'a str {
        self.substitutes
            .iter()
            .find(|[known, _]| *known == named)
            .map_or(named, |[_, actual]| actual)
    }
}

impl From<Kernel> for Op {
    fn from(kernel: Kernel) -> Self {
        Self::Run(kernel)
    }
}
