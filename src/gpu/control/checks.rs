//! Checks the host's values by the same rules as a scene's.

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
