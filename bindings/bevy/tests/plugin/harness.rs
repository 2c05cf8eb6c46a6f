//! An app that takes one fixed step in each frame, and draws into an image.

use bevy::camera::RenderTarget;
use bevy::prelude::*;
use bevy::render::render_resource::TextureFormat;
use bevy::render::view::screenshot::{Screenshot, ScreenshotCaptured};
use bevy::render::{RenderPlugin, pipelined_rendering::PipelinedRenderingPlugin};
use bevy::{log::LogPlugin, time::TimeUpdateStrategy, window::ExitCondition, winit::WinitPlugin};
use bevy_throng::{Throng, ThrongError, ThrongEvent, ThrongPlugin, ThrongScene, throng::Scene};
use std::time::{Duration, Instant};

pub const SIZE: UVec2 = uvec2(480, 270);
/// Only there to end a test that would hang.
const PATIENCE: Duration = Duration::from_secs(300);

#[derive(Resource, Default)]
pub struct Seen {
    pub events: Vec<ThrongEvent>,
    pub errors: Vec<ThrongError>,
    picture: Option<Image>,
}

#[derive(Deref, DerefMut)]
pub struct Game(App);

impl Game {
    pub fn new(assets: &str, add: impl FnOnce(&mut App)) -> Self {
        let mut app = App::new();
        let plugins = DefaultPlugins
            .set(AssetPlugin {
                file_path: assets.into(),
                watch_for_changes_override: Some(true),
                ..default()
            })
            .set(WindowPlugin {
                primary_window: None,
                exit_condition: ExitCondition::DontExit,
                ..default()
            })
            .set(RenderPlugin { synchronous_pipeline_compilation: true, ..default() })
            .disable::<WinitPlugin>()
            .disable::<PipelinedRenderingPlugin>();
        let shows_log = std::env::var_os("RUST_LOG").is_some();
        app.add_plugins(if shows_log { plugins } else { plugins.disable::<LogPlugin>() })
            .add_plugins(ThrongPlugin)
            .insert_resource(Time::<Fixed>::from_hz(20.0))
            .insert_resource(TimeUpdateStrategy::FixedTimesteps(1))
            .init_resource::<Seen>()
            .add_systems(Last, collect);
        add(&mut app);
        app.finish();
        app.cleanup();
        Self(app)
    }

    /// A game whose only entity runs this scene.
    pub fn of(toml: &str) -> (Self, Entity) {
        let mut game = Self::new("assets", |_| {});
        let throng = game.add_throng(toml);
        (game, throng)
    }

    pub fn add_throng(&mut self, toml: &str) -> Entity {
        let scene = self.world_mut().add_asset(ThrongScene(Scene::parse(toml).unwrap()));
        self.spawn(Throng::new(scene))
    }

    pub fn spawn(&mut self, bundle: impl Bundle) -> Entity {
        self.world_mut().spawn(bundle).id()
    }

    pub fn only<C: Component>(&mut self) -> Entity {
        self.world_mut().query_filtered::<Entity, With<C>>().single(self.world()).unwrap()
    }

    pub fn get<C: Component<Mutability = bevy::ecs::component::Mutable>>(
        &mut self,
        entity: Entity,
    ) -> Mut<'_, C> {
        self.world_mut().get_mut(entity).unwrap()
    }

    pub fn place(&mut self, entity: Entity) -> Vec3 {
        self.get::<Transform>(entity).translation
    }

    pub fn seen(&mut self) -> Mut<'_, Seen> {
        self.world_mut().resource_mut()
    }

    pub fn until(&mut self, mut is_done: impl FnMut(&mut Self) -> bool) {
        let started = Instant::now();
        loop {
            self.frames(1);
            if is_done(self) {
                return;
            }
            assert!(started.elapsed() < PATIENCE, "errors: {:?}", self.seen().errors);
        }
    }

    /// Waits for the GPU after each, as a window's swap chain would.
    pub fn frames(&mut self, frames: u32) {
        for _ in 0..frames {
            self.update();
            let device = self.world().resource::<bevy::render::renderer::RenderDevice>();
            device.poll(bevy::render::render_resource::PollType::wait_indefinitely()).unwrap();
        }
    }

    pub fn run_to_step(&mut self, throng: Entity, step: u64) {
        self.until(|game| game.get::<Throng>(throng).steps_done() >= step);
    }

    /// The sRGB pixels that the only camera sees. `KEEP_PICTURES` names a folder to save them in.
    pub fn picture(&mut self, name: &str) -> Vec<[u8; 3]> {
        let image = Image::new_target_texture(SIZE.x, SIZE.y, TextureFormat::Rgba8UnormSrgb, None);
        let (image, camera) = (self.world_mut().add_asset(image), self.only::<Camera>());
        self.world_mut().entity_mut(camera).insert(RenderTarget::from(image.clone()));
        // Shaders load, and assets reach the GPU, over some frames.
        self.frames(12);
        self.world_mut().spawn(Screenshot::image(image)).observe(
            |shot: On<ScreenshotCaptured>, mut seen: ResMut<Seen>| {
                seen.picture = Some(shot.image.clone());
            },
        );
        self.until(|game| game.seen().picture.is_some());
        self.world_mut().entity_mut(camera).insert(RenderTarget::default());
        let picture = self.seen().picture.take().unwrap().try_into_dynamic().unwrap().to_rgb8();
        if let Ok(folder) = std::env::var("KEEP_PICTURES") {
            picture.save(format!("{folder}/{name}.png")).unwrap();
        }
        picture.pixels().map(|pixel| pixel.0).collect()
    }
}

fn collect(
    mut seen: ResMut<Seen>,
    mut events: MessageReader<ThrongEvent>,
    mut errors: MessageReader<ThrongError>,
) {
    seen.events.extend(events.read());
    seen.errors.extend(errors.read().cloned());
}

/// One agent that walks from (10, 10) towards a marker at one unit a second.
pub const WALKER: &str = r#"
marker.flag = [90, 10]

[[group]]
name = "walker"
agents = [{ position = [10, 10] }]
max_speed = 1
motor = { type = "kinematic" }
steer = [{ type = "seek", target = { marker = "flag" } }]
"#;

#[track_caller]
pub fn assert_near(found: Vec3, expected: Vec3, within: f32) {
    assert!(found.distance(expected) <= within, "{found} is not {expected}");
}
