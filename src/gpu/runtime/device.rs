//! Opening a device, and turning its failures into errors.

use super::recent::Recent;
use crate::Error;
use crate::gpu::codegen::{Workarounds, is_llvmpipe};
use pollster::block_on;
use std::sync::{Arc, OnceLock};

/// A browser has one thread, which must not block, and it reports errors only later.
pub(super) const IN_A_BROWSER: bool = cfg!(target_arch = "wasm32");
const LOST: &str = "the device was lost";
const WORKAROUNDS_VARIABLE: &str = "THRONG_WORKAROUNDS";

/// A wgpu device and its queue. Clones share them.
#[derive(Clone, Debug)]
pub struct Gpu {
    device: wgpu::Device,
    queue: wgpu::Queue,
    /// The first error that the device reported outside an error scope, or the device's loss.
    failure: Arc<OnceLock<String>>,
    /// False in a browser, and in tests of what is done there instead.
    pub(crate) can_wait: bool,
    pub(crate) workarounds: Workarounds,
    pub(crate) pipeline_cache: Option<wgpu::PipelineCache>,
    pub(super) recent_pipelines: Arc<Recent>,
}

impl Gpu {
    /// Uses the caller's device, and leaves its error handlers alone.
    pub fn from_device(device: wgpu::Device, queue: wgpu::Queue) -> Self {
        let is_wanted = is_llvmpipe(&device.adapter_info());
        let gpu = Self {
            device,
            queue,
            failure: Arc::default(),
            can_wait: !IN_A_BROWSER,
            workarounds: Workarounds::Off,
            pipeline_cache: None,
            recent_pipelines: Arc::default(),
        };
        gpu.with_workarounds(is_wanted)
    }

    /// Forces the workarounds for Mesa's software driver on or off, for simulations that start
    /// afterwards. Results are the same either way. They slow other drivers, and are not safe on
    /// DX12. Before Mesa 24, its Vulkan driver keeps the one without which it would crash. A
    /// browser never gets them.
    #[must_use]
    pub fn with_workarounds(self, on: bool) -> Self {
        let fewest = Workarounds::fewest_for(&self.device.adapter_info());
        // They change the parsed module, and a browser is given the source.
        Self { workarounds: if on && !IN_A_BROWSER { Workarounds::Mesa } else { fewest }, ..self }
    }

    /// Whether shaders get the workarounds for Mesa's software driver. By default, only that driver
    /// does.
    pub fn uses_workarounds(&self) -> bool {
        self.workarounds == Workarounds::Mesa
    }

    /// Builds pipelines through `cache` from now on, which must belong to this device. Keeping its
    /// data from one run to the next is up to the caller.
    #[must_use]
    pub fn with_pipeline_cache(self, cache: wgpu::PipelineCache) -> Self {
        Self { pipeline_cache: Some(cache), recent_pipelines: Arc::default(), ..self }
    }

    /// Whether several threads can use the device at once. On GL they share a lock, and wgpu panics
    /// if a long compilation keeps one waiting.
    pub(crate) fn serves_threads(&self) -> bool {
        !IN_A_BROWSER && self.device.adapter_info().backend != wgpu::Backend::Gl
    }

    /// Runs `elsewhere` on another thread, if the device serves threads, and `here` on this one.
    pub(crate) fn side_by_side<A: Send, B>(
        &self,
        elsewhere: impl FnOnce() -> A + Send,
        here: impl FnOnce() -> B,
    ) -> (A, B) {
        let (mut task, mut outcome) = (Some(elsewhere), None);
        let own = rayon::in_place_scope(|scope| {
            if self.serves_threads() {
                scope.spawn(|_| outcome = task.take().map(|task| task()));
            }
            here()
        });
        (outcome.or_else(|| task.map(|task| task())).expect("the task has run once"), own)
    }

    /// Opens a device with wgpu's default limits, but buffers as large as the adapter allows.
    /// `THRONG_WORKAROUNDS=on` or `off` in the environment acts as [`Gpu::with_workarounds`].
    #[cfg(not(target_arch = "wasm32"))]
    pub fn from_adapter(adapter: &wgpu::Adapter) -> Result<Self, Error> {
        block_on(Self::from_adapter_async(adapter))
    }

    /// `from_adapter` for a browser, which has no calls that find or open a device by blocking.
    pub async fn from_adapter_async(adapter: &wgpu::Adapter) -> Result<Self, Error> {
        let forced = forced_workarounds()?;
        let most = adapter.limits();
        let descriptor = wgpu::DeviceDescriptor {
            label: Some("throng"),
            required_features: adapter.features()
                & (wgpu::Features::TIMESTAMP_QUERY | wgpu::Features::PIPELINE_CACHE),
            required_limits: wgpu::Limits {
                max_storage_buffer_binding_size: most.max_storage_buffer_binding_size,
                max_buffer_size: most.max_buffer_size,
                max_texture_dimension_2d: most.max_texture_dimension_2d,
                ..wgpu::Limits::default().or_worse_values_from(&most)
            },
            ..Default::default()
        };
        let (device, queue) = (adapter.request_device(&descriptor).await)
            .map_err(|error| Error::NoAdapter(format!("{}: {error}", adapter.get_info().name)))?;

        let gpu = Self::from_device(device, queue);
        let failure = gpu.failure.clone();
        gpu.device.on_uncaptured_error(Arc::new(move |error| drop(failure.set(cause(&error)))));
        let failure = gpu.failure.clone();
        gpu.device.set_device_lost_callback(move |_, message| {
            let detail = if message.is_empty() { message } else { format!(" ({message})") };
            drop(failure.set(format!("{LOST}{detail}")));
        });
        let on = forced.unwrap_or(gpu.uses_workarounds());
        Ok(gpu.with_workarounds(on))
    }

