//! Keeps the driver's compiled pipelines in a file from one run to the next, where wgpu can: on
//! Vulkan. The file is the cache's CRC-32 and then its data. Any trouble with it only costs time.

use etcetera::BaseStrategy;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use throng::{Gpu, wgpu};

const FOLDER_VARIABLE: &str = "THRONG_CACHE";
/// A cache only grows, so one that has passed this size starts again.
const MAX_BYTES: u64 = 64 << 20;

struct Opened {
    cache: wgpu::PipelineCache,
    file: PathBuf,
    loaded: Option<Vec<u8>>,
}

static OPENED: Mutex<Vec<Opened>> = Mutex::new(Vec::new());

/// Gives the device its cache, which [`save`] writes back.
pub fn attach(gpu: Gpu) -> Gpu {
    let has_cache = gpu.device().features().contains(wgpu::Features::PIPELINE_CACHE);
    let key = wgpu::util::pipeline_cache_key(&gpu.device().adapter_info()).filter(|_| has_cache);
    let Some((folder, key)) = folder(&gpu).zip(key) else { return gpu };
    let file = folder.join(key);
    let loaded = read(&file);
    let descriptor =
        wgpu::PipelineCacheDescriptor { label: None, data: loaded.as_deref(), fallback: true };
    #[expect(unsafe_code, reason = "wgpu has no safe way to load a cache")]
    // SAFETY: the data is what `get_data` gave for an adapter with this key, as its checksum shows.
    let cache = unsafe { gpu.device().create_pipeline_cache(&descriptor) };
    let opened = Opened { cache: cache.clone(), file, loaded };
    OPENED.lock().unwrap_or_else(PoisonError::into_inner).push(opened);
    gpu.with_pipeline_cache(cache)
}

/// Writes each cache that has changed.
pub fn save() {
    for Opened { cache, file, loaded } in
        OPENED.lock().unwrap_or_else(PoisonError::into_inner).drain(..)
    {
        if let Some(data) = cache.get_data().filter(|data| Some(data) != loaded.as_ref()) {
            write(&file, &data);
        }
    }
}

/// A software driver puts nothing into its cache, so it gets one only on request.
fn folder(gpu: &Gpu) -> Option<PathBuf> {
    match std::env::var_os(FOLDER_VARIABLE).filter(|folder| !folder.is_empty()) {
        Some(folder) => (folder != "off").then(|| folder.into()),
        None if gpu.is_software() => None,
        None => Some(etcetera::choose_base_strategy().ok()?.cache_dir().join("throng")),
    }
}

fn read(file: &Path) -> Option<Vec<u8>> {
    file.metadata().ok().filter(|it| it.is_file() && it.len() <= MAX_BYTES)?;
    let bytes = std::fs::read(file).ok()?;
    let (checksum, data) = bytes.split_first_chunk()?;
    (crc32fast::hash(data) == u32::from_le_bytes(*checksum)).then(|| data.to_vec())
}

/// Replaces the file in one move, since another run may be reading it.
fn write(file: &Path, data: &[u8]) -> Option<()> {
    let folder = file.parent()?;
    std::fs::create_dir_all(folder).ok()?;
    let mut draft = tempfile::NamedTempFile::new_in(folder).ok()?;
    draft.write_all(&[&crc32fast::hash(data).to_le_bytes(), data].concat()).ok()?;
    draft.persist(file).ok().map(drop)
}
