//! What behaviours ask of the routes.

use crate::scene::binding::{MemoryField, RouteKind};
use crate::scene::reading::Diagnostic;
use crate::scene::{Target, TargetKind, Vector};
use glam::Vec3;

const MAX_EXITS: usize = 1024;

#[derive(Clone, Debug)]
pub(crate) struct Request {
    pub group: usize,
    pub ends: Ends,
    /// Whether its agents go as near as they can to a goal that they cannot reach.
    pub or_nearest: bool,
    /// Whether its route takes the jumps that its agents can make.
    pub can_jump: bool,
    /// The memory field in which an agent keeps the route field that it follows.
    pub progress_field: MemoryField,
}

#[derive(Clone, Debug)]
pub(crate) enum Ends {
    Point(Vec3),
    Exits(Vec<Vec3>),
    /// Each agent's own goal.
    Goals,
    Moving(Moving),
    /// The anchor of each agent's squad.
    Squads,
}

/// A goal that moves, by the index that its target has.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Moving {
    Marker(u32),
    Agent(u32),
    Center(u32),
    /// Every member of a group.
    Group(u32),
    /// The anchor of a squad, counted over all formations.
    Squad(u32),
}

impl Ends {
    /// From a behaviour's keys in `group`. The target must have been bound.
    pub fn new(
        target: &Option<Target>,
        exits: &Option<Vec<Vector>>,
        group: usize,
    ) -> Result<Self, Diagnostic> {
        match (target, exits) {
            (Some(target), None) => ends_of(target, group),
            (None, Some(exits)) if (1..=MAX_EXITS).contains(&exits.len()) => {
                Ok(Self::Exits(exits.iter().map(|exit| exit.get()).collect()))
            }
            (None, Some(_)) => {
                Err(Diagnostic::new(format!("give from 1 to {MAX_EXITS} exits")).at("exits"))
            }
            (None, None) => Err(Diagnostic::new("the behaviour needs `target` or `exits`")),
            _ => Err(Diagnostic::new("give `target` or `exits`, not both").at("exits")),
        }
    }

    pub fn kind(&self) -> RouteKind {
        match self {
            Self::Point(_) | Self::Exits(_) => RouteKind::Fixed,
            Self::Goals => RouteKind::Goal,
            Self::Moving(_) => RouteKind::Moving,
            Self::Squads => RouteKind::Slot,
        }
    }
}

fn ends_of(target: &Target, group: usize) -> Result<Ends, Diagnostic> {
    Ok(match &target.kind {
        TargetKind::Point(point) => Ends::Point(point.get()),
        TargetKind::Goal => Ends::Goals,
        TargetKind::Marker(_) => Ends::Moving(Moving::Marker(target.index)),
        TargetKind::Agent(_) => Ends::Moving(Moving::Agent(target.index)),
        TargetKind::Center(_) => Ends::Moving(Moving::Center(target.index)),
        TargetKind::Slot => Ends::Squads,
        TargetKind::Nearest(_) if target.index as usize == group => {
            let cause = "a route to the agent's own group would end at the agent itself";
            let help = "name another group, or use `arrive`, which skips the agent";
            return Err(Diagnostic::new(cause).help(help).at("target"));
        }
        TargetKind::Nearest(_) => Ends::Moving(Moving::Group(target.index)),
    })
}
