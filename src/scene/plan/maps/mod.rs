//! The world's map: loaded or generated once, with the obstacles that are built on it.

mod city;

use super::{Cache, Obstacles, Plan};
use crate::formats::Map;
use crate::scene::reading::{Argument, Fault, Rule, Value, Within};
use crate::scene::{GeneratedMap, MapSource, Scene, Vector, World};
use std::sync::Arc;

/// What a world remembers about its map.
#[derive(Clone, Debug, Default)]
pub(crate) struct Mapping {
    /// Whether the scene's text gave a size. In Rust, the default counts as none.
    pub size_is_written: bool,
    map: Cache<String, Arc<Map>>,
    obstacles: Cache<String, Arc<Obstacles>>,
}

impl Mapping {
    pub fn share_work_with(&mut self, other: &Self) {
        (self.map, self.obstacles) = (other.map.clone(), other.obstacles.clone());
    }

    pub fn argument(&self) -> Argument {
        Argument::Absent
    }
}

impl Scene {
    /// The size of the world, which its map may give.
    pub(crate) fn world_size(&self) -> Vector {
        self.map().ok().flatten().map_or(self.world.size, |map| size_of(&map))
    }

    /// Loads the map, and gives the world its size.
    pub(super) fn adopt_map(&mut self) -> Result<Option<Arc<Map>>, Fault> {
        let Some(map) = self.map().within("map")? else { return Ok(None) };
        let (world, size) = (&mut self.world, size_of(&map));
        let is_given = world.mapping.size_is_written || world.size != World::new().size;
        if is_given && world.size != size {
            let [x, y, _] = world.size.0;
            let cause = match world.is_volume() {
                true => "a map is a plane, but `size` makes a volume".to_owned(),
                false => format!("`size` is {x}×{y}, but the map is {}×{}", map.width, map.height),
            };
            return Err(Fault::new(cause).help("leave `size` out; the map gives it").at("size"));
        }
        world.size = size;
        Ok(Some(map))
    }

    fn map(&self) -> Result<Option<Arc<Map>>, Fault> {
        let Some(source) = &self.world.map else { return Ok(None) };
        let folder = &self.origin.0.folder;
        let seed = matches!(source, MapSource::Generated(_)).then_some(self.seed);
        let map = self.world.mapping.map.get(format!("{source:?} {folder:?} {seed:?}"), || {
            source.clone().resolve(Rule::Any, &mut super::Resolver::new(&Scene::new(), &[]))?;
            match source {
                MapSource::File(path) => Map::read(folder.join(path))
                    .map(Arc::new)
                    .map_err(|error| Fault::new(error.to_string())),
                MapSource::Generated(GeneratedMap::City(city)) => Ok(city.build(self.seed).into()),
            }
        });
        map.map(Some)
    }
}

impl Plan {
    /// A map may have millions of walls, so they are kept until something changes that shapes them.
    pub(super) fn build_obstacles(&self) -> Result<Arc<Obstacles>, Fault> {
        let build = || Obstacles::new(self).map(Arc::new);
        let (scene, world) = (&self.scene, &self.scene.world);
        let Some(map) = &self.map else { return build() };
        let radii: Vec<_> = scene.group.iter().map(|group| group.radius).collect();
        let inputs = (Arc::as_ptr(map), &scene.obstacle, world.origin, world.edges, scene.seed);
        world.mapping.obstacles.get(format!("{inputs:?} {radii:?}"), build)
    }
}

fn size_of(map: &Map) -> Vector {
    [map.width as f32, map.height as f32].into()
}
