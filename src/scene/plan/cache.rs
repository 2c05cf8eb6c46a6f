//! Work that a scene does once, however often it is planned.

use crate::scene::reading::{Argument, Fault};
use std::sync::{Arc, Mutex, PoisonError};

/// The last value made, with what it was made from. Clones of a scene share it.
pub(crate) struct Cache<K, V>(Arc<Mutex<Option<(K, V)>>>);

impl<K: PartialEq, V: Clone> Cache<K, V> {
    pub fn get(&self, key: K, make: impl FnOnce() -> Result<V, Fault>) -> Result<V, Fault> {
        // Not locked while making, which may run other work of the thread pool.
        let lock = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, value)) = lock().as_ref().filter(|(known, _)| *known == key) {
            return Ok(value.clone());
        }
        let value = make()?;
        *lock() = Some((key, value.clone()));
        Ok(value)
    }

    pub fn argument(&self) -> Argument {
        Argument::Absent
    }
}

impl<K, V> Clone for Cache<K, V> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

/// What has been worked out so far is no part of a scene.
impl<K, V> std::fmt::Debug for Cache<K, V> {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.write_str("Cache")
    }
}

impl<K, V> Default for Cache<K, V> {
    fn default() -> Self {
        Self(Arc::default())
    }
}
