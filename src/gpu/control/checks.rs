//! Refusing what a host gives, by the rules of a scene.

use crate::Error;
use crate::scene::Vector;
use crate::scene::reading::{Diagnostic, Rule};
use glam::Vec3;

/// Holds a vector from the host to the rules for one in a scene.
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

pub(super) fn refusal(lead: &str, diagnostic: Diagnostic) -> Error {
    let help = diagnostic.help.map_or(String::new(), |help| format!("; {help}"));
    Error::Argument(format!("{lead}{}{help}", diagnostic.cause))
}

pub(super) fn check_number(number: f32, what: impl Fn() -> String) -> Result<(), Error> {
    Rule::Any.check(number).map_err(|diagnostic| refusal(&format!("{}: ", what()), diagnostic))
}
