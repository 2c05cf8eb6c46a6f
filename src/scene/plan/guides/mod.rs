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

const MAX_POINTS_IN_ALL: usize = 2_000_000;
const MAX_NODES_IN_ALL: u64 = 1 << 24;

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
        let (mut points, mut nodes) = (0, 0);
        for (name, path) in &scene.path {
            let place = |fault: Fault| fault.at("points").at(name.as_str()).at("path");
            let polyline = Polyline::new(path, &scene.world).map_err(place)?;
            points += polyline.points.len();
            if points > MAX_POINTS_IN_ALL {
                let cause =
                    format!("a scene's paths have at most {MAX_POINTS_IN_ALL} points in all");
                return Err(place(Fault::new(cause)));
            }
            guides.paths.insert(name.clone(), polyline);
        }
        let place = |name: &str, fault: Fault| fault.at(name).at("flow");
        for (name, flow) in &scene.flow {
            let field = Field::laid_out(flow, scene).map_err(|fault| place(name, fault))?;
            nodes += field.nodes.as_u64vec3().element_product();
            if nodes > MAX_NODES_IN_ALL {
                let cause = format!("a scene's flows have at most {MAX_NODES_IN_ALL} nodes in all");
                return Err(place(name, Fault::new(cause)));
            }
            guides.flows.insert(name.clone(), field);
        }
        for ((name, flow), field) in scene.flow.iter().zip(guides.flows.values_mut()) {
            field.fill(flow, scene).map_err(|fault| place(name, fault))?;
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
