//! What is drawn.

use crate::harness::*;
use bevy::camera::ScalingMode;
use bevy::core_pipeline::prepass::{
    DeferredPrepass, DepthPrepass, MotionVectorPrepass, NormalPrepass,
};
use bevy::{light::NotShadowCaster, prelude::*};
use bevy_throng::{AgentMesh, Throng};

fn is_red(&[red, green, blue]: &[u8; 3]) -> bool {
    red > green.max(blue).saturating_add(25)
}

fn is_green(&[red, green, blue]: &[u8; 3]) -> bool {
    is_red(&[green, red, blue])
}

#[test]
fn the_flock_example_is_short_lit_and_moving_and_casts_shadows() {
    assert!(include_str!("../../examples/flock.rs").lines().count() < 40);
    let mut game = Game::new("assets", |app| _ = app.add_systems(Startup, crate::flock::setup));
    game.frames(1);
    let throng = game.only::<Throng>();
    game.run_to_step(throng, 100);
    let picture = game.picture("flock");

    let birds = Vec::from_iter(picture.iter().filter(|pixel| is_red(pixel)).map(|pixel| pixel[0]));
    assert!((2000..picture.len() / 4).contains(&birds.len()), "{} pixels", birds.len());
    let [shaded, sunlit] =
        [0..130, 170..255].map(|reds| birds.iter().filter(|it| reds.contains(*it)).count());
    assert!(shaded > 100 && sunlit > 100, "{shaded} shaded and {sunlit} sunlit");
    let dark_ground = |picture: &[[u8; 3]]| {
        picture.iter().filter(|pixel| pixel[2] > pixel[0] && pixel[2] < 110).count()
    };
    game.world_mut().entity_mut(throng).insert(NotShadowCaster);
    let later = game.picture("flock-without-shadows");
    let (with, without) = (dark_ground(&picture), dark_ground(&later));
    assert!(with > without + 500, "{with} dark pixels with shadows, and {without} without");
    let moved = picture.iter().zip(&later).filter(|(a, b)| is_red(a) && !is_red(b)).count();
    assert!(moved > birds.len() / 3, "{moved} of {} pixels", birds.len());
    assert_eq!(game.seen().errors, []);
}

/// The count and the middle of the pixels of a colour, in the units of the camera below.
fn blob(picture: &[[u8; 3]], is_wanted: fn(&[u8; 3]) -> bool) -> (f32, Vec3) {
    let pixels = (0..).zip(picture).filter(|(_, pixel)| is_wanted(pixel));
    let places = Vec::from_iter(pixels.map(|(at, _)| uvec2(at % SIZE.x, at / SIZE.x).as_vec2()));
    let middle =
        (places.iter().sum::<Vec2>() / places.len() as f32 + 0.5 - SIZE.as_vec2() / 2.0) / 10.0;
    (places.len() as f32 / 100.0, vec3(middle.x, 0.0, middle.y))
}

#[test]
fn groups_are_drawn_with_their_own_meshes_where_the_agents_are() {
    // The crowd is there to put the others into a later batch; the room leaves empty entries.
    let (mut game, throng) = Game::of(
        r#"
        max_agents = 6000
        world = { origin = [-20, -10], size = [40, 20] }
        [[group]]
        name = "crowd"
        count = 5000
        [[group]]
        name = "red"
        agents = [{ position = [-10, 5], orientation = "90deg" }]
        radius = 2
        [[group]]
        name = "green"
        agents = [{ position = [10, -5] }]
        "#,
    );
    game.get::<Transform>(throng).translation.x = 3.0;
    let view = OrthographicProjection {
        scaling_mode: ScalingMode::FixedVertical { viewport_height: 27.0 },
        ..OrthographicProjection::default_3d()
    };
    let above = Transform::from_xyz(0.0, 50.0, 0.0).looking_at(Vec3::ZERO, Vec3::NEG_Z);
    let camera = game.spawn((Camera3d::default(), Projection::from(view), above, Msaa::Off));
    game.spawn((DirectionalLight { illuminance: 3000.0, ..default() }, above));
    // A plank that reaches 2 forward from the agent.
    let plank = Mesh::from(Cuboid::new(1.0, 1.0, 2.0)).translated_by(Vec3::NEG_Z);
    let plank = game.world_mut().add_asset(
        plank.with_inserted_attribute(Mesh::ATTRIBUTE_TANGENT, vec![[1.0_f32, 0.0, 0.0, 1.0]; 24]),
    );
    let [red, green] = [Color::srgb(1.0, 0.0, 0.0), Color::srgb(0.0, 1.0, 0.0)]
        .map(|color| game.world_mut().add_asset::<StandardMaterial>(color));
    let reds =
        game.spawn(AgentMesh::new(plank.clone(), red.clone()).group("red").scaled_by_radius());
    let greens = game.spawn(AgentMesh::new(plank.clone(), green).group("green"));
    game.run_to_step(throng, 1);

    let check = |picture: &[[u8; 3]]| {
        let [(red_area, red_at), (green_area, green_at)] =
            [is_red, is_green].map(|it| blob(picture, it));
        assert!(
            (red_area - 8.0).abs() < 0.5 && (green_area - 2.0).abs() < 0.3,
            "{red_area}, {green_area}"
        );
        assert_near(red_at, vec3(-7.0, 0.0, -7.0), 0.1);
        assert_near(green_at, vec3(14.0, 0.0, 5.0), 0.1);
    };
    check(&game.picture("groups"));
    game.world_mut().entity_mut(camera).insert((DepthPrepass, NormalPrepass, MotionVectorPrepass));
    check(&game.picture("groups-with-prepasses"));
    game.world_mut().entity_mut(camera).remove::<NormalPrepass>().insert(DeferredPrepass);
    let mut materials = game.world_mut().resource_mut::<Assets<StandardMaterial>>();
    materials.get_mut(&red).unwrap().opaque_render_method =
        bevy::material::OpaqueRendererMethod::Deferred;
    check(&game.picture("groups-deferred"));

    let mut materials = game.world_mut().resource_mut::<Assets<StandardMaterial>>();
    materials.get_mut(&red).unwrap().base_color = Color::srgb(0.0, 1.0, 0.0);
    *game.get::<Visibility>(greens) = Visibility::Hidden;
    assert_near(blob(&game.picture("groups-recoloured"), is_green).1, vec3(-7.0, 0.0, -7.0), 0.1);
    game.world_mut().despawn(reds);
    assert_eq!(blob(&game.picture("groups-gone"), is_green).0, 0.0);

    assert_eq!(game.seen().errors, []);
    game.spawn(AgentMesh::new(plank, red).group("blue"));
    game.frames(5);
    let messages = Vec::from_iter(game.seen().errors.drain(..).map(|error| error.message));
    assert_eq!(messages, ["there is no group `blue`; the scene has `crowd`, `red`, `green`"]);
}
