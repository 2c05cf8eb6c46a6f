//! What a live change leaves of the routes before it.

use super::Routes;
use std::sync::Arc;

impl Routes {
    pub fn has_links_of(&self, old: &Self) -> bool {
        Arc::ptr_eq(&old.links, &self.links)
    }

    /// Whether the field at `index` is the one that `old` has there.
    pub fn keeps(&self, old: &Self, index: usize) -> bool {
        let fields = old.fields.get(index).zip(self.fields.get(index));
        self.has_links_of(old) && fields.is_some_and(|(was, is)| was == is)
    }

    pub fn keeps_all_of(&self, old: &Self) -> bool {
        self.has_links_of(old) && (0..old.fields.len()).all(|index| self.keeps(old, index))
    }

    /// Whether the routes stage can go on with what it has solved for `old`.
    pub fn keeps_work_of(&self, old: &Self) -> bool {
        self.has_links_of(old)
            && old.jobs() == self.jobs()
            && (0..self.moving.len()).all(|index| self.keeps(old, index))
    }
}
