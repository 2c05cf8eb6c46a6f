//! A lit flock that casts shadows. Edit `assets/flock.throng.toml` while it runs.

use bevy::prelude::*;
use bevy_throng::{AgentMesh, Throng, ThrongPlugin};

fn main() {
    App::new().add_plugins((DefaultPlugins, ThrongPlugin)).add_systems(Startup, setup).run();
}

pub(crate) fn setup(
    mut commands: Commands,
    assets: Res<AssetServer>,
    mut meshes: ResMut<Assets<Mesh>>,
    mut materials: ResMut<Assets<StandardMaterial>>,
) {
    let nose_forward = Quat::from_rotation_arc(Vec3::Y, Vec3::NEG_Z);
    let bird = Cone::new(0.2, 0.8).mesh().resolution(6).build().rotated_by(nose_forward);
    commands.spawn((
        Throng::new(assets.load("flock.throng.toml")),
        AgentMesh::new(meshes.add(bird), materials.add(Color::srgb(1.0, 0.35, 0.1))),
    ));
    commands.spawn((
        Mesh3d(meshes.add(Plane3d::new(Vec3::Y, Vec2::splat(200.0)))),
        MeshMaterial3d(materials.add(Color::srgb(0.35, 0.5, 0.6))),
    ));
    commands.spawn((
        DirectionalLight { shadow_maps_enabled: true, ..default() },
        Transform::from_xyz(1.0, 2.0, 0.5).looking_at(Vec3::ZERO, Vec3::Y),
    ));
    let eye = Transform::from_xyz(0.0, 32.0, 42.0).looking_at(Vec3::Y * 3.0, Vec3::Y);
    commands.spawn((Camera3d::default(), eye));
}
