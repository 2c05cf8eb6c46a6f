//! [Throng](throng)'s agents in Bevy, stepped on Bevy's own device and drawn with your mesh.
//!
//! Add [`ThrongPlugin`], then spawn a [`Throng`] with an [`AgentMesh`]:
//!
//! ```no_run
#![doc = include_str!("../examples/flock.rs")]
//! ```
//!
//! A scene's z is up, so its (x, y, z) is Bevy's (x, z, −y), within the transform of the [`Throng`]
//! entity. Every `Vec3` here is in Bevy's world.

mod asset;
mod drawing;
mod frame;
mod messages;
mod placement;
mod readings;
mod running;
mod stepping;
mod ties;

use bevy::{prelude::*, render::RenderApp};

pub use asset::ThrongScene;
pub use drawing::AgentMesh;
pub use messages::{ThrongError, ThrongEvent};
pub use running::Throng;
pub use throng;
pub use ties::{ControlsAgent, FollowsAgent, InThrong, ThrongMarker, ThrongObstacle};

/// Runs every [`Throng`]. Add it after `DefaultPlugins`.
///
/// Steps are taken in `FixedPostUpdate`. Messages and followers are brought up to date in
/// `RunFixedMainLoop`, after the steps and before `Update`.
#[derive(Debug, Default)]
pub struct ThrongPlugin;

impl Plugin for ThrongPlugin {
    fn build(&self, app: &mut App) {
        let after_steps = RunFixedMainLoopSystems::AfterFixedMainLoop;
        app.add_plugins((asset::plugin, drawing::plugin))
            .add_message::<ThrongEvent>()
            .add_message::<ThrongError>()
            .add_systems(FixedPostUpdate, stepping::step)
            .add_systems(
                RunFixedMainLoop,
                (readings::receive, readings::follow).chain().in_set(after_steps),
            )
            .add_systems(Last, stepping::reload);
        match app.get_sub_app_mut(RenderApp) {
            Some(render) => _ = render.add_systems(ExtractSchedule, frame::between_frames),
            None => error!("ThrongPlugin needs Bevy's renderer; without one, use throng's own API"),
        }
    }
}
