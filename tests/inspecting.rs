//! Inspections against worked values, picking, and pictures of the two overlays.

use crate::support::*;
use throng::inspect::{Contribution, Inspection, Wish};
use throng::render::{Camera, Offscreen};
use throng::{CpuSimulation, Scene, Simulation};

/// An agent at rest at (50, 50) that can accelerate by 10, and whatever `rest` adds.
fn lone(steer: &str, rest: &str) -> String {
    format!(
        "world.size = [100, 100]\n[[group]]\nname = 'a'\nmax_speed = 5\nmax_acceleration = 10\n\
         radius = 0.5\nagents = [{{ position = [50, 50] }}]\nsteer = [{steer}]\n{rest}"
    )
}

/// Asks for all of the agent's acceleration toward a point.
fn pull(x: i32, y: i32, weight: f32) -> String {
    format!("{{ type = 'seek', model = 'acceleration', target = [{x}, {y}], weight = {weight} }}")
}

fn inspected(toml: &str) -> Inspection {
    CpuSimulation::new(&scene(toml)).unwrap().inspect(0).unwrap()
}

#[track_caller]
fn assert_shares(found: &[Contribution], expected: &[[f32; 2]]) {
    assert_eq!(found.len(), expected.len());
    for (found, &[x, y]) in found.iter().zip(expected) {
        assert_near(found.share.linear.into(), [x, y, 0.0], 1e-4);
    }
}

fn winners(of: &Contribution) -> Vec<bool> {
    of.children.iter().map(|child| child.won).collect()
}

#[test]
fn shares_are_what_is_left_after_weights_and_the_limit() {
    // (30, 0) + (0, 40) is 50 long, so a fifth of each is left.
    let toml = lone(&format!("{}, {}", pull(90, 50, 3.0), pull(50, 90, 4.0)), "");
    let mut simulation = Simulation::new(gpu(), &scene(&toml)).unwrap();
    let found = simulation.inspect(0).unwrap().unwrap();
    assert_eq!(found, inspected(&toml));
    assert_shares(&found.behaviours, &[[6.0, 0.0], [0.0, 8.0]]);
    assert_near(found.wish.linear.into(), [6.0, 8.0, 0.0], 1e-4);
    let first = &found.behaviours[0];
    assert_eq!((first.name.as_str(), first.weight, first.won), ("seek", 3.0, false));
    assert_near(first.asked.unwrap().linear.into(), [10.0, 0.0, 0.0], 1e-4);
    assert_eq!(found.targets, [[90.0, 50.0, 0.0], [50.0, 90.0, 0.0]]);
    assert_eq!((found.limit, found.radius), (10.0, 0.5));

    assert_eq!(simulation.inspect(1).unwrap(), None);
    simulation.step(1).unwrap();
    assert_near(velocity(&simulation.agents().unwrap()[0]), found.next.velocity, 1e-5);
}

#[test]
fn pulls_that_cancel_keep_their_shares() {
    let both = format!("{}, {}", pull(90, 50, 1.0), pull(10, 50, 1.0));
    let found = inspected(&lone(&format!("{{ type = 'blend', weight = 0.5, of = [{both}] }}"), ""));
    assert_shares(&found.behaviours[0].children, &[[5.0, 0.0], [-5.0, 0.0]]);
}

#[test]
fn each_combinator_names_its_winner_or_divides_the_wish() {
    let of = [pull(10, 50, 0.0005), pull(90, 50, 0.6), pull(50, 90, 0.8)].join(", ");
    let combined = |kind| {
        inspected(&lone(&format!("{{ type = '{kind}', of = [{of}] }}"), "")).behaviours.remove(0)
    };

    let priority = combined("priority");
    assert_eq!(winners(&priority), [false, true, false]);
    assert_shares(&priority.children, &[[0.0, 0.0], [6.0, 0.0], [0.0, 0.0]]);
    assert!(priority.children[0].asked.is_some() && priority.children[2].asked.is_none());

    let strongest = combined("strongest");
    assert_eq!(winners(&strongest), [false, false, true]);
    assert_shares(&strongest.children, &[[0.0, 0.0], [0.0, 0.0], [0.0, 8.0]]);

    assert_eq!(winners(&combined("round_robin")), [true, false, false]);
    let budget = combined("budget");
    assert_eq!(winners(&budget), [false; 3]);
    assert_shares(&budget.children, &[[-0.005, 0.0], [6.0, 0.0], [0.0, 3.995]]);
}

