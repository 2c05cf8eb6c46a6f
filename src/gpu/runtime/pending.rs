//! Changes that wait for an encoder. A write through the queue would overtake the steps that the
//! host has recorded and not yet submitted.

use super::{Gpu, program::TEXELS_IN_A_ROW, resources::note_creation};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

type Change = Box<dyn FnOnce(&mut wgpu::CommandEncoder) + Send>;

/// Whatever a change needs is created when the change is pushed, so recording allocates nothing.
#[derive(Default)]
pub(crate) struct PendingChanges {
    changes: Mutex<Vec<Change>>,
    /// Whether what the last step prepared for the next still holds.
    is_fresh: AtomicBool,
}

impl PendingChanges {
    fn changes(&self) -> MutexGuard<'_, Vec<Change>> {
        self.changes.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn is_empty(&self) -> bool {
        self.changes().is_empty()
    }

    /// Records the changes in order, and empties the list.
    pub fn record(&self, encoder: &mut wgpu::CommandEncoder) {
        self.changes().drain(..).for_each(|change| change(encoder));
    }

    pub(crate) fn push(&self, change: impl FnOnce(&mut wgpu::CommandEncoder) + Send + 'static) {
        self.changes().push(Box::new(change));
        self.mark_stale();
    }

    /// Notes that what the last step prepared for the next may be out of date.
    pub fn mark_stale(&self) {
        self.is_fresh.store(false, Relaxed);
    }

    /// Whether there was no step yet, or a change since the last step. Clears that flag.
    pub fn take_stale(&self) -> bool {
        !self.is_fresh.swap(true, Relaxed)
    }

    pub(crate) fn clear_buffer(&self, buffer: &wgpu::Buffer) {
        let buffer = buffer.clone();
        self.push(move |encoder| encoder.clear_buffer(&buffer, 0, None));
    }

    pub(crate) fn write_buffer(&self, gpu: &Gpu, buffer: &wgpu::Buffer, bytes: &[u8]) {
        if !bytes.is_empty() {
            let (from, to) = (filled(gpu, bytes, wgpu::BufferUsages::COPY_SRC), buffer.clone());
            self.push(move |encoder| encoder.copy_buffer_to_buffer(&from, 0, &to, 0, None));
        }
    }

    /// Writes an array that is kept in a texture, from the texel `first` on.
    pub(crate) fn write_texels(&self, gpu: &Gpu, to: &wgpu::Texture, first: u64, bytes: &[u8]) {
        let texel_bytes = u64::from(to.format().block_copy_size(None).unwrap_or(1));
        let end = first + bytes.len() as u64 / texel_bytes;
        let (from, to) = (filled(gpu, bytes, wgpu::BufferUsages::COPY_SRC), to.clone());
        self.push(move |encoder| {
            let mut at = first;
            while at < end {
                let (x, y) = (at % TEXELS_IN_A_ROW, at / TEXELS_IN_A_ROW);
                let width = (TEXELS_IN_A_ROW - x).min(end - at);
                let offset = (at - first) * texel_bytes;
                let layout = wgpu::TexelCopyBufferLayout { offset, ..Default::default() };
                let origin = wgpu::Origin3d { x: x as u32, y: y as u32, z: 0 };
                encoder.copy_buffer_to_texture(
                    wgpu::TexelCopyBufferInfo { buffer: &from, layout },
                    wgpu::TexelCopyTextureInfo { origin, ..to.as_image_copy() },
                    wgpu::Extent3d { width: width as u32, ..Default::default() },
                );
                at += width;
            }
        });
    }

    /// Copies as much of `from` as `to` has room for.
    pub(crate) fn copy_texels(&self, from: wgpu::Texture, to: wgpu::Texture) {
        let (width, height) = (from.width().min(to.width()), from.height().min(to.height()));
        let size = wgpu::Extent3d { width, height, depth_or_array_layers: 1 };
        self.push(move |encoder| {
            encoder.copy_texture_to_texture(from.as_image_copy(), to.as_image_copy(), size);
        });
    }
}

impl std::fmt::Debug for PendingChanges {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(out, "{} changes", self.changes().len())
    }
}

pub(crate) fn filled(gpu: &Gpu, contents: &[u8], usage: wgpu::BufferUsages) -> wgpu::Buffer {
    note_creation();
    gpu.filled("change", contents, usage)
}
