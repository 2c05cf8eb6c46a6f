//! The commands that run no simulation: `check`, `scenes`, `schema` and `adapters`.

use crate::args::{Global, print_notices};
use crate::failure::Failure;
use crate::output::print;
use std::path::Path;
use throng::{Gpu, Scene, wgpu};

pub fn check(scene: &Path, global: &Global) -> Result<(), Failure> {
    let read = global.scene(scene)?;
    let agents = read.check()?;
    print_notices(&read)?;
    let plural = if agents == 1 { "" } else { "s" };
    print(format_args!("{}: ok, {agents} agent{plural}", scene.display()))
}

pub fn scenes(name: Option<&str>) -> Result<(), Failure> {
    if let Some(name) = name {
        return print(Scene::bundled_toml(name)?.trim_end());
    }
    let line = |name| Scene::bundled(name).map(|scene| format!("{name:<16} {}", scene.description));
    print(Scene::bundled_names().into_iter().map(line).collect::<Result<Vec<_>, _>>()?.join("\n"))
}

pub fn schema() -> Result<(), Failure> {
    print(Scene::json_schema())
}

pub fn adapters() -> Result<(), Failure> {
    let adapters = crate::args::adapters();
    if adapters.is_empty() {
        Gpu::choose(Vec::new(), None)?;
    }
    for (index, info) in adapters.iter().map(wgpu::Adapter::get_info).enumerate() {
        let kind = match info.device_type {
            wgpu::DeviceType::DiscreteGpu => "discrete",
            wgpu::DeviceType::IntegratedGpu => "integrated",
            wgpu::DeviceType::VirtualGpu => "virtual",
            wgpu::DeviceType::Cpu => "software",
            wgpu::DeviceType::Other => "other",
        };
        let (backend, name, driver) = (info.backend.to_str(), info.name, info.driver_info);
        print(format_args!("{index}  {backend:<7} {kind:<11} {name}  {driver}"))?;
    }
    Ok(())
}
