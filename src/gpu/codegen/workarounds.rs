//! Changes to shader text that only Mesa's software driver gets.

/// Whether shaders are changed for a driver.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Workarounds {
    Off,
    /// Only `#opaque_zero`, for a driver that would crash without it.
    OpaqueIndices,
    Mesa,
}

impl Workarounds {
    /// As few as the driver can do with.
    pub fn fewest_for(adapter: &wgpu::AdapterInfo) -> Self {
        let is_affected = adapter.backend == wgpu::Backend::Vulkan && is_llvmpipe(adapter);
        // Mesa 22.3 crashes and 26.2 does not; 24 leaves a margin.
        match is_affected && mesa_version(&adapter.driver_info).is_none_or(|major| major < 24) {
            true => Self::OpaqueIndices,
            false => Self::Off,
        }
    }
}

pub(crate) fn is_llvmpipe(adapter: &wgpu::AdapterInfo) -> bool {
    adapter.name.contains("llvmpipe")
}

fn mesa_version(driver_info: &str) -> Option<u32> {
    driver_info.strip_prefix("Mesa ")?.split('.').next()?.parse().ok()
}

/// Adds `zero` to each index into one of `arrays`.
pub(super) fn with_opaque_indices(line: &str, arrays: &[&str], zero: &str) -> String {
    let is_in_a_path = |c: char| c.is_alphanumeric() || c == '_' || c == '.';
    let pieces = line.split_inclusive('[').map(|piece| {
        let indexed = piece
            .strip_suffix('[')
            .and_then(|it| it.trim_end().rsplit(|c| !is_in_a_path(c)).next());
        match indexed.is_some_and(|name| arrays.contains(&name)) {
            true => format!("{piece}{zero} + "),
            false => piece.to_owned(),
        }
    });
    pieces.collect()
}

/// Drops the mip level from each `textureLoad(texture, …, 0)`, since a storage texture has none.
pub(super) fn without_mip_levels(line: &str, texture: &str) -> String {
    let call = format!("textureLoad({texture},");
    let Some((before, rest)) = line.split_once(&call) else { return line.to_owned() };
    let mut depth = 1;
    let end = rest.find(|c| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        depth == 0
    });
    let (arguments, after) = rest.split_at(end.unwrap_or(rest.len()));
    let arguments = arguments.strip_suffix(", 0").unwrap_or(arguments);
    format!("{before}{call}{arguments}{}", without_mip_levels(after, texture))
}

#[cfg(test)]
mod tests {
    use super::Workarounds;
    use wgpu::{AdapterInfo, Backend, DeviceType};

    #[test]
    fn only_an_old_llvmpipe_on_vulkan_always_gets_opaque_indices() {
        let fewest = |name: &str, backend, driver_info: &str| {
            let (name, driver_info) = (name.into(), driver_info.into());
            let plain = AdapterInfo::new(DeviceType::Cpu, backend);
            Workarounds::fewest_for(&AdapterInfo { name, driver_info, ..plain })
        };
        for version in ["Mesa 22.3.6 (LLVM 15.0.6)", ""] {
            assert_eq!(fewest("llvmpipe", Backend::Vulkan, version), Workarounds::OpaqueIndices);
            assert_eq!(fewest("llvmpipe", Backend::Gl, version), Workarounds::Off);
            assert_eq!(fewest("AMD Radeon (RADV)", Backend::Vulkan, version), Workarounds::Off);
        }
        assert_eq!(fewest("llvmpipe", Backend::Vulkan, "Mesa 26.2.3"), Workarounds::Off);
    }
}
