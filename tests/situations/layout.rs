//! The ground of a situation: two open sides, and what lies between them. West is at x < 0.

use crate::random_scenes::dice::Dice;
use glam::{DVec2, dvec2};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Open,
    Door,
    Room,
    Gate,
    BentPassage,
}

pub struct Layout {
    /// Lines of walls.
    pub walls: Vec<Vec<DVec2>>,
    /// Where the way between the sides begins and ends, and its length and clear width.
    pub mouths: [DVec2; 2],
    pub length: f64,
    pub width: f64,
}

pub const WALL_THICKNESS: f64 = 0.2;

impl Layout {
    /// `diameter` is that of the largest body, and `depth` how far the agents reach from a mouth.
    pub fn new(kind: Kind, diameter: f64, depth: f64, dice: &mut Dice) -> Self {
        let width = match kind {
            Kind::Open => depth,
            Kind::Gate => diameter * dice.between(2.5, 6.0),
            _ => diameter * dice.between(1.5, 4.0),
        };
        let middle = match kind {
            Kind::Gate => vec![DVec2::ZERO, dvec2(diameter * dice.between(1.0, 3.0), 0.0)],
            Kind::BentPassage => {
                let leg = |dice: &mut Dice| width + dice.between(1.0, 3.0);
                let bend = dice.between(0.4, 1.57) * dice.pick(&[-1.0, 1.0]);
                let first = dvec2(leg(dice), 0.0);
                let second = first + DVec2::from_angle(bend) * leg(dice);
                vec![DVec2::ZERO, first, second, second + dvec2(leg(dice), 0.0)]
            }
            _ => vec![DVec2::ZERO],
        };
        let side = |sign: f64| {
            let mut line = beside(&middle, sign * 0.5 * (width + WALL_THICKNESS));
            let ends = [middle[0], middle[middle.len() - 1]];
            // The wall is so long that going round it is further than any queue is worth.
            let [west, east] = ends.map(|end| end + dvec2(0.0, sign * (1.5 * depth + width)));
            line.insert(0, west);
            line.extend((middle.len() > 1).then_some(east));
            line
        };
        let mut walls = if kind == Kind::Open { Vec::new() } else { vec![side(1.0), side(-1.0)] };
        if kind == Kind::Room {
            let (left, right, back) = (walls[0][0], walls[1][0], dvec2(-1.1 * depth, 0.0));
            walls.push(vec![left, left + back, right + back, right]);
        }
        let length = middle.windows(2).map(|leg| leg[0].distance(leg[1])).sum();
        Self { walls, mouths: [middle[0], middle[middle.len() - 1]], length, width }
    }
}

/// The line at `distance` to the left of one that begins and ends along +x.
fn beside(line: &[DVec2], distance: f64) -> Vec<DVec2> {
    let legs = line.windows(2).map(|leg| (leg[1] - leg[0]).normalize());
    let ways = Vec::from_iter([DVec2::X].into_iter().chain(legs).chain([DVec2::X]));
    let corner = |(point, ways): (&DVec2, &[DVec2])| {
        point + (ways[0] + ways[1]).perp() * distance / (1.0 + ways[0].dot(ways[1]))
    };
    line.iter().zip(ways.windows(2)).map(corner).collect()
}
