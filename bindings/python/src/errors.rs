//! Throng's errors as the exceptions of `throng_sim._errors`.

use pyo3::{PyErr, exceptions::PyMemoryError};
use throng::Error;

pub mod python {
    pyo3::import_exception!(throng_sim._errors, Error);
    pyo3::import_exception!(throng_sim._errors, ArgumentError);
    pyo3::import_exception!(throng_sim._errors, DeviceError);
    pyo3::import_exception!(throng_sim._errors, NoAdapterError);
    pyo3::import_exception!(throng_sim._errors, SceneError);
    pyo3::import_exception!(throng_sim._errors, SnapshotError);
}

pub fn exception(error: Error) -> PyErr {
    let message = error.to_string();
    match error {
        Error::Scene(error) => python::SceneError::new_err((message, error.line())),
        Error::Argument(_) => python::ArgumentError::new_err(message),
        Error::Snapshot(_) => python::SnapshotError::new_err(message),
        Error::NoAdapter(_) => python::NoAdapterError::new_err(message),
        Error::Device(_) => python::DeviceError::new_err(message),
        Error::Memory(_) => PyMemoryError::new_err(message),
        _ => python::Error::new_err(message),
    }
}
