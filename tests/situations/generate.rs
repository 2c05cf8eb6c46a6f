//! Makes a situation that can be solved from a seed, and estimates how long it should take.

use super::layout::{Kind, Layout, WALL_THICKNESS};
use crate::random_scenes::dice::Dice;
use glam::{DVec2, dvec2};
use std::f64::consts::{PI, TAU};
use std::fmt::Write;

/// In single file, bodies follow each other at this many diameters. People keep about four.
const HEADWAY: f64 = 3.0;
/// Seconds to get going and to come to rest.
const START_AND_STOP: f64 = 3.0;

pub struct Situation {
    pub toml: String,
    /// In seconds.
    pub estimate: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Goals {
    /// Agents leave as they come near one place.
    Exit,
    /// All are sent to one point, and stay.
    Shared,
    /// Each has a place of its own.
    Own,
}

/// Agents that are alike and go the same way.
struct Party {
    is_eastward: bool,
    count: usize,
    radius: [f64; 2],
    speed: f64,
    motor: &'static str,
}

impl Party {
    fn diameter(&self) -> f64 {
        2.0 * self.radius[1]
    }
}

fn parties(dice: &mut Dice, has_cars: bool, total: usize) -> Vec<Party> {
    let (is_two_way, kinds) = (dice.chance(0.5), dice.count(1, 2));
    let groups = (kinds * (1 + usize::from(is_two_way))).min(total);
    let party = |index: usize| {
        let count = (total + index) / groups;
        let is_large = count <= 12 && dice.chance(0.2);
        let radius = match has_cars {
            true => dice.between(0.8, 1.2),
            false => dice.between(0.2, 0.35) * if is_large { 2.5 } else { 1.0 },
        };
        Party {
            is_eastward: !is_two_way || index.is_multiple_of(2),
            count,
            radius: [radius * dice.pick(&[1.0, 0.7]), radius],
            speed: if has_cars { dice.between(4.0, 8.0) } else { dice.between(1.2, 2.5) },
            motor: match has_cars {
                true => "'car', turning_radius = 4",
                false => dice.pick(&["'point'", "'point'", "'kinematic'", "'human'", "'filter'"]),
            },
        }
    };
    (0..groups).map(party).collect()
}

pub fn situation(seed: u64) -> Situation {
    let dice = &mut Dice(seed);
    let kind = dice.pick(&[Kind::Open, Kind::Door, Kind::Room, Kind::Gate, Kind::BentPassage]);
    let goals = dice.pick(&[Goals::Exit, Goals::Shared, Goals::Own]);
    let has_cars = matches!(kind, Kind::Open | Kind::Gate) && dice.chance(0.25);
    // Each goal of its own costs a route field.
    let most: f64 = if has_cars {
        16.0
    } else if goals == Goals::Own {
        60.0
    } else {
        300.0
    };
    let total = dice.between(2f64.ln(), (most + 1.0).ln()).exp() as usize;
    let parties = parties(dice, has_cars, total);
    let dt = dice.pick(&[1.0 / 60.0, 0.05, 0.1, 0.25]);

    // Each side has a square block of starts, and beyond it the goals of those who come over.
    let diameter = parties.iter().map(Party::diameter).fold(0.0, f64::max);
    let spacing = diameter * if has_cars { 2.5 } else { dice.between(1.4, 2.2) };
    let on_side = |east: bool| parties.iter().filter(move |party| party.is_eastward == east);
    let counts = [true, false].map(|east| on_side(east).map(|party| party.count).sum::<usize>());
    let columns = (counts[0].max(counts[1]) as f64).sqrt().ceil();
    let (block, apron) = (columns * spacing, 4.0 * diameter + 1.0);
    let depth = 2.0 * (apron + block);
    let layout = Layout::new(kind, diameter, depth, dice);
    let angle = dice.between(0.0, TAU);
    let placed =
        |point: DVec2| format!("{:.3?}", DVec2::from_angle(angle).rotate(point).to_array());

    let reach = 1.8 * depth + layout.length + layout.width;
    let mut toml = format!(
        "description = '{kind:?}, {goals:?}'\nseed = {seed}\ndt = {dt}\n\
         world = {{ origin = [{0:.1}, {0:.1}], size = [{1:.1}, {1:.1}] }}\n",
        -reach,
        2.0 * reach
    );
    // A slanted gap must be wider than the body by two cells.
    let cell_size = ((layout.width - diameter) / 2.5).min(0.5 * diameter);
    writeln!(toml, "routes = {{ cell_size = {cell_size:.3} }}").unwrap();
    for wall in &layout.walls {
        let points = Vec::from_iter(wall.iter().copied().map(placed)).join(", ");
        let keys = format!("points = [{points}]\nthickness = {WALL_THICKNESS}");
        writeln!(toml, "[[obstacle]]\ntype = 'wall'\n{keys}").unwrap();
    }

    let (mut longest, mut queueing) = (0.0_f64, 0.0);
    let mut free_places = counts.map(|count| [shuffled(count, dice), shuffled(count, dice)]);
    for (index, party) in parties.iter().enumerate() {
        let (side, way) = if party.is_eastward { (0, 1.0) } else { (1, -1.0) };
        let (entry, exit) = (layout.mouths[side], layout.mouths[1 - side]);
        let in_block = |place: usize| {
            let (row, column) = ((place as f64 / columns).floor(), place as f64 % columns);
            dvec2(way * row, column - 0.5 * (columns - 1.0)) * spacing
        };
        let far_side = exit + dvec2(way * (1.5 * apron + block), 0.0);
        let middle = far_side + dvec2(way * 0.5 * block, 0.0);
        let agent = |_| {
            let [start, goal] = free_places[side].each_mut().map(|free| free.pop().unwrap());
            let jitter = dvec2(dice.between(-0.1, 0.1), dice.between(-0.1, 0.1)) * spacing;
            let start = entry - dvec2(way * apron, 0.0) - in_block(start) + jitter;
            let goal = if goals == Goals::Own { far_side + in_block(goal) } else { middle };
            let length = start.distance(entry) + layout.length + exit.distance(goal);
            longest = longest.max(length / party.speed);
            let facing = (angle + side as f64 * PI + PI) % TAU - PI;
            let (start, goal) = (placed(start), placed(goal));
            format!("  {{ position = {start}, goal = {goal}, orientation = {facing:.3} }},\n")
        };
        let agents: String = (0..party.count).map(agent).collect();
        let exit_radius = 2.0 * diameter;
        let narrowest = if goals == Goals::Exit { 2.0 * exit_radius } else { 0.5 * block };
        let width = if kind == Kind::Open { narrowest } else { layout.width };
        let lanes = (width / party.diameter()).floor().max(1.0);
        queueing += party.count as f64 * HEADWAY * party.diameter() / (party.speed * lanes);

        let Party { radius, speed, motor, .. } = party;
        let behaviour = if kind == Kind::Open { "arrive" } else { "navigate" };
        let ending = match goals {
            Goals::Exit => format!("arrival_radius = {exit_radius:.2}\nremove_on_arrival = true\n"),
            _ => String::new(),
        };
        writeln!(
            toml,
            "[[group]]\nname = 'party {index}'\nradius = {radius:.3?}\nmax_speed = {speed:.2}\n\
             motor = {{ type = {motor} }}\nsteer = [{{ type = '{behaviour}', target = 'goal' }}]\n\
             avoidance = {{ type = 'orca' }}\n{ending}agents = [\n{agents}]"
        )
        .unwrap();
    }
    Situation { toml, estimate: START_AND_STOP + longest + queueing }
}

fn shuffled(count: usize, dice: &mut Dice) -> Vec<usize> {
    let mut order = Vec::from_iter(0..count);
    (1..count).for_each(|last| order.swap(last, dice.count(0, last)));
    order
}
