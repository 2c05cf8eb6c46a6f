//! Limits given as a range.

use crate::support::*;

#[test]
fn each_agent_draws_its_limits_evenly_and_keeps_them() {
    let toml = "dt = 0.1\n[[group]]\nname = 'a'\ncount = 2000\nmax_speed = [2, 4]\nmax_force = 6\nmass = [1, 3]
        steer = [{ type = 'seek', target = [1e6, 0] }]";
    let mut sides = Vec::new();
    for mut run in both(toml) {
        let mut speeds =
            |steps| Vec::from_iter(run.step(steps).iter().map(|a| velocity(a).length()));
        let (first, top, later) = (speeds(1), speeds(40), speeds(40));
        assert!(first.iter().all(|speed| (0.1999..=0.6001).contains(speed)));
        assert!(top.iter().all(|speed| (1.999..=4.001).contains(speed)));
        assert!(top.iter().zip(&later).all(|(a, b)| (a - b).abs() < 1e-4));
        // Speed and mass are drawn apart, so a quarter of the agents are both slow and heavy.
        let slow_and_heavy =
            first.iter().zip(&top).filter(|&(&first, &top)| first < 0.3 && top < 3.0);
        assert!((440..560).contains(&slow_and_heavy.count()));
        sides.push(top);
    }
    assert!(sides[0].iter().zip(&sides[1]).all(|(a, b)| (a - b).abs() < 1e-4));
    refused(&toml.replace("[2, 4]", "[4, 2]"), &["smaller number", "max_speed"]);
}
