//! Finding a device, and turning its failures into errors.

use crate::Error;
use pollster::block_on;
use std::sync::{Arc, OnceLock, mpsc};

/// A wgpu device and its queue. Clones share them.
#[derive(Clone, Debug)]
pub struct Gpu {
    device: wgpu::Device,
    queue: wgpu::Queue,
    /// The first error that the device reported out of turn.
    failure: Arc<OnceLock<String>>,
}

impl Gpu {
    /// Opens the best adapter, or the one that `wanted` picks as [`Gpu::choose`] says. wgpu's
    /// environment variables apply.
    ///
    /// # Errors
    ///
    /// [`Error::NoAdapter`] if there is none, and [`Error::Argument`] if none matches `wanted`.
    pub fn new(wanted: Option<&str>) -> Result<Self, Error> {
        let instance = wgpu::InstanceDescriptor::new_without_display_handle_from_env();
        Self::from_adapter(&Self::choose(Self::adapters(&wgpu::Instance::new(instance)), wanted)?)
    }

    /// Uses the caller's device, and leaves its error handlers alone.
    pub fn from_device(device: wgpu::Device, queue: wgpu::Queue) -> Self {
        Self { device, queue, failure: Arc::default() }
    }

    /// Opens a device with wgpu's default limits, but buffers as large as the adapter allows.
    pub fn from_adapter(adapter: &wgpu::Adapter) -> Result<Self, Error> {
        let most = adapter.limits();
        let (device, queue) = block_on(adapter.request_device(&wgpu::DeviceDescriptor {
            label: Some("throng"),
            required_features: adapter.features() & wgpu::Features::TIMESTAMP_QUERY,
            required_limits: wgpu::Limits {
                max_storage_buffer_binding_size: most.max_storage_buffer_binding_size,
                max_buffer_size: most.max_buffer_size,
                max_texture_dimension_2d: most.max_texture_dimension_2d,
                ..wgpu::Limits::default().or_worse_values_from(&most)
            },
            ..Default::default()
        }))
        .map_err(|error| Error::NoAdapter(format!("{}: {error}", adapter.get_info().name)))?;

        let gpu = Self::from_device(device, queue);
        let failure = gpu.failure.clone();
        gpu.device.on_uncaptured_error(Arc::new(move |error| drop(failure.set(error.to_string()))));
        let failure = gpu.failure.clone();
        gpu.device.set_device_lost_callback(move |reason, message| {
            drop(failure.set(format!("the device was lost ({reason:?}) {message}")));
        });
        Ok(gpu)
    }

    /// The adapters that can run compute shaders, the best first.
    pub fn adapters(instance: &wgpu::Instance) -> Vec<wgpu::Adapter> {
        use wgpu::{DeviceType::*, DownlevelFlags};
        let needed = DownlevelFlags::COMPUTE_SHADERS | DownlevelFlags::INDIRECT_EXECUTION;
        let mut adapters = block_on(instance.enumerate_adapters(wgpu::Backends::all()));
        adapters.retain(|adapter| adapter.get_downlevel_capabilities().flags.contains(needed));
        let saves_power =
            wgpu::PowerPreference::from_env() == Some(wgpu::PowerPreference::LowPower);
        adapters.sort_by_key(|adapter| {
            let info = adapter.get_info();
            let rank = match info.device_type {
                DiscreteGpu => u8::from(saves_power),
                IntegratedGpu => u8::from(!saves_power),
                VirtualGpu | Other => 2,
                Cpu => 3,
            };
            (rank, info.backend == wgpu::Backend::Gl)
        });
        adapters
    }

