//! Snapshots to and from bytes.

use crate::process::without_gil;
use pyo3::prelude::*;
use std::path::PathBuf;

#[pyclass(frozen, module = "throng_sim._native")]
pub struct Snapshot(pub throng::Snapshot);

#[pymethods]
impl Snapshot {
    #[staticmethod]
    fn load(py: Python, path: PathBuf) -> PyResult<Self> {
        without_gil(py, || throng::Snapshot::load(path)).map(Self)
    }

    #[staticmethod]
    fn from_bytes(py: Python, bytes: &[u8]) -> PyResult<Self> {
        without_gil(py, || throng::Snapshot::read(bytes)).map(Self)
    }

    fn to_bytes(&self, py: Python) -> PyResult<Vec<u8>> {
        let mut bytes = Vec::new();
        py.detach(|| self.0.write(&mut bytes))?;
        Ok(bytes)
    }
}
