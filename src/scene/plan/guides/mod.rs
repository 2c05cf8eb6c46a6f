//! Paths and flows as arrays of points and of velocities.

mod field;
mod field_file;
mod noise;
mod polyline;

pub(crate) use field::Field;
pub(crate) use field_file::FileCache;
pub(crate) use polyline::Polyline;

use crate::scene::Scene;
use crate::scene::reading::Fault;
use glam::Vec4;
use std::{collections::BTreeMap, sync::Arc};

#[derive(Clone, Debug, Default)]
pub(crate) struct Guides {
    pub paths: BTreeMap<String, Polyline>,
    pub flows: BTreeMap<String, Field>,
    /// The points of the paths that are followed, once for each direction taken.
    pub path_points: Shelf,
    /// The velocities of the flows that are followed.
    pub flow_vectors: Shelf,
}

/// Arrays that lie end to end in one table on the GPU.
#[derive(Clone, Debug, Default)]
pub(crate) struct Shelf(Vec<Arc<[Vec4]>>);

impl Shelf {
    /// Where the array starts. Equal arrays are kept once.
    fn place(&mut self, array: &Arc<[Vec4]>) -> u32 {
        let index = self.0.iter().position(|known| known == array).unwrap_or_else(|| {
            self.0.push(array.clone());
            self.0.len() - 1
        });
        self.0[..index].iter().map(|earlier| earlier.len() as u32).sum()
    }

    /// Nothing if no behaviour reads this table.
    pub fn joined(&self) -> Option<Vec<Vec4>> {
        (!self.0.is_empty()).then(|| self.0.concat())
    }
}

impl Guides {
    /// The scene's own keys must have been checked.
    pub fn new(scene: &Scene) -> Result<Self, Fault> {
        let mut guides = Self::default();
        for (name, path) in &scene.path {
            let polyline = Polyline::new(path, &scene.world);
            let place = |fault: Fault| fault.at("points").at(name.as_str()).at("path");
            guides.paths.insert(name.clone(), polyline.map_err(place)?);
        }
        for (name, flow) in &scene.flow {
            let place = |fault: Fault| fault.at(name.as_str()).at("flow");
            guides.flows.insert(name.clone(), Field::new(flow, scene).map_err(place)?);
        }
        Ok(guides)
    }

    /// A path for a shader to read. Shaders only go forward, so the way back is a path of its own.
    pub fn use_path(&mut self, name: &str, reverse: bool) -> Result<Polyline, Fault> {
        let forward = named("path", name, &self.paths)?;
        let polyline = if reverse { forward.reversed() } else { forward.clone() };
        Ok(Polyline { first: self.path_points.place(&polyline.points), ..polyline })
    }

    /// A flow for a shader to read.
    pub fn use_flow(&mut self, name: &str) -> Result<Field, Fault> {
        let field = named("flow", name, &self.flows)?.clone();
        Ok(Field { first: self.flow_vectors.place(&field.vectors), ..field })
    }
}

fn named<'a, T>(what: &str, name: &str, all: &'a BTreeMap<String, T>) -> Result<&'a T, Fault> {
    all.get(name).ok_or_else(|| Fault::unknown(what, name, &all.keys().collect::<Vec<_>>()))
}
