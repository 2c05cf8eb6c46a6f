//! What behaviours ask of the routes.

use crate::scene::plan::{Resolver, Slot};
use crate::scene::reading::{Argument, Fault};
use crate::scene::{Aim, Target, Vector};
use glam::Vec3;

const MAX_EXITS: usize = 1024;

#[derive(Clone, Debug)]
pub(crate) struct Request {
    pub group: usize,
    pub ends: Ends,
    /// The first of the two slots in which an agent keeps its way.
    pub slot: Slot,
}

#[derive(Clone, Debug)]
pub(crate) enum Ends {
    Point(Vec3),
    Exits(Vec<Vec3>),
    /// Each agent's own.
    Goals,
    Moving(Moving),
}

/// A goal that moves, by the index that its target has.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Moving {
    Marker(u32),
    Agent(u32),
    Center(u32),
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum RouteKind {
    #[default]
    Fixed,
    Goal,
    Moving,
}

/// A behaviour's handle on its request.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Route {
    pub request: u32,
    pub kind: RouteKind,
}

impl Route {
    pub fn argument(&self) -> Argument {
        let (file, function) = match self.kind {
            RouteKind::Fixed => ("routes/route", "fixed_route"),
            RouteKind::Goal => ("routes/route", "goal_route"),
            RouteKind::Moving => ("routes/moving", "moving_route"),
        };
        Argument::Lookup { file, function, arguments: vec![Argument::Whole(self.request)] }
    }
}

impl Resolver {
    /// All that `next_waypoint` needs, for the resolved keys `target` and `exits`.
    pub fn request_route(
        &mut self,
        target: &Option<Target>,
        exits: &Option<Vec<Vector>>,
    ) -> Result<(Route, Slot), Fault> {
        if self.volume {
            let help =
                "give the world's `size` two numbers, or use `arrive` with `avoid_obstacles`";
            return Err(Fault::new("routes are found only in a plane").help(help));
        }
        let ends = match (target, exits) {
            (Some(target), None) => ends_of(target)?,
            (None, Some(exits)) if (1..=MAX_EXITS).contains(&exits.len()) => {
                exits.iter().for_each(|exit| self.targets.add_point(exit.get()));
                Ends::Exits(exits.iter().map(|exit| exit.get()).collect())
            }
            (None, Some(_)) => {
                return Err(Fault::new(format!("give from 1 to {MAX_EXITS} exits")).at("exits"));
            }
            (None, None) => return Err(Fault::new("the behaviour needs `target` or `exits`")),
            _ => return Err(Fault::new("give `target` or `exits`, not both").at("exits")),
        };
        let kind = match ends {
            Ends::Point(_) | Ends::Exits(_) => RouteKind::Fixed,
            Ends::Goals => RouteKind::Goal,
            Ends::Moving(_) => RouteKind::Moving,
        };
        let route = Route { request: self.route_requests.len() as u32, kind };
        let group = self.own_group().trailing_zeros() as usize;
        self.raise_events(1);
        let slot = self.reserve_slot()?;
        self.reserve_slot()?;
        self.route_requests.push(Request { group, ends, slot });
        Ok((route, slot))
    }
}

fn ends_of(target: &Target) -> Result<Ends, Fault> {
    Ok(match &target.aim {
        Aim::Point(point) => Ends::Point(point.get()),
        Aim::Goal => Ends::Goals,
        Aim::Marker(_) => Ends::Moving(Moving::Marker(target.index)),
        Aim::Agent(_) => Ends::Moving(Moving::Agent(target.index)),
        Aim::Center(_) => Ends::Moving(Moving::Center(target.index)),
        Aim::Nearest(_) | Aim::Slot => {
            let help =
                "a route leads to a point, \"goal\", an `agent`, a `marker` or a `center_of`";
            return Err(Fault::new("no route leads to this kind of target")
                .help(help)
                .at("target"));
        }
    })
}
