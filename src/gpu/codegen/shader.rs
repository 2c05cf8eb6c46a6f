//! A shader as a list of files and generated texts.

use super::aliases::merge_aliases;
use super::compiled::Compiled;
use super::preloading::fill_copies;
use super::preprocessor::{self, Expanded, Part, label_of};
use super::workarounds::Workarounds;
use crate::Error;
use include_dir::{Dir, include_dir};
use naga::valid::{Capabilities, ValidationFlags, Validator};

static FILES: Dir = include_dir!("$CARGO_MANIFEST_DIR/shaders");
const CONSTANTS: &str = "constants";

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Shader {
    /// In the order in which they are joined.
    pub parts: Vec<Part>,
}

/// A value that can be written as a WGSL literal.
pub(crate) trait Literal {
    fn wgsl(&self) -> String;
}

impl Literal for u32 {
    fn wgsl(&self) -> String {
        format!("{self}u")
    }
}

impl Literal for usize {
    fn wgsl(&self) -> String {
        format!("{self}u")
    }
}

impl Literal for bool {
    fn wgsl(&self) -> String {
        self.to_string()
    }
}

/// One bit for each group.
pub(crate) struct GroupSet(pub u64);

impl Literal for GroupSet {
    fn wgsl(&self) -> String {
        format!("vec2u({}u, {}u)", self.0 as u32, self.0 >> 32)
    }
}

impl Shader {
    /// Adds `shaders/FILE.wgsl` and all that it imports, each once.
    pub fn with_file(mut self, file: &str) -> Self {
        self.include(file);
        self
    }

    /// Adds generated text and all that it imports.
    pub fn with_text(mut self, name: &str, text: String) -> Self {
        self.add(name.into(), &text);
        self
    }

    pub fn with_constant(mut self, name: &str, value: impl Literal) -> Self {
        let line = format!("const {name} = {};\n", value.wgsl());
        match self.parts.iter_mut().find(|part| part.name == CONSTANTS) {
            Some(constants) => constants.text += &line,
            None => self.add(CONSTANTS.into(), &line),
        }
        self
    }

    pub(super) fn include(&mut self, file: &str) {
        if !self.import(file) {
            // The preprocessor reports the missing file.
            let (name, text) = ("generated".into(), format!("#import {file}"));
            self.parts.push(Part { name, text, is_verbatim: false });
        }
    }

    /// Adds code that the preprocessor must leave alone, unless the shader has a part of this name.
    pub(super) fn include_verbatim(&mut self, name: &str, text: impl FnOnce() -> String) {
        if self.parts.iter().all(|part| part.name != name) {
            self.parts.push(Part { name: name.into(), text: text(), is_verbatim: true });
        }
    }

    /// Returns whether there is such a file.
    fn import(&mut self, file: &str) -> bool {
        let text = FILES.get_file(format!("{file}.wgsl")).and_then(|file| file.contents_utf8());
        if let Some(text) = text.filter(|_| !self.has_file(file)) {
            self.add(label_of(file), text);
        }
        text.is_some()
    }

    fn add(&mut self, name: String, text: &str) {
        self.parts.push(Part { name, text: text.into(), is_verbatim: false });
        for file in preprocessor::imports(text) {
            self.import(file);
        }
    }

    pub fn has_file(&self, file: &str) -> bool {
        let label = label_of(file);
        self.parts.iter().any(|part| part.name == label)
    }

    /// Whether the shader's uniforms are within wgpu's default limit.
    pub fn has_few_enough_uniforms(&self) -> bool {
        let most = wgpu::Limits::defaults().max_uniform_buffers_per_shader_stage;
        preprocessor::count_uniforms(&self.parts) <= most as usize
    }

    pub fn compile(&self, workarounds: Workarounds) -> Result<Compiled, Error> {
        let Expanded { source, resources } = preprocessor::expand(&self.parts, workarounds)
            .map_err(|(line, cause)| self.error_at(Some(line), &cause))?;
        let line_of = |location: naga::SourceLocation| location.line_number as usize - 1;
        let mut module = naga::front::wgsl::parse_str(&source).map_err(|error| {
            self.error_at(error.location(&source).map(line_of), error.message())
        })?;
        merge_aliases(&mut module);
        let mut validator = Validator::new(ValidationFlags::all(), Capabilities::empty());
        let mut validate = |module: &naga::Module| {
            validator.validate(module).map_err(|error| {
                let outermost: &dyn std::error::Error = error.as_inner();
                let causes = std::iter::successors(Some(outermost), |cause| cause.source());
                let causes = Vec::from_iter(causes.map(|cause| cause.to_string())).join(": ");
                let innermost =
                    error.spans().last().map(|(span, _)| line_of(span.location(&source)));
                self.error_at(innermost, &causes)
            })
        };
        let mut info = validate(&module)?;
        if fill_copies(&mut module, &info) {
            info = validate(&module)?;
        }
        Ok(Compiled { source, module, info, resources })
    }

    /// Names the file and line that a line of the joined source came from.
    fn error_at(&self, line: Option<usize>, cause: &str) -> Error {
        let mut lines = self.parts.iter().flat_map(|part| {
            part.text.lines().zip(1..).map(move |(line, number)| (&part.name, number, line))
        });
        match line.and_then(|index| lines.nth(index)) {
            Some((name, number, line)) => {
                Error::Device(format!("{name}:{number}: {cause}\n    {}", line.trim()))
            }
            None => Error::Device(cause.to_owned()),
        }
    }
}