#[test]
fn the_state_that_steers_the_next_step_wins() {
    let leave = "transitions = [{ type = 'after', seconds = 0.05, to = 'north' }]";
    let (east, north) = (pull(90, 50, 1.0), pull(50, 90, 0.0));
    let states = format!(
        "{{ type = 'states', of = [{{ name = 'east', steer = [{east}], {leave} }}, \
         {{ name = 'north', steer = [{north}] }}] }}"
    );
    let mut simulation = Simulation::new(gpu(), &scene(&lone(&states, ""))).unwrap();
    simulation.step(2).unwrap();
    let before = simulation.inspect(0).unwrap().unwrap().behaviours.remove(0);
    assert_eq!(winners(&before), [true, false]);
    assert_eq!(before.children[1].name, "north");
    assert_shares(&before.children[0].children, &[[10.0, 0.0]]);
    assert_eq!(before.children[1].children[0].asked, None);

    simulation.step(1).unwrap();
    assert_eq!(winners(&simulation.inspect(0).unwrap().unwrap().behaviours[0]), [false, true]);
}

#[test]
fn neighbours_are_those_in_view_and_lie_across_the_seam() {
    let places = ["[99, 50]", "[2, 50]", "[99.5, 50]", "[98, 50]", "[10, 50]"];
    let agents = places.map(|at| format!("{{ position = {at}, velocity = [1, 0] }}")).join(", ");
    let found = inspected(&format!(
        "world = {{ size = [100, 100], edges = 'wrap' }}\n[[group]]\nname = 'a'\nagents = [{agents}]\n\
         steer = [{{ type = 'cohesion', radius = 4, field_of_view = '180deg' }}]"
    ));
    let seen = Vec::from_iter(found.neighbours.iter().map(|it| (it.id, it.position[0])));
    assert_eq!((seen, found.sight), (vec![(2, 99.5), (1, 102.0)], 4.0));
}

const WALL: &str = "[[obstacle]]\ntype = 'box'\nmin = [52, 20]\nmax = [54, 60]\n";

#[test]
fn probes_say_where_they_hit() {
    let steer = "{ type = 'avoid_obstacles', probe = 'whiskers', look_ahead = 0.5, margin = 0 }";
    let found = inspected(&lone(steer, WALL).replace("[50, 50]", "[50, 50], velocity = [4, 0]"));
    let [middle, left, right] = found.probes[..] else { panic!("{:?}", found.probes) };
    assert_near(middle.end.into(), [52.5, 50.0, 0.0], 1e-4);
    assert_near(middle.hit.unwrap().point.into(), [52.0, 50.0, 0.0], 0.01);
    assert_near(middle.hit.unwrap().normal.into(), [-1.0, 0.0, 0.0], 1e-4);
    assert!(left.end[1] > 50.0 && right.end[1] < 50.0 && left.hit.or(right.hit).is_none());
}

#[test]
fn the_way_ahead_follows_the_path_or_the_route() {
    let steer = "{ type = 'follow_path', path = 'p', mode = 'chase', look_ahead = 3 }";
    let found = inspected(&lone(steer, "[path.p]\npoints = [[40, 50], [60, 50], [60, 70]]"));
    assert_near(found.waypoint.unwrap().into(), [53.0, 50.0, 0.0], 1e-4);
    assert_eq!(found.path, [[60.0, 50.0, 0.0], [60.0, 70.0, 0.0]]);

    let found = inspected(&lone("{ type = 'navigate', target = [60, 50] }", WALL));
    assert!(found.waypoint.unwrap()[1] > 57.0, "it goes round the near end of the wall");
    assert_near((*found.path.last().unwrap()).into(), [60.0, 50.0, 0.0], 0.5);
    assert_eq!(found.route_field, Some(0));
}

