//! Faults that random scenes found, each cut down to what it needs.

use crate::support::*;

#[test]
fn a_body_far_larger_than_a_wrapping_world_is_refused_without_searching_every_lap() {
    let giant = "world = { size = [10, 10], edges = 'wrap' }
        obstacle = [{ type = 'circle', center = [5, 5], radius = 1 }]
        [[group]]\nname = 'a'\ncount = 1\nradius = 1e5\n";
    refused(giant, &["no room to spawn"]);
    refused(
        &format!("{giant}goal = {{ type = 'disc', center = [1, 1], radius = 1 }}"),
        &["no room for goals"],
    );
    let navigating =
        format!("routes.cell_size = 1\n{giant}steer = [{{ type = 'navigate', target = [1, 1] }}]");
    refused(&navigating, &["no room to spawn"]);
}

#[test]
fn a_pipeline_with_nowhere_to_go_leaves_no_wish_for_a_walker() {
    // The agent has no goal, so only the response time of the seek counts.
    let toml =
        "dt = 0.01\n[[group]]\nname = 'a'\nmotor = { type = 'human' }\nmax_acceleration = 100
        agents = [{ position = [0, 0] }]
        steer = [{ type = 'seek', target = [50, 0], time_to_target = 0.05 },
            { type = 'pipeline', target = 'goal', time_to_target = 1 }]";
    assert_accelerations(toml, &[[2.0 / 0.05, 0.0, 0.0]]);
}
