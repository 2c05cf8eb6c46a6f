//! A scene that never changes; each edit makes another.

use crate::{arguments::Starts, errors::exception, process::without_gil};
use pyo3::prelude::*;
use std::path::PathBuf;
use throng::Error;

#[pyclass(frozen, eq, module = "throng_sim._native")]
#[derive(PartialEq)]
pub struct Scene(pub throng::Scene);

impl Scene {
    fn made_by(
        py: Python,
        make: impl FnOnce() -> Result<throng::Scene, Error> + Send,
    ) -> PyResult<Self> {
        without_gil(py, || {
            let mut scene = make()?;
            scene.add_bundled_twins();
            Ok(Self(scene))
        })
    }
}

#[pymethods]
impl Scene {
    #[staticmethod]
    fn load(py: Python, path: PathBuf) -> PyResult<Self> {
        Self::made_by(py, || throng::Scene::load(path))
    }

    #[staticmethod]
    fn bundled(py: Python, name: &str) -> PyResult<Self> {
        Self::made_by(py, || throng::Scene::bundled(name))
    }

    #[staticmethod]
    fn parse_at(py: Python, text: &str, path: PathBuf) -> PyResult<Self> {
        Self::made_by(py, || throng::Scene::parse_at(text, path, &[]))
    }

    #[staticmethod]
    fn bundled_names() -> Vec<&'static str> {
        throng::Scene::bundled_names()
    }

    fn with_setting(&self, py: Python, setting: &str) -> PyResult<Self> {
        let mut scene = self.0.clone();
        Self::made_by(py, || scene.set(setting).map(|_| scene))
    }

    fn with_agents(&self, py: Python, group: &str, starts: Starts) -> PyResult<Self> {
        let mut scene = self.0.clone();
        let Some(group) = scene.group.iter_mut().find(|known| known.name == group) else {
            let known = self.groups().join("`, `");
            let cause = format!("there is no group `{group}`; the scene has `{known}`");
            return Err(exception(Error::Argument(cause)));
        };
        (group.count, group.spawn, group.agents) = (None, None, Some(starts.to_vec()?));
        Self::made_by(py, || scene.check().map(|_| scene))
    }

    fn scaled(&self, py: Python, agents: u32) -> PyResult<Self> {
        Self::made_by(py, || self.0.scaled(agents))
    }

    fn check(&self, py: Python) -> PyResult<u32> {
        without_gil(py, || self.0.check())
    }

    fn notices(&self, py: Python) -> PyResult<Vec<String>> {
        without_gil(py, || self.0.notices())
    }

    fn to_toml(&self) -> String {
        self.0.to_toml()
    }

    fn groups(&self) -> Vec<&str> {
        self.0.group.iter().map(|group| group.name.as_str()).collect()
    }

    /// As text, since 0.05 would become 0.05000000074505806 if widened to an `f64`.
    fn dt(&self) -> String {
        self.0.dt.to_string()
    }
}
