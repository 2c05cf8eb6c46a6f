use crate::scene::SceneError;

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
