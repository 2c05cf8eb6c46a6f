//! A scene's shaders as files, in the language of each of wgpu's back ends.
//!
//! wgpu does not hand out what it compiles, so `hlsl`, `msl` and `spirv` call naga with the options
//! of the `device.rs` of wgpu-hal's `dx12`, `metal` and `vulkan`.

mod file;
mod hlsl;
mod layout;
mod list;
mod msl;
mod spirv;
mod unit;

pub use file::{EntryPoint, Language, ShaderFile, ShaderStage};
pub(crate) use list::list;

use crate::compile::Plan;
use crate::gpu::codegen::Workarounds;
use crate::gpu::listing::{Listed, Pipelines};
use crate::{Error, Scene};
use unit::Unit;

/// Every shader that stepping, changing, exporting or drawing this scene can use, as wgpu would
/// compile it for a hardware GPU. Needs no GPU.
///
/// ```
/// use throng::{Language, Scene, ShaderStage};
///
/// let files = throng::shaders(&Scene::bundled("seek")?, Language::Hlsl)?;
/// let file = files.iter().find(|file| file.name == "export-pick.pick.hlsl").unwrap();
/// assert_eq!(file.entry_points[0].stage, ShaderStage::Compute);
/// # Ok::<(), throng::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Scene`] if the scene is wrong, and [`Error::Device`] if a shader cannot be written in
/// the language.
pub fn shaders(scene: &Scene, language: Language) -> Result<Vec<ShaderFile>, Error> {
    let mut files = Vec::new();
    for listed in list(&Plan::new(scene)?) {
        files.extend(files_of(&listed, language)?);
    }
    Ok(files)
}

pub(crate) fn files_of(listed: &Listed, language: Language) -> Result<Vec<ShaderFile>, Error> {
    let (shader, extension) = (listed.shader.compile(Workarounds::Off)?, language.name());
    let entries = match &listed.pipelines {
        Pipelines::Compute(names) => names.iter().map(|&it| (it, ShaderStage::Compute)).collect(),
        Pipelines::Render(_) => {
            vec![("vertex", ShaderStage::Vertex), ("fragment", ShaderStage::Fragment)]
        }
    };
    let write = match language {
        Language::Hlsl => hlsl::write,
        Language::Msl => msl::write,
        Language::Spirv => spirv::write,
        Language::Wgsl => {
            let entry_points =
                entries.iter().map(|&(name, stage)| EntryPoint { name: name.into(), stage });
            return Ok(vec![ShaderFile {
                name: format!("{}.{extension}", listed.name),
                entry_points: entry_points.collect(),
                contents: (shader.source + "\n").into(),
            }]);
        }
    };
    let file = |(entry, stage): (&str, ShaderStage)| {
        let name = format!("{}.{entry}.{extension}", listed.name);
        let (entry, contents) = Unit::new(&shader, &listed.pipelines, entry)
            .and_then(|unit| write(&unit))
            .map_err(|cause| Error::Device(format!("cannot make {name}: {cause}")))?;
        Ok(ShaderFile { name, entry_points: vec![EntryPoint { name: entry, stage }], contents })
    };
    entries.into_iter().map(file).collect()
}
