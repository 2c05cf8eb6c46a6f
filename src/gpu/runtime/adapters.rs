//! Choosing an adapter.

use super::Gpu;
use crate::Error;
use pollster::block_on;
use wgpu::{Backend, DeviceType};

impl Gpu {
    /// Opens the best adapter, or the one that `wanted` picks as [`Gpu::choose`] says. wgpu's
    /// environment variables apply.
    ///
    /// # Errors
    ///
    /// [`Error::NoAdapter`] if there is none, and [`Error::Argument`] if none matches `wanted`.
    pub fn new(wanted: Option<&str>) -> Result<Self, Error> {
        let instance = wgpu::InstanceDescriptor::new_without_display_handle_from_env();
        Self::from_adapter(&Self::choose(Self::adapters(&wgpu::Instance::new(instance)), wanted)?)
    }

    /// The adapters that can run compute shaders, the best first. Those that
    /// [use FXC](Gpu::uses_fxc) come after all other hardware.
    pub fn adapters(instance: &wgpu::Instance) -> Vec<wgpu::Adapter> {
        use wgpu::DownlevelFlags;
        let needed = DownlevelFlags::COMPUTE_SHADERS | DownlevelFlags::INDIRECT_EXECUTION;
        let mut adapters = block_on(instance.enumerate_adapters(wgpu::Backends::all()));
        adapters.retain(|adapter| adapter.get_downlevel_capabilities().flags.contains(needed));
        let saves_power =
            wgpu::PowerPreference::from_env() == Some(wgpu::PowerPreference::LowPower);
        adapters.sort_by_key(|adapter| {
            let info = adapter.get_info();
            preference(info.device_type, info.backend, Self::uses_fxc(adapter), saves_power)
        });
        adapters
    }

    /// Picks an adapter by its index, its back end (`vulkan`, `gl`, `metal`, `dx12`) or part of its
    /// name. With none wanted, `WGPU_ADAPTER_NAME` decides, or else the first is taken.
    pub fn choose(
        adapters: Vec<wgpu::Adapter>,
        wanted: Option<&str>,
    ) -> Result<wgpu::Adapter, Error> {
        let from_env = std::env::var("WGPU_ADAPTER_NAME").ok();
        let Some(wanted) = wanted.or(from_env.as_deref()) else {
            let advice = "no adapter can run compute shaders; install a graphics driver \
                          (on Debian, mesa-vulkan-drivers has a software one)";
            return adapters.into_iter().next().ok_or_else(|| Error::NoAdapter(advice.into()));
        };
        let labels = adapters.iter().map(wgpu::Adapter::get_info);
        let labels: Vec<_> =
            labels.map(|info| format!("{} ({})", info.name, info.backend)).collect();
        let index = wanted.parse().ok().filter(|&index| index < adapters.len()).or_else(|| {
            labels.iter().position(|label| label.to_lowercase().contains(&wanted.to_lowercase()))
        });
        let found = if labels.is_empty() { "none".into() } else { labels.join("; ") };
        (index.map(|index| adapters[index].clone())).ok_or_else(|| {
            Error::Argument(format!("no adapter matches `{wanted}`; found: {found}"))
        })
    }

    /// Whether this is a DX12 adapter for which wgpu has not found DXC. It then compiles with FXC,
    /// which can take minutes for a scene.
    pub fn uses_fxc(adapter: &wgpu::Adapter) -> bool {
        // wgpu does not name its compiler, but offers these only with DXC.
        let need_dxc = wgpu::Features::SUBGROUP | wgpu::Features::SHADER_INT64;
        adapter.get_info().backend == Backend::Dx12 && !adapter.features().intersects(need_dxc)
    }
}

/// The lower, the better.
fn preference(kind: DeviceType, backend: Backend, uses_fxc: bool, saves_power: bool) -> [u8; 2] {
    let of_kind = match kind {
        DeviceType::Cpu => 4 + u8::from(uses_fxc),
        _ if uses_fxc => 3,
        DeviceType::DiscreteGpu => u8::from(saves_power),
        DeviceType::IntegratedGpu => u8::from(!saves_power),
        DeviceType::VirtualGpu | DeviceType::Other => 2,
    };
    let of_backend = match backend {
        Backend::Gl => 2,
        Backend::Dx12 => 1,
        _ => 0,
    };
    [of_kind, of_backend]
}

#[cfg(test)]
mod tests {
    use super::preference;
    use wgpu::{Backend::*, DeviceType::*};

    #[test]
    fn vulkan_comes_first_and_fxc_after_all_other_hardware() {
        let best_first = [
            (DiscreteGpu, Vulkan, false),
            (DiscreteGpu, Dx12, false),
            (DiscreteGpu, Gl, false),
            (IntegratedGpu, Vulkan, false),
            (Other, Gl, false),
            (DiscreteGpu, Dx12, true),
            (Cpu, Vulkan, false),
            (Cpu, Dx12, true),
        ];
        let ranks = best_first.map(|(kind, backend, fxc)| preference(kind, backend, fxc, false));
        assert!(ranks.is_sorted_by(|a, b| a < b), "{ranks:?}");
    }
}