    /// The device.
    pub fn device(&self) -> &wgpu::Device {
        &self.device
    }

    /// Its queue.
    pub fn queue(&self) -> &wgpu::Queue {
        &self.queue
    }

    /// Whether the shaders run on a CPU that stands in for a GPU.
    pub fn is_software(&self) -> bool {
        self.device.adapter_info().device_type == wgpu::DeviceType::Cpu
    }

    pub(crate) fn check_failure(&self) -> Result<(), Error> {
        match self.failure.get() {
            Some(failure) => Err(Error::Device(failure.clone())),
            None if !IN_A_BROWSER && self.is_lost() => Err(Error::Device(LOST.into())),
            None => Ok(()),
        }
    }

    /// The device-lost callback may be the host's. But a lost device reports no errors, so make a
    /// request that a working device refuses.
    fn is_lost(&self) -> bool {
        let scope = self.device.push_error_scope(wgpu::ErrorFilter::Validation);
        let _ = self.device.create_buffer(&wgpu::BufferDescriptor {
            label: Some("a probe that is meant to fail"),
            size: 0,
            usage: wgpu::BufferUsages::empty(),
            mapped_at_creation: false,
        });
        block_on(scope.pop()).is_none()
    }

    /// Runs `work` in error scopes, so that its failures become an error even on the host's device.
    /// A browser answers a scope too late for that, so there they go to the device's handler.
    pub(crate) fn guarded<T>(&self, work: impl FnOnce() -> T) -> Result<T, Error> {
        use wgpu::ErrorFilter::*;
        if IN_A_BROWSER {
            let outcome = work();
            return self.check_failure().map(|()| outcome);
        }
        let scopes =
            [Validation, Internal, OutOfMemory].map(|kind| self.device.push_error_scope(kind));
        let outcome = work();
        let errors: Vec<_> =
            scopes.into_iter().rev().filter_map(|scope| block_on(scope.pop())).collect();
        match errors.first() {
            Some(error @ wgpu::Error::OutOfMemory { .. }) => Err(Error::Device(cause(error))),
            // After a loss, other errors only follow from it.
            Some(error) => self.check_failure().and(Err(Error::Device(cause(error)))),
            None => self.check_failure().map(|()| outcome),
        }
    }

    pub(crate) fn submit<T>(
        &self,
        record: impl FnOnce(&mut wgpu::CommandEncoder) -> T,
    ) -> Result<T, Error> {
        self.guarded(|| {
            let mut encoder = self.device.create_command_encoder(&Default::default());
            let recorded = record(&mut encoder);
            self.queue.submit([encoder.finish()]);
            recorded
        })
    }

    /// Writes the start of a buffer, ahead of the next submission.
    pub(crate) fn write(&self, buffer: &wgpu::Buffer, bytes: &[u8]) -> Result<(), Error> {
        self.guarded(|| self.queue.write_buffer(buffer, 0, bytes))
    }

    /// A buffer that holds `contents`. wgpu's `create_buffer_init` would panic if allocation fails.
    pub(crate) fn filled(
        &self,
        label: &str,
        contents: &[u8],
        usage: wgpu::BufferUsages,
    ) -> wgpu::Buffer {
        let size = (contents.len() as u64).max(1).next_multiple_of(wgpu::COPY_BUFFER_ALIGNMENT);
        let buffer = self.device.create_buffer(&wgpu::BufferDescriptor {
            label: Some(label),
            size,
            usage,
            mapped_at_creation: true,
        });
        let view = buffer.get_mapped_range_mut(..);
        if view.map(|mut view| view.slice(..contents.len()).copy_from_slice(contents)).is_ok() {
            buffer.unmap();
        }
        buffer
    }

    pub(crate) fn staging(&self, size: u64) -> Result<wgpu::Buffer, Error> {
        self.guarded(|| {
            self.device.create_buffer(&wgpu::BufferDescriptor {
                label: Some("download"),
                size,
                usage: wgpu::BufferUsages::MAP_READ | wgpu::BufferUsages::COPY_DST,
                mapped_at_creation: false,
            })
        })
    }
}

fn forced_workarounds() -> Result<Option<bool>, Error> {
    let value = std::env::var_os(WORKAROUNDS_VARIABLE).unwrap_or_default();
    match value.to_string_lossy().to_lowercase().as_str() {
        "" | "auto" => Ok(None),
        "on" => Ok(Some(true)),
        "off" => Ok(Some(false)),
        other => Err(Error::Argument(format!(
            "{WORKAROUNDS_VARIABLE} is `{other}`; it must be `on`, `off` or `auto`"
        ))),
    }
}

fn cause(error: &wgpu::Error) -> String {
    match error {
        wgpu::Error::OutOfMemory { .. } => "it is out of memory".into(),
        other => other.to_string(),
    }
}
