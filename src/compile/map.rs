//! The world's map, which is loaded or generated once.

use super::{binding::check_alone, walkable::bounds_of};
use crate::geometry::city;
use crate::io::Map;
use crate::random::folded_seed;
use crate::scene::reading::{Diagnostic, Within};
use crate::scene::{GeneratedMap, MapSource, Scene, Vector};
use std::sync::Arc;

impl Scene {
    /// The origin and the size of the world, which a map or a walkable area may give.
    pub(crate) fn world_bounds(&self) -> [Vector; 2] {
        let size = self.map().ok().flatten().map_or(self.world.size, |map| size_of(&map));
        self.floor().ok().flatten().map_or([self.world.origin, size], |floor| bounds_of(&floor))
    }

    /// Loads the map, and gives the world its size.
    pub(super) fn adopt_map(&mut self) -> Result<Option<Arc<Map>>, Diagnostic> {
        let Some(map) = self.map().within("map")? else { return Ok(None) };
        self.world.adopt_size(size_of(&map), "map")?;
        Ok(Some(map))
    }

    fn map(&self) -> Result<Option<Arc<Map>>, Diagnostic> {
        let Some(source) = &self.world.map else { return Ok(None) };
        let folder = &self.origin.folder;
        let seed = matches!(source, MapSource::Generated(_)).then_some(self.seed);
        let map = self.world.map_cache.get((source.clone(), folder.clone(), seed), || {
            check_alone(source.clone())?;
            match source {
                MapSource::File(path) => Map::read(folder.join(path))
                    .map(Arc::new)
                    .map_err(|error| Diagnostic::new(error.to_string())),
                MapSource::Generated(GeneratedMap::City(it)) => {
                    Ok(city::generate(it.size.0, it.block, it.street, folded_seed(self.seed))
                        .into())
                }
            }
        });
        map.map(Some)
    }
}

fn size_of(map: &Map) -> Vector {
    [map.width as f32, map.height as f32].into()
}
