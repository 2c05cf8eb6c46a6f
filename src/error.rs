//! The errors of the public API.

use std::fmt;

/// Anything that can go wrong in this crate. Match on the variant: the wording may change.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The scene, or a file that it names, cannot be used as written.
    #[error(transparent)]
    Scene(#[from] SceneError),
    /// An argument is out of range, or names something that is missing or cannot be read.
    #[error("{0}")]
    Argument(String),
    /// A snapshot is damaged, or is not of this scene.
    #[error("cannot resume from the snapshot: {0}")]
    Snapshot(String),
    /// No adapter can run compute shaders, or the chosen one cannot be opened.
    #[error("{0}")]
    NoAdapter(String),
    /// The device was lost, ran out of memory or refused a shader.
    #[error("the GPU failed: {0}")]
    Device(String),
    /// The host has too little memory for the agents or the snapshot.
    #[error("out of memory: {0}")]
    Memory(String),
}

/// Why a scene was refused. It prints as the cause, then the file and line, then any advice.
#[derive(Clone, Debug)]
pub struct SceneError {
    pub(crate) message: String,
    pub(crate) line: Option<usize>,
}

impl SceneError {
    /// The line of the scene file, counted from 1, where the mistake has one.
    pub fn line(&self) -> Option<usize> {
        self.line
    }
}

impl fmt::Display for SceneError {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.message)
    }
}

impl std::error::Error for SceneError {}
