//! Click on the ground, and the units go there round the wall. A lamp follows the first of them.

use bevy::prelude::*;
use bevy_throng::{AgentMesh, FollowsAgent, Throng, ThrongEvent};
use bevy_throng::{ThrongMarker, ThrongObstacle, ThrongPlugin};

fn main() {
    App::new().add_plugins((DefaultPlugins, ThrongPlugin, game)).run();
}

pub(crate) fn game(app: &mut App) {
    app.add_systems(Startup, setup).add_systems(Update, (move_flag, log_events));
}

fn setup(
    mut commands: Commands,
    assets: Res<AssetServer>,
    mut meshes: ResMut<Assets<Mesh>>,
    mut materials: ResMut<Assets<StandardMaterial>>,
) {
    let unit = Mesh::from(Cuboid::new(0.45, 1.0, 0.3)).translated_by(Vec3::Y * 0.5);
    commands.spawn((
        Throng::new(assets.load("units.throng.toml")),
        AgentMesh::new(meshes.add(unit), materials.add(Color::srgb(0.2, 0.4, 1.0))),
    ));

    let mut shape =
        |mesh: Mesh, color: Color| (Mesh3d(meshes.add(mesh)), MeshMaterial3d(materials.add(color)));
    commands
        .spawn(shape(Plane3d::new(Vec3::Y, vec2(20.0, 15.0)).into(), Color::srgb(0.3, 0.4, 0.3)));
    commands.spawn((
        ThrongMarker("flag".into()),
        Transform::from_xyz(12.0, 0.0, 0.0),
        shape(Cylinder::new(0.15, 6.0).into(), Color::srgb(1.0, 0.1, 0.1)),
    ));
    let wall = vec3(1.0, 3.0, 14.0);
    commands.spawn((
        ThrongObstacle::Box(wall),
        Transform::from_rotation(Quat::from_rotation_y(0.3)),
        shape(Cuboid::from_size(wall).into(), Color::WHITE),
    ));
    let lamp = PointLight { color: Color::srgb(1.0, 0.8, 0.3), intensity: 4e5, ..default() };
    commands.spawn((
        FollowsAgent(0),
        Visibility::default(),
        children![(lamp, Transform::from_xyz(0.0, 2.0, 0.0))],
    ));

    commands.spawn((
        DirectionalLight { illuminance: 2000.0, shadow_maps_enabled: true, ..default() },
        Transform::from_xyz(1.0, 2.0, 1.0).looking_at(Vec3::ZERO, Vec3::Y),
    ));
    let eye = Transform::from_xyz(0.0, 32.0, 26.0).looking_at(Vec3::ZERO, Vec3::Y);
    commands.spawn((Camera3d::default(), eye));
}

fn move_flag(
    buttons: Res<ButtonInput<MouseButton>>,
    window: Single<&Window>,
    camera: Single<(&Camera, &GlobalTransform)>,
    mut flag: Single<&mut Transform, With<ThrongMarker>>,
) {
    if buttons.just_pressed(MouseButton::Left)
        && let Some(pointer) = window.cursor_position()
        && let Ok(ray) = camera.0.viewport_to_world(camera.1, pointer)
        && let Some(place) = ray.plane_intersection_point(Vec3::ZERO, InfinitePlane3d::default())
    {
        flag.translation = place.clamp(vec3(-19.0, 0.0, -14.0), vec3(19.0, 0.0, 14.0));
    }
}

fn log_events(mut events: MessageReader<ThrongEvent>) {
    for event in events.read() {
        info!("unit {}: {} at {:.1}", event.id, event.kind.name(), event.position);
    }
}
