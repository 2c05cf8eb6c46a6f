//! The world's map, which is loaded or generated once.

use super::binding::check_alone;
use crate::geometry::city;
use crate::io::Map;
use crate::random::folded_seed;
use crate::scene::reading::{Diagnostic, Within};
use crate::scene::{GeneratedMap, MapSource, Scene, Vector, World};
use std::sync::Arc;

impl Scene {
    /// The size of the world: that of its map, if it has one.
    pub(crate) fn world_size(&self) -> Vector {
        self.map().ok().flatten().map_or(self.world.size, |map| size_of(&map))
    }

    /// Loads the map, and gives the world its size.
    pub(super) fn adopt_map(&mut self) -> Result<Option<Arc<Map>>, Diagnostic> {
        let Some(map) = self.map().within("map")? else { return Ok(None) };
        let (world, size) = (&mut self.world, size_of(&map));
        let is_given = world.size_is_written || world.size != World::new().size;
        if is_given && world.size != size {
            let [x, y, _] = world.size.0;
            let cause = match world.is_volume() {
                true => "a map is a plane, but `size` makes a volume".to_owned(),
                false => format!("`size` is {x}×{y}, but the map is {}×{}", map.width, map.height),
            };
            return Err(Diagnostic::new(cause)
                .help("leave `size` out; the map gives it")
                .at("size"));
        }
        world.size = size;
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
