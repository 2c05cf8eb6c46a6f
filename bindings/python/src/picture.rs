//! Pictures of a simulation on either back end.

use crate::{errors::python, process};
use numpy::{PyReadonlyArray3, PyUntypedArrayMethods};
use pyo3::prelude::*;
use throng::render::{Camera, Offscreen};
use throng::{CpuSimulation, Error, Simulation};

/// RGB bytes, the top row first. `kept` is the last picture's target, which holds the trails.
pub fn of_gpu(
    simulation: &Simulation,
    size: [u32; 2],
    kept: &mut Option<([u32; 2], Offscreen)>,
) -> Result<Vec<u8>, Error> {
    let offscreen = match kept {
        Some((last_size, offscreen)) if *last_size == size => offscreen,
        _ => {
            let mut offscreen = Offscreen::new(simulation, size)?;
            if let Some((_, last)) = kept.take() {
                offscreen.renderer = last.renderer;
            }
            &mut kept.insert((size, offscreen)).1
        }
    };
    offscreen.camera = Camera::new(simulation.scene(), size);
    Ok(offscreen.picture(simulation)?.chunks(4).flat_map(|pixel| &pixel[..3]).copied().collect())
}

/// Only a GPU draws, so this hands the state over to one.
pub fn of_cpu(simulation: &CpuSimulation, size: [u32; 2]) -> Result<Vec<u8>, Error> {
    let mut copy = Simulation::new(&process::gpu(None)?, simulation.scene())?;
    copy.resume(&simulation.snapshot())?;
    of_gpu(&copy, size, &mut None)
}

#[pyfunction]
pub fn png(rgb: PyReadonlyArray3<u8>) -> PyResult<Vec<u8>> {
    let (mut bytes, pixels) = (Vec::new(), rgb.as_slice()?);
    let mut encoder = ::png::Encoder::new(&mut bytes, rgb.shape()[1] as u32, rgb.shape()[0] as u32);
    encoder.set_color(::png::ColorType::Rgb);
    (encoder.write_header().and_then(|mut writer| writer.write_image_data(pixels)))
        .map_err(|error| python::Error::new_err(error.to_string()))?;
    Ok(bytes)
}