    /// Picks an adapter by its index, its back end (`vulkan`, `gl`, `metal`, `dx12`) or part of its
    /// name. With none wanted, `WGPU_ADAPTER_NAME` decides, or else the first is taken.
    pub fn choose(
        adapters: Vec<wgpu::Adapter>,
        wanted: Option<&str>,
    ) -> Result<wgpu::Adapter, Error> {
        let from_env = std::env::var("WGPU_ADAPTER_NAME").ok();
        let Some(wanted) = wanted.or(from_env.as_deref()) else {
            let advice = "no adapter can run compute shaders; install a graphics driver \
                          (on Debian, mesa-vulkan-drivers has a software one)";
            return adapters.into_iter().next().ok_or_else(|| Error::NoAdapter(advice.into()));
        };
        let labels = adapters.iter().map(wgpu::Adapter::get_info);
        let labels: Vec<_> =
            labels.map(|info| format!("{} ({})", info.name, info.backend)).collect();
        let index = wanted.parse().ok().filter(|&index| index < adapters.len()).or_else(|| {
            labels.iter().position(|label| label.to_lowercase().contains(&wanted.to_lowercase()))
        });
        let found = if labels.is_empty() { "none".into() } else { labels.join("; ") };
        (index.map(|index| adapters[index].clone())).ok_or_else(|| {
            Error::Argument(format!("no adapter matches `{wanted}`; found: {found}"))
        })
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

    /// Blocks until all submitted work is done, and reports any failure so far.
    pub fn wait(&self) -> Result<(), Error> {
        // Polling a lost device can panic.
        self.health()?;
        let polled = self.device.poll(wgpu::PollType::wait_indefinitely());
        self.health()?;
        polled.map(drop).map_err(|error| Error::Device(error.to_string()))
    }

    fn health(&self) -> Result<(), Error> {
        self.failure.get().map_or(Ok(()), |failure| Err(Error::Device(failure.clone())))
    }

    /// Creates resources, and gets their failures as an error even on someone else's device.
    pub(crate) fn guarded<T>(&self, create: impl FnOnce() -> T) -> Result<T, Error> {
        use wgpu::ErrorFilter::*;
        let scopes =
            [Validation, Internal, OutOfMemory].map(|kind| self.device.push_error_scope(kind));
        let created = create();
        let errors: Vec<_> =
            scopes.into_iter().rev().filter_map(|scope| block_on(scope.pop())).collect();
        errors.first().map_or(Ok(created), |error| Err(Error::Device(error.to_string())))
    }

    pub(crate) fn submit(&self, record: impl FnOnce(&mut wgpu::CommandEncoder)) {
        let mut encoder = self.device.create_command_encoder(&Default::default());
        record(&mut encoder);
        self.queue.submit([encoder.finish()]);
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

    /// Has `copy` fill a buffer of `size` bytes, waits, and returns what it holds.
    pub(crate) fn download<T: bytemuck::Pod>(
        &self,
        size: u64,
        copy: impl FnOnce(&mut wgpu::CommandEncoder, &wgpu::Buffer),
    ) -> Result<Vec<T>, Error> {
        let staging = self.staging(size)?;
        self.submit(|encoder| copy(encoder, &staging));
        let (sender, mapped) = mpsc::channel();
        staging.map_async(wgpu::MapMode::Read, .., move |result| drop(sender.send(result)));
        self.wait()?;
        let failed = |error: &dyn std::error::Error| Error::Device(error.to_string());
        mapped.recv().map_err(|error| failed(&error))?.map_err(|error| failed(&error))?;
        let bytes = staging.get_mapped_range(..).map_err(|error| failed(&error))?;
        Ok(bytemuck::pod_collect_to_vec(&bytes))
    }

    /// `count` items from `offset` bytes into a buffer.
    pub(crate) fn read_part<T: bytemuck::Pod>(
        &self,
        buffer: &wgpu::Buffer,
        offset: u64,
        count: usize,
    ) -> Result<Vec<T>, Error> {
        let size = (count * size_of::<T>()) as u64;
        self.download(size, |encoder, staging| {
            encoder.copy_buffer_to_buffer(buffer, offset, staging, 0, size)
        })
    }

    pub(crate) fn read<T: bytemuck::Pod>(&self, buffer: &wgpu::Buffer) -> Result<Vec<T>, Error> {
        self.download(buffer.size(), |encoder, staging| {
            encoder.copy_buffer_to_buffer(buffer, 0, staging, 0, None);
        })
    }
}
