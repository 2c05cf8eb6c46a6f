//! The pipelines that a device built last. A scene that restarts, or another with the same stages,
//! takes them again.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// Enough for two scenes that use every feature.
const KEPT: usize = 128;

/// All that a compute pipeline is made from.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct PipelineSource {
    pub entry: &'static str,
    pub wgsl: Arc<str>,
}

type Entries<P> = VecDeque<(PipelineSource, P)>;

/// The least recently used is first, and is dropped first.
#[derive(Debug)]
pub(super) struct Recent<P = wgpu::ComputePipeline>(Mutex<Entries<P>>);

impl<P> Default for Recent<P> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<P: Clone> Recent<P> {
    /// `build` runs without the lock, so that threads compile side by side.
    pub fn get_or_build<E>(
        &self,
        source: &PipelineSource,
        build: impl FnOnce() -> Result<P, E>,
    ) -> Result<P, E> {
        let known = self.entries().iter().find(|it| it.0 == *source).map(|it| it.1.clone());
        let pipeline = known.map_or_else(build, Ok)?;
        let mut entries = self.entries();
        entries.retain(|it| it.0 != *source);
        if entries.len() == KEPT {
            entries.pop_front();
        }
        entries.push_back((source.clone(), pipeline.clone()));
        Ok(pipeline)
    }

    fn entries(&self) -> MutexGuard<'_, Entries<P>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[test]
fn a_pipeline_is_built_again_only_after_it_has_long_been_unused() {
    let recent = Recent::default();
    let get = |entry, shader: usize, built: Result<u32, ()>| {
        recent.get_or_build(&PipelineSource { entry, wgsl: shader.to_string().into() }, || built)
    };
    assert_eq!(get("steer", 0, Err(())), Err(()));
    assert_eq!([get("steer", 0, Ok(1)), get("count", 0, Ok(2))], [Ok(1), Ok(2)]);
    for shader in 1..KEPT {
        assert_eq!([get("steer", 0, Ok(3)), get("steer", shader, Ok(4))], [Ok(1), Ok(4)]);
    }
    assert_eq!(get("count", 0, Ok(5)), Ok(5));
}
