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
}

/// A goal that moves, by the index that its target has.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Moving {
    Marker(u32),
    Agent(u32),
    Center(u32),
}

impl Ends {
    /// From a behaviour's keys. The target must have been bound.
    pub fn new(target: &Option<Target>, exits: &Option<Vec<Vector>>) -> Result<Self, Diagnostic> {
        match (target, exits) {
            (Some(target), None) => ends_of(target),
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
        }
    }
}

fn ends_of(target: &Target) -> Result<Ends, Diagnostic> {
    Ok(match &target.kind {
        TargetKind::Point(point) => Ends::Point(point.get()),
        TargetKind::Goal => Ends::Goals,
        TargetKind::Marker(_) => Ends::Moving(Moving::Marker(target.index)),
        TargetKind::Agent(_) => Ends::Moving(Moving::Agent(target.index)),
        TargetKind::Center(_) => Ends::Moving(Moving::Center(target.index)),
        TargetKind::Nearest(_) | TargetKind::Slot => {
            let help =
                "a route leads to a point, \"goal\", an `agent`, a `marker` or a `center_of`";
            return Err(Diagnostic::new("no route leads to this kind of target")
                .help(help)
                .at("target"));
        }
    })
}
