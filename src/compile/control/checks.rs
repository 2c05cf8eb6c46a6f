//! Checks the host's values by the same rules as a scene's.

use super::Controlled;
use crate::Error;
use crate::scene::Vector;
use crate::scene::reading::{Diagnostic, Rule};
use glam::Vec3;

/// Checks a vector from the host by the rules for a vector in a scene.
pub(super) fn checked(
    numbers: [f32; 3],
    has_z: bool,
    what: impl Fn() -> String,
) -> Result<Vec3, Error> {
    numbers.into_iter().try_for_each(|number| check_number(number, &what))?;
    if numbers[2] != 0.0 && !has_z {
        let cause = format!("{}: z is {}, but the world is a plane", what(), numbers[2]);
        return Err(Error::Argument(cause));
    }
    Ok(Vector(numbers).get())
}

pub(super) fn argument_error(prefix: &str, diagnostic: Diagnostic) -> Error {
    let help = diagnostic.help.map_or(String::new(), |help| format!("; {help}"));
    Error::Argument(format!("{prefix}{}{help}", diagnostic.cause))
}

pub(super) fn check_number(number: f32, what: impl Fn() -> String) -> Result<(), Error> {
    Rule::Any
        .check(number)
        .map_err(|diagnostic| argument_error(&format!("{}: ", what()), diagnostic))
}

/// Refuses ids that no agent has been given. Only a GPU knows which of its agents have left since.
pub(super) fn check_ids(
    simulation: &impl Controlled,
    mut ids: impl Iterator<Item = u32>,
) -> Result<(), Error> {
    let (plan, step) = (simulation.plan(), simulation.step_number());
    let emitted: u32 = plan.population.sources.iter().map(|source| source.due_by(step)).sum();
    let first_spawned = plan.population.first_host_id(plan.census.at_start);
    let given = [
        0..plan.census.own_agents(),
        plan.census.at_start..plan.census.at_start + emitted,
        first_spawned..first_spawned + simulation.host().spawned,
    ];
    match ids.find(|id| !given.iter().any(|range| range.contains(id))) {
        Some(id) => Err(Error::Argument(format!("there has been no agent {id}"))),
        None => Ok(()),
    }
}
