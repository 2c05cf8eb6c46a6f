//! Scene files as assets.

use bevy::asset::io::{AssetSourceId, Reader};
use bevy::asset::{AssetLoader, LoadContext};
use bevy::prelude::*;
use std::path::PathBuf;
use throng::Scene;

/// A scene as an asset: a loaded `.toml` file, or one that you add to `Assets<ThrongScene>`.
///
/// When it changes, a [`Throng`](crate::Throng) goes on with the new numbers, or restarts if more
/// than numbers have changed.
#[derive(Asset, TypePath, Clone, Debug, Deref, DerefMut)]
pub struct ThrongScene(pub Scene);

#[derive(TypePath)]
struct Loader {
    /// Throng reads a scene's maps and other files from the disk itself.
    assets_folder: PathBuf,
}

pub fn plugin(app: &mut App) {
    let assets = app.get_added_plugins::<AssetPlugin>();
    let folder = assets.first().map_or("assets", |assets| &assets.file_path);
    let assets_folder = bevy::asset::io::file::FileAssetReader::get_base_path().join(folder);
    app.init_asset::<ThrongScene>().register_asset_loader(Loader { assets_folder });
}

impl AssetLoader for Loader {
    type Asset = ThrongScene;
    type Settings = ();
    type Error = BevyError;

    async fn load(
        &self,
        reader: &mut dyn Reader,
        _: &(),
        context: &mut LoadContext<'_>,
    ) -> Result<ThrongScene> {
        let mut bytes = Vec::new();
        reader.read_to_end(&mut bytes).await?;
        let path = self.assets_folder.join(context.path().path());
        let is_on_disk = *context.path().source() == AssetSourceId::Default && path.is_file();
        Ok(ThrongScene(match String::from_utf8(bytes) {
            Ok(text) => Scene::parse_at(text.trim_start_matches('\u{feff}'), path, &[])?,
            // Throng's own reader knows UTF-16, and names the place of a bad byte.
            Err(_) if is_on_disk => Scene::load(path)?,
            Err(error) => return Err(error.into()),
        }))
    }

    fn extensions(&self) -> &[&str] {
        &["throng.toml"]
    }
}
