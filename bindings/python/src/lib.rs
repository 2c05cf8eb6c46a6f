//! `throng_sim._native`. The Python package around it checks arguments and holds the docstrings.

mod arguments;
mod errors;
mod picture;
mod process;
mod records;
mod scene;
mod simulation;
mod snapshot;
mod toml_values;

#[pyo3::pymodule]
mod _native {
    use crate::process;
    use pyo3::prelude::*;
    use std::{ffi::OsString, io::Write};

    #[pymodule_export]
    use crate::toml_values::{toml_document, toml_value};
    #[pymodule_export]
    use crate::{picture::png, scene::Scene, simulation::Simulation, snapshot::Snapshot};

    #[pyfunction]
    fn run_program(py: Python, arguments: Vec<OsString>) -> u8 {
        let status = py.detach(|| throng_program::run(&arguments));
        // Rust flushes at exit only in a program of its own.
        let _ = std::io::stdout().flush();
        status
    }

    /// Whether it passed, the agents compared and skipped, and the report.
    #[pyfunction]
    fn verify(
        py: Python,
        scene: &Scene,
        steps: u64,
        adapter: Option<&str>,
    ) -> PyResult<(bool, u64, u64, String)> {
        let verify = || throng::verify(&process::gpu(adapter)?, &scene.0, steps);
        let verdict = process::without_gil(py, verify)?;
        Ok((verdict.passed(), verdict.compared, verdict.skipped, verdict.report("scene")))
    }
}
