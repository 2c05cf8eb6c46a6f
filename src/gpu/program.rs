//! A step as plain data: buffers, shaders and the passes that join them. It needs no device.

use super::shader::Shader;

/// Invocations in a workgroup, in every shader.
pub(crate) const WORKGROUP: u32 = 256;
pub(crate) const TEXELS_IN_A_ROW: u64 = 4096;
const MAX_WORKGROUPS_IN_A_ROW: u32 = 65_535;

#[derive(Clone, Debug, Default)]
pub(crate) struct Program {
    pub buffers: Vec<Buffer>,
    pub textures: Vec<Texture>,
    pub shaders: Vec<Shader>,
    pub stages: Vec<Stage>,
    /// Passes that are no part of a step, and run only when asked for.
    pub chores: Vec<Stage>,
    /// The buffers, besides the agents', that carry something from one step to the next.
    pub kept: Vec<String>,
}

#[derive(Clone, Debug)]
pub(crate) struct Buffer {
    pub name: String,
    pub size: u64,
    pub uniform: bool,
    /// What it starts with; zeros after that.
    pub contents: Vec<u8>,
}

/// An array that one pass writes, as `NAME_out`, and later passes read through the texture cache.
#[derive(Clone, Debug)]
pub(crate) struct Texture {
    pub name: String,
    pub format: wgpu::TextureFormat,
    pub texels: u64,
    /// What it starts with; zeros after that.
    pub contents: Vec<u8>,
}

impl Texture {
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

/// A part of the step that is timed on its own.
#[derive(Clone, Debug)]
pub(crate) struct Stage {
    pub name: &'static str,
    pub ops: Vec<Op>,
}

#[derive(Clone, Debug)]
pub(crate) enum Op {
    Run(Kernel),
    /// Each buffer `X` trades places with `spare_X`.
    Swap,
}

#[derive(Clone, Debug)]
pub(crate) struct Kernel {
    pub shader: usize,
    pub entry: &'static str,
    pub workgroups: Workgroups,
    /// Shader variables that are bound to a buffer or texture of another name.
    pub aliases: Vec<(&'static str, String)>,
}

#[derive(Clone, Debug)]
pub(crate) enum Workgroups {
    Fixed([u32; 2]),
    /// The n-th triple of numbers in a buffer.
    Indirect(&'static str, u64),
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

impl Program {
    /// Adds a zeroed buffer, or makes the one of this name large enough.
    pub fn storage(&mut self, name: &str, size: u64) {
        match self.buffers.iter_mut().find(|buffer| buffer.name == name) {
            Some(buffer) => buffer.size = buffer.size.max(size),
            None => self.buffers.push(Buffer {
                name: name.into(),
                size,
                uniform: false,
                contents: Vec::new(),
            }),
        }
    }

    /// Adds a buffer of `size` bytes that starts with `values`.
    pub fn filled_storage<T: bytemuck::Pod>(&mut self, name: &str, size: u64, values: &[T]) {
        let contents = bytemuck::cast_slice(values).to_vec();
        self.buffers.push(Buffer { name: name.into(), size, uniform: false, contents });
    }

    /// Makes a buffer a part of the simulation's state, under its name in `State::shared`.
    pub fn keep(&mut self, name: &str) {
        self.kept.push(name.into());
    }

    /// Adds a texture, or makes the one of this name large enough.
    pub fn texture(&mut self, name: &str, format: wgpu::TextureFormat, texels: u64) {
        match self.textures.iter_mut().find(|texture| texture.name == name) {
            Some(texture) => texture.texels = texture.texels.max(texels),
            None => self.textures.push(Texture {
                name: name.into(),
                format,
                texels,
                contents: Vec::new(),
            }),
        }
    }

    /// Adds a read-only array, one `T` to a texel. A shader declares it as a `texture_2d` and reads
    /// it with `textureLoad(NAME, texel(index), 0)`.
    pub fn table<T: bytemuck::Pod>(
        &mut self,
        name: &str,
        format: wgpu::TextureFormat,
        items: &[T],
    ) {
        let contents = bytemuck::cast_slice(items).to_vec();
        self.textures.retain(|texture| texture.name != name);
        self.textures.push(Texture {
            name: name.into(),
            format,
            texels: items.len() as u64,
            contents,
        });
    }

    pub fn uniform<T: bytemuck::Pod>(&mut self, name: &str, values: &[T]) {
        let contents = bytemuck::cast_slice(values).to_vec();
        self.buffers.retain(|buffer| buffer.name != name);
        self.buffers.push(Buffer {
            name: name.into(),
            size: contents.len() as u64,
            uniform: true,
            contents,
        });
    }

    pub fn shader(&mut self, shader: Shader) -> usize {
        self.shaders.iter().position(|known| *known == shader).unwrap_or_else(|| {
            self.shaders.push(shader);
            self.shaders.len() - 1
        })
    }

    /// The bytes in the buffer or texture of this name.
    pub fn size_of(&self, name: &str) -> u64 {
        let textures = self.textures.iter().filter(|each| each.name == name).map(Texture::bytes);
        let buffers = self.buffers.iter().filter(|each| each.name == name).map(|each| each.size);
        textures.chain(buffers).sum()
    }

    pub fn bytes(&self) -> u64 {
        let textures = self.textures.iter().map(Texture::bytes);
        self.buffers.iter().map(|buffer| buffer.size).chain(textures).sum()
    }
}

impl Kernel {
    /// The buffer or texture that a shader variable is bound to.
    pub fn resource_of<'a>(&'a self, variable: &'a str) -> &'a str {
        let variable = variable.trim_end_matches("_out").trim_end_matches("_inout");
        let alias = self.aliases.iter().find(|(aliased, _)| *aliased == variable);
        alias.map_or(variable, |(_, name)| name)
    }
}

impl Op {
    pub fn run(
        shader: usize,
        entry: &'static str,
        workgroups: Workgroups,
        aliases: &[(&'static str, &str)],
    ) -> Self {
        let aliases = aliases.iter().map(|&(variable, buffer)| (variable, buffer.into())).collect();
        Self::Run(Kernel { shader, entry, workgroups, aliases })
    }
}
