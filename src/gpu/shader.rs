//! Joins `.wgsl` files and generated glue into one validated module.
//!
//! A file names the files that it builds on in a `// needs a/b c/d` line. Its buffers and
//! textures get their binding numbers here, and are bound by name.

use crate::Error;
use include_dir::{Dir, include_dir};
use naga::valid::{Capabilities, GlobalUse, ModuleInfo, ValidationFlags, Validator};

static FILES: Dir = include_dir!("$CARGO_MANIFEST_DIR/shaders");

/// Mesa 22's software Vulkan driver can crash when a branch depends on a fixed place in any later
/// uniform than these. So later ones are arrays, read at an index that no compiler can work out.
const PLAIN_UNIFORMS: usize = 3;

#[cfg(test)]
thread_local! {
    /// The modules that this thread has made. No pipeline is built without a new one.
    pub(crate) static UPLOADS: std::cell::Cell<u32> = const { std::cell::Cell::new(0) };
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Shader {
    /// Each part's name and text, in the order in which they are joined.
    pub parts: Vec<(String, String)>,
}

#[derive(Debug)]
pub(crate) struct Compiled {
    pub module: naga::Module,
    pub info: ModuleInfo,
}

impl Shader {
    /// Adds `shaders/NAME.wgsl` and all that it needs, each once.
    pub fn with_file(mut self, name: &str) -> Self {
        self.include(name);
        self
    }

    pub fn with_text(mut self, name: &str, text: String) -> Self {
        self.parts.push((name.to_owned(), text));
        self
    }

    pub fn include(&mut self, name: &str) {
        let path = format!("{name}.wgsl");
        let label = format!("shaders/{path}");
        if self.parts.iter().any(|(known, _)| *known == label) {
            return;
        }
        let file = FILES.get_file(&path).and_then(|file| file.contents_utf8());
        let text = file.unwrap_or_else(|| panic!("{label} is not built in"));
        self.parts.push((label, text.to_owned()));
        let needs = text.lines().filter_map(|line| line.strip_prefix("// needs "));
        needs.flat_map(str::split_whitespace).for_each(|needed| self.include(needed));
    }

    fn lines(&self) -> impl Iterator<Item = &str> {
        self.parts.iter().flat_map(|(_, text)| text.lines())
    }

    /// The names of the uniforms in the order of their bindings: structs, then arrays from the
    /// last, which puts the generated numbers early.
    fn uniforms(&self) -> Vec<&str> {
        let declared = self.lines().filter_map(uniform_in);
        let (arrays, structs): (Vec<_>, Vec<_>) =
            declared.partition(|(_, ty)| ty.starts_with("array<"));
        structs.into_iter().chain(arrays.into_iter().rev()).map(|(name, _)| name).collect()
    }

    pub fn has_few_enough_uniforms(&self) -> bool {
        let most = wgpu::Limits::defaults().max_uniform_buffers_per_shader_stage;
        self.uniforms().len() <= most as usize
    }

    fn source(&self) -> String {
        let uniforms = self.uniforms();
        let (mut source, mut binding) = (String::new(), uniforms.len());
        for line in self.lines() {
            let is_texture = line.starts_with("var ") && line.contains(": texture_");
            if let Some((name, _)) = uniform_in(line) {
                let binding = uniforms.iter().take_while(|known| **known != name).count();
                source += &format!("@group(0) @binding({binding}) ");
            } else if is_texture || line.starts_with("var<storage") {
                source += &format!("@group(0) @binding({binding}) ");
                binding += 1;
            }
            source += line;
            source.push('\n');
        }
        if uniforms.contains(&"world") {
            for name in uniforms.iter().skip(PLAIN_UNIFORMS) {
                source = source.replace(&format!("{name}["), &format!("{name}[world.zero + "));
            }
        }
        source
    }

    pub fn compile(&self) -> Result<Compiled, Error> {
        let source = self.source();
        let module = naga::front::wgsl::parse_str(&source)
            .map_err(|error| self.blame(error.location(&source), error.message()))?;
        let mut validator = Validator::new(ValidationFlags::all(), Capabilities::empty());
        let info = validator.validate(&module).map_err(|error| {
            let causes =
                std::iter::successors(Some(error.as_inner() as &dyn std::error::Error), |cause| {
                    cause.source()
                });
            let innermost = error.spans().last().map(|(span, _)| span.location(&source));
            self.blame(
                innermost,
                &causes.map(|cause| cause.to_string()).collect::<Vec<_>>().join(": "),
            )
        })?;
        Ok(Compiled { module, info })
    }

    /// Names the file and line that a line of the joined source came from.
    fn blame(&self, location: Option<naga::SourceLocation>, cause: &str) -> Error {
        let mut lines = self.parts.iter().flat_map(|(name, text)| {
            text.lines().zip(1..).map(move |(line, number)| (name, number, line))
        });
        match location.and_then(|at| lines.nth(at.line_number as usize - 1)) {
            Some((name, number, line)) => {
                Error::Device(format!("{name}:{number}: {cause}\n    {}", line.trim()))
            }
            None => Error::Device(cause.to_owned()),
        }
    }
}

/// The name and type of the uniform that a line declares.
fn uniform_in(line: &str) -> Option<(&str, &str)> {
    line.strip_prefix("var<uniform> ")?.split_once(": ")
}

impl Compiled {
    /// Each buffer and texture that an entry point uses, and how.
    pub fn uses(&self, entry: &str) -> impl Iterator<Item = (&naga::GlobalVariable, GlobalUse)> {
        let index = self.module.entry_points.iter().position(|point| point.name == entry);
        let uses = self.info.get_entry_point(index.expect("entry points are named in this crate"));
        (self.module.global_variables.iter().map(|(handle, global)| (global, uses[handle])))
            .filter(|(global, usage)| global.binding.is_some() && !usage.is_empty())
    }

    /// The name and binding number of each.
    pub fn bindings(&self, entry: &str) -> Vec<(&str, u32)> {
        (self.uses(entry))
            .filter_map(|(global, _)| Some((global.name.as_deref()?, global.binding?.binding)))
            .collect()
    }

    pub fn upload(&self, device: &wgpu::Device, label: &str) -> wgpu::ShaderModule {
        #[cfg(test)]
        UPLOADS.set(UPLOADS.get() + 1);
        device.create_shader_module(wgpu::ShaderModuleDescriptor {
            label: Some(label),
            source: wgpu::ShaderSource::Naga(std::borrow::Cow::Owned(self.module.clone())),
        })
    }
}
