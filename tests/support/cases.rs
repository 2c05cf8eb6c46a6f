//! Many small cases as the groups of one scene, so that they share a shader.

use super::{assert_accelerations, scene};
use throng::Scene;

/// A scene with dt 0.1 in which agent 0 is the group `prey`, at (4, 0) and moving at (0, 1), and
/// the group `nobody` is empty. Each `steer` list gets a group of its own, with the given `keys`.
pub fn cases(keys: &str, steers: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let groups = steers.into_iter().enumerate().map(|(index, steer)| {
        format!("[[group]]\nname = 'case {index}'\n{keys}\nsteer = [{}]\n", steer.as_ref())
    });
    format!(
        "dt = 0.1
        [[group]]\nname = 'prey'\nagents = [{{ position = [4, 0], velocity = [0, 1] }}]
        [[group]]\nname = 'nobody'\ncount = 0\n{}",
        groups.collect::<String>()
    )
}

/// An agent at the origin that moves at (1, 0), with a top speed of 5 and an acceleration of 10.
pub const RUNNER: &str = "max_speed = 5\nagents = [{ position = [0, 0], velocity = [1, 0] }]";

/// Checks the first acceleration of a [`RUNNER`] under each `steer` list.
#[track_caller]
pub fn assert_steering(rows: &[(impl AsRef<str>, [f32; 2])]) {
    let toml = cases(RUNNER, rows.iter().map(|(steer, _)| steer));
    let expected = rows.iter().map(|&(_, [x, y])| [x, y, 0.0]);
    assert_accelerations(&toml, &[[0.0; 3]].into_iter().chain(expected).collect::<Vec<_>>());
}

/// The [`cases`] with agents scattered at random, in a wrapping plane and in a volume. Every third
/// case starts at rest, and a few more agents share the prey's spot or have limits of zero.
pub fn scattered(keys: &str, steers: &[&str]) -> [Scene; 2] {
    use throng::scene::{Ball, Spawn};
    [("[12, 12]", "wrap"), ("[12, 12, 12]", "open")].map(|(size, edges)| {
        let crowd = format!("{keys}\ncount = 60\nmax_speed = [1, 5]\nmax_acceleration = [2, 20]");
        let stuck = format!(
            "[[group]]\nname = 'stuck'\n{keys}
            max_speed = 0\nmax_acceleration = 0\nmax_rotation = 0\nmax_angular_acceleration = 0
            agents = [{{ position = [4, 0] }}, {{ position = [1, 1] }}]\nsteer = [{all}]
            [[group]]\nname = 'on the spot'\n{keys}\nagents = [{{ position = [4, 0] }}]\nsteer = [{all}]",
            all = steers.join(", ")
        );
        let world = format!("\n[world]\nsize = {size}\nedges = '{edges}'");
        let mut scene = scene(&(cases(&crowd, steers) + &stuck + &world));
        for (index, group) in scene.group[2..][..steers.len()].iter_mut().enumerate() {
            let mut spawn = Spawn::new(Ball::new([4.0, 2.0], 5.0));
            spawn.speed = [0.0, if index % 3 == 0 { 0.0 } else { 4.0 }].into();
            group.spawn = Some(spawn);
        }
        scene
    })
}
