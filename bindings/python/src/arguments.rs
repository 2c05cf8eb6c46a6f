//! Agents from arrays. `throng_sim._arrays` has given each its type and the same number of rows.

use numpy::{PyReadonlyArray1, PyReadonlyArray2};
use pyo3::prelude::*;
use std::collections::BTreeMap;
use throng::scene::{Start, Vector};

pub type Ids<'py> = PyReadonlyArray1<'py, u32>;
pub type Numbers<'py> = PyReadonlyArray1<'py, f32>;
/// Three columns.
pub type Points<'py> = PyReadonlyArray2<'py, f32>;

pub fn rows<'a>(points: &'a Points) -> PyResult<&'a [[f32; 3]]> {
    Ok(points.as_slice()?.as_chunks().0)
}

#[derive(FromPyObject)]
pub struct Starts<'py> {
    positions: Points<'py>,
    velocities: Points<'py>,
    orientations: Option<Numbers<'py>>,
    goals: Option<Points<'py>>,
    attributes: BTreeMap<String, Numbers<'py>>,
}

impl Starts<'_> {
    pub fn to_vec(&self) -> PyResult<Vec<Start>> {
        let motions = rows(&self.positions)?.iter().zip(rows(&self.velocities)?);
        let mut starts =
            Vec::from_iter(motions.map(|(&at, &velocity)| Start::new(at).velocity(velocity)));
        if let Some(orientations) = &self.orientations {
            for (start, &orientation) in starts.iter_mut().zip(orientations.as_slice()?) {
                start.orientation = Some(orientation);
            }
        }
        if let Some(goals) = &self.goals {
            for (start, &goal) in starts.iter_mut().zip(rows(goals)?) {
                start.goal = Some(Vector(goal));
            }
        }
        for (name, values) in &self.attributes {
            for (start, &value) in starts.iter_mut().zip(values.as_slice()?) {
                start.attributes.insert(name.clone(), value);
            }
        }
        Ok(starts)
    }
}