#[test]
fn a_member_has_its_slot_and_an_anchor_cannot_be_inspected() {
    let formation = "[[formation]]\nname = 'f'\nmembers = 'a'\nposition = [60, 40]\n\
                     pattern = { type = 'grid', columns = 1 }";
    let simulation = CpuSimulation::new(&scene(&lone("", formation))).unwrap();
    assert_near(simulation.inspect(0).unwrap().slot.unwrap().into(), [60.0, 40.0, 0.0], 1e-4);
    assert_eq!(simulation.inspect(1), None);
}

#[track_caller]
fn assert_adds_up(whole: Wish, parts: &[Contribution]) {
    let linear = parts.iter().map(|part| Vec3::from(part.share.linear)).sum();
    assert_near(linear, whole.linear, 1e-3);
    let angular: f32 = parts.iter().map(|part| part.share.angular).sum();
    assert!((angular - whole.angular).abs() < 1e-3, "{angular} for {whole:?}");
    for part in parts.iter().filter(|part| part.children.iter().any(|it| it.asked.is_some())) {
        assert_adds_up(part.share, &part.children);
    }
}

#[test]
fn with_every_behaviour_shares_add_up_and_the_next_step_is_predicted() {
    let mut simulation =
        CpuSimulation::new(&scene(include_str!("scenes/everything.toml"))).unwrap();
    simulation.step(20);
    let mut agents = simulation.agents();
    agents.dedup_by_key(|agent| (agent.group, agent.id / 8));
    let found = Vec::from_iter(agents.iter().map(|agent| simulation.inspect(agent.id).unwrap()));
    simulation.step(1);
    let after = simulation.agents();
    for found in found {
        assert_adds_up(found.wish, &found.behaviours);
        let moved = after.iter().find(|agent| agent.id == found.agent.id);
        assert!(moved.is_none_or(|moved| *moved == found.next), "{moved:?} {:?}", found.next);
    }
}

const SIZE: [u32; 2] = [200, 200];

#[test]
fn a_click_picks_the_nearest_agent_and_in_a_volume_the_one_in_front() {
    let pick = |world: &str, places: &[&str], pixels: &[[f32; 2]]| {
        let agents = Vec::from_iter(places.iter().map(|at| format!("{{ position = {at} }}")));
        let scene = scene(&format!(
            "world.size = {world}\nview = {{ zoom = 1.04, azimuth = 0, elevation = 0 }}\n\
             [[group]]\nname = 'a'\nradius = 2\nagents = [{}]",
            agents.join(", ")
        ));
        let (simulation, camera) =
            (Simulation::new(gpu(), &scene).unwrap(), Camera::new(&scene, SIZE));
        Vec::from_iter(pixels.iter().map(|&at| camera.pick(&simulation, at, SIZE, 5.0).unwrap()))
    };
    // A unit is two pixels, so a body and the reach make nine.
    let pixels = [[44.0, 40.0], [46.0, 40.0], [58.0, 40.0], [60.0, 40.0]];
    assert_eq!(
        pick("[100, 100]", &["[20, 80]", "[25, 80]"], &pixels),
        [Some(0), Some(1), Some(1), None]
    );
    let in_line = ["[20, 50, 50]", "[80, 50.5, 50]", "[900, 50, 50]"];
    assert_eq!(pick("[100, 100, 100]", &in_line, &[[100.0; 2], [150.0; 2]]), [Some(1), None]);
}

fn picture(offscreen: &mut Offscreen, simulation: &Simulation) -> Picture {
    Picture::from_bytes(SIZE, &offscreen.picture(simulation).unwrap())
}

