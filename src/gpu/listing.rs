//! Shaders with the entry points that pipelines are built from. Listing them needs no device.

use super::codegen::Shader;
use super::runtime::Program;

#[derive(Debug)]
pub(crate) struct Listed {
    /// Its main file under `shaders/`, and then what tells it from other forms of that file.
    pub name: String,
    pub shader: Shader,
    pub pipelines: Pipelines,
}

#[derive(Debug)]
pub(crate) enum Pipelines {
    /// One for each of these entry points.
    Compute(Vec<&'static str>),
    /// One from the entry points `vertex` and `fragment`.
    Render(Vec<InstanceBuffer>),
}

/// A vertex buffer that is read once for each instance.
#[derive(Debug)]
pub(crate) struct InstanceBuffer {
    pub stride: u64,
    pub attributes: Vec<wgpu::VertexAttribute>,
}

impl Listed {
    /// The shader is named after the first of its files that declares one of `entries`.
    pub fn compute(shader: Shader, entries: Vec<&'static str>) -> Self {
        let declares = |text: &str| entries.iter().any(|it| text.contains(&format!("\nfn {it}(")));
        let file = shader.parts.iter().find(|part| declares(&part.text));
        let name = file.and_then(|file| file.name.strip_prefix("shaders/")?.strip_suffix(".wgsl"));
        let name = name.unwrap_or("generated").to_owned();
        Self { name, shader, pipelines: Pipelines::Compute(entries) }
    }
}

/// The shaders of a step, and of the passes that run on demand.
pub(crate) fn of_program(program: &Program) -> Vec<Listed> {
    let used = program.entry_points().filter(|(_, entries)| !entries.is_empty());
    used.map(|(shader, entries)| Listed::compute(shader.clone(), entries)).collect()
}
