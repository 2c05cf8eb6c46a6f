//! Work that the compiler does once for a table, however often the scene is compiled.

use super::reading::Diagnostic;
use std::any::Any;
use std::sync::{Arc, Mutex, PoisonError};

/// The last value made, with its key. Clones of a scene share it. The types are erased, so that a
/// table does not depend on the compiler's types.
#[derive(Clone, Default)]
pub(crate) struct Cache(Arc<Mutex<Option<Box<dyn Any + Send>>>>);

impl Cache {
    pub fn get<K: PartialEq + Send + 'static, V: Clone + Send + 'static>(
        &self,
        key: K,
        make: impl FnOnce() -> Result<V, Diagnostic>,
    ) -> Result<V, Diagnostic> {
        // The lock is not held during `make`, which may run other jobs of the thread pool.
        let lock = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((known, value)) = lock().as_ref().and_then(|last| last.downcast_ref::<(K, V)>())
            && *known == key
        {
            return Ok(value.clone());
        }
        let value = make()?;
        *lock() = Some(Box::new((key, value.clone())));
        Ok(value)
    }
}

impl std::fmt::Debug for Cache {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str("Cache")
    }
}
