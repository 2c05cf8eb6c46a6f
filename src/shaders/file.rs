//! What [`shaders`](super::shaders) takes and returns.

use crate::Error;
use std::{fmt, str::FromStr};

/// A language that [`shaders`](crate::shaders()) writes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Language {
    /// The source of the others, and what a browser compiles.
    #[default]
    Wgsl,
    /// For DX12: shader model 5.1 with FXC, or 6.0 and later with DXC.
    Hlsl,
    /// For Metal 2.3 and later.
    Msl,
    /// For Vulkan 1.1 and later: SPIR-V 1.3, in little-endian words.
    Spirv,
}

impl Language {
    /// Every language.
    pub const ALL: &[Self] = &[Self::Wgsl, Self::Hlsl, Self::Msl, Self::Spirv];

    /// The name in lower case, which is also the extension of its files.
    pub fn name(self) -> &'static str {
        match self {
            Self::Wgsl => "wgsl",
            Self::Hlsl => "hlsl",
            Self::Msl => "msl",
            Self::Spirv => "spirv",
        }
    }
}

impl FromStr for Language {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        Self::ALL.iter().copied().find(|it| it.name() == name).ok_or_else(|| {
            let known = Vec::from_iter(Self::ALL.iter().map(|it| it.name())).join(", ");
            Error::Argument(format!("there is no language {name:?}; choose from {known}"))
        })
    }
}

/// The stage of a pipeline that an entry point is for. It prints in lower case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ShaderStage {
    /// A kernel.
    Compute,
    /// A vertex shader.
    Vertex,
    /// A fragment shader, which HLSL calls a pixel shader.
    Fragment,
}

impl fmt::Display for ShaderStage {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.pad(match self {
            Self::Compute => "compute",
            Self::Vertex => "vertex",
            Self::Fragment => "fragment",
        })
    }
}

/// A function that a pipeline is built from.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct EntryPoint {
    /// Its name in this file. Translation changes a name that the language reserves.
    pub name: String,
    /// What it is compiled for.
    pub stage: ShaderStage,
}

/// One input of a shader compiler.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ShaderFile {
    /// A file name that is unique within the scene: `SHADER.wgsl`, or in the other languages
    /// `SHADER.ENTRY_POINT.LANGUAGE`.
    pub name: String,
    /// Those that the scene uses. Only a WGSL file can have more than one.
    pub entry_points: Vec<EntryPoint>,
    /// UTF-8 text, except in SPIR-V.
    pub contents: Vec<u8>,
}