#[test]
fn the_density_overlay_colours_each_square_by_its_count() {
    // Squares are 20 pixels wide. One holds an agent, one 8 and one 64.
    let pile = |at: &str, count| vec![format!("{{ position = {at} }}"); count].join(", ");
    let agents = [pile("[11, 11]", 1), pile("[31, 11]", 8), pile("[51, 81]", 64)].join(", ");
    let scene = scene(&format!(
        "world = {{ size = [100, 100], edges = 'wrap' }}\nview = {{ zoom = 1.04, density = true }}\n\
         [[group]]\nname = 'a'\nagents = [{agents}]\nsteer = [{{ type = 'cohesion', radius = 9.9 }}]"
    ));
    let mut simulation = Simulation::new(gpu(), &scene).unwrap();
    let mut offscreen = Offscreen::new(&simulation, SIZE).unwrap();
    simulation.step(1).unwrap();
    let on = picture(&mut offscreen, &simulation);
    offscreen.renderer.set_density(&simulation, false).unwrap();
    let off = picture(&mut offscreen, &simulation);

    let (one, eight, many) = (on.at(35, 165), on.at(75, 165), on.at(115, 25));
    assert!(one[2] > 60 && one[0] < 35, "{one:?}");
    assert!((95..115).contains(&eight[0]) && many[0] > 180, "{eight:?} {many:?}");
    assert_eq!(on.at(103, 23), many);
    assert_eq!([on.at(125, 25), off.at(115, 25)], [off.at(125, 25); 2]);
    assert!(on.at(140, 90) != off.at(140, 90), "empty squares have borders");
}

fn walled(target: &str) -> Scene {
    let mut scene = scene(
        &lone(&format!("{{ type = 'navigate', target = {target} }}"), "")
            .replace(
                "world.size = [100, 100]",
                "world = { size = [100, 100], edges = 'bounce' }\n\
            view = { zoom = 1.04, route_field = true }\nroutes.cell_size = 1\n\
            obstacle = [{ type = 'box', min = [30, -1], max = [32, 80] }]",
            )
            .replace("[50, 50]", "[95, 5]"),
    );
    scene.marker.insert("bait".into(), [20.0, 10.0].into());
    scene
}

#[test]
fn the_route_overlay_shows_the_length_of_the_way_round_a_wall() {
    let simulation = Simulation::new(gpu(), &walled("[20, 10]")).unwrap();
    let mut offscreen = Offscreen::new(&simulation, SIZE).unwrap();
    let on = picture(&mut offscreen, &simulation);
    // The lengths are 4.5, 44.5 and, just behind the wall, 148, of at most 183.
    // The colour ramp gives them these greens.
    let [near, further, behind] = [(40, 171), (40, 91), (72, 180)].map(|(x, y)| on.at(x, y)[1]);
    assert!(
        near.abs_diff(110) + further.abs_diff(95) + behind.abs_diff(48) < 5,
        "{near} {further} {behind}"
    );
    // Straight up from the goal a contour crosses every 8 units, which are 16 pixels.
    let is_line = |y: &u32| on.at(40, *y)[2] > on.at(40, y + 3)[2] + 15;
    let lines = Vec::from_iter((90..172).filter(is_line).map(|y| y.div_ceil(2) * 2));
    assert_eq!(lines, [100, 100, 116, 116, 132, 132, 148, 148, 164, 164]);

    offscreen.renderer.set_route_field(&simulation, Some(1)).unwrap();
    assert_eq!(offscreen.renderer.route_field(), None);
    assert!(picture(&mut offscreen, &simulation).at(40, 171)[1] < 30);
}

#[test]
fn the_route_overlay_appears_once_a_moving_goal_has_its_field() {
    let mut simulation = Simulation::new(gpu(), &walled("{ marker = 'bait' }")).unwrap();
    let mut offscreen = Offscreen::new(&simulation, SIZE).unwrap();
    assert!(picture(&mut offscreen, &simulation).at(40, 171)[1] < 30);
    for _ in 0..2 {
        simulation.step(10).unwrap();
        assert!(picture(&mut offscreen, &simulation).at(40, 171)[1] > 105);
    }
}
