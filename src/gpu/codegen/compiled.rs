//! A validated module, and the resources that its entry points use.

use naga::valid::{GlobalUse, ModuleInfo};
use naga::{ImageClass, StorageAccess, TypeInner};

#[derive(Debug)]
pub(crate) struct Compiled {
    /// The WGSL that the module was parsed from.
    pub source: String,
    pub module: naga::Module,
    pub info: ModuleInfo,
    /// The name of the resource for each binding number.
    pub resources: Vec<String>,
}

/// A buffer or texture as one entry point uses it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Use<'a> {
    pub resource: &'a str,
    pub binding: u32,
    pub reads: bool,
    pub writes: bool,
}

impl Compiled {
    pub fn uses(&self, entry: &str) -> impl Iterator<Item = Use<'_>> {
        let index = self.module.entry_points.iter().position(|point| point.name == entry);
        let index = index.unwrap_or_else(|| panic!("the shader has no entry point `{entry}`"));
        let usages = self.info.get_entry_point(index);
        self.module.global_variables.iter().filter_map(move |(handle, global)| {
            let (usage, binding) = (usages[handle], global.binding?.binding);
            // To naga, any use of a texture reads its handle, so go by its declared access. A
            // read-write texture counts only as read, since the entry point may not write it.
            let (reads, writes) = match self.module.types[global.ty].inner {
                TypeInner::Image { class: ImageClass::Storage { access, .. }, .. } => {
                    (access.contains(StorageAccess::LOAD), access == StorageAccess::STORE)
                }
                _ => (usage.contains(GlobalUse::READ), usage.contains(GlobalUse::WRITE)),
            };
            let resource = &self.resources[binding as usize];
            (!usage.is_empty()).then_some(Use { resource, binding, reads, writes })
        })
    }
}
