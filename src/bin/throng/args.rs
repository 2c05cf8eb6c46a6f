//! The options that every command takes.

use crate::failure::{Failure, notice};
use std::path::Path;
use throng::{Gpu, Scene, wgpu};

#[derive(clap::Args, Clone, Debug)]
#[command(next_help_heading = "Options for every command")]
pub struct Global {
    /// Overrides a value of the scene, such as group.birds.count=1000
    #[arg(long, global = true, value_name = "KEY=VALUE")]
    pub set: Vec<String>,
    /// Overrides the scene's seed
    #[arg(long, global = true)]
    pub seed: Option<u64>,
    /// An index, a back end or part of a name from `throng adapters`
    #[arg(long, global = true)]
    pub adapter: Option<String>,
}

impl Global {
    /// Opens a scene file or a bundled scene, with the overrides applied.
    pub fn scene(&self, file_or_name: impl AsRef<Path>) -> Result<Scene, Failure> {
        let overrides: Vec<&str> = self.set.iter().map(String::as_str).collect();
        let mut scene = Scene::open(file_or_name, &overrides)?;
        scene.seed = self.seed.unwrap_or(scene.seed);
        Ok(scene)
    }

    pub fn gpu(&self) -> Result<Gpu, throng::Error> {
        open_device(&Gpu::choose(adapters(), self.adapter.as_deref())?)
    }
}

/// The adapters for work with no window, the best first.
pub fn adapters() -> Vec<wgpu::Adapter> {
    let instance = wgpu::InstanceDescriptor::new_without_display_handle_from_env();
    Gpu::adapters(&wgpu::Instance::new(instance))
}

pub fn open_device(adapter: &wgpu::Adapter) -> Result<Gpu, throng::Error> {
    if Gpu::uses_fxc(adapter) {
        notice(
            "DX12 is compiling with FXC, which can take minutes. Install a Vulkan driver, or put \
             dxcompiler.dll from Microsoft's DirectXShaderCompiler beside this program",
        );
    }
    Gpu::from_adapter(adapter).map(crate::pipeline_cache::attach)
}

/// Finding the notices may spawn every agent, so call this only once the scene is known to fit.
pub fn print_notices(scene: &Scene) -> Result<Vec<String>, Failure> {
    let notices = scene.notices()?;
    notices.iter().for_each(notice);
    Ok(notices)
}
